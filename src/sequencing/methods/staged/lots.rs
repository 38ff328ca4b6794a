//! The plant as production sees it, with a usual changeover as each operation's setup.

use crate::engine::{Search, mean};
use crate::factory::model::{Changeover, Hold, Resource};
use crate::kind::Kind;
use crate::production;
use crate::sequencing::methods::sequences::MachineSequences;
use crate::sequencing::{Instance, Plan};

/// Of a capacity, the most that is left free for waiting.
const MOST_RESERVED: f64 = 0.5;

#[derive(Clone, Copy, PartialEq)]
pub enum Aim {
    Cheapest,
    Any,
}

pub struct LotSizing<'a> {
    instance: &'a Instance,
    by_periods: production::Instance,
    last: Option<production::Plan>,
}

impl<'a> LotSizing<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        Self { instance, by_periods: by_periods(instance), last: None }
    }

    /// Each component is to be there a period before its use, so that no run waits. `None` if
    /// none would anyway, or if that would age them.
    pub fn without_waits(instance: &'a Instance) -> Option<Self> {
        let (mut own, items, mut has_changed) = (Self::new(instance), &instance.items, false);
        let is_made_at_once =
            |at: usize| items[at].lead_time == 0 && !items[at].operations.is_empty();
        for (at, item) in own.by_periods.items.iter_mut().enumerate() {
            let components = item.components.iter_mut().filter(|link| is_made_at_once(link.item));
            let parents = item.parents.iter_mut().filter(|_| is_made_at_once(at));
            for link in components.chain(parents).filter(|link| link.periods_ahead == 0) {
                (link.periods_ahead, has_changed) = (1, true);
            }
        }
        (has_changed && !instance.has_ageing()).then_some(own)
    }

    /// Those of the round before if it finds none, or else plain MRP's.
    pub fn plan(&mut self, aim: Aim, until: f64, search: &mut Search<Plan>) -> MachineSequences {
        let plant = &self.by_periods;
        let found = search.aside_until(until, &|plan| plant.check(plan), |part| {
            self.last.iter().for_each(|plan| part.start_from(plan.clone()));
            if aim == Aim::Any {
                part.settle_for_any_plan();
            }
            plant.size_lots(part);
        });
        self.last = found.best.map(|(plan, _)| plan).or(self.last.take());
        let plan = self.last.clone().unwrap_or_else(|| plant.plain_mrp());
        MachineSequences::of_lots(self.instance, plan.releases())
    }

    /// From now on it leaves free what the last lots overran, by resource and period. Half of that
    /// is spread over all periods, since the next lots will overrun in others.
    pub fn leave_free(&mut self, overruns: &[Vec<f64>]) {
        let resources = self.by_periods.resources.iter_mut().zip(&self.instance.resources);
        for ((resource, whole), overruns) in resources.zip(overruns) {
            let usual = mean(overruns.iter().copied());
            for ((time, whole), overrun) in
                resource.capacity.iter_mut().zip(&whole.capacity).zip(overruns)
            {
                *time = (*time - 0.5 * (usual + overrun)).max((1.0 - MOST_RESERVED) * whole);
            }
        }
    }
}

pub fn plain_mrp(instance: &Instance) -> MachineSequences {
    MachineSequences::of_lots(instance, by_periods(instance).plain_mrp().releases())
}

fn by_periods(instance: &Instance) -> production::Instance {
    let mut factory = instance.factory.clone();
    for (resource, machine) in factory.resources.iter_mut().zip(&instance.machines) {
        resource.carries_setups &= !machine.idle_loses_setup;
        let first = machine.first_setup.filter(|_| resource.carries_setups);
        resource.initial_setup = first.map(|at| instance.operations[at].good);
    }
    let mut add_tool = |name: &String| {
        let capacity = (0..instance.periods.len()).map(|at| instance.period_length(at)).collect();
        factory.resources.push(Resource::plain(name.clone(), capacity));
        factory.resources.len() - 1
    };
    let tools: Vec<_> =
        instance.tools.iter().map(|it| (!it.is_resource).then(|| add_tool(&it.name))).collect();
    for (at, it) in instance.operations.iter().enumerate() {
        let item = &mut factory.items[it.good];
        item.sizes.least = item.sizes.least.max(it.min_run).min(item.sizes.most);
        let Some(own) = item.operations.iter_mut().find(|own| own.resource == it.resource) else {
            continue;
        };
        let usual = usual_changeover(instance, at);
        (own.setup_time, own.setup_cost) = (usual.time, usual.cost);
        let held = it.tools.iter().filter_map(|&tool| tools[tool]);
        own.extra_holds.extend(held.map(|resource| Hold {
            resource,
            unit_time: it.unit_time,
            setup_time: 0.0,
        }));
        if let Some(maintenance) = instance.machines[it.resource].maintenance {
            own.unit_time += it.wear * maintenance.time / maintenance.restores;
            own.unit_cost += it.wear * maintenance.cost / maintenance.restores;
        }
    }
    production::Instance(factory)
}

/// The mean of the cheaper half of the ways into an operation, since an order is chosen to be good.
/// It is without the family's setup, which production knows by itself.
fn usual_changeover(instance: &Instance, to: usize) -> Changeover {
    let family = |at: usize| {
        let it = &instance.operations[at];
        instance.items[it.good].operation_on(it.resource)?.family
    };
    let machine = &instance.machines[instance.operations[to].resource];
    let others = machine.operations.iter().filter(|&&from| from != to && machine.has_matrix());
    let mut froms: Vec<Option<usize>> = others.copied().map(Some).collect();
    froms.extend(froms.is_empty().then_some(None));
    let own = |from: Option<usize>| {
        let (whole, entered) = (
            instance.changeover(from, to),
            family(to).filter(|_| from.and_then(family) != family(to)),
        );
        let major = entered.map_or((0.0, 0.0), |at| {
            (instance.families[at].setup_time, instance.families[at].setup_cost)
        });
        Changeover { time: (whole.time - major.0).max(0.0), cost: (whole.cost - major.1).max(0.0) }
    };
    let mut ways: Vec<Changeover> = froms.into_iter().map(own).collect();
    ways.sort_by(|a, b| a.cost.total_cmp(&b.cost).then(a.time.total_cmp(&b.time)));
    ways.truncate(ways.len().div_ceil(2));
    Changeover {
        time: mean(ways.iter().map(|it| it.time)),
        cost: mean(ways.iter().map(|it| it.cost)),
    }
}

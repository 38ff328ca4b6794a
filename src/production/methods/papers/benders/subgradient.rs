//! The bound: with a price on each need in place of the rule that it is met, every period is a
//! small problem of its own. The prices start at the LP's.

use crate::engine::Search;
use crate::engine::linear::{LinearModel, Variable};
use crate::engine::simplex::{BranchAndBound, Lp, LpEnd};
use crate::factory::model::Cost;
use crate::factory::relaxation::netting::Needs;
use crate::production::Plan;
use crate::production::methods::plant::Plant;

const MOST_STEPS: u32 = 200;
const FIRST_STEP: f64 = 0.2;
const PATIENCE: u32 = 5;
const MOST_NODES: usize = 300;

/// The share of one item's need in one period that a lot makes.
struct Part {
    share: Variable,
    need: usize,
    cost: f64,
}

struct Period {
    lp: Lp,
    parts: Vec<Part>,
    setups: Vec<Variable>,
}

pub(super) fn raise_bound(plant: &Plant, search: &mut Search<Plan>) {
    let needs = plant.instance.certain_needs();
    let Some(mut prices) = first_prices(plant, &needs, search) else { return };
    let period = |period: usize| {
        let mut linear = LinearModel::default();
        let (parts, setups) = add_period(&mut linear, plant, &needs, period);
        Period { lp: Lp::new(&linear, &[]), parts, setups }
    };
    let mut periods: Vec<Period> = (0..plant.periods).map(period).collect();
    let (mut step, mut best, mut stalls) = (FIRST_STEP, f64::NEG_INFINITY, 0);
    for _ in 0..MOST_STEPS {
        let mut unmet: Vec<f64> = (0..prices.len())
            .map(|at| f64::from(needs[at / plant.periods].during(at % plant.periods) > 0.0))
            .collect();
        let mut bound: f64 = prices.iter().zip(&unmet).map(|(price, unmet)| price * unmet).sum();
        for period in &mut periods {
            let Some(cost) = period.solve(&prices, &mut unmet, search) else { return };
            bound += cost;
        }
        search.raise_bound(bound - 1e-6 * prices.iter().map(|price| price.abs()).sum::<f64>());
        stalls = if bound > best { 0 } else { stalls + 1 };
        best = best.max(bound);
        if stalls == PATIENCE {
            (step, stalls) = (0.7 * step, 0);
        }
        let length: f64 = unmet.iter().map(|unmet| unmet * unmet).sum();
        if length < 1e-9 {
            return;
        }
        let gap = search.incumbent().cost().min(1.05 * best.abs()) - bound;
        prices
            .iter_mut()
            .zip(unmet)
            .for_each(|(price, unmet)| *price += step * gap * unmet / length);
    }
}

/// By item and period.
fn first_prices(plant: &Plant, needs: &[Needs], search: &mut Search<Plan>) -> Option<Vec<f64>> {
    if search.is_over() || !plant.is_affordable(&search.budget) {
        return None;
    }
    let (mut linear, mut sources) =
        (LinearModel::default(), vec![Vec::new(); needs.len() * plant.periods]);
    for period in 0..plant.periods {
        add_period(&mut linear, plant, needs, period)
            .0
            .into_iter()
            .for_each(|part| sources[part.need].push((part.share, 1.0)));
    }
    // What it saves to leave a need unmet at this cost shows the need's price.
    let (dear, mut unmet) = (100.0 * plant.dearest_lot, Vec::new());
    for (at, mut terms) in sources.into_iter().enumerate() {
        unmet.push(linear.add_continuous(format!("unmet_{at}"), dear, 2.0));
        terms.push((unmet[at], 1.0));
        linear.equal(
            format!("need_{at}"),
            terms,
            f64::from(needs[at / plant.periods].during(at % plant.periods) > 0.0),
        );
    }
    let mut lp = Lp::new(&linear, &[]);
    (lp.solve_in(f64::INFINITY, search) == LpEnd::Optimal)
        .then(|| unmet.into_iter().map(|unmet| dear - lp.reduced_cost(unmet)).collect())
}

/// Whatever this model cannot say is relaxed: a setup that may be carried is free, and so is stock
/// that may be late, used or wasted.
fn add_period(
    linear: &mut LinearModel,
    plant: &Plant,
    needs: &[Needs],
    period: usize,
) -> (Vec<Part>, Vec<Variable>) {
    let (instance, mut parts) = (plant.instance, Vec::new());
    let mut loads = vec![Vec::new(); instance.resources.len()];
    let mut setups = Vec::new();
    for (at, family) in instance.families.iter().enumerate() {
        let paid = f64::from(!instance.resources[family.resource].carries_setups);
        setups.push(linear.add_integer(
            format!("family_{at}_{period}"),
            paid * family.setup_cost,
            1.0,
        ));
        loads[family.resource].push((setups[at], paid * family.setup_time));
    }
    for (at, route) in plant
        .routes
        .iter()
        .enumerate()
        .filter(|&(at, _)| plant.slots[plant.slot(at, period)].most > 0.0)
    {
        let (slot, item, paid) = (
            plant.slots[plant.slot(at, period)],
            &instance.items[route.item],
            f64::from(!plant.carries(at)),
        );
        let setup = linear.add_integer(format!("setup_{at}_{period}"), paid * slot.setup_cost, 1.0);
        route.family().into_iter().for_each(|family| {
            linear.at_most(
                format!("in_family_{at}_{period}"),
                [(setup, 1.0), (setups[family], -1.0)],
                0.0,
            )
        });
        route.holds().for_each(|hold| loads[hold.resource].push((setup, paid * hold.setup_time)));
        setups.push(setup);
        let (is_kept, mut unit_cost) =
            (item.backlog_cost.is_none() && item.parents.is_empty(), slot.unit_cost);
        for due in period..plant.periods - item.lead_time {
            let units = needs[route.item].during(due);
            if units > 0.0 {
                let share = linear.add_continuous(
                    format!("part_{at}_{period}_{due}"),
                    units * unit_cost,
                    1.0,
                );
                linear.at_most(
                    format!("part_setup_{at}_{period}_{due}"),
                    [(share, 1.0), (setup, -1.0)],
                    0.0,
                );
                route
                    .holds()
                    .for_each(|hold| loads[hold.resource].push((share, units * hold.unit_time)));
                parts.push(Part {
                    share,
                    need: route.item * plant.periods + due,
                    cost: units * unit_cost,
                });
            }
            unit_cost += f64::from(is_kept)
                * item.good_share
                * plant.certain_holding(route.item, due + item.lead_time);
        }
    }
    for (at, (resource, mut load)) in instance.resources.iter().zip(loads).enumerate() {
        let most = resource.most_overtime.min(load.iter().map(|term| term.1).sum());
        load.push((
            linear.add_continuous(
                format!("overtime_{at}_{period}"),
                instance.cost(Cost::Overtime(at), period),
                most,
            ),
            -1.0,
        ));
        linear.at_most(format!("capacity_{at}_{period}"), load, resource.capacity[period]);
    }
    (parts, setups)
}

impl Period {
    /// A bound on its cost at these prices. What it makes is taken from `unmet`.
    fn solve(
        &mut self,
        prices: &[f64],
        unmet: &mut [f64],
        search: &mut Search<Plan>,
    ) -> Option<f64> {
        self.lp
            .set_costs(self.parts.iter().map(|part| (part.share, part.cost - prices[part.need])));
        if search.is_over() || self.lp.solve_in(f64::INFINITY, search) != LpEnd::Optimal {
            return None;
        }
        let relaxed = self.lp.proved_bound();
        let tree = BranchAndBound {
            integers: &self.setups,
            cutoff: f64::INFINITY,
            most_nodes: MOST_NODES,
            until: 1.0,
            insists: true,
        };
        let explored = tree.explore(&mut self.lp, search);
        let best = explored.best?;
        self.parts.iter().for_each(|part| unmet[part.need] -= part.share.value(&best.values));
        Some(if explored.is_complete { best.cost } else { relaxed })
    }
}

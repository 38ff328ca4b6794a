//! Limits on quantities and times that some cheapest plan keeps.

use crate::factory::model::Item;
use crate::sequencing::Instance;

pub struct BigM<'a> {
    instance: &'a Instance,
    /// By good and period: the most that any need takes from then on.
    needed: Vec<Vec<f64>>,
    /// Whether a cheapest plan may make more than that.
    surplus_may_pay: bool,
    /// By period: a time by which all that may be made is done, one run after another.
    all_work: Vec<f64>,
}

impl<'a> BigM<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let is_forbidden = !instance.settings.allows_final_surplus && instance.is_plain();
        let surplus_may_pay = !is_forbidden && surplus_may_pay(instance);
        let mut big_m =
            Self { instance, needed: needed(instance), surplus_may_pay, all_work: Vec::new() };
        let lead = |at: usize| {
            let machine = &instance.machines[instance.operations[at].resource];
            let detours = if machine.has_matrix() { machine.operations.len() } else { 1 };
            detours as f64 * instance.longest_changeover(at)
        };
        let leads: f64 = (0..instance.operations.len()).map(lead).sum();
        let work = |period: usize| {
            let runs = instance.operations.iter().enumerate().map(|(at, it)| {
                it.unit_time
                    * big_m.fitting(at, period).max(instance.lot_pin(at, period).unwrap_or(0.0))
            });
            instance.period_length(period) + leads + runs.sum::<f64>()
        };
        big_m.all_work = (0..instance.periods.len()).map(work).collect();
        big_m
    }

    /// False if overtime without a cap leaves some lot or some shift with no more than a guess.
    pub fn is_certain(&self) -> bool {
        let instance = self.instance;
        let is_open = |&at: &usize| {
            instance.items[instance.operations[at].good].sizes.most.is_infinite()
                && (0..instance.periods.len()).any(|period| instance.lot_pin(at, period).is_none())
        };
        let mut uncapped = instance.machines.iter().filter(|it| it.most_overtime.is_infinite());
        !uncapped.any(|it| {
            instance.has_wear() || (self.surplus_may_pay && it.operations.iter().any(is_open))
        })
    }

    /// For one resource under one setup.
    pub fn lot(&self, at: usize, period: usize) -> f64 {
        let operation = &self.instance.operations[at];
        let needed = self.needed[operation.good][period].max(self.least_run(at));
        let useful = if self.surplus_may_pay { f64::INFINITY } else { needed };
        self.instance.lot_pin(at, period).unwrap_or(useful).min(self.fitting(at, period))
    }

    fn least_run(&self, at: usize) -> f64 {
        let operation = &self.instance.operations[at];
        self.instance.items[operation.good].sizes.covering(operation.min_run.ceil())
    }

    /// What the period has time for, and what can still reach stock.
    pub fn fitting(&self, at: usize, period: usize) -> f64 {
        let (instance, operation) = (self.instance, &self.instance.operations[at]);
        let (item, machine) =
            (&instance.items[operation.good], &instance.machines[operation.resource]);
        if period + item.lead_time >= instance.periods.len() {
            return 0.0;
        }
        let fits = (machine.latest_end(period) / operation.unit_time).min(item.sizes.most);
        if fits.is_finite() {
            return fits;
        }
        let runs = machine.operations.len() as f64 * self.least_run(at);
        let others =
            [self.needed[operation.good][0] + runs, instance.lot_pin(at, period).unwrap_or(0.0)];
        others.into_iter().fold(machine.capacity[period] / operation.unit_time, f64::max)
    }

    /// Of a resource's work, with overtime.
    pub fn latest_end(&self, resource: usize, period: usize) -> f64 {
        let end = self.instance.resources[resource].capacity[period]
            + self.instance.resources[resource].most_overtime;
        if end.is_finite() { end } else { self.all_work[period] }
    }

    /// The latest end on any resource.
    pub fn length(&self, period: usize) -> f64 {
        (0..self.instance.resources.len()).map(|at| self.latest_end(at, period)).fold(0.0, f64::max)
    }

    pub fn all_work(&self, period: usize) -> f64 {
        self.all_work[period]
    }
}

/// The least order that gives so many units at the time of their use.
pub fn order_for(item: &Item, units: f64) -> f64 {
    let left = item.ageing.as_ref().map_or(1.0, |ageing| ageing.reach(item.demand.len()).1);
    let units = units / item.good_share / left;
    if units > 0.0 { item.sizes.rounded_up(units) } else { 0.0 }
}

fn needed(instance: &Instance) -> Vec<Vec<f64>> {
    let periods = instance.periods.len();
    let (mut needed, usual) =
        (vec![vec![0.0; periods]; instance.items.len()], instance.usual_needs());
    for &at in &instance.parents_first {
        let (item, mut later) = (&instance.items[at], 0.0);
        let all: f64 = item.requirements().sum();
        let by_products =
            item.by_products.iter().map(|link| periods as f64 * usual[link.item] / link.quantity);
        // A safety stock that expires is made again. Where no surplus is allowed, it may still be
        // as large as the unneeded stock.
        let further = by_products.fold(0.0, f64::max)
            + f64::from(item.ageing.is_some()) * item.safety_stock[periods - 1]
            + f64::from(!instance.settings.allows_final_surplus)
                * item.receipts.iter().sum::<f64>();
        for period in (0..periods).rev() {
            later += item.requirement(period);
            let used = item.parents.iter().map(|link| {
                let lots = (periods * instance.operations_of[link.item].len()) as f64;
                link.quantity * needed[link.item][period] + link.fixed * lots
            });
            let own = used.sum::<f64>() + if item.backlog_cost.is_some() { all } else { later };
            needed[at][period] = order_for(item, own + further);
        }
    }
    needed
}

/// To fill idle time, for a by-product, or to use up components that cost more to hold than what
/// they become.
fn surplus_may_pay(instance: &Instance) -> bool {
    let leaves_rests = |item: &Item| {
        let is_left_over = item.sizes.multiple > 0.0
            || item.initial_stock > 0.0
            || item.receipts.iter().any(|&units| units > 0.0);
        item.sizes.least > 0.0
            || item.ageing.is_some()
            || (item.sizes.multiple > 0.0 && !(item.is_whole() && item.good_share == 1.0))
            || (is_left_over && !item.parents.is_empty())
    };
    let has_leftovers = instance.has_pins()
        || instance.operations.iter().any(|it| it.min_run > 0.0)
        || instance.items.iter().any(leaves_rests);
    instance.machines.iter().any(|it| it.idle_cost > 0.0 || it.idle_loses_setup)
        || instance.has_side_flows()
        || (instance.has_levels() && has_leftovers)
}

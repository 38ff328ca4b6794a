//! Limits on quantities that some cheapest plan keeps.

use crate::sequencing::Instance;

pub struct BigM<'a> {
    instance: &'a Instance,
    /// By good and period: the most that is worth making from then on.
    useful: Vec<Vec<f64>>,
}

impl<'a> BigM<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let periods = instance.periods.len();
        let mut useful = vec![vec![f64::INFINITY; periods]; instance.goods.len()];
        if !instance.settings.allows_final_surplus || !surplus_may_pay(instance) {
            for &at in &instance.parents_first {
                let (good, mut later) = (&instance.goods[at], 0.0);
                let all: f64 = (0..periods).map(|period| good.due(period)).sum();
                for period in (0..periods).rev() {
                    later += good.due(period);
                    let used: f64 = good
                        .parents
                        .iter()
                        .map(|&(parent, each)| each * useful[parent][period])
                        .sum();
                    let own = used + if good.backlog_cost.is_some() { all } else { later };
                    // Where no surplus is allowed, it may still be as large as the unneeded stock.
                    let spare = if instance.settings.allows_final_surplus {
                        0.0
                    } else {
                        good.receipts.iter().sum()
                    };
                    useful[at][period] =
                        if good.is_whole { (own + spare).ceil() } else { own + spare };
                }
            }
        }
        Self { instance, useful }
    }

    /// For one resource under one setup.
    pub fn lot(&self, at: usize, period: usize) -> f64 {
        let operation = &self.instance.operations[at];
        let useful = self.useful[operation.good][period].max(operation.min_lot.ceil());
        self.instance.lot_pin(at, period).unwrap_or(useful).min(fitting(self.instance, at, period))
    }
}

/// What the period has time for.
pub fn fitting(instance: &Instance, at: usize, period: usize) -> f64 {
    let operation = &instance.operations[at];
    instance.resources[operation.resource].capacity[period] / operation.unit_time
}

/// To fill idle time, or to use up components that cost more to hold than what they become.
fn surplus_may_pay(instance: &Instance) -> bool {
    let has_leftovers = instance.has_pins()
        || instance.operations.iter().any(|it| it.min_lot > 0.0)
        || instance.goods.iter().any(|it| it.min_purchase > 0.0)
        || instance.goods.iter().filter(|it| !it.parents.is_empty()).any(|it| {
            it.is_whole || it.initial_stock > 0.0 || it.receipts.iter().any(|&units| units > 0.0)
        });
    instance.resources.iter().any(|it| it.idle_cost > 0.0 || it.idle_loses_setup)
        || (instance.has_levels() && has_leftovers)
}

//! What must be made of each good, and how long the way from it to a customer is.

use crate::factory::relaxation::netting::Needs;
use crate::sequencing::Instance;

fn by_period(needs: Vec<Needs>) -> Vec<Vec<f64>> {
    needs.iter().map(|it| (0..it.by.len()).map(|period| it.during(period)).collect()).collect()
}

/// By good and period, lot for lot, after stock and receipts.
pub fn net_needs(instance: &Instance) -> Vec<Vec<f64>> {
    by_period(instance.punctual_needs())
}

/// The same for what every plan must have started by then.
pub fn firm_needs(instance: &Instance) -> Vec<Vec<f64>> {
    by_period(instance.certain_needs())
}

/// By good: the least of a figure over its operations, or 0 without any.
pub fn least_by_good(instance: &Instance, figure: impl Fn(usize) -> f64) -> Vec<f64> {
    let least = |own: &Vec<usize>| own.iter().map(|&at| figure(at)).reduce(f64::min).unwrap_or(0.0);
    instance.operations_of.iter().map(least).collect()
}

/// By good: its own figure and those of all that goes into one unit of it.
pub fn with_components(instance: &Instance, mut figures: Vec<f64>) -> Vec<f64> {
    for &at in instance.parents_first.iter().rev() {
        figures[at] += instance.items[at]
            .components
            .iter()
            .map(|link| link.quantity * figures[link.item])
            .sum::<f64>();
    }
    figures
}

/// By good: the longest sum of these figures from it up to an end item.
pub fn longest_way_up(instance: &Instance, mut figures: Vec<f64>) -> Vec<f64> {
    for &at in &instance.parents_first {
        figures[at] +=
            instance.items[at].parents.iter().map(|link| figures[link.item]).fold(0.0, f64::max);
    }
    figures
}

/// By good: the time until its usual lot has become an end item. Runs go in falling order of it.
pub fn urgencies(instance: &Instance) -> Vec<f64> {
    let needs = net_needs(instance);
    let lot_time = |at: usize| {
        let operation = &instance.operations[at];
        let lot = needs[operation.good].iter().sum::<f64>() / instance.periods.len() as f64;
        operation.setup.time + operation.unit_time * lot.max(1e-3)
    };
    longest_way_up(instance, least_by_good(instance, lot_time))
}

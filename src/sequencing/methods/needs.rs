//! What must be made of each good, and how long the way from it to a customer is.

use crate::sequencing::Instance;
use crate::sequencing::instance::Good;

/// By good and period, lot for lot, after stock and receipts. `counts` picks the goods and periods
/// whose needs are kept, and the others are moved on to the next period.
pub fn net_needs(instance: &Instance, counts: impl Fn(&Good, usize) -> bool) -> Vec<Vec<f64>> {
    let mut needs = vec![vec![0.0; instance.periods.len()]; instance.goods.len()];
    for &at in &instance.parents_first {
        let (good, mut stock) = (&instance.goods[at], instance.goods[at].initial_stock);
        for (period, receipt) in good.receipts.iter().enumerate() {
            let used: f64 =
                good.parents.iter().map(|&(parent, each)| each * needs[parent][period]).sum();
            stock += receipt - good.due(period) - used;
            if stock < -1e-9 && counts(good, period) {
                needs[at][period] = -std::mem::take(&mut stock);
            }
        }
    }
    needs
}

/// What cannot be bought, by when it must have been made.
pub fn firm_needs(instance: &Instance) -> Vec<Vec<f64>> {
    net_needs(instance, |good, period| {
        good.purchase_price.is_none() && !instance.may_be_late(good, period)
    })
}

/// By good: the least of a figure over its operations, or 0 without any.
pub fn least_by_good(instance: &Instance, figure: impl Fn(usize) -> f64) -> Vec<f64> {
    let least =
        |good: &Good| good.operations.iter().map(|&at| figure(at)).reduce(f64::min).unwrap_or(0.0);
    instance.goods.iter().map(least).collect()
}

/// By good: its own figure and those of all that goes into one unit of it.
pub fn with_components(instance: &Instance, mut figures: Vec<f64>) -> Vec<f64> {
    for &at in instance.parents_first.iter().rev() {
        figures[at] +=
            instance.goods[at].components.iter().map(|&(it, each)| each * figures[it]).sum::<f64>();
    }
    figures
}

/// By good: the longest sum of these figures from it up to an end item.
pub fn longest_way_up(instance: &Instance, mut figures: Vec<f64>) -> Vec<f64> {
    for &at in &instance.parents_first {
        figures[at] +=
            instance.goods[at].parents.iter().map(|&(it, _)| figures[it]).fold(0.0, f64::max);
    }
    figures
}

/// By good: the time until its usual lot has become an end item. Runs go in falling order of it.
pub fn urgencies(instance: &Instance) -> Vec<f64> {
    let needs = net_needs(instance, |_, _| true);
    let lot_time = |at: usize| {
        let operation = &instance.operations[at];
        let lot = needs[operation.good].iter().sum::<f64>() / instance.periods.len() as f64;
        operation.setup.time + operation.unit_time * lot.max(1e-3)
    };
    longest_way_up(instance, least_by_good(instance, lot_time))
}

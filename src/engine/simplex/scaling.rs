//! Units in which a model's numbers are near 1, so that one tolerance fits every user's units.

use crate::engine::linear::LinearModel;
use crate::engine::mean;

/// Scaling by a power of two loses no digits.
pub(super) fn power_of_two(logarithm: f64) -> f64 {
    logarithm.round().clamp(-100.0, 100.0).exp2()
}

/// The size of each variable's unit. Right-hand sides take part, which makes values near 1 too.
pub(super) fn variable_units(model: &LinearModel) -> Vec<f64> {
    let logarithms: Vec<Vec<(usize, f64)>> = model
        .constraints
        .iter()
        .map(|row| {
            row.terms.iter().map(|&(variable, factor)| (variable.0, factor.abs().log2())).collect()
        })
        .collect();
    let start = |upper: f64| if upper > 0.0 { upper.log2() - 2.0 } else { 0.0 };
    let mut units: Vec<f64> =
        model.variables.iter().map(|variable| start(variable.upper)).collect();
    for _ in 0..4 {
        let mut sums = vec![(0.0, 0.0); units.len()];
        for (row, terms) in model.constraints.iter().zip(&logarithms) {
            let limit = (row.limit != 0.0).then(|| row.limit.abs().log2());
            let size = mean(terms.iter().map(|&(at, factor)| factor + units[at]).chain(limit));
            for &(at, factor) in terms {
                sums[at] = (sums[at].0 + size - factor, sums[at].1 + 1.0);
            }
        }
        for (unit, (sum, count)) in units.iter_mut().zip(sums).filter(|(_, sum)| sum.1 > 0.0) {
            *unit = sum / count;
        }
    }
    let unit = |(unit, is_integer): (f64, bool)| if is_integer { 1.0 } else { power_of_two(unit) };
    units
        .into_iter()
        .zip(model.variables.iter().map(|variable| variable.is_integer))
        .map(unit)
        .collect()
}

/// A low cost among the model's. Penalties may be far above it.
pub(super) fn money_unit(costs: impl Iterator<Item = f64>) -> f64 {
    let mut costs: Vec<f64> = costs.map(f64::abs).filter(|&cost| cost > 0.0).collect();
    costs.sort_by(f64::total_cmp);
    costs.get(costs.len() / 4).map_or(1.0, |cost| power_of_two(cost.log2()))
}

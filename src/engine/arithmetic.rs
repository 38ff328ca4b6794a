//! Small sums that every kind needs.

/// 0 if there are none.
pub(crate) fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / f64::max(count, 1.0)
}

/// From the first figure to the last, by equal factors, as `progress` goes from 0 to 1.
pub(crate) fn glide((first, last): (f64, f64), progress: f64) -> f64 {
    // The systems' own powers differ in the last digit, which would send a search another way.
    first * libm::pow(last / first, progress)
}

/// The nearest multiple of 1 / `per_unit` if that is within `noise`, and else the figure itself.
pub(crate) fn snapped(figure: f64, per_unit: f64, noise: f64) -> f64 {
    let round = (figure * per_unit).round() / per_unit;
    // Adding 0 turns -0 into 0.
    (if (figure - round).abs() <= noise { round } else { figure }) + 0.0
}

/// A method's quantity or time, without the noise that its arithmetic left.
pub(crate) fn tidy(figure: f64) -> f64 {
    snapped(figure, 1e6, 1e-8 + 1e-12 * figure)
}

/// To six decimals, for a stock that is carried over.
pub(crate) fn settled(figure: f64) -> f64 {
    snapped(figure, 1e6, f64::INFINITY)
}

/// For hot loops, whose figures are never NaN. In WebAssembly, `f64::max` is slow for handling that.
#[inline]
pub(crate) fn larger(one: f64, other: f64) -> f64 {
    if one > other { one } else { other }
}

#[inline]
pub(crate) fn smaller(one: f64, other: f64) -> f64 {
    if one < other { one } else { other }
}

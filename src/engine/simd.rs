//! Loops over slices, written out in four lanes. So they become vector instructions even in a
//! build for size, which unrolls nothing.

use std::ops::Add;

/// Sets each result from the entries of two slices at its position.
#[inline(always)]
pub(crate) fn combine<T: Copy>(results: &mut [T], left: &[T], right: &[T], of: impl Fn(T, T) -> T) {
    let (fours, rest) = results.as_chunks_mut::<4>();
    let ((lefts, left_rest), (rights, right_rest)) =
        (left.as_chunks::<4>(), right.as_chunks::<4>());
    for (result, (&a, &b)) in fours.iter_mut().zip(lefts.iter().zip(rights)) {
        *result = [of(a[0], b[0]), of(a[1], b[1]), of(a[2], b[2]), of(a[3], b[3])];
    }
    for (result, (&a, &b)) in rest.iter_mut().zip(left_rest.iter().zip(right_rest)) {
        *result = of(a, b);
    }
}

#[inline(always)]
pub(crate) fn add<T: Copy + Add<Output = T>>(sums: &mut [T], left: &[T], right: &[T]) {
    combine(sums, left, right, T::add);
}

#[inline]
pub(crate) fn add_multiple(sums: &mut [f64], factor: f64, terms: &[f64]) {
    let ((fours, rest), (four_terms, rest_terms)) =
        (sums.as_chunks_mut::<4>(), terms.as_chunks::<4>());
    for (sums, &terms) in fours.iter_mut().zip(four_terms) {
        let lane = |at: usize| sums[at] + factor * terms[at];
        *sums = [lane(0), lane(1), lane(2), lane(3)];
    }
    for (sum, term) in rest.iter_mut().zip(rest_terms) {
        *sum += factor * term;
    }
}

/// The sum of a term for each position of two slices.
#[inline(always)]
pub(crate) fn sum(left: &[f64], right: &[f64], term: impl Fn(f64, f64) -> f64) -> f64 {
    let ((lefts, left_rest), (rights, right_rest)) =
        (left.as_chunks::<4>(), right.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in lefts.iter().zip(rights) {
        let lane = |at: usize| sums[at] + term(a[at], b[at]);
        sums = [lane(0), lane(1), lane(2), lane(3)];
    }
    let mut total = sums[0] + sums[1] + sums[2] + sums[3];
    for (&a, &b) in left_rest.iter().zip(right_rest) {
        total += term(a, b);
    }
    total
}

/// At least 0.
#[inline]
pub(crate) fn highest(counts: &[i32]) -> i32 {
    let ((fours, rest), mut most) = (counts.as_chunks::<4>(), [0; 4]);
    for counts in fours {
        let lane = |at: usize| most[at].max(counts[at]);
        most = [lane(0), lane(1), lane(2), lane(3)];
    }
    rest.iter().fold(most[0].max(most[1]).max(most[2].max(most[3])), |most, &it| most.max(it))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lanes_give_what_plain_loops_give_at_every_length() {
        for length in 0..14 {
            let counts: Vec<i32> = (0..length).map(|at| (at * 7 + length) % 11).collect();
            let left: Vec<f64> = counts.iter().map(|&count| count.into()).collect();
            let right: Vec<f64> = left.iter().map(|figure| figure * figure - 3.0).collect();
            let pairs = || left.iter().zip(&right);
            let mut results = vec![f64::NAN; left.len()];
            add(&mut results, &left, &right);
            add_multiple(&mut results, -3.0, &right);
            assert_eq!(results, Vec::from_iter(pairs().map(|(a, b)| a - 2.0 * b)));
            assert_eq!(sum(&left, &right, |a, b| a * b), pairs().map(|(a, b)| a * b).sum::<f64>());
            assert_eq!(highest(&counts), counts.iter().copied().max().unwrap_or(0));
        }
    }
}

//! The dynamic program, from the last period to the first. A state is the batches still to be made
//! and the item made next. Each period keeps only the most promising states.

use super::Orders;
use super::multipliers::Estimates;
use crate::engine::Search;

const IDLE: u8 = u8::MAX;

pub struct Outcome {
    /// Its cost, and what it makes in each period.
    pub best: Option<(f64, Vec<Option<usize>>)>,
    /// Holds for the plans below the cutoff.
    pub bound: f64,
}

#[derive(Clone, Copy)]
struct State {
    /// The batches left and the next item, as digits.
    key: u128,
    cost: f64,
    /// With the estimate for the periods that are left.
    promise: f64,
    parent: u32,
    made: u8,
    next: u8,
}

pub fn search<P>(
    orders: &Orders,
    estimates: &Estimates,
    width: usize,
    cutoff: f64,
    search: &mut Search<P>,
) -> Outcome {
    let count = orders.dues.len();
    let (mut digits, mut place, mut keys_are_exact) = (Vec::new(), count as u128, true);
    for dues in &orders.dues {
        digits.push(place);
        let (next, overflows) =
            place.overflowing_mul(dues.len() as u128 + 1 + dues.len() as u128 % 2);
        (place, keys_are_exact) = (next, keys_are_exact && !overflows);
    }
    let first = |next: usize| State {
        key: next as u128,
        cost: 0.0,
        promise: 0.0,
        parent: 0,
        made: IDLE,
        next: next as u8,
    };
    let mut states: Vec<State> = (0..count).map(first).collect();
    let mut batches: Vec<u16> =
        orders.dues.iter().map(|dues| dues.len() as u16).collect::<Vec<_>>().repeat(count);
    let (mut history, mut bound) = (Vec::<(Vec<u32>, Vec<u8>)>::new(), f64::INFINITY);
    for period in (0..orders.periods).rev() {
        let (mut children, mut limit) = (Vec::new(), cutoff - 1e-7 * cutoff.min(1e12));
        for (parent, (state, left)) in states.iter().zip(batches.chunks(count)).enumerate() {
            if parent.is_multiple_of(4096) && search.is_over() {
                return Outcome { best: None, bound: 0.0 };
            }
            let of = |item: usize, made: usize| {
                estimates.of_item(item, period, usize::from(left[item]) - made)
            };
            // An item that cannot wait must be made now.
            let (mut all, mut urgent, mut urgent_count) = (0.0, 0, 0);
            for item in 0..count {
                match of(item, 0)[0] {
                    f64::INFINITY => (urgent, urgent_count) = (item, urgent_count + 1),
                    estimate => all += estimate,
                }
            }
            let others = |item: usize| match urgent_count {
                0 => all - of(item, 0)[0],
                1 if item == urgent => all,
                _ => f64::INFINITY,
            };
            let (next, parent) = (usize::from(state.next), parent as u32);
            let mut add = |child: State| children.extend((child.promise < limit).then_some(child));
            if left.iter().map(|&it| usize::from(it)).sum::<usize>() <= period {
                let promise =
                    state.cost + others(next) + of(next, 0)[1] + estimates.of_machine(period, next);
                add(State { promise, parent, made: IDLE, ..*state });
            }
            for item in 0..count {
                let Some(holding) = orders.holding(item, left[item].into(), period) else {
                    continue;
                };
                let cost = state.cost + holding + orders.changeover(item, next);
                let promise =
                    cost + others(item) + of(item, 1)[1] + estimates.of_machine(period, item);
                let key = state
                    .key
                    .wrapping_sub(digits[item])
                    .wrapping_sub(next as u128)
                    .wrapping_add(item as u128);
                add(State { key, cost, promise, parent, made: item as u8, next: item as u8 });
            }
            if children.len() > 3 * width {
                limit = limit.min(keep_best(&mut children, 3 * width / 2));
                bound = bound.min(limit);
            }
        }
        search.budget.spend((states.len() * (40 + 4 * count)) as u64);
        children.sort_unstable_by(|a, b| a.key.cmp(&b.key).then(a.cost.total_cmp(&b.cost)));
        children.dedup_by_key(|child| child.key);
        bound = bound.min(keep_best(&mut children, width));
        let mut left = Vec::with_capacity(children.len() * count);
        for child in &children {
            let first = left.len();
            left.extend_from_slice(&batches[child.parent as usize * count..][..count]);
            if child.made != IDLE {
                left[first + usize::from(child.made)] -= 1;
            }
        }
        history.push(children.iter().map(|child| (child.parent, child.made)).unzip());
        (states, batches) = (children, left);
    }
    let best = states.iter().enumerate().min_by(|a, b| a.1.promise.total_cmp(&b.1.promise)).map(
        |(mut at, state)| {
            let made = history.iter().rev().map(|(parents, made)| {
                let item = made[at];
                at = parents[at] as usize;
                (item != IDLE).then_some(item.into())
            });
            (state.promise, made.collect())
        },
    );
    Outcome { best, bound: if keys_are_exact { bound } else { 0.0 } }
}

/// Returns the best promise among those dropped.
fn keep_best(states: &mut Vec<State>, count: usize) -> f64 {
    if states.len() <= count {
        return f64::INFINITY;
    }
    let first_dropped =
        states.select_nth_unstable_by(count, |a, b| a.promise.total_cmp(&b.promise)).1.promise;
    states.truncate(count);
    first_dropped
}

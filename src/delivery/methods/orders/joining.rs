//! Joining the parts of orders. The search splits them freely, since that costs nothing, but a line
//! is easier to run with few.

use super::lines::Lines;
use crate::engine::Random;

const TRIES_PER_SPLIT: usize = 12;
const MOST_TRIES: usize = 400;

impl Lines<'_> {
    /// The cost, the fault and the number of runs.
    fn merit(&self) -> (f64, f64, usize) {
        let tallies = self.tallies.all().iter().zip(self.runs.all());
        tallies.fold((0.0, 0.0, 0), |sums, (tally, runs)| {
            (sums.0 + tally.cost, sums.1 + tally.fault, sums.2 + runs.len())
        })
    }

    /// At no higher cost. A few orders of one item are placed anew, again and again.
    pub fn in_fewer_runs(&self) -> Self {
        let (mut lines, orders, random) = (self.clone(), &self.book.orders, &mut Random::new(1));
        lines.keep();
        let splits = lines.merit().2.saturating_sub(orders.len());
        for _ in 0..(TRIES_PER_SPLIT * splits).min(MOST_TRIES) {
            let (before, mut counts) = (lines.merit(), vec![0; orders.len()]);
            lines.runs.all().iter().flatten().for_each(|run| counts[run.order] += 1);
            let split: Vec<usize> = (0..orders.len()).filter(|&order| counts[order] > 1).collect();
            if split.is_empty() || !lines.open.is_empty() {
                break;
            }
            let seed = split[random.below(split.len())];
            let mut near: Vec<usize> = (0..orders.len())
                .filter(|&it| it != seed && orders[it].item == orders[seed].item)
                .collect();
            let gap = |order: usize| {
                (lines.window(order).1 - lines.window(seed).1).abs()
                    / f64::from(counts[order] * counts[order])
            };
            near.sort_by(|&a, &b| gap(a).total_cmp(&gap(b)));
            near.truncate(random.below(5));
            near.push(seed);
            (0..lines.runs.all().len())
                .for_each(|line| lines.take_out(line, |_, run| near.contains(&run.order)));
            let mut open = std::mem::take(&mut lines.open);
            open.sort_by(|a, b| lines.window(a.0).1.total_cmp(&lines.window(b.0).1));
            if random.chance(0.5) {
                random.shuffle(&mut open);
            }
            let is_placed =
                open.into_iter().all(|(order, units)| lines.place(order, units, random) == 0.0);
            let after = lines.merit();
            if is_placed
                && after.0 <= before.0 * (1.0 + 1e-12)
                && after.1 == 0.0
                && after.2 <= before.2
            {
                lines.keep()
            } else {
                lines.undo()
            }
        }
        lines
    }
}

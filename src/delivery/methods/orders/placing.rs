//! Finding room on the lines for the units of an order.

use super::lines::{DUST, Lines};
use crate::engine::{Random, larger, smaller};

/// An order is made in so many runs at most, each time that it is placed.
const MOST_PARTS: usize = 6;

/// A place between two runs.
#[derive(Clone, Copy)]
struct Gap {
    operation: usize,
    position: usize,
    /// Of the changeovers.
    cost: f64,
    units: f64,
}

impl Lines<'_> {
    /// Puts units where they add least, in parts if that is free or else they do not fit. Returns
    /// those that find no place.
    pub fn place(&mut self, order: usize, mut units: f64, random: &mut Random) -> f64 {
        let instance = self.book.instance;
        for _ in 0..MOST_PARTS {
            let Some(gap) = self.best_gap(order, units, random) else { break };
            // Whole runs are easier to work with, so fractions are tried only at times.
            let rounds = gap.units < units && gap.units >= 1.0 && random.chance(0.9);
            let part = if rounds { gap.units.floor() } else { gap.units };
            self.put(order, gap.operation, gap.position, part);
            self.time(instance.operations[gap.operation].resource);
            units -= part;
            if units <= DUST {
                return 0.0;
            }
        }
        units
    }

    fn best_gap(&mut self, order: usize, units: f64, random: &mut Random) -> Option<Gap> {
        let (instance, (release, deadline)) = (self.book.instance, self.window(order));
        let item = &instance.items[self.book.orders[order].item];
        let cheapest = instance.operations[*item.operations.first()?].unit_cost;
        let (mut whole, mut part, mut free_units) = (None::<Gap>, None::<(f64, Gap)>, 0.0);
        // It breaks ties, and lets a slightly dearer changeover be tried.
        let noise = self.book.usual_cost * if random.chance(0.3) { 0.3 } else { 0.001 };
        // At times, an order is split where overtime begins.
        let shuns_overtime =
            self.book.has_overtime && instance.settings.splits_orders && random.chance(0.5);
        for &at in &item.operations {
            let (operation, pinned) = (&instance.operations[at], self.pinned_room(at));
            let (line, resource) = (operation.resource, &instance.resources[operation.resource]);
            let first = self.runs[line].partition_point(|run| run.latest_start <= release);
            for position in first..=self.runs[line].len() {
                let mut regular_end = match self.book.has_overtime {
                    true => self.latest_without_overtime(line, position),
                    false => f64::INFINITY,
                };
                let runs = &self.runs[line];
                let (before, after) = (runs.get(position.wrapping_sub(1)), runs.get(position));
                let (setup, free) = before
                    .map_or((resource.initial_setup, 0.0), |run| (Some(run.operation), run.end));
                if free >= deadline {
                    break;
                }
                self.steps += 4;
                let into = instance.changeover(setup, at);
                let (mut cost, mut end) = (into.cost, self.book.line_ends[line]);
                if let Some(after) = after {
                    let onwards = instance.changeover(Some(at), after.operation);
                    cost += onwards.cost - instance.changeover(setup, after.operation).cost;
                    end = after.latest_start - onwards.time;
                    regular_end -= onwards.time;
                }
                let start = larger(release, free + into.time);
                if shuns_overtime && regular_end >= start + operation.unit_time {
                    end = smaller(end, regular_end);
                }
                let fits = item.at_most(smaller(
                    (smaller(end, deadline) - start + 0.1 * DUST) / operation.unit_time,
                    pinned.unwrap_or(f64::INFINITY),
                ));
                let is_new_lot = setup != Some(at) && after.is_none_or(|run| run.operation != at);
                if fits < 1e-3 * smaller(units, 1.0)
                    || (is_new_lot && end - start < item.min_run * operation.unit_time - DUST)
                {
                    continue;
                }
                let taken = if fits >= units - DUST { units } else { fits };
                if self.book.has_overtime {
                    cost +=
                        self.overtime_cost(line, start + operation.unit_time * taken - regular_end);
                }
                let is_free = cost <= 0.0;
                cost += (operation.unit_cost - cheapest) * taken + noise * random.share()
                    - pinned.map_or(0.0, |_| 10.0 * self.book.usual_cost);
                let gap = Gap { operation: at, position, cost, units: taken };
                if taken == units {
                    whole = Some(whole.filter(|best| best.cost <= cost).unwrap_or(gap));
                } else if instance.settings.splits_orders {
                    let score = (cost + 0.05 * self.book.usual_cost) / taken;
                    part = Some(part.filter(|best| best.0 <= score).unwrap_or((score, gap)));
                    free_units += if is_free || pinned.is_some() { taken } else { 0.0 };
                }
            }
        }
        self.steps += 20;
        match (whole, part) {
            (Some(whole), Some((_, part)))
                if part.cost + noise < whole.cost
                    && (free_units >= units || random.chance(0.5)) =>
            {
                Some(part)
            }
            _ => whole.or(part.map(|(_, gap)| gap)),
        }
    }
}

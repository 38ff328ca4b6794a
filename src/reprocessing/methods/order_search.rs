//! The cheapest plan for one device at given prices: which orders to place, and a flow for them.
//!
//! With the orders chosen, the rest is a minimum-cost flow. Orders are substitutes: closing one
//! never costs less because others are closed too. So what the first few orders cost at best, with
//! all later ones open and free, is a bound on their part in any plan. The search solves these
//! nested problems from the shortest up, and each prunes the next (Russian doll search).

use super::device_network::DeviceNetwork;
use crate::engine::decomposition::{Effort, Range};
use crate::engine::flow::Simplex;

/// Past the first, the search stops proving and the bound weakens; past the second it ends.
const STEPS_FOR_PROOF: u64 = 30_000_000;
const STEPS_AT_MOST: u64 = 100_000_000;
const QUICK_CALLS_PER_SEARCH: u32 = 5;

pub(super) struct OrderSearch {
    pub simplex: Simplex,
    /// By order: whether the latest cheapest plan placed it.
    placed: Vec<bool>,
    quick_calls: u32,
}

impl OrderSearch {
    pub fn new(device: &DeviceNetwork) -> Self {
        Self { simplex: Simplex::new(&device.network), placed: Vec::new(), quick_calls: 0 }
    }

    /// Leaves the cheapest flow found in the simplex, whose costs must hold the prices. Returns
    /// its cost with the orders, or a bound on the least.
    pub fn solve(
        &mut self,
        device: &DeviceNetwork,
        ranges: &[Range],
        effort: Effort,
    ) -> Option<f64> {
        let prohibitive = self.simplex.prohibitive_cost() + device.order_cost * ranges.len() as f64;
        let unit_price = device.orders.first().map_or(0.0, |&(_, arc)| device.arcs[arc].cost);
        let orders = || device.orders.iter().map(|&(_, arc)| arc).zip(ranges);
        let free: Vec<usize> =
            orders().filter(|(_, range)| !range.is_fixed()).map(|(arc, _)| arc).collect();
        let forced =
            device.order_cost * ranges.iter().filter(|range| range.least == 1).count() as f64;
        let mut flows = Flows { simplex: &mut self.simplex, free, unit_price, prohibitive };
        orders().for_each(|(arc, range)| flows.set(arc, range.most == 1));

        // Prices move little between calls, so most quick ones keep the orders of the last.
        self.quick_calls += 1;
        let keeps_orders =
            effort == Effort::Quick && !self.quick_calls.is_multiple_of(QUICK_CALLS_PER_SEARCH);
        if keeps_orders && !flows.free.is_empty() && self.placed.len() == ranges.len() {
            let kept = orders().zip(&self.placed).filter(|((_, range), _)| !range.is_fixed());
            kept.for_each(|((arc, _), &is_placed)| flows.set(arc, is_placed));
            if let Some(cost) = flows.solve() {
                let placed =
                    flows.free.iter().filter(|&&arc| flows.simplex.flows()[arc] > 0).count();
                return Some(cost + forced + device.order_cost * placed as f64);
            }
            flows.open_first(flows.free.len());
        }

        let base = flows.solve()?;
        let extra = if flows.free.is_empty() || device.order_cost == 0.0 {
            0.0
        } else {
            Dolls::new(flows, base, device.order_cost).solve()
        };
        self.placed.clear();
        self.placed.extend(orders().map(|(arc, _)| self.simplex.flows()[arc] > 0));
        Some(base + forced + extra)
    }
}

/// The flow problem, with orders that can be opened and closed.
struct Flows<'a> {
    simplex: &'a mut Simplex,
    /// The arcs of the orders that are still to be decided, in order of time.
    free: Vec<usize>,
    unit_price: f64,
    prohibitive: f64,
}

impl Flows<'_> {
    fn set(&mut self, arc: usize, is_open: bool) {
        self.simplex.costs_mut()[arc] = if is_open { self.unit_price } else { self.prohibitive };
    }

    fn set_free(&mut self, order: usize, is_open: bool) {
        self.set(self.free[order], is_open);
    }

    fn open_first(&mut self, count: usize) {
        (0..count).for_each(|order| self.set_free(order, true));
    }

    fn apply(&mut self, pattern: &[bool]) {
        pattern.iter().enumerate().for_each(|(order, &is_open)| self.set_free(order, is_open));
    }

    /// `None` if the demand cannot be met without a closed order.
    fn solve(&mut self) -> Option<f64> {
        let cost = self.simplex.solve(self.prohibitive);
        (!self.simplex.uses_cost(self.prohibitive)).then_some(cost)
    }
}

/// Costs here are extras: what order costs and closed orders add to the flow with all orders open.
struct Dolls<'a> {
    flows: Flows<'a>,
    base: f64,
    order_cost: f64,
    /// For each number of first orders: a bound on their extra, and the best pattern found.
    solved: Vec<(f64, Vec<bool>)>,
    /// Of the problem in hand.
    pattern: Vec<bool>,
    best: (f64, Vec<bool>),
    lowest_unexplored: f64,
    first_step: u64,
}

impl<'a> Dolls<'a> {
    fn new(flows: Flows<'a>, base: f64, order_cost: f64) -> Self {
        Self {
            first_step: flows.simplex.steps,
            flows,
            base,
            order_cost,
            solved: vec![(0.0, Vec::new())],
            pattern: Vec::new(),
            best: (0.0, Vec::new()),
            lowest_unexplored: f64::INFINITY,
        }
    }

    fn steps(&self) -> u64 {
        self.flows.simplex.steps - self.first_step
    }

    fn solve(mut self) -> f64 {
        let mut bound = 0.0;
        for count in 1..=self.flows.free.len() {
            if self.steps() > STEPS_AT_MOST {
                break;
            }
            self.best.0 += self.order_cost;
            self.best.1.push(true);
            self.lowest_unexplored = f64::INFINITY;
            self.pattern.resize(count, true);
            self.decide(count, 0.0, 0.0);
            bound = self.best.0.min(self.lowest_unexplored).max(bound);
            self.solved.push((bound, self.best.1.clone()));
        }
        self.flows.apply(&self.best.1);
        self.flows.solve();
        bound
    }

    fn can_improve(&self, bound: f64) -> bool {
        bound < self.best.0 - 1e-11 * (self.base + self.order_cost)
    }

    /// The extra of the flow under the present pattern.
    fn detour(&mut self) -> f64 {
        self.flows.apply(&self.pattern);
        self.flows.solve().map_or(f64::INFINITY, |cost| cost - self.base)
    }

    fn consider(&mut self, extra: f64) {
        if extra < self.best.0 {
            self.best.0 = extra;
            self.best.1.clone_from(&self.pattern);
        }
    }

    /// Decides the first `count` orders. The later ones have cost `paid`, and with the first ones
    /// open their flow has the extra `detour`.
    fn decide(&mut self, count: usize, paid: f64, mut detour: f64) {
        // Each candidate for the last open order, with its bound and the detour after it.
        let mut candidates = Vec::new();
        self.pattern[..count].fill(true);
        for last in (0..count).rev() {
            candidates.push((paid + detour + self.order_cost + self.solved[last].0, last, detour));
            self.pattern[last] = false;
            detour = self.detour();
            if !self.can_improve(paid + detour + self.solved[last].0) {
                break;
            }
            if last == 0 {
                self.consider(paid + detour);
            }
        }
        candidates.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (bound, last, detour) in candidates {
            if !self.can_improve(bound) {
                break;
            }
            // The pattern that was best before this order often is again.
            self.pattern[..count].fill(false);
            self.pattern[..last].copy_from_slice(&self.solved[last].1);
            self.pattern[last] = true;
            let placed = self.pattern[..count].iter().filter(|&&is_open| is_open).count();
            let extra = paid + self.order_cost * placed as f64 + self.detour();
            self.consider(extra);
            if self.steps() > STEPS_FOR_PROOF {
                self.lowest_unexplored = self.lowest_unexplored.min(bound);
                break;
            }
            if self.can_improve(bound) {
                self.decide(last, paid + self.order_cost, detour);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::engine::Random;
    use crate::engine::decomposition::{Blocks, Column, Effort, Range};
    use crate::kind::Arguments;
    use crate::reprocessing::methods::device_blocks::DeviceBlocks;
    use crate::reprocessing::{Instance, generate, schema};
    use crate::tables::{Book, Tables, validate};

    #[test]
    fn the_search_finds_what_trying_every_pattern_of_orders_finds() {
        for seed in 0..25 {
            let mut random = Random::new(seed);
            let options = [("devices", "5"), ("variation", "0.5"), ("return-rate", "0.8")];
            let arguments = Arguments::parse(&generate::GENERATOR, &options).unwrap();
            let book =
                Book::new("reprocessing", (generate::GENERATOR.build)(&arguments, &mut random));
            let instance = Instance::new(&validate(
                &book,
                schema::TABLES,
                &Tables::default(),
                &mut Vec::new(),
            ));
            let mut blocks = DeviceBlocks::new(&instance).unwrap();
            let highest = [0.1, 1.0, 8.0][seed as usize % 3];
            let prices: Vec<f64> =
                blocks.limits().iter().map(|_| highest * random.share().powi(2)).collect();
            let (orders, mut column) = (blocks.decisions()[0].len(), Column::default());

            let cost_of = |pattern: i32| {
                let ranges: Vec<Range> =
                    (0..orders).map(|at| Range::only(pattern >> at & 1)).collect();
                blocks.price(0, &prices, &ranges, Effort::Proof, &mut column)
            };
            let least = (0..1 << orders).filter_map(cost_of).fold(f64::INFINITY, f64::min);
            let bound = blocks.price(
                0,
                &prices,
                &vec![Range::up_to(1); orders],
                Effort::Proof,
                &mut column,
            );
            for found in [bound.unwrap(), column.priced_cost(&prices)] {
                assert!((found - least).abs() < 1e-9 * least, "seed {seed}: {found} for {least}");
            }
        }
    }
}

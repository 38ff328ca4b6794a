//! Finds the moves: the cycles around each device's present flow.

use super::{Move, WholeUnits};
use crate::engine::Random;
use crate::engine::flow::Cycle;

const MOVES_PER_LIMIT: usize = 60;

impl WholeUnits<'_> {
    /// `widely` also keeps the dear ones.
    pub(super) fn find_moves(&mut self, widely: bool, random: &mut Random) {
        self.moves.clear();
        for (at, device) in self.devices.iter().enumerate() {
            let rank = |arc: usize| {
                let limits = &self.prices[device.arcs[arc].limits.clone()];
                let priced = device.arcs[arc].cost + device.volume * limits.iter().sum::<f64>();
                match self.flows[at][arc] {
                    0 if widely => random.share(),
                    0 if device.is_order(arc) => f64::INFINITY,
                    0 => priced * random.between(0.5, 1.5),
                    units => -(units as f64),
                }
            };
            let ranks: Vec<f64> = (0..device.arcs.len()).map(rank).collect();
            let mut arcs: Vec<usize> = (0..ranks.len()).collect();
            arcs.sort_by(|&a, &b| ranks[a].total_cmp(&ranks[b]));
            for cycle in device.network.fundamental_cycles(&arcs) {
                let reverse = cycle.iter().map(|&(arc, sign)| (arc, -sign)).collect();
                let pair = [self.describe(at, cycle), self.describe(at, reverse)];
                self.steps += 1_000;
                if pair.iter().any(|one| self.price_move(one).is_some()) {
                    self.moves.extend(pair);
                }
            }
        }
        self.by_limit = vec![[Vec::new(), Vec::new()]; self.room.len()];
        let mut order: Vec<usize> = (0..self.moves.len()).collect();
        let promise = |one: &Move| {
            one.priced
                + self.order_costs(one).max(0.0)
                + if self.can_apply(one) { 0.0 } else { 1e12 }
        };
        let promises: Vec<f64> = self.moves.iter().map(promise).collect();
        order.sort_by(|&a, &b| promises[a].total_cmp(&promises[b]));
        let most = if widely { 20 * MOVES_PER_LIMIT } else { MOVES_PER_LIMIT };
        for at in order {
            for &(limit, volume) in &self.moves[at].usage {
                let list = &mut self.by_limit[limit][usize::from(volume > 0.0)];
                list.extend((list.len() < most).then_some(at));
            }
        }
    }

    fn describe(&self, at: usize, cycle: Cycle) -> Move {
        let device = &self.devices[at];
        let (mut cost, mut usage) = (0.0, Vec::<(usize, f64)>::new());
        for &(arc, sign) in &cycle {
            cost += sign as f64 * device.arcs[arc].cost;
            for limit in device.arcs[arc].limits.clone() {
                match usage.iter_mut().find(|(known, _)| *known == limit) {
                    Some((_, volume)) => *volume += sign as f64 * device.volume,
                    None => usage.push((limit, sign as f64 * device.volume)),
                }
            }
        }
        usage.retain(|(_, volume)| volume.abs() > 0.5 * device.volume);
        let priced =
            usage.iter().fold(cost, |sum, &(limit, volume)| sum + volume * self.prices[limit]);
        let orders = cycle.iter().copied().filter(|&(arc, _)| device.is_order(arc)).collect();
        Move { device: at, cycle, cost, priced, usage, orders }
    }
}

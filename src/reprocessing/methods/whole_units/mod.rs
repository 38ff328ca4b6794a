//! From fractional flows to whole units, with the loads fixed.
//!
//! Rounding overfills some limits and leaves room in others. A move sends one unit of one device
//! round a cycle of its network; a chain of moves passes a surplus or a gap on from limit to limit
//! until some device absorbs it cheaply. Chains that do not pay are undone.

mod finding;

use super::device_network::DeviceNetwork;
use super::draft::{Draft, SLACK};
use crate::engine::decomposition::Mix;
use crate::engine::flow::Cycle;
use crate::engine::{Random, Search, larger};

const LONGEST_CHAIN: usize = 6;
const REPAIR_ROUNDS: usize = 40;
/// The moves fit the flows they were found for, and are found again after this many chains.
const CHAINS_PER_FINDING: usize = 15_000;

struct Move {
    device: usize,
    cycle: Cycle,
    /// Without order costs, which depend on the flow.
    cost: f64,
    /// Its cost at the relaxation's prices. Moves near 0 are the promising ones.
    priced: f64,
    usage: Vec<(usize, f64)>,
    orders: Cycle,
}

pub(super) struct WholeUnits<'a> {
    devices: &'a [DeviceNetwork],
    prices: &'a [f64],
    flows: Vec<Vec<i64>>,
    /// By limit. Negative where it is overfull.
    room: Vec<f64>,
    /// By limit, what a unit of volume too much costs while a chain is built.
    penalties: Vec<f64>,
    /// Whether the limits hold, so that no chain may end by breaking one.
    is_strict: bool,
    /// Each move is next to its reverse.
    moves: Vec<Move>,
    /// By limit: the promising moves that free some of it, and those that fill some.
    by_limit: Vec<[Vec<usize>; 2]>,
    steps: u64,
}

impl<'a> WholeUnits<'a> {
    /// `None` if the limits could not be made to hold.
    pub fn round<P>(
        devices: &'a [DeviceNetwork],
        mixes: &[Mix],
        mut room: Vec<f64>,
        prices: &'a [f64],
        search: &mut Search<P>,
    ) -> Option<Self> {
        let mut flows = Vec::new();
        for (device, mix) in devices.iter().zip(mixes) {
            let whole = device.network.round(&mix.quantities, &mut search.random);
            for (arc, &units) in device.arcs.iter().zip(&whole) {
                room[arc.limits.clone()]
                    .iter_mut()
                    .for_each(|room| *room -= device.volume * units as f64);
            }
            device.network.is_balanced(&whole).then(|| flows.push(whole))?;
        }
        // At twice the price, a surplus and a gap of one size are equally bad.
        let floor = prices.iter().sum::<f64>() / prices.len().max(1) as f64 * 0.1 + 1e-6;
        let penalties = prices.iter().map(|price| 2.0 * price + floor).collect();
        let (moves, by_limit) = (Vec::new(), Vec::new());
        let mut units = Self {
            devices,
            prices,
            flows,
            room,
            penalties,
            is_strict: false,
            moves,
            by_limit,
            steps: 0,
        };
        let first_penalties = units.penalties.clone();
        units.repair(search)?;
        (units.penalties, units.is_strict) = (first_penalties, true);
        Some(units)
    }

    /// Looks at the budget only now and then.
    fn must_stop<P>(&mut self, search: &mut Search<P>) -> bool {
        self.steps > 200_000 && {
            search.budget.spend(std::mem::take(&mut self.steps));
            search.is_over()
        }
    }

    fn overfull(&self) -> Vec<usize> {
        (0..self.room.len()).filter(|&limit| self.room[limit] < -SLACK).collect()
    }

    fn repair<P>(&mut self, search: &mut Search<P>) -> Option<()> {
        for round in 0..REPAIR_ROUNDS {
            if round % 4 == 0 {
                self.find_moves(round >= REPAIR_ROUNDS / 2, &mut search.random);
            }
            for limit in self.overfull() {
                let mut failures = 0;
                while self.room[limit] < -SLACK && failures < 10 {
                    let freeing = &self.by_limit[limit][0];
                    let first = Self::draw(freeing, &mut search.random).filter(|_| failures > 0);
                    let first = first.or_else(|| self.best_move(limit, &[]));
                    failures += usize::from(!first.is_some_and(|first| self.try_chain(first)));
                    if self.must_stop(search) {
                        return None;
                    }
                }
            }
            let overfull = self.overfull();
            if overfull.is_empty() {
                return Some(());
            }
            overfull.into_iter().for_each(|limit| self.penalties[limit] *= 2.5);
        }
        None
    }

    pub fn improve<P>(&mut self, chains: usize, search: &mut Search<P>) {
        // Few moves make few distinct chains.
        for chain in 0..chains.min(self.moves.len() * self.moves.len() / 4) {
            if self.must_stop(search) {
                break;
            }
            if (chain + 1).is_multiple_of(CHAINS_PER_FINDING) {
                self.find_moves(false, &mut search.random);
            }
            let lists = &self.by_limit[search.random.below(self.by_limit.len())];
            if let Some(first) = Self::draw(&lists[search.random.below(2)], &mut search.random) {
                self.try_chain(first);
            }
        }
        search.budget.spend(std::mem::take(&mut self.steps));
    }

    pub fn draft(&self) -> Draft {
        let mut draft = Draft::default();
        for (at, (device, flows)) in self.devices.iter().zip(&self.flows).enumerate() {
            device.record(at, flows, &mut draft);
        }
        draft
    }

    /// Favours the front of the list.
    fn draw(moves: &[usize], random: &mut Random) -> Option<usize> {
        moves.get((random.share().powi(2) * moves.len() as f64) as usize).copied()
    }

    #[inline]
    fn can_apply(&self, one: &Move) -> bool {
        one.cycle.iter().all(|&(arc, sign)| self.flows[one.device][arc] + sign >= 0)
    }

    #[inline]
    fn order_costs(&self, one: &Move) -> f64 {
        let mut placed = 0;
        for &(arc, sign) in &one.orders {
            let before = self.flows[one.device][arc];
            placed += i32::from(before + sign > 0) - i32::from(before > 0);
        }
        self.devices[one.device].order_cost * f64::from(placed)
    }

    /// What the move adds to cost and penalties. `None` if it needs a unit that is not there.
    fn price_move(&self, one: &Move) -> Option<f64> {
        self.can_apply(one).then(|| one.cost + self.penalty_change(one) + self.order_costs(one))
    }

    #[inline]
    fn penalty_change(&self, one: &Move) -> f64 {
        let mut change = 0.0;
        for &(limit, volume) in &one.usage {
            let room = self.room[limit];
            change += self.penalties[limit] * (larger(volume - room, 0.0) - larger(-room, 0.0));
        }
        change
    }

    fn apply(&mut self, at: usize) {
        let one = &self.moves[at];
        one.cycle.iter().for_each(|&(arc, sign)| self.flows[one.device][arc] += sign);
        one.usage.iter().for_each(|&(limit, volume)| self.room[limit] -= volume);
    }

    /// The best move that frees an overfull limit or fills one with room, without undoing the chain.
    fn best_move(&mut self, limit: usize, chain: &[usize]) -> Option<usize> {
        let candidates = &self.by_limit[limit][usize::from(self.room[limit] >= -SLACK)];
        self.steps += 20 + 25 * candidates.len() as u64;
        let (mut best, mut least) = (None, f64::INFINITY);
        for &at in candidates {
            let one = &self.moves[at];
            // The quick part first: most moves lose on it alone.
            let added = one.cost + self.penalty_change(one) + self.order_costs(one);
            if added < least && !chain.contains(&(at ^ 1)) && self.can_apply(one) {
                (best, least) = (Some(at), added);
            }
        }
        best
    }

    /// Keeps the best beginning of a greedy chain. Returns whether that was a gain.
    fn try_chain(&mut self, first: usize) -> bool {
        let (mut chain, mut change) = (Vec::with_capacity(LONGEST_CHAIN), 0.0);
        let (mut kept, mut best_change) = (0, 1e-9);
        let mut next = Some(first);
        while let Some(at) = next
            && let Some(added) = self.price_move(&self.moves[at])
        {
            self.apply(at);
            chain.push(at);
            change += added;
            if change < best_change && self.may_end(&chain) {
                (kept, best_change) = (chain.len(), change);
            }
            // What is overfull comes first; then the room that is worth most.
            let urgency = |limit: usize| match self.room[limit] {
                room if room < -SLACK => 1e6 * -room * self.penalties[limit],
                room => room * self.prices[limit],
            };
            let limit = self.touched(&chain).max_by(|&a, &b| urgency(a).total_cmp(&urgency(b)));
            next = limit
                .filter(|_| chain.len() < LONGEST_CHAIN)
                .and_then(|limit| self.best_move(limit, &chain));
        }
        chain[kept..].iter().rev().for_each(|&at| self.apply(at ^ 1));
        self.steps += 100;
        let is_gain = best_change < -1e-9;
        while is_gain && self.repeat(&chain[..kept]) {}
        is_gain
    }

    /// Applies the chain once more if that is a gain too. A surplus can be thousands of units.
    fn repeat(&mut self, chain: &[usize]) -> bool {
        let (mut applied, mut change) = (0, 0.0);
        while let Some(added) = chain.get(applied).and_then(|&at| self.price_move(&self.moves[at]))
        {
            self.apply(chain[applied]);
            (applied, change) = (applied + 1, change + added);
        }
        self.steps += 50;
        let is_gain = applied == chain.len() && change < -1e-9 && self.may_end(chain);
        if !is_gain {
            chain[..applied].iter().rev().for_each(|&at| self.apply(at ^ 1));
        }
        is_gain
    }

    fn touched(&self, chain: &[usize]) -> impl Iterator<Item = usize> {
        chain.iter().flat_map(|&at| &self.moves[at].usage).map(|&(limit, _)| limit)
    }

    fn may_end(&self, chain: &[usize]) -> bool {
        !self.is_strict || self.touched(chain).all(|limit| self.room[limit] >= -SLACK)
    }
}

//! Simulated annealing over patterns.

use super::moves::Mover;
use super::{Costing, Pattern};
use crate::engine::{Pace, Search};
use crate::production::Plan;

const MOVES_PER_PRICE: u32 = 128;
/// The least that a breach of a whole period's load costs, in average lots.
const SOFTEST: f64 = 30.0;

/// One cooling. It ends at whichever of its two limits comes first.
pub struct Cooling {
    /// Temperatures, as shares of what a lot costs on average.
    pub hottest: f64,
    pub coldest: f64,
    /// Moves for each track and period.
    pub sweeps: f64,
    /// The share of the budget.
    pub until: f64,
}

impl Cooling {
    /// Little more than a descent.
    pub const QUICK: Self = Self { hottest: 0.02, coldest: 0.005, sweeps: 20.0, until: 1.0 };

    /// Ends on the best pattern that it met. False if the budget ran out.
    pub fn run(&self, costing: &mut Costing, search: &mut Search<Plan>) -> bool {
        let places = (costing.tracks.all.len().max(1) * costing.plant.periods) as f64;
        let (pace, mut moves, mut mover) =
            (Pace::new(&search.budget, self.sweeps * places, self.until), 0, Mover::default());
        let mut best = Best::new(costing);
        let softest = SOFTEST * best.cost_per_lot;
        let mut is_solved = costing.soften(3.0 * softest, search);
        while is_solved && let Some(progress) = pace.progress(f64::from(moves), search) {
            let temperature =
                best.cost_per_lot * self.hottest * (self.coldest / self.hottest).powf(progress);
            mover.draw(costing, &mut search.random);
            search.budget.spend(100);
            let limit = costing.cost() + search.random.exponential(temperature);
            if !mover.changes.is_empty() && costing.try_changes(&mover.changes, limit, search) {
                best.consider(costing);
            }
            moves += 1;
            if moves % MOVES_PER_PRICE == 0 {
                is_solved = costing.adapt_penalties(softest, search);
                best.offer_if_due(costing, search);
            }
        }
        if !is_solved {
            return false;
        }
        best.offer(costing, search);
        !search.is_over() && costing.harden(search) && costing.go_to(&best.pattern, search)
    }
}

/// The best pattern so far. A feasible one beats any that is not.
struct Best {
    pattern: Pattern,
    verdict: (bool, f64),
    cost_per_lot: f64,
    is_offered: bool,
    next_offer: u64,
}

impl Best {
    fn new(costing: &Costing) -> Self {
        let pattern = costing.pattern.clone();
        Self {
            pattern,
            verdict: costing.verdict(),
            cost_per_lot: costing.cost_per_lot(),
            is_offered: false,
            next_offer: 0,
        }
    }

    fn consider(&mut self, costing: &Costing) {
        if self.verdict.0 || costing.cost() < self.verdict.1 {
            let verdict = costing.verdict();
            if verdict < (self.verdict.0, self.verdict.1 * (1.0 - 1e-9)) {
                self.pattern.clone_from(&costing.pattern);
                (self.verdict, self.is_offered) = (verdict, false);
            }
        }
    }

    /// Offers take a twentieth of the work at most.
    fn offer_if_due(&mut self, costing: &mut Costing, search: &mut Search<Plan>) {
        let before = search.budget.steps();
        if before >= self.next_offer && !self.is_offered {
            self.offer(costing, search);
            self.cost_per_lot = costing.cost_per_lot();
            self.next_offer = before + 20 * (search.budget.steps() - before);
        }
    }

    fn offer(&mut self, costing: &mut Costing, search: &mut Search<Plan>) {
        if !std::mem::replace(&mut self.is_offered, true) {
            costing.offer(&self.pattern, search);
        }
    }
}

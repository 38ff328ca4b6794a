//! Simulated annealing over patterns.

use super::move_filter::{self, MoveFilter};
use super::moves::Mover;
use super::{Costing, Pattern};
use crate::engine::{Pace, Search, glide};
use crate::production::Plan;

const MOVES_PER_PRICE: u32 = 128;
/// The least that a violation of a whole period's load costs, in average lots: at first and at
/// last.
const SOFTEST: (f64, f64) = (30.0, 30.0);
/// Filtered moves are kept more often, and find the way back from a violation.
const FILTERED_MOVES_PER_PRICE: u32 = 64;
const FILTERED_SOFTEST: (f64, f64) = (12.0, 100.0);
/// After this many prices with a violation, the search goes back to its last pattern without one.
const MOST_PRICES_ASTRAY: u32 = 25;

/// One cooling. It ends at whichever of its two limits comes first.
pub struct CoolingSchedule {
    /// Temperatures, as shares of what a lot costs on average.
    pub hottest: f64,
    pub coldest: f64,
    /// Moves for each track and period.
    pub sweeps: f64,
    /// The share of the budget.
    pub until: f64,
}

impl CoolingSchedule {
    /// Little more than a descent.
    pub const QUICK: Self = Self { hottest: 0.02, coldest: 0.005, sweeps: 20.0, until: 1.0 };

    /// Offers the best pattern that it meets.
    pub fn run(&self, costing: &mut Costing, search: &mut Search<Plan>) {
        let places = (costing.tracks.all.len().max(1) * costing.plant.periods) as f64;
        let (pace, mut moves, mut mover) =
            (Pace::new(&search.budget, self.sweeps * places, self.until), 0, Mover::default());
        let (mut best, is_filtered) = (Best::new(costing), move_filter::applies(costing.plant));
        let (moves_per_price, softest) = match is_filtered {
            true => (FILTERED_MOVES_PER_PRICE, FILTERED_SOFTEST),
            false => (MOVES_PER_PRICE, SOFTEST),
        };
        let (first_cost_per_lot, mut way_back) = (best.cost_per_lot, WayBack::new(costing));
        let mut is_solved = costing.soften(3.0 * softest.0 * first_cost_per_lot, search);
        let mut move_filter = is_filtered.then(|| MoveFilter::new(costing));
        while is_solved && let Some(progress) = pace.progress(f64::from(moves), search) {
            let temperature = best.cost_per_lot * glide((self.hottest, self.coldest), progress);
            let is_kept = match &mut move_filter {
                Some(move_filter) => {
                    move_filter.try_move(costing, temperature, best.cost_per_lot, search)
                }
                None => mover.try_move(costing, temperature, search),
            };
            if is_kept {
                best.consider(costing);
            }
            moves += 1;
            if moves % moves_per_price == 0 {
                is_solved = costing
                    .adapt_penalties(glide(softest, progress) * first_cost_per_lot, search)
                    && (!is_filtered || way_back.take_if_astray(costing, search));
                best.offer_if_due(costing, search);
                move_filter.iter_mut().for_each(|move_filter| move_filter.follow(costing));
            }
        }
        if is_solved {
            best.offer(costing, search);
            _ = !search.is_over() && costing.harden(search);
        }
    }
}

/// The last pattern that paid no penalty, if there was one.
struct WayBack {
    pattern: Option<Pattern>,
    prices_astray: u32,
}

impl WayBack {
    fn new(costing: &Costing) -> Self {
        Self { pattern: (!costing.verdict().0).then(|| costing.pattern.clone()), prices_astray: 0 }
    }

    /// False if the budget runs out.
    fn take_if_astray(&mut self, costing: &mut Costing, search: &mut Search<Plan>) -> bool {
        let (breaks, hard_cost) = costing.verdict();
        if !breaks && hard_cost <= (1.0 + 1e-4) * costing.cost() {
            *self = Self::new(costing);
        }
        self.prices_astray += 1;
        let is_due = self.prices_astray.is_multiple_of(MOST_PRICES_ASTRAY);
        self.pattern.as_ref().filter(|_| is_due).is_none_or(|it| costing.go_to(it, search))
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

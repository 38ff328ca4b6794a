//! Gives patterns to the annealer.

use super::move_filter::{self, MoveFilter};
use super::moves::Mover;
use super::{Costing, Pattern};
use crate::engine::Search;
use crate::engine::local_search::{
    self, Neighbourhood, Parameters, PenaltyParameters, PenaltyUpdate, Restart, Solutions,
    Temperature, anneal,
};
use crate::production::Plan;

/// A move solves an LP, so each is a batch of its own. A weight is what a violation by a whole
/// period's load costs, in average lots.
const RANDOM_MOVES: Parameters = Parameters {
    moves_per_look: 128,
    batches_per_look: 128,
    work_per_offer: 20,
    penalties: PenaltyParameters {
        looks_per_update: 1,
        decrease: 0.99,
        increase: (1.2, 1.2),
        min_weight: (30.0, 30.0),
        ..PenaltyParameters::FIXED
    },
    offers_any_best: true,
    ..Parameters::PLAIN
};

/// Filtered moves are kept more often, and can afford softer limits at first.
const FILTERED_MOVES: Parameters = Parameters {
    moves_per_look: 64,
    batches_per_look: 64,
    penalties: PenaltyParameters { min_weight: (12.0, 100.0), ..RANDOM_MOVES.penalties },
    restart: Restart::FromLastFeasible { looks: 25 },
    ..RANDOM_MOVES
};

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
        let schedule = local_search::CoolingSchedule {
            span: (self.hottest, self.coldest),
            max_moves: self.sweeps * places,
            until: self.until,
        };
        let is_filtered = move_filter::applies(costing.plant);
        let mut patterns = Patterns {
            move_filter: is_filtered.then(|| MoveFilter::new(costing)),
            mover: Mover::default(),
            lot_cost: costing.cost_per_lot(),
            first_lot_cost: costing.cost_per_lot(),
            is_soft: false,
            is_solved: true,
            costing,
        };
        let parameters = if is_filtered { &FILTERED_MOVES } else { &RANDOM_MOVES };
        anneal(&mut patterns, schedule, parameters, search);
        if patterns.is_solved && patterns.is_soft && !search.is_over() {
            patterns.costing.harden(search);
        }
    }
}

struct Patterns<'a, 'b> {
    costing: &'b mut Costing<'a>,
    move_filter: Option<MoveFilter<'a>>,
    mover: Mover,
    /// Of an average lot: at the last offer for the temperature, and at the start for the weights.
    lot_cost: f64,
    first_lot_cost: f64,
    is_soft: bool,
    is_solved: bool,
}

impl Patterns<'_, '_> {
    fn after_solve(&mut self, is_solved: bool) {
        self.is_solved = is_solved;
        if let Some(move_filter) = self.move_filter.as_mut().filter(|_| is_solved) {
            move_filter.follow(self.costing);
        }
    }
}

impl Neighbourhood<Plan> for Patterns<'_, '_> {
    fn try_move(&mut self, temperature: Temperature, search: &mut Search<Plan>) -> bool {
        match &mut self.move_filter {
            Some(filter) => filter.try_move(self.costing, temperature, self.lot_cost, search),
            None => self.mover.try_move(self.costing, temperature, search),
        }
    }

    /// Overtime below its true cost counts as a penalty too.
    fn is_feasible(&self) -> bool {
        let (breaks, hard_cost) = self.costing.verdict();
        !breaks && hard_cost <= (1.0 + 1e-4) * self.costing.cost()
    }

    fn scale(&self, _: bool) -> f64 {
        self.lot_cost
    }

    fn update_penalties(&mut self, update: &PenaltyUpdate, search: &mut Search<Plan>) {
        let is_solved = match std::mem::replace(&mut self.is_soft, true) {
            false => self.costing.soften(update.min_weight * self.first_lot_cost, search),
            true => self.costing.update_penalties(update, self.first_lot_cost, search),
        };
        self.after_solve(is_solved);
    }

    fn has_failed(&self) -> bool {
        !self.is_solved
    }
}

impl Solutions<Plan> for Patterns<'_, '_> {
    type Solution = Pattern;

    fn cost(&self) -> f64 {
        self.costing.cost()
    }

    fn verdict(&self) -> (bool, f64) {
        self.costing.verdict()
    }

    fn solution(&mut self) -> Pattern {
        self.costing.pattern.clone()
    }

    fn go_to(&mut self, pattern: &Pattern, search: &mut Search<Plan>) {
        let is_solved = self.costing.go_to(pattern, search);
        self.after_solve(is_solved);
    }

    fn offer(&mut self, pattern: &Pattern, _: f64, search: &mut Search<Plan>) {
        self.costing.offer(pattern, search);
        self.lot_cost = self.costing.cost_per_lot();
    }
}

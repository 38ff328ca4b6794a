//! The paper's annealing and its hill climbing. The annealer runs them, but the temperature follows
//! the paper's own rule.

use crate::engine::local_search::{
    CoolingSchedule, Neighbourhood, Parameters, PenaltyUpdate, Solutions, Temperature, anneal,
};
use crate::engine::{Random, Search};
use crate::production::Plan;
use crate::production::methods::plant::Plant;
use crate::production::methods::shifting::LotState;
use std::collections::VecDeque;

struct WalkParameters {
    /// A move may not return to any of the last so many costs.
    tabu_costs: usize,
    /// The slowest and the fastest cooling, and the step from one rate to the next.
    cooling: (f64, f64),
    cooling_step: f64,
    /// The moves in a row, better or not, after which the cooling changes.
    streak: i32,
    /// Below this temperature it heats up again.
    coldest: f64,
}

const WALK: WalkParameters = WalkParameters {
    tabu_costs: 30,
    cooling: (0.01, 0.3),
    cooling_step: 0.01,
    streak: 20,
    coldest: 0.05,
};

const ANNEALER: Parameters = Parameters {
    moves_per_look: 51_200,
    batches_per_look: 800,
    offers_any_best: true,
    ..Parameters::PLAIN
};

/// Lots by slot, and their cost with the penalties.
#[derive(Clone)]
pub(super) struct Member {
    pub lots: Vec<f64>,
    pub cost: f64,
}

impl Member {
    pub fn of(lot_state: &LotState) -> Self {
        Self { lots: lot_state.lots().to_vec(), cost: lot_state.cost() }
    }
}

pub(super) struct LoadingState {
    pub moves: usize,
    /// In units of the cost of an average slot.
    pub temperature: f64,
    /// A move for the worse is considered only after this many have failed in a row.
    pub patience: usize,
}

impl LoadingState {
    /// Offers the best lots that it meets. Those that fit beat any that do not.
    pub fn run(&self, plant: &Plant, lots: Vec<f64>, search: &mut Search<Plan>) -> Member {
        let lot_state = LotState::with_fixed_prices(plant, lots, search);
        // At its fastest, the cooling takes about half of the moves.
        let pace = 2.0 / (WALK.coldest * WALK.cooling.1 * self.moves as f64);
        let mut walk = Walk {
            plant,
            settings: self,
            cost: lot_state.cost(),
            lot_state,
            heat: Heat { temperature: self.temperature, pace, cooling: WALK.cooling.0, streak: 0 },
            tabu: VecDeque::new(),
            failures: 0,
        };
        let schedule =
            CoolingSchedule { span: (1.0, 1.0), max_moves: self.moves as f64, until: 1.0 };
        match anneal(&mut walk, schedule, &ANNEALER, search) {
            Some((lots, cost)) => Member { lots, cost },
            None => Member::of(&walk.lot_state),
        }
    }
}

struct Walk<'a> {
    plant: &'a Plant<'a>,
    settings: &'a LoadingState,
    lot_state: LotState<'a>,
    cost: f64,
    heat: Heat,
    tabu: VecDeque<f64>,
    /// Moves in a row that were not kept.
    failures: usize,
}

impl Neighbourhood<Plan> for Walk<'_> {
    fn try_move(&mut self, _: Temperature, search: &mut Search<Plan>) -> bool {
        let (cost, slots) = (self.cost, self.plant.slots.len() as f64);
        let change = self.lot_state.try_plain_move(&[-1, 0, 1], search, |change, random| {
            self.tabu.iter().all(|known| (known - cost - change).abs() > 1e-9 * cost)
                && (change < 0.0 || self.failures >= self.settings.patience)
                && self.heat.accepts(change * slots / cost, self.settings.temperature, random)
        });
        self.failures = if change.is_some() { 0 } else { self.failures + 1 };
        if let Some(change) = change {
            self.cost += change;
            self.tabu.push_front(self.cost);
            self.tabu.truncate(WALK.tabu_costs);
        }
        change.is_some()
    }

    fn is_feasible(&self) -> bool {
        !self.lot_state.is_overloaded()
    }

    fn scale(&self, _: bool) -> f64 {
        1.0
    }

    /// The paper's penalty is fixed.
    fn update_penalties(&mut self, _: &PenaltyUpdate, _: &mut Search<Plan>) {}
}

impl Solutions<Plan> for Walk<'_> {
    type Solution = Vec<f64>;

    fn cost(&self) -> f64 {
        self.cost
    }

    fn solution(&mut self) -> Vec<f64> {
        self.lot_state.lots().to_vec()
    }

    fn go_to(&mut self, lots: &Vec<f64>, search: &mut Search<Plan>) {
        self.lot_state = LotState::with_fixed_prices(self.plant, lots.clone(), search);
        self.cost = self.lot_state.cost();
    }

    fn offer(&mut self, lots: &Vec<f64>, _: f64, search: &mut Search<Plan>) {
        search.offer(self.plant.plan_of(lots));
    }
}

struct Heat {
    temperature: f64,
    pace: f64,
    cooling: f64,
    /// Positive for moves in a row that gain.
    streak: i32,
}

impl Heat {
    /// It cools with each move for the worse, and faster while those keep coming.
    fn accepts(&mut self, change: f64, hottest: f64, random: &mut Random) -> bool {
        let way = if change < 0.0 { 1 } else { -1 };
        self.streak = if self.streak.signum() == way { self.streak + way } else { way };
        if self.streak.abs() == WALK.streak {
            (self.cooling, self.streak) = (
                (self.cooling - WALK.cooling_step * f64::from(way))
                    .clamp(WALK.cooling.0, WALK.cooling.1),
                0,
            );
        }
        if change < 0.0 {
            return true;
        }
        let cooler = self.temperature / (1.0 + self.pace * self.cooling * self.temperature);
        self.temperature = if cooler < WALK.coldest { hottest } else { cooler };
        change < random.exponential(self.temperature)
    }
}

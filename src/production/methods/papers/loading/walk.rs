//! The paper's annealing and its hill climbing.

use crate::engine::{Random, Search};
use crate::production::Plan;
use crate::production::methods::plant::Plant;
use crate::production::methods::shifting::LotState;
use std::collections::VecDeque;

const TABU_COSTS: usize = 30;
const COOLING: (f64, f64) = (0.01, 0.3);
/// The moves in a row, better or not, after which the cooling changes.
const STREAK: i32 = 20;
const COLDEST: f64 = 0.05;
const MOVES_PER_LOOK: usize = 256;
const MOVES_PER_OFFER: usize = 200 * MOVES_PER_LOOK;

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
        let mut lot_state = LotState::with_fixed_prices(plant, lots, search);
        let (mut best, mut is_best_overloaded, mut is_offered) =
            (Member::of(&lot_state), lot_state.is_overloaded(), false);
        let (mut cost, mut tabu) = (best.cost, VecDeque::new());
        // At its fastest, the cooling takes about half of the moves.
        let pace = 2.0 / (COLDEST * COOLING.1 * self.moves as f64);
        let (mut heat, mut failures) =
            (Heat { temperature: self.temperature, pace, cooling: COOLING.0, streak: 0 }, 0);
        for count in 1..=self.moves {
            let change = lot_state.try_plain_move(&[-1, 0, 1], search, |change, random| {
                let is_new =
                    tabu.iter().all(|known: &f64| (known - cost - change).abs() > 1e-9 * cost);
                is_new
                    && (change < 0.0 || failures >= self.patience)
                    && heat.accepts(
                        change * plant.slots.len() as f64 / cost,
                        self.temperature,
                        random,
                    )
            });
            failures = if change.is_some() { 0 } else { failures + 1 };
            if let Some(change) = change {
                cost += change;
                tabu.push_front(cost);
                tabu.truncate(TABU_COSTS);
                if (cost < best.cost || is_best_overloaded)
                    && (lot_state.is_overloaded(), cost) < (is_best_overloaded, best.cost)
                {
                    best.lots.copy_from_slice(lot_state.lots());
                    (best.cost, is_best_overloaded, is_offered) =
                        (cost, lot_state.is_overloaded(), false);
                }
            }
            let ends = count == self.moves || (count % MOVES_PER_LOOK == 0 && search.is_over());
            if (ends || count % MOVES_PER_OFFER == 0) && !std::mem::replace(&mut is_offered, true) {
                search.offer(plant.plan_of(&best.lots));
            }
            if ends {
                break;
            }
        }
        best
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
        if self.streak.abs() == STREAK {
            (self.cooling, self.streak) =
                ((self.cooling - 0.01 * f64::from(way)).clamp(COOLING.0, COOLING.1), 0);
        }
        if change < 0.0 {
            return true;
        }
        let cooler = self.temperature / (1.0 + self.pace * self.cooling * self.temperature);
        self.temperature = if cooler < COLDEST { hottest } else { cooler };
        change < random.exponential(self.temperature)
    }
}

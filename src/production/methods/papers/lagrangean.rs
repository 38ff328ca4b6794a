//! Tempelmeier and Derstroff, and on parallel machines Toledo and Armentano: price the capacity,
//! size the lots at those prices, and shift them until they fit.

use crate::engine::Search;
use crate::production::methods::pattern::Costing;
use crate::production::methods::plant::Plant;
use crate::production::methods::prices::Prices;
use crate::production::methods::shifting::Board;
use crate::production::methods::shifting::anneal::Schedule;
use crate::production::methods::{lot_for_lot, start};
use crate::production::{Instance, Plan};

const MOST_ROUNDS: usize = 150;
/// The repair gets longer for as long as it fails.
const MOST_SWEEPS: f64 = 1_000.0;
const PATIENCE: usize = 4;

pub fn run(instance: &Instance, search: &mut Search<Plan>) {
    let plant = Plant::new(instance);
    if !start(&plant, search) {
        return;
    }
    let (mut prices, mut costing) =
        (Prices::new(&plant), Costing::new(&plant, &lot_for_lot::plan(&plant), 0.3, search));
    costing.iter_mut().for_each(|costing| costing.deadline = 1.0);
    let mut repair = Schedule::REPAIR;
    for _ in 0..MOST_ROUNDS {
        prices.step(PATIENCE, search);
        let mut board = Board::new(&plant, prices.exploded_lots());
        search.offer(board.plan());
        board.anneal(repair, search, |_, _, _| {});
        if let Some(costing) = &mut costing
            && costing.go_to_plan(&board.plan(), search)
        {
            costing.offer_if_promising(search);
        } else {
            search.offer(board.plan());
        }
        if search.best().is_none() {
            repair.sweeps = (2.0 * repair.sweeps).min(MOST_SWEEPS);
        }
        if search.is_over() || prices.has_settled() {
            break;
        }
    }
}

//! Tempelmeier and Derstroff, and on parallel machines Toledo and Armentano: price the capacity,
//! size the lots at those prices, shift them until they fit, and improve them.

use crate::engine::Search;
use crate::production::methods::lagrangean_bound::{exploded_lots, multipliers};
use crate::production::methods::pattern::Costing;
use crate::production::methods::plant::Plant;
use crate::production::methods::shifting::LotState;
use crate::production::methods::shifting::anneal::Schedule;
use crate::production::methods::{lot_for_lot, start};
use crate::production::{Instance, Plan};

const MOST_REPAIRS: usize = 50;
const STEPS_PER_REPAIR: usize = 30;
const PATIENCE: usize = 15;

pub fn run(instance: &Instance, search: &mut Search<Plan>) {
    let plant = Plant::new(instance);
    if !start(&plant, search) {
        return;
    }
    let mut multipliers = multipliers(&plant);
    multipliers.step(PATIENCE, search);
    let mut costing = Costing::new(&plant, &lot_for_lot::plan(&plant), 0.3, search);
    costing.iter_mut().for_each(|costing| costing.deadline = 1.0);
    for _ in 0..MOST_REPAIRS {
        for _ in 0..STEPS_PER_REPAIR {
            if search.is_over() {
                return;
            }
            multipliers.step(PATIENCE, search);
        }
        let mut lot_state = LotState::new(&plant, exploded_lots(&plant, &mut multipliers));
        search.offer(lot_state.plan());
        lot_state.anneal(Schedule::REPAIR, search, |_, _, _| {});
        if let Some(costing) = &mut costing
            && costing.go_to_plan(&lot_state.plan(), search)
        {
            costing.offer_if_promising(search);
            costing.exchange_lots(1, search);
        } else {
            search.offer(lot_state.plan());
        }
        if multipliers.has_settled() {
            break;
        }
    }
}

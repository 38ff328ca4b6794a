//! Production and maintenance planned one after the other, to show what planning them together
//! saves. It is the sequential baseline of Wolter and Helber.

use super::anneal::{Annealer, SequenceMoves};
use super::backward::Backward;
use super::lines::{self, Lines};
use super::sequences::MachineSequences;
use super::{offer, offer_sized};
use crate::engine::local_search::CoolingSchedule;
use crate::kind::search_alone;
use crate::sequencing::{Instance, Plan};

/// Units of work, each about a millisecond.
const WORK: u64 = 250;

/// The order is improved from this plan's as if nothing wore. Then maintenance goes in where it is
/// due, and the quantities are fitted to it. `None` if they cannot be.
pub fn with_maintenance_planned_apart(instance: &Instance, plan: &Plan) -> Option<Plan> {
    let mut blind = instance.clone();
    blind.machines.iter_mut().for_each(|resource| resource.maintenance = None);
    let start = MachineSequences::of(&blind, plan);
    let blind_plan = search_alone(&blind, WORK, |search| {
        offer_sized(&blind, start.clone(), 0.2, search);
        let state: Box<dyn SequenceMoves> = if lines::applies(&blind) {
            Box::new(Lines::new(&blind))
        } else {
            Box::new(Backward::new(&blind))
        };
        let mut annealer = Annealer::new(&blind, state);
        annealer.state.load(&start);
        let cooling = CoolingSchedule { span: (0.1, 0.005), max_moves: f64::INFINITY, until: 0.9 };
        annealer
            .cool(cooling, search)
            .and_then(|sequences| offer_sized(&blind, sequences, 1.0, search));
    })?;
    let sequences = MachineSequences::of(&blind, &blind_plan).with_maintenance(instance);
    search_alone(instance, WORK, |search| {
        offer(instance, sequences.clone(), search);
        offer_sized(instance, sequences, 1.0, search);
    })
}

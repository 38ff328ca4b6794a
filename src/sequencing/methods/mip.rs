//! The exact model, handed to microlp or to another solver.

use super::model::Exact;
use super::timetable::timetable;
use super::{bound, no_plan, offer, offer_sized, start};
use crate::engine::Search;
use crate::engine::linear::{LinearModel, MipEnd, MipRun};
use crate::kind::search_alone;
use crate::sequencing::{Instance, Plan};

const BOUND_SHARE: f64 = 0.1;
/// Units of work for the quantities of one solution.
const SIZING_WORK: u64 = 500;

pub fn linear_model(instance: &Instance) -> Option<LinearModel> {
    Exact::new(instance, LinearModel::MOST_VARIABLES).map(|model| match model {
        Exact::Flows(flows) => flows.linear,
        Exact::Slots(slots) => slots.linear,
    })
}

pub fn run(instance: &Instance, search: &mut Search<Plan>) {
    if !start(instance, search) {
        return;
    }
    bound::raise(instance, BOUND_SHARE, search);
    let Some(model) =
        Exact::new(instance, MipRun::<Plan>::MOST_VARIABLES).filter(|_| !search.is_over())
    else {
        return;
    };
    let to_plan = |values: &[f64]| {
        let best = search_alone(instance, SIZING_WORK, |search| {
            offer(instance, model.sequences(values), search);
            offer_sized(instance, model.sequences(values), 1.0, search);
        });
        best.unwrap_or_else(|| timetable(instance, model.sequences(values)))
    };
    let run = MipRun {
        model: model.linear(),
        start: Vec::new(),
        most_steps: u64::MAX,
        to_plan: &to_plan,
    };
    if run.run(search) == MipEnd::Infeasible && !model.linear().is_restricted {
        no_plan::prove(instance, search);
    }
}

//! Chen's fix-and-optimize: the setups around a random slot are solved anew, again and again.

use super::on_relaxation;
use crate::engine::Search;
use crate::production::methods::model::echelon::Form;
use crate::production::methods::neighbourhoods::Incumbent;
use crate::production::{Instance, Plan};

pub fn run(instance: &Instance, search: &mut Search<Plan>) {
    on_relaxation(instance, Some(Form::Improved), search, |relaxation, search| {
        if let Some(mut incumbent) = Incumbent::first(relaxation, search) {
            descend(&mut incumbent, search);
        }
    });
}

/// Until a quarter as many tries as there are slots have failed in a row.
pub(super) fn descend(incumbent: &mut Incumbent, search: &mut Search<Plan>) {
    let (slots, mut failures) = (incumbent.relaxation.model.slots.len(), 0);
    while failures < slots.div_ceil(4) && !search.is_over() {
        let free = incumbent.around(search.random.below(slots));
        failures = if incumbent.solve_anew(&free, incumbent.solution.cost, search) {
            0
        } else {
            failures + 1
        };
    }
}

//! The papers' methods, each put together from the shared parts.

pub mod ant_system;
pub mod benders;
pub mod coefficient_modification;
mod construction;
pub mod fix_and_optimize;
pub mod lagrangean;
pub mod loading;
pub mod lp_rounding;
pub mod randomized_construction;
pub mod relax_and_fix;
pub mod sequential;
pub mod uncertain_setups;
pub mod vns;

use super::model::echelon::Form;
use super::plant::Plant;
use super::relaxation::Relaxation;
use super::{lagrangean_bound, no_plan, start};
use crate::engine::Search;
use crate::production::{Instance, Plan};

/// The share of the budget that the first LP and its cuts may take.
const ROOT_SHARE: f64 = 0.3;

/// Runs a method once the simple rule's plan and a first bound are in.
fn on_plant(
    instance: &Instance,
    search: &mut Search<Plan>,
    method: impl FnOnce(&Plant, &mut Search<Plan>),
) {
    let plant = Plant::new(instance);
    if start(&plant, search) {
        lagrangean_bound::raise_first_bound(&plant, search);
        method(&plant, search);
    }
}

/// Runs a method on the model in this form, or else with (l,S) cuts.
fn on_relaxation(
    instance: &Instance,
    form: Option<Form>,
    search: &mut Search<Plan>,
    method: impl FnOnce(Relaxation, &mut Search<Plan>),
) {
    on_plant(instance, search, |plant, search| {
        let build =
            || form.map_or_else(|| Relaxation::new(plant), |form| Relaxation::in_form(plant, form));
        let Some(mut relaxation) = plant.is_affordable(&search.budget).then(build).flatten() else {
            return search.explain(vec![
                "The instance is too large for this method and this limit. Use auto.".to_owned(),
            ]);
        };
        if relaxation.tighten(ROOT_SHARE, search) {
            method(relaxation, search)
        } else {
            no_plan::prove(plant, search)
        }
    });
}

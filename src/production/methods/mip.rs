//! The exact model, handed to microlp with a quick plan as its start.

use super::model::Model;
use super::model::echelon::Form;
use super::one_level::model::LotModel;
use super::one_level::{self, least_overload};
use super::plant::Plant;
use super::{lagrangean_bound, start};
use crate::engine::Search;
use crate::engine::linear::{LinearModel, MipEnd, MipRun};
use crate::production::{Instance, Plan};

pub fn linear_model(instance: &Instance) -> Option<LinearModel> {
    if one_level::applies(instance) {
        return LotModel::new(instance).map(|lots| lots.model);
    }
    // No linear model has the exact expected overtime, so other solvers get a sample.
    let plant = Plant { sample: Some(1), ..Plant::new(instance) };
    let mut linear = transportation_model(&plant)?.linear;
    linear.is_restricted |= instance.has_setup_spread();
    Some(linear)
}

fn transportation_model<'a>(plant: &'a Plant<'a>) -> Option<Model<'a>> {
    let mut model = (plant.pair_count() + 2 * plant.size() <= LinearModel::MOST_VARIABLES)
        .then(|| Model::exact(plant))?;
    model.add_form(Form::Transportation);
    Some(model)
}

pub(super) fn run(instance: &Instance, search: &mut Search<Plan>) {
    let plant = Plant::new(instance);
    if !start(&plant, search) {
        return;
    }
    if one_level::applies(instance) {
        return run_on_one_level(&plant, search);
    }
    lagrangean_bound::raise_first_bound(&plant, search);
    search.report_now();
    let Some(model) = (plant.pair_count() <= MipRun::<Plan>::MOST_VARIABLES)
        .then(|| transportation_model(&plant))
        .flatten()
    else {
        return;
    };
    let run = MipRun {
        model: &model.linear,
        start: search.best().map(|plan| model.setups_in(plan)).unwrap_or_default(),
        most_steps: u64::MAX,
        to_plan: &|solution| model.plan(&|variable| variable.value(solution)),
    };
    if run.run(search) == MipEnd::Infeasible && !plant.is_restricted {
        super::no_plan::prove(&plant, search);
    }
}

fn run_on_one_level(plant: &Plant, search: &mut Search<Plan>) {
    let instance = plant.instance;
    one_level::offer_plans(instance, search);
    lagrangean_bound::raise_first_bound(plant, search);
    search.report_now();
    let Some(lots) = LotModel::new(instance) else { return };
    let run = MipRun {
        model: &lots.model,
        start: search.best().map(|plan| lots.start(plan)).unwrap_or_default(),
        most_steps: u64::MAX,
        to_plan: &|solution| lots.plan(instance, solution),
    };
    if run.run(search) == MipEnd::Infeasible {
        // microlp gives no reasons.
        least_overload::settle(instance, 1.0, search);
    }
}

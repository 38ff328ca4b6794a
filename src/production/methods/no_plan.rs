//! The reasons for a plant that has been shown to have no plan, where no quick proof gives them.

use super::pattern::Costing;
use super::pattern::anneal::CoolingSchedule;
use super::plant::Plant;
use super::{lot_for_lot, shortfall};
use crate::engine::Search;
use crate::production::Plan;

const PROOF: &str = "However the lots are arranged, they cannot meet all needs within the limits. \
    Add capacity, overtime or stock, loosen the lot sizes, or move demand later.";

/// Says where the nearest plan fails.
pub(super) fn prove(plant: &Plant, search: &mut Search<Plan>) {
    if search.best().is_some() {
        return;
    }
    let first = lot_for_lot::plan(plant);
    if search.incumbent().reasons.is_empty() {
        explain_nearest(&first, search);
        if let Some(mut costing) = Costing::new(plant, &first, 1.0, search) {
            CoolingSchedule::QUICK.run(&mut costing, search);
        }
    }
    let nearest = search.incumbent().reasons.iter().skip(1).cloned();
    let reasons = [PROOF.to_owned()]
        .into_iter()
        .chain(nearest)
        .chain(shortfall::other_causes(plant.instance));
    search.prove_infeasible(reasons.collect());
}

pub(super) fn explain_nearest(plan: &Plan, search: &mut Search<Plan>) {
    // Withdrawals of units that are not there would only hide the shortage.
    let violations = search.judge(&Plan { withdrawals: Vec::new(), ..plan.clone() }).violations;
    let reasons = violations.iter().map(|violation| match violation.rule {
        "capacity" | "overtime" => {
            format!("The nearest plan found overloads {}.", violation.describe())
        }
        _ => format!("The nearest plan found fails on {}.", violation.describe()),
    });
    let lead = "No plan within all limits was found, though one may exist.".to_owned();
    search.explain([lead].into_iter().chain(reasons).collect());
}

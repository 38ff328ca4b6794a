//! The methods for trays, and the parts they share.

mod auto;
mod bound;
mod column_generation;
mod cooling;
mod draft;
mod genetic;
mod layout;
mod mending;
mod mip;
mod model;
mod moves;
mod naming;
mod obstacles;
mod opening;
mod packing;
mod pool;
mod pool_annealing;
mod problem;

pub(super) use opening::per_surgery_plan;

use super::Instance;
use crate::engine::linear::LinearModel;
use crate::kind::{Method, method};
use model::TrayModel;

const PAPER: &str = "Dollevoet, van Essen and Glorie (2018)";
const MOST_EXACT_VARIABLES: usize = 50_000;

pub(super) const METHODS: &[Method<Instance>] = &[
    method("auto", "our own", "Any instance. The default, and the best we have", auto::run),
    method(
        "per-surgery",
        "the usual practice",
        "Own trays for each surgery. Savings are quoted against it, unless today's trays are given",
        opening::run_per_surgery,
    ),
    method(
        "greedy",
        PAPER,
        "Any instance: the best choice from a pool of trays made by nine rules",
        pool::run_greedy,
    ),
    method(
        "mip",
        PAPER,
        "Tiny instances: contents as variables, solved by microlp from the greedy plan",
        mip::run,
    ),
    method(
        "column-generation",
        PAPER,
        "Any instance: prices for the needs add trays to the greedy pool",
        column_generation::run,
    ),
    method(
        "annealing",
        PAPER,
        "Any instance: random changes to the trays of the greedy pool",
        pool_annealing::run,
    ),
    method("genetic", PAPER, "Any instance: breeds the trays of the greedy pool", genetic::run),
];

/// With every possible tray if they can be listed, and else restricted to the greedy pool.
pub(super) fn linear_model(instance: &Instance) -> Option<LinearModel> {
    let problem = problem::Problem::new(instance);
    let from_pool =
        || TrayModel::new(&problem, &pool::nine_rules(&problem), 0, LinearModel::MOST_VARIABLES);
    TrayModel::exact(&problem, MOST_EXACT_VARIABLES).or_else(from_pool).map(|trays| trays.model)
}

//! The methods. Each makes machine sequences, which the timetable turns into plans for the checker.

mod anneal;
mod apart;
mod auto;
mod backward;
mod bound;
mod departments;
mod discrete;
mod earliest_due;
mod lagrangean_bound;
mod lines;
mod mip;
mod model;
mod needs;
mod no_plan;
mod papers;
pub(super) mod sequences;
mod staged;
mod supply;
mod thinning;
pub(super) mod timetable;

pub(super) use apart::with_maintenance_planned_apart;
pub(super) use mip::linear_model;
pub(super) use staged::{offer_staged_plans, time_planned};

use super::{Instance, Plan};
use crate::engine::Search;
use crate::factory::goals::ModelUser;
use crate::kind::{Method, method};
use model::sizing::sized;
use papers::{
    backward_sampling, benders, fix_and_optimize, line_decomposition, production_shifting,
};
use sequences::MachineSequences;
use timetable::timetable;

type Planner = fn(&Instance, &mut Search<Plan>);

pub(super) const METHODS: &[Method<Instance>] = &[
    method("auto", "our own", "Any instance. The default, and the best we have", auto::run),
    method(
        "earliest-due",
        "the textbook rule",
        "Needs are loaded in the order in which they are due. Savings are quoted against it",
        run_rule,
    ),
    method("mip", "the papers' models, on microlp", "Small instances", mip::run),
    method(
        "fix-and-optimize",
        "Wolter and Helber (2013)",
        "Wear and maintenance: windows of time and pairs of items are solved anew",
        fix_and_optimize::run,
    ),
    method(
        "benders",
        "Almeder, Klabjan and Almada-Lobo (2009)",
        "Bills of materials: a master picks the order, and an LP the lots and times",
        benders::run,
    ),
    method(
        "backward-sampling",
        "Książek (2022)",
        "Identical machines on one level: random plans, built from the last period",
        backward_sampling::run,
    ),
    method(
        "production-shifting",
        "Poursabzi, Mohammadi and Naderi (2018)",
        "Job shops: lots are moved between periods, and dispatched by a rule",
        production_shifting::run,
    ),
    method(
        "line-decomposition",
        "Meyr and Mann (2013)",
        "Parallel lines on one level without wear: each line by threshold accepting",
        line_decomposition::run,
    ),
];

/// It may break a limit.
pub(super) fn by_due_dates(instance: &Instance) -> Plan {
    timetable(instance, earliest_due::sequences(instance))
}

pub(super) fn with_exact_model(instance: &Instance, take: ModelUser<Plan>) {
    // Beyond this, a tree finds less than the annealings do.
    const MOST_VARIABLES: usize = 1_000;
    if let Some(model) = model::Exact::new(instance, MOST_VARIABLES) {
        take(model.linear().clone(), &model.stocks().balances, &|values| {
            timetable(instance, model.sequences(values))
        });
    }
}

fn run_rule(instance: &Instance, search: &mut Search<Plan>) {
    if start(instance, search) {
        no_plan::explain(instance, earliest_due::sequences(instance), search);
    }
}

/// Offers the simple rule's plan and a first bound. False if that settles it.
fn start(instance: &Instance, search: &mut Search<Plan>) -> bool {
    let obstacles = no_plan::obstacles(instance);
    if !obstacles.is_empty() {
        search.prove_infeasible(obstacles);
    }
    search.offer(by_due_dates(instance));
    bound::raise_first(instance, search);
    !search.incumbent().is_settled()
}

/// Returns its cost if it passes the checker.
fn offer(
    instance: &Instance,
    sequences: MachineSequences,
    search: &mut Search<Plan>,
) -> Option<f64> {
    let stops: usize = sequences.shifts.iter().flatten().map(|stops| 1 + stops.len()).sum();
    search.budget.spend(400 * stops as u64);
    search.offer(timetable(instance, sequences))
}

/// With the best quantities for its order, if those are found by this share of the budget.
fn offer_sized(
    instance: &Instance,
    sequences: MachineSequences,
    until: f64,
    search: &mut Search<Plan>,
) -> Option<f64> {
    let mut sequences = sized(instance, sequences, until, search)?;
    let cost = offer(instance, sequences.clone(), search);
    let has_dropped = sequences.drop_idle_changeovers();
    cost.into_iter()
        .chain(has_dropped.then(|| offer(instance, sequences, search)).flatten())
        .reduce(f64::min)
}

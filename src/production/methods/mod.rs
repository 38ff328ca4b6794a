//! The methods for production, and the parts they share.

pub(super) mod auto;
mod blocks;
mod buffers;
mod fitting;
mod lagrangean_bound;
mod lot_for_lot;
mod mip;
mod model;
mod neighbourhoods;
mod no_plan;
mod one_level;
mod papers;
mod pattern;
mod planner;
mod plant;
mod refinement;
mod relaxation;
mod residual_capacity;
mod shifting;
mod shortfall;
mod surrogates;
mod withdrawals;

pub(super) use mip::linear_model;
pub(crate) use model::shipping::{Outflow, PlantModel};
pub(super) use plant::knows_largest_lots;
pub(super) use surrogates::quick_plan;
pub(super) use withdrawals::{with_best_withdrawals, with_waste_replaced};

use super::{Instance, Plan};
use crate::engine::Search;
use crate::factory::goals::ModelUser;
use crate::kind::{Method, method};
use model::echelon::Form;
use papers::{
    ant_system, benders, coefficient_modification, fix_and_optimize, lagrangean, loading,
    lp_rounding, randomized_construction, relax_and_fix, sequential, uncertain_setups, vns,
};
use plant::Plant;

const DENIZEL: &str = "Denizel and Süral (2006)";
const TAS: &str = "Taş, Gendreau, Jabali and Jans (2017)";
const OZDAMAR: &str = "Özdamar and Barbarosoğlu (1999)";

pub(super) const METHODS: &[Method<Instance>] = &[
    method("auto", "our own", "Any instance. The default, and the best we have", auto::run),
    method(
        "lot-for-lot",
        "the textbook rule",
        "Plain MRP, where each period's need fits that period. Savings are quoted against it",
        lot_for_lot::run,
    ),
    method("mip", DENIZEL, "Small instances: the exact model, solved by microlp", mip::run),
    method(
        "relax-and-fix",
        "Akartunalı and Miller (2009)",
        "Up to a few hundred setups: (l,S) cuts, then windows of periods",
        relax_and_fix::run,
    ),
    method(
        "ant-system",
        "Pitakaso and others (2006)",
        "Up to a few hundred setups: ants order the items, which are solved in blocks",
        ant_system::run,
    ),
    method(
        "lagrangean",
        "Tempelmeier and Derstroff (1996), Toledo and Armentano (2006)",
        "Any instance: prices for capacity, then lots shifted to fit",
        lagrangean::run,
    ),
    method(
        "fix-and-optimize",
        "Chen (2015)",
        "Up to a few hundred setups: related setups solved anew",
        fix_and_optimize::run,
    ),
    method(
        "vns",
        "Chen (2015)",
        "Up to a few hundred setups: fix-and-optimize, with shakes",
        vns::run,
    ),
    method(
        "lp-rounding",
        DENIZEL,
        "Up to a few hundred setups: the transportation LP, rounded",
        |it, search| lp_rounding::run(it, Form::Transportation, search),
    ),
    method(
        "lp-rounding-shortest-path",
        DENIZEL,
        "The same, on the shortest-path LP",
        |it, search| lp_rounding::run(it, Form::ShortestPath, search),
    ),
    method(
        "lp-rounding-improved",
        DENIZEL,
        "The same, on the improved standard LP",
        |it, search| lp_rounding::run(it, Form::Improved, search),
    ),
    method("lp-rounding-standard", DENIZEL, "The same, on the standard LP", |it, search| {
        lp_rounding::run(it, Form::Standard, search)
    }),
    method(
        "lp-rounding-curtailed",
        DENIZEL,
        "The same, with a search over the setups that the LP leaves open",
        lp_rounding::run_curtailed,
    ),
    method(
        "randomized-construction",
        "Lai and others (2022)",
        "One level: lots extended period by period, then dropped and flipped",
        randomized_construction::run,
    ),
    method(
        "coefficient-modification",
        "Katok, Lewis and Harrison (1998)",
        "Any instance: setups spread over units in an LP, then single lots moved",
        coefficient_modification::run,
    ),
    method(
        "sequential",
        "Acevedo-Ojeda, Contreras and Chen",
        "Perishable materials: lots first, blind to ageing, and then the purchases",
        sequential::run,
    ),
    method(
        "sample-average",
        TAS,
        "Setup times that vary: plans for samples of them, and an estimate of a bound",
        uncertain_setups::by_samples,
    ),
    method(
        "setup-quantile",
        TAS,
        "Setup times that vary: each is planned at its 80% quantile",
        uncertain_setups::by_quantile,
    ),
    method(
        "capacity-buffer",
        TAS,
        "Setup times that vary: 0.5% to 3% of the capacity is left free",
        uncertain_setups::by_buffer,
    ),
    method(
        "benders",
        "Bayley (2018)",
        "Families with bought-in demand: Benders cuts, an evolutionary search and a subgradient bound",
        benders::run,
    ),
    method(
        "loading-annealing",
        OZDAMAR,
        "Stages of facilities: parts of lots shifted by a period",
        loading::annealing::run,
    ),
    method(
        "loading-genetic",
        OZDAMAR,
        "Stages of facilities: plans exchange periods, and some are annealed",
        loading::genetic::run,
    ),
    method(
        "loading-lagrangean",
        OZDAMAR,
        "Stages of facilities: prices join lots and loading, then hill climbing",
        loading::lagrangean::run,
    ),
];

/// It may break a limit.
pub(super) fn plain_mrp(instance: &Instance) -> Plan {
    lot_for_lot::plan(&Plant::new(instance))
}

pub(super) fn only_pinned(instance: &Instance) -> Plan {
    let plant = Plant::new(instance);
    plant.plan_of(&plant.slots.iter().map(|slot| slot.pin.unwrap_or(0.0)).collect::<Vec<_>>())
}

pub(super) fn with_exact_model(instance: &Instance, take: ModelUser<Plan>) {
    // Beyond this many slots and stocks, its LPs would take all the time.
    const LARGEST_PLANT: usize = 20_000;
    let plant = Plant::new(instance);
    if plant.size() <= LARGEST_PLANT {
        let mut model = model::Model::exact(&plant);
        let mut linear = std::mem::take(&mut model.linear);
        // The goals' rows know neither ages nor setups that overrun.
        linear.is_restricted |= instance.has_ageing() || instance.has_setup_spread();
        take(linear, &model.stocks, &|values| model.plan(&|variable| variable.value(values)));
    }
}

/// Offers the simple rule's plan. False if a quick proof shows that there is none at all.
fn start(plant: &Plant, search: &mut Search<Plan>) -> bool {
    let reasons = shortfall::reasons(plant);
    if !reasons.is_empty() {
        search.prove_infeasible(reasons);
        return false;
    }
    search.offer(lot_for_lot::plan(plant));
    true
}

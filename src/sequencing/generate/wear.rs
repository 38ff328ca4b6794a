//! A stand-in for the instances of Wolter and Helber, whose demands and formulas are not in their
//! paper. The sizes and factors are theirs.

use super::{Draft, NO_OR_YES, names};
use crate::engine::Random;
use crate::factory::draft::{cells, cents};
use crate::kind::Takes::{Number, OneOf};
use crate::kind::{Arguments, Generator, Parameter};
use crate::sequencing::schema::{ITEMS, MAINTENANCE, OPERATIONS, RESOURCES};
use crate::tables::{Cell, Sheet};

const PARTS: &[&str] =
    &["Bracket", "Flange", "Washer", "Shim", "Gusset", "Strap", "Plate", "Cleat", "Lug", "Tab"];
const WEAR_LIMIT: f64 = 100.0;
const PERIODS_BETWEEN_LOTS: f64 = 2.0;
const UTILISATION: f64 = 0.9;
const PURCHASE_PRICE: f64 = 1_000.0;

pub(super) const GENERATOR: Generator = Generator {
    name: "wear",
    help: "One machine whose tool wears, after Wolter and Helber",
    parameters: &[
        Parameter::new("class", OneOf(&["A", "B"]), "B", "5 items in 5 periods, or 20 in 10"),
        Parameter::new("step", Number(0.5, WEAR_LIMIT), "100", "What one step restores, of 100"),
        Parameter::new(
            "keeps-setup",
            OneOf(NO_OR_YES),
            "yes",
            "Whether the setup survives maintenance",
        ),
        Parameter::new("overlap", OneOf(NO_OR_YES), "yes", "Whether it may overlap a changeover"),
        Parameter::new(
            "interval",
            Number(0.1, 10.0),
            "0.5",
            "The periods in which the tool wears out",
        ),
        Parameter::new(
            "time-factor",
            Number(0.0, 10.0),
            "1",
            "Full maintenance, in mean setup times",
        ),
        Parameter::new(
            "cost-factor",
            Number(0.0, 10.0),
            "1",
            "Full maintenance, in mean costs of a lot",
        ),
        Parameter::new("equal-wear", OneOf(NO_OR_YES), "no", "Whether all items wear it alike"),
    ],
    build,
};

fn build(arguments: &Arguments, random: &mut Random) -> Vec<Sheet> {
    let (count, periods, usual) = [(5, 5, 94.0), (20, 10, 45.0)][arguments.whole("class")];
    let (mut draft, items, press) =
        (Draft::with_named_periods("Week", periods), names(PARTS, count), Cell::from("Press"));
    let (mut means, mut harshness) = (Vec::new(), Vec::new());
    for item in &items {
        let mean = usual * random.between(0.5, 1.5);
        // The first period is lighter, since nothing is in stock or set up.
        let demand: Vec<f64> = (0..periods)
            .map(|at| (mean * random.between(0.2, if at == 0 { 1.2 } else { 1.8 })).round())
            .collect();
        means.push(demand.iter().sum::<f64>() / periods as f64);
        harshness.push(if arguments.whole("equal-wear") == 1 {
            1.0
        } else {
            random.between(0.5, 1.5)
        });
        draft.add_demand(item, demand);
        draft.add(&ITEMS, cells! { item: item, holding_cost: 1.0, purchase_price: PURCHASE_PRICE });
    }
    let (total, interval): (f64, f64) = (means.iter().sum(), arguments.number("interval"));
    let wear = WEAR_LIMIT
        / interval
        / means.iter().zip(&harshness).map(|(mean, it)| mean * it).sum::<f64>();
    let setup_cost = |mean: f64| mean * PERIODS_BETWEEN_LOTS.powi(2) / 2.0;
    for ((item, &mean), harshness) in items.iter().zip(&means).zip(harshness) {
        let wear = (wear * harshness * 1e5).round() / 1e5;
        draft.add(&OPERATIONS, cells! { item: item, resource: &press, unit_time: 1.0, setup_time: cents(0.15 * mean), setup_cost: cents(setup_cost(mean)), wear: wear });
    }
    let (mean, step) = (total / count as f64, arguments.number("step"));
    let (time, cost) = (
        arguments.number("time-factor") * 0.15 * mean,
        arguments.number("cost-factor") * 2.0 * setup_cost(mean),
    );
    let [keeps, overlaps] = ["keeps-setup", "overlap"].map(|it| NO_OR_YES[arguments.whole(it)]);
    let [step_time, step_cost] = [time, cost].map(|it| cents(it * step) / WEAR_LIMIT);
    draft.add(&MAINTENANCE, cells! { resource: &press, wear_limit: WEAR_LIMIT, time: step_time, cost: step_cost, restores: (step < WEAR_LIMIT).then_some(step), keeps_setup: keeps, during_changeover: overlaps });
    draft.add(&RESOURCES, cells! { resource: &press });
    let work = total * (1.0 + 0.15 / PERIODS_BETWEEN_LOTS) + time / interval;
    draft.add_capacity(&press, std::iter::repeat((work / UTILISATION).round()));
    draft.into_book().sheets
}

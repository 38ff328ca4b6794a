//! The instances of Taş, Gendreau, Jabali and Jans: one machine whose setup times vary.

use super::trigeiro_like::Product;
use super::{cents, nth_name, weeks};
use crate::engine::Random;
use crate::factory::draft::cells;
use crate::kind::Takes::{Number, Whole};
use crate::kind::{Arguments, Generator, Parameter};
use crate::production::schema::{ITEMS, OPERATIONS, RESOURCES};
use crate::tables::Sheet;

pub(super) const GENERATOR: Generator = Generator {
    name: "uncertain-setups",
    help: "A moulding press whose tool changes vary, after Taş, Gendreau, Jabali and Jans",
    parameters: &[
        Parameter::new("items", Whole(1, 5_000), "10", "Items"),
        Parameter::new("periods", Whole(1, 500), "20", "Weeks"),
        Parameter::new(
            "spread",
            Number(0.0, 1_000.0),
            "1",
            "The variance of a setup time over its mean",
        ),
        Parameter::new(
            "overtime",
            Number(0.0, 10_000.0),
            "50",
            "Its cost, as a multiple of the economic lots' cost per time unit",
        ),
        Parameter::new(
            "setup-time",
            Number(1.0, 1_000.0),
            "43",
            "The mean. The paper has 11 and 43",
        ),
        Parameter::new("tbo", Number(0.5, 10.0), "2", "The periods that an economic lot lasts"),
        Parameter::new(
            "swing",
            Number(0.0, 1.0),
            "0.6",
            "How far demand strays from its mean of 100",
        ),
        Parameter::new(
            "utilisation",
            Number(0.1, 2.0),
            "1",
            "The share of capacity that economic lots would take",
        ),
    ],
    build,
};

const NAMES: [&str; 10] = [
    "Crate",
    "Crate lid",
    "Bucket",
    "Bucket lid",
    "Tray",
    "Funnel",
    "Scoop",
    "Planter",
    "Saucer",
    "Bin",
];
const PRESS: &str = "Moulding press";

fn build(arguments: &Arguments, random: &mut Random) -> Vec<Sheet> {
    let (periods, [setup_time, cycle, swing]) = (
        arguments.whole("periods"),
        ["setup-time", "tbo", "swing"].map(|name| arguments.number(name)),
    );
    let (mut draft, mut load, mut lot_costs) = (weeks(periods), 0.0, 0.0);
    for at in 0..arguments.whole("items") {
        let (name, product) =
            (nth_name(&NAMES, at), Product::draw(periods, setup_time, cycle, swing, random));
        load += product.load();
        let mean = product.demand.iter().sum::<f64>() / periods as f64;
        lot_costs += (2.0 * mean * product.setup_cost * product.holding_cost).sqrt();
        draft.add(&ITEMS, cells! { item: &name, holding_cost: product.holding_cost });
        draft.add(&OPERATIONS, cells! { item: &name, resource: PRESS, unit_time: 1.0, setup_time: product.setup_time, setup_cost: product.setup_cost });
        draft.add_demand(&(&name).into(), product.demand);
    }
    let capacity = (load / arguments.number("utilisation")).ceil().max(1.0);
    let overtime_cost = cents(arguments.number("overtime") * lot_costs / capacity);
    draft.add(&RESOURCES, cells! { resource: PRESS, overtime_cost: overtime_cost, setup_spread: arguments.number("spread") });
    draft.add_capacity(&PRESS.into(), std::iter::repeat(capacity));
    draft.into_book().sheets
}

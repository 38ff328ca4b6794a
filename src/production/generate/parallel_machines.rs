//! The generator of Toledo and Armentano (2006): each item can run on every machine.

use super::cents;
use crate::engine::Random;
use crate::factory::draft::{cells, numbered};
use crate::kind::Takes::{OneOf, Whole};
use crate::kind::{Arguments, Generator, Parameter};
use crate::production::Draft;
use crate::production::schema::{ITEMS, OPERATIONS, RESOURCES};
use crate::tables::Sheet;

pub(super) const GENERATOR: Generator = Generator {
    name: "parallel-machines",
    help: "Unlike parallel machines, after Toledo and Armentano",
    parameters: &[
        Parameter::new("items", Whole(1, 20_000), "8", "Items"),
        Parameter::new("machines", Whole(1, 10), "2", "Machines"),
        Parameter::new("periods", Whole(1, 1_000), "4", "Periods"),
        Parameter::new("capacity", OneOf(&["normal", "tight"]), "normal", "Tight is a tenth less"),
        Parameter::new("setup-cost", OneOf(&["low", "high"]), "low", "High is ten times as much"),
        Parameter::new("setup-time", OneOf(&["low", "high"]), "low", "High is half as much again"),
    ],
    build,
};

fn build(arguments: &Arguments, random: &mut Random) -> Vec<Sheet> {
    let (machines, periods) = (arguments.number("machines"), arguments.whole("periods"));
    let (mut draft, mut load) = (Draft::with_numbered_periods(periods), 0.0);
    for item in (0..arguments.whole("items")).map(numbered) {
        let demand: Vec<f64> = (0..periods).map(|_| random.whole(0, 180) as f64).collect();
        let mut draw = |low: f64, high: f64| cents(random.between(low, high));
        draft.add(&ITEMS, cells! { item: &item, holding_cost: draw(0.2, 0.4) });
        for resource in (0..machines as usize).map(numbered) {
            let (unit_time, setup_time) = (
                draw(1.0, 5.0),
                cents(draw(10.0, 50.0) * [1.0, 1.5][arguments.whole("setup-time")]),
            );
            let (unit_cost, setup_cost) = (
                draw(1.5, 2.5),
                cents(draw(5.0, 95.0) * [1.0, 10.0][arguments.whole("setup-cost")]),
            );
            load += demand.iter().map(|due| due * unit_time / machines + setup_time).sum::<f64>();
            draft.add(&OPERATIONS, cells! { item: &item, resource: resource, unit_time: unit_time, setup_time: setup_time, setup_cost: setup_cost, unit_cost: unit_cost });
        }
        draft.add_demand(&item, demand);
    }
    let time = load / (machines * periods as f64)
        * (1.18 - 0.07 * machines)
        * [1.0, 0.9][arguments.whole("capacity")];
    for resource in (0..machines as usize).map(numbered) {
        draft.add(&RESOURCES, cells! { resource: &resource });
        draft.add_capacity(&resource, std::iter::repeat(cents(time)));
    }
    draft.into_book().sheets
}

//! The generator of Lai and others (2022): one resource, with setup costs and no setup times.

use super::first_overload;
use crate::engine::Random;
use crate::factory::draft::{cells, numbered};
use crate::kind::Takes::{Number, OneOf, Whole};
use crate::kind::{Arguments, Generator, Parameter};
use crate::production::Draft;
use crate::production::schema::{ITEMS, OPERATIONS, RESOURCES};
use crate::tables::Sheet;

const MOST_DRAWS: usize = 50;

pub(super) const GENERATOR: Generator = Generator {
    name: "single-machine",
    help: "Many items on one machine, after Lai and others",
    parameters: &[
        Parameter::new("items", Whole(1, 20_000), "12", "Items"),
        Parameter::new("periods", Whole(1, 1_000), "12", "Periods"),
        Parameter::new(
            "deviation",
            Number(0.0, 50.0),
            "10",
            "The most that an item's demand deviates",
        ),
        Parameter::new(
            "demand",
            OneOf(&["normal", "lumpy"]),
            "normal",
            "Lumpy demand is 0 in a quarter of the periods",
        ),
        Parameter::new("unit-times", OneOf(&["equal", "varied"]), "equal", "All 1, or from 1 to 5"),
        Parameter::new(
            "tbo",
            OneOf(&["low", "high"]),
            "high",
            "The time between orders: up to 2 or up to 6",
        ),
        Parameter::new("capacity", Number(1.0, 10.0), "1.25", "As a multiple of the mean load"),
    ],
    build,
};

fn build(arguments: &Arguments, random: &mut Random) -> Vec<Sheet> {
    let (items, periods) = (arguments.whole("items"), arguments.whole("periods"));
    let unit_time =
        |_| if arguments.whole("unit-times") == 1 { random.between(1.0, 5.0).ceil() } else { 1.0 };
    let unit_times: Vec<f64> = (0..items).map(unit_time).collect();
    let (mut demand, mut capacity) = (Vec::new(), 0.0);
    for _ in 0..MOST_DRAWS {
        demand = (0..items).map(|_| draw_demand(arguments, random)).collect();
        let load = |period: usize| {
            demand
                .iter()
                .zip(&unit_times)
                .map(|(due, time): (&Vec<f64>, _)| due[period] * time)
                .sum::<f64>()
        };
        capacity = (arguments.number("capacity") * (0..periods).map(load).sum::<f64>()
            / periods as f64)
            .ceil();
        if first_overload((0..periods).map(load), capacity).is_none() {
            break;
        }
    }

    let (mut draft, machine) = (Draft::with_numbered_periods(periods), numbered(0));
    draft.add(&RESOURCES, cells! { resource: &machine });
    draft.add_capacity(&machine, std::iter::repeat(capacity));
    for (at, (due, unit_time)) in demand.into_iter().zip(unit_times).enumerate() {
        let cycle = random.between(1.0, [2.0, 6.0][arguments.whole("tbo")]);
        let setup_cost = (cycle.powi(2) * due.iter().sum::<f64>() / periods as f64 / 2.0).ceil();
        draft.add(&ITEMS, cells! { item: numbered(at), holding_cost: 1.0 });
        draft.add(&OPERATIONS, cells! { item: numbered(at), resource: &machine, unit_time: unit_time, setup_cost: setup_cost });
        draft.add_demand(&numbered(at), due);
    }
    draft.into_book().sheets
}

fn draw_demand(arguments: &Arguments, random: &mut Random) -> Vec<f64> {
    let (deviation, is_lumpy) =
        (random.share() * arguments.number("deviation"), arguments.whole("demand") == 1);
    let draw = |_| match is_lumpy {
        true if random.chance(0.25) => 0.0,
        _ => random.normal(if is_lumpy { 125.0 } else { 100.0 }, deviation).ceil().max(0.0),
    };
    (0..arguments.whole("periods")).map(draw).collect()
}

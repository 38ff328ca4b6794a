//! A stand-in for the instances that Almeder, Klabjan and Almada-Lobo borrow: the sizes and factors
//! of Tempelmeier's classes, with first periods without demand in which the levels can fill.

use super::{Draft, NO_OR_YES, names};
use crate::engine::Random;
use crate::factory::draft::{cells, cents};
use crate::factory::structure::{Structure, layered_links};
use crate::kind::Takes::{Number, OneOf};
use crate::kind::{Arguments, Generator, Parameter};
use crate::sequencing::schema::{ITEMS, OPERATIONS, RESOURCES, SETTINGS};
use crate::tables::{Cell, Sheet};

const LEVELS: [&[&str]; 5] = [
    &["Desk", "Shelf", "Cabinet", "Bench", "Table", "Sideboard"],
    &["Frame", "Drawer", "Carcass", "Door"],
    &["Leg", "Panel", "Rail", "Top", "Back", "Front", "Side", "Base", "Runner"],
    &["Blank"],
    &["Board"],
];
const WORK_CENTRES: &[&str] = &["Assembly", "Gluing", "Milling", "Drilling", "Planing", "Sawing"];
const TRANSFERS: &[&str] = &["batch", "streaming"];

pub(super) const GENERATOR: Generator = Generator {
    name: "timed-levels",
    help: "A bill of materials that is timed within each period, after Almeder and others",
    parameters: &[
        Parameter::new(
            "class",
            OneOf(&["B", "D"]),
            "D",
            "10 items, 6 periods and 3 machines, or 40, 16 and 6",
        ),
        Parameter::new("transfer", OneOf(TRANSFERS), "batch", "How units move on"),
        Parameter::new(
            "carry-over",
            OneOf(NO_OR_YES),
            "yes",
            "Whether setups last into the next period",
        ),
        Parameter::new(
            "utilisation",
            Number(0.1, 1.0),
            "0.7",
            "Lot for lot, in the periods with demand",
        ),
        Parameter::new(
            "tbo",
            Number(0.5, 10.0),
            "3",
            "The periods between lots that costs alone suggest",
        ),
    ],
    build,
};

fn build(arguments: &Arguments, random: &mut Random) -> Vec<Sheet> {
    let (widths, periods, quiet, machines): (&[usize], _, _, _) = if arguments.whole("class") == 0 {
        (&[4, 3, 3], 6, 2, 3)
    } else {
        (&[6, 4, 9, 10, 11], 16, 3, 6)
    };
    let items: Vec<Cell> =
        widths.iter().zip(LEVELS).flat_map(|(&width, level)| names(level, width)).collect();
    let (structure, mut draft) = (
        Structure { links: layered_links(widths, 0.6, random) },
        Draft::with_named_periods("Day", periods),
    );
    let mut means = vec![0.0; items.len()];
    for ((item, usual), mean) in
        items.iter().zip([40.0, 20.0, 30.0, 60.0, 20.0, 30.0]).zip(&mut means).take(widths[0])
    {
        let demand: Vec<f64> =
            (0..periods)
                .map(|at| {
                    if at < quiet {
                        0.0
                    } else {
                        random.normal(usual, 0.4 * usual).round().max(0.0)
                    }
                })
                .collect();
        *mean = demand.iter().sum::<f64>() / (periods - quiet) as f64;
        draft.add_demand(item, demand);
    }
    let (resources, mut loads) = (names(WORK_CENTRES, machines), vec![0.0; machines]);
    let operations: Vec<_> = (structure.exploded(means).into_iter().enumerate())
        .map(|(at, mean)| (at * machines / items.len(), mean, 5.0 * random.whole(1, 3) as f64))
        .collect();
    operations.iter().for_each(|&(machine, mean, setup_time)| loads[machine] += mean + setup_time);
    for ((item, holding_cost), (machine, mean, setup_time)) in
        items.iter().zip(structure.rolled_up(vec![1.0; items.len()])).zip(operations)
    {
        // In minutes of a day, which is as long on every machine.
        let minutes = |time: f64| {
            (time * 480.0 * arguments.number("utilisation") / loads[machine] * 1e3).round() / 1e3
        };
        let setup_cost = cents(mean * arguments.number("tbo").powi(2) / 2.0);
        draft.add(&ITEMS, cells! { item: item, holding_cost: holding_cost });
        draft.add(&OPERATIONS, cells! { item: item, resource: &resources[machine], unit_time: minutes(1.0).max(1e-3), setup_time: minutes(setup_time), setup_cost: setup_cost });
    }
    for resource in &resources {
        draft.add(&RESOURCES, cells! { resource: resource, setup_carry_over: NO_OR_YES[arguments.whole("carry-over")] });
        draft.add_capacity(resource, std::iter::repeat(480.0));
    }
    structure.links.iter().for_each(|&(parent, component, each)| {
        draft.add_link(&items[parent], &items[component], each, None)
    });
    draft.add(
        &SETTINGS,
        cells! { lot_transfer: TRANSFERS[arguments.whole("transfer")], repeat_lots: "no" },
    );
    draft.into_book().sheets
}

//! The generator of Katok, Lewis and Harrison (1998): items hold several resources, components are
//! needed a period ahead, and the closing stock is the opening stock. The structures are stand-ins.

use super::layered_links;
use crate::engine::Random;
use crate::factory::draft::{cells, numbered};
use crate::factory::structure::Structure;
use crate::kind::Takes::{Number, OneOf, Whole};
use crate::kind::{Arguments, Generator, Parameter};
use crate::production::Draft;
use crate::production::schema::{EXTRA_RESOURCES, ITEMS, OPERATIONS, RESOURCES};
use crate::tables::Sheet;

const MOST_DEMAND: i64 = 10;

pub(super) const GENERATOR: Generator = Generator {
    name: "assembly",
    help: "Assemblies that hold several resources at once, after Katok, Lewis and Harrison",
    parameters: &[
        Parameter::new("end-items", Whole(1, 200), "2", "Items with demand"),
        Parameter::new("components", Whole(1, 2_000), "4", "The other items"),
        Parameter::new("levels", Whole(2, 11), "3", "Levels, the end items' included"),
        Parameter::new("periods", Whole(2, 200), "6", "Periods"),
        Parameter::new("resources", Whole(1, 20), "2", "Resources"),
        Parameter::new(
            "shape",
            OneOf(&["even", "growing", "shrinking", "hourglass"]),
            "even",
            "The widths of the levels, from the top down",
        ),
        Parameter::new(
            "usage",
            Number(0.1, 1.0),
            "0.8",
            "The share of capacity that lot-for-lot would take",
        ),
        Parameter::new("setup-time", OneOf(&["low", "high"]), "high", "10 or 50 times a unit time"),
        Parameter::new(
            "setup-cost",
            OneOf(&["low", "high"]),
            "high",
            "500 to 1,000, or ten times that",
        ),
    ],
    build,
};

fn widths(arguments: &Arguments, random: &mut Random) -> Vec<usize> {
    let (components, levels) = (
        arguments.whole("components"),
        (arguments.whole("levels") - 1).min(arguments.whole("components")),
    );
    let weight = |level: usize| {
        [
            1.0,
            (level + 1) as f64,
            (levels - level) as f64,
            1.0 + (2 * level + 1).abs_diff(levels) as f64,
        ][arguments.whole("shape")]
    };
    let (weights, mut widths): (Vec<f64>, _) = ((0..levels).map(weight).collect(), vec![1; levels]);
    (levels..components).for_each(|_| widths[random.weighted(&weights)] += 1);
    [vec![arguments.whole("end-items")], widths].concat()
}

fn build(arguments: &Arguments, random: &mut Random) -> Vec<Sheet> {
    let (periods, resources, widths) =
        (arguments.whole("periods"), arguments.whole("resources"), widths(arguments, random));
    let (items, end_items): (usize, usize) = (widths.iter().sum(), widths[0]);
    let mut links = layered_links(&widths, 0.3, random);
    for component in (end_items + widths[1]..items).filter(|_| random.chance(0.02)) {
        links.push((component % end_items, component, 1.0));
    }
    links.sort_by_key(|&(parent, ..)| parent);
    let structure = Structure { links };
    let mut draw = |item: usize| {
        (1..periods)
            .filter(|_| item < end_items)
            .map(|_| random.whole(1, MOST_DEMAND) as f64)
            .collect()
    };
    let demand: Vec<Vec<f64>> = (0..items).map(&mut draw).collect();
    let totals = structure.exploded(demand.iter().map(|due| due.iter().sum()).collect());
    let peaks = structure.exploded(
        (0..items).map(|item| f64::from(item < end_items) * MOST_DEMAND as f64).collect(),
    );

    let (mut draft, mut loads) = (Draft::with_numbered_periods(periods), vec![0.0; resources]);
    for (at, due) in demand.into_iter().enumerate() {
        // The paper's first lots get their components for free. Here the stock must hold them.
        let stock = if at < end_items {
            random.whole(1, 10) as f64
        } else {
            random.whole(5, 15) as f64 + peaks[at]
        };
        let (item, own) = (numbered(at), random.below(resources));
        draft.add(&ITEMS, cells! { item: &item, holding_cost: random.whole(1, 100) as f64, initial_stock: stock, closing_stock: stock });
        draft.add_demand(&item, due);
        for (resource, load) in loads.iter_mut().enumerate() {
            let unit_time = random.whole(1, 5) as f64;
            let setup_time =
                (random.between(1.0, 5.0) * [10.0, 50.0][arguments.whole("setup-time")]).round();
            if resource == own {
                let setup_cost = (random.between(500.0, 1_000.0)
                    * [1.0, 10.0][arguments.whole("setup-cost")])
                .round();
                draft.add(&OPERATIONS, cells! { item: &item, resource: numbered(own), unit_time: unit_time, setup_time: setup_time, setup_cost: setup_cost });
            } else if random.chance(1.0 / resources as f64) {
                draft.add(&EXTRA_RESOURCES, cells! { item: &item, also_holds: numbered(resource), unit_time: unit_time, setup_time: setup_time });
            } else {
                continue;
            }
            *load += unit_time * totals[at] / periods as f64 + setup_time;
        }
    }
    for (resource, load) in loads.into_iter().enumerate() {
        draft.add(&RESOURCES, cells! { resource: numbered(resource) });
        draft.add_capacity(
            &numbered(resource),
            std::iter::repeat((load / arguments.number("usage")).ceil()),
        );
    }
    for &(parent, component, quantity) in &structure.links {
        draft.add_link(&numbered(parent), &numbered(component), quantity, Some(1.0));
    }
    draft.into_book().sheets
}

//! The draws of Poursabzi, Mohammadi and Naderi. They give no routes, bills of materials, idle
//! costs or formula for the capacity, so those are our own.

use super::{Draft, names};
use crate::engine::Random;
use crate::factory::draft::{cells, cents};
use crate::factory::structure::Structure;
use crate::kind::Takes::{Number, Whole};
use crate::kind::{Arguments, Generator, Parameter};
use crate::sequencing::schema::{CHANGEOVERS, ITEMS, OPERATIONS, RESOURCES, SETTINGS};
use crate::tables::Sheet;

const PARTS: &[&str] = &[
    "Pump", "Housing", "Rotor", "Impeller", "Shaft", "Cover", "Sleeve", "Hub", "Collar", "Flange",
    "Gland", "Ring", "Key", "Pin",
];
const MACHINES: &[&str] = &["Lathe", "Mill", "Drill", "Grinder", "Saw", "Press", "Broach"];
const LONGEST_SETUP: f64 = 70.0;

pub(super) const GENERATOR: Generator = Generator {
    name: "job-shop",
    help: "An assembly job shop with routes and idle costs, after Poursabzi and others",
    parameters: &[
        Parameter::new("items", Whole(1, 150), "14", "The paper has 3 to 14"),
        Parameter::new("machines", Whole(1, 30), "14", "A route takes from 2 to all of them"),
        Parameter::new("periods", Whole(1, 100), "14", "The paper has 3 to 14"),
        Parameter::new(
            "capacity",
            Number(0.1, 10.0),
            "1",
            "As a share of what lot for lot takes at most",
        ),
    ],
    build,
};

fn build(arguments: &Arguments, random: &mut Random) -> Vec<Sheet> {
    let (count, periods) = (arguments.whole("items"), arguments.whole("periods"));
    let (items, machines) = (names(PARTS, count), names(MACHINES, arguments.whole("machines")));
    let mut draft = Draft::with_named_periods("Week", periods);
    // Each item goes into one from the first third of those before it, which keeps the levels few.
    let links = (1..count)
        .map(|item| (random.below(item.div_ceil(3)), item, random.whole(1, 3) as f64))
        .collect();
    let structure = Structure::new(count, links).unwrap_or(Structure { links: Vec::new() });
    structure.links.iter().for_each(|&(parent, component, each)| {
        draft.add_link(&items[parent], &items[component], each, None)
    });
    let demands: Vec<Vec<f64>> =
        (0..periods).map(|_| (0..count).map(|_| random.whole(0, 180) as f64).collect()).collect();
    let mut routes = Vec::new();
    for (at, item) in items.iter().enumerate() {
        draft.add(&ITEMS, cells! { item: item, holding_cost: cents(random.between(0.2, 0.4)) });
        draft.add_demand(item, demands.iter().map(|demand| demand[at]));
        let mut route: Vec<(usize, f64)> =
            (0..machines.len()).map(|machine| (machine, cents(random.between(1.5, 2.0)))).collect();
        random.shuffle(&mut route);
        route.truncate(random.whole(2, machines.len().max(2) as i64) as usize);
        for (step, &(machine, unit_time)) in route.iter().enumerate() {
            let ([time, cost], unit_cost) = (changeover(random), cents(random.between(1.5, 2.0)));
            draft.add(&OPERATIONS, cells! { item: item, resource: &machines[machine], route_step: step as f64 + 1.0, unit_time: unit_time, unit_cost: unit_cost, setup_time: time, setup_cost: cost });
        }
        routes.push(route);
    }
    let longest = demands
        .into_iter()
        .map(|it| makespan(&structure, &routes, &structure.exploded(it), machines.len()))
        .fold(0.0, f64::max);
    for (machine, resource) in machines.iter().enumerate() {
        draft.add(
            &RESOURCES,
            cells! { resource: resource, idle_cost: (random.between(1.0, 5.0)).round() / 1e3 },
        );
        draft.add_capacity(
            resource,
            std::iter::repeat((longest * arguments.number("capacity")).ceil()),
        );
        let own = || {
            items
                .iter()
                .zip(&routes)
                .filter(|(_, route)| route.iter().any(|step| step.0 == machine))
                .map(|it| it.0)
        };
        for (from, to) in
            own().flat_map(|from| own().map(move |to| (from, to))).filter(|(from, to)| from != to)
        {
            let [time, cost] = changeover(random);
            draft.add(&CHANGEOVERS, cells! { from_item: from, to_item: to, resource: resource, setup_time: time, setup_cost: cost });
        }
    }
    draft.add(&SETTINGS, cells! { repeat_lots: "no", final_surplus: "forbidden" });
    draft.into_book().sheets
}

fn changeover(random: &mut Random) -> [f64; 2] {
    [(); 2].map(|()| random.whole(35, LONGEST_SETUP as i64) as f64)
}

/// Of one period, if the steps with the most steps after them go first.
fn makespan(
    structure: &Structure,
    routes: &[Vec<(usize, f64)>],
    lots: &[f64],
    machines: usize,
) -> f64 {
    let mut after = vec![0; routes.len()];
    structure.links.iter().for_each(|&(parent, component, _)| {
        after[component] = after[parent] + routes[parent].len()
    });
    let mut steps: Vec<(usize, usize)> = routes
        .iter()
        .enumerate()
        .flat_map(|(item, route)| (0..route.len()).map(move |at| (item, at)))
        .collect();
    steps.sort_by_key(|&(item, at)| std::cmp::Reverse(after[item] + routes[item].len() - at));
    let (mut free, mut ready) = (vec![0.0_f64; machines], vec![0.0_f64; routes.len()]);
    for (item, at) in steps {
        let (machine, unit_time) = routes[item][at];
        let components =
            structure.links.iter().filter(|link| link.0 == item).map(|link| ready[link.1]);
        ready[item] = components.fold(ready[item], f64::max).max(free[machine] + LONGEST_SETUP)
            + unit_time * lots[item];
        free[machine] = ready[item];
    }
    free.into_iter().fold(0.0, f64::max)
}

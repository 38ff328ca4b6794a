//! Our own generator of several levels: a bicycle plant with weekly demand and times in minutes.

use super::{nth_name, weekly_demand};
use crate::engine::Random;
use crate::factory::draft::cells;
use crate::factory::structure::Structure;
use crate::kind::Takes::{Number, OneOf, Whole};
use crate::kind::{Arguments, Generator, Parameter};
use crate::production::Draft;
use crate::production::schema::{
    EXTRA_RESOURCES, ITEMS, OPERATIONS, PERIOD_COSTS, RECEIPTS, RESOURCES, SETTINGS, SETUP_FAMILIES,
};
use crate::tables::{Cell, Sheet};

const fn switch(name: &'static str, help: &'static str) -> Parameter {
    Parameter::new(name, OneOf(&["no", "yes"]), "no", help)
}

pub(super) const GENERATOR: Generator = Generator {
    name: "bicycles",
    help: "A bicycle plant with a bill of materials, lead times and bought-in parts",
    parameters: &[
        Parameter::new("models", Whole(1, 400), "2", "Models, each in two colours"),
        Parameter::new("periods", Whole(3, 104), "10", "Weeks"),
        Parameter::new(
            "utilisation",
            Number(0.1, 2.0),
            "0.9",
            "The share of capacity that lot-for-lot would take",
        ),
        Parameter::new("season", Number(0.0, 1.0), "0.3", "How far demand swings around its mean"),
        switch(
            "colour-setups",
            "The paint shop sets up by colour, and resources keep their last setup",
        ),
        switch("lot-sizes", "Minimum and maximum lots, multiples and scrap"),
        switch("crew", "Assembly and wheel building share their fitters"),
        switch(
            "peak",
            "Steel gets dearer, overtime is capped, and orders may be late beyond the last week",
        ),
    ],
    build,
};

const MODELS: [&str; 5] = ["City", "Trekking", "Cargo", "Gravel", "Folding"];
const COLOURS: [&str; 2] = ["blue", "red"];
const RESOURCE_NAMES: [&str; 5] =
    ["Assembly", "Paint shop", "Welding", "Wheel building", "Fitters"];
const ASSEMBLY: usize = 0;
const PAINT: usize = 1;
const WELDING: usize = 2;
const WHEELS: usize = 3;
const FITTERS: usize = 4;
const STEEL: &str = "Steel tube (m)";

#[derive(Clone, Default)]
struct Part {
    name: String,
    holding_cost: f64,
    lead_time: usize,
    /// Resource, unit time, setup time and setup cost.
    made: Option<(usize, f64, f64, f64)>,
    /// Price and order cost.
    bought: Option<(f64, f64)>,
    colour: Option<&'static str>,
    /// The least, the most and the multiple.
    sizes: [Option<f64>; 3],
    demand: Vec<f64>,
}

fn parts_and_links(arguments: &Arguments, random: &mut Random) -> (Vec<Part>, Structure) {
    let part = |name: &str, holding_cost: f64| Part {
        name: name.to_owned(),
        holding_cost,
        ..Part::default()
    };
    let weeks = arguments.whole("periods");
    let spare_wheels = (0..weeks).map(|_| random.whole(0, 12) as f64).collect();
    let mut parts = vec![
        Part { made: Some((WHEELS, 9.0, 90.0, 240.0)), demand: spare_wheels, ..part("Wheel", 0.5) },
        Part {
            bought: Some((7.0, 90.0)),
            lead_time: 2,
            sizes: [None, None, Some(50.0)],
            ..part("Tyre", 0.1)
        },
        Part {
            bought: Some((3.0, 150.0)),
            lead_time: 1,
            sizes: [Some(1_500.0), None, None],
            ..part(STEEL, 0.05)
        },
        Part {
            bought: Some((16.0, 120.0)),
            lead_time: 1,
            sizes: [None, None, Some(24.0)],
            ..part("Saddle", 0.2)
        },
    ];
    let mut links = vec![(0, 1, 1.0)];
    for at in 0..arguments.whole("models") {
        let (model, frame) = (nth_name(&MODELS, at), parts.len());
        let welding = Some((WELDING, random.whole(14, 22) as f64, 150.0, 420.0));
        parts.push(Part {
            made: welding,
            lead_time: 1,
            sizes: [Some(80.0), Some(400.0), None],
            ..part(&format!("{model} frame"), 0.9)
        });
        links.push((frame, 2, random.whole(3, 5) as f64));
        for colour in COLOURS {
            let demand = weekly_demand(
                random.between(25.0, 60.0),
                weeks,
                arguments.number("season"),
                random,
            );
            let (painted, assembly) =
                (parts.len(), Some((ASSEMBLY, random.whole(10, 16) as f64, 45.0, 130.0)));
            parts.push(Part {
                made: Some((PAINT, 6.0, 40.0, 90.0)),
                colour: Some(colour),
                ..part(&format!("{model} frame, {colour}"), 1.3)
            });
            parts.push(Part {
                made: assembly,
                demand,
                ..part(&format!("{model} bike, {colour}"), 3.6)
            });
            links.extend([
                (painted, frame, 1.0),
                (painted + 1, painted, 1.0),
                (painted + 1, 0, 2.0),
                (painted + 1, 3, 1.0),
            ]);
        }
    }
    // End items come first in the tables.
    let mut order: Vec<usize> = (0..parts.len()).collect();
    order.sort_by_key(|&at| parts[at].made.map_or(RESOURCE_NAMES.len(), |made| made.0));
    let mut places = vec![0; parts.len()];
    order.iter().enumerate().for_each(|(place, &at)| places[at] = place);
    let mut links: Vec<_> = links
        .into_iter()
        .map(|(parent, component, quantity)| (places[parent], places[component], quantity))
        .collect();
    links.sort_by_key(|&(parent, ..)| parent);
    (order.into_iter().map(|at| parts[at].clone()).collect(), Structure { links })
}

fn build(arguments: &Arguments, random: &mut Random) -> Vec<Sheet> {
    let (weeks, is_on) = (arguments.whole("periods"), |option: &str| arguments.whole(option) == 1);
    let mut draft = super::weeks(weeks);
    let (parts, structure) = parts_and_links(arguments, random);
    let needs = structure.exploded(
        parts.iter().map(|part| part.demand.iter().sum::<f64>() / weeks as f64).collect(),
    );
    let mut loads = [0.0; RESOURCE_NAMES.len()];
    for (part, need) in parts.iter().zip(needs) {
        add_item(&mut draft, part, need, arguments);
        let Some((resource, unit_time, setup_time, setup_cost)) = part.made else { continue };
        let family = part.colour.filter(|_| is_on("colour-setups"));
        draft.add(&OPERATIONS, cells! { item: &part.name, resource: RESOURCE_NAMES[resource], unit_time: unit_time, setup_time: setup_time, setup_cost: setup_cost, setup_family: family });
        loads[resource] += setup_time + unit_time * need;
        if is_on("crew") && [ASSEMBLY, WHEELS].contains(&resource) {
            draft.add(&EXTRA_RESOURCES, cells! { item: &part.name, also_holds: RESOURCE_NAMES[FITTERS], unit_time: unit_time, setup_time: setup_time });
            loads[FITTERS] += 0.95 * (setup_time + unit_time * need);
        }
    }
    for colour in COLOURS.into_iter().filter(|_| is_on("colour-setups")) {
        draft.add(&SETUP_FAMILIES, cells! { setup_family: colour, resource: RESOURCE_NAMES[PAINT], setup_time: 180.0, setup_cost: 350.0 });
        loads[PAINT] += 180.0;
    }
    for (at, load) in loads.into_iter().enumerate().filter(|(_, load)| *load > 0.0) {
        let (resource, time) = (
            Cell::from(RESOURCE_NAMES[at]),
            (load / arguments.number("utilisation") / 30.0).ceil() * 30.0,
        );
        let carries = is_on("colour-setups") && [PAINT, WELDING].contains(&at);
        let first = parts
            .iter()
            .find(|part| carries && part.made.is_some_and(|made| made.0 == at))
            .map(|part| &part.name);
        let cap = is_on("peak").then(|| (time / 300.0).round() * 30.0);
        draft.add(&RESOURCES, cells! { resource: &resource, overtime_cost: 1.5, max_overtime: cap, setup_carry_over: carries.then_some("yes"), initial_setup: first });
        draft.add_capacity(&resource, std::iter::repeat(time));
    }
    for &(parent, component, quantity) in &structure.links {
        draft.add_link(
            &(&parts[parent].name).into(),
            &(&parts[component].name).into(),
            quantity,
            None,
        );
    }
    if is_on("peak") {
        draft.add(&SETTINGS, cells! { final_backlog: "allowed" });
        for period in draft.periods.clone().into_iter().skip(weeks / 2) {
            draft.add(
                &PERIOD_COSTS,
                cells! { cost: "purchase_price", item: STEEL, period: period, amount: 3.4 },
            );
        }
    }
    draft.into_book().sheets
}

fn add_item(draft: &mut Draft, part: &Part, need: f64, arguments: &Arguments) {
    let (has_sizes, is_steel) = (arguments.whole("lot-sizes") == 1, part.name == STEEL);
    let [least, most, multiple] = part.sizes.map(|size| size.filter(|_| has_sizes));
    let is_bike = part.made.is_some_and(|made| made.0 == ASSEMBLY);
    let (price, order_cost) = part.bought.unzip();
    // Stock and open orders must bridge the lead time.
    let weeks_of = |weeks: f64| (weeks * need / 10.0).ceil() * 10.0;
    let stock = (part.lead_time > 0)
        .then(|| weeks_of(if is_steel { 2.0 } else { 1.5 }) + 2.0 * least.unwrap_or(0.0));
    draft.add(&ITEMS, cells! {
        item: &part.name, holding_cost: part.holding_cost, initial_stock: stock,
        backlog_cost: (is_bike && arguments.whole("peak") == 1).then_some(45.0),
        closing_stock: is_bike.then_some(10.0), lead_time: (part.lead_time > 0).then_some(part.lead_time as f64),
        min_lot: least, max_lot: most, lot_multiple: multiple, whole_units: (!is_steel).then_some("yes"),
        scrap: (is_steel && has_sizes).then_some(0.04), purchase_price: price, order_cost: order_cost,
    });
    draft.add_demand(&(&part.name).into(), part.demand.iter().copied());
    for period in draft.periods.clone().into_iter().take(part.lead_time).skip(1) {
        draft.add(&RECEIPTS, cells! { item: &part.name, period: period, quantity: weeks_of(1.2) });
    }
}

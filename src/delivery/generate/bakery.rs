//! A bakery that supplies shops in its town each morning. Times are in minutes from 03:00.

use super::{DISTRICTS, Draft, NO_OR_YES, counted_names, distance};
use crate::delivery::schema::{
    CHANGEOVERS, DEMAND, DISTANCES, ITEMS, OPERATIONS, PLACES, RESOURCES, SETTINGS, VEHICLES,
};
use crate::engine::Random;
use crate::factory::draft::{cells, cents, names};
use crate::kind::Takes::{OneOf, Whole};
use crate::kind::{Arguments, Generator, Parameter};
use crate::tables::{Cell, Sheet};

/// Each with its cost for a tray, and for how long it counts as fresh.
const BAKES: [(&str, f64, Option<f64>); 6] = [
    ("Baguettes", 14.0, Some(170.0)),
    ("Rye loaves", 19.0, None),
    ("Croissants", 22.0, Some(140.0)),
    ("Rolls", 12.0, Some(200.0)),
    ("Sourdough", 24.0, None),
    ("Buns", 16.0, None),
];
const TRAYS_PER_ORDER: f64 = 7.0;
/// In which the ovens could bake it all without a changeover.
const BAKING_MINUTES: f64 = 190.0;
/// In kilometres, from the bakery.
const TOWN_RADIUS: f64 = 7.0;

pub(super) const GENERATOR: Generator = Generator {
    name: "bakery",
    help: "A bakery's orders for one morning, with windows and goods that must arrive fresh",
    parameters: &[
        Parameter::new("shops", Whole(1, 500), "10", "The shops"),
        Parameter::new("items", Whole(1, 6), "4", "What is baked"),
        Parameter::new("ovens", Whole(1, 50), "2", "The ovens"),
        Parameter::new(
            "split-orders",
            OneOf(NO_OR_YES),
            "yes",
            "Whether an order may be baked in several runs",
        ),
        Parameter::new(
            "places",
            OneOf(&["degrees", "roads"]),
            "degrees",
            "Latitude and longitude, or one-way distances and times",
        ),
    ],
    build,
};

fn build(arguments: &Arguments, random: &mut Random) -> Vec<Sheet> {
    let (shops, bakes) =
        (names(DISTRICTS, arguments.whole("shops")), &BAKES[..arguments.whole("items")]);
    let (mut draft, ovens) =
        (Draft::with_working_days(1), counted_names("Oven", arguments.whole("ovens")));
    add_town(&mut draft, &shops, arguments.whole("places") == 1, random);
    let mut trays = 0.0;
    for (shop, (item, ..)) in
        shops.iter().flat_map(|shop| bakes.iter().map(move |bake| (shop, bake)))
    {
        if *item == bakes[0].0 || random.chance(0.75) {
            let units = (TRAYS_PER_ORDER * random.between(0.4, 1.6)).round();
            draft.add(
                &DEMAND,
                cells! { customer: shop, item: *item, period: &draft.periods[0], quantity: units },
            );
            trays += units;
        }
    }
    let unit_time = cents((BAKING_MINUTES * ovens.len() as f64 / trays).clamp(0.01, 1.6));
    for &(item, _, shelf_life) in bakes {
        draft.add(
            &ITEMS,
            cells! { item: item, whole_units: "yes", shelf_life: shelf_life, min_run: 3.0 },
        );
    }
    for (at, oven) in ovens.iter().enumerate() {
        draft.add(&RESOURCES, cells! { resource: oven, initial_setup: bakes[at % bakes.len()].0 });
        draft.add_capacity(oven, [330.0]);
        for &(item, cost, _) in bakes {
            draft.add(&OPERATIONS, cells! { item: item, resource: oven, unit_time: unit_time, setup_time: 6.0, setup_cost: 18.0, unit_cost: cost });
        }
    }
    // An oven must cool down for the croissants.
    for (from, ..) in bakes.iter().filter(|it| it.0 != BAKES[2].0 && bakes.len() > 2) {
        draft.add(
            &CHANGEOVERS,
            cells! { from_item: *from, to_item: BAKES[2].0, setup_time: 10.0, setup_cost: 30.0 },
        );
    }
    let load_limit = (3.5 * TRAYS_PER_ORDER * bakes.len() as f64).round();
    for van in counted_names("Van", shops.len() / 2 + 2) {
        draft.add(
            &VEHICLES,
            cells! { vehicle: van, load_limit: load_limit, trip_cost: 45.0, distance_cost: 0.8 },
        );
    }
    let splits = NO_OR_YES[arguments.whole("split-orders")];
    draft.add(&SETTINGS, cells! { make_to: "order", speed: 0.4, split_orders: splits, time_unit: "minutes", day_start: 3.0 });
    draft.into_book().sheets
}

fn add_town(draft: &mut Draft, shops: &[Cell], has_roads: bool, random: &mut Random) {
    let (places, mut points) = ([&[Cell::from("Bakery")], shops].concat(), vec![(0.0, 0.0)]);
    points.extend(shops.iter().map(|_| {
        (random.between(-TOWN_RADIUS, TOWN_RADIUS), random.between(-TOWN_RADIUS, TOWN_RADIUS))
    }));
    for (at, (place, &point)) in places.iter().zip(&points).enumerate() {
        let degrees =
            |middle: f64, way: f64| (!has_roads).then_some(((middle + way) * 1e4).round() / 1e4);
        let opens = (at > 0).then(|| 120.0 + 30.0 * (7 * (at - 1) / shops.len()) as f64);
        let window = cells! { opens: opens, closes: opens.map(|it| it + 60.0), service_time: opens.map(|_| 6.0) };
        draft.add(&PLACES, cells! { place: place, latitude: degrees(52.2, point.1 / 111.2), longitude: degrees(0.12, point.0 / 68.2) }.into_iter().chain(window));
        for (other, &there) in
            places.iter().zip(&points).filter(|(other, _)| has_roads && *other != place)
        {
            let way = (distance(point, there) * random.between(12.0, 14.0)).round() / 10.0;
            draft.add(&DISTANCES, cells! { from_place: place, to_place: other, distance: way, time: (way * random.between(1.8, 2.4)).round() });
        }
    }
}

//! A brewery that keeps its customers' cellars stocked. Distances are in kilometres.

use super::{DISTRICTS, Draft, NO_OR_YES, add_fixed_routes, counted_names};
use crate::delivery::schema::{
    CUSTOMER_STOCK, DEMAND, ITEMS, OPERATIONS, PLACES, RESOURCES, SETTINGS, VEHICLES,
};
use crate::engine::Random;
use crate::factory::draft::{cells, names};
use crate::kind::Takes::{Number, OneOf, Whole};
use crate::kind::{Arguments, Generator, Parameter};
use crate::tables::{Cell, Sheet};

/// Each with its cost for a keg, and what a customer uses of it in a day.
const DRINKS: [(&str, f64, f64); 4] =
    [("Lager", 48.0, 7.0), ("Pale ale", 60.0, 4.0), ("Cider", 52.0, 3.0), ("Stout", 66.0, 2.0)];

pub(super) const GENERATOR: Generator = Generator {
    name: "brewery",
    help: "A brewery that manages its customers' stock of kegs",
    parameters: &[
        Parameter::new("customers", Whole(1, 1_000), "14", "The customers"),
        Parameter::new("items", Whole(1, 4), "2", "The drinks"),
        Parameter::new("periods", Whole(1, 250), "10", "Working days"),
        Parameter::new(
            "fleet",
            Number(1.0, 10.0),
            "1.8",
            "What all trucks take, over a usual day's demand",
        ),
        Parameter::new("backlog", OneOf(NO_OR_YES), "no", "Whether demand may be met late"),
        Parameter::new(
            "split-deliveries",
            OneOf(NO_OR_YES),
            "no",
            "Whether two trucks may stop at a customer in a day",
        ),
        Parameter::new(
            "fixed-routes",
            OneOf(NO_OR_YES),
            "no",
            "Whether each truck has customers of its own",
        ),
    ],
    build,
};

fn build(arguments: &Arguments, random: &mut Random) -> Vec<Sheet> {
    let (drinks, periods, is_on) =
        (&DRINKS[..arguments.whole("items")], arguments.whole("periods"), |option: &str| {
            arguments.whole(option) == 1
        });
    let (mut draft, line, mut customers) =
        (Draft::with_working_days(periods), Cell::from("Kegging line"), Vec::new());
    let mut daily = vec![0.0; drinks.len()];
    draft.add(&PLACES, cells! { place: "Brewery", x: 0.0, y: 0.0 });
    for customer in names(DISTRICTS, arguments.whole("customers")) {
        let (point, size, mut load) = (
            (random.between(-40.0, 40.0).round(), random.between(-28.0, 28.0).round()),
            random.between(0.5, 1.5),
            0.0,
        );
        draft.add(&PLACES, cells! { place: &customer, x: point.0, y: point.1 });
        for (&(item, _, usual), daily) in drinks.iter().zip(&mut daily) {
            let (usual, late) = (usual * size, is_on("backlog").then_some(6.0));
            let (most, opening) =
                ((4.0 * usual).ceil(), (usual * random.between(1.0, 3.0)).round());
            draft.add(&CUSTOMER_STOCK, cells! { customer: &customer, item: item, initial_stock: opening, max_stock: most, holding_cost: 0.6, backlog_cost: late });
            for period in 0..periods {
                // Fridays stand for the weekend too.
                let units =
                    (usual * random.between(0.6, 1.2) * if period % 5 == 4 { 1.5 } else { 1.0 })
                        .round();
                draft.add(&DEMAND, cells! { customer: &customer, item: item, period: &draft.periods[period], quantity: units });
            }
            (*daily, load) = (*daily + usual, load + usual);
        }
        customers.push((customer, point, load));
    }
    let total: f64 = daily.iter().sum();
    for (&(item, cost, _), daily) in drinks.iter().zip(daily) {
        draft.add(&ITEMS, cells! { item: item, whole_units: "yes", holding_cost: 0.4, initial_stock: daily.round() });
        draft.add(&OPERATIONS, cells! { item: item, resource: &line, unit_time: 2.0, setup_time: 45.0, setup_cost: 220.0, unit_cost: cost });
    }
    draft.add(&RESOURCES, cells! { resource: &line });
    draft.add_capacity(
        &line,
        std::iter::repeat(30.0 * (total / 7.0).ceil() + 45.0 * drinks.len() as f64),
    );
    let trucks = counted_names("Truck", 2 + customers.len() / 12);
    let usual = (arguments.number("fleet") * total / trucks.len() as f64).max(1.0);
    let limit = |at: usize| 5.0 * (usual * [1.25, 0.75, 1.0][at % 3] / 5.0).ceil();
    let trucks: Vec<(Cell, f64)> =
        trucks.into_iter().enumerate().map(|(at, name)| (name, limit(at))).collect();
    for (at, (truck, limit)) in trucks.iter().enumerate() {
        draft.add(&VEHICLES, cells! { vehicle: truck, load_limit: *limit, trip_cost: [70.0, 50.0, 60.0][at % 3], distance_cost: [1.0, 0.8, 0.9][at % 3] });
    }
    if is_on("fixed-routes") {
        add_fixed_routes(&mut draft, customers, &trucks);
    }
    draft.add(&SETTINGS, cells! { make_to: "stock", split_deliveries: NO_OR_YES[arguments.whole("split-deliveries")], skip_stops: is_on("fixed-routes").then_some("yes") });
    draft.into_book().sheets
}

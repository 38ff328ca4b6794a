//! The generator of Belo-Filho, Amorim and Almada-Lobo. They do not say which items perish, nor
//! whether the draws are whole: here it is the last ones, and demands and setup times are whole.

use super::{Draft, NO_OR_YES, counted_names, distance};
use crate::delivery::schema::{
    CHANGEOVERS, DEMAND, ITEMS, OPERATIONS, PLACES, RESOURCES, SETTINGS, TABLES, VEHICLES,
};
use crate::delivery::{Instance, methods};
use crate::engine::{Random, mean};
use crate::factory::draft::{cells, cents, names};
use crate::kind::Takes::{OneOf, Whole};
use crate::kind::{Arguments, Generator, Parameter};
use crate::tables::{Book, Sheet, Tables, validate};

const MEALS: &[&str] =
    &["Soup", "Pasta", "Curry", "Rice", "Stew", "Pie", "Wraps", "Salad", "Sushi", "Fruit cups"];
const PLANT: (f64, f64) = (50.0, 50.0);
const WINDOW: f64 = 40.0;
/// Of orders in all draws, after which each further draw gets longer shelf lives.
const MOST_ORDERS_DRAWN: usize = 30_000;
const MOST_LENGTHENINGS: i32 = 40;

pub(super) const GENERATOR: Generator = Generator {
    name: "fresh-orders",
    help: "Orders for one day with perishable items, after Belo-Filho, Amorim and Almada-Lobo",
    parameters: &[
        Parameter::new("customers", Whole(1, 500), "10", "The paper has 5, 10 and 15"),
        Parameter::new("items", Whole(1, 100), "5", "The paper has 3, 5 and 10"),
        Parameter::new(
            "perishable",
            Whole(0, 100),
            "2",
            "So many of the items. The paper has 1 to 5",
        ),
        Parameter::new("lines", Whole(1, 100), "2", "The paper has 1, 2 and 4"),
        Parameter::new(
            "split-orders",
            OneOf(NO_OR_YES),
            "yes",
            "Whether an order may be made in several runs",
        ),
    ],
    build,
};

/// Draws again until the paper's first plan passes.
fn build(arguments: &Arguments, random: &mut Random) -> Vec<Sheet> {
    let plain_draws = (MOST_ORDERS_DRAWN
        / (arguments.whole("customers") * arguments.whole("items")))
    .min(300) as i32;
    let mut book = Book::default();
    for count in -plain_draws..MOST_LENGTHENINGS {
        book = draw(arguments, 1.15_f64.powi(count.max(0)), random);
        let tables = validate(&book, TABLES, &Tables::default(), &mut Vec::new());
        if methods::one_vehicle_each(&Instance::new(&tables)).is_some() {
            break;
        }
    }
    book.sheets
}

fn draw(arguments: &Arguments, lengthening: f64, random: &mut Random) -> Book {
    let (items, lines) =
        (names(MEALS, arguments.whole("items")), counted_names("Line", arguments.whole("lines")));
    let (mut draft, customers) = (
        Draft::with_named_periods("Day", 1),
        counted_names("Canteen", arguments.whole("customers")),
    );
    let mut longest_setup = 0.0_f64;
    for (from, to) in items
        .iter()
        .flat_map(|from| items.iter().map(move |to| (from, to)))
        .filter(|(from, to)| from != to)
    {
        let time = random.whole(6, 10) as f64;
        draft.add(
            &CHANGEOVERS,
            cells! { from_item: from, to_item: to, setup_time: time, setup_cost: 25.0 * time },
        );
        longest_setup = longest_setup.max(time);
    }
    let mut order = || if random.chance(0.75) { random.whole(40, 60) as f64 } else { 0.0 };
    let orders: Vec<Vec<f64>> =
        customers.iter().map(|_| items.iter().map(|_| order()).collect()).collect();
    let points: Vec<(f64, f64)> = customers
        .iter()
        .map(|_| (random.whole(0, 100) as f64, random.whole(0, 100) as f64))
        .collect();
    let longest_drive = points
        .iter()
        .flat_map(|&one| points.iter().chain([&PLANT]).map(move |&other| distance(one, other)))
        .fold(0.0, f64::max);
    let (total, usual): (f64, f64) =
        (orders.iter().flatten().sum(), mean(orders.iter().flatten().copied()));
    let capacity = cents(total / (0.8 * lines.len() as f64) + longest_drive) * lengthening.sqrt();

    draft.add(&PLACES, cells! { place: "Kitchen", x: PLANT.0, y: PLANT.1 });
    let (mut clocks, mut turn) = (vec![0.0; lines.len()], 0);
    for ((customer, own), &point) in customers.iter().zip(&orders).zip(&points) {
        for (item, &units) in items.iter().zip(own).filter(|(_, units)| **units > 0.0) {
            draft.add(&DEMAND, cells! { customer: customer, item: item, period: &draft.periods[0], quantity: units });
            (clocks[turn % lines.len()], turn) =
                (clocks[turn % lines.len()] + units + longest_setup, turn + 1);
        }
        let opens = cents(
            clocks.iter().copied().fold(0.0, f64::max)
                + distance(PLANT, point)
                + 0.1 * random.between(2.0, 8.0) * usual,
        );
        draft.add(&PLACES, cells! { place: customer, x: point.0, y: point.1, opens: opens, closes: cents(opens + WINDOW) });
    }
    for (at, item) in items.iter().enumerate() {
        let shelf_life = cents(
            lengthening * (0.3 * capacity).min(longest_drive + 75.0 * random.between(2.0, 3.0)),
        )
        .max(1.0);
        draft.add(&ITEMS, cells! { item: item, min_run: 5.0, shelf_life: (at + arguments.whole("perishable") >= items.len()).then_some(shelf_life) });
    }
    for line in &lines {
        draft.add(&RESOURCES, cells! { resource: line, initial_setup: &items[0] });
        draft.add_capacity(line, [cents(capacity)]);
        items.iter().for_each(|item| draft.add(&OPERATIONS, cells! { item: item, resource: line, unit_time: 1.0, setup_time: 10.0, setup_cost: 250.0 }));
    }
    for truck in counted_names("Truck", customers.len()) {
        draft.add(&VEHICLES, cells! { vehicle: truck, load_limit: cents(3.0 * total / customers.len() as f64).max(1.0), trip_cost: 250.0 });
    }
    draft.add(
        &SETTINGS,
        cells! { make_to: "order", split_orders: NO_OR_YES[arguments.whole("split-orders")] },
    );
    draft.into_book()
}

//! The generator of Bayley's third chapter. The thesis borrows places and demands from Boudia and
//! others; these are stand-ins of the same ranges.

use super::{Draft, add_fixed_routes, counted_names};
use crate::delivery::schema::{
    CUSTOMER_STOCK, DEMAND, ITEMS, OPERATIONS, PLACES, RESOURCES, SETTINGS, SETUP_FAMILIES,
    VEHICLES,
};
use crate::engine::{Random, mean};
use crate::factory::draft::{cells, nth_name};
use crate::kind::Takes::{OneOf, Whole};
use crate::kind::{Arguments, Generator, Parameter};
use crate::tables::{Cell, Sheet};

const FAMILIES: [&str; 2] = ["Matt", "Gloss"];
const COLOURS: &[&str] = &["white", "cream", "grey", "blue", "green"];
/// By tens of customers, and by 1, 2 or 5 items in a family: small, medium and large trucks.
const FLEETS: [[&str; 3]; 5] = [
    ["SSM", "SSSM", "SSSMM"],
    ["SSM", "SSSM", "SSSMM"],
    ["SSSM", "SSSMM", "SSSMMM"],
    ["SSML", "SSMML", "SSSMML"],
    ["SSML", "SSMML", "SSMMML"],
];
/// The fleet takes at least this much more than the busiest period's demand.
const RESERVE: f64 = 1.05;

pub(super) const GENERATOR: Generator = Generator {
    name: "stocked-customers",
    help: "Two families of items, and customers whose stock the plant manages, after Bayley",
    parameters: &[
        Parameter::new("customers", Whole(1, 1_000), "20", "The thesis has 10 to 50"),
        Parameter::new("items", Whole(1, 50), "2", "In each family. The thesis has 1, 2 and 5"),
        Parameter::new("periods", Whole(1, 100), "6", "The thesis has 3, 6 and 9"),
        Parameter::new(
            "scenario",
            OneOf(&["S1", "S2", "S3", "S4", "S5"]),
            "S1",
            "Plain; backlog and split deliveries; split only; backlog only; fixed routes with backlog",
        ),
    ],
    build,
};

fn build(arguments: &Arguments, random: &mut Random) -> Vec<Sheet> {
    let (per_family, periods, scenario) =
        (arguments.whole("items"), arguments.whole("periods"), arguments.whole("scenario") + 1);
    let (mut draft, line) = (Draft::with_named_periods("Week", periods), Cell::from("Mixer"));
    let name = |at: usize| {
        Cell::from(&format!("{} {}", FAMILIES[at / per_family], nth_name(COLOURS, at % per_family)))
    };
    let items: Vec<Cell> = (0..2 * per_family).map(name).collect();
    let (mut customers, mut loads, mut first_demand) =
        (Vec::new(), vec![0.0; periods], vec![0.0; items.len()]);
    draft.add(&PLACES, cells! { place: "Paint works", x: 0.0, y: 0.0 });
    for customer in counted_names("Depot", arguments.whole("customers")) {
        let (point, mut load) = ((random.whole(1, 100) as f64, random.whole(1, 100) as f64), 0.0);
        draft.add(&PLACES, cells! { place: &customer, x: point.0, y: point.1 });
        for (item, first) in items.iter().zip(&mut first_demand) {
            let holding_cost = random.whole(6, 9) as f64;
            draft.add(&CUSTOMER_STOCK, cells! { customer: &customer, item: item, holding_cost: holding_cost, backlog_cost: matches!(scenario, 2 | 4 | 5).then_some(15.0 * holding_cost) });
            for (period, total) in loads.iter_mut().enumerate() {
                let units = random.whole(50, 340) as f64;
                draft.add(&DEMAND, cells! { customer: &customer, item: item, period: &draft.periods[period], quantity: units });
                (*total, load, *first) =
                    (*total + units, load + units, *first + if period == 0 { units } else { 0.0 });
            }
        }
        customers.push((customer, point, load));
    }
    for ((family, items), first_demand) in
        FAMILIES.into_iter().zip(items.chunks(per_family)).zip(first_demand.chunks(per_family))
    {
        let draws: Vec<(f64, f64)> = items
            .iter()
            .map(|_| (10.0 * random.whole(2, 8) as f64, 10.0 * random.whole(1, 10) as f64))
            .collect();
        let (time, cost) =
            (10.0 * mean(draws.iter().map(|it| it.1)), 100.0 * mean(draws.iter().map(|it| it.0)));
        draft.add(&SETUP_FAMILIES, cells! { setup_family: family, resource: &line, setup_time: time.round(), setup_cost: cost.round() });
        for ((item, &opening), (unit_cost, setup_time)) in items.iter().zip(first_demand).zip(draws)
        {
            draft.add(&ITEMS, cells! { item: item, holding_cost: (unit_cost / 20.0).ceil(), initial_stock: opening });
            draft.add(&OPERATIONS, cells! { item: item, resource: &line, unit_time: 1.0, setup_time: setup_time, setup_cost: 10.0 * unit_cost, unit_cost: unit_cost, setup_family: family });
        }
    }
    draft.add(&RESOURCES, cells! { resource: &line });
    // With fewer customers than the thesis has, the setups alone could take all the time.
    let capacity = (2.0 * mean(loads.iter().copied())).floor()
        + if customers.len() < 10 { 2_200.0 + 200.0 * per_family as f64 } else { 0.0 };
    draft.add_capacity(&line, (0..periods).map(|period| if period == 0 { 0.0 } else { capacity }));
    let trucks = fleet(customers.len(), per_family, loads.into_iter().fold(0.0, f64::max));
    trucks.iter().for_each(|(truck, limit)| {
        draft.add(&VEHICLES, cells! { vehicle: truck, load_limit: *limit })
    });
    if scenario == 5 {
        add_fixed_routes(&mut draft, customers, &trucks);
    }
    draft.add(&SETTINGS, cells! { make_to: "stock", final_backlog: (scenario == 5).then_some("allowed"), split_deliveries: if matches!(scenario, 2 | 3) { "yes" } else { "no" } });
    draft.into_book().sheets
}

fn fleet(customers: usize, per_family: usize, busiest_load: f64) -> Vec<(Cell, f64)> {
    let sizes = FLEETS[(customers / 10).clamp(1, 5) - 1]
        [usize::from(per_family > 1) + usize::from(per_family > 3)];
    // Beyond the thesis's sizes there are more trucks, not larger ones.
    let unit = ((customers.min(50) / 10 + 1) * per_family * 1_200) as f64 / sizes.len() as f64;
    let mut limits: Vec<f64> = sizes
        .chars()
        .map(|size| {
            unit * if size == 'S' {
                2.0
            } else if size == 'M' {
                3.0
            } else {
                6.0
            }
        })
        .collect();
    while limits.iter().sum::<f64>() < RESERVE * busiest_load {
        limits.push(3.0 * unit);
    }
    counted_names("Truck", limits.len()).into_iter().zip(limits).collect()
}

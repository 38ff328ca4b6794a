//! Generators: two of our own, and those of two papers.

mod bakery;
mod brewery;
mod fresh_orders;
mod stocked_customers;

use super::Draft;
use super::schema::FIXED_ROUTES;
use crate::factory::draft::cells;
use crate::kind::Generator;
use crate::tables::Cell;

pub(super) const GENERATORS: &[Generator] =
    &[bakery::GENERATOR, brewery::GENERATOR, fresh_orders::GENERATOR, stocked_customers::GENERATOR];

const NO_OR_YES: &[&str] = &["no", "yes"];
const DISTRICTS: &[&str] = &[
    "Market Square",
    "Riverside",
    "Old Town",
    "Station Road",
    "Hillcrest",
    "Harbour",
    "University",
    "Mill Lane",
    "Northgate",
    "Park Avenue",
    "Airport",
    "Westfield",
    "Church Street",
    "Lakeside",
    "The Arcade",
    "Southbank",
];

fn counted_names(word: &str, count: usize) -> Vec<Cell> {
    (1..=count).map(|number| Cell::from(&format!("{word} {number}"))).collect()
}

fn distance(one: (f64, f64), other: (f64, f64)) -> f64 {
    ((one.0 - other.0).powi(2) + (one.1 - other.1).powi(2)).sqrt()
}

/// Shares the customers out by their bearing from the plant, in proportion to the vehicles' limits.
/// Each customer has its name, its place as seen from the plant, and its load.
fn add_fixed_routes(
    draft: &mut Draft,
    mut customers: Vec<(Cell, (f64, f64), f64)>,
    vehicles: &[(Cell, f64)],
) {
    customers.sort_by(|a, b| a.1.1.atan2(a.1.0).total_cmp(&b.1.1.atan2(b.1.0)));
    let fill =
        customers.iter().map(|it| it.2).sum::<f64>() / vehicles.iter().map(|it| it.1).sum::<f64>();
    let (mut vehicle, mut left) = (0, fill * vehicles[0].1);
    for (customer, _, load) in customers {
        if left < load / 2.0 && vehicle + 1 < vehicles.len() {
            (vehicle, left) = (vehicle + 1, left + fill * vehicles[vehicle + 1].1);
        }
        draft.add(&FIXED_ROUTES, cells! { vehicle: &vehicles[vehicle].0, customer: customer });
        left -= load;
    }
}

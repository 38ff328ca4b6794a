//! The input rules that the schemas cannot state, one function for each.

use super::refusals::{self, MakeTo};
use super::{
    CHANGEOVER_COSTS, CHANGEOVER_TIMES, CHANGEOVERS, CUSTOMER_STOCK, DELIVERY, DEMAND, DISTANCES,
    FIXED_ROUTES, ITEMS, LOT, PERIODS, PINS, PLACES, PURCHASE, SETTINGS, STOP, TRAVEL_TIMES,
    VEHICLES,
};
use crate::factory::schema::{
    Fault, Made, Rule, faults, plant_errors, repeated_changeovers, unused_attributes, within_a_day,
};
use crate::kind::pins;
use crate::production::resource_errors;
use crate::tables::limits::{MOST_GRID_CELLS, PLAN_A_PART};
use crate::tables::{InputError, Row, TableSchema, Tables, quote};
use std::collections::HashSet;

/// The ways between them are kept as matrices.
pub const MOST_PLACES: usize = 2_000;
const FARTHEST: f64 = 1e9;

pub fn input_errors(tables: &Tables) -> Vec<InputError> {
    let settings = tables.rows(&SETTINGS).first();
    let plant = settings.map_or(0, |row| row.index("plant"));
    let (made, no_customer) = (Made::new(tables), |row: &Row| is_plant(row, plant));
    let rules: [(_, Rule); 11] = [
        (&CHANGEOVERS, &|row| made.lacks_changeover(row)),
        (&CHANGEOVER_TIMES, &|row| made.lacks_changeover(row)),
        (&CHANGEOVER_COSTS, &|row| made.lacks_changeover(row)),
        (&PLACES, &|row| coordinates(row, &tables.rows(&PLACES)[0])),
        (&PLACES, &|row| window(row, plant)),
        (&FIXED_ROUTES, &no_customer),
        (&CUSTOMER_STOCK, &no_customer),
        (&DEMAND, &no_customer),
        (&PINS, &no_customer),
        (&PINS, &|row| (row.number("quantity") == 0.0).then(|| made.lacks(row, "item"))?),
        (&SETTINGS, &within_a_day),
    ];
    let mut errors = pins::input_errors(tables, &PINS, &[LOT, DELIVERY, STOP, PURCHASE]);
    errors.extend(faults(tables, &rules));
    errors.extend(match tables.setting("make_to") {
        "order" => to_order(tables),
        _ => to_stock(tables),
    });
    errors.extend(repeated_changeovers(tables));
    errors.extend(repeated_times(tables));
    errors.extend(half_of_zeros(tables, &DISTANCES, "distance"));
    errors.extend(half_of_zeros(tables, &TRAVEL_TIMES, "time"));
    errors.extend(
        made.too_large(tables).or_else(|| too_large(tables)).or_else(|| unknown_way(tables)),
    );
    errors
}

fn to_order(tables: &Tables) -> Vec<InputError> {
    let mut errors = refusals::errors(tables, MakeTo::Order);
    errors.extend(tables.rows(&PERIODS).get(1).map(|row| {
        let cause = "a second period cannot be combined with making to order".to_owned();
        tables.error(row, "period", cause, "Plan one day at a time, or set make_to to stock.")
    }));
    // The plant's rules would go on about what is refused anyway.
    if errors.is_empty() {
        errors.extend(plant_errors(tables).into_iter().chain(unused_attributes(tables)));
    }
    errors
}

fn to_stock(tables: &Tables) -> Vec<InputError> {
    let mut errors = refusals::errors(tables, MakeTo::Stock);
    errors.extend(resource_errors(tables));
    errors.extend(plant_errors(tables));
    errors.extend(super::lives::errors(tables));
    errors
}

fn is_plant(row: &Row, plant: usize) -> Fault {
    (row.given("customer")? == plant).then(|| {
        let cause = format!("{} is the plant, and so no customer", quote(row.text("customer")));
        (
            "customer",
            cause,
            "Put the plant first among the places, or name it in the setting plant.",
        )
    })
}

/// All places have the same pair of coordinates as the first, or none.
fn coordinates(row: &Row, first: &Row) -> Fault {
    let has = |row: &Row, column: &str| row.optional(column).is_some();
    for (column, other, most) in [
        ("x", "y", FARTHEST),
        ("y", "x", FARTHEST),
        ("latitude", "longitude", 90.0),
        ("longitude", "latitude", 180.0),
    ] {
        if !has(row, column) && (has(row, other) || has(first, column)) {
            return Some((
                column,
                format!("the {column} is missing"),
                "Enter it for all places, or for none.",
            ));
        }
        if has(row, column) && !has(first, column) && !has(first, other) {
            return Some((
                column,
                format!("the first place has no {column}"),
                "Enter it for all places, or for none.",
            ));
        }
        if row.number(column).abs() > most {
            return Some((
                column,
                format!("{} is not from -{most} to {most}", row.number(column)),
                "Correct it.",
            ));
        }
    }
    let cause = "x and y cannot be combined with latitude and longitude".to_owned();
    (has(row, "x") && has(row, "latitude")).then_some(("x", cause, "Keep one of the two pairs."))
}

fn window(row: &Row, plant: usize) -> Fault {
    if row.index("place") == plant {
        let column =
            ["opens", "closes", "service_time"].into_iter().find(|it| row.number(it) > 0.0)?;
        let cause = "the plant has no window or service time of its own".to_owned();
        return Some((
            column,
            cause,
            "Empty the cell. The plant comes first, or is named in the setting plant.",
        ));
    }
    let (opens, closes) = (row.number("opens"), row.optional("closes")?);
    let cause = format!("it closes at {closes}, before it opens at {opens}");
    (closes < opens).then_some(("closes", cause, "Count both from the period's beginning."))
}

fn way_of(row: &Row) -> (usize, usize) {
    (row.index("from_place"), row.index("to_place"))
}

fn repeated_times(tables: &Tables) -> Vec<InputError> {
    let timed = tables.rows(&DISTANCES).iter().filter(|row| row.optional("time").is_some());
    let timed: HashSet<_> = timed.map(way_of).collect();
    let again = tables.rows(&TRAVEL_TIMES).iter().filter(|row| timed.contains(&way_of(row)));
    let cause = "the table distances gives this time too";
    again.map(|row| tables.error(row, "time", cause.to_owned(), "Keep one of the two.")).collect()
}

/// Half of a matrix is often filled with dashes or zeros, which are no free ways.
fn half_of_zeros(tables: &Tables, schema: &TableSchema, column: &str) -> Option<InputError> {
    let rows = || tables.rows(schema).iter().filter(|row| way_of(row).0 != way_of(row).1);
    let positive: HashSet<_> = rows().filter(|row| row.number(column) > 0.0).map(way_of).collect();
    let has_way_back = |row: &&Row| positive.contains(&(way_of(row).1, way_of(row).0));
    let (zeros, others): (Vec<&Row>, Vec<&Row>) =
        rows().filter(has_way_back).partition(|row| row.number(column) == 0.0);
    (zeros.len() >= 3 && others.is_empty()).then(|| {
        let cause = format!("the {column} is 0 in one direction between every two places");
        tables.error(
            zeros[0],
            column,
            cause,
            "Leave a cell empty if the way back holds for it too.",
        )
    })
}

fn too_large(tables: &Tables) -> Option<InputError> {
    let [places, items, vehicles, periods] =
        [&PLACES, &ITEMS, &VEHICLES, &PERIODS].map(|it| tables.rows(it).len());
    let cause = if places > MOST_PLACES {
        format!("{places} places are more than the limit of {MOST_PLACES}")
    } else if places.saturating_mul(items).saturating_mul(periods) > MOST_GRID_CELLS {
        format!("places times items times periods may be at most {MOST_GRID_CELLS}")
    } else if vehicles > MOST_PLACES {
        let cause = format!("{vehicles} vehicles are more than the limit of {MOST_PLACES}");
        return Some(InputError::new("", cause, PLAN_A_PART).in_table(VEHICLES.name));
    } else {
        return None;
    };
    Some(InputError::new("", cause, PLAN_A_PART).in_table(PLACES.name))
}

fn unknown_way(tables: &Tables) -> Option<InputError> {
    let places = tables.rows(&PLACES);
    if places.iter().any(|row| row.optional("x").or(row.optional("latitude")).is_some()) {
        return None;
    }
    let listed: HashSet<_> = tables.rows(&DISTANCES).iter().map(way_of).collect();
    places.iter().enumerate().find_map(|(at, row)| {
        let is_unknown = |other: &&Row| {
            let [one, other] = [row, other].map(|it| it.index("place"));
            !listed.contains(&(one, other)) && !listed.contains(&(other, one))
        };
        let other = places[..at].iter().find(is_unknown)?;
        let cause = format!("the distance to {} is not known", quote(other.text("place")));
        Some(tables.error(
            row,
            "place",
            cause,
            "Add it to the table distances, or give all places coordinates.",
        ))
    })
}

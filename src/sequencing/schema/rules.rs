//! The input rules that the schemas cannot state, one function for each.

use super::{
    CHANGEOVER_COSTS, CHANGEOVER_TIMES, CHANGEOVERS, ITEMS, LOT, MAINTENANCE, OPERATIONS,
    PERIOD_COSTS, PINS, PLANNED, POSITION, PURCHASE, SETTINGS,
};
use crate::factory::schema::{
    Fault, Made, Rule, faults, plant_errors, repeated_changeovers, unused_attributes, within_a_day,
};
use crate::kind::pins;
use crate::tables::{InputError, Row, Tables, quote};
use std::collections::{HashMap, HashSet};

pub fn input_errors(tables: &Tables) -> Vec<InputError> {
    let known = Known::new(tables);
    let rules: [(_, Rule); 11] = [
        (&ITEMS, &|row| known.added_life(row)),
        (&PERIOD_COSTS, &period_cost),
        (&PLANNED, &|row| known.planned(row)),
        (&OPERATIONS, &|row| known.route(row)),
        (&OPERATIONS, &|row| known.wear(row)),
        (&MAINTENANCE, &initial_wear),
        (&SETTINGS, &settings),
        (&PINS, &|row| known.position(row)),
        (&CHANGEOVERS, &|row| known.made.lacks_changeover(row)),
        (&CHANGEOVER_TIMES, &|row| known.made.lacks_changeover(row)),
        (&CHANGEOVER_COSTS, &|row| known.made.lacks_changeover(row)),
    ];
    let mut errors = pins::input_errors(tables, &PINS, &[LOT, PURCHASE, POSITION]);
    errors.extend(faults(tables, &rules));
    errors.extend(repeated_changeovers(tables));
    errors.extend(unused_attributes(tables));
    errors.extend(plant_errors(tables));
    errors.extend(known.made.too_large(tables));
    errors
}

fn initial_wear(row: &Row) -> Fault {
    let (wear, limit) = (row.number("initial_wear"), row.number("wear_limit"));
    let cause = format!("the wear of {wear} is above the limit of {limit}");
    (wear > limit).then_some(("initial_wear", cause, "For a worn-out resource, enter the limit."))
}

fn period_cost(row: &Row) -> Fault {
    (row.text("cost") == "setup_cost").then(|| {
        let cause = "the cost of a changeover goes by its two items, and not by its period";
        ("cost", cause.to_owned(), "Remove the row.")
    })
}

fn settings(row: &Row) -> Fault {
    if row.optional("max_lots_per_period") == Some(0.0) {
        let cause = "nothing could be made with 0 lots".to_owned();
        return Some(("max_lots_per_period", cause, "Raise it, or leave it empty for no limit."));
    }
    within_a_day(row)
}

/// What the rules look up in other tables.
struct Known {
    /// The items with several steps.
    routed: HashSet<usize>,
    purchasable: HashSet<usize>,
    made: Made,
    /// By item that has a route.
    last_steps: HashMap<usize, f64>,
    maintained: HashSet<usize>,
}

impl Known {
    fn new(tables: &Tables) -> Self {
        let all =
            |schema, column| tables.rows(schema).iter().map(|row| row.index(column)).collect();
        let operations = tables.rows(&OPERATIONS);
        let (mut last_steps, mut routed) = (HashMap::new(), HashSet::new());
        for row in operations {
            if let Some(step) = row.optional("route_step") {
                let last = last_steps.entry(row.index("item")).or_insert(step);
                routed.extend((step != *last).then_some(row.index("item")));
                *last = step.max(*last);
            }
        }
        let priced =
            tables.rows(&ITEMS).iter().filter(|row| row.optional("purchase_price").is_some());
        Self {
            routed,
            purchasable: priced.map(|row| row.index("item")).collect(),
            made: Made::new(tables),
            last_steps,
            maintained: all(&MAINTENANCE, "resource"),
        }
    }

    /// What waits between two steps has no ages.
    fn added_life(&self, row: &Row) -> Fault {
        (row.optional("added_life").is_some() && self.routed.contains(&row.index("item"))).then(
            || {
                let cause = "an added_life cannot be combined with several route steps";
                (
                    "added_life",
                    cause.to_owned(),
                    "Make an item of each step, and link them in the bom.",
                )
            },
        )
    }

    fn route(&self, row: &Row) -> Fault {
        let (step, last) =
            (row.optional("route_step"), self.last_steps.get(&row.index("item")).copied());
        if step.is_none() && last.is_some() {
            let cause = "other operations of this item have a route step".to_owned();
            return Some(("route_step", cause, "Enter its step."));
        }
        (row.number("initial_wip") > 0.0 && step == last).then(|| {
            let cause = "no step follows this one".to_owned();
            ("initial_wip", cause, "Enter finished units as the item's initial_stock.")
        })
    }

    fn wear(&self, row: &Row) -> Fault {
        (row.number("wear") > 0.0 && !self.maintained.contains(&row.index("resource"))).then(|| {
            let cause = format!("{} has no wear limit", quote(row.text("resource")));
            ("wear", cause, "Add a row for it to the table maintenance.")
        })
    }

    fn planned(&self, row: &Row) -> Fault {
        if row.given("resource").is_none() && !self.purchasable.contains(&row.index("item")) {
            let cause = format!("{} is never bought", quote(row.text("item")));
            return Some(("item", cause, "Enter its resource, or give it a purchase_price."));
        }
        self.made.lacks(row, "item")
    }

    fn position(&self, row: &Row) -> Fault {
        self.made.lacks(row, "item").filter(|_| row.text("decision") == POSITION.word)
    }
}

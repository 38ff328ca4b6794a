//! The input rules that the schemas cannot state, one function for each.

use super::{
    BOM, CHANGEOVER_COSTS, CHANGEOVER_TIMES, CHANGEOVERS, ITEMS, LOT, MAINTENANCE, OPERATIONS,
    PINS, POSITION, PURCHASE, RESOURCES, SETTINGS,
};
use crate::factory::schema::{
    Fault, Made, Rule, cycle, faults, repeated_changeovers, within_a_day,
};
use crate::kind::pins;
use crate::tables::{InputError, Row, Tables, quote};
use std::collections::{HashMap, HashSet};

pub fn input_errors(tables: &Tables) -> Vec<InputError> {
    let known = Known::new(tables);
    let rules: [(_, Rule); 10] = [
        (&ITEMS, &|row| known.late_component(row)),
        (&RESOURCES, &|row| known.made.lacks(row, "initial_setup")),
        (&OPERATIONS, &|row| known.route(row)),
        (&OPERATIONS, &|row| known.wear(row)),
        (&MAINTENANCE, &initial_wear),
        (&SETTINGS, &settings),
        (&PINS, &|row| known.pin(row)),
        (&CHANGEOVERS, &|row| known.made.lacks_changeover(row)),
        (&CHANGEOVER_TIMES, &|row| known.made.lacks_changeover(row)),
        (&CHANGEOVER_COSTS, &|row| known.made.lacks_changeover(row)),
    ];
    let mut errors = pins::input_errors(tables, &PINS, &[LOT, PURCHASE, POSITION]);
    errors.extend(faults(tables, &rules));
    errors.extend(repeated_changeovers(tables));
    errors.extend(cycle(tables));
    errors.extend(known.made.too_large(tables));
    errors
}

fn initial_wear(row: &Row) -> Fault {
    let (wear, limit) = (row.number("initial_wear"), row.number("wear_limit"));
    let cause = format!("the wear of {wear} is above the limit of {limit}");
    (wear > limit).then_some(("initial_wear", cause, "For a worn-out resource, enter the limit."))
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
    components: HashSet<usize>,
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
        let mut last_steps = HashMap::new();
        for row in operations {
            if let Some(step) = row.optional("route_step") {
                let last = last_steps.entry(row.index("item")).or_insert(step);
                *last = step.max(*last);
            }
        }
        let priced =
            tables.rows(&ITEMS).iter().filter(|row| row.optional("purchase_price").is_some());
        Self {
            components: all(&BOM, "component"),
            purchasable: priced.map(|row| row.index("item")).collect(),
            made: Made::new(tables),
            last_steps,
            maintained: all(&MAINTENANCE, "resource"),
        }
    }

    fn late_component(&self, row: &Row) -> Fault {
        (row.optional("backlog_cost").is_some() && self.components.contains(&row.index("item")))
            .then(|| {
                let cause = "a backlog_cost cannot be combined with being a component";
                (
                    "backlog_cost",
                    cause.to_owned(),
                    "Empty the cell, or sell it as an item of its own.",
                )
            })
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

    fn pin(&self, row: &Row) -> Fault {
        if row.text("decision") == PURCHASE.word && !self.purchasable.contains(&row.given("item")?)
        {
            let cause = format!("{} is never bought", quote(row.text("item")));
            return Some(("item", cause, "Give it a purchase_price, or remove the pin."));
        }
        self.made.lacks(row, "item")
    }
}

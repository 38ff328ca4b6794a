//! The input rules that the schemas cannot state, one function for each.

use super::{
    BOM, CHANGEOVER_COSTS, CHANGEOVER_TIMES, CHANGEOVERS, ITEMS, LOT, MAINTENANCE, OPERATIONS,
    PERIODS, PINS, POSITION, PURCHASE, RESOURCES, SETTINGS,
};
use crate::factory::schema::{Fault, Rule, cycle, faults};
use crate::kind::pins;
use crate::tables::limits::{MOST_GRID_CELLS, PLAN_A_PART};
use crate::tables::{InputError, Row, Tables, quote};
use std::collections::{HashMap, HashSet};

/// Of the from-to matrices of all resources together.
const MOST_PAIRS: usize = 4_000_000;

pub fn input_errors(tables: &Tables) -> Vec<InputError> {
    let known = Known::new(tables);
    let rules: [(_, Rule); 10] = [
        (&ITEMS, &|row| known.late_component(row)),
        (&RESOURCES, &|row| known.initial_setup(row)),
        (&OPERATIONS, &|row| known.route(row)),
        (&OPERATIONS, &|row| known.wear(row)),
        (&MAINTENANCE, &initial_wear),
        (&SETTINGS, &settings),
        (&PINS, &|row| known.pin(row)),
        (&CHANGEOVERS, &|row| known.changeover(row)),
        (&CHANGEOVER_TIMES, &|row| known.changeover(row)),
        (&CHANGEOVER_COSTS, &|row| known.changeover(row)),
    ];
    let mut errors = pins::input_errors(tables, &PINS, &[LOT, PURCHASE, POSITION]);
    errors.extend(faults(tables, &rules));
    errors.extend(repeated_changeovers(tables));
    errors.extend(cycle(tables));
    errors.extend(too_large(tables));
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
    let cause = format!("{} is no hour of a day", row.number("day_start"));
    (row.number("day_start") >= 24.0).then_some(("day_start", cause, "Enter one below 24."))
}

fn repeated_changeovers(tables: &Tables) -> Vec<InputError> {
    let (mut seen, mut errors) = (HashSet::new(), Vec::new());
    for schema in [&CHANGEOVERS, &CHANGEOVER_TIMES, &CHANGEOVER_COSTS] {
        for column in
            ["setup_time", "setup_cost"].into_iter().filter(|it| schema.position(it).is_some())
        {
            for row in tables.rows(schema).iter().filter(|row| row.optional(column).is_some()) {
                if !seen
                    .insert((column, ["from_item", "to_item", "resource"].map(|it| row.given(it))))
                {
                    let cause = format!("an earlier row gives this changeover's {column}");
                    errors.push(tables.error(row, column, cause, "Keep one of the two."));
                }
            }
        }
    }
    errors
}

fn too_large(tables: &Tables) -> Option<InputError> {
    let (operations, mut counts) = (tables.rows(&OPERATIONS), HashMap::<usize, usize>::new());
    operations.iter().for_each(|row| *counts.entry(row.index("resource")).or_default() += 1);
    let has_matrices = [&CHANGEOVERS, &CHANGEOVER_TIMES, &CHANGEOVER_COSTS]
        .into_iter()
        .any(|schema| !tables.rows(schema).is_empty());
    let pairs = counts
        .values()
        .fold(0_usize, |sum, count| sum.saturating_add(count.saturating_mul(*count)));
    let cause = if has_matrices && pairs > MOST_PAIRS {
        format!("the resources have more than {MOST_PAIRS} pairs of items to change between")
    } else if operations.len().saturating_mul(tables.rows(&PERIODS).len()) > MOST_GRID_CELLS {
        format!("operations times periods may be at most {MOST_GRID_CELLS}")
    } else {
        return None;
    };
    Some(InputError::new("", cause, PLAN_A_PART).in_table(OPERATIONS.name))
}

/// What the rules look up in other tables.
struct Known {
    components: HashSet<usize>,
    purchasable: HashSet<usize>,
    /// Items with each of their resources.
    operations: HashSet<(usize, usize)>,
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
            operations: operations
                .iter()
                .map(|row| (row.index("item"), row.index("resource")))
                .collect(),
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

    fn unmade(&self, row: &Row, column: &'static str) -> Fault {
        let pair = (row.given(column)?, row.given("resource")?);
        (!self.operations.contains(&pair)).then(|| {
            let cause = format!(
                "{} does not make {}",
                quote(row.text("resource")),
                quote(row.text(column))
            );
            (column, cause, "Add the operation, or correct this row.")
        })
    }

    fn initial_setup(&self, row: &Row) -> Fault {
        self.unmade(row, "initial_setup")
    }

    /// A matrix may have cells for items that its resource does not make, if they are 0.
    fn changeover(&self, row: &Row) -> Fault {
        let is_given = |column: &&str| row.has(column) && row.number(column) > 0.0;
        ["setup_time", "setup_cost"].into_iter().find(is_given)?;
        self.unmade(row, "from_item").or_else(|| self.unmade(row, "to_item"))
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
        self.unmade(row, "item")
    }
}

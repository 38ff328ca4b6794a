//! The input rules of the plant that the schemas cannot state, one function for each.

use super::ageing_rules::AgeingRules;
use super::{
    AGEING, BOM, EXTRA_RESOURCES, Fault, ITEMS, LOT, OPERATIONS, PERIOD_COSTS, PINS, PURCHASE,
    RECEIPTS, RESOURCES, Rule, SETUP_FAMILIES, cycle, faults,
};
use crate::tables::{InputError, Row, TableSchema, Tables, quote};
use std::collections::{HashMap, HashSet};

pub fn plant_errors(tables: &Tables) -> Vec<InputError> {
    let (known, ageing) = (Known::new(tables), AgeingRules::new(tables));
    let rules: [(_, Rule); 12] = [
        (&ITEMS, &lot_sizes),
        (&ITEMS, &scrap_and_orders),
        (&ITEMS, &late_share),
        (&ITEMS, &|row| ageing.item(row)),
        (&AGEING, &|row| ageing.age(row)),
        (&RECEIPTS, &|row| ageing.within_life(row)),
        (&RESOURCES, &|row| known.resource(row)),
        (&OPERATIONS, &|row| known.family(row)),
        (&EXTRA_RESOURCES, &|row| known.extra_resource(row)),
        (&BOM, &by_product),
        (&PERIOD_COSTS, &|row| known.period_cost(row)),
        (&PINS, &|row| known.pin(row)),
    ];
    let mut errors = faults(tables, &rules);
    let cost = |row: &Row| ["cost", "item", "resource", "period"].map(|column| row.given(column));
    errors.extend(repeats(tables, &PERIOD_COSTS, "cost", cost));
    errors.extend(repeats(tables, &AGEING, "age", |row| {
        (row.index("item"), row.number("age") as u64)
    }));
    errors.extend(cycle(tables));
    errors
}

fn lot_sizes(row: &Row) -> Fault {
    let (least, multiple) = (row.number("min_lot"), row.number("lot_multiple"));
    let is_whole = row.is_yes("whole_units");
    if is_whole && multiple.fract() != 0.0 {
        let cause = format!("{multiple} is no whole number, and the item comes in whole units");
        return Some(("lot_multiple", cause, "Enter a whole number, or set whole_units to no."));
    }
    let step = multiple.max(f64::from(is_whole));
    let smallest = if step > 0.0 { (least / step - 1e-9).ceil().max(1.0) * step } else { least };
    let most =
        row.optional("max_lot").filter(|&most| most == 0.0 || most < smallest * (1.0 - 1e-9))?;
    let cause = format!("no lot is possible: the largest is {most}, and the smallest {smallest}");
    Some(("max_lot", cause, "Raise it, or leave the cell empty for no limit."))
}

fn scrap_and_orders(row: &Row) -> Fault {
    if row.number("scrap") >= 1.0 {
        return Some((
            "scrap",
            "all of each lot would be scrap".to_owned(),
            "Enter a share below 1, such as 0.01 for 1%.",
        ));
    }
    (row.number("order_cost") > 0.0 && row.optional("purchase_price").is_none()).then(|| {
        let remedy = "Enter a purchase_price, which may be 0. A lot's own cost is the setup_cost of its operation.";
        ("order_cost", "the item has an order cost, and is never bought".to_owned(), remedy)
    })
}

fn late_share(row: &Row) -> Fault {
    (row.has("max_late_share")
        && row.number("max_late_share") > 0.0
        && row.optional("backlog_cost").is_none())
    .then(|| {
        let cause = "the item has no backlog cost, so it is never late".to_owned();
        ("max_late_share", cause, "Enter a backlog_cost, which may be 0.")
    })
}

fn by_product(row: &Row) -> Fault {
    let column = ["fixed_quantity", "periods_ahead"].into_iter().find(|it| row.number(it) > 0.0)?;
    (row.number("quantity") < 0.0).then(|| {
        let cause = format!("a quantity below 0 is a by-product, which takes no {column}");
        (column, cause, "Empty the cell. What a lot takes of the same item has a row of its own.")
    })
}

fn repeats<Key: Eq + std::hash::Hash>(
    tables: &Tables,
    schema: &TableSchema,
    column: &str,
    key: impl Fn(&Row) -> Key,
) -> Vec<InputError> {
    let mut seen = HashSet::new();
    let error = |row| {
        let cause = format!("an earlier row gives the same {column}");
        tables.error(row, column, cause, "Keep one of the two rows.")
    };
    tables.rows(schema).iter().filter(|row| !seen.insert(key(row))).map(error).collect()
}

/// What the rules look up in other tables.
struct Known<'a> {
    items: HashMap<usize, &'a Row>,
    resources: HashMap<usize, &'a Row>,
    /// Items with each of their resources, and with none.
    operations: HashSet<(usize, Option<usize>)>,
    families: HashSet<(usize, usize)>,
}

impl<'a> Known<'a> {
    fn new(tables: &'a Tables) -> Self {
        let by =
            |schema, name| tables.rows(schema).iter().map(|row| (row.index(name), row)).collect();
        let operation = |row: &Row| [row.given("resource"), None].map(|on| (row.index("item"), on));
        let family = |row: &Row| (row.index("setup_family"), row.index("resource"));
        Self {
            items: by(&ITEMS, "item"),
            resources: by(&RESOURCES, "resource"),
            operations: tables.rows(&OPERATIONS).iter().flat_map(operation).collect(),
            families: tables.rows(&SETUP_FAMILIES).iter().map(family).collect(),
        }
    }

    /// For the item in this column, on the row's resource or on any.
    fn operation(&self, row: &Row, item: &'static str, remedy: &'static str) -> Fault {
        let resource = row.given("resource");
        (!self.operations.contains(&(row.given(item)?, resource))).then(|| {
            let on =
                resource.map_or(String::new(), |_| format!(" on {}", quote(row.text("resource"))));
            let column = if item == "item" && resource.is_some() { "resource" } else { item };
            (column, format!("{} has no operation{on}", quote(row.text(item))), remedy)
        })
    }

    fn resource(&self, row: &Row) -> Fault {
        if row.number("max_overtime") > 0.0 && row.optional("overtime_cost").is_none() {
            return Some((
                "max_overtime",
                "the overtime has no cost".to_owned(),
                "Enter an overtime_cost, which may be 0.",
            ));
        }
        self.operation(row, "initial_setup", "Correct the item, or add the operation.")
    }

    fn family(&self, row: &Row) -> Fault {
        (!self.families.contains(&(row.given("setup_family")?, row.index("resource")))).then(|| {
            let cause = format!(
                "the family {} has no setup on {}",
                quote(row.text("setup_family")),
                quote(row.text("resource"))
            );
            ("setup_family", cause, "Add a row for the two to setup_families.")
        })
    }

    fn extra_resource(&self, row: &Row) -> Fault {
        self.operation(row, "item", "Remove the row, or add the operation.")
    }

    fn period_cost(&self, row: &Row) -> Fault {
        let cost = row.text("cost");
        let (owner, owners) = if cost == "overtime_cost" {
            ("resource", &self.resources)
        } else {
            ("item", &self.items)
        };
        let Some(at) = row.given(owner) else {
            return Some((owner, format!("a row for {cost} needs its {owner}"), "Enter it."));
        };
        if ["setup_cost", "unit_cost"].contains(&cost) {
            return self.operation(row, "item", "Remove the row, or add the operation.");
        }
        let other = if owner == "item" { "resource" } else { "item" };
        if row.given(other).is_some() {
            return Some((
                other,
                format!("a row for {cost} takes no {other}"),
                "Leave the cell empty.",
            ));
        }
        let usual = if cost == "order_cost" { "purchase_price" } else { cost };
        owners.get(&at)?.optional(usual).is_none().then(|| {
            (
                "cost",
                format!("{} has no usual {usual}", quote(row.text(owner))),
                "Enter one in its own table, or remove this row.",
            )
        })
    }

    fn pin(&self, row: &Row) -> Fault {
        let item = self.items.get(&row.given("item").filter(|_| row.number("quantity") > 0.0)?)?;
        if row.text("decision") == PURCHASE.word {
            return item.optional("purchase_price").is_none().then(|| {
                (
                    "item",
                    format!("{} is never bought", quote(row.text("item"))),
                    "Remove the pin, or enter a purchase_price.",
                )
            });
        }
        row.given("resource").filter(|_| row.text("decision") == LOT.word).and(self.operation(
            row,
            "item",
            "Remove the pin, or add the operation.",
        ))
    }
}

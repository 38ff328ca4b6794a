//! The table in the docs that says which kind has which rule of the plant. A kind has a rule if its
//! tables have the column, and it does not refuse it.

use super::facts::kind_named;
use crate::delivery::refusals::{MakeTo, REFUSALS, When};

/// Each with its table and its column.
const RULES: &[(&str, &str, &str)] = &[
    ("Components", "bom", "component"),
    ("A fixed quantity for each lot", "bom", "fixed_quantity"),
    ("By-products", "bom", "quantity"),
    ("Components taken earlier", "bom", "periods_ahead"),
    ("Lead times", "items", "lead_time"),
    ("Receipts", "receipts", "item"),
    ("Purchases", "items", "purchase_price"),
    ("A cost for each purchase", "items", "order_cost"),
    ("A smallest lot or purchase", "items", "min_lot"),
    ("A largest one", "items", "max_lot"),
    ("Multiples", "items", "lot_multiple"),
    ("Whole units", "items", "whole_units"),
    ("Lots that are never split", "items", "split_lots"),
    ("Scrap", "items", "scrap"),
    ("Safety stock", "items", "safety_stock"),
    ("Closing stock", "items", "closing_stock"),
    ("Backlog", "settings", "final_backlog"),
    ("A cap on backlog", "items", "max_late_share"),
    ("Shortfalls", "settings", "shortfalls"),
    ("Shelf life", "items", "shelf_life"),
    ("A life taken over from components", "items", "added_life"),
    ("Costs and losses by age", "ageing", "item"),
    ("Disposal", "items", "disposal_cost"),
    ("Overtime", "resources", "overtime_cost"),
    ("Setup families", "setup_families", "resource"),
    ("Extra resources", "extra_resources", "item"),
    ("Carried setups", "resources", "setup_carry_over"),
    ("Setup times that vary", "resources", "setup_spread"),
    ("Costs by period", "period_costs", "cost"),
    ("Changeovers by pair", "changeovers", "from_item"),
    ("Changeovers by colour, allergen or family", "attribute_changeovers", "from_value"),
    ("A least run after a changeover", "items", "min_run"),
    ("Tools", "operations", "tool"),
    ("Wear and maintenance", "operations", "wear"),
];

const NO_ORDER: &str = "the lots of a period have no order";

/// Why a kind lacks a column.
const ABSENT: &[(&str, &str, &str)] = &[
    ("production", "from_item", NO_ORDER),
    ("production", "from_value", NO_ORDER),
    ("production", "min_run", "a lot is one run"),
    ("production", "tool", "runs have no times, so a tool is an extra resource"),
    ("production", "wear", NO_ORDER),
    ("sequencing", "setup_spread", "a schedule needs certain times"),
    ("delivery", "max_late_share", "only customers are served late, at their own cost"),
    ("delivery", "shortfalls", "its searches cannot rank what customers miss"),
    ("delivery", "tool", "no run waits for another"),
    ("delivery", "wear", "its lines do not stop for maintenance"),
];

const KINDS: [(&str, Option<MakeTo>); 4] = [
    ("production", None),
    ("sequencing", None),
    ("delivery", Some(MakeTo::Stock)),
    ("delivery", Some(MakeTo::Order)),
];

/// As Markdown.
///
/// # Errors
///
/// If a kind lacks a rule without a reason, or has one that it is said to lack.
pub fn rule_reference() -> Result<String, String> {
    let mut text = "\n| Rule | In | Production | Sequencing | Delivery, to stock | Delivery, to order |\n|---|---|---|---|---|---|\n".to_owned();
    for &(rule, table, column) in RULES {
        let cells = KINDS.into_iter().map(|kind| cell(kind, table, column));
        let place = if ["items", "resources", "operations", "settings"].contains(&table)
            || column.contains('_') && table == "bom"
        {
            column
        } else {
            table
        };
        text += &format!(
            "| {rule} | `{place}` | {} |\n",
            cells.collect::<Result<Vec<_>, _>>()?.join(" | ")
        );
    }
    Ok(text)
}

fn cell(
    (kind, make_to): (&str, Option<MakeTo>),
    table: &str,
    column: &str,
) -> Result<String, String> {
    let mut tables = kind_named(kind).into_iter().flat_map(|entry| entry.tables);
    let has_column = tables.any(|it| it.name == table && it.position(column).is_some());
    let refusal = REFUSALS
        .iter()
        .find(|it| (Some(it.make_to), it.table.name, it.column) == (make_to, table, column));
    match (has_column, ABSENT.iter().find(|it| (it.0, it.1) == (kind, column)), refusal) {
        (true, None, None) => Ok("Yes".to_owned()),
        (true, None, Some(it)) if matches!(it.when, When::OfProduct(_) | When::NotBought) => {
            Ok("For bought components".to_owned())
        }
        (true, None, Some(it)) => Ok(format!("No: {}", it.reason)),
        (false, Some((.., reason)), _) => Ok(format!("No: {reason}")),
        _ => Err(format!("{kind} must either have {table}.{column} or a reason to lack it")),
    }
}

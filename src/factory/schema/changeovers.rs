//! The tables of setups that depend on the item before, as a list or as matrices.

use super::{ITEMS, RESOURCE, SETUP_FAMILIES};
use crate::tables::Accepts::{Amount, OneOf, Text};
use crate::tables::spelling::words::{joined, list};
use crate::tables::{Column, Extras, InputError, Measure, Shape, TableSchema, Tables, quote};
use std::collections::HashSet;

pub const UNLESS_LISTED: &str = "From no setup, and from any item whose changeover is not listed";

pub const MIN_RUN: Column =
    Column::new("min_run", Amount, "The least that follows a changeover in its period")
        .aliases(&["minimum_run"])
        .measures(Measure::Quantity)
        .if_absent("0");

const MATRICES: &[&str] = list!(
    "setup_times setup_matrix changeover_matrix changeover_time_matrix rustmatrix ruestmatrix rustzeiten"
);
const BY_ATTRIBUTE: &[&str] = list!(
    "colour_change color_change colour_changeovers color_changeovers allergen_changeovers \
     family_changeovers farbwechsel"
);

const FROM: Column = Column::naming("from_item", "items").aliases(&[
    "from",
    "from_to",
    "from_product",
    "from_sku",
    "from_material",
    "material_id_from",
    "von",
    "item",
]);
const TO: Column = Column::naming("to_item", "items").aliases(&[
    "to",
    "to_product",
    "to_sku",
    "to_material",
    "material_id_to",
    "nach",
]);
const ON: Column = RESOURCE.if_absent("each resource that makes both");
const TIME: Column = Column::new("setup_time", Amount, "The time that it takes")
    .aliases(&["time", "changeover_time", "hours", "minutes"])
    .measures(Measure::Time);
const COST: Column = Column::new("setup_cost", Amount, "What it costs")
    .aliases(&["cost", "changeover_cost"])
    .measures(Measure::Money);

pub const CHANGEOVERS: TableSchema = TableSchema {
    name: "changeovers",
    aliases: list!("setups sequence_dependent_setups setup_matrix changeover_matrix"),
    is_expected: false,
    extras: Extras::NONE,
    help: "Setups that depend on the item before. A row for one resource goes before one for all.",
    shape: Shape::Entries,
    columns: &[FROM, TO, ON, TIME.if_absent("the operation's"), COST.if_absent("the operation's")],
};

pub const CHANGEOVER_TIMES: TableSchema = TableSchema {
    name: "changeover_times",
    aliases: &joined::<{ MATRICES.len() + BY_ATTRIBUTE.len() }>(MATRICES, BY_ATTRIBUTE),
    help: "The times alone, so that they can be a matrix: from in the rows, and to in the headings.",
    columns: &[FROM, TO, TIME, ON],
    ..CHANGEOVERS
};

pub const CHANGEOVER_COSTS: TableSchema = TableSchema {
    name: "changeover_costs",
    aliases: &["setup_costs"],
    help: "The costs alone, in the same way.",
    columns: &[FROM, TO, COST, ON],
    ..CHANGEOVERS
};

pub const CHANGEOVER_TABLES: [&TableSchema; 3] =
    [&CHANGEOVERS, &CHANGEOVER_TIMES, &CHANGEOVER_COSTS];

/// The columns of the items by which changeovers can go.
pub const ATTRIBUTES: &[&str] = &["colour", "allergen", "family"];
pub const COLOUR: Column = attribute("colour").aliases(list!("color farbe couleur"));
pub const ALLERGEN: Column = attribute("allergen").aliases(list!("allergens allergene"));
pub const FAMILY: Column = attribute("family").aliases(list!("product_family changeover_group"));

const fn attribute(name: &'static str) -> Column {
    Column::new(name, Text, "Changeovers may go by it").if_absent("none").groups_rows()
}

pub const ATTRIBUTE_CHANGEOVERS: TableSchema = TableSchema {
    name: "attribute_changeovers",
    aliases: BY_ATTRIBUTE,
    help: "What a change of colour, allergen or family adds to the operation's setup.",
    columns: &[
        Column::new("from_value", Text, "Of the item before")
            .aliases(list!("from from_colour from_color from_allergen from_family von von_farbe")),
        Column::new("to_value", Text, "Of the next item")
            .aliases(list!("to to_colour to_color to_allergen to_family nach nach_farbe")),
        TIME.if_absent("0"),
        COST.if_absent("0"),
        RESOURCE.if_absent("each resource"),
        Column::new(
            "attribute",
            OneOf(ATTRIBUTES),
            "The column of the items that has these values",
        )
        .if_absent("each that has them"),
    ],
    ..CHANGEOVERS
};

/// Whether some changeover may depend on the item before.
pub fn has_changeovers(tables: &Tables) -> bool {
    let others = [&ATTRIBUTE_CHANGEOVERS, &SETUP_FAMILIES];
    CHANGEOVER_TABLES.into_iter().chain(others).any(|schema| !tables.rows(schema).is_empty())
}

/// A table that no item's attribute leads to would have no effect.
pub fn unused_attributes(tables: &Tables) -> Option<InputError> {
    let rows = tables.rows(&ATTRIBUTE_CHANGEOVERS);
    let items = tables.rows(&ITEMS).iter().filter(|_| !rows.is_empty());
    let values: HashSet<&str> =
        items.flat_map(|item| ATTRIBUTES.iter().map(|it| item.text(it))).collect();
    let first =
        rows.first().filter(|_| !rows.iter().any(|row| values.contains(row.text("to_value"))))?;
    let cause = format!(
        "no item has the colour, allergen or family {}, or any other of this table",
        quote(first.text("to_value"))
    );
    Some(tables.error(first, "to_value", cause, "Enter the items' values, or remove the table."))
}

pub fn repeated_changeovers(tables: &Tables) -> Vec<InputError> {
    let (mut seen, mut errors) = (HashSet::new(), Vec::new());
    let keys = ["from_item", "to_item", "from_value", "to_value", "attribute", "resource"];
    for schema in CHANGEOVER_TABLES.into_iter().chain([&ATTRIBUTE_CHANGEOVERS]) {
        for column in
            ["setup_time", "setup_cost"].into_iter().filter(|it| schema.position(it).is_some())
        {
            for row in tables.rows(schema).iter().filter(|row| row.optional(column).is_some()) {
                if !seen
                    .insert((column, keys.map(|it| if row.has(it) { row.text(it) } else { "" })))
                {
                    let cause = format!("an earlier row gives this changeover's {column}");
                    errors.push(tables.error(row, column, cause, "Keep one of the two."));
                }
            }
        }
    }
    errors
}

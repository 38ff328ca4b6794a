//! What making to stock and making to order each lack, and why.

use super::{
    AGEING, ATTRIBUTE_CHANGEOVERS, BOM, CHANGEOVER_COSTS, CHANGEOVER_TIMES, CHANGEOVERS,
    CUSTOMER_STOCK, EXTRA_RESOURCES, ITEMS, OPERATIONS, PERIOD_COSTS, PLACES, RECEIPTS, RESOURCES,
    SETTINGS, STAGES,
};
use crate::tables::{InputError, Row, TableSchema, Tables};
use MakeTo::{Order, Stock};
use When::{Given, Negative, NotBought, OfProduct, Unless, Zero};
use std::collections::HashSet;

#[derive(Clone, Copy, PartialEq)]
pub enum MakeTo {
    Stock,
    Order,
}

/// The cells that are refused.
#[derive(Clone, Copy)]
pub enum When {
    Given,
    /// This value says nothing.
    Unless(&'static str),
    /// The same, for an item that is made or ordered.
    OfProduct(&'static str),
    /// It names an item that is made or ordered, or that has no price.
    NotBought,
    Negative,
    Zero,
}

pub struct Refusal {
    pub make_to: MakeTo,
    pub table: &'static TableSchema,
    /// A table's first column stands for the table.
    pub column: &'static str,
    pub when: When,
    pub reason: &'static str,
}

const NO_ORDER: &str = "the lots of a period have no order";
const NO_TIMES: &str = "a period has no times within it";
const NO_STOCK: &str = "each order is made on its day, and no product is kept";
const ONE_PERIOD: &str = "there is only one period";
const NO_LOTS: &str = "the orders size the runs, and only a min_run holds for them";
const OWN_RUN: &str = "goods age only from the start of their run, by their shelf_life";

const fn refusal(
    make_to: MakeTo,
    (table, column): (&'static TableSchema, &'static str),
    when: When,
    reason: &'static str,
) -> Refusal {
    Refusal { make_to, table, column, when, reason }
}

pub const REFUSALS: &[Refusal] = &[
    refusal(Stock, (&ITEMS, "min_run"), Unless("0"), "a lot is one run, which has a min_lot"),
    refusal(Stock, (&CHANGEOVERS, "from_item"), Given, NO_ORDER),
    refusal(Stock, (&CHANGEOVER_TIMES, "from_item"), Given, NO_ORDER),
    refusal(Stock, (&CHANGEOVER_COSTS, "from_item"), Given, NO_ORDER),
    refusal(Stock, (&ATTRIBUTE_CHANGEOVERS, "from_value"), Given, NO_ORDER),
    refusal(Stock, (&PLACES, "opens"), Unless("0"), NO_TIMES),
    refusal(Stock, (&PLACES, "closes"), Given, NO_TIMES),
    refusal(Stock, (&SETTINGS, "split_orders"), Unless("yes"), "no lot is for one customer"),
    refusal(Order, (&ITEMS, "initial_stock"), OfProduct("0"), NO_STOCK),
    refusal(Order, (&ITEMS, "max_stock"), Given, NO_STOCK),
    refusal(Order, (&ITEMS, "safety_stock"), Unless("0"), NO_STOCK),
    refusal(Order, (&ITEMS, "safety_buildup"), Unless("1"), NO_STOCK),
    refusal(Order, (&ITEMS, "closing_stock"), Unless("0"), NO_STOCK),
    refusal(Order, (&ITEMS, "lead_time"), Unless("0"), ONE_PERIOD),
    refusal(Order, (&ITEMS, "min_lot"), OfProduct("0"), NO_LOTS),
    refusal(Order, (&ITEMS, "lot_multiple"), OfProduct("0"), NO_LOTS),
    refusal(Order, (&ITEMS, "max_lot"), Given, NO_LOTS),
    refusal(Order, (&ITEMS, "split_lots"), Unless("yes"), NO_LOTS),
    refusal(Order, (&ITEMS, "purchase_price"), OfProduct(""), "only components are bought"),
    refusal(Order, (&ITEMS, "order_cost"), OfProduct("0"), "only components are bought"),
    refusal(Order, (&ITEMS, "added_life"), Given, OWN_RUN),
    refusal(Order, (&ITEMS, "customer_life"), Given, OWN_RUN),
    refusal(Order, (&ITEMS, "disposal_cost"), Unless("0"), NO_STOCK),
    refusal(Order, (&AGEING, "item"), Given, OWN_RUN),
    refusal(Order, (&RESOURCES, "setup_carry_over"), Unless("no"), ONE_PERIOD),
    refusal(Order, (&RESOURCES, "setup_spread"), Unless("0"), "departures need certain times"),
    refusal(Order, (&OPERATIONS, "unit_time"), Zero, "each run must take some time"),
    refusal(Order, (&EXTRA_RESOURCES, "item"), Given, "each line is timed by itself"),
    refusal(Order, (&STAGES, "stage"), Given, "each item is made in one step"),
    refusal(Order, (&BOM, "quantity"), Negative, NO_STOCK),
    refusal(Order, (&BOM, "component"), NotBought, "no run waits for another"),
    refusal(Order, (&BOM, "fixed_quantity"), Unless("0"), NO_LOTS),
    refusal(Order, (&BOM, "periods_ahead"), Unless("0"), ONE_PERIOD),
    refusal(Order, (&RECEIPTS, "item"), Given, "what is there for the day is initial_stock"),
    refusal(Order, (&PERIOD_COSTS, "cost"), Given, ONE_PERIOD),
    refusal(Order, (&CUSTOMER_STOCK, "customer"), Given, NO_STOCK),
    refusal(Order, (&SETTINGS, "split_deliveries"), Unless("no"), "a customer has one stop"),
    refusal(Order, (&SETTINGS, "final_backlog"), Unless("cleared"), ONE_PERIOD),
];

/// The names of the items by their part.
pub struct Roles {
    /// Made or ordered.
    pub products: HashSet<String>,
    pub priced: HashSet<String>,
}

impl Refusal {
    /// `text` gives the cells of a row by their column.
    pub fn meets(&self, text: impl Fn(&str) -> String, roles: &Roles) -> bool {
        let value = text(self.column);
        !value.is_empty()
            && match self.when {
                Given => true,
                Unless(neutral) => value != neutral,
                OfProduct(neutral) => value != neutral && roles.products.contains(&text("item")),
                NotBought => roles.products.contains(&value) || !roles.priced.contains(&value),
                Negative => value.parse().is_ok_and(|number: f64| number < 0.0),
                Zero => value.parse() == Ok(0.0),
            }
    }

    /// Whether it is about whole rows, and not about one of their cells.
    pub fn is_of_rows(&self) -> bool {
        self.table.column(self.column).is_required()
    }

    pub fn cause(&self) -> String {
        let what = match self.when {
            NotBought => "a component that is not only bought".to_owned(),
            Negative => "a by-product".to_owned(),
            Zero => format!("a {} of 0", self.column),
            _ if self.table.columns[0].name == self.column => self.table.name.to_owned(),
            _ => self.column.to_owned(),
        };
        let own = if self.make_to == Order { "order" } else { "stock" };
        let whose = if matches!(self.when, OfProduct(_)) { " for a product" } else { "" };
        format!("{what} cannot be combined with making to {own}{whose}: {}", self.reason)
    }

    pub fn remedy(&self) -> &'static str {
        match (self.make_to, self.column) {
            (Stock, "min_run") => "Enter it as min_lot, and in JSON set the version to 2.",
            (Order, "min_lot") => "Enter it as min_run, or set make_to to stock in the settings.",
            (Stock, _) => "Leave it out, or set make_to to order in the settings.",
            (Order, _) => "Leave it out, or set make_to to stock in the settings.",
        }
    }
}

/// Each refusal is named once, at its first row.
pub fn errors(tables: &Tables, make_to: MakeTo) -> Vec<InputError> {
    let name = |row: &Row| row.text("item").to_owned();
    let priced = tables.rows(&ITEMS).iter().filter(|row| row.optional("purchase_price").is_some());
    let roles = Roles {
        products: tables
            .rows(&OPERATIONS)
            .iter()
            .chain(tables.rows(&super::DEMAND))
            .map(name)
            .collect(),
        priced: priced.map(name).collect(),
    };
    let error = |refusal: &Refusal| {
        let text = |row: &Row, column: &str| {
            row.optional(column).map_or_else(|| row.text(column).to_owned(), |it| it.to_string())
        };
        let mut rows = tables.rows(refusal.table).iter();
        let row = rows.find(|row| refusal.meets(|column| text(row, column), &roles))?;
        Some(tables.error(row, refusal.column, refusal.cause(), refusal.remedy()))
    };
    REFUSALS.iter().filter(|it| it.make_to == make_to).filter_map(error).collect()
}

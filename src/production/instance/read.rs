//! From validated tables to an instance.

use super::ageing::add_ageing;
use super::{Cost, Family, Hold, Instance, Item, Link, LotSizes, Operation, Resource, Supplier};
use crate::factory::goals::Goals;
use crate::factory::schema::safety_stocks;
use crate::factory::structure::parents_first;
use crate::kind::pins;
use crate::production::schema::{
    BOM, CAPACITY, DEMAND, EXTRA_RESOURCES, ITEMS, LOT, OPERATIONS, PERIOD_COSTS, PERIODS, PINS,
    PURCHASE, RECEIPTS, RESOURCES, SETTINGS, SETUP_FAMILIES, STAGES,
};
use crate::tables::calendar::time_unit;
use crate::tables::{Row, Tables};
use std::collections::{BTreeMap, HashMap};

impl Instance {
    pub(in crate::production) fn new(tables: &Tables) -> Self {
        let periods = tables.names(&PERIODS);
        let [demand, receipts] =
            [&DEMAND, &RECEIPTS].map(|table| tables.by_period(table, "item", "quantity"));
        let mut items: Vec<Item> =
            tables.rows(&ITEMS).iter().zip(demand.into_iter().zip(receipts)).map(item).collect();
        add_operations(tables, &mut items);
        add_pins(tables, &mut items);
        add_ageing(tables, &mut items);
        let links = add_links(tables, &mut items);
        let capacity = tables.by_period(&CAPACITY, "resource", "time");
        let allows = |settings: &Row| settings.text("final_backlog") == "allowed";
        Self {
            goals: Goals::new(tables).into(),
            time_unit: time_unit(tables).0,
            frozen: pins::frozen_periods(tables, &PINS, periods.len()),
            resources: tables.rows(&RESOURCES).iter().zip(capacity).map(resource).collect(),
            families: tables.rows(&SETUP_FAMILIES).iter().map(family).collect(),
            stages: stages(tables),
            parents_first: parents_first(items.len(), &links).unwrap_or_default(),
            period_costs: period_costs(tables, &items),
            allows_final_backlog: tables.rows(&SETTINGS).iter().any(allows),
            periods,
            items,
        }
    }
}

/// A span longer than the horizon acts like the horizon.
fn span(row: &Row, column: &str, periods: usize) -> usize {
    (row.number(column) as usize).min(periods)
}

fn item((row, (demand, receipts)): (&Row, (Vec<f64>, Vec<f64>))) -> Item {
    let (periods, closing_stock) = (demand.len(), row.number("closing_stock"));
    let mut safety_stock = safety_stocks(row, periods);
    // A stock that starts low is a fact: nothing can raise it within the lead time.
    if row.number("initial_stock") < row.number("safety_stock")
        && row.optional("backlog_cost").is_none()
    {
        safety_stock[..span(row, "lead_time", periods)].fill(0.0);
    }
    let supplier =
        |price| Supplier { price, order_cost: row.number("order_cost"), pins: BTreeMap::new() };
    Item {
        name: row.text("item").to_owned(),
        holding_cost: row.number("holding_cost"),
        initial_stock: row.number("initial_stock"),
        backlog_cost: row.optional("backlog_cost"),
        most_late_share: row.optional("max_late_share"),
        is_unsplit: row.text("split_lots") == "no",
        ageing: None,
        safety_stock,
        closing_stock,
        lead_time: span(row, "lead_time", periods),
        good_share: 1.0 - row.number("scrap"),
        sizes: LotSizes {
            least: row.number("min_lot"),
            most: row.optional("max_lot").unwrap_or(f64::INFINITY),
            multiple: row.number("lot_multiple").max(f64::from(row.is_yes("whole_units"))),
        },
        supplier: row.optional("purchase_price").map(supplier),
        demand,
        receipts,
        pins: BTreeMap::new(),
        operations: Vec::new(),
        components: Vec::new(),
        parents: Vec::new(),
    }
}

fn resource((row, capacity): (&Row, Vec<f64>)) -> Resource {
    let overtime_cost = row.optional("overtime_cost");
    Resource {
        name: row.text("resource").to_owned(),
        overtime_cost,
        most_overtime: overtime_cost
            .map_or(0.0, |_| row.optional("max_overtime").unwrap_or(f64::INFINITY)),
        capacity,
        carries_setups: row.is_yes("setup_carry_over"),
        initial_setup: row.given("initial_setup"),
        setup_spread: row.number("setup_spread"),
    }
}

fn stages(tables: &Tables) -> Vec<(String, Vec<usize>)> {
    let mut stages: Vec<_> =
        tables.names(&STAGES).into_iter().map(|name| (name, Vec::new())).collect();
    tables
        .rows(&STAGES)
        .iter()
        .for_each(|row| stages[row.index("stage")].1.push(row.index("resource")));
    stages
}

fn family(row: &Row) -> Family {
    Family {
        name: row.text("setup_family").to_owned(),
        resource: row.index("resource"),
        setup_time: row.number("setup_time"),
        setup_cost: row.number("setup_cost"),
    }
}

fn add_operations(tables: &Tables, items: &mut [Item]) {
    let key = |row: &Row| (row.given("setup_family"), row.index("resource"));
    let families: HashMap<_, usize> =
        tables.rows(&SETUP_FAMILIES).iter().map(key).zip(0..).collect();
    for row in tables.rows(&OPERATIONS) {
        items[row.index("item")].operations.push(Operation {
            resource: row.index("resource"),
            unit_time: row.number("unit_time"),
            setup_time: row.number("setup_time"),
            setup_cost: row.number("setup_cost"),
            unit_cost: row.number("unit_cost"),
            family: families.get(&key(row)).copied(),
            extra_holds: Vec::new(),
        });
    }
    items.iter_mut().for_each(|item| item.is_unsplit &= item.operations.len() > 1);
    for row in tables.rows(&EXTRA_RESOURCES) {
        let operations = items[row.index("item")].operations.iter_mut();
        for operation in operations.filter(|operation| is_meant(row, operation)) {
            operation.extra_holds.push(Hold {
                resource: row.index("also_holds"),
                unit_time: row.number("unit_time"),
                setup_time: row.number("setup_time"),
            });
        }
    }
}

/// A row without a resource is about each of its item's operations.
fn is_meant(row: &Row, operation: &Operation) -> bool {
    row.given("resource").is_none_or(|resource| resource == operation.resource)
}

fn add_pins(tables: &Tables, items: &mut [Item]) {
    for row in tables.rows(&PINS) {
        let (item, period, quantity) =
            (&mut items[row.index("item")], row.index("period"), row.number("quantity"));
        if row.text("decision") == LOT.word {
            item.pins.insert((period, row.index("resource")), quantity);
        } else if let Some(supplier) =
            item.supplier.as_mut().filter(|_| row.text("decision") == PURCHASE.word)
        {
            supplier.pins.insert(period, quantity);
        }
    }
}

/// Returns the pairs of parent and component.
fn add_links(tables: &Tables, items: &mut [Item]) -> Vec<(usize, usize)> {
    let mut quantities = BTreeMap::new();
    for row in tables.rows(&BOM).iter().filter(|row| row.number("quantity") > 0.0) {
        let ahead = span(row, "periods_ahead", items[0].demand.len());
        *quantities.entry((row.index("parent"), row.index("component"), ahead)).or_default() +=
            row.number("quantity");
    }
    for (&(parent, component, periods_ahead), &quantity) in &quantities {
        items[parent].components.push(Link { item: component, quantity, periods_ahead });
        items[component].parents.push(Link { item: parent, quantity, periods_ahead });
    }
    quantities.into_keys().map(|(parent, component, _)| (parent, component)).collect()
}

fn period_costs(tables: &Tables, items: &[Item]) -> HashMap<(Cost, usize), f64> {
    let mut rows: Vec<&Row> = tables.rows(&PERIOD_COSTS).iter().collect();
    // A row that names a resource overrules one for all of the item's.
    rows.sort_by_key(|row| row.given("resource").is_some());
    let mut amounts = HashMap::new();
    for row in rows {
        let item = row.index("item");
        let resources =
            items[item].operations.iter().filter(|op| is_meant(row, op)).map(|op| op.resource);
        let costs = match row.text("cost") {
            "holding_cost" => vec![Cost::Holding(item)],
            "backlog_cost" => vec![Cost::Backlog(item)],
            "purchase_price" => vec![Cost::Price(item)],
            "order_cost" => vec![Cost::Order(item)],
            "disposal_cost" => vec![Cost::Disposal(item)],
            "setup_cost" => resources.map(|resource| Cost::Setup(item, resource)).collect(),
            "unit_cost" => resources.map(|resource| Cost::Making(item, resource)).collect(),
            _ => vec![Cost::Overtime(row.index("resource"))],
        };
        amounts.extend(
            costs.into_iter().map(|cost| ((cost, row.index("period")), row.number("amount"))),
        );
    }
    amounts
}

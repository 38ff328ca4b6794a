//! From validated tables to a factory. A column that a kind lacks counts as empty.

use super::ageing::add_ageing;
use super::{Cost, Factory, Family, Hold, Item, Link, LotSizes, Operation, Resource, Supplier};
use crate::factory::goals::Goals;
use crate::factory::schema::{
    BOM, CAPACITY, DEMAND, EXTRA_RESOURCES, ITEMS, LOT, OPERATIONS, PERIOD_COSTS, PERIODS, PINS,
    PURCHASE, RECEIPTS, RESOURCES, SETUP_FAMILIES, SHORTFALLS, STAGES, safety_stocks,
};
use crate::factory::structure::parents_first;
use crate::kind::pins;
use crate::tables::calendar::time_unit;
use crate::tables::{Row, Tables};
use std::collections::{BTreeMap, HashMap};

impl Factory {
    pub fn new(tables: &Tables) -> Self {
        let periods = tables.names(&PERIODS);
        let mut items: Vec<Item> =
            tables.rows(&ITEMS).iter().map(|row| item(row, periods.len())).collect();
        for row in tables.rows(&DEMAND) {
            items[row.index("item")].demand[row.index("period")] += row.number("quantity");
        }
        for row in tables.rows(&RECEIPTS) {
            items[row.index("item")].receipts[row.index("period")] += row.number("quantity");
        }
        let capacity = tables.by_period(&CAPACITY, "resource", "time");
        let has_goals = tables.has_setting(SHORTFALLS.name);
        let mut factory = Self {
            goals: if has_goals { Goals::new(tables) } else { Goals::default() }.into(),
            time_unit: time_unit(tables).0,
            frozen: pins::frozen_periods(tables, &PINS, periods.len()),
            resources: tables.rows(&RESOURCES).iter().zip(capacity).map(resource).collect(),
            families: tables.rows(&SETUP_FAMILIES).iter().map(family).collect(),
            stages: stages(tables),
            parents_first: Vec::new(),
            period_costs: HashMap::new(),
            allows_final_backlog: tables.setting("final_backlog") == "allowed",
            item_count: items.len(),
            periods,
            items,
        };
        factory.add_operations(tables);
        factory.add_holds(tables);
        factory.add_pins(tables);
        factory.add_links(tables);
        factory.add_period_costs(tables);
        add_ageing(tables, &mut factory);
        factory
    }

    fn add_operations(&mut self, tables: &Tables) {
        let key = |row: &Row| (row.given("setup_family"), row.index("resource"));
        let families: HashMap<_, usize> =
            tables.rows(&SETUP_FAMILIES).iter().map(key).zip(0..).collect();
        let step = |row: &Row| number(row, "route_step");
        let mut rows: Vec<(usize, &Row)> = tables.rows(&OPERATIONS).iter().enumerate().collect();
        rows.sort_by(|(_, a), (_, b)| {
            a.index("item").cmp(&b.index("item")).then(step(b).total_cmp(&step(a)))
        });
        for (at, &(position, row)) in rows.iter().enumerate() {
            let named = row.index("item");
            if at > 0 && rows[at - 1].1.index("item") == named && step(rows[at - 1].1) != step(row)
            {
                self.add_step(named, step(row), tables.rows(&ITEMS)[named].is_yes("whole_units"));
            }
            let made = self.first_step(named);
            self.items[made].initial_stock += number(row, "initial_wip");
            self.items[made].operations.push(Operation {
                row: position,
                resource: row.index("resource"),
                unit_time: row.number("unit_time"),
                setup_time: row.number("setup_time"),
                setup_cost: row.number("setup_cost"),
                unit_cost: row.number("unit_cost"),
                family: families.get(&key(row)).copied(),
                extra_holds: Vec::new(),
            });
        }
        self.items.iter_mut().for_each(|item| item.is_unsplit &= item.operations.len() > 1);
    }

    fn add_step(&mut self, named: usize, step: f64, is_whole: bool) {
        let (at, item) = (self.items.len(), &mut self.items[named]);
        item.earlier_steps.push(at);
        let name = format!("{} after step {step}", item.name);
        let waiting = Item {
            step_of: Some(named),
            sizes: LotSizes { multiple: f64::from(is_whole), ..LotSizes::ANY },
            ..Item::plain(name, item.holding_cost, item.demand.len())
        };
        self.items.push(waiting);
    }

    /// What takes an item's components.
    fn first_step(&self, item: usize) -> usize {
        self.items[item].earlier_steps.last().copied().unwrap_or(item)
    }

    /// The operations that a row is about, each as what it makes and its resource. A row without a
    /// resource is about all of its item's.
    fn meant_by(&self, row: &Row) -> Vec<(usize, usize)> {
        let item = row.index("item");
        let steps = [item].into_iter().chain(self.items[item].earlier_steps.iter().copied());
        let all =
            steps.flat_map(|at| self.items[at].operations.iter().map(move |it| (at, it.resource)));
        all.filter(|&(_, own)| row.given("resource").is_none_or(|meant| meant == own)).collect()
    }

    fn add_holds(&mut self, tables: &Tables) {
        for row in tables.rows(&EXTRA_RESOURCES) {
            let hold = Hold {
                resource: row.index("also_holds"),
                unit_time: row.number("unit_time"),
                setup_time: row.number("setup_time"),
            };
            for (item, resource) in self.meant_by(row) {
                let own =
                    self.items[item].operations.iter_mut().filter(|it| it.resource == resource);
                own.for_each(|operation| operation.extra_holds.push(hold));
            }
        }
    }

    fn add_pins(&mut self, tables: &Tables) {
        for row in tables.rows(&PINS) {
            let (item, period, quantity) =
                (row.index("item"), row.index("period"), row.number("quantity"));
            if row.text("decision") == LOT.word {
                let made = self.step_on(item, row.index("resource"));
                self.items[made].pins.insert((period, row.index("resource")), quantity);
            } else if let Some(supplier) =
                self.items[item].supplier.as_mut().filter(|_| row.text("decision") == PURCHASE.word)
            {
                supplier.pins.insert(period, quantity);
            }
        }
    }

    fn add_links(&mut self, tables: &Tables) {
        // By parent, other item, periods ahead and whether it is a by-product.
        let mut links = BTreeMap::<_, (f64, f64)>::new();
        for (at, item) in self.items.iter().enumerate() {
            let later = [at].into_iter().chain(item.earlier_steps.iter().copied());
            links.extend(
                later.zip(&item.earlier_steps).map(|(a, &b)| ((a, b, 0, false), (1.0, 0.0))),
            );
        }
        for row in tables.rows(&BOM) {
            let (quantity, fixed) = (row.number("quantity"), row.number("fixed_quantity"));
            let (parent, is_given) = (row.index("parent"), quantity < 0.0);
            let parent = if is_given { parent } else { self.first_step(parent) };
            let ahead = span(row, "periods_ahead", self.periods.len());
            if quantity != 0.0 || fixed > 0.0 {
                let sums =
                    links.entry((parent, row.index("component"), ahead, is_given)).or_default();
                *sums = (sums.0 + quantity.abs(), sums.1 + fixed);
            }
        }
        for (&(parent, other, periods_ahead, is_given), &(quantity, fixed)) in &links {
            let link = |item: usize| Link { item, quantity, fixed, periods_ahead };
            if is_given {
                self.items[parent].by_products.push(link(other));
                self.items[other].sources.push(link(parent));
            } else {
                self.items[parent].components.push(link(other));
                self.items[other].parents.push(link(parent));
            }
        }
        let pairs: Vec<_> = links.into_keys().map(|(parent, other, ..)| (parent, other)).collect();
        self.parents_first = parents_first(self.items.len(), &pairs).unwrap_or_default();
    }

    fn add_period_costs(&mut self, tables: &Tables) {
        let mut rows: Vec<&Row> = tables.rows(&PERIOD_COSTS).iter().collect();
        // A row that names a resource overrules one for all of the item's.
        rows.sort_by_key(|row| row.given("resource").is_some());
        for row in rows {
            let (item, operations) = (row.index("item"), self.meant_by(row).into_iter());
            let costs = match row.text("cost") {
                "holding_cost" => vec![Cost::Holding(item)],
                "backlog_cost" => vec![Cost::Backlog(item)],
                "purchase_price" => vec![Cost::Price(item)],
                "order_cost" => vec![Cost::Order(item)],
                "disposal_cost" => vec![Cost::Disposal(item)],
                "setup_cost" => operations.map(|(item, on)| Cost::Setup(item, on)).collect(),
                "unit_cost" => operations.map(|(item, on)| Cost::Making(item, on)).collect(),
                _ => vec![Cost::Overtime(row.index("resource"))],
            };
            self.period_costs.extend(
                costs.into_iter().map(|cost| ((cost, row.index("period")), row.number("amount"))),
            );
        }
    }
}

fn optional(row: &Row, column: &str) -> Option<f64> {
    row.has(column).then(|| row.optional(column))?
}

fn number(row: &Row, column: &str) -> f64 {
    optional(row, column).unwrap_or(0.0)
}

/// A span longer than the horizon acts like the horizon.
fn span(row: &Row, column: &str, periods: usize) -> usize {
    (row.number(column) as usize).min(periods)
}

fn item(row: &Row, periods: usize) -> Item {
    let mut safety_stock = safety_stocks(row, periods);
    // A stock that starts low is a fact: nothing can raise it within the lead time.
    if row.number("initial_stock") < row.number("safety_stock")
        && optional(row, "backlog_cost").is_none()
    {
        safety_stock[..span(row, "lead_time", periods)].fill(0.0);
    }
    let supplier =
        |price| Supplier { price, order_cost: row.number("order_cost"), pins: BTreeMap::new() };
    let mut item = Item {
        initial_stock: row.number("initial_stock"),
        initial_backlog: number(row, "initial_backlog"),
        backlog_cost: optional(row, "backlog_cost"),
        most_late_share: optional(row, "max_late_share"),
        is_unsplit: row.has("split_lots") && row.text("split_lots") == "no",
        safety_stock,
        closing_stock: row.number("closing_stock"),
        lead_time: span(row, "lead_time", periods),
        good_share: 1.0 - row.number("scrap"),
        sizes: LotSizes {
            least: row.number("min_lot"),
            most: row.optional("max_lot").unwrap_or(f64::INFINITY),
            multiple: row.number("lot_multiple").max(f64::from(row.is_yes("whole_units"))),
        },
        supplier: row.optional("purchase_price").map(supplier),
        ..Item::plain(row.text("item").to_owned(), row.number("holding_cost"), periods)
    };
    item.demand[0] = item.initial_backlog;
    item
}

fn resource((row, capacity): (&Row, Vec<f64>)) -> Resource {
    let overtime_cost = row.optional("overtime_cost");
    Resource {
        name: row.text("resource").to_owned(),
        overtime_cost,
        most_overtime: overtime_cost
            .map_or(0.0, |_| row.optional("max_overtime").unwrap_or(f64::INFINITY)),
        capacity,
        carries_setups: row.has("setup_carry_over") && row.is_yes("setup_carry_over"),
        initial_setup: row.given("initial_setup"),
        setup_spread: number(row, "setup_spread"),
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

//! Due dates and safety stocks as goals: what a plan misses, and the search for the least of it.
//!
//! Plans rank by their misses, level by level, and then by cost. There is one level for the late
//! demand of each priority, and a last one for safety stock. Each sums units short over periods.

mod model;
mod report;
mod rolling;
mod search;
mod service;
mod stand_in;

pub(crate) use model::ModelUser;
pub(crate) use report::{report, views};
pub(crate) use search::{Lateness, Needs, Yielding, priced, solve};
pub(crate) use service::Service;

use super::schema::{DEMAND, ITEMS, PERIODS, SHORTFALLS, safety_stocks};
use crate::tables::calendar::{Calendar, PLAN_START, read_date};
use crate::tables::{Row, Tables};
use chrono::NaiveDate;

#[derive(Debug, Default)]
pub(crate) struct Goals {
    /// Whether a plan may miss them.
    pub are_allowed: bool,
    /// Whether a valid plan can have anything to report.
    pub have_news: bool,
    /// By item.
    items: Vec<ItemGoals>,
    /// How many priorities the demand has.
    priorities: usize,
    periods: Vec<String>,
    calendar: Option<Calendar>,
}

#[derive(Debug)]
struct ItemGoals {
    name: String,
    unit: String,
    /// By period, for each level that it has demand on, from the first.
    demand: Vec<(usize, Vec<f64>)>,
    /// By period.
    safety_stock: Vec<f64>,
    /// In the order in which they are served. Empty without orders, dates and priorities.
    lines: Vec<Line>,
}

/// A row of the demand.
#[derive(Debug, Default)]
struct Line {
    order: String,
    line: String,
    customer: String,
    priority: Option<f64>,
    level: usize,
    period: usize,
    due: Option<NaiveDate>,
    quantity: f64,
}

impl Line {
    fn is_listed(&self) -> bool {
        (!self.order.is_empty() || self.due.is_some()) && self.quantity > 0.0
    }
}

/// False for a kind without that setting.
pub(crate) fn are_shortfalls_allowed(tables: &Tables) -> bool {
    let has_setting = tables.has_setting(SHORTFALLS.name);
    match tables.setting(SHORTFALLS.name) {
        "" => has_setting && !tables.setting(PLAN_START.name).is_empty(),
        stated => stated == "allowed",
    }
}

impl Goals {
    pub fn new(tables: &Tables) -> Self {
        let (periods, rows) = (tables.names(&PERIODS), tables.rows(&DEMAND));
        let priority = |row: &Row| row.optional("priority").map_or(u64::MAX, |it| it as u64);
        let mut priorities: Vec<u64> = rows.iter().map(priority).collect();
        priorities.sort_unstable();
        priorities.dedup();
        let item = |row: &Row| ItemGoals {
            name: row.text("item").to_owned(),
            unit: row.text("unit").to_owned(),
            demand: Vec::new(),
            safety_stock: safety_stocks(row, periods.len()),
            lines: Vec::new(),
        };
        let mut items: Vec<ItemGoals> = tables.rows(&ITEMS).iter().map(item).collect();
        let has_lines = rows.iter().any(|row| row.given("order").or(row.given("due")).is_some());
        let backlogs = tables
            .rows(&ITEMS)
            .iter()
            .filter(|row| row.has("initial_backlog") && row.number("initial_backlog") > 0.0);
        let backlogs = backlogs.map(|row| {
            (row.index("item"), Line { quantity: row.number("initial_backlog"), ..Line::default() })
        });
        let line = |row: &Row| Line {
            order: row.text("order").to_owned(),
            line: row.text("line").to_owned(),
            customer: row.text("customer").to_owned(),
            priority: row.optional("priority"),
            level: priorities.partition_point(|&other| other < priority(row)),
            period: row.index("period"),
            due: row.given("due").and_then(|_| read_date(row.text("due"))).map(|due| due.date()),
            quantity: row.number("quantity"),
        };
        for (at, line) in backlogs.chain(rows.iter().map(|row| (row.index("item"), line(row)))) {
            let item = &mut items[at];
            let place =
                item.demand.binary_search_by_key(&line.level, |it| it.0).unwrap_or_else(|place| {
                    item.demand.insert(place, (line.level, vec![0.0; periods.len()]));
                    place
                });
            item.demand[place].1[line.period] += line.quantity;
            item.lines.extend((has_lines || priorities.len() > 1).then_some(line));
        }
        for item in &mut items {
            // Of lines that are due together, the small ones first, so that the fewest are late.
            let rank = |line: &Line| (line.level, line.period, line.due.is_none(), line.due);
            item.lines.sort_by(|one, other| {
                rank(one).cmp(&rank(other)).then(one.quantity.total_cmp(&other.quantity))
            });
        }
        let are_allowed = are_shortfalls_allowed(tables);
        let may_dip = |row: &Row| {
            row.optional("backlog_cost").is_some()
                || row.number("initial_stock") < row.number("safety_stock")
        };
        let have_news = are_allowed || has_lines || tables.rows(&ITEMS).iter().any(may_dip);
        Self {
            are_allowed,
            have_news,
            items,
            priorities: priorities.len().max(1),
            calendar: Calendar::of(tables),
            periods,
        }
    }

    /// Empty if it is not stated.
    pub fn unit(&self, item: usize) -> &str {
        self.items.get(item).map_or("", |item| &item.unit)
    }

    /// One for each priority, and one for safety stock.
    fn levels(&self) -> usize {
        self.priorities + 1
    }

    /// By level. There is a service for each item.
    pub fn misses(&self, services: &[Service]) -> Vec<f64> {
        let mut misses = vec![0.0; self.levels()];
        for (item, service) in self.items.iter().zip(services) {
            for ((level, _), late) in item.demand.iter().zip(&service.late) {
                misses[*level] += late.iter().sum::<f64>();
            }
            misses[self.priorities] += service.below_safety.iter().sum::<f64>();
        }
        misses
    }
}

impl ItemGoals {
    fn due(&self, period: usize) -> f64 {
        self.demand.iter().fold(0.0, |sum, (_, demand)| sum + demand[period])
    }
}

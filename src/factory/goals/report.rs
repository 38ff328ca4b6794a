//! What a plan misses, and how each order line fares: as tables for programs and as lists.

use super::{Goals, ItemGoals, Line, Service, Yielding};
use crate::kind::{REPORT_COLUMNS, REPORTS, Report};
use crate::report::format::{amount, counted, labelled};
use crate::report::{Choices, Figure, Listing, View};
use crate::tables::{Cell, Sheet, without_noise};
use chrono::NaiveDate;

const LATE: &str = "demand";
const BELOW: &str = "safety stock";
const ROWS_SHOWN: usize = 300;

struct Shortfall<'a> {
    item: &'a ItemGoals,
    period: usize,
    quantity: f64,
    rule: &'static str,
}

struct LineStatus<'a> {
    item: &'a ItemGoals,
    line: &'a Line,
    due: Option<NaiveDate>,
    /// The period by whose end all of it is there.
    ready: Option<usize>,
    days_late: Option<i64>,
    /// Empty if it is in time.
    cause: String,
}

impl Goals {
    /// In order of time.
    fn shortfalls(&self, services: &[Service]) -> Vec<Shortfall<'_>> {
        let mut all = Vec::new();
        for period in 0..self.periods.len() {
            for (item, service) in self.items.iter().zip(services) {
                let own = [(service.owed(period), LATE), (service.below_safety[period], BELOW)];
                let own = own.into_iter().filter(|&(quantity, _)| quantity > 0.0);
                all.extend(own.map(|(quantity, rule)| Shortfall { item, period, quantity, rule }));
            }
        }
        all
    }

    /// The late ones first, and then by date.
    fn statuses(&self, services: &[Service]) -> Vec<LineStatus<'_>> {
        let mut all = Vec::new();
        for (item, service) in self.items.iter().zip(services) {
            let by_level = item.lines.chunk_by(|one, other| one.level == other.level);
            for (lines, ((_, demand), late)) in by_level.zip(item.demand.iter().zip(&service.late))
            {
                let mut due = 0.0;
                let delivered: Vec<f64> = demand
                    .iter()
                    .zip(late)
                    .map(|(demand, late)| {
                        due += demand;
                        due - late
                    })
                    .collect();
                let mut queued = 0.0;
                for line in lines {
                    queued += line.quantity;
                    let short = |period: usize| (queued - delivered[period]).min(line.quantity);
                    let ready = (line.period..delivered.len())
                        .find(|&period| short(period) <= 1e-9 * queued);
                    all.extend(
                        line.is_listed()
                            .then(|| self.status(item, line, ready, short(line.period))),
                    );
                }
            }
        }
        all.sort_by_key(|it| {
            (it.cause.is_empty(), it.line.period, it.due, &it.line.order, &it.line.line)
        });
        all
    }

    /// A line that is there by the end of its own period is in time.
    fn status<'a>(
        &self,
        item: &'a ItemGoals,
        line: &'a Line,
        ready: Option<usize>,
        short: f64,
    ) -> LineStatus<'a> {
        let calendar = self.calendar.as_ref();
        let due = line.due.or_else(|| calendar?.days(line.period).last());
        let days_late = calendar.zip(due).map(|(calendar, due)| {
            let start = calendar.edges[ready.unwrap_or(calendar.len())].date();
            (start - due).num_days().max(i64::from(ready != Some(line.period)))
        });
        let is_overdue =
            calendar.zip(due).is_some_and(|(calendar, due)| due < calendar.edges[0].date());
        let lack = format!(
            "{} of {} are missing at the end of {}",
            amount(short),
            item.name,
            labelled("period", &self.periods[line.period])
        );
        let cause = match (is_overdue, ready == Some(line.period)) {
            (false, true) => String::new(),
            (false, false) => lack,
            (true, true) => "It was due before the plan starts".to_owned(),
            (true, false) => format!("It was due before the plan starts, and {lack}"),
        };
        LineStatus { item, line, due, ready, days_late, cause }
    }

    fn ready_words(&self, period: usize) -> String {
        let date = self.calendar.as_ref().map(|calendar| calendar.edges[period].date().to_string());
        date.unwrap_or_else(|| self.periods[period].clone())
    }
}

pub(crate) fn report<K: Yielding>(instance: &K, plan: Option<&K::Plan>) -> Report {
    let goals = instance.goals();
    let services = plan.filter(|_| goals.have_news).map(|plan| instance.services(plan));
    let services = services.as_deref();
    let (shortfalls, statuses) =
        services.map_or_else(Default::default, |it| (goals.shortfalls(it), goals.statuses(it)));
    let text = |text: &str| Some(text).filter(|text| !text.is_empty()).into();
    let shortfall = |it: &Shortfall| {
        vec![
            text(&it.item.name),
            text(&goals.periods[it.period]),
            without_noise(it.quantity).into(),
            text(it.rule),
        ]
    };
    let status = |it: &LineStatus| -> Vec<Cell> {
        let due =
            it.due.map_or_else(|| goals.periods[it.line.period].clone(), |due| due.to_string());
        let ready = it.ready.map(|period| goals.ready_words(period)).unwrap_or_default();
        let days_late = it.days_late.map(|days| days as f64).into();
        vec![
            text(&it.line.order),
            text(&it.line.line),
            text(&it.item.name),
            it.line.quantity.into(),
            text(&due),
            text(&ready),
            days_late,
            text(&it.cause),
        ]
    };
    let sheets = [
        Sheet::headed(REPORTS[0], REPORT_COLUMNS[0], shortfalls.iter().map(shortfall).collect()),
        Sheet::headed(REPORTS[1], REPORT_COLUMNS[1], statuses.iter().map(status).collect()),
    ];
    let headline = services
        .filter(|_| goals.are_allowed || !statuses.is_empty())
        .map(|_| headline(&shortfalls, &statuses));
    Report {
        sheets: sheets.into_iter().filter(|it| goals.are_allowed || !it.rows.is_empty()).collect(),
        headline,
    }
}

/// A figure and the words that follow it.
fn headline(shortfalls: &[Shortfall], statuses: &[LineStatus]) -> (String, String) {
    let items = |rule: &str| {
        let names: std::collections::HashSet<&str> =
            shortfalls.iter().filter(|it| it.rule == rule).map(|it| &*it.item.name).collect();
        names.len() as f64
    };
    let late = statuses.iter().filter(|it| !it.cause.is_empty()).count() as f64;
    let figure = match (statuses.len(), items(LATE)) {
        (_, 0.0) if late == 0.0 => "Nothing is late".to_owned(),
        (_, items) if late == 0.0 => format!("{} late", counted(items, "item")),
        (lines, _) => format!("{} of {} late", amount(late), counted(lines as f64, "order line")),
    };
    let words = match items(BELOW) {
        0.0 => "all safety stocks are kept".to_owned(),
        items => format!("{} below safety stock at times", counted(items, "item")),
    };
    (figure, words)
}

pub(crate) fn views<K: Yielding>(instance: &K, plan: &K::Plan, choices: &Choices) -> Vec<View> {
    let goals = instance.goals();
    let services = &if goals.have_news { instance.services(plan) } else { return Vec::new() };
    let (statuses, shortfalls) = (goals.statuses(services), goals.shortfalls(services));
    let status = |it: &LineStatus| {
        let ready =
            it.ready.map_or("Not within the plan".to_owned(), |period| goals.ready_words(period));
        let due =
            it.due.map_or_else(|| goals.periods[it.line.period].clone(), |due| due.to_string());
        let days =
            it.days_late.filter(|&days| days > 0).map(|days| days.to_string()).unwrap_or_default();
        let order = format!("{} {}", it.line.order, it.line.line).trim().to_owned();
        vec![
            order,
            it.line.customer.clone(),
            it.item.name.clone(),
            due,
            ready,
            it.cause.clone(),
            amount(it.line.quantity),
            days,
        ]
    };
    let shortfall = |it: &Shortfall| {
        let what = if it.rule == LATE { "Late demand" } else { "Below safety stock" };
        vec![
            goals.periods[it.period].clone(),
            it.item.name.clone(),
            what.to_owned(),
            amount(it.quantity),
        ]
    };
    let mut views = Vec::new();
    if !statuses.is_empty() {
        let mut view = View::new(
            "order-status",
            "Order lines",
            "A line is in time if it is ready in the period in which it is due.",
        );
        let late = statuses.iter().take_while(|it| !it.cause.is_empty()).count();
        let options = [("Late", late), ("All", statuses.len())]
            .map(|(word, count)| format!("{word} ({count})"));
        let shows_all =
            choices.wants_everything || view.choose("Lines", options.into(), choices) == 1;
        let shown = statuses[..if shows_all { statuses.len() } else { late }].iter();
        let rows = shown.clone().map(status).collect();
        let listing = Listing::new(
            &["Order", "Customer", "Item", "Due", "Ready in", "Why late"],
            &["Quantity", "Days late"],
            rows,
        )
        .with_units(shown.map(|it| &*it.item.unit));
        views.push(view.showing([Figure::Listing(Listing {
            if_empty: "Every line is in time.".to_owned(),
            ..listing
        })]));
    }
    if !shortfalls.is_empty() && (goals.are_allowed || shortfalls.iter().any(|it| it.rule == BELOW))
    {
        let mut view = View::new(
            "shortfalls",
            "What the plan misses",
            "The units short at the end of each period.",
        );
        let periods: Vec<&str> = shortfalls.iter().map(|it| &*goals.periods[it.period]).collect();
        let shown = shortfalls[view.choose_page("Periods", &periods, ROWS_SHOWN, choices)].iter();
        let rows = shown.clone().map(shortfall).collect();
        views.push(
            view.showing([Figure::Listing(
                Listing::new(&["Period", "Item", "What"], &["Short"], rows)
                    .with_units(shown.map(|it| &*it.item.unit)),
            )]),
        );
    }
    views
}

//! More time for each resource in each period.

use super::group::{Action, Blame, Edit, FACTORS, Group};
use crate::Instance;
use crate::kind::Usage;
use crate::kind::relaxation::Way;
use crate::report::format::{amount, labelled};
use crate::report::{exceeds, tolerance};
use crate::tables::calendar::time_unit;
use crate::tables::{Book, Sheet, Tables, without_noise};
use std::collections::HashMap;

/// The factor from which periods without any time are opened too.
const OPENS_FROM: f64 = 10.0;

pub(super) struct Times<'a> {
    instance: &'a Instance,
    periods: Vec<String>,
    /// The row of each capacity in each period, by the capacity's name.
    rows: HashMap<String, Vec<usize>>,
    /// How many rows of their table are the user's.
    given_rows: usize,
}

impl<'a> Times<'a> {
    /// Gives `book` a row of 0 for each capacity that has none.
    pub fn new(instance: &'a Instance, periods: Vec<String>, book: &mut Book) -> Self {
        let mut times = Self { instance, periods, rows: HashMap::new(), given_rows: 0 };
        let usages = times.usage(&Tables::default());
        if let Some(schema) = usages.first().and_then(|usage| instance.table(usage.stated_in.0)) {
            let sheet = book.sheet_mut(schema);
            times.given_rows = sheet.rows.len();
            let rows = |usage: &Usage| (usage.name.clone(), rows_of(usage, &times.periods, sheet));
            times.rows = usages.iter().map(rows).collect();
        }
        times
    }

    pub fn group(&self, rule: &str) -> Group {
        let degrees = [1.0].iter().chain(&FACTORS).map(|&factor| self.scaled(factor)).collect();
        Group { rule: rule.to_owned(), blame: Blame::Time, verb: "Add".to_owned(), degrees }
    }

    /// Just what a plan uses beyond the capacities, rounded up.
    pub fn used_by(&self, plan: &Tables) -> Vec<Edit> {
        self.edits(plan, |usage, period| {
            let (used, capacity) = (usage.used[period], usage.capacity[period]);
            let step = if capacity < 100.0 { 0.1 } else { 1.0 };
            let steps = without_noise((used - capacity) / step).ceil();
            exceeds(used, capacity).then_some(capacity + steps * step)
        })
    }

    /// What the checker forgives.
    pub fn within_tolerance(&self) -> Vec<Edit> {
        self.edits(&Tables::default(), |usage, period| {
            let capacity = usage.capacity[period];
            (capacity > 0.0).then(|| capacity + 0.99 * tolerance(capacity))
        })
    }

    /// Periods at the end that were given no row are always opened: they may just have been added.
    fn scaled(&self, factor: f64) -> Vec<Edit> {
        self.edits(&Tables::default(), |usage, period| {
            let (old, later) = (usage.capacity[period], &self.rows[&usage.name][period..]);
            let longest = || usage.capacity.iter().copied().fold(1.0, f64::max);
            let time = match old {
                0.0 if later.iter().all(|&row| row >= self.given_rows) => longest() * factor,
                0.0 if factor >= OPENS_FROM => longest() * factor / OPENS_FROM,
                _ => old * factor,
            };
            (time > old).then_some(time)
        })
    }

    fn edits(&self, plan: &Tables, time: impl Fn(&Usage, usize) -> Option<f64>) -> Vec<Edit> {
        let (mut edits, unit) = (Vec::new(), time_unit(&self.instance.tables).0);
        for usage in self.usage(plan) {
            let (table, column) = usage.stated_in;
            let owner = usage.stated_for.iter().map(|(sort, name)| labelled(sort, name));
            let owner = owner.fold(unit.to_owned(), |unit, name| format!("{unit} on {name}"));
            for (period, &row) in self.rows[&usage.name].iter().enumerate() {
                let Some(time) = time(&usage, period).map(without_noise) else { continue };
                let more = time - usage.capacity[period];
                let when = labelled("period", &self.periods[period]);
                let words = format!("{} {owner} in {when}", amount(more));
                let (action, adds) =
                    (Action::Put(row, column, time.into()), Some((owner.clone(), more)));
                edits.push(Edit { words, table, action, adds });
            }
        }
        edits
    }

    fn usage(&self, plan: &Tables) -> Vec<Usage> {
        let rules = || self.instance.entry.relaxations.iter().filter(|it| it.way == Way::AddTime);
        let mut all = self.instance.typed.usage_of_tables(plan);
        all.retain(|usage| rules().any(|rule| (rule.table, rule.column) == usage.stated_in));
        all
    }
}

/// By period.
fn rows_of(usage: &Usage, periods: &[String], sheet: &mut Sheet) -> Vec<usize> {
    let is_own = |&row: &usize| {
        usage.stated_for.iter().all(|(column, name)| sheet.cell(row, column).text() == *name)
    };
    let period = |row: usize| (sheet.cell(row, "period").text().into_owned(), row);
    let listed: HashMap<String, usize> = (0..sheet.rows.len()).filter(is_own).map(period).collect();
    let row = |period: &String| {
        let owner = usage.stated_for.iter().map(|(column, name)| (*column, name.into()));
        let cells = [("period", period.into()), (usage.stated_in.1, 0.0.into())];
        listed.get(period).copied().unwrap_or_else(|| sheet.push(cells.into_iter().chain(owner)))
    };
    periods.iter().map(row).collect()
}

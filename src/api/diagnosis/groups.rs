//! An instance's groups of rules, each with the edits to its tables that loosen it.

use crate::Instance;
use crate::kind::Usage;
use crate::kind::pins::{FREEZE, PINS, SET_BY};
use crate::kind::relaxation::{Relaxation, Way};
use crate::report::format::{amount, labelled};
use crate::report::{exceeds, tolerance};
use crate::tables::{Book, Cell, PERIODS, Sheet, Tables, some_of};
use std::collections::{BTreeMap, HashMap, HashSet};

/// By which a limit is raised, from the mildest on.
const FACTORS: [f64; 7] = [1.1, 1.25, 1.5, 2.0, 4.0, 10.0, 1_000.0];
/// The factors from which periods without any time are opened too.
const OPENS_FROM: f64 = 10.0;

#[derive(Clone)]
pub(super) struct Group {
    pub rule: String,
    pub is_time: bool,
    /// Whether a method would take it for a lack of time.
    pub is_mistaken: bool,
    /// What leads the words of its edits.
    pub verb: String,
    /// From the mildest on. Each has edits that can be left out one by one.
    pub degrees: Vec<Vec<Edit>>,
}

#[derive(Clone)]
pub(super) struct Edit {
    pub words: String,
    table: &'static str,
    action: Action,
}

#[derive(Clone)]
enum Action {
    Drop(Vec<usize>),
    Put(usize, &'static str, Cell),
}

pub(super) struct Groups<'a> {
    instance: &'a Instance,
    /// With a row for all that an edit may put.
    book: Book,
    /// The row of each capacity in each period, by the capacity's name.
    times: HashMap<String, Vec<usize>>,
    /// How many rows of that table are the user's.
    given_rows: usize,
}

impl<'a> Groups<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let mut groups =
            Self { instance, book: instance.book(), times: HashMap::new(), given_rows: 0 };
        let usages = groups.time_usage(&Tables::default());
        let sheet = usages.first().and_then(|usage| groups.book.sheet(usage.stated_in.0));
        groups.given_rows = sheet.map_or(0, |sheet| sheet.rows.len());
        for usage in usages {
            let rows = groups.rows_of(&usage);
            groups.times.insert(usage.name, rows);
        }
        groups
    }

    /// Those that the instance has, in the order in which they are blamed.
    pub fn all(&self) -> Vec<Group> {
        let rules = self.instance.entry.relaxations;
        let time = rules.iter().position(|it| it.way == Way::AddTime).unwrap_or(0);
        let rules = rules.iter().enumerate().filter_map(|(at, it)| self.of_rule(it, at < time));
        let all = self.freeze().into_iter().chain(self.pins()).chain(rules);
        all.filter(|group| group.degrees.last().is_some_and(|edits| !edits.is_empty())).collect()
    }

    pub fn edited<'e>(&self, edits: impl IntoIterator<Item = &'e Edit>) -> Book {
        let (mut book, mut dropped) = (self.book.clone(), HashSet::new());
        for Edit { table, action, .. } in edits {
            let Some(schema) = self.instance.table(table) else { continue };
            let sheet = book.sheet_mut(schema);
            match action {
                Action::Drop(rows) => dropped.extend(rows.iter().map(|&row| (*table, row))),
                Action::Put(row, column, cell) => {
                    // The settings may have no row yet.
                    let empty = vec![Cell::Empty; sheet.columns.len()];
                    sheet.rows.resize(sheet.rows.len().max(row + 1), empty);
                    sheet.set(*row, column, cell.clone());
                }
            }
        }
        for sheet in book.sheets.iter_mut().filter(|_| !dropped.is_empty()) {
            let is_kept = |row| !dropped.contains(&(sheet.name.as_str(), row));
            sheet.retain_rows(&(0..sheet.rows.len()).map(is_kept).collect::<Vec<_>>());
        }
        book
    }

    /// Just the time that a plan uses beyond the capacities, in whole units.
    pub fn time_for(&self, plan: &Tables) -> Vec<Edit> {
        self.time_edits(plan, |usage, period| {
            let (used, capacity) = (usage.used[period], usage.capacity[period]);
            let unit = if capacity < 100.0 { 0.1 } else { 1.0 };
            exceeds(used, capacity).then(|| capacity + ((used - capacity) / unit).ceil() * unit)
        })
    }

    /// The time that the checker forgives.
    pub fn time_within_tolerance(&self) -> Vec<Edit> {
        self.time_edits(&Tables::default(), |usage, period| {
            let capacity = usage.capacity[period];
            (capacity > 0.0).then(|| capacity + 0.99 * tolerance(capacity))
        })
    }

    fn of_rule(
        &self,
        &Relaxation { rule, table, column, way }: &Relaxation,
        is_mistaken: bool,
    ) -> Option<Group> {
        self.instance.table(table)?.position(column)?;
        let sheet = self.book.sheet(table)?;
        let put = |row, cell, words| Edit { words, table, action: Action::Put(row, column, cell) };
        let figures = || {
            let figure = move |row| Some((row, sheet.cell(row, column).number()?));
            (0..sheet.rows.len()).filter_map(figure)
        };
        let raised = |factor: f64| {
            let edit = |(row, old): (usize, f64)| {
                let new = (old.max(1.0) * factor).ceil();
                let words =
                    format!("{}from {} to {}", owner(sheet, row, " "), amount(old), amount(new));
                put(row, new.into(), words)
            };
            figures().map(edit).collect()
        };
        let (verb, degrees) = match way {
            Way::Clear => {
                let set =
                    figures().filter(|(_, figure)| *figure > 0.0 || column == "max_late_share");
                let edits = set.map(|(row, _)| put(row, Cell::Empty, owner(sheet, row, "")));
                (format!("Remove {rule}"), vec![edits.collect()])
            }
            Way::Raise => (format!("Raise {rule}"), FACTORS.map(raised).into()),
            Way::AddTime => (
                "Add time:".to_owned(),
                [1.0].iter().chain(&FACTORS).map(|&it| self.more_time(it)).collect(),
            ),
            Way::Allow(words) => {
                let is_in_force = self.instance.tables.setting(column) == "forbidden"
                    || (column == Relaxation::OVERFULL_START.column
                        && self.instance.starts_overfull());
                let edit = is_in_force.then(|| put(0, "allowed".into(), String::new()));
                (words.to_owned(), vec![edit.into_iter().collect()])
            }
        };
        Some(Group {
            rule: rule.to_owned(),
            is_time: way == Way::AddTime,
            is_mistaken,
            verb,
            degrees,
        })
    }

    /// The last frozen period is opened first.
    fn freeze(&self) -> Option<Group> {
        let sheet = self.book.sheet(PINS)?;
        let is_frozen = |&row: &usize| sheet.cell(row, "decision").text() == FREEZE;
        let rows = || 0..sheet.rows.len();
        let period = |row: usize| sheet.cell(row, "period").text().into_owned();
        let mut frozen = self.instance.tables.names(self.instance.table(PERIODS)?);
        let listed: HashSet<String> = rows().filter(is_frozen).map(period).collect();
        frozen.retain(|name| listed.contains(name));
        // If no pin says who set it, those of a frozen period are the freeze's.
        let is_marked = sheet.fills(SET_BY.name);
        let is_its_own = |row: &usize| {
            is_frozen(row) || !is_marked || sheet.cell(*row, SET_BY.name).text() == FREEZE
        };
        let from = |first: usize| {
            let own =
                rows().filter(is_its_own).filter(|&row| frozen[first..].contains(&period(row)));
            let action = Action::Drop(own.collect());
            vec![Edit { words: span(&frozen[first..]), table: PINS, action }]
        };
        (!frozen.is_empty()).then(|| Group {
            rule: format!("the freeze of {}", span(&frozen)),
            is_time: false,
            is_mistaken: true,
            verb: "Unfreeze".to_owned(),
            degrees: (0..frozen.len()).rev().map(from).collect(),
        })
    }

    /// Those of frozen periods count with the freeze, since without them it forbids even more.
    fn pins(&self) -> Option<Group> {
        let (sheet, whole) = (self.book.sheet(PINS)?, self.instance.entry.about.pinned_whole);
        let text = |row: usize, column: &str| sheet.cell(row, column).text().into_owned();
        let mut pins = BTreeMap::<String, Vec<usize>>::new();
        for row in 0..sheet.rows.len() {
            if text(row, "decision") == FREEZE || text(row, SET_BY.name) == FREEZE {
                continue;
            }
            let names = sheet
                .columns
                .iter()
                .filter(|it| !["decision", "quantity", SET_BY.name].contains(&it.as_str()));
            let names = names
                .filter(|it| !sheet.cell(row, it).is_empty())
                .map(|it| labelled(it, &text(row, it)));
            let words = match whole {
                Some(whole) => format!("the {whole} {}", text(row, whole)),
                None => format!(
                    "the {} ({})",
                    text(row, "decision"),
                    names.collect::<Vec<_>>().join(", ")
                ),
            };
            pins.entry(words).or_default().push(row);
        }
        let edit = |(words, rows)| Edit { words, table: PINS, action: Action::Drop(rows) };
        let degrees = vec![pins.into_iter().map(edit).collect()];
        Some(Group {
            rule: "the pins".to_owned(),
            is_time: false,
            is_mistaken: true,
            verb: "Unpin".to_owned(),
            degrees,
        })
    }

    /// Periods at the end that were given no row are opened first: they may just have been added.
    fn more_time(&self, factor: f64) -> Vec<Edit> {
        self.time_edits(&Tables::default(), |usage, period| {
            let (old, rows) = (usage.capacity[period], &self.times[&usage.name]);
            let longest = || usage.capacity.iter().copied().fold(1.0, f64::max);
            let time = match old {
                0.0 if rows[period..].iter().all(|&row| row >= self.given_rows) => {
                    longest() * factor
                }
                0.0 if factor >= OPENS_FROM => longest() * factor / OPENS_FROM,
                _ => old * factor,
            };
            (time > old).then_some(time)
        })
    }

    fn time_edits(&self, plan: &Tables, time: impl Fn(&Usage, usize) -> Option<f64>) -> Vec<Edit> {
        let (mut edits, periods) = (Vec::new(), self.periods());
        for usage in self.time_usage(plan) {
            let (table, column) = usage.stated_in;
            let name = usage
                .stated_for
                .as_ref()
                .map(|(sort, name)| format!(" on {}", labelled(sort, name)));
            for (period, &row) in self.times.get(&usage.name).into_iter().flatten().enumerate() {
                let Some(time) = time(&usage, period).map(crate::tables::without_noise) else {
                    continue;
                };
                let (more, when) =
                    (amount(time - usage.capacity[period]), labelled("period", &periods[period]));
                let words = format!("{more}{} in {when}", name.as_deref().unwrap_or_default());
                edits.push(Edit { words, table, action: Action::Put(row, column, time.into()) });
            }
        }
        edits
    }

    fn time_usage(&self, plan: &Tables) -> Vec<Usage> {
        let rules = self.instance.entry.relaxations.iter().filter(|it| it.way == Way::AddTime);
        let stated: Vec<_> = rules.map(|it| (it.table, it.column)).collect();
        let mut all = self.instance.typed.usage_of_tables(plan);
        all.retain(|usage| stated.contains(&usage.stated_in));
        all
    }

    fn periods(&self) -> Vec<String> {
        self.instance
            .table(PERIODS)
            .map_or_else(Vec::new, |schema| self.instance.tables.names(schema))
    }

    /// By period. One that has no row gets a row of 0.
    fn rows_of(&mut self, usage: &Usage) -> Vec<usize> {
        let ((table, column), periods) = (usage.stated_in, self.periods());
        let Some(sheet) = self.instance.table(table).map(|schema| self.book.sheet_mut(schema))
        else {
            return Vec::new();
        };
        let is_own = |&row: &usize| {
            usage.stated_for.iter().all(|(column, name)| sheet.cell(row, column).text() == *name)
        };
        let period = |row: usize| (sheet.cell(row, "period").text().into_owned(), row);
        let listed: HashMap<String, usize> =
            (0..sheet.rows.len()).filter(is_own).map(period).collect();
        let row = |period: &String| {
            let owner = usage.stated_for.iter().map(|(column, name)| (*column, name.into()));
            let cells = [("period", period.into()), (column, 0.0.into())].into_iter().chain(owner);
            listed.get(period).copied().unwrap_or_else(|| sheet.push(cells))
        };
        periods.iter().map(row).collect()
    }
}

impl Group {
    /// Without a full stop, and with at most so many of the edits by name.
    pub fn words(&self, edits: &[Edit], most: usize) -> String {
        let listed = some_of(edits.iter().map(|edit| edit.words.clone()), most);
        format!("{} {listed}", self.verb).trim_end().to_owned()
    }
}

/// What a row is about, as "of A" and then `after`. Nothing for the settings.
fn owner(sheet: &Sheet, row: usize, after: &str) -> String {
    let names = sheet
        .columns
        .iter()
        .zip(&sheet.rows[row])
        .take_while(|(_, cell)| matches!(cell, Cell::Text(_)));
    let names: Vec<String> =
        names.take(2).map(|(column, cell)| labelled(column, &cell.text())).collect();
    match sheet.name.as_str() {
        crate::tables::SETTINGS => String::new(),
        _ => format!("of {}{after}", names.join(" / ")),
    }
}

fn span(periods: &[String]) -> String {
    match periods {
        [first, .., last] => format!("{} to {last}", labelled("period", first)),
        _ => labelled("period", &periods.concat()),
    }
}

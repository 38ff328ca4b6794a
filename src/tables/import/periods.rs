//! Makes one period of its several spellings, and derives the table of periods where it is missing.

use super::names::{self, Names};
use super::period_order::{self, Clues, Period};
use super::rules::Rules;
use crate::tables::calendar::{Dated, Span};
use crate::tables::limits::MOST_PERIODS;
use crate::tables::spelling::moment::{DateOrder, Moment, shown_order};
use crate::tables::spelling::name::loose;
use crate::tables::{Cell, Findings, InputError, Question, Sheet, quote, some_of};
use std::collections::HashMap;
use std::sync::Arc;

const AS_LISTED: &str = "as-listed";
const ADD_PERIODS: &str = "Add a table periods that lists them in order.";
/// Far beyond the limit on periods, where there is nothing left to settle.
const MOST_SPELLINGS: usize = 20 * MOST_PERIODS;

pub(super) struct Periods<'a> {
    pub sheets: &'a mut [Sheet],
    /// The table and column of each reference to a period.
    pub columns: Vec<(usize, usize)>,
    pub stated_order: Option<DateOrder>,
    pub findings: &'a mut Findings,
}

impl Periods<'_> {
    /// Spells each reference as `defined` does.
    pub fn align(&mut self, defined: &Names) {
        let mut given = names::spellings(self.sheets, &self.columns).in_order;
        given.retain(|text| !defined.has(text));
        given.truncate(MOST_SPELLINGS);
        if given.is_empty() || defined.in_order.len() > MOST_SPELLINGS {
            return;
        }
        let outcomes: Vec<Vec<Option<Arc<str>>>> =
            self.orders(&given).into_iter().map(|order| matches(&given, defined, order)).collect();
        let found = |outcome: &Vec<Option<Arc<str>>>| outcome.iter().flatten().count();
        let best = outcomes.iter().map(found).max().unwrap_or(0);
        let outcomes: Vec<_> =
            outcomes.into_iter().filter(|outcome| found(outcome) == best).collect();
        let mut chosen = 0;
        if let [one, other] = outcomes.as_slice()
            && let Some(at) = (0..given.len()).find(|&at| one[at] != other[at])
        {
            chosen = self.ask_order(&given[at], &given) as usize;
        }
        let changes = given
            .iter()
            .zip(&outcomes[chosen])
            .filter_map(|(given, meant)| Some((given.clone(), meant.clone()?)));
        names::respell(self.sheets, &self.columns, changes.collect(), self.findings);
    }

    /// Makes one day of all spellings of a date, with or without a time of day.
    pub fn merge_days(&mut self) {
        let given = names::spellings(self.sheets, &self.columns).in_order;
        let day = |text: &str, order: DateOrder| match Moment::read(text, order)? {
            Moment::Date(moment) => Some(moment.date()),
            _ => None,
        };
        let order = self.order_of(&given);
        let changes = given
            .iter()
            .filter_map(|text| Some((text.clone(), day(text, order)?.to_string().into())));
        let changes =
            changes.filter(|(given, meant): &(Arc<str>, Arc<str>)| given != meant).collect();
        names::respell(self.sheets, &self.columns, changes, self.findings);
    }

    /// The order of day and month in these dates. It is asked for if it matters and is not plain.
    pub fn order_of(&mut self, given: &[Arc<str>]) -> DateOrder {
        let is_open = |text: &&Arc<str>| {
            let [one, other] =
                [DateOrder::DayFirst, DateOrder::MonthFirst].map(|it| Moment::read(text, it));
            one != other && matches!(one, Some(Moment::Date(_)))
        };
        match (&self.orders(given)[..], given.iter().find(is_open)) {
            ([_, _], Some(open)) => self.ask_order(open, given),
            (orders, _) => orders[0],
        }
    }

    /// Lets validation find a date that the table of periods has twice, and points out a table
    /// whose order is not that of the calendar.
    pub fn review(&mut self, table: usize, defined: &Names) {
        if defined.in_order.len() > MOST_SPELLINGS {
            return;
        }
        let read = |text: &str| {
            let [one, other] =
                [DateOrder::DayFirst, DateOrder::MonthFirst].map(|order| Moment::read(text, order));
            one.filter(|one| matches!(one, Moment::Date(_)) && Some(one) == other.as_ref())
        };
        let (mut first_spellings, mut changes) = (HashMap::new(), Vec::new());
        let dates: Vec<_> =
            defined.in_order.iter().filter_map(|text| Some((read(text)?, text))).collect();
        for (date, text) in &dates {
            let first = *first_spellings.entry(date).or_insert(*text);
            changes.extend((first != *text).then(|| ((*text).clone(), first.clone())));
        }
        names::respell(self.sheets, &[(table, 0)], changes, self.findings);
        let counts: Option<Vec<u32>> =
            defined.in_order.iter().map(|text| text.parse().ok()).collect();
        if !dates.is_sorted_by_key(|(date, _)| date)
            || counts.is_some_and(|counts| !counts.is_sorted())
        {
            self.findings.note(
                "The periods are planned in the order of their table, which is not ascending."
                    .to_owned(),
            );
        }
    }

    /// `given` are all spellings, beginning with the `listed` headings of the widest table.
    pub fn derive(&mut self, table: usize, given: &[Arc<str>], listed: usize, span: Option<Span>) {
        let Some(first) = given.first() else { return };
        if given.len() > MOST_SPELLINGS {
            let alone =
                |name: &Arc<str>| Period { name: name.clone(), spellings: vec![name.clone()] };
            return self.fill(table, given.iter().map(alone).collect());
        }
        let cycle = period_order::likely_cycle(given);
        let cycle =
            cycle.filter(|_| listed == given.len() || span.is_some() || self.begins_again(given));
        let clues = |order: DateOrder| {
            let clues = Clues { order, span, is_listed: false, cycle };
            Clues { is_listed: period_order::as_listed(given, clues).len() == listed, ..clues }
        };
        let mut orders = self.orders(given);
        let sorted = |order: DateOrder| period_order::in_order(given, clues(order));
        let spellings = |order: DateOrder| {
            Some(sorted(order)?.into_iter().map(|period| period.spellings).collect::<Vec<_>>())
        };
        if let [one, other] = orders[..]
            && spellings(one).zip(spellings(other)).is_some_and(|(one, other)| one != other)
        {
            let is_open = |text: &&Arc<str>| Moment::read(text, one) != Moment::read(text, other);
            orders = vec![self.ask_order(given.iter().find(is_open).unwrap_or(first), given)];
        }
        let periods = orders.iter().find_map(|&order| sorted(order)).unwrap_or_else(|| {
            let listed = period_order::as_listed(given, clues(orders[0]));
            let names = some_of(listed.iter().map(|(_, period)| quote(&period.name)), 8);
            let cause =
                format!("the table periods is missing, and the order of {names} is not plain");
            let error = self.error_at(first, cause, ADD_PERIODS);
            self.findings.ask(Question::new(
                Rules::PERIOD_ORDER,
                error,
                [(AS_LISTED, "Plan them in this order")],
            ));
            listed.into_iter().map(|(_, period)| period).collect()
        });
        self.fill(table, periods);
    }

    /// Rows need not be in order, so 51, 52, 1, 2 may also be a year with a long gap.
    fn begins_again(&mut self, given: &[Arc<str>]) -> bool {
        let names = some_of(given.iter().map(|name| name.to_string()), 8);
        let error = self.error_at(
            &given[0],
            format!("the periods {names} may run into a new year"),
            ADD_PERIODS,
        );
        let choices = [
            (AS_LISTED, "Plan them in this order"),
            ("ascending", "Plan them from the lowest number up"),
        ];
        self.findings.ask(Question::new(Rules::PERIOD_ORDER, error, choices)) == AS_LISTED
    }

    pub fn fill(&mut self, table: usize, periods: Vec<Period>) {
        let (count, ends) = (
            periods.len(),
            [&periods[0], &periods[periods.len() - 1]].map(|period| quote(&period.name)),
        );
        self.findings.assume(format!("There is no list of periods, so it is derived from the other tables: {count} from {} to {}.", ends[0], ends[1]));
        let added = periods.iter().filter(|period| period.spellings.is_empty());
        let added = some_of(added.map(|period| quote(&period.name)), 10);
        if !added.is_empty() {
            self.findings
                .assume(format!("Added the periods {added}, which lie between the others."));
        }
        let respelt = periods.iter().flat_map(|period| {
            period.spellings.iter().skip(1).map(|text| (text.clone(), period.name.clone()))
        });
        names::respell(self.sheets, &self.columns, respelt.collect(), self.findings);

        // A row without a period holds the values for all.
        let sheet = &mut self.sheets[table];
        let general = sheet.rows.iter().position(|row| row.iter().any(|cell| !cell.is_empty()));
        let values = general
            .map_or_else(|| vec![Cell::Empty; sheet.columns.len()], |at| sheet.rows[at].clone());
        let spot = general.map(|at| sheet.origin.spots[at]).unwrap_or_default();
        let row = |period: Period| {
            [Cell::Text(period.name)].into_iter().chain(values[1..].iter().cloned()).collect()
        };
        sheet.replace_rows(periods.into_iter().map(row).collect());
        sheet.origin.spots.fill(spot);
    }

    /// The orders of day and month that are still possible.
    fn orders(&self, spellings: &[Arc<str>]) -> Vec<DateOrder> {
        let mut shown = spellings.iter().filter_map(|text| shown_order(text));
        let shown = shown.next().filter(|first| shown.all(|other| other == *first));
        let asked = self.findings.questions.iter().find(|question| question.topic == Rules::DATES);
        (self.stated_order.or(asked.and_then(|question| DateOrder::named(&question.answer))))
            .or(shown)
            .map_or(vec![DateOrder::DayFirst, DateOrder::MonthFirst], |order| vec![order])
    }

    /// Suggests the order that keeps `all` closest together.
    fn ask_order(&mut self, text: &str, all: &[Arc<str>]) -> DateOrder {
        let meaning =
            |order: DateOrder| match Moment::read(text, order).map(|moment| moment.identity()) {
                Some(Moment::Date(day)) => day.format("%-d %B %Y").to_string(),
                _ => "a day without a year".to_owned(),
            };
        let [day_first, month_first] = [DateOrder::DayFirst, DateOrder::MonthFirst].map(meaning);
        let cause = format!(
            "the date {} is ambiguous: it may be {day_first} or {month_first}",
            quote(text)
        );
        let remedy =
            "Write dates as in 2026-01-31, or give --dates day-first or --dates month-first.";
        let error = self.error_at(text, cause, remedy);
        let spread = |order: DateOrder| {
            let days = || {
                all.iter().filter_map(move |it| {
                    Some(Dated::of(&Moment::read(it, order)?, false, None)?.start)
                })
            };
            days().max().zip(days().min()).map(|(last, first)| last - first)
        };
        let mut choices = [(DateOrder::DayFirst, day_first), (DateOrder::MonthFirst, month_first)];
        choices.sort_by_key(|&(order, _)| spread(order));
        let choices = choices.map(|(order, meaning)| (order.word(), format!("It is {meaning}")));
        DateOrder::named(&self.findings.ask(Question::new(Rules::DATES, error, choices)))
            .unwrap_or(DateOrder::DayFirst)
    }

    pub fn error_at(&self, text: &str, cause: String, remedy: &str) -> InputError {
        let find = |&(table, column): &(usize, usize)| {
            let row = self.sheets[table].rows.iter().position(|row| row[column].text() == text)?;
            Some((&self.sheets[table], (row, column)))
        };
        match self.columns.iter().find_map(find) {
            Some((sheet, place)) => sheet.error(place, cause, remedy),
            None => InputError::new("", cause, remedy),
        }
    }
}

/// For each spelling, the one defined period that it can mean.
fn matches(given: &[Arc<str>], defined: &Names, order: DateOrder) -> Vec<Option<Arc<str>>> {
    // The table of periods may have been written with the other order.
    let own_order = defined.in_order.iter().find_map(|text| shown_order(text)).unwrap_or(order);
    let (mut in_full, mut in_short) = (HashMap::new(), HashMap::new());
    for name in &defined.in_order {
        let Some(moment) = Moment::read(name, own_order) else { continue };
        let add = |index: &mut HashMap<Moment, Option<Arc<str>>>, key: Moment| {
            index.entry(key).and_modify(|known| *known = None).or_insert(Some(name.clone()));
        };
        add(&mut in_full, moment.identity());
        moment.short_forms().into_iter().for_each(|short| add(&mut in_short, short));
    }
    let by_moment = |text: &str| {
        let moment = Moment::read(&loose(text), order)?;
        let same = in_full.get(&moment.identity()).or_else(|| in_short.get(&moment));
        // "Week 3" may mean the period 3, but a date with its year never one without.
        let bare = || {
            moment
                .short_forms()
                .iter()
                .filter(|_| matches!(moment, Moment::Counted(..)))
                .find_map(|short| in_full.get(short))
        };
        same.or_else(bare)?.clone()
    };
    given.iter().map(|text| defined.meant_by(text).cloned().or_else(|| by_moment(text))).collect()
}

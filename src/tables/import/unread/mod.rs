//! Asks about the sheets and columns that were not read and could change the plan.

mod columns;
mod sheets;

pub(super) use columns::{ask_about_columns, could_matter};
pub(super) use sheets::ask_about_sheets;

use super::layout::{Layout, is_number};
use super::rules::{Filter, Repeats, Rules, Source, Test};
use crate::tables::spelling::heading::{mentions, words};
use crate::tables::spelling::moment::{DateOrder, Moment};
use crate::tables::spelling::state::yes_or_no;
use crate::tables::spelling::time::{read_hours, read_window};
use crate::tables::spelling::words::REMARKS;
use crate::tables::{Cell, NotModelled, Question, SKIP, TableSchema};
use std::collections::BTreeMap;

const COLUMN: &str = "column:";
const SHEET: &str = Rules::SHEET;
/// Answers about a column: take the largest of the rows that it tells apart, keep the rows with
/// one value or those without some, or read it under another heading.
const LARGEST: &str = "largest";
const ONLY: &str = "only:";
const EXCEPT: &str = "except:";
const BETWEEN_VALUES: &str = "|";
const RENAME: &str = "as:";

/// The answers that change what is read, by topic.
#[derive(Default)]
pub(super) struct Settled(BTreeMap<String, String>);

impl Settled {
    /// With those that hold unasked. The others are taken as their questions come up.
    pub fn new(rules: &Rules) -> Self {
        let holds = |(topic, answer): &(&String, &String)| {
            topic.starts_with(Rules::HEADING) || answer.starts_with(RENAME)
        };
        Self(
            rules
                .answers
                .iter()
                .filter(holds)
                .map(|(topic, answer)| (topic.clone(), answer.clone()))
                .collect(),
        )
    }

    /// Whether its answer is new, so that the sheets must be read again.
    pub fn take(&mut self, question: &Question) -> bool {
        [COLUMN, SHEET].iter().any(|sort| question.topic.starts_with(sort))
            && question.answer != SKIP
            && self.0.insert(question.topic.clone(), question.answer.clone()).is_none()
    }

    pub fn column_for(&self, schema: &TableSchema, label: &str) -> Option<&str> {
        if self.0.is_empty() {
            return None;
        }
        let topics = [column_topic(schema, label), format!("{}{label}", Rules::HEADING)];
        topics.iter().find_map(|topic| self.0.get(topic)).map(String::as_str)
    }

    pub fn table_for(&self, sheet: &str) -> Option<&str> {
        self.0.get(&format!("{SHEET}{sheet}")).map(String::as_str)
    }

    /// Applies the answers about columns that tell rows apart.
    pub fn narrow(&self, layout: &Layout, schema: &TableSchema, source: &mut Source) {
        for label in &layout.labels {
            let answer = self.column_for(schema, label).unwrap_or_default();
            if let Some(value) = answer.strip_prefix(ONLY) {
                let (column, value) = (label.clone(), value.to_owned());
                source.filters.push(Filter { sheet: None, column, test: Test::Is, value });
            } else if let Some(values) = answer.strip_prefix(EXCEPT) {
                source.filters.extend(values.split(BETWEEN_VALUES).map(|value| Filter {
                    sheet: None,
                    column: label.clone(),
                    test: Test::IsNot,
                    value: value.to_owned(),
                }));
            } else if answer == LARGEST {
                source.repeats = Repeats::Max;
            }
        }
    }

    pub fn rename(&self, layout: &mut Layout, schemas: &[&TableSchema]) {
        for at in 0..layout.labels.len() {
            let renamed = |schema: &&TableSchema| {
                self.column_for(schema, &layout.labels[at])?.strip_prefix(RENAME)
            };
            if let Some(heading) = schemas.iter().find_map(renamed) {
                *layout = layout.changed(|rows| rows[layout.header].cells[at] = heading.into());
            }
        }
    }
}

fn column_topic(schema: &TableSchema, label: &str) -> String {
    format!("{COLUMN}{}:{label}", schema.name)
}

/// What a column holds, if that is something that a plan could depend on.
#[derive(Clone, Copy, PartialEq)]
enum Content {
    Numbers,
    Dates,
    Times,
    YesOrNo,
}

impl Content {
    fn of(layout: &Layout, column: usize) -> Option<Self> {
        let is_date = |cell: &Cell| {
            let moment =
                Moment::read(&cell.text(), DateOrder::DayFirst).filter(|_| !is_number(cell));
            matches!(moment, Some(Moment::Date(_) | Moment::Week(..) | Moment::Month(..)))
        };
        let is_time = |cell: &Cell| {
            let text = cell.text();
            text.contains(':') && (read_hours(&text).is_some() || read_window(&text).is_some())
        };
        let is_answer = |cell: &Cell| yes_or_no(&cell.text()).is_some();
        let is_remark =
            words(&layout.labels[column]).iter().any(|it| REMARKS.contains(&it.as_str()));
        match () {
            () if is_remark => None,
            () if layout.holds(column, is_date) => Some(Self::Dates),
            () if layout.holds(column, is_time) => Some(Self::Times),
            () if layout.holds_numbers(column) => {
                is_in_force(layout, column).then_some(Self::Numbers)
            }
            () => layout.filled(column).take(20).all(is_answer).then_some(Self::YesOrNo),
        }
        .filter(|_| layout.filled(column).next().is_some())
    }

    fn words(self) -> &'static str {
        ["numbers", "dates", "times", "yes and no"][self as usize]
    }
}

/// A column of zeros says nothing.
pub(super) fn is_in_force(layout: &Layout, column: usize) -> bool {
    layout.filled(column).any(|cell| cell.text().trim().parse() != Ok(0.0))
}

/// The position of the rule that a heading or a sheet's name gives away.
pub(super) fn rule_in(name: &str, rules: &[NotModelled]) -> Option<usize> {
    let words = words(name);
    rules.iter().position(|rule| rule.signs.iter().any(|sign| mentions(&words, sign)))
}

//! Brings sheets, however they are laid out, into the shape of a kind's tables.

mod body;
mod columns;
mod dates;
mod extract;
mod filter;
mod formula;
mod headings;
mod intake;
mod layout;
mod leftovers;
mod names;
mod numbers;
mod pasted;
mod period_order;
mod periods;
mod reader;
mod renamed;
mod repeats;
pub mod rules;
mod settle;
mod sheets;
pub(crate) mod states;
mod suggest;
mod timeline;
mod units;
mod unread;
mod wide;

pub(crate) use dates::days_of_row;
pub(crate) use intake::{Intake, KEEP, Sheets};
pub(crate) use layout::Layout;
pub(crate) use pasted::{PastedCells, read_pasted};
pub(crate) use renamed::follow_renamed;
pub(crate) use sheets::{likeness, shows_any};
pub(crate) use suggest::suggest;
pub(crate) use timeline::Timeline;

use super::files::{RawRow, RawSheet};
use super::{Findings, NotModelled, Question, Sheet, Spot, TableSchema, Tables};
use reader::Reader;
use renamed::find_sheet;
use rules::{Rules, Source};
use settle::Making;
use sheets::Naming;
use std::collections::BTreeMap;
use unread::Settled;

/// An answer may bring in a sheet, whose columns raise questions in turn.
const MOST_READINGS: usize = 3;

/// What a kind adds to reading.
#[derive(Clone, Copy)]
pub(crate) struct Import {
    /// Tables that exports have and instances do not. `complete` folds them into the others.
    pub feeds: &'static [&'static TableSchema],
    /// Rules to point out if a user's sheets hold them.
    pub not_modelled: &'static [NotModelled],
    /// Runs once numbers are read, before dates and units are settled.
    pub prepare: fn(&mut Intake),
    /// Runs once numbers, dates and units are settled.
    pub complete: fn(&mut Intake),
    /// Asks about what is valid, and in a spreadsheet more likely a slip. Each question has the
    /// answer [`KEEP`], which changes nothing.
    pub doubt: fn(&mut Sheets, &mut Findings),
}

pub(crate) struct Target<'a> {
    pub tables: &'a [&'static TableSchema],
    /// Tables that may lie in the same files, and must not be taken for ours.
    pub neighbours: &'a [&'static TableSchema],
    /// `None` for a plan.
    pub import: Option<Import>,
    /// For a plan, its instance.
    pub context: &'a Tables,
}

impl Target<'_> {
    /// The tables, and then the feeds.
    pub fn schemas(&self) -> Vec<&'static TableSchema> {
        [self.tables, self.import.map_or(&[], |import| import.feeds)].concat()
    }
}

pub(crate) struct Imported {
    /// One for each table of the target.
    pub sheets: Vec<Sheet>,
    /// One for each feed, as it was before it was folded in.
    pub feeds: Vec<Sheet>,
    /// The mapping's, and those that were recognised.
    pub sources: BTreeMap<String, Source>,
    /// A kind that plans these tables better.
    pub other_kind: Option<&'static str>,
}

/// A sheet that is named after a table has that table's headings, whatever its cells spell.
fn layout_of<'a>(sheet: &'a RawSheet, schemas: &[&TableSchema]) -> Layout<'a> {
    let named = sheets::namesakes(sheet, schemas).into_iter().filter(|it| it.0 >= Naming::Alias);
    let named: Vec<&TableSchema> = named.map(|(_, schema)| schema).collect();
    Layout::find(sheet, if named.is_empty() { schemas } else { &named })
}

pub(crate) fn layouts<'a>(
    raw: &'a [RawSheet],
    schemas: &[&TableSchema],
    rules: &Rules,
) -> Vec<Layout<'a>> {
    let mut layouts: Vec<Layout> = raw.iter().map(|sheet| layout_of(sheet, schemas)).collect();
    for source in rules.tables.values().flat_map(Source::parts) {
        if let (Some(Ok(at)), Some(line)) =
            (source.sheet.as_deref().map(|name| find_sheet(raw, name)), source.header_row)
        {
            layouts[at] = Layout::with_header_on(&raw[at], line);
        }
    }
    layouts
}

/// Whether any sheet is named after one of the tables.
pub(crate) fn names_any(sheets: &[RawSheet], schemas: &[&TableSchema]) -> bool {
    sheets
        .iter()
        .any(|sheet| sheets::namesakes(sheet, schemas).iter().any(|it| it.0 == Naming::Own))
}

pub(crate) fn import(
    raw: &[RawSheet],
    target: &Target,
    rules: &Rules,
    findings: &mut Findings,
) -> Imported {
    findings.answers.extend(rules.answers.clone());
    let (before, mut settled, mut taken) =
        (findings.clone(), Settled::new(rules), Vec::<Question>::new());
    let mut readings = 1;
    let (sheets, makings, sources) = loop {
        let read = Reader::read_all(raw, target, (rules, &settled), findings);
        let known = taken.len();
        taken.extend(findings.questions.iter().filter(|it| settled.take(it)).cloned());
        if taken.len() == known || readings == MOST_READINGS {
            break read;
        }
        (*findings, readings) = (before.clone(), readings + 1);
        taken.iter().for_each(|it| drop(findings.ask(Question { is_open: true, ..it.clone() })));
    };
    let (mut sheets, other_kind) = settle::settle(sheets, &makings, target, rules, findings);
    Imported { feeds: sheets.split_off(target.tables.len()), sheets, sources, other_kind }
}

/// For the editor's tables, which already have the target's columns.
pub(crate) fn import_edited(
    mut sheets: Vec<Sheet>,
    target: &Target,
    rules: &Rules,
    findings: &mut Findings,
) -> Vec<Sheet> {
    findings.answers.extend(rules.answers.clone());
    for sheet in &mut sheets {
        sheet.origin.spots =
            (1..=sheet.rows.len() as u32).map(|line| Spot { line, ..Spot::default() }).collect();
    }
    sheets.extend(target.schemas()[sheets.len()..].iter().map(|schema| Sheet::of(schema, [])));
    let makings = vec![Making::default(); sheets.len()];
    let (mut sheets, _) = settle::settle(sheets, &makings, target, rules, findings);
    sheets.truncate(target.tables.len());
    sheets
}

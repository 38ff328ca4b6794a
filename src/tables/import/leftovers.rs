//! Says what was read as what, and what was not read at all.

use super::layout::{Layout, is_number};
use super::rules::{Field, Source};
use super::unread::{is_in_force, rule_in};
use crate::tables::files::{Form, base_name};
use crate::tables::spelling::heading::{Fit, fit, plain};
use crate::tables::{
    Findings, InputError, LEFT_OUT, NotModelled, TableSchema, did_you_mean, quote, some_of,
};
use std::collections::HashSet;

/// The name of each sheet that was read, with each column of it that was.
#[derive(Default)]
pub(super) struct Usage {
    pub sheets: HashSet<String>,
    pub columns: HashSet<(String, usize)>,
    /// The sheets whose rows were read, and not only looked up by a join.
    pub tables: HashSet<String>,
}

impl Usage {
    pub fn unread(&self, layout: &Layout) -> Vec<usize> {
        let is_unread = |&column: &usize| {
            !self.columns.contains(&(layout.sheet.name.clone(), column))
                && layout.filled(column).next().is_some()
        };
        (0..layout.labels.len()).filter(is_unread).collect()
    }
}

/// For a source that was recognised under other names than ours.
pub(super) fn note_reading(
    layout: &Layout,
    schema: &TableSchema,
    source: &Source,
    findings: &mut Findings,
) {
    let is_ours = |given: &str, name: &str| {
        fit(&plain(given), name, &[]).is_some_and(|fit| fit >= Fit::Inflected)
    };
    let renamed = schema.readable().filter_map(|column| match source.columns.get(column.name)? {
        Field::Column(label) if !is_ours(label, column.name) => {
            Some(format!("{} as {}", quote(label), column.name))
        }
        Field::Joined { sheet, column: label } => {
            Some(format!("{} of {sheet} for every row", quote(label)))
        }
        Field::Headings => Some(format!("one column per {}", column.name)),
        _ => None,
    });
    let renamed = some_of(renamed, 10);
    if !renamed.is_empty() || !layout.sheet.titles.iter().any(|title| is_ours(title, schema.name)) {
        let with = if renamed.is_empty() { "" } else { ", with " };
        findings.note(format!(
            "{}: read as the table {}{with}{renamed}.",
            layout.sheet.frame.describe(),
            schema.name
        ));
    }
}

pub(super) fn note_unread(layouts: &[Layout], usage: &Usage, findings: &mut Findings) {
    let has_content =
        |layout: &&Layout| layout.sheet.rows.len() > usize::from(layout.sheet.form == Form::Exact);
    let (read, skipped): (Vec<_>, Vec<_>) = layouts
        .iter()
        .filter(has_content)
        .partition(|layout| usage.sheets.contains(&layout.sheet.name));
    for of_one_file in skipped.chunk_by(|a, b| a.sheet.frame.file == b.sheet.frame.file) {
        let names = some_of(of_one_file.iter().map(|layout| quote(&layout.sheet.name)), 20);
        let (file, sort) = (
            base_name(&of_one_file[0].sheet.frame.file),
            if of_one_file.len() == 1 { "sheet" } else { "sheets" },
        );
        findings.assume(format!("{file}: skipped the {sort} {names}."));
    }
    for layout in read {
        let place = layout.sheet.frame.describe();
        let is_turned = layout.sheet.frame.turned.is_some();
        let mut unread = usage.unread(layout);
        unread.retain(|&column| !is_turned || layout.filled(column).any(is_number));
        if !unread.is_empty() {
            let sort = ["column", "columns", "row", "rows"]
                [2 * usize::from(is_turned) + usize::from(unread.len() > 1)];
            let labels = some_of(unread.iter().map(|&column| quote(&layout.labels[column])), 20);
            findings.assume(format!("{place}: skipped the {sort} {labels}."));
        }
    }
}

/// Rules that the sheets hold, and that the plan will not keep.
pub(super) fn note_rules(
    layouts: &[Layout],
    usage: &Usage,
    rules: &[NotModelled],
    findings: &mut Findings,
) {
    let mut places = vec![Vec::new(); rules.len()];
    for layout in layouts.iter().filter(|layout| !layout.body().is_empty()) {
        let columns = usage.unread(layout).into_iter().filter(|&at| is_in_force(layout, at));
        let columns = columns.map(|column| {
            (&layout.labels[column], format!("{} in {}", layout.labels[column], layout.sheet.name))
        });
        let whole = (&layout.sheet.name, layout.sheet.name.clone());
        let is_skipped = !usage.tables.contains(&layout.sheet.name);
        for (name, place) in columns.chain(is_skipped.then_some(whole)) {
            if let Some(rule) = rule_in(name, rules) {
                places[rule].push(place);
            }
        }
    }
    for (rule, places) in rules.iter().zip(places).filter(|(_, places)| !places.is_empty()) {
        findings.assume(format!("{LEFT_OUT}{} ({}).", rule.rule, some_of(places, 5)));
    }
}

/// JSON is written for Lotwise, so a table that it does not know is a mistake.
pub(super) fn refuse_unknown_tables(
    layouts: &[Layout],
    usage: &Usage,
    schemas: &[&TableSchema],
    findings: &mut Findings,
) {
    let unread = layouts.iter().filter(|layout| !usage.sheets.contains(&layout.sheet.name));
    for layout in
        unread.filter(|layout| layout.sheet.form == Form::Exact && !layout.body().is_empty())
    {
        let (name, known) = (&layout.sheet.titles[0], schemas.iter().map(|schema| schema.name));
        if schemas.iter().all(|schema| fit(&plain(name), schema.name, &[]).is_none()) {
            let remedy = format!(
                "{}The tables are {}.",
                did_you_mean(name, known.clone()),
                known.collect::<Vec<_>>().join(", ")
            );
            findings.errors.push(
                InputError::new(&layout.sheet.frame.file, "unknown table", remedy).in_table(name),
            );
        }
    }
}

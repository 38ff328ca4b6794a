//! Says what was read as what, and what was not read at all.

use super::layout::{Layout, is_number};
use super::rules::{Field, Source};
use crate::sorting::Sorting;
use crate::tables::files::Form;
use crate::tables::spelling::heading::{Fit, fit, mentions, plain, words};
use crate::tables::{
    Findings, InputError, LEFT_OUT, NotModelled, TableSchema, did_you_mean, quote, some_of,
};
use std::collections::HashSet;

/// The name of each sheet that was read, with each column of it that was.
#[derive(Default)]
pub(super) struct Usage {
    pub sheets: HashSet<String>,
    pub columns: HashSet<(String, usize)>,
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
    let renamed =
        schema.columns.iter().filter_map(|column| match source.columns.get(column.name)? {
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
            &of_one_file[0].sheet.frame.file,
            if of_one_file.len() == 1 { "sheet" } else { "sheets" },
        );
        findings.note(format!("{file}: skipped the {sort} {names}."));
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
            findings.note(format!("{place}: skipped the {sort} {labels}."));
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
        let in_force = |&column: &usize| {
            layout.filled(column).any(|cell| cell.text().trim().parse() != Ok(0.0))
        };
        let columns = usage.unread(layout).into_iter().filter(in_force);
        let columns = columns.map(|column| {
            (&layout.labels[column], format!("{} in {}", layout.labels[column], layout.sheet.name))
        });
        for (name, place) in columns.chain([(&layout.sheet.name, layout.sheet.name.clone())]) {
            let words = words(name);
            let is_shown =
                |rule: &NotModelled| rule.signs.iter().any(|sign| mentions(&words, sign));
            if let Some(rule) = rules.iter().position(is_shown) {
                places[rule].push(place);
            }
        }
    }
    for (rule, places) in rules.iter().zip(places).filter(|(_, places)| !places.is_empty()) {
        findings.note(format!("{LEFT_OUT}{} ({}).", rule.rule, some_of(places, 5)));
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

/// An absent table counts as empty, but not while a sheet of numbers lies unread.
pub(super) fn refuse_lost_tables(
    layouts: &[Layout],
    usage: &Usage,
    absent: &[&str],
    findings: &mut Findings,
) {
    let is_lost = |layout: &&Layout| {
        layout.sheet.form.is_spreadsheet()
            && !usage.sheets.contains(&layout.sheet.name)
            && layout.body().iter().take(50).any(|row| row.filled().any(is_number))
    };
    let lost: Vec<&Layout> = layouts.iter().filter(is_lost).collect();
    if let (Some(first), Some(table)) = (lost.first(), absent.first()) {
        let names = some_of(lost.iter().map(|layout| quote(&layout.sheet.name)), 6);
        let cause = format!(
            "no table {} is found, and nothing is recognised in {names}",
            absent.join(" or ")
        );
        let remedy = "Name each sheet and column as in the template, or say what they hold with a mapping (`lotwise mapping` proposes one). A table that is meant to be empty needs only its headings.";
        findings
            .errors
            .push(InputError::new(&first.sheet.frame.file, cause, remedy).in_table(table));
    }
}

/// `units` has the schema's unit of a column, and the unit in its heading.
pub(super) fn note_mixed_units(mut units: Vec<(&str, String, &str)>, findings: &mut Findings) {
    units.retain(|(sort, ..)| ["time units", "volume"].contains(sort));
    units.order_by(Ord::cmp);
    let base = |unit: &str| unit.trim().chars().next().map(|letter| letter.to_ascii_lowercase());
    for run in units
        .chunk_by(|a, b| a.0 == b.0)
        .filter(|run| run.iter().any(|unit| base(&unit.1) != base(&run[0].1)))
    {
        let listed =
            some_of(run.iter().map(|(_, unit, column)| format!("{column} in {}", quote(unit))), 10);
        findings.note(format!("Units are not converted, and these must share one: {listed}."));
    }
}

/// Such as "Quantity (thousands)" or "Weight (lb)".
pub(super) fn note_scaled_units(units: &[(&str, String, &str)], findings: &mut Findings) {
    const SCALES: [&str; 12] = [
        "000",
        "100",
        "1000",
        "k",
        "keur",
        "kusd",
        "thousand",
        "thousands",
        "tsd",
        "million",
        "millions",
        "mio",
    ];
    for (own, unit, column) in units {
        let is_other_weight =
            *own == "kg" && !["kg", "kgs", "kilogram", "kilograms"].contains(&&*plain(unit));
        let is_other_span = *own == "periods" && !plain(unit).starts_with("period");
        if is_other_weight
            || is_other_span
            || words(unit).iter().any(|word| SCALES.contains(&word.as_str()))
        {
            findings.note(format!("Units are not converted: {column} is read as it stands, though its heading says {}.", quote(unit)));
        }
    }
}

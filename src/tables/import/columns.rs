//! Which column of a sheet is which column of a table.

use super::layout::Layout;
use super::names::Defined;
use super::rules::{Field, Rules, Source};
use super::wide::{columns_across, matrix_headings};
use crate::tables::files::Form;
use crate::tables::spelling::heading::{Fit, is_misspelt, words};
use crate::tables::{
    Cell, Column, Findings, InputError, ONE_PER_ROW, PERIODS, TableSchema, did_you_mean, quote,
};
use std::cmp::Reverse;
use std::collections::HashSet;

/// In the sheet of a table that defines names, these head the names.
const HEADINGS_OF_NAMES: [&str; 5] = ["name", "id", "code", "label", "number"];
const SKIP: &str = "skip";

pub(super) fn recognise(
    layout: &Layout,
    schema: &TableSchema,
    defined: &Defined,
    rules: &Rules,
) -> Source {
    let mut found = by_heading(layout, schema, defined, rules);
    if schema.defines_names() && found[0].is_empty() {
        let position = |heading: &&str| layout.plain.iter().position(|plain| plain == heading);
        found[0].extend(HEADINGS_OF_NAMES.iter().find_map(position));
    }
    if schema.is_from_to() && found[0].is_empty() && found[1].is_empty() {
        // The corner of a matrix is often empty.
        let is_corner =
            |&at: &usize| layout.heading(at).is_empty() && layout.filled(at).next().is_some();
        found[0].extend((0..layout.labels.len()).find(is_corner));
    }
    let across = match schema.wide_column() {
        Some(cells) if schema.is_by_period() => widen(layout, schema, cells, defined, &mut found),
        Some(_) => matrix_headings(layout, schema, defined, &found),
        None => None,
    };
    let mut source = Source { sheet: Some(layout.sheet.name.clone()), ..Source::default() };
    for (at, (column, found)) in schema.columns.iter().zip(&found).enumerate() {
        let label = |&column: &usize| layout.labels[column].clone();
        let field = match found.as_slice() {
            _ if across == Some(at) => Field::Headings,
            _ if across.is_some() && schema.wide_column() == Some(at) => Field::Cells,
            [] => continue,
            [only] => Field::Column(label(only)),
            several => Field::Either(several.iter().map(label).collect()),
        };
        source.columns.insert(column.name.to_owned(), field);
    }
    source
}

pub(super) fn is_complete(source: &Source, schema: &TableSchema) -> bool {
    schema
        .columns
        .iter()
        .all(|column| !column.is_required() || source.columns.contains_key(column.name))
}

/// For each column of the table, the columns of the sheet that fit it best.
fn by_heading(
    layout: &Layout,
    schema: &TableSchema,
    defined: &Defined,
    rules: &Rules,
) -> Vec<Vec<usize>> {
    let mut fits = Vec::new();
    for (heading, plain) in layout.plain.iter().enumerate() {
        let answer = rules.answer(&topic(layout, heading));
        let fit = |(at, column): (usize, &Column)| {
            let fit = column.fit(plain).or((answer == Some(column.name)).then_some(Fit::Inflected));
            Some((fit?, Reverse(at)))
        };
        let best = schema.columns.iter().enumerate().filter_map(fit).max();
        fits.extend(best.map(|(fit, Reverse(column))| (column, fit, heading)));
    }
    let best_of = |column: usize| {
        // Of a code and a description, the one that the other tables use.
        let names = defined.names(schema.columns[column].refers_to());
        let is_known = |heading: usize| {
            layout.filled(heading).take(20).any(|cell| names.meant_by(cell.text().trim()).is_some())
        };
        let own: Vec<_> = fits.iter().filter(|fit| fit.0 == column).collect();
        let must_be_known = own.len() > 1
            && layout.sheet.form.is_spreadsheet()
            && own.iter().any(|fit| is_known(fit.2));
        let own = own.iter().filter(|fit| !must_be_known || is_known(fit.2));
        let best = own.clone().map(|fit| fit.1).max();
        let is_taken = |fit: Fit| Some(fit) == best || layout.sheet.form == Form::Exact;
        let rivals: Vec<usize> = own.filter(|fit| is_taken(fit.1)).map(|fit| fit.2).collect();
        // "Item code" and "Item name" are no conflict, but two columns "Quantity" are.
        let is_twin = |&rival: &usize| {
            layout.sheet.form == Form::Exact || layout.plain[rival] == layout.plain[rivals[0]]
        };
        rivals.iter().copied().filter(is_twin).collect()
    };
    (0..schema.columns.len()).map(best_of).collect()
}

/// The column of the table whose names stand in the headings, if the sheet is wide.
fn widen(
    layout: &Layout,
    schema: &TableSchema,
    cells: usize,
    defined: &Defined,
    found: &mut [Vec<usize>],
) -> Option<usize> {
    let period = schema.columns.iter().position(|column| column.refers_to() == Some(PERIODS))?;
    let lacking = (0..cells)
        .find(|&at| at != period && found[at].is_empty() && schema.columns[at].is_required());
    let taken: Vec<usize> = found.concat();
    let across = |at: usize| {
        let names = defined.names(schema.columns[at].refers_to());
        Some(columns_across(layout, &taken, names, at == period))
            .filter(|across| !across.is_empty())
    };
    if !found[period].is_empty() {
        let lacking = lacking.filter(|_| found[cells].is_empty())?;
        if across(lacking).is_some() {
            return Some(lacking);
        }
        // The corner says what the headings are: "Week", 1, 2, 3.
        across(period)?;
        found[lacking] = std::mem::take(&mut found[period]);
        return Some(period);
    }
    let across = across(period)?;
    let is_known = |column: usize| {
        let label = &layout.labels[column];
        defined.names(Some(PERIODS)).has(label)
            || label.contains(|letter: char| letter.is_ascii_digit())
    };
    if found[cells].iter().any(|&column| layout.holds_numbers(column)) && !is_known(across[0]) {
        return None;
    }
    let mut leading =
        (0..across[0]).filter(|at| !taken.contains(at) && layout.filled(*at).next().is_some());
    if let (Some(lacking), Some(only), None) = (lacking, leading.next(), leading.next()) {
        found[lacking].push(only);
    }
    Some(period)
}

fn topic(layout: &Layout, column: usize) -> String {
    format!("{}{}", Rules::HEADING, layout.labels[column])
}

/// Without its count, a table is a log with a row for each event. So an unread column of numbers
/// is asked about, if its heading or the lack of repeated rows suggests that it is the count.
pub(super) fn query_count(
    layout: &Layout,
    (schema, source): (&TableSchema, &Source),
    column: usize,
    rules: &Rules,
    findings: &mut Findings,
) {
    const SIGNS: [&str; 13] = [
        "n",
        "no",
        "nr",
        "num",
        "number",
        "count",
        "cases",
        "ops",
        "operations",
        "qty",
        "total",
        "volume",
        "frequency",
    ];
    let is_lacking = |known: &&Column| {
        known.if_absent == Some(ONE_PER_ROW) && !source.columns.contains_key(known.name)
    };
    let Some(count) = schema.columns.iter().find(is_lacking) else { return };
    if rules.answer(&topic(layout, column)).is_some() || !layout.holds_numbers(column) {
        return;
    }
    let repeats = |columns: &[usize]| {
        let mut seen = HashSet::new();
        layout.body().iter().any(|row| {
            !seen.insert(columns.iter().map(|&at| row.cell(at).text()).collect::<Vec<_>>())
        })
    };
    let read = source.columns.values().filter_map(|field| {
        if let Field::Column(label) = field { layout.column(label) } else { None }
    });
    let label = &layout.labels[column];
    let sounds_like_it =
        words(label).iter().any(|word| SIGNS.contains(&word.as_str())) && repeats(&[column]);
    let read: Vec<usize> = read.collect();
    let has_time = |cell: &Cell| cell.text().contains(':') && !cell.text().contains("00:00");
    let is_log = repeats(&read) || read.iter().any(|&at| layout.filled(at).any(has_time));
    if sounds_like_it || !is_log {
        let cause = format!("there is no column {}, and {} may be it", count.name, quote(label));
        let remedy = format!("Name it {}, or remove it if each row stands for one.", count.name);
        let error = layout.at_heading(
            column,
            InputError::new("", cause, remedy).in_table(schema.name).in_column(label),
        );
        let choices = vec![
            (count.name, format!("Read it as {}", count.name)),
            (SKIP, "Leave it out".to_owned()),
        ];
        findings.ask(&topic(layout, column), error, choices);
    }
}

/// Asks about an unread column that may be a misspelt one. JSON is written for Lotwise, so there
/// any unknown column of numbers is taken for a rule that must not be lost.
pub(super) fn query_unknown(
    layout: &Layout,
    (schema, source): (&TableSchema, &Source),
    column: usize,
    rules: &Rules,
    findings: &mut Findings,
) {
    let (label, is_exact) = (&layout.labels[column], layout.sheet.form == Form::Exact);
    let meant = schema.columns.iter().find(|known| is_misspelt(&layout.plain[column], known.name));
    let is_lacking = meant.is_some_and(|meant| !source.columns.contains_key(meant.name));
    if rules.answer(&topic(layout, column)).is_some() || layout.filled(column).next().is_none() {
        return;
    }
    if is_lacking || (is_exact && (meant.is_some() || layout.holds_numbers(column))) {
        let hint = did_you_mean(label, schema.columns.iter().map(|known| known.name));
        let remedy = format!("{hint}Correct the heading, or remove the column.");
        let error = InputError::new("", format!("unknown column {}", quote(label)), remedy);
        let error = layout.at_heading(column, error.in_table(schema.name).in_column(label));
        let read_as = meant.map(|meant| (meant.name, format!("Read it as {}", meant.name)));
        let choices = read_as.into_iter().chain([(SKIP, "Leave it out".to_owned())]);
        findings.ask(&topic(layout, column), error, choices.collect());
    } else if let Some(meant) = meant {
        let place = layout.sheet.frame.describe();
        findings.note(format!(
            "{place}: the column {} looks like a misspelt {}, and is not read.",
            quote(label),
            meant.name
        ));
    }
}

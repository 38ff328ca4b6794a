//! Rows about the same things: collapsed into one, or spread from one over all periods.

use super::names::Names;
use super::rules::Repeats;
use crate::tables::limits::MOST_ROWS;
use crate::tables::{Cell, ColumnOrigin, Findings, PERIODS, Sheet, TableSchema, quote};
use std::collections::{HashMap, HashSet};

fn key_of(row: &[Cell], key: &[usize]) -> Vec<String> {
    key.iter().map(|&column| row[column].text().into_owned()).collect()
}

/// One value for several. Empty cells do not count.
pub(super) fn combine<'a>(cells: impl Iterator<Item = &'a Cell>, repeats: Repeats) -> Cell {
    let cells: Vec<&Cell> = cells.filter(|cell| !cell.is_empty()).collect();
    let Some(&first) = cells.first() else { return Cell::Empty };
    let numbers = || cells.iter().filter_map(|cell| cell.figure());
    let is_unlike =
        |cell: &Cell| cell.figure().is_none() || cell.with_figure(0.0) != first.with_figure(0.0);
    let differing = cells.iter().find(|&&cell| cell != first);
    match (repeats, differing, cells.iter().find(|cell| is_unlike(cell))) {
        (Repeats::First, ..) => first.clone(),
        (Repeats::Keep | Repeats::Same, Some(other), _) => Cell::other(format!(
            "both {} and {} in repeated rows",
            quote(&first.text()),
            quote(&other.text())
        )),
        (_, _, Some(&no_number)) => no_number.clone(),
        (Repeats::Sum, ..) => first.with_figure(numbers().sum()),
        (_, None, _) => first.clone(),
        (Repeats::Mean, ..) => first.with_figure(numbers().sum::<f64>() / cells.len() as f64),
        (Repeats::Max, ..) => first.with_figure(numbers().fold(f64::MIN, f64::max)),
        (Repeats::Min, ..) => first.with_figure(numbers().fold(f64::MAX, f64::min)),
    }
}

pub(super) fn describe(repeats: Repeats) -> &'static str {
    match repeats {
        Repeats::Keep | Repeats::Same => "their common value",
        Repeats::First => "the first value",
        Repeats::Sum => "the sum",
        Repeats::Mean => "the mean",
        Repeats::Max => "the largest value",
        Repeats::Min => "the smallest value",
    }
}

pub(super) fn collapse(
    sheet: &mut Sheet,
    schema: &TableSchema,
    repeats: Repeats,
    findings: &mut Findings,
) {
    if repeats == Repeats::Keep {
        return;
    }
    // Rows of two dates or two versions are about different things.
    let is_key = |&at: &usize| {
        schema.readable_column(&sheet.columns[at]).is_none_or(|it| !it.holds_numbers())
    };
    let extras = (schema.columns.len()..sheet.columns.len()).filter(is_key);
    let key: Vec<usize> = schema
        .key()
        .into_iter()
        .chain(extras.filter(|_| !schema.defines_names() && !schema.is_settings()))
        .collect();
    let (mut groups, mut firsts) = (Vec::<Vec<usize>>::new(), HashMap::new());
    for (at, row) in sheet.rows.iter().enumerate() {
        let group = *firsts.entry(key_of(row, &key)).or_insert(groups.len());
        groups.resize(groups.len().max(group + 1), Vec::new());
        groups[group].push(at);
    }
    let mut is_kept = vec![false; sheet.rows.len()];
    for group in &groups {
        is_kept[group[0]] = true;
        for column in
            (0..sheet.columns.len()).filter(|column| group.len() > 1 && !key.contains(column))
        {
            sheet.rows[group[0]][column] =
                combine(group.iter().map(|&at| &sheet.rows[at][column]), repeats);
        }
    }
    if groups.len() < sheet.rows.len() {
        let (before, after) = (sheet.rows.len(), groups.len());
        findings.assume(format!(
            "{}: collapsed {before} rows into {after}, with {}.",
            schema.name,
            describe(repeats)
        ));
        sheet.retain_rows(&is_kept);
    }
}

/// Repeats each row without a period for the periods that have no row of their own.
pub(super) fn spread(
    sheet: &mut Sheet,
    schema: &TableSchema,
    periods: &Names,
    findings: &mut Findings,
) {
    let spreads =
        |column: &crate::tables::Column| column.spreads && column.refers_to() == Some(PERIODS);
    let Some(period) = schema.columns.iter().position(spreads) else { return };
    let is_general =
        |row: &Vec<Cell>| row[period].is_empty() && row.iter().any(|cell| !cell.is_empty());
    let count = sheet.rows.iter().filter(|row| is_general(row)).count();
    // Beyond the limit, validation refuses the things by periods.
    if count == 0 || periods.is_empty() || count.saturating_mul(periods.in_order.len()) > MOST_ROWS
    {
        return;
    }
    let key = schema.key();
    let own: HashSet<Vec<String>> = sheet.rows.iter().map(|row| key_of(row, &key)).collect();
    let rows =
        std::mem::take(&mut sheet.rows).into_iter().zip(std::mem::take(&mut sheet.origin.spots));
    for (row, spot) in rows {
        let in_period = |name: &std::sync::Arc<str>| {
            let mut copy = row.clone();
            copy[period] = Cell::Text(name.clone());
            Some(copy).filter(|copy| !own.contains(&key_of(copy, &key)))
        };
        if is_general(&row) {
            sheet.rows.extend(periods.in_order.iter().filter_map(in_period));
        } else {
            sheet.rows.push(row);
        }
        sheet.origin.spots.resize(sheet.rows.len(), spot);
    }
    if sheet.origin.lacks(period) {
        sheet.origin.columns[period] = ColumnOrigin::Constant;
    }
    findings.note(format!(
        "{}: a row without a period holds for every period that has no row of its own.",
        schema.name
    ));
}

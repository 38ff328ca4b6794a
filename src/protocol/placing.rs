//! Which rows of a table pasted cells go to.

use super::draft::BETWEEN_CELLS;
use super::editing::{Pasted, TableInfo};
use crate::report::format::counted;
use std::collections::HashMap;
use std::ops::Range;

type Cells = Vec<Option<String>>;

/// Positions count from 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Selection {
    pub table: usize,
    pub rows: Range<usize>,
    pub columns: Range<usize>,
}

#[derive(Debug, PartialEq)]
pub enum Placed {
    /// Cells to write from the first selected row on.
    Block(Vec<Cells>),
    /// All rows of the table, and what the user should be told of them.
    Table(Vec<String>, Option<String>),
}

/// A draft's row with these cells from the column `first` on. `None` leaves a cell as it is.
pub fn overwritten(row: &str, first: usize, given: &[Option<String>]) -> String {
    let mut cells: Vec<&str> = row.split(BETWEEN_CELLS).collect();
    cells.resize(cells.len().max(first + given.len()), "");
    for (cell, text) in cells[first..].iter_mut().zip(given) {
        *cell = text.as_deref().unwrap_or(cell);
    }
    cells.join(BETWEEN_CELLS)
}

impl Pasted {
    /// `old` are the table's rows. The error says why the cells have no certain place.
    pub fn placed(
        self,
        table: &TableInfo,
        old: &[String],
        Selection { rows, columns, .. }: &Selection,
    ) -> Result<Placed, String> {
        if table.is_settings && self.rows.len() != 1 {
            return Err("The settings are one row. Paste one value for each.".to_owned());
        }
        let is_given = |column: &usize| self.rows.iter().any(|row| !cell(row, *column).is_empty());
        let key: Vec<usize> =
            table.key.iter().copied().filter(|it| self.first == 0 && is_given(it)).collect();
        let is_one_value = !self.has_headings
            && matches!(&self.rows[..], [one] if one.iter().flatten().count() == 1);
        let has_all_rows = rows.start == 0 && rows.end >= old.len();
        let replaces = has_all_rows
            && columns.start == 0
            && rows.len() * columns.len() > 1
            && !key.is_empty()
            && !is_one_value;
        let is_all_selected = replaces && columns.len() == table.columns.len();
        Ok(match &self.rows[..] {
            _ if is_all_selected || self.has_headings && !key.is_empty() => {
                by_name(&self.rows, old, &key, replaces)?
            }
            given if replaces => {
                let old = old.iter().map(String::as_str).chain(std::iter::repeat(""));
                let rows = old.zip(given).map(|(row, cells)| overwritten(row, 0, cells));
                Placed::Table(rows.collect(), None)
            }
            [one] => Placed::Block(vec![one.clone(); rows.len()]),
            _ => Placed::Block(self.rows),
        })
    }
}

fn cell(row: &Cells, column: usize) -> &str {
    row.get(column).and_then(Option::as_deref).unwrap_or_default()
}

/// Each pasted row goes to the row of its names, whose other cells stay.
fn by_name(
    pasted: &[Cells],
    old: &[String],
    key: &[usize],
    replaces: bool,
) -> Result<Placed, String> {
    let pasted: Vec<&Cells> =
        pasted.iter().filter(|row| row.iter().flatten().any(|text| !text.is_empty())).collect();
    let mut targets = vec![None; pasted.len()];
    for (names, [olds, news]) in namesakes(&pasted, old, key) {
        if olds.len() <= news.len() {
            olds.into_iter().zip(news).for_each(|(old, new)| targets[new] = Some(old));
        } else if !replaces {
            return Err(format!(
                "Nothing was pasted: the table has {} about {}, and the pasted cells have {}. Copy a column that tells them apart too, or select all rows to replace them.",
                counted(olds.len() as f64, "row"),
                names.replace(BETWEEN_CELLS, ", "),
                news.len()
            ));
        }
    }
    let mut rows = if replaces { Vec::new() } else { old.to_vec() };
    for (&cells, &target) in pasted.iter().zip(&targets) {
        let mut cells = cells.clone();
        // Other tables refer to the name as it was spelled.
        for (column, cell) in cells.iter_mut().enumerate() {
            cell.take_if(|_| target.is_some() && key.contains(&column));
        }
        let row = overwritten(target.map_or("", |at| &old[at]), 0, &cells);
        match target.filter(|_| !replaces) {
            Some(at) => rows[at] = row,
            None => rows.push(row),
        }
    }
    let found = targets.iter().flatten().count();
    let remark = (!replaces && found < old.len()).then(|| {
        format!(
            "Pasted by name: {} matched, {} added and {} left as before. To replace the table, select all its rows first.",
            counted(found as f64, "row"),
            pasted.len() - found,
            old.len() - found
        )
    });
    Ok(Placed::Table(rows, remark))
}

/// For the names in each pasted row, the old and the pasted rows that have them. Capitals count
/// only where the table has the very spelling.
fn namesakes(pasted: &[&Cells], old: &[String], key: &[usize]) -> Vec<(String, [Vec<usize>; 2])> {
    let (mut groups, mut positions) = (Vec::new(), HashMap::new());
    let mut join = |names: String, side: usize, row: usize| {
        let at = *positions.entry(names.clone()).or_insert(groups.len());
        groups.extend((at == groups.len()).then(|| (names, [Vec::new(), Vec::new()])));
        groups[at].1[side].push(row);
    };
    let mut spellings = HashMap::new();
    for (at, row) in old.iter().enumerate() {
        let name = |&column: &usize| row.split(BETWEEN_CELLS).nth(column).unwrap_or_default();
        let names = key.iter().map(name).collect::<Vec<_>>().join(BETWEEN_CELLS);
        spellings.entry(names.to_lowercase()).or_insert_with(|| names.clone());
        spellings.insert(names.clone(), names.clone());
        join(names, 0, at);
    }
    for (at, row) in pasted.iter().enumerate() {
        let names: Vec<&str> = key.iter().map(|&column| cell(row, column)).collect();
        let names = names.join(BETWEEN_CELLS);
        let known = spellings.get(&names).or_else(|| spellings.get(&names.to_lowercase()));
        join(known.cloned().unwrap_or(names), 1, at);
    }
    groups.retain(|(_, [_, news])| !news.is_empty());
    groups
}

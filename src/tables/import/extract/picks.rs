//! Finds the columns that a source names.

use super::Extraction;
use crate::tables::files::RawRow;
use crate::tables::import::filter::{self, Lookup};
use crate::tables::import::formula::Formula;
use crate::tables::import::layout::Layout;
use crate::tables::import::repeats::combine;
use crate::tables::import::rules::Field;
use crate::tables::import::wide::columns_across;
use crate::tables::spelling::{name, number};
use crate::tables::{Cell, Column, DAY, InputError, PERIODS, quote};
use std::collections::HashSet;

/// A field, with its columns found.
pub(super) enum Pick {
    Absent,
    Own(Vec<usize>),
    /// The join, its column, and the value for each of its groups.
    Joined(usize, usize, Vec<Cell>),
    Constant(Cell),
    Formula(Formula),
    Headings,
    Cells,
}

impl Extraction<'_> {
    fn join_to(&self, sheet: &str) -> Result<usize, InputError> {
        self.source.joins.iter().position(|join| join.sheet == sheet).ok_or_else(|| {
            let cause =
                format!("the mapping reads from the sheet {}, but does not join it", quote(sheet));
            self.fault(cause, "Add the join.")
        })
    }

    pub(super) fn pick(&self, column: &Column, lookups: &[Lookup]) -> Result<Pick, InputError> {
        let own = |label: &String| filter::column(self.layout, label);
        Ok(match self.source.columns.get(column.name) {
            None => Pick::Absent,
            Some(Field::Either(labels)) if labels.is_empty() => Pick::Absent,
            Some(Field::Value(text)) if text.trim().is_empty() => Pick::Absent,
            Some(Field::Column(label)) => Pick::Own(vec![own(label)?]),
            Some(Field::Either(labels)) => {
                Pick::Own(labels.iter().map(own).collect::<Result<_, _>>()?)
            }
            Some(Field::Joined { sheet, column: label }) => {
                let join = self.join_to(sheet)?;
                let at = filter::column(lookups[join].layout, label)?;
                let value = |rows: &Vec<&RawRow>| {
                    let cells: Vec<Cell> =
                        rows.iter().map(|row| plain_number(row.cell(at), column)).collect();
                    combine(cells.iter(), self.source.repeats)
                };
                Pick::Joined(join, at, lookups[join].groups().iter().map(value).collect())
            }
            Some(Field::Value(text)) => {
                let number = text.trim().parse().ok().filter(|_| column.holds_numbers());
                Pick::Constant(number.map_or_else(|| text.into(), Cell::Number))
            }
            Some(Field::Formula(text)) if text.trim().is_empty() => Pick::Absent,
            Some(Field::Formula(text)) => {
                Pick::Formula(Formula::new(text, self.layout, self.rules)?)
            }
            Some(Field::Headings) => Pick::Headings,
            Some(Field::Cells) => Pick::Cells,
        })
    }

    pub(super) fn columns_read(&self, picks: &[Pick]) -> Result<Vec<(String, usize)>, InputError> {
        let mut read = Vec::new();
        let mut add =
            |layout: &Layout, column: usize| read.push((layout.sheet.name.clone(), column));
        for pick in picks {
            match pick {
                Pick::Own(columns) => columns.iter().for_each(|&column| add(self.layout, column)),
                Pick::Formula(formula) => {
                    formula.columns().for_each(|column| add(self.layout, column))
                }
                Pick::Joined(join, column, _) => add(self.joined[*join], *column),
                _ => {}
            }
        }
        for (join, layout) in self.source.joins.iter().zip(&self.joined) {
            for (own, its) in &join.on {
                add(self.layout, filter::column(self.layout, own)?);
                add(layout, filter::column(layout, its)?);
            }
        }
        for it in &self.source.filters {
            let join = it.sheet.as_deref().map(|sheet| self.join_to(sheet)).transpose()?;
            let layout = join.map_or(self.layout, |join| self.joined[join]);
            add(layout, filter::column(layout, &it.column)?);
        }
        Ok(read)
    }

    pub(super) fn across_column(&self, picks: &[Pick]) -> Option<&Column> {
        self.columns().zip(picks).find(|(_, pick)| matches!(pick, Pick::Headings)).map(|it| it.0)
    }

    pub(super) fn across(&self, picks: &[Pick], taken: &[usize]) -> Result<Vec<usize>, InputError> {
        let Some(column) = self.across_column(picks) else { return Ok(Vec::new()) };
        let are_periods = column.refers_to().unwrap_or(self.schema.name) == PERIODS;
        let mut across = columns_across(
            self.layout,
            taken,
            self.defined.names_in(self.schema, column),
            are_periods,
        );
        if across.is_empty()
            || (!are_periods && self.defined.names_in(self.schema, column).is_empty())
        {
            let is_free = |at: &usize| !taken.contains(at) && self.layout.holds_numbers(*at);
            // "Total hip replacement" may head a column, but no period is called so.
            let is_total = |at: &usize| {
                let label = &self.layout.labels[*at];
                name::is_total(label)
                    && (self.schema.is_by_period()
                        || column.name == DAY
                        || name::is_bare_total(label))
            };
            across =
                (0..self.layout.labels.len()).filter(|at| is_free(at) && !is_total(at)).collect();
        }
        let mut seen = HashSet::new();
        match across.iter().find(|&&at| !seen.insert(self.layout.heading(at).text())) {
            Some(&again) => {
                let cause = format!(
                    "the heading {} stands twice",
                    quote(&self.layout.heading(again).text())
                );
                let remedy =
                    "Give each column a heading of its own, such as a month with its year.";
                Err(self.layout.at_heading(again, InputError::new("", cause, remedy)))
            }
            None => Ok(across),
        }
    }

    pub(super) fn chosen_part(&self, mut across: Vec<usize>) -> Result<Vec<usize>, InputError> {
        let end = |label: &Option<String>| {
            label.as_ref().map(|label| filter::column(self.layout, label)).transpose()
        };
        let (first, last) = (end(&self.source.first_heading)?, end(&self.source.last_heading)?);
        across.retain(|column| (first.unwrap_or(0)..=last.unwrap_or(usize::MAX)).contains(column));
        Ok(across)
    }
}

/// So that joined rows can be added up before the file's decimal mark is known.
fn plain_number(cell: &Cell, column: &Column) -> Cell {
    match cell {
        Cell::Text(text) if column.holds_numbers() => match number::read(text) {
            Some(number::Reading::Certain(number, _)) => number.into(),
            _ => cell.clone(),
        },
        _ => cell.clone(),
    }
}

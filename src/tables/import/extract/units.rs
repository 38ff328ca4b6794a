//! Gives each number the unit that its sheet states: in a column or a row of units, in its
//! heading, or in the mapping.

use super::{Extraction, Pick};
use crate::tables::files::RawRow;
use crate::tables::import::rules::Field;
use crate::tables::spelling::heading::{stated_unit, words};
use crate::tables::spelling::time::read_hours;
use crate::tables::spelling::unit::{Base, Dimension, Unit};
use crate::tables::spelling::{number, words::UNIT};
use crate::tables::{Cell, Column, Findings, InputError, Measure, Question, Sheet, quote};
use std::collections::HashMap;

impl Extraction<'_> {
    /// Returns the columns that held units.
    pub(super) fn attach_units(
        &self,
        picks: &[Pick],
        rows: &[&RawRow],
        sheet: &mut Sheet,
        findings: &mut Findings,
    ) -> Result<Vec<usize>, InputError> {
        let mut read = Vec::new();
        for (at, (column, pick)) in self.columns().zip(picks).enumerate() {
            if !column.holds_numbers() || matches!(pick, Pick::Absent) {
                continue;
            }
            let general = self.unit_of_column(column, pick)?;
            let unit_column = self.unit_column(column, (pick, picks), rows);
            let own_unit = |row: &&RawRow| {
                Some((row.line, column.measure.unit_in(&row.cell(unit_column?).text())?))
            };
            let by_line: HashMap<u32, Unit> = rows.iter().filter_map(own_unit).collect();
            read.extend(unit_column);
            if general
                .is_some_and(|unit| [Some(Base::MINUTE), Some(Base::SECOND)].contains(&unit.of))
            {
                read_as_minutes(sheet, (at, column), findings);
            }
            for (row, spot) in sheet.rows.iter_mut().zip(&sheet.origin.spots) {
                if let Some(unit) = by_line.get(&spot.line).copied().or(general) {
                    attach(&mut row[at], unit, column.measure);
                }
            }
        }
        Ok(read)
    }

    fn unit_of_column(&self, column: &Column, pick: &Pick) -> Result<Option<Unit>, InputError> {
        let measure = column.measure;
        let in_heading = match pick {
            Pick::Own(own) => {
                let under_heading = self.layout.body().iter().take(3).find_map(|row| {
                    let text = row.cell(own[0]).text();
                    measure.unit_in(&text).filter(|_| {
                        number::read(&text).is_none() && number::split_ending(&text).is_none()
                    })
                });
                stated_unit(&self.layout.heading(own[0]).text(), measure).1.or(under_heading)
            }
            Pick::Joined(join, at, _) => {
                stated_unit(&self.joined[*join].heading(*at).text(), measure).1
            }
            // A matrix or a wide table says it in its corner, or in its name.
            Pick::Cells => {
                let corner = self.layout.labels.first().into_iter();
                let mut stated = corner
                    .chain(&self.layout.sheet.titles)
                    .filter_map(|it| stated_unit(it, measure).1);
                stated.find(|&unit| measure.admits(unit) && !unit.counts(Dimension::Count))
            }
            _ => None,
        };
        // "Wear (mm)" needs no conversion, and "Quantity (thousands)" does.
        let matters = |unit: &Unit| {
            !matches!(measure, Measure::Plain(_)) || measure.admits(*unit) || unit.power != 0
        };
        let Some(text) = self.source.units.get(column.name).filter(|text| !text.trim().is_empty())
        else {
            return Ok(in_heading.filter(matters));
        };
        let cause = format!("the mapping gives {} the unknown unit {}", column.name, quote(text));
        let mapped = measure
            .unit_in(text)
            .ok_or_else(|| self.fault(cause, "Write it as in min, kg or pcs/h."))?;
        Ok(in_heading.or(Some(mapped)))
    }

    /// Quantities are not among those that it serves: an item's unit may be any word.
    fn unit_column(
        &self,
        column: &Column,
        (pick, picks): (&Pick, &[Pick]),
        rows: &[&RawRow],
    ) -> Option<usize> {
        use Measure::{MoneyPerUnit, MoneyPerUnitAndPeriod, Plain, Quantity};
        let (layout, measure) = (self.layout, column.measure);
        if matches!(measure, Quantity | MoneyPerUnit | MoneyPerUnitAndPeriod | Plain(_)) {
            return None;
        }
        let own = if let Pick::Own(own) = pick { Some(own[0]) } else { None };
        let own_words = own.map(|at| words(&layout.labels[at])).unwrap_or_default();
        // The setting time_unit and an item's unit have meanings of their own.
        let is_taken = |at: &usize| {
            let mut own = picks.iter().take(self.schema.columns.len());
            own.any(|pick| matches!(pick, Pick::Own(columns) if columns.contains(at)))
        };
        let rank = |at: usize| {
            let mut others = words(&layout.labels[at]);
            let count = others.len();
            others.retain(|word| !UNIT.contains(&word.as_str()));
            (others.len() < count).then_some(())?;
            others.retain(|word| !["of", "measure", "time"].contains(&word.as_str()));
            let cells = rows.iter().map(|row| row.cell(at)).filter(|cell| !cell.is_empty());
            let mut units = cells.take(50).map(|cell| measure.unit_in(&cell.text())).peekable();
            units.peek()?;
            units.all(|unit| unit.is_some_and(|unit| measure.admits(unit))).then_some(())?;
            let is_named = others.iter().any(|word| own_words.contains(word));
            let is_next = own.is_some_and(|own| at == own + 1);
            // A bare "Unit" in a list of items is the item's, and not that of its weight.
            let is_general = others.is_empty()
                && measure != Measure::Hour
                && (measure.is_time() || !self.schema.defines_names());
            (is_named || is_general).then_some((is_named, is_next, at))
        };
        (0..layout.labels.len().min(200))
            .filter(|at| !is_taken(at))
            .filter_map(rank)
            .max()
            .map(|(.., at)| at)
    }

    pub(super) fn mapped_unit(&self, picks: &[Pick]) -> Option<Base> {
        self.columns().zip(picks).filter(|(column, _)| column.measure.is_time()).find_map(
            |(column, pick)| {
                let (Pick::Own(own), Field::Column(label)) =
                    (pick, self.source.columns.get(column.name)?)
                else {
                    return None;
                };
                let [mapped, given] = [label, &self.layout.labels[own[0]]]
                    .map(|it| stated_unit(it, column.measure).1);
                mapped.filter(|_| given.is_some() && mapped != given)?.of
            },
        )
    }
}

/// A cell's own unit goes first, though "20%" under "per year" takes both.
fn attach(cell: &mut Cell, unit: Unit, measure: Measure) {
    let with = |own: Unit| Unit { per: own.per.or(unit.per), over: own.over.or(unit.over), ..own };
    *cell = match &*cell {
        Cell::Number(number) => Cell::measured(*number, unit),
        Cell::Measured(number, own) => Cell::Measured(*number, with(*own)),
        Cell::Text(text) => match number::split_ending(text)
            .and_then(|(it, own)| Some((it, measure.unit_in(own)?)))
        {
            _ if let Some(hours) = read_hours(text) => {
                Cell::Measured(hours, with(Base::CLOCK.into()))
            }
            Some((number, own)) => (&format!("{number} [{}]", with(own))).into(),
            None if number::read(text).is_some() => (&format!("{} [{unit}]", text.trim())).into(),
            None => return,
        },
        _ => return,
    };
}

/// Under "Cycle (min)", the text 1:30 may be a minute and a half.
fn read_as_minutes(sheet: &mut Sheet, (at, column): (usize, &Column), findings: &mut Findings) {
    let hours = |cell: &Cell| match cell {
        Cell::Text(text)
            if text.matches(':').count() == 1 && !text.contains(char::is_alphabetic) =>
        {
            read_hours(text)
        }
        _ => None,
    };
    let first = sheet.rows.iter().position(|row| hours(&row[at]).is_some());
    let Some(first) =
        first.filter(|_| !matches!(column.measure, Measure::TimeOfDay | Measure::Hour))
    else {
        return;
    };
    let cause = format!("{} can be read in two ways", quote(&sheet.rows[first][at].text()));
    let error = sheet.error((first, at), cause, "Write it as a number, or as in 0:01:30.");
    let choices = [("minutes", "Minutes and seconds"), ("hours", "Hours and minutes")];
    if findings.ask(Question::new(format!("clock:{}:{}", sheet.name, column.name), error, choices))
        == "minutes"
    {
        for cell in sheet.rows.iter_mut().map(|row| &mut row[at]) {
            *cell = hours(cell).map_or(cell.clone(), |it| Cell::Measured(it, Base::MINUTE.into()));
        }
    }
}

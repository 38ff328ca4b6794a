//! Chooses the rows: those with data that pass the filters, and their matches in joined sheets.

use super::{Extraction, Pick};
use crate::tables::files::RawRow;
use crate::tables::import::body::{self, Used};
use crate::tables::import::filter::{self, Lookup};
use crate::tables::import::layout::{Layout, is_number};
use crate::tables::import::repeats;
use crate::tables::import::rules::{Join, Repeats};
use crate::tables::spelling::heading;
use crate::tables::{Column, DAY, Findings, InputError, PERIODS, quote};

impl<'a> Extraction<'a> {
    pub(super) fn lookups(&self) -> Result<Vec<Lookup<'a>>, InputError> {
        let lookup = |(join, &layout): (&Join, &&'a Layout<'a>)| {
            let pair = |(own, its): &(String, String)| {
                Ok((filter::column(self.layout, own)?, filter::column(layout, its)?))
            };
            let on = join.on.iter().map(pair).collect::<Result<Vec<_>, InputError>>()?;
            let mut rows: Vec<&RawRow> = layout.body().iter().collect();
            if layout.sheet.frame.turned.is_some() {
                // Beside a setting's value stand its unit and its help.
                rows.retain(|row| row.filled().any(is_number));
            }
            let mut filters = self
                .source
                .filters
                .iter()
                .filter(|filter| filter.sheet.as_ref() == Some(&join.sheet))
                .peekable();
            let is_filtered = filters.peek().is_some();
            filters
                .try_for_each(|it| filter::apply(it, layout, &mut rows, self.rules.date_order()))?;
            Ok(Lookup::new(layout, rows, &on, is_filtered))
        };
        self.source.joins.iter().zip(&self.joined).map(lookup).collect()
    }

    pub(super) fn rows(
        &self,
        picks: &[Pick],
        across: &[usize],
        lookups: &[Lookup],
        findings: &mut Findings,
    ) -> Result<Vec<&'a RawRow>, InputError> {
        let name_suffices = !self.schema.columns.iter().skip(1).any(Column::is_required);
        let mut used = Used { numbers: across.to_vec(), name_suffices, ..Used::default() };
        for (column, pick) in self.columns().zip(picks) {
            match pick {
                Pick::Own(own) if column.holds_numbers() => used.numbers.extend(own),
                Pick::Own(own) if column.if_absent.is_some() => used.optional.extend(own),
                Pick::Own(own) => used
                    .names
                    .extend(own.iter().map(|&at| (at, self.defined.names_in(self.schema, column)))),
                Pick::Formula(formula) => used.numbers.extend(formula.columns()),
                _ => {}
            }
            if let Pick::Own(own) = pick
                && (column.name == DAY || column.refers_to() == Some(PERIODS))
            {
                used.times.extend(own);
            }
        }
        let mut rows = body::data_rows(self.layout, &used, findings);
        let (before, table) = (rows.len(), self.schema.name);
        for it in self.source.filters.iter().filter(|filter| filter.sheet.is_none()) {
            filter::apply(it, self.layout, &mut rows, self.rules.date_order())?;
        }
        for lookup in lookups {
            rows.retain(|row| !lookup.is_filtered || lookup.group_of(row).is_some());
            let (unmatched, sheet) = (
                rows.iter().filter(|row| lookup.group_of(row).is_none()).count(),
                &lookup.layout.sheet.name,
            );
            if unmatched > 0 {
                findings.assume(format!(
                    "{table}: {unmatched} of {} rows have no match in {}.",
                    rows.len(),
                    quote(sheet)
                ));
            }
            if lookup.groups().iter().any(|group| group.len() > 1)
                && !matches!(self.source.repeats, Repeats::Keep | Repeats::Same)
            {
                let taken = repeats::describe(self.source.repeats);
                findings.assume(format!(
                    "{table}: where several rows of {} match, {taken} is taken.",
                    quote(sheet)
                ));
            }
        }
        if rows.len() < before {
            findings.assume(format!("{table}: the filters keep {} of {before} rows.", rows.len()));
        }
        if self.schema.is_settings() && self.source.repeats == Repeats::Keep {
            self.keep_the_values(&mut rows, &used)?;
        }
        Ok(rows)
    }

    /// Beside the values of the settings may stand their units and help.
    fn keep_the_values(&self, rows: &mut Vec<&RawRow>, used: &Used) -> Result<(), InputError> {
        let is_headed_value =
            |row: &&RawRow| row.filled().any(|cell| heading::plain(&cell.text()) == "value");
        let has_number =
            |row: &&RawRow| used.numbers.iter().any(|&column| is_number(row.cell(column)));
        // Values that are all empty are not among the rows, and remarks must not stand in for them.
        if self.layout.body().iter().any(|row| is_headed_value(&row)) {
            rows.retain(is_headed_value);
        } else if rows.iter().any(has_number) {
            rows.retain(has_number);
        } else {
            rows.truncate(1);
        }
        if rows.len() > 1 {
            return Err(self.fault("the settings have several values each".to_owned(), "Keep one."));
        }
        Ok(())
    }
}

//! Builds one table from its source.

use super::body::{self, Used};
use super::filter::{self, Lookup};
use super::layout::{Layout, is_number};
use super::names::Defined;
use super::repeats::combine;
use super::rules::{Field, Repeats, Rules, Source};
use super::wide::columns_across;
use crate::tables::files::{Form, RawRow};
use crate::tables::limits::{MOST_ROWS, PLAN_A_PART};
use crate::tables::spelling::{heading, name, number};
use crate::tables::{
    Accepts, Cell, Column, ColumnOrigin, Findings, InputError, PERIODS, Sheet, Spot, TableSchema,
    quote,
};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

pub(super) struct Extraction<'a> {
    pub schema: &'a TableSchema,
    pub source: &'a Source,
    pub layout: &'a Layout<'a>,
    /// In the order of the source's joins.
    pub joined: Vec<&'a Layout<'a>>,
    pub defined: &'a Defined,
    pub rules: &'a Rules,
}

pub(super) struct Extracted {
    pub sheet: Sheet,
    /// The periods of a wide table, even those without a value.
    pub periods_across: Vec<Arc<str>>,
    /// The name of each sheet with a column of it that was read.
    pub read: Vec<(String, usize)>,
    /// Each unit in a heading, after the table's column.
    pub units: Vec<(usize, String)>,
}

/// A field, with its columns found.
enum Pick {
    Absent,
    Own(Vec<usize>),
    /// The join, its column, and the value for each of its groups.
    Joined(usize, usize, Vec<Cell>),
    Constant(Cell),
    Headings,
    Cells,
}

impl<'a> Extraction<'a> {
    pub fn run(&self, findings: &mut Findings) -> Result<Extracted, InputError> {
        let lookups = self.lookups()?;
        let picks = self.schema.columns.iter().map(|column| self.pick(column, &lookups));
        let picks = picks.collect::<Result<Vec<_>, _>>()?;
        let mut read = self.columns_read(&picks)?;
        let own_name = &self.layout.sheet.name;
        let taken: Vec<usize> =
            read.iter().filter(|(sheet, _)| sheet == own_name).map(|read| read.1).collect();
        let across = self.across(&picks, &taken)?;
        // Those beyond the chosen part are left out on purpose.
        read.extend(across.iter().map(|&column| (own_name.clone(), column)));
        let across = self.chosen_part(across)?;
        let rows = self.rows(&picks, &across, &lookups, findings)?;

        let mut sheet = self.fill(&picks, &across, &rows, &lookups)?;
        let mut units = Vec::new();
        for (at, pick) in picks.iter().enumerate() {
            let Pick::Own(columns) = pick else { continue };
            let heading = self.layout.heading(columns[0]).text();
            units.extend(heading::split_unit(&heading).1.map(|unit| (at, unit.to_owned())));
            if heading.contains('%') && matches!(self.schema.columns[at].accepts, Accepts::Share) {
                read_as_percent(&mut sheet, at, findings);
            }
        }
        let are_periods =
            self.across_column(&picks).is_some_and(|column| column.refers_to() == Some(PERIODS));
        let names = across
            .iter()
            .filter(|_| are_periods)
            .map(|&column| self.heading_name(column).text().into());
        Ok(Extracted { sheet, periods_across: names.collect(), read, units })
    }

    fn fault(&self, cause: String, remedy: &str) -> InputError {
        self.layout.sheet.frame.whole(InputError::new("", cause, remedy))
    }

    fn lookups(&self) -> Result<Vec<Lookup<'a>>, InputError> {
        let lookup = |(join, &layout): (&super::rules::Join, &&'a Layout<'a>)| {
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

    fn join_to(&self, sheet: &str) -> Result<usize, InputError> {
        self.source.joins.iter().position(|join| join.sheet == sheet).ok_or_else(|| {
            let cause =
                format!("the mapping reads from the sheet {}, but does not join it", quote(sheet));
            self.fault(cause, "Add the join.")
        })
    }

    fn pick(&self, column: &Column, lookups: &[Lookup]) -> Result<Pick, InputError> {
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
            Some(Field::Headings) => Pick::Headings,
            Some(Field::Cells) => Pick::Cells,
        })
    }

    fn columns_read(&self, picks: &[Pick]) -> Result<Vec<(String, usize)>, InputError> {
        let mut read = Vec::new();
        let mut add =
            |layout: &Layout, column: usize| read.push((layout.sheet.name.clone(), column));
        for pick in picks {
            match pick {
                Pick::Own(columns) => columns.iter().for_each(|&column| add(self.layout, column)),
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

    fn across_column(&self, picks: &[Pick]) -> Option<&Column> {
        picks
            .iter()
            .position(|pick| matches!(pick, Pick::Headings))
            .map(|at| &self.schema.columns[at])
    }

    fn across(&self, picks: &[Pick], taken: &[usize]) -> Result<Vec<usize>, InputError> {
        let Some(column) = self.across_column(picks) else { return Ok(Vec::new()) };
        let are_periods = column.refers_to().unwrap_or(self.schema.name) == PERIODS;
        let mut across =
            columns_across(self.layout, taken, self.defined.names(column.refers_to()), are_periods);
        if across.is_empty() || (!are_periods && self.defined.names(column.refers_to()).is_empty())
        {
            let is_free = |at: &usize| !taken.contains(at) && self.layout.holds_numbers(*at);
            let is_total = |at: &usize| name::is_total(&self.layout.labels[*at]);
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

    fn chosen_part(&self, mut across: Vec<usize>) -> Result<Vec<usize>, InputError> {
        let end = |label: &Option<String>| {
            label.as_ref().map(|label| filter::column(self.layout, label)).transpose()
        };
        let (first, last) = (end(&self.source.first_heading)?, end(&self.source.last_heading)?);
        across.retain(|column| (first.unwrap_or(0)..=last.unwrap_or(usize::MAX)).contains(column));
        Ok(across)
    }

    fn rows(
        &self,
        picks: &[Pick],
        across: &[usize],
        lookups: &[Lookup],
        findings: &mut Findings,
    ) -> Result<Vec<&'a RawRow>, InputError> {
        let name_suffices = !self.schema.columns.iter().skip(1).any(Column::is_required);
        let mut used = Used { numbers: across.to_vec(), name_suffices, ..Used::default() };
        for (column, pick) in self.schema.columns.iter().zip(picks) {
            match pick {
                Pick::Own(own) if column.holds_numbers() => used.numbers.extend(own),
                Pick::Own(own) => used
                    .names
                    .extend(own.iter().map(|&at| (at, self.defined.names(column.refers_to())))),
                _ => {}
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
                findings.note(format!(
                    "{table}: {unmatched} of {} rows have no match in {}.",
                    rows.len(),
                    quote(sheet)
                ));
            }
            if lookup.groups().iter().any(|group| group.len() > 1)
                && !matches!(self.source.repeats, Repeats::Keep | Repeats::Same)
            {
                let taken = super::repeats::describe(self.source.repeats);
                findings.note(format!(
                    "{table}: where several rows of {} match, {taken} is taken.",
                    quote(sheet)
                ));
            }
        }
        if rows.len() < before {
            findings.note(format!("{table}: the filters keep {} of {before} rows.", rows.len()));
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
        if rows.iter().any(is_headed_value) {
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

    fn heading_name(&self, column: usize) -> Cell {
        NameReader::new(self.layout.sheet.form).read(self.layout.heading(column))
    }

    fn fill(
        &self,
        picks: &[Pick],
        across: &[usize],
        rows: &[&RawRow],
        lookups: &[Lookup],
    ) -> Result<Sheet, InputError> {
        let mut sheet = Sheet::of(self.schema, []);
        sheet.origin.frame = self.layout.sheet.frame.clone();
        sheet.origin.columns = picks.iter().map(|pick| self.origin(pick, rows, lookups)).collect();
        let headings: Vec<Cell> = across.iter().map(|&column| self.heading_name(column)).collect();
        // In a plan, a 0 in a wide table is no lot and no order.
        let is_plan =
            self.schema.columns.iter().any(|column| matches!(column.accepts, Accepts::Number));
        let (mut names, is_wide) =
            (NameReader::new(self.layout.sheet.form), self.across_column(picks).is_some());
        for row in rows {
            let cell = |(pick, column): (&Pick, &Column)| {
                let cell = match pick {
                    Pick::Own(columns) => one_of(row, columns),
                    Pick::Joined(join, _, values) => lookups[*join]
                        .group_of(row)
                        .map(|group| values[group].clone())
                        .unwrap_or_default(),
                    Pick::Constant(cell) => return cell.clone(),
                    _ => Cell::Empty,
                };
                if column.holds_numbers() { cell } else { names.read(&cell) }
            };
            let cells: Vec<Cell> = picks.iter().zip(self.schema.columns).map(cell).collect();
            if !is_wide {
                sheet.rows.push(cells);
                sheet.origin.spots.push(Spot { line: row.line, across: 0 });
                continue;
            }
            for (&column, heading) in across.iter().zip(&headings) {
                let value = row.cell(column);
                if value.is_empty() || (is_plan && *value == Cell::Number(0.0)) {
                    continue;
                }
                let widened = picks.iter().zip(&cells).map(|(pick, cell)| match pick {
                    Pick::Headings => heading.clone(),
                    Pick::Cells => value.clone(),
                    _ => cell.clone(),
                });
                sheet.rows.push(widened.collect());
                sheet.origin.spots.push(Spot { line: row.line, across: column as u32 });
            }
            if sheet.rows.len() > MOST_ROWS {
                return Err(self.fault(
                    format!("the table has more values than the limit of {MOST_ROWS}"),
                    PLAN_A_PART,
                ));
            }
        }
        Ok(sheet)
    }

    fn origin(&self, pick: &Pick, rows: &[&RawRow], lookups: &[Lookup]) -> ColumnOrigin {
        match pick {
            Pick::Absent => ColumnOrigin::Absent,
            Pick::Own(columns) => ColumnOrigin::Column(columns[0] as u32),
            Pick::Joined(join, column, _) => {
                let lookup = &lookups[*join];
                let lines = rows.iter().filter_map(|row| {
                    Some((row.line, lookup.groups()[lookup.group_of(row)?][0].line))
                });
                ColumnOrigin::Joined(
                    lookup.layout.sheet.frame.clone(),
                    *column as u32,
                    lines.collect(),
                )
            }
            Pick::Constant(_) => ColumnOrigin::Constant,
            Pick::Headings => ColumnOrigin::Headings(self.layout.header_line()),
            Pick::Cells => ColumnOrigin::Cells,
        }
    }
}

fn one_of(row: &RawRow, columns: &[usize]) -> Cell {
    let mut filled = columns.iter().map(|&column| row.cell(column)).filter(|cell| !cell.is_empty());
    let first = filled.next().cloned().unwrap_or_default();
    match filled.find(|&cell| *cell != first) {
        Some(other) => Cell::other(format!(
            "both {} and {} under one heading",
            quote(&first.text()),
            quote(&other.text())
        )),
        None => first,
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

/// Under "Return rate (%)", 98 is 98%. A cell that is formatted as a percentage holds 0.98.
fn read_as_percent(sheet: &mut Sheet, column: usize, findings: &mut Findings) {
    let is_above_one = |row: &Vec<Cell>| {
        number::read(&row[column].text())
            .is_some_and(|read| read.with(number::DecimalMark::Point) > 1.0)
    };
    if sheet.rows.iter().any(is_above_one) {
        for cell in sheet.rows.iter_mut().map(|row| &mut row[column]) {
            if is_number(cell) && !cell.text().contains('%') {
                *cell = (&format!("{}%", cell.text())).into();
            }
        }
        findings.note(format!(
            "{}: read {} as percentages, as its heading says.",
            sheet.name, sheet.columns[column]
        ));
    }
}

/// Makes each name text, and tidies it if it comes from a spreadsheet.
struct NameReader {
    form: Form,
    numbers: HashMap<u64, Cell>,
}

impl NameReader {
    fn new(form: Form) -> Self {
        Self { form, numbers: HashMap::new() }
    }

    fn read(&mut self, cell: &Cell) -> Cell {
        match cell {
            // Beyond 15 digits a number has lost some of the name, and validation refuses it.
            Cell::Number(number)
                if number.abs() < 1e15 && (self.form.is_spreadsheet() || number.fract() == 0.0) =>
            {
                self.numbers
                    .entry(number.to_bits())
                    .or_insert_with(|| Cell::Text(cell.text().into()))
                    .clone()
            }
            Cell::Text(text) if self.form.is_spreadsheet() => match name::read(text) {
                _ if name::is_error_code(text) => Cell::other(format!("the error {}", text.trim())),
                tidy if tidy == **text => cell.clone(),
                tidy => Cell::Text(tidy.into()),
            },
            _ => cell.clone(),
        }
    }
}

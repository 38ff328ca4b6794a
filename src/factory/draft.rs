//! An instance that a generator or a reader puts together, row by row.

use super::schema::{BOM, CAPACITY, DEMAND, PERIODS};
use crate::kind::Kind;
use crate::tables::{Book, Cell, Sheet, TableSchema};
use chrono::{Days, NaiveDate};
use std::marker::PhantomData;

/// A row of cells by column, for [`Draft::add`].
macro_rules! cells {
    ($($column:ident: $value:expr),* $(,)?) => {
        [$((stringify!($column), $crate::tables::Cell::from($value))),*]
    };
}
pub(crate) use cells;

pub(crate) struct Draft<K> {
    book: Book,
    pub periods: Vec<Cell>,
    kind: PhantomData<K>,
}

/// The name of a thing that has only a position.
pub(crate) fn numbered(position: usize) -> Cell {
    Cell::from(&(position + 1).to_string())
}

pub(crate) fn cents(value: f64) -> f64 {
    (value * 100.0).round() / 100.0
}

/// From a list, and with a number once that runs out.
pub(crate) fn nth_name(names: &[&str], at: usize) -> String {
    match at / names.len() {
        0 => names[at].to_owned(),
        round => format!("{} {}", names[at % names.len()], round + 1),
    }
}

pub(crate) fn names(list: &[&str], count: usize) -> Vec<Cell> {
    (0..count).map(|at| Cell::from(&nth_name(list, at))).collect()
}

impl<K: Kind> Draft<K> {
    pub fn new(periods: Vec<Cell>) -> Self {
        let mut book = Book::new(
            K::ABOUT.name,
            K::TABLES.iter().map(|schema| Sheet::of(schema, [])).collect(),
        );
        book.sheet_mut(&PERIODS).rows = periods.iter().map(|period| vec![period.clone()]).collect();
        Self { book, periods, kind: PhantomData }
    }

    pub fn with_numbered_periods(count: usize) -> Self {
        Self::new((0..count).map(numbered).collect())
    }

    /// Named by their dates, from a Monday on.
    pub fn with_working_days(count: usize) -> Self {
        let monday = NaiveDate::from_ymd_opt(2027, 3, 1).unwrap_or_default();
        let day =
            |at: usize| Cell::from(&(monday + Days::new((at / 5 * 7 + at % 5) as u64)).to_string());
        Self::new((0..count).map(day).collect())
    }

    pub fn with_named_periods(word: &str, count: usize) -> Self {
        Self::new((1..=count).map(|number| Cell::from(&format!("{word} {number}"))).collect())
    }

    /// The other columns stay empty.
    pub fn add(
        &mut self,
        schema: &TableSchema,
        cells: impl IntoIterator<Item = (&'static str, Cell)>,
    ) {
        let sheet = self.book.sheet_mut(schema);
        let mut row = vec![Cell::Empty; sheet.columns.len()];
        cells.into_iter().for_each(|(column, cell)| row[sheet.position(column)] = cell);
        sheet.rows.push(row);
    }

    /// By period.
    pub fn add_demand(&mut self, item: &Cell, quantities: impl IntoIterator<Item = f64>) {
        let due = self.periods.iter().zip(quantities).filter(|(_, quantity)| *quantity > 0.0);
        self.book.sheet_mut(&DEMAND).rows.extend(
            due.map(|(period, quantity)| vec![item.clone(), period.clone(), quantity.into()]),
        );
    }

    /// By period.
    pub fn add_capacity(&mut self, resource: &Cell, times: impl IntoIterator<Item = f64>) {
        let rows = self
            .periods
            .iter()
            .zip(times)
            .map(|(period, time)| vec![resource.clone(), period.clone(), time.into()]);
        self.book.sheet_mut(&CAPACITY).rows.extend(rows);
    }

    pub fn add_link(
        &mut self,
        parent: &Cell,
        component: &Cell,
        quantity: f64,
        periods_ahead: Option<f64>,
    ) {
        let link = cells! { parent: parent, component: component, quantity: quantity };
        let ahead = periods_ahead.map(|periods| ("periods_ahead", periods.into()));
        self.add(&BOM, link.into_iter().chain(ahead));
    }

    pub fn into_book(self) -> Book {
        self.book
    }
}

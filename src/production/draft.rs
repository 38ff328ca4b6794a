//! An instance that a generator or a reader puts together, row by row.

use super::schema::{BOM, CAPACITY, DEMAND, PERIODS, TABLES};
use crate::tables::{Book, Cell, Sheet, TableSchema};

pub(super) struct Draft {
    book: Book,
    pub periods: Vec<Cell>,
}

/// The name of a thing that has only a position.
pub(super) fn numbered(position: usize) -> Cell {
    Cell::from(&(position + 1).to_string())
}

impl Draft {
    pub fn new(periods: Vec<Cell>) -> Self {
        let mut book =
            Book::new("production", TABLES.iter().map(|schema| Sheet::of(schema, [])).collect());
        book.sheet_mut(&PERIODS).rows = periods.iter().map(|period| vec![period.clone()]).collect();
        Self { book, periods }
    }

    pub fn with_numbered_periods(count: usize) -> Self {
        Self::new((0..count).map(numbered).collect())
    }

    /// The other columns stay empty.
    pub fn add(
        &mut self,
        schema: &TableSchema,
        cells: impl IntoIterator<Item = (&'static str, Cell)>,
    ) {
        let (sheet, mut row) =
            (self.book.sheet_mut(schema), vec![Cell::Empty; schema.columns.len()]);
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
        self.book.sheet_mut(&BOM).rows.push(vec![
            parent.clone(),
            component.clone(),
            quantity.into(),
            periods_ahead.into(),
        ]);
    }

    pub fn into_book(self) -> Book {
        self.book
    }
}

/// A row of cells by column, for [`Draft::add`].
macro_rules! cells {
    ($($column:ident: $value:expr),* $(,)?) => {
        [$((stringify!($column), $crate::tables::Cell::from($value))),*]
    };
}
pub(super) use cells;

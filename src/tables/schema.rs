//! The one description of a table, which drives reading, validation, writing and the docs.

use super::spelling::heading::{Fit, fit};
use super::{Cell, Measure};

/// The table that puts time in order, in every kind that has one.
pub(crate) const PERIODS: &str = "periods";
pub(crate) const SETTINGS: &str = "settings";
/// A first column of this name holds dates, whose time of day does not count.
pub(crate) const DAY: &str = "day";
/// What an absent count means in a table that may be a log, with a row for each event.
pub(crate) const ONE_PER_ROW: &str = "1 in every row";

pub(crate) const NO_OR_YES: Accepts = Accepts::OneOf(&["no", "yes"]);

#[derive(Debug)]
pub(crate) struct TableSchema {
    pub name: &'static str,
    /// Other names of a sheet or file that holds it.
    pub aliases: &'static [&'static str],
    pub help: &'static str,
    pub shape: Shape,
    pub columns: &'static [Column],
    /// Whether an instance without it is so unusual that it is looked for under any name.
    pub is_expected: bool,
    pub extras: Extras,
}

/// What an export may hold beside a table's own columns.
#[derive(Debug)]
pub(crate) struct Extras {
    /// Reading folds these into the table's own, such as what is shipped into what is due.
    pub columns: &'static [Column],
    /// Headings that cannot change a plan, and so raise no question.
    pub remarks: &'static [&'static str],
}

impl Extras {
    pub const NONE: Self = Self { columns: &[], remarks: &[] };
}

/// A rule that users' files may hold, and that the kind does not plan with.
#[derive(Debug)]
pub(crate) struct NotModelled {
    pub rule: &'static str,
    /// Words in a heading or a sheet's name that give it away.
    pub signs: &'static [&'static str],
}

#[derive(Debug)]
pub(crate) enum Shape {
    /// One value per column.
    Settings,
    /// Each row defines the name in its first column, for other tables to refer to.
    Names { may_be_empty: bool },
    /// At most one row for each combination of these columns.
    UniqueBy(&'static [&'static str]),
    /// Rows may repeat.
    Entries,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Column {
    pub name: &'static str,
    pub accepts: Accepts,
    pub measure: Measure,
    /// What an absent value means. `None` makes the column required.
    pub if_absent: Option<&'static str>,
    /// Other headings that are read as this column, the likeliest first.
    pub aliases: &'static [&'static str],
    /// Whether a row without this period stands for every period that has no row of its own.
    pub spreads: bool,
    /// Whether an export may give it only in the first of the rows that belong together.
    pub leads_group: bool,
    /// Whether a from-to table may hold its values in place of the names of this table's rows.
    pub groups_rows: bool,
    /// A required column that is not missed where this one is given.
    pub instead_of: Option<&'static str>,
    pub help: &'static str,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Accepts {
    NewName,
    /// A name defined in this table.
    NameFrom(&'static str),
    OneOf(&'static [&'static str]),
    /// Any text, which nothing refers to.
    Text,
    /// A date, with or without a time.
    Date,
    /// Zero or more.
    Amount,
    /// More than zero.
    Positive,
    /// A whole number, zero or more.
    Count,
    /// From zero to one.
    Share,
    /// Any finite number. For plans, where the checker judges the value.
    Number,
}

impl Column {
    pub const fn new(name: &'static str, accepts: Accepts, help: &'static str) -> Self {
        Self {
            name,
            accepts,
            measure: Measure::Plain(""),
            if_absent: None,
            aliases: &[],
            spreads: false,
            leads_group: false,
            groups_rows: false,
            instead_of: None,
            help,
        }
    }

    /// One that may be left out, and that no cell depends on.
    pub const fn extra(name: &'static str, accepts: Accepts, help: &'static str) -> Self {
        Self::new(name, accepts, help).if_absent("none")
    }

    /// A column that refers to the names of another table.
    pub const fn naming(name: &'static str, table: &'static str) -> Self {
        Self::new(name, Accepts::NameFrom(table), "")
    }

    pub const fn measures(self, measure: Measure) -> Self {
        Self { measure, ..self }
    }

    /// For things that have no other unit.
    pub const fn counts(self, things: &'static str) -> Self {
        self.measures(Measure::Plain(things))
    }

    pub const fn leads_group(self) -> Self {
        Self { leads_group: true, ..self }
    }

    pub const fn groups_rows(self) -> Self {
        Self { groups_rows: true, ..self }
    }

    pub const fn instead_of(self, column: &'static str) -> Self {
        Self { instead_of: Some(column), ..self }
    }

    pub const fn if_absent(self, meaning: &'static str) -> Self {
        Self { if_absent: Some(meaning), ..self }
    }

    pub const fn aliases(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    pub const fn helps(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    pub const fn spreads(self) -> Self {
        Self { spreads: true, ..self }
    }

    /// `heading` is in its plain spelling.
    pub fn fit(&self, heading: &str) -> Option<Fit> {
        fit(heading, self.name, self.aliases)
    }

    pub fn is_required(&self) -> bool {
        self.if_absent.is_none() && !self.spreads
    }

    /// The number in a cell, or the one that its absence stands for in a log.
    pub fn number_in(&self, cell: &Cell) -> Option<f64> {
        cell.number().or((self.if_absent == Some(ONE_PER_ROW)).then_some(1.0))
    }

    pub fn holds_numbers(&self) -> bool {
        use Accepts::{Amount, Count, Number, Positive, Share};
        matches!(self.accepts, Amount | Positive | Count | Share | Number)
    }

    /// What an empty cell means, in words.
    pub fn if_empty(&self) -> &'static str {
        match self.if_absent {
            Some(meaning) => meaning,
            None if self.spreads => "every period",
            None => "required",
        }
    }

    /// What it takes, with its unit.
    pub fn takes(&self) -> String {
        match self.measure.words() {
            "" => self.accepts.describe(),
            unit => format!("{} ({unit})", self.accepts.describe()),
        }
    }

    /// One line for someone who fills it in.
    pub fn guidance(&self) -> String {
        let meaning = if self.help.is_empty() { String::new() } else { format!("{}. ", self.help) };
        let if_empty = if self.is_required() {
            String::new()
        } else {
            format!(" If empty: {}.", self.if_empty())
        };
        format!("{meaning}Enter {}.{if_empty}", self.takes())
    }

    /// The table whose names it holds.
    pub fn refers_to(&self) -> Option<&'static str> {
        if let Accepts::NameFrom(table) = self.accepts { Some(table) } else { None }
    }
}

impl Accepts {
    /// In words that fit "Enter …".
    pub fn describe(self) -> String {
        match self {
            Self::NewName => "a name".to_owned(),
            Self::NameFrom(table) => format!("a name from the table {table}"),
            Self::OneOf(choices) => format!("one of {}", choices.join(", ")),
            Self::Text => "any text".to_owned(),
            Self::Date => "a date, such as 2027-03-15".to_owned(),
            Self::Amount => "a number, 0 or more".to_owned(),
            Self::Positive => "a number above 0".to_owned(),
            Self::Count => "a whole number, 0 or more".to_owned(),
            Self::Share => "a share from 0 to 1".to_owned(),
            Self::Number => "a number".to_owned(),
        }
    }
}

impl TableSchema {
    /// For another table to take over. A wrong name fails the build.
    pub const fn column(&self, name: &str) -> Column {
        let mut at = 0;
        while !self.columns[at].name.as_bytes().eq_ignore_ascii_case(name.as_bytes()) {
            at += 1;
        }
        self.columns[at]
    }

    pub fn position(&self, column: &str) -> Option<usize> {
        self.columns.iter().position(|known| known.name == column)
    }

    /// Its own columns, and then those that only reading knows.
    pub fn readable(&self) -> impl Iterator<Item = &'static Column> + Clone + use<> {
        self.columns.iter().chain(self.extras.columns)
    }

    pub fn readable_column(&self, name: &str) -> Option<&'static Column> {
        self.readable().find(|column| column.name == name)
    }

    /// How much a row of plain spellings looks like this table's headings.
    pub fn weigh_headings(&self, headings: &[String]) -> u32 {
        let best =
            |column: &Column| headings.iter().filter_map(|heading| column.fit(heading)).max();
        let own: u32 = self.columns.iter().filter_map(best).map(Fit::weight).sum();
        // Many tables may have a status, so an extra tells little alone.
        let extras = self.extras.columns.iter().filter(|_| own > 0).filter_map(best);
        own + extras.count() as u32
    }

    pub fn needs_rows(&self) -> bool {
        match self.shape {
            Shape::Settings => self.columns.iter().any(Column::is_required),
            _ => matches!(self.shape, Shape::Names { may_be_empty: false }),
        }
    }

    pub fn is_settings(&self) -> bool {
        matches!(self.shape, Shape::Settings)
    }

    pub fn defines_names(&self) -> bool {
        matches!(self.shape, Shape::Names { .. })
    }

    /// Whether its first column has names of its own, even if they repeat.
    pub fn lists_names(&self) -> bool {
        matches!(self.columns[0].accepts, Accepts::NewName)
    }

    /// The columns that tell one row from another.
    pub fn key(&self) -> Vec<usize> {
        match self.shape {
            Shape::Settings => Vec::new(),
            Shape::Names { .. } => vec![0],
            Shape::UniqueBy(key) => key.iter().filter_map(|name| self.position(name)).collect(),
            Shape::Entries => {
                let quantity = self.quantity_column();
                let is_key = |&at: &usize| !self.columns[at].holds_numbers() || at < quantity;
                (0..self.columns.len()).filter(is_key).collect()
            }
        }
    }

    /// Of entries: the column that says how many.
    pub fn quantity_column(&self) -> usize {
        self.position("quantity").unwrap_or(self.columns.len() - 1)
    }

    pub fn is_by_period(&self) -> bool {
        self.columns.iter().any(|column| column.refers_to() == Some(PERIODS))
    }

    /// Whether its rows lead from one thing to another.
    pub fn is_from_to(&self) -> bool {
        self.columns[0].name.starts_with("from_")
    }

    /// The column whose values a wide layout holds: in a table by period, one that counts one
    /// sort of thing for another, or a from-to matrix.
    pub fn wide_column(&self) -> Option<usize> {
        let last = self.quantity_column();
        if self.is_by_period() {
            return (self.columns[last].holds_numbers() && self.columns[last].is_required())
                .then_some(last);
        }
        let is_name =
            |column: &Column| matches!(column.accepts, Accepts::NewName | Accepts::NameFrom(_));
        let [one, other, count, ..] = self.columns else { return None };
        let has_cells =
            matches!(count.accepts, Accepts::Count) || self.is_from_to() && count.holds_numbers();
        (is_name(one) && is_name(other) && has_cells).then_some(2)
    }
}

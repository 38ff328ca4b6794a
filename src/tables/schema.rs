//! The one description of a table, which drives reading, validation, writing and the docs.

#[derive(Debug)]
pub(crate) struct TableSchema {
    pub name: &'static str,
    pub help: &'static str,
    pub shape: Shape,
    pub columns: &'static [Column],
}

#[derive(Debug)]
pub(crate) enum Shape {
    /// One value per column, all required.
    Settings,
    /// Each row defines the name in its first column, for other tables to refer to.
    Names { may_be_empty: bool },
    /// At most one row for each combination of these columns.
    UniqueBy(&'static [&'static str]),
    /// Rows may repeat.
    Entries,
}

#[derive(Debug)]
pub(crate) struct Column {
    pub name: &'static str,
    pub accepts: Accepts,
    pub unit: &'static str,
    /// What an absent value means. `None` makes the column required.
    pub if_absent: Option<&'static str>,
    /// Other spellings that are read as this column.
    pub aliases: &'static [&'static str],
    pub help: &'static str,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Accepts {
    NewName,
    /// A name defined in this table.
    NameFrom(&'static str),
    OneOf(&'static [&'static str]),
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
        Self { name, accepts, unit: "", if_absent: None, aliases: &[], help }
    }

    /// A column that refers to the names of another table.
    pub const fn naming(name: &'static str, table: &'static str) -> Self {
        Self::new(name, Accepts::NameFrom(table), "")
    }

    pub const fn unit(self, unit: &'static str) -> Self {
        Self { unit, ..self }
    }

    pub const fn if_absent(self, meaning: &'static str) -> Self {
        Self { if_absent: Some(meaning), ..self }
    }

    pub const fn aliases(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }
}

impl Accepts {
    /// In words that fit "Enter …".
    pub fn describe(self) -> String {
        match self {
            Self::NewName => "a name".to_owned(),
            Self::NameFrom(table) => format!("a name from the table {table}"),
            Self::OneOf(choices) => format!("one of {}", choices.join(", ")),
            Self::Amount => "a number, 0 or more".to_owned(),
            Self::Positive => "a number above 0".to_owned(),
            Self::Count => "a whole number, 0 or more".to_owned(),
            Self::Share => "a share from 0 to 1".to_owned(),
            Self::Number => "a number".to_owned(),
        }
    }
}

impl TableSchema {
    pub fn position(&self, column: &str) -> Option<usize> {
        self.columns.iter().position(|known| known.name == column)
    }

    /// The column that a heading stands for, whatever its case and spacing.
    pub fn match_heading(&self, heading: &str) -> Option<usize> {
        let heading = plain_spelling(heading);
        let is_alias = |column: &Column| column.aliases.contains(&heading.as_str());
        self.position(&heading).or_else(|| self.columns.iter().position(is_alias))
    }

    pub fn is_called(&self, name: &str) -> bool {
        plain_spelling(name) == self.name
    }

    pub fn needs_rows(&self) -> bool {
        matches!(self.shape, Shape::Settings | Shape::Names { may_be_empty: false })
    }
}

fn plain_spelling(heading: &str) -> String {
    heading.trim().to_lowercase().replace([' ', '-'], "_")
}

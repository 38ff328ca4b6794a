//! The sorts of figure that every view is made of.
#![allow(missing_docs, reason = "plain data for the page; the names say what the fields are")]

use super::{Gantt, Map, Subject, Trace};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Figure {
    Bars(Bars),
    Line(Line),
    Grid(Grid),
    Shares(Shares),
    Listing(Listing),
    Graph(Graph),
    Gantt(Gantt),
    Trace(Trace),
    Map(Map),
}

/// What a colour means. The page holds the palette.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Tone {
    Main,
    Second,
    Muted,
    Warning,
    /// A step in a sequence of ages, from 0 (fresh) to 1 (about to expire).
    Age(f32),
    /// One of many things that only need telling apart. Dark text is legible on it.
    Nth(usize),
}

/// Stacked bars by period. Negative values stack downwards.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bars {
    pub title: String,
    pub unit: String,
    pub periods: Vec<String>,
    pub series: Vec<Series>,
    pub limit: Option<Limit>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Series {
    pub name: String,
    pub tone: Tone,
    pub values: Vec<f64>,
}

/// A line to read the bars against.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Limit {
    pub name: String,
    pub values: Vec<f64>,
}

/// Cost and bound against some number.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Line {
    pub across: String,
    pub points: Vec<LinePoint>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LinePoint {
    pub label: String,
    pub at: f64,
    pub cost: Option<f64>,
    pub bound: Option<f64>,
}

/// Things by periods, or by other things.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Grid {
    pub corner: String,
    /// What the columns are, such as `period`.
    pub across: String,
    pub columns: Vec<String>,
    pub rows: Vec<GridRow>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct GridRow {
    pub name: String,
    pub cells: Vec<Option<GridCell>>,
    /// With a cell's column, the decisions that the cell shows.
    pub subject: Option<Subject>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct GridCell {
    pub text: String,
    /// A second line, or nothing.
    pub detail: String,
    /// How much of the cell is filled, from 0 to 1.
    pub fill: f64,
    pub tooltip: String,
}

/// Things in columns, with links from left to right.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Graph {
    pub nodes: Vec<GraphNode>,
    pub links: Vec<GraphLink>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct GraphNode {
    pub name: String,
    /// A second line.
    pub detail: String,
    pub tooltip: String,
    pub column: usize,
    pub tone: Tone,
}

/// Between two nodes, by their positions.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct GraphLink {
    pub from: usize,
    pub to: usize,
    pub label: String,
}

/// The parts of a total.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shares {
    pub parts: Vec<(String, f64)>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Listing {
    pub title: String,
    /// Each heading, and whether its column holds numbers.
    pub columns: Vec<(String, bool)>,
    pub rows: Vec<Vec<String>>,
    /// Shown in place of a table without rows.
    pub if_empty: String,
    /// The decisions that the first rows show, if any.
    pub subjects: Vec<Subject>,
}

impl Tone {
    /// Beyond so many things, colours repeat.
    pub(crate) const DISTINCT: usize = 8;
}

impl Series {
    pub(crate) fn new(name: &str, tone: Tone, values: impl IntoIterator<Item = f64>) -> Self {
        Self { name: name.to_owned(), tone, values: values.into_iter().collect() }
    }
}

impl Bars {
    /// Series that are 0 throughout are left out, so that the legend names only what is drawn.
    pub(crate) fn new(
        title: &str,
        unit: &str,
        periods: &[String],
        mut series: Vec<Series>,
    ) -> Self {
        series.retain(|series| series.values.iter().any(|value| value.abs() > 1e-7));
        let (title, unit) = (title.to_owned(), unit.to_owned());
        Self { title, unit, periods: periods.to_vec(), series, limit: None }
    }

    pub(crate) fn against(self, name: &str, values: Vec<f64>) -> Self {
        Self { limit: Some(Limit { name: name.to_owned(), values }), ..self }
    }
}

impl Grid {
    pub(crate) fn by_period(corner: &str, periods: Vec<String>, rows: Vec<GridRow>) -> Self {
        Self { corner: corner.to_owned(), across: "period".to_owned(), columns: periods, rows }
    }
}

impl Listing {
    /// With a last column for each row's unit, if any row has one.
    pub(crate) fn with_units<'a>(mut self, units: impl Iterator<Item = &'a str> + Clone) -> Self {
        if units.clone().any(|unit| !unit.is_empty()) {
            self.columns.push(("Unit".to_owned(), false));
            self.rows.iter_mut().zip(units).for_each(|(row, unit)| row.push(unit.to_owned()));
        }
        self
    }

    /// Text columns come first, then columns of numbers.
    pub(crate) fn new(texts: &[&str], numbers: &[&str], rows: Vec<Vec<String>>) -> Self {
        let texts = texts.iter().map(|&heading| (heading.to_owned(), false));
        let numbers = numbers.iter().map(|&heading| (heading.to_owned(), true));
        let columns = texts.chain(numbers).collect();
        Self { columns, rows, ..Self::default() }
    }

    pub(crate) fn titled(self, title: &str) -> Self {
        Self { title: title.to_owned(), ..self }
    }

    pub(crate) fn about(self, subjects: Vec<Subject>) -> Self {
        Self { subjects, ..self }
    }

    pub(crate) fn if_empty(self, message: &str) -> Self {
        Self { if_empty: message.to_owned(), ..self }
    }
}

impl Shares {
    /// Without the parts that are 0.
    pub fn largest_first(&self) -> Vec<&(String, f64)> {
        let mut parts: Vec<_> = self.parts.iter().filter(|(_, value)| *value > 0.0).collect();
        parts.sort_by(|a, b| b.1.total_cmp(&a.1));
        parts
    }

    pub fn total(&self) -> f64 {
        self.parts.iter().fold(0.0, |sum, (_, value)| sum + value)
    }
}

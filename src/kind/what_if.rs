//! What a kind tells of a plan, so that it can be explained, compared, stressed and rolled forward
//! by code that knows no kind.

use crate::report::Listing;
use crate::tables::{Column, TableSchema};

/// A sort of decision or event. Its table has a row for each, with names and then a quantity.
#[derive(Clone, Copy)]
pub(crate) struct Sort {
    pub word: &'static str,
    pub table: &'static TableSchema,
}

impl Sort {
    /// The columns that name one.
    pub fn keys(&self) -> &'static [Column] {
        &self.table.columns[..self.table.quantity_column()]
    }

    pub fn quantity(&self) -> &'static Column {
        &self.table.columns[self.table.quantity_column()]
    }
}

/// One decision, by the positions of its names in the order of its table's columns.
pub(crate) struct Pick<'a> {
    pub word: &'a str,
    pub positions: &'a [usize],
}

#[derive(Default)]
pub(crate) struct Explanation {
    /// Where its units go.
    pub serves: Vec<(String, f64)>,
    pub reasons: Vec<String>,
}

/// The use of one capacity, by period.
pub(crate) struct Usage {
    pub name: String,
    pub used: Vec<f64>,
    pub capacity: Vec<f64>,
    /// The table and the column that state the capacity.
    pub stated_in: (&'static str, &'static str),
    /// The column and the name that pick its rows there.
    pub stated_for: Option<(&'static str, String)>,
}

/// Carries out a plan for one item or device under another demand.
pub(crate) type Rehearsal<'a> = Box<dyn Fn(usize, &[f64]) -> Shortage + 'a>;

pub(crate) struct Shortage {
    /// By period, the demand that is not met in time.
    pub units: Vec<f64>,
    /// The further stock that would have prevented it.
    pub cover: f64,
}

/// How the stock that a roll forward opens with came about.
#[derive(Default)]
pub(crate) struct Closing {
    pub balance: Listing,
    pub notes: Vec<String>,
}

/// First in, first out: what each outflow takes of `units`, which queue behind `before` others.
/// Also returns the units that are left.
pub(crate) fn peg(
    mut before: f64,
    units: f64,
    outflows: impl Iterator<Item = f64>,
) -> (Vec<(usize, f64)>, f64) {
    let (mut left, mut taken, dust) = (units, Vec::new(), 1e-7 * units);
    for (at, outflow) in outflows.enumerate() {
        let part = (outflow - before).clamp(0.0, left.max(0.0));
        (before, left) = ((before - outflow).max(0.0), left - part);
        taken.extend((part > dust).then_some((at, part)));
    }
    (taken, if left > dust { left } else { 0.0 })
}

//! What a checker says of a plan.

use super::format::amount;
use super::tolerance::{noise, size_of, tolerance};
use std::fmt;

/// A rule that a plan breaks.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Violation {
    /// The rule's name, such as `capacity`. The docs of each kind list them.
    pub rule: &'static str,
    /// Where it is broken, in the instance's own names.
    pub place: String,
    /// What the rule allows or requires.
    pub limit: f64,
    /// What the plan has.
    pub actual: f64,
    /// A sentence in which `{actual}` and `{limit}` stand for the two figures.
    wording: &'static str,
    time_unit: Option<&'static str>,
}

impl fmt::Display for Violation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}: {}", self.rule, self.describe())
    }
}

impl Violation {
    /// The place and the figures.
    pub(crate) fn describe(&self) -> String {
        let (mut actual, mut limit) = (amount(self.actual), amount(self.limit));
        if actual == limit {
            (actual, limit) = (self.actual.to_string(), self.limit.to_string());
        }
        let figures = self.wording.replace("{actual}", &actual).replace("{limit}", &limit);
        let figures =
            self.time_unit.map_or(figures.clone(), |it| figures.replace("time units", it));
        format!("{}: {figures}", self.place)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Verdict {
    /// The cost by cause.
    pub costs: Vec<(&'static str, f64)>,
    pub violations: Vec<Violation>,
    /// Where goals may be missed: by how much, from the weightiest on. They rank before the cost.
    pub misses: Vec<f64>,
    /// Whether it keeps some limit only thanks to the tolerance.
    pub uses_tolerance: bool,
    /// What violations say in place of "time units".
    pub time_unit: Option<&'static str>,
}

impl Verdict {
    pub fn cost(&self) -> f64 {
        self.costs.iter().fold(0.0, |sum, (_, cost)| sum + cost)
    }

    /// Pins may be the rounded figures of another plan, which no method can mend. So with them,
    /// the tolerance is free to use.
    pub fn with_pins(self, has_pins: bool) -> Self {
        Self { uses_tolerance: self.uses_tolerance && !has_pins, ..self }
    }

    pub fn passes(&self) -> bool {
        self.violations.is_empty()
    }

    /// Whether an excess is beyond the tolerance for amounts of this size.
    pub fn is_beyond(&mut self, excess: f64, size: f64) -> bool {
        self.uses_tolerance |= excess > noise(size) && excess <= tolerance(size);
        excess.is_nan() || excess > tolerance(size)
    }

    pub fn exceeds(&mut self, actual: f64, limit: f64) -> bool {
        actual != limit && self.is_beyond(actual - limit, size_of(limit))
    }

    pub fn differs(&mut self, one: f64, other: f64) -> bool {
        self.exceeds(one, other) || self.exceeds(other, one)
    }

    pub fn is_fraction(&mut self, quantity: f64) -> bool {
        self.is_beyond((quantity - quantity.round()).abs(), 1.0)
    }

    pub fn reject(
        &mut self,
        rule: &'static str,
        place: String,
        wording: &'static str,
        (actual, limit): (f64, f64),
    ) {
        self.violations.push(Violation {
            rule,
            place,
            limit,
            actual,
            wording,
            time_unit: self.time_unit,
        });
    }
}

//! A mapping's calculated column: `[Ordered] - [Shipped]`, with + - * / and brackets.

use super::filter;
use super::layout::Layout;
use super::numbers::in_doubt;
use super::rules::Rules;
use crate::tables::files::{Form, RawRow};
use crate::tables::spelling::number::{self, DecimalMark, Reading, agreed};
use crate::tables::{Cell, InputError, quote, without_noise};

const LONGEST: usize = 500;

enum Step {
    Number(f64),
    Column(usize),
    /// Takes the two values before it.
    Operator(char),
}

pub(super) struct Formula {
    /// In postfix order.
    steps: Vec<Step>,
    mark: Option<DecimalMark>,
}

/// The columns that a formula names.
pub(super) fn labels(text: &str) -> impl Iterator<Item = &str> {
    text.split('[').skip(1).filter_map(|rest| Some(rest.split_once(']')?.0))
}

impl Formula {
    pub fn new(text: &str, layout: &Layout, rules: &Rules) -> Result<Self, InputError> {
        let malformed = || {
            let cause = format!("the formula {} cannot be read", quote(text));
            let remedy = "Write it as in ([Ordered] - [Shipped]) / 1000.";
            layout.sheet.frame.whole(InputError::new("", cause, remedy))
        };
        let mut parser = Parser { rest: text, layout, steps: Vec::new(), fault: None };
        let is_read =
            text.len() <= LONGEST && parser.sum().is_some() && parser.rest.trim().is_empty();
        if !is_read {
            return Err(parser.fault.unwrap_or_else(malformed));
        }
        let mut formula = Self { steps: parser.steps, mark: rules.decimal_mark() };
        let cells = formula.columns().flat_map(|column| layout.filled(column));
        let shown = agreed(cells.filter_map(|cell| number::read(&cell.text())?.shown_mark()));
        let by_form = (layout.sheet.form == Form::Delimited(b',')).then_some(DecimalMark::Point);
        formula.mark = formula.mark.or(shown).or(by_form);
        Ok(formula)
    }

    pub fn columns(&self) -> impl Iterator<Item = usize> {
        self.steps
            .iter()
            .filter_map(|step| if let Step::Column(at) = step { Some(*at) } else { None })
    }

    /// An empty cell counts as 0, unless all are empty.
    pub fn value(&self, row: &RawRow) -> Cell {
        if self.columns().next().is_some() && self.columns().all(|at| row.cell(at).is_empty()) {
            return Cell::Empty;
        }
        let mut values = Vec::new();
        for step in &self.steps {
            let value = match *step {
                Step::Number(number) => number,
                Step::Column(at) => match self.number_in(row.cell(at)) {
                    Ok(number) => number,
                    Err(found) => return found,
                },
                Step::Operator(sign) => {
                    let (right, left): (f64, f64) =
                        (values.pop().unwrap_or(0.0), values.pop().unwrap_or(0.0));
                    match sign {
                        '+' => left + right,
                        '-' => left - right,
                        '*' => left * right,
                        _ if right == 0.0 => return Cell::other("a division by 0"),
                        _ => left / right,
                    }
                }
            };
            values.push(value);
        }
        values.pop().map(without_noise).into()
    }

    fn number_in(&self, cell: &Cell) -> Result<f64, Cell> {
        match (cell, number::read(&cell.text()), self.mark) {
            _ if cell.is_empty() => Ok(0.0),
            (Cell::Number(number), ..) => Ok(*number),
            (_, Some(Reading::Certain(number, _)), _) => Ok(number),
            (_, Some(either), Some(mark)) => Ok(either.with(mark)),
            (_, Some(either), None) => Err(in_doubt(&cell.text(), either)),
            _ => Err(Cell::other(format!("{} in a formula", quote(&cell.text())))),
        }
    }
}

struct Parser<'a> {
    rest: &'a str,
    layout: &'a Layout<'a>,
    steps: Vec<Step>,
    fault: Option<InputError>,
}

impl Parser<'_> {
    fn take(&mut self, signs: &str) -> Option<char> {
        let sign = self.rest.trim_start().chars().next().filter(|&sign| signs.contains(sign))?;
        self.rest = &self.rest.trim_start()[1..];
        Some(sign)
    }

    fn chain(&mut self, signs: &str, operand: fn(&mut Self) -> Option<()>) -> Option<()> {
        operand(self)?;
        while let Some(sign) = self.take(signs) {
            operand(self)?;
            self.steps.push(Step::Operator(sign));
        }
        Some(())
    }

    fn sum(&mut self) -> Option<()> {
        self.chain("+-", |parser| parser.chain("*/", Self::factor))
    }

    fn factor(&mut self) -> Option<()> {
        match self.take("([-") {
            Some('(') => self.sum().and_then(|()| self.take(")").map(drop))?,
            Some('[') => {
                let (label, rest) = self.rest.split_once(']')?;
                let column = filter::column(self.layout, label);
                self.steps
                    .push(Step::Column(column.map_err(|fault| self.fault = Some(fault)).ok()?));
                self.rest = rest;
            }
            Some(_) => {
                self.steps.push(Step::Number(0.0));
                self.factor()?;
                self.steps.push(Step::Operator('-'));
            }
            None => {
                let rest = self.rest.trim_start();
                self.rest = rest.trim_start_matches(|it: char| it.is_ascii_digit() || it == '.');
                self.steps.push(Step::Number(rest[..rest.len() - self.rest.len()].parse().ok()?));
            }
        }
        Some(())
    }
}

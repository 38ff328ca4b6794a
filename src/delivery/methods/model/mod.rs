//! The linear models, in parts: the plant and the stocks, the routes, and the lines' slots.

pub mod legs;
pub mod relaxed;
pub mod rounds;
pub mod slots;
mod supply;
pub mod visits;

use crate::engine::linear::{LinearModel, Relation, Variable};

type Terms = Vec<(Variable, f64)>;

/// Rows and variables are named by what they are and by their number.
trait Build {
    fn choice(&mut self, what: &str, cost: f64) -> Variable;
    fn units(&mut self, what: &str, cost: f64, most: f64, is_whole: bool) -> Variable;
    fn at_most(&mut self, what: &str, terms: Terms, limit: f64);
    fn equal(&mut self, what: &str, terms: Terms, limit: f64);
}

impl Build for LinearModel {
    fn choice(&mut self, what: &str, cost: f64) -> Variable {
        self.units(what, cost, 1.0, true)
    }

    fn units(&mut self, what: &str, cost: f64, most: f64, is_whole: bool) -> Variable {
        let name = format!("{what}{}", self.variable_count());
        if is_whole {
            self.count(name, cost, (most + 1e-9).floor())
        } else {
            self.amount_up_to(name, cost, most)
        }
    }

    fn at_most(&mut self, what: &str, terms: Terms, limit: f64) {
        self.require(format!("{what}{}", self.row_count()), terms, Relation::AtMost, limit);
    }

    fn equal(&mut self, what: &str, terms: Terms, limit: f64) {
        self.require(format!("{what}{}", self.row_count()), terms, Relation::Equal, limit);
    }
}

fn scaled(
    variables: impl IntoIterator<Item = Variable>,
    factor: f64,
) -> impl Iterator<Item = (Variable, f64)> {
    variables.into_iter().map(move |variable| (variable, factor))
}

/// A pin that the range cannot hold gets a row that nothing satisfies.
fn pin(model: &mut LinearModel, variable: Variable, value: f64, is_whole: bool) {
    if is_whole && value.fract() != 0.0 {
        model.equal("pin", vec![(variable, 1.0)], value);
    }
    model.fix(variable, if is_whole { value.floor() } else { value });
}

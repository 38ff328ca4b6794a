//! A minimisation model, independent of any solver. Every variable is 0 or more.

use std::borrow::Borrow;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Variable(pub(in crate::engine) usize);

impl Variable {
    pub fn value(self, solution: &[f64]) -> f64 {
        solution[self.0]
    }
}

pub(crate) type Terms = Vec<(Variable, f64)>;

pub(crate) fn negated(terms: &[(Variable, f64)]) -> Terms {
    terms.iter().map(|&(variable, factor)| (variable, -factor)).collect()
}

/// Each variable with this coefficient.
pub(crate) fn scaled(
    variables: impl IntoIterator<Item = impl Borrow<Variable>>,
    factor: f64,
) -> impl Iterator<Item = (Variable, f64)> {
    variables.into_iter().map(move |variable| (*variable.borrow(), factor))
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Relation {
    AtMost,
    Equal,
}

impl Relation {
    pub fn equal_if(is_tight: bool) -> Self {
        if is_tight { Self::Equal } else { Self::AtMost }
    }
}

/// A literal says what sort of row or variable it is, and gets its number. A `String` is unique.
pub(crate) enum Name {
    Sort(&'static str),
    Unique(String),
}

impl From<&'static str> for Name {
    fn from(sort: &'static str) -> Self {
        Self::Sort(sort)
    }
}

impl From<String> for Name {
    fn from(name: String) -> Self {
        Self::Unique(name)
    }
}

impl Name {
    fn at(self, position: usize) -> String {
        match self {
            Self::Sort(sort) => format!("{sort}{position}"),
            Self::Unique(name) => name,
        }
    }
}

#[derive(Clone, Debug)]
pub(in crate::engine) struct Definition {
    pub name: String,
    pub cost: f64,
    pub lower: f64,
    pub upper: f64,
    pub is_integer: bool,
}

#[derive(Clone, Debug)]
pub(in crate::engine) struct Constraint {
    pub name: String,
    pub terms: Vec<(Variable, f64)>,
    pub relation: Relation,
    pub limit: f64,
}

/// Names are made of positions, never of the user's text, so that every solver accepts them.
#[derive(Clone, Debug, Default)]
pub(crate) struct LinearModel {
    pub(in crate::engine) variables: Vec<Definition>,
    pub(in crate::engine) constraints: Vec<Constraint>,
    /// The cost that no decision changes.
    pub fixed_cost: f64,
    /// Whether it may lack the cheapest plan, so that its bound proves nothing.
    pub is_restricted: bool,
}

impl LinearModel {
    /// Larger models are not built: they would take gigabytes.
    pub const MOST_VARIABLES: usize = 3_000_000;

    pub fn add_continuous(&mut self, name: impl Into<Name>, cost: f64, upper: f64) -> Variable {
        self.add_variable(name, cost, upper, false)
    }

    pub fn add_integer(&mut self, name: impl Into<Name>, cost: f64, upper: f64) -> Variable {
        self.add_variable(name, cost, upper, true)
    }

    /// Its lower bound is 0. The upper bound is raised to that, and rounded down for an integer.
    pub fn add_variable(
        &mut self,
        name: impl Into<Name>,
        cost: f64,
        upper: f64,
        is_integer: bool,
    ) -> Variable {
        let upper = if is_integer { (upper + 1e-9).floor() } else { upper }.max(0.0);
        let name = name.into().at(self.variables.len());
        self.variables.push(Definition { name, cost, lower: 0.0, upper, is_integer });
        Variable(self.variables.len() - 1)
    }

    pub fn fix(&mut self, variable: Variable, value: f64) {
        self.set_bounds(variable, value, value);
    }

    pub fn set_bounds(&mut self, variable: Variable, lower: f64, upper: f64) {
        let definition = &mut self.variables[variable.0];
        (definition.lower, definition.upper) = (lower, upper);
    }

    pub fn cost(&self, variable: Variable) -> f64 {
        self.variables[variable.0].cost
    }

    pub fn set_cost(&mut self, variable: Variable, cost: f64) {
        self.variables[variable.0].cost = cost;
    }

    pub fn clear_costs(&mut self) {
        self.variables.iter_mut().for_each(|variable| variable.cost = 0.0);
        self.fixed_cost = 0.0;
    }

    pub fn integers(&self) -> Vec<Variable> {
        (0..self.variables.len())
            .filter(|&at| self.variables[at].is_integer)
            .map(Variable)
            .collect()
    }

    /// For Benders: the whole variables with the rows that hold only them, and the rest. There the
    /// whole ones cost nothing, and a row can be missed at a price. Both keep all variables.
    pub fn split_at_integers(&self, price: f64) -> (Self, Self) {
        let [mut master, mut rest] =
            [(); 2].map(|()| Self { variables: self.variables.clone(), ..Self::default() });
        for (chosen, following) in master.variables.iter_mut().zip(&mut rest.variables) {
            match chosen.is_integer {
                true => following.cost = 0.0,
                false if chosen.lower == chosen.upper => {}
                false => (chosen.cost, chosen.lower, chosen.upper) = (0.0, 0.0, 0.0),
            }
        }
        for row in &self.constraints {
            let definitions =
                || row.terms.iter().map(|(variable, factor)| (&self.variables[variable.0], factor));
            if definitions().all(|(it, _)| it.is_integer || it.lower == it.upper) {
                master.constraints.push(row.clone());
                continue;
            }
            let (mut row, upper) = (
                row.clone(),
                definitions().map(|(it, factor)| factor.abs() * it.upper).sum::<f64>()
                    + row.limit.abs(),
            );
            for sign in
                [-1.0, 1.0].into_iter().take(if row.relation == Relation::Equal { 2 } else { 1 })
            {
                row.terms.push((rest.add_continuous("miss", price, upper), sign));
            }
            rest.constraints.push(row);
        }
        (master, rest)
    }

    pub fn variable_count(&self) -> usize {
        self.variables.len()
    }

    pub fn row_count(&self) -> usize {
        self.constraints.len()
    }

    pub fn upper(&self, variable: Variable) -> f64 {
        self.variables[variable.0].upper
    }

    pub fn at_most(
        &mut self,
        name: impl Into<Name>,
        terms: impl IntoIterator<Item = (Variable, f64)>,
        limit: f64,
    ) {
        self.add_row(name, terms, Relation::AtMost, limit);
    }

    pub fn equal(
        &mut self,
        name: impl Into<Name>,
        terms: impl IntoIterator<Item = (Variable, f64)>,
        limit: f64,
    ) {
        self.add_row(name, terms, Relation::Equal, limit);
    }

    /// A variable may appear in several terms; they are merged.
    pub fn add_row(
        &mut self,
        name: impl Into<Name>,
        terms: impl IntoIterator<Item = (Variable, f64)>,
        relation: Relation,
        limit: f64,
    ) {
        self.push_row(name.into(), terms.into_iter().collect(), relation, limit);
    }

    fn push_row(&mut self, name: Name, mut terms: Terms, relation: Relation, limit: f64) {
        terms.sort_by_key(|&(variable, _)| variable);
        terms.dedup_by(|next, kept| {
            let is_repeat = next.0 == kept.0;
            kept.1 += if is_repeat { next.1 } else { 0.0 };
            is_repeat
        });
        terms.retain(|&(_, factor)| factor != 0.0);
        let always_holds = limit == 0.0 || (relation == Relation::AtMost && limit > 0.0);
        if !(terms.is_empty() && always_holds) {
            let name = name.at(self.constraints.len());
            self.constraints.push(Constraint { name, terms, relation, limit });
        }
    }
}

//! A minimisation model, independent of any solver. Every variable is 0 or more.

use crate::sorting::Sorting;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Variable(pub(in crate::engine) usize);

impl Variable {
    pub fn value(self, solution: &[f64]) -> f64 {
        solution[self.0]
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Relation {
    AtMost,
    Equal,
}

#[derive(Clone, Debug)]
pub(in crate::engine) struct Definition {
    pub name: String,
    pub cost: f64,
    pub least: f64,
    pub most: f64,
    pub is_whole: bool,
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

    pub fn amount(&mut self, name: String, cost: f64) -> Variable {
        self.amount_up_to(name, cost, f64::INFINITY)
    }

    pub fn amount_up_to(&mut self, name: String, cost: f64, most: f64) -> Variable {
        self.add(Definition { name, cost, least: 0.0, most, is_whole: false })
    }

    pub fn count(&mut self, name: String, cost: f64, most: f64) -> Variable {
        self.add(Definition { name, cost, least: 0.0, most, is_whole: true })
    }

    pub fn fix(&mut self, variable: Variable, value: f64) {
        self.set_range(variable, value, value);
    }

    pub fn set_range(&mut self, variable: Variable, least: f64, most: f64) {
        let definition = &mut self.variables[variable.0];
        (definition.least, definition.most) = (least, most);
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

    pub fn wholes(&self) -> Vec<Variable> {
        (0..self.variables.len()).filter(|&at| self.variables[at].is_whole).map(Variable).collect()
    }

    /// For Benders: the whole variables with the rows that hold only them, and the rest. There the
    /// whole ones cost nothing, and a row can be missed at a price. Both keep all variables.
    pub fn split_at_wholes(&self, price: f64) -> (Self, Self) {
        let [mut master, mut rest] =
            [(); 2].map(|()| Self { variables: self.variables.clone(), ..Self::default() });
        for (chosen, following) in master.variables.iter_mut().zip(&mut rest.variables) {
            match chosen.is_whole {
                true => following.cost = 0.0,
                false if chosen.least == chosen.most => {}
                false => (chosen.cost, chosen.least, chosen.most) = (0.0, 0.0, 0.0),
            }
        }
        for row in &self.constraints {
            let definitions =
                || row.terms.iter().map(|(variable, factor)| (&self.variables[variable.0], factor));
            if definitions().all(|(it, _)| it.is_whole || it.least == it.most) {
                master.constraints.push(row.clone());
                continue;
            }
            let (mut row, most) = (
                row.clone(),
                definitions().map(|(it, factor)| factor.abs() * it.most).sum::<f64>()
                    + row.limit.abs(),
            );
            for sign in
                [-1.0, 1.0].into_iter().take(if row.relation == Relation::Equal { 2 } else { 1 })
            {
                row.terms.push((
                    rest.amount_up_to(format!("miss{}", rest.variables.len()), price, most),
                    sign,
                ));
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

    pub fn most(&self, variable: Variable) -> f64 {
        self.variables[variable.0].most
    }

    fn add(&mut self, definition: Definition) -> Variable {
        self.variables.push(definition);
        Variable(self.variables.len() - 1)
    }

    /// A variable may appear in several terms; they are merged.
    pub fn require(
        &mut self,
        name: String,
        mut terms: Vec<(Variable, f64)>,
        relation: Relation,
        limit: f64,
    ) {
        terms.order_by_key(|&(variable, _)| variable);
        terms.dedup_by(|next, kept| {
            let is_repeat = next.0 == kept.0;
            kept.1 += if is_repeat { next.1 } else { 0.0 };
            is_repeat
        });
        terms.retain(|&(_, factor)| factor != 0.0);
        let always_holds = limit == 0.0 || (relation == Relation::AtMost && limit > 0.0);
        if !(terms.is_empty() && always_holds) {
            self.constraints.push(Constraint { name, terms, relation, limit });
        }
    }
}

//! Setups that depend on the item before. A changeover takes the operation's own setup and what
//! the attributes of the two items add, or else what is listed for the pair. A family's setup comes
//! on top where the family changes.

use super::{Factory, Operation};
use crate::factory::schema::{ATTRIBUTE_CHANGEOVERS, ATTRIBUTES, CHANGEOVER_TABLES, ITEMS};
use crate::tables::{Row, Tables};
use std::collections::HashMap;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Changeover {
    pub time: f64,
    pub cost: f64,
}

/// Of one resource. The items that it makes have their places in rising order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Changeovers {
    /// By place, from no setup.
    pub first: Vec<Changeover>,
    /// From each place to each. Empty if no changeover depends on the item before.
    pub matrix: Vec<Changeover>,
}

/// By attribute and the two values.
type ByValues<'a> = HashMap<(&'a str, &'a str, &'a str), Changeover>;

impl Changeover {
    /// Takes over the figures that a row of any of the tables gives.
    fn amend(&mut self, row: &Row) {
        let given = |column: &str| row.has(column).then(|| row.optional(column)).flatten();
        self.time = given("setup_time").unwrap_or(self.time);
        self.cost = given("setup_cost").unwrap_or(self.cost);
    }

    fn plus(self, other: Self) -> Self {
        Self { time: self.time + other.time, cost: self.cost + other.cost }
    }
}

impl Changeovers {
    /// By resource.
    pub fn all(tables: &Tables, factory: &Factory) -> Vec<Self> {
        let mut made = vec![Vec::new(); factory.resources.len()];
        for (at, item) in factory.items.iter().enumerate() {
            for operation in &item.operations {
                made[operation.resource].push((item.step_of.unwrap_or(at), operation));
            }
        }
        made.iter_mut().for_each(|own| own.sort_by_key(|it| it.0));
        let mut listed = vec![Vec::new(); made.len()];
        let rows = CHANGEOVER_TABLES.into_iter().flat_map(|schema| tables.rows(schema));
        for (row, at) in with_resources(rows, made.len()) {
            let place = |column| made[at].binary_search_by_key(&row.index(column), |it| it.0).ok();
            listed[at].extend(place("from_item").zip(place("to_item")).map(|ends| (ends, row)));
        }
        let mut by_values = vec![ByValues::new(); made.len()];
        for (row, at) in with_resources(tables.rows(&ATTRIBUTE_CHANGEOVERS).iter(), made.len()) {
            let named = row.text("attribute");
            for attribute in ATTRIBUTES.iter().filter(|&&it| named.is_empty() || it == named) {
                let key = (*attribute, row.text("from_value"), row.text("to_value"));
                by_values[at].entry(key).or_default().amend(row);
            }
        }
        let own = |at: usize| Self::new(tables, factory, &made[at], &by_values[at], &listed[at]);
        (0..made.len()).map(own).collect()
    }

    fn new(
        tables: &Tables,
        factory: &Factory,
        made: &[(usize, &Operation)],
        by_values: &ByValues,
        listed: &[((usize, usize), &Row)],
    ) -> Self {
        let (items, count) = (tables.rows(&ITEMS), made.len());
        let own = |to: &Operation| Changeover { time: to.setup_time, cost: to.setup_cost };
        let of_family = |to: &Operation| {
            let family = to.family.map(|at| &factory.families[at]);
            family.map_or_else(Changeover::default, |it| Changeover {
                time: it.setup_time,
                cost: it.setup_cost,
            })
        };
        let first = made.iter().map(|(_, to)| own(to).plus(of_family(to))).collect();
        let values: Vec<Vec<&str>> = made
            .iter()
            .map(|it| ATTRIBUTES.iter().map(|name| items[it.0].text(name)).collect())
            .collect();
        let has_values = !by_values.is_empty() && values.iter().flatten().any(|it| !it.is_empty());
        if listed.is_empty() && !has_values && made.iter().all(|it| it.1.family.is_none()) {
            return Self { first, matrix: Vec::new() };
        }
        let pairs = || (0..count).flat_map(|from| (0..count).map(move |to| (from, to)));
        let by_attributes = |(from, to): (usize, usize)| {
            let keys = ATTRIBUTES.iter().zip(values[from].iter().zip(&values[to]));
            let added = keys
                .filter(|_| has_values)
                .filter_map(|(name, (a, b))| by_values.get(&(*name, *a, *b)));
            added.fold(own(made[to].1), |sum, it| sum.plus(*it))
        };
        let mut matrix: Vec<Changeover> = pairs().map(by_attributes).collect();
        listed.iter().for_each(|&((from, to), row)| matrix[from * count + to].amend(row));
        for (from, to) in pairs().filter(|&(from, to)| made[from].1.family != made[to].1.family) {
            matrix[from * count + to] = matrix[from * count + to].plus(of_family(made[to].1));
        }
        Self { first, matrix }
    }

    /// Among these places, which are numbered anew.
    pub fn only(&self, places: &[usize]) -> Self {
        let rows = places.iter().filter(|_| !self.matrix.is_empty());
        let row = |&from: &usize| places.iter().map(move |&to| self.between(Some(from), to));
        Self {
            first: places.iter().map(|&to| self.first[to]).collect(),
            matrix: rows.flat_map(row).collect(),
        }
    }

    #[inline]
    pub fn between(&self, from: Option<usize>, to: usize) -> Changeover {
        match from.filter(|_| !self.matrix.is_empty()) {
            Some(from) => self.matrix[from * self.first.len() + to],
            None => self.first[to],
        }
    }
}

/// Each row with each resource that it is for. Those that name one come last, and so overrule.
fn with_resources<'a>(
    rows: impl Iterator<Item = &'a Row>,
    resources: usize,
) -> impl Iterator<Item = (&'a Row, usize)> {
    let mut rows: Vec<&Row> = rows.collect();
    rows.sort_by_key(|row| row.given("resource").is_some());
    rows.into_iter().flat_map(move |row| {
        row.given("resource").map_or(0..resources, |at| at..at + 1).map(move |at| (row, at))
    })
}

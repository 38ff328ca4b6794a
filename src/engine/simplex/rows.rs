//! Adding rows to an LP and taking them away, between solves.

use super::scaling::power_of_two;
use super::sparse::{Lines, Marks, Scatter};
use super::{Lp, NOT_BASIC, State};
use crate::engine::linear::Variable;
use crate::engine::mean;

/// The terms add up to the limit at most. No variable appears twice.
pub(crate) struct Cut {
    pub terms: Vec<(Variable, f64)>,
    pub limit: f64,
}

type Triples = Vec<(usize, usize, f64)>;

impl Lp {
    /// The ranges of their variables must not grow afterwards.
    pub fn add_cuts(&mut self, cuts: &[Cut]) {
        let mut triples: Triples = self.rows.triples().collect();
        for cut in cuts {
            self.basic.push(self.states.len());
            self.push_row(&cut.terms, cut.limit, false, &mut triples);
        }
        self.load(&triples);
    }

    /// Drops the rows from `first` on that do not bind.
    pub fn drop_slack_cuts(&mut self, first: usize) {
        let slack = |row: usize| self.units.len() + row;
        let kept: Vec<usize> = (0..self.limits.len())
            .filter(|&row| row < first || self.states[slack(row)].place == NOT_BASIC)
            .collect();
        let mut triples = Triples::new();
        for (row, &old) in kept.iter().enumerate() {
            triples.extend(
                self.rows.line(old).iter().map(|&(at, factor)| (row, at.min(slack(row)), factor)),
            );
            (self.limits[row], self.states[slack(row)]) =
                (self.limits[old], self.states[slack(old)]);
        }
        let first_dropped = slack(first);
        self.basic.retain(|&at| at < first_dropped);
        self.states.truncate(slack(kept.len()));
        self.costs.truncate(self.states.len());
        self.limits.truncate(kept.len());
        self.load(&triples);
    }

    pub(super) fn push_row(
        &mut self,
        terms: &[(Variable, f64)],
        limit: f64,
        is_equation: bool,
        triples: &mut Triples,
    ) {
        let terms = || {
            terms
                .iter()
                .filter(|term| term.1 != 0.0)
                .map(|&(variable, factor)| (variable.0, factor * self.units[variable.0]))
        };
        let size = power_of_two(mean(terms().map(|(_, factor)| factor.abs().log2())));
        let row = self.limits.len();
        triples.extend(terms().map(|(at, factor)| (row, at, factor / size)));
        triples.push((row, self.states.len(), 1.0));
        let lowest: f64 = terms().map(|(at, factor)| factor.min(0.0) * self.states[at].upper).sum();
        // Beyond what the slack can be, so that this end never decides anything.
        let upper = if is_equation { 0.0 } else { 1.0 + ((limit - lowest) / size).max(0.0) };
        self.states.push(State::within(0.0, upper));
        self.costs.push(0.0);
        self.limits.push(limit / size);
    }

    pub(super) fn load(&mut self, triples: &Triples) {
        let (rows, variables) = (self.limits.len(), self.states.len());
        self.rows = Lines::gather(rows, triples.iter().copied());
        self.columns =
            Lines::gather(variables, triples.iter().map(|&(row, at, factor)| (at, row, factor)));
        self.weights.resize(variables, 1.0);
        (self.suspects, self.pending, self.work) =
            (Marks::new(rows), Scatter::new(rows), Scatter::new(rows));
        self.across = Scatter::new(variables);
        self.lu.steps += 6 * triples.len() as u64;
        self.refactorize();
    }
}

//! Rows that give each run its components in time, within one period. Which run comes before which
//! is either a decision, or known from a plan.

use super::stocks::Stocks;
use crate::engine::linear::{LinearModel, Terms, Variable, negated, scaled};
use crate::report::exceeds;
use crate::sequencing::Instance;

#[derive(Clone, Copy)]
pub struct Run {
    pub operation: usize,
    pub quantity: Variable,
    pub start: Variable,
    /// Its start and end in the plan whose order is kept.
    pub known: Option<[f64; 2]>,
}

struct Timing<'a> {
    instance: &'a Instance,
    linear: &'a mut LinearModel,
    length: f64,
}

/// A moment: in variables, and in the known plan.
type Moment = (Terms, Option<f64>);

pub fn require_components(
    instance: &Instance,
    linear: &mut LinearModel,
    stocks: &Stocks,
    period: usize,
    runs: &[Run],
) {
    let mut by_good = vec![Vec::new(); instance.goods.len()];
    runs.iter().for_each(|run| by_good[instance.operations[run.operation].good].push(*run));
    let mut timing = Timing { instance, linear, length: instance.period_length(period) };
    for (at, good) in instance.goods.iter().enumerate() {
        let users = good
            .parents
            .iter()
            .flat_map(|&(parent, each)| by_good[parent].iter().map(move |&run| (run, each)));
        let (users, makers): (Vec<(Run, f64)>, _) = (users.collect(), &by_good[at]);
        if users.is_empty() || makers.is_empty() {
            continue;
        }
        let (opening, given) = stocks.opening(instance, at, period);
        let shortfalls = match instance.settings.streams_lots {
            true => timing.by_streams(makers, &users),
            false => vec![timing.by_batches(makers, &users)],
        };
        for shortfall in shortfalls {
            timing.linear.at_most("r", shortfall.into_iter().chain(scaled(&opening, -1.0)), given);
        }
    }
}

impl Timing<'_> {
    fn unit_time(&self, run: &Run) -> f64 {
        self.instance.operations[run.operation].unit_time
    }

    fn start(&self, run: &Run) -> Moment {
        (vec![(run.start, 1.0)], run.known.map(|it| it[0]))
    }

    fn end(&self, run: &Run) -> Moment {
        (vec![(run.start, 1.0), (run.quantity, self.unit_time(run))], run.known.map(|it| it[1]))
    }

    /// Units that exist only if the terms come to no more than the moment. `None` if the known
    /// plan has it otherwise.
    fn units_if(
        &mut self,
        most: f64,
        earlier: &Moment,
        later: &Moment,
        unit_time: f64,
    ) -> Option<Variable> {
        let known = earlier.1.zip(later.1);
        if known.is_some_and(|(earlier, later)| exceeds(earlier, later)) {
            return None;
        }
        let units = self.linear.add_continuous("x", 0.0, most);
        let mut terms: Terms = earlier
            .0
            .iter()
            .copied()
            .chain(negated(&later.0))
            .chain([(units, unit_time)])
            .collect();
        let slack = if known.is_some() { 0.0 } else { self.length };
        if known.is_none() {
            let holds = self.linear.add_integer("n", 0.0, 1.0);
            self.linear.at_most("r", [(units, 1.0), (holds, -most)], 0.0);
            terms.push((holds, slack));
        }
        self.linear.at_most("r", terms, slack);
        Some(units)
    }

    /// What the users must take from the opening stock.
    fn by_batches(&mut self, makers: &[Run], users: &[(Run, f64)]) -> Terms {
        let mut taken: Vec<Terms> =
            users.iter().map(|&(run, each)| vec![(run.quantity, -each)]).collect();
        for maker in makers {
            let mut given = vec![(maker.quantity, -1.0)];
            for ((user, each), taken) in users.iter().zip(&mut taken) {
                let most =
                    self.linear.upper(maker.quantity).min(each * self.linear.upper(user.quantity));
                if let Some(units) = self.units_if(most, &self.end(maker), &self.start(user), 0.0) {
                    given.push((units, 1.0));
                    taken.push((units, 1.0));
                }
            }
            if given.len() > 1 {
                self.linear.at_most("r", given, 0.0);
            }
        }
        taken
            .iter()
            .filter(|terms| terms.len() > 1)
            .for_each(|terms| self.linear.at_most("r", terms.clone(), 0.0));
        negated(&taken.concat())
    }

    /// The same at each moment at which the stock may be lowest.
    fn by_streams(&mut self, makers: &[Run], users: &[(Run, f64)]) -> Vec<Terms> {
        let starts = makers.iter().map(|run| (run.quantity, self.start(run)));
        let moments: Vec<_> =
            starts.chain(users.iter().map(|(run, _)| (run.quantity, self.end(run)))).collect();
        let mut shortfalls = Vec::new();
        for (own, moment) in moments {
            let mut terms = Terms::new();
            for maker in makers.iter().filter(|run| run.quantity != own) {
                let most = self.linear.upper(maker.quantity);
                if let Some(units) =
                    self.units_if(most, &self.start(maker), &moment, self.unit_time(maker))
                {
                    self.linear.at_most("r", [(units, 1.0), (maker.quantity, -1.0)], 0.0);
                    terms.push((units, -1.0));
                }
            }
            for (user, each) in users {
                let has_ended = user.known.zip(moment.1).map(|([_, end], time)| end <= time);
                let is_whole = user.quantity == own || has_ended == Some(true);
                terms.push((
                    if is_whole { user.quantity } else { self.made_by(user, &moment) },
                    *each,
                ));
            }
            shortfalls.push(terms);
        }
        shortfalls
    }

    /// At least the lesser of the run's quantity and what its time until the moment allows.
    fn made_by(&mut self, run: &Run, moment: &Moment) -> Variable {
        let (most, unit_time) = (self.linear.upper(run.quantity), self.unit_time(run));
        let units = self.linear.add_continuous("x", 0.0, self.length / unit_time);
        let mut by_time: Terms =
            moment.0.iter().copied().chain([(run.start, -1.0), (units, -unit_time)]).collect();
        if run.known.is_none() {
            let has_ended = self.linear.add_integer("n", 0.0, 1.0);
            self.linear.at_most("r", [(run.quantity, 1.0), (units, -1.0), (has_ended, most)], most);
            by_time.push((has_ended, -self.length));
        }
        self.linear.at_most("r", by_time, 0.0);
        units
    }
}

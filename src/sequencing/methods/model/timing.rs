//! Rows that give each run its components in time, within one period. Which run comes before which
//! is either a decision, or known from a plan.

use super::stocks::Stocks;
use super::tools::require_tools;
use crate::engine::linear::{LinearModel, Terms, Variable, negated};
use crate::report::exceeds;
use crate::sequencing::Instance;
use crate::sequencing::methods::supply::outputs;

#[derive(Clone, Copy)]
pub struct Run {
    pub operation: usize,
    pub quantity: Variable,
    pub start: Variable,
    /// Its start and end in the plan whose order is kept.
    pub known: Option<[f64; 2]>,
}

struct Timing<'a> {
    linear: &'a mut LinearModel,
    length: f64,
}

/// A moment: in variables, and in the known plan.
type Moment = (Terms, Option<f64>);

/// What a run gives or takes of one good: `each` for every unit of its quantity.
#[derive(Clone, Copy)]
struct Flow {
    run: Run,
    each: f64,
    unit_time: f64,
}

/// `runs` are in their order on each resource. No run ends after `length`.
pub fn require_components_and_tools(
    instance: &Instance,
    linear: &mut LinearModel,
    stocks: &Stocks,
    (period, length): (usize, f64),
    runs: &[Run],
) {
    require_tools(instance, linear, length, runs);
    let (mut makers, mut users) =
        (vec![Vec::new(); instance.items.len()], vec![Vec::new(); instance.items.len()]);
    let mut has_begun = vec![false; instance.operations.len()];
    for &run in runs {
        let operation = &instance.operations[run.operation];
        let (item, flow) = (&instance.items[operation.good], |each| Flow {
            run,
            each,
            unit_time: operation.unit_time,
        });
        for (output, each) in outputs(instance, operation.good).filter(|_| item.lead_time == 0) {
            makers[output].push(flow(each));
        }
        let is_first = !std::mem::replace(&mut has_begun[run.operation], true);
        for link in item.components.iter().filter(|link| link.periods_ahead == 0) {
            users[link.item].push(flow(link.quantity));
            let lot =
                stocks.orders.runs[run.operation][period].filter(|_| is_first && link.fixed > 0.0);
            users[link.item].extend(lot.map(|quantity| Flow {
                run: Run { quantity, known: run.known.map(|[start, _]| [start; 2]), ..run },
                each: link.fixed,
                unit_time: 0.0,
            }));
        }
    }
    let mut timing = Timing { linear, length };
    for (at, (makers, users)) in makers.iter().zip(&users).enumerate() {
        if users.is_empty() || makers.is_empty() {
            continue;
        }
        let shortfalls = match instance.settings.streams_lots {
            true => timing.by_streams(makers, users),
            false => vec![timing.by_batches(makers, users)],
        };
        for (opening, given) in stocks.openings(instance, at, period) {
            for shortfall in &shortfalls {
                timing.linear.at_most(
                    "in_time",
                    [&shortfall[..], &negated(&opening)].concat(),
                    given,
                );
            }
        }
    }
}

impl Flow {
    fn start(&self) -> Moment {
        (vec![(self.run.start, 1.0)], self.run.known.map(|it| it[0]))
    }

    fn end(&self) -> Moment {
        (
            vec![(self.run.start, 1.0), (self.run.quantity, self.unit_time)],
            self.run.known.map(|it| it[1]),
        )
    }
}

impl Timing<'_> {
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
    fn by_batches(&mut self, makers: &[Flow], users: &[Flow]) -> Terms {
        let mut taken: Vec<Terms> =
            users.iter().map(|it| vec![(it.run.quantity, -it.each)]).collect();
        for maker in makers {
            let mut given = vec![(maker.run.quantity, -maker.each)];
            for (user, taken) in users.iter().zip(&mut taken) {
                let [most, wanted] =
                    [maker, user].map(|it| it.each * self.linear.upper(it.run.quantity));
                if let Some(units) =
                    self.units_if(most.min(wanted), &maker.end(), &user.start(), 0.0)
                {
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
    fn by_streams(&mut self, makers: &[Flow], users: &[Flow]) -> Vec<Terms> {
        let starts = makers.iter().map(Flow::start);
        let mut shortfalls = Vec::new();
        for (own, moment) in starts.chain(users.iter().map(Flow::end)).enumerate() {
            let mut terms = Terms::new();
            for (_, maker) in makers.iter().enumerate().filter(|(at, _)| *at != own) {
                let most = self.linear.upper(maker.run.quantity);
                if let Some(units) = self.units_if(most, &maker.start(), &moment, maker.unit_time) {
                    self.linear.at_most("r", [(units, 1.0), (maker.run.quantity, -1.0)], 0.0);
                    terms.push((units, -maker.each));
                }
            }
            for (at, user) in users.iter().enumerate() {
                let has_ended = user.run.known.zip(moment.1).map(|([_, end], time)| end <= time);
                let is_whole = makers.len() + at == own || has_ended == Some(true);
                terms.push((
                    if is_whole { user.run.quantity } else { self.made_by(user, &moment) },
                    user.each,
                ));
            }
            shortfalls.push(terms);
        }
        shortfalls
    }

    /// At least the lesser of the run's quantity and what its time until the moment allows.
    fn made_by(&mut self, &Flow { run, unit_time, .. }: &Flow, moment: &Moment) -> Variable {
        let most = self.linear.upper(run.quantity);
        let upper = if unit_time > 0.0 { self.length / unit_time } else { most };
        let units = self.linear.add_continuous("x", 0.0, upper);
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

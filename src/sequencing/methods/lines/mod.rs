//! A neighbourhood of the changeovers of each line, for one level without wear. An LP gives each
//! pattern its best quantities, and is given up as soon as it is too dear.

pub mod campaigns;
mod moves;
mod relief;
mod shift;

use super::anneal::{Scales, SequenceMoves};
use super::model::big_m::BigM;
use super::model::overtime::Overtime;
use super::model::stocks::{Stocks, nothing_made};
use super::sequences::{MachineSequences, Stop};
use crate::engine::Random;
use crate::engine::linear::{LinearModel, Variable};
use crate::engine::simplex::{Lp, LpEnd};
use crate::sequencing::Instance;
use moves::Mover;
use shift::{Change, LinePeriod, PAUSE, Survey, differences, shifts};

const MOST_PIVOTS: usize = 300;
/// The LP takes about 3 kB for each lot that could be made.
const MOST_LOTS: usize = 200_000;

/// Of one line in one period.
#[derive(Clone, Copy)]
struct Times {
    changeovers: Variable,
    idle: Variable,
}

pub struct Lines<'a> {
    instance: &'a Instance,
    scales: Scales,
    big_m: BigM<'a>,
    lp: Lp,
    stocks: Stocks,
    /// By operation and period.
    lots: Vec<Vec<Variable>>,
    times: Vec<Vec<Times>>,
    /// Variables that break a rule, each with the time and the money that a unit of it saves.
    violations: Vec<(Variable, f64, f64)>,
    /// By resource.
    changes: Vec<Vec<Change>>,
    /// Of all lines, without their times.
    survey: Survey,
    mover: Mover<'a>,
}

pub fn applies(instance: &Instance) -> bool {
    fits_rules(instance) && instance.operations.len() * instance.periods.len() <= MOST_LOTS
}

pub fn fits_rules(instance: &Instance) -> bool {
    !instance.has_waits() && !instance.has_wear()
}

impl<'a> Lines<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let (mut linear, mut made, scales) =
            (LinearModel::default(), nothing_made(instance), Scales::new(instance));
        let (mut times, mut violations) = (Vec::new(), Vec::new());
        let big_m = BigM::new(instance);
        let mut overtime = Overtime::new(instance, &mut linear, &big_m, true);
        for (line, resource) in instance.machines.iter().enumerate() {
            let mut own = Vec::new();
            for (period, &capacity) in resource.capacity.iter().enumerate() {
                let mut terms = Vec::from_iter(overtime.beyond(line, period));
                for &at in &resource.operations {
                    let (operation, pin) = (&instance.operations[at], instance.lot_pin(at, period));
                    let most = pin.unwrap_or(big_m.fitting(at, period));
                    let lot = linear.add_continuous("x", instance.unit_cost(at, period), most);
                    linear.set_bounds(lot, pin.unwrap_or(0.0), most);
                    made[at][period].push(lot);
                    terms.push((lot, operation.unit_time));
                }
                let changeovers = linear.add_continuous("x", 0.0, LinePeriod::most_time(capacity));
                overtime.add_leads(line, period, (vec![(changeovers, 1.0)], 0.0));
                let idle = linear.add_continuous("x", resource.idle_cost, capacity);
                let under =
                    resource.idle_loses_setup.then(|| linear.add_continuous("x", 0.0, capacity));
                terms.extend(
                    [(changeovers, 1.0), (idle, 1.0)].into_iter().chain(under.map(|it| (it, 1.0))),
                );
                linear.equal("r", terms, capacity);
                violations.extend(
                    overtime.overruns[line][period]
                        .map(|it| (it, 1.0, 0.0))
                        .into_iter()
                        .chain(under.map(|it| (it, 1.0, resource.idle_cost))),
                );
                own.push(Times { changeovers, idle });
            }
            times.push(own);
        }
        let stocks = Stocks::new(instance, &mut linear, &made, true);
        overtime.require_held_times(&mut linear, &made, &stocks);
        let usual_time = scales.unit_times.iter().sum::<f64>() / scales.unit_times.len() as f64;
        violations.extend(stocks.violations.iter().map(|it| match it.good {
            Some(good) => (it.variable, scales.unit_times[good], scales.unit_costs[good]),
            None => (it.variable, usual_time, 0.0),
        }));
        // The LP takes its unit of money from these.
        violations.iter().for_each(|&(it, time, cost)| {
            linear.set_cost(it, cost + time * scales.cost / scales.lot_time)
        });
        let lots = made.into_iter().map(|lots| lots.concat()).collect();
        let (lp, changes) = (Lp::new(&linear, &[]), vec![Vec::new(); instance.machines.len()]);
        let (survey, mover) = (Survey::default(), Mover::new(instance, false));
        Self {
            instance,
            scales,
            big_m,
            lp,
            stocks,
            lots,
            times,
            violations,
            changes,
            survey,
            mover,
        }
    }

    fn settle(&mut self) {
        self.lp.solve(f64::INFINITY, 20 * (self.violations.len() + MOST_PIVOTS));
    }

    fn fault_price(&self) -> f64 {
        1e4 * self.scales.cost
    }

    fn stops(&self, shift: &LinePeriod) -> Vec<Stop> {
        let (instance, resource) = (self.instance, &self.instance.machines[shift.resource]);
        let (mut stops, mut is_paused, mut last_restart) =
            (Vec::<Stop>::new(), shift.opening == PAUSE, None);
        if shift.opening_runs(instance) && shift.entries(shift.opening) == 0 {
            stops.push(Stop::run(
                shift.opening,
                self.lp.value(self.lots[shift.opening][shift.period]),
            ));
        }
        for &Change { operation: at, .. } in shift.changes {
            let restarts =
                std::mem::replace(&mut is_paused, at == PAUSE) && resource.idle_loses_setup;
            if at != PAUSE {
                let least = instance.operations[at].min_run;
                let rest =
                    self.lp.value(self.lots[at][shift.period]) - least * shift.entries(at) as f64;
                let is_first = stops.iter().all(|stop| stop.operation != Some(at));
                last_restart = restarts.then_some(stops.len()).or(last_restart);
                stops.push(Stop {
                    restarts,
                    ..Stop::run(at, least + if is_first { rest } else { 0.0 })
                });
            }
        }
        // What follows the last pause ends with the period, so that its setup is carried over.
        if let Some(first) = last_restart.filter(|_| !is_paused) {
            let leads = stops[first..]
                .windows(2)
                .map(|pair| pair[1].lead(instance, resource, pair[0].operation).time);
            let time: f64 =
                leads.chain(stops[first..].iter().map(|stop| stop.run_time(instance))).sum();
            stops[first].not_before = resource.capacity[shift.period] - time;
        }
        stops
    }
}

/// Gives the LP a shift's changeovers, and the ranges of these operations' lots.
fn impose(
    (instance, big_m): (&Instance, &BigM),
    lp: &mut Lp,
    (lots, times): (&[Vec<Variable>], Times),
    shift: &LinePeriod,
    operations: impl Iterator<Item = usize>,
) {
    let (resource, period) = (&instance.machines[shift.resource], shift.period);
    let opening_runs = shift.opening_runs(instance);
    for at in operations.filter(|&at| at != PAUSE && instance.lot_pin(at, period).is_none()) {
        let (entries, most) = (shift.entries(at), big_m.fitting(at, period));
        let may_run = entries > 0 || (at == shift.opening && opening_runs);
        let operation = &instance.operations[at];
        let smallest = if entries > 0 { instance.items[operation.good].sizes.least } else { 0.0 };
        let least = smallest.max(operation.min_run * entries as f64);
        lp.set_bounds(lots[at][period], least.min(most), if may_run { most } else { 0.0 });
    }
    lp.fix(times.changeovers, shift.time_without_runs(instance));
    if resource.idle_loses_setup && resource.carries_setups {
        lp.set_bounds(
            times.idle,
            0.0,
            if shift.operations().any(|at| at == PAUSE) { resource.capacity[period] } else { 0.0 },
        );
    }
}

impl SequenceMoves for Lines<'_> {
    fn load(&mut self, sequences: &MachineSequences) {
        let instance = self.instance;
        self.survey = Survey::default();
        for (at, resource) in instance.machines.iter().enumerate() {
            let changes = &mut self.changes[at];
            changes.clear();
            for (period, stops) in sequences.shifts[at].iter().enumerate() {
                let pause = resource.idle_loses_setup.then_some(PAUSE);
                let visits =
                    stops.iter().flat_map(|stop| [pause.filter(|_| stop.restarts), stop.operation]);
                let goes_on = sequences.shifts[at]
                    .get(period + 1)
                    .and_then(|next| next.first())
                    .is_some_and(|it| !it.restarts);
                changes.extend(
                    visits
                        .chain([pause.filter(|_| !goes_on)])
                        .flatten()
                        .map(|operation| Change::new(period, operation)),
                );
            }
            shift::tidy(resource, changes);
            for shift in shifts(instance, at, changes) {
                self.survey = self.survey.plus(shift.survey(instance), 1.0);
                impose(
                    (instance, &self.big_m),
                    &mut self.lp,
                    (&self.lots, self.times[at][shift.period]),
                    &shift,
                    resource.operations.iter().copied(),
                );
            }
        }
        self.settle();
    }

    fn attempt(&mut self, allowance: f64, random: &mut Random) -> bool {
        let instance = self.instance;
        self.lp.count_steps(60 + 8 * instance.periods.len() as u64);
        if !self.mover.propose(&self.changes, random) {
            return false;
        }
        let differences = || differences(instance, &self.changes, self.mover.drafts());
        let (mut survey, mut is_changed) = (self.survey, false);
        for (old, new) in differences() {
            (survey, is_changed) =
                (survey.plus(new.survey(instance), 1.0).plus(old.survey(instance), -1.0), true);
        }
        if !is_changed || survey.faults > self.survey.faults {
            return false;
        }
        let cutoff = self.cost() + allowance - survey.cost - self.fault_price() * survey.faults;
        self.lp.begin_trial();
        for (old, new) in differences() {
            let variables = (&self.lots[..], self.times[new.resource][new.period]);
            impose(
                (instance, &self.big_m),
                &mut self.lp,
                variables,
                &new,
                old.operations().chain(new.operations()),
            );
        }
        if self.lp.solve(cutoff, MOST_PIVOTS) != LpEnd::Optimal || self.lp.objective() > cutoff {
            self.lp.undo_trial();
            return false;
        }
        self.lp.keep_trial();
        self.survey = survey;
        self.mover.drafts().for_each(|(at, draft)| draft.clone_into(&mut self.changes[at]));
        true
    }

    fn cost(&self) -> f64 {
        self.lp.objective() + self.survey.cost + self.fault_price() * self.survey.faults
    }

    fn is_feasible(&self) -> bool {
        let limit = 1e-8 * self.scales.lot_time;
        self.survey.faults == 0.0
            && self.violations.iter().all(|&(it, time, _)| self.lp.value(it) * time <= limit)
    }

    fn set_time_price(&mut self, price: f64) {
        self.lp
            .set_costs(self.violations.iter().map(|&(it, time, cost)| (it, cost + price * time)));
        self.settle();
    }

    fn sequences(&mut self) -> MachineSequences {
        self.lp.count_steps(20 * (self.lots.len() * self.instance.periods.len()) as u64);
        let line = |(at, changes): (usize, &Vec<Change>)| {
            shifts(self.instance, at, changes).map(|it| self.stops(&it)).collect()
        };
        MachineSequences {
            shifts: self.changes.iter().enumerate().map(line).collect(),
            ..self.stocks.sequences(self.instance, &|it| self.lp.value(it))
        }
    }

    fn take_steps(&mut self) -> u64 {
        self.lp.take_steps()
    }
}

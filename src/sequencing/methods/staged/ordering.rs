//! An annealing of the order in which given lots start, for their changeovers and their waits.

use super::dispatch::{Dispatcher, Handover, Job, Outcome};
use crate::engine::local_search::{
    CoolingSchedule, Neighbourhood, Parameters, PenaltyUpdate, Solutions, Temperature, anneal,
};
use crate::engine::{Random, Search};
use crate::sequencing::methods::anneal::Scales;
use crate::sequencing::methods::earliest_due::{follow_position_pins, put_in_order};
use crate::sequencing::methods::sequences::MachineSequences;
use crate::sequencing::methods::timetable::timetable;
use crate::sequencing::{Instance, Plan};

/// Of an overrun as long as a usual lot, in usual costs.
const OVERRUN_PRICE: f64 = 100.0;
/// In usual costs. Overruns need more heat than changeovers do.
const HOTTEST_WITH_OVERRUNS: f64 = 5.0;
/// Of one period. With more, there is no time to undo what that heat does.
const MOST_JOBS_FOR_HEAT: usize = 150;
/// The chance of a move where work overruns, if at most one resource-period in so many does. Many
/// overruns come from waiting, whose cause is on other resources.
const FEW_OVERRUNS: usize = 10;
const FOCUS: f64 = 0.6;
const SPAN: (f64, f64) = (0.3, 0.01);
/// For each pair of lots of one period.
const MOVES_PER_PAIR: f64 = 60.0;
const PARAMETERS: Parameters =
    Parameters { moves_per_copy: 20, offers_any_best: true, ..Parameters::PLAIN };

pub struct Ordering<'a> {
    instance: &'a Instance,
    scales: Scales,
    /// For their purchases and withdrawals, and for what they set aside.
    lots: MachineSequences,
    dispatcher: Dispatcher<'a>,
    /// By period, as the next two. The order of runs does not change what a period begins with.
    openings: Vec<Vec<f64>>,
    jobs: Vec<Vec<Job>>,
    outcomes: Vec<Outcome>,
    trial: Vec<Outcome>,
    first: Vec<Handover>,
    /// Whether a lot may go to another resource that makes its item.
    pub reassigns: bool,
}

impl<'a> Ordering<'a> {
    pub fn new(instance: &'a Instance, mut lots: MachineSequences) -> Self {
        put_in_order(instance, &mut lots);
        let timed = MachineSequences::of(instance, &timetable(instance, lots.clone()));
        let mut stops: Vec<_> = timed.stops().filter(|it| it.1.quantity > 0.0).collect();
        stops.sort_by(|a, b| a.1.not_before.total_cmp(&b.1.not_before));
        let mut jobs = vec![Vec::new(); instance.periods.len()];
        for (period, stop) in stops {
            jobs[period]
                .extend(stop.operation.map(|operation| Job { operation, quantity: stop.quantity }));
        }
        let outcomes = vec![Outcome::default(); jobs.len()];
        let mut ordering = Self {
            instance,
            scales: Scales::new(instance),
            dispatcher: Dispatcher::new(instance, &lots),
            lots,
            openings: Vec::new(),
            reassigns: false,
            jobs,
            trial: outcomes.clone(),
            outcomes,
            first: instance
                .machines
                .iter()
                .map(|it| Handover { setup: it.first_setup, slack: 0.0 })
                .collect(),
        };
        (ordering.openings, ordering.outcomes) =
            ordering.dispatch_all(&mut Dispatcher::new(instance, &ordering.lots));
        ordering
    }

    /// Returns the openings and the outcomes.
    fn dispatch_all(&self, dispatcher: &mut Dispatcher) -> (Vec<Vec<f64>>, Vec<Outcome>) {
        let (mut openings, mut outcomes) = (Vec::new(), Vec::<Outcome>::new());
        let mut jobs = self.jobs.clone();
        for period in 0..jobs.len() {
            let mut outcome = Outcome::default();
            let left_over = dispatcher.left_over.as_mut().map(std::mem::take);
            self.take_on(left_over.unwrap_or_default(), &mut jobs[period]);
            dispatcher.supply.open(period);
            openings.push(dispatcher.supply.openings());
            dispatcher.dispatch(
                &jobs,
                period,
                outcomes.last().map_or(&self.first, |it| &it.handovers),
                &mut outcome,
            );
            dispatcher.supply.close(period);
            outcomes.push(outcome);
        }
        (openings, outcomes)
    }

    /// What the period before left over joins the lot of its item, or else comes first.
    fn take_on(&self, left_over: Vec<Job>, jobs: &mut Vec<Job>) {
        let good = |job: &Job| self.instance.operations[job.operation].good;
        for rest in left_over.into_iter().rev() {
            match jobs.iter_mut().find(|job| good(job) == good(&rest)) {
                Some(job) => job.quantity += rest.quantity,
                None => jobs.insert(0, rest),
            }
        }
    }

    fn recorded(&self, lots: MachineSequences, left_over: Option<Vec<Job>>) -> MachineSequences {
        let mut dispatcher = Dispatcher::new(self.instance, &lots);
        let empty = || MachineSequences::empty(self.instance);
        (dispatcher.record, dispatcher.left_over) = (Some(empty()), left_over);
        self.dispatch_all(&mut dispatcher);
        MachineSequences { shifts: dispatcher.record.unwrap_or_else(empty).shifts, ..lots }
    }

    /// With their overruns by resource and period.
    pub fn sequences(&self) -> (MachineSequences, Vec<Vec<f64>>) {
        let overruns = |at: usize| self.outcomes.iter().map(|it| it.overruns[at]).collect();
        (self.recorded(self.lots.clone(), None), (0..self.first.len()).map(overruns).collect())
    }

    /// What does not fit moves to the next period, so some demand may be late.
    pub fn postponed(&self) -> MachineSequences {
        self.recorded(
            MachineSequences { withdrawals: Vec::new(), ..self.lots.clone() },
            Some(Vec::new()),
        )
    }

    /// Ends on the best order that it finds by this share of the budget.
    pub fn anneal(&mut self, until: f64, search: &mut Search<Plan>) {
        let max_moves =
            MOVES_PER_PAIR * self.jobs.iter().map(|it| it.len().pow(2)).sum::<usize>() as f64;
        let is_large = self.jobs.iter().any(|jobs| jobs.len() > MOST_JOBS_FOR_HEAT);
        let hottest = if self.is_feasible() || is_large { SPAN.0 } else { HOTTEST_WITH_OVERRUNS };
        let schedule = CoolingSchedule { span: (hottest, SPAN.1), max_moves, until };
        if let Some((best, _)) = anneal(self, schedule, &PARAMETERS, search) {
            self.go_to(&best, search);
        }
    }

    fn price(&self, outcome: &Outcome) -> f64 {
        outcome.cost + OVERRUN_PRICE * self.scales.cost / self.scales.lot_time * outcome.violation
    }

    /// A period, and a place in it. Mostly that is a job on a resource that overruns, if few do.
    fn draw_job(&self, random: &mut Random) -> (usize, usize) {
        let periods = self.outcomes.iter().enumerate().filter(|it| it.1.violation > 0.0);
        let overrun = |(period, outcome): (usize, &Outcome)| {
            let resources = outcome.overruns.iter().enumerate().filter(|it| *it.1 > 0.0);
            resources.map(|(resource, _)| (period, resource)).collect::<Vec<_>>()
        };
        let places: Vec<_> = periods.flat_map(overrun).collect();
        let are_few =
            (1..=self.jobs.len() * self.first.len() / FEW_OVERRUNS).contains(&places.len());
        if are_few && random.chance(FOCUS) {
            let (period, resource) = places[random.below(places.len())];
            let is_on_it = |&at: &usize| {
                self.instance.operations[self.jobs[period][at].operation].resource == resource
            };
            let own: Vec<usize> = (0..self.jobs[period].len()).filter(is_on_it).collect();
            return (period, own[random.below(own.len())]);
        }
        let period = random.below(self.jobs.len());
        (period, random.below(self.jobs[period].len().max(1)))
    }

    /// The place of a job that shares a machine or a tool with this one, feeds it or is fed by it.
    fn rival(&self, jobs: &[Job], at: usize, random: &mut Random) -> Option<usize> {
        let (instance, passed) = (self.instance, random.exponential(3.0) as usize);
        let own = &instance.operations[jobs[at].operation];
        let item = &instance.items[own.good];
        let is_related = |&other: &usize| {
            let other = &instance.operations[jobs[other].operation];
            other.resource == own.resource
                || other.tools.iter().any(|tool| own.tools.contains(tool))
                || [&item.components, &item.parents, &item.by_products, &item.sources]
                    .into_iter()
                    .flatten()
                    .any(|it| it.item == other.good)
        };
        match random.chance(0.5) {
            true => (0..at).rev().filter(is_related).take(passed + 1).last(),
            false => (at + 1..jobs.len()).filter(is_related).take(passed + 1).last(),
        }
    }

    /// Another operation for a job's item, which no job of the period has and no pin rules out.
    fn alternative(&self, period: usize, at: usize, random: &mut Random) -> Option<usize> {
        let (instance, own) = (self.instance, self.jobs[period].get(at)?.operation);
        let all = &instance.operations_of[instance.operations[own].good];
        let other = all[random.below(all.len())];
        let is_free = |at: usize| {
            instance.lot_pin(at, period).is_none()
                && instance.operations[at].position_pins.is_empty()
        };
        (is_free(own)
            && is_free(other)
            && self.jobs[period].iter().all(|job| job.operation != other))
        .then_some(other)
    }

    /// Dispatches anew from a period on, until the machines are handed over as before.
    fn is_worth_keeping(&mut self, from: usize, allowance: f64, search: &mut Search<Plan>) -> bool {
        let (mut added, mut reached) = (0.0, from);
        for period in from..self.jobs.len() {
            let (earlier, own) = self.trial.split_at_mut(period);
            let known = if period == from { &self.outcomes[..period] } else { earlier };
            self.dispatcher.supply.reopen(&self.openings[period]);
            self.dispatcher.dispatch(
                &self.jobs,
                period,
                known.last().map_or(&self.first, |it| &it.handovers),
                &mut own[0],
            );
            search.budget.spend(
                (40 + self.openings[period].len()
                    + 8 * self.first.len()
                    + 40 * self.jobs[period].len()) as u64,
            );
            (added, reached) = (
                added + self.price(&self.trial[period]) - self.price(&self.outcomes[period]),
                period,
            );
            if self.trial[period].handovers == self.outcomes[period].handovers {
                break;
            }
        }
        if added <= allowance {
            self.outcomes[from..=reached].swap_with_slice(&mut self.trial[from..=reached]);
        }
        added <= allowance
    }
}

/// Swaps two jobs, or moves one past the other.
fn reorder(jobs: &mut [Job], (at, target): (usize, usize), random: &mut Random) {
    let span = &mut jobs[at.min(target)..=at.max(target)];
    // A block keeps lots together that are cheap to change between.
    let block = if random.chance(0.7) { 1 } else { 1 + random.below(span.len() - 1) };
    match (random.chance(0.2), at < target) {
        (true, _) => span.swap(0, span.len() - 1),
        (false, true) => span.rotate_left(block),
        (false, false) => span.rotate_right(block),
    }
}

impl Neighbourhood<Plan> for Ordering<'_> {
    fn try_move(&mut self, temperature: Temperature, search: &mut Search<Plan>) -> bool {
        search.budget.spend(30);
        let random = &mut search.random;
        let ((period, at), allowance) = (self.draw_job(random), temperature.allowance(random));
        let count = self.jobs[period].len();
        let before = self.jobs[period].clone();
        let other = (self.reassigns && random.chance(0.2))
            .then(|| self.alternative(period, at, random))
            .flatten();
        other.into_iter().for_each(|other| self.jobs[period][at].operation = other);
        let target = (count > 1 && (other.is_none() || random.chance(0.5)))
            .then(|| self.rival(&self.jobs[period], at, random))
            .flatten();
        if let Some(target) = target {
            reorder(&mut self.jobs[period], (at, target), random);
            follow_position_pins(self.instance, period, &mut self.jobs[period], |job| {
                Some(job.operation)
            });
        } else if other.is_none() {
            return false;
        }
        let is_kept = self.is_worth_keeping(period, allowance, search);
        if !is_kept {
            self.jobs[period] = before;
        }
        is_kept
    }

    fn is_feasible(&self) -> bool {
        self.outcomes.iter().all(|outcome| outcome.violation == 0.0)
    }

    fn scale(&self, _: bool) -> f64 {
        self.scales.cost
    }

    fn update_penalties(&mut self, _: &PenaltyUpdate, _: &mut Search<Plan>) {}
}

impl Solutions<Plan> for Ordering<'_> {
    type Solution = Vec<Vec<Job>>;

    fn cost(&self) -> f64 {
        self.outcomes.iter().map(|outcome| self.price(outcome)).sum()
    }

    fn solution(&mut self) -> Self::Solution {
        self.jobs.clone()
    }

    fn go_to(&mut self, jobs: &Self::Solution, _: &mut Search<Plan>) {
        self.jobs.clone_from(jobs);
        self.outcomes = self.dispatch_all(&mut Dispatcher::new(self.instance, &self.lots)).1;
    }

    /// The caller offers the last one.
    fn offer(&mut self, _: &Self::Solution, _: f64, _: &mut Search<Plan>) {}
}

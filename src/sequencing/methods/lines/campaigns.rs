//! A neighbourhood for identical machines with one changeover in a period at most. The moment of
//! each changeover is part of the pattern, so no LP is needed: each item is made as late as its
//! time on the machines allows.

use super::moves::Mover;
use super::relief::{self, Habit};
use super::shift::{Change, LinePeriod, PAUSE, changeover, differences, shifts, tidy};
use crate::engine::Random;
use crate::sequencing::Instance;
use crate::sequencing::methods::anneal::SequenceMoves;
use crate::sequencing::methods::model::pools;
use crate::sequencing::methods::needs::net_needs;
use crate::sequencing::methods::sequences::{MachineSequences, Stop};

/// The habits that are tried for a first pattern.
const TRUSTED: [f64; 3] = [1.0, 2.0, 4.0];
const LEAST: [f64; 2] = [0.0, 0.5];

/// In time on a machine.
#[derive(Clone, Copy, Default)]
struct Outcome {
    holding_cost: f64,
    lacking: f64,
}

/// An item. All is in time on a machine, and by period.
struct Track {
    needs: Vec<f64>,
    times: Vec<f64>,
    holding_cost: f64,
    outcome: Outcome,
}

impl Track {
    /// `on_period` is given each period with the time that is used in it.
    fn plan(&self, mut on_period: impl FnMut(usize, f64)) -> Outcome {
        let (mut open, mut held) = (0.0, 0.0);
        for (period, (need, &time)) in self.needs.iter().zip(&self.times).enumerate().rev() {
            held += open;
            on_period(period, time.min(open + need));
            open = (open + need - time).max(0.0);
        }
        Outcome { holding_cost: held * self.holding_cost, lacking: open }
    }
}

pub struct Campaigns<'a> {
    instance: &'a Instance,
    changes: Vec<Vec<Change>>,
    mover: Mover<'a>,
    /// By place.
    tracks: Vec<Track>,
    /// Places and periods with their times before the present move, and the places once.
    undone: Vec<(usize, usize, f64)>,
    touched: Vec<(usize, Outcome)>,
    fixed_cost: f64,
    changeover_cost: f64,
    time_price: f64,
    steps: u64,
}

pub fn applies(instance: &Instance) -> bool {
    let is_plain = |at: usize| {
        let (operation, good) =
            (&instance.operations[at], &instance.items[instance.operations[at].good]);
        operation.min_run == 0.0
            && good.backlog_cost.is_none()
            && good.price().is_none()
            && !good.is_whole()
    };
    let settings = instance.settings;
    instance.is_plain()
        && !instance.has_waits()
        && !instance.has_wear()
        && settings.most_changeovers == 1
        && settings.most_lots > 1
        && settings.warehouse_capacity.is_infinite()
        && instance.machines.len() > 1
        && pools::identical(instance).len() == 1
        && instance.machines[0].idle_cost == 0.0
        && (0..instance.operations.len()).all(is_plain)
}

/// The operations of a shift with their times, and its changeover's cost. `None` if it breaks a
/// rule.
fn parts(instance: &Instance, shift: &LinePeriod) -> Option<([(usize, f64); 2], f64)> {
    let capacity = instance.machines[shift.resource].capacity[shift.period];
    match *shift.changes {
        [] => Some(([(shift.opening, capacity), (PAUSE, 0.0)], 0.0)),
        [Change { operation, share, .. }] => {
            let changeover = changeover(instance, shift.opening, operation);
            let (free, share) =
                (capacity - changeover.time, if shift.opening == PAUSE { 0.0 } else { share });
            (free >= 0.0).then_some((
                [(shift.opening, share * free), (operation, (1.0 - share) * free)],
                changeover.cost,
            ))
        }
        _ => None,
    }
}

impl<'a> Campaigns<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let (needs, mut fixed_cost, mut tracks) = (net_needs(instance), 0.0, Vec::new());
        for operation in instance.machines[0].operations.iter().map(|&at| &instance.operations[at])
        {
            let (good, needs) = (&instance.items[operation.good], &needs[operation.good]);
            fixed_cost += operation.unit_cost * needs.iter().sum::<f64>();
            tracks.push(Track {
                needs: needs.iter().map(|need| need * operation.unit_time).collect(),
                times: vec![0.0; needs.len()],
                holding_cost: good.holding_cost / operation.unit_time,
                outcome: Outcome::default(),
            });
        }
        let (mover, changes) =
            (Mover::new(instance, true), vec![Vec::new(); instance.machines.len()]);
        let (undone, touched) = Default::default();
        let mut state = Self {
            instance,
            changes,
            mover,
            tracks,
            undone,
            touched,
            fixed_cost,
            changeover_cost: 0.0,
            time_price: 0.0,
            steps: 0,
        };
        state.start();
        state
    }

    /// From the pattern that leaves the least unmet, of those that a few habits give.
    fn start(&mut self) {
        let mut best = (f64::INFINITY, Vec::new());
        for (trusted, least) in TRUSTED.into_iter().flat_map(|it| LEAST.map(|least| (it, least))) {
            let needs: Vec<&[f64]> = self.tracks.iter().map(|it| &it.needs[..]).collect();
            self.changes = relief::pattern(self.instance, &needs, Habit { trusted, least });
            self.steps += (self.instance.operations.len() * self.instance.periods.len()) as u64;
            self.add_up();
            let lacking: f64 = self.tracks.iter().map(|it| it.outcome.lacking).sum();
            if lacking < best.0 {
                best = (lacking, self.changes.clone());
            }
        }
        self.changes = best.1;
        self.add_up();
    }

    /// Afresh, so that rounding does not pile up.
    fn add_up(&mut self) {
        let instance = self.instance;
        self.tracks.iter_mut().for_each(|track| track.times.fill(0.0));
        self.changeover_cost = 0.0;
        for shift in
            self.changes.iter().enumerate().flat_map(|(at, changes)| shifts(instance, at, changes))
        {
            let Some((parts, cost)) = parts(instance, &shift) else { continue };
            self.changeover_cost += cost;
            for (at, time) in parts.into_iter().filter(|part| part.0 != PAUSE) {
                self.tracks[instance.operations[at].place].times[shift.period] += time;
            }
        }
        self.tracks.iter_mut().for_each(|track| track.outcome = track.plan(|_, _| {}));
    }

    /// Books the drafts' times. Returns what they add to the changeovers, unless they break a rule.
    fn book(&mut self) -> Option<f64> {
        let (instance, mut added) = (self.instance, 0.0);
        for (old, new) in differences(instance, &self.changes, self.mover.drafts()) {
            for (shift, sign) in [(new, 1.0), (old, -1.0)] {
                let (parts, cost) = parts(instance, &shift)?;
                added += sign * cost;
                for (at, time) in parts.into_iter().filter(|part| part.0 != PAUSE) {
                    let place = instance.operations[at].place;
                    let own = &mut self.tracks[place].times[shift.period];
                    self.undone.push((place, shift.period, *own));
                    *own += sign * time;
                    if self.touched.iter().all(|it| it.0 != place) {
                        self.touched.push((place, Outcome::default()));
                    }
                }
            }
        }
        Some(added)
    }
}

impl SequenceMoves for Campaigns<'_> {
    fn load(&mut self, sequences: &MachineSequences) {
        let instance = self.instance;
        for (at, (changes, resource)) in self.changes.iter_mut().zip(&instance.machines).enumerate()
        {
            let last = |(period, stops): (usize, &Vec<Stop>)| {
                let (stop, before) = stops.split_last()?;
                let share = before.iter().map(|it| it.run_time(instance)).sum::<f64>()
                    / resource.capacity[period].max(1e-9);
                let fits =
                    |&it: &usize| instance.longest_changeover(it) <= resource.capacity[period];
                Some(Change {
                    period,
                    operation: stop.operation.filter(fits)?,
                    share: share.min(1.0),
                })
            };
            *changes = sequences.shifts[at].iter().enumerate().filter_map(last).collect();
            tidy(resource, changes);
        }
        self.add_up();
    }

    fn attempt(&mut self, allowance: f64, random: &mut Random) -> bool {
        self.undone.clear();
        self.touched.clear();
        let changeovers = self.mover.propose(&self.changes, random).then(|| self.book()).flatten();
        let mut added = changeovers.unwrap_or(f64::INFINITY);
        for (place, outcome) in self.touched.iter_mut().filter(|_| changeovers.is_some()) {
            let track = &self.tracks[*place];
            *outcome = track.plan(|_, _| {});
            added += outcome.holding_cost - track.outcome.holding_cost
                + self.time_price * (outcome.lacking - track.outcome.lacking);
        }
        self.steps += (60
            + self.instance.periods.len() * (3 + self.touched.len())
            + 3 * self.undone.len()) as u64;
        let Some(changeovers) = changeovers.filter(|_| added <= allowance) else {
            self.undone
                .iter()
                .rev()
                .for_each(|&(place, period, time)| self.tracks[place].times[period] = time);
            return false;
        };
        self.changeover_cost += changeovers;
        self.touched.iter().for_each(|&(place, outcome)| self.tracks[place].outcome = outcome);
        self.mover.drafts().for_each(|(at, draft)| draft.clone_into(&mut self.changes[at]));
        true
    }

    fn cost(&self) -> f64 {
        let items = self
            .tracks
            .iter()
            .map(|it| it.outcome.holding_cost + self.time_price * it.outcome.lacking);
        self.fixed_cost + self.changeover_cost + items.sum::<f64>()
    }

    fn is_feasible(&self) -> bool {
        self.tracks
            .iter()
            .all(|track| track.outcome.lacking <= 1e-10 * self.instance.machines[0].capacity[0])
    }

    fn set_time_price(&mut self, price: f64) {
        self.time_price = price;
        self.add_up();
    }

    fn sequences(&mut self) -> MachineSequences {
        let (instance, mut sequences) = (self.instance, MachineSequences::empty(self.instance));
        let mut used = vec![vec![0.0; instance.periods.len()]; self.tracks.len()];
        self.tracks
            .iter()
            .zip(&mut used)
            .for_each(|(track, used)| _ = track.plan(|period, time| used[period] = time));
        for shift in
            self.changes.iter().enumerate().flat_map(|(at, changes)| shifts(instance, at, changes))
        {
            for (at, time) in parts(instance, &shift)
                .into_iter()
                .flat_map(|it| it.0)
                .filter(|part| part.0 != PAUSE)
            {
                let (operation, open) = (
                    &instance.operations[at],
                    &mut used[instance.operations[at].place][shift.period],
                );
                let time = time.min(*open).max(0.0);
                *open -= time;
                sequences.shifts[shift.resource][shift.period]
                    .push(Stop::run(at, time / operation.unit_time));
            }
        }
        self.steps += 40 * (instance.machines.len() * instance.periods.len()) as u64;
        sequences
    }

    fn take_steps(&mut self) -> u64 {
        std::mem::take(&mut self.steps)
    }
}

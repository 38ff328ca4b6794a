//! A descent over the stops of machine sequences, in which an LP gives each its best quantities.
//! While work overruns, stops are added to which units can move.

use crate::engine::{Random, Search};
use crate::sequencing::methods::model::sizing::{Capacities, Fitted, sized_below};
use crate::sequencing::methods::needs::urgencies;
use crate::sequencing::methods::offer;
use crate::sequencing::methods::sequences::{MachineSequences, Stop};
use crate::sequencing::methods::timetable::timetable;
use crate::sequencing::{Instance, Plan};

/// The quantity of a new stop, so that it has a time before the LP sizes it.
const SPECK: f64 = 1e-4;
/// Of what is left of the budget. The first LP gains most, so it may overstay.
const FIRST_FIT_SHARE: f64 = 0.3;
/// In a row, for each stop. While work overruns, a new start promises more than patience does.
const MOST_FAILURES: usize = 30;
const MOST_FAILURES_WITH_OVERRUNS: usize = 3;

struct Draft<'a> {
    instance: &'a Instance,
    urgencies: &'a [f64],
    sequences: MachineSequences,
    random: &'a mut Random,
    /// The operations that got a new stop, each with its period.
    added: Vec<(usize, usize)>,
}

/// Offers each better plan, until this share of the budget or until no change helps. Returns the
/// sequences that it ends on.
pub fn refit(
    instance: &Instance,
    start: MachineSequences,
    until: f64,
    search: &mut Search<Plan>,
) -> MachineSequences {
    let first_until = until.max(search.partway(FIRST_FIT_SHARE, 1.0));
    let first =
        [Capacities::Soft, Capacities::SoftWithoutWaiting].into_iter().find_map(|capacities| {
            fit(instance, start.clone(), capacities, (f64::INFINITY, first_until), search)
        });
    let Some(mut best) = first else { return start };
    let (urgencies, mut failures) = (urgencies(instance), 0);
    let patience = |it: &Fitted| {
        let each = if it.overruns.is_empty() { MOST_FAILURES } else { MOST_FAILURES_WITH_OVERRUNS };
        each * (10 + it.sequences.stops().count())
    };
    while failures < patience(&best) && !search.is_past(until) {
        let mut draft = Draft {
            instance,
            urgencies: &urgencies,
            sequences: best.sequences.clone(),
            random: &mut search.random,
            added: Vec::new(),
        };
        let capacities = draft.change(&best.overruns);
        let (sequences, cutoff) = (draft.sequences, best.cost - 1e-7 * best.cost.abs());
        // Stops that stay empty cost their changeovers in the LP, and are dropped afterwards.
        let added = (changeover_cost(instance, &sequences)
            - changeover_cost(instance, &best.sequences))
        .max(0.0);
        match fit(instance, sequences, capacities, (cutoff + added, until), search)
            .filter(|it| it.cost < cutoff)
        {
            Some(better) => (best, failures) = (better, 0),
            None => failures += 1,
        }
    }
    best.sequences
}

fn fit(
    instance: &Instance,
    mut sequences: MachineSequences,
    capacities: Capacities,
    limits: (f64, f64),
    search: &mut Search<Plan>,
) -> Option<Fitted> {
    add_free_stops(instance, &mut sequences);
    let mut fitted = sized_below(instance, sequences, capacities, limits, search)?;
    let whole = fitted.sequences.clone();
    fitted.sequences.drop_idle_changeovers();
    fitted.sequences = fitted.sequences.merged();
    fitted.cost += changeover_cost(instance, &fitted.sequences) - changeover_cost(instance, &whole);
    if fitted.overruns.is_empty() && offer(instance, fitted.sequences.clone(), search).is_none() {
        offer(instance, whole, search);
    }
    Some(fitted)
}

fn changeover_cost(instance: &Instance, sequences: &MachineSequences) -> f64 {
    let mut cost = 0.0;
    for (machine, shifts) in instance.machines.iter().zip(&sequences.shifts) {
        let mut setup = machine.first_setup;
        for (period, stops) in shifts.iter().enumerate() {
            for stop in stops {
                let lead = stop.lead(instance, machine, setup);
                (setup, cost) = (lead.setup, cost + lead.cost);
            }
            setup = setup.filter(|_| machine.may_carry_from(period));
        }
    }
    cost
}

/// A machine can go on with the setup that it carries, unless that would make it wait.
fn add_free_stops(instance: &Instance, sequences: &mut MachineSequences) {
    let (settings, machines) =
        (instance.settings, instance.machines.iter().zip(&mut sequences.shifts));
    for (machine, shifts) in
        machines.filter(|it| !it.0.idle_loses_setup && it.0.maintenance.is_none())
    {
        let mut setup = machine.first_setup;
        for (period, stops) in shifts.iter_mut().enumerate() {
            let is_free = |&at: &usize| {
                let operation = &instance.operations[at];
                operation.tools.is_empty()
                    && instance.items[operation.good].components.is_empty()
                    && stops.len() < settings.most_lots
                    && stops.iter().all(|stop| stop.operation != Some(at))
                    && instance.lot_pin(at, period).is_none()
            };
            if let Some(at) = setup.filter(is_free) {
                stops.insert(0, Stop::run(at, SPECK));
            }
            setup = stops
                .iter()
                .rev()
                .find_map(|stop| stop.operation)
                .or(setup)
                .filter(|_| machine.may_carry_from(period));
        }
    }
}

impl Draft<'_> {
    fn change(&mut self, overruns: &[(usize, usize)]) -> Capacities {
        if overruns.is_empty() || self.random.chance(0.4) {
            let period = self.pick(overruns).map(|it| it.1);
            while self.change_a_stop(period).is_none() && self.random.chance(0.9) {}
        } else {
            let (chance, certain) =
                (self.random.between(0.0, 1.0).powi(2), self.random.below(overruns.len()));
            for (at, &(resource, period)) in overruns.iter().enumerate() {
                if at == certain || self.random.chance(chance) {
                    self.relieve(resource, period);
                }
            }
        }
        if self.instance.has_levels() && !self.added.is_empty() && self.random.chance(0.5) {
            self.let_users_wait();
        }
        let hurries = self.instance.has_waits() && !overruns.is_empty() && self.random.chance(0.5);
        if hurries { Capacities::SoftWithoutWaiting } else { Capacities::Soft }
    }

    /// A new stop is too small for anything to wait for it, and the LP lets it feed only what does.
    fn let_users_wait(&mut self) {
        let instance = self.instance;
        self.sequences =
            MachineSequences::of(instance, &timetable(instance, self.sequences.clone()));
        for &(at, period) in &self.added {
            let maker = &instance.operations[at];
            let stops = &self.sequences.shifts[maker.resource][period];
            let Some(own) = stops.iter().find(|stop| stop.operation == Some(at)) else { continue };
            let end = own.not_before + own.run_time(instance);
            let is_user = |at: usize| {
                instance.items[instance.operations[at].good]
                    .components
                    .iter()
                    .any(|link| link.item == maker.good)
            };
            let stops = self.sequences.shifts.iter_mut().flat_map(|shifts| &mut shifts[period]);
            for stop in stops.filter(|stop| stop.operation.is_some_and(is_user)) {
                stop.not_before = stop.not_before.max(end);
            }
        }
    }

    fn pick<T: Copy>(&mut self, all: &[T]) -> Option<T> {
        (!all.is_empty()).then(|| all[self.random.below(all.len())])
    }

    /// Gives a run of this shift, or a component of it, a stop in a period nearby.
    fn relieve(&mut self, resource: usize, period: usize) -> Option<()> {
        let instance = self.instance;
        let running = self
            .sequences
            .shifts
            .iter()
            .flat_map(|shifts| &shifts[period])
            .filter_map(|stop| stop.operation);
        let is_on_it = |&at: &usize| {
            instance.operations[at].resource == resource
                || instance.holds(at).iter().any(|it| it.resource == resource)
        };
        let mut good =
            instance.operations[self.pick(&running.filter(is_on_it).collect::<Vec<_>>())?].good;
        while let Some(link) = self
            .pick(&instance.items[good].components)
            .filter(|it| !instance.operations_of[it.item].is_empty() && self.random.chance(0.5))
        {
            good = link.item;
        }
        let shift = self.pick(&[-1, -1, -1, -2, 0, 1, 1])?;
        self.add(good, period.checked_add_signed(shift)?)
    }

    /// At times with stops for its components.
    fn add(&mut self, good: usize, period: usize) -> Option<()> {
        let instance = self.instance;
        let at =
            self.pick(&instance.operations_of[good]).filter(|_| period < instance.periods.len())?;
        for link in &instance.items[good].components {
            let start =
                period.checked_sub(link.periods_ahead + instance.items[link.item].lead_time);
            if let Some(start) = start.filter(|_| self.random.chance(0.3)) {
                self.add(link.item, start);
            }
        }
        self.insert(Stop::run(at, SPECK), period)?;
        self.added.push((at, period));
        Some(())
    }

    /// Mostly where its urgency puts it.
    fn insert(&mut self, mut stop: Stop, period: usize) -> Option<()> {
        let (instance, at) = (self.instance, stop.operation?);
        let good = instance.operations[at].good;
        // An item that is not split takes its lot along from the resource that has it.
        for &other in instance.operations_of[good]
            .iter()
            .filter(|&&other| other != at && instance.items[good].is_unsplit)
        {
            let stops = &mut self.sequences.shifts[instance.operations[other].resource][period];
            stop.quantity += stops
                .extract_if(.., |it| it.operation == Some(other))
                .map(|it| it.quantity)
                .sum::<f64>();
        }
        let urgency = |stop: &Stop| {
            stop.operation.map_or(0.0, |at| self.urgencies[instance.operations[at].good])
        };
        let stops = &mut self.sequences.shifts[instance.operations[at].resource][period];
        let is_there = stops.iter().any(|it| it.operation == Some(at) && it.quantity > 0.0);
        (!is_there && instance.lot_pin(at, period).is_none_or(|pin| pin > 0.0)).then_some(())?;
        let place = match instance.has_levels() && self.random.chance(0.7) {
            true => stops.iter().position(|it| urgency(it) < urgency(&stop)).unwrap_or(stops.len()),
            false => self.random.below(stops.len() + 1),
        };
        stops.insert(place, stop);
        self.start_early(period);
        Some(())
    }

    /// The times of a period that has changed say nothing any more.
    fn start_early(&mut self, period: usize) {
        self.sequences
            .shifts
            .iter_mut()
            .flat_map(|shifts| &mut shifts[period])
            .for_each(|stop| stop.not_before = 0.0);
    }

    fn change_a_stop(&mut self, period: Option<usize>) -> Option<()> {
        let instance = self.instance;
        let at = self.pick(&Vec::from_iter(0..instance.operations.len()))?;
        let (operation, period) = (
            &instance.operations[at],
            period.unwrap_or_else(|| self.random.below(instance.periods.len())),
        );
        let stops = &mut self.sequences.shifts[operation.resource][period];
        let Some(place) = stops.iter().position(|stop| stop.operation == Some(at)) else {
            return self.random.chance(0.3).then(|| self.add(operation.good, period))?;
        };
        let stop = stops.remove(place);
        self.start_early(period);
        match self.random.below(4) {
            _ if instance.lot_pin(at, period).is_some() => self.insert(stop, period),
            0 => Some(()),
            1 => self.insert(stop, period),
            _ => {
                let (shift, other) =
                    (self.pick(&[-1, 0, 1])?, self.pick(&instance.operations_of[operation.good])?);
                let target =
                    period.checked_add_signed(shift).filter(|&it| it < instance.periods.len());
                self.insert(Stop { operation: Some(other), ..stop }, target.unwrap_or(period));
                Some(())
            }
        }
    }
}

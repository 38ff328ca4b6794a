//! Random changes to the stops of machine sequences, before an LP sizes them.

use crate::engine::Random;
use crate::sequencing::Instance;
use crate::sequencing::methods::model::sizing::Capacities;
use crate::sequencing::methods::sequences::{MachineSequences, Stop};
use crate::sequencing::methods::timetable::timetable;

/// The quantity of a new stop, so that it has a time before the LP sizes it.
pub const SPECK: f64 = 1e-4;

pub struct Draft<'a> {
    instance: &'a Instance,
    urgencies: &'a [f64],
    pub sequences: MachineSequences,
    random: &'a mut Random,
    /// The operations that got a new stop, each with its period.
    added: Vec<(usize, usize)>,
}

impl<'a> Draft<'a> {
    pub fn new(
        instance: &'a Instance,
        urgencies: &'a [f64],
        sequences: MachineSequences,
        random: &'a mut Random,
    ) -> Self {
        Self { instance, urgencies, sequences, random, added: Vec::new() }
    }

    pub fn change(&mut self, overruns: &[(usize, usize)]) -> Capacities {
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

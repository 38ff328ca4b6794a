//! A line's changeovers in one period: what they cost, and which rules they break.

use crate::sequencing::Instance;
use crate::sequencing::instance::{Changeover, Machine};

/// In place of an operation: the line has no setup.
pub const PAUSE: usize = usize::MAX;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Change {
    pub period: usize,
    pub operation: usize,
    /// Of the period's time for runs, the part before it. 0 where an LP decides that.
    pub share: f64,
}

impl Change {
    pub fn new(period: usize, operation: usize) -> Self {
        Self { period, operation, share: 0.0 }
    }

    /// In periods.
    pub fn moment(self) -> f64 {
        self.period as f64 + self.share
    }

    pub fn at(self, moment: f64, periods: usize) -> Self {
        let period = (moment.max(0.0) as usize).min(periods - 1);
        Self { period, share: (moment - period as f64).clamp(0.0, 1.0), ..self }
    }
}

pub struct LinePeriod<'a> {
    pub resource: usize,
    pub period: usize,
    pub opening: usize,
    pub changes: &'a [Change],
}

#[derive(Clone, Copy, Default)]
pub struct Survey {
    pub cost: f64,
    pub faults: f64,
}

impl Survey {
    pub fn plus(self, other: Self, sign: f64) -> Self {
        Self { cost: self.cost + sign * other.cost, faults: self.faults + sign * other.faults }
    }
}

pub fn shifts<'a>(
    instance: &'a Instance,
    resource: usize,
    mut changes: &'a [Change],
) -> impl Iterator<Item = LinePeriod<'a>> {
    let line = &instance.machines[resource];
    let mut setup = line.first_setup.unwrap_or(PAUSE);
    (0..instance.periods.len()).map(move |period| {
        let (own, opening);
        (own, changes) =
            changes.split_at(changes.iter().take_while(|it| it.period == period).count());
        (opening, setup) = (
            setup,
            if line.may_carry_from(period) {
                own.last().map_or(setup, |it| it.operation)
            } else {
                PAUSE
            },
        );
        LinePeriod { resource, period, opening, changes: own }
    })
}

/// The shifts that drafts of some lines change, each as it is and as it would be.
pub fn differences<'a>(
    instance: &'a Instance,
    lines: &'a [Vec<Change>],
    drafts: impl Iterator<Item = (usize, &'a [Change])>,
) -> impl Iterator<Item = (LinePeriod<'a>, LinePeriod<'a>)> {
    drafts
        .flat_map(|(at, draft)| shifts(instance, at, &lines[at]).zip(shifts(instance, at, draft)))
        .filter(|(old, new)| (old.opening, old.changes) != (new.opening, new.changes))
}

/// Drops the changes that change nothing.
pub fn tidy(resource: &Machine, changes: &mut Vec<Change>) {
    let mut before = Change::new(0, resource.first_setup.unwrap_or(PAUSE));
    changes.retain(|&change| {
        let setup = if (resource.carries_setups && !resource.idle_loses_setup)
            || (before.period..change.period).all(|at| resource.may_carry_from(at))
        {
            before.operation
        } else {
            PAUSE
        };
        before = change;
        change.operation != setup
    });
}

pub fn changeover(instance: &Instance, from: usize, to: usize) -> Changeover {
    if to == PAUSE || to == from {
        Changeover::default()
    } else {
        instance.changeover((from != PAUSE).then_some(from), to)
    }
}

impl LinePeriod<'_> {
    /// Longer changeovers count as this long.
    pub fn most_time(capacity: f64) -> f64 {
        2.0 * capacity + 1.0
    }

    pub fn operations(&self) -> impl Iterator<Item = usize> + Clone {
        [self.opening].into_iter().chain(self.changes.iter().map(|it| it.operation))
    }

    fn entered(&self) -> impl Iterator<Item = usize> + Clone {
        self.operations().skip(1).filter(|&at| at != PAUSE)
    }

    pub fn entries(&self, operation: usize) -> usize {
        self.changes.iter().filter(|it| it.operation == operation).count()
    }

    fn changeovers(&self, instance: &Instance) -> impl Iterator<Item = Changeover> {
        self.operations()
            .zip(self.operations().skip(1))
            .map(|(from, to)| changeover(instance, from, to))
    }

    pub fn opening_runs(&self, instance: &Instance) -> bool {
        let pin = |at: usize| instance.operations[at].position_pins.get(&self.period);
        self.opening != PAUSE
            && self.entered().count() < instance.settings.most_lots
            && pin(self.opening)
                .is_none_or(|own| self.entered().filter_map(pin).all(|other| other >= own))
    }

    /// With the time that rounding to whole units may take.
    pub fn time_without_runs(&self, instance: &Instance) -> f64 {
        let capacity = instance.machines[self.resource].capacity[self.period];
        let time: f64 = self.changeovers(instance).map(|it| it.time).sum();
        let is_free = |&at: &usize| {
            at != PAUSE
                && instance.items[instance.operations[at].good].is_whole()
                && instance.lot_pin(at, self.period).is_none()
        };
        let mut unit_times =
            self.operations().filter(is_free).map(|at| instance.operations[at].unit_time);
        let rounding = match unit_times.clone().next() {
            None => 0.0,
            Some(first) if unit_times.clone().all(|it| it == first) => {
                ((capacity - time + 1e-9 * first) % first - 1e-9 * first).max(0.0)
            }
            Some(_) => unit_times.by_ref().sum::<f64>().min((capacity - time).max(0.0)),
        };
        (time + rounding).min(Self::most_time(capacity))
    }

    pub fn survey(&self, instance: &Instance) -> Survey {
        let (settings, resource) = (&instance.settings, &instance.machines[self.resource]);
        let mut faults = self
            .entered()
            .count()
            .saturating_sub(settings.most_changeovers.min(settings.most_lots));
        let mut position = 0.0;
        for at in self.entered() {
            let (operation, entries) = (&instance.operations[at], self.entries(at));
            let most = instance
                .lot_pin(at, self.period)
                .unwrap_or(resource.latest_end(self.period) / operation.unit_time);
            faults += usize::from(entries > 1 && !settings.repeats_lots);
            faults += usize::from(operation.min_run * entries as f64 > most * (1.0 + 1e-9));
            if let Some(&pin) = operation.position_pins.get(&self.period) {
                faults += usize::from(pin < std::mem::replace(&mut position, pin));
            }
        }
        if resource.has_lot_pins {
            let opening_runs = self.opening_runs(instance);
            let is_missed = |&&at: &&usize| {
                instance.lot_pin(at, self.period).is_some_and(|pin| pin > 0.0)
                    && self.entries(at) == 0
                    && !(at == self.opening && opening_runs)
            };
            faults += resource.operations.iter().filter(is_missed).count();
        }
        Survey { cost: self.changeovers(instance).map(|it| it.cost).sum(), faults: faults as f64 }
    }
}

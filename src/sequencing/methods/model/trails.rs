//! From a solution of the flow of setups to machine sequences. Those of a relaxation may not fit.

use super::flows::{Flows, Pool, PoolPeriod};
use super::is_on;
use crate::sequencing::methods::needs::urgencies;
use crate::sequencing::methods::sequences::{MachineSequences, Stop};

/// From a place or from none, to a place.
type Change = (Option<usize>, usize);

impl Flows<'_> {
    pub fn sequences(&self, values: &[f64]) -> MachineSequences {
        let instance = self.instance;
        let mut sequences = self.stocks.sequences(instance, &|it| it.value(values));
        let urgencies = urgencies(instance);
        for pool in &self.pools {
            let first = &instance.machines[pool.members[0]];
            let place_of = |&at: &usize| {
                instance.machines[at].first_setup.map(|it| instance.operations[it].place)
            };
            let mut setups: Vec<Option<usize>> = pool.members.iter().map(place_of).collect();
            for (period, shift) in pool.shifts.iter().enumerate() {
                let counted = shift
                    .arcs
                    .iter()
                    .map(|arc| vec![(arc.from, arc.to); arc.count.value(values).round() as usize]);
                let mut changes: Vec<Change> = counted.flatten().collect();
                let rank = |place: usize| {
                    (
                        is_on(shift.closing[place], values),
                        -urgencies[instance.operations[first.operations[place]].good],
                    )
                };
                changes.sort_by(|a, b| {
                    rank(a.1).partial_cmp(&rank(b.1)).unwrap_or(std::cmp::Ordering::Equal)
                });
                let trails = match setups[..] {
                    [setup] if pool.has_pairs => vec![trail(setup, changes)],
                    _ => shared_out(pool, shift, &setups, changes, values),
                };
                for ((&member, setup), trail) in pool.members.iter().zip(&mut setups).zip(trails) {
                    let is_early =
                        |place: usize| shift.runs.get(place).map(|it| is_on(it.1, values));
                    let has_room = trail.len() < instance.settings.most_lots;
                    let opening = setup.filter(|&place| is_early(place).unwrap_or(has_room));
                    let places: Vec<usize> =
                        opening.into_iter().chain(trail.iter().copied()).collect();
                    let stop = |(at, &place): (usize, &usize)| {
                        let is_last = !places[at + 1..].contains(&place);
                        let runs_here =
                            if is_early(place) == Some(true) { at == 0 } else { is_last };
                        let quantity =
                            if runs_here { shift.made[place].value(values) } else { 0.0 };
                        let not_before = shift
                            .runs
                            .get(place)
                            .filter(|_| runs_here)
                            .map_or(0.0, |it| it.0.start.value(values));
                        let operation = instance.machines[member].operations[place];
                        Stop {
                            not_before,
                            ..Stop::run(operation, quantity / pool.members.len() as f64)
                        }
                    };
                    sequences.shifts[member][period] =
                        places.iter().enumerate().map(stop).collect();
                    *setup = trail.last().copied().or(*setup).filter(|_| first.carries_setups);
                }
            }
        }
        sequences.with_maintenance(instance)
    }
}

/// The places in the order that takes each change once, by Hierholzer's method. What cannot be
/// reached comes first.
fn trail(setup: Option<usize>, mut changes: Vec<Change>) -> Vec<usize> {
    let (mut open, mut backwards) = (vec![setup], Vec::new());
    while let Some(&here) = open.last() {
        match changes.iter().position(|change| change.0 == here) {
            Some(at) => open.push(Some(changes.remove(at).1)),
            None => backwards.extend(open.pop()),
        }
    }
    backwards.pop();
    changes
        .into_iter()
        .map(|change| change.1)
        .chain(backwards.into_iter().rev().flatten())
        .collect()
}

/// Each change goes to a machine whose setup it leaves, or whose setup is not kept.
fn shared_out(
    pool: &Pool,
    shift: &PoolPeriod,
    setups: &[Option<usize>],
    changes: Vec<Change>,
    values: &[f64],
) -> Vec<Vec<usize>> {
    let mut trails = vec![Vec::new(); setups.len()];
    for (from, to) in changes {
        let now = |machine: usize| trails[machine].last().copied().or(setups[machine]);
        let is_spare = |place: usize| {
            (0..setups.len()).filter(|&it| now(it) == Some(place)).count() as f64
                > shift.closing[place].value(values) + 0.5
        };
        let fits = |machine: usize| {
            if pool.has_pairs { now(machine) == from } else { now(machine).is_none_or(is_spare) }
        };
        let machine =
            (0..setups.len()).min_by_key(|&it| (!fits(it), trails[it].len())).unwrap_or(0);
        trails[machine].push(to);
    }
    trails
}

//! A descent over the stops of machine sequences, in which an LP gives each its best quantities.
//! While work overruns, stops are added to which units can move.

use super::draft::{Draft, SPECK};
use crate::engine::Search;
use crate::sequencing::methods::model::sizing::{Capacities, Fitted, sized_below};
use crate::sequencing::methods::needs::urgencies;
use crate::sequencing::methods::offer;
use crate::sequencing::methods::sequences::{MachineSequences, Stop};
use crate::sequencing::methods::timetable::timetable;
use crate::sequencing::{Instance, Plan};

/// Of what is left of the budget. The first LP gains most, so it may overstay.
const FIRST_FIT_SHARE: f64 = 0.3;
/// In a row, for each stop. While work overruns, a new start promises more than patience does.
const MOST_FAILURES: usize = 30;
const MOST_FAILURES_WITH_OVERRUNS: usize = 3;
/// The mean share of its cost by which a change may make sequences dearer.
const WANDERING_HEAT: f64 = 0.08;
/// The share that each broken rule adds to it.
const BROKEN_RULE: f64 = 0.3;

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
        let mut draft =
            Draft::new(instance, &urgencies, best.sequences.clone(), &mut search.random);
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

/// For a tiny plant. Unlike [`refit`], it makes several changes at once, also takes dearer sequences,
/// and may start from some for which no quantities fit.
pub fn wander(instance: &Instance, start: MachineSequences, until: f64, search: &mut Search<Plan>) {
    let urgencies = urgencies(instance);
    let mut current = Fitted { sequences: start, cost: f64::INFINITY, overruns: Vec::new() };
    while !search.is_past(until) {
        let (count, random) = (1 + search.random.below(3), &mut search.random);
        let limit = current.cost * (1.0 + random.exponential(WANDERING_HEAT));
        let mut draft = Draft::new(instance, &urgencies, current.sequences.clone(), random);
        (0..count).for_each(|_| _ = draft.change(&current.overruns));
        let sequences = draft.sequences;
        let fitted =
            fit(instance, sequences.clone(), Capacities::Soft, (f64::INFINITY, until), search);
        // The LP knows no rule on the order itself, such as a cap on changeovers.
        let judged = |fitted: Fitted| {
            let broken =
                search.judge(&timetable(instance, fitted.sequences.clone())).violations.len();
            Fitted { cost: fitted.cost * (1.0 + BROKEN_RULE * broken as f64), ..fitted }
        };
        match fitted.map(judged) {
            Some(fitted) if fitted.cost <= limit => current = fitted,
            None if limit.is_infinite() && search.random.chance(0.2) => {
                current.sequences = sequences
            }
            _ => {}
        }
    }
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

//! What makes the flow of setups exact: the order and the times inside a period.

use super::flows::PoolPeriod;
use super::timing::Run;
use crate::engine::linear::{LinearModel, Terms, Variable, scaled};
use crate::sequencing::Instance;
use crate::sequencing::instance::Machine;

/// For one machine that is set up at most once for each item: after Almeder, Klabjan and
/// Almada-Lobo. An item runs either on the opening setup or after its changeover. No work ends
/// after `length`, and `overtime` counts against its end.
pub fn add_times(
    instance: &Instance,
    linear: &mut LinearModel,
    (resource, period): (&Machine, usize),
    (length, overtime): (f64, Terms),
    shift: &mut PoolPeriod,
) {
    let mut times = || -> Vec<Variable> {
        shift.made.iter().map(|_| linear.add_continuous("x", 0.0, length)).collect()
    };
    let (ready, starts, left) = (times(), times(), times());
    let opening_end = linear.add_continuous("x", 0.0, length);
    for &end in left.iter().chain([&opening_end]).filter(|_| !overtime.is_empty()) {
        linear.at_most(
            "ends",
            overtime.iter().copied().chain([(end, 1.0)]),
            resource.capacity[period],
        );
    }
    let mut choices = || -> Vec<Variable> {
        shift.made.iter().map(|_| linear.add_integer("n", 0.0, 1.0)).collect()
    };
    let (is_early, is_first) = (choices(), choices());
    for (place, &at) in resource.operations.iter().enumerate() {
        let (operation, made, early) =
            (&instance.operations[at], shift.made[place], is_early[place]);
        let (end, most) = ([(starts[place], 1.0), (made, operation.unit_time)], linear.upper(made));
        linear.at_most("r", [(early, 1.0), (shift.opening[place], -1.0)], 0.0);
        linear.at_most("r", [(made, 1.0), (early, -most), (shift.entered[place], -most)], 0.0);
        if operation.min_run > 0.0 {
            linear.at_most("r", [(early, 1.0), (shift.entered[place], 1.0)], 1.0);
        }
        linear.at_most("r", end.into_iter().chain([(opening_end, -1.0), (early, length)]), length);
        linear.at_most("r", end.into_iter().chain([(left[place], -1.0), (early, -length)]), 0.0);
        linear.at_most("r", [(ready[place], 1.0), (starts[place], -1.0), (early, -length)], 0.0);
        linear.at_most("r", [(ready[place], 1.0), (left[place], -1.0)], 0.0);
        let changeover =
            shift.arcs.iter().filter(|arc| arc.to == place).map(|arc| (arc.count, arc.time));
        linear.at_most("r", changeover.chain([(opening_end, 1.0), (ready[place], -1.0)]), 0.0);
        let from_others = shift
            .arcs
            .iter()
            .filter(|arc| arc.to == place)
            .filter_map(|arc| Some((arc, arc.from?)));
        for (arc, from) in from_others {
            let slack = length + arc.time;
            linear.at_most(
                "r",
                [
                    (left[from], 1.0),
                    (ready[place], -1.0),
                    (arc.count, slack),
                    (is_first[place], -slack),
                ],
                length,
            );
            linear.at_most(
                "r",
                [(is_first[place], 1.0), (arc.count, 1.0), (shift.opening[from], -1.0)],
                1.0,
            );
        }
        shift.runs.push((
            Run { operation: at, quantity: made, start: starts[place], known: None },
            early,
        ));
    }
    linear.at_most("r", scaled(&is_first, 1.0), 1.0);
    if instance.settings.most_lots <= shift.made.len() {
        linear.at_most(
            "r",
            scaled(&is_early, 1.0).chain(scaled(&shift.entered, 1.0)),
            instance.settings.most_lots as f64,
        );
    }
}

/// For identical machines with at most one changeover each: after Kaczmarczyk. The time of those
/// that change over is split between the item before and the item after.
pub fn split_at_changeover(
    instance: &Instance,
    linear: &mut LinearModel,
    resource: &Machine,
    period: usize,
    shift: &PoolPeriod,
) {
    let (length, operation) = (resource.capacity[period], |place: usize| {
        &instance.operations[resource.operations[place]]
    });
    let need = |place: usize| {
        vec![(shift.made[place], operation(place).unit_time), (shift.opening[place], -length)]
    };
    let mut needs: Vec<Terms> = (0..shift.made.len()).map(need).collect();
    for arc in &shift.arcs {
        needs[arc.to].push((arc.count, arc.time - length));
        let Some(from) = arc.from else { continue };
        let before = linear.add_continuous("x", 0.0, length * linear.upper(arc.count));
        let least = operation(arc.to).min_run * operation(arc.to).unit_time;
        linear.at_most("r", [(before, 1.0), (arc.count, arc.time + least - length)], 0.0);
        needs[arc.to].push((before, 1.0));
        needs[from].extend([(arc.count, length), (before, -1.0)]);
    }
    needs.into_iter().for_each(|terms| linear.at_most("r", terms, 0.0));
}

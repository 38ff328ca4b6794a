//! The rows of one resource's stops, in their order.

use crate::engine::linear::{LinearModel, Relation, Terms, Variable};
use crate::sequencing::Instance;
use crate::sequencing::methods::model::big_m::BigM;
use crate::sequencing::methods::model::overtime::Overtime;
use crate::sequencing::methods::sequences::Stop;

/// A stop's start, and its quantity if it may have one.
type Timed = (Variable, Option<Variable>);

/// `length` gives the latest start in each period.
pub fn add_resource(
    instance: &Instance,
    linear: &mut LinearModel,
    (big_m, length): (&BigM, &dyn Fn(usize) -> f64),
    overtime: &mut Overtime,
    (at, shifts): (usize, &[Vec<Stop>]),
) -> Vec<Timed> {
    let resource = &instance.machines[at];
    overtime.charge_idle(linear, at, resource.idle_cost);
    let (mut setup, mut wear, mut timed) = (resource.first_setup, None, Vec::new());
    if let Some(it) = resource.maintenance {
        wear = Some(linear.add_continuous("x", 0.0, it.initial_wear));
        wear.iter().for_each(|&wear| linear.fix(wear, it.initial_wear));
    }
    for (period, shift) in shifts.iter().enumerate() {
        let (capacity, mut end) = (resource.capacity[period], Terms::new());
        let mut least_lots: Vec<(Terms, f64)> = Vec::new();
        for (place, stop) in shift.iter().enumerate() {
            let lead = stop.lead(instance, resource, setup);
            overtime.add_leads(at, period, (Terms::new(), lead.time));
            if let Some(to) = lead.changeover.and(stop.operation) {
                overtime.add_setups(to, period, (&[], 1.0));
            }
            let start = linear.add_continuous("x", 0.0, length(period));
            end.push((start, -1.0));
            let must_follow = resource.idle_loses_setup && !stop.restarts && setup.is_some();
            linear.add_row(
                "r",
                std::mem::take(&mut end),
                Relation::equal_if(must_follow),
                -lead.time,
            );
            let runs_elsewhere = shift.iter().enumerate().any(|(other, it)| {
                it.operation == stop.operation
                    && other != place
                    && (it.quantity > 0.0 || other < place)
            });
            let may_run = stop.quantity > 0.0 || instance.settings.repeats_lots || !runs_elsewhere;
            let quantity = stop.operation.filter(|_| may_run).map(|at| {
                let operation = &instance.operations[at];
                let cost =
                    instance.unit_cost(at, period) - resource.idle_cost * operation.unit_time;
                linear.add_variable(
                    "x",
                    cost,
                    big_m.fitting(at, period).max(instance.lot_pin(at, period).unwrap_or(0.0)),
                    instance.items[operation.good].is_whole(),
                )
            });
            let operation = stop.operation.map(|at| &instance.operations[at]);
            end.extend(
                [(start, 1.0)].into_iter().chain(quantity.zip(operation.map(|it| it.unit_time))),
            );
            least_lots.extend(lead.changeover.and(operation).map(|it| (Terms::new(), it.min_run)));
            least_lots
                .last_mut()
                .into_iter()
                .for_each(|(terms, _)| terms.extend(quantity.map(|it| (it, -1.0))));
            if let Some((it, before)) = resource.maintenance.zip(wear) {
                let (after, added) = (
                    linear.add_continuous("x", 0.0, it.wear_limit),
                    quantity.zip(operation.map(|it| it.wear)),
                );
                linear.at_most(
                    "r",
                    [(before, 1.0), (after, -1.0)].into_iter().chain(added),
                    stop.steps * it.restores,
                );
                if stop.steps > 0.0 {
                    linear.at_most("r", [(after, -1.0)].into_iter().chain(added), 0.0);
                }
                wear = Some(after);
            }
            linear.fixed_cost += lead.cost - resource.idle_cost * lead.time;
            setup = lead.setup;
            timed.push((start, quantity));
        }
        least_lots
            .into_iter()
            .filter(|it| it.1 > 0.0)
            .for_each(|(terms, least)| linear.at_most("r", terms, -least));
        let goes_on =
            shifts.get(period + 1).and_then(|next| next.first()).is_some_and(|stop| !stop.restarts);
        let must_fill = resource.idle_loses_setup
            && resource.may_carry_from(period)
            && goes_on
            && setup.is_some()
            && !shift.is_empty();
        end.extend(overtime.beyond(at, period));
        linear.add_row("r", end, Relation::equal_if(must_fill), capacity);
        linear.fixed_cost += resource.idle_cost * capacity;
        setup =
            setup.filter(|_| resource.carries_setups && (must_fill || !resource.idle_loses_setup));
    }
    timed
}

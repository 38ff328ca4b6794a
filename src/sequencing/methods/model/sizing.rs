//! The best quantities and times for machine sequences that stay as they are: an LP.

use super::big_m::fitting;
use super::stocks::{Stocks, nothing_made, require_pinned_lots};
use super::timing::{Run, require_components};
use crate::engine::Search;
use crate::engine::linear::{LinearModel, Relation, Terms, Variable};
use crate::engine::simplex::{BranchAndBound, Lp, LpEnd};
use crate::sequencing::Instance;
use crate::sequencing::methods::sequences::{MachineSequences, Stop};
use crate::sequencing::methods::timetable::timetable;

/// A stop's start, and its quantity if it may have one.
type Timed = (Variable, Option<Variable>);

/// `None` if no quantities fit, or if they are not found by this share of the budget.
pub fn sized<P>(
    instance: &Instance,
    sequences: MachineSequences,
    until: f64,
    search: &mut Search<P>,
) -> Option<MachineSequences> {
    // Which run feeds which is taken from its times.
    let sequences = if instance.has_levels() {
        MachineSequences::of(instance, &timetable(instance, sequences))
    } else {
        sequences
    };
    let (mut sequences, mut linear) = (sequences.merged(), LinearModel::default());
    let (mut made, mut runs) = (nothing_made(instance), vec![Vec::new(); instance.periods.len()]);
    let mut timed = Vec::new();
    for (resource, shifts) in sequences.shifts.iter().enumerate() {
        let own = add_resource(instance, &mut linear, resource, shifts);
        let stops = shifts
            .iter()
            .enumerate()
            .flat_map(|(period, shift)| shift.iter().map(move |stop| (period, stop)));
        for ((period, stop), &(start, quantity)) in stops.zip(&own) {
            let Some((operation, quantity)) = stop.operation.zip(quantity) else { continue };
            let known = Some([stop.not_before, stop.not_before + stop.run_time(instance)]);
            made[operation][period].push(quantity);
            runs[period].push(Run { operation, quantity, start, known });
        }
        timed.extend(own);
    }
    require_pinned_lots(instance, &mut linear, &made);
    let stocks = Stocks::new(instance, &mut linear, &made, false);
    runs.iter().enumerate().for_each(|(period, runs)| {
        require_components(instance, &mut linear, &stocks, period, runs)
    });

    let (mut lp, integers) = (Lp::new(&linear, &[]), linear.integers());
    if lp.solve_until(f64::INFINITY, until, search) != LpEnd::Optimal {
        return None;
    }
    let most_nodes = 50 + 4 * integers.len();
    let tree = BranchAndBound {
        integers: &integers,
        cutoff: f64::INFINITY,
        most_nodes,
        until,
        insists: false,
    };
    let values =
        if integers.is_empty() { lp.values() } else { tree.explore(&mut lp, search).best?.values };
    for (stop, (start, quantity)) in sequences.shifts.iter_mut().flatten().flatten().zip(timed) {
        (stop.not_before, stop.quantity) =
            (start.value(&values), quantity.map_or(0.0, |it| it.value(&values)));
    }
    Some(MachineSequences { purchases: stocks.purchases(|it| it.value(&values)), ..sequences })
}

fn add_resource(
    instance: &Instance,
    linear: &mut LinearModel,
    at: usize,
    shifts: &[Vec<Stop>],
) -> Vec<Timed> {
    let resource = &instance.resources[at];
    let (mut setup, mut wear, mut timed) = (resource.initial_setup, None, Vec::new());
    if let Some(it) = resource.maintenance {
        wear = Some(linear.add_continuous("x", 0.0, it.initial_wear));
        wear.iter().for_each(|&wear| linear.fix(wear, it.initial_wear));
    }
    for (period, shift) in shifts.iter().enumerate() {
        let (capacity, mut end) = (resource.capacity[period], Terms::new());
        let mut least_lots: Vec<(Terms, f64)> = Vec::new();
        for (place, stop) in shift.iter().enumerate() {
            let lead = stop.lead(instance, resource, setup);
            let start = linear.add_continuous("x", 0.0, capacity);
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
                let cost = operation.unit_cost - resource.idle_cost * operation.unit_time;
                linear.add_variable(
                    "x",
                    cost,
                    fitting(instance, at, period),
                    instance.goods[operation.good].is_whole,
                )
            });
            let operation = stop.operation.map(|at| &instance.operations[at]);
            end.extend(
                [(start, 1.0)].into_iter().chain(quantity.zip(operation.map(|it| it.unit_time))),
            );
            least_lots.extend(lead.changeover.and(operation).map(|it| (Terms::new(), it.min_lot)));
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
        linear.add_row("r", end, Relation::equal_if(must_fill), capacity);
        linear.fixed_cost += resource.idle_cost * capacity;
        setup =
            setup.filter(|_| resource.carries_setups && (must_fill || !resource.idle_loses_setup));
    }
    timed
}

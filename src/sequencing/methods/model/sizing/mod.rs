//! The best quantities and times for machine sequences that stay as they are: an LP. The k-th stop of
//! a machine in a period starts at b[k] and makes x[k]:
//!
//! ```text
//! min  sum of unit_cost x + the costs of overtime, idle time and the stocks
//! b[k] + unit_time x[k] + the changeover and maintenance before k+1 <= b[k+1]
//! b[last] + unit_time x[last] <= capacity + overtime
//! ```
//!
//! `stocks` has the balances, and `timing` makes runs wait for their components and tools.

mod prices;
mod stops;

use super::big_m::BigM;
use super::overtime::Overtime;
use super::stocks::{Stocks, nothing_made, require_pinned_lots};
use super::timing::{Run, require_components_and_tools};
use crate::engine::Search;
use crate::engine::linear::LinearModel;
use crate::engine::simplex::{BranchAndBound, Lp, LpEnd};
use crate::sequencing::Instance;
use crate::sequencing::methods::sequences::MachineSequences;
use crate::sequencing::methods::timetable::timetable;
use stops::add_resource;

/// Beyond this many, a plant with further rules gets a dive in place of a tree.
const MOST_BRANCHED: usize = 30;

/// What it takes to set the LP up.
const STEPS_PER_VARIABLE: u64 = 400;

#[derive(Clone, Copy, PartialEq)]
pub enum Capacities {
    Hard,
    /// Work may overrun them at a high price.
    Soft,
    /// The same, and no run waits for another if that would make it overrun.
    SoftWithoutWaiting,
}

pub struct Fitted {
    pub sequences: MachineSequences,
    /// With the price of overruns, and of moving planned lots.
    pub cost: f64,
    /// Resources, each with a period. If there are any, lots may lack their allowed sizes.
    pub overruns: Vec<(usize, usize)>,
}

/// `None` if no quantities fit, or if they are not found by this share of the budget.
pub fn sized<P>(
    instance: &Instance,
    sequences: MachineSequences,
    until: f64,
    search: &mut Search<P>,
) -> Option<MachineSequences> {
    Some(
        sized_below(instance, sequences, Capacities::Hard, (f64::INFINITY, until), search)?
            .sequences,
    )
}

/// The same, and also `None` if they cost more than the cutoff.
pub fn sized_below<P>(
    instance: &Instance,
    sequences: MachineSequences,
    capacities: Capacities,
    (cutoff, until): (f64, f64),
    search: &mut Search<P>,
) -> Option<Fitted> {
    let mut sequences = with_known_times(instance, sequences, capacities);
    let (mut linear, big_m) = (LinearModel::default(), BigM::new(instance));
    let is_soft = capacities != Capacities::Hard;
    let mut overtime = Overtime::new(instance, &mut linear, &big_m, is_soft);
    let length = |period| {
        if is_soft {
            big_m.all_work(period).max(big_m.length(period))
        } else {
            big_m.length(period)
        }
    };
    let (mut made, mut runs) = (nothing_made(instance), vec![Vec::new(); instance.periods.len()]);
    let mut timed = Vec::new();
    for (resource, shifts) in sequences.shifts.iter().enumerate() {
        timed.extend(add_resource(
            instance,
            &mut linear,
            (&big_m, &length),
            &mut overtime,
            (resource, shifts),
        ));
    }
    for ((period, stop), &(start, quantity)) in sequences.stops().zip(&timed) {
        let Some((operation, quantity)) = stop.operation.zip(quantity) else { continue };
        let known = Some([stop.not_before, stop.not_before + stop.run_time(instance)]);
        made[operation][period].push(quantity);
        runs[period].push(Run { operation, quantity, start, known });
    }
    require_pinned_lots(instance, &mut linear, &made);
    let stocks = Stocks::new(instance, &mut linear, &made, false);
    overtime.require_held_times(&mut linear, &made, &stocks);
    for (period, runs) in runs.iter().enumerate().filter(|_| instance.has_waits()) {
        require_components_and_tools(
            instance,
            &mut linear,
            &stocks,
            (period, length(period)),
            runs,
        );
    }
    prices::add(instance, &mut linear, (&made, &stocks), &overtime);
    let is_branched = instance.is_plain() || linear.integers().len() <= MOST_BRANCHED;
    if !is_branched {
        keep_order_periods(instance, &mut linear, &stocks, &sequences);
    }

    let mut lp = Lp::new(&linear, &[]);
    search.budget.spend(STEPS_PER_VARIABLE * linear.variable_count() as u64);
    if lp.solve_until(cutoff, until, search) != LpEnd::Optimal {
        return None;
    }
    let (mut values, mut cost) = (lp.values(), lp.objective());
    if overruns(instance, &overtime, &values).is_empty() {
        (values, cost) = made_whole(&linear, &mut lp, is_branched, (cutoff, until), search)?;
    }
    for (stop, (start, quantity)) in sequences.shifts.iter_mut().flatten().flatten().zip(timed) {
        (stop.not_before, stop.quantity) =
            (start.value(&values), quantity.map_or(0.0, |it| it.value(&values)));
    }
    let sequences = MachineSequences {
        shifts: sequences.shifts,
        ..stocks.sequences(instance, &|it| it.value(&values))
    };
    Some(Fitted { sequences, cost, overruns: overruns(instance, &overtime, &values) })
}

/// Which run feeds which, and which has a tool first, is taken from these times.
fn with_known_times(
    instance: &Instance,
    sequences: MachineSequences,
    capacities: Capacities,
) -> MachineSequences {
    if !instance.has_waits() {
        return sequences.merged();
    }
    let mut sequences = MachineSequences::of(instance, &timetable(instance, sequences));
    let shifts = instance.machines.iter().zip(&mut sequences.shifts);
    for (machine, shifts) in shifts.filter(|_| capacities == Capacities::SoftWithoutWaiting) {
        for (period, stops) in shifts.iter_mut().enumerate() {
            let mut latest = machine.latest_end(period);
            for stop in stops.iter_mut().rev() {
                stop.not_before = stop.not_before.min(latest - stop.run_time(instance));
                latest = stop.not_before
                    - stop.operation.map_or(0.0, |at| instance.operations[at].setup.time);
            }
        }
    }
    sequences
}

/// A dive would order in every period, since it sees only a sliver of each order's cost.
fn keep_order_periods(
    instance: &Instance,
    linear: &mut LinearModel,
    stocks: &Stocks,
    sequences: &MachineSequences,
) {
    let mut unused = stocks.orders.placed.clone();
    sequences.purchases.iter().for_each(|it| unused[it.item][it.period] = None);
    for (item, placed) in unused.iter().enumerate() {
        for (period, order) in placed.iter().enumerate().filter_map(|(at, it)| Some((at, (*it)?))) {
            if linear.cost(order) > 0.0 && instance.purchase_pin(item, period).is_none() {
                linear.fix(order, 0.0);
            }
        }
    }
}

/// The values and the cost of a solved LP, once its integers are whole.
fn made_whole<P>(
    linear: &LinearModel,
    lp: &mut Lp,
    is_branched: bool,
    (cutoff, until): (f64, f64),
    search: &mut Search<P>,
) -> Option<(Vec<f64>, f64)> {
    let mut integers = linear.integers();
    if is_branched && !integers.is_empty() {
        let most_nodes = 50 + 4 * integers.len();
        let tree =
            BranchAndBound { integers: &integers, cutoff, most_nodes, until, insists: false };
        return tree.explore(lp, search).best.map(|best| (best.values, best.cost));
    }
    integers.sort_by_key(|&it| linear.upper(it) > 1.0);
    lp.dive(&integers, cutoff, until, search).then(|| (lp.values(), lp.objective()))
}

fn overruns(instance: &Instance, overtime: &Overtime, values: &[f64]) -> Vec<(usize, usize)> {
    let places = (0..instance.resources.len())
        .flat_map(|at| (0..instance.periods.len()).map(move |period| (at, period)));
    places
        .filter(|&(at, period)| {
            overtime.overruns[at][period].is_some_and(|it| it.value(values) > 1e-7)
        })
        .collect()
}

//! For a plant with too many possible lots for one LP. Each item keeps only a few of its lines, which
//! leaves a smaller plant with plans that hold for the whole.

use super::{Planner, bound, lines};
use crate::engine::{Search, mean};
use crate::kind::Kind;
use crate::sequencing::{Instance, Plan};

/// Of the smaller plant, in operations times periods. Each item keeps a line, whatever that takes.
const LOTS: usize = 8_000;
/// Up to this many, the whole plant's search does as well.
const LEAST_LOTS: usize = 50_000;
/// An item's lines have at least so many times the capacity that it needs.
const ROOM: f64 = 3.0;
/// Of the budget.
const SEEKING_SHARE: f64 = 0.4;
const BOUND_SHARE: f64 = 0.1;

pub fn applies(instance: &Instance) -> bool {
    let operations = instance.operations.len();
    instance.is_plain()
        && lines::fits_rules(instance)
        && operations * instance.periods.len() > LEAST_LOTS
        && operations > 2 * made_items(instance).count()
}

/// False if the smaller plant gives no plan. Most of the budget is then left.
pub fn run(instance: &Instance, planner: Planner, search: &mut Search<Plan>) -> bool {
    let hint = search.take_hint();
    let thin = instance.thinned(&choose(instance, hint.as_ref(), search));
    let until = if search.should_prove() { 1.0 - BOUND_SHARE } else { 1.0 };
    let takes_any_plan = search.takes_any_plan();
    let found = search.relay(until, &|plan| thin.check(plan), |part| {
        part.forgo_proofs();
        part.leave_proofs_to_others();
        part.give_up_at(SEEKING_SHARE);
        takes_any_plan.then(|| part.settle_for_any_plan());
        hint.into_iter().for_each(|plan| part.start_from(plan));
        planner(&thin, part);
    });
    if found.best.is_some() && !search.is_over() {
        bound::raise(instance, search.after(BOUND_SHARE).min(1.0), search);
    }
    found.best.is_some()
}

fn made_items(instance: &Instance) -> impl Iterator<Item = usize> {
    (0..instance.items.len()).filter(|&at| !instance.operations_of[at].is_empty())
}

/// By operation. Those that are set up, pinned or in the hint stay. Then the items take turns,
/// from the largest on, and each takes the line that it leaves least full.
fn choose(instance: &Instance, hint: Option<&Plan>, search: &mut Search<Plan>) -> Vec<bool> {
    let is_pinned = |at: usize| {
        instance.lot_pins(at).next().is_some() || !instance.operations[at].position_pins.is_empty()
    };
    let mut is_kept: Vec<bool> = (0..instance.operations.len()).map(is_pinned).collect();
    let lots = hint.into_iter().flat_map(|plan| plan.lots.keys());
    let used = lots.filter_map(|lot| instance.operation_of(lot.item, lot.resource));
    used.chain(instance.machines.iter().filter_map(|it| it.first_setup))
        .for_each(|at| is_kept[at] = true);

    let (needs, mut items) = (instance.usual_needs(), Vec::from_iter(made_items(instance)));
    let time = |at: usize| instance.operations[at].unit_time * needs[instance.operations[at].good];
    let least_time = |item: usize| {
        instance.operations_of[item].iter().map(|&at| time(at)).fold(f64::INFINITY, f64::min)
    };
    items.sort_by(|&a, &b| least_time(b).total_cmp(&least_time(a)));
    let capacities: Vec<f64> =
        instance.machines.iter().map(|it| it.capacity.iter().sum()).collect();
    let mut loads = vec![0.0; capacities.len()];
    let (periods, usual_capacity) = (instance.periods.len(), mean(capacities.iter().copied()));
    let lines_of = |item: usize| {
        let needed = ROOM * least_time(item) * periods as f64 / usual_capacity;
        let count = (needed as usize).saturating_add(1).max(LOTS / (items.len() * periods));
        count.min(instance.operations_of[item].len())
    };
    let turns = items.iter().flat_map(|&item| (0..lines_of(item)).map(move |turn| (turn, item)));
    let (mut turns, mut is_taken) = (Vec::from_iter(turns), vec![false; is_kept.len()]);
    turns.sort_by_key(|&(turn, _)| turn);
    for (_, item) in turns {
        let (count, least) = (lines_of(item) as f64, least_time(item));
        let fullness = |at: usize| {
            let resource = instance.operations[at].resource;
            // Other threads and seeds choose other lines.
            let noise = search.random.between(1.0, 1.05);
            let load = loads[resource] + time(at) / count;
            (noise * (time(at) / least).max(1.0) * load / capacities[resource], at)
        };
        let open = instance.operations_of[item].iter().copied().filter(|&at| !is_taken[at]);
        if let Some((_, at)) = open.map(fullness).min_by(|a, b| a.0.total_cmp(&b.0)) {
            (is_taken[at], is_kept[at]) = (true, true);
            loads[instance.operations[at].resource] += time(at) / count;
        }
    }
    is_kept
}

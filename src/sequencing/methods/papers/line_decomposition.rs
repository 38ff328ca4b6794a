//! Meyr and Mann's decomposition: a plan on merged periods shares the demand out, threshold
//! accepting plans each line, and one LP joins the lines again.

use super::begin;
use crate::engine::Search;
use crate::engine::local_search::CoolingSchedule;
use crate::kind::Kind;
use crate::sequencing::methods::anneal::{Annealer, SequenceMoves};
use crate::sequencing::methods::lines::{self, Lines};
use crate::sequencing::methods::needs::net_needs;
use crate::sequencing::methods::sequences::MachineSequences;
use crate::sequencing::methods::{earliest_due, offer, offer_sized};
use crate::sequencing::{Instance, Plan};

const MERGED_PERIODS: usize = 4;
const ROUNDS: i32 = 2;
/// For each lot that could be made. Each further start takes twice as many.
const FIRST_MOVES: f64 = 50.0;

pub fn run(instance: &Instance, search: &mut Search<Plan>) {
    if !begin(instance, search) {
        return;
    }
    if !lines::applies(instance) || !instance.is_plain() {
        return search.explain(vec![
            "This method needs one level, a moderate size, and only the rules of its paper. Use auto.".to_owned(),
        ]);
    }
    let (needs, mut joined) = (net_needs(instance), Lines::new(instance));
    let (merged, mut moves) = (MERGED_PERIODS.min(instance.periods.len().div_ceil(4)), FIRST_MOVES);
    while !search.is_over() {
        for round in 0..ROUNDS {
            let plain = without_stock(instance, &needs, 0.99_f64.powi(round));
            let rough = accept_by_thresholds(&with_periods_merged(&plain, merged), moves, search);
            let mut shares = vec![Vec::new(); instance.operations.len()];
            for (own, needs) in instance.operations_of.iter().zip(&needs) {
                let lots = |&at: &usize| -> Vec<f64> {
                    let shifts = rough.shifts[instance.operations[at].resource].iter();
                    shifts
                        .map(|stops| {
                            stops
                                .iter()
                                .filter(|it| it.operation == Some(at))
                                .map(|it| it.quantity)
                                .sum()
                        })
                        .collect()
                };
                let lots = own.iter().map(lots).collect();
                own.iter()
                    .zip(share_out(needs, lots, merged))
                    .for_each(|(&at, share)| shares[at] = share);
            }
            let mut sequences = MachineSequences::empty(instance);
            for (at, resource) in instance.machines.iter().enumerate() {
                sequences.shifts[at] =
                    accept_by_thresholds(&only_line(&plain, at, &shares), moves, search)
                        .shifts
                        .remove(0);
                sequences.shifts[at].iter_mut().flatten().for_each(|stop| {
                    stop.operation = stop.operation.map(|place| resource.operations[place])
                });
            }
            joined.load(&sequences);
            search.budget.spend(1_000 + joined.take_steps());
            offer(instance, joined.sequences(), search);
            if offer_sized(instance, joined.sequences(), 1.0, search).is_some() {
                break;
            }
        }
        moves *= 2.0;
    }
}

fn accept_by_thresholds(
    instance: &Instance,
    moves: f64,
    search: &mut Search<Plan>,
) -> MachineSequences {
    let mut sequences = earliest_due::sequences(instance);
    let max_moves = moves * (instance.operations.len() * instance.periods.len()) as f64;
    if max_moves > 0.0 {
        search.aside(&|plan| instance.check(plan), |search| {
            let mut annealer = Annealer::new(instance, Box::new(Lines::new(instance)));
            annealer.state.load(&sequences);
            let best = annealer.accept_by_thresholds(
                CoolingSchedule { span: (0.6, 0.02), max_moves, until: 1.0 },
                search,
            );
            sequences = best.unwrap_or_else(|| annealer.state.sequences());
        });
    }
    sequences
}

/// With net needs as its demand, a share of its capacity, and nothing else that joins the lines.
fn without_stock(instance: &Instance, needs: &[Vec<f64>], share: f64) -> Instance {
    let mut plain = instance.clone();
    for (good, needs) in plain.factory.items.iter_mut().zip(needs) {
        (good.initial_stock, good.demand) = (0.0, needs.clone());
        [&mut good.receipts, &mut good.safety_stock].into_iter().for_each(|it| it.fill(0.0));
        good.pins.clear();
        good.supplier.iter_mut().for_each(|it| it.pins.clear());
    }
    plain.operations.iter_mut().for_each(|it| it.position_pins.clear());
    plain.edit_capacities(|times| times.iter_mut().for_each(|time| *time *= share));
    plain.factory.frozen.fill(false);
    plain.settings.warehouse_capacity = f64::INFINITY;
    plain.warehouse.by_period.fill(f64::INFINITY);
    plain
}

fn with_periods_merged(instance: &Instance, count: usize) -> Instance {
    let mut merged = instance.clone();
    let sum = |figures: &mut Vec<f64>| {
        *figures = figures.chunks(count).map(|it| it.iter().sum()).collect()
    };
    merged.factory.periods.truncate(instance.periods.len().div_ceil(count));
    merged.factory.frozen.truncate(merged.factory.periods.len());
    merged.warehouse.by_period.truncate(merged.factory.periods.len());
    merged.edit_capacities(sum);
    for good in &mut merged.factory.items {
        [&mut good.demand, &mut good.receipts, &mut good.safety_stock].into_iter().for_each(sum);
        good.holding_cost *= count as f64;
        good.backlog_cost = good.backlog_cost.map(|cost| cost * count as f64);
    }
    merged
}

/// `lots` are by line and merged period. From the last need, each takes from the latest lots that
/// are in time. What none covers goes to the line that makes the most.
fn share_out(needs: &[f64], mut lots: Vec<Vec<f64>>, merged: usize) -> Vec<Vec<f64>> {
    let mut shares = vec![vec![0.0; needs.len()]; lots.len()];
    let total = |line: &usize| lots[*line].iter().sum::<f64>();
    let Some(largest) = (0..lots.len()).max_by(|a, b| total(a).total_cmp(&total(b))) else {
        return shares;
    };
    for (period, &need) in needs.iter().enumerate().rev() {
        let mut open = need;
        for made_in in (0..=period / merged).rev() {
            for (lots, shares) in lots.iter_mut().zip(&mut shares) {
                let part = lots[made_in].min(open);
                (lots[made_in], shares[period], open) =
                    (lots[made_in] - part, shares[period] + part, open - part);
            }
        }
        shares[largest][period] += open;
    }
    shares
}

/// Its operations are numbered by their places.
fn only_line(instance: &Instance, at: usize, shares: &[Vec<f64>]) -> Instance {
    let mut line = instance.part(&Vec::from_iter(0..instance.items.len()), &[at]);
    line.factory.items.iter_mut().for_each(|item| item.demand.fill(0.0));
    for &own in &instance.machines[at].operations {
        line.factory.items[instance.operations[own].good].demand.clone_from(&shares[own]);
    }
    line
}

#[cfg(test)]
mod tests {
    #[test]
    fn demand_is_shared_out_as_in_the_papers_example() {
        let shares =
            super::share_out(&[10.0, 3.0, 7.0, 25.0, 10.0, 5.0], vec![vec![15.0; 2]; 2], 3);
        assert_eq!(shares, [[0.0, 0.0, 5.0, 10.0, 10.0, 5.0], [10.0, 3.0, 2.0, 15.0, 0.0, 0.0]]);
    }
}

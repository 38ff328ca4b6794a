//! One machine that makes a full period's batch or nothing, as in pigment sequencing. A dynamic
//! program solves it, in a beam that prices on the setups guide and prune.

mod beam;
mod multipliers;

use super::needs::net_needs;
use super::offer;
use super::sequences::{MachineSequences, Stop};
use crate::engine::Search;
use crate::sequencing::{Instance, Plan};
use multipliers::Estimates;

/// The share of the budget for the prices.
const PRICES_SHARE: f64 = 0.15;
/// Of the states in all periods of one beam.
const MOST_STATES: usize = 24_000_000;
const MOST_ITEMS: usize = 200;
const MOST_TABLE_ENTRIES: usize = 2_000_000;

/// Items are places on the machine.
pub struct Orders {
    periods: usize,
    /// By item: when each of its batches is due, from the first.
    dues: Vec<Vec<usize>>,
    /// By item, for one batch and period.
    holding_costs: Vec<f64>,
    /// From each item to each.
    changeovers: Vec<f64>,
    first_changeovers: Vec<f64>,
}

impl Orders {
    /// `None` unless some cheapest plan makes whole batches only.
    pub fn of(instance: &Instance) -> Option<Self> {
        let ([resource], settings) = (&instance.machines[..], instance.settings) else {
            return None;
        };
        let operations = || resource.operations.iter().map(|&at| &instance.operations[at]);
        let is_plain = instance.is_plain()
            && resource.carries_setups
            && !resource.idle_loses_setup
            && resource.maintenance.is_none()
            && !settings.allows_final_surplus
            && settings.warehouse_capacity.is_infinite()
            && settings.most_changeovers > 0
            && !instance.has_waits()
            && !instance.has_pins()
            && instance.items.iter().all(|it| {
                it.backlog_cost.is_none()
                    && it.price().is_none()
                    && it.receipts.iter().all(|&units| units == 0.0)
            })
            && resource.operations.len() <= MOST_ITEMS
            && resource.operations.iter().all(|&at| instance.longest_changeover(at) == 0.0)
            && operations().all(|it| {
                it.min_run > 0.0
                    && (it.min_run.fract() == 0.0 || !instance.items[it.good].is_whole())
            })
            && operations().all(|it| {
                resource
                    .capacity
                    .iter()
                    .all(|time| (it.min_run * it.unit_time - time).abs() <= 1e-12 * time)
            });
        let needs = is_plain.then(|| net_needs(instance))?;
        let dues = operations().map(|it| {
            let batches = needs[it.good].iter().map(|need| need / it.min_run);
            let are_whole = batches.clone().all(|count| (count - count.round()).abs() < 1e-9)
                && batches.clone().sum::<f64>() <= needs[0].len() as f64;
            are_whole.then(|| {
                batches
                    .enumerate()
                    .flat_map(|(period, count)| vec![period; count.round() as usize])
                    .collect()
            })
        });
        let cost = |from: Option<usize>, to: usize| {
            if from == Some(to) { 0.0 } else { instance.changeover(from, to).cost }
        };
        let orders = Self {
            periods: instance.periods.len(),
            dues: dues.collect::<Option<_>>()?,
            holding_costs: operations()
                .map(|it| instance.items[it.good].holding_cost * it.min_run)
                .collect(),
            changeovers: resource
                .operations
                .iter()
                .flat_map(|&from| resource.operations.iter().map(move |&to| cost(Some(from), to)))
                .collect(),
            first_changeovers: resource
                .operations
                .iter()
                .map(|&to| cost(resource.first_setup, to))
                .collect(),
        };
        (orders.count() > 0
            && (orders.count() + orders.dues.len()) * orders.periods <= MOST_TABLE_ENTRIES)
            .then_some(orders)
    }

    fn count(&self) -> usize {
        self.dues.iter().map(Vec::len).sum()
    }

    fn changeover(&self, from: usize, to: usize) -> f64 {
        self.changeovers[from * self.dues.len() + to]
    }

    /// Of making an item's nth batch in this period. `None` if that is too late.
    fn holding(&self, item: usize, nth: usize, period: usize) -> Option<f64> {
        Some(
            self.holding_costs[item]
                * self.dues[item][nth.checked_sub(1)?].checked_sub(period)? as f64,
        )
    }
}

pub fn solve(instance: &Instance, orders: &Orders, search: &mut Search<Plan>) {
    let (mut estimates, mut least, mut fixed_cost) = (Estimates::new(orders), f64::INFINITY, 0.0);
    let (mut width, most_width) = (20, MOST_STATES / orders.periods);
    for round in 0.. {
        let before = search.budget.share_used();
        let outcome = beam::search(orders, &estimates, width, least, search);
        if let Some((cost, made)) = outcome.best {
            let mut sequences = MachineSequences::empty(instance);
            for (shift, item) in sequences.shifts[0].iter_mut().zip(made) {
                let at = item.map(|item| instance.machines[0].operations[item]);
                shift.extend(at.map(|at| Stop::run(at, instance.operations[at].min_run)));
            }
            let Some(checked) = offer(instance, sequences, search) else { return };
            (least, fixed_cost) = (cost, checked - cost);
        }
        search.raise_bound(fixed_cost + outcome.bound.min(least));
        if search.is_over() || least.is_infinite() || width == most_width {
            return;
        }
        let (taken, left) =
            (search.budget.share_used() - before, 0.97 - search.budget.share_used());
        if round == 0 {
            let bound = estimates.improve(least, PRICES_SHARE, search);
            search.raise_bound(fixed_cost + bound.min(least));
        }
        // The last beam is as wide as the budget allows.
        let affordable = 0.75 * left / taken.max(1e-9);
        if affordable < 1.2 && round > 0 {
            return;
        }
        width = most_width.min(
            (width as f64 * if affordable < 12.0 && round > 0 { affordable } else { 4.0 }) as usize,
        );
    }
}

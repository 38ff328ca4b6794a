//! Setup times that vary, on one level. Branch and price needs certain times, so it gets a
//! surrogate that leaves as much time free as the price of time justifies. An LP then sizes the
//! lots for their true cost.

use super::lagrangean_bound::multipliers;
use super::one_level;
use super::pattern::anneal::CoolingSchedule;
use super::planner::{Planner, later};
use super::plant::Plant;
use crate::engine::{Gamma, Search};
use crate::factory::model::Cost;
use crate::kind::Kind;
use crate::production::{Instance, Plan};

/// Of the time that is left, for each surrogate.
const SHARES: [f64; 3] = [0.08, 0.2, 0.8];
/// So that a small plant's proof need not wait for the limit.
const MOST_STEPS_PER_SLOT: f64 = 1e7;
const FIRST_CHANCE: f64 = 0.05;
/// A period's price is that of a fractional plan. Whole lots also fill the periods that it leaves
/// slack.
const SHARE_OF_USUAL_PRICE: f64 = 0.2;

pub(super) fn apply(instance: &Instance) -> bool {
    instance.has_setup_spread() && one_level::applies(&instance.with_mean_setups())
}

pub(super) fn improve(plant: &Plant, planner: &mut Planner, search: &mut Search<Plan>) {
    let instance = plant.instance;
    // By resource and period, of an overrun.
    let mut chances = vec![vec![FIRST_CHANCE; plant.periods]; instance.resources.len()];
    for share in SHARES {
        let Some(best) = search.best().cloned().filter(|_| !search.is_over()) else { return };
        for _ in 0..3 {
            follow_prices(&with_buffers(instance, &best, &chances), &best, &mut chances, search);
        }
        let buffered = with_buffers(instance, &best, &chances);
        let incumbent = search.relay(later(share, search), &|plan| buffered.check(plan), |part| {
            part.start_from(best);
            one_level::solve(
                &buffered,
                f64::INFINITY,
                (share * MOST_STEPS_PER_SLOT * plant.slots.len() as f64) as u64,
                part,
            );
        });
        if let Some((plan, _)) = incumbent.best {
            planner.polish(
                &plan,
                CoolingSchedule {
                    hottest: 0.002,
                    coldest: 0.0005,
                    sweeps: 10.0,
                    until: later(0.03, search),
                },
                search,
            );
        }
    }
    if let Some(best) = search.best().cloned() {
        planner.polish(
            &best,
            CoolingSchedule {
                coldest: 0.002,
                sweeps: 300.0,
                until: later(1.0, search),
                ..CoolingSchedule::QUICK
            },
            search,
        );
    }
}

/// The best chance of an overrun is the price of time over the cost of overtime. Each chance goes
/// halfway there, since the price depends on it in turn.
fn follow_prices(
    buffered: &Instance,
    best: &Plan,
    chances: &mut [Vec<f64>],
    search: &mut Search<Plan>,
) {
    if search.is_over() {
        return;
    }
    let plant = Plant::new(buffered);
    let mut multipliers = multipliers(&plant);
    search.relay(later(0.006, search), &|plan| buffered.check(plan), |part| {
        part.offer(best.clone());
        multipliers.settle(1.0, part);
    });
    for (at, chances) in chances.iter_mut().enumerate() {
        let own = |period: usize| {
            multipliers.of_time(at, period) / buffered.cost(Cost::Overtime(at), period).max(1e-9)
        };
        let usual = (0..plant.periods).map(|period| own(period).min(0.5)).sum::<f64>()
            / plant.periods as f64;
        for (period, chance) in chances.iter_mut().enumerate() {
            *chance =
                (*chance * (own(period) + SHARE_OF_USUAL_PRICE * usual).clamp(1e-4, 0.6)).sqrt();
        }
    }
}

/// The time that is left free grows with the root of the setup time. Near the plan's own setups,
/// half of it is a fixed buffer, and half a share of each setup.
fn with_buffers(instance: &Instance, plan: &Plan, chances: &[Vec<f64>]) -> Instance {
    let (mut buffered, mut setup_times) =
        (instance.with_mean_setups(), vec![0.0; instance.resources.len()]);
    // On one level, each lot has a setup of its own, on one resource.
    for lot in &plan.lots {
        let operation = instance.items[lot.item].operation_on(lot.resource);
        setup_times[lot.resource] += operation.map_or(0.0, |operation| operation.setup_time);
    }
    let mut factors = vec![1.0; instance.resources.len()];
    for (at, (resource, time)) in instance.resources.iter().zip(setup_times).enumerate() {
        let mean = time / instance.periods.len() as f64;
        if resource.setup_spread == 0.0 || mean == 0.0 {
            continue;
        }
        let setups = Gamma { mean, spread: resource.setup_spread };
        let margins: Vec<f64> =
            chances[at].iter().map(|&chance| setups.passed_with(chance) - mean).collect();
        let in_setups = (0.5 * margins.iter().sum::<f64>() / margins.len() as f64).max(0.0);
        factors[at] += in_setups / mean;
        buffered.resources[at]
            .capacity
            .iter_mut()
            .zip(margins)
            .for_each(|(time, margin)| *time = (*time - margin + in_setups).max(0.0));
    }
    for operation in buffered.items.iter_mut().flat_map(|item| &mut item.operations) {
        operation.setup_time *= factors[operation.resource];
    }
    buffered
}

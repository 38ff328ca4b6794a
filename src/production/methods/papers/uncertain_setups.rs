//! Taş, Gendreau, Jabali and Jans: three ways to plan for setup times that vary. Each solves
//! something simpler, and the checker then gives each plan its exact expected cost.

use super::on_plant;
use crate::engine::{Estimate, Search};
use crate::kind::Kind;
use crate::production::methods::auto;
use crate::production::methods::plant::Plant;
use crate::production::methods::relaxation::Relaxation;
use crate::production::methods::surrogates::solve_instead;
use crate::production::{Instance, Plan};

const QUANTILE: f64 = 0.8;
const BUFFERS: [f64; 6] = [0.005, 0.01, 0.015, 0.02, 0.025, 0.03];
const SAMPLES: u32 = 5;
/// Of a sample's time, the most for its bound.
const SHARE_FOR_BOUND: f64 = 0.5;

pub fn by_quantile(instance: &Instance, search: &mut Search<Plan>) {
    on_plant(instance, search, |_, search| {
        solve_instead(
            &instance.with_certain_setups(|time| time.passed_with(1.0 - QUANTILE)),
            1.0,
            search,
        );
    });
}

pub fn by_buffer(instance: &Instance, search: &mut Search<Plan>) {
    let buffers = &BUFFERS[..if instance.has_setup_spread() { BUFFERS.len() } else { 1 }];
    on_plant(instance, search, |_, search| {
        for (at, buffer) in buffers.iter().enumerate() {
            if search.is_over() {
                return;
            }
            let mut reduced = instance.with_mean_setups();
            for (own, resource) in reduced.resources.iter_mut().zip(&instance.resources) {
                own.capacity
                    .iter_mut()
                    .filter(|_| resource.setup_spread > 0.0)
                    .for_each(|time| *time *= 1.0 - buffer);
            }
            solve_instead(&reduced, (at + 1) as f64 / buffers.len() as f64, search);
        }
    });
}

pub fn by_samples(instance: &Instance, search: &mut Search<Plan>) {
    on_plant(instance, search, |plant, search| {
        if !instance.has_setup_spread() {
            return auto::solve(plant, search);
        }
        let mut bounds = Vec::new();
        for count in 1..=SAMPLES {
            if search.is_over() {
                return;
            }
            let sample = Some(search.random.whole(0, i64::MAX) as u64);
            let (sampled, best) =
                (Plant { sample, ..Plant::new(instance) }, search.best().cloned());
            let incumbent = search.relay(
                f64::from(count) / f64::from(SAMPLES),
                &|plan| instance.check(plan),
                |part| {
                    part.turn_to_sample();
                    if let Some(mut relaxation) = sampled
                        .is_affordable(&part.budget)
                        .then(|| Relaxation::new(&sampled))
                        .flatten()
                    {
                        relaxation.tighten(SHARE_FOR_BOUND, part);
                    }
                    best.into_iter().for_each(|plan| part.start_from(plan));
                    auto::solve(&sampled, part);
                },
            );
            // A sample's bound holds for that sample alone. Only their mean says something of the
            // truth.
            bounds.push(incumbent.bound);
            search.estimate_bound(Estimate::of(&bounds));
        }
    });
}

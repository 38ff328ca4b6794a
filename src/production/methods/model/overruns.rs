//! Setup times that vary, as rows of the exact model. Expected overtime is not convex in the
//! setups, so the rows give either a bound on it or its mean over a sample.

use super::Model;
use crate::engine::linear::{Terms, Variable};
use crate::engine::{Gamma, Random};
use std::collections::HashMap;

pub const SCENARIOS: usize = 60;
/// The chances of an overrun at which the bound touches.
const CHANCES: [f64; 9] = [0.001, 0.004, 0.012, 0.03, 0.06, 0.12, 0.22, 0.4, 0.65];

/// One resource in one period.
pub struct VaryingLoad {
    pub resource: usize,
    pub period: usize,
    pub capacity: f64,
    /// Of a time unit beyond the capacity.
    pub cost: f64,
    pub spread: f64,
    pub runs: Terms,
    /// With their mean times.
    pub setups: Terms,
}

impl VaryingLoad {
    /// By scenario, the time of each setup.
    pub fn sample(&self, seed: u64) -> Vec<Vec<f64>> {
        let place = ((self.resource as u64) << 32) + self.period as u64;
        let mut random = Random::new(seed ^ place.wrapping_mul(0x9E37_79B9_7F4A_7C15));
        let mut draw =
            |&(_, mean): &(Variable, f64)| self.spread * random.gamma(mean / self.spread);
        (0..SCENARIOS).map(|_| self.setups.iter().map(&mut draw).collect()).collect()
    }
}

impl Model<'_> {
    pub(super) fn add_overruns(&mut self) {
        let mut tails = HashMap::new();
        for load in std::mem::take(&mut self.varying) {
            let id = format!("{}_{}", load.resource, load.period);
            let run = self.add_total(format!("run_time_{id}"), &load.runs);
            match self.plant.sample {
                Some(seed) => self.add_scenarios(&id, &load, run, seed),
                None => {
                    let all = Gamma { mean: self.most_of(&load.setups), spread: load.spread };
                    let key = [all.mean, all.spread].map(f64::to_bits);
                    let shares = *tails
                        .entry(key)
                        .or_insert_with(|| CHANCES.map(|chance| tail_share(all, chance)));
                    self.add_bound(&id, &load, run, shares);
                }
            }
        }
    }

    fn add_total(&mut self, name: String, terms: &Terms) -> Variable {
        let total = self.linear.add_continuous(name.clone(), 0.0, self.most_of(terms));
        self.linear.equal(format!("sum_{name}"), [&terms[..], &[(total, -1.0)]].concat(), 0.0);
        total
    }

    fn add_scenarios(&mut self, id: &str, load: &VaryingLoad, run: Variable, seed: u64) {
        for (scenario, times) in load.sample(seed).into_iter().enumerate() {
            let mut terms: Terms =
                load.setups.iter().map(|term| term.0).zip(times).chain([(run, 1.0)]).collect();
            let overrun = self.linear.add_continuous(
                format!("overrun_{id}_{scenario}"),
                load.cost / SCENARIOS as f64,
                self.most_of(&terms),
            );
            terms.push((overrun, -1.0));
            self.linear.at_most(format!("scenario_{id}_{scenario}"), terms, load.capacity);
        }
    }

    /// The overrun is at least what the longest outcomes of some chance give. Those hold a larger
    /// share of the mean for fewer setups, so their share with all setups is safe for any.
    fn add_bound(
        &mut self,
        id: &str,
        load: &VaryingLoad,
        run: Variable,
        shares: [(f64, f64); CHANCES.len()],
    ) {
        let setups = self.add_total(format!("setup_time_{id}"), &load.setups);
        let most = self.linear.upper(run) + self.linear.upper(setups);
        let overrun = self.linear.add_continuous(format!("overrun_{id}"), load.cost, most);
        for (at, (chance, share)) in shares.into_iter().chain([(1.0, 1.0)]).enumerate() {
            let terms = vec![(run, chance), (setups, share), (overrun, -1.0)];
            self.linear.at_most(format!("overruns_{id}_{at}"), terms, chance * load.capacity);
        }
    }
}

/// A chance near this one, and the share of the mean that its longest outcomes hold.
fn tail_share(total: Gamma, chance: f64) -> (f64, f64) {
    let limit = total.passed_with(chance);
    let chance = total.chance_above(limit);
    (chance, (total.expected_excess(limit) + chance * limit) / total.mean * (1.0 - 1e-9))
}

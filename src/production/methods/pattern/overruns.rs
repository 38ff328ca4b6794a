//! Expected overtime in a pattern's LP. Once the setups are known it is convex in the run time:
//! their total time is taken as a few outcomes, and each one that overruns adds its chance to the
//! price of time. Only the gaps between the outcomes change with the pattern, and those are ranges.

use crate::engine::Gamma;
use crate::engine::linear::Variable;
use crate::engine::simplex::Lp;
use crate::production::methods::model::Model;
use crate::production::methods::model::overruns::{SCENARIOS, VaryingLoad};
use std::collections::HashMap;

/// The chances of each outcome and all longer ones. Dear overtime is planned far out in the tail.
const CHANCES: [f64; 22] = [
    0.0003, 0.001, 0.0025, 0.005, 0.01, 0.017, 0.027, 0.04, 0.056, 0.075, 0.1, 0.13, 0.165, 0.205,
    0.25, 0.31, 0.38, 0.46, 0.56, 0.68, 0.83, 1.0,
];
/// Outcomes are worked out for shapes that are powers of this, and interpolated between them.
const SHAPE_STEP: f64 = 1.06;

pub(super) struct Overruns {
    loads: Vec<Steps>,
    /// By the power of the shape, in units of the spread.
    known: HashMap<i32, [f64; CHANCES.len()]>,
}

struct Steps {
    load: VaryingLoad,
    /// By scenario, the time of each setup. Empty without a sample.
    sample: Vec<Vec<f64>>,
    longest: Variable,
    /// The run time at which one outcome overruns, and the next shorter one does not.
    gaps: Vec<Variable>,
}

impl Overruns {
    pub fn add_to(model: &mut Model) -> Self {
        let mut overruns = Self { loads: Vec::new(), known: HashMap::new() };
        for load in std::mem::take(&mut model.varying) {
            let sample = model.plant.sample.map_or_else(Vec::new, |seed| load.sample(seed));
            let chances: Vec<f64> = match sample.is_empty() {
                true => CHANCES.to_vec(),
                false => (1..=SCENARIOS).map(|count| count as f64 / SCENARIOS as f64).collect(),
            };
            let most_runs: f64 =
                load.runs.iter().map(|&(lot, time)| time * model.linear.upper(lot)).sum();
            let most = 2.0 * overruns.outcomes(&load, &sample, &|_| true)[0];
            let id = format!("{}_{}", load.resource, load.period);
            let longest = model.linear.add_continuous(format!("longest_{id}"), 0.0, most);
            let gap = |(at, chance): (usize, f64)| {
                model.linear.add_continuous(
                    format!("gap_{id}_{at}"),
                    chance * load.cost,
                    most + most_runs,
                )
            };
            let gaps: Vec<Variable> = chances.into_iter().enumerate().map(gap).collect();
            let terms = load
                .runs
                .iter()
                .copied()
                .chain([(longest, 1.0)])
                .chain(gaps.iter().map(|&gap| (gap, -1.0)));
            model.linear.at_most(format!("overrun_{id}"), terms, load.capacity);
            overruns.loads.push(Steps { load, sample, longest, gaps });
        }
        overruns
    }

    /// For the periods whose setups may have changed.
    pub fn follow_setups(&mut self, lp: &mut Lp, is_changed: impl Fn(usize) -> bool) {
        let loads = std::mem::take(&mut self.loads);
        for Steps { load, sample, longest, gaps } in
            loads.iter().filter(|steps| is_changed(steps.load.period))
        {
            let outcomes = self.outcomes(load, sample, &|setup| lp.bounds(setup).0 > 0.5);
            lp.fix(*longest, outcomes[0]);
            gaps.iter()
                .zip(outcomes.windows(2))
                .for_each(|(&gap, pair)| lp.set_bounds(gap, 0.0, (pair[0] - pair[1]).max(0.0)));
            lp.count_steps(((2 + sample.len()) * load.setups.len()) as u64);
        }
        self.loads = loads;
    }

    /// Of the total setup time, from the longest.
    fn outcomes(
        &mut self,
        load: &VaryingLoad,
        sample: &[Vec<f64>],
        is_paid: &dyn Fn(Variable) -> bool,
    ) -> Vec<f64> {
        let paid: Vec<usize> =
            (0..load.setups.len()).filter(|&at| is_paid(load.setups[at].0)).collect();
        if !sample.is_empty() {
            let mut totals: Vec<f64> =
                sample.iter().map(|times| paid.iter().map(|&at| times[at]).sum()).collect();
            totals.sort_by(|a, b| b.total_cmp(a));
            return totals;
        }
        let shape = paid.iter().map(|&at| load.setups[at].1).sum::<f64>() / load.spread;
        if shape == 0.0 {
            return vec![0.0; CHANCES.len()];
        }
        let power = shape.log(SHAPE_STEP).floor() as i32;
        let [below, above] = [power, power + 1].map(|power| {
            *self.known.entry(power).or_insert_with(|| outcomes_of(SHAPE_STEP.powi(power)))
        });
        let way = (shape / SHAPE_STEP.powi(power) - 1.0) / (SHAPE_STEP - 1.0);
        below
            .iter()
            .zip(above)
            .map(|(below, above)| load.spread * (below + way * (above - below)))
            .collect()
    }
}

/// The mean of each slice of the distribution.
fn outcomes_of(shape: f64) -> [f64; CHANCES.len()] {
    let mut before = (0.0, 0.0);
    CHANCES.map(|chance| {
        let tail =
            if chance < 1.0 { Gamma { mean: shape, spread: 1.0 }.tail(chance) } else { shape };
        let (longer_chance, longer_tail) = std::mem::replace(&mut before, (chance, tail));
        ((tail - longer_tail) / (chance - longer_chance)).max(0.0)
    })
}

//! The master problem: the setups that the cuts so far make look cheapest.

use super::{Choice, Subproblem};
use crate::engine::Search;
use crate::engine::linear::{LinearModel, Variable};
use crate::engine::simplex::{BranchAndBound, Cut, Lp};
use crate::production::Plan;
use std::collections::BTreeMap;

const MOST_NODES: usize = 20;

pub(super) struct Master {
    lp: Lp,
    setups: Vec<Variable>,
    cost: Variable,
}

impl Master {
    /// The thesis's further cuts are left out, since they can cut off the cheapest plan.
    pub fn new(subproblem: &Subproblem) -> Self {
        let (model, mut linear) = (&subproblem.relaxation.model, LinearModel::default());
        let (plant, instance) = (model.plant, model.plant.instance);
        let setups: Vec<Variable> = (0..subproblem.setups.len())
            .map(|at| linear.add_integer(format!("setup_{at}"), 0.0, 1.0))
            .collect();
        let cost =
            linear.add_continuous("cost", 1.0, 1e3 * plant.dearest_lot * plant.size() as f64);
        for &(own, family) in &subproblem.kin {
            linear.at_most(
                format!("in_family_{own}"),
                [(setups[own], 1.0), (setups[family], -1.0)],
                0.0,
            );
        }
        // Setups alone can overload a period, which the thesis overlooks.
        let mirror: BTreeMap<Variable, Variable> =
            subproblem.setups.iter().copied().zip(setups.iter().copied()).collect();
        for (at, (resource, loads)) in instance
            .resources
            .iter()
            .zip(model.loads())
            .enumerate()
            .filter(|(_, (it, _))| it.most_overtime.is_finite())
        {
            for (period, (_, times)) in loads.into_iter().enumerate() {
                let terms = times
                    .into_iter()
                    .filter_map(|(setup, time)| Some((*mirror.get(&setup)?, time)));
                linear.at_most(
                    format!("fits_{at}_{period}"),
                    terms,
                    resource.capacity[period] + resource.most_overtime,
                );
            }
        }
        Self { lp: Lp::new(&linear, &[]), setups, cost }
    }

    /// A choice that no quantities fit is ruled out alone.
    pub fn learn(&mut self, choice: &Choice, slopes: &[f64]) {
        let fits = choice.cost.is_finite();
        let factor = |(&is_made, &slope): (&bool, &f64)| {
            if fits { slope } else { 2.0 * f64::from(is_made) - 1.0 }
        };
        let factors: Vec<f64> = choice
            .setups
            .iter()
            .zip(slopes)
            .map(factor)
            .map(|factor| if factor.abs() < 1e-7 { 0.0 } else { factor })
            .collect();
        let at_choice: f64 = factors
            .iter()
            .zip(&choice.setups)
            .map(|(factor, &is_made)| factor * f64::from(is_made))
            .sum();
        let terms =
            self.setups.iter().copied().zip(factors).chain(fits.then_some((self.cost, -1.0)));
        self.lp.add_cuts(&[Cut {
            terms: terms.collect(),
            limit: at_choice - if fits { choice.cost } else { 1.0 },
        }]);
    }

    /// `None` if every choice is ruled out, or the budget runs out.
    pub fn choose(&mut self, until: f64, search: &mut Search<Plan>) -> Option<Vec<bool>> {
        let tree = BranchAndBound {
            integers: &self.setups,
            cutoff: f64::INFINITY,
            most_nodes: MOST_NODES,
            until,
            insists: true,
        };
        let best = tree.explore(&mut self.lp, search).best?;
        Some(self.setups.iter().map(|setup| setup.value(&best.values) > 0.5).collect())
    }
}

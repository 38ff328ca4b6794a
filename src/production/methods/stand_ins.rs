//! Simpler instances that are solved in place of the true one, as a planner without Lotwise would.

use super::auto;
use crate::engine::{Budget, Gamma, Random, Search, Standing};
use crate::kind::Kind;
use crate::production::{Instance, Plan};

/// In units of work, each about a millisecond. A view waits for it.
const WORK_FOR_A_VIEW: u64 = 250;

impl Instance {
    pub(in crate::production) fn without_ageing(&self) -> Self {
        let mut blind = self.clone();
        blind.items.iter_mut().for_each(|item| item.ageing = None);
        blind
    }

    pub(in crate::production) fn with_mean_setups(&self) -> Self {
        self.with_certain_setups(|time| time.mean)
    }

    /// Each setup time that varies is replaced by one figure.
    pub(super) fn with_certain_setups(&self, figure: impl Fn(Gamma) -> f64) -> Self {
        let mut certain = self.clone();
        let replace = |resource: usize, mean: &mut f64| {
            let spread = self.resources[resource].setup_spread;
            if spread > 0.0 && *mean > 0.0 {
                *mean = figure(Gamma { mean: *mean, spread });
            }
        };
        for operation in certain.items.iter_mut().flat_map(|item| &mut item.operations) {
            replace(operation.resource, &mut operation.setup_time);
            operation
                .extra_holds
                .iter_mut()
                .for_each(|hold| replace(hold.resource, &mut hold.setup_time));
        }
        certain
            .families
            .iter_mut()
            .for_each(|family| replace(family.resource, &mut family.setup_time));
        certain.resources.iter_mut().for_each(|resource| resource.setup_spread = 0.0);
        certain
    }
}

/// By `auto`, until this share of the budget. The search is offered its plans.
pub(super) fn solve_instead(
    stand_in: &Instance,
    until: f64,
    search: &mut Search<Plan>,
) -> Standing<Plan> {
    search.relay(until, &|plan| stand_in.check(plan), |part| auto::run(stand_in, part))
}

/// Outside any run, with this much work. It gives the same every time.
pub(super) fn search_alone(
    instance: &Instance,
    work: u64,
    run: impl FnOnce(&mut Search<Plan>),
) -> Option<Plan> {
    let (check, mut ignore) = (|plan: &Plan| instance.check(plan), |_: &Standing<Plan>| {});
    let mut search =
        Search::new(Budget::new(None, Some(work)), Random::new(1), &check, &mut ignore);
    run(&mut search);
    search.finish().best.map(|(plan, _)| plan)
}

/// From a short search, to compare a plan with.
pub fn quick_plan(stand_in: &Instance) -> Option<Plan> {
    search_alone(stand_in, WORK_FOR_A_VIEW, |search| auto::run(stand_in, search))
}

//! Simpler instances that are solved in place of the true one: for a bound, a start or a
//! comparison.

use super::auto;
use crate::engine::{Gamma, Incumbent, Search};
use crate::factory::model::{Link, LotSizes};
use crate::kind::{Kind, search_alone};
use crate::production::{Instance, Plan};

/// In units of work, each about a millisecond. A view waits for it.
const WORK_FOR_A_VIEW: u64 = 250;

impl Instance {
    pub(in crate::production) fn without_ageing(&self) -> Self {
        let mut blind = self.clone();
        blind.items.iter_mut().for_each(|item| item.ageing = None);
        blind
    }

    /// Without lot sizes, ageing and the limits on splits and lateness. On one level, no plan costs
    /// less than its optimum: what a plan wastes need not be made. `None` where that does not hold.
    pub(super) fn with_plain_items(&self) -> Option<Self> {
        let may_waste_pins =
            self.items.iter().any(|item| item.ageing.is_some() && !item.pins.is_empty());
        let mut plain = (!self.has_levels() && !may_waste_pins).then(|| self.clone())?;
        for item in &mut plain.items {
            (item.sizes, item.is_unsplit, item.most_late_share) = (LotSizes::ANY, false, None);
            if item.ageing.take().is_some() {
                // The opening stock may be wasted too, so it is netted out and costs nothing to
                // keep.
                let mut left = std::mem::take(&mut item.initial_stock);
                for (demand, safety_stock) in item.demand.iter_mut().zip(&mut item.safety_stock) {
                    (*demand, left) = ((*demand - left).max(0.0), (left - *demand).max(0.0));
                    *safety_stock = (*safety_stock - left).max(0.0);
                }
            }
        }
        Some(plain)
    }

    /// What has arrived of an item in multiples is a multiple too, so its needs so far can be
    /// rounded up. The plans stay the same, and an LP's lots come out whole more often. `None` if
    /// there is nothing to round.
    pub(super) fn with_whole_needs(&self) -> Option<Self> {
        let mut rounded = None;
        for (at, item) in self.items.iter().enumerate() {
            let multiple = item.sizes.multiple;
            let is_multiple = |units: f64| units % multiple == 0.0;
            let takes_multiples = |link: &Link| {
                let parent = self.items[link.item].sizes.multiple;
                parent > 0.0 && is_multiple(parent * link.quantity) && is_multiple(link.fixed)
            };
            let is_plain = item.good_share == 1.0
                && item.backlog_cost.is_none()
                && item.ageing.is_none()
                && item.sources.is_empty();
            if !(multiple > 0.0 && is_plain && item.parents.iter().all(takes_multiples)) {
                continue;
            }
            let (mut need, mut added) = (-item.initial_stock, 0.0);
            for (period, required) in item.requirements().enumerate() {
                need += required - item.receipts[period];
                let surplus = ((need / multiple - 1e-9).ceil() * multiple - need).max(0.0);
                let change = surplus - std::mem::replace(&mut added, surplus);
                if change.abs() > 1e-9 * multiple {
                    let own = &mut rounded.get_or_insert_with(|| self.clone()).items[at];
                    let demand = own.demand[period] + change;
                    own.demand[period] = demand.max(0.0);
                    own.receipts[period] += (-demand).max(0.0);
                }
            }
        }
        rounded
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
    surrogate: &Instance,
    until: f64,
    search: &mut Search<Plan>,
) -> Incumbent<Plan> {
    search.relay(until, &|plan| surrogate.check(plan), |part| auto::run(surrogate, part))
}

/// From a short search, to compare a plan with.
pub fn quick_plan(surrogate: &Instance) -> Option<Plan> {
    search_alone(surrogate, WORK_FOR_A_VIEW, |search| auto::run(surrogate, search))
}

//! How sequencing takes part in a search in which due dates and safety stocks are goals.

use super::instance::Good;
use super::ledger::Ledger;
use super::{Instance, Plan, methods};
use crate::factory::goals::{Goals, Lateness, ModelUser, Needs, Service, Yielding};

impl Instance {
    pub(super) fn services_in(&self, ledger: &Ledger) -> Vec<Service> {
        (0..self.item_count).map(|at| self.goals.serve(at, &ledger.stock[at])).collect()
    }
}

impl Yielding for Instance {
    fn goals(&self) -> &Goals {
        &self.goals
    }

    fn services(&self, plan: &Plan) -> Vec<Service> {
        self.services_in(&Ledger::new(self, plan))
    }

    fn with_needs(&self, needs: Vec<Needs>) -> Self {
        let mut copy = Self { goals: Default::default(), ..self.clone() };
        copy.settings.allows_final_backlog =
            needs.iter().any(|it| it.lateness != Lateness::Forbidden);
        for (good, needs) in copy.goods.iter_mut().zip(needs) {
            good.receipts.iter_mut().zip(needs.receipts).for_each(|(own, more)| *own += more);
            (good.demand, good.safety_stock) = (needs.demand, needs.safety_stock);
            good.backlog_cost = match needs.lateness {
                Lateness::Forbidden => None,
                Lateness::AtOwnCost => good.backlog_cost.or(Some(0.0)),
                Lateness::Priced(price) | Lateness::SafetyPriced(price) => Some(price),
            };
        }
        copy
    }

    fn can_be_late(&self, item: usize) -> bool {
        self.goods[item].parents.is_empty()
    }

    fn high_price(&self) -> f64 {
        let listed = self.resources.iter().flat_map(|it| &it.changeovers).map(|it| it.cost);
        let made = self.operations.iter().map(|it| it.unit_cost + it.setup.cost);
        let kept = |good: &Good| {
            good.purchase_price.unwrap_or(0.0) + good.holding_cost * self.periods.len() as f64
        };
        2.0 * listed.chain(made).chain(self.goods.iter().map(kept)).fold(1.0, f64::max)
    }

    fn idle_plan(&self) -> Plan {
        Plan::default()
    }

    fn with_model(&self, take: ModelUser<Plan>) {
        methods::with_exact_model(self, take);
    }
}

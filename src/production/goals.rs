//! How production takes part in a search in which due dates and safety stocks are goals.

use super::instance::{Cost, Item};
use super::ledger::Ledger;
use super::{Instance, Plan, methods};
use crate::factory::goals::{Goals, Lateness, ModelUser, Needs, Service, Yielding};

impl Instance {
    pub(super) fn services_in(&self, ledger: &Ledger) -> Vec<Service> {
        let serve = |at: usize| match &ledger.shelves[at][..] {
            [] => self.goals.serve(at, &ledger.stock[at]),
            shelves => {
                let (on_hand, owed): (_, Vec<f64>) =
                    shelves.iter().map(|it| (it.on_hand(), it.owed)).unzip();
                self.goals.serve_at_once(at, on_hand, &owed)
            }
        };
        (0..self.items.len()).map(serve).collect()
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
        let keeps_cost = |at: usize| needs[at].lateness == Lateness::AtOwnCost;
        copy.period_costs
            .retain(|(cost, _), _| !matches!(*cost, Cost::Backlog(at) if !keeps_cost(at)));
        copy.allows_final_backlog = needs.iter().any(|it| it.lateness != Lateness::Forbidden);
        for (item, needs) in copy.items.iter_mut().zip(needs) {
            item.receipts.iter_mut().zip(needs.receipts).for_each(|(own, more)| *own += more);
            (item.demand, item.safety_stock, item.closing_stock) =
                (needs.demand, needs.safety_stock, 0.0);
            (item.backlog_cost, item.most_late_share) = match needs.lateness {
                Lateness::Forbidden => (None, None),
                Lateness::AtOwnCost => (item.backlog_cost.or(Some(0.0)), None),
                Lateness::Priced(price) => (Some(price), None),
                Lateness::SafetyPriced(price) => (Some(price), Some(0.0)),
            };
        }
        copy
    }

    fn keeps(&self, item: usize) -> bool {
        self.items[item].ageing.is_none()
    }

    fn high_price(&self) -> f64 {
        let cost = |item: &Item| {
            let made = item.operations.iter().map(|it| it.unit_cost + it.setup_cost);
            let bought = item.supplier.iter().map(|it| it.price + it.order_cost);
            made.chain(bought).fold(0.0, f64::max) + item.holding_cost * self.periods.len() as f64
        };
        2.0 * self.items.iter().map(cost).fold(1.0, f64::max)
    }

    fn idle_plan(&self) -> Plan {
        methods::only_pinned(self)
    }

    fn with_model(&self, take: ModelUser<Plan>) {
        methods::with_exact_model(self, take);
    }
}

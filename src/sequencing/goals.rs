//! How sequencing takes part in a search in which due dates and safety stocks are goals.

use super::{Instance, Plan, methods};
use crate::engine::Search;
use crate::factory::goals::{ModelUser, Needs, Yielding};
use crate::factory::model::{Factory, Releases};

impl Yielding for Instance {
    fn factory(&self) -> &Factory {
        self
    }

    fn releases(&self, plan: &Plan) -> Releases {
        plan.releases(self)
    }

    fn with_needs(&self, needs: Vec<Needs>) -> Self {
        let mut factory = self.factory.with_needs(needs);
        // A cap on lateness would take a plain instance from the fastest searches.
        if self.is_plain() {
            factory.items.iter_mut().for_each(|item| item.most_late_share = None);
        }
        Self { factory, ..self.clone() }
    }

    fn can_be_late(&self, item: usize) -> bool {
        self.items[item].parents.is_empty() || !self.is_plain()
    }

    fn high_price(&self) -> f64 {
        let changeovers = self.machines.iter().flat_map(|it| &it.changeovers.matrix);
        2.0 * changeovers.map(|it| it.cost).fold(self.dearest_unit(), f64::max)
    }

    fn offer_own_plans(&self, until: f64, search: &mut Search<Plan>) {
        methods::offer_staged_plans(self, until, search);
    }

    fn idle_plan(&self) -> Plan {
        Plan::default()
    }

    fn with_model(&self, take: ModelUser<Plan>) {
        methods::with_exact_model(self, take);
    }
}

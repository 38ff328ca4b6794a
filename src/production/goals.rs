//! How production takes part in a search in which due dates and safety stocks are goals.

use super::{Instance, Plan, methods};
use crate::factory::goals::{ModelUser, Needs, Yielding};
use crate::factory::model::{Factory, Releases};

impl Yielding for Instance {
    fn factory(&self) -> &Factory {
        self
    }

    fn releases(&self, plan: &Plan) -> Releases {
        plan.releases()
    }

    fn with_needs(&self, needs: Vec<Needs>) -> Self {
        Self(self.0.with_needs(needs))
    }

    fn high_price(&self) -> f64 {
        2.0 * self.dearest_unit()
    }

    fn idle_plan(&self) -> Plan {
        methods::only_pinned(self)
    }

    fn with_model(&self, take: ModelUser<Plan>) {
        methods::with_exact_model(self, take);
    }
}

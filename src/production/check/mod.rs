//! The checker: every rule of a production plan, and its cost.

mod capacity;

use super::loading::Loading;
use super::{Instance, Plan};
use crate::factory;
use crate::factory::ledger::Ledger;
use crate::factory::model::Cost;
use crate::report::Verdict;

pub(super) fn check(instance: &Instance, plan: &Plan) -> Verdict {
    let releases = plan.releases();
    let ledger = Ledger::new(instance, &releases);
    let loading = Loading::new(instance, plan, &ledger);
    let mut verdict = Verdict { time_unit: Some(instance.time_unit), ..Verdict::default() };
    verdict.costs.push(("Setups", setup_cost(instance, plan, &loading)));
    factory::check::check(instance, &releases, &ledger, &mut verdict);
    capacity::check(instance, plan, &loading, &mut verdict);
    verdict.with_pins(instance.has_pins())
}

fn setup_cost(instance: &Instance, plan: &Plan, Loading { setups, .. }: &Loading) -> f64 {
    let paid = plan.lots.iter().filter(|lot| !setups.is_carried(lot));
    let own = paid.map(|lot| instance.cost(Cost::Setup(lot.item, lot.resource), lot.period));
    let of_families = setups.of_families.iter().map(|&(at, _)| instance.families[at].setup_cost);
    own.chain(of_families).fold(0.0, |sum, cost| sum + cost)
}

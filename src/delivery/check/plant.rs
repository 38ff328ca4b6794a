//! The plant's part of a plan, by the checkers of production and of the factory.

use crate::delivery::{Instance, Plan};
use crate::factory::{self, ledger::Ledger};
use crate::kind::Kind;
use crate::report::Verdict;

pub(super) fn check(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    let (own, is_to_order) = (plan.at_plant(), instance.settings.is_to_order);
    if is_to_order {
        // The products go from their runs to their vehicles, so only the components have a stock.
        let releases = own.releases();
        let ledger = Ledger::new(&instance.factory, &releases);
        verdict.time_unit = Some(instance.factory.time_unit);
        factory::check::check(&instance.factory, &releases, &ledger, verdict);
        for it in &own.carried {
            let wording = "a setup is carried over, and there is no period before";
            verdict.reject("carry-over", instance.resource_words(it.resource), wording, (1.0, 0.0));
        }
    } else {
        *verdict = instance.shipping(plan).check(&own);
    }
    for violation in &mut verdict.violations {
        violation.rule = match violation.rule {
            "demand" => "shortage",
            "lot multiple" if violation.limit == 1.0 => "whole units",
            rule => rule,
        };
    }
    let has_overtime = instance.factory.resources.iter().any(|it| it.overtime_cost.is_some());
    verdict.costs.retain_mut(|(cause, _)| match *cause {
        "Holding stock" => {
            *cause = "Holding at the plant";
            !is_to_order
        }
        "Backlog" => false,
        "Overtime" => has_overtime,
        _ => true,
    });
    verdict.costs.sort_by_key(|(cause, _)| *cause != "Making");
}

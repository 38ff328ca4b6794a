//! Why there is no plan.

use super::model::flows::{Detail, Flows};
use super::needs::{firm_needs, least_by_good};
use super::sequences::MachineSequences;
use super::timetable::timetable;
use crate::engine::Search;
use crate::engine::simplex::{Lp, LpEnd};
use crate::kind::Kind;
use crate::report::exceeds;
use crate::report::format::{amount, labelled};
use crate::sequencing::{Instance, Plan};
use crate::tables::MOST_LISTED;

const MOST_REASONS: usize = 6;
const MOST_VARIABLES: usize = 30_000;

/// What rules out every plan at a glance.
pub fn obstacles(instance: &Instance) -> Vec<String> {
    let mut needs = firm_needs(instance);
    needs
        .iter_mut()
        .zip(&instance.items)
        .filter(|it| it.1.supplier.is_some())
        .for_each(|it| it.0.fill(0.0));
    let period = |at: usize| labelled("period", &instance.periods[at]);
    let mut reasons = Vec::new();
    for (good, needs) in
        instance.items.iter().zip(&needs).filter(|(good, _)| good.operations.is_empty())
    {
        reasons.extend(needs.iter().position(|&need| need > 1e-6).map(|at| {
            let (item, units) = (labelled("item", &good.name), amount(needs[at]));
            format!("{units} of {item} are needed in {}, and nothing makes it. Add an operation or a purchase price.", period(at))
        }));
    }
    for (item, needs) in instance.items.iter().zip(instance.certain_needs()) {
        reasons.extend(needs.too_early.filter(|it| exceeds(it.1, 0.0)).map(|(at, units)| {
            let (item, units) = (labelled("item", &item.name), amount(units));
            format!("{units} of {item} are needed in {}, before any order can arrive. Add stock or a receipt, or shorten its lead_time.", period(at))
        }));
    }
    let unit_times = least_by_good(instance, |at| instance.operations[at].unit_time);
    let resources_of = |good: usize| {
        instance.operations_of[good].iter().map(|&at| instance.operations[at].resource)
    };
    let all: Vec<usize> = (0..instance.machines.len()).collect();
    let mut groups: Vec<&[usize]> = all.chunks(1).collect();
    groups.extend((all.len() > 1).then_some(&all[..]));
    for group in groups {
        let goods: Vec<usize> = (0..needs.len())
            .filter(|&good| resources_of(good).all(|at| group.len() > 1 || group[0] == at))
            .collect();
        let (mut needed, mut available) = (0.0, 0.0);
        let overloaded = (0..instance.periods.len()).find(|&at| {
            needed += goods.iter().map(|&good| unit_times[good] * needs[good][at]).sum::<f64>();
            available += group.iter().map(|&it| instance.machines[it].latest_end(at)).sum::<f64>();
            exceeds(needed, available * (1.0 + 1e-5))
        });
        let name = if let [only] = group {
            labelled("resource", &instance.machines[*only].name)
        } else {
            "all resources together".to_owned()
        };
        reasons.extend(overloaded.filter(|_| group.len() == 1 || reasons.is_empty()).map(|at| {
            let (needed, available) = (amount(needed), amount(available));
            format!("By the end of {}, the runs alone need {needed} of time on {name}, and {available} is available. Add time, or let demand be late.", period(at))
        }));
    }
    reasons.truncate(MOST_REASONS);
    reasons
}

/// Once a relaxation or an exact model has been shown to have no solution.
pub fn prove(instance: &Instance, search: &mut Search<Plan>) {
    let mut reasons = least_violations(instance, search).unwrap_or_default();
    if reasons.is_empty() {
        reasons.push(
            "No order of the runs keeps every rule. Add time, let demand be late, or remove pins."
                .to_owned(),
        );
        reasons.extend(
            faults(instance, super::earliest_due::sequences(instance))
                .map(|it| format!("In the order of due dates, {it}.")),
        );
    }
    search.prove_infeasible(reasons);
}

/// After a search that found nothing, from where it ended.
pub fn explain(instance: &Instance, closest: MachineSequences, search: &mut Search<Plan>) {
    if search.best().is_none() && search.incumbent().reasons.is_empty() {
        let head = "No plan was found within the limit. That does not prove that there is none."
            .to_owned();
        search.explain(
            [head]
                .into_iter()
                .chain(faults(instance, closest).map(|it| format!("In the closest attempt, {it}.")))
                .collect(),
        );
    }
}

fn faults(instance: &Instance, sequences: MachineSequences) -> impl Iterator<Item = String> {
    instance
        .check(&timetable(instance, sequences))
        .violations
        .into_iter()
        .take(MOST_REASONS)
        .map(|it| it.describe())
}

/// What is left if the relaxation misses as few units as it can.
fn least_violations(instance: &Instance, search: &mut Search<Plan>) -> Option<Vec<String>> {
    let mut flows = Flows::new(instance, Detail::Elastic, MOST_VARIABLES)?;
    flows.linear.clear_costs();
    flows
        .stocks
        .violations
        .iter()
        .for_each(|it| flows.linear.set_cost(it.variable, 1.0 - 1e-4 * it.period as f64));
    let mut lp = Lp::new(&flows.linear, &[]);
    let mut violations = (lp.solve_in(f64::INFINITY, search) == LpEnd::Optimal)
        .then_some(flows.stocks.violations)?;
    violations.retain(|it| lp.value(it.variable) > 1e-5);
    violations.sort_by_key(|it| it.period);
    let reasons = violations.into_iter().take(MOST_LISTED).map(|it| {
        let (units, period) = (amount(lp.value(it.variable)), labelled("period", &instance.periods[it.period]));
        match it.good.map(|at| labelled("item", &instance.items[at].name)) {
            None => format!("At best, {units} units do not fit into the warehouse in {period}. Raise its capacity."),
            Some(item) if it.is_surplus => format!("At best, {units} of {item} are left at the end. Allow a final surplus."),
            Some(item) => format!("At best, {units} of {item} are missing in {period}."),
        }
    });
    Some(reasons.collect())
}

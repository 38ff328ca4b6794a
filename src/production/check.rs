//! The checker: every rule of a production plan, and its cost.

use super::ledger::Ledger;
use super::{Instance, Plan};
use crate::report::{Verdict, exceeds};
use std::collections::{BTreeMap, HashSet};

pub(super) fn check(instance: &Instance, plan: &Plan) -> Verdict {
    let ledger = Ledger::new(instance, plan);
    let mut verdict = Verdict::default();
    check_lots(instance, plan, &mut verdict);
    check_stock(instance, &ledger, &mut verdict);
    check_capacity(instance, &ledger, &mut verdict);
    check_pins(instance, plan, &mut verdict);
    verdict
}

fn place(instance: &Instance, item: usize, resource: usize, period: usize) -> String {
    let (item, resource) = (&instance.items[item].name, &instance.resources[resource].name);
    format!("{item} on {resource} in period {}", instance.periods[period])
}

fn check_pins(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    // The quantity made and the quantity pinned.
    let mut lots = BTreeMap::new();
    for (at, item) in instance.items.iter().enumerate() {
        lots.extend(
            item.pins
                .iter()
                .map(|(&(period, resource), &pinned)| ((period, at, resource), (0.0, pinned))),
        );
    }
    for lot in &plan.lots {
        let key = (lot.period, lot.item, lot.resource);
        if instance.frozen[lot.period] || lots.contains_key(&key) {
            lots.entry(key).or_default().0 += lot.quantity;
        }
    }
    for ((period, item, resource), (made, pinned)) in lots {
        if (made - pinned).abs() > 1e-9 * pinned {
            verdict.reject(
                "pin",
                place(instance, item, resource, period),
                "{actual} made, {limit} pinned",
                (made, pinned),
            );
        }
    }
}

fn check_lots(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    let (mut setups, mut making) = (0.0, 0.0);
    let mut seen = HashSet::with_capacity(plan.lots.len());
    for lot in &plan.lots {
        let item = &instance.items[lot.item];
        let mut reject = |rule, wording, figures| {
            verdict.reject(
                rule,
                place(instance, lot.item, lot.resource, lot.period),
                wording,
                figures,
            );
        };
        if lot.quantity < 0.0 || !lot.quantity.is_finite() {
            reject(
                "quantity",
                "the lot is {actual}, and must be {limit} or more",
                (lot.quantity, 0.0),
            );
        }
        if !seen.insert((lot.item, lot.resource, lot.period)) {
            reject("one lot", "{actual} or more rows, where {limit} is allowed", (2.0, 1.0));
        }
        match item.operation_on(lot.resource) {
            Some(operation) => {
                setups += operation.setup_cost;
                making += operation.unit_cost * lot.quantity;
            }
            None => reject(
                "operation",
                "{actual} made where the item has no operation",
                (lot.quantity, 0.0),
            ),
        }
    }
    verdict.costs.extend([("Setups", setups), ("Making", making)]);
}

fn check_stock(instance: &Instance, ledger: &Ledger, verdict: &mut Verdict) {
    let (mut holding, mut backlog) = (0.0, 0.0);
    for (item, stock) in instance.items.iter().zip(&ledger.stock) {
        let mut due = 0.0;
        for (period, &stock) in stock.iter().enumerate() {
            due += item.demand[period];
            let safety_stock = item.safety_stock[period];
            holding += item.holding_cost * stock.max(safety_stock);
            backlog += item.backlog_cost.unwrap_or(0.0) * (safety_stock - stock).max(0.0);
            let may_be_late = item.backlog_cost.is_some() && period + 1 < instance.periods.len();
            // Room for rounded lots, but never for a missing unit.
            let forgiven = 1e-9 + (1e-6 * (due + safety_stock)).min(1e-3);
            if !may_be_late && stock < -forgiven {
                let rule = if item.backlog_cost.is_some() { "final backlog" } else { "demand" };
                let place = format!("{} by period {}", item.name, instance.periods[period]);
                verdict.reject(rule, place, "{actual} supplied, {limit} due", (due + stock, due));
            } else if !may_be_late && stock < safety_stock - forgiven {
                let place = format!("{} in period {}", item.name, instance.periods[period]);
                verdict.reject(
                    "safety stock",
                    place,
                    "{actual} in stock, {limit} required",
                    (stock, safety_stock),
                );
            }
        }
    }
    verdict.costs.extend([("Holding stock", holding), ("Backlog", backlog)]);
}

fn check_capacity(instance: &Instance, ledger: &Ledger, verdict: &mut Verdict) {
    let mut overtime = 0.0;
    for (resource, loads) in instance.resources.iter().zip(&ledger.loads) {
        for ((load, &capacity), period) in
            loads.iter().zip(&resource.capacity).zip(&instance.periods)
        {
            if let Some(cost) = resource.overtime_cost {
                overtime += cost * load.beyond(capacity);
            } else if exceeds(load.total(), capacity) {
                let place = format!("resource {} in period {period}", resource.name);
                let wording = "{actual} time units needed, {limit} available";
                verdict.reject("capacity", place, wording, (load.total(), capacity));
            }
        }
    }
    verdict.costs.push(("Overtime", overtime));
}

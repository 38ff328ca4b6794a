//! The lots against the runs that they sum up, and against the pins.

use super::{of_good, of_lot};
use crate::report::Verdict;
use crate::sequencing::ledger::Ledger;
use crate::sequencing::plan::Lot;
use crate::sequencing::{Instance, Plan};
use std::collections::{BTreeMap, BTreeSet};

pub(super) fn check(instance: &Instance, plan: &Plan, ledger: &Ledger, verdict: &mut Verdict) {
    let run = Plan::new(plan.activities.clone(), Vec::new());
    let place = |lot: &Lot| of_lot(instance, lot.item, lot.resource, lot.period);
    let figure = |figures: &BTreeMap<Lot, f64>, lot: &Lot| figures.get(lot).copied().unwrap_or(0.0);
    let pinned = instance.operations.iter().flat_map(|operation| {
        let (resource, item) = (operation.resource, operation.item);
        operation.lot_pins.keys().map(move |&period| Lot { period, resource, item })
    });
    let lots: BTreeSet<Lot> =
        run.lots.keys().chain(plan.lots.keys()).copied().chain(pinned).collect();
    for lot in &lots {
        let (made, stated) = (figure(&run.lots, lot), figure(&plan.lots, lot));
        if made == 0.0 && instance.operation_of(lot.item, lot.resource).is_none() {
            verdict.reject(
                "operation",
                place(lot),
                "the lot is {actual}, and the resource can make {limit}",
                (stated, 0.0),
            );
        } else if stated < 0.0 {
            verdict.reject(
                "quantity",
                place(lot),
                "the lot is {actual}, and the least is {limit}",
                (stated, 0.0),
            );
        } else if verdict.differs(stated, made) {
            verdict.reject(
                "lot",
                place(lot),
                "the lot is {actual}, and its runs make {limit}",
                (stated, made),
            );
        }
        let pin = instance
            .operation_of(lot.item, lot.resource)
            .and_then(|at| instance.lot_pin(at, lot.period));
        if let Some(pin) = pin.filter(|&pin| verdict.differs(made, pin)) {
            verdict.reject(
                "pin",
                place(lot),
                "the lot is {actual}, and is pinned at {limit}",
                (made, pin),
            );
        }
    }
    for (lot, &stated) in
        plan.positions.iter().filter(|(lot, stated)| figure(&run.positions, lot) != **stated)
    {
        let figures = (stated, figure(&run.positions, lot));
        verdict.reject(
            "lot",
            place(lot),
            "its position is {actual}, and by its runs {limit}",
            figures,
        );
    }
    check_order(instance, &run, verdict);
    for (item, bought) in ledger.bought.iter().enumerate().take(instance.item_count) {
        for (period, &bought) in bought.iter().enumerate() {
            if let Some(pin) =
                instance.purchase_pin(item, period).filter(|&pin| verdict.differs(bought, pin))
            {
                let wording = "{actual} are bought, and the purchase is pinned at {limit}";
                verdict.reject("pin", of_good(instance, item, period), wording, (bought, pin));
            }
        }
    }
}

fn check_order(instance: &Instance, run: &Plan, verdict: &mut Verdict) {
    let pin = |(lot, position): (&Lot, &f64)| {
        let operation = &instance.operations[instance.operation_of(lot.item, lot.resource)?];
        Some((*lot, *position as usize, *operation.position_pins.get(&lot.period)?))
    };
    let mut pinned: Vec<_> = run.positions.iter().filter_map(pin).collect();
    pinned.sort_by_key(|&(lot, position, _)| (lot.period, lot.resource, position));
    for (&(before, _, earlier), &(lot, _, own)) in pinned.iter().zip(pinned.iter().skip(1)) {
        if (before.period, before.resource) == (lot.period, lot.resource) && own < earlier {
            let wording = "it is pinned to position {limit}, and runs after position {actual}";
            verdict.reject(
                "pin",
                of_lot(instance, lot.item, lot.resource, lot.period),
                wording,
                (earlier, own),
            );
        }
    }
}

//! The lots against the runs that they sum up, and their order against the pins.

use super::of_lot;
use crate::report::Verdict;
use crate::sequencing::plan::Lot;
use crate::sequencing::{Instance, Plan};
use std::collections::{BTreeMap, BTreeSet};

pub(super) fn check(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    let run = Plan::new(plan.activities.clone(), Vec::new());
    let place = |lot: &Lot| of_lot(instance, lot.item, lot.resource, lot.period);
    let figure = |figures: &BTreeMap<Lot, f64>, lot: &Lot| figures.get(lot).copied().unwrap_or(0.0);
    let lots: BTreeSet<Lot> = run.lots.keys().chain(plan.lots.keys()).copied().collect();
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

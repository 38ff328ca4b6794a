//! Whether each run has its components at the moment when it takes them.

use super::of_good;
use crate::report::format::amount;
use crate::report::{Verdict, exceeds, tolerance};
use crate::sequencing::ledger::Ledger;
use crate::sequencing::{Instance, Plan};
use std::collections::BTreeMap;

/// Units that a run gives or takes.
#[derive(Clone, Copy)]
struct Flow {
    start: f64,
    end: f64,
    units: f64,
}

#[derive(Default)]
struct Flows {
    given: Vec<Flow>,
    taken: Vec<Flow>,
}

impl Flow {
    fn streamed_by(&self, time: f64) -> f64 {
        if time >= self.end {
            self.units
        } else {
            self.units * ((time - self.start) / (self.end - self.start)).max(0.0)
        }
    }
}

pub(super) fn check(instance: &Instance, plan: &Plan, ledger: &Ledger, verdict: &mut Verdict) {
    let mut all = BTreeMap::<(usize, usize), Flows>::new();
    for activity in &plan.activities {
        let Some((lot, quantity)) = activity.lot() else { continue };
        let Some(at) = instance.operation_of(lot.item, lot.resource) else { continue };
        let good = instance.operations[at].good;
        let flow = |units: f64| Flow { start: activity.start, end: activity.end, units };
        if !instance.goods[good].parents.is_empty() {
            all.entry((lot.period, good)).or_default().given.push(flow(quantity));
        }
        for &(component, each) in &instance.goods[good].components {
            all.entry((lot.period, component)).or_default().taken.push(flow(each * quantity));
        }
    }
    for ((period, at), flows) in all {
        let good = &instance.goods[at];
        let before =
            period.checked_sub(1).map_or(good.initial_stock, |before| ledger.stock[at][before]);
        let opening = before.max(0.0) + ledger.bought[at][period] + good.receipts[period];
        let turnover: f64 = ledger.used[at][..=period].iter().chain(&good.demand[..period]).sum();
        // The stock is lowest when a run starts, or when one that streams from it ends.
        let moments = flows
            .taken
            .iter()
            .flat_map(|it| [it.start, it.end])
            .chain(flows.given.iter().map(|it| it.start));
        let balances =
            moments.map(|time| (time, flows.until(time, instance.settings.streams_lots)));
        let first = balances
            .filter(|(_, (given, taken))| {
                verdict.is_beyond(taken - opening - given, turnover.max(1.0))
            })
            .min_by(|a, b| a.0.total_cmp(&b.0));
        if let Some((time, (given, taken))) = first {
            let place = format!("{}, at {}", of_good(instance, at, period), amount(time));
            let wording = "runs have taken {actual} of it by then, and {limit} are ready";
            verdict.reject("components", place, wording, (taken, opening + given));
        }
    }
}

impl Flows {
    /// What has been given and taken by this time.
    fn until(&self, time: f64, is_streamed: bool) -> (f64, f64) {
        let whole = |flow: &Flow, has_moved: bool| if has_moved { flow.units } else { 0.0 };
        let given = |flow: &Flow| match is_streamed {
            true => flow.streamed_by(time + tolerance(time.max(1.0))),
            false => whole(flow, !exceeds(flow.end, time)),
        };
        let taken = |flow: &Flow| {
            if is_streamed { flow.streamed_by(time) } else { whole(flow, flow.start <= time) }
        };
        (self.given.iter().map(given).sum(), self.taken.iter().map(taken).sum())
    }
}

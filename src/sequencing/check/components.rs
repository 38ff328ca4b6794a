//! Whether each run has its components at the moment when it takes them.

use super::of_good;
use crate::factory::ledger::Ledger;
use crate::report::format::amount;
use crate::report::{Verdict, exceeds, tolerance};
use crate::sequencing::{Instance, Plan};
use std::collections::{BTreeMap, HashSet};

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

pub(super) fn check(
    instance: &Instance,
    plan: &Plan,
    (ledger, on_hand): (&Ledger, &[Vec<f64>]),
    verdict: &mut Verdict,
) {
    for ((period, at), flows) in
        flows(instance, plan).into_iter().filter(|it| !it.1.taken.is_empty())
    {
        let (item, totals) = (&instance.items[at], &ledger.flows[at]);
        let given: f64 = flows.given.iter().map(|it| it.units).sum();
        let arrived = totals.arrived[period] - given + item.receipts[period];
        let mut kept = period
            .checked_sub(1)
            .map_or((item.initial_stock - totals.used_before).max(0.0), |before| {
                on_hand[at][before]
            });
        // Else a run could start on old units that the plan says it leaves alone.
        if period > 0 && instance.passes_on_age(at) {
            kept = kept.min(ledger.shelves[at][period].used[1..].iter().sum());
        }
        let opening = kept + arrived;
        let turnover: f64 = totals.used[..=period].iter().chain(&item.demand[..period]).sum();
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

/// By period and item, what runs give and take within their own period.
fn flows(instance: &Instance, plan: &Plan) -> BTreeMap<(usize, usize), Flows> {
    let (mut all, mut begun) = (BTreeMap::<_, Flows>::new(), HashSet::new());
    for activity in &plan.activities {
        let Some((lot, quantity)) = activity.lot() else { continue };
        let Some(at) = instance.operation_of(lot.item, lot.resource) else { continue };
        let (good, start, end) = (instance.operations[at].good, activity.start, activity.end);
        let item = &instance.items[good];
        let by_products = item.by_products.iter().map(|link| (link.item, link.quantity));
        for (output, each) in [(good, item.good_share)].into_iter().chain(by_products) {
            if item.lead_time == 0 && !instance.items[output].parents.is_empty() {
                let flow = Flow { start, end, units: each * quantity };
                all.entry((lot.period, output)).or_default().given.push(flow);
            }
        }
        let is_first = item.takes_fixed_quantity() && begun.insert((at, lot.period));
        for link in item.components.iter().filter(|link| link.periods_ahead == 0) {
            let taken = &mut all.entry((lot.period, link.item)).or_default().taken;
            taken.push(Flow { start, end, units: link.quantity * quantity });
            taken.extend(is_first.then_some(Flow { start, end: start, units: link.fixed }));
        }
    }
    all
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

//! The flow of setups as the (l,S) separator sees it: until a resource is set up for a good, its
//! echelon needs must come from stock, be bought or be late.

use super::flows::Flows;
use crate::engine::simplex::Cut;
use crate::factory::model::Link;
use crate::factory::relaxation::ls_cuts::{
    Echelon, OneCutPer, Period, SeparatorParameters, Source,
};
use crate::sequencing::Instance;
use std::collections::BTreeMap;

const SEPARATOR: SeparatorParameters =
    SeparatorParameters { max_span: 64, min_violation: 1e-3, one_cut_per: OneCutPer::FirstPeriod };

/// Of the goods that are made, and whose echelon stock is no more than a sum of stocks.
pub struct LsSeparator(Vec<Echelon>);

impl LsSeparator {
    pub fn new(flows: &Flows) -> Self {
        let instance = flows.instance;
        let mut makers = vec![Vec::new(); instance.items.len()];
        for pool in &flows.pools {
            for (place, &at) in instance.machines[pool.members[0]].operations.iter().enumerate() {
                makers[instance.operations[at].good].push((&pool.shifts, place));
            }
        }
        let mut echelons = Vec::new();
        for (members, makers) in members(instance).iter().zip(makers) {
            if makers.is_empty() || !members.keys().all(|&at| instance.items[at].has_plain_stock())
            {
                continue;
            }
            let mut periods = balances(flows, members);
            for (shifts, place) in makers {
                for (period, shift) in periods.iter_mut().zip(shifts) {
                    period.sources.push(Source::Carried(shift.opening[place]));
                    period.sources.push(Source::Setup(shift.entered[place]));
                }
            }
            echelons.push(Echelon(periods));
        }
        Self(echelons)
    }

    pub fn separate(&self, values: &[f64]) -> Vec<Cut> {
        self.0.iter().flat_map(|echelon| echelon.separate(values, &SEPARATOR)).collect()
    }
}

/// By good: itself and the goods that it goes into, each with the units of it in one of them.
fn members(instance: &Instance) -> Vec<BTreeMap<usize, f64>> {
    let mut members = vec![BTreeMap::new(); instance.items.len()];
    for &at in &instance.parents_first {
        let mut own = BTreeMap::from([(at, 1.0)]);
        for &Link { item: parent, quantity: each, .. } in &instance.items[at].parents {
            for (&member, units) in &members[parent] {
                *own.entry(member).or_default() += each * units;
            }
        }
        members[at] = own;
    }
    members
}

/// The needs, stocks, backlogs and purchases of an echelon.
fn balances(flows: &Flows, members: &BTreeMap<usize, f64>) -> Vec<Period> {
    let mut periods = vec![Period::default(); flows.instance.periods.len()];
    for (&member, &units) in members {
        let good = &flows.instance.items[member];
        let mut net_need = -good.initial_stock;
        for (at, period) in periods.iter_mut().enumerate() {
            let (stock, backlog) = flows.stocks.balances[member][at];
            let bought = flows.stocks.orders.variables[member].bought[at];
            net_need += good.requirement(at) - good.receipts[at];
            period.net_need += units * net_need;
            period.stock.push((stock, units));
            period.backlog.extend(backlog.map(|late| (late, units)));
            period.sources.extend(bought.map(|bought| Source::Free(bought, units)));
        }
    }
    periods
}

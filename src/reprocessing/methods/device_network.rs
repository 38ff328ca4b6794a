//! The ways one device's units can go, as a network: from returns and the supplier, through washes
//! and stores, to demand.
//!
//! Three things that never help are left out: buying in a period without demand, washing after the
//! last demand, and packing a unit unprotected only to let it expire.

use super::draft::Draft;
use super::limits::SharedLimits;
use crate::engine::flow::Network;
use crate::reprocessing::Instance;
use crate::reprocessing::instance::{Device, Packing};
use std::ops::Range;

/// What a unit on an arc means for the plan.
#[derive(Clone, Copy, Debug)]
enum Step {
    Wait,
    Buy {
        period: usize,
    },
    Wash {
        programme: usize,
    },
    PackProtected {
        period: usize,
    },
    /// Packed unprotected in one period, and issued in this or a later one.
    PackUnprotected {
        period: usize,
        issued: usize,
    },
    IssueProtected {
        period: usize,
    },
    IssueOpening {
        period: usize,
        age: usize,
    },
}

#[derive(Clone, Debug)]
pub(super) struct Arc {
    step: Step,
    /// Per unit.
    pub cost: f64,
    /// Each unit takes the device's volume of these.
    pub limits: Range<usize>,
}

pub(super) struct DeviceNetwork {
    pub network: Network,
    pub arcs: Vec<Arc>,
    /// The period and the arc of each possible order, in order of time.
    pub orders: Vec<(usize, usize)>,
    pub volume: f64,
    pub order_cost: f64,
}

impl DeviceNetwork {
    pub fn new(instance: &Instance, device: &Device, limits: &SharedLimits) -> Self {
        let (periods, shelf_life) = (instance.periods.len(), instance.shelf_life);
        let (volume, order_cost) = (device.volume, device.order_cost);
        let mut this = Self {
            network: Network::new(),
            arcs: Vec::new(),
            orders: Vec::new(),
            volume,
            order_cost,
        };
        let is_due = |&period: &usize| device.demand[period] > 0;
        let due: Vec<(usize, usize)> = (0..periods)
            .filter(is_due)
            .map(|at| (at, this.network.add_node(-device.demand[at])))
            .collect();
        let due_within = |first: usize, last: usize| {
            due.iter().filter(move |(at, _)| (first..=last).contains(at))
        };
        let needed_until = due.last().map_or(0, |&(period, _)| period + 1);

        // Where the used and the protected units are waiting, and since when.
        let mut used: Vec<(usize, usize)> = Vec::new();
        let mut protected = (0, this.network.add_node(device.opening_protected));
        let mut arrived = device.opening_used;
        for period in 0..needed_until {
            arrived += device.returns[period];
            let loads = |&programme: &usize| {
                limits.loads[period][programme].map(|load| (programme, load.limit))
            };
            let loads: Vec<(usize, usize)> = device.programmes.iter().filter_map(loads).collect();
            if period > 0 && (is_due(&period) || !loads.is_empty()) {
                let (since, from) =
                    std::mem::replace(&mut protected, (period, this.network.add_node(0)));
                this.link(
                    from,
                    protected.1,
                    Step::Wait,
                    0.0,
                    limits.store(Packing::Protected, since..period),
                );
            }
            for &(_, demand) in due_within(period, period) {
                this.orders.push((period, this.arcs.len()));
                this.link(
                    Network::ROOT,
                    protected.1,
                    Step::Buy { period },
                    device.unit_price,
                    0..0,
                );
                this.link(protected.1, demand, Step::IssueProtected { period }, 0.0, 0..0);
            }
            if loads.is_empty() {
                continue;
            }
            let (dirty, clean) =
                (this.network.add_node(std::mem::take(&mut arrived)), this.network.add_node(0));
            used.push((period, dirty));
            for (programme, limit) in loads {
                this.link(dirty, clean, Step::Wash { programme }, 0.0, limit..limit + 1);
            }
            this.link(
                clean,
                protected.1,
                Step::PackProtected { period },
                device.protected_pack_cost,
                0..0,
            );
            for &(issued, demand) in due_within(period, period + shelf_life) {
                let stored = limits.store(Packing::Unprotected, period..issued);
                this.link(
                    clean,
                    demand,
                    Step::PackUnprotected { period, issued },
                    device.unprotected_pack_cost,
                    stored,
                );
            }
        }
        this.link(
            protected.1,
            Network::ROOT,
            Step::Wait,
            0.0,
            limits.store(Packing::Protected, protected.0..periods),
        );
        let used_from = |period: usize| {
            used.iter().find(|(at, _)| *at >= period).map_or(Network::ROOT, |&(_, node)| node)
        };
        for &(period, node) in &used {
            this.link(node, used_from(period + 1), Step::Wait, 0.0, 0..0);
        }
        for (&age, &units) in &device.opening_unprotected {
            let (batch, expiry) = (this.network.add_node(units), (shelf_life - age).min(periods));
            for &(period, demand) in due.iter().filter(|(period, _)| *period < expiry) {
                let step = Step::IssueOpening { period, age: age + period + 1 };
                this.link(batch, demand, step, 0.0, limits.store(Packing::Unprotected, 0..period));
            }
            this.link(
                batch,
                used_from(expiry),
                Step::Wait,
                0.0,
                limits.store(Packing::Unprotected, 0..expiry),
            );
        }
        this
    }

    fn link(&mut self, from: usize, to: usize, step: Step, cost: f64, limits: Range<usize>) {
        self.network.add_arc(from, to);
        self.arcs.push(Arc { step, cost, limits });
    }

    pub fn is_order(&self, arc: usize) -> bool {
        matches!(self.arcs[arc].step, Step::Buy { .. })
    }

    /// Writes a flow into the draft of a plan.
    pub fn record(&self, device: usize, flows: &[i64], draft: &mut Draft) {
        // A period's washes come before its packing among the arcs.
        let mut unpacked: Vec<(usize, i64)> = Vec::new();
        for (arc, &units) in self.arcs.iter().zip(flows).filter(|(_, units)| **units > 0) {
            let mut pack = |period: usize, packing: Packing, draft: &mut Draft| {
                let mut open = units;
                unpacked.retain_mut(|(programme, washed)| {
                    let taken = open.min(*washed);
                    draft.wash(device, period, *programme, packing, taken);
                    (open, *washed) = (open - taken, *washed - taken);
                    *washed > 0
                });
            };
            match arc.step {
                Step::Wait => {}
                Step::Buy { period } => draft.buy(device, period, units),
                Step::Wash { programme } => unpacked.push((programme, units)),
                Step::PackProtected { period } => pack(period, Packing::Protected, draft),
                Step::PackUnprotected { period, issued } => {
                    pack(period, Packing::Unprotected, draft);
                    draft.issue(device, issued, Some(issued - period), units);
                }
                Step::IssueProtected { period } => draft.issue(device, period, None, units),
                Step::IssueOpening { period, age } => draft.issue(device, period, Some(age), units),
            }
        }
    }
}

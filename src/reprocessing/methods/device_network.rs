//! The ways one device's units can go, as a network: from returns and the supplier, through washes
//! and stores, to demand.
//!
//! Three things that never help are left out, unless pins ask for them: buying in a period without
//! demand, washing after the last demand, and packing a unit unprotected only to let it expire.

use super::draft::Draft;
use super::limits::SharedLimits;
use super::pinned;
use crate::engine::flow::Network;
use crate::reprocessing::Instance;
use crate::reprocessing::instance::Packing;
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
    /// From unprotected stock that is given: at the start, or by a pin.
    IssueGiven {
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
    /// Of the pinned orders and washes.
    pub fixed_cost: f64,
}

impl DeviceNetwork {
    pub fn new(instance: &Instance, at: usize, limits: &SharedLimits) -> Self {
        let (device, pins) = (&instance.devices[at], &instance.pins);
        let (periods, shelf_life) = (instance.periods.len(), instance.shelf_life);
        let (volume, order_cost) = (device.volume, device.order_cost);
        let mut this = Self {
            network: Network::new(),
            arcs: Vec::new(),
            orders: Vec::new(),
            volume,
            order_cost,
            fixed_cost: pinned::cost(instance, at),
        };
        let is_due = |&period: &usize| device.demand[period] > 0;
        let due: Vec<(usize, usize)> = (0..periods)
            .filter(is_due)
            .map(|at| (at, this.network.add_node(-device.demand[at])))
            .collect();
        let due_within = |first: usize, last: usize| {
            due.iter().filter(move |(at, _)| (first..=last).contains(at))
        };
        let ordered = |period: usize| pins.order(period, at).unwrap_or(0);
        let is_busy = |period: usize| {
            pinned::required(device, period) > 0
                || ordered(period) > 0
                || pins.washed(period, at) != [0; 2]
        };
        let needed_until =
            (0..periods).rfind(|&period| is_busy(period)).map_or(0, |period| period + 1);
        // The period of the wash and the units, for unprotected stock that is given.
        let mut batches: Vec<(i64, i64)> = device
            .opening_unprotected
            .iter()
            .map(|(&age, &units)| (-1 - age as i64, units))
            .collect();

        // Where the used and the protected units are waiting, and since when.
        let mut used: Vec<(usize, usize)> = Vec::new();
        let mut protected = (0, this.network.add_node(pinned::spare_at_start(device)));
        let mut arrived = device.opening_used;
        for period in 0..needed_until {
            arrived += device.returns[period];
            let loads = |&programme: &usize| {
                limits.loads[period][programme].map(|load| (programme, load.limit))
            };
            let loads: Vec<(usize, usize)> = device.programmes.iter().filter_map(loads).collect();
            let may_order = pinned::may_order(instance, at, period);
            if period > 0 && (is_busy(period) || may_order || !loads.is_empty()) {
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
            let [washed_protected, washed_unprotected] = pins.washed(period, at);
            this.network.add_supply(protected.1, ordered(period) + washed_protected);
            batches.extend((washed_unprotected > 0).then_some((period as i64, washed_unprotected)));
            if may_order {
                this.orders.push((period, this.arcs.len()));
                this.link(
                    Network::ROOT,
                    protected.1,
                    Step::Buy { period },
                    device.unit_price,
                    0..0,
                );
            }
            for &(_, demand) in due_within(period, period) {
                this.link(protected.1, demand, Step::IssueProtected { period }, 0.0, 0..0);
            }
            if loads.is_empty() {
                continue;
            }
            let dirty = this
                .network
                .add_node(std::mem::take(&mut arrived) - washed_protected - washed_unprotected);
            used.push((period, dirty));
            let is_free = |programme: usize, packing: Packing| {
                pins.wash(period, at, programme, packing).is_none()
            };
            let wash = |this: &mut Self, packing: Packing| {
                let clean = this.network.add_node(0);
                for &(programme, limit) in
                    loads.iter().filter(|(programme, _)| is_free(*programme, packing))
                {
                    this.link(dirty, clean, Step::Wash { programme }, 0.0, limit..limit + 1);
                }
                clean
            };
            let mut clean = wash(&mut this, Packing::Protected);
            this.link(
                clean,
                protected.1,
                Step::PackProtected { period },
                device.protected_pack_cost,
                0..0,
            );
            // The two packings share their washes, unless pins tell them apart.
            if loads.iter().any(|&(programme, _)| {
                is_free(programme, Packing::Protected) != is_free(programme, Packing::Unprotected)
            }) {
                clean = wash(&mut this, Packing::Unprotected);
            }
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
        for (washed, units) in batches {
            let (first, expiry) = (
                washed.max(0) as usize,
                (washed + shelf_life as i64 + 1).min(periods as i64) as usize,
            );
            let batch = this.network.add_node(units);
            for &(period, demand) in
                due.iter().filter(|(period, _)| (first..expiry).contains(period))
            {
                let step = Step::IssueGiven { period, age: (period as i64 - washed) as usize };
                this.link(
                    batch,
                    demand,
                    step,
                    0.0,
                    limits.store(Packing::Unprotected, first..period),
                );
            }
            this.link(
                batch,
                used_from(expiry),
                Step::Wait,
                0.0,
                limits.store(Packing::Unprotected, first..expiry),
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
                Step::IssueGiven { period, age } => draft.issue(device, period, Some(age), units),
            }
        }
    }
}

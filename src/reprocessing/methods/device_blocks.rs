//! Reprocessing as a decomposition. First come the devices, one block each with a decision per
//! order; then the periods with washer time, one block each with a decision per programme's loads.

use super::device_network::DeviceNetwork;
use super::draft::SLACK;
use super::limits::{LoadLimit, SharedLimits};
use super::load_mix::{LoadMix, Offer};
use super::order_search::OrderSearch;
use super::whole_units::WholeUnits;
use crate::engine::Search;
use crate::engine::decomposition::{Blocks, Column, Decision, Effort, Limit, Mix, Range};
use crate::reprocessing::{Instance, Plan};
use std::collections::{HashMap, HashSet};

/// Every column holds a number per arc, so more would take gigabytes.
const MOST_ARCS: usize = 3_000_000;
/// Chains of moves per limit: for each better set of decisions, and for the best one at the end.
const SHORT_POLISH: usize = 30;
const LONG_POLISH: usize = 1_500;

pub(super) struct DeviceBlocks<'a> {
    instance: &'a Instance,
    limits: Vec<Limit>,
    devices: Vec<DeviceNetwork>,
    searches: Vec<OrderSearch>,
    /// Each period with washer time, and its programmes.
    shifts: Vec<(usize, Vec<(usize, LoadLimit)>)>,
    load_mix: LoadMix,
    /// Running totals by limit: of the prices before pricing, of the usage after it.
    totals: Vec<f64>,
    steps: u64,
    /// The latest mixes that were made a plan, and their prices.
    realised: Option<(Vec<Mix>, Vec<f64>)>,
}

impl<'a> DeviceBlocks<'a> {
    /// `None` if the networks would be too large.
    pub fn new(instance: &'a Instance) -> Option<Self> {
        let shared = SharedLimits::new(instance);
        let (mut devices, mut arcs) = (Vec::new(), 0);
        for device in 0..instance.devices.len() {
            let network = DeviceNetwork::new(instance, device, &shared);
            arcs += network.arcs.len();
            (arcs <= MOST_ARCS).then(|| devices.push(network))?;
        }
        let programmes = |loads: &Vec<Option<LoadLimit>>| -> Vec<(usize, LoadLimit)> {
            loads
                .iter()
                .enumerate()
                .filter_map(|(programme, load)| Some((programme, (*load)?)))
                .collect()
        };
        let shifts = shared.loads.iter().map(programmes).enumerate();
        Some(Self {
            instance,
            shifts: shifts.filter(|(_, programmes)| !programmes.is_empty()).collect(),
            limits: shared.limits,
            searches: devices.iter().map(OrderSearch::new).collect(),
            devices,
            load_mix: LoadMix::default(),
            totals: Vec::new(),
            steps: 0,
            realised: None,
        })
    }

    pub fn shift_blocks(&self) -> std::ops::Range<usize> {
        self.devices.len()..self.devices.len() + self.shifts.len()
    }

    /// The devices that have no plan even with the washers and stores to themselves.
    pub fn hopeless_devices(&mut self) -> Vec<usize> {
        let (prices, mut column) = (vec![0.0; self.limits.len()], Column::default());
        let devices = 0..self.devices.len();
        let has_no_flow = |&at: &usize| {
            let all_open = vec![Range::only(1); self.devices[at].orders.len()];
            self.price_device(at, &prices, &all_open, Effort::Proof, &mut column).is_none()
        };
        devices.filter(has_no_flow).collect()
    }

    /// Rounds the best mixes once more, and searches longer for whole units that fill the loads.
    pub fn polish(&mut self, search: &mut Search<Plan>) -> bool {
        let Some((mixes, prices)) = &self.realised else { return false };
        self.round(mixes, prices, LONG_POLISH, search);
        true
    }

    fn round(
        &self,
        mixes: &[Mix],
        prices: &[f64],
        chains_per_limit: usize,
        search: &mut Search<Plan>,
    ) {
        search.budget.spend(10_000 * self.devices.len() as u64);
        let mut capacities: Vec<f64> = self.limits.iter().map(|limit| limit.capacity).collect();
        for ((period, programmes), mix) in self.shifts.iter().zip(&mixes[self.devices.len()..]) {
            // Round down; then up where time is left, the largest fraction first.
            let time = |programme: usize| self.instance.programmes[programme].time;
            let mut loads: Vec<_> =
                programmes.iter().zip(mix.quantities.iter().map(|mean| mean + 1e-6)).collect();
            loads.sort_by(|a, b| b.1.fract().total_cmp(&a.1.fract()));
            let busy: f64 =
                loads.iter().map(|((programme, _), mean)| time(*programme) * mean.floor()).sum();
            let mut time_left = self.instance.washer_time[*period] - busy;
            for (&(programme, load), mean) in loads {
                let rounds_up = mean.fract() > 1e-5 && time(programme) <= time_left;
                time_left -= if rounds_up { time(programme) } else { 0.0 };
                capacities[load.limit] +=
                    self.instance.load_volume * if rounds_up { mean.ceil() } else { mean.floor() };
            }
        }
        if let Some(mut units) = WholeUnits::round(&self.devices, mixes, capacities, prices, search)
        {
            units.improve(chains_per_limit * self.limits.len(), search);
            search.offer(units.draft().finish(self.instance));
        }
    }

    fn price_device(
        &mut self,
        at: usize,
        prices: &[f64],
        ranges: &[Range],
        effort: Effort,
        column: &mut Column,
    ) -> Option<f64> {
        let (device, search, totals) =
            (&self.devices[at], &mut self.searches[at], &mut self.totals);
        totals.clear();
        totals.push(0.0);
        totals.extend(prices.iter().scan(0.0, |sum, price| {
            *sum += price;
            Some(*sum)
        }));
        for (cost, arc) in search.simplex.costs_mut().iter_mut().zip(&device.arcs) {
            *cost = arc.cost + device.volume * (totals[arc.limits.end] - totals[arc.limits.start]);
        }
        let priced = search.solve(device, ranges, effort);
        self.steps += std::mem::take(&mut search.simplex.steps)
            + (4 * prices.len() + 6 * device.arcs.len()) as u64;

        let flows = search.simplex.flows();
        column.quantities.clear();
        column.quantities.extend(flows.iter().map(|&units| units as f64));
        column.decisions.clear();
        let orders = device.orders.iter().zip(ranges);
        column
            .decisions
            .extend(orders.map(|(&(_, arc), range)| range.least.max((flows[arc] > 0).into())));
        column.cost =
            device.fixed_cost + device.order_cost * f64::from(column.decisions.iter().sum::<i32>());
        totals.fill(0.0);
        for (arc, &units) in
            device.arcs.iter().zip(&column.quantities).filter(|(_, units)| **units > 0.0)
        {
            column.cost += arc.cost * units;
            totals[arc.limits.clone()].iter_mut().for_each(|total| *total += units);
        }
        column.usage.clear();
        let used = totals.iter().zip(0..).filter(|(units, _)| **units > 0.0);
        column.usage.extend(used.map(|(units, limit)| (limit, device.volume * units)));
        Some(device.fixed_cost + priced?)
    }

    fn price_shift(
        &mut self,
        at: usize,
        prices: &[f64],
        ranges: &[Range],
        column: &mut Column,
    ) -> Option<f64> {
        let (instance, (period, programmes)) = (self.instance, &self.shifts[at]);
        let (mut time_left, mut priced) = (instance.washer_time[*period], 0.0);
        self.load_mix.offers.clear();
        for (id, ((programme, load), range)) in programmes.iter().zip(ranges).enumerate() {
            let (cost, time) =
                (instance.programmes[*programme].cost, instance.programmes[*programme].time);
            let profit = prices[load.limit] * instance.load_volume - cost;
            time_left -= time * f64::from(range.least);
            priced -= profit * f64::from(range.least);
            let offer = Offer { id, profit, time, most: range.most - range.least };
            self.load_mix.offers.extend((profit > 0.0 && offer.most > 0).then_some(offer));
        }
        if time_left < -SLACK {
            return None;
        }
        priced -= self.load_mix.solve(time_left);
        self.steps += 100 + 20 * self.load_mix.nodes;

        column.decisions.clear();
        column.decisions.extend(ranges.iter().map(|range| range.least));
        for (offer, count) in self.load_mix.offers.iter().zip(&self.load_mix.best) {
            column.decisions[offer.id] += count;
        }
        column.cost = 0.0;
        column.usage.clear();
        for ((programme, load), &count) in programmes.iter().zip(&column.decisions) {
            column.cost += instance.programmes[*programme].cost * f64::from(count);
            column.usage.push((load.limit as u32, -instance.load_volume * f64::from(count)));
        }
        column.quantities.clear();
        column.quantities.extend(column.decisions.iter().map(|&count| f64::from(count)));
        Some(priced)
    }
}

impl Blocks for DeviceBlocks<'_> {
    type Plan = Plan;

    const QUICK_IS_PROOF: bool = false;
    const SPARE_COLUMNS: usize = 12;
    // A shift jumps from no loads to all loads at one price.
    const WARM_UP_ROUNDS: u64 = 1;

    fn limits(&self) -> Vec<Limit> {
        self.limits.clone()
    }

    fn decisions(&self) -> Vec<Vec<Decision>> {
        let orders = self.devices.iter().map(|device| {
            // Free orders are always open, so that nothing branches on them.
            let range = if device.order_cost > 0.0 { Range::up_to(1) } else { Range::only(1) };
            let order = |&(period, _): &(usize, usize)| Decision {
                range,
                period,
                weight: 0.2 * device.order_cost,
                is_minor: true,
            };
            device.orders.iter().map(order).collect()
        });
        // A load is worth about what buying its contents would cost.
        let devices = self.instance.devices.iter();
        let prices: f64 = devices
            .map(|device| device.unit_price / device.volume + 1e-3 * device.order_cost)
            .sum();
        let weight = 0.2 * self.instance.load_volume * prices / self.devices.len() as f64;
        let loads = self.shifts.iter().map(|(period, programmes)| {
            let loads = |(_, load): &(usize, LoadLimit)| Decision {
                range: load.loads,
                period: *period,
                weight,
                is_minor: false,
            };
            programmes.iter().map(loads).collect()
        });
        orders.chain(loads).collect()
    }

    fn decisions_in(&self, plan: &Plan) -> Vec<Vec<i32>> {
        let ordered: HashSet<_> =
            plan.orders.iter().map(|order| (order.device, order.period)).collect();
        let counts: HashMap<_, _> = plan
            .loads
            .iter()
            .map(|loads| ((loads.period, loads.programme), loads.count as i32))
            .collect();
        let orders = self.devices.iter().enumerate().map(|(at, device)| {
            device
                .orders
                .iter()
                .map(|&(period, _)| ordered.contains(&(at, period)).into())
                .collect()
        });
        let loads = self.shifts.iter().map(|(period, programmes)| {
            programmes
                .iter()
                .map(|&(programme, _)| counts.get(&(*period, programme)).copied().unwrap_or(0))
                .collect()
        });
        orders.chain(loads).collect()
    }

    fn price(
        &mut self,
        block: usize,
        prices: &[f64],
        ranges: &[Range],
        effort: Effort,
        column: &mut Column,
    ) -> Option<f64> {
        match block.checked_sub(self.devices.len()) {
            None => self.price_device(block, prices, ranges, effort, column),
            Some(shift) => self.price_shift(shift, prices, ranges, column),
        }
    }

    fn take_steps(&mut self) -> u64 {
        std::mem::take(&mut self.steps)
    }

    fn realise(&mut self, mixes: &[Mix], prices: &[f64], search: &mut Search<Plan>) {
        self.round(mixes, prices, SHORT_POLISH, search);
        self.realised = Some((mixes.to_vec(), prices.to_vec()));
    }
}

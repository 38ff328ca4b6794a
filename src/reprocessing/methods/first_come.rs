//! The simple rule: wash returns in the order they come, on the fastest programme, and buy
//! whatever is short. It never looks ahead.

use super::device_blocks::DeviceBlocks;
use super::draft::{Draft, SLACK, fitting};
use super::opening::{Overfull, protected_first};
use super::pinned;
use crate::engine::decomposition::bound_without_limits;
use crate::engine::{Random, Search};
use crate::kind::Kind;
use crate::reprocessing::instance::Packing;
use crate::reprocessing::{Instance, Plan};
use std::collections::VecDeque;

/// Units queue one by one, or in batches where that would take more steps than this.
const MOST_QUEUE_STEPS: f64 = 2e6;

pub(super) fn run(instance: &Instance, search: &mut Search<Plan>) {
    if start(instance, search)
        && let Some(mut blocks) = DeviceBlocks::new(instance)
    {
        bound_without_limits(&mut blocks, search);
    }
}

/// Gives the search its first plan, or the reasons why there is none. Returns whether to search on.
pub(super) fn start(instance: &Instance, search: &mut Search<Plan>) -> bool {
    let plan = match plan(instance, &mut search.random) {
        Ok(plan) => plan,
        Err(Overfull { reasons, is_proved }) => {
            if is_proved {
                search.prove_infeasible(reasons)
            } else {
                search.explain(reasons)
            }
            return search.best().is_some();
        }
    };
    // Only pins and safety stocks can make the rule fail from here on.
    if search.offer(plan.clone()).is_some() || search.best().is_some() {
        return true;
    }
    let proofs = why_impossible(instance);
    if !proofs.is_empty() {
        search.prove_infeasible(proofs);
        return false;
    }
    let lead = "No plan that keeps the pins and safety stocks was found, though one may exist.";
    let broken = instance
        .check(&plan)
        .violations
        .into_iter()
        .map(|violation| format!("The first-come rule breaks the rule {violation}."));
    search.explain([lead.to_owned()].into_iter().chain(broken).collect());
    true
}

fn why_impossible(instance: &Instance) -> Vec<String> {
    let conflicts = pinned::conflicts(instance);
    let blocks = conflicts.is_empty().then(|| DeviceBlocks::new(instance)).flatten();
    let hopeless = blocks.into_iter().flat_map(|mut blocks| blocks.hopeless_devices()).map(|at| {
        format!(
            "The pins leave {} short, even with the washers to itself: either its demand and safety stock cannot be \
             met, or more units are to be washed than have come back. Remove a pin or a freeze that concerns it.",
            instance.devices[at].name
        )
    });
    conflicts.into_iter().chain(hopeless).collect()
}

pub(in crate::reprocessing) fn plan(
    instance: &Instance,
    random: &mut Random,
) -> Result<Plan, Overfull> {
    let mut protected_first = protected_first(instance)?;
    let mut department = Department::new(instance);
    let arrivals =
        instance.devices.iter().map(|d| (d.opening_used + d.returns.iter().sum::<i64>()) as f64);
    let batch = (arrivals.sum::<f64>() * instance.periods.len() as f64 / MOST_QUEUE_STEPS)
        .ceil()
        .max(1.0) as i64;
    let mut queue: Vec<(usize, i64)> = Vec::new();
    for (period, pinned_volumes) in pinned::volumes(instance).into_iter().enumerate() {
        department.begin(period, &pinned_volumes);
        let waiting = queue.len();
        for (at, device) in instance.devices.iter().enumerate() {
            let at_hand = if period == 0 { device.opening_used } else { 0 };
            let mut arriving = at_hand + device.returns[period];
            queue.extend(Some((at, department.expire(at))).filter(|&(_, units)| units > 0));
            while arriving > 0 {
                queue.push((at, arriving.min(batch)));
                arriving -= batch;
            }
            let mut taken = department.follow_pins(at);
            if taken > 0 {
                for (_, units) in queue.iter_mut().filter(|(device, _)| *device == at) {
                    let part = taken.min(*units);
                    (taken, *units) = (taken - part, *units - part);
                }
            }
            department.issue_from_stock(at, std::mem::take(&mut protected_first[at]));
        }
        random.shuffle(&mut queue[waiting..]);
        queue.retain_mut(|(device, units)| {
            *units -= department.wash(*device, *units);
            *units > 0
        });
        department.buy_shortfall();
    }
    Ok(department.draft.finish(instance))
}

#[derive(Clone, Default)]
struct Shelf {
    /// Beyond the safety stock.
    protected: i64,
    /// The period of the wash and the units, oldest first.
    unprotected: VecDeque<(i64, i64)>,
    /// The demand of this period that is not yet met.
    short: i64,
}

struct Department<'a> {
    instance: &'a Instance,
    draft: Draft,
    shelves: Vec<Shelf>,
    /// By device, its programmes from the fastest.
    programmes: Vec<Vec<usize>>,
    /// The free volume of each store, by packing.
    store_room: [f64; 2],
    period: usize,
    time_left: f64,
    /// The free volume in this period's loads, by programme.
    load_room: Vec<f64>,
}

impl<'a> Department<'a> {
    fn new(instance: &'a Instance) -> Self {
        let mut store_room = pinned::store_room(instance)[0];
        let (mut shelves, mut programmes) = (Vec::new(), Vec::new());
        for device in &instance.devices {
            let oldest_first = device.opening_unprotected.iter().rev();
            let unprotected = oldest_first.map(|(&age, &units)| (-1 - age as i64, units)).collect();
            let protected = pinned::spare_at_start(device);
            shelves.push(Shelf { protected, unprotected, short: 0 });
            store_room[0] -= device.volume * protected as f64;
            store_room[1] -=
                device.volume * device.opening_unprotected.values().sum::<i64>() as f64;
            let mut by_speed = device.programmes.clone();
            by_speed.sort_by(|&a, &b| {
                instance.programmes[a].time.total_cmp(&instance.programmes[b].time)
            });
            programmes.push(by_speed);
        }
        let (draft, load_room) = (Draft::default(), vec![0.0; instance.programmes.len()]);
        Self {
            instance,
            draft,
            shelves,
            programmes,
            store_room,
            period: 0,
            time_left: 0.0,
            load_room,
        }
    }

    fn begin(&mut self, period: usize, pinned_volumes: &[f64]) {
        let instance = self.instance;
        for (room, packing) in self.store_room.iter_mut().zip(Packing::BOTH) {
            *room -=
                instance.store_room(packing, self.period) - instance.store_room(packing, period);
        }
        (self.period, self.time_left) = (period, instance.washer_time[period]);
        for (at, &volume) in pinned_volumes.iter().enumerate() {
            let loads = pinned::least_loads(instance, period, at, volume);
            self.time_left -= loads * instance.programmes[at].time;
            self.load_room[at] = loads * instance.load_volume - volume;
        }
    }

    /// Shelves the pinned units and fills the safety stock. Returns how many are washed.
    fn follow_pins(&mut self, device: usize) -> i64 {
        let pins = &self.instance.pins;
        let [protected, unprotected] = pins.washed(self.period, device);
        let given = protected + pins.order(self.period, device).unwrap_or(0);
        let missing = (-self.shelves[device].protected - given).max(0);
        self.draft.buy(device, self.period, missing);
        self.shelve(device, Some(Packing::Protected), given + missing);
        if unprotected > 0 {
            self.shelve(device, Some(Packing::Unprotected), unprotected);
        }
        protected + unprotected
    }

    fn free_store(&mut self, device: usize, packing: Packing, units: i64) {
        self.store_room[packing as usize] += self.instance.devices[device].volume * units as f64;
    }

    fn expire(&mut self, device: usize) -> i64 {
        let too_old = self.period as i64 - self.instance.shelf_life as i64 - 1;
        let expired =
            self.shelves[device].unprotected.pop_front_if(|(washed, _)| *washed == too_old);
        let units = expired.map_or(0, |(_, units)| units);
        self.free_store(device, Packing::Unprotected, units);
        units
    }

    /// Oldest first, and unprotected before protected unless the stores demand otherwise.
    fn issue_from_stock(&mut self, device: usize, protected_first: i64) {
        let (shelf, period) = (&mut self.shelves[device], self.period);
        let demand = self.instance.devices[device].demand[period];
        let sterile: i64 = shelf.unprotected.iter().map(|(_, units)| units).sum();
        let unprotected = sterile.min(demand) - protected_first;
        let protected = shelf.protected.min(demand - unprotected);
        shelf.protected -= protected;
        shelf.short = demand - unprotected - protected;
        self.draft.issue(device, period, None, protected);
        let mut open = unprotected;
        shelf.unprotected.retain_mut(|(washed, units)| {
            let taken = open.min(*units);
            self.draft.issue(device, period, Some((period as i64 - *washed) as usize), taken);
            (open, *units) = (open - taken, *units - taken);
            *units > 0
        });
        self.free_store(device, Packing::Protected, protected);
        self.free_store(device, Packing::Unprotected, unprotected);
    }

    /// Washes as many of these units as demand or a store can take. Returns how many.
    fn wash(&mut self, device: usize, units: i64) -> i64 {
        let volume = self.instance.devices[device].volume;
        let mut washed = 0;
        while washed < units {
            let stores = [Packing::Unprotected, Packing::Protected].into_iter();
            let stores = stores
                .map(|packing| (Some(packing), fitting(volume, self.store_room[packing as usize])));
            let mut places = [(None, self.shelves[device].short)].into_iter().chain(stores);
            let Some((store, space)) = places.find(|&(_, space)| space > 0) else { break };
            let (wanted, packing) =
                (space.min(units - washed), store.unwrap_or(Packing::Unprotected));
            let Some(programme) = self.find_load(device, packing, wanted) else { break };
            let taken = wanted.min(fitting(volume, self.load_room[programme]));
            self.load_room[programme] -= volume * taken as f64;
            self.draft.wash(device, self.period, programme, packing, taken);
            self.shelve(device, store, taken);
            washed += taken;
        }
        washed
    }

    /// The fastest programme with room in a load, or else with time for new loads.
    fn find_load(&mut self, device: usize, packing: Packing, wanted: i64) -> Option<usize> {
        let (pins, period) = (&self.instance.pins, self.period);
        let (volume, load_volume) =
            (self.instance.devices[device].volume, self.instance.load_volume);
        let programmes = || {
            self.programmes[device]
                .iter()
                .copied()
                .filter(|&at| pins.wash(period, device, at, packing).is_none())
        };
        if let Some(open) = programmes().find(|&at| fitting(volume, self.load_room[at]) > 0) {
            return Some(open);
        }
        for programme in
            programmes().filter(|&at| load_volume > 0.0 && pins.load_count(period, at).is_none())
        {
            let (time, room) =
                (self.instance.programmes[programme].time, self.load_room[programme]);
            let needed = ((volume * wanted as f64 - room - SLACK) / load_volume).ceil();
            let loads = needed.min(fitting(time, self.time_left) as f64);
            if fitting(volume, room + loads * load_volume) > 0 {
                self.time_left = (self.time_left - loads * time).max(0.0);
                self.load_room[programme] += loads * load_volume;
                return Some(programme);
            }
        }
        None
    }

    /// Puts washed units into a store, or with `None` issues them at once.
    fn shelve(&mut self, device: usize, store: Option<Packing>, units: i64) {
        let (shelf, now) = (&mut self.shelves[device], self.period as i64);
        let Some(packing) = store else {
            shelf.short -= units;
            return self.draft.issue(device, self.period, Some(0), units);
        };
        match (packing, shelf.unprotected.back_mut()) {
            (Packing::Protected, _) => shelf.protected += units,
            (Packing::Unprotected, Some((washed, stock))) if *washed == now => *stock += units,
            (Packing::Unprotected, _) => shelf.unprotected.push_back((now, units)),
        }
        self.free_store(device, packing, -units);
    }

    fn buy_shortfall(&mut self) {
        for (device, shelf) in self.shelves.iter().enumerate() {
            let latest_open = (0..=self.period)
                .rfind(|&period| self.instance.pins.order(period, device).is_none());
            self.draft.buy(device, latest_open.unwrap_or(self.period), shelf.short);
            self.draft.issue(device, self.period, None, shelf.short);
        }
    }
}

//! One period of a backward sweep: its deliveries, its runs from the last to the first, and what is
//! there at its beginning.

use super::Page;
use super::front::{Ahead, Front};
use crate::engine::simd;
use crate::factory::model::Link;
use crate::factory::model::Purchase;
use crate::sequencing::Instance;
use crate::sequencing::methods::anneal::Scales;
use crate::sequencing::methods::sequences::{MachineSequences, Stop};
use crate::sequencing::methods::supply::Stream;

/// Smaller quantities are noise.
pub const DUST: f64 = 1e-7;

pub struct Sweep<'a> {
    pub instance: &'a Instance,
    pub scales: Scales,
    pub fixed_cost: f64,
    pub steps: u64,
    /// If there is one, each shift's stops are added to it, from the last.
    pub record: Option<MachineSequences>,
    /// By good: the first moment at which a run of this period takes it.
    pub first_uses: Vec<f64>,
    /// The same in full, if lots are streamed.
    pub uses: Vec<Vec<Stream>>,
    /// By operation: the time to leave for its changeover if that must be in its own period.
    pub reserves: Vec<f64>,
    /// By operation: the longest that a changeover to it can take, with maintenance.
    longest_leads: Vec<f64>,
    pub has_pins: bool,
    holding_costs: Vec<f64>,
    /// By period: goods with units that are there at its beginning, whatever is made.
    supplies: Vec<Vec<(usize, f64)>>,
    /// Goods that nothing makes.
    always_bought: Vec<usize>,
}

impl<'a> Sweep<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let (goods, mut supplies) = (&instance.items, vec![Vec::new(); instance.periods.len()]);
        let mut fixed_cost: f64 =
            instance.machines.iter().map(|it| it.idle_cost * it.capacity.iter().sum::<f64>()).sum();
        for (at, good) in goods.iter().enumerate() {
            fixed_cost += good.holding_cost * good.safety_stock.iter().sum::<f64>();
            fixed_cost +=
                good.price().unwrap_or(0.0) * good.purchase_pins().map(|pin| pin.1).sum::<f64>();
            for (period, supplies) in supplies.iter_mut().enumerate() {
                let opening = if period == 0 { good.initial_stock } else { 0.0 };
                let units = opening
                    + good.receipts[period]
                    + instance.purchase_pin(at, period).unwrap_or(0.0);
                supplies.extend((units > 0.0).then_some((at, units)));
            }
        }
        let reserve = |at: usize| {
            let (operation, resource) =
                (&instance.operations[at], &instance.machines[instance.operations[at].resource]);
            match resource.carries_setups && !resource.idle_loses_setup {
                true if operation.min_run > 0.0 => instance.longest_changeover(at),
                true => 0.0,
                false => operation.setup.time,
            }
        };
        let longest_lead = |at: usize| {
            let maintenance = instance.machines[instance.operations[at].resource].maintenance;
            instance.longest_changeover(at)
                + maintenance.map_or(0.0, |it| it.time * (it.wear_limit / it.restores).ceil())
        };
        Self {
            instance,
            scales: Scales::new(instance),
            fixed_cost,
            steps: 0,
            record: None,
            first_uses: vec![0.0; goods.len()],
            uses: vec![
                Vec::new();
                if instance.settings.streams_lots && !instance.has_wear() {
                    goods.len()
                } else {
                    0
                }
            ],
            reserves: (0..instance.operations.len()).map(reserve).collect(),
            longest_leads: (0..instance.operations.len()).map(longest_lead).collect(),
            has_pins: instance.has_pins(),
            holding_costs: goods.iter().map(|good| good.holding_cost).collect(),
            supplies,
            always_bought: (0..goods.len()).filter(|&at| goods[at].operations.is_empty()).collect(),
        }
    }

    /// From the front at the period's end to that at its beginning.
    pub fn pass(&mut self, period: usize, page: &Page, front: &mut Front) {
        let instance = self.instance;
        (front.cost, front.lacking_time) =
            (simd::sum(&front.needs, &self.holding_costs, |need, cost| need * cost), 0.0);
        if instance.settings.warehouse_capacity.is_finite() {
            let stored: f64 = front
                .needs
                .iter()
                .zip(&instance.items)
                .map(|(need, good)| need + good.safety_stock[period])
                .sum();
            let excess = (stored / instance.warehouse.by_period[period].max(DUST) - 1.0 - 1e-9)
                .clamp(0.0, 1e6);
            front.lacking_time += excess * self.scales.lot_time * instance.items.len() as f64;
        }
        simd::add_multiple(&mut front.needs, 1.0, &page.deliveries);
        self.first_uses.fill(f64::INFINITY);
        self.uses.iter_mut().for_each(Vec::clear);
        for (machine, resource) in front.machines.iter_mut().zip(&instance.machines) {
            let (free_until, position) = (resource.capacity[period], f64::INFINITY);
            *machine =
                Ahead { free_until, lots: 0, changeovers: 0, barred: None, position, ..*machine };
        }
        page.visits.iter().rev().for_each(|&visit| self.visit(period, visit, front));
        (0..instance.machines.len()).for_each(|resource| self.open(resource, period, front));
        self.supply(period, page, front);
        self.steps +=
            (30 + front.needs.len() / 2 + 6 * front.machines.len() + 8 * page.visits.len()) as u64;
    }

    pub fn note(&mut self, resource: usize, period: usize, stop: Stop) {
        if let Some(sequences) = &mut self.record {
            sequences.shifts[resource][period].push(stop);
        }
    }

    /// Notes the room before a resource's first run, and sets it up if nothing earlier can.
    fn open(&mut self, at: usize, period: usize, front: &mut Front) {
        let (instance, machine) = (self.instance, &mut front.machines[at]);
        let (resource, settings) = (&instance.machines[at], &instance.settings);
        if let Some(next) = machine.operation {
            let is_full = machine.changeovers >= settings.most_changeovers;
            let room =
                if is_full { -1.0 } else { machine.free_until.min(self.longest_leads[next]) };
            if machine.period == period
                || (room > machine.room && instance.operations[next].min_run == 0.0)
            {
                (machine.room, machine.room_period) = (room, period);
            }
        }
        let carries = resource.carries_setups && !resource.idle_loses_setup;
        if period > 0 && carries {
            return;
        }
        let excess = resource
            .maintenance
            .filter(|_| period == 0)
            .map_or(0.0, |it| (machine.wear + it.initial_wear - it.wear_limit) / it.restores);
        let stop = Stop {
            operation: machine.operation.take(),
            steps: (excess - 1e-9).ceil().max(0.0),
            ..Stop::default()
        };
        let lead = Stop { restarts: resource.idle_loses_setup, ..stop }.lead(
            instance,
            resource,
            resource.first_setup.filter(|_| period == 0),
        );
        let (room, room_period) = if stop.operation.is_some() {
            (machine.room, machine.room_period)
        } else {
            (machine.free_until, period)
        };
        front.cost += lead.cost - resource.idle_cost * lead.time;
        if lead.changeover.is_some() || stop.steps > 0.0 {
            front.lacking_time += lacking(lead.time, room);
            self.note(at, room_period, stop);
        }
        machine.room = 0.0;
    }

    fn supply(&mut self, period: usize, page: &Page, front: &mut Front) {
        let instance = self.instance;
        for at in 0..self.supplies[period].len() {
            let (good, units) = self.supplies[period][at];
            self.take_in(good, units, period, front);
        }
        let last_chance = 0..if period == 0 { instance.item_count } else { 0 };
        for item in page.buys.iter().chain(&self.always_bought).copied().chain(last_chance) {
            let (good, wanted) = (
                &instance.items[item],
                if period == 0 { front.needs[item] } else { front.wanted(item) },
            );
            if let Some(price) = good
                .price()
                .filter(|_| wanted > DUST && instance.purchase_pin(item, period).is_none())
            {
                let quantity = if good.is_whole() { (wanted - DUST).ceil() } else { wanted };
                front.cost += price * quantity;
                front.needs[item] = (front.needs[item] - quantity).max(0.0);
                front.unmade.get_mut(item).into_iter().for_each(|unmade| *unmade -= quantity);
                self.record.iter_mut().for_each(|sequences| {
                    sequences.purchases.push(Purchase { item, period, quantity })
                });
            }
        }
        if let Some(sequences) = &mut self.record {
            let pins = instance.items.iter().enumerate().filter_map(|(item, good)| {
                Some((item, *good.supplier.as_ref()?.pins.get(&period)?))
            });
            sequences.purchases.extend(pins.map(|(item, quantity)| Purchase {
                item,
                period,
                quantity,
            }));
        }
        for (good, &need) in front.needs.iter().enumerate().filter(|it| period == 0 && *it.1 > DUST)
        {
            front.cost += need * self.scales.unit_costs[good];
            front.lacking_time += need * self.scales.unit_times[good];
        }
    }

    /// Returns the units that no later run or delivery takes. They stay in stock to the end.
    #[inline]
    pub fn take_in(&self, good: usize, units: f64, period: usize, front: &mut Front) -> f64 {
        let surplus = units - front.needs[good];
        front.needs[good] = (-surplus).max(0.0);
        if surplus <= DUST {
            return 0.0;
        }
        front.cost +=
            surplus * self.holding_costs[good] * (self.instance.periods.len() - period) as f64;
        self.make_more(good, surplus, front);
        surplus
    }

    fn make_more(&self, good: usize, units: f64, front: &mut Front) {
        let Some(unmade) = front.unmade.get_mut(good) else { return };
        *unmade += units;
        self.instance.items[good].components.iter().for_each(
            |&Link { item: component, quantity: each, .. }| {
                self.make_more(component, each * units, front)
            },
        );
    }
}

/// The time by which a task does not fit.
pub fn lacking(time: f64, room: f64) -> f64 {
    if time > room + 1e-9 * (1.0 + time) { time - room } else { 0.0 }
}

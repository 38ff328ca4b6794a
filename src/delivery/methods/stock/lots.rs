//! The plant's answer to what leaves it: lots as late as its setups allow, and what one unit more
//! would cost.

use super::Needs;
use crate::delivery::plan::Lot;
use std::collections::BTreeMap;

/// Of one item in one period.
#[derive(Clone, Copy, Default)]
pub struct Flow {
    pub outflow: f64,
    /// Negative where the lots fall short.
    pub stock: f64,
    /// Of one more unit that leaves in this period.
    pub price: f64,
    /// How many more could have left by now.
    pub spare: f64,
    /// What the lots must bring, beyond the opening stock and the pinned ones.
    pub need: f64,
}

/// Of one operation in one period.
#[derive(Clone, Copy, Default)]
pub struct LotCell {
    pub is_open: bool,
    pub is_pinned: bool,
    pub units: f64,
}

#[derive(Clone, Default)]
pub struct Lots {
    /// By item and period.
    pub flows: Vec<Flow>,
    /// By operation and period.
    pub slots: Vec<LotCell>,
    pub setup_cost: f64,
    /// With the setups.
    pub cost: f64,
    /// Units that are lacking or have no room, and time that is lacking.
    pub fault: f64,
    pub is_stale: bool,
    pub steps: u64,
    /// Those whose stock costs most for the time that it frees come first.
    item_order: Vec<usize>,
    /// By resource and period.
    free_time: Vec<f64>,
    /// By family and period.
    has_family: Vec<bool>,
    /// By item: the units still to make, and its first setup.
    open: Vec<(f64, usize)>,
}

impl Lots {
    /// With nothing set up or sent but what is pinned.
    pub fn new(needs: &Needs) -> Self {
        let (instance, periods) = (needs.instance, needs.periods);
        let slot = |at: usize| {
            let pin = instance.lot_pin(at / periods, at % periods);
            LotCell {
                is_open: pin.is_some_and(|units| units > 0.0),
                is_pinned: pin.is_some(),
                units: pin.unwrap_or(0.0),
            }
        };
        let urgency = |&item: &usize| {
            let time = instance.items[item]
                .operations
                .first()
                .map_or(1.0, |&at| instance.operations[at].unit_time);
            needs.holding_cost(instance.plant, item) / time
        };
        let mut item_order: Vec<usize> = (0..needs.items).collect();
        item_order.sort_by(|a, b| urgency(b).total_cmp(&urgency(a)));
        Self {
            flows: needs
                .pinned_outflow
                .iter()
                .map(|&outflow| Flow { outflow, ..Flow::default() })
                .collect(),
            slots: (0..instance.operations.len() * periods).map(slot).collect(),
            is_stale: true,
            item_order,
            free_time: vec![0.0; instance.resources.len() * periods],
            has_family: vec![false; instance.families.len() * periods],
            open: vec![(0.0, 0); needs.items],
            ..Self::default()
        }
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.flows.copy_from_slice(&other.flows);
        self.slots.copy_from_slice(&other.slots);
        (self.setup_cost, self.cost, self.fault, self.is_stale) =
            (other.setup_cost, other.cost, other.fault, other.is_stale);
    }

    pub fn send(&mut self, needs: &Needs, item: usize, period: usize, units: f64) {
        self.flows[item * needs.periods + period].outflow += units;
        self.is_stale = true;
    }

    pub fn refresh(&mut self, needs: &Needs) {
        if std::mem::take(&mut self.is_stale) {
            self.set_up(needs);
            self.fill(needs);
            (0..needs.items).for_each(|item| self.value(needs, item));
            self.steps += 30 + 4 * (self.flows.len() + self.slots.len()) as u64;
        }
    }

    /// Takes the setups and the pinned lots from the time, and nets the needs.
    fn set_up(&mut self, needs: &Needs) {
        let (instance, periods) = (needs.instance, needs.periods);
        for (free, resource) in self.free_time.chunks_mut(periods).zip(&instance.resources) {
            free.copy_from_slice(&resource.capacity);
        }
        self.has_family.fill(false);
        self.flows.iter_mut().for_each(|flow| flow.need = flow.outflow);
        self.open.fill((0.0, periods));
        self.setup_cost = 0.0;
        for (operation, slots) in instance.operations.iter().zip(self.slots.chunks_mut(periods)) {
            for (period, slot) in slots.iter_mut().enumerate() {
                slot.units = if slot.is_pinned { slot.units } else { 0.0 };
                if !slot.is_open {
                    continue;
                }
                let is_first = |&family: &usize| {
                    !std::mem::replace(&mut self.has_family[family * periods + period], true)
                };
                let major = operation
                    .family
                    .filter(is_first)
                    .map(|family| instance.families[family])
                    .unwrap_or_default();
                self.setup_cost += operation.setup.cost + major.cost;
                self.free_time[operation.resource * periods + period] -=
                    operation.setup.time + major.time + operation.unit_time * slot.units;
                self.flows[operation.item * periods + period].need -= slot.units;
                let first = &mut self.open[operation.item].1;
                *first = if slot.is_pinned { *first } else { period.min(*first) };
            }
        }
        self.fault =
            self.free_time.iter().filter(|&&free| free < -1e-9).fold(0.0, |sum, free| sum - free);
        for ((flows, store), item) in self
            .flows
            .chunks_mut(periods)
            .zip(&instance.places[instance.plant].stores)
            .zip(&instance.items)
        {
            let (mut due, mut enough) = (-store.initial_stock, 0.0_f64);
            for flow in flows {
                due += flow.need;
                flow.need = Some(item.at_least(due) - enough)
                    .filter(|&units| units > needs.dust)
                    .unwrap_or(0.0);
                enough += flow.need;
            }
        }
    }

    /// From the last period to the first. An item's first setup has the first claim to the time.
    fn fill(&mut self, needs: &Needs) {
        let (instance, periods) = (needs.instance, needs.periods);
        self.cost = self.setup_cost;
        for period in (0..periods).rev() {
            for is_last_chance in [true, false] {
                for &item in &self.item_order {
                    let (open, first) = &mut self.open[item];
                    if (*first >= period) != is_last_chance {
                        continue;
                    }
                    *open += self.flows[item * periods + period].need;
                    for &at in &instance.items[item].operations {
                        let (slot, operation) =
                            (&mut self.slots[at * periods + period], &instance.operations[at]);
                        if slot.is_open && !slot.is_pinned {
                            let free = &mut self.free_time[operation.resource * periods + period];
                            slot.units = open.min(
                                instance.items[item].at_most(free.max(0.0) / operation.unit_time),
                            );
                            (*free, *open) =
                                (*free - operation.unit_time * slot.units, *open - slot.units);
                        }
                        self.cost += operation.unit_cost * slot.units;
                    }
                }
            }
        }
        self.fault +=
            self.open.iter().map(|it| it.0).filter(|&units| units > needs.dust).sum::<f64>();
    }

    /// The stock of an item and its cost, and the price and the number of further units.
    fn value(&mut self, needs: &Needs, item: usize) {
        let (instance, periods) = (needs.instance, needs.periods);
        let (store, flows) = (
            &instance.places[instance.plant].stores[item],
            &mut self.flows[item * periods..][..periods],
        );
        let (mut stock, mut unused, mut price, mut if_full) =
            (store.initial_stock, 0.0, f64::INFINITY, f64::INFINITY);
        for (period, flow) in flows.iter_mut().enumerate() {
            for &at in &instance.items[item].operations {
                let (slot, operation) =
                    (self.slots[at * periods + period], &instance.operations[at]);
                stock += slot.units;
                if slot.is_open && !slot.is_pinned {
                    let room = instance.items[item].at_most(
                        self.free_time[operation.resource * periods + period].max(0.0)
                            / operation.unit_time,
                    );
                    (unused, if_full) = (unused + room, if_full.min(operation.unit_cost));
                    price = if room > needs.dust { price.min(operation.unit_cost) } else { price };
                }
            }
            stock -= flow.outflow;
            (flow.stock, flow.spare, flow.price) =
                (stock, stock + unused, if price.is_finite() { price } else { if_full });
            (price, if_full) = (price + store.holding_cost, if_full + store.holding_cost);
            self.cost += store.holding_cost * stock.max(0.0);
            let room = instance.plant_room(item, period);
            self.fault += if stock > room + needs.dust { stock - room } else { 0.0 };
        }
        let mut later = 0.0;
        for (period, flow) in flows.iter_mut().enumerate().rev() {
            let from_stock = later
                - store.holding_cost
                - if flow.stock > instance.plant_room(item, period) + needs.dust {
                    needs.penalty
                } else {
                    0.0
                };
            if flow.stock > needs.dust || flow.price.is_infinite() {
                flow.price = flow.price.min(from_stock);
            }
            later = flow.price;
        }
    }

    pub fn plan(&self, needs: &Needs) -> BTreeMap<Lot, f64> {
        let made = self.slots.iter().enumerate().filter(|(_, slot)| slot.units > needs.dust);
        made.map(|(at, slot)| {
            let operation = &needs.instance.operations[at / needs.periods];
            (
                Lot {
                    period: at % needs.periods,
                    resource: operation.resource,
                    item: operation.item,
                },
                crate::engine::tidy(slot.units),
            )
        })
        .collect()
    }
}

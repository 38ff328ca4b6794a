//! Searching over the lots themselves. A move shifts units of an item in time, its components
//! follow, and capacity is only priced. That takes a microsecond, where an LP takes hundreds.

pub mod anneal;
mod loads;
mod moves;
mod plain;
mod preview;
mod repair;
mod row;
mod setups;
mod stock_costs;

use super::plant::Plant;
use crate::engine::Random;
use crate::factory::model::LotSizes;
use crate::production::Plan;
use loads::Load;
use row::{Habits, Row};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use stock_costs::Rates;

/// Lots, with the stocks and loads that they give.
pub struct LotState<'a> {
    plant: &'a Plant<'a>,
    /// By slot.
    lots: Vec<f64>,
    /// By item, and within it from the opening stock to the last period's. Net of safety stock.
    stock: Vec<f64>,
    rates: Vec<Rates>,
    stock_costs: Vec<f64>,
    /// By item, what its penalty for a shortage is multiplied by.
    severities: Vec<f64>,
    loads: Vec<Load>,
    setups: setups::Setups,

    /// As they were before the open move.
    lots_before: Vec<f64>,
    stock_before: Vec<f64>,
    times_before: Vec<f64>,
    /// What the open move has changed, and what it costs.
    touched: Vec<(usize, f64)>,
    loaded: Vec<usize>,
    change: f64,
    /// The cost of all but the loads.
    booked: f64,
    marks: Vec<Mark>,
    /// The items whose change is not yet passed on, by their place from parents to components.
    waiting: BinaryHeap<Reverse<usize>>,
    ranks: Vec<usize>,
    steps: u64,
}

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Untouched,
    Edited,
    /// Its parents' lots have changed.
    Shaken,
}

impl<'a> LotState<'a> {
    /// `lots` are by slot.
    pub fn new(plant: &'a Plant<'a>, lots: Vec<f64>) -> Self {
        let (instance, rates) = (plant.instance, Rates::all(plant));
        let mut ranks = vec![0; instance.items.len()];
        instance.parents_first.iter().enumerate().for_each(|(rank, &item)| ranks[item] = rank);
        let mut lot_state = Self {
            plant,
            stock: vec![0.0; rates.len()],
            rates,
            stock_costs: vec![0.0; ranks.len()],
            severities: vec![1.0; ranks.len()],
            loads: Load::all(plant),
            setups: setups::Setups::new(plant),
            lots_before: Vec::new(),
            stock_before: Vec::new(),
            times_before: Vec::new(),
            touched: Vec::new(),
            loaded: Vec::new(),
            change: 0.0,
            booked: 0.0,
            marks: vec![Mark::Untouched; ranks.len()],
            waiting: BinaryHeap::new(),
            ranks,
            lots: Vec::new(),
            steps: 0,
        };
        lot_state.set_lots(lots);
        lot_state
    }

    pub fn plan(&self) -> Plan {
        let carried = self.setups.carried_slots(self.plant);
        self.plant.plan(&self.lots, &|slot| carried[slot])
    }

    /// For when no LP will make the lots fit exactly.
    pub fn keep_margin(&mut self, share: f64) {
        self.loads.iter_mut().for_each(|load| load.keep_margin(share));
    }

    fn set_lots(&mut self, lots: Vec<f64>) {
        let plant = self.plant;
        (self.lots, self.lots_before) = (lots, vec![0.0; plant.slots.len()]);
        self.times_before = vec![f64::NAN; self.loads.len()];
        self.setups.clear(plant);
        for (item, stock) in
            plant.instance.items.iter().zip(self.stock.chunks_mut(plant.periods + 1))
        {
            stock[0] = item.initial_stock;
            for (period, required) in item.requirements().enumerate() {
                stock[period + 1] = stock[period] + item.receipts[period] - required;
            }
        }
        for slot in 0..plant.slots.len() {
            let (route, item) = (plant.route_at(slot), plant.item_at(slot));
            let stock = self.stock_of(route.item);
            self.stock[stock]
                .iter_mut()
                .skip(slot % plant.periods + item.lead_time + 1)
                .for_each(|stock| *stock += item.good_share * self.lots[slot]);
        }
        for &item in &plant.instance.parents_first {
            self.touch(item, Mark::Edited);
            self.pass_on(item);
        }
        self.waiting.clear();
        self.settle_carried();
        self.stock_before.clone_from(&self.stock);
        self.keep();
    }

    fn stock_of(&self, item: usize) -> std::ops::Range<usize> {
        item * (self.plant.periods + 1)..(item + 1) * (self.plant.periods + 1)
    }

    #[inline]
    fn touch(&mut self, item: usize, mark: Mark) {
        if self.marks[item] == Mark::Untouched {
            self.touched.push((item, self.stock_costs[item]));
            self.waiting.push(Reverse(self.ranks[item]));
        }
        if self.marks[item] != Mark::Shaken {
            self.marks[item] = mark;
        }
    }

    /// For a move to edit, or only to look at.
    #[inline(always)]
    fn row(&mut self, at: usize) -> Row<'_> {
        let (plant, item) = (self.plant, &self.plant.instance.items[at]);
        let (slots, stock) = (plant.slots_of(at), self.stock_of(at));
        let stock = stock.start + 1 + item.lead_time..stock.end;
        Row {
            item,
            routes: plant.routes_of[at].len(),
            periods: plant.periods,
            access: &self.setups.access[slots.clone()],
            lots_before: &self.lots_before[slots.clone()],
            lots: &mut self.lots[slots],
            stock_before: &self.stock_before[stock.clone()],
            stock: &mut self.stock[stock],
            dust: 1e-7 * plant.usual_need[at],
        }
    }

    /// Lets the components follow the edits, and returns what the move adds to the cost.
    fn complete(&mut self, habits: Habits, random: &mut Random) -> f64 {
        while let Some(Reverse(rank)) = self.waiting.pop() {
            let item = self.plant.instance.parents_first[rank];
            let is_shaken = self.marks[item] == Mark::Shaken;
            let mut row = self.row(item);
            if is_shaken {
                row.cover(habits, random);
                row.ease(habits, random);
            }
            if row.item.is_unsplit {
                row.join_splits();
            }
            if row.item.sizes != LotSizes::ANY {
                row.fit_sizes();
            }
            self.pass_on(item);
        }
        self.settle_carried();
        let mut on_loads = 0.0;
        for &at in &self.loaded {
            on_loads += self.loads[at].cost_since(self.times_before[at]);
        }
        self.change + on_loads
    }

    /// Books an item's changed lots on its costs, its resources and its components.
    fn pass_on(&mut self, at: usize) {
        let (plant, item) = (self.plant, &self.plant.instance.items[at]);
        for route in plant.routes_of[at].clone() {
            let (slots, mut next) = (plant.slots_of_route(route), plant.slot(route, 0));
            while let Some(same) = self.lots[next..slots.end]
                .iter()
                .zip(&self.lots_before[next..])
                .position(|(lot, before)| lot != before)
            {
                let slot = next + same;
                let (period, lot, before) =
                    (slot - slots.start, self.lots[slot], self.lots_before[slot]);
                next = slot + 1;
                self.change += plant.slots[slot].unit_cost * (lot - before);
                if (lot > 0.0) != (before > 0.0) {
                    self.switch(route, period, lot > 0.0);
                }
                let Some(operation) = plant.routes[route].operation else { continue };
                self.load(operation.resource, period, operation.unit_time * (lot - before));
                operation.extra_holds.iter().for_each(|hold| {
                    self.load(hold.resource, period, hold.unit_time * (lot - before))
                });
                for link in &item.components {
                    self.touch(link.item, Mark::Shaken);
                    let stock = self.stock_of(link.item);
                    let later =
                        stock.start + (period + 1).saturating_sub(link.periods_ahead)..stock.end;
                    let units = link.quantity * (lot - before)
                        + link.fixed * (f64::from(lot > 0.0) - f64::from(before > 0.0));
                    self.stock[later].iter_mut().for_each(|stock| *stock -= units);
                }
                for link in &item.by_products {
                    self.touch(link.item, Mark::Shaken);
                    let stock = self.stock_of(link.item);
                    let later = self.stock[stock].iter_mut().skip(period + item.lead_time + 1);
                    later.for_each(|stock| *stock += link.quantity * (lot - before));
                }
            }
        }
        let cost = self.stock_cost(at);
        self.change += cost - std::mem::replace(&mut self.stock_costs[at], cost);
        let ages = item.ageing.as_ref().map_or(0, |ageing| 2 + ageing.ages.len());
        self.steps += 20 + 4 * (plant.periods * (1 + ages + plant.routes_of[at].len())) as u64;
    }

    #[inline]
    fn load(&mut self, resource: usize, period: usize, time: f64) {
        let at = resource * self.plant.periods + period;
        if self.times_before[at].is_nan() {
            self.times_before[at] = self.loads[at].time;
            self.loaded.push(at);
        }
        self.loads[at].time += time;
    }

    fn keep(&mut self) {
        while let Some((item, _)) = self.touched.pop() {
            let (slots, stock) = (self.plant.slots_of(item), self.stock_of(item));
            self.lots_before[slots.clone()].copy_from_slice(&self.lots[slots]);
            self.stock_before[stock.clone()].copy_from_slice(&self.stock[stock]);
            self.marks[item] = Mark::Untouched;
        }
        self.loaded.drain(..).for_each(|at| self.times_before[at] = f64::NAN);
        self.setups.keep();
        self.booked += std::mem::take(&mut self.change);
    }

    fn undo(&mut self) {
        while let Some((item, cost)) = self.touched.pop() {
            let (slots, stock) = (self.plant.slots_of(item), self.stock_of(item));
            self.lots[slots.clone()].copy_from_slice(&self.lots_before[slots]);
            self.stock[stock.clone()].copy_from_slice(&self.stock_before[stock]);
            (self.marks[item], self.stock_costs[item]) = (Mark::Untouched, cost);
        }
        for at in self.loaded.drain(..) {
            self.loads[at].time = std::mem::replace(&mut self.times_before[at], f64::NAN);
        }
        self.waiting.clear();
        self.setups.undo(self.plant);
        self.change = 0.0;
    }
}

//! The plant as a recursion of unit costs, with a node for each item and period.

use super::{Charge, HARD, SHUT};
use crate::engine::lanes::{Node, Recursion};
use crate::factory::model::Cost;
use crate::production::methods::pattern::tracks::Tracks;
use crate::production::methods::plant::Plant;

/// Units that arrive whatever is made. Period 0 is before the first.
pub struct Supply {
    pub item: usize,
    pub period: usize,
    pub units: f64,
}

/// In the order of their periods. A safety stock that falls is a supply too.
pub fn supplies(plant: &Plant) -> Vec<Supply> {
    let mut supplies = Vec::new();
    for period in 0..=plant.periods {
        for (at, item) in plant.instance.items.iter().enumerate() {
            let units = period.checked_sub(1).map_or(item.initial_stock, |period| {
                item.receipts[period] - item.requirement(period).min(0.0)
            });
            supplies.extend((units > 0.0).then_some(Supply { item: at, period, units }));
        }
    }
    supplies
}

pub struct Builder<'a> {
    plant: &'a Plant<'a>,
    tracks: &'a Tracks,
    supplies: &'a [Supply],
    /// By resource, the time that its variable is the price of.
    pub time_units: Vec<f64>,
    recursion: Recursion,
    /// By item, a unit in stock: at the start, and then in each period so far.
    stocks: Vec<Vec<Node>>,
}

impl<'a> Builder<'a> {
    pub fn new(plant: &'a Plant<'a>, tracks: &'a Tracks, supplies: &'a [Supply]) -> Self {
        let mut squares = vec![0.0; plant.routes_on.len()];
        for route in &plant.routes {
            for hold in route.holds() {
                squares[hold.resource] += (hold.unit_time * plant.usual_need[route.item]).powi(2);
            }
        }
        let unit = |(square, load): (f64, f64)| if square > 0.0 { square.sqrt() } else { load };
        let inputs = (squares.len() + tracks.all.len()) * plant.periods + supplies.len();
        Self {
            plant,
            tracks,
            supplies,
            time_units: squares.into_iter().zip(plant.usual_loads()).map(unit).collect(),
            recursion: Recursion::new(inputs),
            stocks: vec![Vec::new(); plant.routes_of.len()],
        }
    }

    pub(super) fn charges(&self) -> Vec<Charge> {
        let plant = self.plant;
        let time = |resource: usize, time: f64| {
            (resource * plant.periods, (time / self.time_units[resource]) as f32)
        };
        let routes = self.tracks.all.iter().map(|track| track.routes[0]).enumerate();
        let own = routes.filter(|&(_, route)| plant.has_own_setup(route)).map(|(track, route)| {
            let (slots, holds) = (plant.slots_of_route(route), plant.routes[route].holds());
            Charge {
                tracks: vec![track],
                costs: plant.slots[slots].iter().map(|slot| slot.setup_cost as f32).collect(),
                times: holds.map(|hold| time(hold.resource, hold.setup_time)).collect(),
            }
        });
        let families = plant.instance.families.iter().zip(&self.tracks.in_family);
        let shared = families.map(|(family, tracks)| Charge {
            tracks: tracks.clone(),
            costs: vec![family.setup_cost as f32; plant.periods],
            times: vec![time(family.resource, family.setup_time)],
        });
        own.chain(shared).collect()
    }

    pub fn recursion(mut self) -> Recursion {
        let (plant, instance) = (self.plant, self.plant.instance);
        let order = plant.by_level();
        for period in 0..=plant.periods {
            order.iter().rev().for_each(|&item| self.add_stock(item, period));
        }
        (0..instance.items.len()).for_each(|item| self.add_demand(item));
        for (at, resource) in instance.resources.iter().enumerate() {
            // Overtime is worth what time costs above it.
            let (most, unit) = (resource.most_overtime, self.time_units[at]);
            for period in (0..plant.periods).filter(|_| most > 0.0 && most.is_finite()) {
                let time = [(Node::input(at * plant.periods + period), -1.0 / unit)];
                let cost = instance.cost(Cost::Overtime(at), period);
                let saving = self.recursion.choose((Node::FREE, 0.0), (&time, cost), 1.0 / most);
                self.recursion.demand(saving, most);
            }
        }
        self.recursion
    }

    /// Period 0 is before the first.
    fn add_stock(&mut self, at: usize, period: usize) {
        let (plant, need) = (self.plant, self.plant.usual_need[at]);
        let (item, nowhere) = (&plant.instance.items[at], HARD * plant.dearest_lot / need);
        let mut ways = Vec::new();
        if let Some(start) = period.checked_sub(1 + item.lead_time) {
            let slots = plant.slots_in(at, start).filter(|&slot| plant.slots[slot].is_free());
            ways.extend(slots.map(|slot| self.lot(slot)));
        }
        let place = |supply: &Supply| (supply.period, supply.item);
        if let Ok(supply) = self.supplies.binary_search_by_key(&(period, at), place) {
            let price = Node::input(self.time_units.len() * plant.periods + supply);
            ways.push((vec![(price, 1.0 / need)], 0.0));
        }
        if ways.is_empty() {
            ways.push((Vec::new(), f64::from(SHUT)));
        }
        let mut best = match period {
            0 => (Node::FREE, nowhere),
            1 => (self.stocks[at][0], 0.0),
            _ => (self.stocks[at][period - 1], plant.instance.cost(Cost::Holding(at), period - 2)),
        };
        for (recipe, cost) in ways {
            best = (self.recursion.choose(best, (&recipe, cost), 1.0 / need), 0.0);
        }
        self.stocks[at].push(best.0);
    }

    /// The recipe and the cost of a good unit.
    fn lot(&self, slot: usize) -> (Vec<(Node, f64)>, f64) {
        let (plant, periods) = (self.plant, self.plant.periods);
        let (route, item, period) = (plant.route_at(slot), plant.item_at(slot), slot % periods);
        let times = route.holds().map(|hold| {
            let price = Node::input(hold.resource * periods + period);
            (price, hold.unit_time / self.time_units[hold.resource])
        });
        let parts = item.components.iter().filter(|_| route.operation.is_some()).map(|link| {
            (self.stocks[link.item][(period + 1).saturating_sub(link.periods_ahead)], link.quantity)
        });
        let first_gate = self.time_units.len() * periods + self.supplies.len();
        let gate = self.tracks.of_route[slot / periods]
            .map(|track| (Node::input(first_gate + track * periods + period), 1.0));
        let per_good_unit = |(node, factor): (Node, f64)| (node, factor / item.good_share);
        let recipe = times.chain(parts).map(per_good_unit).chain(gate).collect();
        (recipe, plant.slots[slot].unit_cost / item.good_share)
    }

    fn add_demand(&mut self, at: usize) {
        let (instance, width) = (self.plant.instance, 1.0 / self.plant.usual_need[at]);
        let (item, mut later) = (&instance.items[at], Node::FREE);
        for period in (0..self.plant.periods).rev() {
            let stock = self.stocks[at][period + 1];
            later = if instance.may_be_late(item, period) {
                let wait = (later, instance.cost(Cost::Backlog(at), period));
                self.recursion.choose(wait, (&[(stock, 1.0)], 0.0), width)
            } else {
                stock
            };
            self.recursion.demand(later, item.requirement(period).max(0.0));
        }
    }
}

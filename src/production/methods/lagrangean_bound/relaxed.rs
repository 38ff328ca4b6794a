//! The cheapest lots at given prices, item by item, and the limits that they break.

use super::limits::Limits;
use crate::engine::wagner_whitin::{LotOption, WagnerWhitin};
use crate::factory::model::Cost;
use crate::factory::relaxation::netting::Needs;
use crate::production::methods::plant::{Plant, sums_from};

pub struct Relaxed<'a> {
    pub plant: &'a Plant<'a>,
    pub limits: Limits,
    /// By slot.
    pub lots: Vec<f64>,
    /// By slot, the cost of a setup and of a unit at the prices.
    costs: Vec<(f64, f64)>,
    /// By slot, whether a carried setup is the cheaper.
    prefers_carried: Vec<bool>,
    needs: Vec<Needs>,
    /// By item and period.
    holding: Vec<f64>,
    sizer: WagnerWhitin,
}

impl<'a> Relaxed<'a> {
    pub fn new(plant: &'a Plant<'a>) -> Self {
        let holding = (0..plant.routes_of.len() * plant.periods)
            .map(|at| plant.certain_holding(at / plant.periods, at % plant.periods));
        Self {
            plant,
            limits: Limits::new(plant),
            lots: vec![0.0; plant.slots.len()],
            costs: vec![(0.0, 0.0); plant.slots.len()],
            prefers_carried: vec![false; plant.slots.len()],
            needs: plant.instance.certain_needs(),
            holding: holding.collect(),
            sizer: WagnerWhitin::default(),
        }
    }

    /// Of keeping a period's need of each item throughout.
    pub fn usual_holding(&self) -> f64 {
        self.plant
            .added_holding
            .iter()
            .zip(&self.plant.usual_need)
            .map(|(cost, need)| cost.abs() * need)
            .sum::<f64>()
            * self.plant.periods as f64
    }

    pub fn take_steps(&mut self) -> u64 {
        std::mem::take(&mut self.sizer.steps) + 40 * (self.lots.len() + self.holding.len()) as u64
    }

    /// Prices at which stock is free to keep, and a unit is worth the least that it takes to get
    /// one. No lot then has a negative cost, which keeps a bound from collapsing.
    pub fn price_at_worth(&mut self) {
        let (plant, instance) = (self.plant, self.plant.instance);
        // By item, the least that a unit is worth in any period.
        let mut worths = vec![0.0; self.needs.len()];
        for &at in instance.parents_first.iter().rev() {
            let item = &instance.items[at];
            let parts: f64 =
                item.components.iter().map(|link| link.quantity * worths[link.item]).sum();
            let costs = plant.slots_of(at).map(|slot| {
                plant.slots[slot].unit_cost + plant.route_at(slot).operation.map_or(0.0, |_| parts)
            });
            let mut left = costs.reduce(f64::min).unwrap_or(0.0) / item.good_share;
            for period in (0..plant.periods).rev() {
                let part = if instance.may_be_late(item, period) {
                    left.min(instance.cost(Cost::Backlog(at), period))
                } else {
                    left
                };
                self.limits.stocks[at * plant.periods + period].price =
                    self.holding[at * plant.periods + period] + part;
                worths[at] = if period + 1 == plant.periods { part } else { worths[at] };
                left -= part;
            }
        }
    }

    /// Returns the bound, and notes the violations in the limits.
    pub fn solve(&mut self) -> f64 {
        let (plant, periods) = (self.plant, self.plant.periods);
        let kept = |at: usize| {
            (at * periods..(at + 1) * periods)
                .map(|at| self.holding[at] - self.limits.stocks[at].price)
        };
        // By item and period, what a unit costs from then to the end.
        let keeping: Vec<Vec<f64>> = (0..self.needs.len()).map(|at| sums_from(kept(at))).collect();
        let mut bound = self.price_stocks(&keeping) + self.price_resources();
        (0..plant.routes.len()).for_each(|route| self.price_route(route, &keeping));
        bound += self.costs.iter().map(|&(setup, _)| setup.min(0.0)).sum::<f64>();
        let mut lots = vec![0.0; self.lots.len()];
        for at in 0..self.needs.len() {
            let needs: Vec<f64> =
                (0..periods).map(|period| self.needs[at].during(period)).collect();
            bound += self.cheapest_lots(at, &needs, true, &mut lots);
            // More than the needs pays only where a unit has a negative cost.
            if let Some(slot) = self
                .sizer
                .slots
                .iter()
                .filter(|slot| slot.unit_cost < 0.0)
                .min_by(|a, b| a.unit_cost.total_cmp(&b.unit_cost))
            {
                let excess = (plant.most_in_all[at] - self.needs[at].total()).max(0.0);
                bound += slot.unit_cost * excess;
                lots[slot.id] += excess;
            }
        }
        self.lots = lots;
        self.note_violations();
        bound
    }

    /// What the stocks cost with no lots at all.
    fn price_stocks(&self, keeping: &[Vec<f64>]) -> f64 {
        let mut sum = 0.0;
        for ((item, keeping), holding) in self
            .plant
            .instance
            .items
            .iter()
            .zip(keeping)
            .zip(self.holding.chunks(self.plant.periods))
        {
            sum += keeping[0] * item.initial_stock;
            for (period, required) in item.requirements().enumerate() {
                sum += keeping[period] * (item.receipts[period] - required)
                    + holding[period] * item.safety_stock[period];
            }
        }
        sum
    }

    /// The same for the resources. Overtime is taken where the prices that it eases are above its
    /// cost. Where it has no cap, they are cut back to that cost.
    fn price_resources(&mut self) -> f64 {
        let (plant, Limits { capacities, carried, fits, .. }, mut sum) =
            (self.plant, &mut self.limits, 0.0);
        for (at, resource) in plant.instance.resources.iter().enumerate() {
            for (period, &time) in resource.capacity.iter().enumerate() {
                let (capacity, carried) = (
                    &mut capacities[at * plant.periods + period],
                    &mut carried[at * plant.periods + period],
                );
                let slots = || plant.routes_on[at].iter().map(|&route| plant.slot(route, period));
                let (cost, of_fits) = (
                    plant.instance.cost(Cost::Overtime(at), period),
                    slots().map(|slot| fits[slot].price).sum::<f64>(),
                );
                let gain = capacity.price + of_fits - cost;
                let overtime = if gain > 0.0 && resource.most_overtime.is_finite() {
                    resource.most_overtime
                } else {
                    0.0
                };
                if gain > 0.0 && resource.most_overtime.is_infinite() {
                    slots().for_each(|slot| fits[slot].price *= (cost - capacity.price) / of_fits);
                }
                sum -= capacity.price * time + gain * overtime + carried.price;
                (capacity.violation, carried.violation) = (-time - overtime, -1.0);
                slots().for_each(|slot| fits[slot].violation = -overtime);
            }
        }
        sum
    }

    fn price_route(&mut self, at: usize, keeping: &[Vec<f64>]) {
        let (plant, route) = (self.plant, &self.plant.routes[at]);
        let item = &plant.instance.items[route.item];
        for (period, slot) in
            plant.slots_of_route(at).enumerate().take(plant.periods - item.lead_time)
        {
            let (mut setup, mut unit) = (
                plant.slots[slot].setup_cost,
                plant.slots[slot].unit_cost
                    + item.good_share * keeping[route.item][period + item.lead_time],
            );
            if let Some(operation) = route.operation {
                unit -= item
                    .components
                    .iter()
                    .map(|link| {
                        link.quantity
                            * keeping[link.item][period.saturating_sub(link.periods_ahead)]
                    })
                    .sum::<f64>();
                for hold in operation.holds() {
                    let price =
                        self.limits.capacities[hold.resource * plant.periods + period].price;
                    (setup, unit) =
                        (setup + price * hold.setup_time, unit + price * hold.unit_time);
                }
                let (resource, price) =
                    (&plant.instance.resources[operation.resource], self.limits.fits[slot].price);
                (setup, unit) = (
                    setup + price * (operation.setup_time - resource.capacity[period]),
                    unit + price * operation.unit_time,
                );
                let carried =
                    self.limits.carried[operation.resource * plant.periods + period].price;
                self.prefers_carried[slot] = resource.carries_setups
                    && (period > 0 || resource.initial_setup == Some(route.item))
                    && carried < setup;
                setup = if self.prefers_carried[slot] { carried } else { setup };
            }
            self.costs[slot] = (setup, unit);
        }
    }

    /// For a bound, pinned slots count as free.
    fn cheapest_lots(
        &mut self,
        at: usize,
        needs: &[f64],
        is_for_bound: bool,
        lots: &mut [f64],
    ) -> f64 {
        let plant = self.plant;
        self.sizer.slots.clear();
        for period in 0..plant.periods - plant.instance.items[at].lead_time {
            let open = plant.slots_in(at, period).filter(|&id| {
                plant.slots[id].most > 0.0 && (is_for_bound || plant.slots[id].is_free())
            });
            self.sizer.slots.extend(open.map(|id| LotOption {
                id,
                period,
                setup_cost: self.costs[id].0.max(0.0),
                unit_cost: self.costs[id].1,
            }));
        }
        let cost = self.sizer.solve(needs, 0.0, None);
        if cost.is_finite() {
            self.sizer
                .lots()
                .for_each(|(slot, served)| lots[slot.id] += needs[served].iter().sum::<f64>());
        }
        cost
    }

    pub fn exploded_lots(&mut self) -> Vec<f64> {
        self.plant.explode(|at, needs, lots| {
            self.cheapest_lots(at, needs, false, lots);
        })
    }

    fn note_violations(&mut self) {
        let (plant, periods) = (self.plant, self.plant.periods);
        for ((at, item), limits) in
            plant.instance.items.iter().enumerate().zip(self.limits.stocks.chunks_mut(periods))
        {
            let mut stock = item.initial_stock;
            for (period, (required, used)) in
                item.requirements().zip(plant.used_of(at, &self.lots)).enumerate()
            {
                let started = period.checked_sub(item.lead_time).map_or(0.0, |start| {
                    plant.slots_in(at, start).map(|slot| self.lots[slot]).sum()
                });
                stock += item.receipts[period] + item.good_share * started - required - used;
                limits[period].violation = -stock;
            }
        }
        for (slot, &lot) in self
            .lots
            .iter()
            .enumerate()
            .filter(|&(slot, &lot)| lot > 0.0 || self.costs[slot].0 < 0.0)
        {
            let Some(operation) = plant.route_at(slot).operation else { continue };
            let (period, setups) = (slot % periods, f64::from(!self.prefers_carried[slot]));
            operation.holds().for_each(|hold| {
                self.limits.capacities[hold.resource * periods + period].violation +=
                    setups * hold.setup_time + hold.unit_time * lot
            });
            self.limits.carried[operation.resource * periods + period].violation += 1.0 - setups;
            self.limits.fits[slot].violation += operation.setup_time + operation.unit_time * lot
                - plant.instance.resources[operation.resource].capacity[period];
        }
    }
}

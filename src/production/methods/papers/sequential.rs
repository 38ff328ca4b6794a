//! Acevedo-Ojeda, Contreras and Chen: the lots are planned as if nothing aged. Each perishable
//! material is then bought for them by the rule of Silver and Meal.

use super::on_plant;
use crate::engine::Search;
use crate::factory::model::{Ageing, Cost};
use crate::production::methods::no_plan::explain_nearest;
use crate::production::methods::plant::Plant;
use crate::production::methods::residual_capacity::residual_capacity;
use crate::production::methods::surrogates::solve_instead;
use crate::production::methods::with_best_withdrawals;
use crate::production::{Instance, Plan};

pub fn run(instance: &Instance, search: &mut Search<Plan>) {
    on_plant(instance, search, |plant, search| {
        let Some((blind, _)) = solve_instead(&instance.without_ageing(), 0.95, search).best else {
            return;
        };
        let (mut quantities, mut room) = (plant.quantities_in(&blind), time_left(instance, &blind));
        for &at in &instance.parents_first {
            let item = &instance.items[at];
            if let Some(ageing) = item
                .ageing
                .as_ref()
                .filter(|_| item.operations.is_empty() && item.supplier.is_some())
            {
                plant
                    .slots_of(at)
                    .for_each(|slot| quantities[slot] = plant.slots[slot].pin.unwrap_or(0.0));
                let needs =
                    plant.fresh_needs(at, &mut quantities, |_, lack, _| lack).unwrap_or_default();
                Buyer { plant, at, ageing, needs }.buy(&mut quantities, &mut room);
            }
            plant.replace_waste(at, &mut quantities);
        }
        let plan = with_best_withdrawals(instance, plant.plan_of(&quantities));
        if search.offer(plan.clone()).is_none() {
            explain_nearest(&plan, search);
        }
    });
}

/// By resource and period, with all the overtime that is allowed.
fn time_left(instance: &Instance, plan: &Plan) -> Vec<Vec<f64>> {
    let mut room = residual_capacity(instance);
    for lot in &plan.lots {
        let item = &instance.items[lot.item];
        let operation = item
            .operation_on(lot.resource)
            .filter(|_| instance.pin(item, lot.resource, lot.period).is_none());
        for hold in operation.into_iter().flat_map(|operation| operation.holds()) {
            room[hold.resource][lot.period] -= hold.setup_time + hold.unit_time * lot.quantity;
        }
    }
    for (room, resource) in room.iter_mut().zip(&instance.resources) {
        room.iter_mut().for_each(|time| *time += resource.most_overtime);
    }
    room
}

struct Buyer<'a> {
    plant: &'a Plant<'a>,
    at: usize,
    ageing: &'a Ageing,
    /// By the period in which they would have to be ordered.
    needs: Vec<f64>,
}

impl Buyer<'_> {
    fn buy(&self, quantities: &mut [f64], room: &mut [Vec<f64>]) {
        let (mut first, item) = (0, &self.plant.instance.items[self.at]);
        while let Some(period) = (first..self.needs.len()).find(|&period| self.needs[period] > 0.0)
        {
            let (mut last, mut order) = (period, self.order(period, period));
            while let Some(longer) =
                self.may_cover(period, last + 1, room).then(|| self.order(period, last + 1))
                && longer.0 <= item.sizes.most
                && longer.1 <= order.1
            {
                (last, order) = (last + 1, longer);
                self.extra_time(period, last)
                    .into_iter()
                    .for_each(|(resource, time)| room[resource][last + item.lead_time] -= time);
            }
            let slot = self.plant.slots_of(self.at).start + period;
            if self.plant.slots[slot].is_free() {
                quantities[slot] = order.0.min(item.sizes.rounded_down(item.sizes.most));
            }
            first = last + 1;
        }
    }

    fn extra_time(&self, period: usize, due: usize) -> Option<(usize, f64)> {
        let (resource, time) = self.ageing.at(due - period).extra_time?;
        Some((resource, time * self.needs[due] * self.plant.instance.items[self.at].good_share))
    }

    fn may_cover(&self, period: usize, due: usize, room: &[Vec<f64>]) -> bool {
        let arrival = due + self.plant.instance.items[self.at].lead_time;
        arrival < self.plant.periods
            && due - period <= self.ageing.reach(self.plant.periods).0
            && self
                .extra_time(period, due)
                .is_none_or(|(resource, time)| time <= room[resource][arrival].max(0.0))
    }

    /// The size of an order that covers these periods, and its cost for each of them.
    fn order(&self, first: usize, last: usize) -> (f64, f64) {
        let (instance, item) = (self.plant.instance, &self.plant.instance.items[self.at]);
        let rate = |cost: fn(usize) -> Cost, period: usize| {
            item.good_share * instance.cost(cost(self.at), period + item.lead_time)
        };
        let (mut stock, mut cost) = (0.0, 0.0);
        for period in (first..=last).rev() {
            let age = self.ageing.at(period - first);
            cost += rate(Cost::Holding, period) * stock
                + item.good_share * age.extra_cost * self.needs[period];
            stock = self.needs[period] + if period < last { stock / (1.0 - age.loss) } else { 0.0 };
        }
        let (size, slot) = (
            item.sizes.rounded_up(stock),
            self.plant.slots[self.plant.slots_of(self.at).start + first],
        );
        let waste = size - self.needs[first..=last].iter().sum::<f64>();
        cost += slot.setup_cost + slot.unit_cost * size + rate(Cost::Disposal, first) * waste;
        (size, cost / (last - first + 1) as f64)
    }
}

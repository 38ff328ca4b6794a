//! The multi-level capacitated lot-sizing problem (MLCLSP), in layers. For item i, route r,
//! resource m and period t, x is a lot or purchase, y its setup, s the stock above the safety
//! stock, b the backlog and o the overtime:
//!
//! ```text
//! min  sum of setup_cost y + unit_cost x + holding_cost s + backlog_cost b + overtime_cost o
//! the stock balances of `factory::relaxation::stocks`
//! sum over r on m of unit_time x[r,t] + setup_time y[r,t] <= capacity[m,t] + o[m,t]
//! x[r,t] <= M y[r,t],  y binary
//! ```
//!
//! This layer has the first two rows. `setups` adds the third, with lot sizes, families and
//! carry-over.

mod capacities;
pub mod cuts;
pub mod echelon;
pub mod overruns;
mod setups;
pub mod shipping;

use super::plant::Plant;
use crate::engine::linear::{LinearModel, Terms, Variable};
use crate::factory::relaxation::stocks::{Ages, Elasticity, OrderVariables, Stocks};
use crate::production::Plan;
use overruns::VaryingLoad;

pub struct Model<'a> {
    pub plant: &'a Plant<'a>,
    pub linear: LinearModel,
    pub slots: Vec<SlotVariables>,
    /// By family and period.
    pub family_setups: Vec<Vec<Variable>>,
    /// By item and period: the stock above the safety stock, and the backlog.
    pub stocks: Vec<Vec<(Variable, Option<Variable>)>>,
    /// By resource and period.
    pub overtime: Vec<Vec<Option<Variable>>>,
    /// By resource and within it by period: the overtime, or else the time beyond the limit.
    pub extra_time: Vec<Option<Variable>>,
    /// Units from nowhere and time beyond a limit, each with its usual size. A plan has none.
    pub violations: Vec<(Variable, f64)>,
    /// The periods of the resources whose setup times vary. Their overtime has no cost yet.
    pub varying: Vec<VaryingLoad>,
    ages: Ages,
}

#[derive(Clone, Copy)]
pub struct SlotVariables {
    pub lot: Variable,
    /// A setup that is paid for. `None` if the route has none of its own.
    pub setup: Option<Variable>,
    pub carried: Option<Variable>,
    /// Whether there is a lot at all, where a setup does not say so.
    pub runs: Option<Variable>,
    /// The count of its multiples.
    pub batches: Option<Variable>,
}

impl<'a> Model<'a> {
    fn empty(plant: &'a Plant<'a>, linear: LinearModel) -> Self {
        Self {
            plant,
            linear,
            slots: Vec::new(),
            family_setups: Vec::new(),
            stocks: Vec::new(),
            overtime: Vec::new(),
            extra_time: Vec::new(),
            violations: Vec::new(),
            varying: Vec::new(),
            ages: Ages::default(),
        }
    }

    /// With violations, it has a solution whatever the setups. They are for the caller to price.
    pub fn of_flows(plant: &'a Plant<'a>, is_elastic: bool) -> Self {
        Self::empty(plant, LinearModel::default()).with_flows(Vec::new(), is_elastic)
    }

    /// `sent` has further outflows, by item and period.
    fn with_flows(self, sent: Vec<Vec<Terms>>, is_elastic: bool) -> Self {
        let (plant, mut model) = (self.plant, self);
        (0..plant.routes.len()).for_each(|route| model.add_route(route));
        for (at, family) in plant.instance.families.iter().enumerate() {
            let setup = |period| {
                model.linear.add_integer(format!("family_{at}_{period}"), family.setup_cost, 1.0)
            };
            model.family_setups.push((0..plant.periods).map(setup).collect());
        }
        let mut orders: Vec<_> = (0..plant.routes_of.len()).map(|at| model.orders_of(at)).collect();
        orders.iter_mut().zip(sent).for_each(|(orders, sent)| orders.sent = sent);
        let elasticity = if is_elastic { Elasticity::AtStart } else { Elasticity::None };
        let Stocks { balances, missing, ages } =
            Stocks::new(plant.instance, &mut model.linear, &orders, elasticity);
        model.violations.extend(missing.iter().map(|it| (it.variable, plant.usual_need[it.item])));
        (model.stocks, model.ages) = (balances, ages);
        model.add_capacities(is_elastic);
        model
    }

    fn add_route(&mut self, route: usize) {
        let (plant, linear) = (self.plant, &mut self.linear);
        let has_setup = plant.has_own_setup(route);
        for (period, slot) in plant.slots[plant.slots_of_route(route)].iter().enumerate() {
            let lot =
                linear.add_continuous(format!("lot_{route}_{period}"), slot.unit_cost, slot.most);
            slot.pin.into_iter().for_each(|quantity| linear.fix(lot, quantity));
            // A setup without a lot can serve the next period.
            let most_setups = f64::from(slot.most > 0.0 || plant.carries(route));
            let setup = has_setup.then(|| {
                linear.add_integer(format!("setup_{route}_{period}"), slot.setup_cost, most_setups)
            });
            let carried = plant
                .carries(route)
                .then(|| linear.add_integer(format!("carried_{route}_{period}"), 0.0, 1.0));
            // A resource can keep a setup without making anything.
            let runs = (plant.carries(route) && plant.takes_fixed_quantity(route)).then(|| {
                let runs = linear.add_integer(
                    format!("runs_{route}_{period}"),
                    0.0,
                    f64::from(slot.most > 0.0),
                );
                slot.pin
                    .into_iter()
                    .for_each(|quantity| linear.fix(runs, f64::from(quantity > 0.0)));
                runs
            });
            self.slots.push(SlotVariables { lot, setup, carried, runs, batches: None });
        }
    }

    fn orders_of(&self, at: usize) -> OrderVariables {
        let (plant, item) = (self.plant, &self.plant.instance.items[at]);
        let mut orders = OrderVariables { most: plant.most_in_all[at], ..Default::default() };
        for period in 0..plant.periods {
            let slots = || plant.slots_in(at, period).map(|slot| self.slots[slot]);
            let lots = || slots().take(item.operations.len());
            orders.made.push(lots().map(|it| it.lot).collect());
            orders.bought.push(slots().nth(item.operations.len()).map(|it| it.lot));
            if item.takes_fixed_quantity() {
                orders.runs.push(lots().filter_map(|it| it.runs.or(it.setup)).collect());
            }
        }
        orders
    }

    /// Variables whose sum is 1 if the slot may have a lot. None if it always may.
    pub fn gate(&self, slot: usize) -> impl Iterator<Item = Variable> + use<> {
        let SlotVariables { setup, carried, .. } = self.slots[slot];
        setup.or(self.family_setup(slot)).into_iter().chain(carried)
    }

    fn family_setup(&self, slot: usize) -> Option<Variable> {
        self.plant
            .route_at(slot)
            .family()
            .map(|family| self.family_setups[family][slot % self.plant.periods])
    }

    /// The whole variables of these slots and their families, each once.
    pub fn decisions(&self, slots: impl IntoIterator<Item = usize>) -> Vec<Variable> {
        let of_slot = |slot: usize| {
            let SlotVariables { setup, carried, runs, batches, .. } = self.slots[slot];
            [setup, carried, runs, batches, self.family_setup(slot)]
        };
        let mut decisions: Vec<Variable> = slots
            .into_iter()
            .flat_map(of_slot)
            .flatten()
            .filter(|&it| self.linear.upper(it) > 0.0)
            .collect();
        decisions.sort_unstable();
        decisions.dedup();
        decisions
    }

    pub fn plan(&self, value: &dyn Fn(Variable) -> f64) -> Plan {
        let is_shut = |slot: usize| {
            self.gate(slot).map(value).reduce(|sum, next| sum + next).is_some_and(|sum| sum < 0.5)
        };
        let quantities: Vec<f64> = (0..self.slots.len())
            .map(|slot| if is_shut(slot) { 0.0 } else { value(self.slots[slot].lot) })
            .collect();
        let plan = self.plant.plan(&quantities, &|slot| {
            self.slots[slot].carried.is_some_and(|carried| value(carried) > 0.5)
        });
        Plan {
            withdrawals: self.ages.withdrawals(&self.stocks, &self.plant.usual_need, value),
            ..plan
        }
    }

    /// The values that a plan gives to the setups of the slots.
    pub fn setups_in(&self, plan: &Plan) -> Vec<(Variable, f64)> {
        let (plant, used) = (self.plant, self.plant.slots_used(plan));
        let mut carried = vec![false; used.len()];
        for it in &plan.carried {
            plant
                .route_of(it.item, Some(it.resource))
                .into_iter()
                .for_each(|route| carried[plant.slot(route, it.period)] = true);
        }
        let values = self.slots.iter().enumerate().flat_map(|(at, slot)| {
            [(slot.setup, used[at] && !carried[at]), (slot.carried, carried[at])]
        });
        values.filter_map(|(variable, is_one)| Some((variable?, f64::from(is_one)))).collect()
    }

    /// A basis in which each need is met by the last open slot before it.
    pub fn likely_basic(&self, is_open: &dyn Fn(usize) -> bool) -> Vec<Variable> {
        let (plant, mut basic) = (self.plant, Vec::new());
        for (at, (item, stocks)) in plant.instance.items.iter().zip(&self.stocks).enumerate() {
            let arrival = |period: usize| {
                plant
                    .slots_in(at, period.checked_sub(item.lead_time)?)
                    .find(|&slot| plant.slots[slot].is_free() && is_open(slot))
            };
            // Until the first lot, the stock is what is left. From then on, it is what is needed.
            let first = (0..plant.periods)
                .find(|&period| arrival(period).is_some())
                .unwrap_or(plant.periods);
            basic.extend((0..plant.periods).map(|period| match arrival(period) {
                Some(slot) => self.slots[slot].lot,
                None => stocks[period - usize::from(period > first)].0,
            }));
        }
        basic.extend(self.ages.cohorts.iter().map(|cohort| cohort.left));
        basic
    }
}

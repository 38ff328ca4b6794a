//! The exact model as a part of a larger one, which decides what leaves the plant.

use super::echelon::Form;
use super::{Model, SlotVariables};
use crate::engine::linear::{LinearModel, Terms, Variable};
use crate::factory::relaxation::stocks::{Ages, Balance};
use crate::production::methods::plant::{Plant, limit_lots};
use crate::production::{Instance, Plan};

/// With more pairs of a slot and a period, the transportation form slows the LP too much.
const MOST_PAIRS: usize = 3_000;

/// Of one item. The lists are by period.
pub struct Outflow {
    pub sent: Vec<Terms>,
    /// Every plan has sent at least the sum of these up to each period.
    pub least: Vec<f64>,
    /// Some cheapest plan sends at most their sum from each period on, and of an item that ages at
    /// most each in its period.
    pub most: Vec<f64>,
    /// For the stock at the end of the period.
    pub room: Vec<f64>,
}

pub struct PlantModel {
    /// With the least outflows as its demand.
    instance: Instance,
    slots: Vec<SlotVariables>,
    family_setups: Vec<Vec<Variable>>,
    ages: Ages,
    /// By item and period: the stock above the safety stock.
    pub stocks: Vec<Vec<Balance>>,
    /// By item and period: the setups of which one is 1 if anything arrives. `None` if units can
    /// arrive without one.
    pub setups: Vec<Option<Vec<Vec<Variable>>>>,
    pub integers: Vec<Variable>,
    /// For the LP's first basis.
    pub likely_basic: Vec<Variable>,
}

impl PlantModel {
    /// Adds the plant, which has no demand of its own, to `linear`. `outflows` is by item.
    pub fn new(instance: &Instance, outflows: &[Outflow], linear: &mut LinearModel) -> Self {
        let [mut least, mut most] = [instance.clone(), instance.clone()];
        for (at, outflow) in outflows.iter().enumerate() {
            least.items[at].demand.clone_from(&outflow.least);
            most.items[at].demand.clone_from(&outflow.most);
        }
        let mut plant = Plant::new(&most);
        limit_lots(&mut plant, &|at| outflows[at].room.iter().any(|room| room.is_finite()));
        plant.instance = instance;
        let sent = outflows.iter().map(|it| it.sent.clone()).collect();
        let mut model =
            Model::empty(&plant, std::mem::take(linear)).with_flows(sent, false).with_ties();
        let is_small = plant.pair_count() <= MOST_PAIRS;
        model.add_form_for(
            if is_small { Form::Transportation } else { Form::Improved },
            least.punctual_needs(),
        );
        outflows.iter().enumerate().for_each(|(at, it)| model.limit_stock(at, &it.room));
        let setups = (0..outflows.len()).map(|at| model.setups_by_arrival(at)).collect();
        let integers = model.decisions(0..model.slots.len());
        let likely_basic = model.likely_basic(&|_| true);
        let Model { linear: whole, slots, family_setups, ages, stocks, .. } = model;
        *linear = whole;
        linear.is_restricted |= !instance.allows_proofs();
        Self { instance: least, slots, family_setups, ages, stocks, setups, integers, likely_basic }
    }

    pub fn plan(&self, values: &[f64]) -> Plan {
        let plant = Plant::new(&self.instance);
        let model = Model {
            slots: self.slots.clone(),
            family_setups: self.family_setups.clone(),
            stocks: self.stocks.clone(),
            ages: self.ages.clone(),
            ..Model::empty(&plant, LinearModel::default())
        };
        model.plan(&|variable| variable.value(values))
    }
}

impl Model<'_> {
    fn limit_stock(&mut self, at: usize, rooms: &[f64]) {
        let safety_stocks = &self.plant.instance.items[at].safety_stock;
        for ((&(stock, _), room), safety) in self.stocks[at].iter().zip(rooms).zip(safety_stocks) {
            if room.is_finite() {
                self.linear.at_most("room", [(stock, 1.0)], room - safety);
            }
        }
    }

    fn setups_by_arrival(&self, at: usize) -> Option<Vec<Vec<Variable>>> {
        let (plant, item) = (self.plant, &self.plant.instance.items[at]);
        let is_gated = |slot: usize| self.gate(slot).next().is_some();
        let arriving = |period: usize| {
            let starts = period.checked_sub(item.lead_time).into_iter();
            let slots = starts.flat_map(|start| plant.slots_in(at, start));
            slots.flat_map(|slot| self.gate(slot)).collect()
        };
        (item.sources.is_empty() && plant.slots_of(at).all(is_gated))
            .then(|| (0..plant.periods).map(arriving).collect())
    }
}

//! The plant's part of a model: a few rows for a plain one, and production's model for any other.

use super::pin;
use super::supply::Supply;
use crate::delivery::Plan;
use crate::delivery::plan::Lot;
use crate::engine::linear::{Terms, negated};
use crate::engine::tidy;
use crate::factory::relaxation::ls_cuts::Period;
use crate::production::{Outflow, PlantModel};

impl Supply<'_> {
    /// Of a plain plant, before any shipment.
    pub(super) fn add_plain_lots(&mut self) {
        for period in 0..self.instance.periods.len() {
            self.add_lots(period, &self.useful_from(period));
        }
    }

    fn add_lots(&mut self, period: usize, useful: &[f64]) {
        let instance = self.instance;
        let mut families = vec![None; instance.families.len()];
        for (line, resource) in instance.resources.iter().enumerate() {
            let (mut time, mut longest) = (Vec::new(), 0.0);
            for &at in &resource.operations {
                let (operation, pinned) = (&instance.operations[at], instance.lot_pin(at, period));
                let item = &instance.items[operation.item];
                let major = operation.family.map_or(0.0, |family| instance.families[family].time);
                let fits = (resource.capacity[period] - operation.setup.time - major)
                    / operation.unit_time;
                let upper = pinned.unwrap_or(item.at_most(fits.min(useful[operation.item])));
                if upper <= 0.0 {
                    continue;
                }
                let lot =
                    self.model.add_variable("make", operation.unit_cost, upper, item.is_whole);
                let setup = self.model.add_integer("setup", operation.setup.cost, 1.0);
                pinned
                    .into_iter()
                    .for_each(|units| pin(&mut self.model, lot, units, item.is_whole));
                self.model.at_most("needs_setup", [(lot, 1.0), (setup, -upper)], 0.0);
                time.extend([(lot, operation.unit_time), (setup, operation.setup.time)]);
                longest += upper * operation.unit_time + operation.setup.time + major;
                if let Some(family) = operation.family {
                    let shared = *families[family].get_or_insert_with(|| {
                        let shared =
                            self.model.add_integer("family", instance.families[family].cost, 1.0);
                        time.push((shared, major));
                        self.setups.push(shared);
                        shared
                    });
                    self.model.at_most("needs_family", [(setup, 1.0), (shared, -1.0)], 0.0);
                }
                self.lots.push((Lot { period, resource: line, item: operation.item }, lot));
                self.setups.push(setup);
                self.setups_of[operation.item].iter_mut().for_each(|own| own[period].push(setup));
                let at = self.at(instance.plant, operation.item, period);
                self.flows[at].push((lot, 1.0));
            }
            if longest > resource.capacity[period] {
                self.model.at_most("capacity", time, resource.capacity[period]);
            }
        }
    }

    /// Of any other, once all shipments are in.
    pub(super) fn add_plant(&mut self) {
        let instance = self.instance;
        let useful: Vec<_> = (0..instance.periods.len()).map(|it| self.useful_from(it)).collect();
        let outflows: Vec<_> =
            (0..instance.items.len()).map(|it| self.outflow(it, &useful)).collect();
        let plant = PlantModel::new(&instance.factory, &outflows, &mut self.model);
        self.setups.clone_from(&plant.integers);
        self.setups_of.clone_from(&plant.setups);
        // The (l,S) inequalities count on the stock that exists, so only demand may take that.
        for (setups, item) in self.setups_of.iter_mut().zip(&instance.factory.items) {
            let exists = item.initial_stock + item.receipts.iter().sum::<f64>() > 0.0;
            setups.take_if(|_| exists && (item.ageing.is_some() || !item.parents.is_empty()));
        }
        self.stocks.extend(&plant.likely_basic);
        self.plant = Some(plant);
    }

    /// `useful` is by period and item.
    fn outflow(&self, item: usize, useful: &[Vec<f64>]) -> Outflow {
        let (instance, periods) = (self.instance, 0..self.instance.periods.len());
        let sent: Vec<Terms> = periods
            .clone()
            .map(|it| negated(&self.flows[self.at(instance.plant, item, it)]))
            .collect();
        let fleet: f64 = instance.vehicles.iter().map(|it| it.load_limit).sum();
        let most_of = |terms: &Terms| terms.iter().map(|it| self.model.upper(it.0)).sum::<f64>();
        let mut most: Vec<f64> = sent
            .iter()
            .map(|terms| most_of(terms).min(fleet / instance.items[item].size))
            .collect();
        let mut later = 0.0;
        for (most, useful) in most.iter_mut().zip(useful).rev() {
            *most = most.min(useful[item] - later).max(0.0);
            later += *most;
        }
        let mut least = vec![0.0; sent.len()];
        for store in instance.customers().map(|at| &instance.places[at].stores[item]) {
            let mut open = -store.initial_stock;
            for (period, least) in least.iter_mut().enumerate() {
                open += store.demand[period];
                if open > 0.0 && instance.backlog_cost(store, period).is_none() {
                    *least += std::mem::take(&mut open);
                }
            }
        }
        Outflow {
            sent,
            least,
            most,
            room: periods.map(|it| instance.plant_room(item, it)).collect(),
        }
    }

    /// The plant's stock in production's model, by period. `None` for a plain plant.
    pub(super) fn plant_stock(&self, item: usize) -> Option<Vec<Period>> {
        let own = &self.instance.factory.items[item];
        let mut supply = own.initial_stock;
        let period = |(period, &(stock, _)): (usize, &(_, _))| {
            supply += own.receipts[period];
            let net_need = own.safety_stock[period] - supply;
            Period { net_need, stock: vec![(stock, 1.0)], ..Period::default() }
        };
        Some(self.plant.as_ref()?.stocks[item].iter().enumerate().map(period).collect())
    }

    /// Without trips and deliveries.
    pub fn plan(&self, values: &[f64]) -> Plan {
        if let Some(plant) = &self.plant {
            return Plan::default().with_plant(plant.plan(values));
        }
        let lots = self.lots.iter().map(|&(lot, units)| (lot, tidy(units.value(values))));
        Plan { lots: lots.filter(|&(_, units)| units > 1e-7).collect(), ..Plan::default() }
    }
}

//! The shipments and the stocks, whatever carries the goods. `lots` adds the plant. For one item,
//! q[i,t] is shipped to customer i, which keeps s[i,t] and is owed b[i,t]:
//!
//! ```text
//! min  sum of holding_cost s + backlog_cost b
//! s[i,t-1] - b[i,t-1] + q[i,t] = demand[i,t] + s[i,t] - b[i,t]
//! s[plant,t-1] + what arrives in t = sum over i of q[i,t] + s[plant,t]
//! s[i,t] <= the room that is left there
//! ```

use super::pin;
use crate::delivery::Instance;
use crate::delivery::plan::{Call, Lot};
use crate::engine::linear::{LinearModel, Terms, Variable, scaled};
use crate::engine::tidy;
use crate::factory::model::Cost;
use crate::factory::relaxation::ls_cuts::{Echelon, Period, Source};
use crate::production::PlantModel;

pub struct Supply<'a> {
    pub(super) instance: &'a Instance,
    pub model: LinearModel,
    /// Of a plain plant.
    pub(super) lots: Vec<(Lot, Variable)>,
    /// Of any other, once the model is closed.
    pub(super) plant: Option<PlantModel>,
    /// The plant's whole decisions.
    pub setups: Vec<Variable>,
    pub stocks: Vec<Variable>,
    /// By place, item and period: what comes and goes.
    pub(super) flows: Vec<Terms>,
    /// By item, and by the period in which their lots arrive. `None` if units arrive without one.
    pub(super) setups_of: Vec<Option<Vec<Vec<Variable>>>>,
    /// By item: what may have to leave the plant beyond the demand.
    surplus: Vec<f64>,
}

/// By item, what one stop may get.
pub type Shipment = Vec<(usize, Variable)>;

impl<'a> Supply<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let (items, periods) = (instance.items.len(), instance.periods.len());
        let mut supply = Self {
            instance,
            model: LinearModel::default(),
            lots: Vec::new(),
            setups: Vec::new(),
            stocks: Vec::new(),
            flows: vec![Vec::new(); instance.places.len() * items * periods],
            plant: None,
            setups_of: vec![Some(vec![Vec::new(); periods]); items],
            surplus: (0..items).map(|item| surplus(instance, item)).collect(),
        };
        if instance.is_plain {
            supply.add_plain_lots();
        }
        supply
    }

    /// By item: the most that some cheapest plan ships from this period on.
    pub(super) fn useful_from(&self, period: usize) -> Vec<f64> {
        let (instance, mut pinned) = (self.instance, vec![0.0; self.surplus.len()]);
        instance.pins.deliveries.iter().for_each(|(&(_, item), units)| pinned[item] += units);
        let useful = |item: usize| {
            let needed = instance.customers().map(|it| self.still_needed(it, item, period));
            pinned[item] + self.surplus[item] + needed.sum::<f64>()
        };
        (0..pinned.len()).map(useful).collect()
    }

    pub(super) fn at(&self, place: usize, item: usize, period: usize) -> usize {
        (place * self.instance.items.len() + item) * self.instance.periods.len() + period
    }

    /// The most that a customer can use of what it gets from this period on.
    fn still_needed(&self, customer: usize, item: usize, period: usize) -> f64 {
        let store = &self.instance.places[customer].stores[item];
        let net = store.demand.iter().sum::<f64>() - store.initial_stock;
        let is_on_time = store.backlog_cost.is_none() && period > 0;
        let units = if is_on_time { net.min(store.demand[period..].iter().sum()) } else { net };
        self.instance.items[item].at_least(units).max(0.0)
    }

    /// Without a vehicle, pins do not count. With a `stop`, nothing is shipped unless that is 1.
    pub fn ship(
        &mut self,
        (period, customer): (usize, usize),
        vehicle: Option<usize>,
        capacity: f64,
        stop: Option<Variable>,
    ) -> Shipment {
        let (instance, mut shipment) = (self.instance, Vec::new());
        for (at, item) in instance.items.iter().enumerate() {
            let store = &instance.places[customer].stores[at];
            let pinned = vehicle
                .and_then(|vehicle| instance.delivery_pin(Call { period, vehicle, customer }, at));
            let used_before = store.demand[..period].iter().sum::<f64>() - store.initial_stock;
            let held = store.room(period)
                + if store.backlog_cost.is_none() && period > 0 { 0.0 } else { used_before };
            let upper = pinned.unwrap_or(
                item.at_most(
                    (self.still_needed(customer, at, period) + self.surplus[at])
                        .min(held)
                        .min(capacity / item.size),
                ),
            );
            if upper <= 0.0 {
                continue;
            }
            let units = self.model.add_variable("ship", 0.0, upper, item.is_whole);
            pinned.into_iter().for_each(|value| pin(&mut self.model, units, value, item.is_whole));
            stop.into_iter().for_each(|stop| {
                self.model.at_most("needs_stop", [(units, 1.0), (stop, -upper)], 0.0)
            });
            for (place, sign) in [(customer, 1.0), (instance.plant, -1.0)] {
                let at = self.at(place, at, period);
                self.flows[at].push((units, sign));
            }
            shipment.push((at, units));
        }
        shipment
    }

    pub fn load(&self, shipment: &Shipment) -> Terms {
        shipment.iter().map(|&(item, units)| (units, self.instance.items[item].size)).collect()
    }

    /// Adds the stocks, once all shipments are in. `stops` has those of each place and period, if
    /// they are still to be chosen. Stock must last to the next stop or setup, for `reach` periods.
    pub fn close(&mut self, stops: Option<&[Vec<Variable>]>, reach: usize) {
        let (instance, periods) = (self.instance, self.instance.periods.len());
        if !instance.is_plain {
            self.add_plant();
        }
        for item in 0..instance.items.len() {
            let mut echelon = vec![Period::default(); periods];
            for place in 0..instance.places.len() {
                let levels =
                    match (place == instance.plant).then(|| self.plant_stock(item)).flatten() {
                        Some(levels) => levels,
                        None if self.plant.is_some() && self.is_idle(place, item) => continue,
                        None => self.add_stock(place, item),
                    };
                for (sum, level) in echelon.iter_mut().zip(&levels) {
                    sum.net_need += level.net_need;
                    sum.stock.extend(&level.stock);
                    sum.backlog.extend(&level.backlog);
                }
                if let Some(stops) = stops.filter(|_| place != instance.plant) {
                    let stops = &stops[place * periods..][..periods];
                    add_ls_inequalities(&mut self.model, levels, stops, reach);
                }
            }
            if let Some(setups) = &self.setups_of[item] {
                add_ls_inequalities(&mut self.model, echelon, setups, reach + 1);
            }
        }
    }

    /// Whether a customer has nothing to do with an item, as with most components.
    fn is_idle(&self, customer: usize, item: usize) -> bool {
        let store = &self.instance.places[customer].stores[item];
        let flows = &self.flows[self.at(customer, item, 0)..][..store.demand.len()];
        store.initial_stock == 0.0
            && store.demand.iter().zip(flows).all(|(&due, flow)| due == 0.0 && flow.is_empty())
    }

    /// Returns its periods, as yet without sources.
    fn add_stock(&mut self, place: usize, item: usize) -> Vec<Period> {
        let (instance, mut levels, mut before) = (self.instance, Vec::new(), Terms::new());
        let store = &instance.places[place].stores[item];
        let (mut untouched, mut highest) = (store.initial_stock, store.initial_stock);
        for (period, &due) in store.demand.iter().enumerate() {
            let at = self.at(place, item, period);
            let mut terms = std::mem::take(&mut self.flows[at]);
            untouched -= due;
            highest +=
                terms.iter().filter(|it| it.1 > 0.0).map(|it| self.model.upper(it.0)).sum::<f64>()
                    - due;
            let limit = if place == instance.plant {
                instance.plant_room(item, period)
            } else {
                (store.room(period) - due).max(untouched)
            };
            let stock =
                self.model.add_continuous("stock", store.holding_cost, highest.min(limit).max(0.0));
            let late = instance
                .backlog_cost(store, period)
                .filter(|_| untouched < 0.0)
                .map(|cost| self.model.add_continuous("late", cost, -untouched));
            let level: Terms = [(stock, 1.0)].into_iter().chain(scaled(late, -1.0)).collect();
            if limit < 0.0 {
                self.model.at_most("stock_limit", level.clone(), limit);
            }
            terms.extend(std::mem::replace(&mut before, level.clone()));
            terms.extend(level.into_iter().map(|(variable, sign)| (variable, -sign)));
            self.model.equal(
                "balance",
                terms,
                due - if period == 0 { store.initial_stock } else { 0.0 },
            );
            self.stocks.push(stock);
            levels.push(Period {
                net_need: -untouched,
                stock: vec![(stock, 1.0)],
                backlog: scaled(late, 1.0).collect(),
                sources: Vec::new(),
            });
        }
        levels
    }
}

/// What some cheapest plan ships beyond the demand: nothing, unless a unit is better off at a
/// customer. A plain plant then has only its opening stock and its pinned lots to spare.
fn surplus(instance: &Instance, item: usize) -> f64 {
    let (own, factory) = (&instance.places[instance.plant].stores[item], &instance.factory);
    let holding = (0..instance.periods.len()).map(|it| factory.cost(Cost::Holding(item), it));
    let dearest = holding.fold(0.0, f64::max);
    let is_cheaper_elsewhere =
        instance.customers().any(|it| instance.places[it].stores[item].holding_cost < dearest);
    if own.most.is_infinite() && !is_cheaper_elsewhere && factory.items[item].ageing.is_none() {
        0.0
    } else if instance.is_plain {
        (own.initial_stock + factory.items[item].pins.values().sum::<f64>()).ceil()
    } else {
        f64::INFINITY
    }
}

/// `setups` are by period. For a customer they are the stops.
fn add_ls_inequalities(
    model: &mut LinearModel,
    mut periods: Vec<Period>,
    setups: &[Vec<Variable>],
    max_span: usize,
) {
    for (period, setups) in periods.iter_mut().zip(setups) {
        period.sources.extend(setups.iter().copied().map(Source::Setup));
    }
    for cut in Echelon(periods).enumerate(max_span) {
        model.at_most("ls", cut.terms, cut.limit);
    }
}

pub fn deliveries(
    call: Call,
    shipment: &Shipment,
    values: &[f64],
) -> impl Iterator<Item = ((Call, usize), f64)> {
    shipment
        .iter()
        .map(move |&(item, units)| ((call, item), tidy(units.value(values))))
        .filter(|&(_, units)| units > 1e-7)
}

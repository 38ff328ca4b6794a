//! The lots, the shipments and the stocks, whatever carries the goods.

use super::pin;
use crate::delivery::Instance;
use crate::delivery::plan::{Call, Lot};
use crate::engine::linear::{LinearModel, Terms, Variable, scaled};
use crate::engine::tidy;
use crate::factory::relaxation::ls_cuts::{Echelon, Period, Source};
use std::collections::BTreeMap;

pub struct Supply<'a> {
    instance: &'a Instance,
    pub model: LinearModel,
    lots: Vec<(Lot, Variable)>,
    /// Of items and of families.
    pub setups: Vec<Variable>,
    pub stocks: Vec<Variable>,
    /// By place, item and period: what comes and goes.
    flows: Vec<Terms>,
    /// By item and period.
    setups_of: Vec<Vec<Variable>>,
    /// By item: what may have to leave the plant beyond the demand.
    surplus: Vec<f64>,
}

/// By item, what one stop may get.
pub type Shipment = Vec<(usize, Variable)>;

impl<'a> Supply<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let (items, periods) = (instance.items.len(), instance.periods.len());
        let mut surplus: Vec<f64> =
            instance.places[instance.plant].stores.iter().map(|it| it.initial_stock).collect();
        instance.pins.lots.iter().for_each(|(lot, units)| surplus[lot.item] += units);
        for (item, surplus) in surplus.iter_mut().enumerate() {
            let own = &instance.places[instance.plant].stores[item];
            let is_cheaper_elsewhere =
                instance.places.iter().any(|it| it.stores[item].holding_cost < own.holding_cost);
            *surplus =
                if own.most.is_finite() || is_cheaper_elsewhere { surplus.ceil() } else { 0.0 };
        }
        let mut supply = Self {
            instance,
            model: LinearModel::default(),
            lots: Vec::new(),
            setups: Vec::new(),
            stocks: Vec::new(),
            flows: vec![Vec::new(); instance.places.len() * items * periods],
            setups_of: vec![Vec::new(); items * periods],
            surplus,
        };
        let mut pinned = vec![0.0; items];
        instance.pins.deliveries.iter().for_each(|(&(_, item), units)| pinned[item] += units);
        for period in 0..periods {
            let useful = |item: usize| {
                pinned[item]
                    + supply.surplus[item]
                    + instance
                        .customers()
                        .map(|it| supply.still_needed(it, item, period))
                        .sum::<f64>()
            };
            supply.add_lots(period, &(0..items).map(useful).collect::<Vec<_>>());
        }
        supply
    }

    fn at(&self, place: usize, item: usize, period: usize) -> usize {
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
                self.setups_of[operation.item * instance.periods.len() + period].push(setup);
                let at = self.at(instance.plant, operation.item, period);
                self.flows[at].push((lot, 1.0));
            }
            if longest > resource.capacity[period] {
                self.model.at_most("capacity", time, resource.capacity[period]);
            }
        }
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
        for item in 0..instance.items.len() {
            let mut echelon = vec![Period::default(); periods];
            for place in 0..instance.places.len() {
                let levels = self.add_stock(place, item);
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
            let setups = &self.setups_of[item * periods..][..periods];
            add_ls_inequalities(&mut self.model, echelon, setups, reach + 1);
        }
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

    pub fn lots(&self, values: &[f64]) -> BTreeMap<Lot, f64> {
        self.lots
            .iter()
            .map(|&(lot, units)| (lot, tidy(units.value(values))))
            .filter(|&(_, units)| units > 1e-7)
            .collect()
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

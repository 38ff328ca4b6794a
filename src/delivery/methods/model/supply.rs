//! The lots, the shipments and the stocks, whatever carries the goods.

use super::pin;
use crate::delivery::Instance;
use crate::delivery::plan::{Call, Lot};
use crate::engine::linear::{LinearModel, Terms, Variable, scaled};
use crate::engine::tidy;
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
                let most = pinned.unwrap_or(item.at_most(fits.min(useful[operation.item])));
                if most <= 0.0 {
                    continue;
                }
                let lot = self.model.add_variable("make", operation.unit_cost, most, item.is_whole);
                let setup = self.model.add_integer("setup", operation.setup.cost, 1.0);
                pinned
                    .into_iter()
                    .for_each(|units| pin(&mut self.model, lot, units, item.is_whole));
                self.model.at_most("needs_setup", [(lot, 1.0), (setup, -most)], 0.0);
                time.extend([(lot, operation.unit_time), (setup, operation.setup.time)]);
                longest += most * operation.unit_time + operation.setup.time + major;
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
        room: f64,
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
            let most = pinned.unwrap_or(
                item.at_most(
                    (self.still_needed(customer, at, period) + self.surplus[at])
                        .min(held)
                        .min(room / item.size),
                ),
            );
            if most <= 0.0 {
                continue;
            }
            let units = self.model.add_variable("ship", 0.0, most, item.is_whole);
            pinned.into_iter().for_each(|value| pin(&mut self.model, units, value, item.is_whole));
            stop.into_iter().for_each(|stop| {
                self.model.at_most("needs_stop", [(units, 1.0), (stop, -most)], 0.0)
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
            let mut echelon = vec![(Vec::new(), Vec::new(), 0.0); periods];
            for place in 0..instance.places.len() {
                let levels = self.add_stock(place, item);
                if let Some(stops) = stops.filter(|_| place != instance.plant) {
                    self.require_ls_inequalities(
                        &levels,
                        &stops[place * periods..][..periods],
                        instance.places[place].stores[item].initial_stock,
                        reach,
                    );
                }
                for (sum, (stock, late, due)) in echelon.iter_mut().zip(levels) {
                    sum.0.extend(stock);
                    sum.1.extend(late);
                    sum.2 += due;
                }
            }
            let opening =
                instance.places.iter().map(|it| it.stores[item].initial_stock.max(0.0)).sum();
            let setups = self.setups_of[item * periods..][..periods].to_vec();
            self.require_ls_inequalities(&echelon, &setups, opening, reach + 1);
        }
    }

    /// By period: the stock, any backlog, and the demand.
    fn add_stock(&mut self, place: usize, item: usize) -> Vec<(Vec<Variable>, Vec<Variable>, f64)> {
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
            levels.push((vec![stock], late.into_iter().collect(), due));
        }
        levels
    }

    /// The demand of some periods without a supply is in stock before them, or else is late.
    fn require_ls_inequalities(
        &mut self,
        levels: &[(Vec<Variable>, Vec<Variable>, f64)],
        supplies: &[Vec<Variable>],
        opening: f64,
        reach: usize,
    ) {
        for first in 0..levels.len() {
            let mut terms: Terms = levels
                .get(first.wrapping_sub(1))
                .into_iter()
                .flat_map(|it| scaled(it.0.clone(), -1.0))
                .collect();
            let (mut total, mut left) = (0.0, if first == 0 { opening.max(0.0) } else { 0.0 });
            for (last, (_, late, due)) in levels.iter().enumerate().skip(first).take(reach) {
                let due = (due - left).max(0.0);
                left = (left - levels[last].2).max(0.0);
                if due > 0.0 {
                    terms.extend(
                        scaled(late.iter().copied(), -1.0)
                            .chain(scaled(supplies[first..=last].concat(), -due)),
                    );
                    total += due;
                    self.model.at_most("cover", terms.clone(), -total);
                }
            }
        }
    }

    pub fn lots(&self, values: &[f64]) -> BTreeMap<Lot, f64> {
        self.lots
            .iter()
            .map(|&(lot, units)| (lot, tidy(units.value(values))))
            .filter(|&(_, units)| units > 1e-7)
            .collect()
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

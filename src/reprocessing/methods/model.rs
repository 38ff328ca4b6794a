//! The paper's compact model. For a device in period t, w is washed on programme p, q is bought in
//! an order y, and u is issued. n counts the loads:
//!
//! ```text
//! min  sum of cost n + pack_cost w + order_cost y + unit_price q
//! used[t] = used[t-1] + returns[t] + expired[t] - sum of w
//! protected[t] = protected[t-1] + q + protected w - protected u
//! unprotected[age,t] = unprotected[age-1,t-1] - u[age], and at age 0 the unprotected w
//! sum of u = demand[t],  q <= M y,  all integer
//! sum over devices of volume w[p] <= load_volume n[p],  sum of time n <= washer_time[t]
//! sum over devices of volume stock <= the capacity of its store
//! ```

use super::draft::Draft;
use super::limits::load_ranges;
use super::pinned;
use crate::engine::decomposition::Range;
use crate::engine::linear::{LinearModel, Terms, Variable};
use crate::reprocessing::instance::Packing;
use crate::reprocessing::{Instance, Plan};
use std::collections::BTreeMap;

/// What a whole variable stands for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Meaning {
    Loads { period: usize, programme: usize },
    Order { device: usize, period: usize },
    Buy { device: usize, period: usize },
    Wash { device: usize, period: usize, programme: usize, packing: Packing },
    Issue { device: usize, period: usize, age: Option<usize> },
}

pub(in crate::reprocessing) struct WashModel {
    pub model: LinearModel,
    meanings: Vec<(Variable, Meaning)>,
    load_ranges: Vec<Vec<Range>>,
    /// The volumes washed, by period and programme.
    washed: Vec<Vec<Terms>>,
    /// The volumes in store, by period and packing.
    stored: Vec<[Terms; 2]>,
}

impl WashModel {
    /// About the number of variables.
    pub(super) fn size(instance: &Instance) -> u64 {
        let periods = instance.periods.len();
        let per_period = instance.devices.iter().map(|device| {
            let ages = instance.shelf_life.min(periods + device.opening_unprotected.len()) + 1;
            (5 + 2 * device.programmes.len() + 2 * ages) as u64
        });
        per_period.sum::<u64>() * periods as u64
    }

    /// `None` if the model would be too large.
    pub fn new(instance: &Instance) -> Option<Self> {
        if Self::size(instance) > LinearModel::MOST_VARIABLES as u64 {
            return None;
        }
        let periods = instance.periods.len();
        let mut this = Self {
            model: LinearModel::default(),
            meanings: Vec::new(),
            load_ranges: load_ranges(instance),
            washed: vec![vec![Vec::new(); instance.programmes.len()]; periods],
            stored: vec![Default::default(); periods],
        };
        (0..instance.devices.len()).for_each(|device| this.add_device(instance, device));
        let store_room = pinned::store_room(instance);
        for (period, volumes) in pinned::volumes(instance).iter().enumerate() {
            this.add_limits(instance, period, volumes, store_room[period]);
        }
        Some(this)
    }

    fn count(&mut self, name: String, meaning: Meaning, cost: f64, most: i64) -> Variable {
        let variable = self.model.add_integer(name, cost, most as f64);
        self.meanings.push((variable, meaning));
        variable
    }

    /// Adds a closing stock that equals what came in less what went out, and returns it.
    fn balance(&mut self, name: String, mut change: Terms, given: i64) -> Variable {
        let stock = self.model.add_continuous(name.clone(), 0.0, f64::INFINITY);
        change.push((stock, -1.0));
        self.model.equal(format!("balance_{name}"), change, -given as f64);
        stock
    }

    fn add_device(&mut self, instance: &Instance, at: usize) {
        let (device, pins) = (&instance.devices[at], &instance.pins);
        self.model.fixed_cost += pinned::cost(instance, at);
        // Each stock carried over: its variables, and a constant for the opening stock.
        let mut used: (Terms, i64) = (Vec::new(), device.opening_used);
        let mut protected: (Terms, i64) = (Vec::new(), pinned::spare_at_start(device));
        let opening = device.opening_unprotected.iter();
        let mut unprotected: BTreeMap<usize, (Terms, i64)> =
            opening.map(|(&age, &units)| (age, (Vec::new(), units))).collect();
        for period in 0..instance.periods.len() {
            let (id, demand) = (format!("{at}_{period}"), device.demand[period]);
            let still_due: i64 =
                (period..instance.periods.len()).map(|later| pinned::required(device, later)).sum();
            let (expired, expired_opening) =
                unprotected.remove(&instance.shelf_life).unwrap_or_default();
            used.0.extend(expired);
            used.1 += expired_opening + device.returns[period];
            unprotected = unprotected.into_iter().map(|(age, batch)| (age + 1, batch)).collect();
            let [washed_protected, washed_unprotected] = pins.washed(period, at);
            used.1 -= washed_protected + washed_unprotected;
            protected.1 += washed_protected + pins.order(period, at).unwrap_or(0);
            unprotected
                .extend((washed_unprotected > 0).then_some((0, (Vec::new(), washed_unprotected))));

            for &programme in &device.programmes {
                for packing in Packing::BOTH.into_iter().take(if still_due > 0 { 2 } else { 0 }) {
                    if self.load_ranges[period][programme].most == 0
                        || pins.wash(period, at, programme, packing).is_some()
                    {
                        continue;
                    }
                    let name = format!("wash_{id}_{programme}_{}", packing.name());
                    let meaning = Meaning::Wash { device: at, period, programme, packing };
                    let wash = self.count(name, meaning, device.pack_cost(packing), still_due);
                    self.washed[period][programme].push((wash, device.volume));
                    used.0.push((wash, -1.0));
                    let packed = if packing == Packing::Protected {
                        &mut protected
                    } else {
                        unprotected.entry(0).or_default()
                    };
                    packed.0.push((wash, 1.0));
                }
            }
            if pinned::may_order(instance, at, period) {
                let order = self.count(
                    format!("order_{id}"),
                    Meaning::Order { device: at, period },
                    device.order_cost,
                    1,
                );
                let buy = self.count(
                    format!("buy_{id}"),
                    Meaning::Buy { device: at, period },
                    device.unit_price,
                    still_due,
                );
                self.model.at_most(
                    format!("needs_order_{id}"),
                    [(buy, 1.0), (order, -still_due as f64)],
                    0.0,
                );
                protected.0.push((buy, 1.0));
            }
            if demand > 0 {
                let batches = unprotected.iter_mut().map(|(&age, batch)| (Some(age), batch));
                let mut issued = Vec::new();
                for (age, batch) in batches.chain([(None, &mut protected)]) {
                    let name = format!(
                        "issue_{id}_{}",
                        age.map_or("protected".to_owned(), |age| age.to_string())
                    );
                    let issue =
                        self.count(name, Meaning::Issue { device: at, period, age }, 0.0, demand);
                    batch.0.push((issue, -1.0));
                    issued.push((issue, 1.0));
                }
                self.model.equal(format!("demand_{id}"), issued, demand as f64);
            }

            let mut close = |name: String, stock: &mut (Terms, i64), store: Option<Packing>| {
                let (change, given) = std::mem::take(stock);
                let closing = self.balance(name, change, given);
                stock.0.push((closing, 1.0));
                store.inspect(|&packing| {
                    self.stored[period][packing as usize].push((closing, device.volume))
                });
            };
            close(format!("used_{id}"), &mut used, None);
            close(format!("protected_{id}"), &mut protected, Some(Packing::Protected));
            for (age, batch) in &mut unprotected {
                close(format!("unprotected_{id}_{age}"), batch, Some(Packing::Unprotected));
            }
        }
    }

    fn add_limits(
        &mut self,
        instance: &Instance,
        period: usize,
        pinned_volumes: &[f64],
        store_room: [f64; 2],
    ) {
        let mut busy = Vec::new();
        for (at, programme) in instance.programmes.iter().enumerate() {
            let mut washed = std::mem::take(&mut self.washed[period][at]);
            let Range { least, most } = self.load_ranges[period][at];
            if !washed.is_empty() || least > 0 {
                let meaning = Meaning::Loads { period, programme: at };
                let loads = self.count(
                    format!("loads_{at}_{period}"),
                    meaning,
                    programme.cost,
                    most.into(),
                );
                washed.push((loads, -instance.load_volume));
                self.model.at_most(
                    format!("load_volume_{at}_{period}"),
                    washed,
                    0.0 - pinned_volumes[at],
                );
                if least > 0 {
                    self.model.at_most(
                        format!("pinned_loads_{at}_{period}"),
                        [(loads, -1.0)],
                        -f64::from(least),
                    );
                }
                busy.push((loads, programme.time));
            } else {
                self.model.at_most(
                    format!("load_volume_{at}_{period}"),
                    washed,
                    0.0 - pinned_volumes[at],
                );
            }
        }
        self.model.at_most(format!("washer_time_{period}"), busy, instance.washer_time[period]);
        for packing in Packing::BOTH {
            let (name, stored) =
                (packing.name(), std::mem::take(&mut self.stored[period][packing as usize]));
            self.model.at_most(
                format!("{name}_store_{period}"),
                stored,
                store_room[packing as usize],
            );
        }
    }

    pub(super) fn plan(&self, instance: &Instance, solution: &[f64]) -> Plan {
        let mut draft = Draft::default();
        for &(variable, meaning) in &self.meanings {
            let units = variable.value(solution).round() as i64;
            match meaning {
                Meaning::Loads { .. } | Meaning::Order { .. } => {}
                Meaning::Buy { device, period } => draft.buy(device, period, units),
                Meaning::Wash { device, period, programme, packing } => {
                    draft.wash(device, period, programme, packing, units)
                }
                Meaning::Issue { device, period, age } => draft.issue(device, period, age, units),
            }
        }
        draft.finish(instance)
    }

    pub(super) fn start(&self, plan: &Plan) -> Vec<(Variable, f64)> {
        let mut values = BTreeMap::new();
        for row in &plan.loads {
            values
                .insert(Meaning::Loads { period: row.period, programme: row.programme }, row.count);
        }
        for &crate::reprocessing::plan::Order { device, period, quantity } in &plan.orders {
            values.extend([
                (Meaning::Order { device, period }, 1.0),
                (Meaning::Buy { device, period }, quantity),
            ]);
        }
        for row in &plan.washes {
            let (device, period, programme, packing) =
                (row.device, row.period, row.programme, row.packing);
            values.insert(Meaning::Wash { device, period, programme, packing }, row.quantity);
        }
        for row in &plan.issues {
            let age = row.age.map(|age| age as usize);
            values.insert(
                Meaning::Issue { device: row.device, period: row.period, age },
                row.quantity,
            );
        }
        let value = |(variable, meaning): &(Variable, Meaning)| {
            (*variable, values.get(meaning).copied().unwrap_or(0.0))
        };
        self.meanings.iter().map(value).collect()
    }
}

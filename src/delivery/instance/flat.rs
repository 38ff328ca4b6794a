//! Flat copies of the plant for the searches, with one list of all operations.

use super::Instance;
use crate::delivery::plan::Lot;
use crate::factory::model::{self, Changeover, Changeovers, Factory, LotSizes};

/// With what only delivery knows of it.
#[derive(Clone, Debug)]
pub(in crate::delivery) struct Item {
    pub size: f64,
    pub is_whole: bool,
    /// To order, as a time. Infinite if it never expires.
    pub shelf_life: f64,
    pub min_run: f64,
    /// The cheapest for a unit first.
    pub operations: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(in crate::delivery) struct Resource {
    pub capacity: Vec<f64>,
    /// An operation.
    pub initial_setup: Option<usize>,
    pub operations: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(in crate::delivery) struct Operation {
    pub item: usize,
    pub resource: usize,
    pub unit_time: f64,
    pub unit_cost: f64,
    /// From no setup. To order, that of its family is a part of it.
    pub setup: Changeover,
    pub family: Option<usize>,
    /// Its item's place among those of its resource.
    rank: usize,
    /// By the rank of the operation before. Empty if that makes no difference.
    changeovers: Vec<Changeover>,
}

impl Item {
    /// The most of these units that can be made or delivered.
    pub fn at_most(&self, units: f64) -> f64 {
        if self.is_whole { (units + 1e-9).floor() } else { units }
    }

    pub fn at_least(&self, units: f64) -> f64 {
        if self.is_whole { (units - 1e-9).ceil() } else { units }
    }
}

impl Instance {
    /// Copies its factory. `changeovers` is by resource, and empty when making to stock.
    pub(super) fn flatten(&mut self, changeovers: &[Changeovers]) {
        let factory = &self.factory;
        self.periods.clone_from(&factory.periods);
        let major = |it: &model::Family| Changeover { time: it.setup_time, cost: it.setup_cost };
        self.families = factory.families.iter().map(major).collect();
        let resource = |it: &model::Resource| Resource {
            capacity: it.capacity.clone(),
            initial_setup: None,
            operations: Vec::new(),
        };
        self.resources = factory.resources.iter().map(resource).collect();
        self.operations = operations(factory, changeovers);
        self.items.iter_mut().for_each(|item| item.operations.clear());
        for (at, operation) in self.operations.iter().enumerate() {
            self.items[operation.item].operations.push(at);
            self.resources[operation.resource].operations.push(at);
        }
        let unit_cost = |at: &usize| self.operations[*at].unit_cost;
        for item in &mut self.items {
            item.operations.sort_by(|a, b| unit_cost(a).total_cmp(&unit_cost(b)));
        }
        for (at, resource) in factory.resources.iter().enumerate() {
            self.resources[at].initial_setup =
                resource.initial_setup.and_then(|item| self.operation_of(item, at));
        }
        let lot = |it: model::Order| {
            Some((Lot { period: it.period, resource: it.resource?, item: it.item }, it.quantity))
        };
        self.pins.lots = factory.pinned_orders().filter_map(lot).collect();
        self.pins.frozen.clone_from(&factory.frozen);
        self.is_plain = factory.period_costs.is_empty()
            && factory.resources.iter().all(|it| it.overtime_cost.is_none() && !it.carries_setups)
            && factory.items.iter().zip(&self.items).all(|(it, own)| is_plain(it, own.is_whole));
    }

    pub(in crate::delivery) fn operation_of(&self, item: usize, resource: usize) -> Option<usize> {
        let mut own = self.items[item].operations.iter().copied();
        own.find(|&at| self.operations[at].resource == resource)
    }

    /// Between operations of one resource. Staying on one takes nothing.
    #[inline]
    pub(in crate::delivery) fn changeover(&self, from: Option<usize>, to: usize) -> Changeover {
        let operation = &self.operations[to];
        match from {
            Some(from) if from == to => Changeover::default(),
            Some(from) => {
                *operation.changeovers.get(self.operations[from].rank).unwrap_or(&operation.setup)
            }
            None => operation.setup,
        }
    }
}

/// In the order of their table.
fn operations(factory: &Factory, changeovers: &[Changeovers]) -> Vec<Operation> {
    let (mut all, mut counts) = (Vec::new(), vec![0; factory.resources.len()]);
    for (item, own) in factory.items.iter().enumerate() {
        for it in &own.operations {
            let (rank, known) = (counts[it.resource], changeovers.get(it.resource));
            counts[it.resource] += 1;
            let by_sequence = known.into_iter().filter(|known| !known.matrix.is_empty());
            let operation = Operation {
                item,
                resource: it.resource,
                unit_time: it.unit_time,
                unit_cost: it.unit_cost,
                setup: known
                    .map_or(Changeover { time: it.setup_time, cost: it.setup_cost }, |known| {
                        known.first[rank]
                    }),
                family: it.family,
                rank,
                changeovers: by_sequence
                    .flat_map(|known| {
                        (0..known.first.len()).map(move |from| known.between(Some(from), rank))
                    })
                    .collect(),
            };
            all.push((it.row, operation));
        }
    }
    all.sort_by_key(|it| it.0);
    all.into_iter().map(|it| it.1).collect()
}

fn is_plain(item: &model::Item, is_whole: bool) -> bool {
    item.has_plain_stock()
        && item.sizes == LotSizes { multiple: f64::from(is_whole), ..LotSizes::ANY }
        && (item.supplier.is_none() && item.parents.is_empty() && !item.is_unsplit)
        && item.receipts.iter().chain(&item.safety_stock).all(|&units| units == 0.0)
        && item.operations.iter().all(|it| it.unit_time > 0.0 && it.extra_holds.is_empty())
}

//! What is made or bought, and how.

use super::Ageing;
use crate::engine::larger;
use std::collections::BTreeMap;

#[derive(Clone, Debug)]
pub struct Item {
    pub name: String,
    pub holding_cost: f64,
    pub initial_stock: f64,
    /// It is a part of the first period's demand.
    pub initial_backlog: f64,
    /// `None` if the item may never be late.
    pub backlog_cost: Option<f64>,
    /// The largest backlog, as a share of its period's demand.
    pub most_late_share: Option<f64>,
    pub demand: Vec<f64>,
    pub receipts: Vec<f64>,
    /// At the end of each period. In the last, it is at least the closing stock.
    pub safety_stock: Vec<f64>,
    pub closing_stock: f64,
    pub lead_time: usize,
    /// The share of a lot that is not scrap.
    pub good_share: f64,
    pub sizes: LotSizes,
    /// Whether it has several operations, of which only one may run in a period.
    pub is_unsplit: bool,
    /// `None` if its age never matters.
    pub ageing: Option<Ageing>,
    /// Quantities by period and resource.
    pub pins: BTreeMap<(usize, usize), f64>,
    /// Alternatives, each on another resource.
    pub operations: Vec<Operation>,
    pub supplier: Option<Supplier>,
    pub components: Vec<Link>,
    pub parents: Vec<Link>,
    /// They reach stock together with the lot that gives them.
    pub by_products: Vec<Link>,
    /// The items whose by-product it is.
    pub sources: Vec<Link>,
    /// What waits between the steps of its route, from the last step back.
    pub earlier_steps: Vec<usize>,
    /// For such a thing, the item whose route it is on.
    pub step_of: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LotSizes {
    pub least: f64,
    pub most: f64,
    /// 0 if lots may have any size.
    pub multiple: f64,
}

/// A row of the bill of materials, seen from one of its two items.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    /// The other item.
    pub item: usize,
    /// For each unit that is started.
    pub quantity: f64,
    /// For each lot.
    pub fixed: f64,
    pub periods_ahead: usize,
}

#[derive(Clone, Debug)]
pub struct Operation {
    /// Its position in its table.
    pub row: usize,
    pub resource: usize,
    pub unit_time: f64,
    pub setup_time: f64,
    pub setup_cost: f64,
    pub unit_cost: f64,
    pub family: Option<usize>,
    pub extra_holds: Vec<Hold>,
}

/// The time that an operation takes on one resource.
#[derive(Clone, Copy, Debug)]
pub struct Hold {
    pub resource: usize,
    pub unit_time: f64,
    pub setup_time: f64,
}

#[derive(Clone, Debug)]
pub struct Supplier {
    pub price: f64,
    pub order_cost: f64,
    /// Quantities by period.
    pub pins: BTreeMap<usize, f64>,
}

impl Item {
    /// With a stock, and no rule.
    pub fn plain(name: String, holding_cost: f64, periods: usize) -> Self {
        Self {
            name,
            holding_cost,
            initial_stock: 0.0,
            initial_backlog: 0.0,
            backlog_cost: None,
            most_late_share: None,
            demand: vec![0.0; periods],
            receipts: vec![0.0; periods],
            safety_stock: vec![0.0; periods],
            closing_stock: 0.0,
            lead_time: 0,
            good_share: 1.0,
            sizes: LotSizes::ANY,
            is_unsplit: false,
            ageing: None,
            pins: BTreeMap::new(),
            operations: Vec::new(),
            supplier: None,
            components: Vec::new(),
            parents: Vec::new(),
            by_products: Vec::new(),
            sources: Vec::new(),
            earlier_steps: Vec::new(),
            step_of: None,
        }
    }

    /// The demand, and what the safety stock grows by.
    pub fn requirement(&self, period: usize) -> f64 {
        let before = period.checked_sub(1).map_or(0.0, |before| self.safety_stock[before]);
        self.demand[period] + (self.safety_stock[period] - before)
    }

    pub fn requirements(&self) -> impl Iterator<Item = f64> {
        (0..self.demand.len()).map(|period| self.requirement(period))
    }

    pub fn price(&self) -> Option<f64> {
        Some(self.supplier.as_ref()?.price)
    }

    /// Whether it is counted in whole units, and in no larger multiple.
    pub fn is_whole(&self) -> bool {
        self.sizes.multiple == 1.0
    }

    /// Whether each unit of an order is in stock at once and stays, and parents take their share
    /// of it in their own period.
    pub fn has_plain_stock(&self) -> bool {
        (self.lead_time == 0 && self.good_share == 1.0)
            && (self.ageing.is_none() && self.sources.is_empty())
            && self.parents.iter().all(|link| link.fixed == 0.0 && link.periods_ahead == 0)
    }

    /// Each with its period.
    pub fn purchase_pins(&self) -> impl Iterator<Item = (usize, f64)> {
        self.supplier.iter().flat_map(|it| &it.pins).map(|(&period, &pin)| (period, pin))
    }

    /// The least quantity that is at least this, and whole if it must be.
    pub fn at_least(&self, units: f64) -> f64 {
        if self.is_whole() { (units - 1e-9).ceil().max(0.0) } else { units }
    }

    /// Whether it matters if there is a lot at all, apart from its setup and its size.
    pub fn takes_fixed_quantity(&self) -> bool {
        self.components.iter().any(|link| link.fixed > 0.0)
    }

    /// The cap on the demand that is open at the end of a period in which it may be late.
    pub fn most_late(&self, period: usize) -> f64 {
        self.most_late_share.map_or(f64::INFINITY, |share| share * self.demand[period])
    }

    pub fn operation_on(&self, resource: usize) -> Option<&Operation> {
        self.operations.iter().find(|operation| operation.resource == resource)
    }
}

impl LotSizes {
    pub const ANY: Self = Self { least: 0.0, most: f64::INFINITY, multiple: 0.0 };

    /// The least quantity that a lot may have and that is at least this.
    #[inline]
    pub fn rounded_up(self, quantity: f64) -> f64 {
        let (quantity, multiple) = (larger(quantity, self.least), self.multiple);
        if multiple > 0.0 {
            larger((quantity / multiple - 1e-9).ceil(), 1.0) * multiple
        } else {
            quantity
        }
    }

    /// The smallest order that covers a need, which may be none.
    pub fn covering(self, need: f64) -> f64 {
        if need > 0.0 { self.rounded_up(need) } else { 0.0 }
    }

    /// To its multiple.
    pub fn rounded_down(self, quantity: f64) -> f64 {
        let multiple = self.multiple;
        if multiple > 0.0 { (quantity / multiple + 1e-9).floor() * multiple } else { quantity }
    }
}

impl Link {
    /// What a lot of this size takes.
    #[inline]
    pub fn units_for(&self, lot: f64) -> f64 {
        self.quantity * lot + if lot > 0.0 { self.fixed } else { 0.0 }
    }
}

impl Operation {
    /// Its own resource first.
    pub fn holds(&self) -> impl Iterator<Item = Hold> {
        let Self { resource, unit_time, setup_time, .. } = *self;
        [Hold { resource, unit_time, setup_time }]
            .into_iter()
            .chain(self.extra_holds.iter().copied())
    }
}

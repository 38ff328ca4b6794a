//! What a plan does to each resource and each stock, period by period. The checker judges this,
//! and the views draw it.

use super::instance::{Item, Resource};
use super::plan::Order;
use super::setups::Setups;
use super::shelf::{Shelf, shelves};
use super::{Instance, Plan};
use crate::engine::Gamma;

/// Relative to the amounts involved, anything smaller is left over from rounding.
pub(super) const DUST: f64 = 1e-12;

pub(super) struct Ledger {
    /// By resource and period.
    pub loads: Vec<Vec<Load>>,
    /// By item.
    pub flows: Vec<Flows>,
    /// By item, at the end of each period. Negative for a backlog.
    pub stock: Vec<Vec<f64>>,
    /// The same for the units that are kept from late demand, since lots need them later.
    held_back: Vec<Vec<f64>>,
    /// By item and period. Empty for an item whose age never matters.
    pub shelves: Vec<Vec<Shelf>>,
    pub setups: Setups,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Load {
    pub setup: f64,
    pub run: f64,
}

/// Of one item, by period.
#[derive(Clone)]
pub(super) struct Flows {
    /// Lots and purchases, with their scrap.
    pub released: Vec<f64>,
    /// What of those reaches stock.
    pub arrived: Vec<f64>,
    /// Taken for the lots of parents.
    pub used: Vec<f64>,
    /// Taken from the opening stock, since it is needed before the first period.
    pub used_before: f64,
}

impl Load {
    pub fn total(self) -> f64 {
        self.setup + self.run
    }

    pub fn beyond(self, capacity: f64) -> f64 {
        if self.total() > capacity * (1.0 + DUST) { self.total() - capacity } else { 0.0 }
    }

    /// The overtime to expect, and the chance of any.
    pub fn overrun(self, resource: &Resource, period: usize) -> (f64, f64) {
        let capacity = resource.capacity[period];
        if resource.setup_spread == 0.0 || self.setup == 0.0 {
            return (self.beyond(capacity), f64::from(self.beyond(capacity) > 0.0));
        }
        let setups = Gamma { mean: self.setup, spread: resource.setup_spread };
        (setups.expected_excess(capacity - self.run), setups.chance_above(capacity - self.run))
    }
}

impl Ledger {
    pub fn new(instance: &Instance, plan: &Plan) -> Self {
        let (setups, flows) = (Setups::new(instance, plan), flows(instance, plan));
        let mut withdrawals = vec![Vec::new(); instance.items.len()];
        plan.withdrawals
            .iter()
            .for_each(|&withdrawal| withdrawals[withdrawal.item].push(withdrawal));
        let mut ledger = Self {
            loads: loads(instance, plan, &setups),
            stock: Vec::new(),
            held_back: Vec::new(),
            shelves: Vec::new(),
            flows,
            setups,
        };
        for (at, item) in instance.items.iter().enumerate() {
            let flows = &ledger.flows[at];
            let Some(ageing) = &item.ageing else {
                let stock = lasting_stock(item, flows);
                ledger.held_back.push(held_back(item, &stock));
                ledger.stock.push(stock);
                ledger.shelves.push(Vec::new());
                continue;
            };
            let shelves = shelves((item, ageing), flows, &item.demand, &withdrawals[at]);
            for (period, shelf) in shelves.iter().enumerate() {
                for (units, age) in shelf.used.iter().zip(&ageing.ages) {
                    age.extra_time.into_iter().for_each(|(resource, time)| {
                        ledger.loads[resource][period].run += time * units
                    });
                }
            }
            ledger.stock.push(shelves.iter().map(|shelf| shelf.on_hand() - shelf.owed).collect());
            ledger.held_back.push(Vec::new());
            ledger.shelves.push(shelves);
        }
        ledger
    }

    /// What is there at the end of a period, and the demand that is open.
    pub fn on_hand_and_owed(&self, item: usize, period: usize) -> (f64, f64) {
        let (net, held) =
            (self.stock[item][period], self.held_back[item].get(period).unwrap_or(&0.0));
        self.shelves[item]
            .get(period)
            .map_or((net.max(0.0) + held, (-net).max(0.0) + held), |shelf| {
                (shelf.on_hand(), shelf.owed)
            })
    }

    /// By period. Empty for an item whose age never matters.
    pub fn waste(&self, item: usize) -> impl Iterator<Item = f64> {
        self.shelves[item].iter().map(Shelf::waste)
    }
}

fn lasting_stock(item: &Item, flows: &Flows) -> Vec<f64> {
    let (mut supplied, mut due) = (item.initial_stock, flows.used_before);
    let closing = |period: usize| {
        supplied += flows.arrived[period] + item.receipts[period];
        due += item.demand[period] + flows.used[period];
        if (supplied - due).abs() <= DUST * due { 0.0 } else { supplied - due }
    };
    (0..item.demand.len()).map(closing).collect()
}

/// Units that a lot takes cannot have gone to a customer before. So the backlog grows by no more
/// than its period's demand. Empty for an item that is never both late and a component.
fn held_back(item: &Item, stock: &[f64]) -> Vec<f64> {
    if item.parents.is_empty() || item.backlog_cost.is_none() {
        return Vec::new();
    }
    let (mut held, mut owed, mut due) = (vec![0.0; stock.len()], 0.0_f64, item.demand.iter().sum());
    for (period, net) in stock.iter().enumerate().rev() {
        let short = (-net).max(0.0);
        owed = owed.min(due).max(short);
        held[period] = if owed - short > DUST * due { owed - short } else { 0.0 };
        (owed, due) = (owed - item.demand[period], due - item.demand[period]);
    }
    held
}

fn loads(instance: &Instance, plan: &Plan, setups: &Setups) -> Vec<Vec<Load>> {
    let mut loads = vec![vec![Load::default(); instance.periods.len()]; instance.resources.len()];
    for lot in &plan.lots {
        let operation = instance.items[lot.item].operation_on(lot.resource);
        for hold in operation.into_iter().flat_map(|operation| operation.holds()) {
            let load = &mut loads[hold.resource][lot.period];
            load.setup += if setups.is_carried(lot) { 0.0 } else { hold.setup_time };
            load.run += hold.unit_time * lot.quantity;
        }
    }
    for &(family, period) in &setups.of_families {
        let family = &instance.families[family];
        loads[family.resource][period].setup += family.setup_time;
    }
    loads
}

fn flows(instance: &Instance, plan: &Plan) -> Vec<Flows> {
    let none = || vec![0.0; instance.periods.len()];
    let mut flows = vec![
        Flows { released: none(), arrived: none(), used: none(), used_before: 0.0 };
        instance.items.len()
    ];
    for Order { item: at, period, quantity, .. } in plan.orders() {
        let item = &instance.items[at];
        flows[at].released[period] += quantity;
        if let Some(arrived) = flows[at].arrived.get_mut(period + item.lead_time) {
            *arrived += quantity * item.good_share;
        }
    }
    for lot in &plan.lots {
        for link in &instance.items[lot.item].components {
            let (flows, units) = (&mut flows[link.item], link.quantity * lot.quantity);
            match lot.period.checked_sub(link.periods_ahead) {
                Some(period) => flows.used[period] += units,
                None => flows.used_before += units,
            }
        }
    }
    flows
}

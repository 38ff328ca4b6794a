//! What a plan does to each stock, period by period. The checkers judge this, and the views draw
//! it.

mod shelf;

pub use shelf::{Shelf, shelves};

use super::goals::Service;
use super::model::{Ageing, Factory, Item, Order, Releases, Withdrawal};

/// Relative to the amounts involved, anything smaller is left over from rounding.
pub const DUST: f64 = 1e-12;

pub struct Ledger {
    /// By item.
    pub flows: Vec<Flows>,
    /// By item, at the end of each period. Negative for a backlog.
    pub stock: Vec<Vec<f64>>,
    /// The same for the units that are kept from late demand, since lots need them later.
    held_back: Vec<Vec<f64>>,
    /// By item and period. Empty for an item whose age never matters.
    pub shelves: Vec<Vec<Shelf>>,
}

/// Of one item, by period.
#[derive(Clone)]
pub struct Flows {
    /// Lots and purchases, with their scrap.
    pub released: Vec<f64>,
    /// What of those reaches stock, and what other items' lots give as a by-product.
    pub arrived: Vec<f64>,
    /// The part of that which its own lots bring.
    pub made: Vec<f64>,
    /// The parts of that which have taken over an age from their components, each with that age.
    /// Empty for an item that takes over none.
    pub aged: Vec<Vec<(usize, f64)>>,
    /// Taken for the lots of parents.
    pub used: Vec<f64>,
    /// Taken from the opening stock, since it is needed before the first period.
    pub used_before: f64,
}

impl Ledger {
    pub fn new(factory: &Factory, releases: &Releases) -> Self {
        let count = factory.items.len();
        let mut withdrawals = vec![Vec::new(); count];
        releases.withdrawals.iter().for_each(|&it| withdrawals[it.item].push(it));
        let mut ledger = Self {
            flows: flows(factory, &releases.orders),
            stock: vec![Vec::new(); count],
            held_back: vec![Vec::new(); count],
            shelves: vec![Vec::new(); count],
        };
        for &at in factory.parents_first.iter().rev() {
            let item = &factory.items[at];
            let Some(ageing) = &item.ageing else {
                ledger.stock[at] = lasting_stock(item, &ledger.flows[at]);
                ledger.held_back[at] = held_back(item, &ledger.stock[at]);
                continue;
            };
            if !ageing.heritage.is_empty() {
                ledger.flows[at].aged = ledger.ages_of_lots(at, (item, ageing), &withdrawals[at]);
            }
            let shelves =
                shelves((item, ageing), &ledger.flows[at], &item.demand, &withdrawals[at]);
            ledger.stock[at] = shelves.iter().map(|shelf| shelf.on_hand() - shelf.owed).collect();
            ledger.shelves[at] = shelves;
        }
        ledger
    }

    /// By period of arrival. Where the plan is silent, lots are made of the oldest units in use.
    fn ages_of_lots(
        &self,
        at: usize,
        (item, ageing): (&Item, &Ageing),
        withdrawals: &[Withdrawal],
    ) -> Vec<Vec<(usize, f64)>> {
        let mut aged = vec![Vec::new(); item.demand.len()];
        for it in withdrawals.iter().filter(|it| it.made > 0.0) {
            aged[it.period].push((it.age.min(ageing.oldest()), it.made));
        }
        for (period, (parts, &made)) in aged.iter_mut().zip(&self.flows[at].made).enumerate() {
            let ages = ageing.heritage.iter().filter_map(|it| {
                let taken = period.checked_sub(item.lead_time + it.link.periods_ahead)?;
                let shelf = &self.shelves[it.link.item][taken];
                shelf
                    .used
                    .iter()
                    .rposition(|&units| units > 1e-9 * shelf.needed)?
                    .checked_sub(it.slack)
            });
            if parts.is_empty() && made > 0.0 {
                parts.push((ages.max().unwrap_or(0).min(ageing.oldest()), made));
            }
        }
        aged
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

    /// What older units add to the work: a resource, a period and the time.
    pub fn extra_times(&self, factory: &Factory) -> Vec<(usize, usize, f64)> {
        let mut times = Vec::new();
        for (item, shelves) in factory.items.iter().zip(&self.shelves) {
            for (period, shelf) in shelves.iter().enumerate() {
                let ages = item.ageing.iter().flat_map(|ageing| &ageing.ages);
                times.extend(ages.zip(&shelf.used).filter_map(|(age, units)| {
                    age.extra_time.map(|(resource, time)| (resource, period, time * units))
                }));
            }
        }
        times
    }

    /// By item of the table, who gets its units.
    pub fn services(&self, factory: &Factory) -> Vec<Service> {
        let serve = |at: usize| match &self.shelves[at][..] {
            [] => factory.goals.serve(at, &self.stock[at]),
            shelves => {
                let (on_hand, owed): (_, Vec<f64>) =
                    shelves.iter().map(|it| (it.on_hand(), it.owed)).unzip();
                factory.goals.serve_at_once(at, on_hand, &owed)
            }
        };
        (0..factory.item_count).map(serve).collect()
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

fn flows(factory: &Factory, orders: &[Order]) -> Vec<Flows> {
    let none = || vec![0.0; factory.periods.len()];
    let (released, arrived, made, used) = (none(), none(), none(), none());
    let empty = Flows { released, arrived, made, aged: Vec::new(), used, used_before: 0.0 };
    let mut flows = vec![empty; factory.items.len()];
    for &Order { item: at, resource, period, quantity } in orders {
        let (item, is_lot) = (&factory.items[at], resource.is_some());
        flows[at].released[period] += quantity;
        let arrival = period + item.lead_time;
        if arrival < factory.periods.len() {
            flows[at].arrived[arrival] += quantity * item.good_share;
            if is_lot {
                flows[at].made[arrival] += quantity * item.good_share;
                for link in &item.by_products {
                    flows[link.item].arrived[arrival] += quantity * link.quantity;
                }
            }
        }
        for link in item.components.iter().filter(|_| is_lot) {
            let (flows, units) = (&mut flows[link.item], link.units_for(quantity));
            match period.checked_sub(link.periods_ahead) {
                Some(period) => flows.used[period] += units,
                None => flows.used_before += units,
            }
        }
    }
    flows
}

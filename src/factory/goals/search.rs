//! The search for the plan that misses least. A kind's methods know due dates only as rules or at
//! a price, so they are given such instances, and the checker ranks what they find.

use super::model::{GoalModel, ModelUser};
use super::{Goals, ItemGoals, Service};
use crate::engine::Search;
use crate::factory::ledger::Ledger;
use crate::factory::model::{Factory, Releases};
use crate::kind::Kind;

/// The shares of the budget at which the phases end.
const TRY_ALL: f64 = 0.12;
const GOOD_PLAN: f64 = 0.65;
const LEAST_MISSES: f64 = 0.72;
const PRICED: f64 = 0.85;
const CHEAPER: f64 = 0.97;
/// The share that the first bound may take.
const FIRST_BOUND: f64 = 0.07;
/// Between the prices of two priorities.
const PRICE_STEP: f64 = 10.0;

/// What an instance that stands in for the user's asks of one item. The lists are by period.
pub(crate) struct Needs {
    pub demand: Vec<f64>,
    /// On top of the item's own.
    pub receipts: Vec<f64>,
    /// It never falls.
    pub safety_stock: Vec<f64>,
    pub lateness: Lateness,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Lateness {
    Forbidden,
    /// At the item's own backlog cost, or for nothing.
    AtOwnCost,
    /// At this price for each unit and period.
    Priced(f64),
    /// Only the safety stock may be short, at this price.
    SafetyPriced(f64),
}

/// A kind whose plans may miss their goals.
pub(crate) trait Yielding: Kind {
    fn factory(&self) -> &Factory;

    fn releases(&self, plan: &Self::Plan) -> Releases;

    fn goals(&self) -> &Goals {
        &self.factory().goals
    }

    /// By item.
    fn services(&self, plan: &Self::Plan) -> Vec<Service> {
        Ledger::new(self.factory(), &self.releases(plan)).services(self.factory())
    }

    /// Without goals. There are needs for each item.
    fn with_needs(&self, needs: Vec<Needs>) -> Self;

    /// Whether the methods can let this item be late.
    fn can_be_late(&self, _item: usize) -> bool {
        true
    }

    /// More than making or keeping one more unit of anything is likely to cost.
    fn high_price(&self) -> f64;

    /// Plans that a kind has its own way to find, until this share of the budget.
    fn offer_own_plans(&self, _until: f64, _: &mut Search<Self::Plan>) {}

    /// Only what is pinned.
    fn idle_plan(&self) -> Self::Plan;

    /// Gives the exact model, unless it is too large.
    fn with_model(&self, take: ModelUser<Self::Plan>);
}

type Method<K> = fn(&K, &mut Search<<K as Kind>::Plan>);

pub(crate) fn solve<K: Yielding>(instance: &K, method: Method<K>, search: &mut Search<K::Plan>) {
    let goals = instance.goals();
    if !goals.are_allowed {
        return method(instance, search);
    }
    search.offer(instance.idle_plan());
    let strict = instance.with_needs(goals.needs(|_| Lateness::Forbidden));
    let first = search.aside_until(TRY_ALL, &|plan| strict.check(plan), |part| {
        part.settle_for_any_plan();
        method(&strict, part);
    });
    first.best.into_iter().for_each(|(plan, _)| _ = search.offer(plan));
    if !misses_nothing(search) {
        instance.offer_own_plans(GOOD_PLAN, search);
    }
    let mut is_done = false;
    if !misses_nothing(search) {
        instance.with_needs(goals.loose_needs()).with_model(&mut |linear, balances, decode| {
            let mut model = GoalModel::new(goals, linear, balances, decode);
            let is_good = model.find_good_plan(GOOD_PLAN, search);
            model.prove_least(LEAST_MISSES.min(search.after(0.3)), search);
            if !is_good && !search.incumbent().has_least_misses {
                at_a_price(instance, method, search);
            }
            is_done = search.best().is_some() && !misses_nothing(search);
            if is_done {
                model.lower_cost(search.after(FIRST_BOUND), search);
                at_less_cost(instance, method, search);
                model.prove_least(search.partway(0.5, 1.0), search);
                model.lower_cost(1.0, search);
            }
        });
    }
    if !is_done && !misses_nothing(search) {
        at_a_price(instance, method, search);
    }
    if misses_nothing(search) {
        // From here on the checker refuses what misses anything, so bounds and proofs carry over.
        search.prove_least_misses();
        method(&strict, search);
    } else if !is_done {
        at_less_cost(instance, method, search);
    }
}

fn misses_nothing<P>(search: &Search<P>) -> bool {
    search.best().is_some() && search.incumbent().misses.iter().all(|&short| short == 0.0)
}

/// From the best plan so far, until this share of the budget.
fn relay<K: Yielding>(surrogate: &K, method: Method<K>, until: f64, search: &mut Search<K::Plan>) {
    if search.is_past(until) {
        return;
    }
    let start = search.best().cloned();
    let reasons = search
        .relay(until, &|plan| surrogate.check(plan), |part| {
            start.into_iter().for_each(|plan| part.start_from(plan));
            method(surrogate, part);
        })
        .reasons;
    if search.best().is_none() {
        search.explain(reasons);
    }
}

/// With all that is late or below its safety stock at a high price.
pub(crate) fn priced<K: Yielding>(instance: &K) -> K {
    let price = instance.high_price();
    instance.with_needs(instance.goals().needs(|_| Lateness::Priced(price)))
}

/// Lateness at a high price, and then the safety stocks with the deliveries kept.
fn at_a_price<K: Yielding>(instance: &K, method: Method<K>, search: &mut Search<K::Plan>) {
    let (goals, price) = (instance.goals(), instance.high_price());
    let has_safety =
        goals.items.iter().any(|item| item.safety_stock.iter().any(|&level| level > 0.0));
    let mut needs = goals.needs(|at| {
        let first = goals.items[at].demand.first().map_or(goals.priorities, |it| it.0);
        Lateness::Priced(price * libm::pow(PRICE_STEP, (goals.priorities - first).min(4) as f64))
    });
    for (at, needs) in needs.iter_mut().enumerate() {
        needs.safety_stock.fill(0.0);
        if !instance.can_be_late(at) {
            needs.demand.fill(0.0);
            needs.lateness = Lateness::Forbidden;
        }
    }
    let until = search.partway(if has_safety { 0.6 } else { 1.0 }, PRICED);
    relay(&instance.with_needs(needs), method, until, search);
    if let Some(plan) = search.best().filter(|_| has_safety) {
        let services = instance.services(plan);
        let mut needs = as_served(instance, &services);
        for (at, needs) in needs.iter_mut().enumerate().filter(|(at, _)| instance.can_be_late(*at))
        {
            needs.demand = goals.items[at].delivered(&services[at]);
            needs.receipts.fill(0.0);
            needs.safety_stock.clone_from(&goals.items[at].safety_stock);
            needs.lateness = Lateness::SafetyPriced(price);
        }
        relay(&instance.with_needs(needs), method, PRICED, search);
    }
}

/// Any plan that keeps the deliveries and the stocks of the best misses no more than it.
fn at_less_cost<K: Yielding>(instance: &K, method: Method<K>, search: &mut Search<K::Plan>) {
    if let Some(plan) = search.best() {
        relay(
            &instance.with_needs(as_served(instance, &instance.services(plan))),
            method,
            CHEAPER,
            search,
        );
    }
}

fn as_served<K: Yielding>(instance: &K, services: &[Service]) -> Vec<Needs> {
    let needs = |(at, (item, service)): (usize, (&ItemGoals, &Service))| {
        let kept: Vec<f64> = item
            .safety_stock
            .iter()
            .zip(&service.on_hand)
            .map(|(goal, stock)| goal.min(*stock))
            .collect();
        let mut safety_stock = kept.clone();
        (1..kept.len()).rev().for_each(|period| {
            safety_stock[period - 1] = safety_stock[period - 1].min(safety_stock[period])
        });
        let (mut demand, mut receipts, mut held) =
            (item.delivered(service), vec![0.0; kept.len()], 0.0);
        // What is kept only for a while is taken out as a demand, and given back as a receipt.
        // A receipt cannot stand for units that age.
        let keeps = instance.factory().items[at].ageing.is_none();
        for period in (0..kept.len()).filter(|_| keeps) {
            let before = std::mem::replace(&mut held, kept[period] - safety_stock[period]);
            demand[period] += (held - before).max(0.0);
            receipts[period] += (before - held).max(0.0);
        }
        Needs { demand, receipts, safety_stock, lateness: Lateness::Forbidden }
    };
    instance.goals().items.iter().zip(services).enumerate().map(needs).collect()
}

impl Goals {
    /// As the user states them.
    fn needs(&self, lateness: impl Fn(usize) -> Lateness) -> Vec<Needs> {
        let needs = |(at, item): (usize, &ItemGoals)| Needs {
            demand: (0..self.periods.len()).map(|period| item.due(period)).collect(),
            receipts: vec![0.0; self.periods.len()],
            safety_stock: item.safety_stock.clone(),
            lateness: lateness(at),
        };
        self.items.iter().enumerate().map(needs).collect()
    }

    /// For the goal model. As a demand, the safety stock still counts towards the largest lots.
    fn loose_needs(&self) -> Vec<Needs> {
        let (mut all, last) = (self.needs(|_| Lateness::AtOwnCost), self.periods.len() - 1);
        for needs in &mut all {
            needs.demand[last] += needs.safety_stock[last];
            needs.safety_stock.fill(0.0);
        }
        all
    }
}

impl ItemGoals {
    /// By period.
    fn delivered(&self, service: &Service) -> Vec<f64> {
        let before = |period: usize| period.checked_sub(1).map_or(0.0, |it| service.owed(it));
        let delivered = |period: usize| self.due(period) + before(period) - service.owed(period);
        (0..self.safety_stock.len()).map(|period| delivered(period).max(0.0)).collect()
    }
}

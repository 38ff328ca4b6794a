//! Making to stock in a plant with further rules. The search of `stock` plans the shipments for a
//! plain surrogate of the plant, and production's search plans the plant for those shipments. The
//! two take turns, and an LP fits lots and shipments to the routes.

mod availability;
mod builder;
mod surrogate;

use super::anneal::offer;
use super::model::visits::refit;
use super::routing::Network;
use super::stock::{self, Needs, Planner};
use crate::delivery::{Instance, Plan};
use crate::engine::{Search, tidy};
use crate::kind::Kind;
use crate::production;
use surrogate::Surrogate;

/// Of what is left, for the first full round. It gets the most, since only it can move setups and
/// visits together.
const FIRST_ROUND_SHARE: f64 = 0.55;
/// Of the budget, for each later one.
const ROUND_SHARE: f64 = 0.1;
/// Of a round, for the shipments while the surrogate chooses its own lots.
const FREE_SHARE: f64 = 0.6;
/// A unit that is late costs so many times the most that it can cost otherwise.
const LATE_FACTOR: f64 = 10.0;

pub struct Alternation<'a> {
    instance: &'a Instance,
    free: Surrogate,
    /// The best that it has found for that surrogate.
    known: Option<Plan>,
    attempt: Plan,
    /// Whether the searches for shipments stop after a few moves.
    is_brief: bool,
}

impl<'a> Alternation<'a> {
    /// With a first plan, by this share of the budget.
    pub fn new(instance: &'a Instance, until: f64, search: &mut Search<Plan>) -> Self {
        let (free, attempt) = (Surrogate::with_own_lots(instance), Plan::default());
        let mut alternation = Self { instance, free, known: None, attempt, is_brief: true };
        match search.take_hint() {
            Some(hint) => {
                let plan = alternation.supply(hint, search.partway(0.4, until), search);
                alternation.reroute(plan, until, search);
            }
            None => alternation.round(until, search),
        }
        Self { is_brief: false, ..alternation }
    }

    /// Its last plan, which may break a rule.
    pub fn attempt(&self) -> &Plan {
        &self.attempt
    }

    /// It goes on from the best plan for as long as that pays, and else begins anew.
    pub fn improve(&mut self, search: &mut Search<Plan>) {
        let (mut until, mut pays) = (search.partway(FIRST_ROUND_SHARE, 1.0), false);
        while !search.is_past(1.0) {
            search.take_hint();
            let before = search.incumbent().cost();
            match search.best().filter(|_| pays).cloned() {
                Some(best) => self.reroute(best, until, search),
                None => self.round(until, search),
            }
            pays = !pays || search.incumbent().cost() < before * (1.0 - 1e-4);
            until = search.after(ROUND_SHARE).min(1.0);
        }
    }

    fn round(&mut self, until: f64, search: &mut Search<Plan>) {
        let shipped = search.partway(FREE_SHARE, until);
        let known = ship(&self.free, self.known.take(), self.is_brief, shipped, search);
        let shipments = self.free.shipments_of(&known);
        self.known = Some(known);
        let plan = self.supply(shipments, search.partway(0.4, until), search);
        self.reroute(plan, until, search);
    }

    /// Plans the shipments anew for what the plan's lots supply, and then the plant for those.
    fn reroute(&mut self, plan: Plan, until: f64, search: &mut Search<Plan>) {
        if search.is_over() {
            return;
        }
        let supplied = Surrogate::with_lots_of(self.instance, &plan);
        let (start, shipped) = (Some(supplied.start_from(&plan)), search.partway(0.6, until));
        let found = ship(&supplied, start, self.is_brief, shipped, search);
        let rerouted = with_lots_of(supplied.shipments_of(&found), plan);
        offer(rerouted.clone(), search);
        self.supply(rerouted, until, search);
    }

    /// Plans the plant for a plan's shipments, from any lots that it has, and fits both to its
    /// routes. Returns the result, which may break a rule.
    fn supply(&mut self, plan: Plan, until: f64, search: &mut Search<Plan>) -> Plan {
        let mut plant = self.instance.shipping(&plan);
        // Dust in a sum of deliveries must not call for a lot.
        plant.items.iter_mut().flat_map(|it| &mut it.demand).for_each(|it| *it = tidy(*it));
        let start = Some(plan.at_plant()).filter(|it| it.orders().next().is_some());
        let lots = size_lots(plant, start, search.partway(0.6, until), search);
        self.attempt = plan.with_plant(lots);
        offer(self.attempt.clone(), search);
        refit(self.instance, &self.attempt, until, search)
            .map_or_else(|| self.attempt.clone(), |it| it.0)
    }
}

/// Sizes the lots for the demand as it falls due, and then routes that demand.
pub fn production_first(instance: &Instance, search: &mut Search<Plan>) {
    let (network, mut plant) = (Network::new(instance), instance.factory.clone());
    let needs = Needs::new(&network);
    for (at, item) in plant.items.iter_mut().enumerate() {
        item.demand.copy_from_slice(&needs.pinned_outflow[at * needs.periods..][..needs.periods]);
        for &customer in &network.customers {
            item.demand
                .iter_mut()
                .zip(needs.just_in_time(customer, at))
                .for_each(|(sum, units)| *sum += units);
        }
    }
    let found = search.aside_until(0.5, &|plan| plant.check(plan), |part| plant.size_lots(part));
    let Some((lots, _)) = found.best else { return };
    // The lots are settled, so the surrogate need not hold the routes back.
    let supplied = Surrogate::without_limits(instance);
    let routed = search.aside_until(1.0, &|plan| supplied.instance.check(plan), |part| {
        stock::production_first(&Network::new(&supplied.instance), part);
    });
    if let Some((plan, _)) = routed.best {
        offer(supplied.shipments_of(&plan).with_plant(lots), search);
    }
}

/// Returns the surrogate's best plan, or else its closest attempt.
fn ship(
    surrogate: &Surrogate,
    start: Option<Plan>,
    is_brief: bool,
    until: f64,
    search: &mut Search<Plan>,
) -> Plan {
    let (network, mut attempt) = (Network::new(&surrogate.instance), Plan::default());
    let needs = Needs::new(&network);
    let found = search.aside_until(until, &|plan| surrogate.instance.check(plan), |part| {
        start.into_iter().for_each(|plan| part.start_from(plan));
        let mut planner = Planner::new(&needs, if is_brief { 0.5 } else { 0.05 }, part);
        if is_brief {
            planner.cool_briefly(1.0, part)
        } else {
            planner.improve(1.0, part)
        }
        attempt = planner.attempt();
    });
    found.best.map_or(attempt, |(plan, _)| plan)
}

/// If it finds none that meet the plant's demand, it takes those that are least late. The
/// shipments can then follow them.
fn size_lots(
    mut plant: production::Instance,
    start: Option<production::Plan>,
    until: f64,
    search: &mut Search<Plan>,
) -> production::Plan {
    let run = |plant: &production::Instance, until: f64, search: &mut Search<Plan>| {
        let found = search.aside_until(until, &|plan| plant.check(plan), |part| {
            start.iter().for_each(|plan| part.start_from(plan.clone()));
            part.give_up_at(0.6);
            plant.size_lots(part);
        });
        found.best.map(|(plan, _)| plan)
    };
    run(&plant, until, search).unwrap_or_else(|| {
        let mrp = plant.plain_mrp();
        let (cost, usual) = (plant.check(&mrp).cost().max(1.0), plant.usual_needs());
        for (item, usual) in plant.items.iter_mut().zip(usual) {
            let is_shipped = item.demand.iter().any(|&units| units > 0.0);
            item.backlog_cost = is_shipped.then_some(LATE_FACTOR * cost / usual);
        }
        plant.allows_final_backlog = true;
        run(&plant, until, search).unwrap_or(mrp)
    })
}

/// The withdrawals were for other shipments, so the oldest units are used first.
fn with_lots_of(shipments: Plan, plan: Plan) -> Plan {
    Plan { lots: plan.lots, purchases: plan.purchases, carried: plan.carried, ..shipments }
}

//! The search for making to stock: visits, quantities, routes and setups together.

mod calendar;
mod loading;
mod lots;
mod moves;
mod needs;
mod race;
mod schedule;
mod setups;
mod shifts;

use super::anneal::{RuinAndRecreate, STEPS_PER_TURN, cool, offer};
use super::model::visits::refit;
use super::routing::Network;
use crate::delivery::Plan;
use crate::engine::Search;
use crate::engine::local_search::CoolingSchedule;
use lots::Lots;
pub use needs::Needs;
use schedule::{Schedule, Scope};

const SPAN: (f64, f64) = (1.3, 0.02);
const WARM_UP_MOVES_PER_CUSTOMER: f64 = 20.0;
/// For each customer and period. A longer cooling gains less than a new one.
const MOST_MOVES_PER_STOP: f64 = 4_000.0;
const FIRST_MOVES_PER_STOP: f64 = 50.0;
/// With fewer of the units out of step, the setups can be chosen for the outflow as it is.
const LEAST_OUT_OF_STEP: f64 = 0.02;
const RULE_MOVES_PER_STOP: f64 = 10.0;
/// Of what is left of the budget.
const RACE_SHARE: f64 = 0.3;
const REFIT_SHARE: f64 = 0.04;

fn lots_just_in_time(needs: &Needs) -> Lots {
    let mut lots = Lots::new(needs);
    for (&customer, item) in
        needs.network.customers.iter().flat_map(|it| (0..needs.items).map(move |item| (it, item)))
    {
        needs
            .just_in_time(customer, item)
            .enumerate()
            .for_each(|(period, units)| lots.send(needs, item, period, units));
    }
    lots
}

fn pattern_just_in_time(needs: &Needs, search: &mut Search<Plan>) -> Vec<bool> {
    let mut lots = lots_just_in_time(needs);
    lots.choose_setups(needs, 1.0, &mut search.random);
    search.budget.spend(STEPS_PER_TURN * lots.steps);
    lots.pattern()
}

fn planned_around<'a>(
    needs: &'a Needs<'a>,
    pattern: &[bool],
    search: &mut Search<Plan>,
) -> Schedule<'a> {
    let mut schedule = Schedule::new(needs);
    schedule.lots.set_pattern(pattern);
    // An overload that is taken for cheap here would pile up on the first vehicle.
    let usual_price = schedule.overload_price;
    schedule.reprice(f64::INFINITY);
    schedule.replan_all(&mut needs.network.customers.clone(), &mut search.random);
    schedule.overload_price = usual_price;
    schedule.settle();
    schedule.keep();
    search.budget.spend(STEPS_PER_TURN * schedule.take_steps());
    schedule
}

fn stop_count(needs: &Needs) -> f64 {
    (needs.network.customers.len().max(3) * needs.periods) as f64
}

/// Sizes the lots for the demand, and then routes each period's demand as it falls due.
pub fn production_first(network: &Network, search: &mut Search<Plan>) {
    let needs = &Needs::new(network);
    let mut schedule = Schedule::new(needs);
    (schedule.scope, schedule.lots) = (Scope::Routes, lots_just_in_time(needs));
    schedule.lots.set_pattern(&pattern_just_in_time(needs, search));
    schedule.reprice(f64::INFINITY);
    for &customer in &network.customers {
        let by_item: Vec<Vec<f64>> =
            (0..needs.items).map(|item| needs.just_in_time(customer, item).collect()).collect();
        for period in 0..needs.periods {
            let mut wanted: Vec<f64> = by_item.iter().map(|units| units[period]).collect();
            schedule.bring(
                (period, customer),
                &mut wanted,
                schedule.overload_price,
                &mut search.random,
            );
        }
    }
    schedule.settle();
    schedule.keep();
    offer(schedule.plan(), search);
    cool(
        &mut schedule,
        CoolingSchedule {
            span: (0.1, 0.01),
            max_moves: RULE_MOVES_PER_STOP * stop_count(needs),
            until: 1.0,
        },
        search,
    );
}

pub struct Planner<'a> {
    schedule: Schedule<'a>,
}

impl<'a> Planner<'a> {
    /// With a first plan, by this share of the budget.
    pub fn new(needs: &'a Needs<'a>, until: f64, search: &mut Search<Plan>) -> Self {
        let mut schedule = match search.take_hint() {
            Some(hint) => Schedule::of(needs, &hint, &mut search.random),
            None => planned_around(needs, &pattern_just_in_time(needs, search), search),
        };
        let max_moves = WARM_UP_MOVES_PER_CUSTOMER * needs.network.customers.len().max(10) as f64;
        cool(&mut schedule, CoolingSchedule { span: (0.2, 0.02), max_moves, until }, search);
        Self { schedule }
    }

    /// Its plan as it stands, which may break a rule.
    pub fn attempt(&self) -> Plan {
        self.schedule.plan()
    }

    fn is_in_step(&self) -> bool {
        self.schedule.is_feasible() && self.schedule.share_out_of_step() < LEAST_OUT_OF_STEP
    }

    pub fn cool_briefly(&mut self, until: f64, search: &mut Search<Plan>) {
        self.round(FIRST_MOVES_PER_STOP, until, search);
    }

    pub fn improve(&mut self, until: f64, search: &mut Search<Plan>) {
        if !self.is_in_step() {
            self.schedule =
                race::race(self.schedule.clone(), search.partway(RACE_SHARE, until), search);
        }
        while !search.is_past(until) {
            self.round(MOST_MOVES_PER_STOP, until, search);
        }
    }

    /// A cooling, and then the best quantities and setups for its routes.
    fn round(&mut self, moves_per_stop: f64, until: f64, search: &mut Search<Plan>) {
        let needs = self.schedule.needs;
        self.schedule.scope = Scope::All(if self.is_in_step() { 0.05 } else { 0.3 });
        let is_last = until - search.budget.share_used() < REFIT_SHARE;
        let cooling = CoolingSchedule {
            span: if is_last { (SPAN.1, SPAN.1) } else { SPAN },
            max_moves: moves_per_stop * stop_count(needs),
            until: if is_last { until } else { search.partway(1.0 - REFIT_SHARE, until) },
        };
        cool(&mut self.schedule, cooling, search);
        let refitted = refit(
            needs.instance,
            &self.schedule.plan(),
            until.min(search.after(REFIT_SHARE)),
            search,
        );
        let is_cheaper =
            |cost: f64| !self.schedule.is_feasible() || cost < self.schedule.cost() * (1.0 - 1e-9);
        let better = refitted.filter(|&(_, cost)| is_cheaper(cost)).map(|(plan, _)| plan);
        let lacks_plan = || search.best().filter(|_| !self.schedule.is_feasible()).cloned();
        if let Some(plan) = better.or_else(lacks_plan).or_else(|| search.take_hint()) {
            let price = self.schedule.overload_price;
            self.schedule = Schedule::of(needs, &plan, &mut search.random);
            self.schedule.overload_price = price;
        }
    }
}

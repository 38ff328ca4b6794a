//! The time beyond each capacity, and the rows of resources that other machines' work holds.

use super::big_m::BigM;
use super::stocks::{Made, Stocks};
use crate::engine::linear::{LinearModel, Terms, Variable, scaled};
use crate::factory::model::Cost;
use crate::sequencing::Instance;

/// Time in variables, and a constant.
type Load = (Terms, f64);

/// The lists are by resource and period.
pub struct Overtime<'a> {
    instance: &'a Instance,
    paid: Vec<Vec<Option<Variable>>>,
    /// Beyond all overtime, in an elastic model. They are for the caller to price.
    pub overruns: Vec<Vec<Option<Variable>>>,
    own: Vec<Vec<Load>>,
    held: Vec<Vec<Load>>,
}

impl<'a> Overtime<'a> {
    pub fn new(
        instance: &'a Instance,
        linear: &mut LinearModel,
        big_m: &BigM,
        is_elastic: bool,
    ) -> Self {
        let (mut paid, mut overruns) = (Vec::new(), Vec::new());
        for (at, resource) in instance.resources.iter().enumerate() {
            let of_period = |(period, &capacity): (usize, &f64)| {
                let (cost, most) = (
                    instance.cost(Cost::Overtime(at), period),
                    big_m.latest_end(at, period) - capacity,
                );
                let overtime = (resource.most_overtime > 0.0)
                    .then(|| linear.add_continuous("overtime", cost, most));
                let most = 2.0 * big_m.all_work(period) + 1.0;
                (overtime, is_elastic.then(|| linear.add_continuous("overrun", 0.0, most)))
            };
            let (own, beyond) = resource.capacity.iter().enumerate().map(of_period).unzip();
            paid.push(own);
            overruns.push(beyond);
        }
        let none = vec![vec![Load::default(); instance.periods.len()]; instance.resources.len()];
        Self { instance, paid, overruns, own: none.clone(), held: none }
    }

    /// As it counts against the work.
    pub fn beyond(
        &self,
        resource: usize,
        period: usize,
    ) -> impl Iterator<Item = (Variable, f64)> + use<> {
        scaled(self.paid[resource][period].into_iter().chain(self.overruns[resource][period]), -1.0)
    }

    /// For a model that credits the idle cost on all work: overtime, too, may be idle.
    pub fn charge_idle(&self, linear: &mut LinearModel, resource: usize, idle_cost: f64) {
        for &overtime in self.paid[resource].iter().flatten() {
            linear.set_cost(overtime, linear.cost(overtime) + idle_cost);
        }
    }

    /// The time of a resource's own changeovers and maintenance.
    pub fn add_leads(&mut self, resource: usize, period: usize, (terms, time): Load) {
        let own = &mut self.own[resource][period];
        own.0.extend(terms);
        own.1 += time;
    }

    /// The number of changeovers into an operation.
    pub fn add_setups(&mut self, at: usize, period: usize, (counts, count): (&[Variable], f64)) {
        for hold in self.instance.holds(at) {
            let held = &mut self.held[hold.resource][period];
            held.0.extend(scaled(counts, hold.setup_time));
            held.1 += count * hold.setup_time;
        }
    }

    pub fn require_held_times(&mut self, linear: &mut LinearModel, made: &Made, stocks: &Stocks) {
        let instance = self.instance;
        for (at, lots) in made.iter().enumerate() {
            for (hold, (period, parts)) in instance
                .holds(at)
                .iter()
                .flat_map(|it| lots.iter().enumerate().map(move |lot| (it, lot)))
            {
                self.held[hold.resource][period].0.extend(scaled(parts, hold.unit_time));
            }
        }
        for cohort in &stocks.ages.cohorts {
            if let Some((resource, time)) = cohort.extra_time {
                self.held[resource][cohort.period].0.push((cohort.used, time));
            }
        }
        for (at, machine) in instance.machines.iter().enumerate() {
            for (period, (held, own)) in self.held[at].iter().zip(&self.own[at]).enumerate() {
                if held.0.is_empty() && held.1 == 0.0 {
                    continue;
                }
                let runs = machine
                    .operations
                    .iter()
                    .flat_map(|&it| scaled(&made[it][period], instance.operations[it].unit_time));
                let work: Terms = held.0.iter().chain(&own.0).copied().chain(runs).collect();
                let most =
                    held.1 + work.iter().map(|&(it, time)| time * linear.upper(it)).sum::<f64>();
                let uncapped =
                    self.paid[at][period].filter(|_| machine.most_overtime.is_infinite());
                for variable in uncapped.into_iter().chain(self.overruns[at][period]) {
                    linear.set_bounds(variable, 0.0, linear.upper(variable) + most);
                }
                let limit = machine.capacity[period] - held.1 - own.1;
                linear.at_most("held", work.into_iter().chain(self.beyond(at, period)), limit);
            }
        }
    }
}

//! Simulated annealing and threshold accepting, for any neighbourhood of machine sequences. It may
//! break rules at a price, which rises while it does and falls while it does not.

use super::model::pools::ways_into;
use super::needs::{least_by_good, net_needs, with_components};
use super::sequences::MachineSequences;
use super::{offer, offer_sized};
use crate::engine::{Pace, Random, Search, glide, mean};
use crate::sequencing::{Instance, Plan};

/// From this part of a cooling on, the temperature falls fast.
const QUENCH_FROM: f64 = 0.92;

/// While there is no plan: the price of a lot's time, in usual costs.
const SEEKING_PRICE: f64 = 100.0;

pub trait Neighbourhood {
    /// Goes to these sequences, or as near as it can.
    fn load(&mut self, sequences: &MachineSequences);
    /// Makes one random change, and keeps it if it adds no more than the allowance.
    fn attempt(&mut self, allowance: f64, random: &mut Random) -> bool;
    /// With the price of the rules that it breaks.
    fn cost(&self) -> f64;
    fn is_feasible(&self) -> bool;
    /// Sets what a unit of time that is lacking costs.
    fn set_time_price(&mut self, price: f64);
    fn sequences(&mut self) -> MachineSequences;
    fn take_steps(&mut self) -> u64;
}

/// The usual sizes of things in an instance.
pub struct Scales {
    /// Of one change to a plan.
    pub cost: f64,
    pub lot_time: f64,
    /// By good: the time and the money that a missing unit saves.
    pub unit_times: Vec<f64>,
    pub unit_costs: Vec<f64>,
}

impl Scales {
    pub fn new(instance: &Instance) -> Self {
        let lots: Vec<f64> = net_needs(instance, |_, _| true)
            .into_iter()
            .map(|it| mean(it.into_iter().filter(|&need| need > 0.0)))
            .collect();
        let operations = || instance.operations.iter();
        let changeover = mean(
            (0..instance.operations.len())
                .map(|at| mean(ways_into(instance, at).take(50).map(|it| it.1.cost))),
        );
        let holding =
            mean(operations().map(|it| instance.goods[it.good].holding_cost * lots[it.good]));
        let other = mean(operations().map(|it| {
            (it.unit_cost + instance.goods[it.good].backlog_cost.unwrap_or(0.0)) * lots[it.good]
        }));
        let positive = |figure: f64| if figure > 0.0 { figure } else { 1.0 };
        let usual_time = positive(mean(operations().map(|it| it.unit_time)));
        let unit_times = with_components(
            instance,
            least_by_good(instance, |at| instance.operations[at].unit_time),
        );
        let own_costs = least_by_good(instance, |at| instance.operations[at].unit_cost)
            .into_iter()
            .zip(&instance.goods);
        let own_costs = own_costs.map(|(cost, good)| {
            good.purchase_price.filter(|_| good.operations.is_empty()).unwrap_or(cost)
        });
        Self {
            cost: positive(changeover.max(0.1 * holding).max(0.001 * other)),
            lot_time: positive(mean(
                operations().map(|it| it.setup.time + it.unit_time * lots[it.good]),
            )),
            unit_times: unit_times
                .into_iter()
                .map(|time| if time > 0.0 { time } else { usual_time })
                .collect(),
            unit_costs: with_components(instance, own_costs.collect()),
        }
    }
}

#[derive(Clone, Copy)]
pub struct CoolingSchedule {
    /// The first and the last temperature, in usual costs of a change.
    pub span: (f64, f64),
    pub most_moves: f64,
    /// The share of the budget at which it ends.
    pub until: f64,
    /// Whether the temperature is a threshold, and not the mean of a random allowance.
    pub is_threshold: bool,
}

pub struct Annealer<'a> {
    instance: &'a Instance,
    scales: Scales,
    pub neighbourhood: Box<dyn Neighbourhood + 'a>,
    time_price: f64,
}

impl<'a> Annealer<'a> {
    const MOVES_PER_LOOK: usize = 50;

    pub fn new(instance: &'a Instance, mut neighbourhood: Box<dyn Neighbourhood + 'a>) -> Self {
        let scales = Scales::new(instance);
        let time_price = 30.0 * scales.cost / scales.lot_time;
        neighbourhood.set_time_price(time_price);
        Self { instance, scales, neighbourhood, time_price }
    }

    /// Looks for sequences that break no rule, almost whatever it costs. The temperatures are in
    /// prices of a lot's time.
    pub fn seek(
        &mut self,
        span: (f64, f64),
        most_moves: f64,
        until: f64,
        search: &mut Search<Plan>,
    ) -> Option<MachineSequences> {
        let pace = Pace::new(&search.budget, most_moves, until);
        let (lot_price, mut moves) = (SEEKING_PRICE * self.scales.cost, 0);
        self.neighbourhood.set_time_price(lot_price / self.scales.lot_time);
        while let Some(progress) =
            pace.progress(moves as f64, search).filter(|_| !self.neighbourhood.is_feasible())
        {
            let temperature = lot_price * glide(span, progress);
            for _ in 0..Self::MOVES_PER_LOOK {
                self.neighbourhood
                    .attempt(search.random.exponential(temperature), &mut search.random);
            }
            moves += Self::MOVES_PER_LOOK;
            search.budget.spend(self.neighbourhood.take_steps());
        }
        let found = self.neighbourhood.is_feasible().then(|| self.neighbourhood.sequences());
        self.neighbourhood.set_time_price(self.time_price);
        found
    }

    /// Offers its better sequences as it goes, and returns the best that break no rule.
    pub fn cool(
        &mut self,
        cooling: CoolingSchedule,
        search: &mut Search<Plan>,
    ) -> Option<MachineSequences> {
        let size = self.instance.operations.len() * self.instance.periods.len();
        let pace = Pace::new(&search.budget, cooling.most_moves, cooling.until);
        let (mut best, mut least, mut is_offered) = (None::<MachineSequences>, f64::INFINITY, true);
        let (mut moves, mut next_capture, mut next_offer) = (0, 0, 0);
        let moves_per_pricing =
            (cooling.most_moves / 300.0).min(1000.0) as usize / Self::MOVES_PER_LOOK + 1;
        while let Some(progress) = pace.progress(moves as f64, search) {
            let quench = ((progress - QUENCH_FROM) / (1.0 - QUENCH_FROM)).max(0.0);
            let temperature =
                self.scales.cost * glide(cooling.span, progress) * 0.05_f64.powf(quench);
            for _ in 0..Self::MOVES_PER_LOOK {
                let allowance = if cooling.is_threshold {
                    temperature
                } else {
                    search.random.exponential(temperature)
                };
                let has_moved = self.neighbourhood.attempt(allowance, &mut search.random);
                moves += 1;
                if (has_moved || best.is_none())
                    && moves >= next_capture
                    && self.neighbourhood.cost() < least
                    && self.neighbourhood.is_feasible()
                {
                    (least, best, is_offered) = (
                        self.neighbourhood.cost() - 1e-9 * self.scales.cost,
                        Some(self.neighbourhood.sequences()),
                        false,
                    );
                    next_capture = moves + size / 20;
                }
            }
            search.budget.spend(self.neighbourhood.take_steps());
            if (moves / Self::MOVES_PER_LOOK).is_multiple_of(moves_per_pricing) {
                self.follow_price(best.is_some() && progress < 0.97);
            }
            if let Some(sequences) = best
                .as_ref()
                .filter(|_| !is_offered && moves >= next_offer && least < search.incumbent().cost())
            {
                let before = search.budget.steps();
                if offer(self.instance, sequences.clone(), search).is_none() {
                    offer_sized(self.instance, sequences.clone(), cooling.until, search);
                }
                (is_offered, next_offer) =
                    (true, moves + 5 * size + (search.budget.steps() - before) as usize / 100);
            }
        }
        best
    }

    fn follow_price(&mut self, may_fall: bool) {
        let factor = match (self.neighbourhood.is_feasible(), may_fall) {
            (true, true) => 0.8,
            (true, false) => return,
            (false, true) => 1.1,
            (false, false) => 1.5,
        };
        let usual = self.scales.cost / self.scales.lot_time;
        self.time_price = (factor * self.time_price).clamp(0.01 * usual, 1e6 * usual);
        self.neighbourhood.set_time_price(self.time_price);
    }
}

//! Annealing and threshold accepting over machine sequences. Time that is lacking has a penalty.

use super::model::pools::ways_into;
use super::needs::{least_by_good, net_needs, with_components};
use super::sequences::MachineSequences;
use super::{offer, offer_sized};
use crate::engine::local_search::{
    CoolingSchedule, Neighbourhood, Parameters, PenaltyParameters, PenaltyUpdate, Solutions,
    Temperature, anneal,
};
use crate::engine::{Random, Search, mean};
use crate::sequencing::{Instance, Plan};

/// While there is no plan: the price of a lot's time, in usual costs.
const SEEKING_PRICE: f64 = 100.0;

pub trait SequenceMoves {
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
        let lots: Vec<f64> = net_needs(instance)
            .into_iter()
            .map(|it| mean(it.into_iter().filter(|&need| need > 0.0)))
            .collect();
        let operations = || instance.operations.iter();
        let changeover = mean(
            (0..instance.operations.len())
                .map(|at| mean(ways_into(instance, at).take(50).map(|it| it.1.cost))),
        );
        let holding =
            mean(operations().map(|it| instance.items[it.good].holding_cost * lots[it.good]));
        let other = mean(operations().map(|it| {
            (it.unit_cost + instance.items[it.good].backlog_cost.unwrap_or(0.0)) * lots[it.good]
        }));
        let positive = |figure: f64| if figure > 0.0 { figure } else { 1.0 };
        let usual_time = positive(mean(operations().map(|it| it.unit_time)));
        let unit_times = with_components(
            instance,
            least_by_good(instance, |at| instance.operations[at].unit_time),
        );
        let own_costs = least_by_good(instance, |at| instance.operations[at].unit_cost)
            .into_iter()
            .zip(&instance.items);
        let own_costs = own_costs.map(|(cost, good)| {
            good.price().filter(|_| good.operations.is_empty()).unwrap_or(cost)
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

pub struct Annealer<'a> {
    instance: &'a Instance,
    scales: Scales,
    pub state: Box<dyn SequenceMoves + 'a>,
    time_price: f64,
}

impl<'a> Annealer<'a> {
    pub fn new(instance: &'a Instance, mut state: Box<dyn SequenceMoves + 'a>) -> Self {
        let scales = Scales::new(instance);
        let time_price = 30.0 * scales.cost / scales.lot_time;
        state.set_time_price(time_price);
        Self { instance, scales, state, time_price }
    }

    /// Looks for sequences that break no rule, almost whatever they cost. The temperatures are in
    /// prices of a lot's time.
    pub fn seek(
        &mut self,
        schedule: CoolingSchedule,
        search: &mut Search<Plan>,
    ) -> Option<MachineSequences> {
        let span = (SEEKING_PRICE * schedule.span.0, SEEKING_PRICE * schedule.span.1);
        let parameters = Parameters { seeks_feasibility: true, ..Parameters::PLAIN };
        self.state.set_time_price(SEEKING_PRICE * self.scales.cost / self.scales.lot_time);
        let found = anneal(self, CoolingSchedule { span, ..schedule }, &parameters, search);
        self.state.set_time_price(self.time_price);
        found.map(|(sequences, _)| sequences)
    }

    /// Offers its better sequences as it goes, and returns the best that break no rule.
    pub fn cool(
        &mut self,
        schedule: CoolingSchedule,
        search: &mut Search<Plan>,
    ) -> Option<MachineSequences> {
        anneal(self, schedule, &self.parameters(schedule), search).map(|(best, _)| best)
    }

    /// The same, with each temperature as a threshold.
    pub fn accept_by_thresholds(
        &mut self,
        schedule: CoolingSchedule,
        search: &mut Search<Plan>,
    ) -> Option<MachineSequences> {
        let parameters = Parameters { is_threshold: true, ..self.parameters(schedule) };
        anneal(self, schedule, &parameters, search).map(|(best, _)| best)
    }

    fn parameters(&self, schedule: CoolingSchedule) -> Parameters {
        let lots = self.instance.operations.len() * self.instance.periods.len();
        let moves_per_update = (schedule.max_moves / 300.0).min(1_000.0) as u32;
        Parameters {
            moves_per_copy: lots as u64 / 20,
            penalties: PenaltyParameters {
                looks_per_update: moves_per_update / Parameters::PLAIN.moves_per_look + 1,
                decrease: 0.8,
                increase: (1.1, 1.1),
                strict_increase: 1.5,
                strict_from: 0.97,
                ..PenaltyParameters::FIXED
            },
            quench_from: 0.92,
            ..Parameters::PLAIN
        }
    }
}

impl Neighbourhood<Plan> for Annealer<'_> {
    fn try_move(&mut self, temperature: Temperature, search: &mut Search<Plan>) -> bool {
        let allowance = temperature.allowance(&mut search.random);
        let is_kept = self.state.attempt(allowance, &mut search.random);
        search.budget.spend(self.state.take_steps());
        is_kept
    }

    fn is_feasible(&self) -> bool {
        self.state.is_feasible()
    }

    fn scale(&self, _: bool) -> f64 {
        self.scales.cost
    }

    fn update_penalties(&mut self, update: &PenaltyUpdate, _: &mut Search<Plan>) {
        let factor = update.factor;
        if factor != 1.0 {
            let usual = self.scales.cost / self.scales.lot_time;
            self.time_price = (factor * self.time_price).clamp(0.01 * usual, 1e6 * usual);
            self.state.set_time_price(self.time_price);
        }
    }
}

impl Solutions<Plan> for Annealer<'_> {
    type Solution = MachineSequences;

    fn cost(&self) -> f64 {
        self.state.cost()
    }

    fn solution(&mut self) -> MachineSequences {
        self.state.sequences()
    }

    fn go_to(&mut self, sequences: &MachineSequences, _: &mut Search<Plan>) {
        self.state.load(sequences);
    }

    fn offer(&mut self, sequences: &MachineSequences, until: f64, search: &mut Search<Plan>) {
        if offer(self.instance, sequences.clone(), search).is_none() {
            offer_sized(self.instance, sequences.clone(), until, search);
        }
    }
}

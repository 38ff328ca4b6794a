//! How `auto` finds plans on several levels: by shifting lots and by changing setups, in turn.

use super::pattern::anneal::CoolingSchedule;
use super::pattern::{Costing, move_filter, population};
use super::plant::Plant;
use super::shifting::LotState;
use super::shifting::anneal::Schedule;
use super::{fitting, lot_for_lot};
use crate::engine::Search;
use crate::production::Plan;

/// The rest of the budget is for making the last plan whole.
pub const LAST_SHARE: f64 = 0.99;

/// A sweep has one move for each slot or setup. Stages are those of a [`Schedule`].
struct PlannerParameters {
    /// An LP that takes a larger share of the budget for one pattern is given up.
    share_for_a_pattern: f64,
    /// Below this size an LP is always worth another try.
    small_plant: usize,
    /// Of one cooling: by shifting, by random changes of setups, and by filtered ones.
    max_shifting_sweeps: f64,
    max_setup_sweeps: f64,
    max_filtered_sweeps: f64,
    /// The first and the last temperature for random changes of setups, in average lots.
    setup_temperatures: (f64, f64),
    /// The shifting that gives the first plans. It ends at this share of what is left.
    first_shifting: Schedule,
    /// Each of several shiftings afresh, of which there is one for so many setups at most.
    fresh_shifting: Schedule,
    setups_per_try: usize,
    /// The stage from which lot states are costed by the LP, with the move filter and without it.
    first_filtered_look: f64,
    first_look: f64,
    /// Those looks take at most one part in so many of the work.
    work_per_look: u64,
    /// Without an LP, shifting aims this share below each hard capacity.
    margin: f64,
    /// For the repair of a first plan: the share of what is left, and the tries.
    small_repair: (f64, usize),
    large_repair: (f64, usize),
    /// Of its first try. Later ones get more.
    repair_rounds: usize,
    /// Of what is left, for a descent from the plan that it is given.
    hint_share: f64,
    /// Of a round, where the population applies. A descent follows.
    population_share: f64,
}

const PARAMETERS: PlannerParameters = PlannerParameters {
    share_for_a_pattern: 0.12,
    small_plant: 3_000,
    max_shifting_sweeps: 6_000.0,
    max_setup_sweeps: 600.0,
    max_filtered_sweeps: 60.0,
    setup_temperatures: (0.3, 0.025),
    first_shifting: Schedule { heat: 0.3, first_stage: 0.5, until: 0.04, ..Schedule::REPAIR },
    fresh_shifting: Schedule {
        first_stage: 0.1,
        last_stage: 0.85,
        heat: 1.0,
        sweeps: 2_000.0,
        until: 1.0,
    },
    setups_per_try: 130,
    first_filtered_look: 0.35,
    first_look: 0.7,
    work_per_look: 8,
    margin: 0.005,
    small_repair: (0.25, 2),
    large_repair: (0.5, 20),
    repair_rounds: 1_000,
    hint_share: 0.1,
    population_share: 0.98,
};

/// The share of the budget at which this share of what is left is used.
pub fn later<P>(share: f64, search: &Search<P>) -> f64 {
    search.partway(share, LAST_SHARE)
}

pub struct Planner<'a> {
    plant: &'a Plant<'a>,
    costing: Option<Costing<'a>>,
    has_lp: bool,
    is_filtered: bool,
    /// Whether the population has given up.
    is_misjudged: bool,
    /// The sweeps of shifting that the whole budget would give.
    affordable: f64,
    /// Where the last shifting ended. It may break a limit.
    last: Plan,
}

impl<'a> Planner<'a> {
    /// Offers first plans.
    pub fn start(plant: &'a Plant<'a>, search: &mut Search<Plan>) -> Self {
        let mut known = search.best().cloned();
        if known.is_none() {
            let fitted = fitting::plan(plant);
            // Shifting never makes what a trimmed plan has left out, but nor can it mend what
            // expires.
            let is_start =
                plant.offer_or_trim(&fitted, search).is_some() || plant.instance.has_ageing();
            known = search.best().cloned().filter(|_| is_start);
        }
        let hint = search.take_hint();
        let last = hint.clone().or(known).unwrap_or_else(|| lot_for_lot::plan(plant));
        let mut planner = Self {
            plant,
            costing: None,
            has_lp: plant.size() <= Costing::LARGEST_PLANT,
            is_filtered: move_filter::applies(plant),
            is_misjudged: false,
            affordable: 0.0,
            last,
        };
        if let Some(hint) = hint {
            // Its setups may be as good as ever, though its quantities no longer fit.
            let until = later(PARAMETERS.hint_share, search);
            planner.polish(&hint, CoolingSchedule { until, ..CoolingSchedule::QUICK }, search);
        }
        let is_large = plant.size() >= PARAMETERS.small_plant;
        if is_large {
            planner.repair(search);
        }
        let until = later(PARAMETERS.first_shifting.until, search);
        planner.shift(Schedule { until, ..PARAMETERS.first_shifting }, search);
        if !is_large {
            planner.repair(search);
        }
        planner
    }

    /// Does nothing once there is a plan. Most repairs are quick and a few go round in circles, so it
    /// starts afresh rather than going on.
    fn repair(&mut self, search: &mut Search<Plan>) {
        let is_large = self.plant.size() >= PARAMETERS.small_plant;
        let (share, tries) =
            if is_large { PARAMETERS.large_repair } else { PARAMETERS.small_repair };
        let until = later(share, search);
        for tried in 0..tries {
            if search.best().is_some() || (tried > 0 && search.is_past(until)) {
                return;
            }
            let mut lot_state = LotState::new(self.plant, self.plant.quantities_in(&self.last));
            lot_state.keep_margin(PARAMETERS.margin);
            lot_state.repair(PARAMETERS.repair_rounds * (3 + tried) / 3, until, search);
            let plan = lot_state.plan();
            if search.offer(plan.clone()).is_some() {
                self.last = plan;
            }
        }
    }

    /// Every other round starts hot, and the others only warm the best plan up. A tiny plant's
    /// first rounds are short, so that its proof need not wait.
    pub fn round(&mut self, round: u32, until: f64, search: &mut Search<Plan>) {
        let length =
            if self.plant.is_tiny() { (0.05 * f64::from(1 + round).powi(2)).min(1.0) } else { 1.0 };
        if let Some(plan) =
            search.take_hint().or_else(|| search.best().cloned()).filter(|_| round > 0)
        {
            self.last = plan;
        }
        if self.anneal_population(until, search) {
            return;
        }
        // Changing setups needs many moves for each of them to be of use.
        let setups =
            self.costing.as_ref().map(|costing| costing.tracks.all.len() * self.plant.periods);
        let share = setups.map_or(1.0, |setups| self.share_of_shifting(setups as f64));
        let shifting_ends = search.partway(share, until);
        let sweeps = self.affordable * (shifting_ends - search.budget.share_used());
        let tries = setups.filter(|_| self.is_filtered).map_or(0, |setups| {
            ((sweeps / PARAMETERS.fresh_shifting.sweeps).round() as usize)
                .min(setups.div_ceil(PARAMETERS.setups_per_try))
        });
        if tries > 1 {
            self.shift_afresh(tries, shifting_ends, search);
        } else {
            // A short cooling cannot undo a hot start.
            let first_stage = (1.0 - sweeps.max(1.0).log10() / 3.0)
                .clamp(if round % 2 == 1 { 0.35 } else { 0.0 }, 0.8);
            let last_stage = if self.has_lp { 1.0 } else { 1.4 };
            let (sweeps, until) = (length * PARAMETERS.max_shifting_sweeps, shifting_ends);
            self.shift(Schedule { first_stage, last_stage, heat: 1.0, sweeps, until }, search);
        }
        if let Some(better) = search.take_hint() {
            self.last = better;
        }
        let (hottest, coldest) = PARAMETERS.setup_temperatures;
        let cooling = if setups > Some(PARAMETERS.small_plant) {
            CoolingSchedule { until: search.partway(0.8, until), ..CoolingSchedule::QUICK }
        } else if self.is_filtered {
            // The more time it has for each setup, the hotter it may start.
            CoolingSchedule {
                hottest: 1.0 - share,
                coldest,
                sweeps: PARAMETERS.max_filtered_sweeps,
                until,
            }
        } else {
            CoolingSchedule {
                hottest,
                coldest,
                sweeps: length * PARAMETERS.max_setup_sweeps,
                until,
            }
        };
        self.polish(&self.last.clone(), cooling, search);
    }

    /// False if the plant is not one for that.
    fn anneal_population(&mut self, until: f64, search: &mut Search<Plan>) -> bool {
        let applies = |it: &Costing| population::applies(it, &search.budget);
        if self.is_misjudged || !self.costing.as_ref().is_some_and(applies) {
            return false;
        }
        let start = search.best().unwrap_or(&self.last).clone();
        let ends = search.partway(PARAMETERS.population_share, until);
        let Some(costing) = self.costing_at(&start, search) else { return false };
        costing.deadline = 1.0;
        self.is_misjudged = !population::anneal(costing, ends, search);
        if let Some(best) = search.best().filter(|_| !self.is_misjudged).cloned() {
            self.polish(&best, CoolingSchedule { until, ..CoolingSchedule::QUICK }, search);
        }
        !self.is_misjudged
    }

    fn share_of_shifting(&self, setups: f64) -> f64 {
        if self.plant.instance.has_levels() && self.plant.instance.has_ageing() {
            // Shifting cannot follow a parent with components that expire.
            0.15
        } else if self.plant.has_late_chains && !self.is_filtered {
            // Its LPs take many pivots, so few patterns can be tried.
            0.75
        } else if self.is_filtered {
            (setups / 900.0).clamp(0.2, 0.75)
        } else {
            (0.45 * (setups / 600.0).sqrt()).clamp(0.25, 0.85)
        }
    }

    /// Coolings end far apart, however long they are. So the best of several beats one long one.
    fn shift_afresh(&mut self, tries: usize, until: f64, search: &mut Search<Plan>) {
        let mut best = ((true, f64::INFINITY), self.last.clone());
        for left in (1..=tries).rev() {
            let until = search.partway(1.0 / left as f64, until);
            let verdict = self.shift(Schedule { until, ..PARAMETERS.fresh_shifting }, search);
            if verdict < best.0 {
                best = (verdict, self.last.clone());
            }
        }
        self.last = best.1;
    }

    pub fn polish(&mut self, plan: &Plan, cooling: CoolingSchedule, search: &mut Search<Plan>) {
        if let Some(costing) = self.costing_at(plan, search) {
            costing.deadline = 1.0;
            cooling.run(costing, search);
        }
    }

    fn costing_at(&mut self, plan: &Plan, search: &mut Search<Plan>) -> Option<&mut Costing<'a>> {
        let deadline = search.after(PARAMETERS.share_for_a_pattern);
        self.costing = match self.costing.take() {
            Some(mut costing) => {
                costing.deadline = deadline;
                costing.go_to_plan(plan, search).then_some(costing)
            }
            None => self.has_lp.then(|| Costing::new(self.plant, plan, deadline, search)).flatten(),
        };
        self.costing.take_if(|costing| !costing.relieve(search));
        self.has_lp = self.costing.is_some() || self.plant.size() < PARAMETERS.small_plant;
        self.costing.as_mut()
    }

    /// Ends on the best of its late stages. Returns whether that breaks a limit, and its cost.
    fn shift(&mut self, schedule: Schedule, search: &mut Search<Plan>) -> (bool, f64) {
        let mut lot_state = LotState::new(self.plant, self.plant.quantities_in(&self.last));
        if !self.has_lp {
            lot_state.keep_margin(PARAMETERS.margin);
        }
        let (first_share, mut best, mut next_look) =
            (search.budget.share_used(), (true, f64::INFINITY), 0);
        let first_look = if self.is_filtered && self.has_lp {
            PARAMETERS.first_filtered_look
        } else {
            PARAMETERS.first_look
        };
        let sweeps = lot_state.anneal(schedule, search, |lot_state, stage, search| {
            let before = search.budget.steps();
            if stage > first_look && schedule.heat == 1.0 && before >= next_look {
                self.look(lot_state, &mut best, search);
                next_look = before + PARAMETERS.work_per_look * (search.budget.steps() - before);
            }
        });
        self.affordable = sweeps / (search.budget.share_used() - first_share).max(1e-12);
        self.look(&lot_state, &mut best, search);
        best
    }

    /// `best` is whether the best lot state so far breaks a limit, and its cost.
    fn look(&mut self, lot_state: &LotState, best: &mut (bool, f64), search: &mut Search<Plan>) {
        let plan = lot_state.plan();
        search.budget.spend(200 * self.plant.slots.len() as u64);
        // A lot state's lots may be a hair off, which a small plant's proof would trip over.
        let own = (self.plant.size() >= PARAMETERS.small_plant)
            .then(|| self.plant.offer_or_trim(&plan, search))
            .flatten();
        let verdict = match self.costing_at(&plan, search) {
            Some(costing) => costing.offer_if_promising(search),
            None => (own.is_none(), own.unwrap_or(f64::INFINITY)),
        };
        if verdict <= *best {
            (*best, self.last) = (verdict, plan);
        }
    }
}

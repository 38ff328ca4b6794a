//! Searching over where the setups are. For a given pattern of them the best quantities are an
//! LP, which a change of a few setups re-solves in a few pivots.

pub mod anneal;
mod batches;
mod block_moves;
pub mod descent;
mod dual;
pub mod move_filter;
mod moves;
mod overruns;
mod penalties;
pub mod population;
mod ranges;
mod relief;
pub mod tracks;

use super::model::Model;
use super::no_plan::explain_nearest;
use super::plant::Plant;
use crate::engine::Search;
use crate::engine::simplex::{Lp, LpEnd};
use crate::production::Plan;
use overruns::Overruns;
use penalties::Penalty;
use tracks::Tracks;

/// A change that takes more is far from the pattern, and rarely good.
const MOST_PIVOTS: usize = 150;
/// Where demand may be late, one setup can change how much is made in all later periods.
const MOST_PIVOTS_WITH_BACKLOG: usize = 1_000;

#[derive(Clone)]
pub struct Pattern {
    /// By slot.
    pub open: Vec<bool>,
    /// By resource and period, the route whose setup is carried in if there is a choice.
    preferred: Vec<Option<usize>>,
    /// By slot, the quantity that a lot is held at: a multiple, or 0. Empty if none can be.
    held: Vec<Option<f64>>,
}

/// One entry of a pattern, as it is to be or as it was.
#[derive(Clone, Copy)]
pub enum Change {
    Open(usize, bool),
    Prefer(usize, Option<usize>),
    Hold(usize, Option<f64>),
}

/// A pattern, read by track.
#[derive(Clone, Copy)]
pub struct Setups<'a> {
    plant: &'a Plant<'a>,
    tracks: &'a Tracks,
    pattern: &'a Pattern,
}

/// A pattern with its solved LP.
pub struct Costing<'a> {
    pub plant: &'a Plant<'a>,
    pub tracks: Tracks,
    pub pattern: Pattern,
    /// The share of the budget at which a long solve gives up.
    pub deadline: f64,
    model: Model<'a>,
    lp: Lp,
    penalties: Vec<Penalty>,
    overruns: Overruns,
    /// What the open trial has overwritten.
    undo: Vec<Change>,
    carried: Vec<Option<usize>>,
    /// By item, whether its multiple is so large that each pattern must be costed with it.
    is_coarse: Vec<bool>,
}

impl<'a> Costing<'a> {
    /// Beyond this many slots and stocks, the LP takes too much memory.
    pub const LARGEST_PLANT: usize = 250_000;

    /// Starts from the plan's setups. `None` if the plant is too large, or the budget runs out.
    pub fn new(
        plant: &'a Plant<'a>,
        plan: &Plan,
        deadline: f64,
        search: &mut Search<Plan>,
    ) -> Option<Self> {
        if plant.size() > Self::LARGEST_PLANT
            || !plant.is_affordable(&search.budget)
            || search.is_over()
        {
            return None;
        }
        let (mut model, tracks) = (Model::of_flows(plant, true), Tracks::new(plant));
        let overruns = Overruns::add_to(&mut model);
        let pattern = Pattern::of(plant, &tracks, plan);
        let lp = Lp::new(&model.linear, &model.likely_basic(&|slot| pattern.open[slot]));
        let is_coarse = batches::coarse_items(plant);
        let mut costing = Self {
            plant,
            tracks,
            pattern,
            deadline,
            penalties: Penalty::all(&model),
            overruns,
            model,
            lp,
            undo: Vec::new(),
            carried: Vec::new(),
            is_coarse,
        };
        costing.set_all_ranges();
        (costing.harden(search) && costing.hold_coarse_lots(search)).then_some(costing)
    }

    /// With the penalties.
    pub fn cost(&self) -> f64 {
        self.lp.objective()
    }

    /// The cost of setups, stock and backlog that falls to one setup.
    fn cost_per_lot(&self) -> f64 {
        let open = (0..self.tracks.all.len()).flat_map(|track| {
            (0..self.plant.periods).filter(move |&period| self.setups().is_open(track, period))
        });
        self.variable_cost() / open.count().max(self.plant.periods) as f64
    }

    /// That of setups, stock and backlog.
    fn variable_cost(&self) -> f64 {
        let model = &self.model;
        let setups = model
            .slots
            .iter()
            .filter_map(|slot| slot.setup)
            .chain(model.family_setups.iter().flatten().copied());
        let stocks = model
            .stocks
            .iter()
            .flatten()
            .flat_map(|&(stock, backlog)| [Some(stock), backlog])
            .flatten();
        let cost: f64 = setups
            .chain(stocks)
            .map(|variable| model.linear.cost(variable) * self.lp.value(variable))
            .sum();
        if cost > 0.0 { cost } else { 0.1 * self.cost() }
    }

    pub fn quantity(&self, slot: usize) -> f64 {
        self.lp.value(self.model.slots[slot].lot)
    }

    /// The same without the LP's noise.
    fn lot(&self, slot: usize) -> f64 {
        let (quantity, item) = (self.quantity(slot), self.plant.route_at(slot).item);
        if quantity > 1e-7 * self.plant.usual_need[item] { quantity } else { 0.0 }
    }

    /// It may break a limit, and its lots need not be whole.
    pub fn plan(&self) -> Plan {
        self.model.plan(&|variable| self.lp.value(variable))
    }

    fn solve(&mut self, search: &mut Search<Plan>) -> bool {
        self.lp.solve_until(f64::INFINITY, self.deadline, search) == LpEnd::Optimal
    }

    pub fn setups(&self) -> Setups<'_> {
        Setups { plant: self.plant, tracks: &self.tracks, pattern: &self.pattern }
    }

    /// Keeps the changes if the cost stays at or below `limit`.
    pub fn try_changes(
        &mut self,
        changes: &[Change],
        limit: f64,
        search: &mut Search<Plan>,
    ) -> bool {
        let passes = self.begin(changes, limit, search);
        if passes {
            self.lp.keep_trial()
        } else {
            self.take_back()
        }
        search.budget.spend(self.lp.take_steps());
        passes
    }

    /// What the changes would cost, if no more than `limit`.
    pub fn cost_with(
        &mut self,
        changes: &[Change],
        limit: f64,
        search: &mut Search<Plan>,
    ) -> Option<f64> {
        let cost = self.begin(changes, limit, search).then(|| self.cost());
        self.take_back();
        search.budget.spend(self.lp.take_steps());
        cost
    }

    fn begin(&mut self, changes: &[Change], limit: f64, search: &mut Search<Plan>) -> bool {
        self.lp.begin_trial();
        self.undo.clear();
        self.apply(changes);
        let released = self.release_coarse_lots(changes);
        let most_pivots =
            if self.plant.has_late_chains { MOST_PIVOTS_WITH_BACKLOG } else { MOST_PIVOTS };
        self.lp.solve(limit, most_pivots) == LpEnd::Optimal
            && self.round(&released, limit, search)
            && self.cost() <= limit
    }

    fn take_back(&mut self) {
        self.lp.undo_trial();
        while let Some(change) = self.undo.pop() {
            self.pattern.exchange(change);
        }
    }

    /// Goes to another pattern, however far. False if the budget runs out.
    pub fn go_to(&mut self, pattern: &Pattern, search: &mut Search<Plan>) -> bool {
        self.pattern.clone_from(pattern);
        self.set_all_ranges();
        self.solve(search) && self.hold_coarse_lots(search)
    }

    pub fn go_to_plan(&mut self, plan: &Plan, search: &mut Search<Plan>) -> bool {
        self.go_to(&Pattern::of(self.plant, &self.tracks, plan), search)
    }

    /// Offers the plan of a pattern, with its lots made whole, and stays where it is.
    pub fn offer(&mut self, pattern: &Pattern, search: &mut Search<Plan>) {
        self.lp.begin_trial();
        let own = std::mem::replace(&mut self.pattern, pattern.clone());
        self.set_all_ranges();
        let items = &self.plant.instance.items;
        let in_multiples: Vec<usize> = self
            .plant
            .instance
            .parents_first
            .iter()
            .copied()
            .filter(|&at| items[at].sizes.multiple > 0.0)
            .collect();
        if self.solve(search) && self.round(&in_multiples, f64::INFINITY, search) {
            let plan = self.plan();
            if self.plant.offer_or_trim(&plan, search).is_none() && search.best().is_none() {
                explain_nearest(&plan, search);
            }
        }
        self.lp.undo_trial();
        self.pattern = own;
        search.budget.spend(self.lp.take_steps() + 100 * self.plant.slots.len() as u64);
    }

    /// Returns the verdict.
    pub fn offer_if_promising(&mut self, search: &mut Search<Plan>) -> (bool, f64) {
        let verdict = self.verdict();
        if verdict.1 < search.incumbent().cost() {
            self.offer_own(search);
        }
        verdict
    }

    pub fn offer_own(&mut self, search: &mut Search<Plan>) {
        self.offer(&self.pattern.clone(), search);
    }
}

impl Setups<'_> {
    pub fn is_open(self, track: usize, period: usize) -> bool {
        self.pattern.open[self.plant.slot(self.tracks.all[track].routes[0], period)]
    }

    /// Adds the changes that open or close a track in a period.
    pub fn switch(self, track: usize, period: usize, is_open: bool, changes: &mut Vec<Change>) {
        let slots =
            || self.tracks.all[track].routes.iter().map(|&route| self.plant.slot(route, period));
        let is_forced = || slots().any(|slot| self.plant.slots[slot].pin > Some(0.0));
        let is_possible = || {
            slots().any(|slot| {
                self.plant.slots[slot].most > 0.0 || self.plant.carries(slot / self.plant.periods)
            })
        };
        if self.is_open(track, period) != is_open
            && if is_open { is_possible() } else { !is_forced() }
        {
            changes.extend(slots().map(|slot| Change::Open(slot, is_open)));
        }
    }
}

impl Pattern {
    fn of(plant: &Plant, tracks: &Tracks, plan: &Plan) -> Self {
        let (used, mut open) = (plant.slots_used(plan), vec![true; plant.slots.len()]);
        for track in &tracks.all {
            for period in 0..plant.periods {
                let slots = || track.routes.iter().map(|&route| plant.slot(route, period));
                let is_open =
                    slots().any(|slot| plant.slots[slot].pin.map_or(used[slot], |pin| pin > 0.0));
                slots().for_each(|slot| open[slot] = is_open);
            }
        }
        let quantities = plant.quantities_in(plan);
        for slot in (0..open.len()).filter(|&slot| plant.slots[slot].is_free()) {
            let gives_way = |other: usize| {
                open[other] && plant.slots[other].is_free() && quantities[other] >= quantities[slot]
            };
            open[slot] &= !plant.excluded_by(slot).any(gives_way);
        }
        let mut preferred = vec![None; plant.routes_on.len() * plant.periods];
        for carried in &plan.carried {
            preferred[carried.resource * plant.periods + carried.period] =
                plant.route_of(carried.item, Some(carried.resource));
        }
        Self { open, preferred, held: batches::held_in(plant, plan) }
    }

    /// Makes the change, and returns the one that takes it back.
    fn exchange(&mut self, change: Change) -> Change {
        use std::mem::replace;
        match change {
            Change::Open(slot, is_open) => {
                Change::Open(slot, replace(&mut self.open[slot], is_open))
            }
            Change::Prefer(at, route) => {
                Change::Prefer(at, replace(&mut self.preferred[at], route))
            }
            Change::Hold(slot, quantity) => {
                Change::Hold(slot, replace(&mut self.held[slot], quantity))
            }
        }
    }
}

//! Anneals eight patterns side by side, and costs their moves by the [`Dual`]. Its ascent starts at
//! the prices of the pattern before, and rejects most moves within ten steps. After each stage, the
//! best pattern takes the place of the worst.

use super::dual::{self, Dual};
use super::moves::Mover;
use super::{Change, Costing, Pattern, Setups, block_moves};
use crate::engine::lanes::{Ascent, LANES};
use crate::engine::local_search::Temperature;
use crate::engine::{Budget, Pace, Random, Search, glide};
use crate::production::Plan;

struct PopulationParameters {
    stages: f64,
    /// The first and the last, in what a lot costs on average.
    temperatures: (f64, f64),
    /// The first and the last, in what an item costs in a period on average.
    smoothings: (f64, f64),
    /// From this progress on, both fall further, to this share. Smoothing misjudges near ties.
    quench_from: f64,
    quench_depth: f64,
    /// An ascent has settled once so many steps gain less than `least_gain`, and its slope is below
    /// `most_slope`. Both are in temperatures. One that takes `most_steps` is given up.
    patience: u32,
    least_gain: f64,
    most_slope: f64,
    most_steps: u32,
    /// A new best needs that patience so many times in a row.
    looks_for_best: u32,
    /// Of an ascent, for a smoothing of 1.
    least_reach: f32,
    block_move_chance: f64,
    /// It ends after so many stages in a row whose best pattern the LP finds far dearer.
    most_misjudged: u32,
    /// With fewer moves for each member, track and period, shifting does better.
    least_sweeps: u64,
    /// Steps of the ascent for each track and period. A long run cools several times.
    most_sweeps: f64,
}

const PARAMETERS: PopulationParameters = PopulationParameters {
    stages: 30.0,
    temperatures: (1.2, 0.55),
    smoothings: (1.2, 0.55),
    quench_from: 0.86,
    quench_depth: 0.2,
    patience: 6,
    looks_for_best: 4,
    least_gain: 0.08,
    most_slope: 10.0,
    most_steps: 300,
    least_reach: 0.15,
    block_move_chance: 0.5,
    most_misjudged: 3,
    least_sweeps: 8,
    most_sweeps: 12_000.0,
};

/// About what a move takes for each slot and stock.
const STEPS_PER_MOVE: u64 = 80;
/// Of the ascent, between two looks at the budget.
const STEPS_PER_LOOK: u32 = 16;

#[derive(Clone)]
struct Member {
    pattern: Pattern,
    prices: Vec<f32>,
    cost: f64,
}

/// The move that a lane is trying.
#[derive(Default)]
struct Attempt {
    undo: Vec<Change>,
    /// Infinite while the member's own pattern is costed.
    limit: f64,
    /// The steps of its ascent, and the total at the last look.
    steps: u32,
    reached: f64,
    calm_looks: u32,
}

struct Population<'a, 'b> {
    costing: &'b mut Costing<'a>,
    dual: Dual,
    ascent: Ascent,
    mover: Mover,
    /// By lane.
    members: Vec<Member>,
    attempts: [Attempt; LANES],
    /// Of this stage.
    best: Member,
    temperature: Temperature,
    smoothing: f32,
}

/// Where whole chains may be late, one setup moves lots in all periods, and an LP takes hundreds of
/// pivots for it. Elsewhere the LP is quick, and the prices of hard limits are too steep to climb.
pub fn applies(costing: &Costing, budget: &Budget) -> bool {
    let plant = costing.plant;
    let moves = PARAMETERS.least_sweeps * (costing.tracks.all.len() * plant.periods) as u64;
    plant.has_late_chains
        && !plant.is_tiny()
        && moves > 0
        && budget.has_room_for(moves * STEPS_PER_MOVE * plant.size() as u64)
        && dual::applies(plant)
}

/// From the pattern of `costing`, until this share of the budget. Offers each stage's best pattern.
/// False if it gives up, since it misjudges the patterns of this plant.
pub fn anneal(costing: &mut Costing, until: f64, search: &mut Search<Plan>) -> bool {
    let places = costing.tracks.all.len() * costing.plant.periods;
    let (mut population, mut misjudged) = (Population::new(costing), 0);
    let pace = Pace::new(&search.budget, PARAMETERS.most_sweeps * places as f64, until);
    let mut steps = 0.0;
    while let Some(progress) = pace.progress(steps, search) {
        let end = ((progress * PARAMETERS.stages).floor() + 1.0) / PARAMETERS.stages;
        population.begin_stage(progress, search.take_hint());
        while pace.progress(steps, search).is_some_and(|progress| progress < end) {
            (0..STEPS_PER_LOOK).for_each(|_| population.step(search));
            steps += f64::from(STEPS_PER_LOOK);
        }
        misjudged = if population.end_stage(search) { 0 } else { misjudged + 1 };
        if misjudged == PARAMETERS.most_misjudged {
            return false;
        }
    }
    true
}

impl<'a, 'b> Population<'a, 'b> {
    fn new(costing: &'b mut Costing<'a>) -> Self {
        let dual = Dual::new(costing.plant, &costing.tracks);
        let (pattern, prices) = (costing.pattern.clone(), vec![0.0; dual.ranges.len()]);
        let best = Member { pattern, prices, cost: f64::INFINITY };
        Self {
            ascent: Ascent::new(dual.ranges.clone()),
            dual,
            costing,
            mover: Mover::default(),
            members: vec![best.clone(); LANES],
            attempts: Default::default(),
            best,
            temperature: Temperature { value: 0.0, is_threshold: false },
            smoothing: 0.0,
        }
    }

    /// Another smoothing gives other costs, so each member is costed again. A plan from another
    /// search joins them.
    fn begin_stage(&mut self, progress: f64, hint: Option<Plan>) {
        let (costing, plant, from) = (&*self.costing, self.costing.plant, PARAMETERS.quench_from);
        let quench =
            glide((1.0, PARAMETERS.quench_depth), (progress - from).max(0.0) / (1.0 - from));
        let usual = costing.variable_cost() / (plant.routes_of.len() * plant.periods) as f64;
        self.temperature.value =
            costing.cost_per_lot() * glide(PARAMETERS.temperatures, progress) * quench;
        self.smoothing = (usual * glide(PARAMETERS.smoothings, progress) * quench) as f32;
        if let Some(plan) = hint {
            self.members[LANES - 2].pattern = Pattern::of(plant, &costing.tracks, &plan);
        }
        self.best.cost = f64::INFINITY;
        for (lane, member) in self.members.iter_mut().enumerate() {
            let setups = Setups { pattern: &member.pattern, ..costing.setups() };
            for track in 0..costing.tracks.all.len() {
                (0..plant.periods).for_each(|period| self.dual.follow(lane, setups, track, period));
            }
            self.ascent.restart(lane, &member.prices);
            member.cost = f64::INFINITY;
            self.attempts[lane] = Attempt { limit: f64::INFINITY, ..Attempt::default() };
        }
    }

    /// False unless the LP finds the best pattern about as good as it seemed.
    fn end_stage(&mut self, search: &mut Search<Plan>) -> bool {
        (0..LANES).for_each(|lane| self.take_back(lane));
        self.members.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        if self.best.cost.is_infinite() || !self.costing.go_to(&self.best.pattern, search) {
            return false;
        }
        self.members[LANES - 1] = self.best.clone();
        let (breaks, cost) = self.costing.offer_if_promising(search);
        !breaks && cost - self.best.cost < 0.5 * cost
    }

    /// One step of the ascent in each lane. A browser optimises a function only for its next call,
    /// so this must not become a part of the loop that calls it.
    #[inline(never)]
    fn step(&mut self, search: &mut Search<Plan>) {
        let (total, gradient) = self.dual.at(self.ascent.trial(), self.smoothing);
        self.ascent.advance(total, gradient, PARAMETERS.least_reach * self.smoothing);
        search.budget.spend(2 * (self.dual.steps() + self.ascent.steps()));
        for (lane, total) in self.ascent.values().into_iter().map(f64::from).enumerate() {
            let attempt = &mut self.attempts[lane];
            attempt.steps += 1;
            let is_lost = attempt.steps > PARAMETERS.most_steps && attempt.limit.is_finite();
            if total > attempt.limit || is_lost {
                self.take_back(lane);
            } else if self.has_settled(lane, total) {
                self.keep(lane, total);
            } else {
                continue;
            }
            self.begin_move(lane, &mut search.random);
            search.budget.spend(200);
        }
    }

    /// An ascent that ends early makes its pattern seem cheap. A new best would then spread.
    fn has_settled(&mut self, lane: usize, total: f64) -> bool {
        let (attempt, temperature) = (&mut self.attempts[lane], self.temperature.value);
        let matters = total < self.best.cost || attempt.limit.is_infinite();
        let looks = if matters { PARAMETERS.looks_for_best } else { 1 };
        attempt.look(total, PARAMETERS.least_gain * temperature) >= looks
            && f64::from(self.ascent.slope(lane).abs()) < PARAMETERS.most_slope * temperature
    }

    fn keep(&mut self, lane: usize, cost: f64) {
        let member = &mut self.members[lane];
        member.cost = cost;
        member.prices.clear();
        member.prices.extend(self.ascent.point(lane));
        self.attempts[lane].undo.clear();
        if cost < self.best.cost {
            self.best = member.clone();
        }
    }

    fn take_back(&mut self, lane: usize) {
        while let Some(change) = self.attempts[lane].undo.pop() {
            self.exchange(lane, change);
        }
    }

    fn begin_move(&mut self, lane: usize, random: &mut Random) {
        let setups =
            |at: usize| Setups { pattern: &self.members[at].pattern, ..self.costing.setups() };
        self.mover.changes.clear();
        for _ in 0..20 {
            if random.chance(PARAMETERS.block_move_chance) {
                let other = setups(random.below(LANES));
                block_moves::draw(setups(lane), other, &mut self.mover.changes, random);
            } else {
                self.mover.draw(setups(lane), random);
            }
            if !self.mover.changes.is_empty() {
                break;
            }
        }
        for at in 0..self.mover.changes.len() {
            let undo = self.exchange(lane, self.mover.changes[at]);
            self.attempts[lane].undo.push(undo);
        }
        let (attempt, member) = (&mut self.attempts[lane], &self.members[lane]);
        (attempt.limit, attempt.steps) = (member.cost + self.temperature.allowance(random), 0);
        self.ascent.restart(lane, &member.prices);
    }

    /// Makes the change, and returns the one that takes it back.
    fn exchange(&mut self, lane: usize, change: Change) -> Change {
        let (pattern, periods) = (&mut self.members[lane].pattern, self.costing.plant.periods);
        let undo = pattern.exchange(change);
        if let Change::Open(slot, _) = change
            && let Some(track) = self.costing.tracks.of_route[slot / periods]
        {
            let setups = Setups { pattern, ..self.costing.setups() };
            self.dual.follow(lane, setups, track, slot % periods);
        }
        undo
    }
}

impl Attempt {
    /// The looks in a row at which its ascent has gained little.
    fn look(&mut self, total: f64, least_gain: f64) -> u32 {
        if self.steps % PARAMETERS.patience != 1 {
            return 0;
        }
        let gain = total - std::mem::replace(&mut self.reached, total);
        self.calm_looks = if self.steps > 1 && gain < least_gain { self.calm_looks + 1 } else { 0 };
        self.calm_looks
    }
}

//! Simulated annealing on a draft, with a moving penalty for passing a cap.

use super::draft::Draft;
use super::layout::Layout;
use super::moves::Mover;
use super::naming;
use super::problem::Problem;
use crate::engine::{Search, glide};
use crate::trays::Plan;

/// Making and checking a plan takes about this many steps for each need.
const STEPS_PER_NEED: u64 = 150;
/// Plans are offered so seldom that this is at most one part in so many of the work.
const WORK_PER_OFFER: u64 = 30;

/// The price of each tray beyond a cap. It rises while a draft is beyond and falls while it is
/// within, the faster the longer that lasts.
struct Penalty {
    per_tray: f64,
    least: f64,
    /// Batches of moves in a row: above 0 beyond a cap, and below 0 within.
    streak: f64,
}

impl Penalty {
    /// Towards the end it rises faster, so that the draft ends within the caps.
    fn follow(&mut self, is_beyond: bool, progress: f64) {
        self.streak =
            if is_beyond { self.streak.max(0.0) + 1.0 } else { self.streak.min(0.0) - 1.0 };
        let haste = if is_beyond { 0.003 + 0.02 * progress } else { 0.002 };
        let change = (haste * self.streak).clamp(-0.2, 1.0).exp();
        self.per_tray = (self.per_tray * change).clamp(self.least, 1e11 * self.least);
    }
}

#[derive(Clone, Copy)]
pub(super) struct CoolingSchedule {
    /// In money.
    pub temperatures: (f64, f64),
    pub moves_per_surgery: u64,
    /// It cools faster if it must, to end when this share of the budget is used.
    pub until_share: f64,
}

pub(super) struct Annealer<'a> {
    pub problem: &'a Problem<'a>,
    mover: Mover,
    steps_to_offer: u64,
    /// What a move is typically about: the cost that sharing can save, per tray that is opened.
    pub scale: f64,
}

#[derive(Clone)]
pub(super) struct Found {
    pub layout: Layout,
    pub cost: f64,
}

impl<'a> Annealer<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Self {
        let needs: u64 = problem.needs.iter().map(|needs| needs.len() as u64).sum();
        Self {
            problem,
            mover: Mover::new(problem),
            steps_to_offer: STEPS_PER_NEED * needs,
            scale: scale(problem),
        }
    }

    pub fn offer(&self, layout: &Layout, search: &mut Search<Plan>) {
        search.budget.spend(self.steps_to_offer);
        search.offer(naming::plan(self.problem, layout));
    }

    /// The cheapest layout within the caps that it comes by. It has been offered.
    pub fn anneal(
        &mut self,
        start: &Layout,
        may_compose: bool,
        cooling: CoolingSchedule,
        search: &mut Search<Plan>,
    ) -> Option<Found> {
        let mut draft = Draft::new(self.problem, start, may_compose);
        let is_mended = draft.mend_all(&mut search.random);
        search.budget.spend(std::mem::take(&mut draft.steps));
        is_mended.then_some(())?;
        let surgeries = self.problem.scheduled.len() as u64;
        let (first_share, (hot, cold)) = (search.budget.share_used(), cooling.temperatures);
        let (mut best, mut moves) = (None::<Found>, 0);
        // A draft that starts within the caps should not leave them at once.
        let per_tray = if draft.excess() > 0.0 {
            self.scale
        } else {
            self.scale + draft.cost() / surgeries.max(1) as f64
        };
        let mut penalty = Penalty { per_tray, least: 1e-2 * self.scale, streak: 0.0 };
        let mut next_offer = search.budget.steps() + WORK_PER_OFFER * self.steps_to_offer;
        let mut is_offered = true;
        loop {
            let by_budget = (search.budget.share_used() - first_share)
                / (cooling.until_share - first_share).max(1e-9);
            let progress =
                by_budget.max(moves as f64 / (cooling.moves_per_surgery * surgeries) as f64);
            if draft.excess() == 0.0
                && best.as_ref().is_none_or(|best| draft.cost() < best.cost - 1e-9 * best.cost)
            {
                (best, is_offered) =
                    (Some(Found { layout: draft.layout(), cost: draft.cost() }), false);
            }
            search.budget.spend(std::mem::take(&mut draft.steps));
            let is_done = surgeries == 0 || progress >= 1.0 || search.is_over();
            if let Some(best) =
                best.as_ref().filter(|best| !is_offered && best.cost < search.incumbent().cost())
                && (is_done || search.budget.steps() >= next_offer)
            {
                self.offer(&best.layout, search);
                (is_offered, next_offer) =
                    (true, search.budget.steps() + WORK_PER_OFFER * self.steps_to_offer);
            }
            if is_done {
                return best;
            }
            let temperature = glide((hot, cold), progress);
            let batch = (4 * surgeries).min(2_000);
            for _ in 0..batch {
                self.try_move(&mut draft, temperature, penalty.per_tray, search);
            }
            moves += batch;
            penalty.follow(draft.excess() > 0.0, progress);
        }
    }

    fn try_move(
        &mut self,
        draft: &mut Draft,
        temperature: f64,
        penalty: f64,
        search: &mut Search<Plan>,
    ) {
        let (cost, excess) = (draft.cost(), draft.excess());
        if self.mover.try_one(draft, &mut search.random) && draft.evaluate() {
            let rise = draft.cost() - cost + penalty * (draft.excess() - excess);
            if rise <= 0.0
                || (rise < 20.0 * temperature && rise < search.random.exponential(temperature))
            {
                return draft.keep();
            }
        }
        draft.take_back();
    }
}

fn scale(problem: &Problem) -> f64 {
    let (instance, count) = (problem.instance, problem.scheduled.len().max(1) as f64);
    let mut operations: Vec<f64> =
        problem.scheduled.iter().map(|&at| problem.operations(at)).collect();
    operations.sort_by(f64::total_cmp);
    let usual_operations = operations.get(operations.len() / 2).copied().unwrap_or(1.0);
    let needs = || problem.scheduled.iter().flat_map(|&at| &problem.needs[at]);
    let (mut owning, mut sterilizing) = (0.0, 0.0);
    for need in needs() {
        owning += problem.units[need.instrument].owning * f64::from(need.quantity) / count;
        sterilizing +=
            problem.units[need.instrument].sterilizing * f64::from(need.quantity) / count;
    }
    let of_a_tray = instance.prices.copy + instance.prices.tray_type + owning / 2.0;
    let of_openings = usual_operations * (problem.opening_cost + sterilizing) / 20.0;
    (of_a_tray + of_openings).max(1e-6)
}

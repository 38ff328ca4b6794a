//! Simulated annealing on a draft, with a moving penalty for passing a cap.

use super::draft::Draft;
use super::layout::Layout;
use super::moves::Mover;
use super::naming;
use super::problem::Problem;
use crate::engine::Search;
use crate::engine::local_search::{
    CoolingSchedule, Neighbourhood, Parameters, PenaltyParameters, PenaltyUpdate, Restart,
    Solutions, Temperature, anneal,
};
use crate::trays::Plan;

/// Making and checking a plan takes about this many steps for each need.
const STEPS_PER_NEED: u64 = 150;
/// For each tray beyond a cap.
const PENALTIES: PenaltyParameters = PenaltyParameters {
    looks_per_update: 1,
    decrease: 0.998,
    increase: (1.003, 1.023),
    accelerates: true,
    ..PenaltyParameters::FIXED
};
/// Under a harsh cap, no penalty may be enough to do away with the last tray too many.
const RESTART: Restart = Restart::FromBest { looks: 40, increase: 4.0 };

#[derive(Clone, Copy)]
pub(super) struct TrayCooling {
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
        cooling: TrayCooling,
        search: &mut Search<Plan>,
    ) -> Option<Found> {
        let mut draft = Draft::new(self.problem, start, may_compose);
        let is_mended = draft.mend_all(&mut search.random);
        search.budget.spend(std::mem::take(&mut draft.steps));
        is_mended.then_some(())?;
        let surgeries = self.problem.scheduled.len() as u64;
        // A draft that starts within the caps should not leave them at once.
        let at_once =
            if draft.excess() > 0.0 { 0.0 } else { draft.cost() / surgeries.max(1) as f64 };
        let schedule = CoolingSchedule {
            span: cooling.temperatures,
            max_moves: (cooling.moves_per_surgery * surgeries) as f64,
            until: cooling.until_share,
        };
        let batch = (4 * surgeries).min(2_000);
        let parameters = Parameters {
            moves_per_look: batch as u32,
            moves_per_copy: batch,
            penalties: PENALTIES,
            // A layout lacks the unused trays of a pool, which going back to it would lose.
            restart: if may_compose { RESTART } else { Restart::Never },
            ..Parameters::PLAIN
        };
        let mut state = Drafting { penalty: self.scale + at_once, annealer: self, draft };
        anneal(&mut state, schedule, &parameters, search)
            .map(|(layout, cost)| Found { layout, cost })
    }
}

struct Drafting<'a, 'b> {
    annealer: &'b mut Annealer<'a>,
    draft: Draft<'a>,
    /// For each tray beyond a cap.
    penalty: f64,
}

impl Neighbourhood<Plan> for Drafting<'_, '_> {
    fn try_move(&mut self, temperature: Temperature, search: &mut Search<Plan>) -> bool {
        let allowed = self.cost() + temperature.allowance(&mut search.random);
        let is_kept = self.annealer.mover.try_one(&mut self.draft, &mut search.random)
            && self.draft.evaluate()
            && self.cost() <= allowed;
        if is_kept {
            self.draft.keep()
        } else {
            self.draft.take_back()
        }
        search.budget.spend(std::mem::take(&mut self.draft.steps));
        is_kept
    }

    fn is_feasible(&self) -> bool {
        self.draft.excess() == 0.0
    }

    /// Its temperatures are in money.
    fn scale(&self, _: bool) -> f64 {
        1.0
    }

    fn update_penalties(&mut self, update: &PenaltyUpdate, _: &mut Search<Plan>) {
        let scale = self.annealer.scale;
        self.penalty = (update.factor * self.penalty).clamp(1e-2 * scale, 1e9 * scale);
    }
}

impl Solutions<Plan> for Drafting<'_, '_> {
    type Solution = Layout;

    fn cost(&self) -> f64 {
        self.draft.cost() + self.penalty * self.draft.excess()
    }

    fn solution(&mut self) -> Layout {
        self.draft.layout()
    }

    fn go_to(&mut self, layout: &Layout, _: &mut Search<Plan>) {
        self.draft = Draft::new(self.annealer.problem, layout, self.draft.may_compose);
    }

    fn offer(&mut self, layout: &Layout, _: f64, search: &mut Search<Plan>) {
        self.annealer.offer(layout, search);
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

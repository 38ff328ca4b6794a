//! The default: a quick annealing, the bound, the exact model if it is small, and then ever longer
//! annealings. Full-period batches on one machine have a dynamic program of their own.

use super::agenda::Agenda;
use super::anneal::{Annealer, Cooling, Walk, tune};
use super::backward::Backward;
use super::discrete::{self, Orders};
use super::lines::{self, Lines};
use super::model::Exact;
use super::{bound, earliest_due, no_plan, offer, offer_sized, start};
use crate::engine::Search;
use crate::engine::simplex::{Lp, Tree};
use crate::sequencing::{Instance, Plan};

/// Shares of the budget.
const FIRST_SHARE: f64 = 0.06;
const BOUND_SHARE: f64 = 0.12;
const EXACT_SHARE: f64 = 0.15;
const MOST_EXACT_VARIABLES: usize = 700;
/// For each lot that could be made.
const FIRST_MOVES: f64 = 30.0;
const GROWTH: f64 = 10.0;

pub fn run(instance: &Instance, search: &mut Search<Plan>) {
    if !start(instance, search) {
        return;
    }
    if let Some(orders) = Orders::of(instance) {
        discrete::solve(instance, &orders, search);
        if search.best().is_some() {
            return;
        }
    }
    let mut annealer = Annealer::new(instance, first_walk(instance));
    let mut moves = FIRST_MOVES * (instance.operations.len() * instance.periods.len()) as f64;
    let (mut until, mut sizing_share) = (FIRST_SHARE, 0.0_f64);
    for round in 0.. {
        if let Some(plan) = search.take_hint() {
            let agenda = Agenda::of(instance, &plan);
            annealer.walk.load(&agenda);
            offer_sized(instance, agenda, until, search);
        }
        let before = search.budget.share_used();
        let span = if round == 0 { (0.05, 0.005) } else { (tune("TA", 0.25), tune("TB", 0.005)) };
        let best = if moves > 0.0 {
            annealer.cool(Cooling { span, most_moves: moves, until, is_threshold: false }, search)
        } else {
            None
        };
        let cooled = search.budget.share_used();
        if let Some(agenda) = best {
            offer(instance, agenda.clone(), search);
            offer_sized(instance, agenda, (cooled + 0.1).min(1.0), search);
        }
        sizing_share = sizing_share.max(search.budget.share_used() - cooled);
        if round == 0 {
            bound::raise(instance, search.budget.share_used() + tune("BS", BOUND_SHARE), search);
            solve_if_small(instance, search.budget.share_used() + EXACT_SHARE, search);
        }
        until = 0.99 - 1.3 * sizing_share;
        if search.is_past(until) || moves == 0.0 {
            break;
        }
        // The last round takes all that is left.
        let is_last = 4.0 * GROWTH * (cooled - before) > until - search.budget.share_used();
        moves = if is_last { f64::INFINITY } else { GROWTH * moves };
    }
    no_plan::explain(instance, annealer.walk.agenda(), search);
}

fn first_walk(instance: &Instance) -> Box<dyn Walk + '_> {
    if !lines::applies(instance) || tune("BK", 0.0) > 0.0 {
        return Box::new(Backward::new(instance));
    }
    let mut walk = Lines::new(instance);
    walk.load(&earliest_due::agenda(instance));
    Box::new(walk)
}

fn solve_if_small(instance: &Instance, until: f64, search: &mut Search<Plan>) {
    let Some(model) = Exact::new(instance, MOST_EXACT_VARIABLES).filter(|_| !search.is_over())
    else {
        return;
    };
    let (linear, cutoff) = (model.linear(), search.standing().cost());
    let (mut lp, wholes) = (Lp::new(linear, &[]), linear.wholes());
    if let Exact::Flows(flows) = &model {
        bound::tighten(flows, &mut lp, until, search);
    }
    let explored = Tree { wholes: &wholes, cutoff, most_nodes: usize::MAX, until, insists: false }
        .explore(&mut lp, search);
    if let Some(solution) = &explored.best {
        offer(instance, model.agenda(&solution.values), search);
        offer_sized(instance, model.agenda(&solution.values), 1.0, search);
    }
    if explored.is_complete && !linear.is_restricted {
        bound::conclude(instance, explored.best.map_or(cutoff, |it| it.cost), search);
    }
}

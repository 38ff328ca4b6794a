//! The default: a quick annealing, the bound, the exact model if it is small, and then ever longer
//! annealings. Full-period batches on one machine have a dynamic program of their own, and a plant
//! with the further rules of production is planned in stages.

use super::anneal::{Annealer, SequenceMoves};
use super::backward::Backward;
use super::discrete::{self, Orders};
use super::lines::campaigns::{self, Campaigns};
use super::lines::{self, Lines};
use super::model::Exact;
use super::papers::fix_and_optimize;
use super::sequences::MachineSequences;
use super::staged::{Stages, refit, wander};
use super::{
    bound, by_due_dates, departments, earliest_due, no_plan, offer, offer_sized, start, thinning,
};
use crate::engine::Search;
use crate::engine::local_search::CoolingSchedule;
use crate::engine::simplex::{BranchAndBound, Lp};
use crate::kind::Kind;
use crate::sequencing::{Instance, Plan};

/// Shares of the budget.
const SEEKING_SHARES: [f64; 2] = [0.25, 0.7];
/// In place of the first, on a large plant whose runs wait. The stages are quicker there.
const SHORT_SEEKING_SHARE: f64 = 0.06;
const STAGED_SEEKING_SHARE: f64 = 0.2;
const FIRST_SHARE: f64 = 0.05;
const SMALL_SHARE: f64 = 0.02;
const SIZING_SHARE: f64 = 0.1;
const BOUND_SHARE: f64 = 0.12;
const EXACT_SHARE: f64 = 0.4;
const LAST_SHARE: f64 = 0.98;
/// Shares of what is left of it.
const HINT_SHARE: f64 = 0.8;
const FIRST_STAGES_SHARE: f64 = 0.12;
const STAGES_SHARE: f64 = 0.7;
const TINY_SHARE: f64 = 0.4;
/// Operations times periods.
const MOST_LOTS_IF_TINY: usize = 40;
const LEAST_LOTS_IF_LARGE: usize = 1_000;
/// The periods that each first lot may cover.
const SPANS: [usize; 7] = [1, 2, 3, 4, 6, 9, 14];
const MOST_EXACT_VARIABLES: usize = 1_000;
/// For each lot that could be made.
const FIRST_MOVES: f64 = 30.0;
const GROWTH: f64 = 10.0;
const SEEKING_ROUNDS: usize = 8;
const SEEKING_SPAN: (f64, f64) = (0.06, 0.002);
/// A pattern that was built to fit is only mended at first, since heat would undo it.
const MENDING_SPAN: (f64, f64) = (0.001, 0.0003);
/// Temperatures. The first round stays near the first plan.
const FIRST_SPAN: (f64, f64) = (0.1, 0.03);
const SPAN: (f64, f64) = (0.5, 0.03);

pub fn run(instance: &Instance, search: &mut Search<Plan>) {
    if !start(instance, search) {
        return;
    }
    match instance.departments() {
        Some(several) => departments::run(several, run, search),
        None if thinning::applies(instance) && !campaigns::applies(instance) => {
            if !thinning::run(instance, run_on_all_lines, search) && !search.is_over() {
                improve(instance, search);
            }
        }
        None if instance.is_plain() || instance.operations.is_empty() => improve(instance, search),
        None => improve_in_stages(instance, Stages::new(instance), search),
    }
}

fn run_on_all_lines(instance: &Instance, search: &mut Search<Plan>) {
    search.offer(by_due_dates(instance));
    match instance.departments() {
        Some(several) => departments::run(several, run_on_all_lines, search),
        None => improve(instance, search),
    }
}

/// Where an LP can follow each change of the changeovers, the annealing takes over from the stages.
fn improve_in_stages<'a>(
    instance: &'a Instance,
    mut stages: Stages<'a>,
    search: &mut Search<Plan>,
) {
    let is_small = is_small(instance);
    let refit_known = |until: f64, search: &mut Search<Plan>| {
        if let Some(plan) = search.take_hint().or_else(|| search.best().cloned()) {
            refit(instance, MachineSequences::of(instance, &plan), until, search);
        }
    };
    // Where all demand may be late, this is a plan.
    search.offer(Plan::default());
    if let Some(plan) = search.take_hint() {
        refit(
            instance,
            MachineSequences::of(instance, &plan),
            search.partway(HINT_SHARE, 1.0),
            search,
        );
    }
    let mut closest = earliest_due::sequences(instance);
    for round in 0.. {
        if search.is_past(LAST_SHARE) {
            break;
        }
        let until = search.partway(if round == 0 { FIRST_STAGES_SHARE } else { STAGES_SHARE }, 1.0);
        if round == 1 && search.best().is_none() {
            let ahead = Stages::without_waits(instance).and_then(|it| seek_in_stages(it, search));
            stages = ahead.unwrap_or(stages);
        }
        let sequences = stages.round(until, search);
        closest = refit(instance, sequences, until, search);
        if round == 0 && search.should_prove() && !search.is_over() {
            bound::raise(instance, search.after(BOUND_SHARE), search);
        }
        if round == 0 && is_small {
            solve_if_small(instance, search.after(EXACT_SHARE).min(1.0), search);
        }
        if let Some(plan) = search.best().filter(|_| lines::applies(instance)).cloned() {
            let annealed =
                search.relay(search.partway(0.8, 1.0), &|plan| instance.check(plan), |part| {
                    part.start_from(plan);
                    improve(instance, part);
                });
            search.raise_bound(annealed.bound);
        }
        improve_if_tiny(instance, || closest.clone(), search);
        if round > 0 {
            refit_known(search.partway(if round == 1 { 0.7 } else { 1.0 }, 1.0), search);
        }
    }
    no_plan::explain(instance, closest, search);
}

/// The annealings size lots by rules, which may miss what a warehouse or wear asks of a few lots.
fn improve_if_tiny(
    instance: &Instance,
    closest: impl FnOnce() -> MachineSequences,
    search: &mut Search<Plan>,
) {
    if instance.operations.len() * instance.periods.len() > MOST_LOTS_IF_TINY || search.is_over() {
        return;
    }
    if search.best().is_none() {
        wander(instance, closest(), search.partway(TINY_SHARE, LAST_SHARE), search);
    }
    if let Some(plan) = search.best().cloned().filter(|_| instance.has_wear() && !search.is_over())
    {
        search.relay(
            search.partway(TINY_SHARE, LAST_SHARE),
            &|plan| instance.check(plan),
            |part| {
                part.start_from(plan);
                fix_and_optimize::run(instance, part);
            },
        );
    }
}

/// Whether the exact model has a chance.
pub fn is_small(instance: &Instance) -> bool {
    Exact::new(instance, MOST_EXACT_VARIABLES).is_some()
}

fn improve(instance: &Instance, search: &mut Search<Plan>) {
    if search.best().is_some() && search.is_over() {
        return;
    }
    if instance.operations.is_empty() {
        offer_sized(instance, MachineSequences::empty(instance), 1.0, search);
        return bound::raise(instance, 1.0, search);
    }
    if let Some(orders) = Orders::of(instance) {
        discrete::solve(instance, &orders, search);
        if search.best().is_some() {
            return;
        }
    }
    let mut annealer = Annealer::new(instance, first_moves(instance, search));
    let mut moves = FIRST_MOVES * (instance.operations.len() * instance.periods.len()) as f64;
    if let Some(stages) = find_first_plan(instance, &mut annealer, moves, search) {
        return improve_in_stages(instance, stages, search);
    }
    if search.best().is_some() && search.is_over() {
        return;
    }
    let (mut until, mut sizing_share) = (search.after(FIRST_SHARE), 0.0_f64);
    let mut is_small = false;
    for round in 0.. {
        if let Some(plan) = search.take_hint() {
            let sequences = MachineSequences::of(instance, &plan);
            annealer.state.load(&sequences);
            offer_sized(instance, sequences, until, search);
        }
        let (before, span) =
            (search.budget.share_used(), if round == 0 { FIRST_SPAN } else { SPAN });
        let best = annealer.cool(CoolingSchedule { span, max_moves: moves, until }, search);
        let cooled = search.budget.share_used();
        if let Some(sequences) = best {
            offer(instance, sequences.clone(), search);
            offer_sized(instance, sequences, (cooled + SIZING_SHARE).min(1.0), search);
        }
        sizing_share = sizing_share.max(search.budget.share_used() - cooled);
        // What anneals in no time is small, and gains from a proof once it has a good plan.
        is_small |= round == 0 && cooled - before < SMALL_SHARE;
        let bound_share = match (round, is_small) {
            (0, false) => BOUND_SHARE,
            (0, true) => SMALL_SHARE,
            (1, true) => 2.0 * BOUND_SHARE,
            _ => 0.0,
        };
        if bound_share > 0.0 && search.should_prove() && !search.is_over() {
            bound::raise(instance, search.after(bound_share), search);
        }
        if round == 1 {
            improve_if_tiny(instance, || annealer.state.sequences(), search);
            solve_if_small(instance, search.after(EXACT_SHARE).min(1.0), search);
        }
        until = 0.99 - 1.3 * sizing_share;
        if search.is_past(until) {
            break;
        }
        // The last round takes all that is left.
        let is_last = (round > 0 || !is_small)
            && 4.0 * GROWTH * (cooled - before) > until - search.budget.share_used();
        moves = if is_last { f64::INFINITY } else { GROWTH * moves };
    }
    no_plan::explain(instance, annealer.state.sequences(), search);
}

/// Returns the stages, if they found it and not the annealing.
fn find_first_plan<'a>(
    instance: &'a Instance,
    annealer: &mut Annealer,
    mut moves: f64,
    search: &mut Search<Plan>,
) -> Option<Stages<'a>> {
    let mut rounds = 0..SEEKING_ROUNDS;
    let is_slow = is_large(instance) && instance.has_waits();
    let first = if is_slow { SHORT_SEEKING_SHARE } else { SEEKING_SHARES[0] };
    for (until, is_last) in [(first, false), (SEEKING_SHARES[1], true)] {
        while search.best().is_none()
            && !search.is_past(until)
            && let Some(round) = rounds.next()
        {
            let mends = round == 0 && campaigns::applies(instance);
            let span = if mends { MENDING_SPAN } else { SEEKING_SPAN };
            if annealer.seek(CoolingSchedule { span, max_moves: moves, until }, search).is_some() {
                return None;
            }
            moves *= 1.5;
        }
        if search.best().is_none() {
            improve_if_tiny(instance, || annealer.state.sequences(), search);
        }
        if search.best().is_some() || !instance.is_plain() {
            return None;
        }
        let stages =
            if is_last { Some(Stages::new(instance)) } else { Stages::without_waits(instance) };
        if let Some(stages) = stages.and_then(|stages| seek_in_stages(stages, search)) {
            return Some(stages);
        }
        // Where all demand may be late, the stages only have to improve on making nothing.
        if search.offer(Plan::default()).is_some() {
            return Some(Stages::new(instance));
        }
    }
    None
}

/// Returns the stages if there is a plan afterwards.
fn seek_in_stages<'a>(mut stages: Stages<'a>, search: &mut Search<Plan>) -> Option<Stages<'a>> {
    stages.seek(search.after(STAGED_SEEKING_SHARE).min(1.0), search);
    search.best().is_some().then_some(stages)
}

fn first_moves<'a>(
    instance: &'a Instance,
    search: &mut Search<Plan>,
) -> Box<dyn SequenceMoves + 'a> {
    if campaigns::applies(instance) {
        return Box::new(Campaigns::new(instance));
    }
    if !lines::applies(instance) {
        return Box::new(Backward::new(instance));
    }
    let mut state = Lines::new(instance);
    state.load(&first_sequences(instance, search));
    Box::new(state)
}

/// With a lot for each need, changeovers can take all the time. On a large plant the annealing is
/// too slow to join them, so it starts from lots that each cover the best number of periods.
fn first_sequences(instance: &Instance, search: &mut Search<Plan>) -> MachineSequences {
    let mut best: Option<(f64, MachineSequences)> = None;
    for span in SPANS.into_iter().filter(|_| is_large(instance)) {
        let sequences = earliest_due::covering(instance, span);
        let least = best.as_ref().map_or(f64::INFINITY, |(cost, _)| *cost);
        match offer(instance, sequences.clone(), search) {
            Some(cost) if cost < least => best = Some((cost, sequences)),
            _ if best.is_some() || search.is_over() => break,
            _ => {}
        }
    }
    best.map_or_else(|| earliest_due::sequences(instance), |(_, sequences)| sequences)
}

fn is_large(instance: &Instance) -> bool {
    instance.operations.len() * instance.periods.len() > LEAST_LOTS_IF_LARGE
}

fn solve_if_small(instance: &Instance, until: f64, search: &mut Search<Plan>) {
    let Some(model) = Exact::new(instance, MOST_EXACT_VARIABLES).filter(|_| !search.is_over())
    else {
        return;
    };
    let (linear, cutoff) = (model.linear(), search.incumbent().cost());
    let (mut lp, integers) = (Lp::new(linear, &[]), linear.integers());
    if let Exact::Flows(flows) = &model {
        bound::tighten(flows, &mut lp, until, search);
    }
    let explored = BranchAndBound::exhaustive(&integers, cutoff, until).explore(&mut lp, search);
    if let Some(solution) = &explored.best {
        offer(instance, model.sequences(&solution.values), search);
        offer_sized(instance, model.sequences(&solution.values), 1.0, search);
    }
    if explored.is_complete && !linear.is_restricted {
        bound::conclude(instance, explored.best.map_or(cutoff, |it| it.cost), search);
    }
}

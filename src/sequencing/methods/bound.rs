//! The Lagrangean bound, and those from the flow of setups: its LP with cuts, and for small
//! instances its whole tree.

use super::model::cuts::LsSeparator;
use super::model::flows::{Detail, Flows};
use super::model::subtours;
use super::needs::{firm_needs, net_needs};
use super::{lagrangean_bound, no_plan, offer_sized};
use crate::engine::Search;
use crate::engine::simplex::{BranchAndBound, Lp, LpEnd};
use crate::factory::model::Cost;
use crate::factory::relaxation::lagrangean::Multipliers;
use crate::sequencing::{Instance, Plan};

const MOST_WITH_PAIRS: usize = 12_000;
const MOST_VARIABLES: usize = 120_000;
const MOST_BRANCHED: usize = 5_000;
/// For the Lagrangean bound: of the budget at the start, and of the time that an unsolved LP had.
const FIRST_SHARE: f64 = 0.003;
const FALLBACK_SHARE: f64 = 0.2;
/// Of its own time, and the share of the known bound that it must reach by then.
const TRIAL_SHARE: f64 = 0.15;
const PROMISING: f64 = 0.5;
/// Shares of the gap.
const STEPS: [f64; 7] = [0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1.0];
/// Setting an LP up cannot be interrupted, and takes about so many steps for each variable.
pub const STEPS_PER_VARIABLE: u64 = 4_000;

/// Each unit that is needed for certain is made, bought or late until the end, at its cheapest.
/// A few subgradient steps follow.
pub fn raise_first(instance: &Instance, search: &mut Search<Plan>) {
    let (firm, all) = (firm_needs(instance), net_needs(instance));
    let mut bound = 0.0;
    for (at, item) in instance.items.iter().enumerate() {
        let periods = || 0..instance.periods.len();
        let costs = periods().flat_map(|period| {
            let made =
                instance.operations_of[at].iter().map(move |&it| instance.unit_cost(it, period));
            made.chain(item.supplier.as_ref().map(|_| instance.cost(Cost::Price(at), period)))
        });
        let cheapest = costs.fold(f64::INFINITY, f64::min);
        let needs = if item.parents.is_empty() { &all[at] } else { &firm[at] };
        let mut lateness = 0.0;
        for (period, need) in needs.iter().enumerate().rev() {
            if period + item.lead_time < needs.len() {
                lateness +=
                    item.good_share * instance.cost(Cost::Backlog(at), period + item.lead_time);
            }
            let may_stay_open = instance.may_be_late(item, needs.len() - 1);
            bound += if *need > 0.0 {
                need * if may_stay_open { cheapest.min(lateness) } else { cheapest }
            } else {
                0.0
            };
        }
    }
    search.raise_bound(bound);
    raise_by_multipliers(instance, search.after(FIRST_SHARE), search);
}

/// It gives up after a trial that stays far below the known bound.
fn raise_by_multipliers(instance: &Instance, until: f64, search: &mut Search<Plan>) {
    if search.is_over() {
        return;
    }
    let mut multipliers = Multipliers::new(lagrangean_bound::problem(instance));
    multipliers.settle(search.partway(TRIAL_SHARE, until), search);
    if multipliers.best_bound() >= PROMISING * search.incumbent().bound {
        multipliers.settle(until, search);
    }
}

/// Until this share of the budget. Where the LP is not solved by then, the Lagrangean bound follows.
pub fn raise(instance: &Instance, until: f64, search: &mut Search<Plan>) {
    let share = until - search.budget.share_used();
    let flows = Flows::new(instance, Detail::Pairs, MOST_WITH_PAIRS)
        .or_else(|| Flows::new(instance, Detail::Rough, MOST_VARIABLES));
    let is_affordable = |it: &Flows| {
        search.budget.has_room_for(STEPS_PER_VARIABLE * it.linear.variable_count() as u64)
    };
    let Some(flows) = flows.filter(|it| !it.linear.is_restricted && is_affordable(it)) else {
        return raise_by_multipliers(instance, until, search);
    };
    let mut lp = Lp::new(&flows.linear, &flows.lots());
    match tighten(&flows, &mut lp, until, search) {
        LpEnd::Infeasible if lp.is_surely_infeasible() => no_plan::prove(instance, search),
        LpEnd::Optimal if flows.linear.variable_count() <= MOST_BRANCHED => {
            branch(&flows, &mut lp, until, search)
        }
        LpEnd::Optimal => {}
        _ => raise_by_multipliers(instance, search.after(FALLBACK_SHARE * share), search),
    }
}

/// A tree proves nothing until it is whole, so the cutoff rises in steps to the best plan's cost.
fn branch(flows: &Flows, lp: &mut Lp, until: f64, search: &mut Search<Plan>) {
    let (instance, integers, root) = (flows.instance, flows.linear.integers(), lp.objective());
    for share in STEPS {
        let cutoff = root + share * (search.incumbent().cost() - root);
        let explored = BranchAndBound::exhaustive(&integers, cutoff, until).explore(lp, search);
        if let Some(solution) = &explored.best {
            offer_sized(instance, flows.sequences(&solution.values), 1.0, search);
        }
        if explored.is_complete {
            conclude(instance, explored.best.as_ref().map_or(cutoff, |it| it.cost), search);
        }
        if !explored.is_complete || explored.best.is_some() || search.is_over() {
            return;
        }
    }
}

/// After a whole tree that no plan is missing from, with the least cost that was not cut off.
pub fn conclude(instance: &Instance, optimum: f64, search: &mut Search<Plan>) {
    if optimum.is_finite() {
        search.raise_bound(optimum * (1.0 - BranchAndBound::LEAST_GAIN))
    } else {
        no_plan::prove(instance, search)
    }
}

pub fn tighten(flows: &Flows, lp: &mut Lp, until: f64, search: &mut Search<Plan>) -> LpEnd {
    let (separator, mut reached) = (LsSeparator::new(flows), f64::NEG_INFINITY);
    loop {
        let end = lp.solve_until(f64::INFINITY, until, search);
        if end == LpEnd::Infeasible {
            return end;
        }
        let before = std::mem::replace(&mut reached, lp.proved_bound());
        if !flows.linear.is_restricted {
            search.raise_bound(reached);
        }
        if end != LpEnd::Optimal || search.is_past(until) {
            return end;
        }
        let values = lp.values();
        let mut cuts = separator.separate(&values);
        cuts.extend(subtours::broken(flows, &values));
        if cuts.is_empty() || reached - before < 1e-5 * reached.abs() {
            return end;
        }
        lp.drop_slack_cuts(flows.linear.row_count());
        lp.add_cuts(&cuts);
    }
}

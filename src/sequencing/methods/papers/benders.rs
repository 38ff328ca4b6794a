//! The Benders decomposition of Almeder, Klabjan and Almada-Lobo, in its best variant: the master
//! pays for each decision in which it differs from the best so far.

use super::{TOO_LARGE, affordable_variables, begin};
use crate::engine::Search;
use crate::engine::simplex::{BranchAndBound, Cut, Lp, LpEnd};
use crate::sequencing::methods::anneal::Scales;
use crate::sequencing::methods::model::Exact;
use crate::sequencing::methods::needs::urgencies;
use crate::sequencing::methods::{offer, offer_sized};
use crate::sequencing::{Instance, Plan};

const NODES: usize = 200;
/// Of the budget, for one master and for the start.
const SHARE: f64 = 0.02;
const START_SHARE: f64 = 0.4;
/// For a unit by which a row is missed, and at first for a decision that differs, in usual costs.
const VIOLATION_PENALTY: f64 = 10.0;
const FIRST_PENALTY: f64 = 1_000.0;

pub fn run(instance: &Instance, search: &mut Search<Plan>) {
    if !begin(instance, search) {
        return;
    }
    let Some(model) = Exact::new(instance, affordable_variables(search)) else {
        return search.explain(vec![TOO_LARGE.to_owned()]);
    };
    let (linear, scale) = (model.linear(), Scales::new(instance).cost);
    let (integers, (mut choices, rest)) =
        (linear.integers(), linear.split_at_integers(VIOLATION_PENALTY * scale));
    let estimate = choices.add_continuous("rest", 1.0, 1e9 * scale);
    let (mut master, mut lots) = (Lp::new(&choices, &[]), Lp::new(&rest, &[]));
    let (mut penalty, mut centre, mut least) =
        (FIRST_PENALTY * scale, first_centre(&model, search), f64::INFINITY);
    while !search.is_over() {
        if let Some(centre) = &centre {
            let sign = |value: f64| if value > 0.5 { -1.0 } else { 1.0 };
            master.set_costs(
                integers.iter().map(|&it| (it, linear.cost(it) + penalty * sign(it.value(centre)))),
            );
        }
        let until = search.after(SHARE);
        let tree = BranchAndBound {
            integers: &integers,
            cutoff: f64::INFINITY,
            most_nodes: NODES,
            until,
            insists: true,
        };
        let Some(chosen) = tree.explore(&mut master, search).best.map(|it| it.values) else {
            return;
        };
        integers.iter().for_each(|&it| lots.fix(it, it.value(&chosen).round()));
        if lots.solve_in(f64::INFINITY, search) != LpEnd::Optimal {
            return;
        }
        let cost = lots.objective()
            + integers.iter().map(|&it| linear.cost(it) * it.value(&chosen)).sum::<f64>();
        if lots.objective() - estimate.value(&chosen) <= 1e-4 * lots.objective().abs() {
            penalty /= 2.0;
            if penalty < 1e-6 * scale {
                return;
            }
        } else {
            let slopes = integers
                .iter()
                .map(|&it| (it, lots.reduced_cost(it)))
                .filter(|it| it.1.abs() > 1e-9 * scale);
            let limit = slopes.clone().map(|(it, slope)| slope * lots.value(it)).sum::<f64>()
                - lots.objective();
            master.add_cuts(&[Cut { terms: slopes.chain([(estimate, -1.0)]).collect(), limit }]);
        }
        if cost < least {
            let sequences = model.sequences(&lots.values());
            offer(instance, sequences.clone(), search);
            offer_sized(instance, sequences, 1.0, search);
            (least, centre) = (cost, Some(chosen));
        }
    }
}

/// Each machine makes all its items in every period, components first. A dive decides the rest.
fn first_centre(model: &Exact, search: &mut Search<Plan>) -> Option<Vec<f64>> {
    let Exact::Flows(flows) = model else { return None };
    let (instance, mut lp) = (flows.instance, Lp::new(&flows.linear, &[]));
    let urgencies = urgencies(instance);
    for pool in flows.pools.iter().filter(|pool| pool.members.len() == 1) {
        let resource = &instance.machines[pool.members[0]];
        let urgency =
            |place: usize| urgencies[instance.operations[resource.operations[place]].good];
        let mut places = Vec::from_iter(0..resource.operations.len());
        places.sort_by(|&a, &b| urgency(b).total_cmp(&urgency(a)));
        for (shift, pair) in
            pool.shifts.iter().flat_map(|shift| places.windows(2).map(move |pair| (shift, pair)))
        {
            let own =
                shift.arcs.iter().filter(|arc| (arc.from, arc.to) == (Some(pair[0]), pair[1]));
            own.for_each(|arc| lp.fix(arc.count, 1.0));
        }
    }
    let (integers, until) = (flows.linear.integers(), search.after(START_SHARE));
    let tree = BranchAndBound {
        integers: &integers,
        cutoff: f64::INFINITY,
        most_nodes: 2 * integers.len(),
        until,
        insists: false,
    };
    Some(tree.explore(&mut lp, search).best.map_or_else(|| lp.values(), |it| it.values))
}

//! Wolter and Helber's fix-and-optimize on the model of slots: a window moves through time, and
//! then each pair of items is set free.

use super::{TOO_LARGE, affordable_variables, begin};
use crate::engine::Search;
use crate::engine::linear::Variable;
use crate::engine::simplex::{BranchAndBound, Lp, Solution};
use crate::sequencing::methods::model::slots::{MicroPeriod, Slots};
use crate::sequencing::methods::{offer, offer_sized};
use crate::sequencing::{Instance, Plan};

const WINDOW: usize = 2;
const NODES: usize = 300;
/// Of the budget, for one subproblem.
const SHARE: f64 = 0.05;

struct Incumbent<'a> {
    instance: &'a Instance,
    model: &'a Slots<'a>,
    lp: Lp,
    integers: Vec<Variable>,
    best: Option<Solution>,
}

pub fn run(instance: &Instance, search: &mut Search<Plan>) {
    if !begin(instance, search) {
        return;
    }
    let Some(model) = Slots::new(instance, affordable_variables(search)) else {
        return search.explain(vec![TOO_LARGE.to_owned()]);
    };
    let (lp, integers) = (Lp::new(&model.linear, &[]), model.linear.integers());
    let mut incumbent = Incumbent { instance, model: &model, lp, integers, best: None };
    // At first each item has its turn in every period.
    for shift in model.slots.chunk_by(|a, b| (a.resource, a.period) == (b.resource, b.period)) {
        for (at, slot) in shift.iter().enumerate() {
            let turn = at * slot.holds.len() / shift.len();
            slot.holds
                .iter()
                .enumerate()
                .for_each(|(place, &it)| incumbent.lp.fix(it, f64::from(place == turn)));
        }
    }
    incumbent.explore(search);
    if incumbent.best.is_none() {
        incumbent.solve_anew(&|_, _| true, search);
    }
    let pairs = (0..instance.item_count).flat_map(|one| (0..one).map(move |other| [other, one]));
    let mut least = f64::INFINITY;
    while let Some(cost) = incumbent.best.as_ref().map(|it| it.cost).filter(|&cost| cost < least) {
        least = cost;
        for first in 0..instance.periods.len() {
            incumbent.solve_anew(&|slot, _| (first..first + WINDOW).contains(&slot.period), search);
        }
        for pair in pairs.clone() {
            if search.is_over() {
                return;
            }
            incumbent.solve_anew(&|_, item| item.is_none_or(|item| pair.contains(&item)), search);
        }
    }
}

impl Incumbent<'_> {
    /// `is_free` is asked about each item of a slot, and with none about its maintenance.
    fn solve_anew(
        &mut self,
        is_free: &dyn Fn(&MicroPeriod, Option<usize>) -> bool,
        search: &mut Search<Plan>,
    ) {
        for slot in &self.model.slots {
            let items = self.instance.machines[slot.resource]
                .operations
                .iter()
                .map(|&at| Some(self.instance.operations[at].item));
            for (variable, item) in slot
                .holds
                .iter()
                .copied()
                .zip(items)
                .chain(slot.maintenance.map(|[_, is_any]| (is_any, None)))
            {
                match self.best.as_ref().filter(|_| !is_free(slot, item)) {
                    Some(best) => self.lp.fix(variable, variable.value(&best.values).round()),
                    None => self.lp.set_bounds(variable, 0.0, 1.0),
                }
            }
        }
        self.explore(search);
    }

    fn explore(&mut self, search: &mut Search<Plan>) {
        let (cutoff, until) =
            (self.best.as_ref().map_or(f64::INFINITY, |it| it.cost), search.after(SHARE));
        let tree = BranchAndBound {
            integers: &self.integers,
            cutoff,
            most_nodes: NODES,
            until,
            insists: self.best.is_none(),
        };
        if let Some(solution) = tree.explore(&mut self.lp, search).best {
            offer(self.instance, self.model.sequences(&solution.values), search);
            offer_sized(self.instance, self.model.sequences(&solution.values), 1.0, search);
            self.best = Some(solution);
        }
    }
}

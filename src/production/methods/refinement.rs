//! Where the LP is close to the best plan, small trees find what annealing misses. A part of the
//! plan's setups is solved anew, again and again, and the parts grow while their trees stay small.

use super::relaxation::Relaxation;
use crate::engine::linear::Variable;
use crate::engine::simplex::{BranchAndBound, LpEnd, Solution};
use crate::engine::{Random, Search};
use crate::production::Plan;

const MOST_NODES: usize = 60;
const FIRST_SLOTS: f64 = 40.0;

#[derive(Clone, Copy)]
enum Part {
    /// All items, over a few periods.
    Periods,
    /// Items that share a family or components, and then others, over all periods.
    Items,
    /// Slots near one period in which the LP disagrees with the plan.
    Doubts,
}

impl Relaxation<'_> {
    /// Until this share of the budget, or until it has long gained nothing. Nothing may be fixed.
    pub fn refine(&mut self, until: f64, search: &mut Search<Plan>) {
        if self.lp.solve_until(f64::INFINITY, until, search) != LpEnd::Optimal {
            return;
        }
        let (relaxed, all) = (self.lp.values(), self.integers.clone());
        let known = search.best().map(|plan| self.model.setups_in(plan)).unwrap_or_default();
        known.iter().for_each(|&(setup, value)| self.lp.fix(setup, value));
        let mut current = self.search_below(&all, f64::INFINITY, until, search).0;
        self.release(&known.iter().map(|&(setup, _)| setup).collect::<Vec<_>>());
        let (mut parts, mut failures) =
            ([Part::Periods, Part::Items, Part::Doubts].map(|part| (part, FIRST_SLOTS)), 0);
        while let Some(solution) =
            current.as_ref().filter(|_| failures < all.len() && !search.is_past(until))
        {
            parts.rotate_left(1);
            let (part, size) = &mut parts[0];
            let free = self.model.decisions(self.draw(
                *part,
                *size as usize,
                solution,
                &relaxed,
                &mut search.random,
            ));
            search.budget.spend(200 * self.model.slots.len() as u64);
            self.fix(&all, solution);
            self.release(&free);
            let (found, is_complete) = self.search_below(&free, solution.cost, until, search);
            *size = (*size * if is_complete { 1.1 } else { 0.85 })
                .clamp(8.0, 8.0 + self.model.slots.len() as f64);
            failures = if found.is_some() { 0 } else { failures + 1 };
            current = found.or(current);
        }
        self.release(&all);
    }

    /// Offers what it finds. Also returns whether nothing cheaper is left.
    fn search_below(
        &mut self,
        integers: &[Variable],
        cutoff: f64,
        until: f64,
        search: &mut Search<Plan>,
    ) -> (Option<Solution>, bool) {
        let explored =
            BranchAndBound { integers, cutoff, most_nodes: MOST_NODES, until, insists: false }
                .explore(&mut self.lp, search);
        explored.best.iter().for_each(|best| _ = self.offer(best, search));
        (explored.best, explored.is_complete)
    }

    fn draw(
        &self,
        part: Part,
        size: usize,
        solution: &Solution,
        relaxed: &[f64],
        random: &mut Random,
    ) -> Vec<usize> {
        let (model, plant) = (&self.model, self.model.plant);
        let (centre, first) =
            (random.between(0.0, plant.periods as f64 - 1.0), random.below(plant.routes.len()));
        let mut groups: Vec<f64> = plant.routes_of.iter().map(|_| random.share()).collect();
        for &at in &plant.instance.parents_first {
            plant.instance.items[at]
                .components
                .iter()
                .for_each(|link| groups[link.item] = groups[at] + 1e-9);
        }
        let mut remoteness = |slot: usize| {
            let (route, distance) =
                (plant.route_at(slot), ((slot % plant.periods) as f64 - centre).abs());
            match part {
                Part::Periods => (distance - 1.0).max(0.0) + 2.0 * groups[route.item],
                Part::Items => {
                    let is_kin =
                        route.family().is_some() && route.family() == plant.routes[first].family();
                    groups[route.item] - f64::from(is_kin) * 0.5
                        + 0.3 * distance / plant.periods as f64
                }
                Part::Doubts => {
                    let doubt: f64 = model
                        .gate(slot)
                        .map(|gate| (gate.value(relaxed) - gate.value(&solution.values)).abs())
                        .sum();
                    f64::from(doubt < 0.01) + 0.5 * random.share() + distance / plant.periods as f64
                }
            }
        };
        let mut slots: Vec<(f64, usize)> =
            (0..plant.slots.len()).map(|slot| (remoteness(slot), slot)).collect();
        slots.sort_by(|a, b| a.0.total_cmp(&b.0));
        slots.into_iter().take(size).map(|(_, slot)| slot).collect()
    }
}

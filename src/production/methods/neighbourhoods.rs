//! A solution whose setups are all fixed, and of which a few at a time are solved anew.

use super::plant::Plant;
use super::relaxation::Relaxation;
use crate::engine::Search;
use crate::engine::linear::Variable;
use crate::engine::simplex::{BranchAndBound, Solution};
use crate::production::Plan;
use std::collections::BTreeSet;

const MOST_NODES: usize = 40;
const HOPS: usize = 2;

pub struct Incumbent<'a> {
    pub relaxation: Relaxation<'a>,
    pub solution: Solution,
}

impl<'a> Incumbent<'a> {
    /// With every setup made, or else with the best plan's, or else with whatever a dive finds.
    pub fn first(mut relaxation: Relaxation<'a>, search: &mut Search<Plan>) -> Option<Self> {
        let model = &relaxation.model;
        let all =
            model.slots.iter().filter_map(|slot| slot.setup).chain(model.family_setups.concat());
        let all: Vec<_> = all.map(|setup| (setup, model.linear.upper(setup))).collect();
        let known = search.best().map(|plan| model.setups_in(plan));
        let solution =
            [Some(all), known, Some(Vec::new())].into_iter().flatten().find_map(|start| {
                relaxation.release(&relaxation.integers.clone());
                start.iter().for_each(|&(setup, value)| relaxation.lp.fix(setup, value));
                relaxation.dive(search)
            })?;
        relaxation.offer(&solution, search);
        let mut incumbent = Self { relaxation, solution };
        incumbent.fix_all();
        Some(incumbent)
    }

    pub fn fix_all(&mut self) {
        self.relaxation.fix(&self.relaxation.integers.clone(), &self.solution);
    }

    fn has_overtime(&self, solution: &Solution) -> bool {
        self.relaxation
            .model
            .overtime
            .iter()
            .flatten()
            .flatten()
            .any(|overtime| overtime.value(&solution.values) > 1e-6)
    }

    /// The decisions that are closely related to a slot's.
    pub fn around(&self, slot: usize) -> Vec<Variable> {
        self.relaxation.model.decisions(related(self.relaxation.model.plant, slot, HOPS))
    }

    /// Moves to the best solution below the cutoff that changes only these decisions. It never
    /// gives up a solution without overtime for one with.
    pub fn solve_anew(
        &mut self,
        free: &[Variable],
        cutoff: f64,
        search: &mut Search<Plan>,
    ) -> bool {
        self.relaxation.release(free);
        let tree = BranchAndBound {
            integers: free,
            cutoff,
            most_nodes: MOST_NODES,
            until: 1.0,
            insists: false,
        };
        let found = tree.explore(&mut self.relaxation.lp, search).best;
        let found =
            found.filter(|found| self.has_overtime(&self.solution) || !self.has_overtime(found));
        let has_moved = found.is_some();
        if let Some(found) = found {
            self.relaxation.offer(&found, search);
            self.solution = found;
        }
        self.relaxation.fix(free, &self.solution);
        has_moved
    }
}

/// Chen's relation: the item's periods on either side, its parents' and components' lots that
/// meet it, and the other lots on its resource.
pub fn related(plant: &Plant, slot: usize, hops: usize) -> BTreeSet<usize> {
    let (items, mut slots) = (&plant.instance.items, BTreeSet::from([slot]));
    for _ in 0..hops {
        for slot in slots.clone() {
            let (route, period, item) =
                (plant.route_at(slot), slot % plant.periods, plant.item_at(slot));
            let own = [period.checked_sub(1), Some(period), Some(period + 1)]
                .map(|period| (route.item, period));
            let below = item.components.iter().map(|link| {
                (link.item, period.checked_sub(link.periods_ahead + items[link.item].lead_time))
            });
            let above = item
                .parents
                .iter()
                .map(|link| (link.item, Some(period + link.periods_ahead + item.lead_time)));
            for (item, period) in own.into_iter().chain(below).chain(above) {
                slots.extend(
                    period
                        .filter(|&period| period < plant.periods)
                        .into_iter()
                        .flat_map(|period| plant.slots_in(item, period)),
                );
            }
            slots.extend(
                route
                    .resource()
                    .into_iter()
                    .flat_map(|resource| &plant.routes_on[resource])
                    .map(|&rival| plant.slot(rival, period)),
            );
        }
    }
    slots
}

//! The rows that tie lots to setups, and setups to each other. With them the model is exact.

use super::{Model, SlotVariables};
use crate::engine::linear::{Terms, Variable};
use crate::production::methods::plant::Plant;
use crate::production::methods::residual_capacity::largest_fit;

impl<'a> Model<'a> {
    pub fn exact(plant: &'a Plant<'a>) -> Self {
        Self::of_flows(plant, false).with_ties()
    }

    pub(super) fn with_ties(self) -> Self {
        let (plant, mut model) = (self.plant, self);
        model.linear.is_restricted = plant.is_restricted;
        model.add_overruns();
        (0..plant.slots.len()).for_each(|slot| model.tie_lot(slot));
        for at in (0..plant.routes_of.len()).filter(|&at| plant.instance.items[at].is_unsplit) {
            (0..plant.periods).for_each(|period| model.forbid_split(at, period));
        }
        for resource in 0..plant.routes_on.len() {
            for period in 0..plant.periods {
                model.tie_families(resource, period);
                if plant.instance.resources[resource].carries_setups {
                    model.tie_carried(resource, period);
                }
            }
        }
        model
    }

    fn tie_lot(&mut self, at: usize) {
        let (plant, SlotVariables { lot, carried, .. }) = (self.plant, self.slots[at]);
        let (slot, sizes) = (plant.slots[at], plant.item_at(at).sizes);
        let mut gate: Vec<Variable> = self.gate(at).collect();
        if slot.is_free() && sizes.multiple > 0.0 {
            let batches = self.linear.add_integer(
                format!("batches_{at}"),
                0.0,
                (slot.most / sizes.multiple).round(),
            );
            self.slots[at].batches = Some(batches);
            self.linear.equal(
                format!("multiple_{at}"),
                [(lot, 1.0), (batches, -sizes.multiple)],
                0.0,
            );
        }
        // A resource can keep a setup without making anything.
        if slot.is_free()
            && carried.is_some()
            && (sizes.least > 0.0 || plant.item_at(at).is_unsplit || self.slots[at].runs.is_some())
        {
            let known = self.slots[at].runs;
            let runs =
                known.unwrap_or_else(|| self.linear.add_integer(format!("runs_{at}"), 0.0, 1.0));
            self.linear.at_most(format!("ready_{at}"), weighted(&gate, -1.0, (runs, 1.0)), 0.0);
            (gate, self.slots[at].runs) = (vec![runs], Some(runs));
        }
        // A lot of nothing takes no fixed quantity.
        let takes_fixed = plant.takes_fixed_quantity(at / plant.periods);
        let least = if takes_fixed { sizes.rounded_up(0.0) } else { sizes.least };
        if slot.is_free() && least > 0.0 {
            self.linear.at_most(format!("least_{at}"), weighted(&gate, least, (lot, -1.0)), 0.0);
        }
        if slot.most > 0.0 && !gate.is_empty() {
            let operation = plant.route_at(at).operation.filter(|_| slot.is_free());
            let fit = operation.map_or(f64::INFINITY, |operation| {
                largest_fit(plant.instance, operation, at % plant.periods)
            });
            self.linear.at_most(
                format!("needs_setup_{at}"),
                weighted(&gate, -slot.most.min(fit), (lot, 1.0)),
                0.0,
            );
        }
    }

    fn forbid_split(&mut self, at: usize, period: usize) {
        let slots =
            self.plant.slots_in(at, period).take(self.plant.instance.items[at].operations.len());
        let free = slots.filter(|&slot| self.plant.slots[slot].is_free());
        let lots =
            free.filter_map(|slot| Some((self.slots[slot].runs.or(self.slots[slot].setup)?, 1.0)));
        self.linear.at_most(format!("unsplit_{at}_{period}"), lots, 1.0);
    }

    /// The setups of a family, or of all, that a resource may carry into a period.
    fn carried_into(&self, resource: usize, period: usize, family: Option<usize>) -> Vec<Variable> {
        let routes = self.plant.routes_on[resource].iter().filter(|_| period < self.plant.periods);
        let routes = routes
            .filter(|&&route| family.is_none() || self.plant.routes[route].family() == family);
        routes.filter_map(|&route| self.slots[self.plant.slot(route, period)].carried).collect()
    }

    fn tie_families(&mut self, resource: usize, period: usize) {
        let plant = self.plant;
        for family in (0..self.family_setups.len())
            .filter(|&at| plant.instance.families[at].resource == resource)
        {
            let paid = (self.family_setups[family][period], -1.0);
            let [opening, closing] = [period, period + 1]
                .map(|period| self.carried_into(resource, period, Some(family)));
            for &route in &plant.routes_on[resource] {
                let Some(setup) = self.slots[plant.slot(route, period)].setup else { continue };
                let (mut terms, limit) = match plant.routes[route].family() == Some(family) {
                    true => (weighted(&opening, -1.0, paid), 0.0),
                    false if closing.is_empty() => continue,
                    // Another item runs between two of the family's.
                    false => (weighted(&[&opening[..], &closing].concat(), 1.0, paid), 2.0),
                };
                terms.push((setup, 1.0));
                self.linear.at_most(format!("in_family_{family}_{route}_{period}"), terms, limit);
            }
        }
    }

    fn tie_carried(&mut self, resource: usize, period: usize) {
        let plant = self.plant;
        let all =
            self.carried_into(resource, period, None).into_iter().map(|carried| (carried, 1.0));
        self.linear.at_most(format!("one_carried_{resource}_{period}"), all, 1.0);
        let unchanged =
            self.linear.add_continuous(format!("unchanged_{resource}_{period}"), 0.0, 1.0);
        for &route in &plant.routes_on[resource] {
            let slot = plant.slot(route, period);
            let SlotVariables { setup: Some(setup), carried: Some(carried), .. } = self.slots[slot]
            else {
                continue;
            };
            if period == 0
                && plant.instance.resources[resource].initial_setup
                    != Some(plant.routes[route].item)
            {
                self.linear.fix(carried, 0.0);
            }
            let mut require = |name: &str, terms: Terms, limit: f64| {
                self.linear.at_most(format!("{name}_{slot}"), terms, limit)
            };
            require("one_setup", vec![(setup, 1.0), (carried, 1.0)], 1.0);
            if let Some(next) =
                (period + 1 < plant.periods).then(|| self.slots[slot + 1].carried).flatten()
            {
                require("was_set_up", vec![(next, 1.0), (setup, -1.0), (unchanged, -1.0)], 0.0);
                require("was_ready", vec![(next, 1.0), (setup, -1.0), (carried, -1.0)], 0.0);
                require("no_change", vec![(setup, 1.0), (unchanged, 1.0)], 1.0);
            }
        }
    }
}

/// The variables at one weight, and a further term.
pub(super) fn weighted(variables: &[Variable], weight: f64, term: (Variable, f64)) -> Terms {
    variables.iter().map(|&variable| (variable, weight)).chain([term]).collect()
}

//! How a pattern enters the LP: as the ranges of lots and setups.

use super::{Change, Costing};
use crate::production::methods::plant::carry::Setup;

impl Costing<'_> {
    pub(super) fn set_all_ranges(&mut self) {
        (0..self.plant.slots.len()).for_each(|slot| self.set_slot(slot));
        for (at, resource) in self.plant.instance.resources.iter().enumerate() {
            if resource.carries_setups {
                self.set_carried(at);
            }
        }
        for (at, family) in self.plant.instance.families.iter().enumerate() {
            if !self.plant.instance.resources[family.resource].carries_setups {
                (0..self.plant.periods).for_each(|period| self.set_family(at, period));
            }
        }
        self.overruns.follow_setups(&mut self.lp, |_| true);
    }

    pub(super) fn apply(&mut self, changes: &[Change]) {
        let (plant, mut carrying) = (self.plant, Vec::new());
        for &change in changes {
            self.undo.push(self.pattern.exchange(change));
            match change {
                Change::Prefer(at, _) => carrying.push(at / plant.periods),
                Change::Hold(slot, _) => self.set_slot(slot),
                Change::Open(slot, is_open) => {
                    if !is_open && self.pattern.held.get(slot) == Some(&Some(0.0)) {
                        self.undo.push(self.pattern.exchange(Change::Hold(slot, None)));
                    }
                    self.set_open(slot, &mut carrying);
                    for other in
                        plant.excluded_by(slot).filter(|_| is_open && plant.slots[slot].is_free())
                    {
                        if self.pattern.open[other] && plant.slots[other].is_free() {
                            self.undo.push(self.pattern.exchange(Change::Open(other, false)));
                            self.set_open(other, &mut carrying);
                        }
                    }
                }
            }
        }
        carrying.sort_unstable();
        carrying.dedup();
        carrying.iter().for_each(|&resource| self.set_carried(resource));
        let is_changed = |period: usize| {
            !carrying.is_empty() || changes.iter().any(|change| matches!(change, Change::Open(slot, _) if slot % plant.periods == period))
        };
        self.overruns.follow_setups(&mut self.lp, is_changed);
    }

    /// Adds the slot's resource to `carrying` if its carried setups must be chosen anew.
    fn set_open(&mut self, slot: usize, carrying: &mut Vec<usize>) {
        let plant = self.plant;
        self.set_slot(slot);
        if plant.carries(slot / plant.periods) {
            carrying.extend(plant.route_at(slot).resource());
        } else if let Some(family) = plant.route_at(slot).family() {
            self.set_family(family, slot % plant.periods);
        }
    }

    fn set_slot(&mut self, at: usize) {
        let (slot, variables, is_open) =
            (self.plant.slots[at], self.model.slots[at], self.pattern.open[at]);
        if slot.is_free() {
            let item = self.plant.item_at(at);
            let least = if item.sizes.least > 0.0 {
                item.sizes.rounded_up(0.0).min(slot.most)
            } else {
                0.0
            };
            match self.pattern.held.get(at).copied().flatten() {
                _ if !is_open => self.lp.fix(variables.lot, 0.0),
                Some(quantity) => self.lp.fix(variables.lot, quantity),
                None => self.lp.set_bounds(variables.lot, least, slot.most),
            }
            variables.runs.into_iter().for_each(|runs| self.lp.fix(runs, f64::from(is_open)));
        }
        if let (Some(setup), None) = (variables.setup, variables.carried) {
            self.lp.fix(setup, f64::from(is_open && slot.most > 0.0));
        }
    }

    fn set_family(&mut self, family: usize, period: usize) {
        let runs =
            self.tracks.in_family[family].iter().any(|&track| self.setups().is_open(track, period));
        self.lp.fix(self.model.family_setups[family][period], f64::from(runs));
    }

    fn set_carried(&mut self, resource: usize) {
        let (plant, routes, pattern) = (self.plant, &self.plant.routes_on[resource], &self.pattern);
        plant.choose_carried(
            resource,
            &pattern.open,
            &pattern.preferred[resource * plant.periods..],
            &mut self.carried,
        );
        plant.list_setups(resource, &pattern.open, &self.carried, |setup, is_paid| match setup {
            Setup::Family(family, period) => {
                self.lp.fix(self.model.family_setups[family][period], f64::from(is_paid))
            }
            Setup::Own(route, period) => {
                let variables = self.model.slots[plant.slot(route, period)];
                variables
                    .setup
                    .into_iter()
                    .for_each(|setup| self.lp.fix(setup, f64::from(is_paid)));
                variables.carried.into_iter().for_each(|carried| {
                    self.lp.fix(carried, f64::from(self.carried[period] == Some(route)))
                });
            }
        });
        self.lp.count_steps(12 * (routes.len() * plant.periods) as u64);
    }
}

//! After a move: takes out of a draft what nobody needs, and puts in what is missing.

use super::draft::Draft;
use super::layout::Role;
use crate::engine::Random;

/// Of the fixed trays that hold a missing instrument, this many are compared.
const HOLDERS_COMPARED: usize = 8;
const FREE_TRAYS_COMPARED: usize = 2;
/// A user who needs an instrument too can often drop it from another tray. This share of its
/// sterilizing is expected to be added all the same.
const DOUBLED_SHARE: f64 = 0.2;

impl Draft<'_> {
    pub fn is_free(&self, tray: usize) -> bool {
        self.trays[tray].role == Role::Free
    }

    pub fn can_take(&self, tray: usize, instrument: usize) -> bool {
        self.problem.fits(self.trays[tray].size + self.problem.units[instrument].size)
    }

    /// Takes out what every user of a free tray can do without.
    pub fn trim(&mut self, tray: usize) {
        if self.is_free(tray) {
            for at in (0..self.trays[tray].instruments.len()).rev() {
                self.trim_one(tray, self.trays[tray].instruments[at]);
            }
        }
    }

    fn trim_one(&mut self, tray: usize, instrument: usize) {
        let mut spare = i32::from(self.trays[tray].held[instrument]);
        for &(surgery, opened) in &self.trays[tray].users {
            let surplus = self.surplus(surgery, instrument);
            spare = spare.min(if opened == 1 { surplus } else { surplus / opened as i32 });
            self.steps += 1;
            if spare <= 0 {
                return;
            }
        }
        self.stock(tray, instrument, -spare);
    }

    /// Takes what a surgery has too much of out of its peel packs, and out of its trays but one.
    pub fn shed(&mut self, surgery: usize, instrument: usize, spared: Option<usize>) {
        self.steps += 1;
        if self.surplus(surgery, instrument) <= 0 {
            return;
        }
        let packs = self.wrapped(surgery, instrument).min(self.surplus(surgery, instrument));
        if packs > 0 {
            self.wrap(surgery, instrument, -packs);
        }
        for at in 0..self.trays_of[surgery].len() {
            let (tray, _) = self.trays_of[surgery][at];
            if Some(tray) != spared && self.trays[tray].held[instrument] > 0 && self.is_free(tray) {
                self.trim_one(tray, instrument);
            }
        }
    }

    /// Lets a surgery that has joined a tray drop that tray's instruments elsewhere.
    pub fn shed_for(&mut self, surgery: usize, tray: usize) {
        for at in 0..self.trays[tray].instruments.len() {
            self.shed(surgery, self.trays[tray].instruments[at], Some(tray));
        }
    }

    /// Puts one more into a free tray, and lets its users drop it elsewhere.
    pub fn add_one(&mut self, tray: usize, instrument: usize) {
        self.stock(tray, instrument, 1);
        for at in 0..self.trays[tray].users.len() {
            self.shed(self.trays[tray].users[at].0, instrument, Some(tray));
        }
    }

    /// Leaves the trays that a surgery can do without, from a random one on.
    pub fn leave_needless(&mut self, surgery: usize, random: &mut Random) {
        let count = self.trays_of[surgery].len();
        let first = if count > 1 { random.below(count) } else { 0 };
        for turn in 0..count {
            let Some(&(tray, _)) = self.trays_of[surgery].get((first + turn) % count) else {
                continue;
            };
            while self.unpinned(surgery, tray) > 0 && self.can_do_without(surgery, tray) {
                self.assign(surgery, tray, -1);
                self.trim(tray);
            }
            self.steps += 4;
        }
    }

    fn can_do_without(&self, surgery: usize, tray: usize) -> bool {
        let tray = &self.trays[tray];
        tray.instruments.iter().all(|&at| self.surplus(surgery, at) >= tray.held[at].into())
    }

    /// What one more in this tray is expected to add to the cost, or anything above `limit`.
    fn cost_of_adding(&mut self, tray: usize, instrument: usize, limit: f64) -> f64 {
        let (unit, tray) = (&self.problem.units[instrument], &self.trays[tray]);
        let per_opening = unit.sterilizing + 1e-9;
        let mut cost = unit.owning * f64::from(tray.copies.max(1));
        cost += DOUBLED_SHARE * per_opening * tray.openings;
        for &(user, opened) in &tray.users {
            if cost > limit {
                break;
            }
            if self.needed(user, instrument) <= opened * u32::from(tray.held[instrument]) {
                let openings = f64::from(opened) * self.problem.operations(user);
                cost += (1.0 - DOUBLED_SHARE) * per_opening * openings;
            }
            self.steps += 2;
        }
        cost
    }

    /// Covers one need from the surgery's own free trays, other than `barred`, or with peel packs.
    pub fn cover_one(&mut self, surgery: usize, instrument: usize, barred: Option<usize>) -> bool {
        while self.surplus(surgery, instrument) < 0 {
            // In a tray, this much of the cost is the surgery's own, and hardly counted there.
            let own = self.problem.units[instrument].sterilizing * self.problem.operations(surgery);
            let wrapping = self.problem.wrapping_cost(surgery, instrument);
            let mut best_cost =
                wrapping.map_or(f64::INFINITY, |cost| cost - (1.0 - DOUBLED_SHARE) * own);
            let mut best = None;
            for at in 0..self.trays_of[surgery].len() {
                let (tray, _) = self.trays_of[surgery][at];
                if Some(tray) != barred && self.is_free(tray) && self.can_take(tray, instrument) {
                    let cost = self.cost_of_adding(tray, instrument, best_cost);
                    if cost < best_cost {
                        (best_cost, best) = (cost, Some(tray));
                    }
                }
                self.steps += 3;
            }
            match (best, wrapping) {
                (Some(tray), _) => self.add_one(tray, instrument),
                (None, Some(_)) => self.wrap(surgery, instrument, 1),
                (None, None) => return false,
            }
        }
        true
    }

    /// Covers all that a surgery needs, with up to `new_trays` more trays than it has. It does not
    /// return to the tray `left`.
    pub fn cover(
        &mut self,
        surgery: usize,
        mut new_trays: usize,
        left: Option<usize>,
        random: &mut Random,
    ) -> bool {
        let needs = &self.problem.needs[surgery];
        self.steps += needs.len() as u64;
        for need in needs {
            while self.surplus(surgery, need.instrument) < 0
                && !self.cover_one(surgery, need.instrument, None)
            {
                let found = (new_trays > 0)
                    .then(|| self.further_tray(surgery, need.instrument, left, random));
                let Some(tray) = found.flatten() else { return false };
                self.assign(surgery, tray, 1);
                self.shed_for(surgery, tray);
                new_trays -= 1;
            }
        }
        true
    }

    /// A tray that holds a missing instrument, or can take it.
    fn further_tray(
        &mut self,
        surgery: usize,
        instrument: usize,
        left: Option<usize>,
        random: &mut Random,
    ) -> Option<usize> {
        let may_make_up =
            self.may_compose && self.problem.fits(self.problem.units[instrument].size);
        if may_make_up && random.chance(if self.is_at_cap() { 0.05 } else { 0.6 }) {
            return Some(self.spare());
        }
        let count = self.holders[instrument].len();
        let fixed = count.min(HOLDERS_COMPARED);
        let mut best = (f64::INFINITY, None);
        for turn in 0..fixed + if self.may_compose { FREE_TRAYS_COMPARED } else { 0 } {
            let tray = match turn {
                _ if turn >= fixed => self.tray_of_another(instrument, random),
                _ if count == fixed => Some(self.holders[instrument][turn]),
                _ => Some(self.holders[instrument][random.below(count)]),
            };
            let Some(tray) = tray.filter(|&tray| Some(tray) != left) else { continue };
            let cost = self.cost_per_missing_unit(surgery, tray) * random.between(1.0, 1.2);
            if cost < best.0 {
                best = (cost, Some(tray));
            }
        }
        if best.1.is_some() || !may_make_up {
            return best.1;
        }
        let in_use = self.is_at_cap().then(|| self.emptiest_tray_for(instrument, left));
        Some(in_use.flatten().unwrap_or_else(|| self.spare()))
    }

    /// Of the free trays in use that can take the instrument.
    fn emptiest_tray_for(&mut self, instrument: usize, barred: Option<usize>) -> Option<usize> {
        self.steps += self.trays.len() as u64;
        let in_use = (0..self.trays.len()).filter(|&at| !self.trays[at].users.is_empty());
        let count = |&at: &usize| self.trays[at].size.instruments;
        in_use
            .filter(|&at| Some(at) != barred && self.is_free(at) && self.can_take(at, instrument))
            .min_by(|a, b| count(a).total_cmp(&count(b)))
    }

    /// Where a random surgery that needs the instrument gets it.
    fn tray_of_another(&self, instrument: usize, random: &mut Random) -> Option<usize> {
        let needing = &self.problem.needed_by[instrument];
        let mut trays = self.trays_of[needing[random.below(needing.len())].0].iter().map(|it| it.0);
        trays.find(|&tray| self.trays[tray].held[instrument] > 0)
    }

    fn cost_per_missing_unit(&mut self, surgery: usize, tray: usize) -> f64 {
        let (problem, tray) = (self.problem, &self.trays[tray]);
        let (mut covered, mut per_opening) = (0, problem.opening_cost);
        for &at in &tray.instruments {
            covered += (-self.surplus(surgery, at)).clamp(0, tray.held[at].into());
            per_opening += problem.units[at].sterilizing * f64::from(tray.held[at]);
        }
        self.steps += tray.instruments.len() as u64;
        let (surgery, prices) = (&problem.instance.surgeries[surgery], &problem.instance.prices);
        let copies = f64::from(surgery.daily_peak) * prices.copy;
        let owning = if tray.copies > 0 { copies / 2.0 } else { copies + prices.tray_type };
        (per_opening * surgery.operations + owning + 1e-9) / f64::from(covered)
    }

    /// Makes any draft keep the limits of a tray and cover every need, if that can be done.
    pub fn mend_all(&mut self, random: &mut Random) -> bool {
        for tray in 0..self.trays.len() {
            self.trim(tray);
            while self.is_free(tray) && !self.problem.fits(self.trays[tray].size) {
                let held = self.trays[tray].instruments.iter();
                let Some(&rarest) = held.min_by_key(|&&at| self.problem.needed_by[at].len()) else {
                    break;
                };
                self.stock(tray, rarest, -1);
            }
        }
        for &surgery in &self.problem.scheduled {
            if !self.cover(surgery, usize::MAX, None, random) {
                return false;
            }
            self.leave_needless(surgery, random);
            if !self.evaluate() {
                return false;
            }
            self.keep();
        }
        true
    }
}

//! Searches that open or drop one setup at a time.

use super::{Change, Costing};
use crate::engine::Search;
use crate::production::Plan;

impl Costing<'_> {
    /// Each track with each period.
    fn places(&self) -> Vec<(usize, usize)> {
        (0..self.tracks.all.len())
            .flat_map(|track| (0..self.plant.periods).map(move |period| (track, period)))
            .collect()
    }

    fn flips(&self, track: usize, periods: &[usize]) -> Vec<Change> {
        let mut changes = Vec::new();
        periods.iter().for_each(|&period| {
            self.setups().switch(track, period, !self.setups().is_open(track, period), &mut changes)
        });
        changes
    }

    fn flip_if_cheaper(
        &mut self,
        track: usize,
        periods: &[usize],
        search: &mut Search<Plan>,
    ) -> bool {
        let changes = self.flips(track, periods);
        !changes.is_empty()
            && !search.is_over()
            && self.try_changes(&changes, self.cost() * (1.0 - 1e-9), search)
    }

    /// Drops the setups without a lot, unless that costs more.
    pub(super) fn close_idle_setups(&mut self, search: &mut Search<Plan>) {
        let (plant, mut changes) = (self.plant, Vec::new());
        for (at, track) in self.tracks.all.iter().enumerate() {
            for period in 0..plant.periods {
                if track.routes.iter().all(|&route| self.lot(plant.slot(route, period)) == 0.0) {
                    self.setups().switch(at, period, false, &mut changes);
                }
            }
        }
        if !changes.is_empty() {
            self.try_changes(&changes, self.cost(), search);
        }
    }

    /// Drops each lot that costs more than it saves, from the dearest setup down.
    pub fn eliminate_lots(&mut self, search: &mut Search<Plan>) {
        let setup_cost = |&(track, period): &(usize, usize)| {
            self.plant.slots[self.plant.slot(self.tracks.all[track].routes[0], period)].setup_cost
        };
        let mut places = self.places();
        places.retain(|&(track, period)| self.setups().is_open(track, period));
        places.sort_by(|a, b| setup_cost(b).total_cmp(&setup_cost(a)));
        for (track, period) in places {
            self.flip_if_cheaper(track, &[period], search);
        }
        self.offer_own(search);
    }

    /// Drops lots and then opens lots, alone or in exchange for one within this many periods,
    /// until neither gains.
    pub fn exchange_lots(&mut self, reach: usize, search: &mut Search<Plan>) {
        let mut has_gained = true;
        while std::mem::take(&mut has_gained) {
            for is_open in [true, false] {
                for (track, period) in self.places() {
                    let near =
                        period.saturating_sub(reach)..self.plant.periods.min(period + reach + 1);
                    has_gained |= self.setups().is_open(track, period) == is_open
                        && (self.flip_if_cheaper(track, &[period], search)
                            || near.into_iter().any(|other| {
                                self.setups().is_open(track, other) != is_open
                                    && self.flip_if_cheaper(track, &[period, other], search)
                            }));
                }
                self.offer_own(search);
            }
        }
    }

    /// Takes the best flip each time, and then leaves it alone for `tenure` flips unless that gives
    /// a new best. Ends after `patience` flips without one.
    pub fn tabu_search(&mut self, tenure: usize, patience: usize, search: &mut Search<Plan>) {
        let places = self.places();
        let (mut free_from, mut best, mut last_gain) = (vec![0; places.len()], self.cost(), 0);
        for turn in 0.. {
            let mut choice = (f64::INFINITY, None);
            for (at, &(track, period)) in places.iter().enumerate() {
                let (changes, limit) = (
                    self.flips(track, &[period]),
                    if turn < free_from[at] { best.min(choice.0) } else { choice.0 },
                );
                if !changes.is_empty()
                    && !search.is_over()
                    && let Some(cost) = self.cost_with(&changes, limit * (1.0 - 1e-9), search)
                {
                    choice = (cost, Some((at, changes)));
                }
            }
            let Some((at, changes)) = choice.1.filter(|_| turn - last_gain < patience) else {
                return;
            };
            self.try_changes(&changes, f64::INFINITY, search);
            free_from[at] = turn + 1 + tenure;
            if self.cost() < best * (1.0 - 1e-9) {
                (best, last_gain) = (self.cost(), turn);
                self.offer_own(search);
            }
        }
    }
}

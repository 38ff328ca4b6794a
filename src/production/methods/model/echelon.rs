//! Tighter forms of the model. Each says in its own way that a need is covered by a lot before
//! it, in echelon terms: what has been started of an item against what must have been.

use super::Model;
use super::setups::weighted;
use crate::engine::linear::{Terms, Variable};
use crate::factory::relaxation::netting::Needs;

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// Lots and stocks alone.
    Standard,
    /// A period without a setup is served from stock.
    Improved,
    /// Which lot serves which period. Also called facility location.
    Transportation,
    /// Which lot serves which run of periods.
    ShortestPath,
}

/// How far an item's lots are ahead of its punctual needs, or behind them.
pub struct EchelonStock {
    pub needs: Needs,
    /// By period. Empty for an item that has no setups and cannot be behind.
    pub ahead: Vec<Variable>,
    pub behind: Vec<Option<Variable>>,
}

impl Model<'_> {
    /// By item.
    pub fn add_echelon_stocks(&mut self) -> Vec<EchelonStock> {
        self.add_echelon_stocks_for(self.plant.instance.punctual_needs())
    }

    fn add_echelon_stocks_for(&mut self, needs: Vec<Needs>) -> Vec<EchelonStock> {
        let echelon = |needs| EchelonStock {
            needs,
            ahead: Vec::new(),
            behind: vec![None; self.plant.periods],
        };
        let mut echelons: Vec<EchelonStock> = needs.into_iter().map(echelon).collect();
        for &at in &self.plant.instance.parents_first {
            if echelons[at].needs.may_lag
                || self.plant.slots_of(at).any(|slot| self.gate(slot).next().is_some())
            {
                (0..self.plant.periods)
                    .for_each(|period| self.add_echelon_stock(at, period, &mut echelons));
            }
        }
        echelons
    }

    fn add_echelon_stock(&mut self, at: usize, period: usize, echelons: &mut [EchelonStock]) {
        let (plant, item, echelon) = (self.plant, &self.plant.instance.items[at], &echelons[at]);
        let ahead =
            self.linear.add_continuous(format!("ahead_{at}_{period}"), 0.0, plant.most_in_all[at]);
        let behind = echelon.needs.may_lag.then(|| {
            self.linear.add_continuous(
                format!("behind_{at}_{period}"),
                0.0,
                echelon.needs.by[period],
            )
        });
        let mut terms: Terms =
            plant.slots_in(at, period).map(|slot| (self.slots[slot].lot, 1.0)).collect();
        terms.extend([(ahead, -1.0)].into_iter().chain(behind.map(|behind| (behind, 1.0))));
        if let Some(before) = period.checked_sub(1) {
            terms.extend(
                [(echelon.ahead[before], 1.0)]
                    .into_iter()
                    .chain(echelon.behind[before].map(|behind| (behind, -1.0))),
            );
        }
        self.linear.equal(format!("cover_{at}_{period}"), terms, echelon.needs.during(period));
        if let Some(behind) = behind {
            let due = echelon.needs.decided_in[period];
            let parents = item.parents.iter().filter_map(|link| {
                Some((
                    echelons[link.item].behind[(due + link.periods_ahead).min(plant.periods - 1)]?,
                    -link.quantity,
                ))
            });
            let excuses = parents.chain(self.stocks[at][due].1.map(|backlog| (backlog, -1.0)));
            self.linear.at_most(
                format!("excused_{at}_{period}"),
                excuses.chain([(behind, item.good_share)]),
                0.0,
            );
        }
        echelons[at].ahead.push(ahead);
        echelons[at].behind[period] = behind;
    }

    pub fn add_form(&mut self, form: Form) {
        if form != Form::Standard {
            self.add_form_for(form, self.plant.instance.punctual_needs());
        }
    }

    /// `needs` is by item.
    pub(super) fn add_form_for(&mut self, form: Form, needs: Vec<Needs>) {
        for (at, echelon) in self.add_echelon_stocks_for(needs).iter().enumerate() {
            match form {
                _ if self.plant.slots_of(at).all(|slot| self.gate(slot).next().is_none()) => {}
                Form::Improved => self.serve_from_stock(at, echelon),
                Form::ShortestPath if !echelon.needs.may_lag => {
                    self.serve_in_runs(at, &echelon.needs)
                }
                _ => self.serve_by_period(at, echelon),
            }
        }
    }

    /// The terms are at most `most` times the slot's gate, if it has one.
    fn require_gate(&mut self, name: String, slot: usize, mut terms: Terms, most: f64) {
        if self.gate(slot).next().is_some() {
            terms.extend(self.gate(slot).map(|gate| (gate, -most)));
            self.linear.at_most(name, terms, 0.0);
        }
    }

    fn serve_from_stock(&mut self, at: usize, echelon: &EchelonStock) {
        for period in 0..self.plant.periods {
            let gates: Vec<Vec<Variable>> =
                self.plant.slots_in(at, period).map(|slot| self.gate(slot).collect()).collect();
            if gates.iter().all(|gate| !gate.is_empty()) {
                let need = echelon.needs.during(period);
                let stock = period
                    .checked_sub(1)
                    .map(|before| echelon.ahead[before])
                    .into_iter()
                    .chain(echelon.behind[period]);
                let terms = gates
                    .concat()
                    .into_iter()
                    .map(|gate| (gate, -need))
                    .chain(stock.map(|stock| (stock, -1.0)));
                self.linear.at_most(format!("from_stock_{at}_{period}"), terms, -need);
            }
        }
    }

    fn serve_by_period(&mut self, at: usize, echelon: &EchelonStock) {
        let plant = self.plant;
        let mut sources = vec![Terms::new(); plant.periods];
        for slot in plant.slots_of(at).filter(|&slot| plant.slots[slot].most > 0.0) {
            let mut parts = Vec::new();
            for due in
                (slot % plant.periods..plant.periods).filter(|&due| echelon.needs.during(due) > 0.0)
            {
                let need = echelon.needs.during(due);
                let part = self.linear.add_continuous(format!("part_{slot}_{due}"), 0.0, need);
                self.require_gate(
                    format!("part_setup_{slot}_{due}"),
                    slot,
                    vec![(part, 1.0)],
                    need,
                );
                sources[due].push((part, -1.0));
                parts.push(part);
            }
            self.linear.at_most(
                format!("parts_{slot}"),
                weighted(&parts, 1.0, (self.slots[slot].lot, -1.0)),
                0.0,
            );
        }
        for (due, mut sources) in
            sources.into_iter().enumerate().filter(|(due, _)| echelon.needs.during(*due) > 0.0)
        {
            sources.extend(echelon.behind[due].map(|behind| (behind, -1.0)));
            self.linear.at_most(format!("served_{at}_{due}"), sources, -echelon.needs.during(due));
        }
    }

    fn serve_in_runs(&mut self, at: usize, needs: &Needs) {
        let plant = self.plant;
        // By period, the runs that begin there less those that end before it.
        let mut junctions = vec![Terms::new(); plant.periods + 1];
        for slot in plant.slots_of(at) {
            let (first, mut units, mut shares) =
                (slot % plant.periods, vec![(self.slots[slot].lot, -1.0)], Terms::new());
            for last in first..plant.periods {
                let run = self.linear.add_continuous(format!("run_{slot}_{last}"), 0.0, 1.0);
                junctions[first].push((run, 1.0));
                junctions[last + 1].push((run, -1.0));
                units.push((run, needs.by[last] - needs.before(first)));
                shares.extend((needs.by[last] > needs.before(first)).then_some((run, 1.0)));
            }
            self.linear.at_most(format!("run_units_{slot}"), units, 0.0);
            self.require_gate(format!("run_setup_{slot}"), slot, shares, 1.0);
        }
        for (period, runs) in junctions.into_iter().take(plant.periods).enumerate() {
            self.linear.equal(format!("junction_{at}_{period}"), runs, f64::from(period == 0));
        }
    }
}

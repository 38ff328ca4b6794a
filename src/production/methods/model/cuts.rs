//! Rows that every plan keeps and a fractional solution may break.

use super::Model;
use super::echelon::EchelonStock;
use crate::engine::linear::{Terms, Variable};
use crate::engine::simplex::{Cut, Lp};

/// Of an item's usual need. A cut that is broken by less is not worth its row.
const LEAST_VIOLATION: f64 = 1e-5;
/// Keeps the cuts of a long horizon sparse.
const LONGEST_LS_SPAN: usize = 24;

fn total(terms: &[(Variable, f64)], lp: &Lp) -> f64 {
    terms.iter().map(|&(variable, factor)| factor * lp.value(variable)).sum()
}

impl Model<'_> {
    /// The (l,S) inequalities of Barany, Van Roy and Wolsey: what is made with only a share of a
    /// setup must be that share of the need up to some period, or be in stock after it.
    pub fn separate_ls_cuts(&self, echelons: &[EchelonStock], lp: &Lp) -> Vec<Cut> {
        let (plant, mut cuts) = (self.plant, Vec::new());
        for (at, echelon) in echelons.iter().enumerate() {
            for (last, &ahead) in echelon.ahead.iter().enumerate() {
                let mut terms: Terms = vec![(ahead, -1.0)];
                for period in last.saturating_sub(LONGEST_LS_SPAN)..=last {
                    let (need, mut is_used) =
                        (echelon.needs.by[last] - echelon.needs.before(period), false);
                    let behind = period.checked_sub(1).and_then(|before| echelon.behind[before]);
                    for slot in
                        plant.slots_in(at, period).filter(|&slot| self.gate(slot).next().is_some())
                    {
                        let start = terms.len();
                        terms.extend(
                            self.gate(slot)
                                .map(|gate| (gate, -need))
                                .chain([(self.slots[slot].lot, 1.0)]),
                        );
                        terms.extend(behind.filter(|_| !is_used).map(|behind| (behind, -1.0)));
                        if total(&terms[start..], lp) > 1e-9 * plant.usual_need[at] {
                            is_used = true;
                        } else {
                            terms.truncate(start);
                        }
                    }
                }
                if total(&terms, lp) > LEAST_VIOLATION * plant.usual_need[at] {
                    cuts.push(Cut { terms, limit: 0.0 });
                }
            }
        }
        cuts
    }

    /// A lot that is larger than its setup's share of the capacity needs overtime.
    pub fn separate_capacity_cuts(&self, lp: &Lp) -> Vec<Cut> {
        let (plant, mut cuts) = (self.plant, Vec::new());
        for (slot, variables) in
            self.slots.iter().enumerate().filter(|(slot, _)| self.gate(*slot).next().is_some())
        {
            for hold in plant.route_at(slot).holds() {
                let period = slot % plant.periods;
                let capacity = plant.instance.resources[hold.resource].capacity[period];
                let room = |gate| {
                    if Some(gate) == variables.setup {
                        capacity - hold.setup_time
                    } else {
                        capacity
                    }
                };
                let mut terms: Terms = self.gate(slot).map(|gate| (gate, -room(gate))).collect();
                terms.push((variables.lot, hold.unit_time));
                terms.extend(self.overtime[hold.resource][period].map(|overtime| (overtime, -1.0)));
                if total(&terms, lp) > 1e-4 * capacity + 1e-9 {
                    cuts.push(Cut { terms, limit: 0.0 });
                }
            }
        }
        cuts
    }
}

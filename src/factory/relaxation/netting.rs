//! What must have been started of each item by each period, whatever the lots: its demand and
//! its parents', net of stock and receipts, and earlier by the lead times.

use crate::factory::model::{Factory, Item};

#[derive(Clone, Default)]
pub struct Needs {
    /// By period, in units started up to its end.
    pub by: Vec<f64>,
    /// By period, the period of stock that decides its need.
    pub decided_in: Vec<usize>,
    /// Whether a plan may fall behind it, through a backlog of the item or of a parent.
    pub may_lag: bool,
    /// The first period that is short before any lot can arrive, and by how many units.
    pub too_early: Option<(usize, f64)>,
}

impl Needs {
    pub fn before(&self, period: usize) -> f64 {
        period.checked_sub(1).map_or(0.0, |period| self.by[period])
    }

    pub fn during(&self, period: usize) -> f64 {
        self.by[period] - self.before(period)
    }
}

impl Factory {
    /// By item, what every plan meets.
    pub fn certain_needs(&self) -> Vec<Needs> {
        self.needs(false)
    }

    /// By item, what every plan without a backlog meets.
    pub fn punctual_needs(&self) -> Vec<Needs> {
        self.needs(true)
    }

    /// By item: what an average period starts, or 1 if nothing.
    pub fn usual_needs(&self) -> Vec<f64> {
        let mut needs = vec![0.0; self.items.len()];
        for &at in &self.parents_first {
            let item = &self.items[at];
            let used: f64 = item.parents.iter().map(|link| link.quantity * needs[link.item]).sum();
            needs[at] = (item.requirements().sum::<f64>() / self.periods.len() as f64 + used)
                / item.good_share;
        }
        needs.into_iter().map(|need| if need > 0.0 { need } else { 1.0 }).collect()
    }

    fn needs(&self, is_punctual: bool) -> Vec<Needs> {
        let mut all = vec![Needs::default(); self.items.len()];
        for &at in &self.parents_first {
            all[at] = self.needs_of(&self.items[at], is_punctual, &all);
        }
        all
    }

    fn needs_of(&self, item: &Item, is_punctual: bool, all: &[Needs]) -> Needs {
        let last = self.periods.len() - 1;
        // A by-product may be had without a lot of its own.
        if !item.sources.is_empty() {
            let (by, decided_in) = (vec![0.0; last + 1], (0..=last).collect());
            return Needs { by, decided_in, ..Needs::default() };
        }
        // A parent that can be bought need not be made.
        let parents =
            || item.parents.iter().filter(|link| self.items[link.item].supplier.is_none());
        let may_lag = is_punctual
            && (item.backlog_cost.is_some() || parents().any(|link| all[link.item].may_lag));
        let mut needs = Needs { may_lag, ..Needs::default() };
        let (mut demand, mut supply, mut peak) = (0.0, item.initial_stock, (0.0, 0));
        for period in 0..=last + item.lead_time {
            if period <= last {
                (demand, supply) = (demand + item.demand[period], supply + item.receipts[period]);
                let is_firm = is_punctual || !self.may_be_late(item, period);
                let used: f64 = parents()
                    .map(|link| {
                        link.quantity * all[link.item].by[last.min(period + link.periods_ahead)]
                    })
                    .sum();
                let due = if is_firm {
                    demand + item.safety_stock[period]
                } else {
                    (demand - item.most_late(period)).max(0.0)
                };
                let short = used + due - supply;
                // A stock of 0.3 covers 0.1 and 0.2, though binary arithmetic says otherwise.
                if short > peak.0 + 1e-12 * supply {
                    peak = (short, period);
                }
            }
            let units = peak.0 / item.good_share;
            if period >= item.lead_time {
                needs.by.push(if units > 0.0 && !may_lag {
                    item.sizes.rounded_up(units)
                } else {
                    units
                });
                needs.decided_in.push(peak.1);
            } else if peak.0 > 0.0 {
                needs.too_early.get_or_insert((period, peak.0));
            }
        }
        needs
    }
}

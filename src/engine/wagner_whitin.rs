//! The cheapest lots for one item when capacity has a price but no limit: Wagner and Whitin's
//! recursion, with Zangwill's extension to backlog and a choice of resource for each lot.

use super::smaller;

/// A chance to make a lot: one operation in one period.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LotOption {
    /// The caller's own number for it.
    pub id: usize,
    pub period: usize,
    pub setup_cost: f64,
    pub unit_cost: f64,
}

/// The last lot of a cheapest plan for some first periods.
#[derive(Clone, Copy, Debug)]
struct LastLot {
    cost: f64,
    /// `None` if the last period needs nothing.
    slot: Option<usize>,
    first_served: usize,
}

#[derive(Default)]
pub(crate) struct WagnerWhitin {
    /// In order of period.
    pub slots: Vec<LotOption>,
    /// By the number of periods served.
    best: Vec<LastLot>,
    /// By period: the cost of making its need there and then.
    alone: Vec<f64>,
    pub steps: u64,
}

impl WagnerWhitin {
    /// The least cost of meeting the needs from the slots. Infinite if they cannot be met.
    pub fn solve(&mut self, needs: &[f64], holding_cost: f64, backlog_cost: Option<f64>) -> f64 {
        let periods = needs.len();
        self.best.clear();
        self.best.resize(periods + 1, LastLot { cost: f64::INFINITY, slot: None, first_served: 0 });
        self.best[0].cost = 0.0;
        self.alone.clear();
        self.alone.resize(periods, f64::INFINITY);
        for slot in &self.slots {
            let alone = &mut self.alone[slot.period];
            *alone = smaller(*alone, slot.setup_cost + slot.unit_cost * needs[slot.period]);
        }
        let mut next = 0;
        for period in 0..periods {
            if needs[period] == 0.0 && self.best[period].cost <= self.best[period + 1].cost {
                self.best[period + 1] =
                    LastLot { slot: None, first_served: period, ..self.best[period] };
            }
            while self.slots.get(next).is_some_and(|slot| slot.period == period) {
                self.try_slot(next, needs, holding_cost, backlog_cost);
                next += 1;
            }
        }
        self.steps += (6 * periods + 6 * self.slots.len()) as u64;
        self.best[periods].cost
    }

    fn try_slot(&mut self, at: usize, needs: &[f64], holding_cost: f64, backlog_cost: Option<f64>) {
        let LotOption { period, setup_cost, unit_cost, .. } = self.slots[at];
        let (mut cost, mut first_served) = (self.best[period].cost, period);
        if let Some(backlog_cost) = backlog_cost {
            let (mut late, mut per_unit) = (0.0, unit_cost);
            for earlier in (0..period).rev() {
                per_unit += backlog_cost;
                if needs[earlier] * per_unit > self.alone[earlier] {
                    break;
                }
                late += needs[earlier] * per_unit;
                if self.best[earlier].cost + late < cost {
                    (cost, first_served) = (self.best[earlier].cost + late, earlier);
                }
                self.steps += 2;
            }
        }
        cost += setup_cost;
        let (alone, best) = (&self.alone[..needs.len()], &mut self.best[1..=needs.len()]);
        let (mut per_unit, mut later) = (unit_cost, period);
        // Once a lot of its own is cheaper for a period, it is for all that follow.
        while later < needs.len() && (later == period || needs[later] * per_unit <= alone[later]) {
            cost += needs[later] * per_unit;
            if cost < best[later].cost {
                best[later] = LastLot { cost, slot: Some(at), first_served };
            }
            (per_unit, later) = (per_unit + holding_cost, later + 1);
        }
        self.steps += 2 * (later - period) as u64;
    }

    /// After a finite solve: each lot's slot, and the periods it serves.
    pub fn lots(&self) -> impl Iterator<Item = (LotOption, std::ops::Range<usize>)> {
        let mut end = self.best.len() - 1;
        std::iter::from_fn(move || {
            while end > 0 {
                let LastLot { slot, first_served, .. } = self.best[end];
                let served = first_served..std::mem::replace(&mut end, first_served);
                if let Some(at) = slot {
                    return Some((self.slots[at], served));
                }
            }
            None
        })
    }
}

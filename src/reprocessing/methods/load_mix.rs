//! The most profitable loads for one period's washer time: a bounded knapsack, solved depth first.
//! Pricing whole loads makes the bound tighter than the paper's, which lets them be fractional.

use super::draft::{SLACK, fitting};

const MOST_NODES: u64 = 20_000;

/// Further loads of one programme.
#[derive(Clone, Copy)]
pub(super) struct Offer {
    /// The caller's own number for it.
    pub id: usize,
    pub profit: f64,
    pub time: f64,
    pub most: i32,
}

#[derive(Default)]
pub(super) struct LoadMix {
    /// Only those with a profit.
    pub offers: Vec<Offer>,
    /// After a solve, the loads of each offer.
    pub best: Vec<i32>,
    counts: Vec<i32>,
    best_profit: f64,
    pub nodes: u64,
}

impl LoadMix {
    /// Returns the most profit, or a bound on it if the search was cut short.
    pub fn solve(&mut self, time: f64) -> f64 {
        self.offers.sort_by(|a, b| (b.profit / b.time).total_cmp(&(a.profit / a.time)));
        self.counts.clear();
        self.counts.resize(self.offers.len(), 0);
        self.best.clone_from(&self.counts);
        (self.best_profit, self.nodes) = (0.0, 0);
        self.branch(0, time, 0.0);
        if self.nodes > MOST_NODES { self.fractional_profit(0, time) } else { self.best_profit }
    }

    fn fractional_profit(&self, first: usize, time: f64) -> f64 {
        let (mut time, mut profit) = (time + SLACK, 0.0);
        for offer in &self.offers[first..] {
            let loads = f64::from(offer.most).min(time.max(0.0) / offer.time);
            (time, profit) = (time - loads * offer.time, profit + loads * offer.profit);
        }
        profit
    }

    fn branch(&mut self, at: usize, time: f64, profit: f64) {
        let Some(&offer) = self.offers.get(at) else {
            if profit > self.best_profit {
                self.best_profit = profit;
                self.best.clone_from(&self.counts);
            }
            return;
        };
        for count in (0..=fitting(offer.time, time.max(0.0)).min(offer.most.into()) as i32).rev() {
            self.nodes += 1;
            let (time, profit) =
                (time - f64::from(count) * offer.time, profit + f64::from(count) * offer.profit);
            // Fewer loads of the best programme can only lower this bound further.
            if self.nodes > MOST_NODES
                || profit + self.fractional_profit(at + 1, time) <= self.best_profit
            {
                break;
            }
            self.counts[at] = count;
            self.branch(at + 1, time, profit);
        }
    }
}

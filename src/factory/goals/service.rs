//! Who gets an item's units when there are too few.

use super::Goals;
use crate::report::tolerance;

/// Of one item, at the end of each period.
pub(crate) struct Service {
    /// The open demand, for each of the item's levels.
    pub(super) late: Vec<Vec<f64>>,
    pub(super) below_safety: Vec<f64>,
    pub on_hand: Vec<f64>,
}

impl Service {
    pub fn owed(&self, period: usize) -> f64 {
        self.late.iter().fold(0.0, |sum, late| sum + late[period])
    }
}

fn without_dust(short: f64, due: f64) -> f64 {
    if short > tolerance(due) { short } else { 0.0 }
}

impl Goals {
    /// `net` is the stock less the open demand. Units are held back for the lots of parents, and
    /// for a later demand of a higher priority.
    pub fn serve(&self, item: usize, net: &[f64]) -> Service {
        let (goals, mut due) = (&self.items[item], 0.0);
        // All that has come in, less what is given to lots and to the levels so far.
        let mut free: Vec<f64> = net
            .iter()
            .enumerate()
            .map(|(period, net)| {
                due += goals.due(period);
                net + due
            })
            .collect();
        let mut late = Vec::new();
        for (_, demand) in &goals.demand {
            let (mut open, mut lowest) = (vec![0.0; free.len()], f64::INFINITY);
            let mut own: f64 = demand.iter().sum();
            for period in (0..free.len()).rev() {
                lowest = lowest.min(free[period]);
                open[period] = without_dust(own - lowest.max(0.0), due);
                free[period] -= own - open[period];
                own -= demand[period];
            }
            late.push(open);
        }
        let on_hand = |(period, net): (usize, &f64)| {
            late.iter().fold(*net, |sum, late| sum + late[period]).max(0.0)
        };
        self.with_stock(item, net.iter().enumerate().map(on_hand).collect(), late)
    }

    /// For an item whose units cannot wait. The lowest priority bears what is `owed`.
    pub fn serve_at_once(&self, item: usize, on_hand: Vec<f64>, owed: &[f64]) -> Service {
        let demands = &self.items[item].demand;
        let (mut late, mut due) = (vec![vec![0.0; owed.len()]; demands.len()], 0.0);
        for (period, &owed) in owed.iter().enumerate() {
            due += self.items[item].due(period);
            let mut left = owed;
            for (late, (_, demand)) in late.iter_mut().zip(demands).rev() {
                let open =
                    demand[period] + period.checked_sub(1).map_or(0.0, |before| late[before]);
                late[period] = without_dust(left.min(open), due);
                left -= late[period];
            }
        }
        self.with_stock(item, on_hand, late)
    }

    fn with_stock(&self, item: usize, on_hand: Vec<f64>, late: Vec<Vec<f64>>) -> Service {
        let goals = &self.items[item];
        let due: f64 = goals.demand.iter().flat_map(|(_, demand)| demand).sum();
        let below = |(&level, stock): (&f64, &f64)| without_dust(level - stock, due + level);
        Service {
            below_safety: goals.safety_stock.iter().zip(&on_hand).map(below).collect(),
            late,
            on_hand,
        }
    }
}

//! Estimates of what the earlier periods cost. The machine picks its setups and each item its
//! batches, all on their own, and prices on holding and on entering a setup bring them to agree.

use super::Orders;
use crate::engine::Search;

const MOST_ROUNDS: usize = 6_000;

/// By item and period, each for being set up and for being changed over to.
type Multipliers = Vec<[f64; 2]>;

pub struct Estimates<'a> {
    orders: &'a Orders,
    /// By the number of periods that are left, and the setup that follows them.
    machine: Vec<f64>,
    /// By item, periods left and batches left: without its setup following them, and with.
    items: Vec<Vec<[f64; 2]>>,
}

impl<'a> Estimates<'a> {
    pub fn new(orders: &'a Orders) -> Self {
        let table =
            |dues: &Vec<usize>| vec![[f64::INFINITY; 2]; (orders.periods + 1) * (dues.len() + 1)];
        let machine = vec![0.0; (orders.periods + 1) * orders.dues.len()];
        let mut estimates =
            Self { orders, items: orders.dues.iter().map(table).collect(), machine };
        estimates.work_out(&vec![[0.0; 2]; estimates.machine.len()]);
        estimates
    }

    pub fn of_machine(&self, periods: usize, next: usize) -> f64 {
        self.machine[periods * self.orders.dues.len() + next]
    }

    pub fn of_item(&self, item: usize, periods: usize, batches: usize) -> [f64; 2] {
        self.items[item][periods * (self.orders.dues[item].len() + 1) + batches]
    }

    /// By the volume algorithm, aiming at a plan's cost. Returns the bound.
    pub fn improve<P>(&mut self, target: f64, until: f64, search: &mut Search<P>) -> f64 {
        let mut best: Multipliers = vec![[0.0; 2]; self.machine.len()];
        let (mut bound, mut direction) = (self.work_out(&best), self.disagreement(&best));
        let (mut reach, mut failures) = (0.1, 0);
        for round in 0..MOST_ROUNDS {
            let length: f64 = direction.iter().flatten().map(|it| it * it).sum();
            if search.is_past(until) || bound >= target || length < 1e-12 || reach < 1e-5 {
                break;
            }
            let step = reach * (target - bound) / length;
            let multipliers: Multipliers = best
                .iter()
                .zip(&direction)
                .map(|(price, way)| [0, 1].map(|at| price[at] + step * way[at]))
                .collect();
            let (value, latest) = (self.work_out(&multipliers), self.disagreement(&multipliers));
            let weight = (5.0 / (round as f64 + 50.0)).max(0.015);
            direction
                .iter_mut()
                .flatten()
                .zip(latest.iter().flatten())
                .for_each(|(mean, it)| *mean += weight * (it - *mean));
            if value > bound {
                (bound, best, reach, failures) =
                    (value, multipliers, f64::min(2.0, reach * 1.1), 0);
            } else if failures == 20 {
                (reach, failures) = (reach * 0.66, 0);
            } else {
                failures += 1;
            }
            search.budget.spend(
                (self.machine.len() * (8 + self.orders.dues.len())
                    + 3 * self.orders.count() * self.orders.periods) as u64,
            );
        }
        self.work_out(&best)
    }

    fn price(&self, multipliers: &Multipliers, item: usize, period: usize) -> [f64; 2] {
        multipliers[period * self.orders.dues.len() + item]
    }

    /// Of the machine's last period, with this setup in it and that one after.
    fn machine_way(
        &self,
        multipliers: &Multipliers,
        periods: usize,
        setup: usize,
        next: usize,
    ) -> f64 {
        let change = if setup == next {
            0.0
        } else {
            self.orders.changeover(setup, next) - self.price(multipliers, next, periods)[1]
        };
        self.of_machine(periods - 1, setup) - self.price(multipliers, setup, periods - 1)[0]
            + change
    }

    /// Of an item's last period: not set up, set up and idle, and making a batch. A setup is left
    /// right after a batch.
    #[inline]
    fn item_ways(
        &self,
        multipliers: &Multipliers,
        item: usize,
        periods: usize,
        batches: usize,
        is_next: bool,
    ) -> [f64; 3] {
        let ([off, on], held) = (
            self.of_item(item, periods - 1, batches),
            self.price(multipliers, item, periods - 1)[0],
        );
        let making =
            self.orders.holding(item, batches, periods - 1).map_or(f64::INFINITY, |holding| {
                holding + held + self.of_item(item, periods - 1, batches - 1)[1]
            });
        if is_next {
            [off + self.price(multipliers, item, periods)[1], on + held, making]
        } else {
            [off, f64::INFINITY, making]
        }
    }

    /// Returns the bound.
    fn work_out(&mut self, multipliers: &Multipliers) -> f64 {
        let (orders, count) = (self.orders, self.orders.dues.len());
        self.machine[..count].copy_from_slice(&orders.first_changeovers);
        for periods in 1..=orders.periods {
            for next in 0..count {
                self.machine[periods * count + next] = least(
                    (0..count).map(|setup| self.machine_way(multipliers, periods, setup, next)),
                )
                .1;
            }
        }
        for (item, dues) in orders.dues.iter().enumerate() {
            self.items[item][0] = [0.0; 2];
            for periods in 1..=orders.periods {
                // The batches that are due in these periods cannot have been made after them.
                for batches in dues.partition_point(|&due| due < periods)..=dues.len() {
                    self.items[item][periods * (dues.len() + 1) + batches] =
                        [false, true].map(|is_next| {
                            least(self.item_ways(multipliers, item, periods, batches, is_next)).1
                        });
                }
            }
        }
        let items = (0..count)
            .map(|item| least(self.of_item(item, orders.periods, orders.dues[item].len())).1);
        items.sum::<f64>() + least((0..count).map(|next| self.of_machine(orders.periods, next))).1
    }

    /// The items' setups less the machine's.
    fn disagreement(&self, multipliers: &Multipliers) -> Multipliers {
        let (orders, count) = (self.orders, self.orders.dues.len());
        let mut surplus = vec![[0.0; 2]; multipliers.len()];
        let mut next = least((0..count).map(|next| self.of_machine(orders.periods, next))).0;
        for periods in (1..=orders.periods).rev() {
            let setup =
                least((0..count).map(|setup| self.machine_way(multipliers, periods, setup, next)))
                    .0;
            surplus[(periods - 1) * count + setup][0] -= 1.0;
            surplus[periods * count + next][1] -= f64::from(setup != next);
            next = setup;
        }
        for (item, dues) in orders.dues.iter().enumerate() {
            let (mut batches, mut is_next) =
                (dues.len(), least(self.of_item(item, orders.periods, dues.len())).0 == 1);
            for periods in (1..=orders.periods).rev() {
                let way = least(self.item_ways(multipliers, item, periods, batches, is_next)).0;
                surplus[(periods - 1) * count + item][0] += f64::from(way > 0);
                surplus[periods * count + item][1] += f64::from(way == 0 && is_next);
                (batches, is_next) = (batches - usize::from(way == 2), way > 0);
            }
        }
        surplus
    }
}

/// With its position.
#[inline]
fn least(figures: impl IntoIterator<Item = f64>) -> (usize, f64) {
    figures
        .into_iter()
        .enumerate()
        .fold((0, f64::INFINITY), |best, next| if next.1 < best.1 { next } else { best })
}

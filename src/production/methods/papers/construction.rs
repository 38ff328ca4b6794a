//! Dixon and Silver's construction for one resource: period by period, extend the lots that gain
//! most for their time, then bring forward what later periods have no room for.

use std::collections::BinaryHeap;

#[derive(Clone)]
pub struct Product {
    /// By period. It starts as lot-for-lot.
    pub lots: Vec<f64>,
    pub unit_time: f64,
    pub setup_time: f64,
    pub setup_cost: f64,
    pub holding_cost: f64,
}

struct Period<'a> {
    at: usize,
    products: &'a mut [Product],
    slack: &'a mut [f64],
    /// By product, the holding cost of this period's lot so far.
    holding: Vec<f64>,
}

pub fn construct(products: &mut [Product], capacity: &[f64]) {
    let load = |period: usize| {
        products.iter().map(|product| product.time(product.lots[period])).sum::<f64>()
    };
    let mut slack: Vec<f64> =
        capacity.iter().enumerate().map(|(period, time)| time - load(period)).collect();
    for at in 0..capacity.len() {
        let mut period =
            Period { at, holding: vec![0.0; products.len()], products, slack: &mut slack };
        period.extend_lots();
        period.make_room();
    }
}

impl Product {
    fn time(&self, lot: f64) -> f64 {
        if lot > 0.0 { self.setup_time + self.unit_time * lot } else { 0.0 }
    }
}

impl Period<'_> {
    /// The period of a product's next lot, and what taking it in saves per period and time unit.
    fn gain(&self, at: usize) -> Option<(usize, f64)> {
        let product = &self.products[at];
        let next = (self.at + 1..self.slack.len()).find(|&period| product.lots[period] > 0.0)?;
        let (covered, units) = ((next - self.at) as f64, product.lots[next]);
        let cost = product.setup_cost + self.holding[at];
        let before = if product.lots[self.at] > 0.0 { cost / covered } else { 0.0 };
        Some((
            next,
            (before - (cost + product.holding_cost * covered * units) / (covered + 1.0))
                / (product.unit_time * units).max(1e-12),
        ))
    }

    /// The first later period that the periods after this one cannot meet, and the time they lack.
    fn first_shortfall(&self) -> Option<(usize, f64)> {
        let mut room = 0.0;
        (self.at + 1..self.slack.len()).find_map(|period| {
            room += self.slack[period];
            (room < -1e-9).then_some((period, -room))
        })
    }

    /// False if they do not fit.
    fn take_in(&mut self, at: usize, from: usize, units: f64) -> bool {
        let product = &mut self.products[at];
        let (here, there) = (product.lots[self.at], product.lots[from]);
        let time = product.time(here + units) - product.time(here);
        if time > self.slack[self.at] + 1e-9 {
            return false;
        }
        self.slack[self.at] -= time;
        self.slack[from] += product.time(there) - product.time(there - units);
        (product.lots[self.at], product.lots[from]) = (here + units, there - units);
        self.holding[at] += product.holding_cost * (from - self.at) as f64 * units;
        true
    }

    fn extend_lots(&mut self) {
        // The bits of numbers above 0 are in the order of the numbers.
        let entry = |period: &Self, at: usize| {
            let (next, gain) = period
                .gain(at)
                .filter(|&(_, gain)| gain >= 0.0 && period.products[at].lots[period.at] > 0.0)?;
            Some((gain.to_bits(), at, next))
        };
        let mut candidates: BinaryHeap<_> =
            (0..self.products.len()).filter_map(|at| entry(self, at)).collect();
        while let Some((_, at, next)) = candidates.pop() {
            if self.first_shortfall().is_none_or(|(short, _)| next <= short)
                && self.take_in(at, next, self.products[at].lots[next])
            {
                candidates.extend(entry(self, at));
            }
        }
    }

    fn make_room(&mut self) {
        while let Some((short, time)) = self.first_shortfall() {
            let mut candidates: Vec<_> = (0..self.products.len())
                .filter_map(|at| Some((at, self.gain(at).filter(|&(next, _)| next <= short)?)))
                .collect();
            candidates.sort_by(|(_, a), (_, b)| b.1.total_cmp(&a.1));
            let take = |(at, (next, _)): (usize, (usize, f64))| {
                let product = &self.products[at];
                self.take_in(at, next, product.lots[next].min(time / product.unit_time))
            };
            if !candidates.into_iter().any(take) {
                return;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_products_get_the_indices_and_lots_worked_out_by_hand() {
        let product = |setup_cost, demand| Product {
            lots: vec![demand; 3],
            unit_time: 1.0,
            setup_time: 0.0,
            setup_cost,
            holding_cost: 1.0,
        };
        let mut products = [product(100.0, 30.0), product(30.0, 20.0)];
        let first =
            Period { at: 0, products: &mut products, slack: &mut [50.0; 3], holding: vec![0.0; 2] };
        assert_eq!([first.gain(0), first.gain(1)], [Some((1, 7.0 / 6.0)), Some((1, 0.25))]);
        construct(&mut products, &[100.0; 3]);
        assert_eq!(products.map(|product| product.lots), [[60.0, 0.0, 30.0], [40.0, 0.0, 20.0]]);
    }
}

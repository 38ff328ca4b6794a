//! Goes through every set of surgeries, and cuts the prices wherever a tray would earn anything.
//! Cuts only lower what trays earn, so one pass leaves prices that prove a bound.

use super::filling::Rent;
use super::market::{Group, Market};
use crate::engine::Search;
use crate::engine::simd::{add, add_multiple, combine, highest};
use crate::trays::Plan;

/// Sums over a set of surgeries, at the prices from before the pass. No later prices earn more.
#[derive(Clone)]
struct Sums {
    /// What one unit of each layer earns, before owning it.
    by_layer: Vec<f64>,
    /// What each given tray earns, before owning it.
    by_given: Vec<f64>,
    by_day: Vec<i32>,
    entry: f64,
}

struct Audit<'a, 'm, 's> {
    market: &'a mut Market<'m>,
    search: &'a mut Search<'s, Plan>,
    until_share: f64,
    /// By surgery.
    own: Vec<Sums>,
    /// By surgery, the most that it and all after it can add.
    hope: Vec<Sums>,
    /// By the size of the set that is visited.
    path: Vec<Sums>,
    owning_by_layer: Vec<f64>,
    owning_by_given: Vec<f64>,
    gains: Vec<f64>,
    cut: Vec<Group>,
    /// By the size of a set, the last rent that a best tray had.
    rents: Vec<Rent>,
}

/// The groups that were cut, or `None` if it was not finished.
pub(super) fn audit(
    market: &mut Market,
    until_share: f64,
    search: &mut Search<Plan>,
) -> Option<Vec<Group>> {
    let (units, count) = (&market.problem.units, market.buyers.len());
    let none = Sums {
        by_layer: vec![0.0; market.layers.len()],
        by_given: vec![0.0; market.given.len()],
        by_day: vec![0; market.problem.instance.days.len()],
        entry: 0.0,
    };
    let own: Vec<Sums> = (0..count).map(|at| own_sums(market, at, none.clone())).collect();
    let mut hope = vec![none.clone(); count + 1];
    for at in (0..count).rev() {
        let add = |later: &[f64], own: &[f64]| {
            later.iter().zip(own).map(|(later, own)| later + own.max(0.0)).collect()
        };
        // An entry fee takes at least its share of all that the surgery could earn.
        let kept = (1.0
            + own[at].entry
                / market.filling.at_most(&own[at].by_layer, Rent::default()).max(1e-300))
        .clamp(0.0, 1.0);
        let net: Vec<f64> = own[at].by_layer.iter().map(|gain| kept * gain).collect();
        hope[at].by_layer = add(&hope[at + 1].by_layer, &net);
        hope[at].by_given = add(&hope[at + 1].by_given, &own[at].by_given);
        hope[at].entry = hope[at + 1].entry + own[at].entry.max(0.0);
    }
    let owning =
        |held: &Vec<f64>| held.iter().zip(units).map(|(held, unit)| held * unit.owning).sum();
    let mut audit = Audit {
        owning_by_layer: market.layers.iter().map(|&at| units[at].owning).collect(),
        owning_by_given: market.given.iter().map(owning).collect(),
        gains: none.by_layer.clone(),
        path: vec![none; count + 1],
        cut: Vec::new(),
        rents: vec![Rent::default(); count + 1],
        market,
        search,
        until_share,
        own,
        hope,
    };
    audit.extend(0, 0).map(|()| audit.cut)
}

fn own_sums(market: &Market, at: usize, mut sums: Sums) -> Sums {
    let (buyer, units) = (&market.buyers[at], &market.problem.units);
    sums.entry = buyer.entry_gain();
    buyer.by_day.iter().for_each(|&(day, count)| sums.by_day[day] = count as i32);
    for (gain, &at) in sums.by_layer.iter_mut().zip(&market.layers) {
        *gain = -units[at].sterilizing * buyer.operations;
    }
    for (gain, held) in sums.by_given.iter_mut().zip(&market.given) {
        *gain = sums.entry
            - buyer.operations
                * held.iter().zip(units).map(|(held, unit)| held * unit.sterilizing).sum::<f64>();
    }
    for &(instrument, price) in &buyer.needs {
        let layers = &mut sums.by_layer[market.first_layer[instrument]..][..price.wanted as usize];
        layers.iter_mut().for_each(|gain| *gain += price.value);
        for (gain, held) in sums.by_given.iter_mut().zip(&market.given) {
            *gain += price.value * held[instrument].min(price.wanted);
        }
    }
    sums
}

impl Audit<'_, '_, '_> {
    /// Visits every set that adds surgeries from `first` on to `members`.
    fn extend(&mut self, members: u64, first: usize) -> Option<()> {
        let size = members.count_ones() as usize;
        for added in first..self.own.len() {
            let ([before, now], own) =
                (self.path.get_disjoint_mut([size, size + 1]).ok()?, &self.own[added]);
            add(&mut now.by_layer, &before.by_layer, &own.by_layer);
            add(&mut now.by_given, &before.by_given, &own.by_given);
            add(&mut now.by_day, &before.by_day, &own.by_day);
            now.entry = before.entry + own.entry;
            let copies = highest(&now.by_day).into();
            self.market.steps +=
                (10 + now.by_layer.len() / 2 + now.by_day.len() / 8 + now.by_given.len()) as u64;
            if self.visit(members | 1 << added, copies, added + 1)? {
                self.extend(members | 1 << added, added + 1)?;
            }
        }
        if self.market.steps > 100_000 {
            self.search.budget.spend(std::mem::take(&mut self.market.steps));
            (self.search.budget.share_used() < self.until_share && !self.search.is_over())
                .then_some(())?;
        }
        Some(())
    }

    /// Returns whether a larger set could earn anything.
    fn visit(&mut self, members: u64, copies: f64, next: usize) -> Option<bool> {
        let (sums, hope) = (&self.path[members.count_ones() as usize], &self.hope[next]);
        let (mut suspects, mut has_hope) = (Vec::new(), false);
        for (at, gain) in sums.by_given.iter().enumerate() {
            let profit =
                gain - self.owning_by_given[at] * copies - self.market.fixed_cost(copies, true);
            suspects.extend((profit > 0.0).then_some(Some(at)));
            has_hope |= profit + hope.by_given[at] > 0.0;
        }
        let net = |sum: f64, owning: f64| sum - owning * copies;
        combine(&mut self.gains, &sums.by_layer, &self.owning_by_layer, net);
        let to_beat = self.market.fixed_cost(copies, false) - sums.entry;
        let (Market { filling, steps, .. }, rent) =
            (&mut *self.market, &mut self.rents[members.count_ones() as usize]);
        if filling.at_most(&self.gains, *rent) > to_beat {
            let earned;
            (earned, *rent) = filling.fill(&self.gains, steps);
            suspects.extend((earned > to_beat).then_some(None));
        }
        if next < self.own.len() && !has_hope {
            add_multiple(&mut self.gains, 1.0, &hope.by_layer);
            has_hope = filling.at_most(&self.gains, *rent) + hope.entry > to_beat;
            *steps += self.gains.len() as u64 / 3;
        }
        for given in suspects {
            if self.market.settle((members, given), copies)? > 0 {
                self.cut.push((members, given));
            }
        }
        Some(has_hope)
    }
}

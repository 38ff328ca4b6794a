//! Edits of one item's lots. They keep its stock up to date, and know nothing of other items.

use crate::engine::{Random, smaller};
use crate::factory::model::Item;

/// A lot of the item: its route among the item's, and its period.
pub type Spot = (usize, usize);

/// What it takes to put a new lot into a slot.
#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    /// Its quantity cannot change.
    Fixed,
    WithSetup,
    WithoutSetup,
}

/// How a component answers a change in its parents' lots. Each is a chance.
#[derive(Clone, Copy, Default)]
pub struct Habits {
    /// A lot moves to where it is now needed.
    pub follows: f64,
    /// What is now needed earlier gets a lot of its own.
    pub opens: f64,
    /// A lot is split where its parent's was.
    pub splits: f64,
    /// What is now needed later is made later.
    pub delays: f64,
}

pub struct Row<'a> {
    pub item: &'a Item,
    pub routes: usize,
    pub periods: usize,
    /// By route and period.
    pub lots: &'a mut [f64],
    pub access: &'a [Access],
    /// By the period in which a lot would have to start: the stock on its arrival.
    pub stock: &'a mut [f64],
    pub lots_before: &'a [f64],
    pub stock_before: &'a [f64],
    /// Less is rounding.
    pub dust: f64,
}

impl Row<'_> {
    #[inline]
    fn at(&self, (route, period): Spot) -> usize {
        route * self.periods + period
    }

    #[inline]
    pub fn lot(&self, spot: Spot) -> f64 {
        self.lots[self.at(spot)]
    }

    #[inline]
    pub fn is_free(&self, spot: Spot) -> bool {
        spot.1 < self.stock.len() && self.access[self.at(spot)] != Access::Fixed
    }

    #[inline(always)]
    fn find_in(&self, period: usize, or_without_setup: bool) -> Option<Spot> {
        let (mut route, mut at) = (0, period);
        while let Some((&lot, &access)) = self.lots.get(at).zip(self.access.get(at)) {
            let is_ready = or_without_setup && access == Access::WithoutSetup;
            if is_ready || (lot > 0.0 && access != Access::Fixed) {
                return Some((route, period));
            }
            (route, at) = (route + 1, at + self.periods);
        }
        None
    }

    #[inline]
    fn find_before(&self, mut period: usize, or_without_setup: bool) -> Option<Spot> {
        loop {
            period = period.checked_sub(1)?;
            if let Some(spot) = self.find_in(period, or_without_setup) {
                return Some(spot);
            }
        }
    }

    #[inline]
    fn find_after(&self, period: usize, or_without_setup: bool) -> Option<Spot> {
        for period in period + 1..self.stock.len() {
            if let Some(spot) = self.find_in(period, or_without_setup) {
                return Some(spot);
            }
        }
        None
    }

    /// The last place before this period that can take more without a setup.
    #[inline]
    pub fn ready_before(&self, period: usize) -> Option<Spot> {
        self.find_before(period, true)
    }

    pub fn ready_after(&self, period: usize) -> Option<Spot> {
        self.find_after(period, true)
    }

    pub fn lot_before(&self, period: usize) -> Option<Spot> {
        self.find_before(period, false)
    }

    pub fn lot_after(&self, period: usize) -> Option<Spot> {
        self.find_after(period, false)
    }

    /// In units of a lot: what could be made at `to` in place of `from` with no shortage.
    pub fn spare(&self, from: usize, to: usize) -> f64 {
        self.stock[from..to].iter().copied().fold(f64::INFINITY, smaller) / self.item.good_share
    }

    pub fn add(&mut self, spot: Spot, units: f64) {
        let units = if self.lot(spot) + units < self.dust { -self.lot(spot) } else { units };
        self.lots[self.at(spot)] += units;
        self.stock[spot.1..].iter_mut().for_each(|stock| *stock += self.item.good_share * units);
    }

    /// Moves up to this many units, and returns how many.
    pub fn shift(&mut self, from: Spot, to: Spot, units: f64) -> f64 {
        if units < self.dust || from == to {
            return 0.0;
        }
        let units = if units > self.lot(from) - self.dust { self.lot(from) } else { units };
        self.lots[self.at(from)] -= units;
        self.lots[self.at(to)] += units;
        let (between, change) =
            if from.1 < to.1 { (from.1..to.1, -units) } else { (to.1..from.1, units) };
        self.stock[between].iter_mut().for_each(|stock| *stock += self.item.good_share * change);
        units
    }

    /// Takes over what the lot before makes for this period and later ones.
    pub fn top_up(&mut self, spot: Spot) {
        if let Some(earlier) = self.lot_before(spot.1) {
            self.shift(earlier, spot, self.spare(earlier.1, spot.1));
        }
    }

    /// Makes here this share of what is late after it. What would never be made is new, and later
    /// lots give the rest. Returns whether anything is late.
    pub fn catch_up(&mut self, spot: Spot, share: f64) -> bool {
        let mut late = -share * self.stock[spot.1] / self.item.good_share;
        let is_late = late >= self.dust;
        let new = late.min(-self.stock[self.stock.len() - 1] / self.item.good_share);
        if new >= self.dust {
            self.add(spot, new);
            late -= new;
        }
        while late >= self.dust
            && let Some(later) = self.lot_after(spot.1)
        {
            late -= self.shift(later, spot, late);
        }
        is_late
    }

    /// Makes earlier whatever is shorter than it was.
    pub fn cover(&mut self, habits: Habits, random: &mut Random) {
        for period in 0..self.stock.len() {
            if self.stock[period] < -self.dust {
                self.cover_in(period, habits, random);
            }
        }
    }

    /// Apart, so that the search for a shortage stays a tight loop.
    #[inline(never)]
    fn cover_in(
        &mut self,
        period: usize,
        Habits { follows, opens, .. }: Habits,
        random: &mut Random,
    ) {
        let allowed = if self.item.backlog_cost.is_some() && period + 1 < self.stock.len() {
            self.stock_before[period].min(0.0)
        } else {
            0.0
        };
        let mut short = (allowed - self.stock[period]) / self.item.good_share;
        if short < self.dust {
            return;
        }
        let ready = self.ready_before(period + 1);
        if ready.is_none_or(|spot| spot.1 < period && follows > 0.0 && random.chance(follows))
            && let Some(later) = self
                .lot_after(period)
                .filter(|later| self.is_free((later.0, period)) && later.1 > period)
            && self.lots_before[self.at((later.0, period))] == 0.0
        {
            short -= self.shift(later, (later.0, period), f64::INFINITY);
            self.top_up((later.0, period));
        }
        let new = || {
            (0..self.routes)
                .map(|route| (route, period))
                .find(|&spot| self.is_free(spot) && self.lots_before[self.at(spot)] == 0.0)
        };
        let opens = opens > 0.0 && self.find_in(period, true).is_none() && random.chance(opens);
        let Some(target) =
            opens.then(new).flatten().or_else(|| self.ready_before(period + 1)).or_else(new)
        else {
            return;
        };
        while short >= self.dust
            && let Some(later) = self.lot_after(period)
        {
            short -= self.shift(later, target, short);
        }
        if short >= self.dust {
            self.add(target, short);
        }
    }

    /// Makes later whatever is needed later than it was, and drops what is no longer needed.
    pub fn ease(&mut self, habits: Habits, random: &mut Random) {
        let end = self.stock.len();
        for period in 1..end {
            let gain = self.stock[period - 1] - self.stock_before[period - 1];
            if gain <= self.dust {
                continue;
            }
            let here = self.find_in(period, true);
            let is_needed_here = self.stock[period] - self.stock_before[period] < gain - self.dust;
            let Some(earlier) =
                (here.is_some() || is_needed_here).then(|| self.lot_before(period)).flatten()
            else {
                continue;
            };
            let spare = self.spare(earlier.1, period);
            let (chance, to, units) = match here {
                Some(spot) => (habits.delays, spot, spare.min(gain / self.item.good_share)),
                None if spare > self.lot(earlier) - self.dust => {
                    (habits.follows, (earlier.0, period), spare)
                }
                None => (habits.splits, (earlier.0, period), spare),
            };
            if chance > 0.0 && self.is_free(to) && random.chance(chance) {
                self.shift(earlier, to, units);
            }
        }
        while end > 0
            && self.stock[end - 1] > self.dust
            && let Some(spot) = self.lot_before(end)
        {
            let (spare, lot) = (self.spare(spot.1, end), self.lot(spot));
            self.add(spot, -spare.clamp(0.0, lot));
            if spare < lot {
                break;
            }
        }
    }

    /// Where a period has lots on several resources, the newest takes them all.
    pub fn join_splits(&mut self) {
        let routes = 0..self.item.operations.len();
        for period in 0..self.stock.len() {
            let is_new = |route: usize| {
                self.lot((route, period)) > 0.0 && self.lots_before[self.at((route, period))] == 0.0
            };
            let Some(taker) = routes.clone().find(|&route| is_new(route)) else { continue };
            for route in routes.clone().filter(|&route| route != taker) {
                let at = self.at((route, period));
                self.lots[self.at((taker, period))] += std::mem::take(&mut self.lots[at]);
            }
        }
    }

    pub fn fit_sizes(&mut self) {
        if self.item.sizes.most.is_finite() {
            self.cap_lots(self.item.sizes.rounded_down(self.item.sizes.most));
        }
        self.round_lots();
    }

    /// Passes what is above the largest lot to earlier lots.
    fn cap_lots(&mut self, largest: f64) {
        let mut beyond = 0.0;
        for period in (0..self.stock.len()).rev() {
            for spot in (0..self.routes).rev().map(|route| (route, period)) {
                let is_open =
                    self.lot(spot) > 0.0 || self.access[self.at(spot)] == Access::WithoutSetup;
                let is_last_chance = || {
                    beyond > self.dust
                        && self.lot_before(period + usize::from(self.item.is_unsplit)).is_none()
                };
                if self.is_free(spot) && (is_open || is_last_chance()) {
                    let change = smaller(beyond, largest - self.lot(spot));
                    // Most lots stay, and then so do their stocks.
                    if change != 0.0 || self.lot(spot) < self.dust {
                        self.add(spot, change);
                    }
                    beyond -= change;
                }
            }
        }
    }

    /// Rounds up, from the first lot on.
    fn round_lots(&mut self) {
        let (mut ahead, sizes) = (0.0, self.item.sizes);
        for period in 0..self.stock.len() {
            for spot in (0..self.routes).map(|route| (route, period)) {
                let (lot, needed) = (self.lot(spot), self.lot(spot) - ahead);
                if lot <= 0.0 || !self.is_free(spot) {
                    continue;
                }
                let sized = if needed > self.dust {
                    self.item.sizes.rounded_up(needed - self.dust)
                } else {
                    0.0
                };
                let sized =
                    if sizes.multiple == 0.0 && sized > sizes.least { needed } else { sized };
                if sized != lot {
                    self.add(spot, sized - lot);
                    self.lots[self.at(spot)] = sized;
                    ahead += sized - lot;
                }
            }
        }
    }
}

//! Prices for what the surgeries need. If no possible tray earns more at these prices than it
//! costs, no plan costs less than all needs are worth.

use super::filling::Filling;
use super::floor::Floor;
use crate::trays::methods::layout::Design;
use crate::trays::methods::problem::Problem;

/// How readily the price of opening a tray moves, beside those of the instruments together.
const OPENING_WEIGHT: f64 = 0.1;
const MOST_CUTS: usize = 300;

/// A set of surgeries as bits, and the given tray that they open, or `None` for any contents.
pub(super) type Group = (u64, Option<usize>);

#[derive(Clone, Copy)]
pub(super) struct Price {
    pub value: f64,
    /// How many the surgery must buy.
    pub wanted: f64,
    /// How readily it moves.
    weight: f64,
    ceiling: f64,
    /// How many more are bought if a tray is opened several times, where that pays.
    repeated: f64,
}

pub(super) struct Buyer {
    pub operations: f64,
    pub by_day: Vec<(usize, u32)>,
    /// Each with its instrument. The price is for one unit.
    pub needs: Vec<(usize, Price)>,
    /// For each different tray that it must open, up to two.
    opening: Price,
    /// What opening a tray costs it, unless that is counted as unavoidable.
    opening_cost: f64,
    /// The most that it gains by opening one tray several times.
    repeat_gain: f64,
    /// The openings that it pays for in any case, instead of with each tray.
    prepaid: f64,
    /// The least that its operations cost.
    floor: f64,
}

pub(super) struct Market<'a> {
    pub problem: &'a Problem<'a>,
    /// The most frequent surgeries. The others are counted at their floor.
    pub buyers: Vec<Buyer>,
    /// Those that may yet be admitted, the next one last.
    waiting: Vec<Buyer>,
    /// By instrument, where its first, second and further units stand among the layers.
    pub first_layer: Vec<usize>,
    /// The instrument of each layer.
    pub layers: Vec<usize>,
    /// The trays that are no change, as the quantity of each instrument.
    pub given: Vec<Vec<f64>>,
    /// What a type is charged for the cap on types, and a new tray for the cap on changes.
    fees: [Price; 2],
    /// The floor of the surgeries that can never be admitted.
    unpriced: f64,
    /// By layer, what it earns for the group that was looked at last.
    gains: Vec<f64>,
    pub filling: Filling,
    pub steps: u64,
}

impl Price {
    fn new(value: f64, wanted: f64, room: f64, ceiling: f64) -> Self {
        let weight = if wanted > 0.0 { room / (wanted * wanted) } else { 0.0 };
        Self {
            value: if wanted > 0.0 { value.min(ceiling) } else { 0.0 },
            wanted,
            weight,
            ceiling,
            repeated: 0.0,
        }
    }

    fn shift(&mut self, by: f64) {
        self.value = (self.value + self.weight * by).clamp(0.0, self.ceiling);
    }
}

impl Buyer {
    /// What it pays for any tray that it opens, before the instruments.
    pub fn entry_gain(&self) -> f64 {
        self.opening.value + self.repeat_gain - self.opening_cost
    }

    /// A tray that is opened several times counts as two different ones only if it is the only one.
    fn find_repeat_gain(&mut self, problem: &Problem) {
        let most = self.needs.iter().map(|(_, price)| price.wanted).fold(2.0, f64::max);
        let (mut best, operations) = ((0.0, 1.0, false), self.operations);
        let further = |&(at, price): &(usize, Price), times: f64, is_only: bool| {
            let unit = &problem.units[at];
            let with = |held: f64| {
                let units = (times * held).min(price.wanted) - held;
                (units * price.value - (times - 1.0) * held * unit.sterilizing * operations, units)
            };
            let (fewer, enough) =
                (with((price.wanted / times).floor()), with((price.wanted / times).ceil()));
            let better = if fewer.0 > enough.0 { fewer } else { enough };
            match better {
                _ if is_only && !unit.may_be_wrapped => enough,
                (gain, _) if gain > 0.0 => better,
                _ => (0.0, 0.0),
            }
        };
        for times in (2..=most as u32).map(f64::from) {
            for is_only in [false, true].into_iter().take(self.opening.wanted.max(1.0) as usize) {
                let units: f64 =
                    self.needs.iter().map(|need| further(need, times, is_only).0).sum();
                let gain = units + f64::from(is_only) * self.opening.value
                    - (times - 1.0) * self.opening_cost;
                if gain > best.0 {
                    best = (gain, times, is_only);
                }
            }
        }
        let (gain, times, is_only) = best;
        (self.repeat_gain, self.opening.repeated) = (gain, f64::from(is_only));
        for need in &mut self.needs {
            need.1.repeated = if gain > 0.0 { further(need, times, is_only).1 } else { 0.0 };
        }
    }
}

impl<'a> Market<'a> {
    pub fn new(problem: &'a Problem<'a>, floor: &Floor) -> Self {
        let (instance, mut first_layer, mut layers) = (problem.instance, Vec::new(), Vec::new());
        for at in 0..problem.units.len() {
            first_layer.push(layers.len());
            layers.extend((0..problem.largest_need(at)).map(|_| at));
        }
        let mut all_room = 0.0;
        let mut buyer = |&at: &usize| {
            let (surgery, fewest) = (&instance.surgeries[at], floor.fewest_trays[at] as f64);
            let mut opening_cost = problem.opening_cost * surgery.operations;
            let owning: f64 = surgery
                .needs
                .iter()
                .map(|it| problem.units[it.instrument].owning * f64::from(it.quantity))
                .sum();
            let room = f64::from(surgery.daily_peak) * (instance.prices.copy + owning)
                + instance.prices.tray_type
                + opening_cost;
            all_room += room;
            let prepaid =
                if fewest > 2.0 { fewest * std::mem::take(&mut opening_cost) } else { 0.0 };
            let needs = surgery.needs.iter().map(|need| {
                let sterilizing = problem.units[need.instrument].sterilizing * surgery.operations;
                let ceiling = problem.wrapping_cost(at, need.instrument).unwrap_or(f64::MAX);
                (
                    need.instrument,
                    Price::new(
                        sterilizing,
                        need.quantity.into(),
                        room / surgery.needs.len() as f64,
                        ceiling,
                    ),
                )
            });
            Buyer {
                operations: surgery.operations,
                by_day: surgery.by_day.clone(),
                needs: needs.collect(),
                opening: Price::new(opening_cost, fewest.min(2.0), OPENING_WEIGHT * room, f64::MAX),
                opening_cost,
                repeat_gain: 0.0,
                prepaid,
                floor: floor.use_costs[at],
            }
        };
        let mut waiting: Vec<Buyer> = problem.scheduled.iter().map(&mut buyer).collect();
        // With the most frequent first, an audit can leave out most sets early.
        waiting.sort_by(|a, b| a.operations.total_cmp(&b.operations));
        let beyond = waiting.len().saturating_sub(u64::BITS as usize);
        let unpriced = waiting.drain(..beyond).map(|buyer| buyer.floor).sum();
        let caps = [
            instance.limits.tray_types.map(|most| most as f64),
            problem.changes_left().map(|left| left as f64),
        ];
        let fee = |cap: Option<f64>| Price {
            weight: cap.map_or(0.0, |cap| 0.1 * all_room / (cap * cap).max(1.0)),
            ..Price::new(0.0, cap.unwrap_or(0.0), 0.0, f64::MAX)
        };
        let dense = |design: &Design| {
            let mut held = vec![0.0; problem.units.len()];
            design.contents.iter().for_each(|&(at, quantity)| held[at] = quantity.into());
            held
        };
        let given =
            Design::given(problem).iter().filter(|_| caps[1].is_some()).map(dense).collect();
        let (gains, filling) = (vec![0.0; layers.len()], Filling::new(problem, &layers));
        Self {
            problem,
            buyers: Vec::new(),
            waiting,
            first_layer,
            layers,
            given,
            fees: caps.map(fee),
            unpriced,
            gains,
            filling,
            steps: 0,
        }
    }

    /// Prices up to so many more surgeries. Returns whether there were any.
    pub fn admit(&mut self, count: usize) -> bool {
        let staying = self.waiting.len().saturating_sub(count);
        let before = self.buyers.len();
        self.buyers.extend(self.waiting.drain(staying..).rev());
        self.buyers[before..].iter_mut().for_each(|buyer| buyer.find_repeat_gain(self.problem));
        self.buyers.len() > before
    }

    /// A bound, once no group earns anything.
    pub fn worth(&self) -> f64 {
        let prices = self
            .buyers
            .iter()
            .flat_map(|buyer| buyer.needs.iter().map(|it| &it.1).chain([&buyer.opening]));
        let total = |price: &Price| price.value * price.wanted;
        self.unpriced
            + self.waiting.iter().map(|buyer| buyer.floor).sum::<f64>()
            + self.buyers.iter().map(|buyer| buyer.prepaid).sum::<f64>()
            + prices.map(total).sum::<f64>()
            - self.fees.iter().map(total).sum::<f64>()
    }

    /// Raises the worth, by about this share of what the trays cost.
    pub fn inflate(&mut self, share: f64) {
        for buyer in &mut self.buyers {
            let prices = buyer.needs.iter_mut().map(|it| &mut it.1).chain([&mut buyer.opening]);
            prices.for_each(|price| price.shift(share * price.wanted));
            buyer.find_repeat_gain(self.problem);
            self.steps += 20 * buyer.needs.len() as u64;
        }
        self.fees.iter_mut().for_each(|fee| fee.shift(-share * fee.wanted));
    }

    /// What a tray costs apart from its instruments and its openings.
    pub fn fixed_cost(&self, copies: f64, is_given: bool) -> f64 {
        let prices = &self.problem.instance.prices;
        copies * prices.copy
            + prices.tray_type
            + self.fees[0].value
            + if is_given { 0.0 } else { self.fees[1].value }
    }

    pub fn copies(&self, members: u64) -> f64 {
        let mut by_day = vec![0; self.problem.instance.days.len()];
        for at in bits(members) {
            self.buyers[at].by_day.iter().for_each(|&(day, count)| by_day[day] += count);
        }
        by_day.into_iter().max().unwrap_or(0).into()
    }

    /// What the group's best tray earns beyond its cost.
    fn profit(&mut self, (members, given): Group, copies: f64) -> f64 {
        let operations: f64 = bits(members).map(|at| self.buyers[at].operations).sum();
        let units = &self.problem.units;
        let cost = |at: usize| units[at].sterilizing * operations + units[at].owning * copies;
        let mut gains = std::mem::take(&mut self.gains);
        gains
            .iter_mut()
            .zip(&self.layers)
            .for_each(|(gain, &at)| *gain = if given.is_some() { 0.0 } else { -cost(at) });
        let mut profit = -self.fixed_cost(copies, given.is_some());
        for buyer in bits(members).map(|at| &self.buyers[at]) {
            profit += buyer.entry_gain();
            for (at, price) in &buyer.needs {
                gains[self.first_layer[*at]..][..price.wanted as usize]
                    .iter_mut()
                    .for_each(|gain| *gain += price.value);
            }
            self.steps += buyer.needs.len() as u64;
        }
        if let Some(contents) = given.map(|at| &self.given[at]) {
            for (layer, &at) in self.layers.iter().enumerate() {
                self.filling.held[layer] =
                    f64::from(((layer - self.first_layer[at]) as f64) < contents[at]);
                profit += self.filling.held[layer] * gains[layer];
            }
            profit -= contents.iter().enumerate().map(|(at, held)| held * cost(at)).sum::<f64>();
        } else {
            profit += self.filling.fill(&gains, &mut self.steps).0;
        }
        self.steps += gains.len() as u64;
        self.gains = gains;
        profit
    }

    /// If the group earns anything, lowers its members' prices by as little as takes that away from
    /// its best tray. No group earns more for it.
    pub fn cut(&mut self, group: Group, copies: f64) -> bool {
        let profit = self.profit(group, copies);
        if profit <= 0.0 {
            return false;
        }
        let bought = |&(at, price): &(usize, Price)| {
            let units = self.filling.held[self.first_layer[at]..][..price.wanted as usize]
                .iter()
                .sum::<f64>();
            if price.value > 0.0 { units + price.repeated } else { 0.0 }
        };
        let opened = |price: &Price| if price.value > 0.0 { 1.0 + price.repeated } else { 0.0 };
        let fees = if group.1.is_some() { 1 } else { 2 };
        let mut give = self.fees[..fees].iter().map(|fee| fee.weight).sum::<f64>();
        for buyer in bits(group.0).map(|at| &self.buyers[at]) {
            give += buyer.opening.weight * opened(&buyer.opening).powi(2);
            give +=
                buyer.needs.iter().map(|need| need.1.weight * bought(need).powi(2)).sum::<f64>();
        }
        // A little more, so that rounding leaves no profit.
        let by = profit / give.max(1e-300) * (1.0 + 1e-6) + 1e-9;
        for at in bits(group.0) {
            let buyer = &mut self.buyers[at];
            buyer.opening.shift(-by * opened(&buyer.opening));
            for need in &mut buyer.needs {
                need.1.shift(-by * bought(need));
            }
            if buyer.repeat_gain > 0.0 {
                buyer.find_repeat_gain(self.problem);
            }
            self.steps += buyer.needs.len() as u64 * if buyer.repeat_gain > 0.0 { 24 } else { 4 };
        }
        self.fees[..fees].iter_mut().for_each(|fee| fee.shift(by));
        true
    }

    /// Cuts until the group earns nothing. Returns the number of cuts, or `None` if that fails.
    pub fn settle(&mut self, group: Group, copies: f64) -> Option<usize> {
        (0..MOST_CUTS).find(|_| !self.cut(group, copies))
    }
}

pub(super) fn bits(mut members: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let at = (members != 0).then(|| members.trailing_zeros() as usize)?;
        members &= members - 1;
        Some(at)
    })
}

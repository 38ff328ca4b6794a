//! The price of sharing. A tray's copies are charged to its users by their operations, and what it
//! sterilizes in vain to those who need that instrument. More partners make a surgery's part of the
//! copies smaller and its part of the waste larger, so no plan charges it less than a certain sum.

use super::MIXES;
use super::floor::Floor;
use crate::engine::{Budget, smaller};
use crate::trays::instance::{Demand, Need, Prices};
use crate::trays::methods::problem::Problem;

/// A surgery's instruments are divided among its trays in this many steps.
const PARTS: usize = 24;
/// The operations on a tray are followed in steps of this ratio.
const GROWTH: f64 = 1.03;
/// Only instruments that at most so many surgeries need are counted. Each limit gives a bound.
const RARITIES: [usize; 7] = [1, 2, 4, 7, 12, 24, usize::MAX];

type ByMix = [f64; MIXES.len()];

#[derive(Clone, Copy)]
struct Partner {
    operations: f64,
    /// What it costs to sterilize one of each counted instrument that both need.
    overlap: f64,
    /// The copies that a tray for both takes.
    joint_peak: u32,
}

pub(super) struct Sharing<'a> {
    problem: &'a Problem<'a>,
    floor: &'a Floor,
    prices: Prices,
    /// By copies, the most operations that they can serve. Empty without a schedule.
    reach: Vec<f64>,
    own_days: Vec<u32>,
}

impl<'a> Sharing<'a> {
    pub fn new(problem: &'a Problem<'a>, floor: &'a Floor, prices: Prices) -> Self {
        let instance = problem.instance;
        let mut totals = vec![0; instance.days.len()];
        for &surgery in &problem.scheduled {
            instance.surgeries[surgery]
                .by_day
                .iter()
                .for_each(|&(day, count)| totals[day] += count);
        }
        totals.sort_unstable();
        let busiest = totals.last().copied().filter(|_| instance.demand == Demand::Schedule);
        let days_with =
            |copies: u32| (totals.len() - totals.partition_point(|&it| it < copies)) as f64;
        let reach = (1..=busiest.unwrap_or(0)).scan(0.0, |served, copies| {
            *served += days_with(copies);
            Some(*served)
        });
        Self {
            problem,
            floor,
            prices,
            reach: reach.collect(),
            own_days: vec![0; instance.days.len()],
        }
    }

    /// Beyond the floor.
    pub fn least_share(&mut self, surgery: usize, budget: &mut Budget) -> ByMix {
        let problem = self.problem;
        let mut partners = self.partners(surgery, budget);
        let mut needs: Vec<usize> = problem.needs[surgery].iter().map(|it| it.instrument).collect();
        needs.retain(|&at| !problem.units[at].may_be_wrapped);
        needs.sort_by_key(|&at| problem.needed_by[at].len());
        let (mut best, mut counted, mut needs) =
            ([0.0; MIXES.len()], 0.0, needs.into_iter().peekable());
        for rarity in RARITIES {
            let mut has_grown = false;
            while let Some(at) = needs.next_if(|&at| problem.needed_by[at].len() <= rarity) {
                let cost = problem.units[at].sterilizing;
                (counted, has_grown) = (counted + cost, true);
                problem.needed_by[at]
                    .iter()
                    .for_each(|&(other, _)| partners[other].overlap += cost);
            }
            if has_grown {
                let mut ranked = partners.clone();
                ranked.retain(|partner| partner.operations > 0.0);
                ranked.sort_by(|a, b| b.overlap.total_cmp(&a.overlap));
                let costs = self.tray_costs(surgery, counted, &ranked, budget);
                for (mix, best) in best.iter_mut().enumerate() {
                    *best = self.cheapest_division(surgery, &costs.map(|it| it[mix])).max(*best);
                }
            }
        }
        best
    }

    /// By surgery. Those that cannot be partners have no operations.
    fn partners(&mut self, surgery: usize, budget: &mut Budget) -> Vec<Partner> {
        let surgeries = &self.problem.instance.surgeries;
        let own = &surgeries[surgery];
        own.by_day.iter().for_each(|&(day, count)| self.own_days[day] = count);
        let mut partners =
            vec![Partner { operations: 0.0, overlap: 0.0, joint_peak: 0 }; surgeries.len()];
        for &at in self.problem.scheduled.iter().filter(|&&at| at != surgery) {
            let together =
                surgeries[at].by_day.iter().map(|&(day, count)| count + self.own_days[day]);
            partners[at].joint_peak = together.fold(own.daily_peak, u32::max);
            partners[at].operations = surgeries[at].operations;
            budget.spend(20 + surgeries[at].by_day.len() as u64 / 2);
        }
        own.by_day.iter().for_each(|&(day, _)| self.own_days[day] = 0);
        partners
    }

    /// For each number of parts, the least that the surgery is charged for a tray that holds them.
    fn tray_costs(
        &self,
        surgery: usize,
        counted: f64,
        ranked: &[Partner],
        budget: &mut Budget,
    ) -> [ByMix; PARTS + 1] {
        let own = &self.problem.instance.surgeries[surgery];
        let prices = &self.prices;
        let alone = f64::from(own.daily_peak) * prices.copy + prices.tray_type;
        let mut costs = [MIXES.map(|mix| mix * alone); PARTS + 1];
        // A tray with more copies has more surgeries to choose its partners from.
        for further in 0..=2 {
            let copies = own.daily_peak + further;
            let is_possible = |partner: &&Partner| further == 2 || partner.joint_peak <= copies;
            let partners: Vec<Partner> = ranked.iter().filter(is_possible).copied().collect();
            let spans = self.spans(own.operations, copies, &partners);
            for (parts, costs) in costs.iter_mut().enumerate() {
                let held = counted * parts as f64 / PARTS as f64;
                let mut waste = Waste::new(own.operations, held, &partners);
                for &(operations, owning) in &spans {
                    let waste = waste.at(operations);
                    if waste >= costs[MIXES.len() - 1] {
                        break;
                    }
                    for (cost, mix) in costs.iter_mut().zip(MIXES) {
                        *cost = cost.min(mix * owning + waste);
                    }
                    budget.spend(3);
                }
            }
        }
        costs
    }

    /// Ranges of the operations on a tray: where each begins, and the least that the surgery pays
    /// for the tray's copies in it.
    fn spans(&self, own: f64, least_copies: u32, partners: &[Partner]) -> Vec<(f64, f64)> {
        let prices = &self.prices;
        let sizes = || partners.iter().map(|partner| partner.operations);
        let (mut from, all) =
            (own + sizes().fold(f64::INFINITY, f64::min), own + sizes().sum::<f64>());
        let mut spans = Vec::new();
        while from <= all {
            let to = (from * GROWTH).floor().min(all);
            let by_reach = self.reach.partition_point(|&served| served < from) + 1;
            let copies = f64::from(least_copies).max(by_reach as f64);
            spans.push((from, (copies * prices.copy + prices.tray_type) * own / to));
            from = to + 1.0;
        }
        spans
    }

    /// The cheapest way to hold all parts in different trays. More trays than the floor counts are
    /// opened at their price.
    fn cheapest_division(&self, surgery: usize, by_parts: &[f64; PARTS + 1]) -> f64 {
        let opening = self.problem.opening_cost * self.problem.operations(surgery);
        let mut best = by_parts[PARTS] + self.cost_of_one_type(surgery);
        // By the parts held so far. A tray may hold up to a part more than it is charged for.
        let of_one = |parts: usize| by_parts[parts.saturating_sub(1)];
        let mut least: [f64; PARTS + 1] = std::array::from_fn(of_one);
        for trays in 2..=PARTS {
            let openings = trays.saturating_sub(self.floor.counted_trays[surgery]) as f64 * opening;
            if trays as f64 * by_parts[0] + openings >= best {
                break;
            }
            least = std::array::from_fn(|held| {
                (0..=held)
                    .map(|last| least[held - last] + of_one(last))
                    .fold(f64::INFINITY, smaller)
            });
            best = best.min(least[PARTS] + openings);
        }
        best
    }

    /// Where one tray is too small, a surgery can open several of one type. Then it has too many of
    /// every instrument whose quantity does not divide evenly.
    fn cost_of_one_type(&self, surgery: usize) -> f64 {
        let (problem, fewest) = (self.problem, self.floor.fewest_trays[surgery].max(1) as u32);
        let needs = || {
            problem.needs[surgery].iter().filter(|it| !problem.units[it.instrument].may_be_wrapped)
        };
        let surplus = |times: u32| {
            let too_many =
                |need: &Need| f64::from(need.quantity.next_multiple_of(times) - need.quantity);
            needs()
                .map(|need| too_many(need) * problem.units[need.instrument].sterilizing)
                .sum::<f64>()
        };
        let most = needs().map(|need| need.quantity).fold(fewest, u32::max);
        problem.operations(surgery) * (fewest..=most).map(surplus).fold(f64::INFINITY, smaller)
    }
}

/// The least waste that a surgery is charged for a tray, as the operations on it grow. The partners
/// that need most of what it holds are taken first, the last of them in part.
struct Waste<'a> {
    own: f64,
    held: f64,
    partners: &'a [Partner],
    /// The operations of the surgery and of the partners taken whole.
    taken: f64,
    /// Those of them that need an instrument, on average over what is held.
    needing: f64,
}

impl<'a> Waste<'a> {
    fn new(own: f64, held: f64, partners: &'a [Partner]) -> Self {
        Self { own, held, partners, taken: own, needing: own }
    }

    /// For operations that rise from call to call.
    fn at(&mut self, operations: f64) -> f64 {
        let needed_share = |partner: &Partner| (partner.overlap / self.held.max(1e-300)).min(1.0);
        while let [next, rest @ ..] = self.partners
            && self.taken + next.operations <= operations
        {
            self.taken += next.operations;
            self.needing += next.operations * needed_share(next);
            self.partners = rest;
        }
        let in_part = self.partners.first().map_or(0.0, needed_share) * (operations - self.taken);
        self.held * self.own * (operations / (self.needing + in_part) - 1.0)
    }
}

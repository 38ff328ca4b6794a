//! The paper's column generation: prices for the needs suggest further trays for the pool. The
//! prices come from subgradient steps and the trays from a local search, so it proves no bound.

use super::pool::{self, held};
use super::problem::{Counts, Problem, Size};
use crate::engine::Search;
use crate::trays::{Instance, Plan};

const PRICING_SHARE: f64 = 0.7;
const MOST_ROUNDS: usize = 40;
const STEPS_PER_ROUND: usize = 15;
const MOST_TRAYS_PER_ROUND: usize = 30;

pub(super) fn run(instance: &Instance, search: &mut Search<Plan>) {
    pool::after_greedy(instance, pool::GREEDY_SHARE, search, |annealer, choice, search| {
        let (problem, mut trays) = (annealer.problem, choice.pool);
        let mut duals = Duals::new(problem, choice.found.cost);
        let may_go_on = |search: &mut Search<Plan>| {
            search.budget.share_used() < PRICING_SHARE && !search.is_over()
        };
        for round in 0..MOST_ROUNDS {
            for step in 0..STEPS_PER_ROUND {
                if may_go_on(search) {
                    duals.step(&trays, 0.3 / (1.0 + (round + step) as f64 / 4.0), search);
                }
            }
            let (mut seeds, before) = (problem.scheduled.clone(), trays.len());
            search.random.shuffle(&mut seeds);
            seeds.truncate(MOST_TRAYS_PER_ROUND);
            trays.extend(seeds.into_iter().filter_map(|seed| duals.paying_tray(seed, search)));
            trays = pool::distinct(trays);
            if trays.len() == before || !may_go_on(search) {
                break;
            }
        }
        pool::choose(annealer, &trays, 1.0, search);
    });
}

/// What one unit of each need is worth: by instrument, in the order of those who need it.
struct Duals<'a> {
    problem: &'a Problem<'a>,
    worth: Vec<Vec<f64>>,
}

impl<'a> Duals<'a> {
    /// They start as a plan's cost, spread evenly over the units that are needed.
    fn new(problem: &'a Problem<'a>, cost: f64) -> Self {
        let needs = problem.needed_by.iter().flatten();
        let units: f64 =
            needs.map(|&(at, quantity)| problem.operations(at) * f64::from(quantity)).sum();
        let of_one = |needing: &Counts| {
            needing.iter().map(|it| cost / units * problem.operations(it.0)).collect()
        };
        Self { problem, worth: problem.needed_by.iter().map(of_one).collect() }
    }

    /// The surgeries that gain most from a tray together, and their gain after its copies.
    fn best_users(&self, tray: &Counts, search: &mut Search<Plan>) -> (Vec<usize>, f64) {
        let (problem, instance) = (self.problem, self.problem.instance);
        let (mut per_opening, mut per_copy) = (problem.opening_cost, instance.prices.copy);
        let mut gains = vec![0.0; instance.surgeries.len()];
        for &(at, held) in tray {
            per_opening += problem.units[at].sterilizing * f64::from(held);
            per_copy += problem.units[at].owning * f64::from(held);
            for (&(surgery, needed), worth) in problem.needed_by[at].iter().zip(&self.worth[at]) {
                gains[surgery] += worth * f64::from(held.min(needed));
            }
            search.budget.spend(problem.needed_by[at].len() as u64);
        }
        let net = |&at: &usize| (at, gains[at] - per_opening * problem.operations(at));
        let mut willing: Vec<(usize, f64)> =
            problem.scheduled.iter().map(net).filter(|it| it.1 > 0.0).collect();
        willing.sort_by(|a, b| b.1.total_cmp(&a.1));
        let (mut by_day, mut copies, mut gain) =
            (vec![0; instance.days.len()], 0, -instance.prices.tray_type);
        let mut best = (0, f64::NEG_INFINITY);
        for (count, &(surgery, own)) in willing.iter().enumerate() {
            for &(day, operations) in &instance.surgeries[surgery].by_day {
                by_day[day] += operations;
                copies = copies.max(by_day[day]);
            }
            gain += own;
            if gain - per_copy * f64::from(copies) > best.1 {
                best = (count + 1, gain - per_copy * f64::from(copies));
            }
        }
        search.budget.spend((gains.len() + by_day.len() * (1 + willing.len()) / 4) as u64);
        (willing[..best.0].iter().map(|it| it.0).collect(), best.1)
    }

    /// Raises the price of what the paying trays leave uncovered, and lowers it where they abound.
    fn step(&mut self, pool: &[Counts], size: f64, search: &mut Search<Plan>) {
        let needed_by = &self.problem.needed_by;
        let mut supplied: Vec<Vec<u32>> = needed_by.iter().map(|it| vec![0; it.len()]).collect();
        for tray in pool {
            let (users, gain) = self.best_users(tray, search);
            for &(at, held) in tray.iter().filter(|_| gain > 0.0) {
                let places = users
                    .iter()
                    .filter_map(|user| needed_by[at].binary_search_by_key(user, |it| it.0).ok());
                places.for_each(|place| supplied[at][place] += held.min(needed_by[at][place].1));
            }
        }
        for (at, worths) in self.worth.iter_mut().enumerate() {
            for ((worth, &supplied), &(surgery, needed)) in
                worths.iter_mut().zip(&supplied[at]).zip(&needed_by[at])
            {
                let lacking = (1.0 - f64::from(supplied) / f64::from(needed)).max(-1.0);
                *worth = (*worth * (1.0 + size * lacking))
                    .min(self.problem.wrapping_cost(surgery, at).unwrap_or(f64::MAX));
            }
        }
    }

    /// The units that are worth most to these users, beyond what they cost.
    fn best_contents(&self, users: &[usize], search: &mut Search<Plan>) -> Counts {
        let problem = self.problem;
        let openings: f64 = users.iter().map(|&at| problem.operations(at)).sum();
        let copies =
            users.iter().map(|&at| problem.instance.surgeries[at].daily_peak).max().unwrap_or(0);
        let mut units = Vec::new();
        for at in problem.needed() {
            let cost = problem.units[at].sterilizing * openings
                + problem.units[at].owning * f64::from(copies);
            let needing = problem.needed_by[at].iter().zip(&self.worth[at]);
            let wanted: Vec<(u32, f64)> = needing
                .filter(|(it, _)| users.contains(&it.0))
                .map(|(it, &worth)| (it.1, worth))
                .collect();
            let gain = |layer: u32| {
                wanted.iter().filter(|it| it.0 > layer).map(|it| it.1).sum::<f64>() - cost
            };
            units.extend((0..).map(|layer| (gain(layer), at)).take_while(|unit| unit.0 > 0.0));
            search.budget.spend((problem.needed_by[at].len() * (1 + users.len() / 4)) as u64);
        }
        units.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut tray, mut size) = (Counts::new(), Size::default());
        for (_, at) in units {
            if problem.fits(size + problem.units[at].size) {
                size = size + problem.units[at].size;
                let more = held(&tray, at) + 1;
                pool::set_held(&mut tray, at, more);
            }
        }
        tray
    }

    /// Fits contents to users and users to contents in turn, from one surgery and a random other.
    fn paying_tray(&self, seed: usize, search: &mut Search<Plan>) -> Option<Counts> {
        let scheduled = &self.problem.scheduled;
        let (mut users, mut best) =
            (vec![seed, scheduled[search.random.below(scheduled.len())]], (None, 0.0));
        users.dedup();
        for _ in 0..4 {
            let (tray, gain);
            tray = self.best_contents(&users, search);
            (users, gain) = self.best_users(&tray, search);
            if gain > best.1 {
                best = (Some(tray), gain);
            }
        }
        best.0
    }
}

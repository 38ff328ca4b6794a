//! Looks for the prices that prove most: they drift upwards, and the groups of surgeries that then
//! earn something cut them back. An audit of all groups ends each stage.

use super::audit::audit;
use super::floor::Floor;
use super::market::{Group, Market};
use crate::engine::{Search, glide};
use crate::trays::Plan;
use crate::trays::methods::problem::Problem;
use std::collections::BTreeSet;

const FIRST_SURGERIES: usize = 16;
/// Beyond this, the surgeries that can be priced are too small a part to beat the other bound.
const MOST_SURGERIES: usize = 80;
const MOST_LAYERS: usize = 4_000;
/// An audit takes up to this many times as long with one more surgery.
const AUDIT_GROWTH: f64 = 1.6;
const MOST_ADMITTED: f64 = 8.0;
const FIRST_SWEEPS: f64 = 150.0;
/// How fast the prices drift at the start and at the end of the first stage.
const DRIFT: (f64, f64) = (1.5, 0.003);
/// It ends when so many stages in a row have closed less than a hundredth of the gap.
const MOST_IDLE_STAGES: usize = 3;
const MOST_NEW_GROUPS: usize = 2_000;
/// A group that has cut nothing for so many sweeps is forgotten.
const PATIENCE: usize = 25;

struct Watched {
    group: Group,
    copies: f64,
    idle_sweeps: usize,
}

pub(in crate::trays::methods) struct Pricing<'a> {
    market: Market<'a>,
    watched: Vec<Watched>,
    known: BTreeSet<Group>,
    /// Stages since surgeries were last admitted.
    fineness: i32,
    idle_stages: usize,
    proved: f64,
}

impl<'a> Pricing<'a> {
    /// `None` if the instance is too large.
    pub fn new(problem: &'a Problem<'a>) -> Option<Self> {
        let layers = problem.units_for_all();
        ((1..=MOST_SURGERIES).contains(&problem.scheduled.len()) && layers <= MOST_LAYERS)
            .then_some(())?;
        let mut market = Market::new(problem, &Floor::new(problem));
        market.admit(FIRST_SURGERIES);
        Some(Self {
            market,
            watched: Vec::new(),
            known: BTreeSet::new(),
            fineness: 0,
            idle_stages: 0,
            proved: 0.0,
        })
    }

    fn watch(&mut self, group: Group) {
        if self.known.insert(group) {
            self.watched.push(Watched {
                group,
                copies: self.market.copies(group.0),
                idle_sweeps: 0,
            });
        }
    }

    /// Each stage has more surgeries than the one before, or is longer and finer. It gives up at
    /// this share of the budget. Returns whether another is worth running.
    pub fn run_stage(&mut self, until_share: f64, search: &mut Search<Plan>) -> bool {
        self.drift(until_share, search);
        let before = search.budget.share_used();
        let Some(cut) = audit(&mut self.market, until_share, search) else { return false };
        let (worth, after) = (self.market.worth() * (1.0 - 1e-9), search.budget.share_used());
        search.raise_bound(worth);
        cut.into_iter().rev().take(MOST_NEW_GROUPS).for_each(|group| self.watch(group));
        let has_gained =
            worth - self.proved > 0.01 * (search.incumbent().cost() - worth).min(worth);
        self.idle_stages = if has_gained { 0 } else { self.idle_stages + 1 };
        self.proved = self.proved.max(worth);
        let affordable =
            ((until_share - after) / 4.0 / (after - before).max(1e-9)).log(AUDIT_GROWTH);
        let has_grown = self.market.admit(affordable.clamp(0.0, MOST_ADMITTED) as usize);
        self.fineness = if has_grown { 0 } else { self.fineness + 1 };
        self.idle_stages < MOST_IDLE_STAGES && until_share - after > after - before
    }

    fn drift(&mut self, until_share: f64, search: &mut Search<Plan>) {
        let finer = 2.0_f64.powi(self.fineness.min(6));
        let (sweeps, first, last) = (FIRST_SWEEPS * finer, DRIFT.0 / finer, DRIFT.1 / finer);
        let first_share = search.budget.share_used();
        for sweep in 0.. {
            // Most of the time is left for the audit.
            let by_budget = 3.0 * (search.budget.share_used() - first_share)
                / (until_share - first_share).max(1e-9);
            let progress = by_budget.max(f64::from(sweep) / sweeps);
            if progress >= 1.0 || search.is_over() {
                return;
            }
            self.market.inflate(glide((first, last), progress));
            self.sweep(search);
        }
    }

    fn sweep(&mut self, search: &mut Search<Plan>) {
        let (surgeries, given) = (self.market.buyers.len(), self.market.given.len());
        let random = &mut search.random;
        for at in 0..surgeries {
            self.watch((1 << at, None));
            (0..given).for_each(|tray| self.watch((1 << at, Some(tray))));
        }
        self.watch((u64::MAX >> (64 - surgeries), None));
        random.shuffle(&mut self.watched);
        for at in 0..self.watched.len() {
            let Watched { group, copies, .. } = self.watched[at];
            self.watched[at].idle_sweeps += 1;
            if !self.market.cut(group, copies) {
                continue;
            }
            self.watched[at].idle_sweeps = 0;
            let flips =
                (0..=random.below(2)).fold(0, |flips, _| flips | 1 << random.below(surgeries));
            let neighbour = (group.0 ^ flips, group.1);
            self.market.steps += self.market.problem.instance.days.len() as u64;
            if neighbour.0 != 0 && self.market.cut(neighbour, self.market.copies(neighbour.0)) {
                self.watch(neighbour);
            }
        }
        self.watched.retain(|it| it.idle_sweeps < PATIENCE || !self.known.remove(&it.group));
        search.budget.spend(std::mem::take(&mut self.market.steps));
    }
}

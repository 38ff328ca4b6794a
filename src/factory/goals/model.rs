//! Lexicographic goal programming, on top of a kind's exact model.
//!
//! For item i, priority k and period t, with the kind's net stock n and demand d:
//!
//! ```text
//! late[k,t]  <= late[k,t-1] + d[k,t]        what is delivered stays delivered
//! on_hand[t]  = n[t] + sum_k late[k,t]      and is 0 or more
//! below[t]   >= safety_stock[t] - on_hand[t]
//! ```
//!
//! The sum of `late` for each priority, the sum of `below` and the cost are minimised in turn.

use super::Goals;
use crate::engine::Search;
use crate::engine::linear::{LinearModel, Variable};
use crate::engine::simplex::{BranchAndBound, Lp, LpEnd, Solution};
use crate::report::ranking::miss_tolerance;

/// By item and period: the stock, and the backlog.
type Balances = Vec<Vec<(Variable, Option<Variable>)>>;
/// From the values of a model's variables to a plan.
type Decoder<'a, P> = &'a dyn Fn(&[f64]) -> P;
/// Takes a kind's model, which borrows from its instance.
pub(crate) type ModelUser<'a, P> = &'a mut dyn FnMut(LinearModel, &Balances, Decoder<P>);

/// Between two levels of a first plan's objective. Larger weights would drown the last level in
/// the LP's tolerances.
const WEIGHT: f64 = 100.0;
const HEAVIEST: f64 = 1e6;
/// A neighbourhood frees so many integers with those beside them, and its search has so many nodes.
const FREED: usize = 8;
const NODES: usize = 40;
/// Of an integer that promises nothing, against one that does.
const IDLE_CHANCE: f64 = 0.1;
const MOST_FAILURES: usize = 60;

pub(super) struct GoalModel<'a, P> {
    linear: LinearModel,
    /// The variables that each level sums.
    levels: Vec<Vec<Variable>>,
    integers: Vec<Variable>,
    decode: Decoder<'a, P>,
    /// How many of the first levels are proved to be at their least in the best plan.
    proved: usize,
}

impl<'a, P: Clone> GoalModel<'a, P> {
    /// `linear` is of an instance in which all may be late, and whose safety stock is a further
    /// demand in the last period.
    pub fn new(
        goals: &Goals,
        mut linear: LinearModel,
        balances: &Balances,
        decode: Decoder<'a, P>,
    ) -> Self {
        let mut levels = vec![Vec::new(); goals.levels()];
        for (at, (item, balances)) in goals.items.iter().zip(balances).enumerate() {
            let (mut before, mut due) =
                (vec![None; item.demand.len()], vec![0.0; item.demand.len()]);
            for (period, &(stock, backlog)) in balances.iter().enumerate() {
                let name = |sort: &str| format!("{sort}_{at}_{period}");
                let kept =
                    if period + 1 == balances.len() { item.safety_stock[period] } else { 0.0 };
                let (holding, lateness) =
                    (linear.cost(stock), backlog.map_or(0.0, |it| linear.cost(it)));
                [Some(stock), backlog]
                    .into_iter()
                    .flatten()
                    .for_each(|it| linear.set_cost(it, 0.0));
                let mut owed = Vec::new();
                for (at, (level, demand)) in item.demand.iter().enumerate() {
                    due[at] += demand[period];
                    if due[at] > 0.0 {
                        let late = linear.add_continuous(name("late"), lateness, due[at]);
                        if let Some(earlier) = before[at].replace(late) {
                            linear.at_most(
                                name("stays"),
                                [(late, 1.0), (earlier, -1.0)],
                                demand[period],
                            );
                        }
                        levels[*level].push(late);
                        owed.push((late, -1.0));
                    }
                }
                let most = linear.upper(stock) + kept + due.iter().sum::<f64>();
                let on_hand = linear.add_continuous(name("on_hand"), holding, most);
                owed.extend(backlog.map(|backlog| (backlog, 1.0)));
                linear.at_most(name("owed"), owed.clone(), kept);
                linear.equal(
                    name("net"),
                    [owed, vec![(on_hand, 1.0), (stock, -1.0)]].concat(),
                    kept,
                );
                if item.safety_stock[period] > 0.0 {
                    let below =
                        linear.add_continuous(name("below"), 0.0, item.safety_stock[period]);
                    linear.at_most(
                        name("safety"),
                        [(below, -1.0), (on_hand, -1.0)],
                        -item.safety_stock[period],
                    );
                    levels[goals.priorities].push(below);
                }
            }
        }
        Self { integers: linear.integers(), linear, levels, decode, proved: 0 }
    }

    /// With the cost as its objective unless `weights` give one by level, and the first levels
    /// held to `caps`.
    fn relaxation(&self, weights: Option<&[f64]>, caps: &[f64], slack: f64) -> Lp {
        let mut linear = self.linear.clone();
        if let Some(weights) = weights {
            linear.clear_costs();
            for (level, &weight) in self.levels.iter().zip(weights) {
                level.iter().for_each(|&variable| linear.set_cost(variable, weight));
            }
        }
        for (level, &cap) in self.levels.iter().zip(caps) {
            let terms = level.iter().map(|&variable| (variable, 1.0));
            linear.at_most("cap", terms, cap + slack * miss_tolerance(cap));
        }
        Lp::new(&linear, &[])
    }

    /// The same, solved. Rounding may put a plan's own misses just out of reach.
    fn solved(
        &self,
        weights: Option<&[f64]>,
        caps: &[f64],
        fixed: Option<&Solution>,
        until: f64,
        search: &mut Search<P>,
    ) -> Option<Lp> {
        for slack in [0.0, 0.1] {
            (!search.is_past(until)).then_some(())?;
            let mut lp = self.relaxation(weights, caps, slack);
            search.budget.spend(400 * self.linear.variable_count() as u64);
            fixed.into_iter().for_each(|solution| fix(&mut lp, &self.integers, solution));
            match lp.solve_until(f64::INFINITY, until, search) {
                LpEnd::Optimal => return Some(lp),
                LpEnd::Infeasible => {}
                _ => return None,
            }
        }
        None
    }

    fn only(&self, level: usize) -> Vec<f64> {
        (0..self.levels.len()).map(|other| f64::from(other == level)).collect()
    }

    fn tree(&self, cutoff: f64, most_nodes: usize, until: f64) -> BranchAndBound<'_> {
        BranchAndBound { integers: &self.integers, cutoff, most_nodes, until, insists: false }
    }

    /// The weights that put this level first. After the last level comes the cost.
    fn weights_from(&self, level: usize) -> Option<Vec<f64>> {
        let later = self.levels.len().checked_sub(level + 1)?;
        let step = WEIGHT.min(libm::pow(HEAVIEST, 1.0 / later.max(1) as f64));
        let weight = |other: usize| {
            if other < level { 0.0 } else { libm::pow(step, level as f64 - other as f64) }
        };
        Some((0..self.levels.len()).map(weight).collect())
    }

    /// A dive on the weighted misses, and then a neighbourhood search for each level in turn and
    /// for the cost. False if that gives no plan.
    pub fn find_good_plan(&self, until: f64, search: &mut Search<P>) -> bool {
        let lp = self.solved(self.weights_from(0).as_deref(), &[], None, until, search);
        let Some(mut best) = lp.and_then(|mut lp| self.dive(&mut lp, until, search)) else {
            return false;
        };
        let (mut passes, mut caps) =
            (search.offer((self.decode)(&best.values)).is_some(), Vec::new());
        for level in 0..=self.levels.len() {
            if level == self.levels.len() || self.sum(level, &best) > 0.0 {
                let Some(mut lp) = self.solved(
                    self.weights_from(level).as_deref(),
                    &caps,
                    Some(&best),
                    1.0,
                    search,
                ) else {
                    break;
                };
                best = Solution { cost: lp.objective(), values: lp.values() };
                let (mut failures, end) =
                    (0, search.partway(if level == self.levels.len() { 1.0 } else { 0.45 }, until));
                while failures < MOST_FAILURES && !search.is_past(end) {
                    let better = self.search_near(&mut lp, &best, end, search);
                    failures = if better.is_some() { 0 } else { failures + 1 };
                    best = better.unwrap_or(best);
                }
                passes |= search.offer((self.decode)(&best.values)).is_some();
            }
            caps.extend((level < self.levels.len()).then(|| self.sum(level, &best)));
        }
        passes
    }

    fn sum(&self, level: usize, solution: &Solution) -> f64 {
        self.levels[level].iter().map(|variable| variable.value(&solution.values).max(0.0)).sum()
    }

    /// Rounds many integers up at a time, since one more setup or batch rarely makes the LP
    /// infeasible. Where it does, fewer are tried, and at last one is rounded down.
    fn dive(&self, lp: &mut Lp, until: f64, search: &mut Search<P>) -> Option<Solution> {
        let mut most = usize::MAX;
        loop {
            let mut open: Vec<(f64, Variable)> =
                self.integers.iter().map(|&it| (lp.value(it), it)).collect();
            open.retain(|(value, _)| (value - value.round()).abs() > 1e-9);
            if open.is_empty() {
                return Some(Solution { cost: lp.objective(), values: lp.values() });
            }
            open.sort_by(|one, other| other.0.fract().total_cmp(&one.0.fract()));
            let ranges: Vec<_> = open.iter().map(|&(_, it)| lp.bounds(it)).collect();
            most = most.saturating_mul(2).min(open.len().div_ceil(2));
            loop {
                let raised = || open.iter().zip(&ranges).take(most);
                raised().for_each(|(&(value, it), range)| lp.set_bounds(it, value.ceil(), range.1));
                if most == 0 {
                    lp.set_bounds(open[0].1, ranges[0].0, open[0].0.floor());
                }
                search.budget.spend(40 * self.integers.len() as u64);
                match lp.solve_until(f64::INFINITY, until, search) {
                    LpEnd::Optimal => break,
                    LpEnd::Infeasible if most > 0 => {}
                    _ => return None,
                }
                raised().for_each(|(&(_, it), range)| lp.set_bounds(it, range.0, range.1));
                most /= 2;
            }
            most = most.max(1);
        }
    }

    /// Frees some integers, above all those whose reduced costs promise a gain.
    fn search_near(
        &self,
        lp: &mut Lp,
        best: &Solution,
        until: f64,
        search: &mut Search<P>,
    ) -> Option<Solution> {
        fix(lp, &self.integers, best);
        (lp.solve_until(f64::INFINITY, until, search) == LpEnd::Optimal).then_some(())?;
        let mut promise = |&variable: &Variable| {
            let way = if variable.value(&best.values) > 0.5 { 1.0 } else { -1.0 };
            let gain = (way * lp.reduced_cost(variable)).max(0.0);
            (if gain > 0.0 { 1.0 } else { IDLE_CHANCE }) / search.random.share().max(1e-12)
        };
        let mut ranked: Vec<(f64, usize)> =
            self.integers.iter().map(&mut promise).zip(0..).collect();
        ranked.sort_by(|one, other| other.0.total_cmp(&one.0));
        // Models list an operation's setups period by period, so these let a lot move.
        for &(_, at) in ranked.iter().take(FREED) {
            let near = &self.integers[at.saturating_sub(1)..self.integers.len().min(at + 2)];
            near.iter().for_each(|&it| lp.set_bounds(it, 0.0, self.linear.upper(it)));
        }
        search.budget.spend(40 * ranked.len() as u64);
        self.tree(best.cost - miss_tolerance(best.cost), NODES, until).explore(lp, search).best
    }

    /// With its integers kept, the quantities that are best level by level, and then cheapest.
    fn polish(&self, mut best: Solution, search: &mut Search<P>) {
        let mut caps = Vec::new();
        for level in 0..=self.levels.len() {
            let weights = (level < self.levels.len()).then(|| self.only(level));
            let Some(lp) = self.solved(weights.as_deref(), &caps, Some(&best), 1.0, search) else {
                break;
            };
            best.values = lp.values();
            caps.push(lp.objective().max(0.0));
        }
        search.offer((self.decode)(&best.values));
    }

    /// Branch and bound for one level after another, as long as each ends in a proof.
    pub fn prove_least(&mut self, until: f64, search: &mut Search<P>) {
        while self.proved < self.levels.len() && search.best().is_some() {
            let (level, misses) = (self.proved, search.incumbent().misses.clone());
            if misses[level] > 0.0 {
                let Some(mut lp) =
                    self.solved(Some(&self.only(level)), &misses[..level], None, until, search)
                else {
                    return;
                };
                let cutoff = misses[level] - miss_tolerance(misses[level]);
                let explored = self.tree(cutoff, usize::MAX, until).explore(&mut lp, search);
                let least = explored.best.as_ref().map_or(misses[level], |best| best.cost);
                if let Some(best) = explored.best {
                    search.offer((self.decode)(&best.values));
                    self.polish(best, search);
                }
                let is_reached = search.incumbent().misses[level] <= least + miss_tolerance(least);
                if !(explored.is_complete && is_reached) || self.linear.is_restricted {
                    return;
                }
            }
            self.proved += 1;
        }
        if self.proved == self.levels.len() {
            search.prove_least_misses();
        }
    }

    /// A bound on the cost of the plans that miss no more than the best, and cheaper ones of them.
    pub fn lower_cost(&self, until: f64, search: &mut Search<P>) {
        let misses = search.incumbent().misses.clone();
        // After a level that could be lower, such a plan may miss any amount.
        let certain = misses.len().min(self.proved + 1);
        let Some(mut lp) = self.solved(None, &misses[..certain], None, until, search) else {
            return;
        };
        if !self.linear.is_restricted {
            search.raise_bound(lp.proved_bound());
        }
        if certain == misses.len() {
            let cutoff = search.incumbent().cost();
            let explored = self.tree(cutoff, usize::MAX, until).explore(&mut lp, search);
            let least = explored.best.as_ref().map_or(cutoff, |best| best.cost);
            explored
                .best
                .into_iter()
                .for_each(|best| _ = search.offer((self.decode)(&best.values)));
            if explored.is_complete && !self.linear.is_restricted {
                search.raise_bound(least * (1.0 - BranchAndBound::LEAST_GAIN));
            }
        }
    }
}

fn fix(lp: &mut Lp, integers: &[Variable], solution: &Solution) {
    integers
        .iter()
        .for_each(|&variable| lp.fix(variable, variable.value(&solution.values).round()));
}

//! One run of a method, on one thread or several.

use super::{AnyInstance, Kind, Report};
use crate::engine::{Budget, Incumbent, Neighbours, Random, Search};
use crate::report::Verdict;
use crate::report::ranking::{OPTIMALITY_GAP, compare_misses};
use crate::tables::{Sheet, Tables};
use std::borrow::Cow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, mpsc};

/// The share of its time at which `auto` gives up on a first plan. The rest goes to finding out
/// why.
const LAST_HOPE: f64 = 0.9;

#[derive(Clone)]
pub(crate) struct Run {
    /// A position in the kind's methods.
    pub method: usize,
    pub budget: Budget,
    pub seed: u64,
    pub threads: usize,
    /// A plan to search on from.
    pub start: Option<Arc<Tables>>,
    /// Whether it only asks if there is a plan.
    pub takes_any_plan: bool,
    /// Whether another run beside it works on the bound.
    pub is_helper: bool,
}

/// Where a run stands, with the plan as tables.
pub(crate) struct Outcome {
    /// The plan in it is the cost by cause.
    pub incumbent: Incumbent<Vec<(&'static str, f64)>>,
    pub sheets: Vec<Sheet>,
    pub report: Report,
    /// `None` if the simple rule gives no valid plan.
    pub baseline_cost: Option<f64>,
}

impl Run {
    /// The first method of every kind.
    pub const AUTO: usize = 0;

    /// It ends with its first plan.
    pub fn for_any_plan(budget: Budget, start: Option<Arc<Tables>>) -> Self {
        let method = Self::AUTO;
        Self { method, budget, seed: 1, threads: 1, start, takes_any_plan: true, is_helper: false }
    }

    pub(super) fn solve<K: Kind>(
        &self,
        instance: &K,
        on_progress: &mut dyn FnMut(Outcome),
    ) -> Outcome {
        let baseline_cost =
            if self.takes_any_plan { None } else { instance.baseline_cost(self.seed) };
        let outcome = |incumbent: &Incumbent<K::Plan>| {
            let best = incumbent.best.as_ref().map(|(plan, _)| tidied(instance, plan));
            let plan = best.as_ref().map(|(plan, _)| &**plan);
            Outcome {
                sheets: instance.plan_sheets(plan.unwrap_or(&K::Plan::default())),
                report: instance.report(plan),
                incumbent: incumbent.with_verdict(best.map(|(_, verdict)| verdict)),
                baseline_cost,
            }
        };
        let mut report = |incumbent: &Incumbent<K::Plan>| on_progress(outcome(incumbent));
        let incumbent = if self.threads > 1 && !cfg!(target_family = "wasm") {
            self.search_in_parallel(instance, &mut report)
        } else {
            self.search(instance, self.budget.clone(), 0, &|_| None, &mut report)
        };
        outcome(&incumbent)
    }

    fn search<K: Kind>(
        &self,
        instance: &K,
        budget: Budget,
        thread: u64,
        neighbours: Neighbours<K::Plan>,
        report: &mut dyn FnMut(&Incumbent<K::Plan>),
    ) -> Incumbent<K::Plan> {
        let check = |plan: &K::Plan| instance.check(plan);
        let random = Random::new(self.seed.wrapping_add(thread));
        let mut search = Search::new(budget, random, &check, report);
        if self.is_helper || thread > 0 {
            search.leave_proofs_to_others();
        }
        search.listen_to(neighbours);
        if self.takes_any_plan {
            search.settle_for_any_plan();
        } else if self.method == Self::AUTO && !self.budget.is_repeatable() {
            search.give_up_at(LAST_HOPE);
        }
        if let Some(start) = &self.start {
            search.start_from(K::plan_from_tables(start));
        }
        if !(self.takes_any_plan && search.best().is_some()) {
            instance.run(K::METHODS[self.method].run, &mut search);
        }
        // A weaker method may just have missed the plans that keep the limits exactly.
        if self.method == Self::AUTO {
            search.fall_back_on_tolerance();
        }
        search.finish()
    }

    /// Each thread searches from a seed of its own, and takes up the best plan of all. Only the
    /// first works on the bound. A run that must repeat exchanges nothing, since the threads' pace
    /// would steer it.
    fn search_in_parallel<K: Kind>(
        &self,
        instance: &K,
        report: &mut dyn FnMut(&Incumbent<K::Plan>),
    ) -> Incumbent<K::Plan> {
        let is_settled = Arc::new(AtomicBool::new(false));
        let (sender, news) = mpsc::channel();
        let mut best = Incumbent::default();
        let shared = Mutex::new(Incumbent::<K::Plan>::default());
        let better = |own: &Incumbent<K::Plan>| {
            let shared = shared.lock().ok()?;
            let (plan, cost) = shared.best.as_ref()?;
            own.is_beaten_by(&shared.misses, *cost).then(|| plan.clone())
        };
        std::thread::scope(|scope| {
            for thread in 0..self.threads as u64 {
                let (sender, budget) = (sender.clone(), self.budget.clone());
                let budget = budget.stopped_by(is_settled.clone());
                scope.spawn(move || {
                    let mut send =
                        |incumbent: &Incumbent<K::Plan>| drop(sender.send(incumbent.clone()));
                    let last = self.search(instance, budget, thread, &better, &mut send);
                    send(&last);
                });
            }
            drop(sender);
            for incumbent in &news {
                best.merge(incumbent);
                news.try_iter().for_each(|incumbent| best.merge(incumbent));
                is_settled.store(best.is_settled(), Ordering::Relaxed);
                if let Some(mut shared) =
                    shared.lock().ok().filter(|_| !self.budget.is_repeatable())
                {
                    shared.clone_from(&best);
                }
                report(&best);
            }
        });
        best
    }
}

fn tidied<'a, K: Kind>(instance: &K, plan: &'a K::Plan) -> (Cow<'a, K::Plan>, Verdict) {
    let own = instance.check(plan);
    let judged = |plan: K::Plan| {
        let verdict = instance.check(&plan);
        let is_no_worse = compare_misses(&verdict.misses, &own.misses).is_le()
            && verdict.cost() <= own.cost() * (1.0 + 0.01 * OPTIMALITY_GAP);
        (verdict.passes() && is_no_worse).then_some((Cow::Owned(plan), verdict))
    };
    instance.tidier(plan).into_iter().find_map(judged).unwrap_or((Cow::Borrowed(plan), own))
}

/// Outside any run, with this much work. It gives the same every time.
pub(crate) fn search_alone<K: Kind>(
    instance: &K,
    work: u64,
    run: impl FnOnce(&mut Search<K::Plan>),
) -> Option<K::Plan> {
    let (check, mut ignore) = (|plan: &K::Plan| instance.check(plan), |_: &Incumbent<K::Plan>| {});
    let mut search =
        Search::new(Budget::new(None, Some(work)), Random::new(1), &check, &mut ignore);
    run(&mut search);
    search.finish().best.map(|(plan, _)| plan)
}

//! What a method works with: its budget, its random numbers, and the best checked plan and bound
//! so far. A plan gets in only through the checker.

use super::{Budget, Estimate, Incumbent, Random};
use crate::report::Verdict;
use crate::report::ranking::compare_misses;
use std::time::Duration;

const SHORTEST_PAUSE: Duration = Duration::from_millis(40);
const USUAL_LONGEST_PAUSE: Duration = Duration::from_millis(250);

/// Gives the best plan of the searches beside this one, if it is better than this one's.
pub(crate) type Neighbours<'a, P> = &'a dyn Fn(&Incumbent<P>) -> Option<P>;

pub(crate) struct Search<'a, P> {
    pub budget: Budget,
    pub random: Random,
    incumbent: Incumbent<P>,
    check: &'a dyn Fn(&P) -> Verdict,
    report: &'a mut dyn FnMut(&Incumbent<P>),
    has_news: bool,
    next_report: Duration,
    settles_for_any_plan: bool,
    takes_proofs: bool,
    /// Whether another search beside it works on the bound.
    is_helper: bool,
    /// The share of the budget at which it ends if it has no plan.
    last_hope: f64,
    /// A plan to search on from. It may break a rule, if the data has changed since it was made.
    hint: Option<P>,
    neighbours: Option<Neighbours<'a, P>>,
    /// The cheapest plan that was turned down for using the tolerance.
    forgiven: Option<(P, f64)>,
}

impl<'a, P: Clone> Search<'a, P> {
    pub fn start_from(&mut self, plan: P) {
        let verdict = (self.check)(&plan);
        self.incumbent.may_use_tolerance |= verdict.passes() && verdict.uses_tolerance;
        self.take(plan.clone(), verdict);
        self.hint = Some(plan);
    }

    /// For a search that has neither a plan nor a proof: takes one that needs the tolerance.
    pub fn fall_back_on_tolerance(&mut self) {
        if self.incumbent.best.is_none() && !self.incumbent.proved_infeasible {
            self.forgiven.take().into_iter().for_each(|(plan, _)| self.start_from(plan));
        }
    }

    /// Runs a search on a like problem until this share of the budget, and is offered its plans as
    /// they come.
    pub fn relay(
        &mut self,
        until: f64,
        check: &dyn Fn(&P) -> Verdict,
        run: impl FnOnce(&mut Search<P>),
    ) -> Incumbent<P> {
        self.report_now();
        let (budget, random) = (self.budget.part(until), self.random.clone());
        // When reports are due depends on the clock, which must not steer a run that repeats.
        let passes_on = !self.budget.is_repeatable();
        let (takes_proofs, is_helper) = (self.takes_proofs, self.is_helper);
        let mut pass_on = |incumbent: &Incumbent<P>| {
            if let Some((plan, _)) = incumbent.best.as_ref().filter(|_| passes_on) {
                self.offer(plan.clone());
                self.report_now();
            }
        };
        let mut part =
            Search { takes_proofs, is_helper, ..Search::new(budget, random, check, &mut pass_on) };
        run(&mut part);
        let Search { budget, random, incumbent, .. } = part;
        self.budget.spend(budget.steps());
        self.random = random;
        incumbent.best.iter().for_each(|(plan, _)| _ = self.offer(plan.clone()));
        incumbent
    }

    pub fn listen_to(&mut self, neighbours: Neighbours<'a, P>) {
        self.neighbours = Some(neighbours);
    }

    /// A plan from elsewhere whose decisions are worth taking up. Each is given once.
    pub fn take_hint(&mut self) -> Option<P> {
        if let Some(plan) = self.neighbours.and_then(|better| better(&self.incumbent)) {
            self.start_from(plan);
        }
        self.hint.take()
    }
}

impl<'a, P> Search<'a, P> {
    pub fn new(
        budget: Budget,
        random: Random,
        check: &'a dyn Fn(&P) -> Verdict,
        report: &'a mut dyn FnMut(&Incumbent<P>),
    ) -> Self {
        let (incumbent, next_report) = (Incumbent::default(), Duration::ZERO);
        Self {
            budget,
            random,
            incumbent,
            check,
            report,
            has_news: false,
            next_report,
            settles_for_any_plan: false,
            takes_proofs: true,
            is_helper: false,
            last_hope: f64::INFINITY,
            hint: None,
            neighbours: None,
            forgiven: None,
        }
    }

    pub fn incumbent(&self) -> &Incumbent<P> {
        &self.incumbent
    }

    pub fn best(&self) -> Option<&P> {
        self.incumbent.best.as_ref().map(|(plan, _)| plan)
    }

    /// The checker's verdict on a plan, which is not kept.
    pub fn judge(&self, plan: &P) -> Verdict {
        (self.check)(plan)
    }

    /// Keeps the plan if it passes the checker and is the best so far. Returns its cost if it
    /// passes, and misses no more than the best. Proofs take limits as they stand, so no method may
    /// plan with the tolerance, unless the plan that it was given to start from does.
    pub fn offer(&mut self, plan: P) -> Option<f64> {
        let verdict = (self.check)(&plan);
        self.take(plan, verdict)
    }

    fn take(&mut self, plan: P, verdict: Verdict) -> Option<f64> {
        let cost = verdict.passes().then(|| verdict.cost())?;
        compare_misses(&verdict.misses, &self.incumbent.misses).is_le().then_some(())?;
        if verdict.uses_tolerance && !self.incumbent.may_use_tolerance {
            if self.forgiven.as_ref().is_none_or(|(_, least)| cost < *least) {
                self.forgiven = Some((plan, cost));
            }
            return None;
        }
        if self.incumbent.is_beaten_by(&verdict.misses, cost) {
            self.incumbent.misses = verdict.misses;
            let is_first = self.incumbent.best.replace((plan, cost)).is_none();
            self.has_news = true;
            if is_first {
                self.report_now();
            }
        }
        Some(cost)
    }

    /// `bound` must hold for every plan of the instance, not only for a restricted model.
    pub fn raise_bound(&mut self, bound: f64) {
        if self.takes_proofs && bound > self.incumbent.bound && bound.is_finite() {
            self.incumbent.bound = bound;
            self.has_news = true;
        }
    }

    /// For models that may lack the cheapest plan even when relaxed: from now on, bounds and proofs
    /// are passed over.
    pub fn forgo_proofs(&mut self) {
        self.takes_proofs = false;
    }

    pub fn leave_proofs_to_others(&mut self) {
        self.is_helper = true;
    }

    /// Whether to spend work on a bound or a proof. A helper does so only while it has no plan, since
    /// it must end if there is none.
    pub fn should_prove(&self) -> bool {
        !self.is_helper || self.incumbent.best.is_none()
    }

    /// From now on its bounds are for a sample.
    pub fn turn_to_sample(&mut self) {
        self.incumbent.is_of_sample = true;
    }

    pub fn prove_least_misses(&mut self) {
        (self.incumbent.has_least_misses, self.has_news) = (self.takes_proofs, true);
    }

    pub fn estimate_bound(&mut self, estimate: Option<Estimate>) {
        self.incumbent.estimate = estimate;
        self.has_news = true;
    }

    pub fn prove_infeasible(&mut self, reasons: Vec<String>) {
        self.incumbent.proved_infeasible = self.takes_proofs;
        self.explain(reasons);
    }

    /// Says why no plan was found, without claiming that none exists.
    pub fn explain(&mut self, reasons: Vec<String>) {
        self.incumbent.reasons = reasons;
        self.has_news = true;
    }

    /// Methods ask this often, so it also passes on news that is due.
    pub fn is_over(&mut self) -> bool {
        if self.has_news && self.budget.elapsed() >= self.next_report {
            self.report_now();
        }
        self.incumbent.is_settled()
            || self.budget.is_spent()
            || (self.settles_for_any_plan && self.incumbent.best.is_some())
            || (self.incumbent.best.is_none() && self.budget.share_used() > self.last_hope)
    }

    pub fn give_up_at(&mut self, share: f64) {
        self.last_hope = share;
    }

    /// From now on, the search is over as soon as it has a plan.
    pub fn settle_for_any_plan(&mut self) {
        self.settles_for_any_plan = true;
    }

    pub fn takes_any_plan(&self) -> bool {
        self.settles_for_any_plan
    }

    /// Whether the search is over, or a phase that may use this share of its budget.
    pub fn is_past(&mut self, share: f64) -> bool {
        self.is_over() || self.budget.share_used() > share
    }

    /// The share of the budget at which a phase ends that starts now and takes this share.
    pub fn after(&self, share: f64) -> f64 {
        self.budget.share_used() + share
    }

    /// The same for one that takes this part of what is left until a share.
    pub fn partway(&self, part: f64, until: f64) -> f64 {
        self.after(part * (until - self.budget.share_used()).max(0.0))
    }

    /// Call before a step that cannot be interrupted, so that a stop loses nothing.
    pub fn report_now(&mut self) {
        if std::mem::take(&mut self.has_news) {
            let before = self.budget.elapsed();
            (self.report)(&self.incumbent);
            let after = self.budget.elapsed();
            // Reporting a large plan is slow, and must leave most of the time to the method. But
            // what has not been reported is lost if a worker is ended, so the pause stays short.
            let taken = after.saturating_sub(before);
            self.next_report =
                after + (10 * taken).clamp(SHORTEST_PAUSE, USUAL_LONGEST_PAUSE).max(2 * taken);
        }
    }

    /// Runs a search on another problem, out of this one's budget.
    pub fn aside<Q>(
        &mut self,
        check: &dyn Fn(&Q) -> Verdict,
        run: impl FnOnce(&mut Search<Q>),
    ) -> Incumbent<Q> {
        self.report_now();
        let mut ignore = |_: &Incumbent<Q>| {};
        let mut aside = Search::new(self.budget.clone(), self.random.clone(), check, &mut ignore);
        (aside.takes_proofs, aside.is_helper) = (self.takes_proofs, self.is_helper);
        run(&mut aside);
        (self.budget, self.random) = (aside.budget, aside.random);
        aside.incumbent
    }

    /// The same with a budget of its own, which ends at this share of this one.
    pub fn aside_until<Q>(
        &mut self,
        until: f64,
        check: &dyn Fn(&Q) -> Verdict,
        run: impl FnOnce(&mut Search<Q>),
    ) -> Incumbent<Q> {
        self.report_now();
        let part = self.budget.part(until);
        let mut whole = std::mem::replace(&mut self.budget, part);
        let incumbent = self.aside(check, run);
        whole.spend(self.budget.steps());
        self.budget = whole;
        incumbent
    }

    pub fn finish(self) -> Incumbent<P> {
        self.incumbent
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_neighbours_plan_is_taken_up_once_and_only_if_it_is_cheaper() {
        let check = |plan: &f64| Verdict { costs: vec![("all", *plan)], ..Verdict::default() };
        let neighbour = |own: &Incumbent<f64>| own.is_beaten_by(&[], 5.0).then_some(5.0);
        let mut report = |_: &Incumbent<f64>| {};
        for (own, hint, best) in [(8.0, Some(5.0), 5.0), (3.0, None, 3.0)] {
            let budget = Budget::new(None, Some(1));
            let mut search = Search::new(budget, Random::new(1), &check, &mut report);
            search.listen_to(&neighbour);
            search.offer(own);
            assert_eq!([search.take_hint(), search.take_hint()], [hint, None]);
            assert_eq!(search.best(), Some(&best));
        }
    }
}

//! Short runs that only ask whether changed data has a plan, out of one allowance.

use crate::api::what_if::edit::plan_tables;
use crate::engine::Budget;
use crate::kind::Run;
use crate::protocol::rules::Rules;
use crate::tables::{Book, Tables};
use crate::{Instance, Plan};
use std::sync::Arc;
use std::time::Duration;

const MOST_TRIALS: usize = 60;
/// A user who is told that there is no plan should not wait long to learn why.
const LONGEST: Duration = Duration::from_secs(4);
/// For one trial, where the clock may not decide.
const TRIAL_WORK: u64 = 150;
/// A trial that finds nothing may not take the time of all that follow.
const SHARE_OF_ONE: f64 = 0.15;

pub(crate) struct Trials {
    whole: Budget,
    /// Of one trial. Without it, they share the time.
    work: Option<u64>,
    left: usize,
    /// The longest that changed data took to be read, which cannot be interrupted.
    reading: Duration,
    /// The last plan found, to start from.
    start: Option<Arc<Tables>>,
}

impl Trials {
    /// With what a run has left.
    pub fn after(run: &Run, work_limit: Option<u64>) -> Self {
        let time = match work_limit {
            Some(_) => run.budget.time_left(),
            None => Some(run.budget.time_left().map_or(LONGEST, |left| left.min(LONGEST))),
        };
        Self {
            whole: run.budget.anew(time, None),
            work: work_limit.map(|work| work.min(TRIAL_WORK)),
            left: MOST_TRIALS,
            reading: Duration::ZERO,
            start: run.start.clone(),
        }
    }

    /// They give the same every time.
    pub fn from_plan(start: Tables) -> Self {
        Self {
            whole: Budget::new(None, None),
            work: Some(TRIAL_WORK),
            left: MOST_TRIALS,
            reading: Duration::ZERO,
            start: Some(Arc::new(start)),
        }
    }

    pub fn are_over(&self) -> bool {
        self.left == 0
            || self.whole.is_spent()
            || self.whole.time_left().is_some_and(|left| left < 4 * self.reading)
    }

    /// `book` is a changed copy of the instance's. `None` proves nothing.
    pub fn plan_for(&mut self, instance: &Instance, book: impl FnOnce() -> Book) -> Option<Plan> {
        if self.are_over() {
            return None;
        }
        self.left -= 1;
        self.last_plan_for(instance, book)
    }

    /// The same, even if the trials are over. They end early enough to leave time for it.
    pub fn last_plan_for(
        &mut self,
        instance: &Instance,
        book: impl FnOnce() -> Book,
    ) -> Option<Plan> {
        let plan = self.solve(instance, book, true)?;
        self.start = plan_tables(&plan.instance, plan.sheets.clone()).ok().map(Arc::new);
        Some(plan)
    }

    /// The best plan that one trial finds if due dates and safety stocks are only goals.
    pub fn nearest_plan(&mut self, instance: &Instance) -> Option<Plan> {
        let settings = instance.entry.tables.iter().find(|schema| schema.is_settings())?;
        let with_goals = || {
            let mut book = instance.book();
            book.set_setting(settings, Rules::SHORTFALLS, "allowed".into());
            book
        };
        (!self.are_over()).then(|| self.solve(instance, with_goals, false))?
    }

    fn solve(
        &mut self,
        instance: &Instance,
        book: impl FnOnce() -> Book,
        takes_any_plan: bool,
    ) -> Option<Plan> {
        let began = self.whole.elapsed();
        let changed = instance.rebuilt(book(), "The changed data", Vec::new()).ok()?;
        self.reading = self.reading.max(self.whole.elapsed().saturating_sub(began));
        let budget = match self.work {
            Some(work) => self.whole.anew(self.whole.time_left(), Some(work)),
            None => self.whole.part(self.whole.share_used() + SHARE_OF_ONE),
        };
        let run = Run { takes_any_plan, ..Run::for_any_plan(budget, self.start.clone()) };
        let outcome = changed.typed.solve(&run, &mut |_| {});
        Some(Plan::new(&changed, changed.methods()[Run::AUTO], outcome))
            .filter(|it| it.cost().is_some())
    }
}

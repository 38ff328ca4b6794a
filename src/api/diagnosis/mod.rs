//! Why an instance has no plan, found by loosening one group of its rules at a time. Each remedy
//! comes with a checked plan, so following it is sure to give one.

mod group;
mod limits;
mod outcome;
mod pinned;
mod time;
mod trials;

pub(super) use outcome::explained;
pub(super) use trials::Trials;

use super::editing::draft_of;
use super::what_if::edit::plan_tables;
use crate::kind::pins::PINS;
use crate::kind::relaxation::Way;
use crate::protocol::summary::Remedy;
use crate::tables::{Book, MOST_LISTED, PERIODS};
use crate::{Instance, Plan};
use group::{Blame, Edit, Group, edited};
use time::Times;

const MOST_REMEDIES: usize = 3;
/// Of the trials that look for edits which a remedy can do without.
const MOST_NARROWINGS: usize = 12;

/// Groups of rules, each with the edits that loosen it, and a plan that these allow.
struct Cause {
    parts: Vec<(Group, Vec<Edit>)>,
    plan: Plan,
}

pub(super) struct Diagnosis<'a> {
    instance: &'a Instance,
    /// With a row for all that an edit may put.
    book: Book,
    /// Those that the instance has, in the order in which they are blamed.
    groups: Vec<Group>,
    times: Times<'a>,
    trials: &'a mut Trials,
}

impl<'a> Diagnosis<'a> {
    pub fn new(instance: &'a Instance, trials: &'a mut Trials) -> Self {
        let periods = instance.table(PERIODS).map_or_else(Vec::new, |it| instance.tables.names(it));
        let (mut book, mut groups) = (instance.book(), Vec::new());
        if let Some(pins) = book.sheet(PINS) {
            let whole = instance.entry.about.pinned_whole;
            groups.extend([pinned::freeze(pins, &periods), pinned::by_hand(pins, whole)]);
        }
        let (times, rules) = (Times::new(instance, periods, &mut book), instance.entry.relaxations);
        let time = rules.iter().position(|rule| rule.way == Way::AddTime);
        for (at, rule) in rules.iter().enumerate() {
            groups.extend(match time {
                Some(time) if at == time => Some(times.group(rule.rule)),
                Some(time) if at < time => limits::group(instance, &book, rule, Blame::BeforeTime),
                _ => limits::group(instance, &book, rule, Blame::AfterTime),
            });
        }
        groups.retain(|group| group.degrees.last().is_some_and(|edits| !edits.is_empty()));
        Self { instance, book, groups, times, trials }
    }

    /// The likeliest first. Each is enough by itself, with edits that are as mild as was found.
    fn causes(&mut self) -> Vec<Cause> {
        let (groups, mut causes) = (self.groups.clone(), Vec::new());
        for group in &groups {
            if causes.len() < MOST_REMEDIES {
                let cause = self.lifting(&[group]);
                causes.extend(cause.map(|cause| self.mildest(cause)));
            }
        }
        if causes.is_empty() && groups.len() > 1 {
            causes.extend(self.together(&groups).map(|cause| self.mildest(cause)));
        }
        causes
    }

    /// The first rule, other than this one, without which there is a plan.
    pub fn limit_besides(&mut self, rule: &str) -> Option<String> {
        let mut others = self.groups.clone().into_iter().filter(|group| group.rule != rule);
        others.find(|group| self.lifting(&[group]).is_some()).map(|group| group.rule)
    }

    /// The instance with the time that the checker forgives, if that is enough for a plan.
    fn within_tolerance(&mut self) -> Option<Plan> {
        let edits = self.times.within_tolerance();
        (!edits.is_empty()).then(|| self.plan_with(&edits))?
    }

    fn plan_with<'e>(&mut self, edits: impl IntoIterator<Item = &'e Edit>) -> Option<Plan> {
        self.trials.plan_for(self.instance, || edited(self.instance, self.book.clone(), edits))
    }

    /// With these groups as loose as they can be.
    fn lifting(&mut self, groups: &[&Group]) -> Option<Cause> {
        let part =
            |group: &&Group| ((*group).clone(), group.degrees.last().cloned().unwrap_or_default());
        let parts: Vec<_> = groups.iter().map(part).collect();
        let plan = self.plan_with(parts.iter().flat_map(|(_, edits)| edits))?;
        Some(Cause { parts, plan })
    }

    /// Where no group is enough alone: lifts all, and puts back each that is not needed.
    fn together(&mut self, groups: &[Group]) -> Option<Cause> {
        let mut lifted: Vec<&Group> = groups.iter().collect();
        let mut cause = self.lifting(&lifted)?;
        for at in (0..groups.len()).rev() {
            let mut fewer = lifted.clone();
            fewer.remove(at);
            if let Some(smaller) = (fewer.len() > 1).then(|| self.lifting(&fewer)).flatten() {
                (lifted, cause) = (fewer, smaller);
            }
        }
        Some(cause)
    }

    fn mildest(&mut self, mut cause: Cause) -> Cause {
        for part in 0..cause.parts.len() {
            let group = cause.parts[part].0.clone();
            let (mut failed, mut works) = (0, group.degrees.len() - 1);
            while failed < works {
                let middle = (failed + works) / 2;
                match self.try_instead(&mut cause, part, group.degrees[middle].clone()) {
                    true => works = middle,
                    false => failed = middle + 1,
                }
            }
            if group.blame == Blame::Time
                && let Ok(plan) = plan_tables(self.instance, cause.plan.sheets.clone())
            {
                // Without this step, a search that was cut short would ask for ten times the time.
                let used = self.times.used_by(&plan);
                let book =
                    || edited(self.instance, self.book.clone(), cause.edits_with(part, &used));
                let plan =
                    (!used.is_empty()).then(|| self.trials.last_plan_for(self.instance, book));
                if let Some(plan) = plan.flatten() {
                    (cause.parts[part].1, cause.plan) = (used, plan);
                }
            }
            self.narrow(&mut cause, part);
        }
        cause
    }

    /// Leaves out halves of the edits, then quarters, and so on.
    fn narrow(&mut self, cause: &mut Cause, part: usize) {
        let (mut size, mut first) = (cause.parts[part].1.len() / 2, 0);
        for _ in 0..MOST_NARROWINGS {
            let mut fewer = cause.parts[part].1.clone();
            if first >= fewer.len() {
                (size, first) = (size / 2, 0);
            }
            size = size.min(fewer.len() - 1);
            if size == 0 {
                return;
            }
            fewer.drain(first..fewer.len().min(first + size));
            if !self.try_instead(cause, part, fewer) {
                first += size;
            }
        }
    }

    /// Keeps these edits in place of a part's own, if there is still a plan.
    fn try_instead(&mut self, cause: &mut Cause, part: usize, edits: Vec<Edit>) -> bool {
        let all = cause.edits_with(part, &edits);
        let Some(plan) = (!edits.is_empty()).then(|| self.plan_with(all)).flatten() else {
            return false;
        };
        (cause.parts[part].1, cause.plan) = (edits, plan);
        true
    }
}

impl Cause {
    /// All its edits, with these in place of one part's own.
    fn edits_with<'a>(&'a self, part: usize, edits: &'a [Edit]) -> impl Iterator<Item = &'a Edit> {
        let others = self.parts.iter().enumerate().filter(move |(at, _)| *at != part);
        others.flat_map(|(_, (_, edits))| edits).chain(edits)
    }

    /// Whether a method's own reasons would mislead if they came first.
    fn must_lead(&self) -> bool {
        self.parts.len() > 1 || self.parts.iter().any(|(group, _)| group.blame == Blame::BeforeTime)
    }

    fn rules(&self) -> String {
        let rules: Vec<&str> = self.parts.iter().map(|(group, _)| group.rule.as_str()).collect();
        rules.join(", together with ")
    }

    /// All its edits, as sentences.
    fn advice(&self) -> String {
        self.words(MOST_LISTED) + "."
    }

    fn remedy(&self) -> Remedy {
        let mended = &self.plan.instance;
        let edits = || self.parts.iter().flat_map(|(_, edits)| edits);
        let is_edited = |at: usize| edits().any(|edit| edit.table == mended.entry.tables[at].name);
        let tables =
            draft_of(mended).tables.into_iter().enumerate().filter(|(at, _)| is_edited(*at));
        Remedy { label: self.words(2), tables: tables.collect(), start: self.plan.to_json() }
    }

    fn words(&self, most: usize) -> String {
        let parts = self.parts.iter().map(|(group, edits)| group.words(edits, most));
        parts.collect::<Vec<_>>().join(". ")
    }
}

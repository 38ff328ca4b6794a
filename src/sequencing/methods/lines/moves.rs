//! Random changes to the changeovers of one line or two.

use super::shift::{Change, PAUSE, changeover, tidy};
use crate::engine::Random;
use crate::sequencing::Instance;

pub struct Mover<'a> {
    instance: &'a Instance,
    /// The first so many are resources with their changes after the move.
    drafts: [(usize, Vec<Change>); 2],
    count: usize,
    /// Whether it also moves changes within their periods.
    has_shares: bool,
}

type Lines<'a> = &'a [Vec<Change>];

impl<'a> Mover<'a> {
    pub fn new(instance: &'a Instance, has_shares: bool) -> Self {
        Self { instance, drafts: Default::default(), count: 0, has_shares }
    }

    pub fn drafts(&self) -> impl Iterator<Item = (usize, &[Change])> {
        self.drafts[..self.count].iter().map(|(at, draft)| (*at, &draft[..]))
    }

    /// False if the move that was drawn cannot be made.
    pub fn propose(&mut self, lines: Lines, random: &mut Random) -> bool {
        self.count = 0;
        let made = self.draw(lines, random);
        self.drafts[..self.count]
            .iter_mut()
            .for_each(|(at, draft)| tidy(&self.instance.machines[*at], draft));
        made.is_some()
    }

    fn draw(&mut self, lines: Lines, random: &mut Random) -> Option<()> {
        let instance = self.instance;
        let drawn = random.below(instance.operations.len());
        let (resource, sort) = (instance.operations[drawn].resource, random.below(100));
        let may_pause = instance.machines[resource].idle_loses_setup;
        let drawn = if may_pause && random.chance(0.2) { PAUSE } else { drawn };
        if sort < 14 || lines[resource].is_empty() {
            return self.insert(
                lines,
                resource,
                drawn,
                random.below(instance.periods.len()),
                random,
            );
        }
        let at = random.below(lines[resource].len());
        let Change { period, operation, .. } = lines[resource][at];
        match sort {
            _ if self.has_shares && random.chance(0.5) => {
                self.nudge(lines, resource, at, random)?
            }
            ..22 => _ = self.draft(lines, resource).remove(at),
            22..44 => {
                self.draft(lines, resource).remove(at);
                let (target, operation) = self.alternative(resource, operation, random);
                self.insert(lines, target, operation, self.near(period, random), random)?;
            }
            44..60 => self.postpone(lines, resource, at, random),
            60..66 => self.draft(lines, resource)[at].operation = drawn,
            66..78 => self.swap(lines, resource, at, random)?,
            78..90 => self.rotate(lines, resource, at, random)?,
            _ => self.exchange(lines, resource, at, random)?,
        }
        Some(())
    }

    fn draft(&mut self, lines: Lines, resource: usize) -> &mut Vec<Change> {
        let known = self.drafts[..self.count].iter().position(|it| it.0 == resource);
        let (own, draft) = &mut self.drafts[known.unwrap_or(self.count)];
        if known.is_none() {
            (*own, self.count) = (resource, self.count + 1);
            draft.clone_from(&lines[resource]);
        }
        draft
    }

    fn near(&self, period: usize, random: &mut Random) -> usize {
        let reach = [0, 1, 1, 2, 4][random.below(5)];
        (period as i64 + random.whole(-reach, reach))
            .clamp(0, self.instance.periods.len() as i64 - 1) as usize
    }

    /// A resource that makes the same item, with its operation.
    fn alternative(
        &self,
        resource: usize,
        operation: usize,
        random: &mut Random,
    ) -> (usize, usize) {
        let Some(own) = self.instance.operations.get(operation).filter(|_| random.chance(0.6))
        else {
            return (resource, operation);
        };
        let all = &self.instance.operations_of[own.good];
        let other = all[random.below(all.len())];
        (self.instance.operations[other].resource, other)
    }

    fn translated(&self, operation: usize, resource: usize) -> Option<usize> {
        match self.instance.operations.get(operation) {
            Some(it) => self.instance.operation_of(it.item, resource),
            None => self.instance.machines[resource].idle_loses_setup.then_some(PAUSE),
        }
    }

    /// Mostly where it adds least to the changeovers. If it cuts a run short, that may resume.
    fn insert(
        &mut self,
        lines: Lines,
        resource: usize,
        operation: usize,
        period: usize,
        random: &mut Random,
    ) -> Option<()> {
        let (instance, has_shares) = (self.instance, self.has_shares);
        let (initial, draft) =
            (instance.machines[resource].first_setup.unwrap_or(PAUSE), self.draft(lines, resource));
        let (first, last) = (
            draft.partition_point(|it| it.period < period),
            draft.partition_point(|it| it.period <= period),
        );
        let before = |at: usize| at.checked_sub(1).map_or(initial, |it| draft[it].operation);
        let mut at = first + random.below(last - first + 1);
        if random.chance(0.6) {
            let added = |at: usize| {
                let next = draft.get(at).map_or(PAUSE, |it| it.operation);
                let cost = |from: usize, to: usize| changeover(instance, from, to).cost;
                cost(before(at), operation) + cost(operation, next) - cost(before(at), next)
            };
            at =
                (first..=last).fold(at, |best, at| if added(at) < added(best) { at } else { best });
        }
        let (interrupted, next_period) =
            (before(at), draft.get(at).map_or(instance.periods.len() - 1, |it| it.period));
        let mut share = || if has_shares { random.share() } else { 0.0 };
        let shares = [share(), share()];
        draft.insert(at, Change { period, operation, share: shares[0] });
        if next_period > period
            && (interrupted != PAUSE || instance.machines[resource].idle_loses_setup)
            && random.chance(0.4)
        {
            let period = period + random.below((next_period - period).min(4) + 1);
            draft.insert(at + 1, Change { period, operation: interrupted, share: shares[1] });
        }
        Some(())
    }

    /// Moves some changes in a row to the period after or before, and pushes others along.
    fn postpone(&mut self, lines: Lines, resource: usize, first: usize, random: &mut Random) {
        let (last_period, draft) = (self.instance.periods.len() - 1, self.draft(lines, resource));
        let end = draft.len().min(first + if random.chance(0.7) { 1 } else { 2 + random.below(5) });
        if random.chance(0.5) {
            draft[first..end].iter_mut().for_each(|it| it.period = last_period.min(it.period + 1));
            (end..draft.len())
                .for_each(|at| draft[at].period = draft[at].period.max(draft[at - 1].period));
        } else {
            draft[first..end].iter_mut().for_each(|it| it.period = it.period.saturating_sub(1));
            (0..first)
                .rev()
                .for_each(|at| draft[at].period = draft[at].period.min(draft[at + 1].period));
        }
    }

    /// Moves some changes in a row by a part of a period, or by a few.
    fn nudge(
        &mut self,
        lines: Lines,
        resource: usize,
        first: usize,
        random: &mut Random,
    ) -> Option<()> {
        let (periods, draft) = (self.instance.periods.len(), self.draft(lines, resource));
        let end = draft.len().min(first + if random.chance(0.6) { 1 } else { 2 + random.below(3) });
        let way = random.between(-1.0, 1.0) * [0.05, 0.3, 1.0, 3.0][random.below(4)];
        draft[first..end].iter_mut().for_each(|it| *it = it.at(it.moment() + way, periods));
        draft.is_sorted_by_key(|it| it.period).then_some(())
    }

    /// The items of two changes that are close in time.
    fn swap(
        &mut self,
        lines: Lines,
        resource: usize,
        at: usize,
        random: &mut Random,
    ) -> Option<()> {
        let Change { period, operation, .. } = lines[resource][at];
        let ((other, given), period) =
            (self.alternative(resource, operation, random), self.near(period, random));
        let (first, last) = (
            lines[other].partition_point(|it| it.period < period),
            lines[other].partition_point(|it| it.period <= period),
        );
        let place = (first + random.below(last - first + 1)).saturating_sub(1);
        let taken = self.translated(lines[other].get(place)?.operation, resource)?;
        self.draft(lines, resource)[at].operation = taken;
        self.draft(lines, other)[place].operation = given;
        Some(())
    }

    /// Lets two neighbouring rows of lots change places, or turns one round. The lots keep their
    /// lengths in periods, or the changes keep their periods.
    fn rotate(
        &mut self,
        lines: Lines,
        resource: usize,
        first: usize,
        random: &mut Random,
    ) -> Option<()> {
        let (old, periods) = (&lines[resource], self.instance.periods.len());
        let end = (periods - usize::from(!self.has_shares)) as f64;
        let reach = if random.chance(0.5) { 2 } else { 10 };
        let count = (old.len() - first).min(2 + random.below(reach));
        let (turn, keeps_lengths, reverses) =
            (1 + random.below(count.max(2) - 1), random.chance(0.5), random.chance(0.2));
        let (draft, mut moment) = (self.draft(lines, resource), old[first].moment());
        for step in 0..count {
            let from = first + if reverses { count - 1 - step } else { (step + turn) % count };
            draft[first + step] = old[from]
                .at(if keeps_lengths { moment } else { old[first + step].moment() }, periods);
            moment +=
                (old.get(from + 1).map_or(end, |it| it.moment()) - old[from].moment()).max(0.0);
        }
        let is_in_order = draft.is_sorted_by_key(|it| it.period);
        (count > 1 && is_in_order).then_some(())
    }

    /// Two lines exchange what they do from a change on, for a while or until the end.
    fn exchange(
        &mut self,
        lines: Lines,
        resource: usize,
        at: usize,
        random: &mut Random,
    ) -> Option<()> {
        let (instance, Change { period: first, operation, .. }) =
            (self.instance, lines[resource][at]);
        let other = Some(self.alternative(resource, operation, random).0)
            .filter(|&other| other != resource)?;
        let end =
            if random.chance(0.4) { instance.periods.len() } else { first + 1 + random.below(6) };
        let takes_setups = random.chance(0.5);
        for (own, giver) in [(resource, other), (other, resource)] {
            let span = |line: usize| {
                [first, end].map(|period| lines[line].partition_point(|it| it.period < period))
            };
            let ([own_first, own_end], [given_first, given_end]) = (span(own), span(giver));
            let running = |line: usize, end: usize, period: usize| {
                let is_cut = lines[line].get(end).is_none_or(|it| it.period > period)
                    && period < instance.periods.len();
                end.checked_sub(1)
                    .filter(|_| takes_setups && is_cut)
                    .map(|at| Change { period, ..lines[line][at] })
            };
            let mut draft = std::mem::take(self.draft(lines, own));
            let given = running(giver, given_first, first)
                .into_iter()
                .chain(lines[giver][given_first..given_end].iter().copied());
            let given = given.filter_map(|it| {
                Some(Change { operation: self.translated(it.operation, own)?, ..it })
            });
            draft.splice(own_first..own_end, given.chain(running(own, own_end, end)));
            *self.draft(lines, own) = draft;
        }
        Some(())
    }
}

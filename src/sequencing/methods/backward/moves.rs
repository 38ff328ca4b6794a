//! Random changes to the pages of the backward neighbourhood.

use super::{Backward, Care, Visit};
use crate::engine::Random;
use crate::factory::model::Link;
use crate::sequencing::Instance;

const CARES: [Care; 4] = [Care::AtChangeover, Care::AtLimit, Care::Never, Care::Always];

impl Backward<'_> {
    /// Returns whether it is kept. If not, the pages are still to be put back.
    pub(super) fn make_move(&mut self, allowance: f64, random: &mut Random) -> bool {
        let (instance, sort) = (self.instance, random.below(100));
        let (period, item) =
            (random.below(instance.periods.len()), random.below(instance.item_count));
        let good = &instance.items[item];
        match sort {
            ..10 if good.backlog_cost.is_some() => {
                return self.deliver_otherwise(item, period, allowance, random);
            }
            10..13 if good.price().is_some() => {
                let buys = &mut self.edit(period).buys;
                match buys.iter().position(|&it| it == item) {
                    Some(at) => _ = buys.swap_remove(at),
                    None => buys.push(item),
                }
            }
            _ => _ = self.change_visits(period, random),
        }
        self.is_worth_keeping(allowance, 0.0)
    }

    fn change_visits(&mut self, period: usize, random: &mut Random) -> Option<()> {
        let (instance, count) = (self.instance, self.pages[period].visits.len());
        let sort = random.below(if instance.has_wear() { 120 } else { 100 });
        if sort < 20 || count == 0 {
            let visit = Visit {
                operation: random.below(instance.operations.len()),
                care: CARES[random.below(4)],
            };
            return self.insert(period, visit, random);
        }
        let at = random.below(count);
        let visit = self.pages[period].visits[at];
        match sort {
            ..35 => self.remove(period, at)?,
            35..55 => {
                let all = &instance.operations_of[instance.operations[visit.operation].good];
                let reach = if all.len() > 1 || random.chance(0.2) { random.below(3) } else { 1 };
                let other =
                    if random.chance(0.5) { period.checked_sub(reach)? } else { period + reach };
                (other < instance.periods.len()).then(|| self.remove(period, at))??;
                self.insert(
                    other,
                    Visit { operation: all[random.below(all.len())], ..visit },
                    random,
                )?;
            }
            55..90 => {
                let target = self.neighbour(period, at, random)?;
                slide(instance, &mut self.edit(period).visits, at, target, random.chance(0.8));
            }
            90..100 => self.join_periods(period, at, random)?,
            _ => self.edit(period).visits[at].care = CARES[random.below(4)],
        }
        Some(())
    }

    fn is_pinned(&self, operation: usize, period: usize) -> bool {
        self.sweep.has_pins && self.instance.lot_pin(operation, period).is_some()
    }

    fn remove(&mut self, period: usize, at: usize) -> Option<()> {
        (!self.is_pinned(self.pages[period].visits[at].operation, period))
            .then(|| _ = self.edit(period).visits.remove(at))
    }

    /// Mostly before the runs that it feeds, and with the runs that feed it.
    fn insert(&mut self, period: usize, visit: Visit, random: &mut Random) -> Option<()> {
        let instance = self.instance;
        let may_repeat = instance.settings.repeats_lots && random.chance(0.05);
        let visits =
            &mut (!self.is_pinned(visit.operation, period)).then(|| self.edit(period))?.visits;
        visits.retain(|it| may_repeat || it.operation != visit.operation);
        let good = good_of(instance, &visit);
        let first_user = visits.iter().position(|it| feeds(instance, good, good_of(instance, it)));
        let latest = first_user.filter(|_| random.chance(0.8)).unwrap_or(visits.len());
        let last_maker =
            visits[..latest].iter().rposition(|it| feeds(instance, good_of(instance, it), good));
        let at = random.whole(last_maker.map_or(0, |it| it as i64 + 1), latest as i64) as usize;
        visits.insert(at, visit);
        if random.chance(0.5) {
            let depth = if random.chance(0.5) { usize::MAX } else { 1 + random.below(4) };
            add_makers(instance, visits, at, depth, random);
        }
        Some(())
    }

    /// The place of another visit on the same resource, or of one that this one feeds or is fed by.
    fn neighbour(&self, period: usize, at: usize, random: &mut Random) -> Option<usize> {
        let (instance, visits) = (self.instance, &self.pages[period].visits);
        let (own, passed) =
            (&instance.operations[visits[at].operation], random.exponential(2.0) as usize);
        let is_related = |&other: &usize| {
            let other = &instance.operations[visits[other].operation];
            other.resource == own.resource
                || feeds(instance, own.good, other.good)
                || feeds(instance, other.good, own.good)
        };
        match random.chance(0.5) {
            true => (0..at).rev().filter(is_related).take(passed + 1).last(),
            false => (at + 1..visits.len()).filter(is_related).take(passed + 1).last(),
        }
    }

    /// Makes a run the last of its period and the first of the next, so that one setup serves both.
    fn join_periods(&mut self, period: usize, at: usize, random: &mut Random) -> Option<()> {
        let (instance, visit) = (self.instance, self.pages[period].visits[at]);
        let earlier = if random.chance(0.5) { period.checked_sub(1)? } else { period };
        let resource = instance.operations[visit.operation].resource;
        (earlier + 1 < instance.periods.len() && instance.machines[resource].carries_setups)
            .then_some(())?;
        for period in [earlier, earlier + 1] {
            let place = |state: &Self| {
                state.pages[period].visits.iter().position(|it| it.operation == visit.operation)
            };
            let at = place(self)
                .or_else(|| self.insert(period, visit, random).and_then(|()| place(self)))?;
            let visits = &mut self.edit(period).visits;
            let mut own = (0..visits.len())
                .filter(|&it| instance.operations[visits[it].operation].resource == resource);
            let target = if period == earlier { own.next_back() } else { own.next() }?;
            slide(instance, visits, at, target, true);
        }
        Some(())
    }

    fn deliver_otherwise(
        &mut self,
        item: usize,
        period: usize,
        allowance: f64,
        random: &mut Random,
    ) -> bool {
        let (instance, old) = (self.instance, self.delivered_in[item][period]);
        let (good, last) = (
            &instance.items[item],
            instance.periods.len() - usize::from(!instance.allows_final_backlog),
        );
        let new = if random.chance(0.2) {
            random.whole(period as i64, last as i64) as usize
        } else {
            (old + random.below(3)).saturating_sub(1).clamp(period, last)
        };
        let units = good.requirement(period);
        if new == old || units == 0.0 {
            return false;
        }
        for (page, added) in [(old, -units), (new, units)] {
            let deliveries = &mut self.edit(page).deliveries[item];
            *deliveries = (*deliveries + added).max(0.0);
        }
        let is_kept = self.is_worth_keeping(
            allowance,
            good.backlog_cost.unwrap_or(0.0) * units * (new as f64 - old as f64),
        );
        self.delivered_in[item][period] = if is_kept { new } else { old };
        is_kept
    }
}

fn good_of(instance: &Instance, visit: &Visit) -> usize {
    instance.operations[visit.operation].good
}

fn feeds(instance: &Instance, component: usize, parent: usize) -> bool {
    instance.items[component].parents.iter().any(|it| it.item == parent)
}

/// Puts a visit for each component that has none right before this one, down to some depth.
fn add_makers(
    instance: &Instance,
    visits: &mut Vec<Visit>,
    at: usize,
    depth: usize,
    random: &mut Random,
) {
    for &Link { item: component, .. } in
        instance.items[good_of(instance, &visits[at])].components.iter().filter(|_| depth > 0)
    {
        let all = &instance.operations_of[component];
        if !all.is_empty() && visits.iter().all(|it| good_of(instance, it) != component) {
            visits
                .insert(at, Visit { operation: all[random.below(all.len())], care: Care::AtLimit });
            add_makers(instance, visits, at, depth - 1, random);
        }
    }
}

/// Moves a visit past another. It may take along those on the way that feed it, or that it feeds.
fn slide(instance: &Instance, visits: &mut [Visit], at: usize, target: usize, takes_along: bool) {
    let span = &mut visits[at.min(target)..=at.max(target)];
    let is_earlier = target < at;
    if is_earlier {
        span.reverse();
    }
    // The visits that move are a block, which takes in or passes the next one.
    let mut first = 0;
    for next in 1..span.len() {
        let other = good_of(instance, &span[next]);
        let is_tied = |it: &Visit| {
            if is_earlier {
                feeds(instance, other, good_of(instance, it))
            } else {
                feeds(instance, good_of(instance, it), other)
            }
        };
        if !(takes_along && next + 1 < span.len() && span[first..next].iter().any(is_tied)) {
            span[first..=next].rotate_right(1);
            first += 1;
        }
    }
    if is_earlier {
        span.reverse();
    }
}

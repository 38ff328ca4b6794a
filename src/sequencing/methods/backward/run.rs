//! One visit of a backward sweep: the changeover and maintenance after it, its size and its time.

use super::front::{Ahead, Front};
use super::sweep::{DUST, Sweep, lacking};
use super::{Care, Visit};
use crate::factory::model::Link;
use crate::sequencing::instance::{Machine, Maintenance, Operation};
use crate::sequencing::methods::sequences::Stop;
use crate::sequencing::methods::supply::Stream;

/// Of one run that is interrupted for maintenance.
const MOST_PIECES: usize = 200;

/// A run that is being fitted in, from its end.
struct Fit {
    machine: Ahead,
    start: f64,
    quantity: f64,
    cost: f64,
}

impl Sweep<'_> {
    #[inline]
    pub(super) fn visit(&mut self, period: usize, visit: Visit, front: &mut Front) {
        let pin = if self.has_pins { self.instance.lot_pin(visit.operation, period) } else { None };
        let wanted =
            pin.unwrap_or_else(|| front.wanted(self.instance.operations[visit.operation].good));
        if wanted > DUST
            && self.place(period, visit, (wanted, pin.is_some()), front).is_none()
            && pin.is_some()
        {
            front.lacking_time +=
                self.scales.lot_time + wanted * self.instance.operations[visit.operation].unit_time;
        }
    }

    /// `None` if it cannot run at all.
    fn place(
        &mut self,
        period: usize,
        visit: Visit,
        (wanted, is_pinned): (f64, bool),
        front: &mut Front,
    ) -> Option<()> {
        let (instance, at) = (self.instance, visit.operation);
        let (operation, settings) = (&instance.operations[at], &instance.settings);
        let (resource, good) =
            (&instance.machines[operation.resource], &instance.items[operation.good]);
        let mut machine = front.machines[operation.resource];
        let is_followed = machine.period == period;
        if machine.barred == Some(at) || (is_followed && machine.operation == Some(at)) {
            return None;
        }
        let round =
            |quantity: f64| if good.is_whole() { (quantity - DUST).ceil() } else { quantity };
        let size = if is_pinned { wanted } else { round(wanted.max(operation.min_run)) };

        let steps = resource
            .maintenance
            .as_ref()
            .map_or(0.0, |it| self.steps_after(it, visit, size, &machine));
        let link = Stop {
            operation: machine.operation,
            steps,
            restarts: resource.idle_loses_setup,
            ..Stop::default()
        };
        let lead = link.lead(instance, resource, Some(at));
        let must_wait = lead.changeover.is_some()
            && machine.operation.is_some_and(|next| instance.operations[next].min_run > 0.0);
        let is_later =
            !is_followed && machine.operation.is_some() && (must_wait || lead.time <= machine.room);
        let mut lacking_time = if is_later { lacking(lead.time, machine.room) } else { 0.0 };
        if !is_later {
            let changes = usize::from(lead.changeover.is_some());
            machine.free_until -= lead.time;
            machine.changeovers += changes;
            if !is_followed && changes > 0 {
                machine.lots += 1;
                machine.barred = machine.operation.filter(|_| !settings.repeats_lots);
            }
        }
        machine.lots += 1;
        machine.wear = resource
            .maintenance
            .as_ref()
            .map_or(0.0, |it| (machine.wear - steps * it.restores).max(0.0));
        if machine.lots > settings.most_lots || machine.changeovers > settings.most_changeovers {
            return None;
        }

        let end = machine.free_until.min(self.needed_by(operation, front));
        let is_first = period == 0 && resource.first_setup != Some(at);
        let earliest = if is_first {
            instance.changeover(resource.first_setup, at).time.max(self.reserves[at])
        } else {
            self.reserves[at]
        };
        let room = (if is_pinned { f64::NEG_INFINITY } else { earliest }, end);
        let fit = self.fit(period, visit, size, room, machine, false);
        if fit.quantity <= DUST
            || fit.quantity < operation.min_run.min(size) - DUST
            || (is_pinned && fit.quantity < size - DUST)
        {
            return None;
        }
        if self.record.is_some() {
            self.note(
                operation.resource,
                if is_later { machine.room_period } else { period },
                link,
            );
            self.fit(period, visit, size, room, machine, true);
        }
        machine = Ahead { operation: Some(at), period, free_until: fit.start, ..fit.machine };
        lacking_time += lacking(0.0, fit.start);
        if let Some(&position) = operation.position_pins.get(&period).filter(|_| self.has_pins) {
            lacking_time += if position > machine.position { self.scales.lot_time } else { 0.0 };
            machine.position = position;
        }
        front.machines[operation.resource] = machine;
        front.cost += lead.cost + fit.cost - resource.idle_cost * (lead.time + end - fit.start);
        if let Some(unmade) = front.unmade.get_mut(operation.good).filter(|_| !is_pinned) {
            *unmade -= fit.quantity;
        }
        let surplus = self.take_in(operation.good, fit.quantity, period, front);
        front.lacking_time += lacking_time
            + if settings.allows_final_surplus { 0.0 } else { surplus * operation.unit_time };
        for &Link { item: component, quantity: each, .. } in &good.components {
            front.needs[component] += each * fit.quantity;
            self.first_uses[component] = self.first_uses[component].min(fit.start);
            if let Some(uses) = self.uses.get_mut(component) {
                uses.push(Stream { start: fit.start, end, units: each * fit.quantity });
            }
        }
        self.steps += 12;
        Some(())
    }

    /// The latest end of a run that feeds those after it.
    #[inline]
    fn needed_by(&self, operation: &Operation, front: &Front) -> f64 {
        let Some(uses) = self.uses.get(operation.good) else {
            return self.first_uses[operation.good];
        };
        let moments = uses.iter().flat_map(|it| [it.start, it.end]);
        let latest_start = moments
            .map(|time| time - operation.unit_time * Stream::total_by(uses, time))
            .fold(f64::INFINITY, f64::min);
        latest_start + operation.unit_time * front.needs[operation.good]
    }

    fn steps_after(&self, it: &Maintenance, visit: Visit, size: f64, machine: &Ahead) -> f64 {
        let each = self.instance.operations[visit.operation].wear;
        let (excess, is_spent) = (
            machine.wear + each * size - it.wear_limit,
            machine.wear + each * size.min(1.0) > it.wear_limit,
        );
        let steps = |wear: f64| (wear.min(machine.wear) / it.restores - 1e-9).ceil().max(0.0);
        match visit.care {
            Care::Always if it.overlaps_changeover && it.time > 0.0 => {
                let next =
                    machine.operation.filter(|&next| next != visit.operation || !it.keeps_setup);
                let hidden = next.map_or(0.0, |next| {
                    self.instance
                        .changeover(Some(visit.operation).filter(|_| it.keeps_setup), next)
                        .time
                });
                let useful = (machine.wear / it.restores + 1e-9)
                    .floor()
                    .min((hidden / it.time + 1e-9).floor());
                useful.max(steps(excess)).max(steps(it.restores))
            }
            Care::Always => steps(excess)
                .max((machine.wear / it.restores + 1e-9).floor())
                .max(steps(it.restores)),
            Care::AtChangeover => steps(excess),
            Care::AtLimit if is_spent => steps(excess),
            _ => 0.0,
        }
    }

    /// As much of it as the time and the wear allow.
    #[inline]
    fn fit(
        &mut self,
        period: usize,
        visit: Visit,
        size: f64,
        (earliest, end): (f64, f64),
        machine: Ahead,
        notes: bool,
    ) -> Fit {
        let (instance, at) = (self.instance, visit.operation);
        let (operation, settings) = (&instance.operations[at], &instance.settings);
        let (resource, is_whole): (&Machine, _) =
            (&instance.machines[operation.resource], instance.items[operation.good].is_whole());
        let round = |quantity: f64| if is_whole { (quantity + DUST).floor() } else { quantity };
        let mut fit = Fit { machine, start: end, quantity: 0.0, cost: 0.0 };
        let maintenance = resource.maintenance.as_ref().filter(|_| operation.wear > 0.0);
        for pieces in 1.. {
            let by_time = round(
                (size - fit.quantity).min((fit.start - earliest) / operation.unit_time).max(0.0),
            );
            let piece = maintenance.map_or(by_time, |it| {
                by_time.min(round((it.wear_limit - fit.machine.wear) / operation.wear))
            });
            fit.start -= operation.unit_time * piece;
            fit.quantity += piece;
            fit.cost += operation.unit_cost * piece;
            fit.machine.wear += operation.wear * piece;
            let mut stop = Stop {
                not_before: fit.start,
                restarts: resource.idle_loses_setup,
                ..Stop::run(at, piece)
            };
            let may_go_on = by_time - piece > DUST
                && piece > DUST
                && visit.care != Care::Never
                && pieces < MOST_PIECES;
            let pause = maintenance.filter(|_| may_go_on).and_then(|it| {
                let steps = ((operation.wear * (by_time - piece)).min(fit.machine.wear)
                    / it.restores
                    - 1e-9)
                    .ceil();
                let lead = Stop { steps, ..Stop::run(at, 0.0) }.lead(instance, resource, Some(at));
                let may_set_up = settings.repeats_lots
                    && operation.min_run == 0.0
                    && fit.machine.lots < settings.most_lots
                    && fit.machine.changeovers < settings.most_changeovers;
                let has_time =
                    round((fit.start - lead.time - earliest) / operation.unit_time) > DUST;
                (has_time && (it.keeps_setup || may_set_up)).then_some((it, steps, lead))
            });
            if let Some((it, steps, lead)) = pause {
                (stop.steps, stop.restarts) = (steps, false);
                (fit.start, fit.cost) = (fit.start - lead.time, fit.cost + lead.cost);
                fit.machine.wear = (fit.machine.wear - steps * it.restores).max(0.0);
                fit.machine.lots += usize::from(!it.keeps_setup);
                fit.machine.changeovers += usize::from(!it.keeps_setup);
            }
            if notes {
                self.note(operation.resource, period, stop);
            }
            if pause.is_none() {
                break;
            }
        }
        fit
    }
}

//! Why an order, a wash or a load is where it is: the demand that it serves, and the limits and
//! savings around it.

use super::instance::{Device, Packing};
use super::ledger::{DevicePeriod, Ledger};
use super::schema::{LOAD, ORDER};
use super::{Instance, Plan};
use crate::kind::{Explanation, Pick, peg};
use crate::report::format::{amount, counted, labelled, money};

pub(super) fn explain(instance: &Instance, plan: &Plan, pick: &Pick) -> Option<Explanation> {
    let pins = &instance.pins;
    let case = |period: usize| Case { instance, plan, ledger: Ledger::new(instance, plan), period };
    let (mut explanation, period, pin) = match *pick.positions {
        [device, period] if pick.word == ORDER.word => {
            (case(period).order(device), period, pins.order(period, device))
        }
        [programme, period] if pick.word == LOAD.word => {
            (case(period).loads(programme), period, pins.load_count(period, programme))
        }
        [device, period, programme, packing]
            if instance.devices[device].programmes.contains(&programme) =>
        {
            let packing = Packing::BOTH[packing];
            (
                case(period).wash(device, programme, packing),
                period,
                pins.wash(period, device, programme, packing),
            )
        }
        _ => return None,
    };
    if pin.is_some() {
        explanation.reasons = vec![
            if pins.frozen[period] { "Its period is frozen." } else { "A pin decides it." }
                .to_owned(),
        ];
    }
    Some(explanation)
}

struct Case<'a> {
    instance: &'a Instance,
    plan: &'a Plan,
    ledger: Ledger,
    period: usize,
}

impl Case<'_> {
    fn name(&self, period: usize) -> String {
        labelled("period", &self.instance.periods[period])
    }

    fn free_time(&self, period: usize) -> f64 {
        (self.instance.washer_time[period] - self.ledger.washer_time(self.instance, period))
            .max(0.0)
    }

    fn free_volume(&self, programme: usize, period: usize) -> f64 {
        (self.ledger.loads[programme][period] * self.instance.load_volume
            - self.ledger.washed[programme][period])
            .max(0.0)
    }

    /// The issues that take these units, which come after `before` others of their packing in this
    /// period; and the same in words.
    fn serves(
        &self,
        device: usize,
        packing: Packing,
        before: f64,
        units: f64,
    ) -> (Vec<usize>, Vec<(String, f64)>) {
        let (own, shifts) = (&self.instance.devices[device], &self.ledger.shifts[device]);
        let mut issued = vec![0.0; shifts.len()];
        for issue in self.plan.issues.iter().filter(|issue| {
            issue.device == device && issue.packing == packing && issue.period >= self.period
        }) {
            if issue.age.is_none_or(|age| age as usize == issue.period - self.period) {
                issued[issue.period] += issue.quantity;
            }
        }
        let (in_store, rest) = match packing {
            Packing::Protected => (
                self.period
                    .checked_sub(1)
                    .map_or(own.opening_protected as f64, |last| shifts[last].protected),
                "Stock at the end",
            ),
            Packing::Unprotected if self.period + self.instance.shelf_life + 1 < shifts.len() => {
                (0.0, "Expires unused")
            }
            Packing::Unprotected => (0.0, "Stock at the end"),
        };
        let (taken, left) = peg(in_store + before, units, issued.into_iter());
        let demand = taken
            .iter()
            .map(|&(period, units)| (format!("Demand of {}", self.name(period)), units));
        let words = demand.chain((left > 0.0).then(|| (rest.to_owned(), left))).collect();
        (taken.into_iter().map(|(period, _)| period).collect(), words)
    }

    fn order(&self, at: usize) -> Explanation {
        let (device, shifts) = (&self.instance.devices[at], &self.ledger.shifts[at]);
        let (periods, serves) =
            self.serves(at, Packing::Protected, 0.0, shifts[self.period].bought);
        if serves.is_empty() {
            let reason = format!(
                "Nothing is bought here. An order would cost {}, and {} a unit.",
                money(device.order_cost),
                money(device.unit_price)
            );
            return Explanation { serves, reasons: vec![reason] };
        }
        let mut reasons = vec![self.why_not_washed(device, shifts)];
        if periods.len() > 1 && device.order_cost > 0.0 {
            reasons.push(format!(
                "Saving: one order covers {} periods. Each further order would cost {}.",
                periods.len(),
                money(device.order_cost)
            ));
        }
        if device.safety_stock > 0 {
            reasons.push(format!(
                "Limit: the safety stock keeps {} in the protected store.",
                counted(device.safety_stock as f64, "unit")
            ));
        }
        Explanation { serves, reasons }
    }

    fn why_not_washed(&self, device: &Device, shifts: &[DevicePeriod]) -> String {
        let programmes = || device.programmes.iter().map(|&at| &self.instance.programmes[at]);
        let Some(fastest) = programmes().min_by(|a, b| a.time.total_cmp(&b.time)) else {
            return "Limit: this device tolerates no programme, so it can only be bought."
                .to_owned();
        };
        let Some(last) =
            (0..=self.period).rfind(|&period| self.instance.washer_time[period] >= fastest.time)
        else {
            return "Limit: the washers have had no time for a load by then.".to_owned();
        };
        if shifts[last].used == 0.0 {
            return format!(
                "Limit: every unit that is back by {}, the latest period with washer time, is washed.",
                self.name(last)
            );
        }
        let room: f64 = device
            .programmes
            .iter()
            .map(|&at| (self.free_volume(at, last) / device.volume).floor())
            .sum();
        let waiting = format!(
            "in {}, {} used units wait, and the loads have room for {}",
            self.name(last),
            amount(shifts[last].used),
            amount(room)
        );
        if self.free_time(last) < fastest.time {
            format!(
                "Limit: {waiting}. A further load takes {} {unit}, and {} are free.",
                amount(fastest.time),
                amount(self.free_time(last)),
                unit = self.instance.time_unit
            )
        } else {
            let cheapest =
                programmes().map(|programme| programme.cost).fold(f64::INFINITY, f64::min);
            format!(
                "Washer time is no limit here: {waiting}. A further load would cost at least {}, and a new unit costs {}.",
                money(cheapest),
                money(device.unit_price)
            )
        }
    }

    fn wash(&self, at: usize, programme: usize, packing: Packing) -> Explanation {
        let (instance, device) = (self.instance, &self.instance.devices[at]);
        let alike =
            self.plan.washes.iter().filter(|wash| {
                (wash.device, wash.period, wash.packing) == (at, self.period, packing)
            });
        let sum = |wanted: &dyn Fn(usize) -> bool| {
            alike
                .clone()
                .filter(|wash| wanted(wash.programme))
                .map(|wash| wash.quantity)
                .sum::<f64>()
        };
        let bought = if packing == Packing::Protected {
            self.ledger.shifts[at][self.period].bought
        } else {
            0.0
        };
        let (periods, serves) = self.serves(
            at,
            packing,
            bought + sum(&|other| other < programme),
            sum(&|other| other == programme),
        );
        if serves.is_empty() {
            let (waiting, free) = (
                self.ledger.shifts[at][self.period].used,
                self.free_volume(programme, self.period),
            );
            let reason = format!(
                "None are washed this way. {} used units wait, and the loads have room for {}.",
                amount(waiting),
                amount((free / device.volume).floor())
            );
            return Explanation { serves, reasons: vec![reason] };
        }
        let per_unit = device.pack_cost(packing)
            + instance.programmes[programme].cost * device.volume / instance.load_volume;
        let lead = if per_unit < device.unit_price { "Saving: a" } else { "A" };
        let mut reasons = vec![format!(
            "{lead} unit costs {} to pack and for its share of a full load. A new one costs {}.",
            money(per_unit),
            money(device.unit_price)
        )];
        reasons.extend(self.why_packed(device, packing, periods.last().copied()));
        let later = periods.iter().find(|&&period| period > self.period);
        let (needed, own) =
            (instance.programmes[programme].time, &instance.programmes[programme].name);
        reasons.extend(later.map(|&period| match self.free_time(period) {
            free if free < needed => format!("Limit: they are washed ahead of {}, when the washers have {} {unit} free and a load of {own} takes {}.", self.name(period), amount(free), amount(needed), unit = self.instance.time_unit),
            _ => format!("They are washed ahead of {}, when a further load of {own} would cost {}.", self.name(period), money(instance.programmes[programme].cost)),
        }));
        Explanation { serves, reasons }
    }

    fn why_packed(
        &self,
        device: &Device,
        packing: Packing,
        last_issue: Option<usize>,
    ) -> Option<String> {
        let other = Packing::BOTH[1 - packing as usize];
        let less = device.pack_cost(other) - device.pack_cost(packing);
        if less > 0.0 {
            return Some(format!(
                "Saving: {} packing costs {} a unit less than {}.",
                packing.name(),
                money(less),
                other.name()
            ));
        }
        let last = last_issue?;
        if packing == Packing::Protected && last > self.period + self.instance.shelf_life {
            return Some(format!(
                "Limit: unprotected, units would expire before {}.",
                self.name(last)
            ));
        }
        let stored = self.ledger.stored(self.instance, other);
        let fullest = (self.period..last).max_by(|&a, &b| stored[a].total_cmp(&stored[b]))?;
        let room = ((self.instance.store_room(other, fullest) - stored[fullest]) / device.volume)
            .floor()
            .max(0.0);
        let lead = if room == 0.0 { "Limit: after" } else { "After" };
        Some(format!(
            "{lead} {}, the {} store has room for {} more of them.",
            self.name(fullest),
            other.name(),
            amount(room)
        ))
    }

    fn loads(&self, at: usize) -> Explanation {
        let (programme, count) =
            (&self.instance.programmes[at], self.ledger.loads[at][self.period]);
        let washes = self
            .plan
            .washes
            .iter()
            .filter(|wash| (wash.programme, wash.period) == (at, self.period));
        let serves = washes.map(|wash| {
            (
                format!("{}, {}", self.instance.devices[wash.device].name, wash.packing.name()),
                wash.quantity,
            )
        });
        let (washed, free) = (self.ledger.washed[at][self.period], self.free_time(self.period));
        let fill = (count > 0.0).then(|| {
            format!(
                "The washes fill a volume of {} of {}.",
                amount(washed),
                amount(count * self.instance.load_volume)
            )
        });
        let lead = if free < programme.time { "Limit: a" } else { "A" };
        let further = format!(
            "{lead} further load would cost {} and take {} {unit}, with {} free.",
            money(programme.cost),
            amount(programme.time),
            amount(free),
            unit = self.instance.time_unit
        );
        Explanation {
            serves: serves.collect(),
            reasons: fill.into_iter().chain([further]).collect(),
        }
    }
}

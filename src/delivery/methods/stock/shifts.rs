//! Moving units between neighbouring visits of one customer: off a vehicle that is overloaded, or
//! to where they cost less.

use super::Schedule;
use crate::delivery::plan::Call;

/// Each move ends where its price changes, so one may need several.
const MOST_STRIDES: usize = 4;

#[derive(Clone, Copy)]
struct Transfer {
    customer: usize,
    item: usize,
    /// Among the customer's visits. The one after the last stands for never.
    from: usize,
    to: usize,
}

impl Schedule<'_> {
    /// Makes the shifts from and to one route that save something, the best first.
    pub fn balance(&mut self, period: usize, vehicle: usize) {
        let (needs, room) = (self.needs, self.tours.room(period, vehicle));
        let mut shifts: Vec<(f64, Transfer)> = Vec::new();
        for &customer in self.tours.stops(period, vehicle) {
            let (visits, Some(own)) =
                (&self.visits[customer], self.find_visit(Call { period, vehicle, customer }))
            else {
                continue;
            };
            for item in
                (0..needs.items).filter(|&item| !needs.is_pinned(visits[own].call(customer), item))
            {
                let is_free = |&at: &usize| !needs.is_pinned(visits[at].call(customer), item);
                let next = (own + 1..visits.len()).find(is_free).unwrap_or(visits.len());
                for other in (0..own).rfind(is_free).into_iter().chain([next]) {
                    for (from, to) in [(own, other), (other, own)].into_iter().take(if room > 0.0 {
                        2
                    } else {
                        1
                    }) {
                        let shift = Transfer { customer, item, from, to };
                        shifts
                            .extend(self.appraise(shift).map(|(slope, _)| {
                                (slope / needs.instance.items[item].size, shift)
                            }));
                    }
                }
            }
        }
        self.steps += 30 * (needs.items * self.tours.stops(period, vehicle).len()) as u64;
        shifts.sort_by(|a, b| a.0.total_cmp(&b.0));
        for &(_, shift) in &shifts {
            for _ in 0..MOST_STRIDES {
                self.steps += 10;
                let Some((_, units)) = self.appraise(shift) else { break };
                self.shift(shift, units);
            }
        }
        for (_, Transfer { customer, .. }) in shifts {
            let is_idle = |schedule: &Self, at: usize| {
                let visit = schedule.visits[customer][at];
                visit.load <= needs.dust && !needs.network.is_required(visit.call(customer))
            };
            while let Some(at) = (0..self.visits[customer].len()).find(|&at| is_idle(self, at)) {
                self.remove_visit(customer, at);
            }
        }
    }

    /// What it adds for each unit, and for how many that holds. `None` unless it saves.
    #[inline]
    fn appraise(&self, Transfer { customer, item, from, to }: Transfer) -> Option<(f64, f64)> {
        let (needs, visits, units) = (self.needs, &self.visits[customer], &self.units[customer]);
        let mut most = units.get(from * needs.items + item).copied().unwrap_or(f64::INFINITY);
        if most <= needs.dust {
            return None;
        }
        let (kind, earlier, is_sooner) = (&needs.instance.items[item], from.min(to), to < from);
        let span = visits[earlier].period
            ..visits.get(from.max(to)).map_or(needs.periods, |visit| visit.period);
        let (all, flows) =
            (needs.of(customer, item), &self.lots.flows[item * needs.periods..][..needs.periods]);
        let sent: f64 = (0..=earlier).map(|at| units[at * needs.items + item]).sum();
        let (sign, holding_cost) =
            (if is_sooner { 1.0 } else { -1.0 }, needs.holding_cost(customer, item));
        let mut slope =
            sign * (flows[span.start].price - flows.get(span.end).map_or(0.0, |flow| flow.price));
        let mut spare = f64::INFINITY;
        for (need, flow) in all[span.clone()].iter().zip(&flows[span.clone()]) {
            // How far it is to where this period's stock turns into a backlog, or back.
            let to_turn = sign * (need.due - sent);
            let is_before_turn = to_turn > needs.dust;
            slope +=
                sign * if is_before_turn == is_sooner { -need.late_cost } else { holding_cost };
            most = if is_before_turn { most.min(to_turn) } else { most };
            spare = spare.min(flow.spare);
        }
        if is_sooner && !span.is_empty() {
            let wanted = if from < visits.len() {
                f64::INFINITY
            } else {
                (all[needs.periods - 1].enough - sent).max(flows[needs.periods - 1].stock)
            };
            most = most.min(spare).min(all[span.start].most - sent).min(wanted);
        } else if spare < -needs.dust {
            (slope, most) = (slope - 0.9 * needs.penalty, most.min(kind.at_least(-spare)));
        }
        let room = |at: usize| {
            visits
                .get(at)
                .map_or(f64::INFINITY, |it| self.tours.room(it.period, it.vehicle) / kind.size)
        };
        if room(from) < 0.0 {
            (slope, most) =
                (slope - self.overload_price * kind.size, most.min(kind.at_least(-room(from))));
        }
        match kind.at_most(room(to)) {
            free if free > 0.0 => most = most.min(free),
            _ => slope += self.overload_price * kind.size,
        }
        Some((slope, kind.at_most(most)))
            .filter(|&(slope, most)| slope < -1e-9 && most > needs.dust)
    }

    fn shift(&mut self, Transfer { customer, item, from, to }: Transfer, units: f64) {
        let needs = self.needs;
        let [from, to] = [(from, -units), (to, units)].map(|(at, units)| {
            let Some(visit) = self.visits[customer].get(at).copied() else { return needs.periods };
            self.add_units(customer, at, item, units);
            self.lots.send(needs, item, visit.period, units);
            visit.period
        });
        // Prices stay as they are until the next refresh, but no unit may be promised twice.
        for flow in &mut self.lots.flows[item * needs.periods..][from.min(to)..from.max(to)] {
            let change = if to < from { -units } else { units };
            (flow.spare, flow.stock) = (flow.spare + change, flow.stock + change);
        }
        self.restocked.push(customer);
        self.steps += 20;
    }
}

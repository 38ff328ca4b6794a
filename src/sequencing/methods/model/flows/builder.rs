//! The variables and rows of one pool, period by period.

use super::{Arc, Detail, PoolPeriod};
use crate::engine::linear::{LinearModel, Relation, Terms, Variable, scaled};
use crate::sequencing::Instance;
use crate::sequencing::instance::{Changeover, Machine};
use crate::sequencing::methods::model::big_m::BigM;
use crate::sequencing::methods::model::overtime::Overtime;
use crate::sequencing::methods::model::pools::{may_lose_setup, ways_into};

pub(super) struct Builder<'a, 'b> {
    pub instance: &'a Instance,
    pub linear: &'a mut LinearModel,
    pub big_m: &'a BigM<'a>,
    pub overtime: &'a mut Overtime<'b>,
    /// The first of the pool, and its position.
    pub resource: &'a Machine,
    pub at: usize,
    pub detail: Detail,
    pub machines: f64,
    pub has_pairs: bool,
    /// Whether no machine needs two changeovers into one item in a period.
    pub enters_once: bool,
    pub idle_cost: f64,
}

impl Builder<'_, '_> {
    pub fn shifts(&mut self, members: &[usize]) -> Vec<PoolPeriod> {
        let (instance, resource) = (self.instance, self.resource);
        self.overtime.charge_idle(self.linear, self.at, self.idle_cost);
        let (mut shifts, mut wear) = (Vec::<PoolPeriod>::new(), None);
        for period in 0..instance.periods.len() {
            let opening = match shifts.last().filter(|_| resource.carries_setups) {
                Some(before) => before.closing.clone(),
                None => (resource.operations.iter().enumerate())
                    .map(|(place, _)| {
                        let setups =
                            members.iter().filter_map(|&it| instance.machines[it].first_setup);
                        let held = setups
                            .filter(|&at| period == 0 && instance.operations[at].place == place)
                            .count() as f64;
                        let opening = self.linear.add_continuous("x", 0.0, held);
                        self.linear.fix(opening, held);
                        opening
                    })
                    .collect(),
            };
            let mut shift = self.changeovers(period, opening);
            self.add_lots(period, &mut shift);
            self.require_time(period, &shift, &mut wear);
            shifts.push(shift);
        }
        shifts
    }

    /// In one period, of the resource at its fastest wear.
    fn most_steps(&self, period: usize) -> f64 {
        let Some(it) = self.resource.maintenance else { return 0.0 };
        let worn = self
            .resource
            .operations
            .iter()
            .map(|&at| self.instance.operations[at].wear * self.big_m.fitting(at, period));
        ((worn.fold(0.0, f64::max) + it.wear_limit) / it.restores).ceil()
    }

    fn changeovers(&mut self, period: usize, opening: Vec<Variable>) -> PoolPeriod {
        let (instance, resource, settings) = (self.instance, self.resource, self.instance.settings);
        let (places, capacity) =
            (resource.operations.len(), self.big_m.latest_end(self.at, period));
        let most_each = if self.enters_once {
            1.0
        } else {
            (places as f64 + 2.0) * (1.0 + self.most_steps(period))
        };
        let most = self.machines * most_each;
        let (mut arcs, mut entered, mut left) =
            (Vec::new(), Vec::new(), vec![Terms::new(); places]);
        for (to, &at) in resource.operations.iter().enumerate() {
            let net =
                |it: Changeover| Changeover { cost: it.cost - self.idle_cost * it.time, ..it };
            let mut ways: Vec<_> = match !resource.has_matrix() && !self.has_pairs {
                true => vec![(None, net(instance.operations[at].setup))],
                false => ways_into(instance, at).map(|(from, it)| (from, net(it))).collect(),
            };
            ways.retain(|(_, it)| it.time <= capacity * (1.0 + 1e-6));
            if !self.has_pairs {
                let least = |a: Changeover, b: Changeover| Changeover {
                    time: a.time.min(b.time),
                    cost: a.cost.min(b.cost),
                };
                ways = ways
                    .into_iter()
                    .map(|it| it.1)
                    .reduce(least)
                    .map(|it| (None, it))
                    .into_iter()
                    .collect();
            }
            let first = arcs.len();
            for (from, it) in ways {
                let (from, count) = (
                    from.map(|at| instance.operations[at].place),
                    self.linear.add_integer("n", it.cost, most),
                );
                from.into_iter().for_each(|from| left[from].push((count, 1.0)));
                arcs.push(Arc { from, to, count, time: it.time });
            }
            entered.push(if let [only] = &arcs[first..] {
                only.count
            } else {
                self.linear.add_integer("n", 0.0, most)
            });
            self.linear.equal(
                "r",
                arcs[first..].iter().map(|arc| (arc.count, 1.0)).chain([(entered[to], -1.0)]),
                0.0,
            );
        }
        let is_closed = resource.idle_loses_setup && resource.capacity[period] == 0.0;
        let most_kept = if is_closed { 0.0 } else { self.machines };
        let closing: Vec<Variable> =
            (0..places).map(|_| self.linear.add_integer("n", 0.0, most_kept)).collect();
        let may_drop = !self.has_pairs || may_lose_setup(resource);
        for (place, left) in left.into_iter().enumerate() {
            if settings.most_changeovers == 1 && self.has_pairs {
                self.linear.at_most("r", left.iter().copied().chain([(opening[place], -1.0)]), 0.0);
            }
            let terms = left.into_iter().chain([
                (closing[place], 1.0),
                (opening[place], -1.0),
                (entered[place], -1.0),
            ]);
            self.linear.add_row("r", terms, Relation::equal_if(!may_drop), 0.0);
        }
        self.linear.at_most("r", scaled(&closing, 1.0), self.machines);
        let most_changeovers = settings.most_changeovers.min(settings.most_lots);
        if (most_changeovers as f64) < most_each * places as f64 {
            self.linear.at_most(
                "r",
                scaled(&entered, 1.0),
                self.machines * most_changeovers as f64,
            );
        }
        if self.enters_once
            && self.machines == 1.0
            && resource.carries_setups
            && most_changeovers > 1
        {
            // An item is kept from one end of a period to the other only if no other runs.
            let is_kept = self.linear.add_continuous("x", 0.0, 1.0);
            for (&entered, &closing) in entered.iter().zip(&closing) {
                self.linear.at_most("r", [(entered, 1.0), (is_kept, 1.0)], 1.0);
                self.linear.at_most("r", [(closing, 1.0), (entered, -1.0), (is_kept, -1.0)], 0.0);
            }
        }
        PoolPeriod { opening, closing, entered, made: Vec::new(), arcs, runs: Vec::new() }
    }

    fn add_lots(&mut self, period: usize, shift: &mut PoolPeriod) {
        let (instance, resource) = (self.instance, self.resource);
        for (place, &at) in resource.operations.iter().enumerate() {
            let (operation, most) = (&instance.operations[at], self.big_m.lot(at, period));
            let cost = instance.unit_cost(at, period) - self.idle_cost * operation.unit_time;
            let is_whole =
                instance.items[operation.good].is_whole() && self.detail != Detail::Elastic;
            let all = self.machines
                * if operation.min_run > 0.0 { self.big_m.fitting(at, period) } else { most };
            let made = self.linear.add_variable("x", cost, all, is_whole);
            let (opening, entered) = (shift.opening[place], shift.entered[place]);
            let ways = shift.arcs.iter().filter(|arc| arc.to == place);
            let end = self.big_m.latest_end(self.at, period);
            let shortest = ways.map(|arc| arc.time).fold(end, f64::min);
            let after = most.min((end - shortest) / operation.unit_time);
            self.linear.at_most("r", [(made, 1.0), (opening, -most), (entered, -after)], 0.0);
            if operation.min_run > 0.0 {
                self.linear.at_most("r", [(entered, operation.min_run), (made, -1.0)], 0.0);
            }
            if let Some(it) =
                resource.maintenance.filter(|it| !it.keeps_setup && operation.wear > 0.0)
            {
                self.linear.at_most(
                    "r",
                    [(made, operation.wear), (opening, -it.wear_limit), (entered, -it.wear_limit)],
                    0.0,
                );
            }
            self.overtime.add_setups(at, period, (&[entered], 0.0));
            shift.made.push(made);
        }
    }

    /// `wear` is that at the end of the period before.
    fn require_time(&mut self, period: usize, shift: &PoolPeriod, wear: &mut Option<Variable>) {
        let (resource, capacity) = (self.resource, self.machines * self.resource.capacity[period]);
        let lots = || {
            shift
                .made
                .iter()
                .zip(&resource.operations)
                .map(|(&made, &at)| (made, &self.instance.operations[at]))
        };
        let runs: Terms = lots().map(|(made, it)| (made, it.unit_time)).collect();
        let mut busy: Terms = shift
            .arcs
            .iter()
            .map(|arc| (arc.count, arc.time))
            .chain(runs.iter().copied())
            .collect();
        if let Some(it) = resource.maintenance {
            let (most_steps, added): (f64, Terms) =
                (self.most_steps(period), lots().map(|(made, it)| (made, it.wear)).collect());
            let (steps, after) = (
                self.linear.add_integer("n", it.cost, most_steps),
                self.linear.add_continuous("x", 0.0, it.wear_limit),
            );
            let terms = added
                .into_iter()
                .chain([(steps, -it.restores), (after, -1.0)])
                .chain(wear.map(|it| (it, 1.0)));
            self.linear.at_most("r", terms, if wear.is_some() { 0.0 } else { -it.initial_wear });
            *wear = Some(after);
            match it.overlaps_changeover {
                true => self.linear.at_most(
                    "r",
                    runs.into_iter()
                        .chain([(steps, it.time)])
                        .chain(self.overtime.beyond(self.at, period)),
                    capacity,
                ),
                false => busy.push((steps, it.time)),
            }
        }
        if resource.idle_loses_setup && resource.carries_setups && resource.maintenance.is_none() {
            // A setup lasts to the end only if there is no pause, or one after which it is made
            // anew.
            let restarts = shift
                .arcs
                .iter()
                .filter(|arc| arc.from.is_none())
                .map(|arc| (arc.count, -capacity));
            let idle = busy.iter().map(|&(it, time)| (it, -time));
            self.linear.at_most(
                "r",
                idle.chain(restarts).chain(scaled(&shift.closing, capacity)),
                0.0,
            );
        }
        let leads = shift.arcs.iter().map(|arc| (arc.count, arc.time));
        self.overtime.add_leads(self.at, period, (leads.collect(), 0.0));
        self.linear.at_most(
            "r",
            busy.into_iter().chain(self.overtime.beyond(self.at, period)),
            capacity,
        );
        self.linear.fixed_cost += self.idle_cost * capacity;
    }
}

//! The general lot-sizing and scheduling problem (GLSP), after Wolter and Helber and after Meyr and
//! Mann. Each period is a row of micro-periods n of free length, each with maintenance, a
//! changeover and a run. y[i,n] is the setup that it holds, and x[i,n] what it makes:
//!
//! ```text
//! sum over i of y[i,n] <= 1,  x[i,n] <= M y[i,n],  y binary
//! start[n] >= start[n-1] + sum of unit_time x[i,n-1] + time of its changeover and maintenance
//! the last run of a period ends within its capacity and overtime
//! ```
//!
//! There are few micro-periods, so it proves no bound.

use super::big_m::BigM;
use super::is_on;
use super::overtime::Overtime;
use super::pools::ways_into;
use super::stocks::{Stocks, nothing_made, require_pinned_lots};
use super::timing::{Run, require_components_and_tools};
use crate::engine::linear::{LinearModel, Terms, Variable, scaled};
use crate::sequencing::Instance;
use crate::sequencing::instance::Machine;
use crate::sequencing::methods::needs::net_needs;
use crate::sequencing::methods::sequences::{MachineSequences, Stop};

/// The lists are by place.
pub struct MicroPeriod {
    pub resource: usize,
    pub period: usize,
    pub holds: Vec<Variable>,
    /// Steps of maintenance, and whether there are any.
    pub maintenance: Option<[Variable; 2]>,
    /// The changeovers into each.
    entered: Vec<Vec<Variable>>,
    /// Whatever needs the setup before it.
    continued: Vec<Variable>,
    made: Vec<Variable>,
    start: Variable,
}

pub struct Slots<'a> {
    instance: &'a Instance,
    pub linear: LinearModel,
    pub slots: Vec<MicroPeriod>,
    pub stocks: Stocks,
}

struct Builder<'a, 'b> {
    instance: &'a Instance,
    linear: &'a mut LinearModel,
    big_m: &'a BigM<'a>,
    overtime: &'a mut Overtime<'b>,
    resource: &'a Machine,
    /// After the latest slot. With no variables, the resource has no setup.
    holds: Vec<Variable>,
    wear: Option<Variable>,
    end: Terms,
}

/// One for the opening setup, one for each item, and some for pauses and maintenance.
fn slots_per_period(instance: &Instance, resource: &Machine, needs: &[Vec<f64>]) -> usize {
    let worn = resource
        .operations
        .iter()
        .map(|&at| &instance.operations[at])
        .map(|it| it.wear * needs[it.good].iter().sum::<f64>());
    let jobs = resource.maintenance.map_or(0.0, |it| {
        (worn.sum::<f64>() / it.wear_limit / instance.periods.len() as f64).min(1e4) + 1.0
    });
    let settings = instance.settings;
    let lots = resource.operations.len().min(settings.most_lots).min(settings.most_changeovers);
    1 + lots + jobs.ceil() as usize + usize::from(resource.idle_loses_setup)
}

impl<'a> Slots<'a> {
    /// `None` if it would have more variables than about so many.
    pub fn new(instance: &'a Instance, most_variables: usize) -> Option<Self> {
        let (needs, has_waits) = (net_needs(instance), instance.has_waits());
        let counts: Vec<usize> =
            instance.machines.iter().map(|it| slots_per_period(instance, it, &needs)).collect();
        let of_resource = |(it, &count): (&Machine, &usize)| {
            (count * (5 * it.operations.len() + it.changeovers.matrix.len())) as f64
        };
        let holders = instance.operations.iter().map(|it| it.tools.len());
        let links =
            instance.items.iter().map(|it| it.parents.len()).chain(holders).sum::<usize>() as f64;
        let pairs = 2.0 * links * (counts.iter().copied().max().unwrap_or(0) as f64).powi(2);
        let per_period =
            instance.machines.iter().zip(&counts).map(of_resource).sum::<f64>() + pairs;
        if per_period * instance.periods.len() as f64 > most_variables as f64 {
            return None;
        }
        let (mut linear, mut slots, big_m) =
            (LinearModel::default(), Vec::new(), BigM::new(instance));
        linear.is_restricted = true;
        let mut overtime = Overtime::new(instance, &mut linear, &big_m, false);
        for (at, resource) in instance.machines.iter().enumerate() {
            overtime.charge_idle(&mut linear, at, resource.idle_cost);
            let mut builder =
                Builder::new(instance, &mut linear, (&big_m, &mut overtime), resource);
            for period in 0..instance.periods.len() {
                let shift: Vec<MicroPeriod> =
                    (0..counts[at]).map(|place| builder.slot(at, period, place == 0)).collect();
                builder.close(period, &shift);
                slots.extend(shift);
            }
        }
        let (mut made, mut runs) =
            (nothing_made(instance), vec![Vec::new(); instance.periods.len()]);
        for slot in &slots {
            for (&operation, &quantity) in
                instance.machines[slot.resource].operations.iter().zip(&slot.made)
            {
                made[operation][slot.period].push(quantity);
                runs[slot.period].push(Run { operation, quantity, start: slot.start, known: None });
            }
        }
        require_pinned_lots(instance, &mut linear, &made);
        let stocks = Stocks::new(instance, &mut linear, &made, false);
        overtime.require_held_times(&mut linear, &made, &stocks);
        for (period, runs) in runs.iter().enumerate().filter(|_| has_waits) {
            require_components_and_tools(
                instance,
                &mut linear,
                &stocks,
                (period, big_m.length(period)),
                runs,
            );
        }
        Some(Self { instance, linear, slots, stocks })
    }

    pub fn sequences(&self, values: &[f64]) -> MachineSequences {
        let mut sequences = self.stocks.sequences(self.instance, &|it| it.value(values));
        let sum = |variables: &[Variable]| variables.iter().map(|it| it.value(values)).sum::<f64>();
        for slot in &self.slots {
            let resource = &self.instance.machines[slot.resource];
            let place = slot.holds.iter().position(|&it| is_on(it, values));
            let place = place
                .filter(|&it| sum(&slot.entered[it]) > 0.5 || slot.made[it].value(values) > 1e-9);
            sequences.shifts[slot.resource][slot.period].push(Stop {
                operation: place.map(|it| resource.operations[it]),
                quantity: place.map_or(0.0, |it| slot.made[it].value(values)),
                steps: slot.maintenance.map_or(0.0, |[steps, _]| steps.value(values).round()),
                restarts: resource.idle_loses_setup && sum(&slot.continued) < 0.5,
                not_before: slot.start.value(values),
            });
        }
        sequences
    }
}

impl<'a, 'b> Builder<'a, 'b> {
    fn new(
        instance: &'a Instance,
        linear: &'a mut LinearModel,
        (big_m, overtime): (&'a BigM, &'a mut Overtime<'b>),
        resource: &'a Machine,
    ) -> Self {
        let mut fixed = |value: f64| {
            let variable = linear.add_continuous("x", 0.0, value);
            linear.fix(variable, value);
            variable
        };
        let holds = resource
            .operations
            .iter()
            .map(|&at| fixed(f64::from(resource.first_setup == Some(at))))
            .collect();
        let wear = resource.maintenance.map(|it| fixed(it.initial_wear));
        Self { instance, linear, big_m, overtime, resource, holds, wear, end: Terms::new() }
    }

    fn slot(&mut self, at: usize, period: usize, is_first: bool) -> MicroPeriod {
        let (instance, resource, length) =
            (self.instance, self.resource, self.big_m.latest_end(at, period));
        let maintenance = resource.maintenance.map(|it| {
            let most = (it.wear_limit / it.restores - 1e-9).ceil();
            let steps = self.linear.add_integer("n", it.cost, most);
            let is_any = if most > 1.0 { self.linear.add_integer("n", 0.0, 1.0) } else { steps };
            self.linear.at_most("r", [(steps, 1.0), (is_any, -most)], 0.0);
            self.linear.at_most("r", [(is_any, 1.0), (steps, -1.0)], 0.0);
            [steps, is_any]
        });
        let start = self.linear.add_continuous("x", 0.0, length);
        let (holds, entered, continued, made) = Default::default();
        let mut slot = MicroPeriod {
            resource: at,
            period,
            maintenance,
            start,
            holds,
            entered,
            continued,
            made,
        };
        let changeover = self.change_over(&mut slot);
        let mut end = vec![(start, 1.0)];
        for (place, &at) in resource.operations.iter().enumerate() {
            let (operation, most) = (&instance.operations[at], self.big_m.lot(at, period));
            let cost = instance.unit_cost(at, period) - resource.idle_cost * operation.unit_time;
            let made = self.linear.add_variable(
                "x",
                cost,
                most,
                instance.items[operation.good].is_whole(),
            );
            self.linear.at_most("r", [(made, 1.0), (slot.holds[place], -most)], 0.0);
            if !is_first {
                let breaks = scaled(&slot.entered[place], -most)
                    .chain(maintenance.map(|[_, is_any]| (is_any, -most)));
                self.linear.at_most("r", breaks.chain([(made, 1.0)]), 0.0);
            }
            if operation.min_run > 0.0 {
                self.linear.at_most(
                    "r",
                    scaled(&slot.entered[place], operation.min_run).chain([(made, -1.0)]),
                    0.0,
                );
            }
            end.push((made, operation.unit_time));
            self.overtime.add_setups(at, period, (&slot.entered[place], 0.0));
            slot.made.push(made);
        }
        let lead = self.lead(&slot, changeover, length);
        self.overtime.add_leads(at, period, (vec![(lead, 1.0)], 0.0));
        let gap: Terms = std::mem::replace(&mut self.end, end)
            .into_iter()
            .chain([(lead, 1.0), (start, -1.0)])
            .collect();
        self.require_gap(gap, 0.0, &slot.continued, length);
        self.wear_down(&slot);
        slot
    }

    /// Returns the time that it takes.
    fn change_over(&mut self, slot: &mut MicroPeriod) -> Terms {
        let (instance, resource) = (self.instance, self.resource);
        let (mut time, mut left) = (Terms::new(), vec![Terms::new(); resource.operations.len()]);
        for (place, &at) in resource.operations.iter().enumerate() {
            let (holds, kept) =
                (self.linear.add_integer("n", 0.0, 1.0), self.linear.add_continuous("x", 0.0, 1.0));
            let mut entered = Vec::new();
            for (from, it) in
                ways_into(instance, at).filter(|(from, _)| from.is_none() || resource.has_matrix())
            {
                let change = self.linear.add_variable("x", it.cost, 1.0, resource.idle_loses_setup);
                from.into_iter()
                    .for_each(|from| left[instance.operations[from].place].push((change, 1.0)));
                time.push((change, it.time));
                entered.push(change);
            }
            self.linear.equal("r", scaled(&entered, 1.0).chain([(kept, 1.0), (holds, -1.0)]), 0.0);
            left[place].push((kept, 1.0));
            slot.holds.push(holds);
            slot.entered.push(entered);
        }
        slot.continued = left.iter().flatten().map(|it| it.0).collect();
        for (place, left) in left.into_iter().enumerate() {
            self.linear.at_most(
                "r",
                left.into_iter().chain(self.holds.get(place).map(|&it| (it, -1.0))),
                0.0,
            );
        }
        self.linear.at_most("r", scaled(&slot.holds, 1.0), 1.0);
        let loses = resource
            .maintenance
            .zip(slot.maintenance)
            .filter(|it| !it.0.keeps_setup)
            .map(|(_, [_, is_any])| is_any);
        loses.into_iter().for_each(|it| {
            self.linear.at_most("r", scaled(&slot.continued, 1.0).chain([(it, 1.0)]), 1.0)
        });
        if resource.has_matrix() && !resource.idle_loses_setup {
            let dropped = scaled(&self.holds, 1.0).chain(scaled(&slot.continued, -1.0));
            self.linear.at_most("r", dropped.chain(loses.map(|it| (it, -1.0))), 0.0);
        }
        self.holds.clone_from(&slot.holds);
        time
    }

    /// The time before the run.
    fn lead(&mut self, slot: &MicroPeriod, mut changeover: Terms, length: f64) -> Variable {
        let lead = self.linear.add_continuous("x", -self.resource.idle_cost, length);
        changeover.push((lead, -1.0));
        match self.resource.maintenance.zip(slot.maintenance) {
            Some((it, [steps, _])) if it.overlaps_changeover => {
                self.linear.at_most("r", [(steps, it.time), (lead, -1.0)], 0.0);
                self.linear.at_most("r", changeover.clone(), 0.0);
                if self.resource.idle_cost > 0.0 || self.resource.idle_loses_setup {
                    let is_longer = self.linear.add_integer("n", 0.0, 1.0);
                    self.linear.at_most(
                        "r",
                        [(lead, 1.0), (steps, -it.time), (is_longer, length)],
                        length,
                    );
                    self.linear.at_most(
                        "r",
                        changeover.iter().map(|it| (it.0, -it.1)).chain([(is_longer, -length)]),
                        0.0,
                    );
                }
            }
            other => self.linear.equal(
                "r",
                changeover.into_iter().chain(other.map(|(it, [steps, _])| (steps, it.time))),
                0.0,
            ),
        }
        lead
    }

    /// The terms come to the limit at most, and exactly if a pause would lose a setup in use.
    fn require_gap(&mut self, terms: Terms, limit: f64, in_use: &[Variable], length: f64) {
        if self.resource.idle_loses_setup {
            self.linear.at_most(
                "r",
                terms.iter().map(|it| (it.0, -it.1)).chain(scaled(in_use, length)),
                length - limit,
            );
        }
        self.linear.at_most("r", terms, limit);
    }

    fn wear_down(&mut self, slot: &MicroPeriod) {
        let Some(((it, [steps, _]), before)) =
            self.resource.maintenance.zip(slot.maintenance).zip(self.wear)
        else {
            return;
        };
        let after = self.linear.add_continuous("x", 0.0, it.wear_limit);
        let added = slot
            .made
            .iter()
            .zip(&self.resource.operations)
            .map(|(&made, &at)| (made, self.instance.operations[at].wear));
        let added: Terms = added.chain([(after, -1.0)]).collect();
        self.linear.at_most(
            "r",
            added.iter().copied().chain([(before, 1.0), (steps, -it.restores)]),
            0.0,
        );
        self.linear.at_most("r", added, 0.0);
        self.wear = Some(after);
    }

    fn close(&mut self, period: usize, shift: &[MicroPeriod]) {
        let (length, settings) = (self.resource.capacity[period], self.instance.settings);
        if !self.resource.may_carry_from(period) {
            self.holds.clear();
        }
        let (mut end, holds) = (std::mem::take(&mut self.end), self.holds.clone());
        end.extend(self.overtime.beyond(shift[0].resource, period));
        self.require_gap(end, length, &holds, self.big_m.latest_end(shift[0].resource, period));
        self.linear.fixed_cost += self.resource.idle_cost * length;
        let entered: Vec<Variable> = shift.iter().flat_map(|slot| slot.entered.concat()).collect();
        // The opening setup counts as a lot whether it runs or not.
        let opening = shift[0]
            .continued
            .iter()
            .copied()
            .filter(|it| !entered.contains(it))
            .collect::<Vec<_>>();
        for (extra, most) in [(&[][..], settings.most_changeovers), (&opening, settings.most_lots)]
        {
            if most < shift.len() {
                self.linear.at_most(
                    "r",
                    scaled(&entered, 1.0).chain(scaled(extra, 1.0)),
                    most as f64,
                );
            }
        }
        for place in (0..self.resource.operations.len()).filter(|_| !settings.repeats_lots) {
            let later = shift[1..].iter().flat_map(|slot| scaled(&slot.entered[place], 1.0));
            self.linear.at_most("r", later.chain([(shift[0].holds[place], 1.0)]), 1.0);
        }
    }
}

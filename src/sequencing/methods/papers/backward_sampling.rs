//! Książek's random construction for identical machines. From the last period, each machine draws
//! an item by what it would save to hold, and makes it for as long as it is needed.

use super::begin;
use crate::engine::{Random, Search};
use crate::sequencing::methods::needs::{least_by_good, net_needs};
use crate::sequencing::methods::offer;
use crate::sequencing::methods::sequences::{MachineSequences, Stop};
use crate::sequencing::{Instance, Plan};

const DUST: f64 = 1e-7;

/// One item's needs that no lot covers yet, by period.
#[derive(Clone)]
struct Open(Vec<f64>);

impl Open {
    fn cover(&mut self, period: usize, mut lot: f64) {
        for need in &mut self.0[period..] {
            let part = need.min(lot);
            (*need, lot) = (*need - part, lot - part);
        }
    }

    fn from(&self, period: usize) -> f64 {
        self.0[period..].iter().sum()
    }

    /// What a lot may make: before `reach`, only its own period's need.
    fn wanted(&self, period: usize, reach: usize) -> f64 {
        if period >= reach { self.from(period) } else { self.0[period] }
    }
}

/// The paper's γ, δ, ε, ψ, ω and α, drawn anew for each plan.
struct Taste {
    setup_weight: f64,
    greed: f64,
    floor: f64,
    look_back: usize,
    least_room: f64,
    short_chance: f64,
    /// Whether a run goes on for its whole reach. The paper says both, in its text and its listing.
    goes_on: bool,
}

impl Taste {
    fn draw(random: &mut Random) -> Self {
        Self {
            setup_weight: random.between(0.05, 0.95),
            greed: random.between(0.0, 30.0),
            floor: random.share(),
            look_back: random.below(4),
            least_room: random.share(),
            short_chance: random.between(0.2, 1.0),
            goes_on: random.chance(0.5),
        }
    }

    fn regret(&self, holding: f64, changeover: f64) -> f64 {
        (1.0 - self.setup_weight) * holding - self.setup_weight * changeover
    }

    /// The largest is 1, so that no power overflows.
    fn weights(&self, regrets: &[Option<f64>]) -> Option<Vec<f64>> {
        let given = || regrets.iter().flatten().copied();
        let (least, most) = (given().reduce(f64::min)?, given().reduce(f64::max)?);
        let weight = |regret: f64| {
            ((regret - least + self.floor + DUST) / (most - least + self.floor + DUST))
                .powf(self.greed)
        };
        Some(regrets.iter().map(|regret| regret.map_or(0.0, weight)).collect())
    }
}

#[derive(Clone, Copy)]
struct Machine {
    /// The periods that it has left. It works in the last of them.
    periods: usize,
    room: f64,
    has_changed: bool,
    next: Option<usize>,
}

struct Sample<'a> {
    instance: &'a Instance,
    taste: Taste,
    open: Vec<Open>,
    machines: Vec<Machine>,
    sequences: MachineSequences,
    /// Up to a constant.
    cost: f64,
}

pub fn run(instance: &Instance, search: &mut Search<Plan>) {
    if !begin(instance, search) {
        return;
    }
    let open: Vec<Open> = net_needs(instance).into_iter().map(Open).collect();
    let (unit_times, mut least) =
        (least_by_good(instance, |at| instance.operations[at].unit_time), f64::INFINITY);
    while !search.is_over() {
        let machine = Machine {
            periods: instance.periods.len() + 1,
            room: 0.0,
            has_changed: false,
            next: None,
        };
        let (taste, machines) =
            (Taste::draw(&mut search.random), vec![machine; instance.machines.len()]);
        let mut sample = Sample {
            instance,
            taste,
            open: open.clone(),
            machines,
            sequences: MachineSequences::empty(instance),
            cost: 0.0,
        };
        (0..instance.machines.len()).for_each(|at| sample.step_back(at));
        for period in (0..instance.periods.len()).rev() {
            while sample.machines.iter().any(|it| it.periods > period) {
                for at in 0..instance.machines.len() {
                    if sample.machines[at].periods > period {
                        sample.draw(at, period, &unit_times, &mut search.random);
                    }
                }
            }
        }
        search.budget.spend(500 + (instance.operations.len() * instance.periods.len()) as u64 * 10);
        if sample.cost < least && sample.open.iter().all(|open| open.from(0) <= DUST) {
            let cost = sample.cost;
            least = offer(instance, sample.finished(), search).map_or(least, |_| cost);
        }
    }
}

impl Sample<'_> {
    fn step_back(&mut self, at: usize) {
        let machine = &mut self.machines[at];
        (machine.periods, machine.has_changed) = (machine.periods - 1, false);
        machine.room = machine
            .periods
            .checked_sub(1)
            .map_or(0.0, |period| self.instance.machines[at].capacity[period]);
    }

    fn draw(&mut self, at: usize, period: usize, unit_times: &[f64], random: &mut Random) {
        let (instance, resource) = (self.instance, &self.instance.machines[at]);
        let spans: Vec<usize> = resource.operations.iter().map(|_| 1 + random.below(3)).collect();
        let regret = |(&operation, &span): (&usize, &usize)| {
            let (good, next) = (instance.operations[operation].good, self.machines[at].next);
            let (open, is_set_up) = (&self.open[good], next == Some(operation));
            let is_enough = (open.from(period) > DUST || is_set_up)
                && open.from(period) * unit_times[good]
                    >= (span - 1) as f64 * resource.capacity[period];
            let holding = instance.items[good].holding_cost
                * open.from(period.saturating_sub(self.taste.look_back));
            is_enough.then(|| {
                self.taste.regret(
                    holding,
                    if is_set_up { 0.0 } else { instance.operations[operation].setup.cost },
                )
            })
        };
        let regrets: Vec<_> = resource.operations.iter().zip(&spans).map(regret).collect();
        let Some(weights) = self.taste.weights(&regrets) else { return self.step_back(at) };
        let place = random.weighted(&weights);
        if self.open[instance.operations[resource.operations[place]].good].from(period) <= DUST {
            // It keeps its setup, and waits for an earlier need.
            return self.step_back(at);
        }
        let (span, longest) = (spans[place] as i64, period as i64 + 1);
        let length = if random.chance(self.taste.short_chance) {
            random.whole(span, longest.max(span + 1))
        } else {
            longest
        };
        self.make(at, resource.operations[place], period.saturating_sub(length as usize));
    }

    fn make(&mut self, at: usize, operation: usize, reach: usize) {
        let instance = self.instance;
        let (own, goes_on) = (&instance.operations[operation], self.taste.goes_on);
        while let Some(period) = self.machines[at].periods.checked_sub(1) {
            let (wanted, machine) =
                (self.open[own.good].wanted(period, reach), &mut self.machines[at]);
            if wanted <= DUST {
                return;
            }
            if let Some(next) = machine.next.filter(|&next| next != operation) {
                let changeover = instance.changeover(Some(operation), next);
                if machine.has_changed || changeover.time > machine.room {
                    self.step_back(at);
                    continue;
                }
                (machine.room, machine.has_changed) = (machine.room - changeover.time, true);
                self.cost += changeover.cost;
                self.sequences.shifts[at][period].push(Stop::run(next, 0.0));
            }
            let quantity = wanted.min(machine.room / own.unit_time);
            (machine.room, machine.next) =
                (machine.room - quantity * own.unit_time, Some(operation));
            self.open[own.good].cover(period, quantity);
            self.cost += quantity
                * (own.unit_cost
                    + instance.items[own.good].holding_cost
                        * (instance.periods.len() - period) as f64);
            self.sequences.shifts[at][period].push(Stop::run(operation, quantity));
            let is_full =
                machine.room <= self.taste.least_room * instance.machines[at].capacity[period];
            if !(is_full || machine.has_changed || (goes_on && period >= reach)) {
                return;
            }
            self.step_back(at);
        }
    }

    /// Each machine's first setup goes into the period before its first run, if there is one.
    fn finished(mut self) -> MachineSequences {
        for (shifts, machine) in self.sequences.shifts.iter_mut().zip(&self.machines) {
            shifts.iter_mut().for_each(|stops| stops.reverse());
            if let Some(before) = shifts
                .iter()
                .position(|stops| !stops.is_empty())
                .and_then(|first| first.checked_sub(1))
            {
                shifts[before].extend(machine.next.map(|at| Stop::run(at, 0.0)));
            }
        }
        self.sequences
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn open() -> Open {
        Open(vec![5.0, 5.0, 3.0, 2.0, 1.0, 2.0])
    }

    #[test]
    fn a_lot_covers_its_own_period_and_then_later_ones() {
        let mut both = [Open(vec![1.0, 2.0, 3.0, 4.0]), Open(vec![5.0, 6.0, 7.0, 8.0])];
        both.iter_mut().zip([4.0, 10.0]).for_each(|(open, lot)| open.cover(1, lot));
        assert_eq!(both.map(|open| open.from(0)), [6.0, 16.0]);
        let mut open = open();
        open.cover(1, 9.0);
        assert_eq!(open.0, [5.0, 0.0, 0.0, 1.0, 1.0, 2.0]);
    }

    #[test]
    fn needs_add_up_only_within_reach() {
        assert_eq!(
            [0, 1, 2, 3, 4, 5].map(|period| open().wanted(period, 2)),
            [5.0, 5.0, 8.0, 5.0, 3.0, 2.0]
        );
        assert_eq!([open().from(4), open().from(2)], [3.0, 8.0]);
    }

    #[test]
    fn the_weights_are_those_of_the_papers_example() {
        let taste =
            Taste { setup_weight: 0.3, greed: 2.0, floor: 1.0, ..Taste::draw(&mut Random::new(1)) };
        let regrets = [taste.regret(2.0, 10.0), taste.regret(36.0, 0.0)];
        assert!((regrets[0] + 1.6).abs() < 1e-9 && (regrets[1] - 25.2).abs() < 1e-9);
        let weights = taste.weights(&[Some(regrets[0]), Some(regrets[1]), None]).unwrap();
        assert!((weights[1] / weights[0] - 772.84).abs() < 1e-3 && weights[2] == 0.0);
    }
}

//! A neighbourhood of the order of runs in each period, for any plain instance. It needs no LP: going
//! back from the last period, each run makes what is still needed and fits, as late as it can.

mod front;
mod moves;
mod run;
mod sweep;

use super::anneal::SequenceMoves;
use super::earliest_due::follow_position_pins;
use super::needs::{longest_way_up, urgencies};
use super::sequences::MachineSequences;
use crate::engine::Random;
use crate::sequencing::Instance;
use front::Front;
use sweep::Sweep;

/// When a worn resource is maintained around a run.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Care {
    /// After the run, if it would not fit otherwise.
    AtChangeover,
    /// Within it.
    AtLimit,
    /// The run is cut short.
    Never,
    Always,
}

/// A chance for a run. Without a need it is passed over.
#[derive(Clone, Copy, Debug)]
struct Visit {
    operation: usize,
    care: Care,
}

/// The decisions of one period.
#[derive(Debug, Default)]
struct Page {
    /// On all resources. A run feeds only those after it.
    visits: Vec<Visit>,
    /// Goods whose open needs are bought.
    buys: Vec<usize>,
    /// By good, what is delivered at its end.
    deliveries: Vec<f64>,
}

impl Page {
    fn copy_from(&mut self, other: &Self) {
        self.visits.clone_from(&other.visits);
        self.buys.clone_from(&other.buys);
        self.deliveries.clone_from(&other.deliveries);
    }
}

pub struct Backward<'a> {
    instance: &'a Instance,
    sweep: Sweep<'a>,
    /// By period, and one more for demand that stays open.
    pages: Vec<Page>,
    /// By good and period, when that period's demand is delivered.
    delivered_in: Vec<Vec<usize>>,
    /// At the beginning of each period, and at the end of the last.
    fronts: Vec<Front>,
    trial: Vec<Front>,
    /// Pages as they were before the present move.
    saved: [(usize, Page); 2],
    saved_count: usize,
    cost: f64,
    lacking_time: f64,
    time_price: f64,
}

impl<'a> Backward<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let (periods, sweep) = (instance.periods.len(), Sweep::new(instance));
        let fronts = vec![Front::last(instance); periods + 1];
        let mut state = Self {
            instance,
            sweep,
            pages: (0..=periods).map(|_| Page::default()).collect(),
            delivered_in: Vec::new(),
            trial: fronts.clone(),
            fronts,
            saved: Default::default(),
            saved_count: 0,
            cost: 0.0,
            lacking_time: 0.0,
            time_price: 0.0,
        };
        // By the time that is still to come after a run; if that does not fit, by the steps.
        let by_time = urgencies(instance);
        let lacking = state.start_by(&by_time);
        if lacking > 0.0
            && state.start_by(&longest_way_up(instance, vec![1.0; by_time.len()])) >= lacking
        {
            state.start_by(&by_time);
        }
        state
    }

    /// Visits every operation in every period, those of the most urgent good first. Returns the
    /// time that is lacking.
    fn start_by(&mut self, urgencies: &[f64]) -> f64 {
        let instance = self.instance;
        let mut operations = Vec::from_iter(0..instance.operations.len());
        let urgency = |&at: &usize| urgencies[instance.operations[at].good];
        operations.sort_by(|a, b| urgency(b).total_cmp(&urgency(a)));
        for (period, page) in self.pages[..instance.periods.len()].iter_mut().enumerate() {
            page.visits = operations
                .iter()
                .map(|&operation| Visit { operation, care: Care::AtLimit })
                .collect();
            follow_position_pins(instance, period, &mut page.visits, |visit| Some(visit.operation));
        }
        self.start_over();
        self.lacking_time
    }

    /// With all demand delivered in time.
    fn start_over(&mut self) {
        let (instance, periods) = (self.instance, self.instance.periods.len());
        self.delivered_in = vec![(0..periods).collect(); instance.items.len()];
        for (period, page) in self.pages.iter_mut().enumerate() {
            page.deliveries = instance
                .items
                .iter()
                .map(|good| if period < periods { good.requirement(period) } else { 0.0 })
                .collect();
        }
        (self.cost, self.lacking_time) = (self.sweep.fixed_cost, 0.0);
        for period in (0..periods).rev() {
            let (earlier, later) = self.fronts.split_at_mut(period + 1);
            earlier[period].copy_from(&later[0]);
            self.sweep.pass(period, &self.pages[period], &mut earlier[period]);
            self.cost += earlier[period].cost;
            self.lacking_time += earlier[period].lacking_time;
        }
    }

    fn edit(&mut self, period: usize) -> &mut Page {
        if self.saved[..self.saved_count].iter().all(|it| it.0 != period) {
            let (own, page) = &mut self.saved[self.saved_count];
            (*own, self.saved_count) = (period, self.saved_count + 1);
            page.copy_from(&self.pages[period]);
        }
        &mut self.pages[period]
    }

    /// Sweeps back from the last page that changed, until it meets the old sweep again.
    fn is_worth_keeping(&mut self, allowance: f64, added_cost: f64) -> bool {
        let changed = || {
            self.saved[..self.saved_count]
                .iter()
                .map(|it| it.0.min(self.instance.periods.len() - 1))
        };
        let (Some(earliest), Some(latest)) = (changed().min(), changed().max()) else {
            return false;
        };
        let (mut cost, mut time, mut reached) = (added_cost, 0.0, latest);
        for period in (0..=latest).rev() {
            let (earlier, later) = self.trial.split_at_mut(period + 1);
            let (front, old) = (&mut earlier[period], &self.fronts[period]);
            front.copy_from(if period == latest { &self.fronts[period + 1] } else { &later[0] });
            self.sweep.pass(period, &self.pages[period], front);
            (cost, time, reached) = (
                cost + front.cost - old.cost,
                time + front.lacking_time - old.lacking_time,
                period,
            );
            if period <= earliest && front.leads_to_same(old) {
                break;
            }
        }
        let is_kept = cost + self.time_price * time <= allowance;
        if is_kept {
            self.fronts[reached..=latest].swap_with_slice(&mut self.trial[reached..=latest]);
            self.cost += cost;
            self.lacking_time = self.fronts.iter().map(|it| it.lacking_time).sum();
        }
        is_kept
    }
}

impl SequenceMoves for Backward<'_> {
    fn load(&mut self, sequences: &MachineSequences) {
        let instance = self.instance;
        for (period, page) in self.pages[..instance.periods.len()].iter_mut().enumerate() {
            let stops = sequences
                .shifts
                .iter()
                .flat_map(|shifts| &shifts[period])
                .filter(|stop| stop.quantity > 0.0);
            let mut starts: Vec<(f64, usize)> =
                stops.filter_map(|stop| Some((stop.not_before, stop.operation?))).collect();
            let is_pinned = |&at: &usize| instance.lot_pin(at, period).is_some_and(|pin| pin > 0.0);
            starts.extend(
                (0..instance.operations.len()).filter(is_pinned).map(|at| (f64::INFINITY, at)),
            );
            starts.sort_by(|a, b| a.0.total_cmp(&b.0));
            let mut is_seen = vec![false; instance.operations.len()];
            starts.retain(|it| !std::mem::replace(&mut is_seen[it.1], true));
            page.visits = starts
                .into_iter()
                .map(|(_, operation)| Visit { operation, care: Care::AtLimit })
                .collect();
            follow_position_pins(instance, period, &mut page.visits, |visit| Some(visit.operation));
            page.buys = sequences
                .purchases
                .iter()
                .filter(|it| it.period == period)
                .map(|it| it.item)
                .collect();
        }
        self.start_over();
    }

    fn attempt(&mut self, allowance: f64, random: &mut Random) -> bool {
        self.saved_count = 0;
        self.sweep.steps += 40;
        let is_kept = self.make_move(allowance, random);
        if !is_kept {
            self.saved[..self.saved_count]
                .iter_mut()
                .for_each(|(period, page)| std::mem::swap(page, &mut self.pages[*period]));
        }
        is_kept
    }

    fn cost(&self) -> f64 {
        self.cost + self.time_price * self.lacking_time
    }

    fn is_feasible(&self) -> bool {
        self.lacking_time == 0.0
    }

    fn set_time_price(&mut self, price: f64) {
        self.time_price = price;
    }

    fn sequences(&mut self) -> MachineSequences {
        let mut front = Front::last(self.instance);
        self.sweep.record = Some(MachineSequences::empty(self.instance));
        (0..self.instance.periods.len())
            .rev()
            .for_each(|period| self.sweep.pass(period, &self.pages[period], &mut front));
        let mut sequences =
            self.sweep.record.take().unwrap_or_else(|| MachineSequences::empty(self.instance));
        sequences.shifts.iter_mut().flatten().for_each(|stops| stops.reverse());
        sequences
    }

    fn take_steps(&mut self) -> u64 {
        std::mem::take(&mut self.sweep.steps)
    }
}

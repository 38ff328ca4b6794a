//! The runs of each line under search. Each has a window: it may not start so early that it
//! expires, nor end after its vehicle leaves.

use super::OrderBook;
use crate::delivery::plan::{Activity, Task};
use crate::engine::{Journal, larger, smaller, tidy};

pub const DUST: f64 = 1e-7;

#[derive(Clone, Copy, Default)]
pub struct Run {
    pub order: usize,
    pub operation: usize,
    pub units: f64,
    /// Made after it, to fill a minimum run.
    surplus: f64,
    /// As early as it can.
    pub start: f64,
    pub end: f64,
    pub latest_start: f64,
    is_late: bool,
}

/// When the vehicle of a customer leaves, and when it unloads there.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Due {
    pub departure: f64,
    pub unloads: f64,
}

#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub cost: f64,
    /// Time by which runs are late or lots miss their pins.
    pub fault: f64,
}

#[derive(Clone)]
pub struct Lines<'a> {
    pub book: &'a OrderBook<'a>,
    /// By resource.
    pub runs: Journal<Vec<Run>>,
    pub tallies: Journal<Tally>,
    /// By place.
    pub dues: Journal<Due>,
    /// The orders that lack units, with those. It is short.
    pub open: Vec<(usize, f64)>,
    kept_open: Vec<(usize, f64)>,
    pub steps: u64,
}

impl<'a> Lines<'a> {
    /// With every order open.
    pub fn new(book: &'a OrderBook<'a>) -> Self {
        let (instance, open) =
            (book.instance, book.orders.iter().map(|it| it.units).enumerate().collect::<Vec<_>>());
        Self {
            book,
            runs: Journal::new(vec![Vec::new(); instance.resources.len()]),
            tallies: Journal::new(vec![Tally::default(); instance.resources.len()]),
            dues: Journal::new(vec![Due::default(); instance.places.len()]),
            kept_open: open.clone(),
            open,
            steps: 0,
        }
    }

    /// The earliest start and the latest end.
    #[inline]
    pub fn window(&self, order: usize) -> (f64, f64) {
        let order = &self.book.orders[order];
        let due = self.dues[order.customer];
        (due.unloads - self.book.instance.items[order.item].shelf_life, due.departure)
    }

    /// Works out the times of a line's runs. One that is late is taken to end in time, so that it
    /// is charged once and not again for all that follow.
    pub fn time(&mut self, line: usize) {
        let (instance, mut runs) = (self.book.instance, std::mem::take(self.runs.edit(line)));
        let (resource, mut tally) = (&instance.resources[line], Tally::default());
        let (mut setup, mut free, mut owed) = (resource.initial_setup, 0.0, 0.0);
        for at in 0..runs.len() {
            let (next, run) = (runs.get(at + 1).map(|it| it.operation), &mut runs[at]);
            let (operation, (release, deadline)) =
                (&instance.operations[run.operation], self.window(run.order));
            if setup != Some(run.operation) {
                let changeover = instance.changeover(setup.replace(run.operation), run.operation);
                (free, owed) = (free + changeover.time, instance.items[operation.item].min_run);
                tally.cost += changeover.cost;
            }
            owed -= run.units;
            run.surplus = if owed > DUST && next != setup {
                instance.items[operation.item].at_least(owed)
            } else {
                0.0
            };
            let (length, extra) =
                (operation.unit_time * run.units, operation.unit_time * run.surplus);
            run.latest_start = smaller(deadline, self.book.line_ends[line] - extra) - length;
            let earliest = larger(release, free);
            let late = earliest - run.latest_start;
            (run.start, run.is_late) = (smaller(earliest, run.latest_start), late > DUST);
            run.end = run.start + length + extra;
            tally.fault += if run.is_late { late } else { 0.0 };
            tally.cost += operation.unit_cost * (run.units + run.surplus);
            if run.surplus > 0.0 {
                tally.cost += self.book.material_costs[operation.item] * run.surplus;
            }
            free = run.end;
        }
        if self.book.has_overtime {
            tally.cost += self.overtime_cost(line, free - resource.capacity[0]);
        }
        for at in (1..runs.len()).rev() {
            let (next, run) = (runs[at], &mut runs[at - 1]);
            let changeover = instance.changeover(Some(run.operation), next.operation).time;
            run.latest_start =
                smaller(run.latest_start, next.latest_start - changeover - (run.end - run.start));
        }
        self.steps += 10 + 4 * runs.len() as u64;
        *self.runs.edit(line) = runs;
        for &at in resource.operations.iter().filter(|_| !instance.pins.lots.is_empty()) {
            let off = self.pinned_room(at).map_or(0.0, f64::abs);
            tally.fault += if off > DUST { off * instance.operations[at].unit_time } else { 0.0 };
        }
        *self.tallies.edit(line) = tally;
    }

    /// What a pinned lot still lacks.
    pub fn pinned_room(&self, operation: usize) -> Option<f64> {
        let instance = self.book.instance;
        let runs = self.runs[instance.operations[operation].resource]
            .iter()
            .filter(|run| run.operation == operation);
        Some(instance.lot_pin(operation, 0)? - runs.map(|run| run.units + run.surplus).sum::<f64>())
    }

    /// Opens the runs of a line that are picked by their position or by what they are.
    pub fn take_out(&mut self, line: usize, is_picked: impl Fn(usize, &Run) -> bool) {
        self.steps += 5 + self.runs[line].len() as u64;
        if !self.runs[line].iter().enumerate().any(|(at, run)| is_picked(at, run)) {
            return;
        }
        let mut positions = 0..;
        self.runs.edit(line).retain(|run| {
            let goes = is_picked(positions.next().unwrap_or(0), run);
            match self.open.iter_mut().find(|open| goes && open.0 == run.order) {
                Some(open) => open.1 += run.units,
                None => self.open.extend(goes.then_some((run.order, run.units))),
            }
            !goes
        });
        self.time(line);
    }

    /// After windows have changed.
    pub fn take_out_late(&mut self) {
        for line in 0..self.runs.all().len() {
            self.time(line);
            self.take_out(line, |_, run| run.is_late);
        }
    }

    /// Joins a neighbouring run of the same order. The line is the caller's to time.
    pub fn put(&mut self, order: usize, operation: usize, position: usize, units: f64) {
        let runs = self.runs.edit(self.book.instance.operations[operation].resource);
        let near = position.saturating_sub(1)..runs.len().min(position + 1);
        match runs[near].iter_mut().find(|run| run.order == order) {
            Some(run) => run.units += units,
            None => runs.insert(position, Run { order, operation, units, ..Run::default() }),
        }
    }

    pub fn keep(&mut self) {
        self.runs.keep();
        self.tallies.keep();
        self.dues.keep();
        self.kept_open.clone_from(&self.open);
    }

    pub fn undo(&mut self) {
        self.runs.undo();
        self.tallies.undo();
        self.dues.undo();
        self.open.clone_from(&self.kept_open);
    }

    /// By place: when the last of its runs ends.
    pub fn ready_times(&self) -> Vec<f64> {
        let mut ready = vec![0.0_f64; self.book.instance.places.len()];
        for run in self.runs.all().iter().flatten() {
            let end =
                run.start + self.book.instance.operations[run.operation].unit_time * run.units;
            let customer = self.book.orders[run.order].customer;
            ready[customer] = ready[customer].max(end);
        }
        ready
    }

    /// Starts each run halfway between its earliest and its latest, so that neither the freshness
    /// nor the departure is without a reserve. That adds no overtime.
    pub fn centre(&mut self) {
        for line in 0..self.runs.all().len() {
            self.time(line);
            let spare = self.spare_time(line);
            for run in self.runs.edit(line) {
                let delay = ((run.latest_start - run.start).max(0.0) / 2.0).min(spare);
                (run.start, run.end) = (run.start + delay, run.end + delay);
            }
        }
    }

    /// Each changeover comes just before its run.
    pub fn activities(&self) -> Vec<Activity> {
        let (instance, mut activities) = (self.book.instance, Vec::new());
        for (resource, runs) in self.runs.all().iter().enumerate() {
            let mut setup = instance.resources[resource].initial_setup;
            for run in runs {
                let (operation, customer) = (
                    &instance.operations[run.operation],
                    Some(self.book.orders[run.order].customer),
                );
                let mut add = |start: f64, end: f64, task: Task| {
                    activities.push(Activity {
                        resource,
                        item: operation.item,
                        start: tidy(start).max(0.0),
                        end: tidy(end),
                        task,
                    });
                };
                if setup != Some(run.operation) {
                    add(
                        run.start
                            - instance.changeover(setup.replace(run.operation), run.operation).time,
                        run.start,
                        Task::Changeover,
                    );
                }
                let end = run.start + operation.unit_time * run.units;
                add(run.start, end, Task::Run { customer, quantity: tidy(run.units) });
                if run.surplus > 0.0 {
                    add(end, run.end, Task::Run { customer: None, quantity: tidy(run.surplus) });
                }
            }
        }
        activities
    }
}

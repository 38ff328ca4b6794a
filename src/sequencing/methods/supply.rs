//! The components and tools within one period, as runs are booked: when can the next one start?

use super::sequences::{MachineSequences, Stop};
use crate::factory::model::Link;
use crate::factory::rotation::Rotation;
use crate::sequencing::Instance;

/// Units that a run makes or uses, at an even pace.
#[derive(Clone, Copy)]
pub struct Stream {
    pub start: f64,
    pub end: f64,
    pub units: f64,
}

impl Stream {
    pub fn total_by(streams: &[Self], time: f64) -> f64 {
        let part = |it: &Self| match time {
            _ if time >= it.end => it.units,
            _ if time <= it.start => 0.0,
            _ => it.units * (time - it.start) / (it.end - it.start),
        };
        streams.iter().map(part).sum()
    }
}

#[derive(Clone, Default)]
struct Shelf {
    opening: f64,
    made: Vec<Stream>,
    used: Vec<Stream>,
}

pub struct Supply<'a> {
    instance: &'a Instance,
    /// By good.
    shelves: Vec<Shelf>,
    /// The same. Only those that age have one.
    rotations: Vec<Option<Rotation<'a>>>,
    /// By period and good: what is there at its beginning from orders that are known so far, and
    /// what leaves at its end for later runs.
    arriving: Vec<Vec<f64>>,
    set_aside: Vec<Vec<f64>>,
    /// The operations and the units of this period's runs.
    booked: Vec<(usize, f64)>,
    /// By tool.
    free_from: Vec<f64>,
}

impl<'a> Supply<'a> {
    pub fn new(instance: &'a Instance, sequences: &MachineSequences) -> Self {
        let items = &instance.items;
        let none = vec![vec![0.0; items.len()]; instance.periods.len()];
        // An LP may have made the lots of fresh components, and then no run should wait for more.
        let rotation =
            if sequences.withdrawals.is_empty() { Rotation::cautious } else { Rotation::new };
        let mut supply = Self {
            instance,
            shelves: items
                .iter()
                .map(|it| Shelf { opening: it.initial_stock, ..Shelf::default() })
                .collect(),
            rotations: items.iter().map(rotation).collect(),
            arriving: none.clone(),
            set_aside: none,
            booked: Vec::new(),
            free_from: vec![0.0; instance.tools.len()],
        };
        for it in &sequences.purchases {
            if let Some(arriving) = supply.arriving.get_mut(it.period + items[it.item].lead_time) {
                arriving[it.item] += items[it.item].good_share * it.quantity;
            }
        }
        for (period, stop) in sequences.stops() {
            let components = stop
                .operation
                .iter()
                .flat_map(|&at| &items[instance.operations[at].good].components);
            for link in components.filter(|link| link.periods_ahead > 0) {
                let units = link.units_for(stop.quantity);
                supply.set_aside[period.saturating_sub(link.periods_ahead)][link.item] += units;
            }
        }
        supply
    }

    pub fn open(&mut self, period: usize) {
        for (at, (shelf, item)) in self.shelves.iter_mut().zip(&self.instance.items).enumerate() {
            shelf.opening += item.receipts[period] + self.arriving[period][at];
        }
    }

    /// By good, what the open period began with.
    pub fn openings(&self) -> Vec<f64> {
        self.shelves.iter().map(|shelf| shelf.opening).collect()
    }

    /// Takes all bookings back, and begins a period with these stocks.
    pub fn reopen(&mut self, openings: &[f64]) {
        for (shelf, &opening) in self.shelves.iter_mut().zip(openings) {
            shelf.opening = opening;
            shelf.made.clear();
            shelf.used.clear();
        }
        self.booked.clear();
        self.free_from.fill(0.0);
    }

    pub fn close(&mut self, period: usize) {
        let instance = self.instance;
        for (at, units) in self.booked.drain(..) {
            let good = instance.operations[at].good;
            let lead_time = instance.items[good].lead_time;
            if let Some(arriving) =
                self.arriving.get_mut(period + lead_time).filter(|_| lead_time > 0)
            {
                outputs(instance, good).for_each(|(output, each)| arriving[output] += each * units);
            }
        }
        for (at, (shelf, rotation)) in self.shelves.iter_mut().zip(&mut self.rotations).enumerate()
        {
            let [made, used] = [&mut shelf.made, &mut shelf.used]
                .map(|it| it.drain(..).map(|it| it.units).sum::<f64>());
            let used = used + self.set_aside[period][at];
            shelf.opening += made - used - instance.items[at].demand[period];
            if let Some(rotation) = rotation {
                rotation.open(period, self.arriving[period][at] + made, used);
                shelf.opening = rotation.close().on_hand;
            }
        }
        self.free_from.fill(0.0);
    }

    pub fn book(&mut self, at: usize, units: f64, start: f64) {
        let (instance, operation) = (self.instance, &self.instance.operations[at]);
        let (item, end) = (&instance.items[operation.good], start + operation.unit_time * units);
        for (output, each) in outputs(instance, operation.good).filter(|_| item.lead_time == 0) {
            self.shelves[output].made.push(Stream { start, end, units: each * units });
        }
        for link in item.components.iter().filter(|link| link.periods_ahead == 0) {
            let taken = self.taken(at, link, units, start);
            self.shelves[link.item].used.extend(taken.into_iter().filter(|it| it.units > 0.0));
        }
        operation.tools.iter().for_each(|&tool| self.free_from[tool] = end);
        self.booked.push((at, units));
    }

    /// Of one component: the share of each unit, and at its start what a lot takes once.
    fn taken(&self, at: usize, link: &Link, units: f64, start: f64) -> [Stream; 2] {
        let is_first = link.fixed > 0.0 && self.booked.iter().all(|it| it.0 != at);
        let end = start + self.instance.operations[at].unit_time * units;
        [
            Stream { start, end, units: link.quantity * units },
            Stream { start, end: start, units: if is_first { link.fixed } else { 0.0 } },
        ]
    }

    /// The first moment at which all its tools are free.
    pub fn tools_free(&self, stop: &Stop, from: f64) -> f64 {
        let at = stop.operation.filter(|_| stop.quantity > 0.0);
        let tools = at.iter().flat_map(|&at| &self.instance.operations[at].tools);
        tools.fold(from, |from, &tool| from.max(self.free_from[tool]))
    }

    /// `None` if the runs so far never leave enough.
    pub fn earliest_start(&self, stop: &Stop, from: f64) -> Option<f64> {
        let Some(at) = stop.operation.filter(|_| stop.quantity > 0.0) else { return Some(from) };
        let components = &self.instance.items[self.instance.operations[at].good].components;
        let mut links = components.iter().filter(|link| link.periods_ahead == 0);
        links.try_fold(self.tools_free(stop, from), |from, link| {
            let (shelf, taken) =
                (&self.shelves[link.item], |start| self.taken(at, link, stop.quantity, start));
            let whole =
                shelf.start_of_batch(Stream::total_by(&taken(from), f64::INFINITY), from)?;
            Some(match self.instance.settings.streams_lots && whole > from {
                true => shelf.start_of_stream(taken, (from, whole)),
                false => whole,
            })
        })
    }
}

/// What one started unit of a good gives, of it and of its by-products.
pub fn outputs(instance: &Instance, good: usize) -> impl Iterator<Item = (usize, f64)> {
    let item = &instance.items[good];
    let by_products = item.by_products.iter().map(|link| (link.item, link.quantity));
    [(good, item.good_share)].into_iter().chain(by_products)
}

impl Shelf {
    fn covers(&self, made: f64, used: f64) -> bool {
        self.opening.max(0.0) + made >= used - 2e-7 * used.max(1.0)
    }

    fn start_of_batch(&self, units: f64, from: f64) -> Option<f64> {
        let used = units + Stream::total_by(&self.used, f64::INFINITY);
        let ended_by =
            |time: f64| self.made.iter().filter(|it| it.end <= time).map(|it| it.units).sum();
        let times = self.made.iter().map(|it| it.end.max(from)).chain([from]);
        times.filter(|&time| self.covers(ended_by(time), used)).reduce(f64::min)
    }

    /// By halving a span whose end is late enough.
    fn start_of_stream(
        &self,
        taken: impl Fn(f64) -> [Stream; 2],
        (mut early, mut late): (f64, f64),
    ) -> f64 {
        let is_fed = |start: f64| {
            let own = taken(start);
            let mut moments = self
                .used
                .iter()
                .chain(&own)
                .map(|it| it.end)
                .chain(self.made.iter().map(|it| it.start));
            moments.all(|at| {
                self.covers(
                    Stream::total_by(&self.made, at),
                    Stream::total_by(&self.used, at) + Stream::total_by(&own, at),
                )
            })
        };
        if is_fed(early) {
            return early;
        }
        for _ in 0..40 {
            let middle = (early + late) / 2.0;
            *if is_fed(middle) { &mut late } else { &mut early } = middle;
        }
        late
    }
}

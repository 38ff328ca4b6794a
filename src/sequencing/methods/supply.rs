//! The components within one period, as runs are booked: when is there enough for the next?

use super::sequences::Stop;
use crate::sequencing::Instance;
use crate::sequencing::plan::Purchase;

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
}

impl<'a> Supply<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let shelves =
            instance.goods.iter().map(|it| Shelf { opening: it.initial_stock, ..Shelf::default() });
        Self { instance, shelves: shelves.collect() }
    }

    pub fn open(&mut self, period: usize, purchases: &[Purchase]) {
        self.shelves
            .iter_mut()
            .zip(&self.instance.goods)
            .for_each(|(shelf, it)| shelf.opening += it.receipts[period]);
        purchases
            .iter()
            .filter(|it| it.period == period)
            .for_each(|it| self.shelves[it.item].opening += it.quantity);
    }

    pub fn close(&mut self, period: usize) {
        for (shelf, good) in self.shelves.iter_mut().zip(&self.instance.goods) {
            let [made, used] = [&mut shelf.made, &mut shelf.used]
                .map(|it| it.drain(..).map(|it| it.units).sum::<f64>());
            shelf.opening += made - used - good.demand[period];
        }
    }

    pub fn book(&mut self, operation: usize, units: f64, start: f64) {
        let operation = &self.instance.operations[operation];
        let end = start + operation.unit_time * units;
        self.shelves[operation.good].made.push(Stream { start, end, units });
        for &(component, each) in &self.instance.goods[operation.good].components {
            self.shelves[component].used.push(Stream { start, end, units: each * units });
        }
    }

    /// `None` if the runs so far never leave enough.
    pub fn earliest_start(&self, stop: &Stop, from: f64) -> Option<f64> {
        let Some(at) = stop.operation.filter(|_| stop.quantity > 0.0) else { return Some(from) };
        let components = &self.instance.goods[self.instance.operations[at].good].components;
        components.iter().try_fold(from, |from, &(component, each)| {
            let (shelf, units) = (&self.shelves[component], each * stop.quantity);
            let whole = shelf.start_of_batch(units, from)?;
            Some(match self.instance.settings.streams_lots {
                true => shelf.start_of_stream(units, stop.run_time(self.instance), (from, whole)),
                false => whole,
            })
        })
    }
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
    fn start_of_stream(&self, units: f64, time: f64, (mut early, mut late): (f64, f64)) -> f64 {
        let is_fed = |start: f64| {
            let own = [Stream { start, end: start + time, units }];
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

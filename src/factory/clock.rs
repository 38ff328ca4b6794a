//! Clock times, for periods that are named by dates.

use crate::report::Timing;
use crate::tables::spelling::moment::{DateOrder, Moment, shown_order};
use chrono::{NaiveDateTime, NaiveTime};

/// In the order of the setting `time_unit`, each with its seconds.
const UNITS: [(&str, f64); 3] = [("hours", 3600.0), ("minutes", 60.0), ("seconds", 1.0)];
const DAY: f64 = 86_400.0;

#[derive(Clone, Debug)]
pub(crate) struct Clock {
    /// By period.
    pub timings: Vec<Timing>,
    pub unit: &'static str,
}

impl Clock {
    /// `lengths` are the periods' working times. `day_start` is in hours.
    pub fn new(
        periods: &[String],
        lengths: &[f64],
        unit: Option<usize>,
        day_start: f64,
    ) -> Option<Self> {
        let order =
            periods.iter().find_map(|name| shown_order(name)).unwrap_or(DateOrder::DayFirst);
        let date = |name: &String| match Moment::read(name, order)?.identity() {
            Moment::Date(date) => Some(date),
            _ => None,
        };
        let dates: Vec<NaiveDateTime> = periods.iter().map(date).collect::<Option<_>>()?;
        let has_times = dates.iter().any(|date| date.time() != NaiveTime::MIN);
        let offset = if has_times { 0.0 } else { 3600.0 * day_start };
        let starts: Vec<f64> =
            dates.iter().map(|date| date.and_utc().timestamp() as f64 + offset).collect();
        let mut spans: Vec<f64> = starts.windows(2).map(|pair| pair[1] - pair[0]).collect();
        spans.push(spans.iter().copied().reduce(f64::max).unwrap_or(DAY));
        let fits = |&(_, seconds): &(&str, f64)| {
            lengths.iter().zip(&spans).all(|(length, span)| length * seconds <= *span)
        };
        let (unit, unit_seconds) =
            unit.map(|at| UNITS[at]).or_else(|| UNITS.into_iter().find(fits))?;
        Some(Self {
            timings: starts.into_iter().map(|start| Timing { start, unit_seconds }).collect(),
            unit,
        })
    }
}

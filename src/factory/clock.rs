//! Clock times, for periods that have a place in the calendar and times that have a unit.

use crate::report::Timing;
use crate::tables::Tables;
use crate::tables::calendar::{Calendar, time_unit};
use chrono::NaiveTime;

#[derive(Clone, Debug)]
pub(crate) struct Clock {
    /// By period.
    pub timings: Vec<Timing>,
}

impl Clock {
    /// `day_start` is in hours.
    pub fn new(tables: &Tables, day_start: f64) -> Option<Self> {
        let (calendar, unit_seconds) = (Calendar::of(tables)?, time_unit(tables).1?);
        let starts = &calendar.edges[..calendar.len()];
        // The first may have its time from the plan's start.
        let has_times = starts.iter().skip(1).any(|start| start.time() != NaiveTime::MIN);
        let timing = |start: &chrono::NaiveDateTime| {
            let [own, midnight] = [start.time(), NaiveTime::MIN]
                .map(|time| start.date().and_time(time).and_utc().timestamp() as f64);
            Timing {
                start: if has_times { own } else { own.max(midnight + 3_600.0 * day_start) },
                unit_seconds,
            }
        };
        Some(Self { timings: starts.iter().map(timing).collect() })
    }
}

//! Figures along a time axis of periods: the Gantt chart, and a level over time.
#![allow(missing_docs, reason = "plain data for the page; the names say what the fields are")]

use super::{Subject, Tone};
use chrono::{DateTime, Datelike, Timelike};
use serde::{Deserialize, Serialize};

/// A period, as long as its working time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Span {
    pub name: String,
    pub length: f64,
    pub timing: Option<Timing>,
}

/// A period's place on the clock.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Timing {
    /// In seconds since 1970, in no time zone.
    pub start: f64,
    pub unit_seconds: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Gantt {
    pub periods: Vec<Span>,
    pub lanes: Vec<Lane>,
    /// By lane, period and start.
    pub bars: Vec<GanttBar>,
    pub legend: Vec<(String, Tone)>,
    /// The sort of decision that numbers the lots of a lane and period.
    pub order_sort: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Lane {
    /// Of its resource.
    pub name: String,
    pub label: String,
    /// By period.
    pub open_until: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct GanttBar {
    pub lane: usize,
    pub period: usize,
    pub start: f64,
    pub end: f64,
    pub label: String,
    pub tooltip: String,
    pub tone: Tone,
    /// The lot that it is part of, with its whole quantity.
    pub lot: Option<(Subject, f64)>,
}

/// A level that rises and falls.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trace {
    pub title: String,
    pub unit: String,
    pub periods: Vec<Span>,
    /// Period, time and level.
    pub points: Vec<(usize, f64, f64)>,
    /// Positions among the points, each with a tooltip.
    pub marks: Vec<(usize, String)>,
    pub limit: f64,
}

impl Timing {
    /// Such as "06:30", or "Tue 2, 06:30" on another day than the period's first.
    pub fn words(self, time: f64) -> String {
        let at = |seconds: f64| {
            DateTime::from_timestamp(((seconds / 60.0).round() * 60.0) as i64, 0)
                .unwrap_or_default()
        };
        let moment = at(self.start + time * self.unit_seconds);
        let clock = format!("{:02}:{:02}", moment.hour(), moment.minute());
        if moment.date_naive() == at(self.start).date_naive() {
            clock
        } else {
            format!("{} {}, {clock}", moment.weekday(), moment.day())
        }
    }
}

impl Gantt {
    /// The lot of a bar at another place, and the edits that put it there.
    pub fn moved(
        &self,
        bar: usize,
        lane: usize,
        period: usize,
        time: f64,
    ) -> Option<(Subject, Vec<(Subject, f64)>)> {
        let (source, quantity) = self.bars.get(bar)?.lot.as_ref()?;
        let mut target = source.clone();
        for (column, name) in &mut target.names {
            match column.as_str() {
                "resource" => name.clone_from(&self.lanes.get(lane)?.name),
                "period" => name.clone_from(&self.periods.get(period)?.name),
                _ => {}
            }
        }
        let (mut order, mut place, mut joined) = (Vec::<&Subject>::new(), 0, 0.0);
        for other in self.bars.iter().filter(|it| (it.lane, it.period) == (lane, period)) {
            match &other.lot {
                Some((subject, units)) if *subject == target => joined = *units,
                Some((subject, _)) if !order.contains(&subject) => {
                    order.push(subject);
                    place += usize::from((other.start + other.end) / 2.0 < time);
                }
                _ => {}
            }
        }
        order.insert(place, &target);
        let mut edits = match target == *source {
            true => vec![(target.clone(), *quantity)],
            false => vec![(source.clone(), 0.0), (target.clone(), quantity + joined)],
        };
        let positions = order.iter().zip(1..).map(|(lot, at)| {
            (Subject { sort: self.order_sort.clone(), ..(*lot).clone() }, f64::from(at))
        });
        edits.extend(positions.filter(|_| order.len() > 1));
        Some((target, edits))
    }
}

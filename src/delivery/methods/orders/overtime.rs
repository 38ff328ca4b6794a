//! The time that a line works beyond its capacity. It lasts until its last run ends.

use super::day::Day;
use super::lines::Lines;
use crate::delivery::plan::Trip;

impl Lines<'_> {
    pub fn overtime_cost(&self, line: usize, time: f64) -> f64 {
        self.book.instance.factory.resources[line].overtime_cost.unwrap_or(0.0) * time.max(0.0)
    }

    /// By how much its last run can end later without more overtime. Infinite if it has none.
    pub fn spare_time(&self, line: usize) -> f64 {
        let resource = &self.book.instance.factory.resources[line];
        let done = self.runs[line].last().map_or(0.0, |run| run.end);
        if resource.most_overtime > 0.0 {
            (resource.capacity[0] - done).max(0.0)
        } else {
            f64::INFINITY
        }
    }

    /// The same as the latest start of the run at this position, which may push those after it.
    /// Beyond the last run, it is the latest end.
    pub fn latest_without_overtime(&mut self, line: usize, position: usize) -> f64 {
        let (instance, runs) = (self.book.instance, &self.runs[line]);
        let pushed = &runs[position..];
        let changeovers = pushed
            .windows(2)
            .map(|it| instance.changeover(Some(it[0].operation), it[1].operation).time);
        let work: f64 = pushed.iter().map(|run| run.end - run.start).chain(changeovers).sum();
        self.steps += 2 * pushed.len() as u64;
        runs.last().map_or(0.0, |run| run.end) + self.spare_time(line) - work
    }
}

impl Day<'_> {
    pub fn pays_overtime(&self) -> bool {
        (0..self.book.line_ends.len()).any(|line| self.lines.spare_time(line) == 0.0)
    }

    /// Lets each vehicle with goods that age leave as early as its runs allow, so that those need
    /// not wait either. Each pass delays the vehicles whose goods are not ready.
    pub fn hasten(&mut self) {
        let (book, mut trips) = (self.book, self.tours.trips());
        trips.retain(|trip| trip.stops.iter().any(|&it| book.windows.keeps[it].is_finite()));
        for _ in 0..=trips.len() {
            for trip in &trips {
                self.depart(&trip.stops, trip.departure);
                trip.stops
                    .iter()
                    .for_each(|&it| self.lines.dues.edit(it).departure = f64::INFINITY);
            }
            (0..book.line_ends.len()).for_each(|line| self.lines.time(line));
            let (ready, mut is_delayed) = (self.lines.ready_times(), false);
            for Trip { stops, departure, .. } in &mut trips {
                let time = stops.iter().map(|&it| ready[it]).fold(*departure, f64::max);
                is_delayed |= time > std::mem::replace(departure, time);
            }
            if !is_delayed {
                break;
            }
        }
        trips.iter().for_each(|trip| self.depart(&trip.stops, trip.departure));
        self.lines.take_out_late();
    }
}

//! The distance and the time from each place to each other, and where the places lie.

use crate::delivery::schema::{DISTANCES, PLACES, TRAVEL_TIMES};
use crate::tables::{Row, Tables};

const EARTH_RADIUS_KM: f64 = 6371.0;

#[derive(Clone, Debug)]
pub struct Roads {
    count: usize,
    distances: Vec<f64>,
    /// Empty if no time is listed.
    times: Vec<f64>,
    speed: f64,
    /// To the east and to the north, by place. Empty if the places have no coordinates.
    pub points: Vec<(f64, f64)>,
    pub is_on_globe: bool,
}

impl Roads {
    pub fn new(tables: &Tables, speed: f64) -> Self {
        let places = tables.rows(&PLACES);
        let pairs = |east: &str, north: &str| -> Vec<(f64, f64)> {
            places.iter().filter_map(|row| row.optional(east).zip(row.optional(north))).collect()
        };
        let (count, degrees) = (places.len(), pairs("longitude", "latitude"));
        let is_on_globe = !degrees.is_empty();
        let points = if is_on_globe { flattened(&degrees) } else { pairs("x", "y") };
        let straight =
            |from: usize, to: usize| match (is_on_globe, points.get(from).zip(points.get(to))) {
                (true, _) => great_circle(degrees[from], degrees[to]),
                (false, Some((one, other))) => {
                    ((one.0 - other.0).powi(2) + (one.1 - other.1).powi(2)).sqrt()
                }
                (false, None) => 0.0,
            };
        let mut distances: Vec<f64> =
            (0..count * count).map(|at| straight(at / count, at % count)).collect();
        let listed = tables.rows(&DISTANCES);
        overlay(&mut distances, count, listed.iter(), "distance");
        let timed = listed
            .iter()
            .chain(tables.rows(&TRAVEL_TIMES))
            .filter(|row| row.optional("time").is_some());
        let mut times = Vec::new();
        if timed.clone().next().is_some() {
            times.extend(distances.iter().map(|distance| distance / speed));
            overlay(&mut times, count, timed, "time");
        }
        Self { count, distances, times, speed, points, is_on_globe }
    }

    #[inline]
    pub fn distance(&self, from: usize, to: usize) -> f64 {
        self.distances[from * self.count + to]
    }

    #[inline]
    pub fn time(&self, from: usize, to: usize) -> f64 {
        let listed = self.times.get(from * self.count + to).copied();
        listed.unwrap_or_else(|| self.distance(from, to) / self.speed)
    }

    /// What going by way of a place adds to the distance between two others.
    #[inline]
    pub fn detour(&self, from: usize, via: usize, to: usize) -> f64 {
        self.distance(from, via) + self.distance(via, to) - self.distance(from, to)
    }
}

/// A row also gives the way back, unless that has its own.
fn overlay<'a>(
    matrix: &mut [f64],
    count: usize,
    rows: impl Iterator<Item = &'a Row> + Clone,
    column: &str,
) {
    for [from, to] in [["to_place", "from_place"], ["from_place", "to_place"]] {
        for row in rows.clone().filter(|row| row.index(from) != row.index(to)) {
            matrix[row.index(from) * count + row.index(to)] = row.number(column);
        }
    }
}

/// In kilometres, between two longitudes and latitudes.
fn great_circle(one: (f64, f64), other: (f64, f64)) -> f64 {
    let half_versine = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
    let narrowing = one.1.to_radians().cos() * other.1.to_radians().cos();
    let chord = half_versine(one.1 - other.1) + narrowing * half_versine(one.0 - other.0);
    2.0 * EARTH_RADIUS_KM * chord.sqrt().min(1.0).asin()
}

/// In kilometres from the first, which is true enough for a map of a region.
fn flattened(degrees: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let (first, length) = (degrees[0], |angle: f64| EARTH_RADIUS_KM * angle.to_radians());
    let east = |longitude: f64| (longitude - first.0 + 180.0).rem_euclid(360.0) - 180.0;
    let point =
        |it: &(f64, f64)| (length(east(it.0)) * first.1.to_radians().cos(), length(it.1 - first.1));
    degrees.iter().map(point).collect()
}

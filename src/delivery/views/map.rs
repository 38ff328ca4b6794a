//! The routes of a period on a map.

use super::{distance_words, unloaded_words};
use crate::delivery::ledger::{length, load};
use crate::delivery::plan::Trip;
use crate::delivery::{Instance, Plan};
use crate::report::format::{counted, percent};
use crate::report::{Choices, Figure, Map, MapPlace, MapRoute, Tone, View};

/// In a file, which has no chooser.
const MOST_MAPS: usize = 31;

pub(super) fn routes(instance: &Instance, plan: &Plan, choices: &Choices) -> View {
    let is_to_scale = !instance.roads.points.is_empty();
    let note = format!(
        "Stops are numbered, and the way back is dashed. Lines are straight, whatever the roads.{}",
        if is_to_scale {
            ""
        } else {
            " The places have no coordinates, so they are laid out by their distances."
        }
    );
    let mut view = View::new("routes", "Routes", &note);
    let mut periods: Vec<&[Trip]> = plan
        .trips
        .chunk_by(|a, b| a.period == b.period)
        .take(if choices.wants_everything { MOST_MAPS } else { usize::MAX })
        .collect();
    if !choices.wants_everything && !periods.is_empty() {
        periods = vec![
            periods[view.choose(
                "Period",
                periods.iter().map(|trips| instance.period_words(trips[0].period)).collect(),
                choices,
            )],
        ];
    }
    periods.extend(periods.is_empty().then_some(&[][..]));
    let points = if is_to_scale { instance.roads.points.clone() } else { laid_out(instance) };
    let map = |trips: &[Trip]| {
        let place = |(at, &point): (usize, &(f64, f64))| MapPlace {
            name: instance.places[at].name.clone(),
            tooltip: instance.place_words(at),
            point,
        };
        let mut places: Vec<MapPlace> = points.iter().enumerate().map(place).collect();
        for call in
            trips.iter().flat_map(|trip| trip.stops.iter().map(|&customer| trip.call(customer)))
        {
            places[call.customer].tooltip += &format!(
                "\n{}: {}",
                instance.vehicle_words(call.vehicle),
                unloaded_words(instance, plan, call)
            );
        }
        Figure::Map(Map {
            title: trips.first().map_or(String::new(), |trip| instance.period_words(trip.period)),
            places,
            hub: instance.plant,
            routes: trips.iter().map(|trip| route(instance, plan, trip)).collect(),
            unit: is_to_scale.then(|| {
                if instance.roads.is_on_globe { "km" } else { "distance units" }.to_owned()
            }),
        })
    };
    view.showing(periods.into_iter().map(map))
}

/// A vehicle keeps its colour over the periods, unless two of one period would then share it.
fn tone(plan: &Plan, trip: &Trip) -> Tone {
    let first = plan.trips.partition_point(|other| other.period < trip.period);
    let own = || plan.trips[first..].iter().take_while(|other| other.period == trip.period);
    let are_few = own().all(|other| other.vehicle < Tone::DISTINCT);
    Tone::Nth(if are_few {
        trip.vehicle
    } else {
        own().filter(|other| other.vehicle < trip.vehicle).count()
    })
}

fn route(instance: &Instance, plan: &Plan, trip: &Trip) -> MapRoute {
    let (name, fill) = (
        instance.vehicle_words(trip.vehicle),
        load(instance, plan, trip) / instance.vehicles[trip.vehicle].load_limit,
    );
    let (stops, distance) = (
        counted(trip.stops.len() as f64, "stop"),
        distance_words(instance, length(instance, trip)),
    );
    MapRoute {
        tooltip: format!("{name}\n{stops}, {} full\nDistance {distance}", percent(fill, 0)),
        name,
        tone: tone(plan, trip),
        stops: trip.stops.clone(),
    }
}

/// Along the line between two far places, and then across it, as in FastMap (Faloutsos and Lin).
fn laid_out(instance: &Instance) -> Vec<(f64, f64)> {
    let count = instance.places.len();
    let axis = |square: &dyn Fn(usize, usize) -> f64| -> Vec<f64> {
        let farthest = |from: usize| {
            (0..count).max_by(|&a, &b| square(from, a).total_cmp(&square(from, b))).unwrap_or(from)
        };
        let one = farthest(instance.plant);
        let (other, span) = (farthest(one), square(one, farthest(one)));
        (0..count)
            .map(|at| {
                if span > 1e-12 {
                    (square(one, at) + span - square(other, at)) / (2.0 * span.sqrt())
                } else {
                    0.0
                }
            })
            .collect()
    };
    let square = |from: usize, to: usize| (instance.roads.detour(from, to, from) / 2.0).powi(2);
    let along = axis(&square);
    let across = axis(&|from, to| square(from, to) - (along[from] - along[to]).powi(2));
    along.into_iter().zip(across).collect()
}

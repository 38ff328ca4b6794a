//! The lists to hand out: a sheet for each driver, the runs of each line, and the lots.

use super::{deliveries_to, distance_words, roughly, time_note, unloaded_words, window_words};
use crate::delivery::ledger::{Goods, arrivals, goods, length, load};
use crate::delivery::plan::{Activity, Trip};
use crate::delivery::schema::LOT;
use crate::delivery::{Instance, Plan};
use crate::report::format::amount;
use crate::report::{Choices, Figure, Listing, Subject, View};

pub(super) fn sheets(instance: &Instance, plan: &Plan, choices: &Choices) -> View {
    let timing = if instance.settings.is_to_order { time_note(instance) } else { String::new() };
    let mut view = View::new(
        "sheets",
        "Drivers' sheets",
        format!("Load in the reverse order of the stops. {timing}").trim_end(),
    );
    let mut trips: Vec<&Trip> = plan.trips.iter().collect();
    trips.sort_by_key(|trip| trip.vehicle);
    let drivers: Vec<&[&Trip]> = trips.chunk_by(|a, b| a.vehicle == b.vehicle).collect();
    let names = drivers.iter().map(|trips| instance.vehicle_words(trips[0].vehicle)).collect();
    let (shown, goods) =
        (view.choose_one_or_all("Vehicle", names, "All vehicles", choices), goods(instance, plan));
    let mut listings: Vec<Listing> = drivers
        .iter()
        .skip(shown.start)
        .take(shown.len())
        .map(|trips| sheet(instance, plan, trips, &goods))
        .collect();
    listings
        .extend(listings.is_empty().then(|| Listing::default().if_empty("No vehicle goes out.")));
    view.showing(listings.into_iter().map(Figure::Listing)).printable()
}

/// For all trips of one vehicle.
fn sheet(instance: &Instance, plan: &Plan, trips: &[&Trip], goods: &[Goods]) -> Listing {
    let (mut rows, mut subjects, name) =
        (Vec::new(), Vec::new(), &instance.vehicles[trips[0].vehicle].name);
    for trip in trips {
        for ((arrival, (from, customer)), number) in arrivals(instance, trip)
            .into_iter()
            .zip(trip.legs(instance.plant))
            .zip(1..=trip.stops.len())
        {
            let (place, unloaded) = (
                format!("{number}. {}", instance.place_words(customer)),
                unloaded_words(instance, plan, trip.call(customer)),
            );
            let leg = distance_words(instance, instance.roads.distance(from, customer));
            rows.push(if instance.settings.is_to_order {
                let fresh = goods[customer].expires.map_or("–".to_owned(), |(expiry, _)| {
                    roughly((expiry - arrival.unloads).max(0.0))
                });
                vec![
                    place,
                    instance.time_words(arrival.unloads),
                    window_words(instance, customer),
                    unloaded,
                    fresh,
                ]
            } else {
                vec![instance.periods[trip.period].clone(), place, unloaded, leg]
            });
            subjects.push(
                deliveries_to(instance, customer)
                    .with("vehicle", name)
                    .with("period", &instance.periods[trip.period]),
            );
        }
    }
    let (trip, title) = (trips[0], instance.vehicle_words(trips[0].vehicle));
    if !instance.settings.is_to_order {
        return Listing::new(&["Period", "Stop", "Unload"], &["Distance"], rows)
            .titled(&title)
            .about(subjects);
    }
    let [leaves, returns] = [trip.departure, arrivals(instance, trip)[trip.stops.len()].arrives]
        .map(|time| instance.time_words(time));
    let (load, distance) =
        (roughly(load(instance, plan, trip)), distance_words(instance, length(instance, trip)));
    let title = format!(
        "{title}: leaves at {leaves} with a load of {load}, and is back at {returns}. Distance: {distance}"
    );
    let fresh = format!("Fresh for, {}", instance.factory.time_unit);
    Listing::new(&["Stop", "Time", "Window", "Unload"], &[&fresh], rows)
        .titled(&title)
        .about(subjects)
}

pub(super) fn runs(instance: &Instance, plan: &Plan, choices: &Choices) -> View {
    let mut view = View::new("run-list", "Run list", &time_note(instance));
    let names: Vec<String> =
        (0..instance.resources.len()).map(|at| instance.resource_words(at)).collect();
    let shown = view.choose_one_or_all("Resource", names.clone(), "All resources", choices);
    let row = |activity: &Activity| {
        let ([start, end], item) = (
            [activity.start, activity.end].map(|time| instance.time_words(time)),
            instance.item_words(activity.item),
        );
        match activity.made() {
            Some((customer, units)) => vec![
                start,
                end,
                format!("Run {item}"),
                customer.map_or("Surplus".to_owned(), |at| instance.place_words(at)),
                amount(units),
            ],
            None => vec![start, end, format!("Change to {item}"), String::new(), String::new()],
        }
    };
    let listing = |at: usize| {
        let rows = plan.activities.iter().filter(|it| it.resource == at).map(row).collect();
        Figure::Listing(
            Listing::new(&["Start", "End", "Work", "For"], &["Units"], rows)
                .titled(&names[at])
                .if_empty("It has nothing to do."),
        )
    };
    view.showing(shown.take(names.len()).map(listing)).printable()
}

pub(super) fn lots(instance: &Instance, plan: &Plan) -> View {
    let (rows, subjects) = (plan.lots.iter())
        .map(|(lot, &units)| {
            let [period, resource, item] = [
                &instance.periods[lot.period],
                &instance.factory.resources[lot.resource].name,
                &instance.factory.items[lot.item].name,
            ];
            let subject = Subject::new(LOT.word)
                .with("item", item)
                .with("resource", resource)
                .with("period", period);
            (vec![period.clone(), resource.clone(), item.clone(), amount(units)], subject)
        })
        .unzip();
    let listing = Listing::new(&["Period", "Resource", "Item"], &["Units"], rows)
        .about(subjects)
        .if_empty("Nothing is made.");
    View::new("lots", "What to make", "").showing([Figure::Listing(listing)]).printable()
}

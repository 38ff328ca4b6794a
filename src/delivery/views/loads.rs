//! How full the vehicles and the plant are.

use super::{distance_words, roughly};
use crate::delivery::ledger::{length, load, work};
use crate::delivery::{Instance, Plan};
use crate::kind::Usage;
use crate::report::format::{counted, percent};
use crate::report::{Bars, Choices, Figure, Grid, GridCell, GridRow, Series, Tone, View};

const RESOURCES_PER_PAGE: usize = 4;
const MOST_CELLS: usize = 800;

fn loads(instance: &Instance, plan: &Plan, vehicle: usize) -> Vec<f64> {
    (0..instance.periods.len())
        .map(|period| plan.trip(period, vehicle).map_or(0.0, |trip| load(instance, plan, trip)))
        .collect()
}

fn vehicles_used(plan: &Plan) -> Vec<usize> {
    let mut used: Vec<usize> = plan.trips.iter().map(|trip| trip.vehicle).collect();
    used.sort_unstable();
    used.dedup();
    used
}

pub fn usage(instance: &Instance, plan: &Plan) -> Vec<Usage> {
    let resources = work(instance, plan).into_iter().zip(&instance.resources).enumerate().map(
        |(at, (work, resource))| Usage {
            name: instance.resource_words(at),
            used: work.iter().map(|it| it.run + it.setup).collect(),
            capacity: resource.capacity.clone(),
            stated_in: ("capacity", "time"),
            stated_for: Some(("resource", resource.name.clone())),
        },
    );
    let vehicles = vehicles_used(plan).into_iter().map(|at| Usage {
        name: instance.vehicle_words(at),
        used: loads(instance, plan, at),
        capacity: vec![instance.vehicles[at].load_limit; instance.periods.len()],
        stated_in: ("vehicles", "load_limit"),
        stated_for: Some(("vehicle", instance.vehicles[at].name.clone())),
    });
    resources.chain(vehicles).collect()
}

pub(super) fn fill(instance: &Instance, plan: &Plan, choices: &Choices) -> View {
    let (used, limit) =
        (vehicles_used(plan), |vehicle: usize| instance.vehicles[vehicle].load_limit);
    let (carried, room) = plan.trips.iter().fold((0.0, 0.0), |sums, trip| {
        (sums.0 + load(instance, plan, trip), sums.1 + limit(trip.vehicle))
    });
    let note = match plan.trips.len() {
        0 => "No vehicle goes out.".to_owned(),
        trips => format!(
            "{} by {} of the {}, {} full on average.",
            counted(trips as f64, "trip"),
            used.len(),
            counted(instance.vehicles.len() as f64, "vehicle"),
            percent(carried / room, 0)
        ),
    };
    let mut view = View::new("fill", "Vehicle fill", &note);
    let names: Vec<String> = used.iter().map(|&at| instance.vehicle_words(at)).collect();
    if instance.periods.len() == 1 {
        let series =
            Series::new("Load", Tone::Main, used.iter().map(|&at| loads(instance, plan, at)[0]));
        let bars = Bars::new("", "load", &names, vec![series])
            .against("Limit", used.iter().map(|&at| limit(at)).collect());
        return view.showing((!used.is_empty()).then_some(Figure::Bars(bars)));
    }
    let per_page = (MOST_CELLS / instance.periods.len()).max(1);
    let page = view.choose_page(
        "Vehicles",
        &names.iter().map(String::as_str).collect::<Vec<_>>(),
        per_page,
        choices,
    );
    let row = |at: usize| {
        let cell = |period: usize| {
            let trip = plan.trip(period, used[at])?;
            let (load, limit, stops) = (
                load(instance, plan, trip),
                limit(used[at]),
                counted(trip.stops.len() as f64, "stop"),
            );
            let distance = distance_words(instance, length(instance, trip));
            let tooltip = format!(
                "{}, {}\nLoad {} of {}\n{stops}, distance {distance}",
                names[at],
                instance.period_words(period),
                roughly(load),
                roughly(limit)
            );
            Some(GridCell {
                text: percent(load / limit, 0),
                detail: stops,
                fill: load / limit,
                tooltip,
            })
        };
        GridRow {
            name: names[at].clone(),
            cells: (0..instance.periods.len()).map(cell).collect(),
            subject: None,
        }
    };
    view.showing([Figure::Grid(Grid::by_period(
        "Vehicle",
        instance.periods.clone(),
        page.map(row).collect(),
    ))])
}

pub(super) fn plant(instance: &Instance, plan: &Plan, choices: &Choices) -> View {
    let mut view = View::new(
        "load",
        "The plant's load",
        "Where a bar reaches the line, the resource is a bottleneck. A line far above is left out.",
    );
    let names: Vec<String> =
        (0..instance.resources.len()).map(|at| instance.resource_words(at)).collect();
    let (page, work) = (
        view.choose_page(
            "Resources",
            &names.iter().map(String::as_str).collect::<Vec<_>>(),
            RESOURCES_PER_PAGE,
            choices,
        ),
        work(instance, plan),
    );
    view.showing(page.map(|at| {
        let series = vec![
            Series::new("Setup", Tone::Second, work[at].iter().map(|it| it.setup)),
            Series::new("Run", Tone::Main, work[at].iter().map(|it| it.run)),
        ];
        let (bars, capacity) = (
            Bars::new(&names[at], instance.time_unit, &instance.periods, series),
            &instance.resources[at].capacity,
        );
        let busiest = work[at].iter().map(|it| it.run + it.setup).fold(0.0, f64::max);
        Figure::Bars(if capacity.iter().all(|&time| time <= 10.0 * busiest) {
            bars.against("Capacity", capacity.clone())
        } else {
            bars
        })
    }))
}

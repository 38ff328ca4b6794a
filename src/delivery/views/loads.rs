//! How full the vehicles are.

use super::{distance_words, roughly};
use crate::delivery::ledger::{length, load, work};
use crate::delivery::{Instance, Plan};
use crate::factory::views as shared;
use crate::kind::{Kind, Usage};
use crate::report::format::{counted, percent};
use crate::report::{Bars, Choices, Figure, Grid, GridCell, GridRow, Series, Tone, View};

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
    let resources: Vec<Usage> = match instance.settings.is_to_order {
        true => (instance.factory.resources.iter().zip(work(instance, plan)))
            .map(|(resource, (busy, _))| shared::usage(resource, vec![busy]))
            .collect(),
        false => instance.shipping(plan).usage(&plan.at_plant()),
    };
    let vehicles = vehicles_used(plan).into_iter().map(|at| Usage {
        name: instance.vehicle_words(at),
        used: loads(instance, plan, at),
        capacity: vec![instance.vehicles[at].load_limit; instance.periods.len()],
        stated_in: ("vehicles", "load_limit"),
        stated_for: Some(("vehicle", instance.vehicles[at].name.clone())),
    });
    resources.into_iter().chain(vehicles).collect()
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

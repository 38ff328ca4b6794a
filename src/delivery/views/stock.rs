//! What the customers get, and the stock that they and the plant hold.

use super::{deliveries_to, unloaded_words};
use crate::delivery::ledger::Ledger;
use crate::delivery::{Instance, Plan};
use crate::report::format::amount;
use crate::report::{Bars, Choices, Figure, Grid, GridCell, GridRow, Series, Tone, View};

const MOST_CELLS: usize = 800;

pub(super) fn deliveries(
    instance: &Instance,
    plan: &Plan,
    ledger: &Ledger,
    choices: &Choices,
) -> View {
    let mut view = View::new(
        "deliveries",
        "Deliveries",
        "The units of all items that a customer gets. Click a cell to inspect it, or to pin it.",
    );
    let (customers, periods): (Vec<usize>, _) =
        (instance.customers().collect(), instance.periods.len());
    let names: Vec<&str> = customers.iter().map(|&at| instance.places[at].name.as_str()).collect();
    let page = view.choose_page("Customers", &names, (MOST_CELLS / periods).max(1), choices);
    let mut calls = vec![Vec::new(); instance.places.len() * periods];
    for trip in &plan.trips {
        trip.stops.iter().for_each(|&customer| {
            calls[customer * periods + trip.period].push(trip.call(customer))
        });
    }
    let row = |&customer: &usize| {
        let units: Vec<f64> = (0..periods)
            .map(|period| {
                (0..instance.items.len()).map(|item| ledger.received(customer, item)[period]).sum()
            })
            .collect();
        let largest = units.iter().copied().fold(1e-9, f64::max);
        let cell = |period: usize| {
            let calls = &calls[customer * periods + period];
            let detail = if calls.len() > 1 {
                format!("{} vehicles", calls.len())
            } else {
                instance.vehicle_words(calls.first()?.vehicle)
            };
            let mut tooltip =
                format!("{}, {}", instance.place_words(customer), instance.period_words(period));
            tooltip.extend(calls.iter().map(|&call| {
                format!(
                    "\n{}: {}",
                    instance.vehicle_words(call.vehicle),
                    unloaded_words(instance, plan, call)
                )
            }));
            Some(GridCell {
                text: amount(units[period]),
                detail,
                fill: units[period] / largest,
                tooltip,
            })
        };
        GridRow {
            name: instance.places[customer].name.clone(),
            cells: (0..periods).map(cell).collect(),
            subject: Some(deliveries_to(instance, customer)),
        }
    };
    view.showing([Figure::Grid(Grid::by_period(
        "Customer",
        instance.periods.clone(),
        customers[page].iter().map(row).collect(),
    ))])
}

pub(super) fn stock(instance: &Instance, ledger: &Ledger, choices: &Choices) -> View {
    let mut view = View::new(
        "stock",
        "Stock and backlog",
        "At the end of each period. Backlog, if any, points down.",
    );
    let names = (0..instance.places.len()).map(|at| instance.place_words(at));
    let chosen =
        view.choose("Place", ["All places".to_owned()].into_iter().chain(names).collect(), choices);
    let (items, periods) = (0..instance.items.len(), 0..instance.periods.len());
    let series = |name: &str, tone: Tone, stores: &[(usize, usize)], part: fn(f64, f64) -> f64| {
        Series::new(
            name,
            tone,
            periods.clone().map(|period| {
                stores
                    .iter()
                    .map(|&(place, item)| part(ledger.stock(place, item)[period], 0.0))
                    .sum()
            }),
        )
    };
    let stores = |place: usize| items.clone().map(move |item| (place, item));
    let Some(place) = chosen.checked_sub(1) else {
        let (own, theirs): (Vec<_>, Vec<_>) =
            (stores(instance.plant).collect(), instance.customers().flat_map(stores).collect());
        let all = vec![
            series("At customers", Tone::Main, &theirs, f64::max),
            series("At the plant", Tone::Second, &own, f64::max),
            series("Backlog", Tone::Warning, &theirs, f64::min),
        ];
        return view.showing([Figure::Bars(Bars::new("", "units", &instance.periods, all))]);
    };
    let own: Vec<_> = stores(place).collect();
    let mut all: Vec<Series> = match items.len() {
        ..=Tone::DISTINCT => own
            .iter()
            .map(|&store| {
                series(&instance.item_words(store.1), Tone::Nth(store.1), &[store], f64::max)
            })
            .collect(),
        _ => vec![series("Stock", Tone::Main, &own, f64::max)],
    };
    all.push(series("Backlog", Tone::Warning, &own, f64::min));
    let (bars, stores) =
        (Bars::new("", "units", &instance.periods, all), &instance.places[place].stores);
    let room: Vec<f64> = periods
        .clone()
        .map(|period| stores.iter().map(|it| (it.room(period) - it.demand[period]).max(0.0)).sum())
        .collect();
    view.showing([Figure::Bars(if room[0].is_finite() {
        bars.against("Most that can be left", room)
    } else {
        bars
    })])
}

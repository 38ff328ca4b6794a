//! Stock over time, as bars and as the classic MRP record.

use crate::factory::ledger::Ledger;
use crate::factory::model::Factory;
use crate::report::format::{amount, counted, labelled};
use crate::report::{Bars, Choices, Figure, Grid, GridCell, GridRow, Listing, Series, Tone, View};

/// `warehouse` is the room for all items, by period, if that is limited.
pub fn stock(
    factory: &Factory,
    ledger: &Ledger,
    warehouse: Option<&[f64]>,
    choices: &Choices,
) -> View {
    let note = "At the end of each period. Backlog, if any, points down.";
    let mut view = View::new("stock", "Stock and backlog", note);
    let names = factory.items.iter().map(|item| labelled("Item", &item.name));
    let options = ["All items".to_owned()].into_iter().chain(names).collect();
    let chosen = view.choose("Item", options, choices);
    let shown = match chosen {
        0 => 0..factory.items.len(),
        option => option - 1..option,
    };
    let series = |name: &str, tone: Tone, part: fn((f64, f64)) -> f64| {
        let sum = |period| shown.clone().map(|at| part(ledger.on_hand_and_owed(at, period))).sum();
        Series::new(name, tone, (0..factory.periods.len()).map(sum))
    };
    let parts = vec![
        series("Stock", Tone::Main, |(on_hand, _)| on_hand),
        series("Backlog", Tone::Warning, |(_, owed)| 0.0 - owed),
    ];
    let unit =
        Some(factory.goals.unit(shown.start)).filter(|it| shown.len() == 1 && !it.is_empty());
    let bars = Bars::new("", unit.unwrap_or("units"), &factory.periods, parts);
    view.showing([Figure::Bars(match warehouse.filter(|_| chosen == 0) {
        Some(room) => bars.against("Warehouse", room.to_vec()),
        None => bars,
    })])
}

pub fn record(factory: &Factory, ledger: &Ledger, choices: &Choices) -> View {
    let mut view = View::new("mrp-record", "MRP record", "");
    if choices.wants_everything {
        let rows = factory.items.iter().enumerate().flat_map(|(at, item)| {
            lines(factory, ledger, at).into_iter().map(|(name, values)| {
                [item.name.clone(), name.to_owned()]
                    .into_iter()
                    .chain(values.into_iter().map(amount))
                    .collect()
            })
        });
        let periods: Vec<&str> = factory.periods.iter().map(String::as_str).collect();
        return view.showing([Figure::Listing(Listing::new(
            &["Item", "Line"],
            &periods,
            rows.collect(),
        ))]);
    }
    let at = view.choose(
        "Item",
        factory.items.iter().map(|item| labelled("Item", &item.name)).collect(),
        choices,
    );
    let item = &factory.items[at];
    view.note = format!(
        "It opens with {} in stock. Its lead time is {}.",
        amount(item.initial_stock - ledger.flows[at].used_before),
        counted(item.lead_time as f64, "period")
    );
    let row = |(name, values): (&str, Vec<f64>)| {
        let largest = values.iter().fold(f64::MIN_POSITIVE, |largest, value| value.max(largest));
        let cell = |(value, period): (&f64, &String)| {
            let tooltip = format!("{name}, {}\n{}", labelled("period", period), amount(*value));
            (value.abs() > 1e-6).then(|| GridCell {
                text: amount(*value),
                detail: String::new(),
                fill: (value / largest).max(0.0),
                tooltip,
            })
        };
        GridRow {
            name: name.to_owned(),
            cells: values.iter().zip(&factory.periods).map(cell).collect(),
            subject: None,
        }
    };
    view.showing([Figure::Grid(Grid::by_period(
        "Units",
        factory.periods.clone(),
        lines(factory, ledger, at).into_iter().map(row).collect(),
    ))])
}

fn lines(factory: &Factory, ledger: &Ledger, at: usize) -> Vec<(&'static str, Vec<f64>)> {
    let (item, flows, stock) = (&factory.items[at], &ledger.flows[at], &ledger.stock[at]);
    let gross = item.demand.iter().zip(&flows.used).map(|(demand, used)| demand + used);
    let net = (0..stock.len())
        .map(|period| (item.safety_stock[period] + flows.arrived[period] - stock[period]).max(0.0));
    let mut lines = vec![
        ("Gross requirements", gross.collect()),
        ("Scheduled receipts", item.receipts.clone()),
        ("Net requirements", net.collect()),
        ("Planned receipts", flows.arrived.clone()),
        ("Projected stock", stock.clone()),
        ("Planned releases", flows.released.clone()),
    ];
    if item.ageing.is_some() {
        lines.insert(4, ("Waste", ledger.waste(at).collect()));
    }
    lines
}

//! What a production planner sees of a plan.

use super::ledger::{Ledger, Load};
use super::schema::LOT;
use super::{Instance, Lot, Plan};
use crate::kind::Usage;
use crate::report::format::{amount, fixed, labelled};
use crate::report::{
    Bars, Choices, Figure, Grid, GridCell, GridRow, Listing, Series, Subject, Tone, View,
};

const MOST_CELLS_PER_PAGE: usize = 1_500;
const RESOURCES_PER_PAGE: usize = 4;

pub(super) fn views(instance: &Instance, plan: &Plan, choices: &Choices) -> Vec<View> {
    let ledger = Ledger::new(instance, plan);
    vec![
        schedule(instance, plan, choices),
        load(instance, &ledger, choices),
        stock(instance, &ledger, choices),
        lot_list(instance, plan, choices),
    ]
}

pub(super) fn usage(instance: &Instance, plan: &Plan) -> Vec<Usage> {
    let resources = instance.resources.iter().zip(Ledger::new(instance, plan).loads);
    let usage = resources.map(|(resource, loads)| Usage {
        name: labelled("Resource", &resource.name),
        used: loads.into_iter().map(Load::total).collect(),
        capacity: resource.capacity.clone(),
        stated_in: ("capacity", "time"),
        stated_for: Some(("resource", resource.name.clone())),
    });
    usage.collect()
}

fn schedule(instance: &Instance, plan: &Plan, choices: &Choices) -> View {
    let note = "Units to make of each item in each period. The bar compares an item's lots.";
    let mut view = View::new("schedule", "Schedule", note);
    let periods = &instance.periods;
    let names: Vec<&str> = instance.items.iter().map(|item| item.name.as_str()).collect();
    let per_page = (MOST_CELLS_PER_PAGE / periods.len()).clamp(1, 40);
    let page = view.choose_page("Items", &names, per_page, choices);
    let mut lots = vec![vec![Vec::new(); periods.len()]; page.len()];
    for lot in plan.lots.iter().filter(|lot| page.contains(&lot.item)) {
        lots[lot.item - page.start][lot.period].push(*lot);
    }
    let row = |(name, lots): (&&str, Vec<Vec<Lot>>)| {
        let largest = lots.iter().map(|lots| total(lots)).fold(f64::MIN_POSITIVE, f64::max);
        let cells = lots.iter().map(|lots| lot_cell(instance, lots, largest)).collect();
        GridRow {
            name: (*name).to_owned(),
            cells,
            subject: Some(Subject::new(LOT.word).with("item", name)),
        }
    };
    let rows = names[page].iter().zip(lots).map(row).collect();
    view.showing([Figure::Grid(Grid::by_period("Item", periods.clone(), rows))])
}

fn total(lots: &[Lot]) -> f64 {
    lots.iter().map(|lot| lot.quantity).sum()
}

fn lot_cell(instance: &Instance, lots: &[Lot], largest: f64) -> Option<GridCell> {
    let (first, quantity) = (lots.first()?, total(lots));
    let resource = |lot: &Lot| instance.resources[lot.resource].name.as_str();
    let parts: Vec<String> = lots
        .iter()
        .map(|lot| format!("{} on {}", amount(lot.quantity), labelled("resource", resource(lot))))
        .collect();
    let (item, period) = (&instance.items[first.item].name, &instance.periods[first.period]);
    let is_pinned =
        |lot: &Lot| instance.pin(&instance.items[lot.item], lot.resource, lot.period).is_some();
    let detail = match lots.len() {
        _ if lots.iter().all(is_pinned) => "pinned".to_owned(),
        _ if instance.resources.len() == 1 => String::new(),
        1 => resource(first).to_owned(),
        count => format!("{count} lots"),
    };
    Some(GridCell {
        text: if quantity < 100.0 { amount(quantity) } else { fixed(quantity, 0) },
        detail,
        fill: quantity / largest,
        tooltip: format!(
            "{}, {}\n{}",
            labelled("Item", item),
            labelled("period", period),
            parts.join("\n")
        ),
    })
}

fn load(instance: &Instance, ledger: &Ledger, choices: &Choices) -> View {
    let note = "Where a bar reaches the line, the resource is a bottleneck.";
    let mut view = View::new("load", "Load against capacity", note);
    let names: Vec<&str> =
        instance.resources.iter().map(|resource| resource.name.as_str()).collect();
    let page = view.choose_page("Resources", &names, RESOURCES_PER_PAGE, choices);
    view.showing(page.map(|at| {
        let resource = &instance.resources[at];
        let series = |name: &str, tone: Tone, part: fn(Load, f64) -> f64| {
            let loads = ledger.loads[at].iter().zip(&resource.capacity);
            Series::new(name, tone, loads.map(|(&load, &capacity)| part(load, capacity)))
        };
        let parts = vec![
            series("Setup", Tone::Second, |load, capacity| load.setup.min(capacity)),
            series("Run", Tone::Main, |load, capacity| {
                load.run.min(capacity - load.setup).max(0.0)
            }),
            series("Overtime", Tone::Warning, Load::beyond),
        ];
        let bars = Bars::new(
            &labelled("Resource", &resource.name),
            "time units",
            &instance.periods,
            parts,
        );
        Figure::Bars(bars.against("Capacity", resource.capacity.clone()))
    }))
}

fn stock(instance: &Instance, ledger: &Ledger, choices: &Choices) -> View {
    let note = "At the end of each period. Backlog, if any, points down.";
    let mut view = View::new("stock", "Stock and backlog", note);
    let names = instance.items.iter().map(|item| labelled("Item", &item.name));
    let options = ["All items".to_owned()].into_iter().chain(names).collect();
    let shown = match view.choose("Item", options, choices) {
        0 => 0..instance.items.len(),
        option => option - 1..option,
    };
    let series = |name: &str, tone: Tone, part: fn(f64) -> f64| {
        let sum = |period: usize| ledger.stock[shown.clone()].iter().map(|s| part(s[period])).sum();
        Series::new(name, tone, (0..instance.periods.len()).map(sum))
    };
    let parts = vec![
        series("Stock", Tone::Main, |net| net.max(0.0)),
        series("Backlog", Tone::Warning, |net| net.min(0.0)),
    ];
    view.showing([Figure::Bars(Bars::new("", "units", &instance.periods, parts))])
}

fn lot_list(instance: &Instance, plan: &Plan, choices: &Choices) -> View {
    let mut view = View::new("lots", "Lots to make", "Times are in the instance's own time unit.");
    let names = instance.periods.iter().map(|name| labelled("Period", name)).collect();
    let shown = view.choose_one_or_all("Period", names, "All periods", choices);
    let row = |lot: &Lot| {
        let item = &instance.items[lot.item];
        let operation = item.operation_on(lot.resource)?;
        let names =
            [&instance.periods[lot.period], &instance.resources[lot.resource].name, &item.name];
        let figures = [lot.quantity, operation.setup_time, operation.unit_time * lot.quantity];
        let subject = Subject::new(LOT.word)
            .with("item", names[2])
            .with("resource", names[1])
            .with("period", names[0]);
        Some((names.into_iter().cloned().chain(figures.map(amount)).collect(), subject))
    };
    let is_shown = |lot: &&Lot| shown.contains(&lot.period);
    let (rows, subjects) = plan.lots.iter().filter(is_shown).filter_map(row).unzip();
    let listing = Listing::new(
        &["Period", "Resource", "Item"],
        &["Quantity", "Setup time", "Run time"],
        rows,
    );
    view.showing([Figure::Listing(listing.about(subjects).if_empty("Nothing to make."))])
        .printable()
}

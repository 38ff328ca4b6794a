//! How the levels hang together: the bill of materials, and what each lot is for.

use crate::factory::ledger::Ledger;
use crate::factory::model::{Factory, Item, Link, Order, Releases};
use crate::factory::pegging::Pegging;
use crate::report::format::{amount, counted, labelled};
use crate::report::{Choices, Figure, Graph, GraphLink, GraphNode, Listing, Tone, View};

const MOST_NODES: usize = 60;
const MOST_USES_PER_LOT: usize = 12;

pub fn graph(factory: &Factory, ledger: &Ledger, choices: &Choices) -> View {
    let mut view = View::new(
        "structure",
        "Bill of materials",
        "Each item is made of those on its right. Blue is made, and orange is bought.",
    );
    let (items, fits) = (&factory.items, factory.items.len() <= MOST_NODES);
    let tops: Vec<usize> = factory
        .parents_first
        .iter()
        .copied()
        .filter(|&at| below(&items[at]).next().is_some())
        .collect();
    let names = fits
        .then(|| "All items".to_owned())
        .into_iter()
        .chain(tops.iter().map(|&at| labelled("Item", &items[at].name)));
    let top = view
        .choose("Item", names.collect(), choices)
        .checked_sub(usize::from(fits))
        .map(|chosen| tops[chosen]);

    let mut columns: Vec<Option<usize>> =
        (0..items.len()).map(|at| top.is_none_or(|top| top == at).then_some(0)).collect();
    let mut shown = Vec::new();
    for &at in &factory.parents_first {
        let Some(column) = columns[at] else { continue };
        shown.push(at);
        below(&items[at])
            .for_each(|(link, _)| columns[link.item] = columns[link.item].max(Some(column + 1)));
    }
    if shown.len() > MOST_NODES {
        view.note += &format!(
            " {} are left out: choose a component to see them.",
            counted((shown.len() - MOST_NODES) as f64, "item")
        );
        shown.truncate(MOST_NODES);
    }
    let links = shown.iter().enumerate().flat_map(|(from, &at)| {
        let shown = &shown;
        below(&items[at]).filter_map(move |(link, label)| {
            Some(GraphLink { from, to: shown.iter().position(|&other| other == link.item)?, label })
        })
    });
    let nodes =
        shown.iter().map(|&at| node(factory, ledger, at, columns[at].unwrap_or(0))).collect();
    let graph = Graph { nodes, links: links.collect() };
    view.showing([Figure::Graph(graph)])
}

/// Its components and by-products, each with the label of its link.
fn below(item: &Item) -> impl Iterator<Item = (&Link, String)> {
    let taken = item.components.iter().map(|link| {
        let each = (link.quantity > 0.0 && (link.quantity != 1.0 || link.fixed > 0.0))
            .then(|| format!("×{}", amount(link.quantity)));
        let fixed = (link.fixed > 0.0).then(|| format!("{} a lot", amount(link.fixed)));
        (link, each.into_iter().chain(fixed).collect::<Vec<_>>().join(" + "))
    });
    taken.chain(
        item.by_products.iter().map(|link| (link, format!("gives {}", amount(link.quantity)))),
    )
}

fn node(factory: &Factory, ledger: &Ledger, at: usize, column: usize) -> GraphNode {
    let (item, released) = (&factory.items[at], &ledger.flows[at].released);
    let resources = item
        .operations
        .iter()
        .map(|operation| labelled("Resource", &factory.resources[operation.resource].name));
    let others =
        [item.supplier.as_ref().map(|_| "Bought"), item.sources.first().map(|_| "By-product")];
    let sources: Vec<String> =
        resources.chain(others.into_iter().flatten().map(str::to_owned)).collect();
    let (total, periods) =
        (released.iter().sum(), released.iter().filter(|&&units| units > 0.0).count());
    let lead_time = (item.lead_time > 0)
        .then(|| format!("Lead time: {}", counted(item.lead_time as f64, "period")));
    let parts = item.components.iter().filter(|link| link.quantity > 0.0).take(8).map(|link| {
        format!("{} × {}", amount(link.quantity), labelled("item", &factory.items[link.item].name))
    });
    let lines = [
        labelled("Item", &item.name),
        format!("{} in {}", amount(total), counted(periods as f64, "period")),
    ];
    GraphNode {
        name: labelled("Item", &item.name),
        detail: if sources.is_empty() { "From stock".to_owned() } else { sources.join(", ") },
        tooltip: lines.into_iter().chain(lead_time).chain(parts).collect::<Vec<_>>().join("\n"),
        column,
        tone: match (item.operations.is_empty(), &item.supplier) {
            (false, _) => Tone::Main,
            (true, Some(_)) => Tone::Second,
            (true, None) => Tone::Muted,
        },
    }
}

pub fn pegging(factory: &Factory, releases: &Releases, choices: &Choices) -> View {
    let note = "The demand that each lot serves in the end, through all levels, if stock is used first in, first out.";
    let mut view = View::new("pegging", "Pegging", note);
    let mut items = factory.parents_first.clone();
    items.sort_by_key(|&at| factory.items[at].parents.is_empty());
    let at = items[view.choose(
        "Item",
        items.iter().map(|&at| labelled("Item", &factory.items[at].name)).collect(),
        choices,
    )];
    let (pegging, mut rows, mut subjects) =
        (Pegging::new(factory, releases), Vec::new(), Vec::new());
    let mut orders: Vec<Order> =
        releases.orders.iter().copied().filter(|order| order.item == at).collect();
    orders.sort_by_key(|order| order.period);
    for order in orders {
        let uses = pegging.final_uses(&order, MOST_USES_PER_LOT);
        let line = |(name, units): (String, f64)| {
            vec![factory.periods[order.period].clone(), name, amount(units), amount(order.quantity)]
        };
        subjects.extend(uses.iter().map(|_| order.subject(factory)));
        rows.extend(uses.into_iter().map(line));
    }
    let listing = Listing::new(&["Lot of", "Serves"], &["Units", "Of a lot of"], rows);
    view.showing([Figure::Listing(
        listing.about(subjects).if_empty("The plan has no lot of this item."),
    )])
}

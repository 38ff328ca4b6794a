//! How the levels hang together: the bill of materials, and what each lot is for.

use crate::production::ledger::Ledger;
use crate::production::pegging::Pegging;
use crate::production::plan::Order;
use crate::production::{Instance, Plan};
use crate::report::format::{amount, counted, labelled};
use crate::report::{Choices, Figure, Graph, GraphLink, GraphNode, Listing, Tone, View};

const MOST_NODES: usize = 60;
const MOST_USES_PER_LOT: usize = 12;

pub(super) fn graph(instance: &Instance, ledger: &Ledger, choices: &Choices) -> View {
    let mut view = View::new(
        "structure",
        "Bill of materials",
        "Each item is made of those on its right. Blue is made, and orange is bought.",
    );
    let (items, fits) = (&instance.items, instance.items.len() <= MOST_NODES);
    let tops: Vec<usize> = instance
        .parents_first
        .iter()
        .copied()
        .filter(|&at| !items[at].components.is_empty())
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
    for &at in &instance.parents_first {
        let Some(column) = columns[at] else { continue };
        shown.push(at);
        items[at]
            .components
            .iter()
            .for_each(|link| columns[link.item] = columns[link.item].max(Some(column + 1)));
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
        items[at].components.iter().filter_map(move |link| {
            let label = if link.quantity == 1.0 {
                String::new()
            } else {
                format!("×{}", amount(link.quantity))
            };
            Some(GraphLink { from, to: shown.iter().position(|&other| other == link.item)?, label })
        })
    });
    let nodes =
        shown.iter().map(|&at| node(instance, ledger, at, columns[at].unwrap_or(0))).collect();
    let graph = Graph { nodes, links: links.collect() };
    view.showing([Figure::Graph(graph)])
}

fn node(instance: &Instance, ledger: &Ledger, at: usize, column: usize) -> GraphNode {
    let (item, released) = (&instance.items[at], &ledger.flows[at].released);
    let resources = item
        .operations
        .iter()
        .map(|operation| labelled("Resource", &instance.resources[operation.resource].name));
    let sources: Vec<String> =
        resources.chain(item.supplier.iter().map(|_| "Bought".to_owned())).collect();
    let (total, periods) =
        (released.iter().sum(), released.iter().filter(|&&units| units > 0.0).count());
    let lead_time = (item.lead_time > 0)
        .then(|| format!("Lead time: {}", counted(item.lead_time as f64, "period")));
    let parts = item.components.iter().take(8).map(|link| {
        format!("{} × {}", amount(link.quantity), labelled("item", &instance.items[link.item].name))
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

pub(super) fn pegging(instance: &Instance, plan: &Plan, choices: &Choices) -> View {
    let note = "The demand that each lot serves in the end, through all levels, if stock is used first in, first out.";
    let mut view = View::new("pegging", "Pegging", note);
    let mut items = instance.parents_first.clone();
    items.sort_by_key(|&at| instance.items[at].parents.is_empty());
    let at = items[view.choose(
        "Item",
        items.iter().map(|&at| labelled("Item", &instance.items[at].name)).collect(),
        choices,
    )];
    let (pegging, mut rows, mut subjects) = (Pegging::new(instance, plan), Vec::new(), Vec::new());
    let mut orders: Vec<Order> = plan.orders().filter(|order| order.item == at).collect();
    orders.sort_by_key(|order| order.period);
    for order in orders {
        let uses = pegging.final_uses(&order, MOST_USES_PER_LOT);
        let line = |(name, units): (String, f64)| {
            vec![
                instance.periods[order.period].clone(),
                name,
                amount(units),
                amount(order.quantity),
            ]
        };
        subjects.extend(uses.iter().map(|_| order.subject(instance)));
        rows.extend(uses.into_iter().map(line));
    }
    let listing = Listing::new(&["Lot of", "Serves"], &["Units", "Of a lot of"], rows);
    view.showing([Figure::Listing(
        listing.about(subjects).if_empty("The plan has no lot of this item."),
    )])
}

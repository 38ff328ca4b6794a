//! What is sterilized and not used, in the plan and today.

use crate::report::format::{amount, fixed, percent};
use crate::report::{Figure, Listing, Subject, View};
use crate::trays::schema::CONTENT;
use crate::trays::waste::{self, Usage};
use crate::trays::{Instance, Plan, Tray};
use std::collections::BTreeMap;

const MOST_LISTED: usize = 15;

struct Entry<'a> {
    tray: &'a Tray,
    instrument: usize,
    usage: Usage,
    cost: f64,
}

/// The dearest first.
fn entries<'a>(
    instance: &Instance,
    plan: &'a Plan,
    usage: &[BTreeMap<usize, Usage>],
) -> Vec<Entry<'a>> {
    let mut entries = Vec::new();
    for (tray, usage) in plan.trays.iter().zip(usage) {
        for (&instrument, &usage) in usage.iter().filter(|(_, usage)| usage.unused() > 1e-6) {
            let cost = usage.unused() * instance.instruments[instrument].sterilizing_cost;
            entries.push(Entry { tray, instrument, usage, cost });
        }
    }
    entries.sort_by(|a, b| {
        b.cost.total_cmp(&a.cost).then(b.usage.unused().total_cmp(&a.usage.unused()))
    });
    entries
}

fn listing(instance: &Instance, entries: &[Entry]) -> Listing {
    let row = |Entry { tray, instrument, usage, cost }: &Entry| {
        vec![
            tray.name.clone(),
            instance.instruments[*instrument].name.clone(),
            amount(tray.contents[instrument]),
            fixed(usage.unused(), 0),
            percent(usage.unused_share(), 0),
            fixed(*cost, 0),
        ]
    };
    let numbers = ["In the tray", "Sterilized unused", "Share unused", "Cost"];
    Listing::new(&["Tray", "Instrument"], &numbers, entries.iter().map(row).collect())
}

/// After the word "of".
fn tally(usage: &[BTreeMap<usize, Usage>], entries: &[Entry]) -> String {
    let total = Usage::total(usage.iter().flat_map(BTreeMap::values));
    format!(
        "{} instruments sterilized in trays, {} ({}) are not used, at a cost of {}.",
        fixed(total.sterilized, 0),
        fixed(total.unused(), 0),
        percent(total.unused_share(), 1),
        fixed(entries.iter().fold(0.0, |sum, entry| sum + entry.cost), 0)
    )
}

pub(super) fn in_plan(instance: &Instance, plan: &Plan, usage: &[BTreeMap<usize, Usage>]) -> View {
    let mut entries = entries(instance, plan, usage);
    let mut note = format!("Of {}", tally(usage, &entries));
    if entries.len() > MOST_LISTED {
        note += &format!(" These {MOST_LISTED} cost most; the count sheets have the rest.");
    }
    entries.truncate(MOST_LISTED);
    let subject = |entry: &Entry| {
        let instrument = &instance.instruments[entry.instrument].name;
        Subject::new(CONTENT.word).with("tray", &entry.tray.name).with("instrument", instrument)
    };
    let listing = listing(instance, &entries).about(entries.iter().map(subject).collect());
    View::new("unused", "Sterilized but unused", &note)
        .showing([Figure::Listing(listing.if_empty("Every instrument is used."))])
}

pub(super) fn today(instance: &Instance, today: &Plan) -> View {
    let usage = waste::usage(instance, today);
    let mut entries = entries(instance, today, &usage);
    let note = format!(
        "Today, of {} No surgery that opens the tray uses these at all.",
        tally(&usage, &entries)
    );
    entries.retain(|entry| entry.usage.used == 0.0);
    let listing = listing(instance, &entries)
        .if_empty("Every instrument in today's trays is used by some surgery.");
    View::new("never-used", "Opened and never used today", &note)
        .showing([Figure::Listing(listing)])
}

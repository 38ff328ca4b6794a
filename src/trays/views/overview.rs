//! The trays, who opens them, and how their copies are used.

use super::has_weights;
use crate::report::format::{amount, counted, fixed, labelled, percent};
use crate::report::{
    Bars, Choices, Figure, Grid, GridCell, GridRow, Listing, Series, Subject, Tone, View,
};
use crate::trays::check::changed_trays;
use crate::trays::instance::Demand;
use crate::trays::schema::{ASSIGNMENT, TRAY};
use crate::trays::waste::Usage;
use crate::trays::{Instance, Plan, Tray};
use std::collections::{BTreeMap, BTreeSet};

const TRAYS_PER_PAGE: usize = 40;
const SURGERIES_PER_PAGE: usize = 16;

pub(super) fn trays(
    instance: &Instance,
    plan: &Plan,
    usage: &[BTreeMap<usize, Usage>],
    choices: &Choices,
) -> View {
    let mut view = View::new(
        "trays",
        "Trays to own",
        "The most opened first. Unused is the share of what a tray sterilizes that nobody uses.",
    );
    let names: Vec<&str> = plan.trays.iter().map(|tray| tray.name.as_str()).collect();
    let page = view.choose_page("Trays", &names, TRAYS_PER_PAGE, choices);
    let (changed, has_today, has_weights) =
        (changed_trays(instance, plan), instance.today.is_some(), has_weights(instance));
    let state = |tray: &Tray| match instance.todays(&tray.name) {
        _ if !tray.is_owned() => "not scheduled",
        None => "new",
        Some(_) if changed.contains(tray.name.as_str()) => "altered",
        Some(_) => "as today",
    };
    let row = |(tray, usage): (&Tray, &BTreeMap<usize, Usage>)| {
        let mut row = vec![tray.name.clone()];
        row.extend(has_today.then(|| state(tray).to_owned()));
        row.extend([tray.copies, tray.instrument_count()].map(amount));
        row.extend(has_weights.then(|| fixed(instance.weight(tray), 1)));
        row.extend([tray.assignments.len() as f64, instance.openings(tray)].map(amount));
        row.push(percent(Usage::total(usage.values()).unused_share(), 0));
        (row, Subject::new(TRAY.word).with("tray", &tray.name))
    };
    let (rows, subjects) = plan.trays[page.clone()].iter().zip(&usage[page]).map(row).unzip();
    let texts = &["Tray", "Change"][..1 + usize::from(has_today)];
    let mut numbers =
        vec!["Copies", "Instruments", "Weight (kg)", "Surgeries", "Times opened", "Unused"];
    numbers.retain(|&heading| has_weights || heading != "Weight (kg)");
    view.showing([Figure::Listing(
        Listing::new(texts, &numbers, rows).about(subjects).if_empty("No tray is needed."),
    )])
}

/// Surgeries that share their rarest tray stand together, and each page has only its own trays.
pub(super) fn matrix(instance: &Instance, plan: &Plan, choices: &Choices) -> View {
    let note = "The trays that one operation opens. The bar is the share of the tray that the surgery needs.";
    let mut view = View::new("matrix", "Surgeries and their trays", note);
    let trays_of = plan.trays_by_surgery(instance);
    let mut order: Vec<usize> =
        (0..trays_of.len()).filter(|&at| !trays_of[at].is_empty()).collect();
    order.sort_by_key(|&at| trays_of[at].last().map(|&(tray, _)| tray));
    let names: Vec<&str> = order.iter().map(|&at| instance.surgeries[at].name.as_str()).collect();
    let per_page = SURGERIES_PER_PAGE / if plan.trays.len() > SURGERIES_PER_PAGE { 2 } else { 1 };
    let shown = view.choose_page("Surgeries", &names, per_page, choices);
    view.showing(order[shown].chunks(per_page).map(|page| {
        let trays: BTreeSet<usize> =
            page.iter().flat_map(|&at| &trays_of[at]).map(|&(tray, _)| tray).collect();
        let row = |&at: &usize| GridRow {
            name: instance.surgeries[at].name.clone(),
            cells: trays.iter().map(|&tray| cell(instance, at, &plan.trays[tray])).collect(),
            subject: Some(
                Subject::new(ASSIGNMENT.word).with("surgery", &instance.surgeries[at].name),
            ),
        };
        Figure::Grid(Grid {
            corner: "Surgery".to_owned(),
            across: "tray".to_owned(),
            columns: trays.iter().map(|&tray| plan.trays[tray].name.clone()).collect(),
            rows: page.iter().map(row).collect(),
        })
    }))
}

fn cell(instance: &Instance, at: usize, tray: &Tray) -> Option<GridCell> {
    let (surgery, opened) = (&instance.surgeries[at], *tray.assignments.get(&at)?);
    let needed = |(&instrument, held): (&usize, &f64)| {
        surgery.need(instrument).map_or(0.0, |need| (opened * held).min(need.quantity.into()))
    };
    let (needed, brought) =
        (tray.contents.iter().map(needed).sum::<f64>(), opened * tray.instrument_count());
    Some(GridCell {
        text: amount(opened),
        detail: String::new(),
        fill: needed / brought.max(1.0),
        tooltip: format!(
            "{}, {}\nNeeds {} of its {}",
            labelled("Surgery", &surgery.name),
            tray.name,
            amount(needed),
            counted(brought, "instrument")
        ),
    })
}

pub(super) fn copies_by_day(instance: &Instance, plan: &Plan, choices: &Choices) -> View {
    let note = match instance.demand {
        Demand::Schedule => "The days that reach the line decide how many copies are owned.",
        Demand::PeaksTogether => {
            "There is no schedule. All daily peaks are taken to fall on one day."
        }
        Demand::PeaksApart => {
            "There is no schedule. No two daily peaks are taken to fall on one day."
        }
    };
    let mut view = View::new("copies", "Copies in use by day", note);
    let owned: Vec<&Tray> = plan.trays.iter().filter(|tray| tray.is_owned()).collect();
    let chosen = view.choose("Tray", owned.iter().map(|tray| tray.name.clone()).collect(), choices);
    view.showing(owned.get(chosen).map(|tray| {
        let in_use = Series::new("In use", Tone::Main, instance.in_use_by_day(tray));
        let bars = Bars::new(&tray.name, "copies", &instance.days, vec![in_use]);
        Figure::Bars(bars.against("Owned", vec![tray.copies; instance.days.len()]))
    }))
}

//! The sheets to print: what to pack into each tray, and what to pick for each surgery.

use super::has_weights;
use crate::report::format::{amount, counted, fixed, labelled, percent};
use crate::report::{Choices, Figure, Listing, Subject, View};
use crate::trays::schema::{ASSIGNMENT, CONTENT};
use crate::trays::waste::Usage;
use crate::trays::{Instance, Plan, Tray};
use std::collections::BTreeMap;

/// To tick on paper.
const BOX: &str = "☐";

pub(super) fn count_sheets(
    instance: &Instance,
    plan: &Plan,
    usage: &[BTreeMap<usize, Usage>],
    choices: &Choices,
) -> View {
    let has_weights = has_weights(instance);
    let note = if has_weights {
        "What goes into one copy. A tray's weight is with its container."
    } else {
        "What goes into one copy. Give the instruments' weights to see each tray's."
    };
    let mut view = View::new("count-sheets", "Count sheets", note);
    let names = plan.trays.iter().map(|tray| tray.name.clone()).collect();
    let shown = view.choose_one_or_all("Tray", names, "All trays", choices);

    let sheet = |at: usize| {
        let tray = plan.trays.get(at)?;
        let mut contents: Vec<(usize, f64)> =
            tray.contents.iter().map(|(&it, &held)| (it, held)).collect();
        contents.sort_by_key(|&(it, _)| &instance.instruments[it].name);
        let row = |(it, held): (usize, f64)| {
            let instrument = &instance.instruments[it];
            let mut row = vec![instrument.name.clone(), amount(held)];
            row.extend(has_weights.then(|| fixed(held * instrument.weight, 2)));
            row.push(
                usage[at]
                    .get(&it)
                    .map_or(String::new(), |usage| percent(1.0 - usage.unused_share(), 0)),
            );
            row.push(BOX.to_owned());
            (
                row,
                Subject::new(CONTENT.word)
                    .with("tray", &tray.name)
                    .with("instrument", &instrument.name),
            )
        };
        let (rows, subjects) = contents.into_iter().map(row).unzip();
        let numbers: &[&str] = if has_weights {
            &["Quantity", "Weight (kg)", "Used", "Packed"]
        } else {
            &["Quantity", "Used", "Packed"]
        };
        let listing = Listing::new(&["Instrument"], numbers, rows).about(subjects);
        Some(Figure::Listing(
            listing.titled(&heading(instance, tray, has_weights)).if_empty("It is empty."),
        ))
    };
    view.showing(shown.filter_map(sheet)).printable()
}

fn heading(instance: &Instance, tray: &Tray, has_weights: bool) -> String {
    let weight = if has_weights {
        format!(", {} kg", fixed(instance.weight(tray), 1))
    } else {
        String::new()
    };
    format!(
        "{}: {}{weight}; own {}",
        tray.name,
        counted(tray.instrument_count(), "instrument"),
        amount(tray.copies)
    )
}

pub(super) fn pick_lists(instance: &Instance, plan: &Plan, choices: &Choices) -> View {
    let note = if plan.peel_packs.is_empty() {
        "What to pick for one operation."
    } else {
        "What to pick for one operation. A peel pack stays closed until it is called for."
    };
    let mut view = View::new("pick-lists", "Pick lists", note);
    let name = |at: usize| labelled("Surgery", &instance.surgeries[at].name);
    let names = (0..instance.surgeries.len()).map(name).collect();
    let shown = view.choose_one_or_all("Surgery", names, "All surgeries", choices);
    let trays_of = plan.trays_by_surgery(instance);
    let list = |at: usize| {
        let (mut rows, mut subjects) = (Vec::new(), Vec::new());
        for &(tray, opened) in trays_of.get(at)? {
            let tray = &plan.trays[tray];
            let sort = if tray.is_owned() { "Tray" } else { "Tray, none owned" };
            rows.push(vec![
                tray.name.clone(),
                sort.to_owned(),
                amount(opened),
                amount(opened * tray.instrument_count()),
            ]);
            subjects.push(
                Subject::new(ASSIGNMENT.word)
                    .with("surgery", &instance.surgeries[at].name)
                    .with("tray", &tray.name),
            );
        }
        rows.extend(plan.peel_packs_of(at).map(|(it, packs)| {
            vec![
                instance.instruments[it].name.clone(),
                "Peel pack".to_owned(),
                amount(packs),
                amount(packs),
            ]
        }));
        rows.iter_mut().for_each(|row| row.push(BOX.to_owned()));
        let listing = Listing::new(&["Pick", "Sort"], &["Quantity", "Instruments", "Picked"], rows)
            .about(subjects);
        Some(Figure::Listing(listing.titled(&name(at)).if_empty("It needs nothing.")))
    };
    view.showing(shown.filter_map(list)).printable()
}

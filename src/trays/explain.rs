//! Why a tray, an instrument in it or an assignment is in a plan.

use super::schema::{CONTENT, TRAY};
use super::{Instance, Plan, Tray};
use crate::kind::{Explanation, Pick};
use crate::report::format::{amount, counted, labelled, money};
use crate::tables::some_of;

pub(super) fn explain(instance: &Instance, plan: &Plan, pick: &Pick) -> Option<Explanation> {
    Some(match (pick.word, pick.positions) {
        (word, &[tray]) if word == TRAY.word => copies(instance, &plan.trays[tray]),
        (word, &[tray, instrument]) if word == CONTENT.word => {
            content(instance, &plan.trays[tray], instrument)
        }
        (_, &[surgery, tray]) => assignment(instance, surgery, &plan.trays[tray]),
        _ => return None,
    })
}

fn surgery_name(instance: &Instance, surgery: usize) -> String {
    labelled("Surgery", &instance.surgeries[surgery].name)
}

fn largest_first(mut serves: Vec<(String, f64)>) -> Vec<(String, f64)> {
    serves.sort_by(|a, b| b.1.total_cmp(&a.1));
    serves
}

fn copies(instance: &Instance, tray: &Tray) -> Explanation {
    let (in_use, busiest) = (instance.in_use_by_day(tray), instance.busiest_day(tray));
    let days = instance.days.iter().zip(&in_use).filter(|(_, in_use)| **in_use == busiest);
    let mut reasons = vec![if busiest > 0.0 {
        let days = some_of(days.map(|(day, _)| labelled("day", day)), 4);
        format!("The most opened on one day is {}, on {days}.", amount(busiest))
    } else {
        "No scheduled operation opens it.".to_owned()
    }];
    let alone = tray
        .assignments
        .iter()
        .map(|(&at, opened)| opened * f64::from(instance.surgeries[at].daily_peak));
    let alone: f64 = alone.sum();
    if alone > busiest {
        reasons.push(format!(
            "With trays of their own, its surgeries would need {} copies.",
            amount(alone)
        ));
    }
    let price = instance.copy_cost(tray);
    reasons.push(format!("One copy costs {} to own.", money(price)));
    let openings = tray.assignments.iter().map(|(&at, opened)| {
        (
            format!("{}, trays opened", surgery_name(instance, at)),
            opened * instance.surgeries[at].operations,
        )
    });
    Explanation { serves: largest_first(openings.collect()), reasons }
}

fn content(instance: &Instance, tray: &Tray, instrument: usize) -> Explanation {
    let needs = tray.assignments.keys().filter_map(|&at| {
        let need = instance.surgeries[at].need(instrument)?;
        Some((format!("{} needs", surgery_name(instance, at)), f64::from(need.quantity)))
    });
    let (serves, figures) = (largest_first(needs.collect()), &instance.instruments[instrument]);
    let cost =
        figures.sterilizing_cost * instance.openings(tray) + figures.owning_cost * tray.copies;
    let reasons = vec![
        format!(
            "It is needed by {} of the {} that open this tray.",
            serves.len(),
            tray.assignments.len()
        ),
        format!("Each one in this tray costs {} to own and sterilize.", money(cost)),
    ];
    Explanation { serves, reasons }
}

fn assignment(instance: &Instance, at: usize, tray: &Tray) -> Explanation {
    let (surgery, opened) = (&instance.surgeries[at], tray.assignments.get(&at).copied());
    let brought = surgery.needs.iter().filter_map(|need| {
        let held = tray.contents.get(&need.instrument)? * opened.unwrap_or(1.0);
        Some((instance.instruments[need.instrument].name.clone(), held.min(need.quantity.into())))
    });
    let serves = largest_first(brought.collect());
    let useful = serves.iter().fold(0.0, |sum, (_, count)| sum + count);
    let in_vain = tray.instrument_count() * opened.unwrap_or(1.0) - useful;
    let verb = if opened.is_some() { "brings" } else { "would bring" };
    let mut reasons = vec![format!(
        "It {verb} {} that the surgery needs, and {}.",
        counted(useful, "instrument"),
        if in_vain > 0.0 { format!("{} more", amount(in_vain)) } else { "nothing else".to_owned() }
    )];
    let others = tray.assignments.keys().filter(|&&other| other != at);
    let others = some_of(others.map(|&other| surgery_name(instance, other)), 4);
    reasons.extend((!others.is_empty()).then(|| format!("Its copies also serve {others}.")));
    Explanation { serves: if opened.is_some() { serves } else { Vec::new() }, reasons }
}

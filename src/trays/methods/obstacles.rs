//! Reasons why no plan can exist, which need no search.

use super::layout::counts;
use super::problem::{Problem, Size};
use crate::report::format::{amount, counted};
use crate::tables::{quote, some_of};

/// Each is a proof.
pub(super) fn reasons(problem: &Problem) -> Vec<String> {
    let (instance, mut reasons) = (problem.instance, Vec::new());
    let in_trays = || problem.needed().filter(|&at| !problem.units[at].may_be_wrapped);
    let too_large = in_trays().filter(|&at| !problem.fits(problem.units[at].size));
    let too_large = some_of(too_large.map(|at| quote(&instance.instruments[at].name)), 5);
    if !too_large.is_empty() {
        reasons.push(format!("Even alone in a tray, {too_large} would pass its limits. Raise them, or give a peel_pack_cost."));
    }
    let is_too_full =
        |tray: &crate::trays::Tray| !problem.fits(problem.size(&counts(&tray.contents)));
    for tray in instance.pinned.iter().filter(|tray| is_too_full(tray)) {
        reasons.push(format!(
            "The pinned tray {} passes a limit, with {} and {} kg.",
            quote(&tray.name),
            counted(tray.instrument_count(), "instrument"),
            amount(instance.weight(tray))
        ));
    }
    if let Some(most) = instance.limits.tray_types.filter(|_| too_large.is_empty()) {
        let sizes = in_trays()
            .filter(|&at| !problem.is_in_pinned_tray(at))
            .map(|at| problem.units[at].size);
        let fewest = instance.pinned.len() as f64
            + problem.trays_to_hold(sizes.fold(Size::default(), |sum, size| sum + size));
        if fewest > most as f64 {
            reasons.push(format!(
                "To hold one of each instrument that is needed takes at least {}, but max_tray_types is {most}.",
                counted(fewest, "tray type")
            ));
        }
    }
    if let (Some(left), Some(most)) = (problem.changes_left(), instance.limits.changed_trays) {
        let todays = problem.unpinned_todays().map(|(_, tray)| tray);
        let (overfull, usable): (Vec<_>, Vec<_>) = todays.partition(|tray| is_too_full(tray));
        let overfull: Vec<_> =
            overfull.into_iter().filter(|tray| problem.is_in_use(tray)).collect();
        let is_held = |at: &usize| {
            usable
                .iter()
                .copied()
                .chain(&instance.pinned)
                .any(|tray| tray.contents.contains_key(at))
        };
        let in_none = in_trays().find(|at| !is_held(at));
        if left < 0 {
            reasons.push(format!(
                "The pins alone change more trays than max_changed_trays, which is {most}."
            ));
        } else if overfull.len() as i64 > left {
            let names = some_of(overfull.iter().map(|tray| quote(&tray.name)), 5);
            reasons.push(format!("Today's trays {names} pass a limit and must change, but max_changed_trays is {most}."));
        } else if let Some(at) = in_none.filter(|_| left == 0) {
            let name = quote(&instance.instruments[at].name);
            reasons.push(format!(
                "{name} is needed and in none of today's trays, but max_changed_trays is {most}."
            ));
        }
    }
    reasons
}

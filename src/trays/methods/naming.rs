//! Makes a plan of a layout: names, copies, and lists for the surgeries that are not scheduled.

use super::layout::{Design, Layout, Role};
use super::packing::{pack, unpinned_needs};
use super::problem::{Counts, Problem};
use crate::report::format::labelled;
use crate::tables::spelling::name::loose;
use crate::trays::{Plan, Tray};
use std::collections::{BTreeMap, HashSet};

const LONGEST_STEM: usize = 60;
/// Below this likeness in contents or in surgeries, a tray is not an altered one of today's.
const LEAST_LIKENESS: f64 = 0.5;

pub(super) fn plan(problem: &Problem, layout: &Layout) -> Plan {
    let instance = problem.instance;
    let is_kept =
        |design: &&Design| !design.users.is_empty() && !matches!(design.role, Role::Pinned(_));
    let mut trays = instance.pinned.clone();
    for design in &layout.trays {
        if let Role::Pinned(at) = design.role {
            for &(surgery, opened) in &design.users {
                let least = trays[at].assignments.entry(surgery).or_default();
                *least = least.max(opened.into());
            }
        }
    }
    trays.extend(layout.trays.iter().filter(is_kept).map(|design| Tray {
        name: match design.role {
            Role::Todays(at) => instance.todays_trays()[at].name.clone(),
            _ => String::new(),
        },
        copies: 0.0,
        contents: quantities(&design.contents),
        assignments: quantities(&design.users),
    }));
    for tray in &mut trays {
        tray.copies = tray.copies.max(instance.busiest_day(tray));
    }
    name_after_todays(problem, &mut trays);
    keep_idle_trays(problem, &mut trays);
    trays.extend(lists_for_unscheduled(problem));
    trays.sort_by_cached_key(|tray| std::cmp::Reverse(instance.openings(tray) as u64));
    name_the_rest(problem, &mut trays);
    let wrapped = layout.peel_packs.iter().filter(|&&(.., packs)| packs > 0);
    let peel_packs = wrapped.map(|&(surgery, at, packs)| ((surgery, at), packs.into())).collect();
    Plan { trays, peel_packs }
}

fn quantities(counts: &Counts) -> BTreeMap<usize, f64> {
    counts.iter().map(|&(at, count)| (at, count.into())).collect()
}

/// From 0 for nothing in common to 1 for the same.
fn likeness(one: &BTreeMap<usize, f64>, other: &BTreeMap<usize, f64>) -> f64 {
    let shared = |(at, count): (&usize, &f64)| count.min(*other.get(at).unwrap_or(&0.0));
    let in_both: f64 = one.iter().map(shared).sum();
    2.0 * in_both / one.values().chain(other.values()).sum::<f64>().max(1.0)
}

/// In a cautious plan every name in use is passed on, since an altered tray is one change, and a
/// retired one and a new one are two.
fn name_after_todays(problem: &Problem, trays: &mut [Tray]) {
    let is_cautious = problem.changes_left().is_some();
    let mut taken: HashSet<String> = trays.iter().map(|tray| tray.name.clone()).collect();
    let mut pairs = Vec::new();
    for old in problem.instance.todays_trays().iter().filter(|old| !taken.contains(&old.name)) {
        let must_pass_on = is_cautious && problem.is_in_use(old);
        for (at, tray) in trays.iter().enumerate().filter(|(_, tray)| tray.name.is_empty()) {
            let is_same = tray.contents == old.contents;
            let of_users = likeness(&tray.assignments, &old.assignments);
            if !(is_same || must_pass_on || of_users >= LEAST_LIKENESS) {
                continue;
            }
            let of_contents = likeness(&tray.contents, &old.contents);
            if must_pass_on || of_contents >= LEAST_LIKENESS {
                let rank = 8.0 * f64::from(must_pass_on) + 4.0 * f64::from(is_same);
                pairs.push((rank + of_contents + of_users, at, &old.name));
            }
        }
    }
    pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
    for (_, at, name) in pairs {
        if trays[at].name.is_empty() && taken.insert(name.clone()) {
            trays[at].name.clone_from(name);
        }
    }
}

/// Where a cautious plan may retire no more trays, it keeps one copy of the cheapest of them.
fn keep_idle_trays(problem: &Problem, trays: &mut Vec<Tray>) {
    let Some(changes_left) = problem.changes_left() else { return };
    let instance = problem.instance;
    let mut lost: Vec<&Tray> = problem.unpinned_todays().map(|(_, old)| old).collect();
    let is_intact =
        |old: &Tray| trays.iter().any(|it| it.name == old.name && it.contents == old.contents);
    lost.retain(|old| problem.is_in_use(old) && !is_intact(old));
    let excess = usize::try_from(lost.len() as i64 - changes_left).unwrap_or(0);
    if excess == 0 {
        return;
    }
    lost.retain(|old| problem.fits(problem.size(&super::layout::counts(&old.contents))));
    let owning = |tray: &Tray| instance.sum_over(tray, |instrument| instrument.owning_cost);
    lost.sort_by(|a, b| owning(a).total_cmp(&owning(b)));

    // The names that were passed on are dealt again, among those that are really lost.
    let idle = &lost[..excess.min(lost.len())];
    for tray in trays.iter_mut().filter(|tray| !problem.is_pinned(&tray.name)) {
        if instance.todays(&tray.name).is_some_and(|old| old.contents != tray.contents) {
            tray.name.clear();
        }
    }
    trays.extend(idle.iter().map(|&old| Tray {
        copies: 1.0,
        assignments: BTreeMap::new(),
        ..old.clone()
    }));
    name_after_todays(problem, trays);
}

/// They get no copies, but their needs stay on record.
fn lists_for_unscheduled(problem: &Problem) -> Vec<Tray> {
    let surgeries = problem.instance.surgeries.iter().enumerate();
    let mut lists = Vec::new();
    for (surgery, _) in surgeries.filter(|(_, surgery)| !surgery.is_scheduled()) {
        let needs = unpinned_needs(problem, surgery);
        let too_large = needs.iter().filter(|&&(at, _)| !problem.fits(problem.units[at].size));
        let alone: Vec<Counts> = too_large.map(|&need| vec![need]).collect();
        lists.extend(pack(problem, needs).iter().chain(&alone).map(|contents| Tray {
            contents: quantities(contents),
            assignments: BTreeMap::from([(surgery, 1.0)]),
            ..Tray::default()
        }));
    }
    lists
}

fn name_the_rest(problem: &Problem, trays: &mut [Tray]) {
    let known = trays.iter().chain(problem.instance.todays_trays());
    let mut taken: HashSet<String> = known.map(|tray| loose(&tray.name)).collect();
    let mut counted = BTreeMap::<String, usize>::new();
    for tray in trays.iter_mut().filter(|tray| tray.name.is_empty()) {
        let only_user = tray.assignments.keys().next().filter(|_| tray.assignments.len() == 1);
        let stem = only_user.map_or("Shared".to_owned(), |&surgery| {
            let name = labelled("Surgery", &problem.instance.surgeries[surgery].name);
            let words: Vec<&str> = name.split_whitespace().collect();
            words.join(" ").chars().take(LONGEST_STEM).collect::<String>().trim_end().to_owned()
        });
        let count = counted.entry(stem.clone()).or_default();
        while tray.name.is_empty() || !taken.insert(loose(&tray.name)) {
            *count += 1;
            tray.name = match *count {
                1 if only_user.is_some() => format!("{stem} tray"),
                count => format!("{stem} tray {count}"),
            };
        }
    }
}

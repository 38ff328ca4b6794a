//! Filling trays in order, and the layouts that need no search.

use super::layout::{Design, Layout, Role};
use super::problem::{Counts, Problem, Size};

/// Each instrument goes into the first tray with room. One that fits no tray is left out.
pub(super) fn pack(
    problem: &Problem,
    wanted: impl IntoIterator<Item = (usize, u32)>,
) -> Vec<Counts> {
    let (mut trays, mut first_open) = (Vec::<(Counts, Size)>::new(), 0);
    for (instrument, quantity) in wanted {
        let size = problem.units[instrument].size;
        let mut at = first_open;
        for _ in (0..quantity).take_while(|_| problem.fits(size)) {
            while trays.get(at).is_some_and(|(_, held)| !problem.fits(*held + size)) {
                at += 1;
            }
            trays.extend((at == trays.len()).then(Default::default));
            let (contents, held) = &mut trays[at];
            *held = *held + size;
            match contents.last_mut() {
                Some((last, count)) if *last == instrument => *count += 1,
                _ => contents.push((instrument, 1)),
            }
        }
        let is_full = |(_, held): &(Counts, Size)| held.instruments >= problem.room.instruments;
        while trays.get(first_open).is_some_and(is_full) {
            first_open += 1;
        }
    }
    let sorted = |(mut contents, _): (Counts, Size)| {
        contents.sort_unstable();
        contents
    };
    trays.into_iter().map(sorted).collect()
}

/// What a surgery needs beyond the pinned trays that it must open, the rarest first.
pub(super) fn unpinned_needs(problem: &Problem, surgery: usize) -> Counts {
    let pinned = problem.instance.pinned.iter();
    let opened: Vec<_> =
        pinned.filter_map(|tray| Some((tray, tray.assignments.get(&surgery)?))).collect();
    let needs = problem.needs[surgery].iter().map(|need| {
        let held = |&(tray, copies): &(&crate::trays::Tray, &f64)| {
            copies * tray.contents.get(&need.instrument).unwrap_or(&0.0)
        };
        let at_hand: f64 = opened.iter().map(held).sum();
        (need.instrument, need.quantity.saturating_sub(at_hand as u32))
    });
    needs.filter(|&(_, lacking)| lacking > 0).collect()
}

/// Trays of its own for each surgery. Its last tray holds what most others need too, so that a
/// search finds it easy to share. Only what fits no tray is wrapped alone.
pub(super) fn per_surgery(problem: &Problem) -> Layout {
    let mut layout = Layout::default();
    for &surgery in &problem.scheduled {
        let needs = unpinned_needs(problem, surgery);
        let too_large = needs.iter().filter(|&&(at, _)| {
            !problem.fits(problem.units[at].size) && problem.units[at].may_be_wrapped
        });
        layout.peel_packs.extend(too_large.map(|&(at, quantity)| (surgery, at, quantity)));
        let own = |contents| Design { role: Role::Free, contents, users: vec![(surgery, 1)] };
        layout.trays.extend(pack(problem, needs).into_iter().map(own));
    }
    layout
}

/// Few types of tray for all surgeries together, as a way into a cap on the types. Each layout has
/// no more types than the one before, and costs more. The surgeries are not yet assigned.
pub(super) fn few_types(problem: &Problem) -> [Layout; 3] {
    let mut order: Vec<usize> =
        problem.needed().filter(|&at| !problem.is_in_pinned_tray(at)).collect();
    order.sort_by_key(|&at| std::cmp::Reverse(problem.needed_by[at].len()));
    let layout = |wanted: Counts| {
        let trays = pack(problem, wanted).into_iter().map(|it| Design::unused(Role::Pooled, it));
        Layout { trays: trays.collect(), peel_packs: Vec::new() }
    };
    let enough = layout(order.iter().map(|&at| (at, problem.largest_need(at))).collect());
    let bulk = |at: usize| {
        let figures = problem.units[at].size.figures().into_iter().zip(problem.room.figures());
        figures.map(|(figure, room)| figure / room).fold(0.0, f64::max)
    };
    order.sort_by(|&a, &b| bulk(b).total_cmp(&bulk(a)));
    let one_of_each = layout(order.iter().map(|&at| (at, 1)).collect());
    order.retain(|&at| !problem.units[at].may_be_wrapped);
    [enough, one_of_each, layout(order.iter().map(|&at| (at, 1)).collect())]
}

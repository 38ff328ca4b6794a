//! Trays as the methods hand them to each other: without names, copies or unscheduled surgeries.

use super::problem::{Counts, Problem};
use crate::trays::input_rules::MOST_OF_ONE_THING;
use crate::trays::{Plan, Tray};
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    /// Its contents may change.
    Free,
    /// One of a given pool, to be taken as it is or left.
    Pooled,
    /// One of today's, by its position. Only a cautious plan tells them from the others.
    Todays(usize),
    Pinned(usize),
}

#[derive(Clone, Debug)]
pub(super) struct Design {
    pub role: Role,
    /// In the order of the instruments.
    pub contents: Counts,
    pub users: Counts,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Layout {
    pub trays: Vec<Design>,
    /// A surgery, an instrument and a quantity.
    pub peel_packs: Vec<(usize, usize, u32)>,
}

/// The input has a limit for one thing, so more is never useful.
pub(super) fn counts(quantities: &BTreeMap<usize, f64>) -> Counts {
    let whole =
        |(&at, quantity): (&usize, &f64)| (at, quantity.clamp(0.0, MOST_OF_ONE_THING) as u32);
    quantities.iter().map(whole).filter(|&(_, quantity)| quantity > 0).collect()
}

impl Design {
    pub fn unused(role: Role, contents: Counts) -> Self {
        Self { role, contents, users: Vec::new() }
    }

    /// The trays that every layout may use as they are: the pinned ones, and today's in a cautious
    /// plan.
    pub fn given(problem: &Problem) -> Vec<Self> {
        let pinned = problem.instance.pinned.iter().enumerate().map(|(at, tray)| Self {
            role: Role::Pinned(at),
            contents: counts(&tray.contents),
            users: counts(&tray.assignments),
        });
        let todays = (problem.unpinned_todays().filter(|_| problem.changes_left().is_some()))
            .map(|(at, tray)| Self::unused(Role::Todays(at), counts(&tray.contents)))
            .filter(|design| problem.fits(problem.size(&design.contents)));
        pinned.chain(todays).collect()
    }
}

impl Layout {
    /// The plan may have been made for other data, or by hand. It need not cover the needs.
    pub fn of(problem: &Problem, plan: &Plan) -> Self {
        let (instance, given) = (problem.instance, Design::given(problem));
        let design = |tray: &Tray| {
            let contents = counts(&tray.contents);
            let is_it = |design: &&Design| match design.role {
                Role::Pinned(at) => instance.pinned[at].name == tray.name,
                Role::Todays(at) => instance.todays_trays()[at].name == tray.name,
                Role::Free | Role::Pooled => false,
            };
            let same = given.iter().find(is_it).filter(|design| design.contents == contents);
            let mut users = counts(&tray.assignments);
            users.retain(|(surgery, _)| problem.scheduled.binary_search(surgery).is_ok());
            Design { role: same.map_or(Role::Free, |design| design.role), contents, users }
        };
        let is_useful = |design: &Design| !design.users.is_empty() && !design.contents.is_empty();
        let wrapped = plan.peel_packs.iter().filter_map(|(&(surgery, instrument), &packs)| {
            let need = instance.surgeries[surgery].need(instrument)?;
            let counts =
                problem.units[instrument].may_be_wrapped && problem.operations(surgery) > 0.0;
            counts.then_some((surgery, instrument, need.quantity.min(packs as u32)))
        });
        Self {
            trays: plan.trays.iter().map(design).filter(is_useful).collect(),
            peel_packs: wrapped.collect(),
        }
    }
}

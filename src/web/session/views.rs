//! Keeping the views in step with the plan, without drawing more often than anyone can read.

use super::Session;
use super::io_worker::PendingRequest;
use crate::browser::seconds_now;
use crate::protocol::messages::{PackedView, Request};
use crate::protocol::summary::Solved;
use crate::report::{Choice, Choices, View};
use crate::turns::{in_last_turn, in_turn};
use leptos::prelude::*;
use std::sync::Arc;

const SECONDS_BETWEEN_DRAWINGS: f64 = 1.0;

#[derive(Default)]
pub struct Views {
    pub shown: RwSignal<Vec<Arc<View>>>,
    /// Counts the plans that have been drawn or cleared.
    pub plan_number: RwSignal<u32>,
    /// Whether pins have cleared them for a moment, so that the page should keep its height.
    pub are_coming_back: RwSignal<bool>,
    /// Whether they still show an earlier plan, or an earlier choice.
    are_behind: RwSignal<bool>,
    choices: StoredValue<Choices>,
    drawing: StoredValue<Drawing>,
    has_undrawn_plan: StoredValue<bool>,
}

#[derive(Clone, Copy, Default)]
struct Drawing {
    phase: Phase,
    /// Whether another drawing must follow.
    is_outdated: bool,
    next_allowed: f64,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Phase {
    #[default]
    Idle,
    UnderWay,
    /// The views under way are of a plan that has been cleared.
    Obsolete,
}

impl Views {
    pub(super) fn clear(&self) {
        self.shown.set(Vec::new());
        self.are_behind.set(false);
        *self.plan_number.write() += 1;
        self.drawing.update_value(|drawing| {
            let phase = if drawing.phase == Phase::Idle { Phase::Idle } else { Phase::Obsolete };
            *drawing = Drawing { phase, ..Drawing::default() };
        });
    }

    pub(super) fn forget_choices(&self) {
        self.choices.set_value(Choices::default());
    }

    /// After the worker has failed or been replaced.
    pub(super) fn give_up_drawing(&self) {
        self.drawing.set_value(Drawing::default());
        self.are_behind.set(false);
    }
}

impl Session {
    /// Picks an option in a view's chooser.
    pub fn choose(self, choice: Choice) {
        self.views.choices.update_value(|choices| choices.pick(choice));
        self.views.are_behind.set(self.plan.result.read_untracked().is_some());
        self.views.drawing.update_value(|drawing| drawing.next_allowed = 0.0);
        self.outdate_views();
    }

    /// Whether the views are about to be replaced by the final ones, so that a click on them or a
    /// print of them would be of something else.
    pub fn is_catching_up(self) -> bool {
        self.views.are_behind.get() && !self.run.is_solving()
    }

    pub(super) fn draw_new_plan(self) {
        self.views.has_undrawn_plan.set_value(true);
        self.views.are_behind.set(self.plan.result.read_untracked().is_some());
        self.outdate_views();
    }

    fn outdate_views(self) {
        self.views.drawing.update_value(|drawing| drawing.is_outdated = true);
        self.draw_if_due();
    }

    /// In a turn of its own, since sending a large plan on is slow.
    pub(super) fn draw_if_due(self) {
        if self.plan_to_draw().is_some() {
            in_turn(move || self.ask_for_views());
        }
    }

    fn plan_to_draw(self) -> Option<Arc<Solved>> {
        let drawing = self.views.drawing.get_value();
        let is_too_soon = self.run.is_solving_untracked() && seconds_now() < drawing.next_allowed;
        let must_wait =
            drawing.phase != Phase::Idle || is_too_soon || self.reading.is_busy.get_untracked();
        self.plan.result.get_untracked().filter(|_| drawing.is_outdated && !must_wait)
    }

    fn ask_for_views(self) {
        let Some(result) = self.plan_to_draw() else { return };
        if self.views.has_undrawn_plan.try_update_value(std::mem::take) == Some(true) {
            *self.views.plan_number.write() += 1;
        }
        let next_allowed = seconds_now() + SECONDS_BETWEEN_DRAWINGS;
        self.views.drawing.set_value(Drawing {
            phase: Phase::UnderWay,
            next_allowed,
            ..Drawing::default()
        });
        let (instance, result, choices) =
            (self.draft(), Arc::unwrap_or_clone(result), self.views.choices.get_value());
        self.ask_io_worker(PendingRequest::Draw, &Request::Draw { instance, result, choices });
    }

    pub(super) fn take_views(self, views: Vec<PackedView>) {
        self.show_in_turn(0, views.into_iter());
    }

    /// One view at a time, so that a click on Stop never waits for all of them.
    fn show_in_turn(self, at: usize, mut rest: std::vec::IntoIter<PackedView>) {
        let drawing = self.views.drawing.get_value();
        let Some(view) = rest
            .next()
            .filter(|_| drawing.phase == Phase::UnderWay)
            .and_then(|view| view.unpacked())
        else {
            self.views.drawing.set_value(Drawing { phase: Phase::Idle, ..drawing });
            if drawing.phase != Phase::Obsolete {
                self.views.are_coming_back.set(false);
                self.views.are_behind.set(drawing.is_outdated);
                if drawing.phase == Phase::UnderWay && self.views.shown.read_untracked().len() > at
                {
                    self.views.shown.update(|views| views.truncate(at));
                }
            }
            return self.draw_if_due();
        };
        self.views.shown.update(|views| match views.get_mut(at) {
            Some(shown) => *shown = Arc::new(view),
            None => views.push(Arc::new(view)),
        });
        in_last_turn(move || self.show_in_turn(at + 1, rest));
    }
}

//! Keeping the views in step with the plan, without drawing more often than anyone can read.

use super::{PendingRequest, Session};
use crate::browser::seconds_now;
use crate::turns::{in_last_turn, in_turn};
use leptos::prelude::*;
use lotwise::internal::Choice;
use lotwise::internal::messages::{PackedView, Request, Solved};
use std::sync::Arc;

const SECONDS_BETWEEN_DRAWINGS: f64 = 1.0;

#[derive(Clone, Copy, Default)]
pub(super) struct Drawing {
    is_outdated: bool,
    is_under_way: bool,
    /// The views under way are of a plan that has been cleared.
    is_obsolete: bool,
    next_allowed: f64,
}

impl Session {
    /// Picks an option in a view's chooser.
    pub fn choose(self, choice: Choice) {
        self.choices.update_value(|choices| choices.pick(choice));
        self.are_views_behind.set(self.result.read_untracked().is_some());
        self.drawing.update_value(|drawing| drawing.next_allowed = 0.0);
        self.outdate_views();
    }

    /// Whether the views are about to be replaced by the final ones, so that a click on them or a
    /// print of them would be of something else.
    pub fn is_catching_up(self) -> bool {
        self.are_views_behind.get() && !self.is_solving.get()
    }

    pub(super) fn clear_views(self) {
        self.views.set(Vec::new());
        self.are_views_behind.set(false);
        *self.plan_number.write() += 1;
        self.drawing.update_value(|drawing| {
            let is_under_way = drawing.is_under_way;
            *drawing = Drawing { is_under_way, is_obsolete: is_under_way, ..Drawing::default() };
        });
    }

    /// After the worker has failed or been replaced.
    pub(super) fn give_up_drawing(self) {
        self.drawing.set_value(Drawing::default());
        self.are_views_behind.set(false);
    }

    pub(super) fn draw_new_plan(self) {
        self.has_undrawn_plan.set_value(true);
        self.are_views_behind.set(self.result.read_untracked().is_some());
        self.outdate_views();
    }

    fn outdate_views(self) {
        self.drawing.update_value(|drawing| drawing.is_outdated = true);
        self.draw_if_due();
    }

    /// In a turn of its own, since sending a large plan on is slow.
    pub(super) fn draw_if_due(self) {
        if self.plan_to_draw().is_some() {
            in_turn(move || self.ask_for_views());
        }
    }

    fn plan_to_draw(self) -> Option<Arc<Solved>> {
        let drawing = self.drawing.get_value();
        let is_too_soon = self.is_solving.get_untracked() && seconds_now() < drawing.next_allowed;
        let must_wait = drawing.is_under_way || is_too_soon || self.is_reading.get_untracked();
        self.result.get_untracked().filter(|_| drawing.is_outdated && !must_wait)
    }

    fn ask_for_views(self) {
        let Some(result) = self.plan_to_draw() else { return };
        if self.has_undrawn_plan.try_update_value(std::mem::take) == Some(true) {
            *self.plan_number.write() += 1;
        }
        let next_allowed = seconds_now() + SECONDS_BETWEEN_DRAWINGS;
        self.drawing.set_value(Drawing { is_under_way: true, next_allowed, ..Drawing::default() });
        let (instance, result, choices) =
            (self.draft(), Arc::unwrap_or_clone(result), self.choices.get_value());
        self.ask_io_worker(PendingRequest::Draw, &Request::Draw { instance, result, choices });
    }

    pub(super) fn take_views(self, views: Vec<PackedView>) {
        self.show_in_turn(0, views.into_iter());
    }

    /// One view at a time, so that a click on Stop never waits for all of them.
    fn show_in_turn(self, at: usize, mut rest: std::vec::IntoIter<PackedView>) {
        let drawing = self.drawing.get_value();
        let Some(view) = rest
            .next()
            .filter(|_| drawing.is_under_way && !drawing.is_obsolete)
            .and_then(|view| view.unpacked())
        else {
            self.drawing.set_value(Drawing { is_under_way: false, is_obsolete: false, ..drawing });
            if !drawing.is_obsolete {
                self.is_replanning.set(false);
                self.are_views_behind.set(drawing.is_outdated);
                if drawing.is_under_way && self.views.read_untracked().len() > at {
                    self.views.update(|views| views.truncate(at));
                }
            }
            return self.draw_if_due();
        };
        self.views.update(|views| match views.get_mut(at) {
            Some(shown) => *shown = Arc::new(view),
            None => views.push(Arc::new(view)),
        });
        in_last_turn(move || self.show_in_turn(at + 1, rest));
    }
}

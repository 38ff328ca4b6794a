//! The panes that ask what if. Each is in the page only while it is shown, and keeps its entries
//! and results meanwhile.

mod bottlenecks;
mod changes;
mod compare;
mod results;
mod roll;
mod runs;
mod scenarios;
mod steps;
mod stress;

use crate::controls::{group, note, when};
use crate::protocol::kinds::StepPlace;
use crate::report::View;
use crate::session::{Pane, Session};
use crate::workspace::view_cards;
use bottlenecks::Bottlenecks;
use changes::Changes;
use leptos::prelude::*;
use roll::RollForm;
use runs::Runs;
use std::sync::Arc;
pub use steps::Steps;
use stress::StressForm;

#[component]
pub fn WhatIf() -> impl IntoView {
    let session = expect_context::<Session>();
    let (runs, steps) = (Runs::new(session), expect_context::<Steps>());
    let (changes, bottlenecks) = (Changes::new(session, runs), Bottlenecks::new(session, runs));
    let (stress, roll, has_plan) =
        (StressForm::new(session), RollForm::new(session), session.plan.exists());
    let pane =
        move |pane: Pane, needs_plan: bool, parts: Box<dyn Fn() -> Vec<AnyView> + Send + Sync>| {
            let is_shown = move || session.navigation.pane.get() == pane;
            let is_lacking = move || needs_plan && !has_plan.get();
            let hint =
                || group("card", vec![note("This starts from a plan. Press Solve to make one.")]);
            vec![
                when(move || is_shown() && is_lacking(), hint),
                when(move || is_shown() && !is_lacking(), move || group("stack", parts())),
            ]
        };
    [
        pane(
            Pane::Compare,
            false,
            Box::new(move || {
                vec![
                    scenarios::draw(session),
                    steps.draw(StepPlace::Compare),
                    changes.draw(),
                    runs.draw_progress(),
                    compare::draw(session),
                ]
            }),
        ),
        pane(
            Pane::Risks,
            true,
            Box::new(move || {
                let by_period = move || group("contents", vec![bottlenecks.draw(), stress.draw()]);
                vec![
                    when(move || session.project.has_periods(), by_period),
                    steps.draw(StepPlace::Risks),
                    runs.draw_progress(),
                ]
            }),
        ),
        pane(Pane::Roll, true, Box::new(move || vec![roll.draw()])),
    ]
}

/// A view without a chooser.
fn result_card(view: impl Fn() -> Option<View> + Send + Sync + 'static) -> AnyView {
    let views = Memo::new(move |_| view().into_iter().map(Arc::new).collect::<Vec<_>>());
    view_cards(views.into(), Callback::new(drop))
}

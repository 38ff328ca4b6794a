//! What a plan leads with: status, cost, saving and distance from the best, over the curve.

use super::Downloads;
use super::assumptions::Assumptions;
use crate::controls::Button;
use crate::figures::Curve;
use crate::protocol::answers::BY_HAND;
use crate::protocol::status::Status;
use crate::protocol::summary::{Remedy, Summary};
use crate::report::format::{counted, money};
use crate::session::Session;
use leptos::prelude::*;

const MOST_REASONS: usize = 200;

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Idle,
    Solving,
    Ended(Status),
}

impl Stage {
    fn code(self) -> String {
        match self {
            Self::Idle => "idle".to_owned(),
            Self::Solving => "solving".to_owned(),
            Self::Ended(status) => status.to_string(),
        }
    }

    fn words(self) -> &'static str {
        match self {
            Self::Idle => "No plan yet",
            Self::Solving => "Solving…",
            Self::Ended(Status::Optimal) => "Optimal plan, checked",
            Self::Ended(Status::Feasible) => "Plan found and checked",
            Self::Ended(Status::Infeasible) => "No plan is possible",
            Self::Ended(_) => "No plan found",
        }
    }
}

#[component]
pub fn Headline() -> impl IntoView {
    let session = expect_context::<Session>();
    let summary =
        Memo::new(move |_| session.plan.result.get().map(|result| result.summary.clone()));
    let cost = Memo::new(move |_| summary.get()?.cost);
    let state = Memo::new(move |_| match summary.get() {
        _ if session.run.is_solving() => Stage::Solving,
        Some(summary) => Stage::Ended(summary.status),
        None if session.run.elapsed.get() > 0.0 => Stage::Ended(Status::NoPlan),
        None => Stage::Idle,
    });
    let has_curve = Memo::new(move |_| !session.run.curve.read().is_empty());
    let run = move || match (state.get(), summary.get()) {
        (Stage::Idle, _) if !session.data.review.read().errors.is_empty() => {
            "Mend the errors in the data first.".to_owned()
        }
        (Stage::Idle, _) => "Press Solve to make one.".to_owned(),
        (_, Some(summary)) if summary.method == BY_HAND => "Edited by hand".to_owned(),
        (Stage::Ended(_), Some(summary)) if !has_curve.get() => {
            format!("Method {}", summary.method)
        }
        (_, Some(summary)) => {
            format!("{:.1} s, method {}", session.run.elapsed.get(), summary.method)
        }
        (_, None) => format!("{:.1} s", session.run.elapsed.get()),
    };
    let tile = move |label: &'static str, describe: fn(&Summary) -> Option<(String, String)>| {
        let text =
            Memo::new(move |_| summary.get().as_ref().and_then(describe).unwrap_or_default());
        view! {
            <div hidden=move || text.read().0.is_empty()>
                <dt>{label}</dt>
                <dd class="big">{move || text.get().0}</dd>
                <dd class="note">{move || text.get().1}</dd>
            </div>
        }
    };
    let reasons = move || {
        let is_without_plan = matches!(state.get(), Stage::Ended(_)) && cost.get().is_none();
        let reasons = summary
            .get()
            .map_or_else(|| vec![Summary::NOTHING_FOUND.to_owned()], |summary| summary.reasons);
        is_without_plan.then(|| view! { <Reasons reasons /> })
    };
    let remedies = move || {
        let remedies = summary.get().filter(|_| matches!(state.get(), Stage::Ended(_)))?.remedies;
        let button = |(at, remedy): (usize, Remedy)| {
            let button = if at == 0 { Button::primary } else { Button::new };
            button(&remedy.label).on_press(move || session.follow_remedy(&remedy))
        };
        (!remedies.is_empty()).then(|| {
            view! {
                <div class="anyway" role="group" aria-label="Remedies">
                    {remedies.into_iter().enumerate().map(button).collect_view()}
                    <span class="note">"A remedy changes the data, and is known to give a plan. You can undo it under Data."</span>
                </div>
            }
        })
    };
    let estimate = move || {
        let (figure, words) = summary.get()?.estimate()?;
        Some(
            view! { <p class="note" data-testid="estimate">{format!("Samples give {figure}: {words}.")}</p> },
        )
    };
    let may_plan_anyway = move || {
        matches!(state.get(), Stage::Ended(_))
            && summary.get().is_some_and(|summary| summary.may_plan_anyway)
    };
    view! {
        <section class="card headline" aria-label="Result">
            <div class="card-head">
                <p>
                    <span class="status" role="status" data-testid="status" data-state=move || state.get().code()>
                        {move || state.get().words()}
                    </span>
                    <span class="note">{run}</span>
                </p>
                <div class="tools" hidden=move || cost.get().is_none()>
                    <Downloads what="plan" on_pick=move |format| session.download_plan(format) />
                    <button aria-label="Print the plan" disabled=move || session.is_catching_up() on:click=|_| drop(window().print())>"Print"</button>
                </div>
            </div>
            <dl class="tiles" hidden=move || cost.get().is_none()>
                <div>
                    <dt>"Cost"</dt>
                    <dd class="big" data-testid="cost" data-value=move || cost.get().map(|cost| cost.to_string())>
                        {move || cost.get().map(money)}
                    </dd>
                    <dd class="note">{move || if session.project.has_periods() { "over all periods, in your currency" } else { "over the whole schedule, in your currency" }}</dd>
                </div>
                {tile("Missed", |summary| summary.missed.clone())}
                {tile("Saving", Summary::saving)}
                {tile("Distance from the best", Summary::quality)}
            </dl>
            {estimate}
            <Show when=move || cost.get().is_some()>
                <Assumptions />
            </Show>
            <Show when=move || cost.get().is_some() && has_curve.get()>
                <Curve points=session.run.curve seconds=session.run.elapsed />
            </Show>
            {reasons}
            {remedies}
            <Show when=may_plan_anyway>
                <div class="anyway">
                    {Button::new("Plan anyway").on_press(move || session.plan_anyway())}
                    <span class="note">"Due dates and safety stock become goals. The plan misses as little as it can, and lists what it misses. " {move || summary.get()?.nearest_in_words()}</span>
                </div>
            </Show>
        </section>
    }
}

#[component]
fn Reasons(reasons: Vec<String>) -> impl IntoView {
    let unlisted = reasons.len().saturating_sub(MOST_REASONS);
    let more = (unlisted > 0)
        .then(|| format!("And {} like these.", counted(unlisted as f64, "more reason")));
    let listed = reasons.into_iter().take(MOST_REASONS).chain(more);
    view! { <ul class="reasons">{listed.map(|reason| view! { <li>{reason}</li> }).collect_view()}</ul> }
}

//! An open instance: its data, its plan, and the questions about it.

mod advanced;
mod assumptions;
mod downloads;
mod headline;
mod inspector;
mod pins;
mod plan;
mod share;
mod title;
mod trial;
mod view_card;

use crate::editor::Editor;
use crate::session::{Pane, Session};
use crate::what_if::{Steps, WhatIf};
use advanced::Advanced;
pub use downloads::Downloads;
use leptos::prelude::*;
use plan::Plan;
use title::Title;
use view_card::Printing;
pub use view_card::view_cards;

#[component]
pub fn Workspace() -> impl IntoView {
    let session = expect_context::<Session>();
    provide_context(Printing::new());
    provide_context(Steps::new(session));
    let is_lacking = move |pane: Pane| {
        pane == Pane::Roll && session.project.kind().is_some() && !session.project.has_periods()
    };
    Effect::new(move || {
        if is_lacking(session.navigation.pane.get()) {
            session.navigation.pane.set(Pane::Plan);
        }
    });
    let is_shown = move |pane: Pane| session.navigation.pane.get() == pane;
    let tab = move |pane: Pane| {
        let is_current = move || is_shown(pane).then_some("page");
        view! { <button aria-current=is_current hidden=move || is_lacking(pane) on:click=move |_| session.navigation.pane.set(pane)>{pane.label()}</button> }
    };
    view! {
        <Title />
        <Show when=move || session.project.has_earlier_data()>
            <p class="note earlier">
                "This replaced the data that was open. "
                <button class="quiet link" on:click=move |_| session.restore_earlier_data()>"Keep the data I had"</button>
            </p>
        </Show>
        <div class="tab-row">
            <nav class="tabs" aria-label="Workspace">{Pane::ALL.map(tab)}</nav>
            <Advanced />
        </div>
        <div hidden=move || !is_shown(Pane::Data)>
            {move || session.project.info.get().map(|instance| view! { <Editor instance /> })}
        </div>
        <div hidden=move || !is_shown(Pane::Plan)>
            <Plan />
        </div>
        <WhatIf />
    }
}

#[component]
pub fn SolveBar() -> impl IntoView {
    let session = expect_context::<Session>();
    let stop = NodeRef::<leptos::html::Button>::new();
    let solve = NodeRef::<leptos::html::Button>::new();
    // The button just pressed becomes disabled, so the keyboard moves to the other one.
    let focus_next = |next: NodeRef<leptos::html::Button>| {
        request_animation_frame(move || drop(next.get_untracked().map(|button| button.focus())));
    };
    view! {
        <button
            node_ref=stop
            hidden=move || !session.run.is_solving()
            on:click=move |_| {
                session.stop();
                focus_next(solve);
            }
        >
            "Stop"
        </button>
        <button
            node_ref=solve
            class="primary"
            disabled=move || !session.is_ready() || session.run.is_solving()
            on:click=move |_| {
                session.solve(Pane::Plan);
                focus_next(stop);
            }
        >
            "Solve"
        </button>
    }
}

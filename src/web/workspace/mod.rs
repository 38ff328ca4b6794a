//! An open instance: its data and its plan.

mod advanced;
mod downloads;
mod headline;
mod plan;
mod view_card;

use crate::editor::Editor;
use crate::session::{Pane, Session};
use advanced::Advanced;
pub use downloads::Downloads;
use leptos::prelude::*;
use lotwise::internal::catalogue::ABOUT_KINDS;
use plan::Plan;

#[component]
pub fn Workspace() -> impl IntoView {
    let session = expect_context::<Session>();
    let name = move || session.instance.get().map(|instance| instance.title.clone());
    let kind = move || {
        let kind = &session.instance.get()?.kind;
        ABOUT_KINDS.iter().find(|about| about.name == kind).map(|about| about.title)
    };
    let is_shown = move |pane: Pane| session.pane.get() == pane;
    let tab = move |pane: Pane, label: &'static str| {
        let is_current = move || is_shown(pane).then_some("page");
        view! { <button aria-current=is_current on:click=move |_| session.pane.set(pane)>{label}</button> }
    };
    view! {
        <div class="title">
            <p class="eyebrow">{kind}</p>
            <h1>{name}</h1>
        </div>
        <Show when=move || session.has_earlier_data()>
            <p class="note earlier">
                "This replaced the data that was open. "
                <button class="quiet link" on:click=move |_| session.restore_earlier_data()>"Keep the data I had"</button>
            </p>
        </Show>
        <div class="tab-row">
            <nav class="tabs" aria-label="Workspace">{tab(Pane::Data, "Data")} {tab(Pane::Plan, "Plan")}</nav>
            <Advanced />
        </div>
        <div hidden=move || !is_shown(Pane::Data)>
            {move || session.instance.get().map(|instance| view! { <Editor instance /> })}
        </div>
        <div hidden=move || !is_shown(Pane::Plan)>
            <Plan />
        </div>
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
            hidden=move || !session.is_solving.get()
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
            disabled=move || !session.can_solve()
            on:click=move |_| {
                session.solve();
                focus_next(stop);
            }
        >
            "Solve"
        </button>
    }
}

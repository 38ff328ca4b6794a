//! The frame of the page: its header, its file input, and which screen is shown.

use crate::banners::Banners;
use crate::browser::find;
use crate::controls::{DialogFrame, Dialogs};
use crate::figures::Tooltip;
use crate::mapping::MappingPane;
use crate::offered::Offered;
use crate::session::{Screen, Session};
use crate::start::{InputErrors, Start, WhatLotwiseRead};
use crate::workspace::{SolveBar, Workspace};
use leptos::ev::{self, DragEvent};
use leptos::prelude::*;

#[component]
pub fn App() -> impl IntoView {
    let session = Session::new();
    let dialogs = Dialogs::default();
    provide_context(session);
    provide_context(dialogs);
    let is_dragging = accept_drops(session);
    let screen = Memo::new(move |_| session.screen());
    let shows = move |wanted: Screen| screen.get() == wanted;
    let has_two_screens = move || {
        session.project.info.read().is_some() && (shows(Screen::Start) || shows(Screen::Workspace))
    };
    accept_pastes(session);
    let on_pick = move |event: ev::Event| session.open_files(Offered::picked(&event));
    let switch_screen = move |_| {
        if shows(Screen::Start) { session.return_to_workspace() } else { session.go_to_start() }
    };
    view! {
        <header class="top">
            <div class="top-row">
                <span class="brand">
                    <svg viewBox="0 0 32 32" aria-hidden="true">
                        <rect width="32" height="32" rx="7" />
                        <path d="M7 8h11v4H7zm4 6h14v4H11zm-4 6h8v4H7z" />
                    </svg>
                    <span>"Lotwise"</span>
                </span>
                <Show when=has_two_screens>
                    <button class="quiet" on:click=switch_screen>
                        {move || if shows(Screen::Start) { "Back" } else { "Projects" }}
                    </button>
                </Show>
                <label class="button quiet file">
                    "Open file" <input id="files" type="file" multiple on:change=on_pick />
                </label>
                <SolveBar />
            </div>
            <Banners />
        </header>
        <main>
            <InputErrors />
            <Show when=move || shows(Screen::Questions)>
                <WhatLotwiseRead />
            </Show>
            <Show when=move || shows(Screen::Mapping)>
                <MappingPane />
            </Show>
            <Show when=move || shows(Screen::Start)>
                <Start />
            </Show>
            <p class="note" hidden=move || !shows(Screen::Waiting)>"Opening…"</p>
            <div hidden=move || !shows(Screen::Workspace)>
                <Workspace />
            </div>
        </main>
        <footer><a href="manual/index.html" target="_blank">"Manual"</a></footer>
        <Show when=move || is_dragging.get()>
            <div class="drop-veil">"Drop to open"</div>
        </Show>
        <DialogFrame dialogs />
        <Tooltip />
    }
}

/// Makes the whole window a drop zone. Returns whether files are being dragged over it.
fn accept_drops(session: Session) -> Memo<bool> {
    // Entering a child comes before leaving its parent, so the two are counted.
    let depth = RwSignal::new(0_u32);
    let has_files = |event: &DragEvent| {
        event.data_transfer().is_some_and(|data| data.types().includes(&"Files".into(), 0))
    };
    window_event_listener(ev::dragenter, move |event| {
        depth.update(|depth| *depth += u32::from(has_files(&event)))
    });
    window_event_listener(ev::dragleave, move |_| {
        depth.update(|depth| *depth = depth.saturating_sub(1))
    });
    window_event_listener(ev::dragover, |event| event.prevent_default());
    window_event_listener(ev::drop, move |event| {
        event.prevent_default();
        depth.set(0);
        event
            .data_transfer()
            .into_iter()
            .for_each(|data| session.open_files(Offered::dropped(&data)));
    });
    Memo::new(move |_| depth.get() > 0)
}

/// On the first screen, pasted cells open like a file.
fn accept_pastes(session: Session) {
    window_event_listener(ev::paste, move |event| {
        if untrack(|| session.screen()) == Screen::Start && find("dialog[open]").is_none() {
            event
                .clipboard_data()
                .into_iter()
                .for_each(|data| session.open_files(Offered::pasted(&data)));
        }
    });
}

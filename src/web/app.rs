//! The frame of the page: its header, its file input, and messages.

use crate::figures::Tooltip;
use crate::mapping::MappingPane;
use crate::offered::Offered;
use crate::session::Session;
use crate::start::{InputErrors, Questions, Start};
use crate::workspace::{SolveBar, Workspace};
use leptos::ev::{self, DragEvent};
use leptos::prelude::*;

#[component]
pub fn App() -> impl IntoView {
    let session = Session::new();
    provide_context(session);
    let is_dragging = accept_drops(session);
    let shows_start = Memo::new(move |_| session.shows_start.get());
    let has_instance = Memo::new(move |_| session.instance.with(Option::is_some));
    let is_mapping = Memo::new(move |_| session.mapping.with(Option::is_some));
    accept_pastes(session);
    let on_pick = move |event: ev::Event| session.open_files(Offered::picked(&event));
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
                <Show when=move || has_instance.get() && !is_mapping.get()>
                    <button class="quiet" on:click=move |_| session.shows_start.set(!shows_start.get())>
                        {move || if shows_start.get() { "Back" } else { "Examples" }}
                    </button>
                </Show>
                <label class="button quiet file">
                    "Open file" <input id="files" type="file" multiple on:change=on_pick />
                </label>
                <SolveBar />
            </div>
        </header>
        <main>
            <Notice />
            <InputErrors />
            <Questions />
            <Show when=move || is_mapping.get()>
                <MappingPane />
            </Show>
            <Show when=move || shows_start.get() && !is_mapping.get()>
                <Start />
            </Show>
            <div hidden=move || shows_start.get() || is_mapping.get()>
                <Workspace />
            </div>
        </main>
        <Show when=move || is_dragging.get()>
            <div class="drop-veil">"Drop to open"</div>
        </Show>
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
        if session.shows_start.get_untracked() && session.mapping.with_untracked(Option::is_none) {
            event
                .clipboard_data()
                .into_iter()
                .for_each(|data| session.open_files(Offered::pasted(&data)));
        }
    });
}

#[component]
fn Notice() -> impl IntoView {
    let notice = expect_context::<Session>().notice;
    move || {
        notice.get().map(|text| {
            view! {
                <div class="card problem notice" role="alert">
                    <p>{text}</p>
                    <button class="quiet" on:click=move |_| notice.set(None)>"Dismiss"</button>
                </div>
            }
        })
    }
}

//! The frame of the page: its header, its file input, and messages.

use crate::browser::files_of;
use crate::figures::Tooltip;
use crate::session::Session;
use crate::start::{InputErrors, Start};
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
    let on_pick = move |event: ev::Event| {
        let input = event_target::<web_sys::HtmlInputElement>(&event);
        session.open_files(files_of(input.files()));
        // Or picking the same file again, mended, would not count as a change.
        input.set_value("");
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
                <Show when=move || has_instance.get()>
                    <button class="quiet" on:click=move |_| session.shows_start.set(!shows_start.get())>
                        {move || if shows_start.get() { "Back to plan" } else { "Examples" }}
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
            <Show when=move || shows_start.get()>
                <Start />
            </Show>
            <div hidden=move || shows_start.get()>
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
        session.open_files(files_of(event.data_transfer().and_then(|data| data.files())));
    });
    Memo::new(move |_| depth.get() > 0)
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

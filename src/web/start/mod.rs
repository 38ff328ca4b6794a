//! The first screen: a drop zone and the gallery.

mod input_errors;

pub use input_errors::InputErrors;

use crate::session::Session;
use leptos::prelude::*;
use lotwise::internal::catalogue::{ABOUT_KINDS, About, Example};

#[component]
pub fn Start() -> impl IntoView {
    let session = expect_context::<Session>();
    view! {
        <section class="hero">
            <h1>"A checked plan in seconds"</h1>
            <p>
                "Lotwise plans washer loads for sterile services and lots for production, and proves how \
                 close each plan is to the best possible. It runs in this tab: your data stays on your device."
            </p>
            <label class="drop-zone" for="files">
                <strong>
                    {move || if session.is_reading.get() { "Reading…" } else { "Drop a file here, or choose one" }}
                </strong>
                <span>"Lotwise JSON, or a Trigeiro benchmark file"</span>
            </label>
        </section>
        {ABOUT_KINDS.map(|about| view! { <Gallery about /> })}
    }
}

#[component]
fn Gallery(about: &'static About) -> impl IntoView {
    let session = expect_context::<Session>();
    let card = move |example: &'static Example| {
        view! {
            <button class="card example" on:click=move |_| session.open_example(example.id)>
                <strong>{example.question}</strong>
                <span>{example.description}</span>
                <span class="go">"See the plan"</span>
            </button>
        }
    };
    view! {
        <section class="gallery">
            <h2>{about.title}</h2>
            <div class="examples">{about.examples.iter().map(card).collect_view()}</div>
        </section>
    }
}

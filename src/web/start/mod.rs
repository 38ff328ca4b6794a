//! The first screen: a drop zone, the saved projects and the gallery.

mod input_errors;
mod projects;
mod questions;
mod what_was_read;

pub use input_errors::{ErrorTable, InputErrors};
pub use what_was_read::WhatLotwiseRead;

use crate::address::Address;
use crate::kinds::KINDS;
use crate::protocol::kinds::{ExampleInfo, KindInfo};
use crate::session::Session;
use leptos::prelude::*;

const FIRST_STEPS: &str = "New here? Take five minutes for \
    <a href='manual/tutorial-sterile-services.html' target='_blank'>sterile services</a> or \
    <a href='manual/tutorial-production.html' target='_blank'>production</a>, or see \
    <a href='manual/kinds.html' target='_blank'>which kind fits your problem</a>.";

#[component]
pub fn Start() -> impl IntoView {
    let session = expect_context::<Session>();
    view! {
        <section class="hero">
            <h1>"A checked plan in seconds"</h1>
            <p>
                "Lotwise plans washer loads and surgical trays for sterile services, and lots, schedules and delivery routes for production. \
                 It proves how close each plan is to the best possible, and runs in this tab: your data stays on your device."
            </p>
            <label class="drop-zone" for="files">
                <strong>
                    {move || if session.reading.is_busy.get() { "Reading…" } else { "Drop your spreadsheet here, or choose it" }}
                </strong>
                <span>"Excel, OpenDocument, CSV files, a folder or zip of them, or JSON. Or paste cells."</span>
            </label>
            <p class="first-steps" inner_html=FIRST_STEPS></p>
        </section>
        <projects::Projects />
        {KINDS.iter().map(|about| view! { <Gallery about /> }).collect_view()}
    }
}

#[component]
fn Gallery(about: &'static KindInfo) -> impl IntoView {
    let session = expect_context::<Session>();
    let card = move |example: &'static ExampleInfo| {
        view! {
            <a class="card example" href=Address::Example(example.id.clone()).fragment()>
                <strong>{example.question.as_str()}</strong>
                <span>{example.description.as_str()}</span>
                <span class="go">"See the plan"</span>
            </a>
        }
    };
    view! {
        <section class="gallery">
            <div class="card-head">
                <h2>{about.title.as_str()}</h2>
                <div class="tools">
                    <button class="quiet link" aria-label=format!("Download the {} template", about.name) on:click=move |_| session.download_template(&about.name)>
                        "Download template"
                    </button>
                    <a class="button quiet link" aria-label=format!("Start from empty: {}", about.name) href=Address::Empty(about.name.clone()).fragment()>
                        "Start from empty"
                    </a>
                </div>
            </div>
            <div class="examples">{about.examples.iter().map(card).collect_view()}</div>
        </section>
    }
}

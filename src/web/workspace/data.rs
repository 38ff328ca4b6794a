//! The instance's tables, as they were read.

use crate::figures::ListingTable;
use crate::session::Session;
use leptos::prelude::*;
use lotwise::internal::format::amount;
use lotwise::internal::messages::Opened;
use std::sync::Arc;

#[component]
pub fn Data(instance: Arc<Opened>) -> impl IntoView {
    let session = expect_context::<Session>();
    let chosen = RwSignal::new(
        instance.tables.iter().position(|(table, _)| table.title == "demand").unwrap_or(0),
    );
    let entries = instance.tables.iter().enumerate().map(|(at, (table, _))| {
        view! {
            <button aria-current=move || (chosen.get() == at).then_some("true") on:click=move |_| chosen.set(at)>
                <span>{table.title.clone()}</span>
                <span class="count">{amount(table.rows.len() as f64)}</span>
            </button>
        }
    });
    let entries = entries.collect_view();
    let shown = instance.clone();
    let table = move || {
        let (mut listing, help) = shown.tables.get(chosen.get())?.clone();
        Some(view! {
            <h2>{std::mem::take(&mut listing.title)}</h2>
            <p class="note">{help}</p>
            <ListingTable listing />
        })
    };
    view! {
        <div class="data">
            <div>
                <nav class="table-list" aria-label="Tables">{entries}</nav>
                <button on:click=move |_| session.download("data", &instance.json)>"Save data as JSON"</button>
            </div>
            <section class="card">{table}</section>
        </div>
    }
}

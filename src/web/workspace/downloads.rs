//! One button for each format that something can be saved in.

use crate::protocol::files::Format;
use leptos::prelude::*;

#[component]
pub fn Downloads(what: &'static str, #[prop(into)] on_pick: Callback<Format>) -> impl IntoView {
    let button = move |format: Format| {
        let name = match format {
            Format::Workbook => "Excel",
            Format::ZippedCsv => "CSV",
            Format::Json => "JSON",
        };
        view! { <button aria-label=format!("Download {what} as {name}") on:click=move |_| on_pick.run(format)>{name}</button> }
    };
    view! {
        <div class="downloads">
            <span class="note">{format!("Download {what}")}</span>
            <div class="joined">{Format::ALL.map(button)}</div>
        </div>
    }
}

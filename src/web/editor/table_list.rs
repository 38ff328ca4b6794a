//! The tables of a kind, each with its rows and errors counted.

use crate::report::format::{amount, counted};
use leptos::prelude::*;

#[component]
pub fn TableList(
    names: Vec<String>,
    #[prop(into)] chosen: Signal<usize>,
    /// Rows and errors of a table.
    #[prop(into)]
    counts: Callback<usize, (usize, usize)>,
    #[prop(into)] on_pick: Callback<usize>,
) -> impl IntoView {
    let entry = move |(at, name): (usize, String)| {
        let counts = Memo::new(move |_| counts.run(at));
        let errors = move || Some(counts.get().1).filter(|&errors| errors > 0);
        view! {
            <button aria-current=move || (chosen.get() == at).then_some("true") on:click=move |_| on_pick.run(at)>
                <span>{name}</span>
                {move || errors().map(|errors| view! { <span class="badge" role="img" aria-label=counted(errors as f64, "error")>"!"</span> })}
                <span class="count">{move || amount(counts.get().0 as f64)}</span>
            </button>
        }
    };
    view! { <nav class="table-list" aria-label="Tables">{names.into_iter().enumerate().map(entry).collect_view()}</nav> }
}

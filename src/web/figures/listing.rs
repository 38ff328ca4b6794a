//! A plain table, a page at a time so that long ones do not stall the page.

use super::IsOnPaper;
use leptos::ev;
use leptos::prelude::*;
use lotwise::internal::Listing;
use lotwise::internal::format::amount;

const ROWS_PER_PAGE: usize = 50;

#[component]
pub fn ListingTable(listing: Listing) -> impl IntoView {
    let Listing { title, columns, rows, if_empty } = listing;
    let heading = (!title.is_empty()).then(|| view! { <h3>{title.clone()}</h3> });
    if rows.is_empty() {
        return view! { {heading} <p class="empty">{if_empty}</p> }.into_any();
    }
    let (count, first) = (rows.len(), RwSignal::new(0));
    let shows_all = use_context::<IsOnPaper>();
    let page = move || match shows_all {
        Some(IsOnPaper(all)) if all.get() => 0..count,
        _ => first.get()..count.min(first.get() + ROWS_PER_PAGE),
    };
    let class = |is_number: bool| is_number.then_some("number");
    let headings = columns.iter().map(
        |(name, is_number)| view! { <th scope="col" class=class(*is_number)>{name.clone()}</th> },
    );
    let headings = headings.collect_view();
    let body = move || {
        let row = |cells: &Vec<String>| {
            let cell = |(text, (_, is_number)): (&String, &(String, bool))| view! { <td class=class(*is_number)>{text.clone()}</td> };
            view! { <tr>{cells.iter().zip(&columns).map(cell).collect_view()}</tr> }
        };
        rows[page()].iter().map(row).collect_view()
    };
    let turn = move |to: fn(usize) -> usize| move |_: ev::MouseEvent| first.set(to(first.get()));
    let position = move || {
        let [from, to, of] = [page().start + 1, page().end, count].map(|row| amount(row as f64));
        format!("Rows {from} to {to} of {of}")
    };
    let pager = (count > ROWS_PER_PAGE).then(|| {
        view! {
            <div class="pager">
                <span class="note">{position}</span>
                <button disabled=move || page().start == 0 on:click=turn(|first| first.saturating_sub(ROWS_PER_PAGE))>"Previous"</button>
                <button disabled=move || page().end == count on:click=turn(|first| first + ROWS_PER_PAGE)>"Next"</button>
            </div>
        }
    });
    view! {
        {heading}
        <div class="scroll" tabindex="0" role="group" aria-label=format!("Table {title}")>
            <table class="listing">
                <thead><tr>{headings}</tr></thead>
                <tbody>{body}</tbody>
            </table>
        </div>
        {pager}
    }
    .into_any()
}

//! A plain table, a page at a time so that long ones do not stall the page.

use super::IsOnPaper;
use super::picking::{Pinned, key_of};
use crate::report::Listing;
use crate::report::format::amount;
use crate::session::Session;
use leptos::ev;
use leptos::prelude::*;

const ROWS_PER_PAGE: usize = 50;
/// On paper, a column with a longer text gives way to the others.
const MOST_LETTERS_IN_A_SHORT_COLUMN: usize = 12;

#[component]
pub fn ListingTable(listing: Listing) -> impl IntoView {
    let Listing { title, columns, rows, if_empty, subjects } = listing;
    let session = expect_context::<Session>();
    let pinned = subjects.first().map(|first| Pinned::like(session, first));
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
    let class_of_cells = |(at, (_, is_number)): (usize, &(String, bool))| {
        let mut texts = rows.iter().filter_map(|row| row.get(at));
        let is_long = texts.any(|text| text.chars().count() > MOST_LETTERS_IN_A_SHORT_COLUMN);
        class(*is_number).or(is_long.then_some("long"))
    };
    let classes: Vec<_> = columns.iter().enumerate().map(class_of_cells).collect();
    let body = move || {
        let row = |at: usize| {
            let subject = subjects.get(at);
            let cell = |(column, text): (usize, &String)| {
                // The row takes the click; the button is there for the keyboard.
                let content = match subject.filter(|_| column == 0) {
                    Some(subject) => view! { <button class="pick" data-pick=key_of(subject)>{text.clone()}</button> }.into_any(),
                    None => text.clone().into_any(),
                };
                view! { <td class=classes[column]>{content}</td> }
            };
            let is_pinned =
                pinned.as_ref().zip(subject).is_some_and(|(pinned, subject)| pinned.has(subject));
            let own = subject.cloned();
            let pick = move |_| {
                own.iter().for_each(|subject| session.plan.selected.set(Some(subject.clone())))
            };
            let cells = rows[at].iter().take(classes.len()).enumerate().map(cell).collect_view();
            view! { <tr aria-description=is_pinned.then_some("pinned") on:click=pick>{cells}</tr> }
        };
        page().map(row).collect_view()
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

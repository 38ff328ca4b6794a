//! The one screen between the user's files and their data: what was read, and what is open.

use super::questions::{QuestionGroup, Questions};
use crate::controls::{Button, list, live};
use crate::figures::ListingTable;
use crate::report::Listing;
use crate::report::format::amount;
use crate::session::Session;
use leptos::prelude::*;

#[component]
pub fn WhatLotwiseRead() -> impl IntoView {
    let session = expect_context::<Session>();
    let read = move || session.reading.what_was_read();
    let assumptions =
        Memo::new(move |_| read().map(|read| read.assumptions.clone()).unwrap_or_default());
    let sheets = Memo::new(move |_| read().map(|read| read.sheets.clone()).unwrap_or_default());
    let sheets = move || {
        let columns = [("Your sheet", false), ("Read as", false), ("Rows", true)];
        let row = |(sheet, table, rows)| vec![sheet, table, amount(rows as f64)];
        let listing = Listing {
            columns: columns.map(|(heading, is_number)| (heading.to_owned(), is_number)).to_vec(),
            rows: sheets.get().into_iter().map(row).collect(),
            if_empty: "No sheet is read yet.".to_owned(),
            ..Listing::default()
        };
        view! { <ListingTable listing /> }.into_any()
    };
    view! {
        <section class="reading" data-testid="questions" aria-busy=move || session.reading.is_busy.get().to_string()>
            <h1>"What Lotwise read"</h1>
            <p class="note">"A suggestion is filled in wherever your files leave something open. Change what is wrong, then go on."</p>
            <div class="toolbar">
                {Button::primary("Use these answers").on_press(move || session.use_answers())}
                {Button::new("Match columns…").on_press(move || session.match_columns())}
                <button class="quiet" on:click=move |_| session.cancel_opening()>"Cancel"</button>
            </div>
            <div class="halves">
                <div class="stack">
                    <Questions sort=QuestionGroup::Choice />
                    <Questions sort=QuestionGroup::LeftOut />
                </div>
                <div class="stack">
                    <section class="card"><h2>"Sheets"</h2>{live(sheets)}</section>
                    <Show when=move || !assumptions.read().is_empty()>
                        <section class="card">
                            <h2>"Assumed"</h2>
                            {live(move || list("notes", assumptions.get().into_iter().map(IntoAny::into_any).collect()))}
                        </section>
                    </Show>
                </div>
            </div>
        </section>
    }
}

//! The instance's tables as an editable grid, with what is wrong in them.

mod actions;
mod cursor;
mod findings;
mod grid;
mod held_paste;
mod keys;
mod scrolling;
mod table_list;
mod toolbar;

pub use findings::Notes;
pub use table_list::TableList;

use crate::protocol::reading::Aim;
use crate::protocol::rules::Rules;
use crate::session::{ProjectInfo, Session};
use crate::workspace::Downloads;
use cursor::Cursor;
use findings::{Errors, FileErrors, Readiness};
use grid::Grid;
use leptos::prelude::*;
use std::sync::Arc;
use toolbar::Toolbar;

#[component]
pub fn Editor(instance: Arc<ProjectInfo>) -> impl IntoView {
    let session = expect_context::<Session>();
    let (has_files, read_notes) = (instance.batch.is_some(), instance.notes.clone());
    let has_mapping = instance.rules != Rules::default();
    let names = instance.tables.iter().map(|table| table.name.clone()).collect();
    let cursor = Cursor::new(session, instance);
    held_paste::ask_about(session, expect_context());
    let counts = move |table: usize| {
        let errors = session
            .data
            .review
            .with(|review| review.errors.iter().filter(|error| error.table == Some(table)).count());
        (session.data.tables.with(|tables| tables.rows(table).len()), errors)
    };
    let notes = Signal::derive(move || {
        let later = session.data.review.with(|review| review.notes.clone());
        read_notes
            .iter()
            .cloned()
            .chain(later.into_iter().filter(|note| !read_notes.contains(note)))
            .collect()
    });
    view! {
        <FileErrors />
        <div class="data">
            <div class="side">
                <TableList names chosen=cursor.table counts on_pick=move |table| cursor.show_table(table) />
                <Downloads what="data" on_pick=move |format| session.download_data(format) />
                <button hidden=!has_files on:click=move |_| session.read_again(Aim::Suggest)>"Match columns…"</button>
                <button hidden=has_files || !has_mapping on:click=move |_| session.download_mapping()>"Save mapping"</button>
            </div>
            <div class="stack">
                <section class="card">
                    <div class="card-head">
                        <div>
                            <h2>{move || cursor.info().name}</h2>
                            <p class="note">{move || cursor.info().help}</p>
                        </div>
                        <Readiness cursor />
                    </div>
                    <Toolbar cursor />
                    <Grid cursor />
                </section>
                <Errors cursor />
                <Notes notes />
            </div>
        </div>
    }
}

//! What is wrong with the data, and what reading skipped or assumed.

use super::cursor::Cursor;
use crate::protocol::editing::{DraftError, EDITED_FILE};
use crate::protocol::question::LEFT_OUT;
use crate::report::format::{capitalised, counted};
use crate::session::{Place, Session};
use crate::start::ErrorTable;
use leptos::prelude::*;

const ERRORS_PER_STEP: usize = 30;

/// It keeps its size, so that the grid does not move as errors come and go.
#[component]
pub fn Readiness(cursor: Cursor) -> impl IntoView {
    let review = cursor.session.data.review;
    let count = Memo::new(move |_| review.read().errors.len());
    let next = move |_| {
        let key = |place: &Place| (place.table, place.row, place.column);
        let places: Vec<Place> = review.read().errors.iter().filter_map(Place::of).collect();
        let here = key(&cursor.active.get());
        let later = places.iter().filter(|place| key(place) > here).min_by_key(|place| key(place));
        later
            .or(places.iter().min_by_key(|place| key(place)))
            .into_iter()
            .for_each(|&place| cursor.go_to(place));
    };
    move || {
        match count.get() {
        0 => view! { <span class="readiness">"No errors"</span> }.into_any(),
        count => view! { <button class="readiness wrong" on:click=next>{counted(count as f64, "error")} ": go to next"</button> }.into_any(),
    }
    }
}

#[component]
pub fn Errors(cursor: Cursor) -> impl IntoView {
    let (review, most) = (cursor.session.data.review, RwSignal::new(ERRORS_PER_STEP));
    let count = Memo::new(move |_| review.read().errors.len());
    let entry = move |found: &DraftError| {
        let (place, error) = (Place::of(found), &found.error);
        let parts = [
            found.table.map(|table| cursor.table_name(table)),
            found.row.map(|row| format!("row {}", row + 1)),
            error.column.clone(),
        ];
        let label = parts.into_iter().flatten().collect::<Vec<_>>().join(", ");
        let in_file = (error.file != EDITED_FILE).then(|| error.place());
        view! {
            <li>
                {place.map(|place| view! { <button class="quiet link" on:click=move |_| cursor.go_to(place)>{label}</button> })}
                <p>{format!("{}. {}", capitalised(&error.cause), error.remedy)} <span class="note">{in_file}</span></p>
            </li>
        }
    };
    view! {
        <Show when=move || count.get() != 0>
            <section class="card problem" data-testid="errors">
                <h2 role="alert">{move || counted(count.get() as f64, "error")} " to mend before solving"</h2>
                <ul class="errors">{move || review.read().errors.iter().take(most.get()).map(entry).collect_view()}</ul>
                <button hidden=move || count.get() <= most.get() on:click=move |_| *most.write() += 10 * ERRORS_PER_STEP>"Show more"</button>
            </section>
        </Show>
    }
}

#[component]
pub fn FileErrors() -> impl IntoView {
    let session = expect_context::<Session>();
    let errors = session.project.file_errors;
    view! {
        <Show when=move || !errors.read().is_empty()>
            <section class="card problem" role="alert" data-testid="file-errors">
                <div class="card-head">
                    <h2>"Part of the file could not be read"</h2>
                    <button on:click=move |_| session.accept_file_errors()>"Go on with what is shown below"</button>
                </div>
                {move || view! { <ErrorTable errors=errors.get() /> }}
            </section>
        </Show>
    }
}

#[component]
pub fn Notes(notes: Signal<Vec<String>>) -> impl IntoView {
    let entries = move || {
        let (mut notes, others): (Vec<_>, _) =
            notes.get().into_iter().partition(|note| note.starts_with(LEFT_OUT));
        notes.extend(others);
        let entry = |note: String| view! { <li class:left-out=note.starts_with(LEFT_OUT)>{note.clone()}</li> };
        notes.into_iter().map(entry).collect_view()
    };
    view! {
        <Show when=move || !notes.read().is_empty()>
            <section class="card" data-testid="notes">
                <h2>"Skipped or assumed"</h2>
                <ul class="notes">{entries}</ul>
            </section>
        </Show>
    }
}

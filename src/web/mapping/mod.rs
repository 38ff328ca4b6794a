//! The mapping step: saying where each table stands in sheets that have a layout of their own.

mod columns;
mod fill_down;
mod form;
mod preview;
mod rows;

use crate::controls::{Button, picker};
use crate::editor::{Notes, TableList};
use crate::kinds::KINDS;
use crate::offered::Offered;
use crate::protocol::reading::Aim;
use crate::protocol::rules::{Rules, Source};
use crate::session::Session;
use columns::{Columns, SheetChoice};
use fill_down::FillDown;
use form::SourceForm;
use leptos::prelude::*;
use preview::{SheetSample, TablePreview};
use rows::{Filters, Joins, RepeatsChoice};

#[component]
pub fn MappingPane() -> impl IntoView {
    let session = expect_context::<Session>();
    let tables = Memo::new(move |_| {
        session.reading.mapping().map(|step| step.tables.clone()).unwrap_or_default()
    });
    let kinds =
        || KINDS.iter().map(|about| (Some(about.name.clone()), about.title.clone())).collect();
    let choose_kind = move |kind| {
        session.read_batch(
            Rules { kind, answers: session.reading.rules.get().answers, ..Rules::default() },
            Aim::Suggest,
        );
    };
    let save = move |_| {
        session
            .reading
            .mapping()
            .into_iter()
            .for_each(|step| session.offer("mapping.json", step.json.as_bytes()))
    };
    let notes = Signal::derive(move || {
        session.reading.mapping().map(|step| step.notes.clone()).unwrap_or_default()
    });
    let counts = move |table: usize| {
        let step = session.reading.mapping();
        step.and_then(|step| step.previews.get(table).map(|it| (it.row_count, it.error_count)))
            .unwrap_or_default()
    };
    let body = move || {
        let tables = tables.get();
        let chosen = RwSignal::new(untrack(|| {
            (0..tables.len()).find(|&table| counts(table).1 > 0).unwrap_or(0)
        }));
        let names = tables.iter().map(|table| table.name.clone()).collect();
        let form = move || {
            Some(
                view! { <TableForm form=SourceForm::new(session, chosen.get(), 0, tables.get(chosen.get())?.clone()) /> },
            )
        };
        view! {
            <div class="data">
                <div class="side">
                    <TableList names chosen counts on_pick=move |table| chosen.set(table) />
                </div>
                <div class="stack">{form} <Notes notes /></div>
            </div>
        }
    };
    view! {
        <section class="mapping" data-testid="mapping" aria-busy=move || session.reading.is_busy.get().to_string()>
            <h1>"Match your columns"</h1>
            <p class="note">
                "Say where each table is in your sheets. Lotwise has filled in what it could: check that, and complete the tables marked with !."
            </p>
            <div class="toolbar">
                {picker("Kind of plan", kinds, move || session.reading.rules.read().kind.clone(), choose_kind)}
                <label class="button file">
                    "Load mapping" <input type="file" accept=".json" on:change=move |event| session.load_mapping(Offered::picked(&event)) />
                </label>
                <button disabled=session.reading.is_busy on:click=save>"Save mapping"</button>
                <button class="quiet last" on:click=move |_| session.cancel_opening()>"Cancel"</button>
                <button class="primary" on:click=move |_| session.read_batch(session.reading.rules.get(), Aim::Open)>"Open the data"</button>
            </div>
            {body}
        </section>
    }
}

#[component]
fn TableForm(form: SourceForm) -> impl IntoView {
    let parts = Memo::new(move |_| form.source.read().also.len());
    let further = move |part: usize| {
        let remove = move || form.change(|source| drop(source.also.remove(part - 1)));
        view! {
            <section class="card source" aria-label=format!("Sheet {}", part + 1)>
                <div class="card-head">
                    <h2>{format!("More rows for {}", form.info().name)}</h2>
                    {Button::link("Remove this sheet").on_press(remove)}
                </div>
                <SourceForm form=SourceForm::new(form.session, form.table, part, form.info()) />
            </section>
        }
    };
    let add = move || form.change(|source| source.also.push(Source::default()));
    view! {
        <section class="card source">
            <div>
                <h2>{form.info().name}</h2>
                <p class="note">{form.info().help}</p>
            </div>
            <SourceForm form />
        </section>
        {move || (1..=parts.get()).map(further).collect_view()}
        <div hidden=move || form.source.read().sheet.is_none() || form.info().is_settings>
            {Button::new("Add a sheet").on_press(add)}
        </div>
        <TablePreview form />
    }
}

#[component]
fn SourceForm(form: SourceForm) -> impl IntoView {
    let has_sheet = Memo::new(move |_| form.source.read().sheet.is_some());
    view! {
        <SheetChoice form />
        <SheetSample form />
        <Columns form />
        <Show when=move || has_sheet.get()>
            <Joins form />
            <Filters form />
            <FillDown form join=None />
            <RepeatsChoice form />
        </Show>
    }
}

//! The mapping step: saying where each table stands in sheets that have a layout of their own.

mod columns;
mod fill_down;
mod form;
mod preview;
mod rows;

use crate::controls::{Button, picker};
use crate::editor::{Notes, TableList};
use crate::offered::Offered;
use crate::session::Session;
use columns::{Columns, SheetChoice};
use fill_down::FillDown;
use form::Form;
use leptos::prelude::*;
use lotwise::internal::catalogue::ABOUT_KINDS;
use lotwise::internal::mapping_step::Aim;
use lotwise::internal::rules::{Rules, Source};
use preview::{SheetSample, TablePreview};
use rows::{Filters, Joins, RepeatsChoice};

#[component]
pub fn MappingPane() -> impl IntoView {
    let session = expect_context::<Session>();
    let tables = Memo::new(move |_| {
        session.mapping.get().map(|step| step.tables.clone()).unwrap_or_default()
    });
    let kinds = || {
        ABOUT_KINDS
            .iter()
            .map(|about| (Some(about.name.to_owned()), about.title.to_owned()))
            .collect()
    };
    let choose_kind = move |kind| {
        session.read_batch(
            Rules { kind, answers: session.rules.get().answers, ..Rules::default() },
            Aim::Suggest,
        );
    };
    let save = move |_| {
        session
            .mapping
            .get()
            .into_iter()
            .for_each(|step| session.offer("mapping.json", step.json.as_bytes()))
    };
    let notes = Signal::derive(move || {
        session.mapping.get().map(|step| step.notes.clone()).unwrap_or_default()
    });
    let counts = move |table: usize| {
        let step = session.mapping.get();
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
                view! { <TableForm form=Form::new(session, chosen.get(), 0, tables.get(chosen.get())?.clone()) /> },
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
        <section class="mapping" data-testid="mapping" aria-busy=move || session.is_reading.get().to_string()>
            <h1>"Match your columns"</h1>
            <p class="note">
                "Say where each table is in your sheets. Lotwise has filled in what it could: check that, and complete the tables marked with !."
            </p>
            <div class="toolbar">
                {picker("Kind of plan", kinds, move || session.rules.read().kind.clone(), choose_kind)}
                <label class="button file">
                    "Load mapping" <input type="file" accept=".json" on:change=move |event| session.load_mapping(Offered::picked(&event)) />
                </label>
                <button disabled=session.is_reading on:click=save>"Save mapping"</button>
                <button class="quiet last" on:click=move |_| session.cancel_opening()>"Cancel"</button>
                <button class="primary" on:click=move |_| session.read_batch(session.rules.get(), Aim::Open)>"Open the data"</button>
            </div>
            {body}
        </section>
    }
}

#[component]
fn TableForm(form: Form) -> impl IntoView {
    let parts = Memo::new(move |_| form.source.read().also.len());
    let further = move |part: usize| {
        let remove = move || form.change(|source| drop(source.also.remove(part - 1)));
        view! {
            <section class="card source" aria-label=format!("Sheet {}", part + 1)>
                <div class="card-head">
                    <h2>{format!("More rows for {}", form.info().name)}</h2>
                    {Button::link("Remove this sheet").on_press(remove)}
                </div>
                <SourceForm form=Form::new(form.session, form.table, part, form.info()) />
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
fn SourceForm(form: Form) -> impl IntoView {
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

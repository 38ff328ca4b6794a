//! Joining sheets, filtering rows and collapsing repeated ones.

use super::fill_down::FillDown;
use super::form::SourceForm;
use crate::controls::{as_options, picker};
use crate::protocol::rules::{Field, Filter, Join, Repeats, Source, Test};
use leptos::prelude::*;

const TESTS: [(Test, &str); 6] = [
    (Test::Is, "is"),
    (Test::IsNot, "is not"),
    (Test::Contains, "contains"),
    (Test::AtLeast, "is at least"),
    (Test::AtMost, "is at most"),
    (Test::SameAs, "equals the column"),
];
const REPEATS: [(Repeats, &str); 7] = [
    (Repeats::Keep, "Keep them all"),
    (Repeats::Same, "Make them one, if they agree"),
    (Repeats::First, "Take the first"),
    (Repeats::Sum, "Add them up"),
    (Repeats::Mean, "Take the mean"),
    (Repeats::Max, "Take the largest"),
    (Repeats::Min, "Take the smallest"),
];

fn worded<T: Copy>(options: &[(T, &str)]) -> Vec<(T, String)> {
    options.iter().map(|&(value, words)| (value, words.to_owned())).collect()
}

#[component]
pub fn Joins(form: SourceForm) -> impl IntoView {
    let shapes = Memo::new(move |_| {
        form.source
            .read()
            .joins
            .iter()
            .map(|join| (join.sheet.clone(), join.on.len()))
            .collect::<Vec<_>>()
    });
    let others = move || {
        let source = form.source.get();
        let is_free = |name: &String| {
            source.sheet.as_ref() != Some(name)
                && source.joins.iter().all(|join| join.sheet != *name)
        };
        let names = form.sheets.get().into_iter().map(|sheet| sheet.name).filter(is_free);
        [(None, "Join another sheet…".to_owned())]
            .into_iter()
            .chain(names.map(|name| (Some(name.clone()), name)))
            .collect()
    };
    let add = move |sheet: Option<String>| {
        let Some(sheet) = sheet else { return };
        let on = vec![likely_key(form, &sheet)];
        form.change(|source| source.joins.push(Join { sheet, on, ..Join::default() }));
    };
    let show = move |(join, (sheet, pairs)): (usize, (String, usize))| {
        let sheet = StoredValue::new(sheet);
        let add_pair = move |_| {
            let pair = likely_key(form, &sheet.get_value());
            form.change(|source| source.joins[join].on.push(pair));
        };
        view! {
            <div class="join">
                <div class="rule">
                    <span>"Look each row up in " <b>{sheet.get_value()}</b></span>
                    <button class="quiet link" on:click=add_pair>"Add a key column"</button>
                    <button class="quiet link" on:click=move |_| form.change(|source| remove_join(source, join))>"Remove join"</button>
                </div>
                {(0..pairs).map(|pair| view! { <KeyPair form join pair sheet /> }).collect_view()}
                <FillDown form join=Some(join) />
            </div>
        }
    };
    view! {
        <div class="rules" hidden=move || form.sheets.read().len() == 1>
            <h3>"Columns from other sheets"</h3>
            {move || shapes.get().into_iter().enumerate().map(show).collect_view()}
            {move || {
                shapes.track();
                view! { <div class="rule">{picker("Join another sheet", others, || None, add)}</div> }
            }}
        </div>
    }
}

/// A heading that both sheets have, best one that the table reads.
fn likely_key(form: SourceForm, sheet: &str) -> (String, String) {
    let (own, its, source) = (form.own_labels(), form.labels_of(sheet), form.source.get());
    let is_read = |label: &&String| {
        source.columns.values().any(|field| *field == Field::Column((*label).clone()))
    };
    let mut shared = own.iter().filter(|label| its.contains(label));
    match shared.clone().find(is_read).or(shared.next()) {
        Some(label) => (label.clone(), label.clone()),
        None => {
            (own.first().cloned().unwrap_or_default(), its.first().cloned().unwrap_or_default())
        }
    }
}

fn remove_join(source: &mut Source, join: usize) {
    let gone = source.joins.remove(join).sheet;
    source
        .columns
        .retain(|_, field| !matches!(field, Field::Joined { sheet, .. } if *sheet == gone));
    source.filters.retain(|filter| filter.sheet.as_ref() != Some(&gone));
}

#[component]
fn KeyPair(
    form: SourceForm,
    join: usize,
    pair: usize,
    sheet: StoredValue<String>,
) -> impl IntoView {
    let current = move || {
        form.source
            .read()
            .joins
            .get(join)
            .and_then(|join| join.on.get(pair).cloned())
            .unwrap_or_default()
    };
    let set_own = move |label| form.change(|source| source.joins[join].on[pair].0 = label);
    let set_its = move |label| form.change(|source| source.joins[join].on[pair].1 = label);
    view! {
        <div class="rule">
            <span class="word">{if pair == 0 { "where" } else { "and" }}</span>
            {picker("Key column here", move || as_options(form.own_labels()), move || current().0, set_own)}
            "equals its"
            {picker(format!("Key column of {}", sheet.get_value()), move || as_options(form.labels_of(&sheet.get_value())), move || current().1, set_its)}
            <button class="quiet link" hidden=pair == 0 on:click=move |_| form.change(|source| drop(source.joins[join].on.remove(pair)))>"Remove"</button>
        </div>
    }
}

#[component]
pub fn Filters(form: SourceForm) -> impl IntoView {
    let count = Memo::new(move |_| form.source.read().filters.len());
    let add = move |_| {
        let column = form.own_labels().into_iter().next().unwrap_or_default();
        form.change(|source| {
            source.filters.push(Filter {
                sheet: None,
                column,
                test: Test::Contains,
                value: String::new(),
            })
        });
    };
    view! {
        <div class="rules">
            <h3>"Rows"</h3>
            <For each=move || 0..count.get() key=|&at| at let:at>
                <FilterRule form at />
            </For>
            <div class="rule">
                <button on:click=add>"Add a filter"</button>
            </div>
        </div>
    }
}

#[component]
fn FilterRule(form: SourceForm, at: usize) -> impl IntoView {
    let filter = Memo::new(move |_| form.source.read().filters.get(at).cloned());
    let address =
        move || filter.get().map(|filter| (filter.sheet, filter.column)).unwrap_or_default();
    let set_address = move |address| {
        form.change(|source| {
            let filter = &mut source.filters[at];
            (filter.sheet, filter.column) = address;
        })
    };
    let test = move || filter.get().map_or(Test::Is, |filter| filter.test);
    view! {
        <div class="rule">
            <span class="subject">"Keep only where"</span>
            {picker("Filter column", move || form.addresses(), address, set_address)}
            {picker("Filter test", || worded(&TESTS), test, move |test| form.change(|source| source.filters[at].test = test))}
            <input
                aria-label="Filter value"
                prop:value=move || filter.get().map(|filter| filter.value).unwrap_or_default()
                on:change=move |event| form.change(|source| source.filters[at].value = event_target_value(&event))
            />
            <button class="quiet link" on:click=move |_| form.change(|source| drop(source.filters.remove(at)))>"Remove filter"</button>
        </div>
    }
}

#[component]
pub fn RepeatsChoice(form: SourceForm) -> impl IntoView {
    let choose = move |repeats| form.change(|source| source.repeats = repeats);
    view! {
        <div class="rule">
            <span class="subject">"Repeated rows"</span>
            {picker("Repeated rows", || worded(&REPEATS), move || form.source.read().repeats, choose)}
        </div>
    }
}

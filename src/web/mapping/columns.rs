//! The sheet of a table, and the source of each of its columns.

use super::form::SourceForm;
use crate::controls::picker;
use crate::protocol::editing::ColumnInfo;
use crate::protocol::rules::{Field, Source};
use leptos::prelude::*;

#[component]
pub fn SheetChoice(form: SourceForm) -> impl IntoView {
    let sheets = move || {
        let named =
            form.sheets.get().into_iter().map(|sheet| (Some(sheet.name.clone()), sheet.name));
        [(None, "No sheet".to_owned())].into_iter().chain(named).collect()
    };
    let choose = move |sheet: Option<String>| {
        form.change(|source| {
            let also = std::mem::take(&mut source.also);
            *source = Source { sheet, also, ..Source::default() };
        })
    };
    let set_header_row = move |event| {
        form.change(|source| source.header_row = event_target_value(&event).parse().ok())
    };
    view! {
        <div class="rule">
            <span class="subject">"Sheet"</span>
            {picker("Sheet", sheets, move || form.own_sheet().map(|sheet| sheet.name), choose)}
            <label class="inline" hidden=move || form.own_sheet().is_none_or(|sheet| sheet.header_row == 0)>
                "with headings in row"
                <input type="number" min="1" prop:value=move || form.own_sheet().map(|sheet| sheet.header_row) on:change=set_header_row />
            </label>
        </div>
    }
}

#[component]
pub fn Columns(form: SourceForm) -> impl IntoView {
    let is_wide = Memo::new(move |_| form.source.read().is_wide());
    let end = move |label: &'static str,
                    open: &'static str,
                    field: fn(&mut Source) -> &mut Option<String>| {
        let options = move || {
            let labels = form.own_labels().into_iter().map(|label| (Some(label.clone()), label));
            [(None, open.to_owned())].into_iter().chain(labels).collect()
        };
        picker(
            label,
            options,
            move || field(&mut form.source.get()).take(),
            move |label| form.change(|source| *field(source) = label),
        )
    };
    let is_used =
        |column: &ColumnInfo| form.source.read_untracked().columns.contains_key(&column.name);
    let (usual, more): (Vec<_>, Vec<_>) =
        form.info().columns.into_iter().partition(|column| !column.is_extra || is_used(column));
    let choices = move |columns: Vec<ColumnInfo>| {
        columns.into_iter().map(|column| view! { <ColumnChoice form column /> }).collect_view()
    };
    let has_more = !more.is_empty();
    view! {
        <div class="rules">
            <h3>"Columns"</h3>
            {choices(usual)}
            <details hidden=!has_more>
                <summary>"More columns that exports have"</summary>
                <div class="more">{choices(more)}</div>
            </details>
            <Show when=move || is_wide.get()>
                <div class="rule">
                    <span class="subject">"Headings from"</span>
                    {end("First heading", "the first", |source| &mut source.first_heading)}
                    "to"
                    {end("Last heading", "the last", |source| &mut source.last_heading)}
                </div>
            </Show>
        </div>
    }
}

#[component]
fn ColumnChoice(form: SourceForm, column: ColumnInfo) -> impl IntoView {
    let (name, holds_numbers) = (StoredValue::new(column.name.clone()), column.holds_numbers);
    let field = Memo::new(move |_| form.source.read().columns.get(&name.get_value()).cloned());
    let set = move |field: Option<Field>| {
        form.change(|source| match field {
            Some(field) => drop(source.columns.insert(name.get_value(), field)),
            None => drop(source.columns.remove(&name.get_value())),
        });
    };
    let options = move || {
        let mut options = vec![
            (None, "Not given".to_owned()),
            (Some(Field::Value(String::new())), "One value for all rows".to_owned()),
        ];
        if holds_numbers && form.source.read().sheet.is_some() {
            options.push((Some(Field::Formula(String::new())), "A formula".to_owned()));
        }
        if form.info().may_be_wide && form.source.read().sheet.is_some() {
            options.push(match holds_numbers {
                true => (Some(Field::Cells), "The cells under the headings".to_owned()),
                false => {
                    (Some(Field::Headings), format!("The headings, one per {}", name.get_value()))
                }
            });
        }
        let as_field = |(sheet, column): (Option<String>, String)| match sheet {
            Some(sheet) => Field::Joined { sheet, column },
            None => Field::Column(column),
        };
        options.extend(
            form.addresses().into_iter().map(|(address, words)| (Some(as_field(address)), words)),
        );
        options
    };
    let typed = Memo::new(move |_| match field.get() {
        Some(Field::Value(text) | Field::Formula(text)) => Some(text),
        _ => None,
    });
    let is_formula = Memo::new(move |_| matches!(*field.read(), Some(Field::Formula(_))));
    let with_text =
        move |text| Some(if is_formula.get() { Field::Formula(text) } else { Field::Value(text) });
    let current = move || typed.get().map_or(field.get(), |_| with_text(String::new()));
    let hint = move || match (is_formula.get(), holds_numbers) {
        (true, _) => "[Ordered] - [Shipped]",
        (_, true) => "Enter a number",
        _ => "Enter a name",
    };
    let set_unit = move |event| {
        form.change(|source| match event_target_value(&event).trim() {
            "" => drop(source.units.remove(&name.get_value())),
            unit => drop(source.units.insert(name.get_value(), unit.to_owned())),
        });
    };
    let unit = move || form.source.read().units.get(&name.get_value()).cloned().unwrap_or_default();
    view! {
        <div class="rule">
            <span class="subject" data-tip=column.guidance.clone()>
                {column.name.clone()} <span class="note">{(!column.is_required).then_some(" optional")}</span>
            </span>
            {picker(format!("Source of {}", column.name), options, current, set)}
            <input
                hidden=move || typed.read().is_none()
                class:formula=is_formula
                required=column.is_required
                aria-label=move || format!("{} of {}", if is_formula.get() { "Formula" } else { "Value" }, name.get_value())
                placeholder=hint
                prop:value=move || typed.get().unwrap_or_default()
                on:change=move |event| set(with_text(event_target_value(&event)))
            />
            <input
                class="unit"
                hidden=move || !holds_numbers || field.read().is_none()
                aria-label=format!("Unit of {}", column.name)
                placeholder="Unit"
                prop:value=unit
                on:change=set_unit
            />
        </div>
    }
}

//! The sheet of a table, and the source of each of its columns.

use super::form::Form;
use crate::controls::{When, picker};
use leptos::prelude::*;
use lotwise::internal::editing::ColumnInfo;
use lotwise::internal::rules::{Field, Source};

#[component]
pub fn SheetChoice(form: Form) -> impl IntoView {
    let sheets = move || {
        let named =
            form.sheets.get().into_iter().map(|sheet| (Some(sheet.name.clone()), sheet.name));
        [(None, "No sheet".to_owned())].into_iter().chain(named).collect()
    };
    let choose = move |sheet| form.change(|source| *source = Source { sheet, ..Source::default() });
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
pub fn Columns(form: Form) -> impl IntoView {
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
    view! {
        <div class="rules">
            <h3>"Columns"</h3>
            {form.info().columns.into_iter().map(|column| view! { <ColumnChoice form column /> }).collect_view()}
            <When holds=move || is_wide.get()>
                <div class="rule">
                    <span class="subject">"Headings from"</span>
                    {end("First heading", "the first", |source| &mut source.first_heading)}
                    "to"
                    {end("Last heading", "the last", |source| &mut source.last_heading)}
                </div>
            </When>
        </div>
    }
}

#[component]
fn ColumnChoice(form: Form, column: ColumnInfo) -> impl IntoView {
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
    let constant =
        Memo::new(
            move |_| if let Some(Field::Value(text)) = field.get() { Some(text) } else { None },
        );
    let current = move || constant.get().map_or(field.get(), |_| Some(Field::Value(String::new())));
    view! {
        <div class="rule">
            <span class="subject" data-tip=column.guidance.clone()>
                {column.name.clone()} <span class="note">{(!column.is_required).then_some(" optional")}</span>
            </span>
            {picker(format!("Source of {}", column.name), options, current, set)}
            <input
                hidden=move || constant.read().is_none()
                required=column.is_required
                aria-label=format!("Value of {}", column.name)
                placeholder=if holds_numbers { "Enter a number" } else { "Enter a name" }
                prop:value=move || constant.get().unwrap_or_default()
                on:change=move |event| set(Some(Field::Value(event_target_value(&event))))
            />
        </div>
    }
}

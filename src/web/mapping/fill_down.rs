//! Columns in which an empty cell repeats the one above.

use super::form::SourceForm;
use crate::controls::{Button, live, picker};
use crate::protocol::rules::Source;
use leptos::prelude::*;

/// Of the table's own sheet, or of the one that it joins at this position.
#[component]
pub fn FillDown(form: SourceForm, join: Option<usize>) -> impl IntoView {
    let change = move |change: &dyn Fn(&mut Vec<String>)| {
        form.change(|source| filled_in(source, join).into_iter().for_each(change));
    };
    let filled = Memo::new(move |_| filled_in(&mut form.source.get(), join).cloned());
    let joined = move || Some(form.source.read().joins.get(join?)?.sheet.clone());
    let others = move || {
        let labels = joined().map_or_else(|| form.own_labels(), |sheet| form.labels_of(&sheet));
        let free =
            labels.into_iter().filter(|it| filled.read().iter().flatten().all(|other| other != it));
        let free = free.map(|label| (Some(label.clone()), label));
        [(None, "Choose a column…".to_owned())].into_iter().chain(free).collect()
    };
    let entry = move |label: String| {
        let (button, words) = (Button::link("Remove").of(&label), label.clone());
        let remove = move || change(&|filled| filled.retain(|other| *other != label));
        view! { <span><b>{words}</b> {button.on_press(remove)}</span> }
    };
    live(move || {
        let name =
            untrack(joined).map_or("Fill down".to_owned(), |it| format!("Fill down in {it}"));
        let add = move |label: Option<String>| change(&|filled| filled.extend(label.clone()));
        view! {
            <div class="rule">
                <span class="subject" data-tip="An empty cell repeats the one above it.">"Fill down"</span>
                {picker(name, others, || None, add)}
                {filled.get().into_iter().flatten().map(entry).collect_view()}
            </div>
        }
        .into_any()
    })
}

fn filled_in(source: &mut Source, join: Option<usize>) -> Option<&mut Vec<String>> {
    match join {
        None => Some(&mut source.fill_down),
        Some(at) => source.joins.get_mut(at).map(|join| &mut join.fill_down),
    }
}

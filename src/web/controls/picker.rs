//! A drop-down list of values of any type.

use leptos::prelude::*;

pub fn picker<T: Clone + PartialEq + Send + Sync + 'static>(
    label: impl Into<String>,
    options: impl Fn() -> Vec<(T, String)> + Send + Sync + 'static,
    current: impl Fn() -> T + Send + Sync + 'static,
    on_pick: impl Fn(T) + Send + Sync + 'static,
) -> AnyView {
    let options = Memo::new(move |_| options());
    let words =
        Signal::derive(move || options.read().iter().map(|(_, words)| words.clone()).collect());
    let chosen = Signal::derive(move || {
        let current = current();
        options.read().iter().position(|(value, _)| *value == current)
    });
    let on_pick = Callback::new(move |at: usize| {
        let picked = options.read().get(at).map(|(value, _)| value.clone());
        picked.into_iter().for_each(&on_pick);
    });
    list(label.into(), words, chosen, on_pick)
}

/// Each text as its own value.
pub fn as_options(texts: Vec<String>) -> Vec<(String, String)> {
    texts.into_iter().map(|text| (text.clone(), text)).collect()
}

/// Apart from [`picker`], so that the page holds this code once and not for each type.
fn list(
    label: String,
    words: Signal<Vec<String>>,
    chosen: Signal<Option<usize>>,
    on_pick: Callback<usize>,
) -> AnyView {
    let (words, chosen) = (Memo::new(move |_| words.get()), Memo::new(move |_| chosen.get()));
    let option = move |(at, words): (usize, String)| view! { <option value=at prop:selected=move || chosen.get() == Some(at)>{words}</option> };
    let pick =
        move |event| event_target_value(&event).parse().into_iter().for_each(|at| on_pick.run(at));
    view! {
        <select aria-label=label on:change=pick>
            <option hidden disabled prop:selected=move || chosen.get().is_none()>"Choose…"</option>
            {move || words.get().into_iter().enumerate().map(option).collect_view()}
        </select>
    }
    .into_any()
}

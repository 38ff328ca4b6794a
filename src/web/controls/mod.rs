//! Buttons, fields and dialogs. Each gives a view of one type, so that the page holds its code
//! once.

mod button;
mod dialog;
mod picker;
mod subject_picker;
mod target_picker;

pub use button::Button;
pub use dialog::{DialogFrame, Dialogs};
pub use picker::{as_options, picker};
pub use subject_picker::SubjectPicker;
pub use target_picker::TargetPicker;

use leptos::prelude::*;

/// A control under a visible label. The control names itself for screen readers.
pub fn field(label: &str, control: AnyView) -> AnyView {
    view! { <div class="field"><span aria-hidden="true">{label.to_owned()}</span>{control}</div> }
        .into_any()
}

pub fn text_field(label: &'static str, text: RwSignal<String>) -> AnyView {
    bound_field(label, text.into(), Callback::new(move |typed| text.set(typed)))
}

/// For a text that is kept elsewhere.
pub fn bound_field(
    label: &'static str,
    text: Signal<String>,
    on_type: Callback<String>,
) -> AnyView {
    let on_input = move |event| on_type.run(event_target_value(&event));
    let input =
        view! { <input aria-label=label autocomplete="off" prop:value=text on:input=on_input /> };
    field(label, input.into_any())
}

/// Drawn again whenever a signal that it reads changes.
pub fn live(content: impl Fn() -> AnyView + Send + Sync + 'static) -> AnyView {
    let content: Box<dyn Fn() -> AnyView + Send + Sync> = Box::new(content);
    content.into_any()
}

/// Drawn afresh each time that the condition comes to hold.
pub fn when(
    condition: impl Fn() -> bool + Send + Sync + 'static,
    content: impl Fn() -> AnyView + Send + Sync + 'static,
) -> AnyView {
    fn boxed(condition: Box<dyn Fn() -> bool + Send + Sync>, content: ChildrenFn) -> AnyView {
        let holds = Memo::new(move |_| condition());
        live(move || if holds.get() { untrack(|| content()) } else { ().into_any() })
    }
    boxed(Box::new(condition), std::sync::Arc::new(content))
}

pub fn note(text: impl Into<String>) -> AnyView {
    group("note", vec![text.into().into_any()])
}

pub fn group(class: &'static str, parts: Vec<AnyView>) -> AnyView {
    view! { <div class=class>{parts}</div> }.into_any()
}

pub fn list(class: &'static str, entries: Vec<AnyView>) -> AnyView {
    let entries = entries.into_iter().map(|entry| view! { <li>{entry}</li> });
    view! { <ul class=class>{entries.collect_view()}</ul> }.into_any()
}

pub fn card(title: &'static str, about: &'static str, parts: Vec<AnyView>) -> AnyView {
    view! {
        <section class="card form" aria-label=title>
            <div><h2>{title}</h2><p class="note">{about}</p></div>
            {parts}
        </section>
    }
    .into_any()
}

/// A number of 0 or more, with a decimal point or comma. `1,234` is refused, since it can mean two.
pub fn quantity_in(text: &str) -> Option<f64> {
    let text = text.trim();
    let is_ambiguous = text.split_once(',').is_some_and(|(_, decimals)| decimals.len() == 3);
    let quantity = text.replace(',', ".").parse::<f64>().ok();
    quantity.filter(|quantity| !is_ambiguous && quantity.is_finite() && *quantity >= 0.0)
}

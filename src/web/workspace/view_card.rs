//! Views as cards. Each stays in place as better plans arrive, so that focus and scroll do too.

use crate::figures::{AnyFigure, IsOnPaper, Shown};
use crate::report::{Choice, Figure, View, svg};
use crate::session::Session;
use leptos::ev;
use leptos::prelude::*;
use std::sync::Arc;

/// More are listed only once the user turns to their chooser, since laying them out is slow.
const MOST_OPTIONS_AT_ONCE: usize = 300;

#[derive(Clone, Copy)]
pub struct Printing {
    /// The one view to print, while its Print button has the print dialog open.
    pub only: RwSignal<Option<String>>,
    is_on_paper: RwSignal<bool>,
}

impl Printing {
    pub fn new() -> Self {
        let (only, is_on_paper) = (RwSignal::new(None), RwSignal::new(false));
        window_event_listener(ev::beforeprint, move |_| is_on_paper.set(true));
        window_event_listener(ev::afterprint, move |_| {
            only.set(None);
            is_on_paper.set(false);
        });
        Self { only, is_on_paper }
    }
}

pub fn view_cards(views: Signal<Vec<Arc<View>>>, on_choose: Callback<Choice>) -> AnyView {
    let ids = move || views.read().iter().map(|view| view.id.clone()).collect::<Vec<_>>();
    view! { <For each=ids key=String::clone let:id><ViewCard id views on_choose /></For> }
        .into_any()
}

#[component]
fn ViewCard(
    id: String,
    views: Signal<Vec<Arc<View>>>,
    on_choose: Callback<Choice>,
) -> impl IntoView {
    let session = expect_context::<Session>();
    let Printing { only: printing, is_on_paper } = expect_context();
    let id = StoredValue::new(id);
    let view =
        Memo::new(move |_| views.read().iter().find(|view| view.id == id.get_value()).cloned());
    let is_printed = Memo::new(move |_| printing.get() == Some(id.get_value()));
    provide_context(IsOnPaper(Signal::derive(move || is_printed.get() || is_on_paper.get())));

    let chooser = Memo::new(move |_| view.get()?.chooser.clone());
    let label = Memo::new(move |_| chooser.get().map(|chooser| chooser.label));
    let options =
        Memo::new(move |_| chooser.get().map(|chooser| chooser.options).unwrap_or_default());
    let chosen = Memo::new(move |_| chooser.read().as_ref().map(|chooser| chooser.chosen));
    let is_in_use = RwSignal::new(false);
    let entries = move || {
        let (options, chosen) = (options.get(), chosen.get());
        let lists_all = options.len() <= MOST_OPTIONS_AT_ONCE || is_in_use.get();
        let listed =
            options.into_iter().enumerate().filter(|&(at, _)| lists_all || Some(at) == chosen);
        let option = |(at, name): (usize, String)| {
            let is_chosen = Some(at) == chosen;
            view! { <option value=at prop:selected=is_chosen>{name}</option> }
        };
        listed.map(option).collect_view()
    };
    let list_all = move || {
        if !is_in_use.get_untracked() {
            is_in_use.set(true);
        }
    };
    let choose = move |event| {
        let position = event_target_value(&event).parse().unwrap_or(0);
        let words = options.read_untracked().get(position).cloned().unwrap_or_default();
        on_choose.run(Choice { view: id.get_value(), words, position });
    };
    let print = move |_| {
        printing.set(Some(id.get_value()));
        // The rows that were held back must be in the page first.
        request_animation_frame(|| drop(window().print()));
    };
    let has_chart = move || {
        view.get().is_some_and(|view| {
            view.figures.iter().any(|figure| !matches!(figure, Figure::Listing(_)))
        })
    };
    let save_chart = move |_| {
        let chart = view.get_untracked().and_then(|view| svg::document(&view)).unwrap_or_default();
        session.download(&format!("{}.svg", id.get_value()), chart.as_bytes());
    };
    let figure_count = Memo::new(move |_| view.get().map_or(0, |view| view.figures.len()));
    view! {
        <section class="card view" class:printed=is_printed data-view=id.get_value()>
            <div class="card-head">
                <div>
                    <h2>{move || view.get().map(|view| view.title.clone())}</h2>
                    <p class="note">{move || view.get().map(|view| view.note.clone())}</p>
                </div>
                <div class="tools">
                    <Show when=move || label.with(Option::is_some)>
                        <select aria-label=label on:change=choose on:pointerenter=move |_| list_all() on:focus=move |_| list_all()>
                            {entries}
                        </select>
                    </Show>
                    <Show when=move || view.get().is_some_and(|view| view.printable)>
                        <button disabled=move || session.is_catching_up() on:click=print>"Print"</button>
                    </Show>
                    <Show when=has_chart>
                        <button class="quiet link" on:click=save_chart>"Save as SVG"</button>
                    </Show>
                </div>
            </div>
            <div class="figures">
                <For each=move || 0..figure_count.get() key=|&at| at let:at>
                    <AnyFigure shown=Memo::new(move |_| Some(Shown(view.get()?, at))) />
                </For>
            </div>
        </section>
    }
}

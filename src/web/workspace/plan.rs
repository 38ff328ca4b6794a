//! The plan: its headline, then its views.

use super::headline::Headline;
use super::view_card::ViewCard;
use crate::session::Session;
use leptos::ev;
use leptos::prelude::*;

#[component]
pub fn Plan() -> impl IntoView {
    let session = expect_context::<Session>();
    // The one view to print, while its Print button has the print dialog open.
    let printing = RwSignal::new(None::<String>);
    let is_on_paper = RwSignal::new(false);
    window_event_listener(ev::beforeprint, move |_| is_on_paper.set(true));
    window_event_listener(ev::afterprint, move |_| {
        printing.set(None);
        is_on_paper.set(false);
    });
    let ids = move || {
        session.views.with(|views| views.iter().map(|view| view.id.clone()).collect::<Vec<_>>())
    };
    view! {
        <div class="plan" class:printing-one=move || printing.with(Option::is_some)>
            <Headline />
            <For each=ids key=String::clone let:id>
                <ViewCard id printing is_on_paper />
            </For>
        </div>
    }
}

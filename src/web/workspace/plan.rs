//! The plan: its headline and pins, then its views.

use super::headline::Headline;
use super::inspector::Inspector;
use super::pins::Pins;
use super::view_card::{Printing, view_cards};
use crate::protocol::kinds::StepPlace;
use crate::session::Session;
use crate::what_if::Steps;
use leptos::prelude::*;

#[component]
pub fn Plan() -> impl IntoView {
    let (session, printing) = (expect_context::<Session>(), expect_context::<Printing>());
    let frame = NodeRef::<leptos::html::Div>::new();
    let height = StoredValue::new(0);
    // Measured before the views go, so that the page does not jump when a pin is set.
    let measure =
        move |_| height.set_value(frame.get_untracked().map_or(0, |frame| frame.offset_height()));
    let least_height = move || {
        format!("{}px", if session.views.are_coming_back.get() { height.get_value() } else { 0 })
    };
    let choose = Callback::new(move |choice| session.choose(choice));
    let is_catching_up = move || session.is_catching_up().to_string();
    view! {
        <div class="plan" aria-busy=is_catching_up class:printing-one=move || printing.only.with(Option::is_some) style:min-height=least_height node_ref=frame on:click=measure>
            <Headline />
            <Pins />
            {view_cards(session.views.shown.into(), choose)}
            {expect_context::<Steps>().draw(StepPlace::Plan)}
            <Inspector />
        </div>
    }
}

//! What the files leave open, asked with the place where it first arises.

use crate::controls::When;
use crate::session::Session;
use leptos::prelude::*;
use lotwise::internal::Question;
use lotwise::internal::format::capitalised;

#[component]
pub fn Questions() -> impl IntoView {
    let session = expect_context::<Session>();
    let ask = move |Question { error, topic, choices }: Question| {
        let choice = |(answer, words): (String, String)| {
            let topic = topic.clone();
            view! { <button on:click=move |_| session.answer(&topic, &answer)>{words}</button> }
        };
        view! {
            <div class="question">
                <p class="note">{error.place()}</p>
                <p>{capitalised(&error.cause) + "."}</p>
                <div class="tools">{choices.into_iter().map(choice).collect_view()}</div>
            </div>
        }
    };
    view! {
        <When holds=move || !session.questions.with(Vec::is_empty)>
            <section class="card asking" role="alert" data-testid="questions">
                <div class="card-head">
                    <h2>"Which is meant?"</h2>
                    <button class="quiet" on:click=move |_| session.cancel_opening()>"Cancel"</button>
                </div>
                {move || session.questions.get().into_iter().map(ask).collect_view()}
            </section>
        </When>
    }
}

//! What the files leave open, asked with the place where it first arises.

use crate::controls::live;
use crate::protocol::question::{Entry, Question};
use crate::report::format::capitalised;
use crate::session::Session;
use leptos::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub enum QuestionGroup {
    Choice,
    /// The one answer is to go on without it.
    LeftOut,
}

impl QuestionGroup {
    fn of(question: &Question) -> Self {
        let has_choice = question.choices.len() > 1 || question.entry.is_some();
        if has_choice { Self::Choice } else { Self::LeftOut }
    }
}

#[component]
pub fn Questions(sort: QuestionGroup) -> impl IntoView {
    let session = expect_context::<Session>();
    let questions = Memo::new(move |_| {
        let all =
            session.reading.what_was_read().map(|read| read.questions.clone()).unwrap_or_default();
        all.into_iter().filter(|question| QuestionGroup::of(question) == sort).collect::<Vec<_>>()
    });
    // Each keeps its fields while answers change, so that the keyboard stays where it is.
    let ask = move |first: Question| {
        let question = Memo::new(move |last: Option<&Question>| {
            let found = questions.read().iter().find(|it| it.topic == first.topic).cloned();
            found.unwrap_or_else(|| last.unwrap_or(&first).clone())
        });
        view! { <Asked question /> }
    };
    view! {
        <Show when=move || !questions.read().is_empty()>
            <section class="card asking">
                <h2>{if sort == QuestionGroup::Choice { "Questions" } else { "To be accepted" }}</h2>
                <For each=move || questions.get() key=|question| question.topic.clone() children=ask />
            </section>
        </Show>
    }
}

#[component]
fn Asked(question: Memo<Question>) -> impl IntoView {
    let session = expect_context::<Session>();
    let answer = move |answer: &str| session.answer(&question.get_untracked().topic, answer);
    let choices = Memo::new(move |_| question.read().choices.clone());
    let choice = move |(value, words): (String, String)| {
        if QuestionGroup::of(&question.read_untracked()) == QuestionGroup::LeftOut {
            return view! { <p>{words + "."}</p> }.into_any();
        }
        let own = value.clone();
        view! {
            <label>
                <input type="radio" name=question.get_untracked().topic prop:checked=move || question.read().answer == own on:change=move |_| answer(&value) />
                {words}
            </label>
        }
        .into_any()
    };
    let entry = question.get_untracked().entry.map(|entry| {
        let (words, sort) = match entry {
            Entry::Date => ("Another date", "date"),
            Entry::Number => ("Another number", "number"),
        };
        let entered = Memo::new(move |_| {
            let Question { answer, choices, .. } = question.get();
            if choices.iter().any(|(value, _)| *value == answer) { String::new() } else { answer }
        });
        let enter = move |event| {
            let (text, (suggestion, _)) = (event_target_value(&event), choices.get().remove(0));
            answer(if text.is_empty() { &suggestion } else { &text });
        };
        view! { <label>{words} <input type=sort step="any" prop:value=entered on:change=enter /></label> }
    });
    view! {
        <fieldset class="question">
            <legend>{move || capitalised(&question.read().error.cause) + "."}</legend>
            <p class="note">{move || question.read().error.place()}</p>
            {live(move || choices.get().into_iter().map(choice).collect_view().into_any())}
            {entry}
        </fieldset>
    }
}

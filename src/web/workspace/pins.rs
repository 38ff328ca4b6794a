//! The pins in force, and freezing the first periods.

use crate::browser::focus_soon;
use crate::controls::{Button, SubjectPicker, field, group, list, live, note, picker, when};
use crate::report::format::{counted, labelled};
use crate::session::{PinRow, Session};
use leptos::prelude::*;
use std::collections::HashSet;

const MOST_LISTED: usize = 20;

#[component]
pub fn Pins() -> impl IntoView {
    let session = expect_context::<Session>();
    let (pins, has_plan) = (Memo::new(move |_| session.pins()), session.plan.exists());
    let shows_more = RwSignal::new(false);
    let more = move || group("form", vec![freezing(session), naming(session)]);
    let hint = move || {
        let offer =
            session.project.pinned_whole().map_or("edit, pin or forbid it".to_owned(), |whole| {
                format!("edit it, or to pin its {whole} as it is")
            });
        format!("Click a cell or a row of the plan to see why it is there, and to {offer}.")
    };
    view! {
        <section class="card form pins" aria-label="Pins" tabindex="-1" hidden=move || !has_plan.get() && pins.read().is_empty()>
            <div class="card-head">
                <div>
                    <h2>"Pins"</h2>
                    <p class="note">{hint}</p>
                </div>
                <button
                    aria-expanded=move || shows_more.get().to_string()
                    hidden=move || !session.project.has_periods()
                    disabled=move || !has_plan.get()
                    on:click=move |_| shows_more.set(!shows_more.get())
                >
                    "Freeze or pin…"
                </button>
            </div>
            {when(move || shows_more.get() && has_plan.get() && session.project.has_periods(), more)}
            {live(move || listed(session, &pins.read()))}
        </section>
    }
}

/// Whether it is a freeze of one of these periods, or was set by one.
fn is_of_freeze(pin: &PinRow, frozen: &[String]) -> bool {
    (pin.is_freeze() || pin.is_set_by_freeze) && frozen.iter().any(|period| period == pin.period())
}

/// The freezes and their pins are one entry, and so are the pins of a whole thing.
fn listed(session: Session, pins: &[PinRow]) -> AnyView {
    let period = |pin: &PinRow| pin.period().to_owned();
    let frozen: Vec<String> = pins.iter().filter(|pin| pin.is_freeze()).map(period).collect();
    let (whole, mut seen) = (session.project.pinned_whole(), HashSet::new());
    let mut single: Vec<&PinRow> = pins.iter().filter(|pin| !is_of_freeze(pin, &frozen)).collect();
    single.retain(|pin| whole.is_none_or(|whole| seen.insert(pin.subject.name(whole))));
    let entry = |words: String, action: &'static str, is_unwanted: Box<dyn Fn(&PinRow) -> bool>| {
        let remove = Button::link(action).of(&words).on_press(move || {
            session.unpin(&is_unwanted);
            focus_soon(".pins");
        });
        group("chip", vec![words.into_any(), remove])
    };
    let mut entries = Vec::new();
    if !frozen.is_empty() {
        let names: Vec<String> = frozen.iter().map(|name| labelled("period", name)).collect();
        let words = if let [first, _, _, .., last] = &names[..] {
            format!("Frozen: {} periods, {first} to {last}", names.len())
        } else {
            format!("Frozen: {}", names.join(", "))
        };
        entries.push(entry(words, "Unfreeze", Box::new(move |pin| is_of_freeze(pin, &frozen))));
    }
    for &pin in single.iter().take(MOST_LISTED) {
        if let Some(whole) = whole {
            let name = pin.subject.name(whole).unwrap_or_default().to_owned();
            let words = format!("{} stays as it is", labelled(whole, &name));
            entries.push(entry(
                words,
                "Unpin",
                Box::new(move |pin| pin.subject.name(whole) == Some(&name)),
            ));
            continue;
        }
        let state = if pin.quantity == "0" {
            "is forbidden".to_owned()
        } else {
            format!("is fixed at {}", pin.quantity)
        };
        let own = pin.clone();
        entries.push(entry(
            format!("{} {state}", pin.subject.title()),
            "Unpin",
            Box::new(move |pin| *pin == own),
        ));
    }
    if let Some(more) = single.len().checked_sub(MOST_LISTED).filter(|&more| more > 0) {
        entries.push(note(format!("And {} under Data.", counted(more as f64, "more pin"))));
    }
    if entries.len() > 1 {
        entries.push(Button::link("Unpin all").on_press(move || session.unpin(&|_| true)));
    }
    (!entries.is_empty()).then(|| list("chips", entries)).into_any()
}

fn freezing(session: Session) -> AnyView {
    let count = RwSignal::new(1);
    let periods = move || (1..).zip(session.periods()).collect();
    let last = picker(
        "Freeze up to and including",
        periods,
        move || count.get(),
        move |picked| count.set(picked),
    );
    let freeze = Button::new("Freeze").on_press(move || {
        session.freeze(count.get());
        focus_soon(".pins");
    });
    group("fields", vec![field("Freeze up to and including", last), freeze])
}

/// For a decision that the plan does not make, and that no list shows.
fn naming(session: Session) -> AnyView {
    let sorts = Memo::new(move |_| {
        session.project.info.get().map(|instance| instance.decisions.clone()).unwrap_or_default()
    });
    let subject = SubjectPicker::new(session, sorts, Signal::stored(usize::MAX));
    let open = Button::new("Edit or pin")
        .on_press(move || session.plan.selected.set(subject.chosen.get()));
    group("fields", vec![subject.draw(), open])
}

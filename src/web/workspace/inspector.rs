//! The decisions behind a click: what they serve, why they are there, and what can be done to them.

use super::trial::Edits;
use crate::browser::{find, focus_soon};
use crate::controls::{Button, field, group, list, live, note, quantity_in, when};
use crate::figures::selector_of;
use crate::protocol::answers::Inspected;
use crate::protocol::messages::{PlanQuestion, Reply};
use crate::report::Subject;
use crate::report::format::{amount, counted};
use crate::session::Session;
use leptos::prelude::*;
use leptos::{ev, html};

pub const PANEL: &str = ".inspector";
const MOST_SHOWN: usize = 30;
const MOST_SERVED: usize = 12;

#[component]
pub fn Inspector() -> impl IntoView {
    let session = expect_context::<Session>();
    let (selected, edits) = (session.plan.selected, Edits::new(session));
    let answer = session.follow(Box::new(move || {
        session.views.plan_number.track();
        session.about_plan(PlanQuestion::Inspect(selected.get()?))
    }));
    let found = Memo::new(move |_| match answer.get() {
        Some(Ok(Reply::Inspected(found))) => found,
        _ => Vec::new(),
    });
    let remark = move || match (answer.get(), found.read().len()) {
        (Some(Err(cause)), _) => cause,
        (None, _) if session.run.is_solving() || session.views.are_coming_back.get() => {
            "Solving…".to_owned()
        }
        (None, _) if session.plan.found().is_none() => "There is no plan.".to_owned(),
        (Some(_), 0) => "No plan can make this decision.".to_owned(),
        (_, count) if count > MOST_SHOWN => {
            format!("The first {MOST_SHOWN} of {} are shown.", counted(count as f64, "decision"))
        }
        _ => String::new(),
    };
    Effect::new(move || {
        if let Some(subject) = &*selected.read() {
            keep_in_sight(subject);
            focus_soon(PANEL);
        }
    });
    let close = move || {
        let opener = selected.get().and_then(|subject| find(&selector_of(&subject)));
        selected.set(None);
        edits.discard();
        drop(opener.or_else(|| find(".pins")).map(|opener| opener.focus()));
    };
    let on_key = move |event: ev::KeyboardEvent| {
        if event.key() == "Escape" {
            close();
        }
    };
    let panel = move || {
        let subjects = move || {
            found.read().iter().take(MOST_SHOWN).map(|one| one.subject.clone()).collect::<Vec<_>>()
        };
        let highlight =
            move || selected.get().map(|subject| selector_of(&subject) + "{--picked:var(--ink)}");
        view! {
            <aside class="card form inspector" aria-label="Decision" tabindex="-1" on:keydown=on_key>
                <style>{highlight}</style>
                <div class="card-head">
                    <h2>{move || selected.get().map(|subject| subject.title())}</h2>
                    {Button::link("Close").on_press(close)}
                </div>
                <div class="decisions">
                    <For each=subjects key=Subject::clone children=move |subject| decision(session, edits, found, subject) />
                </div>
                {live(move || Some(remark()).filter(|remark| !remark.is_empty()).map(note).into_any())}
                {edits.draw()}
            </aside>
        }
        .into_any()
    };
    when(move || selected.read().is_some(), panel)
}

/// The panel covers up to the lower half of the window.
fn keep_in_sight(subject: &Subject) -> Option<()> {
    let place = find(&selector_of(subject))?.get_bounding_client_rect();
    let half = window().inner_height().ok()?.as_f64()? / 2.0;
    (half < place.bottom() && place.top() < 2.0 * half)
        .then(|| window().scroll_by_with_x_and_y(0.0, place.bottom() - half))
}

fn decision(
    session: Session,
    edits: Edits,
    found: Memo<Vec<Inspected>>,
    subject: Subject,
) -> AnyView {
    let (title, subject) = (subject.title(), StoredValue::new(subject));
    let own = Memo::new(move |_| {
        found.read().iter().find(|one| one.subject == *subject.read_value()).cloned()
    });
    let planned = Memo::new(move |_| own.get().map_or(0.0, |own| own.quantity));
    let typed = Memo::new(move |_| edits.typed(&subject.read_value()));
    let wanted = move || typed.get().map_or(Some(planned.get()), |text| quantity_in(&text));
    let is_pinned = move || own.get().is_some_and(|own| own.is_pinned);

    let input = NodeRef::<html::Input>::new();
    Effect::new(move || {
        let text = typed.get().unwrap_or_else(|| ((planned.get() * 1e6).round() / 1e6).to_string());
        input
            .get()
            .filter(|input| input.value() != text)
            .into_iter()
            .for_each(|input| input.set_value(&text));
    });
    let on_input = move |event| edits.set(subject.get_value(), event_target_value(&event));
    let quantity = view! { <input aria-label=format!("Quantity of {title}") inputmode="decimal" autocomplete="off" node_ref=input on:input=on_input /> };

    let pin_at = move |quantity: Option<f64>| {
        quantity
            .into_iter()
            .for_each(|quantity| session.pin(vec![(subject.get_value(), quantity)]));
        focus_soon(PANEL);
    };
    let unpin = move || {
        session.unpin_one(&subject.read_value());
        focus_soon(PANEL);
    };
    let can_pin = move || {
        wanted().is_some_and(|wanted| wanted > 0.0 && (wanted != planned.get() || !is_pinned()))
    };
    let whole = untrack(|| session.project.pinned_whole());
    let controls = vec![
        field("Quantity", quantity.into_any()),
        Button::new(&whole.map_or("Pin".to_owned(), |whole| format!("Pin the whole {whole}")))
            .of(&title)
            .enabled(can_pin)
            .on_press(move || pin_at(wanted())),
        whole
            .is_none()
            .then(|| {
                Button::new("Forbid")
                    .of(&title)
                    .enabled(move || !is_pinned() || planned.get() > 0.0)
                    .on_press(move || pin_at(Some(0.0)))
            })
            .into_any(),
        when(is_pinned, move || {
            Button::link("Unpin").of(&subject.read_value().title()).on_press(unpin)
        }),
    ];
    let is_alone = move || {
        session.plan.selected.get().is_some_and(|selected| selected.is_same(&subject.read_value()))
    };
    let heading = view! { <h3 hidden=is_alone>{title}</h3> }.into_any();
    group(
        "decision",
        vec![
            heading,
            group("fields", controls),
            live(move || own.get().map(explanation).into_any()),
        ],
    )
}

fn explanation(Inspected { serves, reasons, .. }: Inspected) -> AnyView {
    let mut served: Vec<String> = serves
        .iter()
        .take(MOST_SERVED)
        .map(|(what, units)| format!("{what}: {}", amount(*units)))
        .collect();
    served.extend(
        (serves.len() > MOST_SERVED).then(|| format!("and {} more", serves.len() - MOST_SERVED)),
    );
    let part = |heading: &'static str, lines: Vec<String>| {
        let heading = view! { <strong>{heading}</strong> }.into_any();
        (!lines.is_empty()).then(|| {
            group(
                "",
                vec![heading, list("notes", lines.into_iter().map(IntoAny::into_any).collect())],
            )
        })
    };
    group(
        "explanation",
        [part("It serves", served), part("Why", reasons)].into_iter().flatten().collect(),
    )
}

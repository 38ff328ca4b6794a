//! A link with the open scenario in it.

use crate::address::Address;
use crate::browser::copy;
use crate::controls::{Button, Dialogs, field, group, note};
use crate::protocol::messages::{Reply, Request};
use crate::session::Session;
use leptos::prelude::*;
use web_sys::HtmlInputElement;

pub fn share(session: Session, dialogs: Dialogs) {
    session.ask(&Request::Link(session.stored_project()), move |reply| match reply {
        Reply::Linked(Some(text), name) => {
            dialogs.open("Share", move || offer_link(session, dialogs, &text, &name))
        }
        _ => dialogs.open("Too large for a link", move || offer_file(session, dialogs)),
    });
}

fn offer_link(session: Session, dialogs: Dialogs, text: &str, name: &str) -> AnyView {
    let (url, outcome) =
        (StoredValue::new(Address::Link(text.to_owned()).url()), RwSignal::new(""));
    let copy_link = move || {
        let url = url.get_value();
        wasm_bindgen_futures::spawn_local(async move {
            let is_copied = copy(&url).await;
            outcome.try_set(if is_copied {
                "The link is copied."
            } else {
                "The link is not copied yet. Press Copy, or select it and copy it."
            });
        });
    };
    copy_link();
    let example = session
        .project
        .home()
        .map(|home| home.address)
        .filter(|address| matches!(address, Address::Example(_)));
    let buttons = vec![
        Button::primary("Copy").on_press(copy_link),
        Button::new("Download project file").on_press(move || session.download_project()),
        Button::link("Close").on_press(move || dialogs.close()),
    ];
    let contents = format!(
        "The link contains this scenario's data, settings and plan, under the name \"{name}\". Anyone who gets it can read them. Opening it sends none of that to a server."
    );
    let parts = [
        view! { <p class="copied" role="status">{outcome}</p> }.into_any(),
        view! { <p class="caveat">{contents}</p> }.into_any(),
        shown_link("Link", url.get_value()),
        example
            .map(|example| {
                shown_link("Short link to this example, without the plan", example.url())
            })
            .into_any(),
        note(
            "Some mail and chat programs cut long links. A project file always arrives whole, and holds more: every scenario, its actuals, and the notes on reading, which name your files and sheets.",
        ),
        group("tools", buttons),
    ];
    group("form", parts.into())
}

fn shown_link(label: &'static str, url: String) -> AnyView {
    let select = |event: leptos::ev::FocusEvent| event_target::<HtmlInputElement>(&event).select();
    field(
        label,
        view! { <input readonly aria-label=label prop:value=url on:focus=select /> }.into_any(),
    )
}

fn offer_file(session: Session, dialogs: Dialogs) -> AnyView {
    let buttons = vec![
        Button::primary("Download project file").on_press(move || session.download_project()),
        Button::link("Close").on_press(move || dialogs.close()),
    ];
    let text = "Send the project file instead. It contains the data, settings, plan and actuals of every scenario, and the notes on reading, which name your files and sheets. The receiver drops it on this page.";
    group("form", vec![text.into_any(), group("tools", buttons)])
}

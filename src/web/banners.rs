//! Messages that stay in sight under the header: faults, remarks, failed saving and a new release.

use crate::controls::{Button, group, live, when};
use crate::session::{Kept, Session};
use leptos::prelude::*;

/// The events that the page exchanges with www/start.js.
const UPDATE_WAITS: &str = "lotwise-update-waits";
const TAKE_UPDATE: &str = "lotwise-take-update";

#[component]
pub fn Banners() -> impl IntoView {
    let session = expect_context::<Session>();
    group(
        "banners",
        vec![
            dismissible("alert", session.banners.notice),
            dismissible("status", session.banners.remark),
            unsaved(session),
            update(session),
        ],
    )
}

fn banner(role: &'static str, text: String, buttons: Vec<AnyView>) -> AnyView {
    view! { <div class="banner" role=role><p>{text}</p>{group("tools", buttons)}</div> }.into_any()
}

fn dismissible(role: &'static str, message: RwSignal<Option<String>>) -> AnyView {
    live(move || {
        let dismiss = Button::link("Dismiss").on_press(move || message.set(None));
        message.get().map(|text| banner(role, text, vec![dismiss])).into_any()
    })
}

fn unsaved(session: Session) -> AnyView {
    let fault = Memo::new(move |_| match session.project.home()?.kept {
        Kept::Failed { fault, .. } => Some(fault),
        _ => None,
    });
    live(move || {
        let buttons = vec![
            Button::new("Download project").on_press(move || session.download_project()),
            Button::link("Try again").on_press(move || session.keep()),
        ];
        let text = fault.get().map(|fault| {
            format!(
                "{} Your changes are not saved. Download the project to keep them.",
                fault.words()
            )
        });
        text.map(|text| banner("alert", text, buttons)).into_any()
    })
}

fn update(session: Session) -> AnyView {
    let (is_waiting, is_wanted) = (RwSignal::new(false), RwSignal::new(false));
    window_event_listener_untyped(UPDATE_WAITS, move |_| is_waiting.set(true));
    Effect::new(move || {
        if is_wanted.get() && session.project.home().is_none_or(|home| home.kept != Kept::Saving) {
            is_wanted.set(false);
            drop(
                web_sys::Event::new(TAKE_UPDATE).and_then(|event| window().dispatch_event(&event)),
            );
        }
    });
    let reload = move || {
        session.stop();
        session.save_now();
        is_wanted.set(true);
    };
    when(
        move || is_waiting.get(),
        move || {
            let buttons = vec![
                Button::primary("Reload").on_press(reload),
                Button::link("Later").on_press(move || is_waiting.set(false)),
            ];
            banner(
                "status",
                "A new version of Lotwise is ready. Your projects are kept.".to_owned(),
                buttons,
            )
        },
    )
}

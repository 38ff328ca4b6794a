//! The project's name, whether it is saved, and the ways to pass it on.

use super::share::share;
use crate::controls::{Button, Dialogs, picker, when};
use crate::protocol::reading::Aim;
use crate::session::{Kept, Session};
use leptos::prelude::*;

#[component]
pub fn Title() -> impl IntoView {
    let (session, dialogs) = (expect_context::<Session>(), expect_context::<Dialogs>());
    let kind = move || session.project.kind().map(|about| about.title.as_str());
    let saving = move || {
        session.project.home().map(|home| match home.kept {
            Kept::No => "Saved once you change it",
            Kept::Saving => "Saving…",
            Kept::Yes => "Saved in this browser",
            Kept::Failed { .. } => "Not saved",
        })
    };
    let scenario = move || {
        let names = move || {
            session
                .project
                .scenarios
                .read()
                .iter()
                .map(|scenario| scenario.name.clone())
                .enumerate()
                .collect()
        };
        picker(
            "Open scenario",
            names,
            move || session.project.current.get(),
            move |at| session.open_scenario(at),
        )
    };
    let has_files =
        move || session.project.info.get().is_some_and(|it| it.files_to_keep().is_some());
    let has_several = move || session.project.scenarios.read().len() > 1;
    let rename = move || {
        dialogs.ask_name("Rename the project", session.project.name.get(), move |name| {
            session.rename_open_project(name)
        })
    };
    view! {
        <div class="title">
            <div>
                <p class="eyebrow">{kind} <span class="saving" data-testid="saving">{saving}</span></p>
                <h1>{session.project.name}</h1>
            </div>
            <div class="tools">
                {when(has_several, scenario)}
                {when(has_files, move || Button::link("What Lotwise read").on_press(move || session.read_again(Aim::Review)))}
                {Button::link("Rename").on_press(rename)}
                {Button::link("Export project").on_press(move || session.download_project())}
                {Button::new("Share").on_press(move || share(session, dialogs))}
            </div>
        </div>
    }
}

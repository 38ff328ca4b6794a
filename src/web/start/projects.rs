//! The projects that are saved in this browser.

use crate::address::Address;
use crate::browser::{date_and_time, find};
use crate::controls::{Button, Dialogs, group, list, live, note, when};
use crate::session::Session;
use crate::storage::Entry;
use leptos::prelude::*;
use lotwise::internal::catalogue::ABOUT_KINDS;
use lotwise::internal::format::counted;

#[component]
pub fn Projects() -> impl IntoView {
    let (session, dialogs) = (expect_context::<Session>(), expect_context::<Dialogs>());
    let entries = Memo::new(move |_| session.projects.get());
    let rows = move || match (session.listing_fault.get(), entries.get()) {
        (Some(fault), _) => note(format!(
            "{} Nothing can be saved here, so download what you want to keep.",
            fault.words()
        )),
        (None, entries) if entries.is_empty() => {
            note("What you open or change is saved in this browser, and listed here.")
        }
        (None, entries) => list(
            "card entries",
            entries.into_iter().map(|entry| row(session, dialogs, entry)).collect(),
        ),
    };
    let is_at_risk = move || !session.is_storage_lasting.get() && !entries.read().is_empty();
    let risk = || {
        note("This browser may clear them when it runs short of space. Export those you must keep.")
    };
    view! {
        <section class="gallery" aria-label="Your projects">
            <div class="card-head">
                <h2>"Your projects"</h2>
                {Button::link("Import a project file").on_press(|| find("#files").into_iter().for_each(|input| input.click()))}
            </div>
            {live(rows)}
            {when(is_at_risk, risk)}
        </section>
    }
}

fn row(
    session: Session,
    dialogs: Dialogs,
    Entry { id, name, kind, scenarios, saved, exported, .. }: Entry,
) -> AnyView {
    let kind = ABOUT_KINDS
        .iter()
        .find(|about| about.name == kind)
        .map_or(kind, |about| about.title.to_owned());
    let scenarios = if scenarios > 1 {
        format!(", {}", counted(scenarios as f64, "scenario"))
    } else {
        String::new()
    };
    let link = view! { <a href=Address::Project(id.clone()).fragment()>{name.clone()}</a> };
    let state = format!("{kind}{scenarios}. Saved {}", date_and_time(saved));
    let export = move || match exported {
        Some(time) if time < saved => {
            note(format!("Last exported {}, and changed since", date_and_time(time)))
        }
        Some(time) => note(format!("Last exported {}", date_and_time(time))),
        None => note("Never exported"),
    };
    let export = when(move || !session.is_storage_lasting.get(), export);
    let about = group("grow", vec![link.into_any(), note(state), export]);
    let (id, own) = (StoredValue::new(id), StoredValue::new(name.clone()));
    let rename = move || {
        let id = id.get_value();
        dialogs.ask_name("Rename the project", own.get_value(), move |name| {
            session.rename_project(id.clone(), name)
        });
    };
    let delete = move || {
        let id = id.get_value();
        dialogs.confirm_deletion(own.get_value(), move || session.delete_project(id.clone()));
    };
    let buttons = vec![
        Button::link("Rename").of(&name).on_press(rename),
        Button::link("Duplicate")
            .of(&name)
            .on_press(move || session.duplicate_project(id.get_value())),
        Button::link("Export").of(&name).on_press(move || session.export_project(id.get_value())),
        Button::link("Delete").of(&name).on_press(delete),
    ];
    group("listed", vec![about, group("tools", buttons)])
}

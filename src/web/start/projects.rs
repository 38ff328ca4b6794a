//! The projects that are saved in this browser.

use crate::address::Address;
use crate::browser::{date_and_time, find};
use crate::controls::{Button, Dialogs, group, list, live, note, when};
use crate::kinds;
use crate::report::format::counted;
use crate::session::{ProjectList, Session};
use crate::storage::SavedProject;
use leptos::prelude::*;

#[component]
pub fn Projects() -> impl IntoView {
    let (session, dialogs) = (expect_context::<Session>(), expect_context::<Dialogs>());
    let projects = Memo::new(move |_| session.saved.list.get());
    let rows = move || match projects.get() {
        ProjectList::Unreadable(fault) => note(format!(
            "{} Nothing can be saved here, so download what you want to keep.",
            fault.words()
        )),
        ProjectList::Empty => {
            note("What you open or change is saved in this browser, and listed here.")
        }
        ProjectList::Of(entries) => list(
            "card entries",
            entries.into_iter().map(|entry| row(session, dialogs, entry)).collect(),
        ),
    };
    let is_at_risk =
        move || !session.saved.is_lasting.get() && matches!(*projects.read(), ProjectList::Of(_));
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
    SavedProject { id, name, kind, scenarios, saved, exported, .. }: SavedProject,
) -> AnyView {
    let kind = kinds::named(&kind).map_or(kind, |about| about.title.clone());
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
    let export = when(move || !session.saved.is_lasting.get(), export);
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

//! The list of a project's scenarios.

use crate::controls::{Button, Dialogs, card, group, list, live, note, when};
use crate::protocol::project::{Actuals, LoadedScenario};
use crate::protocol::status::Status;
use crate::report::format::money;
use crate::session::{Pane, Session};
use leptos::prelude::*;

pub fn draw(session: Session) -> AnyView {
    let dialogs = expect_context::<Dialogs>();
    let names = Memo::new(move |_| {
        session
            .project
            .scenarios
            .read()
            .iter()
            .map(|scenario| scenario.name.clone())
            .collect::<Vec<_>>()
    });
    let rows = move || {
        let names = names.get();
        list(
            "entries",
            names
                .iter()
                .enumerate()
                .map(|(at, name)| row(session, dialogs, at, name, names.len()))
                .collect(),
        )
    };
    let copy = move || {
        let original = session.snapshot(session.project.current.get());
        let name = format!("Copy of {}", original.name);
        let copy = LoadedScenario { name, actuals: Actuals::default(), ..original };
        session.open_scenario(session.add_scenario(copy));
        session.navigation.pane.set(Pane::Data);
    };
    let buttons = vec![
        Button::new("Copy and edit").on_press(copy),
        Button::new("Compare methods")
            .enabled(move || session.is_ready() && !session.what_if.is_busy())
            .on_press(move || session.compare_methods()),
    ];
    let about = "Each has its own data, settings and plan. The other tabs show the open one.";
    card("Scenarios", about, vec![live(rows), group("tools", buttons)])
}

fn row(session: Session, dialogs: Dialogs, at: usize, name: &str, count: usize) -> AnyView {
    let is_open = move || session.project.current.get() == at;
    let is_busy = move || {
        is_open() && session.run.is_solving()
            || session.project.scenarios.read().get(at).is_some_and(|scenario| scenario.is_queued)
    };
    let state = move || {
        let summary = session.result_of(at).map(|result| result.summary.clone());
        note(match summary.map(|summary| (summary.cost, summary.status, summary.reasons)) {
            _ if is_busy() => "Solving…".to_owned(),
            Some((Some(cost), status, _)) => format!("Costs {}, {status}", money(cost)),
            Some((None, status, reasons)) => {
                let verdict = if status == Status::Infeasible {
                    "No plan is possible"
                } else {
                    "No plan found"
                };
                format!("{verdict}. {}", reasons.first().map_or("", String::as_str))
            }
            None => "Not solved".to_owned(),
        })
    };
    let own = StoredValue::new(name.to_owned());
    let rename = move || {
        dialogs.ask_name("Rename the scenario", own.get_value(), move |name| {
            session.rename_scenario(at, &name)
        })
    };
    let delete =
        move || dialogs.confirm_deletion(own.get_value(), move || session.delete_scenario(at));
    let buttons = vec![
        Button::link("Open")
            .of(name)
            .enabled(move || !is_open())
            .on_press(move || session.open_scenario(at)),
        Button::link("Solve")
            .of(name)
            .enabled(move || !is_busy() && (!is_open() || session.is_ready()))
            .on_press(move || session.solve_scenario(at)),
        Button::link("Rename").of(name).on_press(rename),
        Button::link("Delete").of(name).enabled(move || count > 1).on_press(delete),
    ];
    let mark = when(is_open, || view! { <span class="tag">"open"</span> }.into_any());
    let name = view! { <strong>{name.to_owned()}</strong> }.into_any();
    group("listed", vec![group("grow", vec![name, mark, live(state)]), group("tools", buttons)])
}

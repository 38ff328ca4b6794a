//! Rolling forward: which periods are over, what really happened, and the stock that this leaves.

use super::result_card;
use crate::controls::{
    Button, SubjectPicker, card, field, group, list, live, note, picker, quantity_in, text_field,
};
use crate::session::{Pane, Session};
use leptos::prelude::*;
use lotwise::internal::Subject;
use lotwise::internal::format::{amount, labelled};
use lotwise::internal::messages::{Question, Reply, Request, Rolled};
use lotwise::internal::project::LoadedScenario;
use std::sync::Arc;

#[derive(Clone, Copy)]
pub struct Roll {
    session: Session,
    elapsed: RwSignal<usize>,
    event: SubjectPicker,
    quantity: RwSignal<String>,
    actuals: RwSignal<Vec<(Subject, f64)>>,
}

impl Roll {
    pub fn new(session: Session) -> Self {
        let (elapsed, actuals) = (RwSignal::new(1), RwSignal::new(Vec::new()));
        let sorts = Memo::new(move |_| {
            session.instance.get().map(|instance| instance.events.clone()).unwrap_or_default()
        });
        // What happened holds for every scenario that starts in the same period.
        let start = Memo::new(move |before: Option<&(_, Option<String>)>| {
            let project = session.instance.get().map(|instance| Arc::as_ptr(&instance).addr());
            (project, session.periods().into_iter().next().or_else(|| before?.1.clone()))
        });
        Effect::new(move || {
            start.track();
            elapsed.set(1);
            actuals.set(Vec::new());
        });
        let event = SubjectPicker::new(session, sorts, elapsed.into());
        Self { session, elapsed, event, quantity: RwSignal::default(), actuals }
    }

    pub fn draw(self) -> AnyView {
        let Self { session, elapsed, .. } = self;
        let preview = session.follow(Box::new(move || {
            session.plan_number.track();
            self.request()
        }));
        let rolled = move || {
            if let Some(Ok(Reply::Rolled(rolled))) = preview.get() { Some(rolled) } else { None }
        };
        let remarks = move || match preview.get() {
            Some(Err(cause)) => view! { <p class="wrong" role="alert">{cause}</p> }.into_any(),
            _ => list(
                "notes",
                rolled()
                    .into_iter()
                    .flat_map(|rolled| rolled.notes)
                    .map(IntoAny::into_any)
                    .collect(),
            ),
        };
        let periods = move || {
            let mut all = session.periods();
            all.pop();
            (1..).zip(all).collect()
        };
        let last = picker(
            "Last period that is over",
            periods,
            move || elapsed.get(),
            move |count| elapsed.set(count),
        );
        let roll = Button::primary("Roll forward and replan")
            .enabled(move || rolled().is_some())
            .on_press(move || self.roll());
        let parts = vec![
            group("fields", vec![field("Last period that is over", last)]),
            view! { <h3>"What went otherwise than planned"</h3> }.into_any(),
            self.draw_entry(),
            live(move || self.draw_actuals()),
            live(remarks),
            group("tools", vec![roll]),
        ];
        let about = "The closing stock becomes the opening stock of a new scenario, which is solved and set beside this one.";
        group(
            "contents",
            vec![
                card("Roll forward", about, parts),
                result_card(move || rolled()?.balance.unpacked()),
            ],
        )
    }

    fn draw_entry(self) -> AnyView {
        let Self { session, event, quantity, actuals, .. } = self;
        let expected = session.follow(Box::new(move || {
            session.plan_number.track();
            session.about_plan(Question::Expected(event.chosen.get()?))
        }));
        let planned = move || match expected.get() {
            Some(Ok(Reply::Expected(units))) => note(format!("Planned: {}", amount(units))),
            _ => note("Planned: –"),
        };
        let record = move || {
            let Some(units) = quantity_in(&quantity.get()) else {
                return session.tell("Enter the real quantity as a number of 0 or more, without thousands separators.");
            };
            let Some(event) = event.chosen.get() else { return };
            session.notice.set(None);
            actuals.update(|actuals| {
                actuals.retain(|(other, _)| *other != event);
                actuals.push((event, units));
            });
            quantity.set(String::new());
        };
        let parts = vec![
            event.draw(),
            text_field("Real quantity", quantity),
            Button::new("Record").on_press(record),
            live(planned),
        ];
        group("fields short", parts)
    }

    fn draw_actuals(self) -> AnyView {
        let entry = |(event, units): (Subject, f64)| {
            let words = format!("{} was {}", event.title(), amount(units));
            let remove = Button::link("Remove")
                .of(&words)
                .on_press(move || self.actuals.write().retain(|(other, _)| *other != event));
            group("chip", vec![words.into_any(), remove])
        };
        list("chips", self.actuals.get().into_iter().map(entry).collect())
    }

    fn request(self) -> Option<Request> {
        self.session.about_plan(Question::Roll(self.elapsed.get(), self.actuals.get()))
    }

    fn roll(self) {
        let session = self.session;
        session.stop();
        let (Some(request), Some(first)) =
            (self.request(), session.periods().into_iter().nth(self.elapsed.get()))
        else {
            return;
        };
        session.ask_of_data(&request, move |reply| {
            let Reply::Rolled(Rolled { draft, notes, rest_of_plan, .. }) = reply else { return };
            let (name, settings) =
                (format!("From {}", labelled("period", &first)), session.settings.get_untracked());
            let scenario =
                LoadedScenario { name, draft, settings, solved: None, start: Some(rest_of_plan) };
            session.open_scenario(session.add_scenario(scenario));
            session.remark.set((!notes.is_empty()).then(|| notes.join(" ")));
            session.solve(Pane::Compare);
        });
    }
}

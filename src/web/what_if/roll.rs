//! Rolling forward: which periods are over, what really happened, and the stock that this leaves.

use super::result_card;
use crate::controls::{
    Button, SubjectPicker, bound_field, card, field, group, list, live, note, picker, quantity_in,
};
use crate::protocol::messages::{PlanQuestion, Reply, Request, RolledDraft};
use crate::protocol::project::{Actuals, LoadedScenario};
use crate::report::Subject;
use crate::report::format::{amount, labelled};
use crate::session::{Pane, Session};
use leptos::prelude::*;

const NO_QUANTITY: &str =
    "Enter the real quantity as a number of 0 or more, without thousands separators.";

#[derive(Clone, Copy)]
pub struct RollForm {
    session: Session,
    elapsed: Memo<usize>,
    event: SubjectPicker,
}

fn change(session: Session, change: impl FnOnce(&mut Actuals)) {
    session.data.actuals.update(change);
    session.keep();
}

impl RollForm {
    pub fn new(session: Session) -> Self {
        let elapsed = Memo::new(move |_| session.data.actuals.read().periods_over);
        let sorts = Memo::new(move |_| {
            session.project.info.get().map(|instance| instance.events.clone()).unwrap_or_default()
        });
        let wanted = Memo::new(move |_| session.data.actuals.read().event.clone());
        let pick = Callback::new(move |event| change(session, |actuals| actuals.event = event));
        let event = SubjectPicker::bound(session, sorts, elapsed.into(), wanted.into(), pick);
        Self { session, elapsed, event }
    }

    pub fn draw(self) -> AnyView {
        let Self { session, elapsed, .. } = self;
        let preview = session.follow(Box::new(move || {
            session.views.plan_number.track();
            self.request()
        }));
        let rolled = move || {
            if let Some(Ok(Reply::Rolled(rolled))) = preview.get() { Some(rolled) } else { None }
        };
        let wrong = |cause: String| view! { <p class="wrong" role="alert">{cause}</p> }.into_any();
        let remarks = move || match preview.get() {
            _ if self.has_faulty_entry() => wrong(NO_QUANTITY.to_owned()),
            Some(Err(cause)) => wrong(cause),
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
            move |count| change(session, |actuals| actuals.periods_over = count),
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
        let Self { session, event, .. } = self;
        let expected = session.follow(Box::new(move || {
            session.views.plan_number.track();
            session.about_plan(PlanQuestion::Expected(event.chosen.get()?))
        }));
        let planned = move || match expected.get() {
            Some(Ok(Reply::Expected(units))) => note(format!("Planned: {}", amount(units))),
            _ => note("Planned: –"),
        };
        let quantity = Signal::derive(move || session.data.actuals.read().quantity.clone());
        let on_type = Callback::new(move |text| change(session, |actuals| actuals.quantity = text));
        let parts = vec![
            event.draw(),
            bound_field("Real quantity", quantity, on_type),
            Button::new("Record")
                .enabled(move || quantity_in(&quantity.read()).is_some())
                .on_press(move || self.record()),
            live(planned),
        ];
        group("fields short", parts)
    }

    fn draw_actuals(self) -> AnyView {
        let entry = |(event, units): (Subject, f64)| {
            let words = format!("{} was {}", event.title(), amount(units));
            let remove = Button::link("Remove").of(&words).on_press(move || {
                change(self.session, |actuals| actuals.recorded.retain(|(it, _)| *it != event))
            });
            group("chip", vec![words.into_any(), remove])
        };
        list("chips", self.session.data.actuals.get().recorded.into_iter().map(entry).collect())
    }

    fn has_faulty_entry(self) -> bool {
        let typed = &self.session.data.actuals.read().quantity;
        !typed.trim().is_empty() && quantity_in(typed).is_none()
    }

    /// With the quantity that is typed, as if it were recorded. `None` if that cannot be.
    fn entered(self) -> Option<Actuals> {
        let mut actuals = self.session.data.actuals.get();
        let typed = std::mem::take(&mut actuals.quantity);
        if !typed.trim().is_empty() {
            actuals.record(self.event.chosen.get()?, quantity_in(&typed)?);
        }
        Some(actuals)
    }

    fn record(self) {
        if let Some(entered) = self.entered() {
            change(self.session, |actuals| *actuals = entered);
        }
    }

    fn request(self) -> Option<Request> {
        let Actuals { periods_over, recorded, .. } = self.entered()?;
        self.session.about_plan(PlanQuestion::Roll(periods_over, recorded))
    }

    fn roll(self) {
        let session = self.session;
        session.stop();
        self.record();
        let (Some(request), Some(first)) =
            (self.request(), session.periods().into_iter().nth(self.elapsed.get()))
        else {
            return;
        };
        session.ask_of_data(&request, move |reply| {
            let Reply::Rolled(RolledDraft { draft, notes, rest_of_plan, .. }) = reply else {
                return;
            };
            let (name, settings) = (
                format!("From {}", labelled("period", &first)),
                session.run.settings.get_untracked(),
            );
            let scenario = LoadedScenario {
                name,
                draft,
                settings,
                start: Some(rest_of_plan),
                ..Default::default()
            };
            session.open_scenario(session.add_scenario(scenario));
            session.banners.remark.set((!notes.is_empty()).then(|| notes.join(" ")));
            session.solve(Pane::Compare);
        });
    }
}

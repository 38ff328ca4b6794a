//! The plan under random demand.

use super::result_card;
use crate::controls::{Button, card, group, quantity_in, text_field, when};
use crate::protocol::change::Change;
use crate::protocol::messages::{PlanQuestion, Reply};
use crate::report::View;
use crate::session::Session;
use leptos::prelude::*;

#[derive(Clone, Copy)]
pub struct StressForm {
    session: Session,
    percent: RwSignal<String>,
    /// With the changes that bring in the suggested safety stocks.
    outcome: RwSignal<Option<(View, Vec<Change>)>>,
}

impl StressForm {
    pub fn new(session: Session) -> Self {
        let outcome = RwSignal::new(None);
        Effect::new(move || {
            session.plan.result.track();
            outcome.set(None);
        });
        Self { session, percent: RwSignal::new("20".to_owned()), outcome }
    }

    pub fn draw(self) -> AnyView {
        let suggestions =
            move || self.outcome.get().map(|(_, changes)| changes).unwrap_or_default();
        let add =
            move || self.session.add_changed_scenario("Safety stock".to_owned(), suggestions());
        let fields = vec![
            text_field("Variation in %", self.percent),
            Button::primary("Simulate").on_press(move || self.simulate()),
            when(
                move || !suggestions().is_empty(),
                move || Button::new("Plan with the suggested safety stock").on_press(add),
            ),
        ];
        let about = "Carries out the plan under random demand. The variation is the standard deviation of each period's demand; the seed is the one under Advanced.";
        let shortages = result_card(move || self.outcome.get().map(|(view, _)| view));
        group(
            "contents",
            vec![card("Stress", about, vec![group("fields short", fields)]), shortages],
        )
    }

    fn simulate(self) {
        let session = self.session;
        let percent = quantity_in(self.percent.get().trim().trim_end_matches('%'));
        let question = match (percent, session.run.settings.read().parse()) {
            (Some(percent), Ok((_, seed))) => {
                PlanQuestion::Stress { variation: percent / 100.0, seed }
            }
            (None, _) => return session.tell("Enter the variation as a number from 0 to 300."),
            (_, Err(cause)) => return session.tell(cause),
        };
        session.stop();
        session.banners.notice.set(None);
        let Some(request) = session.about_plan(question) else { return };
        session.ask_of_data(&request, move |reply| {
            if let Reply::Stressed(view, changes) = reply {
                self.outcome.set(view.unpacked().map(|view| (view, changes)));
            }
        });
    }
}

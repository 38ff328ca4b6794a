//! The scenarios side by side.

use crate::controls::{group, live};
use crate::protocol::messages::{Reply, Request};
use crate::report::Choices;
use crate::session::Session;
use crate::workspace::view_cards;
use leptos::prelude::*;
use std::sync::Arc;

pub fn draw(session: Session) -> AnyView {
    let choices = RwSignal::new(Choices::default());
    let answer = session.follow(Box::new(move || {
        session.views.plan_number.track();
        session.run.track();
        let count = session.project.scenarios.read().len();
        let entrant = |at: usize| {
            let scenario = session.snapshot(at);
            (scenario.name, scenario.draft, scenario.solved)
        };
        (count > 1).then(|| Request::Compare((0..count).map(entrant).collect(), choices.get()))
    }));
    let views = Memo::new(move |_| match answer.get() {
        Some(Ok(Reply::Drawn(views))) => {
            views.iter().filter_map(|view| view.unpacked()).map(Arc::new).collect()
        }
        _ => Vec::new(),
    });
    let fault = move || {
        answer.get().and_then(Result::err).map(|cause| group("card wrong", vec![cause.into_any()]))
    };
    let choose = Callback::new(move |choice| choices.write().pick(choice));
    group("contents", vec![live(move || fault().into_any()), view_cards(views.into(), choose)])
}

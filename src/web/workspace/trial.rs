//! Quantities changed by hand, with what they would cost and break. The plan stays as it is until
//! the user takes them.

use super::inspector::PANEL;
use crate::browser::focus_soon;
use crate::controls::{Button, group, list, live, note, quantity_in, when};
use crate::protocol::answers::Trial;
use crate::protocol::messages::{PlanQuestion, Reply};
use crate::report::Subject;
use crate::report::format::{counted, money, signed_money};
use crate::session::Session;
use leptos::prelude::*;
use std::sync::Arc;

const MOST_BROKEN_SHOWN: usize = 6;

#[derive(Clone, Copy)]
pub struct Edits {
    session: Session,
    texts: RwSignal<Vec<(Subject, String)>>,
}

impl Edits {
    pub fn new(session: Session) -> Self {
        let edits = Self { session, texts: session.plan.edits };
        Effect::new(move || {
            session.plan.result.track();
            edits.discard();
        });
        edits
    }

    pub fn typed(self, subject: &Subject) -> Option<String> {
        self.texts.read().iter().find(|(own, _)| own == subject).map(|(_, text)| text.clone())
    }

    /// The search stops, since the edit is to the plan as it stands.
    pub fn set(self, subject: Subject, text: String) {
        self.session.stop();
        self.texts.update(|texts| {
            texts.retain(|(own, _)| *own != subject);
            texts.push((subject, text));
        });
    }

    pub fn discard(self) {
        self.texts.set(Vec::new());
    }

    /// The error says which one is no number.
    fn quantities(self) -> Result<Vec<(Subject, f64)>, String> {
        let read = |(subject, text): (Subject, String)| match quantity_in(&text) {
            Some(quantity) => Ok((subject, quantity)),
            None => Err(format!(
                "{}: enter a number of 0 or more, without thousands separators.",
                subject.title()
            )),
        };
        self.texts.get().into_iter().map(read).collect()
    }

    pub fn draw(self) -> AnyView {
        when(move || !self.texts.read().is_empty(), move || self.draw_trial())
    }

    fn draw_trial(self) -> AnyView {
        let session = self.session;
        let answer = session.follow(Box::new(move || {
            session.about_plan(PlanQuestion::Try(self.quantities().ok()?))
        }));
        let verdict = move || match self
            .quantities()
            .and_then(|edits| Ok((edits.len(), answer.get().transpose()?)))
        {
            Ok((count, Some(Reply::Tried(trial)))) => verdict(session, count, trial),
            Ok(_) => note("Checking…"),
            Err(cause) => group("wrong", vec![cause.into_any()]),
        };
        let passes = move || {
            matches!(&*answer.read(), Some(Ok(Reply::Tried(Trial { passed: Some(_), .. }))))
        };
        // Asked again, since the answer shown may be to the keystroke before.
        let adopt = move || {
            let request = self
                .quantities()
                .ok()
                .and_then(|edits| session.about_plan(PlanQuestion::Try(edits)));
            request.iter().for_each(|request| {
                session.ask_of_data(request, move |reply| {
                    if let Reply::Tried(Trial { passed: Some(solved), .. }) = reply {
                        session.adopt_plan(Arc::new(solved));
                    }
                })
            });
        };
        let then_focus = |act: Box<dyn Fn()>| {
            move || {
                act();
                focus_soon(PANEL);
            }
        };
        let pin = move || self.quantities().into_iter().for_each(|edits| session.pin(edits));
        let buttons = vec![
            Button::new("Use this plan").enabled(passes).on_press(then_focus(Box::new(adopt))),
            Button::new("Pin and solve again")
                .enabled(move || self.quantities().is_ok())
                .on_press(then_focus(Box::new(pin))),
            Button::link("Discard").on_press(then_focus(Box::new(move || self.discard()))),
        ];
        view! { <div class="trial"><div role="status" data-testid="trial">{live(verdict)}</div>{group("tools", buttons)}</div> }.into_any()
    }
}

fn verdict(session: Session, edits: usize, Trial { cost, broken, .. }: Trial) -> AnyView {
    let before = session.plan.found().and_then(|plan| plan.summary.cost).unwrap_or(cost);
    let rules = if broken.is_empty() {
        "no rule.".to_owned()
    } else {
        counted(broken.len() as f64, "rule") + ":"
    };
    let sentence = format!(
        "With {} the plan costs {} ({}) and breaks {rules}",
        counted(edits as f64, "edit"),
        money(cost),
        signed_money(cost - before)
    );
    let faults = broken.into_iter().take(MOST_BROKEN_SHOWN).map(IntoAny::into_any).collect();
    group("", vec![view! { <strong>{sentence}</strong> }.into_any(), list("reasons wrong", faults)])
}

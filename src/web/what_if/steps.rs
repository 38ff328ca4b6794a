//! The steps that only one kind has, each as a form with its result.

use super::result_card;
use crate::controls::{
    Button, as_options, card, field, group, live, picker, quantity_in, text_field, when,
};
use crate::kinds::KINDS;
use crate::protocol::answers::Trial;
use crate::protocol::draft::Draft;
use crate::protocol::kinds::{ParameterInfo, StepInfo, StepPlace};
use crate::protocol::messages::{NextMove, PlanQuestion, Reply, Request};
use crate::report::{Subject, View};
use crate::session::{Pane, Session};
use leptos::prelude::*;
use std::sync::Arc;

/// The forms of all kinds. They keep their entries while they are not shown.
#[derive(Clone, Copy)]
pub struct Steps {
    session: Session,
    forms: StoredValue<Vec<(&'static str, StepForm)>>,
}

/// The words for a button, and the edits that it makes to the plan.
type OfferedEdits = (String, Vec<(Subject, f64)>);

#[derive(Clone, Copy)]
struct StepForm {
    session: Session,
    step: &'static StepInfo,
    texts: StoredValue<Vec<RwSignal<String>>>,
    /// What is wrong with the entries, or that the worker is at it.
    remark: RwSignal<Option<(&'static str, String)>>,
    outcome: RwSignal<Option<(Option<View>, OfferedEdits)>>,
}

impl Steps {
    pub fn new(session: Session) -> Self {
        let forms = KINDS.iter().flat_map(|about| {
            about.steps.iter().map(move |step| (about.name.as_str(), StepForm::new(session, step)))
        });
        Self { session, forms: StoredValue::new(forms.collect()) }
    }

    pub fn draw(self, place: StepPlace) -> AnyView {
        let has_plan = self.session.plan.exists();
        let kind = Memo::new(move |_| {
            self.session.project.kind().map(|about| about.name.as_str()).filter(|_| has_plan.get())
        });
        live(move || {
            let is_shown = |(own, form): &(&str, StepForm)| {
                Some(*own) == kind.get() && form.step.place == place
            };
            let forms: Vec<_> = self.forms.get_value().into_iter().filter(is_shown).collect();
            untrack(|| group("contents", forms.into_iter().map(|(_, form)| form.draw()).collect()))
        })
    }
}

impl StepForm {
    fn new(session: Session, step: &'static StepInfo) -> Self {
        let texts =
            step.parameters.iter().map(|parameter| RwSignal::new(parameter.default.clone()));
        let (texts, remark, outcome) =
            (StoredValue::new(texts.collect()), RwSignal::new(None), RwSignal::new(None));
        Effect::new(move || {
            session.plan.result.track();
            remark.set(None);
            outcome.set(None);
        });
        Self { session, step, texts, remark, outcome }
    }

    fn draw(self) -> AnyView {
        let entry = |(parameter, text): (&'static ParameterInfo, RwSignal<String>)| match parameter
            .takes
            .choices()
        {
            [] => text_field(&parameter.help, text),
            choices => {
                let options = move || as_options(choices.to_vec());
                field(
                    &parameter.help,
                    picker(&parameter.help, options, move || text.get(), move |it| text.set(it)),
                )
            }
        };
        let mut fields: Vec<AnyView> =
            self.step.parameters.iter().zip(self.texts.get_value()).map(entry).collect();
        let offer = move || self.outcome.get().map(|(_, offer)| offer).unwrap_or_default();
        fields.push(Button::primary(&self.step.button).on_press(move || self.take()));
        fields.push(when(
            move || !offer().1.is_empty(),
            move || Button::new(&offer().0).on_press(move || self.adopt(offer().1)),
        ));
        let remark = move || {
            self.remark.get().map(|(class, text)| group(class, vec![text.into_any()])).into_any()
        };
        let remark = view! { <div class="remark" role="status">{live(remark)}</div> }.into_any();
        let form = card(&self.step.title, &self.step.about, vec![group("fields", fields), remark]);
        group("contents", vec![form, result_card(move || self.outcome.get()?.0)])
    }

    /// The error says what to enter where.
    fn options(self) -> Result<Vec<(String, String)>, String> {
        let read = |(parameter, text): (&ParameterInfo, RwSignal<String>)| {
            let text = text.get();
            let value = quantity_in(text.trim().trim_end_matches('%'))
                .map_or(text, |number| number.to_string());
            let refusal = || format!("{}: enter {}.", parameter.help, parameter.takes.describe());
            parameter
                .takes
                .parse(&value)
                .map(|_| (parameter.name.clone(), value))
                .ok_or_else(refusal)
        };
        self.step.parameters.iter().zip(self.texts.get_value()).map(read).collect()
    }

    fn take(self) {
        let session = self.session;
        let seed = session.run.settings.read().parse().map(|(_, seed)| seed).map_err(str::to_owned);
        let (options, seed) = match self.options().and_then(|options| Ok((options, seed?))) {
            Ok(entries) => entries,
            Err(cause) => return self.remark.set(Some(("wrong", cause))),
        };
        session.stop();
        let question = PlanQuestion::Step { name: self.step.name.clone(), options, seed };
        let Some(plan) = session.plan.found() else { return };
        // What a step makes is named after the project.
        let draft = Draft { name: Some(session.project.full_name()), ..session.draft() };
        let request = Request::About(draft, (*plan).clone(), question);
        self.remark.set(Some(("note", "Working…".to_owned())));
        session.ask_or_fail(&request, move |answer| {
            self.remark.set(answer.as_ref().err().map(|cause| ("wrong", cause.clone())));
            let Ok(Reply::Stepped(view, onward)) = answer else { return };
            let view = view.and_then(|view| view.unpacked());
            match onward {
                NextMove::Edits(button, edits) => self.outcome.set(Some((view, (button, edits)))),
                NextMove::Scenario(name, change) => {
                    session.add_changed_scenario(name, vec![change])
                }
                NextMove::Instance(file, notes, is_solved_at_once) => {
                    session.open_made(file, notes, is_solved_at_once)
                }
            }
        });
    }

    fn adopt(self, edits: Vec<(Subject, f64)>) {
        let session = self.session;
        let Some(request) = session.about_plan(PlanQuestion::Try(edits)) else { return };
        session.ask_of_data(&request, move |reply| {
            if let Reply::Tried(Trial { passed: Some(solved), .. }) = reply {
                session.adopt_plan(Arc::new(solved));
                session.navigation.pane.set(Pane::Plan);
            }
        });
    }
}

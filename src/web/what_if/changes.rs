//! Changing one number: once, as a scenario, or over a range, as a cost curve.

use super::result_card;
use super::results::Results;
use super::runs::Runs;
use crate::controls::{Button, TargetPicker, card, group, note, text_field};
use crate::protocol::change::{Amount, Target};
use crate::protocol::messages::Job;
use crate::protocol::project::Settings;
use crate::protocol::sweep::{self, Course, Turn};
use crate::report::format::capitalised;
use crate::session::{Session, Stamp};
use leptos::prelude::*;

#[derive(Clone, Copy)]
pub struct Changes {
    session: Session,
    runs: Runs,
    target: TargetPicker,
    amount: RwSignal<String>,
    from: RwSignal<String>,
    to: RwSignal<String>,
    count: RwSignal<String>,
    swept: Results<(Target, Course)>,
}

impl Changes {
    pub fn new(session: Session, runs: Runs) -> Self {
        let [amount, from, to, count] =
            ["+20%", "-20%", "+20%", "5"].map(|text| RwSignal::new(text.to_owned()));
        let swept = Results::new(session);
        Self { session, runs, target: TargetPicker::new(session), amount, from, to, count, swept }
    }

    pub fn draw(self) -> AnyView {
        let session = self.session;
        let tell =
            move |outcome: Result<(), String>| outcome.unwrap_or_else(|cause| session.tell(cause));
        let once = vec![
            text_field("Change", self.amount),
            Button::primary("Add scenario")
                .enabled(move || session.is_ready())
                .on_press(move || tell(self.add_scenario())),
        ];
        let range = vec![
            text_field("From", self.from),
            text_field("To", self.to),
            text_field("Steps", self.count),
            self.runs.draw_seconds(),
            Button::new("Sweep")
                .enabled(move || self.runs.can_start())
                .on_press(move || tell(self.sweep())),
        ];
        let parts = vec![
            group("fields", vec![self.target.draw()]),
            group("fields short apart", vec![group("fields", once), group("fields", range)]),
            note("Write a share such as +20%, a step such as -1, or a new value such as 0."),
        ];
        let curve = move || {
            let (target, course) = self.swept.get()?;
            let solved = course.results();
            (!solved.is_empty()).then(|| sweep::view(&target, &solved))
        };
        let about = "Change a number of the open scenario: once, as a new scenario, or over a range, as a cost curve.";
        group("contents", vec![card("What if", about, parts), result_card(curve)])
    }

    fn add_scenario(self) -> Result<(), String> {
        let (target, amount) = (self.target.chosen.get(), Amount::parse(&self.amount.get())?);
        let link = if matches!(amount, Amount::To(_)) { " = " } else { " " };
        self.session.stop();
        self.session.add_changed_scenario(
            capitalised(&format!("{target}{link}{amount}")),
            vec![(target, amount)],
        );
        Ok(())
    }

    fn sweep(self) -> Result<(), String> {
        let (from, to) = (Amount::parse(&self.from.get())?, Amount::parse(&self.to.get())?);
        let steps = sweep::steps(from, to, self.count.get().trim().parse().unwrap_or(0))?;
        let steps =
            if self.target.takes_whole_numbers.get() { sweep::rounded(steps) } else { steps };
        let (Some(job), target) = (self.runs.job(), self.target.chosen.get()) else {
            return Ok(());
        };
        let course = Course::new(&steps, job.method == Settings::default().method);
        self.queue_round(self.swept.begin((target, course)), &job);
        Ok(())
    }

    /// Does nothing while a round is under way.
    fn queue_round(self, stamp: Stamp, job: &Job) {
        let round =
            self.swept.update(stamp, |(target, course)| (target.clone(), course.next_round()));
        let Some((target, turns)) = round else { return };
        for turn @ Turn { amount, share, .. } in turns {
            let (changes, seconds) = (vec![(target.clone(), amount)], share * job.seconds);
            // Never from the scenario's own plan, which would give the points near it a head start.
            let start = move || self.swept.update(stamp, |(_, course)| course.start(turn))?;
            let (own, job) = (Job { changes, seconds, ..job.clone() }, job.clone());
            self.session.solve_what_if_from(stamp, own, start, move |solved| {
                self.swept.update(stamp, |(_, course)| course.finish(turn, solved));
                self.queue_round(stamp, &job);
            });
        }
    }
}

//! What more of each capacity saves, measured by solving again.

use super::result_card;
use super::results::Results;
use super::runs::Runs;
use crate::controls::{Button, card, group, text_field};
use crate::protocol::bottlenecks::{self, Bottleneck};
use crate::protocol::change::Amount;
use crate::protocol::messages::{Job, PlanQuestion, Reply};
use crate::protocol::summary::Summary;
use crate::session::{Session, Stamp};
use leptos::prelude::*;

#[derive(Clone)]
struct Measured {
    more: Amount,
    /// `None` until its run ends, which is the first to start.
    unchanged: Option<Summary>,
    results: Vec<(Bottleneck, Option<Summary>)>,
}

#[derive(Clone, Copy)]
pub struct Bottlenecks {
    session: Session,
    runs: Runs,
    more: RwSignal<String>,
    measured: Results<Measured>,
}

impl Bottlenecks {
    pub fn new(session: Session, runs: Runs) -> Self {
        let measured = Results::new(session);
        Self { session, runs, more: RwSignal::new("+10%".to_owned()), measured }
    }

    pub fn draw(self) -> AnyView {
        let fields = vec![
            text_field("More capacity", self.more),
            self.runs.draw_seconds(),
            Button::primary("Measure")
                .enabled(move || self.runs.can_start())
                .on_press(move || self.measure()),
        ];
        let savings = move || {
            let Measured { more, unchanged, results } = self.measured.get()?;
            Some(bottlenecks::view(more, &unchanged?, &results))
        };
        let about =
            "Solves again from this plan, with more of one capacity at a time, the fullest first.";
        group(
            "contents",
            vec![
                card("Bottlenecks", about, vec![group("fields short", fields)]),
                result_card(savings),
            ],
        )
    }

    fn measure(self) {
        let session = self.session;
        let more = match Amount::parse(&self.more.get()) {
            Ok(more @ (Amount::By(figure) | Amount::ByPercent(figure))) if figure > 0.0 => more,
            _ => {
                return session
                    .tell("Write the added capacity with a plus sign, such as +10% or +30.");
            }
        };
        let (Some(job), Some(request)) =
            (self.runs.job(), session.about_plan(PlanQuestion::Bottlenecks))
        else {
            return;
        };
        session.ask_of_data(&request, move |reply| {
            let Reply::Bottlenecks(found) = reply else { return };
            let results = found.iter().map(|bottleneck| (bottleneck.clone(), None)).collect();
            session.stop_runs_on(session.stamp());
            let stamp = self.measured.begin(Measured { more, unchanged: None, results });
            self.run(stamp, job.clone(), None);
            for (at, bottleneck) in found.into_iter().enumerate() {
                self.run(
                    stamp,
                    Job { changes: vec![(bottleneck.capacity, more)], ..job.clone() },
                    Some(at),
                );
            }
        });
    }

    /// `None` is the run without more capacity.
    fn run(self, stamp: Stamp, job: Job, bottleneck: Option<usize>) {
        let Self { session, measured, .. } = self;
        session.solve_what_if(job, move |solved| match (solved.map(|it| it.summary), bottleneck) {
            (Err(cause), _) => session.tell(cause),
            (Ok(summary), Some(at)) => {
                measured.update(stamp, |it| it.results[at].1 = Some(summary));
            }
            (Ok(summary), None) if summary.cost.is_some() => {
                measured.update(stamp, |it| it.unchanged = Some(summary));
            }
            _ => session.tell("No plan was found to measure against. Allow more seconds per run."),
        });
    }
}

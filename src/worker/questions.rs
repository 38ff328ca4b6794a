//! Answers to the page's questions about plans.

use lotwise::internal::protocol::draft::Draft;
use lotwise::internal::protocol::files::File;
use lotwise::internal::protocol::messages::{
    NextMove, PackedView, PlanQuestion, Reply, RolledDraft,
};
use lotwise::internal::protocol::summary::Solved;
use lotwise::internal::what_if::compare::{self, Entrant};
use lotwise::internal::what_if::{Planned, bottlenecks, edit, inspect, pins, roll, step, stress};
use lotwise::internal::{Choices, View, editing};
use lotwise::{Error, Instance};

pub fn changed(instance: &Instance) -> Reply {
    Reply::Changed(editing::draft_of(instance), instance.notes().to_vec())
}

pub fn drawn(views: &[View]) -> Reply {
    Reply::Drawn(views.iter().map(PackedView::of).collect())
}

pub fn answer(draft: &Draft, solved: &Solved, question: PlanQuestion) -> Result<Reply, Error> {
    let planned = Planned::from_json(&editing::instance(draft)?, &solved.json)?;
    Ok(match question {
        PlanQuestion::Inspect(subject) => Reply::Inspected(inspect::inspect(&planned, &subject)?),
        PlanQuestion::Try(edits) => {
            Reply::Tried(edit::try_edits(&planned, &solved.summary, &edits)?)
        }
        PlanQuestion::Freeze(periods) => changed(&pins::freeze(&planned, periods)?),
        PlanQuestion::Keep(edits) => changed(&pins::keep(&planned, &edits)?),
        PlanQuestion::Step { name, options, seed } => {
            let options: Vec<(&str, &str)> =
                options.iter().map(|(name, value)| (&**name, &**value)).collect();
            let taken = step::take(&planned, &name, &options, seed.into())?;
            Reply::Stepped(taken.view.as_ref().map(PackedView::of), next_move(taken.onward))
        }
        PlanQuestion::Bottlenecks => Reply::Bottlenecks(bottlenecks::candidates(&planned)),
        PlanQuestion::Stress { variation, seed } => {
            let stress = stress::stress(&planned, variation, stress::USUAL_RUNS, seed.into())?;
            Reply::Stressed(PackedView::of(&stress.view(&planned)), stress.safety_stocks(&planned))
        }
        PlanQuestion::Expected(event) => Reply::Expected(roll::expected(&planned, &event)?),
        PlanQuestion::Roll(elapsed, actuals) => {
            let roll::Rolled { instance, rest_of_plan, balance } =
                roll::roll(&planned, elapsed, &actuals)?;
            Reply::Rolled(RolledDraft {
                draft: editing::draft_of(&instance),
                notes: instance.notes().to_vec(),
                rest_of_plan,
                balance: PackedView::of(&balance),
            })
        }
    })
}

fn next_move(onward: step::Onward) -> NextMove {
    match onward {
        step::Onward::Edits(button, edits) => NextMove::Edits(button.to_owned(), edits),
        step::Onward::Scenario(name, change) => NextMove::Scenario(name, change),
        step::Onward::Instance(instance, is_solved_at_once) => {
            let file = File {
                name: format!("{}.json", instance.kind()),
                bytes: instance.to_json().into(),
            };
            NextMove::Instance(file, instance.notes().to_vec(), is_solved_at_once)
        }
    }
}

pub fn compare(
    scenarios: Vec<(String, Draft, Option<Solved>)>,
    choices: &Choices,
) -> Result<Reply, Error> {
    let entrant = |(name, draft, solved): (String, Draft, Option<Solved>)| {
        let instance = editing::instance(&draft).map_err(|_| {
            Error::Usage(format!(
                "The data of \"{name}\" has errors. Open that scenario and mend them."
            ))
        })?;
        let with_plan = solved.as_ref().filter(|solved| solved.summary.cost.is_some());
        let planned =
            with_plan.map(|solved| Planned::from_json(&instance, &solved.json)).transpose()?;
        Ok(Entrant { name, instance, planned, summary: solved.map(|solved| solved.summary) })
    };
    let entrants = scenarios.into_iter().map(entrant).collect::<Result<Vec<_>, Error>>()?;
    Ok(drawn(&compare::compare(&entrants, choices)))
}

//! Takes one of a kind's own steps from a plan.

use super::Planned;
use crate::api::facts::kind_named;
use crate::api::read::{plan_limits, read_within};
use crate::api::versions;
use crate::engine::{Budget, Random};
use crate::kind::{Arguments, Offer, Run};
use crate::protocol::change::{Amount, Change, Target};
use crate::protocol::rules::Rules;
use crate::report::{Subject, View};
use crate::tables::json;
use crate::{Error, InputFile, Instance};

/// In units of work, for the search that asks whether the due dates can be kept.
const TRIAL_WORK: u64 = 1_000;
const SHORTFALLS_NOTE: &str = "A short search found no way to keep all due dates and stocks, so shortfalls are allowed. \
    Set shortfalls to forbidden to search on without them.";

pub struct Taken {
    pub view: Option<View>,
    pub figures: serde_json::Value,
    pub onward: Onward,
}

pub enum Onward {
    /// With the words for a button.
    Edits(&'static str, Vec<(Subject, f64)>),
    Scenario(String, Change),
    /// Its notes say what was assumed. With whether to solve it at once.
    Instance(Box<Instance>, bool),
}

pub fn has_step(instance: &Instance, name: &str) -> bool {
    instance.entry.about.steps.iter().any(|step| step.name == name)
}

/// Options that are not given take their defaults.
pub fn take(
    planned: &Planned,
    name: &str,
    options: &[(&str, &str)],
    seed: u64,
) -> Result<Taken, Error> {
    let instance = &planned.instance;
    let step = instance.entry.about.steps.iter().find(|step| step.name == name);
    let step = step.ok_or_else(|| {
        Error::Usage(format!("{name} does not apply to a {} plan", instance.kind()))
    })?;
    let arguments = Arguments::of(step.parameters, options).map_err(Error::Usage)?;
    let answer = instance.typed.take_step_from_tables(
        &instance.tables,
        &planned.tables,
        name,
        &arguments,
        &mut Random::new(seed),
    );
    let answer = answer.map_err(Error::Usage)?;
    let onward = match answer.offer {
        Offer::Edits { button, edits } => Onward::Edits(button, edits),
        Offer::Setting { name, column, value } => {
            let target = Target {
                table: "settings".to_owned(),
                column: column.to_owned(),
                only: Vec::new(),
            };
            Onward::Scenario(name, (target, Amount::To(value)))
        }
        Offer::Instance { book, purpose, mut notes, is_solved_at_once } => {
            let name =
                format!("{purpose} for {}", instance.name().unwrap_or(instance.entry.about.title));
            let entry = kind_named(&book.fact("kind").text()).unwrap_or(instance.entry);
            let book = versions::stamped(entry, book);
            let file =
                InputFile::new("The new instance", json::write(&book.with("name", &name), &[]));
            let read = |rules: &Rules| {
                read_within(std::slice::from_ref(&file), rules, plan_limits(instance))
            };
            let mut made = read(&Rules::default())?;
            if is_solved_at_once && needs_shortfalls(&made) {
                let answers = [(Rules::SHORTFALLS.to_owned(), "allowed".to_owned())].into();
                made = read(&Rules { answers, ..Rules::default() })?;
                notes.push(SHORTFALLS_NOTE.to_owned());
            }
            Onward::Instance(Box::new(Instance { notes: notes.into(), ..made }), is_solved_at_once)
        }
    };
    Ok(Taken { view: answer.view, figures: answer.figures, onward })
}

/// Whether a short search finds no plan, and the settings leave shortfalls open.
fn needs_shortfalls(instance: &Instance) -> bool {
    let budget = Budget::new(None, Some(TRIAL_WORK));
    let run = Run::for_any_plan(budget, None);
    instance.may_allow_shortfalls()
        && instance.tables.setting(Rules::SHORTFALLS).is_empty()
        && instance.typed.solve(&run, &mut |_| {}).incumbent.best.is_none()
}

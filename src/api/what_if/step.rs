//! Takes one of a kind's own steps from a plan.

use super::Planned;
use crate::api::facts::kind_named;
use crate::api::read::{plan_limits, read_within};
use crate::api::versions;
use crate::engine::Random;
use crate::kind::{Arguments, Offer};
use crate::protocol::change::{Amount, Change, Target};
use crate::protocol::rules::Rules;
use crate::report::{Subject, View};
use crate::tables::json;
use crate::{Error, InputFile, Instance};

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
        Offer::Instance { book, purpose, notes, is_solved_at_once } => {
            let name =
                format!("{purpose} for {}", instance.name().unwrap_or(instance.entry.about.title));
            let entry = kind_named(&book.fact("kind").text()).unwrap_or(instance.entry);
            let book = versions::stamped(entry, book);
            let file =
                InputFile::new("The new instance", json::write(&book.with("name", &name), &[]));
            Onward::Instance(
                Box::new(Instance {
                    notes: notes.into(),
                    ..read_within(&[file], &Rules::default(), plan_limits(instance))?
                }),
                is_solved_at_once,
            )
        }
    };
    Ok(Taken { view: answer.view, figures: answer.figures, onward })
}

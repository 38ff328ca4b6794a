//! Writes what the page knows of the kinds.

use crate::KINDS;
use crate::kind::{About, Example, Parameter, Step, Takes};
use crate::protocol::kinds::{ExampleInfo, KindInfo, ParameterInfo, StepInfo};

/// What `src/protocol/kinds.json` must hold.
pub fn kinds_json() -> String {
    let kinds = KINDS.map(|entry| kind(entry.about));
    serde_json::to_string_pretty(&kinds).unwrap_or_default() + "\n"
}

fn kind(about: &About) -> KindInfo {
    KindInfo {
        name: about.name.to_owned(),
        title: about.title.to_owned(),
        pinned_whole: about.pinned_whole.map(str::to_owned),
        steps: about.steps.iter().map(step).collect(),
        examples: about.examples.iter().map(example).collect(),
    }
}

fn example(example: &Example) -> ExampleInfo {
    ExampleInfo {
        id: example.id.to_owned(),
        question: example.question.to_owned(),
        description: example.description.to_owned(),
    }
}

fn step(step: &Step) -> StepInfo {
    StepInfo {
        name: step.name.to_owned(),
        title: step.title.to_owned(),
        about: step.about.to_owned(),
        button: step.button.to_owned(),
        place: step.place,
        parameters: step.parameters.iter().map(parameter).collect(),
    }
}

fn parameter(parameter: &Parameter) -> ParameterInfo {
    ParameterInfo {
        name: parameter.name.to_owned(),
        default: parameter.default.to_owned(),
        help: parameter.help.to_owned(),
        takes: match parameter.takes {
            Takes::Whole(least, most) => Takes::Whole(least, most),
            Takes::Number(least, most) => Takes::Number(least, most),
            Takes::OneOf(choices) => Takes::OneOf(choices.iter().map(|&it| it.into()).collect()),
        },
    }
}

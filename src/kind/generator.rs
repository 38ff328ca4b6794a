//! Generators of instances, their options, and the gallery examples made with them.

use crate::engine::Random;
use crate::protocol::takes::Takes;
use crate::tables::{Sheet, quote};

/// Makes instances from a seed and options.
#[derive(Debug)]
pub struct Generator {
    /// As on the command line.
    pub name: &'static str,
    /// One line.
    pub help: &'static str,
    /// Its options.
    pub parameters: &'static [Parameter],
    pub(crate) build: fn(&Arguments, &mut Random) -> Vec<Sheet>,
}

/// An option of a generator or a step.
#[derive(Debug)]
pub struct Parameter {
    /// As on the command line, without the dashes.
    pub name: &'static str,
    /// Its value when not given.
    pub default: &'static str,
    /// One line.
    pub help: &'static str,
    pub(crate) takes: Takes,
}

/// A generated instance under the question it answers.
#[derive(Debug)]
pub struct Example {
    /// Short and stable.
    pub id: &'static str,
    /// The gallery's title.
    pub question: &'static str,
    /// The instance's name.
    pub name: &'static str,
    /// One sentence on what is in it.
    pub description: &'static str,
    pub(crate) generator: &'static str,
    pub(crate) seed: u64,
    pub(crate) options: &'static [(&'static str, &'static str)],
}

/// The value of each of a generator's options. A choice is its position in the list.
pub(crate) struct Arguments(Vec<(&'static str, f64)>);

impl Parameter {
    pub(crate) const fn new(
        name: &'static str,
        takes: Takes,
        default: &'static str,
        help: &'static str,
    ) -> Self {
        Self { name, default, help, takes }
    }

    /// In words that fit "takes …".
    pub fn describe(&self) -> String {
        self.takes.describe()
    }

    /// What it may be, if it is a choice.
    pub fn choices(&self) -> &[&'static str] {
        self.takes.choices()
    }
}

impl Arguments {
    /// Keeps a generated instance within what can be read again.
    const MOST_CELLS: f64 = 1e6;

    pub fn parse(generator: &Generator, given: &[(&str, &str)]) -> Result<Self, String> {
        let is_known = |name: &str| generator.parameters.iter().any(|known| known.name == name);
        if let Some((name, _)) = given.iter().find(|(name, _)| !is_known(name)) {
            return Err(format!("the generator {} has no option --{name}", generator.name));
        }
        let Self(values) = Self::of(generator.parameters, given)?;
        let is_size = |at: &usize| matches!(generator.parameters[*at].takes, Takes::Whole(..));
        let mut sizes: Vec<(&str, f64)> =
            (0..values.len()).filter(is_size).map(|at| values[at]).collect();
        sizes.sort_by(|a, b| b.1.total_cmp(&a.1));
        match sizes[..] {
            [(first, a), (second, b), ..] if a * b > Self::MOST_CELLS => {
                Err(format!("--{first} times --{second} may be at most {}", Self::MOST_CELLS))
            }
            _ => Ok(Self(values)),
        }
    }

    pub fn of(parameters: &[Parameter], given: &[(&str, &str)]) -> Result<Self, String> {
        let value = |parameter: &Parameter| {
            let given = given.iter().find(|(name, _)| *name == parameter.name);
            let text = given.map_or(parameter.default, |&(_, text)| text);
            let refusal = || {
                format!("--{} takes {}, not {}", parameter.name, parameter.describe(), quote(text))
            };
            Ok((parameter.name, parameter.takes.parse(text).ok_or_else(refusal)?))
        };
        parameters.iter().map(value).collect::<Result<_, String>>().map(Self)
    }

    pub fn number(&self, name: &str) -> f64 {
        let value = self.0.iter().find(|(known, _)| *known == name);
        debug_assert!(value.is_some(), "no option {name}");
        value.map_or(0.0, |&(_, value)| value)
    }

    pub fn whole(&self, name: &str) -> usize {
        self.number(name) as usize
    }
}

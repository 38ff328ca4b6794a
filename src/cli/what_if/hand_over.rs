//! `lotwise hand-over`.

use crate::arguments::{Force, Input, option_of};
use crate::output::Guard;
use crate::{files, output, print};
use clap::{ArgMatches, Args, FromArgMatches};
use lotwise::Error;
use lotwise::internal::catalogue::{ABOUT_KINDS, Parameter};
use lotwise::internal::what_if::step::{self, Onward};
use std::path::PathBuf;

const STEP: &str = "hand-over";

#[derive(Args)]
pub struct HandOver {
    #[command(flatten)]
    input: Input,
    /// The trays plan
    #[arg(long, value_name = "FILE")]
    plan: PathBuf,
    #[command(flatten)]
    figures: Figures,
    /// Where to write the reprocessing instance, as with convert
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    force: Force,
}

/// They come from the step, so clap cannot derive them.
struct Figures(Vec<(&'static str, String)>);

fn parameters() -> impl Iterator<Item = &'static Parameter> {
    let steps = ABOUT_KINDS.into_iter().flat_map(|about| about.steps);
    steps.filter(|step| step.name == STEP).flat_map(|step| step.parameters)
}

impl Args for Figures {
    fn augment_args(command: clap::Command) -> clap::Command {
        command.args(parameters().map(option_of))
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Figures {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let value = |it: &Parameter| Some((it.name, matches.get_one::<String>(it.name)?.clone()));
        Ok(Self(parameters().filter_map(value).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|figures| *self = figures)
    }
}

impl HandOver {
    pub fn run(&self) -> Result<(), Error> {
        Guard::of(&self.input, self.force).protect([&self.plan]).instance(&self.output)?;
        let instance = files::read_instance(&self.input)?;
        let planned = files::read_plan(&instance, &self.input, &self.plan)?;
        let options: Vec<(&str, &str)> =
            self.figures.0.iter().map(|(name, value)| (*name, value.as_str())).collect();
        if let Onward::Instance(next, _) = step::take(&planned, STEP, &options, 1)?.onward {
            print::notes(next.notes());
            output::write_instance(&next, &self.output)?;
        }
        Ok(())
    }
}

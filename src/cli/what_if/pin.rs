//! `lotwise pin`.

use crate::arguments::{Force, Input};
use crate::output::Guard;
use crate::{files, output};
use clap::{ArgGroup, Args};
use lotwise::Error;
use lotwise::internal::what_if::pins;
use std::path::PathBuf;

#[derive(Args)]
#[command(group(ArgGroup::new("what").required(true).multiple(true).args(["pins", "freeze"])))]
pub struct Pin {
    #[command(flatten)]
    input: Input,
    /// A decision, its names as in the plan's table, and its quantity: "lot,Valve,Line 1,May,120".
    /// 0 forbids it, and no quantity keeps the plan's. A tray is pinned whole: "tray,Basic set"
    #[arg(long = "pin", value_name = "PIN")]
    pins: Vec<String>,
    /// Keep this many first periods of the plan as they are
    #[arg(long, value_name = "N", requires = "plan")]
    freeze: Option<usize>,
    /// The plan to take quantities from
    #[arg(long, value_name = "FILE")]
    plan: Option<PathBuf>,
    /// Where to write the instance, as with convert
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    force: Force,
}

impl Pin {
    pub fn run(&self) -> Result<(), Error> {
        Guard::of(&self.input, self.force).protect(&self.plan).instance(&self.output)?;
        let instance = files::read_instance(&self.input)?;
        let planned = self
            .plan
            .as_ref()
            .map(|plan| files::read_plan(&instance, &self.input, plan))
            .transpose()?;
        let given = self
            .pins
            .iter()
            .map(|pin| pins::parse(&instance, planned.as_ref(), pin))
            .collect::<Result<Vec<_>, _>>()?;
        let frozen = planned
            .as_ref()
            .zip(self.freeze)
            .map(|(planned, count)| pins::freeze(planned, count))
            .transpose()?;
        let pinned = match planned.filter(|_| pins::are_whole(&instance)) {
            Some(planned) => {
                let edits =
                    given.into_iter().map(|(subject, quantity)| (subject, quantity.unwrap_or(0.0)));
                pins::keep(&planned, &edits.collect::<Vec<_>>())?
            }
            None => pins::set(&frozen.unwrap_or(instance), &given)?,
        };
        output::write_instance(&pinned, &self.output)
    }
}

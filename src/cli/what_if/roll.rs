//! `lotwise roll`.

use crate::arguments::{Force, Input};
use crate::output::Guard;
use crate::{files, output, print};
use clap::Args;
use lotwise::Error;
use lotwise::internal::what_if::roll;
use std::path::PathBuf;

#[derive(Args)]
pub struct Roll {
    #[command(flatten)]
    input: Input,
    /// The plan that was carried out
    #[arg(long, value_name = "FILE")]
    plan: PathBuf,
    /// How many periods are over
    #[arg(long, value_name = "N")]
    periods: usize,
    /// What happened otherwise, in tables like the instance's and the plan's. Its rows replace theirs
    #[arg(long, value_name = "FILE")]
    actual: Vec<PathBuf>,
    /// Where to write the instance, as with convert
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    force: Force,
}

impl Roll {
    pub fn run(&self) -> Result<(), Error> {
        Guard::of(&self.input, self.force)
            .protect(self.actual.iter().chain([&self.plan]))
            .instance(&self.output)?;
        let instance = files::read_instance(&self.input)?;
        let planned = files::read_plan(&instance, &self.input, &self.plan)?;
        let (actuals, notes) = if self.actual.is_empty() {
            Default::default()
        } else {
            roll::read_actuals(
                &instance,
                &files::read_all(&self.actual)?,
                &files::mapping(&self.input)?,
            )?
        };
        print::notes(&notes);
        let rolled = roll::roll(&planned, self.periods, &actuals)?;
        print::notes(rolled.instance.notes());
        output::write_instance(&rolled.instance, &self.output)?;
        print::out(&print::view(&rolled.balance))
    }
}

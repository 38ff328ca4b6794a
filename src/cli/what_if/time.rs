//! `lotwise time`.

use crate::arguments::Solve;
use crate::output::Guard;
use crate::{files, output, print, solve};
use clap::Args;
use lotwise::Error;
use lotwise::internal::what_if::step::{self, Onward};
use std::path::PathBuf;
use std::time::Instant;

#[derive(Args)]
pub struct Time {
    /// The production plan
    #[arg(long, value_name = "FILE")]
    plan: PathBuf,
    /// How lots move on: batch or streaming
    #[arg(long, value_name = "HOW", default_value = "batch")]
    transfer: String,
    /// Also write the sequencing instance that the schedule belongs to, as with convert
    #[arg(long, value_name = "FILE")]
    instance: Option<PathBuf>,
    #[command(flatten)]
    solve: Solve,
}

impl Time {
    /// False if the plan cannot be run.
    pub fn run(&self, started: Instant) -> Result<bool, Error> {
        let input = &self.solve.input;
        let mut guard = Guard::of(input, self.solve.force);
        solve::require_places(&self.solve, guard.protect([&self.plan]))?;
        self.instance.iter().try_for_each(|path| guard.instance(path))?;
        let planned = files::read_plan(&files::read_instance(input)?, input, &self.plan)?;
        let Onward::Instance(timed, _) =
            step::take(&planned, "time", &[("transfer", &self.transfer)], 1)?.onward
        else {
            return Ok(false);
        };
        print::notes(timed.notes());
        self.instance.iter().try_for_each(|path| output::write_instance(&timed, path))?;
        solve::run_on(&timed, &self.solve, started)
    }
}

//! `lotwise stress`.

use crate::arguments::Input;
use crate::{files, output, print};
use clap::Args;
use lotwise::Error;
use lotwise::internal::what_if::{change, stress};
use std::path::PathBuf;

#[derive(Args)]
pub struct Stress {
    #[command(flatten)]
    input: Input,
    /// The plan to carry out
    #[arg(long, value_name = "FILE")]
    plan: PathBuf,
    /// The standard deviation of each period's demand, in percent of its mean
    #[arg(long, value_name = "PERCENT", default_value = "20", value_parser = percent)]
    variation: f64,
    /// Large instances get fewer
    #[arg(long, value_name = "N", default_value_t = stress::USUAL_RUNS)]
    runs: usize,
    /// The seed of the demand
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Print the figures as JSON
    #[arg(long)]
    json: bool,
    /// Also write the instance with the suggested safety stocks, as with convert
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

fn percent(text: &str) -> Result<f64, &'static str> {
    text.trim_end_matches('%').parse().map_err(|_| "give a percentage, such as 20")
}

impl Stress {
    pub fn run(&self) -> Result<(), Error> {
        self.output.iter().try_for_each(|path| output::refuse_overwriting(&self.input, path))?;
        let instance = files::read_instance(&self.input)?;
        let planned = files::read_plan(&instance, &self.input, &self.plan)?;
        let stress = stress::stress(&planned, self.variation / 100.0, self.runs, self.seed)?;
        if let Some(path) = &self.output {
            output::write_instance(
                &change::changed(&instance, &stress.safety_stocks(&planned))?,
                path,
            )?;
        }
        print::out(&if self.json {
            print::json(&stress)
        } else {
            print::view(&stress.view(&planned))
        })
    }
}

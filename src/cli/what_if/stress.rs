//! `lotwise stress`.

use crate::arguments::{Force, Input};
use crate::output::Guard;
use crate::{files, output, print};
use clap::Args;
use lotwise::Error;
use lotwise::internal::what_if::step::{self, Onward, Taken};
use lotwise::internal::what_if::{Planned, change, edit, stress};
use std::path::PathBuf;

/// A kind with a step of this name has a stress of its own.
const STEP: &str = "stress";
const USUAL_VARIATION: f64 = 20.0;

#[derive(Args)]
pub struct Stress {
    #[command(flatten)]
    input: Input,
    /// The plan to carry out
    #[arg(long, value_name = "FILE")]
    plan: PathBuf,
    /// The standard deviation of each period's demand, in percent of its mean [default: 20]
    #[arg(long, value_name = "PERCENT", value_parser = percent)]
    variation: Option<f64>,
    /// For trays: the share of operations that must find all their trays [default: 99]
    #[arg(long, value_name = "PERCENT", value_parser = percent)]
    service_level: Option<f64>,
    /// For trays, the schedules in which to reach it: frequencies (the default),
    /// shifted-frequencies, days or changed-days
    #[arg(long, value_name = "WAY")]
    draw: Option<String>,
    /// Large instances get fewer
    #[arg(long, value_name = "N", default_value_t = stress::USUAL_RUNS)]
    runs: usize,
    /// The seed of the demand
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Print the figures as JSON
    #[arg(long)]
    json: bool,
    /// Also write the instance with the suggested safety stocks, as with convert. For trays, the
    /// plan with the extra copies
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    force: Force,
}

fn percent(text: &str) -> Result<f64, &'static str> {
    text.trim_end_matches('%').parse().map_err(|_| "give a percentage, such as 20")
}

impl Stress {
    pub fn run(&self) -> Result<(), Error> {
        let instance = files::read_instance(&self.input)?;
        let planned = files::read_plan(&instance, &self.input, &self.plan)?;
        let (is_own, kind) = (step::has_step(&instance, STEP), instance.kind());
        let misplaced = [
            ("variation", is_own && self.variation.is_some()),
            ("service-level", !is_own && self.service_level.is_some()),
            ("draw", !is_own && self.draw.is_some()),
        ];
        if let Some((option, _)) = misplaced.into_iter().find(|&(_, is_given)| is_given) {
            return Err(Error::Usage(format!("--{option} does not apply to a {kind} plan")));
        }
        let mut guard = Guard::of(&self.input, self.force);
        let require_place = if is_own { Guard::plan } else { Guard::instance };
        self.output.iter().try_for_each(|path| require_place(guard.protect([&self.plan]), path))?;
        if is_own {
            return self.take_step(&planned);
        }
        let variation = self.variation.unwrap_or(USUAL_VARIATION) / 100.0;
        let stress = stress::stress(&planned, variation, self.runs, self.seed)?;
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

    fn take_step(&self, planned: &Planned) -> Result<(), Error> {
        let (runs, level) =
            (self.runs.to_string(), self.service_level.map(|level| level.to_string()));
        let options = [
            ("runs", Some(&runs)),
            ("service-level", level.as_ref()),
            ("draw", self.draw.as_ref()),
        ];
        let options: Vec<(&str, &str)> =
            options.into_iter().filter_map(|(name, value)| Some((name, value?.as_str()))).collect();
        let Taken { view, figures, onward } = step::take(planned, STEP, &options, self.seed)?;
        if let (Some(path), Onward::Edits(_, edits)) = (&self.output, onward) {
            output::write_plan(&edit::edited(planned, &edits)?, path)?;
        }
        print::out(
            &view
                .filter(|_| !self.json)
                .map_or_else(|| print::json(&figures), |view| print::view(&view)),
        )
    }
}

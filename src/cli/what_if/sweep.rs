//! `lotwise sweep`.

use crate::arguments::{Force, Input, seconds};
use crate::output::{self, Guard};
use crate::{files, print, supervise};
use clap::Args;
use lotwise::internal::protocol::change::{Amount, Target};
use lotwise::internal::protocol::sweep;
use lotwise::internal::what_if::change::changed;
use lotwise::internal::{Summary, starting_from, svg};
use lotwise::{Error, InputFile, Mapping, Options, Plan};
use serde_json::json;
use std::path::PathBuf;
use std::time::{Duration, Instant};

#[derive(Args)]
pub struct Sweep {
    #[command(flatten)]
    input: Input,
    /// The number to vary, such as demand.quantity or settings.shelf_life
    #[arg(long, value_name = "TABLE.COLUMN")]
    vary: String,
    /// Only in these rows: item=Valve, or period=May..July
    #[arg(long, value_name = "COLUMN=NAME")]
    only: Vec<String>,
    /// A value such as 3, a step such as -30, or a share such as -20%
    #[arg(long, value_name = "AMOUNT", value_parser = Amount::parse, allow_hyphen_values = true)]
    from: Amount,
    /// Of the same sort as --from
    #[arg(long, value_name = "AMOUNT", value_parser = Amount::parse, allow_hyphen_values = true)]
    to: Amount,
    /// With both ends
    #[arg(long, value_name = "N", default_value_t = 5)]
    steps: usize,
    /// For each step [default: 2, or none with --work-limit]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// For each step, as with solve
    #[arg(long, value_name = "UNITS")]
    work_limit: Option<u64>,
    /// As with solve
    #[arg(long, value_name = "N", default_value_t = 1)]
    threads: usize,
    /// As with solve
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// As with solve
    #[arg(long, value_name = "NAME", default_value = "auto")]
    method: String,
    /// Print the steps as JSON
    #[arg(long)]
    json: bool,
    /// Also write the curve, as SVG
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
    #[command(flatten)]
    force: Force,
}

impl Sweep {
    /// False if no step has a plan.
    pub fn run(&self) -> Result<bool, Error> {
        self.chart.iter().try_for_each(|path| Guard::of(&self.input, self.force).file(path))?;
        let instance = files::read_instance(&self.input)?;
        let target = Target::parse(&instance, &self.vary, &self.only)?;
        let steps = sweep::steps(self.from, self.to, self.steps).map_err(Error::Usage)?;
        let steps =
            if target.takes_whole_numbers(&instance) { sweep::rounded(steps) } else { steps };
        // A step that cannot be made is refused before any is solved.
        let change = |amount: Amount| changed(&instance, &[(target.clone(), amount)]);
        steps.iter().try_for_each(|&amount| change(amount).map(drop))?;

        let (mut results, mut latest) = (Vec::new(), None::<Plan>);
        for (&amount, number) in steps.iter().zip(1..) {
            if supervise::is_interrupted() {
                break;
            }
            print::note(&format!("step {number} of {}: {amount}\n", steps.len()));
            let (instance, mut options) = (change(amount)?, self.options());
            if let Some(plan) = latest.as_ref().filter(|_| self.method == "auto") {
                options = starting_from(
                    options,
                    &instance,
                    &[InputFile::new("plan", plan.to_json())],
                    &Mapping::default(),
                )?;
            }
            print::notes(
                &instance
                    .notes()
                    .iter()
                    .map(|note| format!("at {amount}: {note}"))
                    .collect::<Vec<_>>(),
            );
            let plan = supervise::solve(&instance, options, (Instant::now(), None), &mut |_| {})?;
            // A step that was cut short would bend the curve.
            if supervise::is_interrupted() {
                break;
            }
            results.push((amount, Ok(Summary::of(&plan).clone())));
            latest = plan.cost().map(|_| plan).or(latest);
        }
        if results.len() < steps.len() {
            print::notes(&[format!("Stopped after {} of {} steps.", results.len(), steps.len())]);
        }
        let view = sweep::view(&target, &results);
        let step = |(amount, summary): (&Amount, &Summary)| json!({"step": amount.to_string(), "value": amount.figure(), "status": summary.status.to_string(), "cost": summary.cost, "lower_bound": summary.lower_bound, "reasons": summary.reasons});
        let steps: Vec<_> = results
            .iter()
            .filter_map(|(amount, result)| Some((amount, result.as_ref().ok()?)))
            .map(step)
            .collect();
        let chart = self.chart.as_ref().filter(|_| !results.is_empty());
        let drawn = chart.map(|path| output::write(path, svg::document(&view).unwrap_or_default()));
        print::out(&if self.json { print::json(&steps) } else { print::view(&view) })?;
        drawn.transpose()?;
        Ok(latest.is_some())
    }

    fn options(&self) -> Options {
        let options = Options::default().method(&self.method).seed(self.seed).threads(self.threads);
        let time_limit =
            self.time_limit.or(self.work_limit.is_none().then_some(Duration::from_secs(2)));
        self.work_limit
            .into_iter()
            .fold(time_limit.into_iter().fold(options, Options::time_limit), Options::work_limit)
    }
}

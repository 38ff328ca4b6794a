//! `lotwise sweep`.

use crate::arguments::{Force, Input, seconds};
use crate::output::{self, Guard};
use crate::{files, print, supervise};
use clap::Args;
use lotwise::internal::protocol::change::{Amount, Target};
use lotwise::internal::protocol::sweep::{self, Course, Turn};
use lotwise::internal::what_if::change::changed;
use lotwise::internal::{Solved, Summary, starting_from, svg};
use lotwise::{Error, InputFile, Instance, Mapping, Options};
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
    /// For the first run of each step [default: 2, or none with --work-limit]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// The same, as with solve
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

        let mut course = Course::new(&steps, self.method == "auto");
        while let turns @ [_, ..] = &course.next_round()[..] {
            for &turn in turns.iter().take_while(|_| !supervise::is_interrupted()) {
                let solved =
                    self.solve(&change(turn.amount)?, turn, steps.len(), course.start(turn))?;
                // A step that was cut short would bend the curve.
                if !supervise::is_interrupted() {
                    course.finish(turn, Ok(solved));
                }
            }
        }
        let results = course.results();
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
        Ok(results.iter().any(|(_, result)| result.as_ref().is_ok_and(|it| it.cost.is_some())))
    }

    fn solve(
        &self,
        instance: &Instance,
        turn: Turn,
        steps: usize,
        start: Option<String>,
    ) -> Result<Solved, Error> {
        let (amount, is_first) = (turn.amount, turn.share == 1.0);
        let again = if is_first { "" } else { ", again from a neighbour's plan" };
        print::note(&format!("step {} of {steps}: {amount}{again}\n", turn.step + 1));
        let notes = instance.notes().iter().filter(|_| is_first);
        print::notes(&notes.map(|note| format!("at {amount}: {note}")).collect::<Vec<_>>());
        let mut options = self.options(turn.share);
        if let Some(plan) = start {
            let files = [InputFile::new("plan", plan)];
            options = starting_from(options, instance, &files, &Mapping::default())?;
        }
        Ok(Solved::of(&supervise::solve(instance, options, (Instant::now(), None), &mut |_| {})?))
    }

    /// With this share of the limits.
    fn options(&self, share: f64) -> Options {
        let options = Options::default().method(&self.method).seed(self.seed).threads(self.threads);
        let time_limit =
            self.time_limit.or(self.work_limit.is_none().then_some(Duration::from_secs(2)));
        let time_limit = time_limit
            .map(|limit| Duration::try_from_secs_f64(limit.as_secs_f64() * share).unwrap_or(limit));
        let work_limit = self.work_limit.map(|units| (units as f64 * share).ceil() as u64);
        work_limit
            .into_iter()
            .fold(time_limit.into_iter().fold(options, Options::time_limit), Options::work_limit)
    }
}

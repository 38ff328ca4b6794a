//! The command line's grammar.

use crate::what_if::{HandOver, Pin, Roll, Stress, Sweep, Time};
use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgMatches, Args, FromArgMatches, Parser, Subcommand, value_parser};
use lotwise::internal::catalogue;
use std::path::PathBuf;
use std::time::Duration;

const EXIT_CODES: &str = "Exit code 0: a plan, or a passed check. \
    1: infeasible, no plan, or a failed check. 2: bad input or usage.";

/// Checked plans with a proven bound for device reprocessing, surgical trays, production lots,
/// their sequence and their delivery.
#[derive(Parser)]
#[command(name = "lotwise", version, after_help = EXIT_CODES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Find a plan. Ctrl-C gives the best plan so far
    Solve(Solve),
    /// Check a plan against every rule, and compute its cost
    Check {
        #[command(flatten)]
        input: Input,
        /// The plan: a workbook, JSON, a CSV file, or a folder or zip of CSV files
        #[arg(long, value_name = "FILE")]
        plan: PathBuf,
    },
    /// Fix or forbid decisions, or freeze the first periods, and write the instance with these pins
    Pin(Pin),
    /// Write the instance that is left once the first periods of a plan are over
    Roll(Roll),
    /// Solve for each step of one number over a range. Ctrl-C gives the finished steps
    Sweep(Sweep),
    /// Carry out a plan under random demand, and show where it runs short
    Stress(Stress),
    /// Write the reprocessing instance that washes the trays of a plan
    HandOver(HandOver),
    /// Put the lots of a production plan in order and time them, or say where they cannot be run
    Time(Time),
    /// Write an instance in another format
    Convert {
        #[command(flatten)]
        input: Input,
        /// .xlsx, .json, NAME/ or .zip for CSV files, or .mps for other solvers
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
        #[command(flatten)]
        force: Force,
    },
    /// Propose a mapping for sheets in a layout of their own, to complete and give to --mapping
    Mapping {
        #[command(flatten)]
        input: Input,
        /// Where to write it, as JSON
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
        #[command(flatten)]
        force: Force,
    },
    /// Make a random instance
    Generate(Generate),
    /// Write a small instance to start from
    Template {
        /// The kind of problem
        #[arg(value_parser = catalogue::ABOUT_KINDS.map(|about| about.name))]
        kind: String,
        /// .xlsx, with help and drop-down lists; .json; or NAME/ for CSV files
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
        #[command(flatten)]
        force: Force,
    },
    /// List the methods, their papers and when they apply
    Methods,
    /// List the built-in examples, which --example takes in place of an input
    Examples,
    /// Print a script that completes commands and options in a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct Input {
    /// The instance: workbooks, CSV files, a folder or zip of them, JSON or a benchmark file.
    /// - reads standard input
    #[arg(required_unless_present = "example", value_name = "INPUT")]
    pub inputs: Vec<PathBuf>,
    /// A built-in example in place of INPUT. See `lotwise examples`
    #[arg(long, value_name = "NAME", conflicts_with = "inputs", hide_possible_values = true)]
    #[arg(value_parser = PossibleValuesParser::new(catalogue::examples().map(|it| it.id)))]
    pub example: Option<String>,
    /// Where the tables stand in sheets with a layout of their own
    #[arg(long, value_name = "FILE", help_heading = "Reading")]
    pub mapping: Option<PathBuf>,
    /// The decimal mark, where a number such as 1,234 leaves it open
    #[arg(long, value_name = "MARK", value_parser = ["point", "comma"], help_heading = "Reading")]
    pub decimal: Option<String>,
    /// The order in a date such as 03/04/26
    #[arg(long, value_name = "ORDER", value_parser = ["day-first", "month-first"], help_heading = "Reading")]
    pub dates: Option<String>,
    /// Of text files that are not UTF-8 or UTF-16, such as windows-1251
    #[arg(long, value_name = "NAME", help_heading = "Reading")]
    pub encoding: Option<String>,
    /// Nothing is planned before it, and what was due earlier is overdue: 2027-03-15, or with T06:00
    #[arg(long, value_name = "DATE", help_heading = "Reading")]
    pub plan_start: Option<String>,
    /// Dates fall into such periods
    #[arg(long, value_name = "LENGTH", value_parser = ["day", "week", "month"], help_heading = "Reading")]
    pub period_length: Option<String>,
    /// Whether due dates and safety stocks are goals, or rules [default: allowed with a plan start]
    #[arg(long, value_name = "WHETHER", value_parser = ["allowed", "forbidden"], help_heading = "Reading")]
    pub shortfalls: Option<String>,
    /// The answer to a question. It may be given several times
    #[arg(long, value_name = "TOPIC=ANSWER", value_parser = answer, help_heading = "Reading")]
    pub answer: Vec<(String, String)>,
    /// Take the suggested answer to each question that has no other
    #[arg(long, help_heading = "Reading")]
    pub accept_suggestions: bool,
}

#[derive(Args, Clone, Copy)]
pub struct Force {
    /// Write even over an input, over a file with a template, or over a plan with no plan
    #[arg(long)]
    pub force: bool,
}

#[derive(Args)]
pub struct Solve {
    #[command(flatten)]
    pub input: Input,
    /// Wall time for the whole command [default: 10, or none with --work-limit]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub time_limit: Option<Duration>,
    /// A limit that repeats exactly, in units of roughly a millisecond
    #[arg(long, value_name = "UNITS")]
    pub work_limit: Option<u64>,
    /// Searches to run side by side, which exchange their best plans
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub threads: usize,
    /// The seed of all random choices
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
    /// See `lotwise methods`
    #[arg(long, value_name = "NAME", default_value = "auto")]
    pub method: String,
    /// A plan to search on from. It may have been made for earlier data
    #[arg(long, value_name = "FILE")]
    pub start: Option<PathBuf>,
    /// Print only the plan, as JSON
    #[arg(long)]
    pub json: bool,
    /// Also write the plan: .xlsx, .json, or NAME/ or .zip for CSV files
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Also write the plan's charts into this folder, as SVG
    #[arg(long, value_name = "FOLDER")]
    pub charts: Option<PathBuf>,
    /// Also write the cost and the bound against time, as CSV
    #[arg(long, value_name = "FILE")]
    pub trace: Option<PathBuf>,
    #[command(flatten)]
    pub force: Force,
}

fn answer(text: &str) -> Result<(String, String), String> {
    let (topic, answer) = text.rsplit_once('=').ok_or("give the topic, = and the answer")?;
    Ok((topic.to_owned(), answer.to_owned()))
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    const A_YEAR: f64 = 365.0 * 86_400.0;
    let seconds = text.parse().ok().filter(|seconds: &f64| seconds.is_finite() && *seconds >= 0.0);
    let seconds = seconds.ok_or("give a number of seconds, such as 10 or 0.5")?;
    Ok(Duration::from_secs_f64(seconds.min(A_YEAR)))
}

pub fn option_of(parameter: &catalogue::Parameter) -> Arg {
    let help = format!("{}: {}", parameter.help, parameter.describe());
    let option = Arg::new(parameter.name).long(parameter.name).value_name("VALUE");
    let option = option.allow_negative_numbers(true).help(help);
    if parameter.default.is_empty() {
        option.required(true)
    } else {
        option.default_value(parameter.default)
    }
}

/// Its options come from the generators, so clap cannot derive it.
pub struct Generate {
    pub generator: String,
    pub seed: u64,
    pub output: PathBuf,
    pub options: Vec<(&'static str, String)>,
}

impl Args for Generate {
    fn augment_args(command: clap::Command) -> clap::Command {
        let subcommands = catalogue::generators().map(|generator| {
            let options = generator.parameters.iter().map(option_of);
            clap::Command::new(generator.name).about(generator.help).args(options)
        });
        let seed = Arg::new("seed").long("seed").value_name("N").value_parser(value_parser!(u64));
        let output = Arg::new("output").short('o').long("output").value_name("FILE");
        command
            .subcommands(subcommands)
            .subcommand_required(true)
            .subcommand_value_name("GENERATOR")
            .subcommand_help_heading("Generators")
            .arg(seed.global(true).default_value("1").help("The seed of all random choices"))
            .arg(output.global(true).help("Where to write it, as with convert (required)"))
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Generate {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let missing = |what: &str| {
            let kind = clap::error::ErrorKind::MissingRequiredArgument;
            clap::Error::raw(kind, format!("generate needs {what}"))
        };
        let (name, matches) = matches.subcommand().ok_or_else(|| missing("a generator"))?;
        let chosen = catalogue::generators().filter(|generator| generator.name == name);
        let parameters = chosen.flat_map(|generator| generator.parameters);
        let value = |name: &'static str| Some((name, matches.get_one::<String>(name)?.clone()));
        Ok(Self {
            generator: name.to_owned(),
            seed: *matches.get_one("seed").ok_or_else(|| missing("--seed N"))?,
            output: value("output").ok_or_else(|| missing("-o FILE"))?.1.into(),
            options: parameters.filter_map(|parameter| value(parameter.name)).collect(),
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

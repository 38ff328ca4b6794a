//! The `lotwise` command.

mod arguments;
mod files;
mod output;
mod print;
mod solve;
mod supervise;
mod what_if;

use arguments::{Arguments, Command};
use clap::{CommandFactory, Parser};
use lotwise::Error;
use lotwise::internal::{catalogue, mapping_step};
use output::Guard;
use std::process::ExitCode;

const NO_VALID_PLAN: u8 = 1;
const BAD_INPUT: u8 = 2;

fn main() -> ExitCode {
    let started = std::time::Instant::now();
    let wants_json = std::env::args_os().any(|argument| argument == "--json");
    let arguments = Arguments::try_parse().unwrap_or_else(|fault| {
        if wants_json && fault.use_stderr() {
            drop(print::out(&print::error_as_json(&Error::Usage(fault.to_string()))));
        }
        fault.exit()
    });
    match run(arguments.command, started) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(NO_VALID_PLAN),
        Err(error) => {
            print::error(&error);
            // A plan that could not be written to its file has been printed all the same.
            if wants_json && !print::has_printed() {
                drop(print::out(&print::error_as_json(&error)));
            }
            ExitCode::from(BAD_INPUT)
        }
    }
}

/// False if there is no plan or the check failed.
fn run(command: Command, started: std::time::Instant) -> Result<bool, Error> {
    match command {
        Command::Solve(arguments) => return solve::run(&arguments, started),
        Command::Check { input, plan } => {
            let instance = files::read_instance(&input)?;
            let check = lotwise::check_with(
                &instance,
                &files::plan_files(&instance, &plan)?,
                &files::mapping(&input)?,
            )?;
            print::notes(check.notes());
            print::out(&print::check(&check))?;
            return Ok(check.passed());
        }
        Command::Pin(pin) => pin.run()?,
        Command::Roll(roll) => roll.run()?,
        Command::Sweep(sweep) => return sweep.run(),
        Command::Stress(stress) => stress.run()?,
        Command::HandOver(hand_over) => hand_over.run()?,
        Command::Time(time) => return time.run(started),
        Command::Convert { input, output, force } => {
            Guard::of(&input, force).instance(&output)?;
            output::write_instance(&files::read_instance(&input)?, &output)?;
        }
        Command::Mapping { input, output, force } => {
            Guard::of(&input, force).file(&output)?;
            let proposed =
                mapping_step::suggest(&files::read_input(&input)?, &files::mapping(&input)?)?;
            output::write(&output, proposed)?;
            print::notes(&[
                "Read the mapping through, and fill in each empty \"value\".".to_owned()
            ]);
        }
        Command::Generate(generate) => {
            Guard::default().instance(&generate.output)?;
            let options: Vec<(&str, &str)> =
                generate.options.iter().map(|(name, value)| (*name, value.as_str())).collect();
            let instance = catalogue::generate(&generate.generator, generate.seed, &options)?;
            output::write_instance(&instance, &generate.output)?;
        }
        Command::Template { kind, output, force } => {
            Guard::new(force).template(&output)?;
            output::write_instance(&catalogue::template(&kind)?, &output)?;
        }
        Command::Methods => print::out(&print::methods())?,
        Command::Examples => print::out(&print::examples())?,
        Command::Completions { shell } => {
            // Straight to a closed pipe, clap would panic.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "lotwise", &mut script);
            print::out(&String::from_utf8_lossy(&script))?;
        }
    }
    Ok(true)
}

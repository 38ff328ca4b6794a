//! The `lotwise` command.

mod arguments;
mod files;
mod print;
mod solve;

use arguments::{Arguments, Command};
use clap::Parser;
use lotwise::Error;
use lotwise::internal::catalogue;
use std::process::ExitCode;

const NO_VALID_PLAN: u8 = 1;
const BAD_INPUT: u8 = 2;

fn main() -> ExitCode {
    let started = std::time::Instant::now();
    match run(Arguments::parse().command, started) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(NO_VALID_PLAN),
        Err(error) => {
            print::error(&error);
            ExitCode::from(BAD_INPUT)
        }
    }
}

/// False if there is no plan or the check failed.
fn run(command: Command, started: std::time::Instant) -> Result<bool, Error> {
    match command {
        Command::Solve(arguments) => return solve::run(&arguments, started),
        Command::Check { inputs, plan } => {
            let check = lotwise::check(&files::read_instance(&inputs)?, &files::read(&plan)?)?;
            print::out(&print::check(&check))?;
            return Ok(check.passed());
        }
        Command::Convert { inputs, output } => {
            files::refuse_overwriting(&inputs, &output)?;
            files::write_instance(&files::read_instance(&inputs)?, &output)?;
        }
        Command::Generate(generate) => {
            let options: Vec<(&str, &str)> =
                generate.options.iter().map(|(name, value)| (*name, value.as_str())).collect();
            let instance = catalogue::generate(&generate.generator, generate.seed, &options)?;
            files::write_instance(&instance, &generate.output)?;
        }
        Command::Template { kind, output } => {
            files::write_instance(&catalogue::template(&kind)?, &output)?;
        }
        Command::Methods => print::out(&print::methods())?,
    }
    Ok(true)
}

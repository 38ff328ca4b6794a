//! Generators: one of our own, and stand-ins for those of four papers.

mod filling_lines;
mod identical_machines;
mod job_shop;
mod timed_levels;
mod wear;

use super::Draft;
use crate::factory::draft::names;
use crate::kind::Generator;

pub(super) const GENERATORS: &[Generator] = &[
    filling_lines::GENERATOR,
    identical_machines::GENERATOR,
    wear::GENERATOR,
    timed_levels::GENERATOR,
    job_shop::GENERATOR,
];

const NO_OR_YES: &[&str] = &["no", "yes"];

//! Generators: one of our own, and stand-ins for those of four papers.

mod filling_lines;
mod identical_machines;
mod job_shop;
mod timed_levels;
mod wear;

use super::Draft;
use crate::kind::Generator;
use crate::tables::Cell;

pub(super) const GENERATORS: &[Generator] = &[
    filling_lines::GENERATOR,
    identical_machines::GENERATOR,
    wear::GENERATOR,
    timed_levels::GENERATOR,
    job_shop::GENERATOR,
];

const NO_OR_YES: &[&str] = &["no", "yes"];

fn named_periods(word: &str, count: usize) -> Draft {
    Draft::new((1..=count).map(|number| Cell::from(&format!("{word} {number}"))).collect())
}

fn names(list: &[&str], count: usize) -> Vec<Cell> {
    (0..count).map(|at| Cell::from(&crate::factory::draft::nth_name(list, at))).collect()
}

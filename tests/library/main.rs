//! Tests of the library and the command line. Every solve has a work limit, never a clock.

mod bad_input;
mod command_line;
mod delivery;
mod docs;
mod exports;
mod generators;
mod known_answers;
mod large_plans;
mod layers;
mod levels;
mod no_plan;
mod production_checker;
mod production_exactness;
mod projects;
mod reprocessing_checker;
mod reprocessing_exactness;
mod runs;
mod safe_output;
mod sequencing;
mod shortfalls;
mod spreadsheets;
mod support;
mod trays;
mod trigeiro;
mod views;
mod what_if;

//! Data as planners have it: dates, units, ERP tables, questions and assumptions.

mod assumptions;
mod calendars;
mod commands;
mod faults;
mod layouts;
mod mappings;
mod plant;
mod tables;
mod units;

use crate::support::*;
use lotwise::{Error, InputFile, Instance, Mapping};
use serde_json::{Value, json};

const SHOP: [(&str, &str); 4] = [
    ("items", "item,holding_cost\nBox,1"),
    ("capacity", "resource,time\nPress,100"),
    ("operations", "item,resource,unit_time\nBox,Press,1"),
    ("demand", "item,period,quantity\nBox,W1,10\nBox,W2,20"),
];

/// A small shop as CSV files.
fn shop(changes: &[(&str, &str)]) -> Vec<InputFile> {
    csv_files(&SHOP, changes)
}

/// Each is `topic=answer`.
fn answers(all: &[&str]) -> Mapping {
    all.iter().fold(Mapping::default(), |mapping, each| {
        let (topic, answer) = each.split_once('=').unwrap();
        mapping.answer(topic, answer).unwrap()
    })
}

fn mapping(rules: &Value) -> Mapping {
    Mapping::from_json(&InputFile::new("mapping.json", rules.to_string())).unwrap()
}

#[track_caller]
fn open(files: &[InputFile], mapping: &Mapping) -> Instance {
    match lotwise::read_with(files, mapping) {
        Ok(instance) => instance,
        Err(error) => panic!("{error}"),
    }
}

#[track_caller]
fn tables(files: &[InputFile], given: &[&str]) -> Value {
    parse(&open(files, &answers(given)).to_json())
}

/// Each open question as `topic=suggestion`, and each error as its cause.
fn asked(files: &[InputFile], mapping: &Mapping) -> Vec<String> {
    let errors = match lotwise::read_with(files, mapping) {
        Ok(_) => Vec::new(),
        Err(Error::Input(errors)) => errors,
        Err(other) => panic!("{other}"),
    };
    let words = |error: lotwise::InputError| match error.topic {
        Some(topic) => format!("{topic}={}", error.answers[0]),
        None => error.cause,
    };
    errors.into_iter().map(words).collect()
}

//! Workbooks and CSV files, in and out.

mod ambiguity;
mod editing;
mod fuzz;
mod layouts;
mod limits;
mod mapping;
mod other_programs;
mod periods;
mod plans;
mod round_trip;
mod saved_ways;

use crate::support::*;
use lotwise::{Error, InputFile, Instance, Mapping};
use serde_json::Value;

const PLANT: [(&str, &str); 5] = [
    ("periods", "period\nW1\nW2\nW3"),
    ("items", "item,holding_cost\nvalve,1\npump,2"),
    ("capacity", "resource,time\nline,100"),
    ("operations", "item,resource,unit_time\nvalve,line,1\npump,line,1"),
    ("demand", "item,period,quantity\nvalve,W1,10\nvalve,W3,30\npump,W2,20"),
];

/// A small plant as CSV files.
fn plant(changes: &[(&str, &str)]) -> Vec<InputFile> {
    csv_files(&PLANT, changes)
}

fn open(files: &[InputFile]) -> Instance {
    lotwise::read(files).unwrap_or_else(|error| panic!("{error}"))
}

fn accepting() -> Mapping {
    Mapping::default().accept_suggestions()
}

fn accepted(files: &[InputFile]) -> Instance {
    lotwise::read_with(files, &accepting()).unwrap_or_else(|error| panic!("{error}"))
}

/// All of it but what was assumed in reading it.
fn data(instance: &Instance) -> Value {
    let mut all = parse(&instance.to_json());
    all.as_object_mut().unwrap().remove("assumptions");
    all
}

fn refusal(files: &[InputFile]) -> String {
    match lotwise::read(files) {
        Err(error @ Error::Input(_)) => error.to_string(),
        other => {
            panic!("expected input errors, got {:?}", other.map(|instance| instance.to_json()))
        }
    }
}

fn mapping(rules: Value) -> Mapping {
    Mapping::from_json(&InputFile::new("mapping.json", rules.to_string())).unwrap()
}

fn column(instance: &Instance, table: &str, column: &str) -> Value {
    parse(&instance.to_json())[table]
        .as_array()
        .unwrap()
        .iter()
        .map(|row| row[column].clone())
        .collect()
}

fn files_of(tables: Vec<(String, String)>) -> Vec<InputFile> {
    tables.into_iter().map(|(name, text)| InputFile::new(name, text)).collect()
}

fn workbook_bytes(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/fixtures/workbooks/{name}", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
}

fn zip_of(members: impl IntoIterator<Item = (String, Vec<u8>)>) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in members {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        std::io::Write::write_all(&mut zip, &bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn members_of(zip: &[u8]) -> Vec<(String, Vec<u8>)> {
    let mut zip = zip::ZipArchive::new(std::io::Cursor::new(zip)).unwrap();
    let count = zip.len();
    let member = |at: usize| {
        let (mut entry, mut bytes) = (zip.by_index(at).unwrap(), Vec::new());
        std::io::Read::read_to_end(&mut entry, &mut bytes).unwrap();
        (entry.name().unwrap().into_owned(), bytes)
    };
    (0..count).map(member).collect()
}

#[track_caller]
fn assert_mentions(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in:\n{text}");
    }
}

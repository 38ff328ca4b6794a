//! Files on their way in and out.

use crate::report::format::{quote, some_of};
use serde::{Deserialize, Serialize};

pub const MOST_FILE_BYTES: usize = 50 << 20;
/// Of the benchmark formats in which several files make one instance. They are read from a folder
/// that has no spreadsheets.
const FILE_SET_ENDINGS: [&str; 6] = ["prn", "dat", "dem", "sco", "set", "cap"];

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct File {
    pub name: String,
    #[serde(with = "serde_bytes")]
    pub bytes: Vec<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Format {
    Workbook,
    ZippedCsv,
    Json,
}

impl Format {
    pub const ALL: [Self; 3] = [Self::Workbook, Self::ZippedCsv, Self::Json];

    pub fn extension(self) -> &'static str {
        match self {
            Self::Workbook => "xlsx",
            Self::ZippedCsv => "zip",
            Self::Json => "json",
        }
    }
}

/// Which of the files in a folder or archive are read, and a note on the others. JSON beside
/// spreadsheets is a plan or a mapping, so it is read only where there are none.
pub fn choose_in_folder(names: &[String]) -> (Vec<bool>, Option<String>) {
    const SHEETS: [&str; 8] = ["csv", "tsv", "tab", "txt", "xlsx", "xlsm", "xls", "ods"];
    let is_visible =
        |name: &String| !name.contains("__MACOSX") && !base_name(name).starts_with(['.', '~']);
    let is_one_of = |name: &String, endings: &[&str]| {
        let ending = name.rsplit_once('.').map(|(_, ending)| ending.to_lowercase());
        is_visible(name) && ending.is_some_and(|ending| endings.contains(&ending.as_str()))
    };
    let has = |endings: &[&str]| names.iter().any(|name| is_one_of(name, endings));
    let has_spreadsheets = has(&SHEETS[..3]) || has(&SHEETS[4..]);
    let endings: &[&str] = match () {
        () if !has_spreadsheets && has(&["json"]) => &["json"],
        () if !has(&SHEETS) => &FILE_SET_ENDINGS,
        () => &SHEETS,
    };
    let others = names.iter().filter(|name| is_visible(name) && !is_one_of(name, endings));
    let others = some_of(others.map(|name| quote(base_name(name))), 10);
    let note = (!others.is_empty()).then(|| format!("Skipped the files {others}."));
    (names.iter().map(|name| is_one_of(name, endings)).collect(), note)
}

pub(crate) fn base_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

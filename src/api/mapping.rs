use crate::tables::files::{decode, is_encoding};
use crate::tables::import::rules::{Field, Rules};
use crate::tables::{Findings, TableSchema, quote};
use crate::{Error, InputError, InputFile, KINDS};

/// How to read sheets that are laid out in another way than Lotwise's tables, and the answers to
/// what they leave open. The default recognises everything by itself.
#[derive(Clone, Debug, Default)]
pub struct Mapping {
    pub(super) rules: Rules,
}

impl Mapping {
    pub(super) const VERSION: u32 = 1;

    /// Reads a mapping as the page saves it. `docs/mapping.md` describes the format.
    ///
    /// # Errors
    /// [`Error::Input`] if the file is no mapping, or names a table or column that does not exist.
    pub fn from_json(file: &InputFile) -> Result<Self, Error> {
        let refuse = |cause: String| {
            InputError::new(
                &file.name,
                cause,
                "Correct the mapping, or save it from the page again.",
            )
        };
        let text = decode(file, None, &mut Findings::default())?;
        let not_one = |fault: serde_json::Error| refuse(format!("this is not a mapping: {fault}"));
        let version =
            serde_json::from_str::<serde_json::Value>(&text).map_err(not_one)?["version"].take();
        if !version.is_null() && version != Self::VERSION {
            return Err(refuse(format!("the mapping's version {version} is unknown")).into());
        }
        let rules: Rules = serde_json::from_str(&text).map_err(not_one)?;
        match faults(&rules).into_iter().map(refuse).collect::<Vec<_>>() {
            errors if errors.is_empty() => Ok(Self { rules }),
            errors => Err(Error::Input(errors)),
        }
    }
}

/// Adds an answer, as the command line's options do.
pub fn answered(mut mapping: Mapping, topic: &str, answer: &str) -> Result<Mapping, Error> {
    mapping.rules.answers.insert(topic.to_owned(), answer.to_owned());
    faults(&mapping.rules).pop().map_or(Ok(mapping), |fault| Err(Error::Usage(fault)))
}

pub(super) fn to_json(rules: &Rules) -> String {
    let rules = Rules { version: Some(Mapping::VERSION), ..rules.clone() };
    serde_json::to_string_pretty(&rules).unwrap_or_default() + "\n"
}

fn faults(rules: &Rules) -> Vec<String> {
    let mut faults = Vec::new();
    for (topic, answer) in &rules.answers {
        let is_known = match topic.as_str() {
            Rules::DECIMAL => rules.decimal_mark().is_some(),
            Rules::DATES => rules.date_order().is_some(),
            Rules::ENCODING => is_encoding(answer),
            _ => topic == Rules::PERIOD_ORDER || topic.starts_with(Rules::HEADING),
        };
        faults.extend(
            (!is_known).then(|| format!("{} is no answer to {}", quote(answer), quote(topic))),
        );
    }
    match KINDS.iter().find(|kind| Some(kind.about.name) == rules.kind.as_deref()) {
        Some(kind) => faults.extend(table_faults(rules, kind.tables)),
        None if rules.kind.is_none() && rules.tables.is_empty() => {}
        None => faults.push(format!(
            "\"kind\" must be one of {}",
            KINDS.map(|kind| kind.about.name).join(", ")
        )),
    }
    faults
}

fn table_faults(rules: &Rules, schemas: &[&TableSchema]) -> Vec<String> {
    let unknown = |sort: &str, name: &str, known: Vec<&str>| {
        format!("{} is no {sort}; these are: {}", quote(name), known.join(", "))
    };
    let mut faults = Vec::new();
    for (table, source) in &rules.tables {
        let Some(schema) = schemas.iter().find(|schema| schema.name == table) else {
            faults.push(unknown(
                "table",
                table,
                schemas.iter().map(|schema| schema.name).collect(),
            ));
            continue;
        };
        for column in source.columns.keys().filter(|column| schema.position(column).is_none()) {
            faults.push(unknown(
                &format!("column of {table}"),
                column,
                schema.columns.iter().map(|known| known.name).collect(),
            ));
        }
        let count =
            |wanted: Field| source.columns.values().filter(|&field| *field == wanted).count();
        if count(Field::Headings) > 1 {
            faults.push(format!("the table {table} takes the headings for more than one column"));
        }
    }
    faults
}

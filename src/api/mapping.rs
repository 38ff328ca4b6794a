use crate::protocol::rules::{Field, Rules};
use crate::tables::calendar::{Span, read_date};
use crate::tables::files::{decode, is_encoding};
use crate::tables::{ACCEPT, Findings, TableSchema, quote};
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

    /// Answers the question with this [topic](InputError::topic). The settings `plan_start`,
    /// `period_length` and `shortfalls` are topics too, and overrule the files.
    ///
    /// # Errors
    /// [`Error::Usage`] for an answer that the topic never takes.
    pub fn answer(mut self, topic: &str, answer: &str) -> Result<Self, Error> {
        self.rules.answers.insert(topic.to_owned(), answer.to_owned());
        faults(&self.rules).pop().map_or(Ok(self), |fault| Err(Error::Usage(fault)))
    }

    /// Takes the suggested answer to each question that has no other.
    #[must_use]
    pub fn accept_suggestions(mut self) -> Self {
        self.rules.answers.insert(ACCEPT.0.to_owned(), ACCEPT.1.to_owned());
        self
    }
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
            Rules::PLAN_START => read_date(answer).is_some() || answer == Rules::FIRST_DATE,
            Rules::PERIOD_LENGTH => Span::named(answer).is_some(),
            Rules::SHORTFALLS => ["allowed", "forbidden"].contains(&answer.as_str()),
            // A question takes only its own choices, and stays open after any other answer.
            _ => true,
        };
        faults.extend(
            (!is_known).then(|| format!("{} is no answer to {}", quote(answer), quote(topic))),
        );
    }
    match KINDS.iter().find(|kind| Some(kind.about.name) == rules.kind.as_deref()) {
        Some(kind) => faults.extend(table_faults(rules, &kind.readable_tables())),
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
    for (table, source) in
        rules.tables.iter().flat_map(|(table, it)| it.parts().map(move |part| (table, part)))
    {
        let Some(schema) = schemas.iter().find(|schema| schema.name == table) else {
            faults.push(unknown(
                "table",
                table,
                schemas.iter().map(|schema| schema.name).collect(),
            ));
            continue;
        };
        for column in source
            .columns
            .keys()
            .chain(source.units.keys())
            .filter(|it| schema.readable_column(it).is_none())
        {
            faults.push(unknown(
                &format!("column of {table}"),
                column,
                schema.readable().map(|known| known.name).collect(),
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

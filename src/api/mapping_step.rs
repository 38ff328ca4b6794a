//! Opening files on the page, which asks where the command line must refuse.
#![allow(missing_docs, reason = "for the binaries; the names say what these are")]

use super::editing::describe;
use super::mapping::to_json;
use super::read::{Opened, Reading};
use crate::protocol::editing::{Editable, Review};
use crate::protocol::reading::{Aim, MappingStep, Outline, Preview, ReadOutcome, WhatWasRead};
use crate::protocol::rules::{Rules, Source};
use crate::tables::import::{self, KEEP, Layout};
use crate::tables::{Cell, Findings, LEFT_OUT, SKIP, Sheet, TableSchema};
use crate::{Error, InputError, InputFile, Mapping};

const PREVIEW_ROWS: usize = 6;
const MOST_COLUMNS_OFFERED: usize = 1_100;
const MOST_ERRORS_SHOWN: usize = 5;

/// Files that have been opened once, to be read under one mapping after another.
pub struct Files(Opened);

impl Files {
    pub fn open(files: &[InputFile], rules: &Rules) -> Result<Self, Error> {
        Opened::new(files, rules).map(Self)
    }

    pub fn read(&self, rules: &Rules, aim: Aim) -> Result<ReadOutcome, Error> {
        let reading = Reading::new(&self.0, rules)?;
        let is_foreign = self.0.contents.sheets.iter().any(|sheet| sheet.form.is_spreadsheet())
            && is_incomplete(&reading);
        let step = |reading: &Reading, rules: &Rules| {
            ReadOutcome::Map(Box::new(self.step(reading, rules)))
        };
        Ok(match aim {
            Aim::Preview => step(&reading, rules),
            Aim::Suggest | Aim::Recognise if is_foreign => {
                let rules = self.suggestion(&reading, rules);
                step(&Reading::new(&self.0, &rules)?, &rules)
            }
            Aim::Suggest => step(&reading, rules),
            _ if aim == Aim::Review || reading.findings.has_open_questions() => {
                ReadOutcome::Ask(Box::new(self.what_was_read(reading, rules)))
            }
            _ if reading.book.sheets.iter().all(Sheet::is_blank)
                && !reading.findings.errors.is_empty() =>
            {
                return Err(Error::Input(reading.findings.errors));
            }
            _ => ReadOutcome::Open(Box::new(Editable {
                rules: rules.clone(),
                ..Editable::new(&reading)
            })),
        })
    }

    fn what_was_read(&self, reading: Reading, rules: &Rules) -> WhatWasRead {
        let layouts =
            import::layouts(&self.0.contents.sheets, &reading.entry.readable_tables(), rules);
        let mut sheets = Vec::new();
        for layout in &layouts {
            let reads_it = |source: &Source| {
                source.parts().any(|part| part.sheet.as_ref() == Some(&layout.sheet.name))
            };
            let tables = reading.sources.iter().filter(|(_, source)| reads_it(source));
            let tables: Vec<String> = tables.map(|(table, _)| table.replace('_', " ")).collect();
            let is_shown = !tables.is_empty() && !layout.body().is_empty();
            sheets.extend(
                is_shown
                    .then(|| (layout.sheet.name.clone(), tables.join(", "), layout.body().len())),
            );
        }
        let Findings { questions, mut assumptions, .. } = reading.findings;
        // The screen shows these as questions.
        assumptions.retain(|text| !text.starts_with(LEFT_OUT));
        assumptions.retain(|text| {
            questions.iter().all(|it| !text.to_lowercase().contains(&it.error.cause.to_lowercase()))
        });
        WhatWasRead { rules: rules.clone(), questions, sheets, assumptions }
    }

    fn suggestion(&self, reading: &Reading, rules: &Rules) -> Rules {
        let (schemas, mut suggested) = (reading.entry.tables, in_full(reading, rules));
        import::suggest(
            &import::layouts(&self.0.contents.sheets, schemas, rules),
            schemas,
            &mut suggested.tables,
        );
        suggested.tables.extend(rules.tables.clone());
        suggested
    }

    fn step(&self, reading: &Reading, rules: &Rules) -> MappingStep {
        let Review { errors, notes, .. } = Review::new(reading, false);
        let errors: Vec<&InputError> =
            reading.findings.errors.iter().chain(errors.iter().map(|it| &it.error)).collect();
        let preview = |(at, sheet): (usize, &Sheet)| {
            // An error of no table is shown with the first.
            let own = errors
                .iter()
                .filter(|error| error.table.as_ref().map_or(at == 0, |table| *table == sheet.name));
            Preview {
                columns: sheet.columns.iter().filter(|it| !it.starts_with('@')).cloned().collect(),
                row_count: sheet.rows.len(),
                rows: sheet.rows.iter().take(PREVIEW_ROWS).map(|row| texts(row)).collect(),
                error_count: own.clone().count(),
                errors: own.take(MOST_ERRORS_SHOWN).map(|&error| error.clone()).collect(),
            }
        };
        let layouts =
            import::layouts(&self.0.contents.sheets, &reading.entry.readable_tables(), rules);
        let rules = in_full(reading, rules);
        MappingStep {
            json: to_json(&rules),
            rules,
            tables: describe(reading.entry, true),
            sheets: layouts.iter().map(outline).collect(),
            previews: reading
                .book
                .sheets
                .iter()
                .chain(&reading.feeds)
                .enumerate()
                .map(preview)
                .collect(),
            notes,
        }
    }
}

/// The mapping that the page would propose, as JSON.
pub fn suggest(files: &[InputFile], mapping: &Mapping) -> Result<String, Error> {
    match Files::open(files, &mapping.rules)?.read(&mapping.rules, Aim::Suggest)? {
        ReadOutcome::Map(step) => Ok(step.json),
        _ => Err(Error::Usage("these files need no mapping".to_owned())),
    }
}

/// Takes any saved mapping out of the files. It applies unless `rules` has tables of its own.
pub fn take_mapping(files: &mut Vec<InputFile>, rules: Rules) -> Result<Rules, Error> {
    let is_mapping = |file: &mut InputFile| {
        let start = String::from_utf8_lossy(&file.bytes[..file.bytes.len().min(4_000)]);
        start.trim_start_matches('\u{FEFF}').trim_start().starts_with('{')
            && start.contains("\"tables\":")
    };
    let Some(saved) = files.extract_if(.., is_mapping).last().filter(|_| rules.tables.is_empty())
    else {
        return Ok(rules);
    };
    if files.is_empty() {
        let remedy = "Open it together with the spreadsheets that it describes.";
        return Err(
            InputError::new(&saved.name, "this is a mapping, not an instance", remedy).into()
        );
    }
    let mut saved = Mapping::from_json(&saved)?.rules;
    saved.answers.extend(rules.answers);
    Ok(saved)
}

/// Whether a table or a column was not found, which editing cells is no way to mend.
fn is_incomplete(reading: &Reading) -> bool {
    let lacks_something = |(sheet, schema): (&Sheet, &&TableSchema)| {
        if sheet.is_blank() {
            return schema.needs_rows() && reading.sources[schema.name].sheet.is_none();
        }
        schema
            .columns
            .iter()
            .enumerate()
            .any(|(at, column)| column.is_required() && sheet.origin.lacks(at))
    };
    // The sheet that nothing was read from most likely holds the table that is missed.
    let open = || reading.findings.questions.iter().filter(|it| it.is_open);
    let is_misplaced = open()
        .any(|it| reading.sources.get(&it.topic).is_some_and(|it| it.sheet.is_none()))
        && open().any(|it| it.topic.starts_with(Rules::SHEET) && it.answer == SKIP);
    !reading.is_kind_certain
        || is_misplaced
        || reading.findings.errors.iter().any(|error| error.row.is_none())
        || (reading
            .findings
            .questions
            .iter()
            .all(|it| !it.is_open || it.answer == SKIP || it.answer == KEEP)
            && reading.book.sheets.iter().zip(reading.entry.tables).any(lacks_something))
}

fn in_full(reading: &Reading, rules: &Rules) -> Rules {
    Rules {
        kind: Some(reading.entry.about.name.to_owned()),
        tables: reading.sources.clone(),
        ..rules.clone()
    }
}

fn texts(cells: &[Cell]) -> Vec<String> {
    cells
        .iter()
        .take(MOST_COLUMNS_OFFERED)
        .map(|cell| cell.text().chars().take(60).collect())
        .collect()
}

fn outline(layout: &Layout) -> Outline {
    Outline {
        name: layout.sheet.name.clone(),
        header_row: layout.header_line(),
        labels: layout.labels.iter().take(MOST_COLUMNS_OFFERED).cloned().collect(),
        rows: layout.body().iter().take(PREVIEW_ROWS / 2).map(|row| texts(&row.cells)).collect(),
    }
}

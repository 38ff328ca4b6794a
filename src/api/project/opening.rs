//! Opening a project: its tables are brought into this release's layout, and its plans are checked
//! again.

use super::{freezes, link};
use crate::api::draft::{sheet_of, table_text};
use crate::api::editing;
use crate::api::facts::kind_named;
use crate::api::versions::{self, MIN_LOT, MIN_RUN};
use crate::protocol::draft::{BETWEEN_CELLS, Draft, END_OF_ROW};
use crate::protocol::editing::Editable;
use crate::protocol::pins;
use crate::protocol::project::{
    EXTENSION, Loaded, LoadedScenario, Project, Settings, StoredScenario, VERSION,
};
use crate::protocol::rules::Rules;
use crate::tables::limits::MOST_UNPACKED_BYTES;
use crate::tables::quote;
use crate::{Error, InputError, InputFile, Instance};
use serde::Deserialize;

const ZLIB_HEADER: [u8; 2] = [0x78, 0x9C];

pub fn is_project_file(name: &str, bytes: &[u8]) -> bool {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(4_000)]);
    let is_named =
        name.rsplit_once('.').is_some_and(|(_, ending)| ending.eq_ignore_ascii_case(EXTENSION));
    is_named || bytes.starts_with(&ZLIB_HEADER) || start.contains("\"lotwise_project\"")
}

/// `source` names the bytes in errors.
pub fn load(source: &str, bytes: &[u8]) -> Result<Loaded, Error> {
    let project = parse(source, bytes)?;
    let mut editable = Editable::empty(&project.kind)?;
    let (mut scenarios, mut warnings) = (Vec::new(), Vec::new());
    for stored in &project.scenarios {
        let draft = draft_of(source, &project, stored, &editable)?;
        let has_result = stored.plan.is_some() || !stored.reasons.is_empty();
        let checked = has_result.then(|| stored.result(&editing::instance(&draft)?));
        if let Some(Err(error)) = &checked {
            let cause = error.to_string();
            warnings.push(format!(
                "The plan of {} is not shown: {}",
                quote(&stored.name),
                cause.lines().next().unwrap_or_default()
            ));
        }
        let (solved, start) = (checked.and_then(Result::ok).flatten(), stored.start.clone());
        let has_plan = solved.as_ref().is_some_and(|it| it.summary.cost.is_some());
        let start = if has_plan { None } else { stored.plan.clone().or(start) };
        let mut settings = stored.settings.clone();
        if editable.methods.iter().all(|(name, _)| *name != settings.method) {
            settings.method = Settings::default().method;
        }
        scenarios.push(LoadedScenario {
            name: stored.name.clone(),
            draft,
            settings,
            solved,
            start,
            actuals: stored.actuals.clone(),
        });
    }
    editable.review = editing::review(&scenarios[project.current].draft)?;
    editable.draft.assumptions.clone_from(&scenarios[project.current].draft.assumptions);
    editable.rules = project.mapping;
    (editable.review.notes, editable.file_errors) = (project.notes, project.file_errors);
    let Project { name, name_of_file, current, .. } = project;
    Ok(Loaded { name, name_of_file, editable, current, scenarios, warnings })
}

/// The instance of the scenario that was open.
pub fn read_file(file: &InputFile, rules: &Rules) -> Result<Instance, Error> {
    let project = parse(&file.name, &file.bytes)?;
    if !project.file_errors.is_empty() {
        return Err(Error::Input(project.file_errors));
    }
    let scenario = &project.scenarios[project.current];
    let draft = draft_of(&file.name, &project, scenario, &Editable::empty(&project.kind)?)?;
    let instance = editing::settled(&draft, rules)?.into_instance()?;
    let choice = (project.scenarios.len() > 1).then(|| {
        format!("{}: read the scenario {}, which was open.", file.name, quote(&scenario.name))
    });
    Ok(Instance {
        notes: project.notes.iter().chain(&*instance.notes).cloned().chain(choice).collect(),
        ..instance
    })
}

fn refuse(source: &str, cause: &str, remedy: &str) -> Error {
    InputError::new(source, cause, remedy).into()
}

fn parse(source: &str, bytes: &[u8]) -> Result<Project, Error> {
    #[derive(Deserialize)]
    struct Heading {
        lotwise_project: u32,
    }
    let damaged = |cause: &str| {
        refuse(source, &format!("this is no whole project ({cause})"), "Export or share it again.")
    };
    let expanded = bytes
        .starts_with(&ZLIB_HEADER)
        .then(|| {
            link::expand(bytes, MOST_UNPACKED_BYTES as usize)
                .ok_or_else(|| damaged("it cannot be unpacked"))
        })
        .transpose()?;
    let json = expanded.as_deref().unwrap_or(bytes);
    let json = json.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(json);
    let Heading { lotwise_project: version } =
        serde_json::from_slice(json).map_err(|fault| damaged(&fault.to_string()))?;
    if version != VERSION {
        return Err(refuse(
            source,
            &format!("the project's version {version} is unknown"),
            LATER_RELEASE,
        ));
    }
    let project: Project =
        serde_json::from_slice(json).map_err(|fault| damaged(&fault.to_string()))?;
    if project.current < project.scenarios.len() {
        Ok(project)
    } else {
        Err(damaged("its open scenario is missing"))
    }
}

const LATER_RELEASE: &str =
    "A later release of Lotwise may have saved it. Update, and open it again.";

/// Tables and columns go by their names, so that a later release may add others and reorder them.
fn draft_of(
    source: &str,
    project: &Project,
    scenario: &StoredScenario,
    own: &Editable,
) -> Result<Draft, Error> {
    let mut tables = vec![String::new(); own.tables.len()];
    if scenario.tables.len() != project.layout.len() {
        return Err(refuse(
            source,
            "its tables do not fit their layout",
            "Export or share it again.",
        ));
    }
    for ((table, columns), text) in
        project.layout.iter().zip(&scenario.tables).filter(|(_, text)| !text.is_empty())
    {
        let unknown = |what: String| refuse(source, &format!("{what} is unknown"), LATER_RELEASE);
        let at = own
            .tables
            .iter()
            .position(|known| known.name == *table)
            .ok_or_else(|| unknown(format!("the table {}", quote(table))))?;
        let known = &own.tables[at].columns;
        if known.iter().map(|column| &column.name).eq(columns) {
            tables[at].clone_from(text);
            continue;
        }
        for row in text.split_terminator(END_OF_ROW) {
            let mut cells = vec![""; known.len()];
            for (column, cell) in
                columns.iter().zip(row.split(BETWEEN_CELLS)).filter(|(_, cell)| !cell.is_empty())
            {
                let find = |name: &str| known.iter().position(|known| known.name == name);
                let position = find(column).or_else(|| find(MIN_RUN).filter(|_| column == MIN_LOT));
                cells[position.ok_or_else(|| {
                    unknown(format!("the column {} of {table}", quote(column)))
                })?] = cell;
            }
            tables[at] += &format!("{}{END_OF_ROW}", cells.join(BETWEEN_CELLS));
        }
        if table == pins::PINS
            && columns.iter().all(|column| column != pins::SET_BY)
            && let Some(marked) = freezes::mark_their_pins(&tables[at], known)
        {
            tables[at] = marked;
        }
    }
    if project.layout.iter().all(|(_, columns)| !columns.iter().any(|column| column == MIN_RUN)) {
        migrate(&own.draft.kind, &mut tables);
    }
    // A project that does not tell them apart has its assumptions among its notes.
    let assumptions = project.assumptions.as_ref().unwrap_or(&project.notes).clone();
    Ok(Draft {
        kind: own.draft.kind.clone(),
        name: scenario.instance_name.clone(),
        tables,
        assumptions,
    })
}

/// From version 1 of the kind's tables.
fn migrate(kind: &str, tables: &mut [String]) {
    let Some(entry) = kind_named(kind).filter(|&entry| versions::has_min_run(entry)) else {
        return;
    };
    let both = || {
        entry.tables.iter().enumerate().filter(|(_, it)| ["items", "operations"].contains(&it.name))
    };
    let mut sheets: Vec<_> = both().map(|(at, schema)| sheet_of(&tables[at], schema)).collect();
    versions::migrate(entry, &mut sheets);
    both().zip(&sheets).for_each(|((at, _), sheet)| tables[at] = table_text(sheet));
}

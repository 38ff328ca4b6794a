//! Opening a project: its tables are brought into this release's layout, and its plans are checked
//! again.

use super::{Actuals, Project, Scenario, Settings, VERSION, freezes, link};
use crate::api::draft::{BETWEEN_CELLS, Draft, END_OF_ROW};
use crate::api::editing::{self, Editable};
use crate::api::summary::Solved;
use crate::api::what_if::pins;
use crate::tables::import::rules::Rules;
use crate::tables::limits::MOST_UNPACKED_BYTES;
use crate::tables::quote;
use crate::{Error, InputError, InputFile, Instance};
use serde::{Deserialize, Serialize};

/// A project that is ready for the page.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Loaded {
    pub name: String,
    pub name_of_file: Option<String>,
    /// Without the draft's tables.
    pub editable: Editable,
    pub current: usize,
    pub scenarios: Vec<LoadedScenario>,
    /// Why a plan is not shown.
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct LoadedScenario {
    pub name: String,
    pub draft: Draft,
    pub settings: Settings,
    pub solved: Option<Solved>,
    pub start: Option<String>,
    pub actuals: Actuals,
}

const ZLIB_HEADER: [u8; 2] = [0x78, 0x9C];

pub fn is_project_file(name: &str, bytes: &[u8]) -> bool {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(4_000)]);
    let is_named = name
        .rsplit_once('.')
        .is_some_and(|(_, ending)| ending.eq_ignore_ascii_case(super::EXTENSION));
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
    scenario: &Scenario,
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
                let position = known.iter().position(|known| known.name == *column);
                cells[position.ok_or_else(|| {
                    unknown(format!("the column {} of {table}", quote(column)))
                })?] = cell;
            }
            tables[at] += &format!("{}{END_OF_ROW}", cells.join(BETWEEN_CELLS));
        }
        if table == pins::TABLE
            && columns.iter().all(|column| column != pins::SET_BY)
            && let Some(marked) = freezes::mark_their_pins(&tables[at], known)
        {
            tables[at] = marked;
        }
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

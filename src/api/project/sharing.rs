//! What of a project goes into a link. All else stays behind, also whatever is added to it later.

use crate::protocol::project::{FIRST_SCENARIO, Project, StoredScenario};
use serde_json::{Map, Value};

/// The notes themselves name files, sheets and rows that the data does not hold.
const NOTES_WITHHELD: &str =
    "This came as a link, without the notes on what was assumed or left out in reading its files.";

impl Project {
    /// The data, settings and plan of the open scenario.
    pub fn shared(mut self) -> Self {
        let (name, has_several) = (self.name_for_others(), self.scenarios.len() > 1);
        let own = self.scenarios.swap_remove(self.current);
        let has_notes = !self.file_errors.is_empty()
            || !self.assumptions.as_ref().unwrap_or(&self.notes).is_empty();
        let scenario = StoredScenario {
            name: FIRST_SCENARIO.to_owned(),
            instance_name: own.instance_name,
            tables: own.tables,
            settings: own.settings,
            plan: own.plan.as_deref().and_then(without_notes),
            lower_bound: own.lower_bound,
            ..StoredScenario::default()
        };
        Self {
            lotwise_project: self.lotwise_project,
            name: if has_several { format!("{name} – {}", own.name) } else { name },
            kind: self.kind,
            layout: self.layout,
            assumptions: Some(has_notes.then(|| NOTES_WITHHELD.to_owned()).into_iter().collect()),
            scenarios: vec![scenario],
            ..Self::default()
        }
    }

    /// A copy's name begins with that of its original.
    fn name_for_others(&self) -> String {
        let is_files = self.name_of_file.as_ref().is_some_and(|file| self.name.starts_with(file));
        if is_files { "Shared project".to_owned() } else { self.name.clone() }
    }
}

fn without_notes(plan: &str) -> Option<String> {
    let mut plan: Map<String, Value> = serde_json::from_str(plan).ok()?;
    plan.remove("assumptions");
    serde_json::to_string(&plan).ok()
}

//! Project files and links. The fixtures under `stored/` are as releases wrote them: never rewrite
//! them.

use crate::support::*;
use lotwise::Status;
use lotwise::internal::editing;
use lotwise::internal::project::{self, link};
use lotwise::internal::protocol::editing::Editable;
use lotwise::internal::protocol::project::{
    Actuals, LoadedScenario, Project, StoredScenario, VERSION,
};
use serde_json::json;

fn sample() -> Project {
    let instance = read(&fixture("wash-and-buy"));
    let (plan, Editable { draft, tables, .. }) =
        (solve(&instance, "auto", 500), Editable::of(&instance));
    let layout = tables
        .into_iter()
        .map(|table| (table.name, table.columns.into_iter().map(|column| column.name).collect()))
        .collect();
    let scenario = StoredScenario {
        name: "Base".to_owned(),
        instance_name: draft.name,
        tables: draft.tables,
        plan: Some(plan.to_json()),
        lower_bound: plan.lower_bound(),
        ..StoredScenario::default()
    };
    Project {
        lotwise_project: VERSION,
        kind: draft.kind,
        layout,
        scenarios: vec![scenario],
        ..Project::default()
    }
}

fn file_of(project: &Project) -> Vec<u8> {
    project::file_of(serde_json::to_vec(project).unwrap())
}

#[test]
fn a_link_that_is_cut_off_or_altered_anywhere_is_refused() {
    let text = link::encode(&sample()).unwrap();
    let whole = link::decode(&text).unwrap();
    assert_eq!(
        project::load("link", &whole).unwrap().scenarios[0].solved.as_ref().unwrap().summary.cost,
        Some(412.0)
    );
    for at in 0..text.len() {
        let altered = format!(
            "{}{}{}",
            &text[..at],
            if &text[at..=at] == "A" { "B" } else { "A" },
            &text[at + 1..]
        );
        assert!(link::decode(&text[..at]).is_err(), "cut at {at}");
        // A few bits of the compressed form carry nothing.
        assert!(link::decode(&altered).ok().is_none_or(|json| json == whole), "altered at {at}");
    }
    assert!(link::decode(&(text + "AAAA")).is_err());
}

#[test]
fn a_stored_bound_is_only_stated_and_one_above_the_cost_is_dropped() {
    for (bound, stated) in [(400.0, Some(400.0)), (500.0, None)] {
        let mut stored = sample();
        stored.scenarios[0].lower_bound = Some(bound);
        let solved = project::load("file", &file_of(&stored)).unwrap().scenarios.remove(0).solved;
        let summary = &solved.as_ref().unwrap().summary;
        assert_eq!((summary.status, summary.lower_bound), (Status::Feasible, Some(0.0)));
        assert_eq!(summary.stated_bound, stated);
        assert_eq!(summary.quality().unwrap().0.starts_with("Stated"), stated.is_some());
        let saved = StoredScenario::default().with_result(solved);
        assert_eq!(saved.lower_bound, stated.or(Some(0.0)));
    }
}

#[test]
fn a_stored_plan_is_called_optimal_only_if_that_is_proved_again() {
    let summary = |bytes: &[u8]| {
        project::load("file", bytes).unwrap().scenarios.remove(0).solved.unwrap().summary
    };
    assert_eq!(summary(&file_of(&sample())).status, Status::Optimal);
    // Its plan costs 100 and claims to be the best, which costs 51.
    let claimed = summary(include_bytes!("../fixtures/claims/stated-bound/p.lotwise"));
    assert_eq!((claimed.status, claimed.stated_bound), (Status::Feasible, Some(100.0)));
}

#[test]
fn a_stored_plan_that_fails_its_check_is_kept_with_its_violations() {
    let mut stored = sample();
    let plan = parse(stored.scenarios[0].plan.as_ref().unwrap());
    let broken = with(&plan, "/orders", json!([])).to_string();
    stored.scenarios[0].plan = Some(broken.clone());
    for _ in 0..2 {
        let loaded = project::load("file", &file_of(&stored)).unwrap().scenarios.remove(0);
        let summary = &loaded.solved.as_ref().unwrap().summary;
        assert!(summary.cost.is_none() && summary.reasons[1].contains("protected stock"));
        assert_eq!(loaded.start.as_ref(), Some(&broken));
        let saved = StoredScenario { start: loaded.start, ..stored.scenarios.remove(0) };
        stored.scenarios.push(saved.with_result(loaded.solved));
    }

    // A cost that a mended checker counts otherwise is no reason to hide the plan.
    stored.scenarios[0].plan = Some(with(&plan, "/cost", json!(7)).to_string());
    let loaded = project::load("file", &file_of(&stored)).unwrap().scenarios.remove(0);
    assert_eq!(loaded.solved.unwrap().summary.cost, Some(412.0));
}

#[test]
fn a_stored_proof_that_there_is_no_plan_is_not_believed() {
    let mut stored = sample();
    let claim = StoredScenario {
        plan: None,
        is_infeasible: true,
        reasons: vec!["None can exist.".to_owned()],
        ..stored.scenarios.remove(0)
    };
    stored.scenarios.push(claim);
    let loaded = project::load("file", &file_of(&stored)).unwrap().scenarios.remove(0);
    assert_eq!(loaded.solved.unwrap().summary.cost, Some(412.0));
}

#[test]
fn tables_and_columns_are_found_by_name_and_none_is_dropped_silently() {
    let (whole, mut stored) = (sample(), sample());
    let demand = stored.layout.iter().position(|(table, _)| table == "demand").unwrap();
    let reversed = |row: &str| row.rsplit('\x1F').collect::<Vec<_>>().join("\x1F") + "\x1E";
    stored.scenarios[0].tables[demand] =
        whole.scenarios[0].tables[demand].split_terminator('\x1E').map(reversed).collect();
    stored.layout[demand].1.reverse();
    stored.layout.rotate_left(2);
    stored.scenarios[0].tables.rotate_left(2);
    assert_eq!(
        project::load("file", &file_of(&stored)).unwrap().scenarios[0].draft.tables,
        whole.scenarios[0].tables
    );

    stored.layout[demand - 2].1[0] = "colour".to_owned();
    for (bytes, cause) in [
        (file_of(&stored), "the column \"colour\" of demand is unknown"),
        (file_of(&Project { lotwise_project: 99, ..sample() }), "version 99 is unknown"),
        (file_of(&Project { current: 1, ..sample() }), "scenario is missing"),
        (file_of(&whole)[..500].to_vec(), "no whole project"),
    ] {
        assert!(errors(bytes)[0].cause.contains(cause), "{cause}");
    }
}

#[test]
fn a_project_file_reads_as_its_instance() {
    let expected = read(&fixture("wash-and-buy"));
    let instance = read_bytes(file_of(&sample())).unwrap();
    assert_eq!(editing::draft_of(&instance), editing::draft_of(&expected));
}

#[test]
fn a_link_holds_only_the_data_settings_and_plan_of_the_open_scenario() {
    let (mut project, secret) = (sample(), "Layoffs".to_owned());
    let own = &mut project.scenarios[0];
    let plan = with(&parse(own.plan.as_ref().unwrap()), "/assumptions", json!([secret]));
    (own.plan, own.start) = (Some(plan.to_string()), Some(secret.clone()));
    own.actuals = Actuals { quantity: secret.clone(), ..Actuals::default() };
    project
        .scenarios
        .insert(0, StoredScenario { name: secret.clone(), ..StoredScenario::default() });
    project.mapping.answers.insert(secret.clone(), "skip".to_owned());
    let project = Project {
        name: format!("{secret} (copy)"),
        name_of_file: Some(secret.clone()),
        notes: vec![secret.clone()],
        assumptions: Some(vec![secret.clone()]),
        file_errors: errors(json!({"kind": secret}).to_string()),
        current: 1,
        ..project
    };
    let json = link::decode(&link::encode(&project.clone().shared()).unwrap()).unwrap();
    assert!(!String::from_utf8_lossy(&json).contains(&secret));
    let loaded = project::load("link", &json).unwrap();
    let [scenario] = &loaded.scenarios[..] else { panic!() };
    assert_eq!(scenario.draft.tables, project.scenarios[1].tables);
    assert_eq!(scenario.solved.as_ref().unwrap().summary.cost, Some(412.0));
    assert!(scenario.draft.assumptions[0].contains("without the notes"));
    assert_eq!(Project { name: "May".to_owned(), ..project }.shared().name, "May – Base");
}

#[test]
fn without_set_by_a_freeze_has_the_pins_below_it_that_are_not_0() {
    let mut stored = sample();
    let pins = stored.layout.iter().position(|(table, _)| table == "pins").unwrap();
    assert_eq!(stored.layout[pins].1.pop().unwrap(), "set_by");
    let rows = "order,a,1,,,5;freeze,,1;order,b,1,,,5;order,c,1,,,0;order,b,2,,,5;";
    stored.scenarios[0].tables[pins] = rows.replace(',', "\x1F").replace(';', "\x1E");
    let loaded = project::load("file", &file_of(&stored)).unwrap();
    let rows = loaded.scenarios[0].draft.tables[pins].split_terminator('\x1E');
    let setters: Vec<&str> = rows.map(|row| row.rsplit('\x1F').next().unwrap()).collect();
    assert_eq!(setters, ["", "", "freeze", "", ""]);
}

#[test]
fn what_version_1_stored_opens_whole() {
    let stored = |name: &str| {
        std::fs::read_to_string(format!(
            "{}/tests/fixtures/stored/{name}",
            env!("CARGO_MANIFEST_DIR")
        ))
        .unwrap()
    };
    let costs = |json: &[u8]| {
        let loaded = project::load("stored", json).unwrap();
        assert_eq!(loaded.warnings, [""; 0]);
        let cost = |scenario: LoadedScenario| scenario.solved?.summary.cost;
        loaded.scenarios.into_iter().map(cost).collect::<Vec<_>>()
    };
    let text = stored("link-1.txt");
    assert_eq!(
        costs(&link::decode(text.trim().trim_start_matches("#share=")).unwrap()),
        [Some(412.0)]
    );
    let file = stored("project-1.lotwise");
    assert_eq!(costs(file.as_bytes()), [Some(300.0), Some(200.0), None]);
    assert_eq!(solve(&read_bytes(file.into_bytes()).unwrap(), "auto", 500).cost(), Some(300.0));
}

//! No command loses what the user has: an input, a filled template, a plan, or a file half written.

use crate::support::*;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use tempfile::TempDir;

/// With `in.json` and `in/`, its plan in `plan.json` and `plan/`, and `tight.json`, which has none.
fn folder() -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, capacity) in [("in.json", 100.0), ("tight.json", 1.0)] {
        let instance = one_machine(capacity, &[(1.0, 0.0, 30.0, &[10.0, 10.0, 50.0])]);
        fs::write(folder.path().join(name), instance.to_string()).unwrap();
    }
    run_all(&folder, &["convert in.json -o in/", "solve in -o plan.json", "solve in -o plan/"]);
    folder
}

#[track_caller]
fn run_all(folder: &TempDir, lines: &[&str]) {
    for line in lines {
        let (code, words) = run_in(folder, line);
        assert_eq!(code, 0, "{line}: {words}");
    }
}

fn everything_in(path: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let within = fs::read_dir(path).into_iter().flatten();
    let within = within.flat_map(|entry| everything_in(&entry.unwrap().path()));
    within.chain([(path.to_owned(), fs::read(path).unwrap_or_default())]).collect()
}

#[track_caller]
fn assert_changes_nothing(folder: &TempDir, line: &str, code: i32, part: &str) {
    let before = everything_in(folder.path());
    let result = run_in(folder, line);
    assert!(result.0 == code && result.1.contains(part), "{line}: {result:?}");
    assert!(everything_in(folder.path()) == before, "{line}");
}

#[test]
fn a_template_replaces_nothing_unless_forced() {
    let folder = folder();
    run_all(&folder, &["template trays -o filled.xlsx"]);
    for target in ["filled.xlsx", "in.json", "in/", "in", "plan/"] {
        let line = format!("template production -o {target}");
        assert_changes_nothing(&folder, &line, 2, "--force");
        run_all(&folder, &[&format!("{line} --force")]);
    }
}

#[test]
fn no_input_is_replaced_unless_forced() {
    let folder = folder();
    fs::create_dir(folder.path().join("json")).unwrap();
    let actual = r#"{"demand": [{"item": "A", "period": "1", "quantity": 9}]}"#;
    fs::write(folder.path().join("actual.json"), actual).unwrap();
    run_all(
        &folder,
        &[
            "convert in -o json/in.json",
            "template trays -o trays.json",
            "solve trays.json -o kits.json",
        ],
    );
    for line in [
        "convert in.json -o in/../in.json",
        "convert json -o json/in.json",
        "convert in.json in/bom.csv -o in",
        "mapping in -o in/items.csv",
        "solve in -o ./in/",
        "solve in --trace in/demand.csv",
        "solve in --start plan.json --trace plan.json",
        "pin in --plan plan.json --freeze 1 -o plan.json",
        "pin in --plan plan --freeze 1 -o plan/",
        "pin in --plan plan/lots.csv --freeze 1 -o plan/",
        "roll in --plan plan.json --periods 1 -o plan.json",
        "roll in --plan plan.json --periods 1 --actual actual.json -o actual.json",
        "stress in --plan plan.json -o plan.json",
        "stress trays.json --plan kits.json -o kits.json",
        "time in --plan plan.json -o plan.json",
        "time in --plan plan.json --instance plan.json",
        "sweep in.json --vary capacity.time --from 90 --to 99 --chart in.json",
    ] {
        assert_changes_nothing(&folder, line, 2, "also the input");
    }
    run_all(&folder, &["roll in.json --plan plan.json --periods 1 -o in.json --force"]);
    let rolled = parse(&fs::read_to_string(folder.path().join("in.json")).unwrap());
    assert_facts(&rolled, &["periods: period = 2; 3"]);
}

#[test]
fn a_plan_gives_way_to_a_plan_but_not_to_none() {
    let folder = folder();
    for plan in ["new.json", "new.xlsx", "new.zip", "new/"] {
        let (found, none) = (format!("solve in -o {plan}"), format!("solve tight.json -o {plan}"));
        assert_eq!(run_in(&folder, &none).0, 1);
        run_all(&folder, &[&found, &found, &format!("{found} --start {plan} --charts charts")]);
        assert_changes_nothing(&folder, &format!("{none} --charts charts"), 1, "infeasible");
        assert_changes_nothing(&folder, &format!("{none} --start {plan}"), 1, "infeasible");
        assert_eq!(run_in(&folder, &format!("{none} --force")).0, 1);
        assert_eq!(run_in(&folder, &format!("check in --plan {plan}")).0, 1);

        let before = everything_in(&folder.path().join(plan.trim_end_matches('/')));
        assert_eq!(run_in(&folder, &format!("{none} --method lot-for-lot")).0, 1);
        assert!(everything_in(&folder.path().join(plan.trim_end_matches('/'))) != before, "{plan}");
    }
}

#[test]
fn outputs_are_tested_before_the_input_is_read() {
    let folder = folder();
    for (outputs, cause) in [
        ("-o no/plan.json", "its folder does not exist"),
        ("-o in.json/plan/", "not a folder"),
        ("--charts in.json/charts", "not a folder"),
        ("--trace in", "not a file"),
        ("-o new.json --trace ./new.json", "another output"),
        (&format!("-o {}.json", "x".repeat(300)), "cannot be written"),
        ("-o plan.json --trace tight.json", "missing.json cannot be read"),
    ] {
        assert_changes_nothing(&folder, &format!("solve missing.json {outputs}"), 2, cause);
    }
}

#[test]
fn a_folder_loses_an_earlier_outputs_tables_and_keeps_the_users() {
    let folder = folder();
    let has = |name: &str| folder.path().join(name).exists();
    run_all(&folder, &["template sequencing -o out/", "solve in --shortfalls allowed -o plan/"]);
    assert!(has("plan/shortfalls.csv"));
    fs::write(folder.path().join("plan/order_status.csv"), "order,remark\n1,mine\n").unwrap();
    run_all(&folder, &["convert in.json -o out/", "solve in -o plan/"]);
    let contents = |name: &str| everything_in(&folder.path().join(name)).into_values();
    assert!(contents("out").eq(contents("in")));
    assert!(!has("plan/shortfalls.csv") && has("plan/order_status.csv"));
}

#[cfg(unix)]
mod unix {
    use super::*;
    use std::os::unix::fs::{PermissionsExt, symlink};

    /// The script has the command in `$0`.
    fn shell(folder: &TempDir, script: &str) -> (Option<i32>, String) {
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", script, env!("CARGO_BIN_EXE_lotwise")]).current_dir(folder);
        let output = shell.output().unwrap();
        (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
    }

    #[test]
    fn a_write_that_fails_halfway_leaves_all_as_it_was() {
        let folder = folder();
        let before = everything_in(folder.path());
        for output in ["in.json", "in/", "new.xlsx", "new/"] {
            let script =
                format!("trap '' XFSZ; ulimit -f 2; \"$0\" generate production -o {output}");
            let (code, words) = shell(&folder, &script);
            assert!(code == Some(2) && words.contains("cannot be written"), "{words}");
            assert!(everything_in(folder.path()) == before, "{output}");
        }
    }

    #[test]
    fn an_input_is_known_through_a_link_and_on_standard_input() {
        let folder = folder();
        symlink("in.json", folder.path().join("link.json")).unwrap();
        symlink("in", folder.path().join("linked")).unwrap();
        for line in
            ["solve in.json -o link.json", "solve link.json -o in.json", "solve in -o linked"]
        {
            assert_changes_nothing(&folder, line, 2, "also the input");
        }
        assert!(shell(&folder, "\"$0\" solve - -o in.json <in.json").1.contains("also the input"));
    }

    #[test]
    fn links_and_permissions_outlast_a_write() {
        let folder = folder();
        let path = |name: &str| folder.path().join(name);
        let mode = |name: &str| path(name).metadata().unwrap().permissions().mode() & 0o777;
        symlink("../kept.json", path("plan/link.json")).unwrap();
        let script = "umask 027; \"$0\" solve in -o plan/link.json";
        assert_eq!((shell(&folder, script).0, mode("kept.json")), (Some(0), 0o640));
        fs::set_permissions(path("kept.json"), fs::Permissions::from_mode(0o604)).unwrap();
        assert_eq!((shell(&folder, script).0, mode("kept.json")), (Some(0), 0o604));
        assert!(path("plan/link.json").is_symlink());
    }

    #[test]
    fn standard_output_is_written_to_and_never_replaced() {
        let folder = folder();
        let script = "echo first >log; \"$0\" solve tight.json -o /dev/stdout >>log; cat log; \
            \"$0\" solve in -o /dev/null --trace /dev/stdout";
        let (code, words) = shell(&folder, script);
        assert!(code == Some(0) && words.starts_with("first\n{"), "{words}");
        assert!(words.contains("Status   infeasible") && words.contains("seconds,cost"), "{words}");
    }
}

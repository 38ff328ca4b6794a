//! The command line's contract: commands, streams and exit codes.

use crate::support::*;
use serde_json::json;
use std::process::Command;
use tempfile::TempDir;

struct Run {
    code: i32,
    out: String,
    errors: String,
}

fn command(folder: &TempDir, line: &str) -> Command {
    let word = |word: &str| word.strip_prefix('@').map_or(word.to_owned(), fixture_path);
    let mut command = Command::new(env!("CARGO_BIN_EXE_lotwise"));
    command.current_dir(folder).args(line.split(' ').map(word));
    command
}

/// A word that starts with `@` names a fixture.
fn run(folder: &TempDir, line: &str) -> Run {
    let output = command(folder, line).output().unwrap();
    let [out, errors] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { code: output.status.code().unwrap(), out, errors }
}

fn contents(folder: &TempDir, name: &str) -> String {
    std::fs::read_to_string(folder.path().join(name)).unwrap()
}

#[test]
fn solve_prints_a_summary_or_only_the_plan() {
    let folder = TempDir::new().unwrap();
    let summary = run(&folder, "solve @wash-and-buy -o plan.json");
    assert!(summary.code == 0 && summary.out.contains("optimal") && summary.out.contains("412"));
    assert!(summary.out.contains("less than the first-come rule"));
    let plan = run(&folder, "solve @wash-and-buy --json --threads 2 --seed 3 --time-limit 60.5");
    assert_eq!((plan.code, plan.errors.as_str()), (0, ""));
    assert_eq!(parse(&plan.out)["orders"], parse(&contents(&folder, "plan.json"))["orders"]);
}

#[test]
fn check_passes_a_plan_and_names_what_an_edit_breaks() {
    let folder = TempDir::new().unwrap();
    run(&folder, "solve @lots-backlog -o plan.json");
    assert_eq!(run(&folder, "check @lots-backlog --plan plan.json").code, 0);
    let edited = with(&parse(&contents(&folder, "plan.json")), "/lots/0/quantity", json!(25));
    std::fs::write(folder.path().join("plan.json"), edited.to_string()).unwrap();
    let failed = run(&folder, "check @lots-backlog --plan plan.json");
    assert_eq!(failed.code, 1);
    assert!(
        failed
            .out
            .contains("capacity: resource line in period 1: 25 time units needed, 20 available")
    );
}

#[test]
fn no_plan_exits_with_1() {
    let folder = TempDir::new().unwrap();
    for (line, status) in
        [("@lots-infeasible", "infeasible"), ("@lots-backlog --method lot-for-lot", "no_plan")]
    {
        let result = run(&folder, &format!("solve {line} --json"));
        assert_eq!((result.code, &parse(&result.out)["status"]), (1, &json!(status)));
    }
}

#[test]
fn bad_input_and_usage_exit_with_2_and_say_why() {
    let folder = TempDir::new().unwrap();
    std::fs::copy(fixture_path("lots-backlog"), folder.path().join("mine.json")).unwrap();
    for (line, part) in [
        ("solve missing.json", "missing.json cannot be read"),
        ("solve mine.json --method first-come", "auto, lot-for-lot, mip"),
        ("solve mine.json --time-limit -1", "seconds"),
        ("solve mine.json --time-limit nan", "seconds"),
        ("solve mine.json --threads 0", "threads"),
        ("solve mine.json -o ./mine.json", "also the input"),
        ("solve mine.json -o no/plan.json", "folder"),
        ("check mine.json --plan @wash-and-buy", "not a production plan"),
        ("convert mine.json -o out.pdf", "must end in .xlsx"),
        ("solve mine.json -o plan.csv", "must end in .xlsx"),
        ("solve mine.json --charts mine.json", "not a folder"),
        ("solve mine.json --encoding morse", "no answer"),
        ("solve mine.json --mapping mine.json", "not a mapping"),
        ("generate production --items 0 -o out.json", "--items takes"),
        ("generate production", "-o FILE"),
        ("template rosters -o out.json", "reprocessing"),
    ] {
        let result = run(&folder, line);
        assert!(
            result.code == 2 && result.out.is_empty() && result.errors.contains(part),
            "{line}: {}",
            result.errors
        );
    }
    assert_eq!(parse(&contents(&folder, "mine.json")), fixture("lots-backlog"));
}

#[test]
fn what_is_written_can_be_read_again() {
    let folder = TempDir::new().unwrap();
    for line in [
        "template production",
        "template reprocessing",
        "generate reprocessing --seed 4 --devices 5",
    ] {
        let first = if line.starts_with("template") { "first.json --force" } else { "first.json" };
        assert_eq!(run(&folder, &format!("{line} -o {first}")).code, 0, "{line}");
        let tables = format!("{}/", line.split(' ').nth(1).unwrap());
        for between in ["data.json", "data.xlsx", "data.zip", &tables] {
            assert_eq!(run(&folder, &format!("convert first.json -o {between}")).code, 0);
            let back = run(&folder, &format!("convert {between} -o second.json"));
            assert_eq!((back.code, back.errors.as_str()), (0, ""));
            assert_eq!(contents(&folder, "first.json"), contents(&folder, "second.json"));
        }
        for plan in ["plan.xlsx", "plan.zip", &format!("plan-{tables}")] {
            assert_eq!(
                run(&folder, &format!("solve data.xlsx --work-limit 20 -o {plan} --charts charts"))
                    .code,
                0
            );
            assert_eq!(run(&folder, &format!("check {tables} --plan {plan}")).code, 0);
        }
        assert!(contents(&folder, "charts/schedule.svg").starts_with("<svg xmlns"));
        assert_eq!(run(&folder, &format!("convert {tables} -o {tables}")).code, 2);
    }
}

#[test]
fn a_proposed_mapping_is_completed_and_reused_with_notes_on_standard_error() {
    let folder = TempDir::new().unwrap();
    std::fs::write(folder.path().join("sales.csv"), "code;Jan;Feb\nA;1,200;5").unwrap();
    assert_eq!(run(&folder, "mapping sales.csv -o mapping.json").code, 0);
    let completed = contents(&folder, "mapping.json").replace(r#""value": """#, r#""value": 2"#);
    std::fs::write(folder.path().join("mapping.json"), completed).unwrap();
    let line = "convert sales.csv --mapping mapping.json -o out.json";
    assert!(run(&folder, line).errors.contains("cell B2"));
    let answered = run(&folder, &format!("{line} --decimal point"));
    assert!(answered.code == 0 && answered.errors.contains("note: There is no list of periods"));
    assert_eq!(parse(&contents(&folder, "out.json"))["demand"][0]["quantity"], 1200);
}

#[test]
fn each_line_of_methods_starts_with_a_name_and_its_kind() {
    let listed = run(&TempDir::new().unwrap(), "methods").out;
    let starts: Vec<String> = listed
        .lines()
        .map(|line| line.split_whitespace().take(2).collect::<Vec<_>>().join(" "))
        .collect();
    for start in [
        "auto reprocessing",
        "column-generation reprocessing",
        "lot-for-lot production",
        "mip production",
    ] {
        assert!(starts.contains(&start.to_owned()), "{listed}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_gives_the_best_plan_so_far() {
    let folder = TempDir::new().unwrap();
    run(&folder, "generate reprocessing --devices 40 -o week.json");
    let mut solve = command(&folder, "solve week.json --json --time-limit 3600");
    let child = solve.stdout(std::process::Stdio::piped()).spawn().unwrap();
    // The third thread is the solver's, which starts once the handler is in place.
    while std::fs::read_dir(format!("/proc/{}/task", child.id())).unwrap().count() < 3 {
        std::thread::yield_now();
    }
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(0));
    assert_eq!(parse(&String::from_utf8(output.stdout).unwrap())["status"], "feasible");
}

#[cfg(unix)]
#[test]
fn ctrl_c_gives_the_finished_steps_of_a_sweep() {
    use std::io::{BufRead, BufReader};
    use std::process::Stdio;
    let folder = TempDir::new().unwrap();
    run(&folder, "generate production --items 200 --periods 30 --resources 3 -o plant.json");
    // Without demand, the first step is proved at once. The second would take its hour.
    let line = "sweep plant.json --vary demand.quantity --from -100% --to 0% --steps 2 --time-limit 3600 --json --chart curve.svg";
    let mut sweep = command(&folder, line);
    let mut child = sweep.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut notes = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert!(notes.any(|note| note.starts_with("step 2 of 2")));
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    assert!(notes.any(|note| note.contains("Stopped after 1 of 2 steps")));
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(0));
    let steps = parse(&String::from_utf8(output.stdout).unwrap());
    assert_facts(&json!({"steps": steps}), &["steps: status cost = optimal 0"]);
    assert_eq!(contents(&folder, "curve.svg").matches("<circle").count(), 1);
}

#[test]
fn a_listed_example_stands_in_for_an_input() {
    let folder = TempDir::new().unwrap();
    let listed = run(&folder, "examples").out;
    assert!(
        listed.lines().any(|line| line.starts_with("one-line ") && line.contains("production"))
    );
    assert_eq!(run(&folder, "solve --example one-line --work-limit 20 -o plan.json").code, 0);
    assert_eq!(run(&folder, "convert --example one-line -o plant.xlsx").code, 0);
    assert_eq!(run(&folder, "check plant.xlsx --plan plan.json").code, 0);
    let misspelt = run(&folder, "solve --example one-lime");
    assert!(misspelt.code == 2 && misspelt.errors.contains("one-line"), "{}", misspelt.errors);
    assert_eq!(run(&folder, "solve plant.xlsx --example one-line").code, 2);
    assert_eq!(run(&folder, "solve").code, 2);
}

#[test]
fn the_trace_closes_in_and_ends_on_the_plan() {
    let folder = TempDir::new().unwrap();
    let line = "solve --example three-lines --work-limit 100 --json --trace trace.csv";
    let (plan, trace) = (parse(&run(&folder, line).out), contents(&folder, "trace.csv"));
    assert_eq!(trace.lines().next(), Some("seconds,cost,bound"));
    let figures =
        |row: &str| row.split(',').map(|it| it.parse().ok()).collect::<Option<Vec<f64>>>();
    let rows: Vec<Vec<f64>> = trace.lines().filter_map(figures).collect();
    assert!(rows.len() > 1 && rows.is_sorted_by(|a, b| a[0] <= b[0] && a[1] >= b[1]));
    assert_eq!(json!(rows[rows.len() - 1][1]).as_f64(), plan["cost"].as_f64());
    assert_eq!(run(&folder, "solve @wash-and-buy --trace missing/trace.csv").code, 2);
}

#[test]
fn completions_know_the_commands_and_their_options() {
    let folder = TempDir::new().unwrap();
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = run(&folder, &format!("completions {shell}"));
        let knows = |word: &str| script.out.contains(word);
        assert!(script.code == 0 && ["hand-over", "time-limit", "devices"].into_iter().all(knows));
    }
}

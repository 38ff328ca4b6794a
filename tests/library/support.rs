use lotwise::internal::{Choices, Figure, View, present};
use lotwise::{Error, InputError, InputFile, Instance, Options, Plan};
use serde_json::{Value, json};
use std::process::Command;
use tempfile::TempDir;

pub fn fixture_path(name: &str) -> String {
    format!("{}/tests/fixtures/{name}.json", env!("CARGO_MANIFEST_DIR"))
}

pub fn fixture(name: &str) -> Value {
    parse(&std::fs::read_to_string(fixture_path(name)).unwrap())
}

pub fn parse(json: &str) -> Value {
    serde_json::from_str(json).unwrap()
}

pub fn read_bytes(bytes: impl Into<Vec<u8>>) -> Result<Instance, Error> {
    lotwise::read(&[InputFile::new("input", bytes)])
}

pub fn read(instance: &Value) -> Instance {
    read_bytes(instance.to_string()).unwrap_or_else(|error| panic!("{error}\n{instance}"))
}

pub fn errors(bytes: impl Into<Vec<u8>>) -> Vec<InputError> {
    match read_bytes(bytes) {
        Err(Error::Input(errors)) => errors,
        other => panic!("expected input errors, got {other:?}"),
    }
}

/// Also sends the plan through its JSON form and the checker.
pub fn solve_with(instance: &Instance, options: &Options) -> Plan {
    let plan = lotwise::solve(instance, options).unwrap();
    if let Some(cost) = plan.cost() {
        let check = lotwise::check(instance, &InputFile::new("plan", plan.to_json())).unwrap();
        assert!(check.passed(), "{:?}", check.violations());
        assert_eq!(check.cost(), cost);
    }
    assert_eq!(plan.cost().is_none(), !plan.reasons().is_empty());
    plan
}

pub fn solve(instance: &Instance, method: &str, work: u64) -> Plan {
    solve_with(instance, &Options::default().method(method).work_limit(work))
}

/// The names of the rules that a plan breaks, each once.
pub fn broken_rules(instance: &Value, plan: &Value) -> Vec<&'static str> {
    let check = lotwise::check(&read(instance), &InputFile::new("plan", plan.to_string())).unwrap();
    let mut rules: Vec<_> = check.violations().iter().map(|violation| violation.rule).collect();
    rules.sort_unstable();
    rules.dedup();
    rules
}

/// A copy with the value at a JSON pointer replaced or added.
pub fn with(original: &Value, pointer: &str, value: Value) -> Value {
    let mut copy = original.clone();
    let (parent, key) = pointer.rsplit_once('/').unwrap();
    match copy.pointer_mut(parent).unwrap() {
        Value::Array(rows) if key == "-" => rows.push(value),
        Value::Array(rows) => rows[key.parse::<usize>().unwrap()] = value,
        object => object[key] = value,
    }
    copy
}

pub fn is_close(left: f64, right: f64) -> bool {
    (left - right).abs() <= 2e-6 * left.abs().max(1.0)
}

/// One resource and unit times of 1. Each item is holding cost, setup time, setup cost and demand.
pub fn one_machine(capacity: f64, items: &[(f64, f64, f64, &[f64])]) -> Value {
    let periods = 1..=items[0].3.len();
    let mut instance = json!({
        "kind": "production",
        "periods": periods.clone().map(|t| json!({"period": t})).collect::<Value>(),
        "resources": [{"resource": "line"}],
        "capacity": periods.map(|t| json!({"resource": "line", "period": t, "time": capacity})).collect::<Value>(),
        "items": [], "operations": [], "demand": [],
    });
    for (&(holding_cost, setup_time, setup_cost, demand), item) in items.iter().zip('A'..) {
        push(&mut instance, "items", json!({"item": item, "holding_cost": holding_cost}));
        let operation = json!({"item": item, "resource": "line", "unit_time": 1, "setup_time": setup_time, "setup_cost": setup_cost});
        push(&mut instance, "operations", operation);
        for (quantity, period) in demand.iter().zip(1..) {
            push(
                &mut instance,
                "demand",
                json!({"item": item, "period": period, "quantity": quantity}),
            );
        }
    }
    instance
}

pub fn push(instance: &mut Value, table: &str, row: Value) {
    instance[table].as_array_mut().unwrap().push(row);
}

/// How many random cases a property test tries. `LOTWISE_CASES` asks for more.
pub fn cases(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("LOTWISE_CASES").map_or(usual, |count| count.parse().unwrap())
}

/// The exit code of a command, and what it printed: for bad input, to standard error.
pub fn run_in(folder: &TempDir, line: &str) -> (i32, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_lotwise"))
        .args(line.split(' '))
        .current_dir(folder)
        .output()
        .unwrap();
    let code = output.status.code().unwrap();
    (code, String::from_utf8(if code == 2 { output.stderr } else { output.stdout }).unwrap())
}

pub fn with_all(instance: &Value, changes: &[(&str, Value)]) -> Value {
    changes.iter().fold(instance.clone(), |instance, (pointer, value)| {
        with(&instance, pointer, value.clone())
    })
}

pub fn view(instance: &Value, plan: &Value, id: &str) -> View {
    let views = present::views(&read(instance), &plan.to_string(), &Choices::default()).unwrap();
    views.into_iter().find(|view| view.id == id).unwrap()
}

pub fn rows(view: &View) -> Vec<String> {
    let Figure::Listing(listing) = &view.figures[0] else { panic!("not a listing") };
    listing.rows.iter().map(|row| row.join("|")).collect()
}

/// The values at `table: column column`, with `;` between rows, or the one under a plain key.
pub fn values(json: &Value, place: &str) -> String {
    let word = |value: &Value| match value {
        Value::Null => "-".to_owned(),
        Value::String(text) => text.clone(),
        other => ((other.as_f64().unwrap() * 1e6).round() / 1e6).to_string(),
    };
    let Some((table, columns)) = place.split_once(": ") else { return word(&json[place]) };
    let row =
        |row: &Value| columns.split(' ').map(|it| word(&row[it])).collect::<Vec<_>>().join(" ");
    match &json[table] {
        Value::Array(rows) => rows.iter().map(row).collect::<Vec<_>>().join("; "),
        Value::Null => String::new(),
        settings => row(settings),
    }
}

/// Each fact is a place as in [`values`], ` =` and what stands there.
#[track_caller]
pub fn assert_facts(json: &Value, facts: &[&str]) {
    for fact in facts {
        let (place, expected) = fact.split_once(" =").unwrap();
        assert_eq!(values(json, place), expected.trim(), "{place}");
    }
}

/// The usual tables, with some replaced or added. An empty text removes one.
pub fn csv_files(usual: &[(&str, &str)], changes: &[(&str, &str)]) -> Vec<InputFile> {
    let kept = usual.iter().filter(|(name, _)| changes.iter().all(|(changed, _)| changed != name));
    let tables = kept.chain(changes).filter(|(_, text)| !text.is_empty());
    tables.map(|(name, text)| InputFile::new(format!("{name}.csv"), *text)).collect()
}

/// The files of a folder of fixtures whose names end so.
pub fn folder(path: &str, ending: &str) -> Vec<InputFile> {
    let entries =
        std::fs::read_dir(format!("{}/tests/fixtures/{path}", env!("CARGO_MANIFEST_DIR")));
    let file = |entry: std::io::Result<std::fs::DirEntry>| {
        let entry = entry.unwrap();
        (entry.file_name().into_string().unwrap(), std::fs::read(entry.path()).unwrap())
    };
    let mut files: Vec<_> =
        entries.unwrap().map(file).filter(|it| it.0.ends_with(ending)).collect();
    files.sort();
    files.into_iter().map(|(name, bytes)| InputFile::new(name, bytes)).collect()
}

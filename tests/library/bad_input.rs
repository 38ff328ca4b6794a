//! Bad input is refused with every error at once; ordinary input is read however it was saved.

use crate::support::*;
use lotwise::InputFile;
use serde_json::json;

/// Table, row and column of each error, and a part of its cause or remedy.
fn assert_errors(text: String, expected: &[(&str, Option<usize>, &str, &str)]) {
    let errors = errors(text);
    for &(table, row, column, part) in expected {
        let found = errors.iter().any(|error| {
            (error.table.as_deref(), error.row, error.column.as_deref().unwrap_or(""))
                == (Some(table), row, column)
                && error.to_string().contains(part)
        });
        assert!(found, "no error at {table} {row:?} {column} with {part:?} in {errors:#?}");
    }
    assert_eq!(errors.len(), expected.len(), "{errors:#?}");
    assert!(errors.iter().all(|error| error.file == "input" && !error.remedy.is_empty()));
}

#[test]
fn all_errors_of_a_production_file_come_at_once() {
    let mut instance = fixture("lots-parallel");
    instance["items"][0]["holding_cost"] = json!(-1);
    push(&mut instance, "resources", json!({"resource": "fast"}));
    push(&mut instance, "capacity", json!({"resource": "slow", "period": "2", "time": 5}));
    instance["operations"][1]["setup_tme"] = json!(3);
    instance["operations"][0]["unit_time"] = json!(null);
    instance["demand"][0]["item"] = json!("valv");
    instance["demand"][1]["quantity"] = json!("many");
    instance["demnd"] = json!([{"item": "valve"}]);
    assert_errors(
        instance.to_string(),
        &[
            ("items", Some(1), "holding_cost", "-1 is negative"),
            ("resources", Some(3), "resource", "duplicate of row 1"),
            ("capacity", Some(5), "resource", "duplicate of row 4"),
            ("operations", Some(2), "setup_tme", "Did you mean \"setup_time\"?"),
            ("operations", Some(1), "unit_time", "missing"),
            ("demand", Some(1), "item", "Did you mean \"valve\"?"),
            ("demand", Some(2), "quantity", "\"many\" is not a number"),
            ("demnd", None, "", "Did you mean \"demand\"?"),
        ],
    );
}

#[test]
fn all_errors_of_a_reprocessing_file_come_at_once() {
    let mut instance = fixture("wash-protected");
    instance["devices"][0]["return_rate"] = json!(98);
    instance["demand"][0]["quantity"] = json!(2.5);
    instance["periods"]
        .as_array_mut()
        .unwrap()
        .iter_mut()
        .for_each(|row| *row = json!({"period": row["period"]}));
    for (state, age) in
        [("unprotected", None), ("unprotected", Some(2)), ("used", Some(0)), ("wet", None)]
    {
        push(
            &mut instance,
            "stock",
            json!({"device": "forceps", "state": state, "age": age, "quantity": 1}),
        );
    }
    assert_errors(
        instance.to_string(),
        &[
            ("periods", None, "washer_time", "the column is missing"),
            ("devices", Some(1), "return_rate", "98% is written 0.98"),
            ("demand", Some(1), "quantity", "not a whole number"),
            ("stock", Some(2), "age", "no age"),
            ("stock", Some(3), "age", "above the shelf life of 1"),
            ("stock", Some(4), "age", "only unprotected stock ages"),
            ("stock", Some(5), "state", "one of used, protected, unprotected"),
        ],
    );
}

#[test]
fn non_finite_numbers_are_reported_by_row_even_though_json_forbids_them() {
    for word in ["NaN", "Infinity", "-Infinity", "1e999"] {
        let instance = with(&fixture("lots-backlog"), "/demand/1/quantity", json!(777));
        let text = with(&instance, "/name", json!("a \"NaN\" \\")).to_string().replace("777", word);
        assert_errors(text, &[("demand", Some(2), "quantity", "not a finite number")]);
    }
}

#[test]
fn a_repeated_key_is_refused_rather_than_overwritten() {
    let text = fixture("lots-backlog")
        .to_string()
        .replace(r#""quantity":30"#, r#""quantity":30,"quantity":3"#);
    assert_errors(text, &[("demand", Some(1), "", "given twice")]);
}

#[test]
fn a_missing_table_is_one_error_however_many_rows_refer_to_it() {
    assert_errors(
        with(&fixture("lots-parallel"), "/items", json!([])).to_string(),
        &[("items", None, "", "missing")],
    );
}

#[test]
fn files_of_another_sort_are_named_for_what_they_are() {
    let plan = solve(&read(&fixture("lots-backlog")), "auto", 10).to_json();
    let newer = with(&fixture("lots-backlog"), "/version", json!(3)).to_string();
    let files: [(&[u8], &str); 11] = [
        (b"", "empty"),
        (b"PK\x03\x04rest", "workbook"),
        (b"%PDF-1.7", "PDF"),
        (b"\x7FELF\0\0\0\x02", "not a text file"),
        (b"Dear all,\nthe figures follow.", "not recognised"),
        (b"<!DOCTYPE html><table>", "web page"),
        (b"{\"kind\": \"production\", \"items\": [", "cut off"),
        (b"{\"name\": \"a package\"}", "not a Lotwise instance"),
        (b"{\"kind\": \"rosters\"}", "does not plan the kind"),
        (plan.as_bytes(), "a plan, not an instance"),
        (newer.as_bytes(), "version \"3\""),
    ];
    for (bytes, part) in files {
        let errors = errors(bytes);
        assert!(errors.len() == 1 && errors[0].to_string().contains(part), "{part}: {errors:?}");
    }
}

#[test]
fn the_way_a_file_was_saved_does_not_change_it() {
    let instance = with(&fixture("lots-parallel"), "/name", json!("Größe <b>=1+1 \u{1F527}"));
    let (text, expected) =
        (serde_json::to_string_pretty(&instance).unwrap(), read(&instance).to_json());
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let marked = format!("\u{FEFF}{text}");
    for bytes in [
        marked.clone().into_bytes(),
        text.replace('\n', "\r\n").into_bytes(),
        text.replace("setup_time", "Setup Time")
            .replace("\"80\"", "80")
            .replace(": 80", ": \"80\"")
            .into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
    ] {
        assert_eq!(read_bytes(bytes).unwrap().to_json(), expected);
    }
    let unmarked = utf16(&text, u16::to_le_bytes);
    assert!(errors(unmarked.clone())[0].remedy.contains("--encoding"));
    let named = lotwise::Mapping::default().answer("encoding", "utf-16le").unwrap();
    let files = [lotwise::InputFile::new("input", unmarked)];
    assert_eq!(lotwise::read_with(&files, &named).unwrap().to_json(), expected);
}

#[test]
fn names_are_text_and_demand_rows_add_up() {
    let mut instance = one_machine(100.0, &[(1.0, 0.0, 5.0, &[10.0]), (1.0, 0.0, 5.0, &[10.0])]);
    push(&mut instance, "demand", json!({"item": "A", "period": "1", "quantity": 4}));
    let text = instance.to_string().replace("\"A\"", "\"007\"").replace("\"B\"", "\"7\"");
    let plan = parse(&solve(&read_bytes(text).unwrap(), "auto", 10).to_json());
    assert_eq!(
        plan["lots"][0],
        json!({"item": "007", "resource": "line", "period": "1", "quantity": 14})
    );
}

#[test]
fn tables_may_come_in_several_files_but_only_once() {
    let whole = fixture("lots-backlog");
    let first = InputFile::new("plant", with(&whole, "/demand", json!(null)).to_string());
    let second = InputFile::new("orders", json!({"demand": whole["demand"]}).to_string());
    assert_eq!(
        lotwise::read(&[first.clone(), second.clone()]).unwrap().to_json(),
        read(&whole).to_json()
    );
    assert!(
        lotwise::read(&[first, second.clone(), second])
            .unwrap_err()
            .to_string()
            .contains("already given")
    );
}

#[test]
fn damaged_files_and_extreme_numbers_never_panic() {
    let numbers =
        ["0", "1e-300", "1e-9", "0.1", "1e9", "1e12", "1e300", "-1", "null", "[]", "\"x\"", "1000"];
    let originals =
        ["wash-exact-floor", "wash-and-buy", "lots-parallel", "lots-overtime", "lots-backlog"];
    let originals = originals.map(|name| fixture(name).to_string());
    let mut solved = 0;
    for seed in cases(1_500) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut text = random.choice(&originals).unwrap().clone();
        for _ in 0..random.u32(1..=3) {
            let starts = text.match_indices(':').map(|(at, _)| at + 1);
            let starts: Vec<usize> =
                starts.filter(|&at| text[at..].starts_with(char::is_numeric)).collect();
            let start = random.choice(starts).unwrap();
            let end = start + text[start..].find([',', '}']).unwrap_or(0);
            text.replace_range(start..end, random.choice(numbers).unwrap());
        }
        if seed % 10 == 0 {
            text.remove(random.usize(..text.len()));
        }
        if let Ok(instance) = read_bytes(text) {
            solve(&instance, random.choice(instance.methods()).unwrap(), 3);
            solved += 1;
        }
    }
    assert!(solved > cases(1_500).end / 5, "only {solved} damaged files were readable");
}

#[test]
fn a_remark_beside_the_tables_is_skipped_but_a_stray_number_is_refused() {
    let mut instance = fixture("wash-and-buy");
    instance["remarks"] = json!("as agreed in May");
    assert_eq!(read(&instance).notes(), ["input: skipped the entry \"remarks\"."]);
    instance["shelf_life"] = json!("3");
    assert_eq!(errors(instance.to_string())[0].cause, "unknown entry \"shelf_life\"");
}

//! Bad input, and where it is said to be.

use super::*;

#[test]
fn a_cycle_is_refused_with_its_path() {
    let link = |parent: &str, component: &str| {
        ("/bom/-", json!({"parent": parent, "component": component, "quantity": 1}))
    };
    let items = ["C", "D"].map(|item| ("/items/-", json!({"item": item, "holding_cost": 1})));
    let error =
        only_error(&[&items[..], &[link("B", "C"), link("C", "D"), link("C", "A")]].concat());
    assert!(
        error.contains(r#""A" → "B" → "C" → "A""#)
            && error.contains("row 4")
            && error.contains("bom"),
        "{error}"
    );
    assert!(only_error(&[link("B", "B")]).contains(r#""B" → "B""#));
}

#[test]
fn data_that_contradicts_itself_is_refused_with_the_cause() {
    let cost = |row: Value| {
        ("/period_costs", json!([with(&with(&row, "/period", json!(1)), "/amount", json!(1))]))
    };
    let other = ("/resources/-", json!({"resource": "other"}));
    let cases: [(&[(&str, Value)], &str); 14] = [
        (&[("/items/0/min_lot", json!(5)), ("/items/0/max_lot", json!(4))], "no lot is possible"),
        (
            &[("/items/0/lot_multiple", json!(5)), ("/items/0/max_lot", json!(4))],
            "no lot is possible",
        ),
        (
            &[("/items/0/lot_multiple", json!(2.5)), ("/items/0/whole_units", json!("yes"))],
            "no whole number",
        ),
        (&[("/items/0/scrap", json!(1))], "would be scrap"),
        (&[("/items/0/order_cost", json!(1))], "never bought"),
        (&[("/items/0/lead_time", json!(0.5))], "not a whole number"),
        (&[("/resources/0/max_overtime", json!(5))], "has no cost"),
        (&[("/resources/0/initial_setup", json!("A"))], "keeps no setup"),
        (
            &[
                other.clone(),
                ("/setup_families", json!([{"setup_family": "F", "resource": "other"}])),
                ("/operations/0/setup_family", json!("F")),
            ],
            "has no setup on",
        ),
        (
            &[
                other,
                (
                    "/extra_resources",
                    json!([{"item": "A", "resource": "other", "also_holds": "line"}]),
                ),
            ],
            "has no operation on",
        ),
        (&[cost(json!({"cost": "overtime_cost", "resource": "line"}))], "no usual overtime_cost"),
        (&[cost(json!({"cost": "holding_cost"}))], "needs its item"),
        (
            &[cost(json!({"cost": "holding_cost", "item": "A", "resource": "line"}))],
            "takes no resource",
        ),
        (
            &[(
                "/pins",
                json!([{"decision": "purchase", "item": "A", "period": 1, "quantity": 1}]),
            )],
            "never bought",
        ),
    ];
    for (changes, cause) in cases {
        let error = only_error(changes);
        assert!(error.contains(cause) && error.contains("row 1"), "{error}");
    }
}

#[test]
fn yes_and_no_are_read_as_spreadsheets_write_them() {
    for (written, meant) in [
        (json!("TRUE"), "yes"),
        (json!(1), "yes"),
        (json!("x"), "yes"),
        (json!("No"), "no"),
        (json!(0), "no"),
    ] {
        let instance = read(&with(&two_levels(), "/items/0/whole_units", written));
        assert_eq!(parse(&instance.to_json())["items"][0]["whole_units"], meant);
    }
}

#[test]
fn a_lead_time_in_days_asks_how_long_a_period_is() {
    let file = |(name, text): (String, String)| {
        lotwise::InputFile::new(name, text.replace("lead_time", "Lead time (days)"))
    };
    let files: Vec<_> = read(&with(&two_levels(), "/items/1/lead_time", json!(1)))
        .to_csv()
        .into_iter()
        .map(file)
        .collect();
    assert!(lotwise::read(&files).unwrap_err().to_string().contains("how long a period is"));
    let weeks = lotwise::Mapping::default().answer("period_length", "week").unwrap();
    assert_eq!(
        parse(&lotwise::read_with(&files, &weeks).unwrap().to_json())["items"][1]["lead_time"],
        1
    );
}

#[test]
fn json_has_the_newer_tables_only_where_they_are_used() {
    let tables = parse(&read(&two_levels()).to_json());
    let names: Vec<&str> = tables.as_object().unwrap().keys().map(String::as_str).collect();
    assert_eq!(
        names,
        [
            "bom",
            "capacity",
            "demand",
            "items",
            "kind",
            "operations",
            "periods",
            "pins",
            "resources",
            "version"
        ]
    );
}

#[test]
fn the_one_setting_is_read_beside_its_name_or_below_it() {
    let layouts = [
        "setting,value\nfinal_backlog,allowed",
        "Final backlog,allowed",
        "Final backlog\nallowed",
        "setting,value\nfinal_backlog,allowed\ncolour,red",
    ];
    for layout in layouts {
        let file = |(name, text): (String, String)| {
            let text = if name == "settings.csv" { layout.to_owned() } else { text };
            lotwise::InputFile::new(name, text)
        };
        let files: Vec<_> = read(&two_levels()).to_csv().into_iter().map(file).collect();
        assert_eq!(
            parse(&lotwise::read(&files).unwrap().to_json())["settings"]["final_backlog"],
            "allowed",
            "{layout}"
        );
    }
}

#[test]
fn a_sheet_of_other_settings_is_skipped_and_listed() {
    let file = |(name, text): (String, String)| {
        let text =
            if name == "settings.csv" { "setting,value\ncurrency,EUR".to_owned() } else { text };
        lotwise::InputFile::new(name, text)
    };
    let files: Vec<_> = read(&two_levels()).to_csv().into_iter().map(file).collect();
    assert!(lotwise::read(&files).unwrap().notes().join("\n").contains("skipped the sheet"));
}

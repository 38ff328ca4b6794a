//! Whatever is written is read back unchanged, however odd its names are.

use super::*;
use lotwise::internal::catalogue::template;
use lotwise::internal::protocol::editing::Editable;
use lotwise::internal::{editing, present, svg};
use serde_json::json;

const ODD_NAMES: [&str; 49] = [
    "=1+1",
    "@x",
    "+1",
    "-",
    "<b>",
    "&amp;",
    "'",
    "'=1",
    "''a",
    "'tis",
    "007",
    "7",
    "7.0",
    "1,234",
    "1.5",
    "1e5",
    " a",
    "a ",
    "a  b",
    "a\nb",
    "a\r\nb",
    "a\tb",
    "a;b",
    "a|b",
    "a, \"b\"",
    "\"",
    ",",
    "Total",
    "Total knee",
    "=\"007\"",
    "sum",
    "#N/A",
    "TRUE",
    "item",
    "period",
    "Week",
    "quantity",
    "(new)",
    "* note: see the sheet below",
    "_x0041_",
    "Du\u{308}se",
    "Düse",
    "🔧",
    "2026-01-31",
    "03/04/26",
    "sep=;",
    "```",
    "A",
    "a",
];

/// A template in which each name is replaced by an odd one.
fn oddly_named(seed: u64) -> Instance {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut instance =
        parse(&template(["production", "reprocessing"][seed as usize % 2]).unwrap().to_json());
    instance["name"] = json!(random.choice(ODD_NAMES).unwrap());
    for column in ["item", "resource", "device", "programme", "period"] {
        let (mut odd, mut seen) = (ODD_NAMES.to_vec(), Vec::new());
        random.shuffle(&mut odd);
        let rows = instance
            .as_object_mut()
            .unwrap()
            .values_mut()
            .filter_map(Value::as_array_mut)
            .flatten();
        for name in rows.filter_map(|row| row.get_mut(column)) {
            if !seen.contains(name) {
                seen.push(name.clone());
            }
            *name = json!(odd[seen.iter().position(|known| known == name).unwrap()]);
        }
    }
    read(&instance)
}

#[test]
fn instances_survive_every_format() {
    for seed in cases(60) {
        let instance = oddly_named(seed);
        let workbook = [InputFile::new("data.xlsx", instance.to_xlsx().unwrap())];
        let edited = editing::instance(&Editable::of(&instance).draft).unwrap();
        for again in [open(&workbook), open(&files_of(instance.to_csv())), edited] {
            assert_eq!(again.to_json(), instance.to_json(), "seed {seed}");
        }
    }
}

#[test]
fn plans_survive_every_format_and_no_name_becomes_a_formula_or_markup() {
    for seed in cases(24) {
        let instance = oddly_named(seed);
        let plan = solve(&instance, "auto", 10);
        let workbook = plan.to_xlsx().unwrap();
        for files in [vec![InputFile::new("plan.xlsx", workbook.clone())], files_of(plan.to_csv())]
        {
            let check = lotwise::check_with(&instance, &files, &Mapping::default())
                .unwrap_or_else(|error| panic!("seed {seed}: {error}"));
            assert_eq!((check.passed(), Some(check.cost())), (true, plan.cost()), "seed {seed}");
        }
        for (part, bytes) in
            members_of(&workbook).into_iter().chain(members_of(&instance.to_xlsx().unwrap()))
        {
            assert!(!String::from_utf8_lossy(&bytes).contains("<f>"), "a formula in {part}");
        }
        for (name, text) in [instance.to_csv(), plan.to_csv()].concat() {
            let records = csv::Reader::from_reader(text.as_bytes()).into_records();
            assert!(
                records
                    .flatten()
                    .all(|row| row.iter().all(|field| !field.starts_with(['=', '+', '-', '@']))),
                "{name}"
            );
        }
        let charts: Vec<String> =
            present::all_views(&plan).unwrap().iter().filter_map(svg::document).collect();
        assert!(charts.len() >= 4);
        for chart in charts {
            let mut reader = quick_xml::Reader::from_str(&chart);
            while reader.read_event().unwrap() != quick_xml::events::Event::Eof {}
            assert!(!chart.contains("<b>") && !chart.contains("var(--"), "{chart}");
        }
    }
}

#[test]
fn numbers_keep_every_digit() {
    let mut instance = fixture("lots-backlog");
    for quantity in [1.234, 0.1 + 0.2, 1e-9, 123_456_789_012.345_67, 1.0 / 3.0] {
        push(
            &mut instance,
            "demand",
            json!({"item": "valve", "period": "1", "quantity": quantity}),
        );
    }
    let instance = read(&instance);
    for files in [
        vec![InputFile::new("data.xlsx", instance.to_xlsx().unwrap())],
        files_of(instance.to_csv()),
    ] {
        assert_eq!(open(&files).to_json(), instance.to_json());
    }
}

#[test]
fn a_template_has_help_and_drop_down_lists() {
    let parts = members_of(&template("reprocessing").unwrap().to_xlsx().unwrap());
    let text: String = parts.iter().map(|(_, bytes)| String::from_utf8_lossy(bytes)).collect();
    let guides = [
        "'devices'!$A$2:",
        "used,protected,unprotected",
        "prompt=\"Of one load. Enter a number",
        "name=\"help\"",
    ];
    assert!(guides.iter().all(|guide| text.contains(guide)));
}

#[test]
fn an_apostrophe_is_written_only_where_reading_needs_it() {
    for (cost, apostrophes) in [(4, 0), (3, 1)] {
        let items = format!("item,holding_cost\nvalve,1\npump,2\n'Total knee set,{cost}");
        let instance = open(&plant(&[
            ("items", &items),
            (
                "operations",
                "item,resource,unit_time\nvalve,line,1\npump,line,1\nTotal knee set,line,2.5",
            ),
        ]));
        assert_eq!(column(&instance, "items", "item")[2], "Total knee set");
        assert_eq!(open(&files_of(instance.to_csv())).to_json(), instance.to_json());
        let count = |workbook: Vec<u8>| {
            let parts = members_of(&workbook);
            let texts = &parts.iter().find(|(name, _)| name.contains("sharedStrings")).unwrap().1;
            String::from_utf8_lossy(texts).matches(">'").count()
        };
        assert_eq!(count(instance.to_xlsx().unwrap()), apostrophes);
        assert_eq!(count(solve(&instance, "auto", 50).to_xlsx().unwrap()), 0);
    }
}

//! Numbers and text that can be read in two ways are settled from the rest, or asked about.

use super::*;
use serde_json::json;

fn demand_of(quantities: &[&str]) -> String {
    quantities.iter().fold("item;period;quantity".to_owned(), |text, quantity| {
        format!("{text}\nvalve;W1;{quantity}")
    })
}

#[test]
fn numbers_are_read_as_people_write_them() {
    for (text, number) in [
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("1 234,5", 1234.5),
        ("1\u{A0}234", 1234.0),
        ("1'234.5", 1234.5),
        ("12,5", 12.5),
        ("0,125", 0.125),
        ("1,234,567", 1_234_567.0),
        ("12,34,567", 1_234_567.0),
        ("€ 12,50", 12.5),
        ("$1,200.00", 1200.0),
        ("12 pcs", 12.0),
        ("CHF 3.-", 3.0),
        ("1.200,– €", 1200.0),
        ("=\"12\"", 12.0),
        ("29%", 0.29),
        ("1.5E+03", 1500.0),
        ("'42", 42.0),
        ("４２", 42.0),
        ("-", 0.0),
    ] {
        let instance = open(&plant(&[("demand", &demand_of(&[text]))]));
        assert_eq!(column(&instance, "demand", "quantity")[0].as_f64(), Some(number), "{text}");
    }
    for text in ["1,23,4", "1.2.3", "12 EUR", "12 or so", "10²", "1/2", "(5)", "5-", "NaN", "1 2"]
    {
        assert_mentions(&refusal(&plant(&[("demand", &demand_of(&[text]))])), &["cell C2"]);
    }
    let priced = open(&plant(&[("items", "item,holding_cost\nvalve,12 EUR\npump,2")]));
    assert_eq!(column(&priced, "items", "holding_cost"), json!([12, 2]));
}

#[test]
fn the_decimal_mark_comes_from_the_column_or_the_other_files() {
    let first = |changes: &[(&str, &str)]| {
        let instance = open(&plant(changes));
        assert_mentions(&instance.notes().join("\n"), &["cell C2: read \"1,234\""]);
        column(&instance, "demand", "quantity")[0].as_f64().unwrap()
    };
    assert_eq!(first(&[("demand", &demand_of(&["1,234", "2,5"]))]), 1.234);
    assert_eq!(first(&[("demand", &demand_of(&["1,234", "2.5"]))]), 1234.0);
    assert_eq!(
        first(&[
            ("demand", &demand_of(&["1,234"])),
            ("items", "item;holding_cost\nvalve;0,5\npump;2")
        ]),
        1.234
    );
}

#[test]
fn an_unsettled_number_is_asked_about_and_an_answer_settles_it() {
    for quantities in [&["1,234"][..], &["1.234"], &["1,234", "2,5", "2.5"]] {
        let refusal = refusal(&plant(&[("demand", &demand_of(quantities))]));
        assert_mentions(&refusal, &["demand.csv", "cell C2", "ambiguous", "--decimal"]);
    }
    for (mark, number) in [("point", 1234.0), ("comma", 1.234)] {
        let answer = mapping(json!({"answers": {"decimal": mark}}));
        let instance =
            lotwise::read_with(&plant(&[("demand", &demand_of(&["1,234"]))]), &answer).unwrap();
        assert_eq!(column(&instance, "demand", "quantity")[0].as_f64(), Some(number));
    }
}

#[test]
fn a_percent_heading_makes_a_share_of_98() {
    let mut tables = read(&fixture("wash-and-buy")).to_csv();
    let devices = &mut tables.iter_mut().find(|(name, _)| name == "devices.csv").unwrap().1;
    let (headings, row) = devices.trim_end().split_once('\n').unwrap();
    let mut cells: Vec<&str> = row.split(',').collect();
    cells[headings.split(',').position(|heading| heading == "return_rate").unwrap()] = "29";
    *devices =
        format!("{}\n{}", headings.replace("return_rate", "Return rate (%)"), cells.join(","));
    assert_eq!(column(&open(&files_of(tables)), "devices", "return_rate"), json!([0.29]));
}

#[test]
fn text_in_another_code_page_is_recognised_unless_one_is_named() {
    let mut files = plant(&[("items", "")]);
    let items = encoding_rs::WINDOWS_1251.encode("item,holding_cost\nvalve,1\npump,2\nКлапан,3").0;
    files.push(InputFile::new("items.csv", items));
    assert_eq!(column(&open(&files), "items", "item")[2], "Клапан");
    assert_mentions(&open(&files).notes().join("\n"), &["windows-1251", "--encoding"]);
    let instance =
        lotwise::read_with(&files, &mapping(json!({"answers": {"encoding": "windows-1252"}})))
            .unwrap();
    assert_eq!(column(&instance, "items", "item")[2], "Êëàïàí");
}

#[test]
fn a_heading_in_thousands_is_converted() {
    let instance = open(&plant(&[("demand", "item,period,quantity ('000s)\nvalve,W1,1.5")]));
    assert_eq!(column(&instance, "demand", "quantity"), json!([1500]));
}

#[test]
fn zeros_that_an_export_guards_are_kept_and_lost_ones_are_pointed_out() {
    let items = ("items", "item,holding_cost\nvalve,1\npump,2\n=\"007\",3");
    assert_eq!(column(&open(&plant(&[items])), "items", "item")[2], "007");
    let demand = ("demand", "item,period,quantity\n7,W1,1");
    assert_mentions(&refusal(&plant(&[items, demand])), &["Did you mean \"007\"?"]);
}

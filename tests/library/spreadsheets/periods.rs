//! Spellings of periods, and deriving their table.

use super::*;
use serde_json::json;

fn with_periods(defined: &[&str], given: &[&str]) -> Vec<InputFile> {
    let periods = if defined.is_empty() {
        String::new()
    } else {
        format!("period;note\n{}", defined.join(";\n"))
    };
    let rows: String = given.iter().map(|period| format!("\nvalve;{period};1")).collect();
    plant(&[("periods", &periods), ("demand", &format!("item;period;quantity{rows}"))])
}

#[test]
fn one_date_in_any_spelling_is_one_period() {
    let spellings = [
        "2026-01-31",
        "31/01/2026",
        "31.1.26",
        "1/31/26",
        "31 Jan 2026",
        "January 31st, 2026",
        "31-Jan-26",
        "2026/01/31",
        "2026-01-31 00:00:00",
        "2026-01-31T00:00",
        "20260131",
        "46053",
        "Sat 31 Jan 2026",
        "31. Januar 2026",
    ];
    let instance = open(&with_periods(&["2026-01-24", "2026-01-31"], &spellings));
    assert_eq!(column(&instance, "demand", "period"), json!(vec!["2026-01-31"; spellings.len()]));
    assert_eq!(
        column(&open(&with_periods(&[], &spellings)), "periods", "period"),
        json!(["2026-01-31"])
    );
    assert_mentions(
        &refusal(&with_periods(&["2026-01-31", "31.01.2026"], &["2026-01-31"])),
        &["duplicate of row 2"],
    );
}

#[test]
fn a_plain_order_is_derived_with_its_gaps_filled() {
    for (given, derived) in [
        (&["10", "9", "12"][..], &["9", "10", "11", "12"][..]),
        (&["W03", "week 1"], &["week 1", "week 2", "W03"]),
        (&["KW 51", "KW 52", "KW 1"], &["KW 51", "KW 52", "KW 1"]),
        (&["2027-W01", "2026-W52"], &["2026-W52", "2026-W53", "2027-W01"]),
        (&["2026-01", "Nov 2025"], &["Nov 2025", "2025-12", "2026-01"]),
        (&["Nov", "Dec", "Feb"], &["Nov", "Dec", "January", "Feb"]),
        (&["Tue", "Mon"], &["Mon", "Tue"]),
        (&["19/01/26", "05/01/26"], &["05/01/26", "2026-01-12", "19/01/26"]),
        (&["2026-01-09", "2026-01-12", "2026-01-08"], &["2026-01-08", "2026-01-09", "2026-01-12"]),
        (&["31.12.99", "31.01.00"], &["31.12.99", "31.01.00"]),
    ] {
        let instance = open(&with_periods(&[], given));
        assert_eq!(column(&instance, "periods", "period"), json!(derived));
        assert_mentions(&instance.notes().join("\n"), &["derived"]);
    }
}

#[test]
fn labels_take_their_order_from_a_wide_table_or_from_an_answer() {
    let wide = plant(&[("periods", ""), ("demand", "item,spring,summer,autumn\nvalve,1,2,3")]);
    assert_eq!(column(&open(&wide), "periods", "period"), json!(["spring", "summer", "autumn"]));
    let long = with_periods(&[], &["late", "early"]);
    assert_mentions(&refusal(&long), &["cell B2", "not plain"]);
    let instance =
        lotwise::read_with(&long, &mapping(json!({"answers": {"periods": "as-listed"}}))).unwrap();
    assert_eq!(column(&instance, "periods", "period"), json!(["late", "early"]));
}

#[test]
fn day_and_month_are_settled_from_the_rest_or_asked_about() {
    let settled = open(&with_periods(&["2026-03-04", "2026-03-11"], &["03/04/26"]));
    assert_eq!(column(&settled, "demand", "period"), json!(["2026-03-04"]));
    let either = with_periods(&["2026-03-04", "2026-04-03"], &["03/04/26"]);
    assert_mentions(&refusal(&either), &["demand.csv", "cell B2", "3 April 2026 or 4 March 2026"]);
    assert_mentions(&refusal(&with_periods(&[], &["03/04/26", "04/03/26"])), &["--dates"]);
    for (order, meant) in [("day-first", "2026-04-03"), ("month-first", "2026-03-04")] {
        let instance =
            lotwise::read_with(&either, &mapping(json!({"answers": {"dates": order}}))).unwrap();
        assert_eq!(column(&instance, "demand", "period"), json!([meant]));
    }
}

#[test]
fn a_day_falls_into_the_period_that_holds_it() {
    let instance =
        open(&with_periods(&["2026-01-05", "2026-01-12"], &["2026-01-11", "2026-01-13"]));
    assert_eq!(column(&instance, "demand", "period"), json!(["2026-01-05", "2026-01-12"]));
}

#[test]
fn a_year_in_a_column_of_its_own_belongs_to_the_period() {
    for (listed, demand, periods, count) in [
        ("", "year,week,qty|2026,53,1|2027,1,2|2026,1,3", ["2026-W53", "2027-W01", "2026-W01"], 54),
        ("", "Jahr,Monat,qty|26,11,1|26,12,2|27,2,3", ["2026-11", "2026-12", "2027-02"], 4),
        ("", "year,Jan,Feb|2026,1,2|2027,3,", ["Jan 2026", "Feb 2026", "Jan 2027"], 13),
        ("", "year,period,qty|2026,1,1|2026,2,2|2027,3,3", ["1", "2", "3"], 3),
        ("", "year,week,qty|2026,1,1|2026,2,2|2026,3,3", ["1", "2", "3"], 3),
        ("period\nW52\nW1", "year,week,qty|2026,52,1|2027,1,2|2027,1,3", ["W52", "W1", "W1"], 2),
    ] {
        let demand = format!("item,{}", demand.replace('|', "\nvalve,"));
        let instance = open(&plant(&[("periods", listed), ("demand", &demand)]));
        assert_eq!(column(&instance, "demand", "period"), json!(periods), "{demand}");
        assert_eq!(
            column(&instance, "periods", "period").as_array().unwrap().len(),
            count,
            "{demand}"
        );
    }
    let two_years = "item,year,week,qty\nvalve,2026,1,1\nvalve,2027,1,1";
    assert_mentions(&refusal(&plant(&[("demand", two_years)])), &["2027-W01"]);
}

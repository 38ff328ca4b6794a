//! What stands around and among the data.

use super::*;
use serde_json::json;

#[test]
fn other_layouts_of_the_demand_give_the_same_instance() {
    let clean = data(&open(&plant(&[])));
    for demand in [
        "SKU;Week;Qty\nvalve;W1;10\nvalve;W3;30\npump;W2;20",
        "item,W1,W2,W3\nvalve,10,,30\npump,,20,",
        ",W1,W2,W3,Total\nvalve,10,,30,40\npump,,20,,20\nTotal,10,20,30,60",
        "Week,1,2,3\nvalve,10,,30\npump,,20,",
        "item,period,quantity\nvalve,W1,10\nvalve,W3,30\nvalve total,,40\npump,W2,20\n,,60",
        "item,period,quantity\nValve ,week 1,10\nVALVE,w03,30,urgent\npump,2,20\n\nSource: the sales office",
    ] {
        assert_eq!(data(&open(&plant(&[("demand", demand)]))), clean, "{demand}");
    }
    let export = "Exported:,2026-01-05\nPeriod:,March\n\nitem,period,quantity\n,,pcs\nvalve,W1,10\nvalve,W3,30\nitem,period,quantity\npump,W2,20";
    let in_pieces = ["/items/0/unit", "/items/1/unit"].map(|place| (place, json!("pcs")));
    assert_eq!(data(&open(&plant(&[("demand", export)]))), with_all(&clean, &in_pieces));
    let items_across = open(&plant(&[("demand", "period,valve,pump\nW1,10,\nW2,,20\nW3,30,")]));
    assert_eq!(column(&items_across, "demand", "item"), json!(["valve", "pump", "valve"]));
}

#[test]
fn a_table_is_found_under_another_name_or_within_another() {
    let clean = open(&plant(&[])).to_json();
    let (demand, all_in_one) =
        (PLANT[4].1, "product,holding cost,machine,run time\nvalve,1,line,1\npump,2,line,1");
    for changes in [
        &[("demand", ""), ("Sheet1", demand)][..],
        &[("demand", ""), ("Demand 2026 (final)", demand)],
        &[("items", all_in_one), ("operations", "")],
        &[("periods", "Periods\nWeek\nW1\nW2\nW3")],
    ] {
        assert_eq!(open(&plant(changes)).to_json(), clean, "{changes:?}");
    }
}

#[test]
fn a_clean_file_has_no_notes_and_a_messy_one_lists_what_was_skipped() {
    assert_eq!(open(&files_of(open(&plant(&[])).to_csv())).notes(), [""; 0]);
    let items = "Our items\nitem,holding_cost,colour,expiry\nvalve,1,red,5\npump,2,blue,0";
    let notes = accepted(&plant(&[("items", items), ("contacts", "name,desk\nstores,north")]))
        .notes()
        .join("\n");
    assert_mentions(
        &notes,
        &["above the headings: 1", "\"colour\"", "shelf lives", "\"contacts\"", "every period"],
    );
}

#[test]
fn a_name_that_only_looks_like_a_total_is_kept() {
    let items = "item,holding_cost\nvalve,1\npump,2\nTotal knee set,4\nTotal,7";
    assert_eq!(
        column(&open(&plant(&[("items", items)])), "items", "item"),
        json!(["valve", "pump", "Total knee set"])
    );
}

#[test]
fn a_row_of_its_own_overrides_the_capacity_for_all_periods() {
    let instance = open(&plant(&[("capacity", "resource,period,time\nline,,100\nline,W2,0")]));
    assert_eq!(column(&instance, "capacity", "period"), json!(["W1", "W3", "W2"]));
    assert_eq!(column(&instance, "capacity", "time"), json!([100, 100, 0]));
}

#[test]
fn what_could_be_misread_is_refused_with_its_cell() {
    for (table, text, parts) in [
        (
            "operations",
            "item,resource,unit_time,setup_tme\nvalve,line,1,5",
            &["cell D1", "Did you mean \"setup_time\"?"][..],
        ),
        (
            "items",
            "item,holding_cost\nvalve,1,5\npump,2",
            &["cell C2", "3 values under 2 headings"],
        ),
        ("demand", "item,W1,Wek 2,W3\nvalve,1,2,3", &["cell C1", "unknown period"]),
        ("demand", "item,W1,W1\nvalve,1,2", &["cell C1", "stands twice"]),
        (
            "demand",
            "item,period,quantity,Quantity\nvalve,W1,1,2",
            &["row 2", "both \"1\" and \"2\""],
        ),
        ("demand", "item,period,quantity\n\nvalve,W1,#N/A", &["demand.csv", "cell C3", "#N/A"]),
        ("demand", "item,period,quantity\n\"valve,W1,5\npump,W1,5", &["row 2", "never closes"]),
        ("demand", "valve,W1,5\npump,W2,5", &["demand.csv"]),
        ("Demand", "item,period,quantity\nvalve,W1,5", &["already given"]),
    ] {
        assert_mentions(&refusal(&plant(&[(table, text)])), parts);
    }
    let lost = plant(&[("demand", ""), ("orders", "what,when,how many\nvalve,W1,5")]);
    assert_mentions(
        &refusal(&lost),
        &["orders.csv", "\"how many\"", "column item: the column is missing"],
    );
}

#[test]
fn settings_are_read_down_or_across_and_may_hold_the_washer_time() {
    let clean = read(&fixture("wash-and-buy"));
    let with_settings = |text: &str, dropped: &str| {
        let mut tables = clean.to_csv();
        tables.retain(|(name, _)| name != "settings.csv" && name != dropped);
        open(&files_of([tables, vec![("Parameters.csv".to_owned(), text.to_owned())]].concat()))
    };
    let names =
        ["shelf_life", "return_delay", "load_volume", "unprotected_capacity", "protected_capacity"];
    let values = names.map(|name| fixture("wash-and-buy")["settings"][name].to_string());
    let down: String =
        names.iter().zip(&values).map(|(name, value)| format!("{name},{value},agreed\n")).collect();
    for text in [
        down.clone(),
        format!("Our settings\n\nName,Value,Remark\n{down}"),
        format!("{}\n{}", names.join(","), values.join(",")),
    ] {
        assert_eq!(with_settings(&text, "").to_json(), clean.to_json(), "{text}");
    }
    let derived = with_settings(&format!("{down}Washer time,77"), "periods.csv");
    assert_eq!(column(&derived, "periods", "washer_time")[0], 77);
}

//! The usual tables of an ERP system, and what is asked about those that are not read.

use super::*;

const PARTS: (&str, &str) = ("items", "item,holding_cost,purchase_price\nBox,1,\nLid,1,2");

#[test]
fn stock_adds_up_over_the_places_where_it_can_be_used() {
    let stock = "Item,Location,On hand,Status\nBox,A,5,Available\nBox,B,7,\nBox,A,100,Blocked\nBox,Quarantine,200,";
    assert_facts(&tables(&shop(&[("stock", stock)]), &[]), &["items: initial_stock = 12"]);
}

#[test]
fn what_is_still_open_of_orders_under_way_is_received() {
    let files = shop(&[
        PARTS,
        ("Purchase orders", "PO,Item,Ordered,Received,Due\n1,Lid,50,20,W2\n2,Lid,9,9,W1"),
        ("Work orders", "WO,Item,Qty,Status,Due\n1,Box,8,Released,W1\n2,Box,70,Closed,W1"),
    ]);
    assert_facts(&tables(&files, &[]), &["receipts: item period quantity = Lid W2 30; Box W1 8"]);
}

#[test]
fn orders_consume_the_forecast_of_their_period() {
    let tables = tables(&shop(&[("forecast", "item,W1,W2\nBox,25,15")]), &[]);
    assert_facts(&tables, &["demand: period quantity = W1 10; W2 20; W1 15"]);
}

#[test]
fn one_version_of_a_bill_of_materials_holds() {
    let files =
        shop(&[PARTS, ("bom", "parent,version,component,quantity\nBox,V9,Lid,1\nBox,V10,Lid,2")]);
    assert_eq!(asked(&files, &Mapping::default()), ["versions:bom=latest"]);
    assert_facts(&tables(&files, &["versions:bom=latest"]), &["bom: quantity = 2"]);
    assert_facts(&tables(&files, &["versions:bom=oldest"]), &["bom: quantity = 1"]);
}

#[test]
fn in_production_each_step_makes_an_item_for_the_next() {
    let files = shop(&[
        ("items", "item,holding_cost,purchase_price,min_lot\nBox,1,,5\nLid,1,2,"),
        ("bom", "parent,component,quantity\nBox,Lid,2"),
        ("capacity", "resource,time\nPress,100\nSaw,100\nOven,100"),
        (
            "operations",
            "item,Op No,resource,unit_time\nBox,10,Press,1\nBox,10,Saw,2\nBox,20,Oven,1",
        ),
    ]);
    assert_facts(
        &tables(&files, &[]),
        &[
            "operations: item resource = Box after step 10 Press; Box after step 10 Saw; Box Oven",
            "bom: parent component quantity = Box after step 10 Lid 2; Box Box after step 10 1",
        ],
    );
}

#[test]
fn only_columns_that_could_change_the_plan_are_asked_about() {
    for (heading, cell, is_asked) in [
        ("Pack", "12", true),
        ("Phase-out", "2027-01-01", true),
        ("Fragile", "yes", true),
        ("Pack", "0", false),
        ("Description", "12", false),
        ("Planner", "Kim", false),
    ] {
        let files = shop(&[("items", &format!("item,holding_cost,{heading}\nBox,1,{cell}"))]);
        let question = is_asked.then(|| format!("column:items:{heading}=skip"));
        assert_eq!(asked(&files, &Mapping::default()), question.as_slice());
    }
    let files = shop(&[("items", "item,holding_cost,Pack\nBox,1,12")]);
    assert_facts(
        &tables(&files, &["column:items:Pack=lot_multiple"]),
        &["items: lot_multiple = 12"],
    );
    assert_facts(&tables(&files, &["column:items:PACK=min_lot"]), &["items: min_lot = 12"]);
    assert_eq!(asked(&files, &answers(&["column:items:Pack=colour"])), ["column:items:Pack=skip"]);
}

#[test]
fn an_unread_sheet_of_numbers_and_a_lack_of_demand_are_asked_about() {
    let files = shop(&[("Tooling", "Mould,Cavities\nT1,4"), ("Contacts", "Who,Role\nKim,Planner")]);
    assert_eq!(asked(&files, &Mapping::default()), ["sheet:Tooling=skip"]);
    let files = shop(&[("demand", ""), ("periods", "period\nW1")]);
    assert_eq!(asked(&files, &Mapping::default()), ["demand=keep"]);
}

#[test]
fn priorities_may_be_words() {
    let demand =
        "item,period,quantity,priority\nBox,W1,1,Low\nBox,W1,1,URGENT\nBox,W2,1,high\nBox,W2,1,";
    assert_facts(&tables(&shop(&[("demand", demand)]), &[]), &["demand: priority = 3; 0; 1; -"]);
}

#[test]
fn a_column_called_late_may_be_overdue() {
    let files = shop(&[("demand", "item,Late,W1,W2\nBox,5,10,20")]);
    let suggested = ["column:demand:Late=as:Past due"];
    assert_eq!(asked(&files, &Mapping::default()), suggested);
    assert_facts(&tables(&files, &suggested), &["demand: period quantity = W1 5; W1 10; W2 20"]);
}

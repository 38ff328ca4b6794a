//! Units in headings, in columns and in cells.

use super::*;
use rust_xlsxwriter::{Format, Workbook};

const HOURS: (&str, &str) = ("capacity", "resource,time (h)\nPress,40");

#[test]
fn times_and_rates_become_the_unit_of_the_capacity() {
    for (headings, cells, hours) in [
        ("unit time (min)", "3", 0.05),
        ("Cycle time [s]", "36", 0.01),
        ("Run time in minutes", "6", 0.1),
        ("Rate (pcs/h)", "200", 0.005),
        ("Rate (pcs/h)", "2.00E+02", 0.005),
        ("Rate (pcs/min)", "10", 1.0 / 600.0),
        ("unit time (min per 100 pieces)", "30", 0.005),
        ("unit time,time unit", "90,s", 0.025),
        ("unit time", "15 min", 0.25),
        ("unit time", "1:15 h", 1.25),
        ("unit time (min),base quantity", "60,50", 0.02),
        ("unit time", "3", 3.0),
    ] {
        let operations = format!("item,resource,{headings}\nBox,Press,{cells}");
        let tables = tables(&shop(&[HOURS, ("operations", &operations)]), &[]);
        let read = tables["operations"][0]["unit_time"].as_f64().unwrap();
        assert!((read / hours - 1.0).abs() < 1e-9, "{headings}: {read}");
        assert_facts(&tables, &["settings: time_unit = hours", "capacity: time = 40; 40"]);
    }
}

#[test]
fn spans_costs_and_shares_are_converted_for_weeks() {
    for (heading, cell, fact) in [
        ("Lead time (days)", "7", "lead_time = 1"),
        ("Lead time (days)", "8", "lead_time = 2"),
        ("Lead time (working days)", "6", "lead_time = 2"),
        ("Lead time", "2", "lead_time = 2"),
        ("Shelf life (days)", "20", "shelf_life = 2"),
        ("Shelf life (days)", "3", "shelf_life = 1"),
        ("Scrap (%)", "0.5", "scrap = 0.005"),
        ("Scrap %", "1", "scrap = 0.01"),
        ("Scrap", "0.5", "scrap = 0.5"),
    ] {
        let items = format!("item,holding_cost,{heading}\nBox,1,{cell}");
        assert_facts(&tables(&shop(&[("items", &items)]), &[]), &[&format!("items: {fact}")]);
    }
    for (items, cost) in [
        ("item,Holding cost (per year)\nBox,26", 0.5),
        ("item,Holding cost per day\nBox,2", 14.0),
        ("item,Unit cost\nBox,2.6", 0.01),
        ("item,Unit cost,Carrying rate (%)\nBox,52,10", 0.1),
        ("item,Unit cost,Holding cost (% p.a.)\nBox,52,25", 0.25),
    ] {
        let tables = tables(&shop(&[("items", items)]), &[]);
        assert_eq!(values(&tables, "items: holding_cost"), cost.to_string(), "{items}");
    }
}

#[test]
fn quantities_become_the_unit_of_their_item() {
    let items = ("items", "item,holding_cost,purchase_price,UOM\nBox,1,,pcs\nResin,1,2,kg");
    for (bom, kilograms) in [
        ("quantity,uom\nBox,Resin,250,g", "0.25"),
        ("quantity (lb)\nBox,Resin,1", "0.453592"),
        ("quantity\nBox,Resin,2 t", "2000"),
        ("quantity,uom,Scrap %\nBox,Resin,200,g,5", "0.21"),
    ] {
        let tables = tables(&shop(&[items, ("bom", &format!("parent,component,{bom}"))]), &[]);
        assert_eq!(values(&tables, "bom: quantity"), kilograms, "{bom}");
    }
}

#[test]
fn units_that_clash_are_asked_about() {
    let files = shop(&[
        ("items", "item,holding_cost,UOM\nBox,1,pcs"),
        ("demand", "item,period,quantity,UOM\nBox,W1,2,pallet\nBox,W2,5,pcs"),
    ]);
    assert_eq!(asked(&files, &Mapping::default()), ["unit:Box:pallet=1"]);
    assert_facts(&tables(&files, &["unit:Box:pallet=48"]), &["demand: quantity = 96; 5"]);
    let mixed =
        shop(&[("operations", "item,resource,unit time (s),setup time (h)\nBox,Press,30,1")]);
    assert_eq!(asked(&mixed, &Mapping::default()), ["time_unit=hours"]);
    assert_facts(
        &tables(&mixed, &["time_unit=minutes"]),
        &["operations: unit_time setup_time = 0.5 60"],
    );
}

#[test]
fn a_cells_format_gives_its_unit() {
    for (format, value, hours) in
        [("[h]:mm", 1.25, "30"), ("h:mm", 0.03125, "0.75"), ("0 \"min\"", 90.0, "1.5")]
    {
        let mut workbook = Workbook::new();
        let sheet = workbook.add_worksheet().set_name("operations").unwrap();
        sheet.write_row(0, 0, ["item", "resource", "unit time (h)", "setup time"]).unwrap();
        sheet.write_row(1, 0, ["Box", "Press", "1"]).unwrap();
        sheet.write_with_format(1, 3, value, &Format::new().set_num_format(format)).unwrap();
        let mut files = shop(&[HOURS, ("operations", "")]);
        files.push(InputFile::new("routing.xlsx", workbook.save_to_buffer().unwrap()));
        assert_eq!(values(&tables(&files, &[]), "operations: setup_time"), hours, "{format}");
    }
}

#[test]
fn the_unit_of_time_is_not_that_of_the_hour_at_which_the_day_starts() {
    let settings = json!({"time_unit": "minutes", "day_start": 6});
    let line = with(&fixture("runs-worn-tool"), "/settings", settings.clone());
    assert_eq!(parse(&read(&line).to_json())["settings"], settings);
}

#[test]
fn a_row_without_its_rate_is_named() {
    let operations = ("operations", "item,resource,Rate (pcs/h)\nBox,Press,200\nBox,Saw,");
    let files = shop(&[("capacity", "resource,hours\nPress,40\nSaw,40"), operations]);
    let refusal = lotwise::read(&files).unwrap_err().to_string();
    assert!(refusal.starts_with("operations.csv, table operations, row 3"), "{refusal}");
}

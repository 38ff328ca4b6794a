//! Mappings, on stand-ins with the shapes of a demand history and of an ERP export.

use super::*;
use lotwise::internal::mapping_step::suggest;
use serde_json::json;

const HISTORY: &str =
    "series,label,2025-11,2025-12,2026-01\nT1,gauze,5,6,7\nT2,gauze,1,,3\nT3,tape,9,9,9";

fn export() -> Vec<InputFile> {
    let tables = [
        ("material", "Run,MaterialId,MaterialType\nA,P1,FINISHED\nA,P2,FINISHED"),
        (
            "material_cost",
            "MaterialId,InventoryHolding,PlanningPeriod\nP1,1,1\nP1,1,2\nP2,2,1\nP2,4,2",
        ),
        ("capacity", "MachineId,PlanningPeriod,CapacityPerPeriod\nM,1,10\nM,2,12"),
        ("demand", "MaterialId,Quantity,PlanningPeriod\nP1,5,1\nP1,2,1\nP2,6,2"),
        (
            "production",
            "MachineId,MaterialId,ProductionTimePerBaseUOM,ShelfLifeFix\nM,P1,0.5,50\nM,P1,0.5,50\nM,P2,0.25,50",
        ),
        (
            "setup_matrix",
            "MachineId,MaterialIdFrom,MaterialIdTo,SetupTime\nM,P1,P2,9\nM,P1,P1,1\nM,P2,P1,8\nM,P2,P2,2",
        ),
    ];
    tables.map(|(name, text)| InputFile::new(format!("{name}.csv"), text)).to_vec()
}

fn suggested(files: &[InputFile]) -> Value {
    parse(&suggest(files, &Mapping::default()).unwrap())
}

fn mapped(files: &[InputFile], rules: Value) -> Result<Instance, String> {
    lotwise::read_with(files, &mapping(rules)).map_err(|error| error.to_string())
}

#[test]
fn a_history_needs_only_its_constants_and_the_mapping_fits_next_months_file() {
    let files = [InputFile::new("history.csv", HISTORY)];
    assert_mentions(&refusal(&files), &["mapping"]);
    let mut rules = suggested(&files);
    assert_eq!(rules["kind"], "production");
    assert_mentions(
        &mapped(&files, rules.clone()).unwrap_err(),
        &["holding_cost", "unit_time", "column time"],
    );
    for (table, column, value) in
        [("items", "holding_cost", 1), ("operations", "unit_time", 2), ("capacity", "time", 90)]
    {
        rules["tables"][table]["columns"][column] = json!({"value": value});
    }
    rules["tables"]["demand"]["first_heading"] = json!("2025-12");
    let instance =
        mapped(&[InputFile::new("february.csv", HISTORY.replace("series", "Series"))], rules)
            .unwrap();
    assert_eq!(column(&instance, "items", "item"), json!(["T1", "T2", "T3"]));
    assert_eq!(column(&instance, "demand", "quantity"), json!([6, 7, 3, 9, 9]));
    assert_eq!(column(&instance, "capacity", "period"), json!(["2025-12", "2026-01"]));
}

#[test]
fn an_export_is_joined_on_its_keys_with_its_whole_setup_matrix() {
    let rules = suggested(&export());
    assert_mentions(
        &mapped(&export(), rules.clone()).unwrap_err(),
        &["material_cost.csv", "cell B4", "both \"2\" and \"4\""],
    );
    for (repeats, costs) in
        [("mean", [1, 3]), ("max", [1, 4]), ("min", [1, 2]), ("sum", [2, 6]), ("first", [1, 2])]
    {
        let instance =
            mapped(&export(), with(&rules, "/tables/items/repeats", json!(repeats))).unwrap();
        assert_eq!(column(&instance, "items", "holding_cost"), json!(costs), "{repeats}");
        assert_eq!(column(&instance, "operations", "setup_time"), json!([1, 2]));
        assert_eq!(column(&instance, "changeover_times", "setup_time"), json!([9, 1, 8, 2]));
        assert_mentions(&instance.notes().join("\n"), &["collapsed 3 rows into 2"]);
        assert!(column(&instance, "items", "added_life")[1] == 50);
    }
}

/// Two periods of the tablet plant's export, with made-up figures.
fn tablet_export() -> Vec<InputFile> {
    let each_period = |head: &str, rows: &[&str]| {
        let rows = [1, 2]
            .into_iter()
            .flat_map(|period| rows.iter().map(move |row| format!("\n{period},{row}")));
        format!("PlanningPeriod,{head}{}", rows.collect::<String>())
    };
    let made = "MachineId,MaterialId,LeadTime,ProductionTimePerBaseUOM,ProductionCostPerBaseUOM,BatchSizeFix,LotSizeMin,LotSizeMax,ShelfLifeFix,ShelfLifeType";
    let tables = [
        ("planning_period", each_period("PlanningBuckets", &["1 WEEK"])),
        ("material", "MaterialId,MaterialType\nPack,FG\nBulk,SFG".to_owned()),
        (
            "material_cost",
            each_period("MaterialId,InventoryHolding,Backorder", &["Pack,2,90", "Bulk,1,90"]),
        ),
        (
            "initial_lot_sizing_values",
            "MaterialId,InitialInventory,InitialBackorder\nPack,0,0\nBulk,0,0".to_owned(),
        ),
        ("capacity", each_period("MachineId,CapacityPerPeriod", &["M,99"])),
        ("demand", each_period("MaterialId,Quantity", &["Pack,2"])),
        (
            "production",
            each_period(made, &["M,Pack,0,1,0,,1,,1,MIN", "M,Bulk,0,1,1,10,10,50,1,MIN"]),
        ),
        (
            "production_structures",
            each_period("GoodsReceived,GoodsIssued,Ratio,ScrapFix", &["Pack,Bulk,4,0"]),
        ),
        (
            "setup_matrix",
            each_period(
                "MachineId,MaterialIdFrom,MaterialIdTo,SetupTime,SetupCost",
                &["M,Pack,Pack,1,5", "M,Bulk,Bulk,1,7", "M,Bulk,Pack,2,11", "M,Pack,Bulk,2,3"],
            ),
        ),
    ];
    tables.map(|(name, text)| InputFile::new(format!("{name}.csv"), text)).to_vec()
}

#[test]
fn the_saved_and_the_suggested_mapping_keep_a_bill_of_materials_lot_sizes_and_shelf_lives() {
    for rules in
        [parse(include_str!("../../../docs/tablets.mapping.json")), suggested(&tablet_export())]
    {
        let instance = mapped(&tablet_export(), rules).unwrap();
        assert_eq!(column(&instance, "bom", "quantity"), json!([4]));
        let bulk = ["min_lot", "max_lot", "lot_multiple", "added_life"]
            .map(|name| column(&instance, "items", name)[1].clone());
        assert_eq!(bulk, [10, 50, 10, 1]);
        assert!(!instance.to_json().contains("\"shelf_life\""));
        assert_eq!(column(&instance, "changeovers", "setup_cost"), json!([5, 7, 11, 3]));
        assert_mentions(&instance.notes().join("\n"), &["ShelfLifeType in production"]);
        // The bulk keeps for one period, and a pack as long again. So both packs of the second
        // period wait for 4, after 20 of bulk and changeovers for 7 + 11.
        assert_eq!(solve(&instance, "auto", 400).cost(), Some(42.0));
    }
}

#[test]
fn filters_keep_the_rows_that_pass() {
    let in_period_two =
        json!([{"sheet": "material_cost", "column": "PlanningPeriod", "test": "is", "value": 2}]);
    let rules = with(&suggested(&export()), "/tables/items/filters", in_period_two);
    let rules = with(&rules, "/answers", json!({"demand": "keep"}));
    for (filtered, test, value, kept) in [
        ("MaterialId", "is", "p1", json!([5, 2])),
        ("MaterialId", "is_not", "P1", json!([6])),
        ("MaterialId", "contains", "2", json!([6])),
        ("Quantity", "at_least", "5", json!([5, 6])),
        ("Quantity", "at_most", "5", json!([5, 2])),
        ("Quantity", "same_as", "PlanningPeriod", json!([])),
    ] {
        let filter = json!([{"column": filtered, "test": test, "value": value}]);
        let instance = mapped(&export(), with(&rules, "/tables/demand/filters", filter)).unwrap();
        assert_eq!(column(&instance, "demand", "quantity"), kept, "{test}");
        assert_eq!(column(&instance, "items", "holding_cost"), json!([1, 4]));
    }
    let nonsense = json!([{"column": "MaterialId", "test": "at_least", "value": 5}]);
    assert_mentions(
        &mapped(&export(), with(&rules, "/tables/demand/filters", nonsense)).unwrap_err(),
        &["cannot compare"],
    );
}

#[test]
fn a_faulty_mapping_is_refused_with_its_cause() {
    let table = |source: Value| json!({"kind": "production", "tables": {"demand": source}});
    for (rules, part) in [
        (json!({"version": 2, "future": true}), "version 2"),
        (json!({"tables": {"demand": {}}}), "\"kind\" must be"),
        (json!({"kind": "production", "tables": {"demnd": {}}}), "is no table"),
        (json!({"answers": {"decimal": "dot"}}), "no answer"),
        (table(json!({"shet": "a"})), "unknown field"),
        (table(json!({"columns": {"qty": "cells"}})), "no column of demand"),
    ] {
        let error =
            Mapping::from_json(&InputFile::new("mine.json", rules.to_string())).unwrap_err();
        assert_mentions(&error.to_string(), &["mine.json", part]);
    }
    for (source, part) in [
        (json!({"sheet": "demands 2"}), "names the sheet"),
        (
            json!({"sheet": "demand", "columns": {"item": {"column": "article"}}}),
            "names the column",
        ),
        (
            json!({"sheet": "demand", "columns": {"item": {"joined": {"sheet": "items", "column": "item"}}}}),
            "does not join",
        ),
    ] {
        assert_mentions(&mapped(&plant(&[]), table(source)).unwrap_err(), &[part]);
    }
}

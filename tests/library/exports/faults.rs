//! Exports that were once solved as another problem than the one meant. Each has a folder of its
//! test's name in `tests/fixtures/reading`.

use super::*;

fn files(name: &str, ending: &str) -> Vec<InputFile> {
    folder(&format!("reading/{}", name.replace('_', "-")), ending)
}

/// The tables of the instance and of its plan, once the questions have their suggested answers.
#[track_caller]
fn outcome(files: &[InputFile], mapping: Mapping, questions: &[&str]) -> (Value, Value) {
    assert_eq!(asked(files, &mapping), questions);
    let instance = open(files, &mapping.accept_suggestions());
    (parse(&instance.to_json()), parse(&solve(&instance, "auto", 300).to_json()))
}

#[track_caller]
fn assert_outcome(files: &[InputFile], mapping: Mapping, questions: &[&str], facts: &[&str]) {
    let (mut all, plan) = outcome(files, mapping, questions);
    all.as_object_mut().unwrap().extend(plan.as_object().unwrap().clone());
    assert_facts(&all, facts);
}

/// A test for each folder: the questions with their suggestions, and the facts that follow.
macro_rules! cases {
    ($($name:ident: $questions:expr => $facts:expr;)*) => {$(
        #[test]
        fn $name() {
            assert_outcome(&files(stringify!($name), ""), Mapping::default(), &$questions, &$facts);
        }
    )*};
}

cases! {
    amount_as_quantity: [] => ["lots: item period quantity = A 2 10"];
    below_safety_stock: [] => ["purchases: item period quantity = A 1 15", "shortfalls: item period quantity rule = A 1 5 safety stock"];
    blank_parent_rows: [] => ["purchases: item period quantity = S 1 20; T 1 30"];
    bom_base_quantity: [] => ["purchases: item period quantity = S 1 50"];
    bom_unit_of_measure: [] => ["purchases: item period quantity = S 1 1"];
    bom_versions_added: [] => ["purchases: item period quantity = S 1 10"];
    cancelled_orders_planned: [] => ["lots: item period quantity = A 2 10"];
    clock_times: ["time_unit=hours"] => ["cost = 40", "places: opens closes = - -; 8 9; 10 11.5", "stops: customer = N; S"];
    dates_into_weeks: [] => ["demand: period quantity = 2026-03-02 10; 2026-03-09 5", "cost = 15"];
    days_without_orders_vanish: ["capacity=day"] => ["capacity: time = 900; 900; 900; 900; 900", "lots: quantity = 100; 300; 900; 900; 900"];
    delivered_not_netted: [] => ["lots: item period quantity = A 2 40"];
    depot_in_matrix: [] => ["cost = 3", "stops: customer = S; N"];
    depot_not_first: ["plant=Depot"] => ["cost = 40"];
    due_heading: [] => ["lots: item period quantity = A 2026-03-02 10"];
    erpnext_bom_export: [] => ["purchases: item period quantity = S 1 20; T 1 30"];
    erpnext_moq_heading: ["period_length=day"] => ["purchases: item period quantity = A 1 100"];
    forecast_and_orders: [] => ["lots: item period quantity = A 2 100"];
    hidden_rows: ["hidden:demand=skip"] => ["lots: item period quantity = A W1 100"];
    hidden_sheet: ["sheet:demand=skip"] => ["lots: item period quantity = A W1 700"];
    holding_per_year: [] => ["lots: item period quantity = A W1 200", "cost = 550"];
    holding_percent: ["unit:items:holding_cost=keep"] => ["items: holding_cost = 0.2"];
    lead_time_days: [] => ["purchases: item period quantity = A 2026-W11 10"];
    merged_quantity: ["merged:demand:quantity=once"] => ["lots: item period quantity = A Jan 300"];
    minutes_and_hours: [] => ["status = optimal", "activities: end = 10; 10.5; 20.5; 21; 31"];
    name_taken_for_heading: [] => ["lots: resource quantity = Line 10", "cost = 10"];
    negative_stock: [] => ["lots: item period quantity = A 1 5; A 2 10"];
    odoo_order_export: [] => ["lots: item period quantity = A 2026-03-02 10; B 2026-03-02 5"];
    order_date_as_due_date: [] => ["lots: item period quantity = A 2026-03-02 10"];
    orders_sheet_unknown: [] => ["lots: item period quantity = Flansch Week 1 100"];
    past_due_column: [] => ["lots: item period quantity = A W10 15; A W11 10"];
    purchase_orders_skipped: [] => ["receipts: item quantity = Resin 100", "purchases: item period quantity ="];
    purchase_price_zero: ["free_purchases=skip"] => ["purchases: item period quantity = S 2 10", "cost = 40"];
    rate_as_unit_time: [] => ["operations: unit_time = 0.002", "lots: item period quantity = Box 2027-03-15 1000"];
    routing_as_alternatives: [] => ["lots: resource quantity = Saw 12; Drill 12", "cost = 20"];
    scrap_percent_below_one: [] => ["lots: item period quantity = A 2 200"];
    semicolons_among_commas: ["decimal=comma"] => ["cost = 5897.5"];
    shelf_days: [] => ["lots: item period quantity = A W1 100; A W7 100"];
    sparse_dates: ["capacity=day", "workdays=mon-fri"] => ["lots: item period quantity = A 2026-03-02 20; A 2026-03-27 10", "cost = 110"];
    sparse_dates_lead_time: [] => ["purchases: item period quantity = A 2026-03-24 10"];
    sterile_compat_no: [] => ["washes: quantity =", "orders: quantity = 10"];
    sterile_expiry: ["expiry:stock=skip"] => ["stock: quantity =", "orders: quantity = 10"];
    sterile_shelf_days: [] => ["settings: shelf_life = 0", "issues: period packing = W3 protected"];
    sterile_unit_column: [] => ["settings: shelf_life = 0", "issues: period packing = W3 protected"];
    stock_on_own_sheet: [] => ["items: initial_stock = 10", "lots: item period quantity ="];
    timestamps_as_periods: [] => ["periods: period = 2026-03-02", "status = infeasible"];
    trays_cards: ["column:needs:Surgeon=largest"] => ["contents: instrument quantity = Mallet 2"];
    trays_maxweight_lb: [] => ["settings: max_weight = 11.339809", "contents: quantity = 10"];
    trays_per_year: [] => ["instruments: ownership_cost = 1", "cost = 77"];
    trays_weight_blank: ["weight=0.1"] => ["instruments: weight = 0.1; 0.1"];
    units_h_min: [] => ["operations: unit_time = 60", "status = infeasible"];
    units_sec_std: [] => ["operations: unit_time = 0.008333", "lots: item period quantity = A W1 200"];
    unknown_columns: ["column:items:Best before=skip", "column:items:Max stock=skip"] => ["items: min_lot initial_stock = 500 200", "lots: item period quantity ="];
    week_gap_newyear: [] => ["lots: item period quantity = A KW 49 200; A KW 6 100"];
    week_gap_yyyyww: [] => ["lots: item period quantity = A 202601 200; A 202620 100"];
    weeks_over_new_year: [] => ["periods: period = 51; 52; 1; 2", "lots: item period quantity = A 1 30; A 2 40", "cost = 10"];
    wide_last_misspelt: ["column:demand:W3 est=as:W3"] => ["lots: item period quantity = A W1 100; A W2 100; A W3 700"];
    window_column_dropped: [] => ["places: opens closes = - -; 6 7.5", "departures: departure = 5.833333"];
}

#[test]
fn changeover_matrix_sheet() {
    let (instance, plan) = outcome(&files("changeover_matrix_sheet", ""), Mapping::default(), &[]);
    assert_facts(&plan, &["kind = sequencing", "cost = 365"]);
    assert!(
        values(&instance, "changeover_times: from_item to_item setup_time")
            .contains("Cola Lemon 45")
    );
}

/// All that the page shows of the plan.
fn shown((instance, plan): &(Value, Value)) -> String {
    let choices = lotwise::internal::Choices { wants_everything: true, ..Default::default() };
    let views = lotwise::internal::present::views(&read(instance), &plan.to_string(), &choices);
    serde_json::to_string(&views.unwrap()).unwrap()
}

#[test]
fn clock_unit_guessed() {
    for (file, facts) in [
        (
            "hours.xlsx",
            ["settings: speed time_unit = 30 hours", "departures: departure = 5.815283"],
        ),
        (
            "speed.xlsx",
            ["settings: speed time_unit = 0.5 minutes", "departures: departure = 348.916988"],
        ),
    ] {
        let both = outcome(&files("clock_unit_guessed", file), Mapping::default(), &[]);
        assert_facts(&both.0, &facts[..1]);
        assert_facts(&both.1, &facts[1..]);
        assert!(shown(&both).contains("05:49"), "{file}");
    }
}

#[test]
fn month_first_clock() {
    let both = outcome(&files("month_first_clock", ""), Mapping::default(), &["dates=month-first"]);
    assert!(values(&both.1, "activities: item start end").starts_with("Cola 0 200;"));
    let shown = shown(&both);
    assert!(shown.contains("09:20") && !shown.contains("Sun 11"), "{shown}");
}

#[test]
fn dash_distance() {
    let errors = asked(&files("dash_distance", ""), &Mapping::default());
    assert_eq!(errors, ["the distance to \"N\" is not known"]);
}

#[test]
fn formula_zero() {
    let errors = asked(&files("formula_zero", ""), &Mapping::default());
    assert!(!errors.is_empty());
    assert!(
        errors.iter().all(|it| it == "found a formula with no stored value where a number belongs")
    );
}

#[test]
fn mapping_unit() {
    let mapping = Mapping::from_json(&files("mapping_unit", ".json")[0]).unwrap();
    let facts = ["capacity: time = 2400; 2400", "settings: time_unit = minutes"];
    assert_outcome(&files("mapping_unit", ".csv"), mapping, &[], &facts);
}

#[test]
fn overdue_made_in_the_past() {
    let facts = [
        "lots: period quantity = 2027-03-15 900; 2027-03-16 900",
        "order_status: due ready days_late = 2026-12-01 2027-03-15 104; 2027-03-15 2027-03-16 1; 2027-03-16 - 1",
    ];
    let start = answers(&["plan_start=2027-03-15"]);
    assert_outcome(&files("overdue_made_in_the_past", ""), start, &["capacity=day"], &facts);
}

#[test]
fn mapped_sheet_read_twice() {
    let files = shop(&[
        ("items", "item,holding_cost\nBox,1\nLid,1"),
        ("operations", "item,resource,unit_time\nBox,Press,1\nLid,Press,1"),
        ("demand", "item,period,quantity\nBox,W1,10\nLid,W1,20"),
        ("setup_matrix", "MachineId,Before,After,Lost\nPress,Box,Lid,4\nPress,Lid,Box,9"),
        ("product_to_line", "MachineId,MaterialId\nPress,Box\nPress,Lid"),
    ]);
    let columns = json!({
        "resource": {"column": "MachineId"}, "from_item": {"column": "Before"},
        "to_item": {"column": "After"}, "setup_time": {"column": "Lost"},
    });
    let rules = json!({"kind": "sequencing", "tables": {"changeovers": {"sheet": "setup_matrix", "columns": columns}}});
    let facts = [
        "changeovers: from_item to_item setup_time = Box Lid 4; Lid Box 9",
        "changeover_times: setup_time =",
        "resources: resource = Press",
        "status = optimal",
    ];
    assert_outcome(&files, mapping(&rules), &[], &facts);
}

//! The rules of production in delivery's plant: what each rejects, costs and refuses.

use super::*;
use lotwise::InputFile;

fn latest(instance: &Value, changes: &[(&str, Value)]) -> Value {
    with_all(&with(instance, "/version", json!(2)), changes)
}

fn with_cream(instance: &Value, parent: &str, more: &[(&str, Value)]) -> Value {
    let cream = [
        ("/items/-", json!({"item": "cream", "purchase_price": 2})),
        ("/bom", table("parent component quantity", &[&format!("{parent} cream 1")])),
    ];
    latest(instance, &[&cream, more].concat())
}

fn buying(plan: &Value, units: f64) -> Value {
    with(plan, "/purchases", json!([{"item": "cream", "period": "Mon", "quantity": units}]))
}

#[test]
fn to_stock_each_rule_of_an_item_or_a_resource_rejects_a_plan() {
    let overtime = json!({"resource": "filler", "overtime_cost": 1, "max_overtime": 1});
    let crew = [
        ("/resources/-", json!({"resource": "crew"})),
        ("/extra_resources", table("item also_holds unit_time", &["milk crew 1"])),
    ];
    for (changes, rules) in [
        (&[("/items/0/lead_time", json!(1))][..], &["shortage"][..]),
        (&[("/items/0/scrap", json!(0.1))], &["shortage"]),
        (&[("/items/0/min_lot", json!(20))], &["minimum lot"]),
        (&[("/items/0/max_lot", json!(18))], &["maximum lot"]),
        (&[("/items/0/lot_multiple", json!(2))], &["lot multiple"]),
        (&[("/items/0/safety_stock", json!(1))], &["safety stock"]),
        (&[("/items/0/closing_stock", json!(1))], &["closing stock"]),
        (&[("/items/0/customer_life", json!(1))], &["customer life"]),
        (&[("/capacity/0/time", json!(19)), ("/resources/0", overtime)], &["overtime"]),
        (&crew, &["capacity"]),
    ] {
        assert_eq!(broken_rules(&latest(&dairy(), changes), &dairy_plan()), rules, "{changes:?}");
    }
}

#[test]
fn to_stock_a_shelf_life_counts_until_the_delivery() {
    let second_trip = plan_of(
        &["milk filler Mon 19"],
        &["north van Mon 1", "east van Mon 2", "east van Tue 1"],
        &["north milk van Mon 8", "east milk van Mon 6", "east milk van Tue 5"],
    );
    let keeping = |plant: u8, shop: u8| {
        latest(
            &dairy(),
            &[("/items/0/shelf_life", json!(plant)), ("/items/0/customer_life", json!(shop))],
        )
    };
    assert!(broken_rules(&keeping(2, 2), &second_trip).is_empty());
    assert_eq!(broken_rules(&keeping(1, 2), &second_trip), ["shortage"]);
    // One trip, two trips from one lot, and two lots.
    assert_eq!(
        [(1, 2), (2, 1), (1, 1)].map(|it| optimum(&keeping(it.0, it.1))),
        [81.0, 103.0, 144.0]
    );
}

#[test]
fn to_stock_the_rows_of_the_plants_plan_are_checked() {
    let carried = table("resource period item", &["filler Tue milk"]);
    let taken = table("item period age used", &["milk Mon 0 1"]);
    let bought = table("item period quantity", &["milk Mon 1"]);
    for (table, rows, rule) in [
        ("/carried_setups", carried, "carry-over"),
        ("/withdrawals", taken, "withdrawal"),
        ("/purchases", bought, "supplier"),
    ] {
        assert_eq!(broken_rules(&dairy(), &with(&dairy_plan(), table, rows)), [rule]);
    }
    let second_line = [
        ("/items/0/split_lots", json!("no")),
        ("/resources/-", json!({"resource": "spare"})),
        ("/capacity/-", json!({"resource": "spare", "period": "Mon", "time": 9})),
        ("/operations/-", json!({"item": "milk", "resource": "spare", "unit_time": 1})),
    ];
    let lots = table("item resource period quantity", &["milk filler Mon 18", "milk spare Mon 1"]);
    assert_eq!(
        broken_rules(&latest(&dairy(), &second_line), &with(&dairy_plan(), "/lots", lots)),
        ["split lot"]
    );
}

#[test]
fn to_stock_components_must_be_bought() {
    let plan = buying(&dairy_plan(), 19.0);
    assert!(broken_rules(&with_cream(&dairy(), "milk", &[]), &plan).is_empty());
    for (change, rule) in [
        (("/bom/0/quantity", json!(2)), "component"),
        (("/bom/0/fixed_quantity", json!(1)), "component"),
        (("/items/1/min_lot", json!(20)), "minimum lot"),
        (("/pins", pins(&["purchase - cream - - Mon 20"])), "pin"),
    ] {
        assert_eq!(broken_rules(&with_cream(&dairy(), "milk", &[change]), &plan), [rule]);
    }
    assert_eq!(optimum(&with_cream(&dairy(), "milk", &[("/items/1/min_lot", json!(25))])), 131.0);
}

#[test]
fn to_stock_a_component_without_room_is_used_up_and_never_left_with_a_customer() {
    let sacks = [("/items/1/min_lot", json!(25)), ("/items/1/max_stock", json!(2))];
    let instance = with_cream(&dairy(), "milk", &sacks);
    let cream = json!({"customer": "east", "item": "cream", "vehicle": "van", "period": "Mon", "quantity": 1});
    let plan = with(&buying(&dairy_plan(), 20.0), "/deliveries/-", cream);
    assert_eq!(broken_rules(&with_cream(&dairy(), "milk", &[]), &plan), ["stock limit"]);
    // Four more units of milk are made, and kept for two days.
    assert_eq!(optimum(&instance), 81.0 + 50.0 + 8.0);
}

#[test]
fn to_stock_a_by_product_can_be_delivered() {
    let whey = [
        ("/items/-", json!({"item": "whey"})),
        ("/items/1/size", json!(0.01)),
        ("/bom", table("parent component quantity", &["milk whey -0.5"])),
        ("/demand/-", json!({"customer": "east", "item": "whey", "period": "Mon", "quantity": 10})),
    ];
    let delivery = json!({"customer": "east", "item": "whey", "vehicle": "van", "period": "Mon", "quantity": 10});
    assert_eq!(
        broken_rules(&latest(&dairy(), &whey), &with(&dairy_plan(), "/deliveries/-", delivery)),
        ["shortage"]
    );
    // One more unit of milk is made for its whey, and kept for two days.
    assert_eq!(optimum(&latest(&dairy(), &whey)), 83.0);
}

#[test]
fn to_stock_a_lot_is_no_fresher_than_its_components() {
    let ageing = [
        ("/items/0/added_life", json!(0)),
        ("/items/0/customer_life", json!(1)),
        ("/items/1/shelf_life", json!(2)),
        ("/receipts", table("item period quantity age", &["cream Mon 19 1"])),
    ];
    let instance = with_cream(&dairy(), "milk", &ageing);
    let plan = plan_of(
        &["milk filler Mon 19"],
        &["north van Mon 1", "east van Mon 2", "north van Tue 1", "east van Tue 2"],
        &[
            "north milk van Mon 4",
            "east milk van Mon 6",
            "north milk van Tue 4",
            "east milk van Tue 5",
        ],
    );
    assert_eq!(broken_rules(&instance, &plan), ["shortage"]);
    let claimed = table("item period age used made", &["milk Mon 0 10 19"]);
    assert_eq!(broken_rules(&instance, &with(&plan, "/withdrawals", claimed)), ["inherited life"]);
    // The second day's nine units are made of fresh cream.
    assert_eq!(optimum(&instance), 103.0 + 18.0);
}

#[test]
fn to_stock_a_shelf_life_in_days_counts_periods() {
    let files = [
        ("items", "item,shelf life (days),customer life (days)\nmilk,14,7\n"),
        ("capacity", "line,hours\nfiller,30\n"),
        ("operations", "item,line,unit_time\nmilk,filler,1\n"),
        ("customers", "customer,x,y\ndairy,0,0\nnorth,0,3\n"),
        ("trucks", "truck,capacity\nvan,20\n"),
        ("demand", "customer,item,week,qty\nnorth,milk,2027-W10,4\nnorth,milk,2027-W12,6\n"),
    ];
    let instance = parse(&lotwise::read(&csv_files(&files, &[])).unwrap().to_json());
    assert_eq!(instance["items"], json!([{"item": "milk", "shelf_life": 2, "customer_life": 1}]));
}

#[test]
fn to_stock_setup_times_that_vary_cost_their_expected_overtime() {
    let filler = json!({"resource": "filler", "overtime_cost": 2, "setup_spread": 4});
    let instance = latest(&dairy(), &[("/resources/0", filler), ("/capacity/0/time", json!(21))]);
    let plan = solve(&read(&instance), "auto", 100);
    let (cost, bound) = (plan.cost().unwrap(), plan.lower_bound().unwrap());
    // A setup of 2 on average, and room for just that.
    assert!(81.5 < bound && bound <= cost && cost < 84.0, "{bound} to {cost}");
}

#[test]
fn to_stock_a_plant_beyond_the_exact_model_gets_a_plan_near_its_bound() {
    let mut instance = parse(&lotwise::internal::catalogue::example("cellars").unwrap().to_json());
    instance["bom"] = json!([]);
    for item in instance["items"].clone().as_array().unwrap() {
        push(
            &mut instance,
            "bom",
            json!({"parent": item["item"], "component": "malt", "quantity": 1}),
        );
    }
    let changes = [
        ("/items/0/scrap", json!(0.03)),
        ("/items/0/lot_multiple", json!(10)),
        ("/items/1/shelf_life", json!(3)),
        ("/items/1/customer_life", json!(3)),
        (
            "/items/-",
            json!({"item": "malt", "purchase_price": 1, "order_cost": 90, "holding_cost": 0.02, "min_lot": 200}),
        ),
        ("/resources/0/overtime_cost", json!(50)),
    ];
    let instance = read(&latest(&instance, &changes));
    let [first, best] = ["production-first", "auto"].map(|method| solve(&instance, method, 300));
    let (cost, bound) = (best.cost().unwrap(), best.lower_bound().unwrap());
    assert!(cost < first.cost().unwrap() && cost < 1.1 * bound, "{bound} to {cost}");
}

#[test]
fn to_stock_a_plant_that_shipped_more_than_it_made_rolls_on_empty() {
    use lotwise::internal::what_if::{Planned, roll};
    let planned = Planned::from_json(&read(&dairy()), &dairy_plan().to_string()).unwrap();
    let lot = lotwise::internal::Subject::new("lot")
        .with("item", "milk")
        .with("resource", "filler")
        .with("period", "Mon");
    let rest = parse(&roll::roll(&planned, 1, &[(lot, 15.0)]).unwrap().instance.to_json());
    assert_eq!(rest["items"][0]["initial_stock"].as_f64().unwrap_or(0.0), 0.0);
    assert_eq!(rest["demand"].as_array().unwrap().len(), 2);
}

#[test]
fn to_stock_every_step_of_a_routing_is_planned() {
    let steps = "item,step,line,unit_time,unit_cost\nrolls,10,mixer,1,2\nrolls,20,oven,1,1\n";
    let changes = [
        ("settings", "setting,value\nmake_to,stock\n"),
        ("operations", steps),
        ("capacity", "line,time\noven,30\nmixer,30\n"),
    ];
    let instance = parse(&lotwise::read(&csv_files(&ONE_DAY, &changes)).unwrap().to_json());
    assert_eq!((instance["kind"].as_str(), optimum(&instance)), (Some("delivery"), 18.0));
}

#[test]
fn to_order_each_rule_rejects_a_plan() {
    let overtime = json!({"resource": "oven", "initial_setup": "loaves", "overtime_cost": 1, "max_overtime": 1});
    let family = [
        ("/setup_families", table("setup_family resource setup_time", &["small oven 1"])),
        ("/operations/1/setup_family", json!("small")),
    ];
    let seeds = [
        ("/changeovers", json!([])),
        ("/operations/1/setup_time", json!(2)),
        ("/items/0/allergen", json!("sesame")),
        ("/items/1/allergen", json!("plain")),
        ("/attribute_changeovers", table("from_value to_value setup_time", &["sesame plain 1"])),
    ];
    assert!(broken_rules(&latest(&bakery(), &seeds[..4]), &bakery_plan()).is_empty());
    for (changes, rule) in [
        (&[("/items/1/scrap", json!(0.2))][..], "order"),
        (&[("/items/1/min_run", json!(5))], "minimum lot"),
        (&[("/capacity/0/time", json!(15)), ("/resources/0", overtime)], "overtime"),
        (&family, "duration"),
        (&seeds, "duration"),
    ] {
        assert_eq!(
            broken_rules(&latest(&bakery(), changes), &bakery_plan()),
            [rule],
            "{changes:?}"
        );
    }
    let sacks = with_cream(&bakery(), "rolls", &[("/items/2/lot_multiple", json!(3))]);
    for (units, rules) in [(6.0, &[][..]), (3.0, &["component"]), (4.0, &["lot multiple"])] {
        assert_eq!(broken_rules(&sacks, &buying(&bakery_plan(), units)), rules);
    }
    let carried = table("resource period item", &["oven Mon loaves"]);
    assert_eq!(
        broken_rules(&bakery(), &with(&bakery_plan(), "/carried_setups", carried)),
        ["carry-over"]
    );
}

#[test]
fn to_order_the_papers_methods_keep_the_further_rules() {
    let more = [
        ("/items/0/scrap", json!(0.25)),
        ("/items/1/shelf_life", json!(99)),
        ("/items/1/min_run", json!(5)),
        ("/items/2/lot_multiple", json!(4)),
        ("/capacity/0/time", json!(12)),
        ("/resources/0/overtime_cost", json!(1)),
    ];
    let instance = with_cream(&bakery(), "rolls", &more);
    // The surplus roll takes a second sack, and the oven works for 8 + 2 + 5.
    for method in ["auto", "alns", "fix-and-optimize"] {
        assert_eq!(cost_with(&instance, method, 200), 42.0 + 16.0 + 3.0, "{method}");
    }
}

#[test]
fn what_has_no_meaning_is_refused_with_the_reason() {
    let rolls_of = |row: &str| ("/bom", table("parent component quantity", &[row]));
    for (instance, change, cause) in [
        (
            dairy(),
            ("/items/0/min_run", json!(3)),
            "min_run cannot be combined with making to stock: ",
        ),
        (
            dairy(),
            ("/items/0/shelf_life", json!(1)),
            "\"milk\" ages, and its shelf life counts only until",
        ),
        (dairy(), ("/items/0/shelf_life", json!(2.5)), "2.5 is no whole number of periods"),
        (dairy(), ("/items/0/customer_life", json!(0)), "with a customer_life of 0"),
        (dairy(), ("/resources/0/initial_setup", json!("milk")), "the resource keeps no setup"),
        (
            bakery(),
            ("/items/0/lead_time", json!(1)),
            "lead_time cannot be combined with making to order: there is only one period",
        ),
        (
            bakery(),
            ("/items/0/min_lot", json!(3)),
            "min_lot cannot be combined with making to order for a product",
        ),
        (bakery(), ("/items/0/purchase_price", json!(3)), "purchase_price cannot"),
        (bakery(), ("/operations/0/unit_time", json!(0)), "a unit_time of 0 cannot"),
        (bakery(), rolls_of("rolls loaves 1"), "a component that is not only bought cannot"),
        (with_cream(&bakery(), "rolls", &[]), rolls_of("rolls cream -1"), "a by-product cannot"),
    ] {
        let errors = errors(latest(&instance, &[change]).to_string());
        assert!(errors.len() == 1 && errors[0].cause.starts_with(cause), "{errors:?}");
    }
}

const ONE_DAY: [(&str, &str); 7] = [
    ("settings", "setting,value\nmake_to,Order\n"),
    ("items", "item\nrolls\n"),
    ("capacity", "line,time\noven,30\n"),
    ("operations", "item,line,unit_time,unit_cost\nrolls,oven,1,1\n"),
    ("customers", "customer,x,y\nbakery,0,0\nnorth,0,3\n"),
    ("vans", "van,capacity\nvan,20\n"),
    ("demand", "customer,item,period,qty\nnorth,rolls,Mon,4\n"),
];

fn day_of_orders(items: &str) -> Vec<InputFile> {
    csv_files(&ONE_DAY, &[("items", items)])
}

#[test]
fn to_order_a_spreadsheets_minimum_lot_is_a_minimum_run() {
    let instance =
        parse(&lotwise::read(&day_of_orders("item,min_lot\nrolls,7\n")).unwrap().to_json());
    assert_eq!(instance["items"], json!([{"item": "rolls", "min_run": 7}]));
    assert_eq!(cost_with(&instance, "auto", 20), 13.0);
}

#[test]
fn to_order_a_spreadsheets_other_rules_are_asked_about() {
    let refusal =
        lotwise::read(&day_of_orders("item,safety stock\nrolls,7\n")).unwrap_err().to_string();
    assert!(refusal.contains("safety_stock cannot be combined with making to order"), "{refusal}");
    assert!(refusal.contains("Suggested: Plan without it."), "{refusal}");
}

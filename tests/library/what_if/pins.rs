use super::*;
use lotwise::internal::catalogue::example;
use lotwise::internal::starting_from;
use lotwise::internal::what_if::pins;
use lotwise::{InputFile, Mapping, Options, Status};
use serde_json::json;

fn two_lots() -> Value {
    one_machine(100.0, &[(1.0, 0.0, 30.0, &[10.0, 10.0, 50.0])])
}

fn with_pin(instance: &Value, pin: Value) -> Value {
    with(instance, "/pins", json!([pin]))
}

#[test]
fn the_checker_rejects_a_lot_that_differs_from_its_pin_or_runs_in_a_freeze() {
    let plan = parse(&solve(&read(&two_lots()), "auto", 50).to_json());
    let pin = |period: u32, quantity: u32| json!({"decision": "lot", "item": "A", "resource": "line", "period": period, "quantity": quantity});
    for kept in [pin(1, 20), pin(2, 0), json!({"decision": "freeze", "period": 2})] {
        assert!(broken_rules(&with_pin(&two_lots(), kept), &plan).is_empty());
    }
    for broken in [pin(1, 21), pin(1, 0), pin(2, 5), json!({"decision": "freeze", "period": 3})] {
        assert_eq!(broken_rules(&with_pin(&two_lots(), broken), &plan), ["pin"]);
    }
    assert_eq!(
        broken_rules(&with(&two_lots(), "/items/0/safety_stock", json!(1)), &plan),
        ["safety stock"]
    );
}

#[test]
fn the_checker_rejects_orders_loads_and_washes_that_differ_from_their_pins() {
    let instance = fixture("wash-and-buy");
    let plan = parse(&solve(&read(&instance), "auto", 500).to_json());
    for (decision, table, amount) in [
        ("order", "orders", "quantity"),
        ("loads", "loads", "count"),
        ("wash", "washes", "quantity"),
    ] {
        let mut pin = with(&plan[table][0], "/decision", json!(decision));
        let planned = pin.as_object_mut().unwrap().remove(amount).unwrap().as_f64().unwrap();
        let rules = |quantity: f64| {
            broken_rules(&with_pin(&instance, with(&pin, "/quantity", json!(quantity))), &plan)
        };
        assert_eq!(
            [rules(planned), rules(0.0), rules(planned + 1.0)],
            [vec![], vec!["pin"], vec!["pin"]],
            "{decision}"
        );
        assert_eq!(
            broken_rules(
                &with_pin(&instance, json!({"decision": "freeze", "period": pin["period"]})),
                &plan
            ),
            ["pin"]
        );
    }
    assert_eq!(
        broken_rules(&with(&instance, "/devices/0/safety_stock", json!(50)), &plan),
        ["safety stock"]
    );
}

#[test]
fn a_pin_that_makes_no_sense_is_refused_at_its_cell() {
    let good =
        json!({"decision": "lot", "item": "A", "resource": "line", "period": 1, "quantity": 20});
    let idle = with(&two_lots(), "/resources/-", json!({"resource": "saw"}));
    for (pins, column, cause) in [
        (json!([with(&good, "/resource", Value::Null)]), "resource", "needs its resource"),
        (json!([with(&good, "/quantity", Value::Null)]), "quantity", "needs its quantity"),
        (json!([with(&good, "/decision", json!("freeze"))]), "item", "takes no item"),
        (json!([with(&good, "/resource", json!("saw"))]), "resource", "has no operation"),
        (json!([good, good]), "decision", "pins the same decision"),
    ] {
        let error = &errors(with(&idle, "/pins", pins).to_string())[0];
        assert_eq!((error.table.as_deref(), error.column.as_deref()), (Some("pins"), Some(column)));
        assert!(error.cause.contains(cause), "{error}");
    }
}

#[test]
fn pins_that_leave_no_plan_are_named_as_the_cause() {
    let instance = read(&two_lots());
    for (period, quantity, words) in
        [("2", 120.0, "pinned lots need 120"), ("1", 0.0, "Unpin the lot (A, line, period 1)")]
    {
        let plan =
            solve(&pins::set(&instance, &[(lot(period), Some(quantity))]).unwrap(), "auto", 50);
        assert_eq!(plan.status(), Status::Infeasible);
        assert!(plan.reasons().concat().contains(words), "{:?}", plan.reasons());
    }
}

#[test]
fn a_freeze_keeps_the_first_periods_and_survives_every_file_format() {
    for instance in EXAMPLES.map(|id| example(id).unwrap()) {
        let (before, planned) = planned(&instance);
        let frozen = pins::freeze(&planned, 4).unwrap();
        let first: Vec<Value> = rows(&parse(&instance.to_json()), "periods")
            .take(4)
            .map(|row| row["period"].clone())
            .collect();
        let early = |plan: &Plan| {
            let tables = parse(&plan.to_json());
            let all = ["lots", "orders", "loads", "washes"]
                .into_iter()
                .flat_map(|table| rows(&tables, table));
            all.filter(|row| first.contains(&row["period"])).cloned().collect::<Vec<_>>()
        };
        let after = solve_with(&frozen, &Options::default().seed(5).work_limit(300));
        assert!(
            !early(&before).is_empty() && after.lower_bound().unwrap() <= before.cost().unwrap()
        );
        assert_eq!(early(&after), early(&before));

        let csv: Vec<_> =
            frozen.to_csv().into_iter().map(|(name, text)| InputFile::new(name, text)).collect();
        for again in [
            lotwise::read(&csv),
            read_bytes(frozen.to_json()),
            read_bytes(frozen.to_xlsx().unwrap()),
        ] {
            assert_eq!(again.unwrap().to_json(), frozen.to_json());
        }
    }
}

#[test]
fn a_search_from_a_plan_takes_up_its_decisions_even_if_a_pin_breaks_it() {
    for instance in EXAMPLES.map(|id| example(id).unwrap()) {
        let good = solve(&instance, "auto", 1_500);
        let from_good = |instance: &Instance, work: u64| {
            let options = starting_from(
                Options::default().work_limit(work),
                instance,
                &[InputFile::new("plan", good.to_json())],
                &Mapping::default(),
            );
            solve_with(instance, &options.unwrap())
        };
        assert!(from_good(&instance, 0).cost().unwrap() <= good.cost().unwrap());

        let tables = parse(&good.to_json());
        let last = rows(&tables, "lots").chain(rows(&tables, "orders")).last().unwrap();
        let decision = if instance.kind() == "production" { "lot" } else { "order" };
        let pin = with(
            &with(last, "/decision", json!(decision)),
            "/quantity",
            json!(last["quantity"].as_f64().unwrap() + 1.0),
        );
        let pinned = read(&with_pin(&parse(&instance.to_json()), pin));
        let (warm, cold) = (from_good(&pinned, 120), solve(&pinned, "auto", 120));
        assert!(warm.cost().unwrap() < 1.01 * good.cost().unwrap());
        // A fresh search may be as cheap by luck, but it cannot know these decisions.
        let [kept, by_chance] = [warm, cold].map(|plan| {
            let plan = parse(&plan.to_json());
            let shared = |table| {
                rows(&plan, table).filter(|row| rows(&tables, table).any(|old| old == *row)).count()
            };
            ["lots", "orders", "washes"].map(shared).iter().sum::<usize>()
        });
        assert!(kept > by_chance, "{kept} decisions kept, and {by_chance} found afresh");
    }
}

//! Tiny plants that mix all features at random, against the exact model in microlp. And the
//! mistakes that other planners have shipped.

use super::*;
use fastrand::Rng;
use lotwise::Status;

struct Dice(Rng);

impl Dice {
    fn maybe(&mut self, chance: f64, most: u32, scale: f64) -> Option<f64> {
        (self.0.f64() < chance).then(|| f64::from(self.0.u32(1..=most)) * scale)
    }

    fn is(&mut self, chance: f64) -> bool {
        self.0.f64() < chance
    }
}

pub fn random_plant(seed: u64) -> Value {
    let dice = &mut Dice(Rng::with_seed(seed));
    let (items, resources, periods) = (dice.0.u32(2..=3), dice.0.u32(1..=2), dice.0.u32(2..=4));
    let [units, time, money] = [(); 3].map(|()| [1.0, 1.0, 1.0, 0.1, 100.0][dice.0.usize(..5)]);
    let mut plant = json!({
        "kind": "production", "periods": (0..periods).map(|t| json!({"period": t})).collect::<Value>(),
        "settings": {"final_backlog": dice.is(0.3).then_some("allowed")},
    });
    for table in [
        "items",
        "resources",
        "capacity",
        "setup_families",
        "operations",
        "extra_resources",
        "bom",
        "demand",
        "receipts",
        "period_costs",
        "pins",
    ] {
        plant[table] = json!([]);
    }
    for resource in 0..resources {
        let (overtime_cost, carries) = (dice.maybe(0.5, 9, money / time), dice.is(0.3));
        push(
            &mut plant,
            "resources",
            json!({
                "resource": resource, "overtime_cost": overtime_cost, "max_overtime": overtime_cost.and(dice.maybe(0.5, 20, time)),
                "setup_carry_over": carries.then_some("yes"), "initial_setup": (carries && dice.is(0.5)).then_some(resource),
            }),
        );
        push(
            &mut plant,
            "setup_families",
            json!({"setup_family": "F", "resource": resource, "setup_time": dice.maybe(0.6, 10, time), "setup_cost": dice.maybe(0.6, 50, money)}),
        );
        for period in 0..periods {
            push(
                &mut plant,
                "capacity",
                json!({"resource": resource, "period": period, "time": f64::from(dice.0.u32(20..=120)) * time}),
            );
        }
    }
    for item in 0..items {
        let (price, lead_time) = (dice.maybe(0.2, 9, money / units), dice.maybe(0.25, 1, 1.0));
        push(
            &mut plant,
            "items",
            json!({
                "item": item, "holding_cost": dice.maybe(0.9, 4, money / units).unwrap_or(0.0), "backlog_cost": dice.maybe(0.3, 6, money / units),
                "initial_stock": dice.maybe(0.3 + lead_time.unwrap_or(0.0), 40, units), "safety_stock": dice.maybe(0.1, 5, units), "closing_stock": dice.maybe(0.2, 9, units),
                "lead_time": lead_time, "min_lot": dice.maybe(0.2, 15, units), "max_lot": dice.is(0.2).then_some(30.0 * units),
                "lot_multiple": dice.maybe(0.15, 2, 5.0 * units), "scrap": dice.maybe(0.15, 2, 0.1),
                "purchase_price": price, "order_cost": price.and(dice.maybe(0.7, 40, money)),
            }),
        );
        for parent in 0..item {
            if let Some(quantity) = dice.maybe(0.6, 4, 0.5) {
                push(
                    &mut plant,
                    "bom",
                    json!({"parent": parent, "component": item, "quantity": quantity, "periods_ahead": dice.maybe(0.1, 1, 1.0)}),
                );
            }
        }
        for resource in 0..resources {
            if resource == item % resources || dice.is(0.3) {
                push(
                    &mut plant,
                    "operations",
                    json!({
                        "item": item, "resource": resource, "unit_time": dice.maybe(0.9, 4, 0.5 * time / units).unwrap_or(0.0), "setup_time": dice.maybe(0.6, 15, time),
                        "setup_cost": dice.maybe(0.8, 60, money), "unit_cost": dice.maybe(0.3, 3, money / units), "setup_family": dice.is(0.3).then_some("F"),
                    }),
                );
            }
        }
        if dice.is(0.2) {
            push(
                &mut plant,
                "extra_resources",
                json!({"item": item, "also_holds": resources - 1, "unit_time": dice.maybe(0.8, 2, 0.5 * time / units), "setup_time": dice.maybe(0.5, 9, time)}),
            );
        }
        for period in 0..periods {
            let mut add = |table: &str, mut row: Value, column: &str, value: Option<f64>| {
                (row["item"], row["period"], row[column]) =
                    (json!(item), json!(period), json!(value));
                value.into_iter().for_each(|_| push(&mut plant, table, row.clone()));
            };
            add(
                "demand",
                json!({}),
                "quantity",
                dice.maybe(if item == 0 { 0.7 } else { 0.25 }, 15, units),
            );
            add("receipts", json!({}), "quantity", dice.maybe(0.08, 20, units));
            add(
                "period_costs",
                json!({"cost": "setup_cost"}),
                "amount",
                dice.maybe(0.1, 90, money),
            );
            add(
                "period_costs",
                json!({"cost": "holding_cost"}),
                "amount",
                dice.maybe(0.1, 6, money / units),
            );
            add(
                "pins",
                json!({"decision": "lot", "resource": item % resources}),
                "quantity",
                dice.maybe(0.04, 3, 10.0).map(|lot| (lot - 10.0) * units),
            );
        }
    }
    plant
}

/// Also with stock that ages, capped lateness and unsplit lots.
pub fn random_variant(seed: u64) -> Value {
    let (mut plant, dice) = (random_plant(seed), &mut Dice(Rng::with_seed(!seed)));
    plant["ageing"] = json!([]);
    let items = plant["items"].as_array().unwrap().clone();
    // Where multiples meet over stock that shrinks, nothing is proved.
    let may_shrink = items[..if items.len() == 2 { 1 } else { 3 }]
        .iter()
        .all(|row| row["lot_multiple"].is_null());
    for item in 0..items.len() {
        let row = &mut plant["items"][item];
        let keeps = !(row["safety_stock"].is_null() && row["closing_stock"].is_null());
        let (life, rate) = (
            dice.maybe(0.5, 3, 1.0).map(|life| life + f64::from(keeps)),
            row["holding_cost"].as_f64().unwrap(),
        );
        row["shelf_life"] = json!(life);
        row["disposal_cost"] = json!(life.and(dice.maybe(0.6, 4, rate)));
        row["max_late_share"] = json!(row["backlog_cost"].as_f64().and(dice.maybe(0.5, 3, 0.25)));
        row["split_lots"] = json!(dice.is(0.5).then_some("no"));
        for age in (0..life.unwrap_or(2.0) as u32).filter(|_| seed.is_multiple_of(2)) {
            let (extra_cost, extra_time, loss) = (
                dice.maybe(0.4, 3, rate),
                dice.maybe(0.2, 2, 0.01),
                dice.maybe(0.4, 3, 0.1).filter(|_| may_shrink),
            );
            push(
                &mut plant,
                "ageing",
                json!({"item": item, "age": age, "extra_cost": extra_cost, "extra_time": extra_time, "resource": 0, "loss": loss}),
            );
        }
        for receipt in
            plant["receipts"].as_array_mut().unwrap().iter_mut().filter(|row| row["item"] == item)
        {
            receipt["age"] = json!(dice.0.u32(..life.unwrap_or(3.0) as u32));
        }
    }
    plant
}

#[test]
fn auto_matches_the_exact_model_and_no_method_passes_the_optimum() {
    hold_against_the_exact_model(random_plant);
}

#[test]
fn so_it_does_with_ageing_capped_lateness_and_unsplit_lots() {
    hold_against_the_exact_model(random_variant);
}

/// On one level, the bound comes from the same plant without its ageing.
#[test]
fn so_it_does_on_one_level() {
    hold_against_the_exact_model(|seed| {
        let mut plant = random_variant(seed);
        for table in ["bom", "extra_resources", "receipts", "period_costs", "setup_families"] {
            plant[table] = json!([]);
        }
        let columns: [(_, &[_]); 3] = [
            ("items", &["lead_time", "scrap", "purchase_price", "order_cost"]),
            ("resources", &["max_overtime", "setup_carry_over", "initial_setup"]),
            ("operations", &["setup_family"]),
        ];
        for (table, columns) in columns {
            plant[table]
                .as_array_mut()
                .unwrap()
                .iter_mut()
                .for_each(|row| columns.iter().for_each(|column| row[column] = Value::Null));
        }
        // Without components, the plants would be too roomy to be infeasible.
        for row in plant["capacity"].as_array_mut().unwrap() {
            row["time"] = json!(row["time"].as_f64().unwrap() / 3.0);
        }
        with(&plant, "/settings", json!({}))
    });
}

/// A pin is not subject to the model's limits on lots, so this tests those.
#[test]
fn no_pin_makes_a_perishable_plant_cheaper_than_its_optimum() {
    for seed in cases(100) {
        let (plant, mut random) =
            (with(&random_variant(seed), "/pins", json!([])), Rng::with_seed(seed));
        let free = solve(&read(&plant), "auto", 3_000);
        let bound = free.lower_bound().unwrap_or(f64::INFINITY);
        let lots = parse(&free.to_json())["lots"].as_array().unwrap().clone();
        for lot in random.choose_multiple(lots, 2) {
            let pin = with(
                &with(&lot, "/decision", json!("lot")),
                "/quantity",
                json!(lot["quantity"].as_f64().unwrap() * f64::from(random.u32(2..5))),
            );
            let cost = solve(&read(&with(&plant, "/pins", json!([pin]))), "auto", 300).cost();
            assert!(
                cost.is_none_or(|cost| cost >= bound || is_close(cost, bound)),
                "seed {seed}: {cost:?} for {bound}"
            );
        }
    }
}

fn hold_against_the_exact_model(draw: fn(u64) -> Value) {
    let mut infeasible = 0;
    for seed in cases(200) {
        let instance = read(&draw(seed));
        let [exact, auto] = ["mip", "auto"].map(|method| solve(&instance, method, 3_000));
        let context =
            format!("seed {seed}: {}{}{}", exact.to_json(), auto.to_json(), instance.to_json());
        assert_eq!(auto.status(), exact.status(), "{context}");
        let Some(optimum) = exact.cost() else {
            assert_eq!(exact.status(), Status::Infeasible, "{context}");
            infeasible += 1;
            continue;
        };
        assert!(is_close(auto.cost().unwrap(), optimum), "{context}");
        for method in instance.methods() {
            let plan = solve(&instance, method, 5);
            let (bound, cost) = (plan.lower_bound().unwrap(), plan.cost().unwrap_or(f64::INFINITY));
            assert!(
                (bound <= optimum || is_close(bound, optimum))
                    && (cost >= optimum || is_close(cost, optimum)),
                "{method}, {context}"
            );
        }
    }
    assert!(
        (10..cases(200).end / 2).contains(&infeasible),
        "the mix has changed: {infeasible} infeasible"
    );
}

#[test]
fn a_minimum_lot_holds_for_the_lot_and_not_for_each_row_of_demand() {
    let mut plant =
        with(&one_machine(99.0, &[(1.0, 0.0, 0.0, &[6.0])]), "/items/0/min_lot", json!(10));
    push(&mut plant, "demand", json!({"item": "A", "period": 1, "quantity": 6}));
    assert_eq!([optimum(&plant), solve(&read(&plant), "lot-for-lot", 9).cost().unwrap()], [0.0; 2]);
}

#[test]
fn a_lead_time_counts_behind_a_parent_that_takes_none() {
    let plant = with(&two_levels(), "/items/1/lead_time", json!(1));
    for method in ["auto", "lot-for-lot"] {
        let plan = parse(&solve(&read(&plant), method, 500).to_json());
        assert_eq!(
            (&plan["lots"][0]["item"], &plan["lots"][0]["period"]),
            (&json!("B"), &json!("1")),
            "{method}"
        );
    }
    let plan = solve(&read(&with(&plant, "/items/1/lead_time", json!(2))), "auto", 500);
    assert_eq!(plan.status(), Status::Infeasible);
    assert!(
        plan.reasons()[0].contains(
            "item B can arrive in time: by period 2 it needs 8 units, and 0 are available"
        ),
        "{:?}",
        plan.reasons()
    );
}

#[test]
fn more_than_the_demand_is_made_where_that_is_cheaper_than_keeping_the_components() {
    let plant = with_all(
        &two_levels(),
        &[("/items/0/holding_cost", json!(0)), ("/items/1/initial_stock", json!(40))],
    );
    assert_eq!(optimum(&plant), 10.0);
}

#[test]
fn a_plant_that_only_a_search_shows_to_be_infeasible_names_the_nearest_overload() {
    let changes = [
        ("/capacity/0/time", json!(9)),
        ("/capacity/1/time", json!(9)),
        ("/capacity/2/time", json!(7)),
    ];
    for method in ["auto", "mip"] {
        let plan = solve(&read(&with_all(&two_levels(), &changes)), method, 2_000);
        assert_eq!(plan.status(), Status::Infeasible);
        assert!(
            plan.reasons()[1].contains("time units needed")
                && plan.reasons()[1].contains("available"),
            "{:?}",
            plan.reasons()
        );
    }
}

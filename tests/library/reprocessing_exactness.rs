//! On tiny random instances, the methods must agree with trying every plan.

use crate::support::*;
use fastrand::Rng;
use lotwise::Status;
use serde_json::{Value, json};
use std::collections::BTreeMap;

struct Size {
    devices: u32,
    periods: u32,
    units: u32,
}

fn random_instance(seed: u64, size: &Size) -> Value {
    let mut random = Rng::with_seed(seed);
    let (devices, periods) = (random.u32(1..=size.devices), random.u32(1..=size.periods));
    let (shelf_life, room) = (random.u32(0..=2), 2 * size.units * devices);
    let mut instance = json!({
        "kind": "reprocessing",
        "settings": {
            "shelf_life": shelf_life, "return_delay": random.u32(0..=2), "load_volume": random.u32(1..=room),
            "unprotected_capacity": random.u32(0..=room), "protected_capacity": random.u32(0..=room),
        },
        "periods": (0..periods).map(|t| json!({"period": t, "washer_time": random.u32(0..=6)})).collect::<Value>(),
        "programmes": (0..2).map(|s| json!({"programme": s, "cost": random.u32(0..=9), "time": random.u32(0..=4)})).collect::<Value>(),
        "devices": [], "compatibility": [], "demand": [], "returns": [], "stock": [],
    });
    for device in 0..devices {
        let row = json!({
            "device": device, "volume": f64::from(random.u32(1..=6)) / 2.0, "order_cost": 5 * random.u32(0..=5),
            "unit_price": random.u32(0..=12), "unprotected_pack_cost": random.u32(0..=2),
            "protected_pack_cost": random.u32(0..=3), "return_rate": f64::from(random.u32(0..=4)) / 4.0,
        });
        push(&mut instance, "devices", row);
        for programme in (0..2).filter(|_| random.u32(..3) > 0) {
            push(&mut instance, "compatibility", json!({"device": device, "programme": programme}));
        }
        for period in 0..periods {
            for (table, most) in [("demand", size.units), ("returns", size.units / 2)] {
                push(
                    &mut instance,
                    table,
                    json!({"device": device, "period": period, "quantity": random.u32(0..=most)}),
                );
            }
        }
        for (state, age) in
            [("used", None), ("protected", None), ("unprotected", Some(random.u32(0..=shelf_life)))]
        {
            let quantity = random.u32(0..=size.units);
            push(
                &mut instance,
                "stock",
                json!({"device": device, "state": state, "age": age, "quantity": quantity}),
            );
        }
    }
    instance
}

fn with_pins_and_safety_stocks(seed: u64, size: &Size) -> Value {
    let (mut instance, mut random) =
        (with(&random_instance(seed, size), "/pins", json!([])), Rng::with_seed(!seed));
    let rows = |instance: &Value, table: &str| instance[table].as_array().unwrap().clone();
    instance["settings"]["protected_capacity"] =
        json!(number(&instance["settings"]["protected_capacity"]) + f64::from(2 * size.units));
    instance["devices"][0]["safety_stock"] = json!(random.u32(..3) / 2 * size.units / 2);
    for period in 0..rows(&instance, "periods").len() {
        let mut pins = vec![json!({"decision": "loads", "programme": random.u32(..2)})];
        pins.extend(
            rows(&instance, "devices")
                .iter()
                .map(|row| json!({"decision": "order", "device": row["device"]})),
        );
        for pair in rows(&instance, "compatibility") {
            pins.extend(PACKINGS.map(|packing| {
                with(&with(&pair, "/decision", json!("wash")), "/packing", json!(packing))
            }));
        }
        for mut pin in pins {
            (pin["period"], pin["quantity"]) = (json!(period), json!(random.u32(..=2)));
            if random.u32(..3 * size.periods) == 0 {
                push(&mut instance, "pins", pin);
            }
        }
        if random.u32(..5 * size.periods) == 0 {
            push(&mut instance, "pins", json!({"decision": "freeze", "period": period}));
        }
    }
    instance
}

const PACKINGS: [&str; 2] = ["protected", "unprotected"];

/// The quantity that a pin with these entries, or a freeze, demands.
pub fn random_department(seed: u64) -> Value {
    with_pins_and_safety_stocks(seed, &Size { devices: 2, periods: 4, units: 3 })
}

fn pinned(instance: &Value, period: usize, entries: &Value) -> Option<u32> {
    let pins =
        || instance["pins"].as_array().into_iter().flatten().filter(|pin| pin["period"] == period);
    let own = pins()
        .find(|pin| entries.as_object().unwrap().iter().all(|(key, value)| pin[key] == *value));
    own.map(|pin| number(&pin["quantity"]) as u32)
        .or(pins().any(|pin| pin["decision"] == "freeze").then_some(0))
}

/// Used units, protected units, then unprotected units by age.
type Stock = Vec<u32>;

/// One thing that a device can do in a period.
#[derive(Clone)]
struct Step {
    stocks: Vec<Stock>,
    cost: f64,
    /// Washed on each programme, then stored protected and unprotected.
    volumes: [f64; 4],
}

/// Every way to take at most `limits[i]` of each thing.
fn combinations(limits: &[u32]) -> Vec<Vec<u32>> {
    limits.iter().fold(vec![vec![]], |ways, &limit| {
        ways.iter()
            .flat_map(|way| (0..=limit).map(move |count| [&way[..], &[count]].concat()))
            .collect()
    })
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn steps(instance: &Value, device: usize, period: usize, stock: &Stock) -> Vec<Step> {
    let rows = |table: &str| {
        instance[table].as_array().unwrap().iter().filter(|row| row["device"] == device)
    };
    let series = |table: &str| -> Vec<u32> {
        rows(table).map(|row| number(&row["quantity"]) as u32).collect()
    };
    let figure = |column: &str| number(&instance["devices"][device][column]);
    let (demand, oldest) = (series("demand"), stock.len() - 1);
    let earlier = period.checked_sub(number(&instance["settings"]["return_delay"]) as usize);
    let back = earlier.map_or(0, |at| (figure("return_rate") * f64::from(demand[at])) as u32);
    let used = stock[0] + stock[oldest] + series("returns")[period] + back;
    let safety_stock = instance["devices"][device]["safety_stock"].as_u64().unwrap_or(0) as u32;
    let still_due = demand[period..].iter().sum::<u32>() + safety_stock;
    // Each wash by programme and packing, and then the order.
    let wash = |at: usize| json!({"decision": "wash", "device": device, "programme": at / 2, "packing": PACKINGS[at % 2]});
    let pins = [wash(0), wash(1), wash(2), wash(3), json!({"decision": "order", "device": device})]
        .map(|entries| pinned(instance, period, &entries));
    let free: [u32; 5] = std::array::from_fn(|at| match pins[at] {
        None if at == 4 => still_due,
        None if rows("compatibility").any(|row| row["programme"] == at / 2) => used.min(still_due),
        _ => 0,
    });
    let pinned_later = instance["pins"]
        .as_array()
        .into_iter()
        .flatten()
        .filter_map(|pin| pin["quantity"].as_u64())
        .sum::<u64>() as u32;

    let mut steps = Vec::new();
    for free in combinations(&free).into_iter().filter(|free| free.iter().sum::<u32>() <= still_due)
    {
        let choice: Vec<u32> =
            free.iter().zip(pins).map(|(free, pinned)| free + pinned.unwrap_or(0)).collect();
        let (washed, protected, bought) =
            (choice[..4].iter().sum::<u32>(), choice[0] + choice[2], choice[4]);
        if washed > used {
            continue;
        }
        let sterile =
            [&[stock[1] + protected + bought, washed - protected], &stock[2..oldest]].concat();
        let cost = f64::from(protected) * figure("protected_pack_cost")
            + f64::from(washed - protected) * figure("unprotected_pack_cost")
            + f64::from(bought) * figure("unit_price")
            + f64::from(bought.min(1)) * figure("order_cost");
        for issued in combinations(&sterile)
            .into_iter()
            .filter(|issued| issued.iter().sum::<u32>() == demand[period])
        {
            let left: Vec<u32> = sterile.iter().zip(issued).map(|(have, out)| have - out).collect();
            if left[0] < safety_stock {
                continue;
            }
            let volumes =
                [choice[0] + choice[1], choice[2] + choice[3], left[0], left[1..].iter().sum()]
                    .map(|n| f64::from(n) * figure("volume"));
            // Used units beyond all demand and pins to come can never matter.
            steps.push(Step {
                stocks: vec![
                    [&[(used - washed).min(still_due + pinned_later)], &left[..]].concat(),
                ],
                cost,
                volumes,
            });
        }
    }
    steps
}

/// A dynamic program over every stock that any plan can reach. `None` if there is no plan.
fn brute_force(instance: &Value) -> Option<f64> {
    let setting = |name: &str| number(&instance["settings"][name]);
    let mut opening = vec![
        vec![0; setting("shelf_life") as usize + 3];
        instance["devices"].as_array().unwrap().len()
    ];
    for (at, row) in instance["stock"].as_array().unwrap().iter().enumerate() {
        opening[at / 3][at % 3 + row["age"].as_u64().unwrap_or(0) as usize] =
            number(&row["quantity"]) as u32;
    }
    let mut cheapest = BTreeMap::from([(opening, 0.0)]);
    for (period, row) in instance["periods"].as_array().unwrap().iter().enumerate() {
        let mut next = BTreeMap::new();
        let pinned_loads =
            [0, 1].map(|s| pinned(instance, period, &json!({"decision": "loads", "programme": s})));
        for (stocks, cost) in cheapest {
            let mut joint = vec![Step { stocks: vec![], cost, volumes: [0.0; 4] }];
            for (device, stock) in stocks.iter().enumerate() {
                let own = steps(instance, device, period, stock);
                let join = |a: &Step, b: &Step| Step {
                    stocks: [&a.stocks[..], &b.stocks[..]].concat(),
                    cost: a.cost + b.cost,
                    volumes: std::array::from_fn(|at| a.volumes[at] + b.volumes[at]),
                };
                joint = joint.iter().flat_map(|a| own.iter().map(|b| join(a, b))).collect();
                joint.retain(|step| {
                    step.volumes[2] <= setting("protected_capacity")
                        && step.volumes[3] <= setting("unprotected_capacity")
                });
            }
            for step in joint {
                let needed = |s: usize| (step.volumes[s] / setting("load_volume")).ceil();
                let loads = |s: usize| pinned_loads[s].map_or(needed(s), f64::from);
                let of_loads = |column: &str| -> f64 {
                    (0..2).map(|s| loads(s) * number(&instance["programmes"][s][column])).sum()
                };
                if of_loads("time") <= number(&row["washer_time"])
                    && (0..2).all(|s| loads(s) >= needed(s))
                {
                    let cost = step.cost + of_loads("cost");
                    next.entry(step.stocks)
                        .and_modify(|best: &mut f64| *best = best.min(cost))
                        .or_insert(cost);
                }
            }
        }
        cheapest = next;
    }
    cheapest.into_values().reduce(f64::min)
}

#[test]
fn methods_agree_with_brute_force() {
    let mut infeasible = 0;
    for seed in cases(200) {
        let tables = random_instance(seed, &Size { devices: 2, periods: 3, units: 2 });
        let (instance, optimum) = (read(&tables), brute_force(&tables));
        infeasible += u64::from(optimum.is_none());
        for method in instance.methods() {
            let plan = solve(&instance, method, 2_000);
            let context = format!("seed {seed}, {method}, optimum {optimum:?}: {}", plan.to_json());
            let Some(optimum) = optimum else {
                assert_eq!(plan.status(), Status::Infeasible, "{context}");
                continue;
            };
            assert!(plan.lower_bound().unwrap() <= optimum + 1e-6, "{context}");
            assert!(plan.cost().unwrap() >= optimum, "{context}");
            if ["auto", "mip"].contains(&method) {
                assert_eq!(
                    (plan.status(), plan.cost()),
                    (Status::Optimal, Some(optimum)),
                    "{context}"
                );
            }
        }
    }
    assert!(
        (5..cases(200).end / 2).contains(&infeasible),
        "the mix has changed: {infeasible} infeasible"
    );
}

#[test]
fn methods_agree_with_brute_force_on_pins_and_safety_stocks() {
    let mut infeasible = 0;
    for seed in cases(200) {
        let tables = with_pins_and_safety_stocks(
            seed,
            &Size { devices: 1 + u32::from(seed % 4 == 0), periods: 3, units: 2 },
        );
        let (instance, optimum) = (read(&tables), brute_force(&tables));
        infeasible += u64::from(optimum.is_none());
        for method in instance.methods() {
            let plan = solve(&instance, method, 500);
            let context =
                format!("seed {seed}, {method}, optimum {optimum:?}: {}{tables}", plan.to_json());
            if ["auto", "mip"].contains(&method) {
                assert_eq!(
                    (plan.status(), plan.cost()),
                    (optimum.map_or(Status::Infeasible, |_| Status::Optimal), optimum),
                    "{context}"
                );
            } else if let Some(optimum) = optimum {
                assert!(
                    plan.lower_bound().is_some_and(|bound| bound <= optimum + 1e-6),
                    "{context}"
                );
            }
        }
    }
    assert!(
        (20..cases(200).end * 2 / 3).contains(&infeasible),
        "the mix has changed: {infeasible} infeasible"
    );
}

/// Too large for brute force, and long enough for the search over orders to matter.
#[test]
fn the_decomposition_bound_never_passes_a_plan_of_the_exact_model() {
    let (mut feasible, mut tight) = (0, 0);
    for seed in 0..2 * cases(60).end {
        let make = if seed < cases(60).end { random_instance } else { with_pins_and_safety_stocks };
        let instance = read(&make(seed, &Size { devices: 2, periods: 8, units: 9 }));
        let Some(cost) = solve(&instance, "mip", 100).cost() else { continue };
        let bound = solve(&instance, "column-generation", 30).lower_bound().unwrap();
        assert!(bound <= cost + 1e-6, "seed {seed}: {bound} above {cost}");
        feasible += 1;
        tight += u64::from(bound >= 0.9 * cost);
    }
    assert!(2 * tight > feasible, "only {tight} of {feasible} bounds were within 10%");
}

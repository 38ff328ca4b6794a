//! Plants that fall into parts which share nothing.

use super::exactness::{random_line, random_shop};
use super::*;
use fastrand::Rng;
use lotwise::internal::catalogue::generate;

const NAMES: [&str; 7] =
    ["item", "parent", "component", "from_item", "to_item", "resource", "initial_setup"];

/// With the periods and settings of the first. Their rows take turns, so none keeps its numbers.
fn side_by_side(departments: &[Value]) -> Value {
    let mut plant = departments[0].clone();
    for (table, rows) in plant.as_object_mut().unwrap() {
        if !rows.is_array() || table == "periods" {
            continue;
        }
        let mut all = Vec::new();
        for (number, department) in departments.iter().enumerate() {
            for (at, mut row) in
                department[table].as_array().unwrap().clone().into_iter().enumerate()
            {
                for column in NAMES {
                    if let Some(name) = row[column].as_str() {
                        row[column] = json!(format!("{name}.{number}"));
                    }
                }
                all.push((at, row));
            }
        }
        all.sort_by_key(|&(at, _)| at);
        *rows = all.into_iter().map(|(_, row)| row).collect();
    }
    plant
}

#[test]
fn two_departments_cost_what_each_costs_alone() {
    let mut proved = 0;
    for seed in cases(40) {
        let random = &mut Rng::with_seed(seed);
        let mut first = if seed % 2 == 0 { random_line(random) } else { random_shop(random) };
        first["settings"].as_object_mut().unwrap().remove("warehouse_capacity");
        let second = with(&first, "/items/1/holding_cost", json!(7));
        let [one, other] = [&first, &second].map(|alone| solve(&read(alone), "auto", 200));
        let both = solve(&read(&side_by_side(&[first, second])), "auto", 600);
        if one.status() == Status::Infeasible {
            assert_eq!(both.status(), Status::Infeasible, "seed {seed}");
        }
        let Some(sum) = one.cost().zip(other.cost()).map(|(a, b)| a + b) else { continue };
        assert!(both.lower_bound().is_some_and(|bound| bound <= sum + 1e-4), "seed {seed}");
        if [one, other].iter().all(|alone| alone.status() == Status::Optimal) {
            assert_eq!(both.status(), Status::Optimal, "seed {seed}");
            assert_eq!(both.cost().map(rounded), Some(rounded(sum)), "seed {seed}");
            proved += 1;
        }
    }
    assert!(proved >= 15, "only {proved} were proved");
}

#[test]
fn a_shared_warehouse_ties_departments_together() {
    // Each must make 5 ahead, or pay 100 for each that is late.
    let line = one_line(10.0, &[(1.0, 0.0, 0.0, &[0.0, 15.0, 0.0])]);
    let line = with(&line, "/items/0/backlog_cost", json!(100));
    let plant = side_by_side(&[line.clone(), line]);
    assert_eq!(optimum(&plant), 10.0);
    assert_eq!(optimum(&with(&plant, "/settings", json!({"warehouse_capacity": 6}))), 406.0);
}

#[test]
fn an_idle_resource_and_an_item_that_nothing_makes_are_counted_once() {
    let mut plant = side_by_side(&[two_items(), two_items()]);
    push(&mut plant, "resources", json!({"resource": "spare", "idle_cost": 1}));
    for period in 1..=2 {
        push(&mut plant, "capacity", json!({"resource": "spare", "period": period, "time": 4}));
    }
    push(&mut plant, "items", json!({"item": "label", "holding_cost": 1, "purchase_price": 3}));
    push(&mut plant, "demand", json!({"item": "label", "period": 2, "quantity": 5}));
    assert_eq!(optimum(&plant), 2.0 * 30.0 + 8.0 + 15.0);
}

#[test]
fn the_reasons_name_the_department_that_has_no_plan() {
    let short = with(&two_items(), "/capacity/0/time", json!(12));
    let plan = solve(&read(&side_by_side(&[two_items(), short])), "auto", 500);
    let reasons = plan.reasons().join(" ");
    assert_eq!(plan.status(), Status::Infeasible);
    assert!(reasons.contains(".1") && !reasons.contains("A.0"), "{reasons}");
}

#[test]
fn ten_departments_of_the_papers_size_get_a_plan_and_repeat_it() {
    let one = parse(&generate("timed-levels", 1, &[]).unwrap().to_json());
    let plant = read(&side_by_side(&vec![one; 10]));
    let [plan, again] = [(); 2].map(|()| solve(&plant, "auto", 700));
    assert!(plan.cost().is_some());
    assert_eq!(plan.to_json(), again.to_json());
}

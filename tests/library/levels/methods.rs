//! The papers' methods and generators.

use super::*;
use lotwise::{Instance, Status};

#[test]
fn each_method_comes_near_the_optimum_on_its_papers_instances() {
    let small: [(_, &[_], &[_]); 7] = [
        (
            "multi-level",
            &[("tbo", "long")],
            &["relax-and-fix", "ant-system", "lagrangean", "fix-and-optimize", "vns"],
        ),
        (
            "parallel-machines",
            &[],
            &["lagrangean", "lp-rounding", "lp-rounding-shortest-path", "lp-rounding-curtailed"],
        ),
        ("single-machine", &[("items", "6"), ("periods", "6")], &["randomized-construction"]),
        ("assembly", &[], &["coefficient-modification"]),
        ("perishable", &[("periods", "7"), ("ageing", "shrinks")], &["sequential", "mip"]),
        ("families", &[("families", "2"), ("items", "2"), ("periods", "5")], &["benders"]),
        (
            "loading",
            &[("items", "2"), ("stages", "2"), ("periods", "4"), ("shared", "no")],
            &["loading-annealing", "loading-genetic", "loading-lagrangean"],
        ),
    ];
    for (generator, options, methods) in small {
        let instance = generated(generator, options);
        let best = solve(&instance, "auto", 3_000);
        assert_eq!(best.status(), Status::Optimal, "{generator}");
        for method in methods {
            let share = solve(&instance, method, 300).cost().unwrap_or(f64::INFINITY)
                / best.cost().unwrap();
            assert!((1.0 - 1e-6..1.1).contains(&share), "{method} on {generator}: {share}");
        }
    }
}

#[test]
fn cuts_and_the_extended_forms_give_one_bound_which_the_weaker_forms_stay_below() {
    // With ample capacity, no other cut adds to the bound.
    let instance = generated(
        "single-machine",
        &[("items", "8"), ("periods", "8"), ("capacity", "1.3"), ("deviation", "50")],
    );
    let [cuts, transportation, shortest_path, improved] =
        ["relax-and-fix", "lp-rounding", "lp-rounding-shortest-path", "lp-rounding-improved"]
            .map(|method| solve(&instance, method, 400).lower_bound().unwrap());
    assert!(is_close(transportation, shortest_path), "{transportation} and {shortest_path}");
    assert!((cuts / transportation - 1.0).abs() < 1e-3, "{cuts} and {transportation}");
    assert!(improved < 0.999 * transportation);
}

#[test]
fn the_transportation_lp_of_two_items_with_setup_times_is_fifty_thirds() {
    let plant = read(&one_machine(
        100.0,
        &[(1.0, 10.0, 0.0, &[20.0, 50.0]), (2.0, 10.0, 0.0, &[20.0, 50.0])],
    ));
    for method in ["lp-rounding", "lp-rounding-shortest-path"] {
        let plan = solve(&plant, method, 100);
        assert!(
            is_close(plan.lower_bound().unwrap(), 50.0 / 3.0)
                && is_close(plan.cost().unwrap(), 20.0),
            "{}",
            plan.to_json()
        );
    }
}

#[test]
fn prices_raise_the_bound_on_parallel_machines_from_240_towards_the_optimum_of_270() {
    let plant = read(&fixture("lots-parallel"));
    let [unpriced, priced] = [0, 100].map(|work| solve(&plant, "lagrangean", work));
    assert!(is_close(unpriced.lower_bound().unwrap(), 240.0));
    assert!(
        (245.0..=270.0).contains(&priced.lower_bound().unwrap())
            && is_close(priced.cost().unwrap(), 270.0),
        "{}",
        priced.to_json()
    );
}

#[test]
fn plain_mrp_nets_offsets_and_rounds() {
    let changes = [
        ("/items/1/lead_time", json!(1)),
        ("/items/1/initial_stock", json!(3)),
        ("/items/1/lot_multiple", json!(4)),
        ("/items/0/min_lot", json!(5)),
    ];
    let plan = parse(&solve(&read(&with_all(&two_levels(), &changes)), "lot-for-lot", 9).to_json());
    let lots: Vec<String> = plan["lots"]
        .as_array()
        .unwrap()
        .iter()
        .map(|lot| format!("{}{}:{}", lot["item"], lot["period"], lot["quantity"]).replace('"', ""))
        .collect();
    assert_eq!(lots, ["B1:8", "A2:5", "B2:12", "A3:5"]);
}

#[test]
fn a_run_on_several_levels_repeats_exactly() {
    let instance = generated("bicycles", &[("lot-sizes", "yes"), ("colour-setups", "yes")]);
    assert_eq!(solve(&instance, "auto", 150).to_json(), solve(&instance, "auto", 150).to_json());
}

#[test]
fn the_generators_have_their_papers_sizes() {
    let sizes = |instance: Instance| {
        let tables = parse(&instance.to_json());
        ["items", "periods", "resources"].map(|table| tables[table].as_array().unwrap().len())
    };
    for (class, expected) in [("A", [10, 4, 3]), ("D", [40, 16, 6]), ("E", [100, 16, 10])] {
        for structure in ["general", "assembly"] {
            assert_eq!(
                sizes(generated("multi-level", &[("class", class), ("structure", structure)])),
                expected
            );
        }
    }
    assert_eq!(sizes(generated("parallel-machines", &[])), [8, 4, 2]);
    assert_eq!(
        sizes(generated(
            "assembly",
            &[
                ("end-items", "12"),
                ("components", "106"),
                ("levels", "11"),
                ("periods", "25"),
                ("resources", "6")
            ]
        )),
        [118, 25, 6]
    );
}

#[test]
fn a_plant_large_enough_to_be_scouted_keeps_its_pins_and_repeats_exactly() {
    let mut plant = parse(&generated("bicycles", &[("models", "3"), ("periods", "12")]).to_json());
    let by_rule = parse(&solve(&read(&plant), "auto", 50).to_json());
    let pins = by_rule["lots"].as_array().unwrap().iter().step_by(9);
    plant["pins"] = pins.map(|lot| with(lot, "/decision", json!("lot"))).collect();
    let [first, second] = [(); 2].map(|()| solve(&read(&plant), "auto", 800));
    assert_eq!(first.to_json(), second.to_json());
    assert!(first.cost().unwrap() < by_rule["cost"].as_f64().unwrap());
}

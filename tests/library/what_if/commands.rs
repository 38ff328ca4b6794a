use super::*;
use std::fs;
use tempfile::TempDir;

/// With `in.json`, and its best plan in `plan.json`: lots of 20 and 50 in the periods 1 and 3.
fn folder() -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(
        folder.path().join("in.json"),
        one_machine(100.0, &[(1.0, 0.0, 30.0, &[10.0, 10.0, 50.0])]).to_string(),
    )
    .unwrap();
    assert_eq!(run_in(&folder, "solve in.json -o plan.json").0, 0);
    folder
}

#[test]
fn pins_are_written_kept_and_checked() {
    let folder = folder();
    assert_eq!(
        run_in(
            &folder,
            "pin in.json --plan plan.json --freeze 1 --pin lot,A,line,3,0 -o pinned.xlsx"
        )
        .0,
        0
    );
    let plan = parse(&run_in(&folder, "solve pinned.xlsx --start plan.json --json").1);
    assert_eq!(
        (plan["lots"][1]["period"].as_str(), plan["cost"].as_f64()),
        (Some("2"), Some(120.0))
    );
    let (code, words) = run_in(&folder, "check pinned.xlsx --plan plan.json");
    assert!(code == 1 && words.contains("50 made, 0 pinned"), "{words}");
    for (pin, cause) in [
        ("lot,A,line", "write it as"),
        ("lot,B,line,1,5", "no item"),
        ("lot,A,line,1", "give its quantity"),
        ("wash", "not one of lot"),
        ("lot,A,line,1,-1", "negative"),
    ] {
        let (code, words) = run_in(&folder, &format!("pin in.json --pin {pin} -o bad.json"));
        assert!(code == 2 && words.contains(cause), "{words}");
    }
}

#[test]
fn a_roll_takes_what_happened_from_a_table() {
    let folder = folder();
    fs::write(folder.path().join("demand.csv"), "item;period;qty\nA;1;12,5\n").unwrap();
    let (code, words) = run_in(
        &folder,
        "roll in.json --plan plan.json --periods 1 --actual demand.csv -o next.json",
    );
    assert!(code == 0 && words.contains("7.5"), "{words}");
    assert_eq!(
        parse(&fs::read_to_string(folder.path().join("next.json")).unwrap())["items"][0]["initial_stock"],
        7.5
    );
    fs::rename(folder.path().join("demand.csv"), folder.path().join("log.csv")).unwrap();
    let (code, words) =
        run_in(&folder, "roll in.json --plan plan.json --periods 1 --actual log.csv -o next.json");
    assert!(code == 2 && words.contains("demand, lots"), "{words}");
}

#[test]
fn a_sweep_gives_a_cost_for_each_step() {
    let folder = folder();
    let steps = parse(&run_in(&folder, "sweep in.json --vary capacity.time --from -90% --to 0% --steps 3 --json --chart curve.svg").1);
    let results: Vec<_> = steps
        .as_array()
        .unwrap()
        .iter()
        .map(|step| (step["status"].as_str().unwrap(), step["cost"].as_f64()))
        .collect();
    assert_eq!(results, [("infeasible", None), ("optimal", Some(70.0)), ("optimal", Some(70.0))]);
    assert_eq!(
        fs::read_to_string(folder.path().join("curve.svg")).unwrap().matches("<circle").count(),
        2
    );
    assert_eq!(run_in(&folder, "sweep in.json --vary capacity.time --from 5 --to +5%").0, 2);
}

#[test]
fn a_sweep_over_orders_in_whole_units_has_a_plan_at_each_step() {
    let line = "sweep --example fresh-bread --vary demand.quantity --from -20% --to +10% --steps 2 --work-limit 100 --json";
    let steps = parse(&run_in(&folder(), line).1);
    let [fewer, more] = [0, 1].map(|at| steps[at]["cost"].as_f64().unwrap());
    assert!(fewer < more, "{steps}");
}

#[test]
fn stress_writes_safety_stocks_that_the_old_plan_breaks() {
    let folder = folder();
    let figures = parse(
        &run_in(&folder, "stress in.json --plan plan.json --variation 30% --json -o safe.json").1,
    );
    assert!((0.8..0.99).contains(&figures["service_level"].as_f64().unwrap()));
    assert!(run_in(&folder, "check safe.json --plan plan.json").1.contains("safety stock"));
    assert_eq!(run_in(&folder, "stress safe.json --plan plan.json").0, 2);
}

//! The readers of public formats, on small files of our own.

use super::*;

const PIGMENTS: &str = "5\n2\n\n0 1 0 0 1\n1 0 0 0 1\n2\n\n0 5\n3 0\n";
const LINES: &str = "2 2 6 2\n50\n01 02\n02\n3 1\n2.5\n10 10\n4 4\n1 1\n0.5\n1 0\n0 2\n4 5\n6 7\n0 2\n3 0\n0\n1 2\n10 20\n0 1\n3\n0 7\n9 0\n0\n";

#[test]
fn pigments_are_planned_alike_whatever_the_last_line_says() {
    for last in ["", "10", "\n1 2\r\n"] {
        let plan = solve(&read_bytes(PIGMENTS.to_owned() + last).unwrap(), "auto", 100);
        assert_eq!((plan.status(), plan.cost()), (Status::Optimal, Some(10.0)));
    }
}

#[test]
fn the_plants_format_gives_its_tables() {
    let plant = parse(&read_bytes(LINES.replace('\n', "\r\n")).unwrap().to_json());
    assert_eq!(
        plant["settings"],
        json!({"final_backlog": "allowed", "warehouse_capacity": 50, "max_lots_per_period": 3})
    );
    assert_eq!(
        plant["items"][1],
        json!({"item": "2", "holding_cost": 2, "initial_stock": 0, "backlog_cost": 20, "initial_backlog": 2})
    );
    assert_eq!(
        plant["operations"][2],
        json!({"item": "2", "resource": "2", "unit_time": 0.5, "unit_cost": 3, "min_run": 2.5})
    );
    assert_eq!(
        plant["changeovers"][1],
        json!({"from_item": "2", "to_item": "1", "resource": "1", "setup_time": 3, "setup_cost": 9})
    );
    assert_eq!(solve(&read(&plant), "auto", 200).status(), Status::Optimal);
}

#[test]
fn a_broken_file_is_refused_at_its_line() {
    for (text, line, cause) in [
        (PIGMENTS.replace("0 5\n", "0 5 4\n"), 8, "found 3 values where 2 belong"),
        (PIGMENTS.to_owned() + "1 2 3\n", 10, "more rows"),
        (PIGMENTS.replace("3 0\n", ""), 8, "the file ends before"),
        (LINES.replace("01 02", "01 03"), 3, "must be from 1 to 2"),
        (LINES.replace("2 2 6", "2 2 7"), 1, "cannot be shared"),
        (LINES.to_owned() + "1\n", 25, "more lines follow"),
    ] {
        let error = &errors(text)[0];
        assert!(
            error.to_string().contains(cause)
                && error.to_string().contains(&format!("line {line}")),
            "{error}"
        );
    }
}

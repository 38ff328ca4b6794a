//! The public production-routing files.

use super::*;

const FIRST_TYPE: &str = "Type 1\nn 2\nl 2\nu 3\nf 100\nC 1e+10\nQ 20\nk 2085\n\
    0 0 0 : h 1 L 1e+10 L0 0\n1 1 1 : h 2 L 9 L0 4\n2 3 0 : h 0 L 10 L0 0\nd\n1 4 4 \n2 5 5 \n";

#[test]
fn the_first_type_has_rounded_distances_and_counts_its_limit_after_the_delivery() {
    let instance = parse(&read_bytes(FIRST_TYPE).unwrap().to_json());
    assert_eq!(instance["vehicles"].as_array().unwrap().len(), 2);
    // One setup, 14 units, a trip of 6 and one of 2, and 4 units held at the plant.
    assert_eq!(optimum(&instance), 100.0 + 42.0 + 6.0 + 2.0 + 4.0);
    assert_eq!(
        read_bytes(FIRST_TYPE.replace('\n', "\r\n")).unwrap().to_json(),
        read(&instance).to_json()
    );
}

#[test]
fn the_second_type_has_a_rate_and_makes_nothing_in_its_first_period() {
    let text = FIRST_TYPE.replace("Type 1", "Type 2").replace("k 2085", "k 1\nmc 15");
    assert!(
        why_infeasible(&parse(&read_bytes(text.clone()).unwrap().to_json()))
            .contains("the plant has 0")
    );
    let stocked =
        parse(&read_bytes(text.replace("L 1e+10 L0 0", "L 1e+10 L0 14")).unwrap().to_json());
    assert!(
        (optimum(&stocked) - 15.0 * (3.0 + 2.0_f64.sqrt() + 5.0_f64.sqrt()) - 8.0).abs() < 1e-3
    );
}

#[test]
fn a_damaged_file_is_refused_at_its_line() {
    for (from, to, line, cause) in [
        ("h 2 L 9", "h 2 9", 10, "the line of place 1 must read"),
        ("2 3 0 :", "2 3 x :", 11, "is not a number"),
        ("2 5 5 ", "2 5", 14, "found 2 values where 3 belong"),
        ("n 2", "n 99999", 2, "must be from 1 to 1999"),
        ("\nd\n", "\n", 12, "the line d must follow"),
    ] {
        let error = errors(FIRST_TYPE.replace(from, to)).remove(0);
        assert!(error.row == Some(line) && error.cause.contains(cause), "{error}");
    }
}

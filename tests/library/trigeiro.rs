//! The Trigeiro format, on files written here in its layout.

use crate::support::*;
use serde_json::json;

/// Item `i` needs `100 i + t` units in period `t`, both counted from 1.
fn file(items: usize, periods: usize) -> String {
    let mut text = format!("{items:5}{periods:5}\n    1\n 9000\n");
    text.extend((1..=items).map(|item| format!(" 0.50 {item}.00  17. 800.\n")));
    for first in (1..=items).step_by(15) {
        for period in 1..=periods {
            text.extend(
                (first..=items.min(first + 14)).map(|item| format!("{:5}", 100 * item + period)),
            );
            text.push('\n');
        }
    }
    text + "\n  Bi   hi   su   su\n           time cost\n PSIZE,CV,TBO,TSCAP,AVGCAP =      2    2\n"
}

#[test]
fn demand_is_read_in_blocks_of_fifteen_items() {
    for items in [1, 6, 15, 16, 30, 31] {
        let instance = parse(&read_bytes(file(items, 3)).unwrap().to_json());
        let demand = instance["demand"].as_array().unwrap();
        assert_eq!(demand.len(), 3 * items);
        for row in demand {
            let [item, period] =
                ["item", "period"].map(|name| row[name].as_str().unwrap().parse::<u64>().unwrap());
            assert_eq!(row["quantity"], 100 * item + period);
        }
        assert_eq!(instance["items"][items - 1]["holding_cost"], items);
        let operation = json!({"item": "1", "resource": "1", "unit_time": 0.5, "setup_time": 17, "setup_cost": 800});
        assert_eq!(
            (&instance["operations"][0], &instance["capacity"][2]["time"]),
            (&operation, &json!(9000))
        );
    }
}

#[test]
fn tabs_line_endings_and_the_dos_end_mark_change_nothing() {
    let plain = file(20, 2);
    for text in [
        plain.replace('\n', "\r\n") + "\x1A\0\0\0",
        plain.replace('\n', "\r"),
        plain.replace(' ', "\t"),
    ] {
        assert_eq!(
            read_bytes(text).unwrap().to_json(),
            read_bytes(plain.clone()).unwrap().to_json()
        );
    }
}

#[test]
fn a_damaged_file_is_refused_with_its_line() {
    let plain = file(2, 3);
    for (text, line, part) in [
        (plain.lines().take(7).collect::<Vec<_>>().join("\n"), 7, "ends before the demand"),
        (plain.replace("  202", ""), 7, "found 1 values where 2 belong"),
        (plain.replace("  202", " -202"), 7, "negative"),
        (plain.replacen("    3", "    2", 1), 8, "more numbers follow"),
        (plain.replacen("    2", "4000000000", 1), 6, "item 3"),
    ] {
        let errors = errors(text);
        assert!(errors[0].row == Some(line) && errors[0].cause.contains(part), "{errors:?}");
    }
}

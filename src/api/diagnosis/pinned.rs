//! The groups that the table of pins makes: the freeze, and the pins that were set by hand.

use super::group::{Action, Blame, Edit, Group};
use crate::kind::pins::{FREEZE, PINS, SET_BY};
use crate::report::format::labelled;
use crate::tables::Sheet;
use std::collections::BTreeMap;

fn text(pins: &Sheet, row: usize, column: &str) -> String {
    pins.cell(row, column).text().into_owned()
}

fn is_of_freeze(pins: &Sheet, row: usize) -> bool {
    ["decision", SET_BY.name].iter().any(|column| text(pins, row, column) == FREEZE)
}

/// The last frozen period is opened first.
pub(super) fn freeze(pins: &Sheet, periods: &[String]) -> Group {
    let rows = || 0..pins.rows.len();
    let listed = rows().filter(|&row| text(pins, row, "decision") == FREEZE);
    let listed: Vec<String> = listed.map(|row| text(pins, row, "period")).collect();
    let frozen: Vec<String> = periods.iter().filter(|it| listed.contains(it)).cloned().collect();
    // If no pin says who set it, all of a frozen period are taken for the freeze's.
    let is_marked = pins.fills(SET_BY.name);
    let from = |first: usize| {
        let own = rows().filter(|&row| !is_marked || is_of_freeze(pins, row));
        let opened = own.filter(|&row| frozen[first..].contains(&text(pins, row, "period")));
        vec![Edit::new(span(&frozen[first..]), PINS, Action::Drop(opened.collect()))]
    };
    Group {
        rule: format!("the freeze of {}", span(&frozen)),
        blame: Blame::BeforeTime,
        verb: "Unfreeze".to_owned(),
        degrees: (0..frozen.len()).rev().map(from).collect(),
    }
}

/// `whole` is the column whose name is pinned as a whole, if the kind has one.
pub(super) fn by_hand(pins: &Sheet, whole: Option<&str>) -> Group {
    let is_name =
        |column: &&String| !["decision", "quantity", SET_BY.name].contains(&column.as_str());
    let words = |row: usize| match whole {
        Some(whole) => format!("the {whole} {}", text(pins, row, whole)),
        None => {
            let given =
                pins.columns.iter().filter(is_name).filter(|it| !pins.cell(row, it).is_empty());
            let names: Vec<String> = given.map(|it| labelled(it, &text(pins, row, it))).collect();
            format!("the {} ({})", text(pins, row, "decision"), names.join(", "))
        }
    };
    let mut rows = BTreeMap::<String, Vec<usize>>::new();
    for row in (0..pins.rows.len()).filter(|&row| !is_of_freeze(pins, row)) {
        rows.entry(words(row)).or_default().push(row);
    }
    let edit = |(words, rows)| Edit::new(words, PINS, Action::Drop(rows));
    Group {
        rule: "the pins".to_owned(),
        blame: Blame::BeforeTime,
        verb: "Unpin".to_owned(),
        degrees: vec![rows.into_iter().map(edit).collect()],
    }
}

fn span(periods: &[String]) -> String {
    match periods {
        [first, .., last] => format!("{} to {last}", labelled("period", first)),
        _ => labelled("period", &periods.concat()),
    }
}

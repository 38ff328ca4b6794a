//! What a JSON plan says of itself, held against what the checker finds.

use crate::InputError;
use crate::kind::{REPORTS, Report};
use crate::report::Verdict;
use crate::report::format::{labelled, money};
use crate::tables::files::RawSheet;
use crate::tables::import::Layout;
use crate::tables::{Book, Cell};
use std::collections::BTreeMap;

pub(super) fn stated(book: &Book, fact: &str, errors: &mut Vec<InputError>) -> Option<f64> {
    match book.fact(fact) {
        Cell::Number(number) => return Some(*number),
        Cell::Empty => {}
        _ => {
            let cause = format!("\"{fact}\" is not a number");
            errors.push(InputError::new(&book.file, cause, "Enter a number, or leave it out."));
        }
    }
    None
}

/// Only a search can prove a bound, so checking a plan does not.
pub(super) fn unverified(book: &Book) -> Option<String> {
    let bound = book.fact("lower_bound").text().parse().ok().filter(|&bound: &f64| bound > 0.0);
    let claim = match bound {
        _ if *book.fact("status") == "optimal".into() => "that it is optimal".to_owned(),
        bound => format!("a lower bound of {}", money(bound?)),
    };
    Some(format!("It states {claim}, which was not verified. Only solving proves that."))
}

pub(super) fn check_figures(
    cost: Option<f64>,
    bound: Option<f64>,
    is_optimal: bool,
    verdict: &mut Verdict,
) {
    let true_cost = verdict.cost();
    let slack = 2e-6 * true_cost.max(1.0);
    let mut reject = |rule, wording, stated| {
        verdict.reject(rule, "the plan's heading".to_owned(), wording, (stated, true_cost));
    };
    if let Some(cost) = cost.filter(|cost| (cost - true_cost).abs() > slack) {
        reject("stated cost", "it states {actual}, but the plan costs {limit}", cost);
    }
    let bound = bound.unwrap_or(0.0);
    if bound > true_cost + slack {
        reject("stated bound", "the bound {actual} is above the plan's own cost of {limit}", bound);
    } else if is_optimal && bound < true_cost - slack {
        reject(
            "stated status",
            "called optimal, but the bound is {actual} and the cost {limit}",
            bound,
        );
    }
}

/// `listed` is the plan's own table of shortfalls.
pub(super) fn check_shortfalls(listed: &RawSheet, report: &Report, verdict: &mut Verdict) {
    // By item, period and rule: as listed, and in truth.
    let mut all = BTreeMap::<[String; 3], [f64; 2]>::new();
    let mut add = |side: usize, [item, period, rule, quantity]: [&Cell; 4]| {
        let key = [item, period, rule].map(|cell| cell.text().into_owned());
        all.entry(key).or_default()[side] += quantity.text().trim().parse().unwrap_or(0.0);
    };
    let (layout, names) =
        (Layout::with_header_on(listed, 0), ["item", "period", "rule", "quantity"]);
    let columns = names.map(|name| layout.column(name));
    for row in layout.body() {
        add(0, columns.map(|column| column.map_or(&Cell::Empty, |at| row.cell(at))));
    }
    for sheet in report.sheets.iter().filter(|sheet| sheet.name == REPORTS[0]) {
        (0..sheet.rows.len()).for_each(|row| add(1, names.map(|name| sheet.cell(row, name))));
    }
    for ([item, period, rule], [stated, real]) in all {
        // A list leaves out what rounded lots explain.
        if stated.is_nan() || (stated - real).abs() > 2e-3 + 2e-6 * real {
            let place = format!("{rule} of {item} in {}", labelled("period", &period));
            let wording = "it lists {actual} as short, but the plan misses {limit}";
            verdict.reject("stated shortfalls", place, wording, (stated, real));
        }
    }
}

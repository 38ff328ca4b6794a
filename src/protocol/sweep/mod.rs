//! One number over a range, as a cost curve.

mod course;

pub use course::{Course, Turn};

use super::change::{Amount, Target};
use super::status::Status;
use super::summary::Summary;
use crate::report::format::money;
use crate::report::{Figure, Line, LinePoint, Listing, View};
use std::mem::discriminant;

const MOST_STEPS: usize = 50;

/// Evenly spaced, with both ends. The error is a sentence for the user.
pub fn steps(from: Amount, to: Amount, count: usize) -> Result<Vec<Amount>, String> {
    if discriminant(&from) != discriminant(&to) {
        return Err(
            "Write both ends alike: as values, as steps with a sign, or as shares.".to_owned()
        );
    }
    if !(2..=MOST_STEPS).contains(&count) {
        return Err(format!("Take from 2 to {MOST_STEPS} steps."));
    }
    let step = |at: usize| {
        let figure = from.figure() + (to.figure() - from.figure()) * at as f64 / (count - 1) as f64;
        match from {
            Amount::To(_) => Amount::To(figure),
            Amount::By(_) => Amount::By(figure),
            Amount::ByPercent(_) => Amount::ByPercent(figure),
        }
    };
    let mut steps: Vec<Amount> = (0..count).map(step).collect();
    steps.dedup();
    Ok(steps)
}

/// For a column of whole numbers.
pub fn rounded(mut steps: Vec<Amount>) -> Vec<Amount> {
    for step in &mut steps {
        if let Amount::To(figure) | Amount::By(figure) = step {
            *figure = figure.round();
        }
    }
    steps.dedup();
    steps
}

/// A step has a summary, or why the data could not be changed so.
pub fn view(target: &Target, results: &[(Amount, Result<Summary, String>)]) -> View {
    let (mut points, mut rows) = (Vec::new(), Vec::new());
    for (amount, result) in results {
        let (cost, bound) = result
            .as_ref()
            .map_or((None, None), |summary| (summary.cost, summary.cost.and(summary.lower_bound)));
        let words = match result.as_ref().map(|summary| (summary.status, summary.reasons.first())) {
            Ok((Status::Optimal, _)) => "optimal".to_owned(),
            Ok((Status::Feasible, _)) => "feasible".to_owned(),
            Ok((Status::Infeasible, reason)) => {
                format!("infeasible. {}", reason.map_or("", String::as_str))
            }
            Ok(_) => "no plan found".to_owned(),
            Err(cause) => cause.clone(),
        };
        let missed =
            result.as_ref().ok().filter(|it| it.misses_any()).and_then(Summary::missed_in_words);
        let words = missed.map_or(words.clone(), |missed| format!("{words}. Missed: {missed}"));
        let figures = [cost, bound].map(|figure| figure.map_or("–".to_owned(), money));
        rows.push([amount.to_string(), words].into_iter().chain(figures).collect());
        points.push(LinePoint { label: amount.to_string(), at: amount.figure(), cost, bound });
    }
    let note = "Each point has its own run. The best possible cost lies between the solid line and the dashed bound.";
    let listing = Listing::new(&["Step", "Result"], &["Cost", "Bound"], rows);
    View::new("sweep", &format!("Cost against {target}"), note).showing([
        Figure::Line(Line { across: target.to_string(), points }),
        Figure::Listing(listing),
    ])
}

//! What more of a capacity saves.

use super::change::{Amount, Target};
use super::summary::Summary;
use crate::report::format::{money, percent, signed_money};
use crate::report::{Figure, Listing, View};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bottleneck {
    pub name: String,
    pub full_periods: usize,
    /// The share of its capacity that is used.
    pub usage: f64,
    pub capacity: Target,
}

/// `unchanged` had as long a run as each of the others, so that more search is not taken for a
/// saving.
pub fn view(more: Amount, unchanged: &Summary, results: &[(Bottleneck, Option<Summary>)]) -> View {
    let base = unchanged.cost.unwrap_or(0.0);
    let has_misses = unchanged.misses_any();
    let row = |(bottleneck, result): &(Bottleneck, Option<Summary>)| {
        let (cost, bound) =
            result.as_ref().map_or((None, None), |summary| (summary.cost, summary.lower_bound));
        let saving = |cost: f64| (base - cost).max(0.0);
        // What is proved of the saving between the two best possible plans.
        let range =
            cost.zip(bound).zip(unchanged.lower_bound).map(|((cost, bound), base_bound)| {
                format!(
                    "{} to {}",
                    money((base_bound - cost).max(0.0).floor()),
                    money(saving(bound).ceil())
                )
            });
        // More capacity then serves more demand, which may well cost more.
        let measured = match has_misses {
            true => [
                cost.map(|cost| signed_money(cost - base)),
                result.as_ref().and_then(Summary::missed_in_words),
            ],
            false => [cost.map(|cost| money(saving(cost))), range],
        };
        let measured = measured.map(|figure| figure.unwrap_or("…".to_owned()));
        [bottleneck.name.clone(), bottleneck.full_periods.to_string(), percent(bottleneck.usage, 0)]
            .into_iter()
            .chain(measured)
            .collect()
    };
    let (note, measured) = match unchanged.missed_in_words().filter(|_| has_misses) {
        Some(missed) => (
            format!(
                "A run of the same length without more capacity costs {}, and misses this: {missed}.",
                money(base)
            ),
            [format!("Change in cost with {more}"), "Missed".to_owned()],
        ),
        None => (
            format!(
                "Savings are against {}, from a run of the same length without more capacity. The last column is what the bounds prove of the saving between the best possible plans.",
                money(base)
            ),
            [format!("Saving with {more}"), "Proved range".to_owned()],
        ),
    };
    let numbers = ["Periods at least 95% full", "Used in all", &measured[0], &measured[1]];
    let listing = Listing::new(&["Capacity"], &numbers, results.iter().map(row).collect());
    View::new("bottlenecks", "What more capacity saves", &note)
        .showing([Figure::Listing(listing.if_empty("There is no capacity to enlarge."))])
}

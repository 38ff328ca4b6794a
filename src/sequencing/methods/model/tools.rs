//! Rows that keep the runs which share a tool apart, within one period.

use super::timing::Run;
use crate::engine::linear::{LinearModel, Terms, Variable};
use crate::sequencing::Instance;

/// No run ends after `length`.
pub fn require_tools(instance: &Instance, linear: &mut LinearModel, length: f64, runs: &[Run]) {
    let gap = |first: &Run, next: &Run| -> Terms {
        let unit_time = instance.operations[first.operation].unit_time;
        vec![(first.start, 1.0), (first.quantity, unit_time), (next.start, -1.0)]
    };
    let mut by_tool = vec![Vec::new(); instance.tools.len()];
    for run in runs {
        instance.operations[run.operation].tools.iter().for_each(|&tool| by_tool[tool].push(run));
    }
    for mut own in by_tool {
        if own.iter().all(|run| run.known.is_some()) {
            own.sort_by(|a, b| a.known.partial_cmp(&b.known).unwrap_or(std::cmp::Ordering::Equal));
            own.windows(2).for_each(|pair| linear.at_most("tool", gap(pair[0], pair[1]), 0.0));
            continue;
        }
        let mut is_used = |run: &&Run| {
            let (is_used, most) =
                (linear.add_integer("holds", 0.0, 1.0), linear.upper(run.quantity));
            linear.at_most("holds", [(run.quantity, 1.0), (is_used, -most)], 0.0);
            is_used
        };
        let used: Vec<Variable> = own.iter().map(&mut is_used).collect();
        let resource = |at: usize| instance.operations[own[at].operation].resource;
        for (one, other) in (0..own.len()).flat_map(|one| (0..one).map(move |other| (one, other))) {
            if resource(one) == resource(other) {
                continue;
            }
            let orders = [(one, other), (other, one)].map(|(first, next)| {
                let is_so = linear.add_integer("before", 0.0, 1.0);
                linear.at_most(
                    "tool",
                    gap(own[first], own[next]).into_iter().chain([(is_so, length)]),
                    length,
                );
                (is_so, -1.0)
            });
            linear.at_most(
                "apart",
                orders.into_iter().chain([(used[one], 1.0), (used[other], 1.0)]),
                1.0,
            );
        }
    }
}

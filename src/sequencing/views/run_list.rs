//! What each resource does, as a list to hand to the shop floor.

use super::{resource_names, task_words, time_note, time_words};
use crate::report::format::amount;
use crate::report::{Choices, Figure, Listing, View};
use crate::sequencing::plan::{Activity, Task};
use crate::sequencing::{Instance, Plan};

pub(super) fn run_list(instance: &Instance, plan: &Plan, choices: &Choices) -> View {
    let (mut view, names) =
        (View::new("run-list", "Run list", &time_note(instance)), resource_names(instance));
    let shown = view.choose_one_or_all("Resource", names.clone(), "All resources", choices);
    let row = |activity: &Activity| {
        let [start, end] =
            [activity.start, activity.end].map(|time| time_words(instance, activity.period, time));
        let (words, units) =
            (task_words(instance, activity), activity.lot().map(|it| amount(it.1)));
        let words =
            if matches!(activity.task, Task::Run { .. }) { format!("Run {words}") } else { words };
        vec![
            instance.periods[activity.period].clone(),
            start,
            end,
            words,
            units.unwrap_or_default(),
        ]
    };
    let listing = |at: usize| {
        let own = plan.activities.iter().filter(|it| it.resource == at);
        let unit = |activity: &Activity| {
            activity.lot().map_or("", |(lot, _)| instance.goals.unit(lot.item))
        };
        let rows = own.clone().map(row).collect();
        let listing = Listing::new(&["Period", "Start", "End", "Work"], &["Units"], rows)
            .with_units(own.map(unit));
        Figure::Listing(listing.titled(&names[at]).if_empty("It has nothing to do."))
    };
    view.showing(shown.take(names.len()).map(listing)).printable()
}

//! The Gantt chart.

use super::{resource_names, spans, task_words, time_note, time_words};
use crate::report::format::{amount, labelled};
use crate::report::{Choices, Figure, Gantt, GanttBar, Lane, Subject, Tone, View};
use crate::sequencing::plan::{Activity, Task};
use crate::sequencing::schema::{LOT, POSITION};
use crate::sequencing::{Instance, Plan};

/// On one page, roughly.
const MOST_BARS: usize = 1_200;

pub(super) fn schedule(instance: &Instance, plan: &Plan, choices: &Choices) -> View {
    let note = format!(
        "Click a run to inspect it, or drag it to another place or resource. {}",
        time_note(instance)
    );
    let mut view = View::new("schedule", "Schedule", &note);
    let names: Vec<&str> = instance.periods.iter().map(String::as_str).collect();
    let pages = plan.activities.len().div_ceil(MOST_BARS).max(1);
    let periods = view.choose_page("Periods", &names, names.len().div_ceil(pages), choices);
    let bar = |activity: &Activity| {
        let period = &instance.periods[activity.period];
        let [start, end] =
            [activity.start, activity.end].map(|time| time_words(instance, activity.period, time));
        let mut tooltip = format!(
            "{}\n{}, {start} to {end}",
            task_words(instance, activity),
            labelled("Period", period)
        );
        let (mut label, mut lot) = (String::new(), None);
        if let Some((own, quantity)) = activity.lot() {
            label.clone_from(&instance.items[own.item].name);
            tooltip += &format!("\n{} units", amount(quantity));
            let subject = Subject::new(LOT.word)
                .with("item", &label)
                .with("resource", &instance.machines[own.resource].name);
            lot = Some((
                subject.with("period", period),
                plan.lots.get(&own).copied().unwrap_or(quantity),
            ));
        }
        let tone = match activity.task {
            Task::Run { item, .. } => Tone::Nth(item),
            Task::Changeover { .. } => Tone::Muted,
            _ => Tone::Warning,
        };
        let (lane, period) = (activity.resource, activity.period - periods.start);
        GanttBar {
            lane,
            period,
            start: activity.start,
            end: activity.end,
            label,
            tooltip,
            tone,
            lot,
        }
    };
    let bars = plan.activities.iter().filter(|it| periods.contains(&it.period)).map(bar).collect();
    let lanes = (instance.machines.iter().zip(resource_names(instance))).map(|(it, label)| Lane {
        name: it.name.clone(),
        label,
        open_until: it.capacity[periods.clone()].to_vec(),
    });
    let named = instance.items[..instance.item_count]
        .iter()
        .enumerate()
        .filter(|_| instance.item_count <= Tone::DISTINCT);
    let mut legend: Vec<_> =
        named.map(|(at, item)| (labelled("Item", &item.name), Tone::Nth(at))).collect();
    legend.push(("Changeover".to_owned(), Tone::Muted));
    legend.extend(instance.has_wear().then(|| ("Maintenance".to_owned(), Tone::Warning)));
    let (lanes, periods, order_sort) =
        (lanes.collect(), spans(instance, plan, periods.clone()), POSITION.word.to_owned());
    view.showing([Figure::Gantt(Gantt { periods, lanes, bars, legend, order_sort })])
}

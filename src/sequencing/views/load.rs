//! Load against capacity, and where the simple rule would overrun it.

use super::resource_names;
use crate::factory::ledger::Ledger;
use crate::factory::views as shared;
use crate::kind::Usage;
use crate::report::{Bars, Choices, Figure, Series, Tone, View, exceeds};
use crate::sequencing::loading::{Load, held_times};
use crate::sequencing::{Instance, Plan, methods};

const RESOURCES_PER_PAGE: usize = 4;

/// By resource and period. The time for which others hold a resource counts as its runs.
fn loads(instance: &Instance, plan: &Plan) -> Vec<Vec<Load>> {
    let held = held_times(instance, plan, &Ledger::new(instance, &plan.releases(instance)));
    let load = |at: usize, period: usize| {
        let own = Load::of(plan.shift(at, period));
        Load { run: own.run + held[at][period], ..own }
    };
    let periods = || 0..instance.periods.len();
    (0..instance.machines.len())
        .map(|at| periods().map(|period| load(at, period)).collect())
        .collect()
}

pub fn usage(instance: &Instance, plan: &Plan) -> Vec<Usage> {
    let usage = |(resource, loads): (_, Vec<Load>)| {
        shared::usage(resource, loads.into_iter().map(Load::total).collect())
    };
    instance.resources.iter().zip(loads(instance, plan)).map(usage).collect()
}

pub(super) fn load(instance: &Instance, plan: &Plan, choices: &Choices) -> View {
    let view = View::new(
        "load",
        "Load against capacity",
        "Where a bar reaches the line, the resource is a bottleneck.",
    );
    chart(view, instance, plan, (0..instance.machines.len()).collect(), false, choices)
}

/// `None` if the simple rule overruns nothing.
pub fn overruns(instance: &Instance, choices: &Choices) -> Option<View> {
    let plan = methods::by_due_dates(instance);
    let late = plan
        .activities
        .iter()
        .filter(|it| exceeds(it.end, instance.machines[it.resource].latest_end(it.period)));
    let mut overrun: Vec<usize> = late.map(|it| it.resource).collect();
    overrun.dedup();
    let note = "With the runs in the order of their due dates, each waiting for its components. These are not a checked plan's loads.";
    let view = View::new("overruns", "Where the work does not fit", note);
    (!overrun.is_empty()).then(|| chart(view, instance, &plan, overrun, true, choices))
}

fn chart(
    mut view: View,
    instance: &Instance,
    plan: &Plan,
    resources: Vec<usize>,
    shows_waiting: bool,
    choices: &Choices,
) -> View {
    let (names, loads) = (resource_names(instance), loads(instance, plan));
    let shown: Vec<&str> = resources.iter().map(|&at| names[at].as_str()).collect();
    let page = view.choose_page("Resources", &shown, RESOURCES_PER_PAGE, choices);
    view.showing(resources[page].iter().map(|&at| {
        let loads = &loads[at];
        let mut series = vec![
            Series::new("Changeover", Tone::Second, loads.iter().map(|it| it.changeover)),
            Series::new("Maintenance", Tone::Warning, loads.iter().map(|it| it.maintenance)),
            Series::new("Run", Tone::Main, loads.iter().map(|it| it.run)),
        ];
        let waiting = |(period, load): (usize, &Load)| {
            plan.shift(at, period).last().map_or(0.0, |it| (it.end - load.total()).max(0.0))
        };
        series.extend(
            shows_waiting.then(|| {
                Series::new("Waiting", Tone::Muted, loads.iter().enumerate().map(waiting))
            }),
        );
        let unit = instance.time_unit;
        Figure::Bars(
            Bars::new(&names[at], unit, &instance.periods, series)
                .against("Capacity", instance.machines[at].capacity.clone()),
        )
    }))
}

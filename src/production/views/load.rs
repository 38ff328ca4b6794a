//! Load against capacity, of a plan and of plain MRP.

use crate::factory::model::Resource;
use crate::factory::views as shared;
use crate::kind::Usage;
use crate::production::loading::{Load, Loading};
use crate::production::{Instance, Plan, methods};
use crate::report::format::labelled;
use crate::report::{Bars, Choices, Figure, Series, Tone, View, exceeds};

const RESOURCES_PER_PAGE: usize = 4;

pub fn usage(instance: &Instance, plan: &Plan) -> Vec<Usage> {
    let usage = |(resource, loads): (_, Vec<Load>)| {
        shared::usage(resource, loads.into_iter().map(Load::total).collect())
    };
    instance.resources.iter().zip(Loading::of(instance, plan).loads).map(usage).collect()
}

pub(super) fn load(instance: &Instance, loading: &Loading, choices: &Choices) -> View {
    let view = View::new(
        "load",
        "Load against capacity",
        "Where a bar reaches the line, the resource is a bottleneck.",
    );
    chart(view, instance, instance.resources.iter().zip(&loading.loads).collect(), choices)
}

/// `None` if it overloads nothing.
pub fn plain_mrp(instance: &Instance, choices: &Choices) -> Option<View> {
    let loading = Loading::of(instance, &methods::plain_mrp(instance));
    let is_overloaded = |(resource, loads): &(&Resource, &Vec<Load>)| {
        loads.iter().zip(&resource.capacity).any(|(load, &time)| exceeds(load.total(), time))
    };
    let overloaded: Vec<_> =
        instance.resources.iter().zip(&loading.loads).filter(is_overloaded).collect();
    let note = "Lot-for-lot makes each period's net need, whatever the capacity. These are its loads, not a checked plan's.";
    (!overloaded.is_empty()).then(|| {
        chart(
            View::new("mrp-load", "What plain MRP would overload", note),
            instance,
            overloaded,
            choices,
        )
    })
}

fn chart(
    mut view: View,
    instance: &Instance,
    resources: Vec<(&Resource, &Vec<Load>)>,
    choices: &Choices,
) -> View {
    let names: Vec<&str> = resources.iter().map(|(resource, _)| resource.name.as_str()).collect();
    let page = view.choose_page("Resources", &names, RESOURCES_PER_PAGE, choices);
    view.showing(resources[page].iter().map(|&(resource, loads)| {
        let series = |name: &str, tone: Tone, part: fn(Load, f64) -> f64| {
            Series::new(
                name,
                tone,
                loads.iter().zip(&resource.capacity).map(|(&load, &capacity)| part(load, capacity)),
            )
        };
        let is_allowed = loads
            .iter()
            .zip(&resource.capacity)
            .all(|(load, time)| !exceeds(load.total(), time + resource.most_overtime));
        let parts = vec![
            series("Setup", Tone::Second, |load, capacity| load.setup.min(capacity)),
            series("Run", Tone::Main, |load, capacity| {
                load.run.min(capacity - load.setup).max(0.0)
            }),
            series(if is_allowed { "Overtime" } else { "Overload" }, Tone::Warning, Load::beyond),
        ];
        let bars = Bars::new(
            &labelled("Resource", &resource.name),
            instance.time_unit,
            &instance.periods,
            parts,
        );
        Figure::Bars(bars.against("Capacity", resource.capacity.clone()))
    }))
}

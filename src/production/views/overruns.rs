//! How likely each period is to overrun its capacity, and by how much.

use crate::production::Instance;
use crate::production::loading::Loading;
use crate::report::format::labelled;
use crate::report::{Bars, Choices, Figure, Series, Tone, View};

pub(super) fn overruns(instance: &Instance, loading: &Loading, choices: &Choices) -> View {
    let note = "Setups may take longer than their mean. The cost holds the overtime to expect: the chance times the size.";
    let mut view = View::new("overruns", "Risk of overruns", note);
    let resources: Vec<_> = instance
        .resources
        .iter()
        .zip(&loading.loads)
        .filter(|(resource, _)| resource.setup_spread > 0.0)
        .collect();
    let names: Vec<&str> = resources.iter().map(|(resource, _)| resource.name.as_str()).collect();
    let page = view.choose_page("Resources", &names, 2, choices);
    view.showing(resources[page].iter().flat_map(|&(resource, loads)| {
        let overruns: Vec<(f64, f64)> =
            loads.iter().enumerate().map(|(period, load)| load.overrun(resource, period)).collect();
        let bars = |what: &str, unit: &str, series: Vec<Series>| {
            Figure::Bars(Bars::new(
                &format!("{}: {what}", labelled("Resource", &resource.name)),
                unit,
                &instance.periods,
                series,
            ))
        };
        // Where an overrun is all but impossible, its size would only be noise.
        let sizes = overruns
            .iter()
            .map(|&(expected, chance)| if chance > 1e-4 { expected / chance } else { 0.0 });
        [
            bars(
                "the chance of an overrun",
                "%",
                vec![Series::new(
                    "Chance",
                    Tone::Warning,
                    overruns.iter().map(|(_, chance)| 100.0 * chance),
                )],
            ),
            bars(
                "its mean size, if there is one",
                instance.time_unit,
                vec![Series::new("Size", Tone::Second, sizes)],
            ),
        ]
    }))
}

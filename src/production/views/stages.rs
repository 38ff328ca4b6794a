//! The loading of each facility, stage by stage.

use super::grids::lines_of;
use crate::production::loading::Loading;
use crate::production::{Instance, Lot, Plan};
use crate::report::format::{amount, counted, labelled, percent};
use crate::report::{Choices, Figure, Grid, GridCell, GridRow, View};

const STAGES_PER_PAGE: usize = 6;

pub(super) fn loading(
    instance: &Instance,
    plan: &Plan,
    loading: &Loading,
    choices: &Choices,
) -> View {
    let mut view = View::new(
        "stages",
        "Loading by stage",
        "The share of its capacity that each facility uses. Above 100% is overtime.",
    );
    let names: Vec<&str> = instance.stages.iter().map(|(name, _)| name.as_str()).collect();
    let page = view.choose_page("Stages", &names, STAGES_PER_PAGE, choices);
    let mut lots: Vec<Vec<Vec<&Lot>>> =
        vec![vec![Vec::new(); instance.periods.len()]; instance.resources.len()];
    plan.lots.iter().for_each(|lot| lots[lot.resource][lot.period].push(lot));
    let row = |(stage, &at): (&String, &usize)| {
        let resource = &instance.resources[at];
        let cell = |(period, lots): (usize, &Vec<&Lot>)| {
            let (time, capacity) = (loading.loads[at][period].total(), resource.capacity[period]);
            (time > 0.0 || !lots.is_empty()).then(|| GridCell {
                text: if capacity > 0.0 {
                    percent(time / capacity, 0)
                } else {
                    "overtime".to_owned()
                },
                detail: counted(lots.len() as f64, "lot"),
                fill: (time / capacity).min(1.0),
                tooltip: format!(
                    "{}, {}: {} of {} {unit}\n{}",
                    labelled("Resource", &resource.name),
                    labelled("period", &instance.periods[period]),
                    amount(time),
                    amount(capacity),
                    lines_of(instance, lots),
                    unit = instance.time_unit
                ),
            })
        };
        GridRow {
            name: format!("{}: {}", labelled("Stage", stage), labelled("resource", &resource.name)),
            cells: lots[at].iter().enumerate().map(cell).collect(),
            subject: None,
        }
    };
    let facilities = instance.stages[page]
        .iter()
        .flat_map(|(stage, resources)| resources.iter().map(move |at| (stage, at)));
    view.showing([Figure::Grid(Grid::by_period(
        "Facility",
        instance.periods.clone(),
        facilities.map(row).collect(),
    ))])
}

//! The schedule by family.

use super::grids::{lines_of, rows_per_page, units};
use crate::production::loading::Loading;
use crate::production::{Instance, Lot, Plan};
use crate::report::format::{counted, labelled};
use crate::report::{Choices, Figure, Grid, GridCell, GridRow, View};

pub(super) fn schedule(
    instance: &Instance,
    plan: &Plan,
    loading: &Loading,
    choices: &Choices,
) -> View {
    let mut view =
        View::new("families", "Schedule by family", "The units that share each major setup.");
    let name = |at: usize| {
        let (family, first) = (&instance.families[at], instance.families[0].resource);
        match instance.families.iter().all(|other| other.resource == first) {
            true => family.name.clone(),
            false => format!(
                "{} on {}",
                family.name,
                labelled("resource", &instance.resources[family.resource].name)
            ),
        }
    };
    let names: Vec<String> = (0..instance.families.len()).map(name).collect();
    let page = view.choose_page(
        "Families",
        &names.iter().map(String::as_str).collect::<Vec<_>>(),
        rows_per_page(instance),
        choices,
    );
    let mut lots = vec![vec![Vec::new(); instance.periods.len()]; page.len()];
    for lot in &plan.lots {
        let family = instance.items[lot.item]
            .operation_on(lot.resource)
            .and_then(|operation| operation.family);
        family
            .filter(|at| page.contains(at))
            .into_iter()
            .for_each(|at| lots[at - page.start][lot.period].push(lot));
    }
    let row = |(at, lots): (usize, Vec<Vec<&Lot>>)| {
        let total = |lots: &[&Lot]| lots.iter().map(|lot| lot.quantity).sum::<f64>();
        let largest = lots.iter().map(|lots| total(lots)).fold(f64::MIN_POSITIVE, f64::max);
        let cell = |(period, lots): (usize, &Vec<&Lot>)| {
            let setup = if loading.setups.of_families.contains(&(at, period)) {
                ""
            } else {
                ", still set up"
            };
            (!lots.is_empty()).then(|| GridCell {
                text: units(total(lots)),
                detail: counted(lots.len() as f64, "item"),
                fill: total(lots) / largest,
                tooltip: format!(
                    "{}, {}{setup}\n{}",
                    names[at],
                    labelled("period", &instance.periods[period]),
                    lines_of(instance, lots)
                ),
            })
        };
        GridRow {
            name: names[at].clone(),
            cells: lots.iter().enumerate().map(cell).collect(),
            subject: None,
        }
    };
    let rows = page.zip(lots).map(row).collect();
    view.showing([Figure::Grid(Grid::by_period("Family", instance.periods.clone(), rows))])
}

//! The MULTILSB format of Akartunalı and Miller (2009): a set's plant and periods, and one
//! instance's demand. It has family setups, and a backlog that may remain at the end.

use crate::factory::draft::{cells, numbered};
use crate::factory::numbers::{Numbers, only};
use crate::production::Draft;
use crate::production::schema::{ITEMS, OPERATIONS, RESOURCES, SETTINGS, SETUP_FAMILIES};
use crate::tables::files::TextFile;
use crate::tables::{Book, InputError};
use std::collections::BTreeMap;

const GIVE_THREE: &str =
    "Give a set's multilsb_data.txt and periods.txt, and the demand.txt of one of its instances.";
/// Machines and families may have any numbers.
const ANY: usize = 1_000_000;

fn is_plant(file: &TextFile) -> bool {
    file.text.trim_start().starts_with("RU:") && file.text.contains("RUT:")
}

fn is_periods(file: &TextFile) -> bool {
    file.text.lines().take(3).any(|line| line.starts_with("NT:"))
}

pub(super) fn read(files: &[TextFile]) -> Option<Result<Book, InputError>> {
    files.iter().any(is_plant).then(|| book(files))
}

fn block(
    plant: &mut Numbers,
    sorts: [(usize, &str); 2],
    value: &str,
) -> Result<Vec<(usize, usize, f64)>, InputError> {
    plant.text(&format!("the heading of each {}'s {}", sorts[0].1, sorts[1].1))?;
    plant.pairs(sorts, value)
}

/// By period and end item.
fn demand(files: &[TextFile], items: usize) -> Result<Vec<Vec<f64>>, InputError> {
    let mut file =
        only(files, "the demand", GIVE_THREE, |file| !is_plant(file) && !is_periods(file))?;
    let mut rows = vec![file.any_row("the demand in period 1")?];
    file.position(rows[0].len() as f64, items, "number of end items")?;
    while file.has_numbers() {
        rows.push(file.row(rows[0].len(), &format!("the demand in period {}", rows.len() + 1))?);
    }
    file.end()?;
    let periods = only(files, "the number of periods", GIVE_THREE, is_periods)?.labelled("NT:")?;
    let found = rows.len();
    (found as f64 == periods).then_some(rows).ok_or_else(|| {
        file.error(format!("found the demand of {found} periods, where the set has {periods}"))
    })
}

fn book(files: &[TextFile]) -> Result<Book, InputError> {
    let mut plant = only(files, "the plant", GIVE_THREE, is_plant)?;
    let (utilisation, rule, backlog_factor) =
        (plant.labelled("RU:")?, plant.labelled("RUT:")?, plant.labelled("BC:")?);
    let operations = block(&mut plant, [(ANY, "item"), (ANY, "machine")], "unit time")?;
    let items = operations.len();
    let members = block(&mut plant, [(items, "item"), (ANY, "family")], "1")?;
    let setups = block(&mut plant, [(ANY, "family"), (ANY, "machine")], "setup time")?;
    let mut links = Vec::new();
    plant.text("the heading of each item's parent")?;
    while plant.has_numbers() {
        let link = plant.row(2, "component and parent")?;
        links.push((
            plant.position(link[1], items, "parent")?,
            plant.position(link[0], items, "component")?,
            1.0,
        ));
    }
    let structure = plant.structure(items, links)?;
    plant.text("the heading of the holding costs")?;
    let holding_costs =
        structure.rolled_up(plant.listed(items, "item", 1, "its echelon holding cost")?.concat());
    plant.end()?;

    let demand = demand(files, items)?;
    let due = |item: usize| demand.iter().map(move |row| row.get(item).copied().unwrap_or(0.0));
    let needs = structure
        .exploded((0..items).map(|item| due(item).sum::<f64>() / demand.len() as f64).collect());
    let mut draft = Draft::with_numbered_periods(demand.len());
    draft.add(&SETTINGS, cells! { final_backlog: "allowed" });
    for (item, &holding_cost) in holding_costs.iter().enumerate() {
        let backlog_cost = (item < demand[0].len()).then_some(backlog_factor * holding_cost);
        draft.add(
            &ITEMS,
            cells! { item: numbered(item), holding_cost: holding_cost, backlog_cost: backlog_cost },
        );
        draft.add_demand(&numbered(item), due(item));
    }
    // By machine, the time to run the mean demand and to set up every family.
    let mut loads: BTreeMap<usize, (f64, f64)> = BTreeMap::new();
    for (item, machine, unit_time) in operations {
        loads.entry(machine).or_default().0 += unit_time * needs.get(item).unwrap_or(&0.0);
        let family =
            members.iter().find(|member| member.0 == item).map(|member| numbered(member.1));
        draft.add(&OPERATIONS, cells! { item: numbered(item), resource: numbered(machine), unit_time: unit_time, setup_family: family });
    }
    for (family, machine, setup_time) in setups {
        loads.entry(machine).or_default().1 += setup_time;
        draft.add(&SETUP_FAMILIES, cells! { setup_family: numbered(family), resource: numbered(machine), setup_time: setup_time });
    }
    for (machine, (run, setup)) in loads {
        draft.add(&RESOURCES, cells! { resource: numbered(machine) });
        let time =
            if rule == 1.0 { (run + setup) / utilisation } else { run + setup / utilisation };
        draft.add_capacity(&numbered(machine), std::iter::repeat(time));
    }
    for &(parent, component, quantity) in &structure.links {
        draft.add_link(&numbered(parent), &numbered(component), quantity, None);
    }
    Ok(draft.into_book())
}

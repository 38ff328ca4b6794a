//! The personal-care plant of Araujo, Birgin, Kawamura and Ronconi: unlike lines with changeover
//! matrices, minimum lots, a warehouse and backlog. Its sub-periods become a cap on lots.

use super::read_if_begins_with;
use crate::factory::draft::{cells, numbered};
use crate::factory::numbers::Numbers;
use crate::sequencing::Draft;
use crate::sequencing::schema::{CHANGEOVERS, ITEMS, OPERATIONS, RESOURCES, SETTINGS};
use crate::tables::files::TextFile;
use crate::tables::{Book, InputError};

type Rows = Vec<Vec<f64>>;

pub fn read(name: &str, text: &str) -> Option<Result<Book, Vec<InputError>>> {
    read_if_begins_with(TextFile { name, text }, &[4, 1], book)
}

/// A row for each machine, with a value for each of its items.
fn by_machine(file: &mut Numbers, made: &[Vec<usize>], what: &str) -> Result<Rows, InputError> {
    made.iter()
        .zip(1..)
        .map(|(items, machine)| file.row(items.len(), &format!("the {what} of machine {machine}")))
        .collect()
}

fn matrices(file: &mut Numbers, made: &[Vec<usize>], what: &str) -> Result<Vec<Rows>, InputError> {
    let matrix = |(items, machine): (&Vec<usize>, usize)| {
        items
            .iter()
            .map(|_| file.row(items.len(), &format!("the {what} of machine {machine}")))
            .collect()
    };
    made.iter().zip(1..).map(matrix).collect()
}

fn book(file: &mut Numbers) -> Result<Book, InputError> {
    let head = file.row(4, "the items, periods, sub-periods and machines")?;
    let [items, periods, machines] = file.sizes([head[0], head[1], head[3]])?;
    let lots = head[2] / head[1];
    if lots.fract() != 0.0 || lots == 0.0 {
        return Err(
            file.error(format!("{} sub-periods cannot be shared among {periods} periods", head[2]))
        );
    }
    let (mut draft, warehouse) =
        (Draft::with_numbered_periods(periods), file.row(1, "the warehouse capacity")?[0]);
    draft.add(&SETTINGS, cells! { final_backlog: "allowed", warehouse_capacity: warehouse, max_lots_per_period: lots });
    let mut made: Vec<Vec<usize>> = Vec::new();
    for machine in 1..=machines {
        let listed = file.any_row(&format!("the items of machine {machine}"))?;
        made.push(
            listed
                .into_iter()
                .map(|item| file.position(item, items, "item"))
                .collect::<Result<_, _>>()?,
        );
    }
    let min_runs = by_machine(file, &made, "minimum lots")?;
    for machine in 0..machines {
        draft.add(&RESOURCES, cells! { resource: numbered(machine) });
        draft.add_capacity(
            &numbered(machine),
            file.row(periods, &format!("the capacities of machine {}", machine + 1))?,
        );
    }
    let unit_times = by_machine(file, &made, "unit times")?;
    let (stocks, backlogs) =
        (file.row(items, "the opening stocks")?, file.row(items, "the opening backlogs")?);
    for item in 0..items {
        draft.add_demand(
            &numbered(item),
            file.row(periods, &format!("the demand of item {}", item + 1))?,
        );
    }
    let times = matrices(file, &made, "setup times")?;
    let (holding, backlog) =
        (file.row(items, "the holding costs")?, file.row(items, "the backlog costs")?);
    let (unit_costs, costs) =
        (by_machine(file, &made, "production costs")?, matrices(file, &made, "setup costs")?);
    file.end()?;
    for at in 0..items {
        draft.add(&ITEMS, cells! { item: numbered(at), holding_cost: holding[at], backlog_cost: backlog[at], initial_stock: stocks[at], initial_backlog: backlogs[at] });
    }
    for (machine, items) in made.iter().enumerate() {
        let resource = numbered(machine);
        for (from, &item) in items.iter().enumerate() {
            let (unit_time, unit_cost, min_run) =
                (unit_times[machine][from], unit_costs[machine][from], min_runs[machine][from]);
            draft.add(&OPERATIONS, cells! { item: numbered(item), resource: &resource, unit_time: unit_time, unit_cost: unit_cost, min_run: min_run });
            for (to, &next) in items.iter().enumerate().filter(|&(to, _)| to != from) {
                let (time, cost) = (times[machine][from][to], costs[machine][from][to]);
                draft.add(&CHANGEOVERS, cells! { from_item: numbered(item), to_item: numbered(next), resource: &resource, setup_time: time, setup_cost: cost });
            }
        }
    }
    Ok(draft.into_book())
}

//! The format of Tempelmeier and Buschkühl (2009): five files make one instance, with setup
//! carry-over and with components that are needed a period ahead.

use crate::factory::draft::{cells, numbered};
use crate::factory::numbers::{Numbers, only};
use crate::production::Draft;
use crate::production::schema::{ITEMS, OPERATIONS, RESOURCES};
use crate::tables::files::TextFile;
use crate::tables::{Book, InputError};

const GIVE_FIVE: &str =
    "Give one each of the .dat, .dem, .sco, .set and .cap files of Tempelmeier and Buschkühl.";
/// What each file has, and the words in its closing comments that say so.
const PARTS: [(&str, &str); 5] = [
    ("the items (.dat)", "product id component"),
    ("the demand (.dem)", "demand for all items"),
    ("the setup costs (.sco)", "setup cost"),
    ("the setup times (.set)", "setup time"),
    ("the capacities (.cap)", "capacity of each period"),
];

fn says(file: &TextFile, words: &str) -> bool {
    let is_field = |line: &&str| {
        line.strip_prefix('#')
            .is_some_and(|rest| rest.starts_with(|letter: char| letter.is_ascii_digit()))
    };
    let mut comments =
        file.text.lines().rev().map(str::trim).filter(|line| !line.is_empty()).take_while(is_field);
    comments.any(|line| line.to_lowercase().contains(words))
}

pub(super) fn read(files: &[TextFile]) -> Option<Result<Book, InputError>> {
    files.iter().any(|file| PARTS.iter().any(|(_, words)| says(file, words))).then(|| book(files))
}

fn by_item(mut file: Numbers, items: usize, what: &str) -> Result<Vec<f64>, InputError> {
    let rows = file.listed(items, "item", 1, what)?;
    file.end().map(|()| rows.concat())
}

fn book(files: &[TextFile]) -> Result<Book, InputError> {
    let [plant, demand, costs, times, capacity] =
        PARTS.map(|(what, words)| only(files, what, GIVE_FIVE, |file| says(file, words)));
    let (mut plant, mut demand, mut capacity) = (plant?, demand?, capacity?);
    let mut count = |what: &str| plant.row(1, &format!("the number of {what}")).map(|row| row[0]);
    let (items, resources, periods) = (count("items")?, count("resources")?, count("periods")?);
    let [items, periods, resources] = plant.sizes([items, periods, resources])?;
    let (setup_costs, setup_times) =
        (by_item(costs?, items, "its setup cost")?, by_item(times?, items, "its setup time")?);
    demand.row(items + 1, "the number of items and each item's number")?;
    let due = demand.listed(periods, "period", items, "the demand of each item")?;
    let stocks = demand.listed(items, "item", 2, "its opening stock and preproduction")?;
    if let Some(item) = stocks.iter().position(|stock| stock[1] > 0.0) {
        return Err(demand.error(format!(
            "item {} has a preproduction, whose meaning is not published",
            item + 1
        )));
    }

    let mut draft = Draft::with_numbered_periods(periods);
    for (at, row) in plant
        .listed(items, "item", 3, "its holding cost, unit time and resource")?
        .into_iter()
        .enumerate()
    {
        let (item, resource) = (
            numbered(at),
            numbered(plant.position(row[2], resources, &format!("resource of item {}", at + 1))?),
        );
        draft.add(
            &ITEMS,
            cells! { item: &item, holding_cost: row[0], initial_stock: stocks[at][0] },
        );
        draft.add(&OPERATIONS, cells! { item: &item, resource: resource, unit_time: row[1], setup_time: setup_times[at], setup_cost: setup_costs[at] });
        draft.add_demand(&item, due.iter().map(|due| due[at]));
    }
    for _ in 0..plant.row(1, "the number of links")?[0] as usize {
        let link = plant.row(4, "component, parent, quantity and lead time")?;
        let (component, parent) = (
            plant.position(link[0], items, "component")?,
            plant.position(link[1], items, "parent")?,
        );
        draft.add_link(&numbered(parent), &numbered(component), link[2], Some(link[3]));
    }
    for (resource, times) in capacity
        .listed(resources, "resource", periods, "its capacity in each period")?
        .into_iter()
        .enumerate()
    {
        draft.add(&RESOURCES, cells! { resource: numbered(resource), setup_carry_over: "yes" });
        draft.add_capacity(&numbered(resource), times);
    }
    [plant, demand, capacity].iter_mut().try_for_each(Numbers::end)?;
    Ok(draft.into_book())
}

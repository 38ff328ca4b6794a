//! The format of Stadtler and Sürie: a folder of small files for each instance. Setup costs and
//! capacities are not stored, and follow from the mean demand.

use crate::factory::draft::{cells, numbered};
use crate::factory::numbers::only;
use crate::production::Draft;
use crate::production::schema::{EXTRA_RESOURCES, ITEMS, OPERATIONS, RESOURCES};
use crate::tables::files::TextFile;
use crate::tables::{Book, InputError};
use std::collections::BTreeMap;

const GIVE_THE_FOLDER: &str =
    "Give the folder of one Stadtler and Sürie instance, with all its files.";

pub(super) fn read(files: &[TextFile]) -> Option<Result<Book, InputError>> {
    let names = ["index.prn", "p-bedarf.prn", "direkt-b.prn"];
    files.iter().any(|file| names.iter().any(|name| file.is_named(name))).then(|| book(files))
}

fn book(files: &[TextFile]) -> Result<Book, InputError> {
    let file = |name: &str| {
        only(files, &format!("the name {name}"), GIVE_THE_FOLDER, |file| file.is_named(name))
    };
    let mut index = file("INDEX.PRN")?;
    let sizes = index.row(3, "the numbers of items, periods and resources")?;
    let [items, periods, resources] = index.sizes([sizes[0], sizes[1], sizes[2]])?;
    let demand =
        file("p-bedarf.prn")?.all(items * periods, "the demand of each item in each period")?;
    let by_item =
        |name: &str, what: &str| file(name)?.all(items, &format!("the {what} of each item"));
    let (opening, closing) =
        (by_item("L0.PRN", "opening stock")?, by_item("LT.PRN", "closing stock")?);
    let (added_holding, cycles) = (
        by_item("ZFKOEF.PRN", "echelon holding cost")?,
        by_item("tbo.prn", "time between orders")?,
    );
    let overtime_costs =
        file("UEBER-KS.PRN")?.all(resources, "the overtime cost of each resource")?;
    let utilisations = file("auslast.prn")?.all(resources, "the utilisation of each resource")?;

    let mut bom = file("direkt-b.prn")?;
    let links = bom.pairs([(items, "component"), (items, "parent")], "quantity")?;
    bom.end()?;
    let structure = bom.structure(
        items,
        links
            .into_iter()
            .map(|(component, parent, quantity)| (parent, component, quantity))
            .collect(),
    )?;
    let needs = structure.exploded(by_item("mitt_bed.prn", "mean demand")?);
    // By item and resource, the unit time and the setup time.
    let mut times: BTreeMap<(usize, usize), [f64; 2]> = BTreeMap::new();
    for (at, name) in ["prodkoef.prn", "ruestz.PRN"].into_iter().enumerate() {
        let mut rows = file(name)?;
        for (resource, item, time) in
            rows.pairs([(resources, "resource"), (items, "item")], "time")?
        {
            times.entry((item, resource)).or_default()[at] = time;
        }
        rows.end()?;
    }

    let mut draft = Draft::with_numbered_periods(periods);
    for (item, holding_cost) in structure.rolled_up(added_holding.clone()).into_iter().enumerate() {
        let [initial_stock, closing_stock] =
            [opening[item], closing[item]].map(|stock| (stock > 0.0).then_some(stock));
        draft.add(&ITEMS, cells! { item: numbered(item), holding_cost: holding_cost, initial_stock: initial_stock, closing_stock: closing_stock });
        draft.add_demand(&numbered(item), demand[item * periods..].iter().copied());
    }
    let (mut loads, mut last_item) = (vec![0.0; resources], None);
    for (&(at, resource), &[unit_time, setup_time]) in &times {
        loads[resource] += unit_time * needs[at] + setup_time;
        let (item, resource) = (numbered(at), numbered(resource));
        if last_item.replace(at) == Some(at) {
            draft.add(&EXTRA_RESOURCES, cells! { item: item, also_holds: resource, unit_time: unit_time, setup_time: setup_time });
        } else {
            let setup_cost = 0.5 * added_holding[at] * cycles[at].powi(2) * needs[at];
            draft.add(&OPERATIONS, cells! { item: item, resource: resource, unit_time: unit_time, setup_time: setup_time, setup_cost: setup_cost });
        }
    }
    for (resource, load) in loads.into_iter().enumerate() {
        draft.add(
            &RESOURCES,
            cells! { resource: numbered(resource), overtime_cost: overtime_costs[resource] },
        );
        draft.add_capacity(&numbered(resource), std::iter::repeat(load / utilisations[resource]));
    }
    for &(parent, component, quantity) in &structure.links {
        draft.add_link(&numbered(parent), &numbered(component), quantity, None);
    }
    Ok(draft.into_book())
}

//! The production-routing files of Archetti and others (type 1) and of Boudia and others (type 2),
//! in their common format: lines of a key and a value, the places, and the demand.

use super::Draft;
use super::schema::{
    CUSTOMER_STOCK, DEMAND, DISTANCES, ITEMS, MOST_PLACES, OPERATIONS, PLACES, RESOURCES, VEHICLES,
};
use crate::factory::draft::{cells, numbered};
use crate::factory::numbers::Numbers;
use crate::tables::files::TextFile;
use crate::tables::{Book, Cell, InputError, quote};

/// The files' way to say that there is no limit.
const NO_LIMIT: f64 = 1e10;
const PLACE_FORM: &str = "ID X Y : h HOLDING L LIMIT L0 OPENING";

pub(super) fn read(name: &str, text: &str) -> Option<Result<Book, Vec<InputError>>> {
    let head: Vec<&str> = text.split_whitespace().take(3).collect();
    matches!(head[..], ["Type", _, "n"]).then(|| {
        book(&mut Numbers::of(&TextFile { name, text }))
            .map(|book| book.with_file(name))
            .map_err(|error| vec![error])
    })
}

fn book(file: &mut Numbers) -> Result<Book, InputError> {
    let sort = file.labelled("Type")?;
    let is_rounded = file.position(sort, 2, "type")? == 0;
    let customers = file.labelled("n")?;
    let customers = file.position(customers, MOST_PLACES - 1, "number of customers")? + 1;
    let periods = file.labelled("l")?;
    let [_, periods, _] = file.sizes([customers as f64, periods, 1.0])?;
    let (unit_cost, setup_cost, capacity) =
        (file.labelled("u")?, file.labelled("f")?, file.labelled("C")?);
    let (load_limit, vehicles) = (file.labelled("Q")?, file.labelled("k")?);
    let distance_cost = if is_rounded { 1.0 } else { file.labelled("mc")? };

    let (mut draft, item, line) =
        (Draft::with_numbered_periods(periods), Cell::from("Product"), Cell::from("Line"));
    let name = |at: usize| Cell::from(&at.to_string());
    let mut points: Vec<(f64, f64)> = Vec::new();
    for at in 0..=customers {
        let [x, y, holding_cost, most, opening] = place(file, at)?;
        let stock = cells! { item: &item, holding_cost: holding_cost, max_stock: (most < NO_LIMIT).then_some(most), initial_stock: opening };
        let owner = (at > 0).then(|| ("customer", name(at)));
        draft.add(if at == 0 { &ITEMS } else { &CUSTOMER_STOCK }, stock.into_iter().chain(owner));
        draft.add(&PLACES, cells! { place: name(at), x: x, y: y });
        for (other, point) in points.iter().enumerate().filter(|_| is_rounded) {
            draft.add(&DISTANCES, cells! { from_place: name(other), to_place: name(at), distance: (x - point.0).hypot(y - point.1).round() });
        }
        points.push((x, y));
    }
    if file.text("the demand")? != "d" {
        return Err(file.error("the line d must follow the places".to_owned()));
    }
    for (at, row) in
        file.listed(customers, "customer", periods, "its demand")?.into_iter().enumerate()
    {
        for (period, units) in row.into_iter().enumerate().filter(|&(_, units)| units > 0.0) {
            draft.add(&DEMAND, cells! { customer: name(at + 1), item: &item, period: numbered(period), quantity: units });
        }
    }
    file.end()?;
    draft.add(&RESOURCES, cells! { resource: &line });
    draft.add(&OPERATIONS, cells! { item: &item, resource: &line, unit_time: 1.0, setup_cost: setup_cost, unit_cost: unit_cost });
    draft.add_capacity(
        &line,
        (0..periods).map(|period| if period == 0 && !is_rounded { 0.0 } else { capacity }),
    );
    // No delivery is split, so a vehicle for each customer is as good as any number.
    for at in 0..(vehicles as usize).min(customers) {
        draft.add(
            &VEHICLES,
            cells! { vehicle: numbered(at), load_limit: load_limit, distance_cost: distance_cost },
        );
    }
    Ok(draft.into_book())
}

/// Its x and y, holding cost, limit and opening stock.
fn place(file: &mut Numbers, at: usize) -> Result<[f64; 5], InputError> {
    let words: Vec<&str> = file.text(&format!("place {at}"))?.split_whitespace().collect();
    let [id, x, y, ":", "h", holding_cost, "L", most, "L0", opening] = words[..] else {
        return Err(file.error(format!("the line of place {at} must read {PLACE_FORM}")));
    };
    if id.parse() != Ok(at) {
        return Err(file.error(format!("found place {} where {at} belongs", quote(id))));
    }
    let mut figures = [0.0; 5];
    for (figure, word) in figures.iter_mut().zip([x, y, holding_cost, most, opening]) {
        *figure = word
            .parse()
            .ok()
            .filter(|it: &f64| it.is_finite())
            .ok_or_else(|| file.error(format!("{} is not a number", quote(word))))?;
    }
    Ok(figures)
}

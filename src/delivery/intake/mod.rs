//! What an export of customers and their orders needs beyond a factory's.

mod to_order;

use super::schema::{FORECAST, ITEMS_TO_STOCK, NOT_MODELLED};
use crate::factory::intake as factory;
use crate::factory::schema::feeds::{
    DOWNTIME, HOLIDAYS, PURCHASE_ORDERS, SHIFTS, STOCK, SUPPLIERS, WORK_ORDERS,
};
use crate::tables::import::{Import, Intake, KEEP, Sheets};
use crate::tables::spelling::heading::words;
use crate::tables::spelling::time::read_open_window;
use crate::tables::spelling::unit::Base;
use crate::tables::spelling::words::list;
use crate::tables::{Cell, Findings, Question, Sheet, quote};
use std::collections::HashSet;

pub(super) const IMPORT: Import = Import {
    feeds: &[
        &STOCK,
        &FORECAST,
        &PURCHASE_ORDERS,
        &WORK_ORDERS,
        &SUPPLIERS,
        &SHIFTS,
        &HOLIDAYS,
        &DOWNTIME,
    ],
    not_modelled: NOT_MODELLED,
    prepare,
    complete,
    doubt,
};

const PLANT_WORDS: &[&str] = list!(
    "depot plant factory hub warehouse dc base works bakery brewery dairy kitchen werk lager \
     zentrale backerei usine entrepot fabrica planta almacen"
);
const MOST_PLACES_OFFERED: usize = 8;

fn prepare(intake: &mut Intake) {
    factory::prepare(intake);
    if !factory::makes_to_order(&intake.sheets) {
        intake.sheets.read_as(&ITEMS_TO_STOCK);
    }
    intake.sheets.edit("places", |places, _| {
        for row in 0..places.rows.len() {
            let text = places.cell(row, "window").text().into_owned();
            let ends = match read_open_window(&text) {
                _ if ["", "-", "any", "anytime", "any time"]
                    .contains(&text.trim().to_lowercase().as_str()) =>
                {
                    continue;
                }
                Some((from, to)) => [from, to].map(|end| {
                    end.map_or(Cell::Empty, |hour| Cell::Measured(hour, Base::CLOCK.into()))
                }),
                None => {
                    let cause = format!("{} is no window", quote(&text));
                    intake.findings.errors.push(places.error_in(
                        row,
                        "window",
                        cause,
                        "Write it as in 06:00-07:30.",
                    ));
                    continue;
                }
            };
            ["opens", "closes"]
                .into_iter()
                .zip(ends)
                .for_each(|(column, end)| places.put(row, column, end));
        }
    });
}

fn complete(intake: &mut Intake) {
    let customers = customers(&intake.sheets);
    let is_theirs =
        |stock: &Sheet, row: usize| customers.contains(&*stock.cell(row, "location").text());
    intake.sheets.edit("customer_stock", |theirs, others| {
        let stock = others.get(STOCK.name);
        for row in (0..stock.rows.len()).filter(|&row| is_theirs(stock, row)) {
            let columns =
                [("customer", "location"), ("item", "item"), ("initial_stock", "quantity")];
            theirs.push(columns.map(|(own, its)| (own, stock.cell(row, its).clone())));
        }
    });
    intake.sheets.edit(STOCK.name, |stock, _| {
        stock.retain_rows(
            &(0..stock.rows.len()).map(|row| !is_theirs(stock, row)).collect::<Vec<_>>(),
        );
    });
    factory::complete(intake);
    if intake.is_export && factory::makes_to_order(&intake.sheets) {
        to_order::complete(intake);
    }
}

/// The places that are known to be none of the plant's.
fn customers(sheets: &Sheets) -> HashSet<String> {
    let tables =
        ["demand", FORECAST.name, "customer_stock", "fixed_routes"].map(|table| sheets.get(table));
    let names = |sheet: &Sheet| {
        (0..sheet.rows.len())
            .map(|row| sheet.cell(row, "customer").text().into_owned())
            .collect::<Vec<_>>()
    };
    tables.into_iter().flat_map(names).filter(|name| !name.is_empty()).collect()
}

/// The first place is the plant, unless another is more like it.
fn doubt(sheets: &mut Sheets, findings: &mut Findings) {
    sheets.doubt_no_demand(&["demand"], findings);
    let (places, customers) = (sheets.get("places"), customers(sheets));
    let name = |row: usize| places.cell(row, "place").text().into_owned();
    let is_like_plant =
        |row: usize| words(&name(row)).iter().any(|word| PLANT_WORDS.contains(&word.as_str()));
    let has_window = |row: usize| {
        ["closes", "service_time"].iter().any(|it| places.cell(row, it).number() > Some(0.0))
    };
    let mut free: Vec<usize> =
        (0..places.rows.len()).filter(|&row| !customers.contains(&name(row))).collect();
    free.sort_by_key(|&row| (has_window(row), !is_like_plant(row)));
    let is_plain = match free[..] {
        [] | [0] => true,
        [0, next, ..] => {
            (is_like_plant(0) && !is_like_plant(next)) || (has_window(next) && !has_window(0))
        }
        _ => false,
    };
    if is_plain || !sheets.setting("plant").is_empty() {
        return;
    }
    let choice = |&row: &usize| {
        (
            if row == 0 { KEEP.to_owned() } else { name(row) },
            format!("{} is the plant", quote(&name(row))),
        )
    };
    let mut choices: Vec<_> = free.iter().take(MOST_PLACES_OFFERED).map(choice).collect();
    choices.extend(choices.iter().all(|it| it.0 != KEEP).then(|| choice(&0)));
    let error = places.error_in(
        free[0],
        "place",
        "it is not plain which place is the plant".to_owned(),
        "Name it in the setting plant.",
    );
    let answer = findings.ask(Question::new("plant", error, choices));
    if answer != KEEP {
        sheets.set("plant", &answer);
    }
}

//! The unit that each item is counted in, which all its quantities are converted to.

use super::ask_factor;
use crate::tables::import::intake::Sheets;
use crate::tables::import::states::UOM;
use crate::tables::spelling::name::loose;
use crate::tables::spelling::unit::{Base, Dimension, Unit};
use crate::tables::{Column, Findings, Measure, Sheet};
use std::collections::HashMap;

/// The columns that may name whose quantity a row has.
const OWNERS: [&str; 3] = ["component", "item", "device"];
const ITEMS: &str = "items";
const UNIT: &str = "unit";

/// By item, as the user writes it. An item without one takes the first that is stated for it.
pub(super) struct ItemUnits(HashMap<String, String>);

impl ItemUnits {
    pub fn new(sheets: &Sheets) -> Self {
        let items = sheets.get(ITEMS);
        let stated = (0..items.rows.len()).filter(|&row| !items.cell(row, UNIT).is_empty());
        let pair =
            |row: usize| [OWNERS[1], UNIT].map(|it| items.cell(row, it).text().into_owned()).into();
        Self(stated.map(pair).collect())
    }

    pub fn has_column(sheet: &Sheet) -> bool {
        sheet.fills(UOM.name)
    }

    /// How many of the item's units one of `base` is, or without that one of the row's unit.
    pub fn factor(
        &mut self,
        (sheet, row, column): (&Sheet, usize, &Column),
        base: Option<Base>,
        findings: &mut Findings,
    ) -> f64 {
        let of_row = matches!(column.measure, Measure::Quantity | Measure::MoneyPerUnit);
        let in_row = Some(sheet.cell(row, UOM.name).text()).filter(|it| of_row && !it.is_empty());
        let item = OWNERS.iter().map(|it| sheet.cell(row, it)).find(|cell| !cell.is_empty());
        let base = base.filter(|&base| base != Base::ANY);
        let (Some(from), Some(item)) = (base.map(|it| it.name().into()).or(in_row), item) else {
            return 1.0;
        };
        let (from, item): (&str, _) = (&from, item.text());
        let to = self.0.entry(item.to_string()).or_insert_with(|| from.to_owned());
        let [own, its] = [from, to]
            .map(|text| Unit::read(text).filter(|it| it.per.is_none() && it.over.is_none()));
        let converted = own
            .zip(its)
            .and_then(|(own, its)| Some(own.of?.in_units_of(its.of?)? * own.scale() / its.scale()));
        // A column "Unit" may be that of the row's times.
        if from == to
            || loose(from) == loose(to)
            || own.is_some_and(|it| it.counts(Dimension::Time))
        {
            return 1.0;
        }
        converted.unwrap_or_else(|| {
            let place = sheet.error_in(row, column.name, String::new(), "");
            ask_factor(
                format!("unit:{item}:{from}"),
                (&format!("{from} of {item}"), to),
                1.0,
                place,
                findings,
            )
        })
    }

    /// So that plans show their quantities in it.
    pub fn write_back(&self, sheets: &mut Sheets) {
        if !self.0.is_empty() && sheets.knows(ITEMS, UNIT) {
            sheets.edit(ITEMS, |items, _| {
                for row in 0..items.rows.len() {
                    let unit = self.0.get(&*items.cell(row, OWNERS[1]).text());
                    items.put(row, UNIT, unit);
                }
            });
        }
    }
}

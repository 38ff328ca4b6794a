//! Changeovers that go by a colour, an allergen or a family, wherever an export lists them.

use super::{name, names_in, number, rows_by};
use crate::factory::schema::{ATTRIBUTE_CHANGEOVERS, ATTRIBUTES, CHANGEOVER_TABLES};
use crate::tables::import::Intake;
use crate::tables::spelling::name::loose;
use crate::tables::{Cell, Sheet, without_noise};
use std::collections::{BTreeSet, HashMap};

const TABLE: &str = ATTRIBUTE_CHANGEOVERS.name;

pub(super) fn gather(intake: &mut Intake) {
    if !intake.is_export || !intake.sheets.knows(TABLE, "from_value") {
        return;
    }
    // By loose spelling, each value as the items first have it.
    let mut values = HashMap::new();
    intake.sheets.edit("items", |items, _| {
        for (attribute, row) in ATTRIBUTES
            .iter()
            .flat_map(|it| (0..items.rows.len()).map(move |row| (it, row)))
            .collect::<Vec<_>>()
        {
            let given = name(items, row, attribute);
            if !given.is_empty() {
                items.put(row, attribute, &*values.entry(loose(&given)).or_insert(given));
            }
        }
    });
    let items = names_in(intake.sheets.get("items"), "item");
    for schema in CHANGEOVER_TABLES {
        let mut moved = Sheet::default();
        intake.sheets.edit(schema.name, |sheet, _| {
            let ends = |row: usize| ["from_item", "to_item"].map(|column| name(sheet, row, column));
            let is_value = |end: &String| !items.contains(end) && values.contains_key(&loose(end));
            // A matrix may have colours that no item has at present.
            let has_values = (0..sheet.rows.len()).any(|row| ends(row).iter().all(is_value));
            let is_moved =
                |row: usize| has_values && ends(row).iter().all(|end| !items.contains(end));
            let are_moved: Vec<bool> = (0..sheet.rows.len()).map(is_moved).collect();
            if has_values {
                moved.clone_from(sheet);
                moved.retain_rows(&are_moved);
                sheet.retain_rows(&are_moved.iter().map(|it| !it).collect::<Vec<_>>());
            }
        });
        if !moved.rows.is_empty() {
            moved.columns.splice(..2, ["from_value", "to_value"].map(str::to_owned));
            intake.sheets.edit(TABLE, |sheet, _| sheet.append(moved));
        }
    }
    intake.sheets.edit(TABLE, |sheet, _| {
        for (row, column) in
            (0..sheet.rows.len()).flat_map(|row| [(row, "from_value"), (row, "to_value")])
        {
            if let Some(value) = values.get(&loose(&name(sheet, row, column))) {
                sheet.put(row, column, value);
            }
        }
    });
    if !intake.sheets.get(TABLE).rows.is_empty() {
        intake.findings.assume(
            "A change of colour, allergen or family comes on top of the operation's own setup."
                .to_owned(),
        );
        derive_costs(intake);
    }
}

/// As for setups, from each machine's rate.
fn derive_costs(Intake { sheets, findings, .. }: &mut Intake) {
    sheets.edit(TABLE, |sheet, others| {
        let [items, operations, resources] =
            ["items", "operations", "resources"].map(|it| others.get(it));
        if sheet.fills("setup_cost") || sheet.fills("resource") || !resources.fills("hourly_cost") {
            return;
        }
        let (item_rows, resource_rows) = (rows_by(items, "item"), rows_by(resources, "resource"));
        let has_value = |row: &usize| {
            let item = item_rows.get(&name(operations, *row, "item"));
            item.is_some_and(|&at| ATTRIBUTES.iter().any(|it| !items.cell(at, it).is_empty()))
        };
        let machines: BTreeSet<String> = (0..operations.rows.len())
            .filter(has_value)
            .map(|row| name(operations, row, "resource"))
            .collect();
        let listed = sheet.rows.len();
        for machine in &machines {
            let Some(rate) =
                resource_rows.get(machine).and_then(|&at| number(resources, at, "hourly_cost"))
            else {
                continue;
            };
            for row in 0..listed {
                let Some(time) = number(sheet, row, "setup_time") else { continue };
                let same = ["from_value", "to_value", "attribute"]
                    .map(|it| (it, sheet.cell(row, it).clone()));
                sheet.push(same.into_iter().chain([
                    ("resource", Cell::from(machine)),
                    ("setup_cost", without_noise(rate * time).into()),
                ]));
            }
        }
        findings.assume(
            "The cost of such a change is derived: its time times the machine's rate.".to_owned(),
        );
    });
}

//! What becomes of the rules in a spreadsheet that making to order lacks.

use crate::delivery::schema::refusals::{MakeTo, REFUSALS, Roles, When};
use crate::tables::import::Intake;
use crate::tables::{Cell, LEFT_OUT, Question, SKIP, Sheet};
use std::collections::HashSet;

pub(super) fn complete(intake: &mut Intake) {
    take_minimum_lots_as_runs(intake);
    leave_out_what_is_refused(intake);
}

fn items_in(sheet: &Sheet, is_meant: impl Fn(usize) -> bool) -> HashSet<String> {
    let rows = (0..sheet.rows.len()).filter(|&row| is_meant(row));
    rows.map(|row| sheet.cell(row, "item").text().into_owned()).collect()
}

/// A spreadsheet has no version, and to order its least lot can only mean the least run.
fn take_minimum_lots_as_runs(intake: &mut Intake) {
    let (made, mut is_moved) = (items_in(intake.sheets.get("operations"), |_| true), false);
    intake.sheets.edit("items", |items, _| {
        for row in 0..items.rows.len() {
            let [lot, run] = ["min_lot", "min_run"].map(|it| items.cell(row, it).number());
            let is_made = made.contains(&*items.cell(row, "item").text());
            if let Some(lot) = lot.filter(|&lot| lot > 0.0 && is_made) {
                items.put(row, "min_run", lot.max(run.unwrap_or(0.0)));
                items.put(row, "min_lot", Cell::Empty);
                is_moved = true;
            }
        }
    });
    if is_moved {
        let note = "The min_lot of an item that is made is the least between two changeovers.";
        intake.findings.assume(note.to_owned());
    }
}

/// An export has the whole plant, of which a day's orders need only a part. So it is asked about.
fn leave_out_what_is_refused(Intake { sheets, findings, .. }: &mut Intake) {
    let items = sheets.get("items");
    let roles = Roles {
        products: &items_in(sheets.get("operations"), |_| true)
            | &items_in(sheets.get("demand"), |_| true),
        priced: items_in(items, |row| !items.cell(row, "purchase_price").is_empty()),
    };
    let optional = REFUSALS.iter().filter(|it| !matches!(it.when, When::Zero));
    for refusal in optional.filter(|it| it.make_to == MakeTo::Order) {
        let (table, column) = (refusal.table.name, refusal.column);
        sheets.edit(table, |sheet, _| {
            let text = |row: usize, column: &str| match sheet.cell(row, column) {
                cell if column == "item" || column == "component" => cell.text().into_owned(),
                cell => cell.text().to_lowercase(),
            };
            let is_kept = |row: usize| !refusal.meets(|column| text(row, column), &roles);
            let kept: Vec<bool> = (0..sheet.rows.len()).map(is_kept).collect();
            let Some(first) = kept.iter().position(|is_kept| !is_kept) else { return };
            let error = sheet.error_in(first, column, refusal.cause(), refusal.remedy());
            let topic = format!("rule:{table}_{column}");
            findings.ask(Question::new(topic, error, [(SKIP, "Plan without it")]));
            findings.assume(format!("{LEFT_OUT}{column} ({table})."));
            if refusal.is_of_rows() {
                return sheet.retain_rows(&kept);
            }
            (0..kept.len())
                .filter(|&row| !kept[row])
                .for_each(|row| sheet.put(row, column, Cell::Empty));
        });
    }
}

//! Bills of materials and routings in several versions, and a recipe's base quantity and scrap.

use super::{groups_by, name, number};
use crate::tables::import::states::drop_rows;
use crate::tables::import::{Intake, KEEP};
use crate::tables::spelling::state::yes_or_no;
use crate::tables::{Findings, Question, Sheet, quote, without_noise};

pub(super) fn choose_versions(intake: &mut Intake) {
    let Intake { sheets, findings, timeline, .. } = intake;
    for (table, owner) in [("bom", "parent"), ("operations", "item")] {
        sheets.edit(table, |sheet, _| {
            if sheet.fills("valid_from") || sheet.fills("valid_to") {
                let start = timeline.first_day();
                let is_valid = |row: usize| {
                    let [from, to] = ["valid_from", "valid_to"]
                        .map(|it| Some(timeline.date_in(sheet, row, it, findings)?.date()));
                    from.is_none_or(|from| from <= start) && to.is_none_or(|to| to >= start)
                };
                let valid: Vec<bool> = (0..sheet.rows.len()).map(is_valid).collect();
                drop_rows(sheet, findings, |_, row| {
                    (!valid[row]).then(|| format!("not valid on {start}"))
                });
            }
            if sheet.fills("version") || (table == "bom" && sheet.fills("default")) {
                keep_one_version(sheet, owner, findings);
            }
        });
    }
}

fn keep_one_version(sheet: &mut Sheet, owner: &str, findings: &mut Findings) {
    let mut is_kept = vec![true; sheet.rows.len()];
    for mut rows in groups_by(sheet, owner) {
        let is_default = |row: &usize| yes_or_no(&name(sheet, *row, "default")) == Some(true);
        if rows.iter().any(is_default) {
            rows.iter().for_each(|row| is_kept[*row] = is_default(row));
            rows.retain(is_default);
        }
        // "V10" comes after "V9".
        let version = |row: &usize| Some(name(sheet, *row, "version")).map(|it| (it.len(), it));
        let (oldest, latest) =
            (rows.iter().filter_map(version).min(), rows.iter().filter_map(version).max());
        if oldest == latest {
            continue;
        }
        let cause =
            format!("{} has several versions in force", quote(&name(sheet, rows[0], owner)));
        let error =
            sheet.error_in(rows[0], "version", cause, "Keep one, or mark it in a column Default.");
        let choices = [
            ("latest", "The highest version holds"),
            ("oldest", "The lowest version holds"),
            (KEEP, "All rows hold"),
        ];
        let chosen = match findings
            .ask(Question::new(format!("versions:{}", sheet.name), error, choices))
            .as_str()
        {
            KEEP => continue,
            "oldest" => oldest,
            _ => latest,
        };
        rows.iter().for_each(|row| is_kept[*row] = version(row) == chosen);
    }
    drop_rows(sheet, findings, |_, row| (!is_kept[row]).then(|| "of other versions".to_owned()));
}

pub(super) fn fold_into_quantities(intake: &mut Intake) {
    let Intake { sheets, findings, .. } = intake;
    sheets.edit("bom", |bom, _| {
        let (has_base, has_scrap) = (bom.fills("base_quantity"), bom.fills("scrap"));
        for row in (0..bom.rows.len()).filter(|_| has_base || has_scrap) {
            let base =
                bom.cell(row, "base_quantity").figure().filter(|&base| base > 0.0).unwrap_or(1.0);
            let factor = (1.0 + number(bom, row, "scrap").unwrap_or(0.0)) / base;
            if let Some(quantity) = number(bom, row, "quantity") {
                bom.put(row, "quantity", without_noise(quantity * factor));
            }
        }
        if has_base {
            findings
                .assume(format!("{}: each quantity is divided by its base quantity.", bom.place()));
        }
        if has_scrap {
            findings
                .assume(format!("{}: each quantity is raised by its share of scrap.", bom.place()));
        }
    });
    sheets.edit("items", |items, _| {
        for row in 0..items.rows.len() {
            if let Some(good) = number(items, row, "yield")
                .filter(|_| items.find("scrap").is_some() && items.cell(row, "scrap").is_empty())
            {
                items.put(row, "scrap", without_noise(1.0 - good));
            }
        }
        if items.fills("yield") && items.find("scrap").is_none() {
            super::sourcing::leave_out(
                "yields",
                items.error_in(0, "yield", String::new(), ""),
                findings,
            );
        }
    });
}

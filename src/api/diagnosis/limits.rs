//! The groups that a column of numbers or a setting makes.

use super::group::{Action, Blame, Edit, FACTORS, Group};
use crate::Instance;
use crate::kind::relaxation::{Relaxation, Way};
use crate::report::format::{amount, labelled};
use crate::tables::{Book, Cell, SETTINGS, Sheet};

/// `None` if the kind lacks that column.
pub(super) fn group(
    instance: &Instance,
    book: &Book,
    of: &Relaxation,
    blame: Blame,
) -> Option<Group> {
    let &Relaxation { rule, table, column, way } = of;
    instance.table(table)?.position(column)?;
    let sheet = book.sheet(table)?;
    let put = |row, cell, words| Edit::new(words, table, Action::Put(row, column, cell));
    let figures =
        || (0..sheet.rows.len()).filter_map(|row| Some((row, sheet.cell(row, column).number()?)));
    let raised = |factor: f64| {
        let edit = |(row, old): (usize, f64)| {
            let new = (old.max(1.0) * factor).ceil();
            let words = format!("{} from {} to {}", owner(sheet, row), amount(old), amount(new));
            put(row, new.into(), words.trim_start().to_owned())
        };
        figures().map(edit).collect()
    };
    let (verb, degrees) = match way {
        Way::Raise => (format!("Raise {rule}"), FACTORS.map(raised).into()),
        Way::Clear | Way::ClearCap => {
            let set = figures().filter(|&(_, figure)| figure > 0.0 || way == Way::ClearCap);
            let edits = set.map(|(row, _)| put(row, Cell::Empty, owner(sheet, row)));
            (format!("Remove {rule}"), vec![edits.collect()])
        }
        Way::Allow(words) => {
            let is_in_force = match column == Relaxation::OVERFULL_START.column {
                true => instance.starts_overfull(),
                false => instance.tables.setting(column) == "forbidden",
            };
            let edit = is_in_force.then(|| put(0, "allowed".into(), String::new()));
            (words.to_owned(), vec![edit.into_iter().collect()])
        }
        Way::AddTime => return None,
    };
    Some(Group { rule: rule.to_owned(), blame, verb, degrees })
}

/// What a row is about, such as "of A". Nothing for the settings.
fn owner(sheet: &Sheet, row: usize) -> String {
    if sheet.name == SETTINGS {
        return String::new();
    }
    let cells = sheet.columns.iter().zip(&sheet.rows[row]);
    let names = cells.take(2).take_while(|(_, cell)| matches!(cell, Cell::Text(_)));
    let names: Vec<String> = names.map(|(column, cell)| labelled(column, &cell.text())).collect();
    format!("of {}", names.join(" / "))
}

//! A table that is too long for one sheet goes on in further ones, each with the headings again.

use super::raw::{RawRow, RawSheet};

/// Parts count from 1.
pub(crate) fn name_of_part(table: &str, part: usize) -> String {
    if part == 1 { table.to_owned() } else { format!("{table} (cont. {part})") }
}

/// The sheets of one workbook, with each table's parts as one.
pub(super) fn joined(sheets: Vec<RawSheet>) -> Vec<RawSheet> {
    let is_first_part = |sheet: &RawSheet| !sheet.name.contains(" (cont. ");
    let (mut whole, others): (Vec<_>, Vec<_>) = sheets.into_iter().partition(is_first_part);
    for sheet in others {
        match whole.iter_mut().find(|start| continues(&sheet, start)) {
            Some(start) => append(start, sheet),
            None => whole.push(sheet),
        }
    }
    whole
}

fn continues(sheet: &RawSheet, start: &RawSheet) -> bool {
    let part = sheet.name.rsplit(' ').next().and_then(|it| it.trim_end_matches(')').parse().ok());
    let headings = sheet.rows.first().zip(start.rows.first());
    part.is_some_and(|part| sheet.name == name_of_part(&start.name, part))
        && sheet.is_hidden == start.is_hidden
        && headings.is_some_and(|(own, first)| own.cells == first.cells)
}

fn append(start: &mut RawSheet, part: RawSheet) {
    let line_of = |row: Option<&RawRow>| row.map_or(0, |row| row.line);
    let (end, heading) = (line_of(start.rows.last()), line_of(part.rows.first()));
    let moved = |line: u32| end.saturating_add(line.saturating_sub(heading));
    start.hidden_lines.retain(|&line| line <= end);
    start.hidden_lines.extend(part.hidden_lines.into_iter().filter(|&it| it > heading).map(moved));
    start.merged_numbers.extend(part.merged_numbers.iter().map(|&(line, at)| (moved(line), at)));
    let rows = part.rows.into_iter().skip(1);
    start.rows.extend(rows.map(|row| RawRow { line: moved(row.line), ..row }));
    start.frame.continued.push((end, part.name, heading));
}

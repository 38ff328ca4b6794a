//! Projects whose table of pins has no column that says which pins a freeze has set.

use crate::protocol::draft::{BETWEEN_CELLS, END_OF_ROW};
use crate::protocol::editing::ColumnInfo;
use crate::protocol::pins::{FREEZE, SET_BY};
use std::collections::HashSet;

/// Fills that column in. A freeze wrote its pins below its own row, and none of them is 0.
pub(super) fn mark_their_pins(text: &str, columns: &[ColumnInfo]) -> Option<String> {
    let [decision, period, quantity, set_by] = ["decision", "period", "quantity", SET_BY]
        .map(|name| columns.iter().position(|column| column.name == name));
    let (decision, period, quantity, set_by) = (decision?, period?, quantity?, set_by?);
    let (mut frozen, mut marked) = (HashSet::new(), String::new());
    for row in text.split_terminator(END_OF_ROW) {
        let mut cells: Vec<&str> = row.split(BETWEEN_CELLS).collect();
        cells.resize(columns.len(), "");
        if cells[decision] == FREEZE {
            frozen.insert(cells[period]);
        } else if frozen.contains(cells[period]) && cells[quantity] != "0" {
            cells[set_by] = FREEZE;
        }
        marked += &cells.join(BETWEEN_CELLS);
        marked.push(END_OF_ROW);
    }
    Some(marked)
}

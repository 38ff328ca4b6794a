//! The order lines that are still open when the first periods are over.

use super::Goals;
use crate::factory::schema::DEMAND;
use crate::tables::{Book, Cell, without_noise};

impl Goals {
    /// Adds what is `owed` of an item to the demand of the first period left, so that each line
    /// keeps its order, due date and priority. Returns the units that belong to no such line.
    pub fn carry_lines(&self, item: usize, elapsed: usize, owed: f64, rest: &mut Book) -> f64 {
        let (item, mut left, mut others) = (&self.items[item], owed, 0.0);
        let text = |text: &str| Cell::from(Some(text).filter(|text| !text.is_empty()));
        for line in item.lines.iter().rev().filter(|line| line.period < elapsed) {
            let open = without_noise(line.quantity.min(left));
            left -= line.quantity.min(left);
            if open <= 1e-9 * owed || !(line.is_listed() || line.priority.is_some()) {
                others += open;
                continue;
            }
            let last_day = || self.calendar.as_ref()?.days(line.period).last();
            let due = line.due.or_else(last_day).filter(|_| line.is_listed());
            let cells = [
                ("item", text(&item.name)),
                ("period", text(&self.periods[elapsed])),
                ("quantity", open.into()),
                ("order", text(&line.order)),
                ("line", text(&line.line)),
                ("customer", text(&line.customer)),
                ("due", due.map(|due| due.to_string()).as_ref().into()),
                ("priority", line.priority.into()),
            ];
            rest.sheet_mut(&DEMAND).push(cells);
        }
        Some(left + others).filter(|&units| units > 1e-9 * owed).unwrap_or(0.0)
    }
}

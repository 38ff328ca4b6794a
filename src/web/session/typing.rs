//! The cell that is being typed in. It is saved as it stands, and becomes an edit once it is entered.

use super::{Place, Session, Tables};
use leptos::prelude::*;
use lotwise::internal::project::Scenario;

impl Session {
    /// `None` if the cell is as it was.
    pub fn set_typed(self, typed: Option<(Place, String)>) {
        if *self.typed.read_value() != typed {
            self.typed.set_value(typed);
            self.keep();
        }
    }

    pub fn enter_typed(self) {
        if let Some((at, text)) = self.typed.try_update_value(Option::take).flatten() {
            self.edit(|tables| tables.write(at, &[vec![Some(text)]]));
        }
    }

    /// Makes the stored form of the open scenario what it would be after Enter.
    pub(super) fn add_typed(self, stored: &mut Scenario) {
        let Some((at, text)) = self.typed.get_value() else { return };
        let mut table = Tables::new(&stored.tables[at.table..=at.table]);
        if table.write(Place { table: 0, ..at }, &[vec![Some(text)]]) {
            stored.tables[at.table] = table.texts().concat();
            stored.start = stored.plan.take().or(stored.start.take());
            stored.lower_bound = None;
        }
    }
}

//! The cell that is being typed in. It is saved as it stands, and becomes an edit once entered.

use crate::protocol::project::StoredScenario;
use crate::session::{DraftTables, Place, Session};
use leptos::prelude::*;

impl Session {
    /// `None` if the cell is as it was.
    pub fn set_typed(self, typed: Option<(Place, String)>) {
        if *self.data.typed.read_value() != typed {
            self.data.typed.set_value(typed);
            self.keep();
        }
    }

    pub fn enter_typed(self) {
        if let Some((at, text)) = self.data.typed.try_update_value(Option::take).flatten() {
            self.edit(|tables| tables.write(at, &[vec![Some(text)]]));
        }
    }

    /// Makes the stored form of the open scenario what it would be after Enter.
    pub(in crate::session) fn add_typed(self, stored: &mut StoredScenario) {
        let Some((at, text)) = self.data.typed.get_value() else { return };
        let mut table = DraftTables::new(&stored.tables[at.table..=at.table]);
        if table.write(Place { table: 0, ..at }, &[vec![Some(text)]]) {
            stored.tables[at.table] = table.texts().concat();
            stored.outdate_result();
        }
    }
}

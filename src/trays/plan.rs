//! A trays plan and its tables.

use super::Instance;
use super::schema::{ASSIGNMENTS, CONTENTS, PEEL_PACKS, TRAYS};
use crate::tables::{Cell, Sheet, TableSchema, Tables};
use std::collections::BTreeMap;

#[derive(Clone, Debug, Default)]
pub(crate) struct Plan {
    pub(super) trays: Vec<Tray>,
    /// For one operation, by surgery and instrument.
    pub(super) peel_packs: BTreeMap<(usize, usize), f64>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Tray {
    pub name: String,
    pub copies: f64,
    /// Of one copy, by instrument.
    pub contents: BTreeMap<usize, f64>,
    /// The copies that one operation opens, by surgery.
    pub assignments: BTreeMap<usize, f64>,
}

impl Tray {
    pub fn named(name: String) -> Self {
        Self { name, ..Self::default() }
    }

    /// Without a copy, it is only a list for a surgery that is not scheduled.
    pub fn is_owned(&self) -> bool {
        self.copies > 0.0
    }

    pub fn instrument_count(&self) -> f64 {
        self.contents.values().fold(0.0, |sum, quantity| sum + quantity)
    }

    pub fn drop_zeros(&mut self) {
        self.contents.retain(|_, quantity| *quantity != 0.0);
        self.assignments.retain(|_, quantity| *quantity != 0.0);
    }
}

/// Rows about one thing add up. A row that is not whole or below 0 stays as it is, for the checker
/// to find.
fn add_row(total: &mut f64, quantity: f64) {
    let is_count = |number: f64| number >= 0.0 && number.fract() == 0.0;
    if is_count(*total) {
        *total = if is_count(quantity) { *total + quantity } else { quantity };
    }
}

impl Plan {
    pub(super) fn from_tables(tables: &Tables) -> Self {
        let mut plan = Self::read(tables, [&TRAYS, &CONTENTS, &ASSIGNMENTS]);
        for row in tables.rows(&PEEL_PACKS).iter().filter(|row| row.number("quantity") != 0.0) {
            let key = (row.index("surgery"), row.index("instrument"));
            add_row(plan.peel_packs.entry(key).or_default(), row.number("quantity"));
        }
        plan
    }

    /// From a plan's tables or from today's, which have the same columns.
    pub(super) fn read(tables: &Tables, [names, contents, assignments]: [&TableSchema; 3]) -> Self {
        let mut trays: Vec<Tray> = tables.names(names).into_iter().map(Tray::named).collect();
        for row in tables.rows(names) {
            trays[row.index("tray")].copies = row.number("copies");
        }
        for row in tables.rows(contents) {
            let held = trays[row.index("tray")].contents.entry(row.index("instrument"));
            add_row(held.or_default(), row.number("quantity"));
        }
        for row in tables.rows(assignments) {
            let opened = trays[row.index("tray")].assignments.entry(row.index("surgery"));
            add_row(opened.or_default(), row.number("quantity"));
        }
        trays.iter_mut().for_each(Tray::drop_zeros);
        Self { trays, peel_packs: BTreeMap::new() }
    }

    /// For each surgery, the position of each of its trays and how many it opens.
    pub(super) fn trays_by_surgery(&self, instance: &Instance) -> Vec<Vec<(usize, f64)>> {
        let mut by_surgery = vec![Vec::new(); instance.surgeries.len()];
        for (at, tray) in self.trays.iter().enumerate() {
            for (&surgery, &quantity) in &tray.assignments {
                by_surgery[surgery].push((at, quantity));
            }
        }
        by_surgery
    }

    pub(super) fn peel_packs_of(&self, surgery: usize) -> impl Iterator<Item = (usize, f64)> {
        let own = self.peel_packs.range((surgery, 0)..(surgery + 1, 0));
        own.map(|(&(_, instrument), &quantity)| (instrument, quantity))
    }

    pub(super) fn sheets(&self, instance: &Instance) -> Vec<Sheet> {
        let owned = self.trays.iter().map(|tray| vec![(&tray.name).into(), tray.copies.into()]);
        let held = self.trays.iter().flat_map(|tray| {
            let contents = tray.contents.iter();
            contents.map(|(&at, &held)| entry(&tray.name, &instance.instruments[at].name, held))
        });
        let by_surgery = instance.surgeries.iter().zip(self.trays_by_surgery(instance));
        let opened = by_surgery.flat_map(|(surgery, trays)| {
            trays.into_iter().map(|(at, opened)| entry(&surgery.name, &self.trays[at].name, opened))
        });
        let wrapped = self.peel_packs.iter().map(|(&(surgery, at), &quantity)| {
            entry(&instance.surgeries[surgery].name, &instance.instruments[at].name, quantity)
        });
        vec![
            Sheet::of(&TRAYS, owned),
            Sheet::of(&CONTENTS, held),
            Sheet::of(&ASSIGNMENTS, opened),
            Sheet::of(&PEEL_PACKS, wrapped),
        ]
    }
}

pub(super) fn entry(first: &str, second: &str, quantity: f64) -> Vec<Cell> {
    vec![first.into(), second.into(), quantity.into()]
}

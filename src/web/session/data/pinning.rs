//! Changing the table of pins from the plan, and planning around them.

use super::tables::rows_of;
use crate::protocol::draft::{BETWEEN_CELLS, Draft};
use crate::protocol::messages::{PlanQuestion, Reply, Request};
use crate::protocol::pins;
use crate::protocol::placing::overwritten;
use crate::report::Subject;
use crate::session::{Pane, Place, Session};
use leptos::prelude::*;

/// A row of the table.
#[derive(Clone, Debug, PartialEq)]
pub struct PinRow {
    pub subject: Subject,
    pub quantity: String,
    pub is_set_by_freeze: bool,
}

impl PinRow {
    pub fn is_freeze(&self) -> bool {
        self.subject.sort == pins::FREEZE
    }

    pub fn period(&self) -> &str {
        self.subject.name("period").unwrap_or_default()
    }
}

impl Session {
    pub fn pins(self) -> Vec<PinRow> {
        let (Some(instance), Some(table)) = (self.project.info.get(), self.table_of_pins()) else {
            return Vec::new();
        };
        let pin = |row: &String| {
            let mut pin = PinRow {
                subject: Subject::new(""),
                quantity: String::new(),
                is_set_by_freeze: false,
            };
            for (column, cell) in
                instance.tables[table].columns.iter().zip(row.split(BETWEEN_CELLS))
            {
                match column.name.as_str() {
                    _ if cell.is_empty() => {}
                    "decision" => cell.clone_into(&mut pin.subject.sort),
                    "quantity" => cell.clone_into(&mut pin.quantity),
                    pins::SET_BY => pin.is_set_by_freeze = cell.eq_ignore_ascii_case(pins::FREEZE),
                    other => pin.subject = pin.subject.with(other, cell),
                }
            }
            // In the order of the plan's own tables, so that a decision has one title.
            if let Some(sort) = instance.decisions.iter().find(|sort| sort.word == pin.subject.sort)
            {
                let mut names = std::mem::take(&mut pin.subject.names);
                for key in &sort.keys {
                    pin.subject
                        .names
                        .extend(names.extract_if(.., |(column, _)| *column == key.name));
                }
                pin.subject.names.append(&mut names);
            }
            pin
        };
        self.data.tables.read().rows(table).iter().map(pin).collect()
    }

    /// Removes the pin of this subject, or all pins of its whole.
    pub fn unpin_one(self, subject: &Subject) {
        let whole = untrack(|| self.project.pinned_whole());
        self.unpin(&|pin| pins::is_one_pin(whole, &pin.subject, subject));
    }

    pub fn pin(self, quantities: Vec<(Subject, f64)>) {
        if untrack(|| self.project.pinned_whole()).is_some() {
            self.stop();
            return self
                .about_plan(PlanQuestion::Keep(quantities))
                .iter()
                .for_each(|request| self.add_pins(request));
        }
        let given = quantities.into_iter().map(|(subject, quantity)| (subject, Some(quantity)));
        self.add_pins(&Request::Pin(self.draft(), given.collect()));
    }

    pub fn freeze(self, periods: usize) {
        self.stop();
        self.about_plan(PlanQuestion::Freeze(periods))
            .iter()
            .for_each(|request| self.add_pins(request));
    }

    /// A pin that was set by hand in a frozen period falls to the freeze, which would otherwise
    /// forbid its decision.
    pub fn unpin(self, is_unwanted: &dyn Fn(&PinRow) -> bool) {
        let Some(table) = self.table_of_pins() else { return };
        let (pins, rows) =
            (untrack(|| self.pins()), self.data.tables.read_untracked().rows(table).to_vec());
        let lasting = pins.iter().filter(|pin| pin.is_freeze() && !is_unwanted(pin));
        let frozen: Vec<&str> = lasting.map(PinRow::period).collect();
        let set_by = self.project.info.get_untracked().and_then(|instance| {
            instance.tables[table].columns.iter().position(|it| it.name == pins::SET_BY)
        });
        let kept = rows.into_iter().zip(&pins).filter_map(|(row, pin)| {
            if !is_unwanted(pin) {
                return Some(row);
            }
            let stays =
                !pin.is_set_by_freeze && pin.quantity != "0" && frozen.contains(&pin.period());
            let column = set_by.filter(|_| stays)?;
            Some(overwritten(&row, column, &[Some(pins::FREEZE.to_owned())]))
        });
        self.replan_with(table, kept.collect());
    }

    /// A plan that keeps the new pins stays. Its bound still holds, since they only rule plans out.
    fn add_pins(self, request: &Request) {
        let Some(table) = self.table_of_pins() else { return };
        self.stop();
        self.ask_of_data(request, move |reply| {
            let Reply::Changed(Draft { tables, .. }, _) = reply else { return };
            let rows = rows_of(&tables[table]);
            let Some(plan) = self.plan.found() else { return self.replan_with(table, rows) };
            let mut draft = self.draft();
            draft.tables[table].clone_from(&tables[table]);
            self.ask_if_passes(draft, (*plan).clone(), move |passes| {
                if passes {
                    self.replace_pins(table, rows);
                    self.adopt_plan(plan);
                } else {
                    self.replan_with(table, rows);
                }
            });
        });
    }

    fn replan_with(self, table: usize, rows: Vec<String>) {
        self.replace_pins(table, rows);
        self.solve(Pane::Plan);
    }

    fn replace_pins(self, table: usize, rows: Vec<String>) {
        self.edit(|tables| tables.replace(Place { table, ..Place::default() }, rows));
        self.views.are_coming_back.set(self.plan.found().is_none());
    }

    fn table_of_pins(self) -> Option<usize> {
        self.project.info.get_untracked()?.table(pins::PINS)
    }
}

//! Changes to the tables, and keeping their review up to date.

use super::tables::rows_of;
use super::{Pane, PendingRequest, Place, Session, Tables};
use leptos::prelude::*;
use lotwise::internal::diagnosis::Remedy;
use lotwise::internal::draft::Draft;
use lotwise::internal::editing::{Pasted, Placed, Review, Selection};
use lotwise::internal::messages::Request;
use lotwise::internal::rules::Rules;
use std::sync::Arc;
use std::time::Duration;

/// So that quick edits to a long table are reviewed once.
const PAUSE_BEFORE_REVIEW: Duration = Duration::from_millis(150);

impl Session {
    pub fn draft(self) -> Draft {
        let scenarios = self.scenarios.read_untracked();
        let Some(scenario) = scenarios.get(self.current.get_untracked()) else {
            return Draft::default();
        };
        Draft {
            name: scenario.instance_name.clone(),
            tables: self.tables.with_untracked(Tables::texts),
            ..self.draft_without_tables()
        }
    }

    /// What the drafts of all scenarios share.
    pub(super) fn draft_without_tables(self) -> Draft {
        let Some(instance) = self.instance.get_untracked() else { return Draft::default() };
        let (kind, assumptions) = (instance.kind.clone(), instance.assumptions.clone());
        Draft { kind, assumptions, ..Draft::default() }
    }

    /// `change` returns whether it changed anything.
    pub fn edit(self, change: impl FnOnce(&mut Tables) -> bool) {
        if !change(&mut self.tables.write()) {
            return;
        }
        self.outdate_plan();
        self.renew_stamp();
        self.keep();
        self.is_reviewing.set(true);
        let revision = self.revision.get_untracked();
        let review = move || {
            if self.revision.get_untracked() == revision {
                self.request_review();
            }
        };
        set_timeout(review, PAUSE_BEFORE_REVIEW);
    }

    /// A plan is only ever shown with the data that it was checked against.
    pub(super) fn outdate_plan(self) {
        *self.revision.write() += 1;
        self.stop();
        if let Some(plan) = self.plan() {
            self.start.set_value(Some(plan.json.clone()));
        }
        self.clear_result();
    }

    pub(super) fn request_review(self) {
        self.is_reviewing.set(true);
        self.ask_io_worker(
            PendingRequest::Review { revision: self.revision.get_untracked() },
            &Request::Review(self.draft()),
        );
    }

    pub(super) fn take_review(self, review: Review) {
        let is_valid = review.errors.is_empty();
        self.review.set(Arc::new(review));
        self.is_reviewing.set(false);
        match self.solves_when_ready.try_update_value(Option::take).flatten() {
            Some(pane) if is_valid => self.solve(pane),
            _ => self.is_replanning.set(false),
        }
    }

    /// Makes due dates and safety stock goals, and solves.
    pub fn plan_anyway(self) {
        let Some(instance) = self.instance.get_untracked() else { return };
        let place = instance.tables.iter().enumerate().find_map(|(table, info)| {
            let column = info.columns.iter().position(|it| it.name == Rules::SHORTFALLS)?;
            Some(Place { table, row: 0, column })
        });
        let Some(place) = place else { return };
        self.edit(|tables| tables.write(place, &[vec![Some("allowed".to_owned())]]));
        self.solve(Pane::Plan);
    }

    /// Changes the data, and solves on from the plan that came with the remedy.
    pub fn follow_remedy(self, remedy: &Remedy) {
        self.edit(|tables| {
            let replace = |has_changed, (table, text): &(usize, String)| {
                let rows = rows_of(text);
                tables.replace(Place { table: *table, ..Place::default() }, rows) | has_changed
            };
            remedy.tables.iter().fold(false, replace)
        });
        self.start.set_value(Some(remedy.start.clone()));
        self.solve(Pane::Plan);
    }

    pub fn accept_file_errors(self) {
        self.file_errors.set(Vec::new());
        self.keep();
    }

    /// The names that a table defines, in their order.
    pub fn names(self, table: usize) -> Vec<String> {
        self.review.read().names.get(table).cloned().unwrap_or_default()
    }

    pub fn periods(self) -> Vec<String> {
        let table = self.instance.get().and_then(|instance| instance.table("periods"));
        table.map(|table| self.names(table)).unwrap_or_default()
    }

    /// Text from another program, which the I/O worker reads as it would a file.
    pub fn paste(self, over: Selection, text: String) {
        let Some(instance) = self.instance.get_untracked() else { return };
        let (table, first) = (over.table, over.columns.start);
        let request = Request::Paste { kind: instance.kind.clone(), table, first, text };
        self.ask_io_worker(
            PendingRequest::Paste { revision: self.revision.get_untracked(), over },
            &request,
        );
    }

    pub fn take_pasted(self, over: Selection, pasted: Pasted) {
        let Some(instance) = self.instance.get_untracked() else { return };
        if !pasted.left_out.is_empty() {
            return self.held_paste.set(Some((over, pasted)));
        }
        let at = Place { table: over.table, row: over.rows.start, column: pasted.first };
        let placed = self.tables.with_untracked(|tables| {
            pasted.placed(&instance.tables[at.table], tables.rows(at.table), &over)
        });
        match placed {
            Ok(Placed::Block(block)) => self.edit(|tables| tables.write(at, &block)),
            Ok(Placed::Table(rows, remark)) => {
                self.edit(|tables| tables.replace(at, rows));
                self.notice.set(None);
                self.remark.set(remark);
            }
            Err(cause) => self.tell(cause),
        }
    }
}

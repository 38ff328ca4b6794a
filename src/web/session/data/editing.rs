//! Changes to the tables, and keeping their review up to date.

use super::tables::rows_of;
use crate::protocol::draft::Draft;
use crate::protocol::editing::{Pasted, Review};
use crate::protocol::messages::Request;
use crate::protocol::placing::{Placed, Selection};
use crate::protocol::rules::Rules;
use crate::protocol::summary::Remedy;
use crate::session::io_worker::PendingRequest;
use crate::session::{DraftTables, Pane, Place, Session};
use leptos::prelude::*;
use std::sync::Arc;
use std::time::Duration;

/// So that quick edits to a long table are reviewed once.
const PAUSE_BEFORE_REVIEW: Duration = Duration::from_millis(150);

impl Session {
    pub fn draft(self) -> Draft {
        let scenarios = self.project.scenarios.read_untracked();
        let Some(scenario) = scenarios.get(self.project.current.get_untracked()) else {
            return Draft::default();
        };
        Draft {
            name: scenario.instance_name.clone(),
            tables: self.data.tables.with_untracked(DraftTables::texts),
            ..self.draft_without_tables()
        }
    }

    /// What the drafts of all scenarios share.
    pub(in crate::session) fn draft_without_tables(self) -> Draft {
        let Some(instance) = self.project.info.get_untracked() else { return Draft::default() };
        let (kind, assumptions) = (instance.kind.clone(), instance.assumptions.clone());
        Draft { kind, assumptions, ..Draft::default() }
    }

    /// `change` returns whether it changed anything.
    pub fn edit(self, change: impl FnOnce(&mut DraftTables) -> bool) {
        if !change(&mut self.data.tables.write()) {
            return;
        }
        self.outdate_plan();
        self.renew_stamp();
        self.keep();
        self.data.is_reviewing.set_value(true);
        let revision = self.data.revision();
        let review = move || {
            if self.data.revision() == revision {
                self.request_review();
            }
        };
        set_timeout(review, PAUSE_BEFORE_REVIEW);
    }

    /// A plan is only ever shown with the data that it was checked against.
    pub(in crate::session) fn outdate_plan(self) {
        *self.data.revision.write() += 1;
        self.stop();
        if let Some(plan) = self.plan.found() {
            self.plan.start.set_value(Some(plan.json.clone()));
        }
        self.clear_result();
    }

    pub(in crate::session) fn request_review(self) {
        self.data.is_reviewing.set_value(true);
        self.ask_io_worker(
            PendingRequest::Review { revision: self.data.revision() },
            &Request::Review(self.draft()),
        );
    }

    pub(in crate::session) fn take_review(self, review: Review) {
        let is_valid = review.errors.is_empty();
        self.data.review.set(Arc::new(review));
        self.data.is_reviewing.set_value(false);
        match self.run.awaited.try_update_value(Option::take).flatten() {
            Some(pane) if is_valid => self.solve(pane),
            _ => self.views.are_coming_back.set(false),
        }
    }

    /// Makes due dates and safety stock goals, and solves on from the nearest plan.
    pub fn plan_anyway(self) {
        let Some(instance) = self.project.info.get_untracked() else { return };
        let place = instance.tables.iter().enumerate().find_map(|(table, info)| {
            let column = info.columns.iter().position(|it| it.name == Rules::SHORTFALLS)?;
            Some(Place { table, row: 0, column })
        });
        let Some(place) = place else { return };
        let nearest = self.plan.result.get_untracked().and_then(|it| it.summary.nearest.clone());
        self.edit(|tables| tables.write(place, &[vec![Some("allowed".to_owned())]]));
        nearest.into_iter().for_each(|nearest| self.plan.start.set_value(Some(nearest.start)));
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
        self.plan.start.set_value(Some(remedy.start.clone()));
        self.solve(Pane::Plan);
    }

    pub fn accept_file_errors(self) {
        self.project.file_errors.set(Vec::new());
        self.keep();
    }

    pub fn periods(self) -> Vec<String> {
        let table = self.project.info.get().and_then(|instance| instance.table("periods"));
        table.map(|table| self.data.names(table)).unwrap_or_default()
    }

    /// Text from another program, which the I/O worker reads as it would a file.
    pub fn paste(self, over: Selection, text: String) {
        let Some(instance) = self.project.info.get_untracked() else { return };
        let (table, first) = (over.table, over.columns.start);
        let request = Request::Paste { kind: instance.kind.clone(), table, first, text };
        self.ask_io_worker(
            PendingRequest::Paste { revision: self.data.revision(), over },
            &request,
        );
    }

    pub fn take_pasted(self, over: Selection, pasted: Pasted) {
        let Some(instance) = self.project.info.get_untracked() else { return };
        if !pasted.left_out.is_empty() {
            return self.data.held_paste.set(Some((over, pasted)));
        }
        let at = Place { table: over.table, row: over.rows.start, column: pasted.first };
        let placed = self.data.tables.with_untracked(|tables| {
            pasted.placed(&instance.tables[at.table], tables.rows(at.table), &over)
        });
        match placed {
            Ok(Placed::Block(block)) => self.edit(|tables| tables.write(at, &block)),
            Ok(Placed::Table(rows, remark)) => {
                self.edit(|tables| tables.replace(at, rows));
                self.banners.notice.set(None);
                self.banners.remark.set(remark);
            }
            Err(cause) => self.tell(cause),
        }
    }
}

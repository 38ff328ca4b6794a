//! From tables of raw cells to tables that can be validated: numbers, names, dates, units and
//! repeats, each settled over all files at once.

use super::intake::{Intake, Sheets};
use super::names::{self, Defined};
use super::periods::Periods;
use super::rules::{Repeats, Rules};
use super::timeline::Timeline;
use super::{Target, dates, numbers, repeats, states, units};
use crate::tables::calendar::Span;
use crate::tables::files::Form;
use crate::tables::spelling::unit::Base;
use crate::tables::{Accepts, Column, DAY, Findings, InputError, PERIODS, SETTINGS, Sheet};
use std::sync::Arc;

/// How a table came to be.
#[derive(Clone, Default)]
pub(super) struct Making {
    pub form: Form,
    pub repeats: Repeats,
    pub periods_across: Vec<Arc<str>>,
    /// What the heading over its periods says of their length.
    pub span: Option<Span>,
    /// The unit of time that its mapping was made for.
    pub mapped_unit: Option<Base>,
}

/// There is one sheet and one making for each of the target's schemas. Also returns a kind that
/// plans the tables better.
pub(super) fn settle(
    mut sheets: Vec<Sheet>,
    makings: &[Making],
    target: &Target,
    rules: &Rules,
    findings: &mut Findings,
) -> (Vec<Sheet>, Option<&'static str>) {
    let schemas = &target.schemas();
    let forms: Vec<Form> = makings.iter().map(|making| making.form).collect();
    numbers::read(&mut sheets, schemas, &forms, rules, findings);
    let is_export = forms.iter().any(|form| form.is_spreadsheet());
    let (sheets, timeline) = (Sheets::new(sheets, schemas), Timeline::default());
    let mut intake =
        Intake { sheets, findings, timeline, time_unit: None, is_export, other_kind: None };
    if let Some(import) = target.import {
        take_flags(&mut intake);
        (import.prepare)(&mut intake);
        states::keep_rows_in_force(&mut intake);
    }
    let mut defined = Defined::of(target.context);
    settle_names(&mut intake, &forms, rules, &mut defined);
    dates::settle(&mut intake, makings, target, &mut defined);
    units::convert(&mut intake, makings);
    for (at, making) in makings.iter().enumerate() {
        repeats::collapse(&mut intake.sheets.all[at], schemas[at], making.repeats, intake.findings);
    }
    if let Some(import) = target.import {
        states::refuse_faulty_extras(&mut intake, target.tables.len(), &defined);
        (import.complete)(&mut intake);
    }
    units::query_the_rest(&mut intake, target.tables.len());
    for (sheet, schema) in intake.sheets.all.iter_mut().zip(target.tables) {
        if sheet.columns.len() > schema.columns.len() {
            sheet.columns.truncate(schema.columns.len());
            sheet.rows.iter_mut().for_each(|row| row.truncate(schema.columns.len()));
        }
        repeats::spread(sheet, schema, defined.names(Some(PERIODS)), intake.findings);
    }
    if let Some(import) = target.import.filter(|_| is_export) {
        (import.doubt)(&mut intake.sheets, intake.findings);
    }
    (intake.sheets.all, intake.other_kind)
}

/// An answer that names a setting overrules the files. One that the kind lacks is refused.
fn take_flags(intake: &mut Intake) {
    for name in [Rules::PLAN_START, Rules::PERIOD_LENGTH, Rules::SHORTFALLS] {
        match intake.findings.answer(name) {
            Some(answer) if answer != "forbidden" && !intake.sheets.knows(SETTINGS, name) => {
                let cause = format!("this kind of plan has no setting {name}");
                intake
                    .findings
                    .errors
                    .push(InputError::new("", cause, "Leave it out.").in_table(SETTINGS));
            }
            Some(answer) if name == Rules::SHORTFALLS => intake.sheets.set(name, answer),
            _ => {}
        }
    }
}

/// Spells each name but those of periods as its table does, and derives the tables that need
/// nothing else.
fn settle_names(intake: &mut Intake, forms: &[Form], rules: &Rules, defined: &mut Defined) {
    let (Sheets { all: sheets, schemas }, findings) = (&mut intake.sheets, &mut *intake.findings);
    for (at, schema) in schemas.iter().enumerate() {
        let own =
            schema.columns.iter().position(|column| matches!(column.accepts, Accepts::NewName));
        if let Some(column) = own.filter(|_| !schema.defines_names() && forms[at].is_spreadsheet())
        {
            if schema.columns[column].name == DAY {
                let (columns, stated_order) = (vec![(at, column)], rules.date_order());
                Periods { sheets, columns, stated_order, findings }.merge_days();
            }
            names::merge_spellings(sheets, (at, column), findings);
        }
    }
    let referred =
        schemas.iter().flat_map(|schema| schema.readable()).filter_map(Column::refers_to);
    for table in
        referred.filter(|&it| it != PERIODS).map(Arc::from).collect::<names::Names>().in_order
    {
        let columns = names::references(sheets, schemas, &table);
        if let Some(at) = schemas.iter().position(|schema| *schema.name == *table) {
            let needs_only_names = !schemas[at].columns.iter().skip(1).any(Column::is_required);
            if needs_only_names && sheets[at].is_blank() {
                names::derive(sheets, at, &columns, findings);
            }
            defined.take_from(schemas[at], &sheets[at]);
        }
        names::align(sheets, &columns, defined.names(Some(&table)), findings);
    }
}

//! From tables of raw cells to tables that can be validated: numbers, names, periods and repeats.

use super::names::{self, Defined};
use super::periods::Periods;
use super::rules::{Repeats, Rules};
use super::{Target, numbers, repeats};
use crate::tables::files::Form;
use crate::tables::{Accepts, Column, DAY, Findings, PERIODS, Sheet};
use std::sync::Arc;

/// How a table came to be.
#[derive(Clone, Default)]
pub(super) struct Making {
    pub form: Form,
    pub repeats: Repeats,
    pub periods_across: Vec<Arc<str>>,
}

/// There is one sheet and one making for each table of the target.
pub(super) fn settle(
    sheets: &mut [Sheet],
    makings: &[Making],
    target: &Target,
    rules: &Rules,
    findings: &mut Findings,
) {
    let schemas = target.tables;
    let forms: Vec<Form> = makings.iter().map(|making| making.form).collect();
    numbers::read(sheets, schemas, &forms, rules, findings);

    for (at, schema) in schemas.iter().enumerate() {
        let own =
            schema.columns.iter().position(|column| matches!(column.accepts, Accepts::NewName));
        if let Some(column) = own.filter(|_| !schema.defines_names() && forms[at].is_spreadsheet())
        {
            if schema.columns[column].name == DAY {
                Periods { sheets, columns: vec![(at, column)], rules, findings }.merge_days();
            }
            names::merge_spellings(sheets, (at, column), findings);
        }
    }

    let mut defined = Defined::of(target.context);
    let referred = schemas.iter().flat_map(|schema| schema.columns).filter_map(Column::refers_to);
    for table in referred.map(Arc::from).collect::<names::Names>().in_order {
        let columns = names::references(schemas, &table);
        let own = schemas.iter().position(|schema| *schema.name == *table);
        let is_missing = |&at: &usize| names::texts(&sheets[at], 0).next().is_none();
        let missing = own.filter(is_missing);
        if *table == *PERIODS {
            let mut periods = Periods { sheets, columns, rules, findings };
            if let Some(at) = missing {
                periods.derive(
                    at,
                    &makings.iter().map(|making| making.periods_across.clone()).collect::<Vec<_>>(),
                );
            }
            if let Some(at) = own {
                defined.take_from(schemas[at], &periods.sheets[at]);
            }
            periods.align(defined.names(Some(PERIODS)));
            if let Some(at) = own.filter(|_| missing.is_none()) {
                periods.review(at, defined.names(Some(PERIODS)));
            }
            continue;
        }
        let needs_only_names =
            |at: usize| !schemas[at].columns.iter().skip(1).any(Column::is_required);
        if let Some(at) = missing.filter(|&at| needs_only_names(at) && sheets[at].is_blank()) {
            names::derive(sheets, at, &columns, findings);
        }
        if let Some(at) = own {
            defined.take_from(schemas[at], &sheets[at]);
        }
        names::align(sheets, &columns, defined.names(Some(&table)), findings);
    }
    for ((sheet, schema), making) in sheets.iter_mut().zip(schemas).zip(makings) {
        repeats::collapse(sheet, schema, making.repeats, findings);
        repeats::spread(sheet, schema, defined.names(Some(PERIODS)), findings);
    }
}

//! Which rows of an export still count, and how much of each: by status, flags and what is done.

use super::intake::{Intake, KEEP};
use super::names::Defined;
use crate::report::format::counted;
use crate::tables::Accepts::{Amount, Date, Number, Text};
use crate::tables::spelling::state::{is_in_force, yes_or_no};
use crate::tables::spelling::words::list;
use crate::tables::value::read_number;
use crate::tables::{
    Cell, Column, Findings, LEFT_OUT, Measure, NO_OR_YES, PERIODS, Question, SKIP, Sheet, quote,
    some_of, without_noise,
};
use std::collections::{BTreeMap, HashMap};

pub const STATUS: Column = Column::extra(
    "status",
    Text,
    "Cancelled, closed and blocked rows are left out",
)
.aliases(list!(
    "state line_status order_status stock_status stock_type quality_status inventory_status \
     zustand bestandsart statut etat estado stato"
));
pub const ACTIVE: Column =
    Column::extra("active", NO_OR_YES, "A row with no is left out").aliases(list!(
        "is_active allowed enabled valid approved compatible permitted usable nettable available \
         aktiv gultig erlaubt zulassig actif activo"
    ));
pub const INACTIVE: Column = Column::extra("inactive", NO_OR_YES, "A row with yes is left out")
    .aliases(list!(
        "cancelled canceled is_cancelled closed is_closed completed disabled deleted blocked \
         obsolete archived forbidden storniert gesperrt geloscht erledigt annule anulado"
    ));
pub const UOM: Column =
    Column::extra("uom", Text, "The unit of the row's quantities").aliases(list!(
        "unit unit_of_measure um base_unit stock_uom sales_unit order_unit purchase_unit \
         component_unit einheit mengeneinheit me unite unidad udm eenheid"
    ));
pub const DONE: Column =
    Column::extra("done", Amount, "What is already shipped, received or made, and is taken off")
        .measures(Measure::Quantity)
        .aliases(list!(
            "shipped shipped_quantity delivered delivered_quantity received received_quantity \
             completed completed_quantity produced produced_quantity fulfilled fulfilled_quantity \
             finished_quantity invoiced_quantity done_quantity dispatched dispatched_quantity \
             geliefert gelieferte_menge liefermenge gutmenge livre livree quantite_livree \
             quantite_recue entregado cantidad_entregada recibido cantidad_recibida consegnato \
             geleverd"
        ));
pub const OPEN: Column = Column::extra(
    "open_quantity",
    Number,
    "What is left, in place of the quantity",
)
.measures(Measure::Quantity)
.instead_of("quantity")
.aliases(list!(
    "open outstanding outstanding_quantity remaining remaining_quantity quantity_to_deliver \
     quantity_to_ship quantity_to_receive to_deliver pending_quantity balance balance_quantity \
     quantity_due backlog_quantity offen offene_menge restmenge reste reste_a_livrer \
     quantite_restante pendiente cantidad_pendiente residuo"
));
pub const EXPIRY: Column = Column::extra("expiry", Date, "Stock that has expired is left out")
    .aliases(list!(
        "expiry_date expiration_date expiration expires best_before use_by sterile_until mhd \
         verfallsdatum haltbar_bis peremption caducidad"
    ));

pub(super) fn keep_rows_in_force(intake: &mut Intake) {
    for (sheet, schema) in intake.sheets.all.iter_mut().zip(&intake.sheets.schemas) {
        if sheet.columns.len() > schema.columns.len() {
            drop_by_status(sheet, intake.findings);
            drop_by_flags(sheet, intake.findings);
            take_off_done(sheet, intake.findings);
        }
    }
}

/// Leaves out the rows that `reason` gives one for, and says how many for each.
pub fn drop_rows(
    sheet: &mut Sheet,
    findings: &mut Findings,
    mut reason: impl FnMut(&Sheet, usize) -> Option<String>,
) {
    let mut counts = BTreeMap::<String, f64>::new();
    let is_kept =
        |row: usize| reason(sheet, row).map(|it| *counts.entry(it).or_default() += 1.0).is_none();
    let keep: Vec<bool> = (0..sheet.rows.len()).map(is_kept).collect();
    if !counts.is_empty() {
        let reasons =
            counts.iter().map(|(reason, &count)| format!("{} {reason}", counted(count, "row")));
        findings.assume(format!("{}: left out {}.", sheet.place(), some_of(reasons, 6)));
        sheet.retain_rows(&keep);
    }
}

fn drop_by_status(sheet: &mut Sheet, findings: &mut Findings) {
    const MOST_ASKED: usize = 12;
    let column = STATUS.name;
    let (mut counts, mut asked) = (HashMap::new(), 0);
    for row in (0..sheet.rows.len()).filter(|&row| !sheet.cell(row, column).is_empty()) {
        let status = sheet.cell(row, column).text().into_owned();
        counts.entry(status).or_insert_with_key(|status| {
            is_in_force(status, &sheet.name).unwrap_or_else(|| {
                let cause =
                    format!("it is not plain whether rows with the status {} count", quote(status));
                let error = sheet.error_in(row, column, cause, "Remove them, or call them open.");
                let mut choices = [(KEEP, "Plan with them"), (SKIP, "Leave them out")];
                let is_tentative =
                    ["draft", "quot", "entwurf", "angebot", "inquiry", "propos", "plan", "rfq"];
                if is_tentative.iter().any(|stem| status.to_lowercase().starts_with(stem)) {
                    choices.reverse();
                }
                // Free text in place of a status must not raise a question for each row.
                asked += 1;
                let topic = format!(
                    "status:{}:{}",
                    sheet.name,
                    if asked <= MOST_ASKED { status } else { "others" }
                );
                findings.ask(Question::new(topic, error, choices)) == KEEP
            })
        });
    }
    drop_rows(sheet, findings, |sheet, row| {
        let status = sheet.cell(row, column).text();
        (counts.get(&*status) == Some(&false))
            .then(|| format!("with the status {}", quote(&status)))
    });
}

fn drop_by_flags(sheet: &mut Sheet, findings: &mut Findings) {
    drop_rows(sheet, findings, |sheet, row| {
        let flag = |column: &Column| yes_or_no(&sheet.cell(row, column.name).text());
        let is_out = flag(&INACTIVE) == Some(true) || flag(&ACTIVE) == Some(false);
        is_out.then(|| "marked as not active or not allowed".to_owned())
    });
}

fn take_off_done(sheet: &mut Sheet, findings: &mut Findings) {
    if !sheet.fills(DONE.name) && !sheet.fills(OPEN.name) {
        return;
    }
    let quantity = sheet.open_column("quantity");
    for row in 0..sheet.rows.len() {
        let (own, open) = (&sheet.rows[row][quantity], sheet.cell(row, OPEN.name));
        sheet.rows[row][quantity] = match (own.figure(), sheet.cell(row, DONE.name).figure()) {
            _ if let Some(left) = open.figure() => open.with_figure(left.max(0.0)),
            (Some(all), Some(done)) if all >= 0.0 => {
                own.with_figure(without_noise(all - done).max(0.0))
            }
            _ => continue,
        };
    }
    findings.assume(format!("{}: only what is still open is planned.", sheet.place()));
    drop_rows(sheet, findings, |sheet, row| {
        (sheet.rows[row][quantity].figure() == Some(0.0)).then(|| "with nothing open".to_owned())
    });
}

/// Lotwise knows no dates of expiry within the plan, but stock that is past its date is no stock.
pub fn drop_expired(intake: &mut Intake, table: &str) {
    let Intake { sheets, findings, timeline, .. } = intake;
    sheets.edit(table, |sheet, _| {
        let Some(first) =
            (0..sheet.rows.len()).find(|&row| !sheet.cell(row, EXPIRY.name).is_empty())
        else {
            return;
        };
        let start = timeline.first_day();
        let cause = "the stock has dates of expiry, which Lotwise does not plan with".to_owned();
        let error =
            sheet.error_in(first, EXPIRY.name, cause, "Remove the column and the expired rows.");
        let choices = [
            (SKIP, format!("Leave out what has expired by {start}")),
            (KEEP, "Count all of it".to_owned()),
        ];
        let drops = findings.ask(Question::new(format!("expiry:{table}"), error, choices)) == SKIP;
        findings.assume(format!("{LEFT_OUT}dates of expiry within the plan ({}).", sheet.place()));
        let dates: Vec<_> = (0..sheet.rows.len())
            .map(|row| timeline.date_in(sheet, row, EXPIRY.name, findings))
            .collect();
        drop_rows(sheet, findings, |_, row| {
            dates[row]
                .is_some_and(|date| drops && date.date() < start)
                .then(|| format!("that expired before {start}"))
        });
    });
}

/// Validation never sees extra columns and feeds, so their faults are found here. A feed's rows
/// about unknown things may be left out, since exports list more than is planned.
pub(super) fn refuse_faulty_extras(intake: &mut Intake, own_tables: usize, defined: &Defined) {
    const MOST_ERRORS: usize = 20;
    for (at, (sheet, schema)) in
        intake.sheets.all.iter_mut().zip(&intake.sheets.schemas).enumerate()
    {
        let unseen = schema.readable().skip(if at < own_tables { schema.columns.len() } else { 0 });
        for column in unseen.filter(|it| sheet.find(it.name).is_some()).collect::<Vec<_>>() {
            let fault = |row: usize| {
                let cell = sheet.cell(row, column.name);
                let stands_in = |it: &Column| {
                    it.instead_of == Some(column.name) && !sheet.cell(row, it.name).is_empty()
                };
                let cause = match cell.figure().map_or(cell.clone(), Cell::Number) {
                    _ if cell.is_empty() => (column.is_required()
                        && !schema.readable().any(stands_in))
                    .then(|| "the value is missing".to_owned())?,
                    Cell::Other(found) => format!("found {found}"),
                    cell => read_number(&cell, column.accepts)
                        .err()
                        .filter(|_| column.holds_numbers())?,
                };
                let is_lacking = sheet.find(column.name).is_some_and(|at| sheet.origin.lacks(at));
                let error = sheet.error_in(
                    row,
                    column.name,
                    cause,
                    &format!("Enter {}.", column.accepts.describe()),
                );
                Some((is_lacking, error))
            };
            let mut faults = (0..sheet.rows.len()).filter_map(fault).take(MOST_ERRORS).peekable();
            if faults.peek().is_some_and(|(is_lacking, _)| *is_lacking) {
                let remedy = format!("Add it, with {}.", column.accepts.describe());
                let error = crate::tables::InputError::new("", "the column is missing", remedy);
                intake.findings.errors.push(
                    sheet.origin.frame.whole(error.in_table(schema.name).in_column(column.name)),
                );
            } else {
                intake.findings.errors.extend(faults.map(|(_, error)| error));
            }
            if let Some(table) = column.refers_to().filter(|&table| table != PERIODS) {
                drop_unknown(
                    sheet,
                    column,
                    &|name| defined.names(Some(table)).has(name),
                    intake.findings,
                );
            }
        }
    }
}

fn drop_unknown(
    sheet: &mut Sheet,
    column: &Column,
    is_known: &dyn Fn(&str) -> bool,
    findings: &mut Findings,
) {
    let is_unknown = |sheet: &Sheet, row: usize| {
        let cell = sheet.cell(row, column.name);
        !cell.is_empty() && !is_known(&cell.text())
    };
    let unknown: Vec<usize> = (0..sheet.rows.len()).filter(|&row| is_unknown(sheet, row)).collect();
    let Some(&first) = unknown.first() else { return };
    let names = some_of(unknown.iter().map(|&row| quote(&sheet.cell(row, column.name).text())), 3);
    let remedy = format!(
        "Correct the name, or add it to the table {}.",
        column.refers_to().unwrap_or_default()
    );
    let error =
        sheet.error_in(first, column.name, format!("unknown {} {names}", column.name), &remedy);
    findings.ask(Question::new(
        format!("unknown:{}:{}", sheet.name, column.name),
        error,
        [(SKIP, "Leave these rows out")],
    ));
    let keep: Vec<bool> = (0..sheet.rows.len()).map(|row| !is_unknown(sheet, row)).collect();
    sheet.retain_rows(&keep);
}

//! A plan with quantities changed by hand: what it costs, and what it breaks.

use super::Planned;
use super::quantities::overwrite;
use crate::api::read::refuse;
use crate::protocol::answers::{BY_HAND, Trial};
use crate::protocol::summary::{Solved, Summary};
use crate::report::Subject;
use crate::report::format::capitalised;
use crate::report::ranking::compare_misses;
use crate::tables::{Book, Findings, Sheet, Tables, validate};
use crate::{Error, Instance, Plan, Violation};

/// `summary` is that of the plan before the edits.
pub fn try_edits(
    planned: &Planned,
    summary: &Summary,
    edits: &[(Subject, f64)],
) -> Result<Trial, Error> {
    let (instance, tables) = (&planned.instance, edited_tables(planned, edits)?);
    let verdict = instance.typed.check_tables(&tables);
    let words = |violation: &Violation| capitalised(&violation.to_string());
    let (cost, broken) = (verdict.cost(), verdict.violations.iter().map(words).collect());
    let passed = verdict.passes().then(|| {
        // The bound says nothing of plans that miss more.
        let bound = summary
            .lower_bound
            .filter(|_| compare_misses(&verdict.misses, &summary.misses).is_le());
        let is_least = summary.has_least_misses && bound.is_some();
        let edited = Planned { instance: instance.clone(), tables, verdict };
        Solved::of(&edited.into_plan(BY_HAND, (bound, is_least), summary.baseline_cost))
    });
    Ok(Trial { cost, broken, passed })
}

/// The plan after edits that must break nothing. It has no bound.
pub fn edited(planned: &Planned, edits: &[(Subject, f64)]) -> Result<Plan, Error> {
    let (instance, tables) = (&planned.instance, edited_tables(planned, edits)?);
    let verdict = instance.typed.check_tables(&tables);
    let checked = Planned::checked(instance, tables, verdict)?;
    Ok(checked.into_plan(BY_HAND, (None, false), instance.typed.baseline_cost(1)))
}

pub(super) fn edited_tables(planned: &Planned, edits: &[(Subject, f64)]) -> Result<Tables, Error> {
    let instance = &planned.instance;
    let mut book = Book::new(instance.kind(), planned.tables.sheets());
    overwrite(&mut book, instance.entry.decisions, edits);
    let followed = instance.typed.follow_edits_to_tables(&plan_tables(instance, book.sheets)?);
    plan_tables(instance, followed)
}

pub(in crate::api) fn plan_tables(
    instance: &Instance,
    sheets: Vec<Sheet>,
) -> Result<Tables, Error> {
    let (book, mut errors) = (Book::new(instance.kind(), sheets).with_file("The plan"), Vec::new());
    let tables = validate(&book, instance.entry.plan_tables, &instance.tables, &mut errors);
    refuse(&Findings::default(), errors, &book).map(|()| tables)
}

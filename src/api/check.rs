use super::claims::{check_figures, check_shortfalls, stated, unverified};
use super::facts;
use super::read::{Opened, plan_limits, refuse};
use crate::kind::REPORTS;
use crate::protocol::rules::Rules;
use crate::report::Verdict;
use crate::report::format::money;
use crate::tables::files::RawSheet;
use crate::tables::import::{self, Target};
use crate::tables::{Book, Findings, Tables, validate};
use crate::{Error, InputError, InputFile, Instance, Mapping, Violation};

/// What the checker says of a plan.
#[derive(Clone, Debug)]
pub struct Check {
    pub(super) verdict: Verdict,
    notes: Vec<String>,
    unverified: Option<String>,
}

impl Check {
    /// Whether the plan keeps every rule.
    pub fn passed(&self) -> bool {
        self.verdict.passes()
    }

    /// What the plan costs, computed from the instance.
    pub fn cost(&self) -> f64 {
        self.verdict.cost()
    }

    /// Every rule that the plan breaks.
    pub fn violations(&self) -> &[Violation] {
        &self.verdict.violations
    }

    /// What was skipped or assumed in reading the plan.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// A sentence on the bound or the optimality that the plan states, which no check can verify.
    pub fn unverified(&self) -> Option<&str> {
        self.unverified.as_deref()
    }
}

/// Checks a plan, from whatever source, against every rule of the instance. The plan is JSON, a
/// workbook, a CSV file or a zip of them. If JSON states a cost, a bound, optimality or
/// shortfalls, these must agree with the plan. That no cheaper plan exists stays
/// [unverified](Check::unverified).
///
/// # Errors
/// [`Error::Input`] if the file is not a plan in the names of this instance.
pub fn check(instance: &Instance, plan: &InputFile) -> Result<Check, Error> {
    check_with(instance, std::slice::from_ref(plan), &Mapping::default())
}

/// Like [`check`], for a plan in several files. Of the mapping, only the answers apply.
///
/// # Errors
/// As [`check`].
pub fn check_with(
    instance: &Instance,
    plan: &[InputFile],
    mapping: &Mapping,
) -> Result<Check, Error> {
    check_tables(instance, plan, mapping).map(|(check, _)| check)
}

/// A plan's tables without the rows that have errors, and what was found in reading them.
pub(super) struct PlanReading {
    pub tables: Tables,
    book: Book,
    errors: Vec<InputError>,
    findings: Findings,
    is_spreadsheet: bool,
    /// Its own list of what it misses.
    shortfalls: Option<RawSheet>,
}

impl PlanReading {
    /// Its tables, unless a row had an error.
    pub fn whole(self) -> Result<Tables, Error> {
        refuse(&self.findings, self.errors, &self.book).map(|()| self.tables)
    }
}

pub(super) fn read_plan(
    instance: &Instance,
    plan: &[InputFile],
    mapping: &Mapping,
) -> Result<PlanReading, Error> {
    let rules = Rules { answers: mapping.rules.answers.clone(), ..Rules::default() };
    let Opened { mut contents, name } = Opened::within(plan, &rules, plan_limits(instance))?;
    // These only report what follows from the decisions.
    let shortfalls = contents.sheets.iter().find(|sheet| sheet.name == REPORTS[0]).cloned();
    contents.sheets.retain(|sheet| !REPORTS.contains(&sheet.name.as_str()));
    let mut findings = contents.findings.clone();
    let facts = facts::merged(&contents, &name, &mut findings.errors);
    facts::require_known_version(&facts)?;
    let (schemas, context) = (instance.entry.plan_tables, &*instance.tables);
    let target =
        Target { tables: schemas, neighbours: instance.entry.tables, import: None, context };
    let imported = import::import(&contents.sheets, &target, &rules, &mut findings);
    let has_table = imported.sources.values().any(|source| source.sheet.is_some());
    let is_of_kind = ["", instance.kind()].contains(&&*facts.fact("kind").text());
    if !is_of_kind || (!has_table && facts.fact("status").is_empty()) {
        let tables: Vec<&str> = schemas.iter().map(|schema| schema.name).collect();
        let remedy =
            format!("Give a plan for this instance, with the tables {}.", tables.join(", "));
        return Err(InputError::new(
            &name,
            format!("this is not a {} plan", instance.kind()),
            remedy,
        )
        .into());
    }
    let (book, mut errors) = (Book { sheets: imported.sheets, ..facts }, Vec::new());
    let tables = validate(&book, schemas, context, &mut errors);
    findings.blame(&name);
    let is_spreadsheet = contents.sheets.iter().any(|sheet| sheet.form.is_spreadsheet());
    Ok(PlanReading { tables, book, errors, findings, is_spreadsheet, shortfalls })
}

pub(super) fn check_tables(
    instance: &Instance,
    plan: &[InputFile],
    mapping: &Mapping,
) -> Result<(Check, Tables), Error> {
    let PlanReading { tables, book, mut errors, mut findings, is_spreadsheet, shortfalls } =
        read_plan(instance, plan, mapping)?;
    // A spreadsheet's summary does not follow the edits to its tables, so it claims nothing.
    let claims = (!is_spreadsheet)
        .then(|| ["cost", "lower_bound"].map(|fact| stated(&book, fact, &mut errors)));
    refuse(&findings, errors, &book)?;
    let mut verdict = instance.typed.check_tables(&tables);
    match (claims, book.fact("cost").text().parse::<f64>()) {
        _ if !verdict.passes() => {}
        (Some([cost, bound]), _) => {
            check_figures(cost, bound, *book.fact("status") == "optimal".into(), &mut verdict);
            if let Some(listed) = shortfalls {
                check_shortfalls(&listed, &instance.typed.report_on_tables(&tables), &mut verdict);
            }
        }
        (None, Ok(cost)) if money(cost) != money(verdict.cost()) => {
            findings.note(format!(
                "The summary's cost of {} is out of date, since the tables were changed.",
                money(cost)
            ));
        }
        (None, _) => {}
    }
    Ok((Check { verdict, notes: findings.notes, unverified: unverified(&book) }, tables))
}

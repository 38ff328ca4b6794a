//! What files say beside their tables: kind, version and name.

use super::versions::{FIRST, LATEST};
use crate::KINDS;
use crate::kind::Entry;
use crate::protocol::rules::Rules;
use crate::tables::files::Contents;
use crate::tables::spelling::number;
use crate::tables::{Book, Cell, Findings, InputError, did_you_mean, import, quote};

/// The facts of all files, under a name for errors that concern them all.
pub(super) fn merged(contents: &Contents, file: &str, errors: &mut Vec<InputError>) -> Book {
    let mut whole = Book::default().with_file(file);
    for part in &contents.facts {
        whole.assumptions.extend(part.assumptions.iter().cloned());
        whole.answers.extend(part.answers.iter().cloned());
        for (fact, value) in part.facts.iter().filter(|(_, value)| !value.is_empty()) {
            if whole.fact(fact).is_empty() {
                whole = whole.with(fact, value.clone());
            } else if whole.fact(fact).text() != value.text() {
                let cause = format!("its {} differs from that in another file", quote(fact));
                errors.push(InputError::new(&part.file, cause, "Give one instance at a time."));
            }
        }
    }
    whole
}

pub(super) fn kind_named(name: &str) -> Option<Entry> {
    KINDS.into_iter().find(|kind| kind.about.name.eq_ignore_ascii_case(name.trim()))
}

/// The kind that is stated, or else the one whose tables the sheets resemble most. Also whether
/// that is beyond doubt.
pub(super) fn find_kind(
    facts: &Book,
    contents: &Contents,
    rules: &Rules,
) -> Result<(Entry, bool), InputError> {
    let names = KINDS.map(|kind| kind.about.name);
    let remedy = format!("Set \"kind\" to one of {}.", names.join(", "));
    let stated = Some(facts.fact("kind").text()).filter(|kind| !kind.is_empty());
    if let Some(given) = rules.kind.as_deref().or(stated.as_deref()) {
        let cause = format!("Lotwise does not plan the kind {}", quote(given));
        let unknown = || InputError::new(&facts.file, cause, did_you_mean(given, names) + &remedy);
        return kind_named(given).map(|kind| (kind, true)).ok_or_else(unknown);
    }
    let likeness = KINDS.map(|kind| {
        let likeness = || import::likeness(&contents.sheets, &kind.readable_tables());
        match kind.signs {
            [] => likeness(),
            signs if import::shows_any(&contents.sheets, kind.tables, signs) => 2 * likeness(),
            _ => 0,
        }
    });
    // Sheets that resemble nothing are not taken for a kind whose signs they lack.
    let merit = |&(at, likeness): &(usize, &u32)| (*likeness, KINDS[at].signs.is_empty());
    let (best, &most) = likeness.iter().enumerate().max_by_key(merit).unwrap_or((0, &0));
    let is_certain = likeness.iter().filter(|&&other| other == most).count() == 1;
    if !is_certain && !contents.sheets.iter().any(|sheet| sheet.form.is_spreadsheet()) {
        let cause = "it names no \"kind\", so this is not a Lotwise instance";
        return Err(InputError::new(&facts.file, cause, remedy));
    }
    Ok((KINDS[best], is_certain))
}

pub(super) fn refuse_plan(facts: &Book, contents: &Contents) -> Result<(), InputError> {
    let names_any = |tables| import::names_any(&contents.sheets, tables);
    let has_plan = !facts.fact("status").is_empty()
        || KINDS.iter().any(|kind| names_any(kind.plan_tables) && !facts.fact("kind").is_empty());
    let defining = KINDS.iter().flat_map(|kind| kind.tables).filter(|table| table.defines_names());
    if has_plan && !import::names_any(&contents.sheets, &defining.copied().collect::<Vec<_>>()) {
        let remedy = "Give the file with the demand and capacities that it was made from.";
        return Err(InputError::new(&facts.file, "this is a plan, not an instance", remedy));
    }
    Ok(())
}

/// JSON may hold anything beside its tables. Words are a remark; a number may be a stray rule.
pub(super) fn report_unknown(facts: &Book, entry: Entry, findings: &mut Findings) {
    let errors = &mut findings.errors;
    for (fact, value) in &facts.facts {
        let error = |cause: &str, remedy: &str| InputError::new(&facts.file, cause, remedy);
        match (fact.as_str(), value) {
            ("kind" | "version" | "status" | "cost", _)
            | ("name", Cell::Text(_) | Cell::Number(_)) => {}
            _ if entry.tables.iter().any(|table| table.name.eq_ignore_ascii_case(fact)) => {
                let remedy = "Write it as a list of rows: [{\"column\": value, …}, …].";
                errors.push(error("this is a single value, not a table", remedy).in_table(fact));
            }
            (_, Cell::Text(text)) if number::read(text).is_none() => {
                findings.notes.push(format!("{}: skipped the entry {}.", facts.file, quote(fact)));
            }
            _ => {
                let remedy = "Remove it; beside the tables stand only kind, version and name.";
                errors.push(error(&format!("unknown entry {}", quote(fact)), remedy));
            }
        }
    }
}

pub(super) fn require_known_version(facts: &Book) -> Result<(), InputError> {
    let given = facts.fact("version").text();
    if given.is_empty() || given.trim().parse().is_ok_and(|it| [FIRST, LATEST].contains(&it)) {
        return Ok(());
    }
    let cause = format!("the format version {} is unknown", quote(&given));
    let remedy = format!("This release reads versions up to {LATEST}; a later one may read it.");
    Err(InputError::new(&facts.file, cause, remedy))
}

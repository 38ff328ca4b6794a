//! Finds the sheets that a mapping names, also after they were renamed.

use super::layout_of;
use super::rules::{Field, Rules, Source};
use crate::tables::files::RawSheet;
use crate::tables::spelling::heading::plain;
use crate::tables::{Findings, InputError, TableSchema, did_you_mean, quote};
use std::collections::BTreeMap;

/// Next month's export may have another name, if it comes alone.
pub(super) fn find_sheet(sheets: &[RawSheet], name: &str) -> Result<usize, InputError> {
    let is_alike = |sheet: &RawSheet| sheet.titles.iter().any(|title| plain(title) == plain(name));
    (sheets.iter().position(|sheet| sheet.name == name))
        .or_else(|| sheets.iter().position(is_alike))
        .or((sheets.len() == 1).then_some(0))
        .ok_or_else(|| {
            let cause = format!("the mapping names the sheet {}, which is not here", quote(name));
            let hint = did_you_mean(name, sheets.iter().map(|sheet| sheet.name.as_str()));
            InputError::new("", cause, hint + "Correct the sheet's name or the mapping.")
        })
}

/// The rules, with each sheet that is gone replaced by the one that has all its columns.
pub(crate) fn follow_renamed(
    sheets: &[RawSheet],
    schemas: &[&TableSchema],
    rules: &Rules,
    findings: &mut Findings,
) -> Rules {
    let (wanted, mut rules) = (columns_by_sheet(rules), rules.clone());
    let mut taken: Vec<usize> =
        wanted.keys().filter_map(|name| find_sheet(sheets, name).ok()).collect();
    for (&old, labels) in wanted.iter().filter(|(name, _)| find_sheet(sheets, name).is_err()) {
        let likeness = |at: usize| {
            let layout = layout_of(&sheets[at], schemas);
            let fits = !taken.contains(&at)
                && !labels.is_empty()
                && labels.iter().all(|it| layout.column(it).is_some());
            fits.then(|| {
                (strsim::normalized_levenshtein(&plain(old), &plain(&sheets[at].name)), at)
            })
        };
        let mut candidates: Vec<(f64, usize)> = (0..sheets.len()).filter_map(likeness).collect();
        candidates.sort_by(|one, other| other.0.total_cmp(&one.0));
        // Of two with the same columns, such as this year's and last year's, the name must decide.
        let at = match candidates[..] {
            [(_, only)] => only,
            [(best, at), (next, _), ..] if best > next + 0.25 => at,
            _ => continue,
        };
        let new = &sheets[at].name;
        findings.assume(format!(
            "The mapping's sheet {} is gone, so {} is read, which has its columns.",
            quote(old),
            quote(new)
        ));
        rules.tables.values_mut().for_each(|source| rename(source, old, new));
        taken.push(at);
    }
    rules
}

fn columns_by_sheet(rules: &Rules) -> BTreeMap<&str, Vec<&str>> {
    let mut wanted = BTreeMap::<&str, Vec<&str>>::new();
    for source in rules.tables.values().flat_map(Source::parts) {
        source
            .sheet
            .iter()
            .for_each(|sheet| wanted.entry(sheet).or_default().extend(source.labels()));
        for join in &source.joins {
            wanted
                .entry(&join.sheet)
                .or_default()
                .extend(join.on.iter().map(|(_, its)| its.as_str()));
        }
        for field in source.columns.values() {
            if let Field::Joined { sheet, column } = field {
                wanted.entry(sheet).or_default().push(column);
            }
        }
    }
    wanted
}

fn rename(source: &mut Source, old: &str, new: &str) {
    let Source { sheet, joins, filters, columns, also, .. } = source;
    let joined = columns.values_mut().filter_map(|field| match field {
        Field::Joined { sheet, .. } => Some(sheet),
        _ => None,
    });
    let names = (sheet.iter_mut().chain(joined))
        .chain(joins.iter_mut().map(|join| &mut join.sheet))
        .chain(filters.iter_mut().flat_map(|filter| &mut filter.sheet));
    names.filter(|name| *name == old).for_each(|name| new.clone_into(name));
    also.iter_mut().for_each(|source| rename(source, old, new));
}

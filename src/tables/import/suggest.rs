//! Proposes a mapping for sheets that recognition cannot read. The user sees it before it is used.

use super::columns::is_complete;
use super::layout::Layout;
use super::names::Names;
use super::rules::{Field, Join, Repeats, Source};
use super::wide::columns_across;
use crate::tables::spelling::heading::{mentions, words};
use crate::tables::{Column, DAY, PERIODS, Shape, TableSchema};
use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};

/// Completes `sources`, which holds what was recognised.
pub(crate) fn suggest(
    layouts: &[Layout],
    schemas: &[&TableSchema],
    sources: &mut BTreeMap<String, Source>,
) {
    let layouts: Vec<&Layout> = layouts.iter().filter(|layout| !layout.body().is_empty()).collect();
    // The first table that must list things names what the plan is about.
    let subject = schemas
        .iter()
        .find(|schema| schema.defines_names() && schema.needs_rows() && schema.name != PERIODS);
    let is_subject = |schema: &TableSchema, column: &Column| {
        let table = column
            .refers_to()
            .or(schema.defines_names().then_some(schema.name))
            .filter(|_| !column.holds_numbers());
        table.is_some() && table == subject.map(|subject| subject.name)
    };
    // Such as the days of a schedule, or the surgeries of the needs.
    let repeats_names = |column: &Column| {
        let mut lists =
            schemas.iter().filter(|schema| schema.lists_names() && !schema.defines_names());
        lists.any(|list| list.columns[0].name == column.name)
    };
    // A log of events is no place to look for the other tables.
    let is_log = |layout: &&Layout| {
        let mut logs = schemas.iter().filter(|schema| schema.columns[0].name == DAY);
        logs.any(|log| {
            sources.get(log.name).is_some_and(|it| it.sheet.as_ref() == Some(&layout.sheet.name))
        })
    };
    let others: Vec<&Layout> = layouts.iter().copied().filter(|layout| !is_log(layout)).collect();
    for schema in schemas.iter().filter(|schema| schema.is_expected) {
        let source = sources.entry(schema.name.to_owned()).or_default();
        let is_derived =
            schema.defines_names() && !schema.columns.iter().skip(1).any(Column::is_required);
        if is_derived && source.sheet.is_none() {
            continue;
        }
        let before = source.clone();
        let own = layouts.iter().find(|layout| Some(&layout.sheet.name) == source.sheet.as_ref());
        let about_subject = is_subject(schema, &schema.columns[0]);
        if let Some(&layout) = own.or_else(|| likeliest(&others, schema, about_subject)) {
            source.sheet = Some(layout.sheet.name.clone());
            add_own_columns(layout, schema, about_subject, source);
            add_joins(layout, &layouts, schema, source);
        }
        for column in schema.columns.iter().filter(|column| column.is_required()) {
            // A figure is never made up; only the name of the one machine or programme is.
            let is_one_thing = !column.holds_numbers()
                && column.refers_to() != Some(PERIODS)
                && !is_subject(schema, column)
                && !repeats_names(column);
            let value = if is_one_thing { column.name.to_owned() } else { String::new() };
            source.columns.entry(column.name.to_owned()).or_insert(Field::Value(value));
        }
        if *source != before && source.sheet.is_some() && !matches!(schema.shape, Shape::Entries) {
            source.repeats = Repeats::Same;
        }
    }
    collapse_periods(&layouts, schemas, sources);
}

/// A sheet may repeat for each period what its table holds once. Those rows must not add up.
fn collapse_periods(
    layouts: &[&Layout],
    schemas: &[&TableSchema],
    sources: &mut BTreeMap<String, Source>,
) {
    let Some(periods) = schemas.iter().find(|schema| schema.name == PERIODS) else { return };
    let is_timeless = |schema: &&&TableSchema| {
        matches!(schema.shape, Shape::Entries)
            && schema.columns.iter().all(|column| column.refers_to() != Some(PERIODS))
    };
    for schema in schemas.iter().filter(is_timeless) {
        let Some(source) = sources.get_mut(schema.name) else { continue };
        let layout =
            layouts.iter().find(|layout| Some(&layout.sheet.name) == source.sheet.as_ref());
        if layout.is_some_and(|layout| !candidates(layout, &periods.columns[0]).is_empty()) {
            source.repeats = Repeats::Same;
        }
    }
}

/// The headings that mention the column, the best first.
fn candidates(layout: &Layout, column: &Column) -> Vec<usize> {
    let merit = |at: usize| {
        let words = words(&layout.labels[at]);
        let names = [column.name].into_iter().chain(column.aliases.iter().copied());
        // One word of a figure's name, such as "time", is in too many headings.
        let is_telling = |name: &str| name.contains('_') || !column.holds_numbers();
        let is_mentioned = names.into_iter().any(|name| is_telling(name) && mentions(&words, name));
        let is_of_sort = !column.holds_numbers() || layout.holds_numbers(at);
        let fit = column.fit(&layout.plain[at]);
        let is_key =
            words.iter().any(|word| ["id", "code", "no", "from", "to"].contains(&word.as_str()));
        let fits = fit.is_some() || (is_mentioned && (column.holds_numbers() || is_key));
        (fits && is_of_sort).then_some((Reverse(fit), at))
    };
    let mut found: Vec<_> = (0..layout.labels.len().min(200)).filter_map(merit).collect();
    found.sort_unstable();
    found.into_iter().map(|(_, at)| at).collect()
}

/// One that only mentions the column is left to another column that it names.
fn best_heading(layout: &Layout, schema: &TableSchema, column: &Column) -> Option<usize> {
    let names = |column: &Column, at: usize| column.fit(&layout.plain[at]).is_some();
    candidates(layout, column)
        .into_iter()
        .find(|&at| names(column, at) || !schema.columns.iter().any(|other| names(other, at)))
}

fn likeliest<'a>(
    layouts: &'a [&Layout<'a>],
    schema: &TableSchema,
    about_subject: bool,
) -> Option<&'a &'a Layout<'a>> {
    let merit = |layout: &&Layout| {
        let found = schema.columns.iter().filter(|column| !candidates(layout, column).is_empty());
        let (required, optional): (Vec<&Column>, Vec<_>) =
            found.partition(|column| column.is_required());
        (required.len(), optional.len(), Reverse(layout.body().len()))
    };
    let has_figure = |layout: &&Layout| {
        schema
            .columns
            .iter()
            .any(|column| column.holds_numbers() && !candidates(layout, column).is_empty())
    };
    layouts
        .iter()
        .filter(|layout| about_subject || has_figure(layout))
        .max_by_key(|layout| merit(layout))
}

fn add_own_columns(
    layout: &Layout,
    schema: &TableSchema,
    about_subject: bool,
    source: &mut Source,
) {
    for (at, column) in schema.columns.iter().enumerate() {
        let found = best_heading(layout, schema, column);
        let found = found.or_else(|| unique_column(layout).filter(|_| at == 0 && about_subject));
        if let Some(found) = found {
            source
                .columns
                .entry(column.name.to_owned())
                .or_insert(Field::Column(layout.labels[found].clone()));
        }
    }
    let period = schema.columns.iter().find(|column| column.refers_to() == Some(PERIODS));
    if let (Some(period), Some(cells)) = (period, schema.wide_column())
        && !is_complete(source, schema)
        && !source.columns.contains_key(period.name)
        && !columns_across(layout, &[], &Names::default(), true).is_empty()
    {
        source.columns.insert(period.name.to_owned(), Field::Headings);
        source.columns.insert(schema.columns[cells].name.to_owned(), Field::Cells);
    }
}

/// The first column that tells all rows apart.
fn unique_column(layout: &Layout) -> Option<usize> {
    let is_unique = |&column: &usize| {
        let mut seen = HashSet::new();
        layout.filled(column).all(|cell| seen.insert(cell.text()))
            && 2 * seen.len() > layout.body().len()
    };
    (0..layout.labels.len().min(10)).find(is_unique).or((!layout.labels.is_empty()).then_some(0))
}

/// Looks for each figure that is still missing in a sheet that has the table's key.
fn add_joins(own: &Layout, layouts: &[&Layout], schema: &TableSchema, source: &mut Source) {
    let key = schema.key();
    for column in schema.columns.iter().filter(|column| column.holds_numbers()) {
        let join_with = |other: &&Layout| {
            let found = best_heading(other, schema, column)
                .filter(|_| other.sheet.name != own.sheet.name)?;
            let mut on = Vec::new();
            for (place, part) in key.iter().map(|&at| &schema.columns[at]).enumerate() {
                let Some(Field::Column(label)) = source.columns.get(part.name) else { continue };
                // A matrix names an item twice, from and to. Joining on both takes its diagonal.
                let mut its = candidates(other, part);
                its.truncate(
                    if its.first().is_some_and(|&at| part.fit(&other.plain[at]).is_some()) {
                        1
                    } else {
                        2
                    },
                );
                if its.is_empty() && place == 0 {
                    return None;
                }
                on.extend(its.into_iter().map(|at| (label.clone(), other.labels[at].clone())));
            }
            Some((
                Join { sheet: other.sheet.name.clone(), on, ..Join::default() },
                other.labels[found].clone(),
            ))
        };
        if !source.columns.contains_key(column.name)
            && let Some((join, label)) =
                layouts.iter().filter_map(join_with).find(|(join, _)| !join.on.is_empty())
        {
            source.columns.insert(
                column.name.to_owned(),
                Field::Joined { sheet: join.sheet.clone(), column: label },
            );
            if !source.joins.contains(&join) {
                source.joins.push(join);
            }
        }
    }
}

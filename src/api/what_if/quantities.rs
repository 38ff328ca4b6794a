//! Decisions and events as rows of names with a quantity, in whatever table they stand.

use crate::kind::Sort;
use crate::report::Subject;
use crate::tables::{Accepts, Book, Cell, Row, Tables, did_you_mean, quote};
use crate::{Error, Instance};
use std::collections::HashMap;

pub(super) fn find_sort(sorts: &[Sort], word: &str) -> Result<Sort, Error> {
    let words: Vec<&str> = sorts.iter().map(|sort| sort.word).collect();
    let unknown = || Error::Usage(format!("{} is not one of {}", quote(word), words.join(", ")));
    sorts.iter().copied().find(|sort| sort.word == word).ok_or_else(unknown)
}

pub(super) fn subject_of(sort: Sort, row: &Row) -> Subject {
    sort.keys()
        .iter()
        .fold(Subject::new(sort.word), |subject, key| subject.with(key.name, row.text(key.name)))
}

/// In the order of the table's rows. Rows about the same thing are added up.
pub(super) fn quantities(tables: &Tables, sort: Sort) -> Vec<(Subject, f64)> {
    let (mut all, mut positions) = (Vec::new(), HashMap::new());
    for row in tables.rows(sort.table) {
        let key: Vec<usize> = sort.keys().iter().map(|key| row.index(key.name)).collect();
        let at = *positions.entry(key).or_insert(all.len());
        all.extend((at == all.len()).then(|| (subject_of(sort, row), 0.0)));
        all[at].1 += row.number(sort.quantity().name);
    }
    all
}

pub(super) fn quantity(tables: &Tables, sort: Sort, subject: &Subject) -> f64 {
    let is_about = |row: &&Row| subject.names.iter().all(|(column, name)| row.text(column) == name);
    tables
        .rows(sort.table)
        .iter()
        .filter(is_about)
        .fold(0.0, |sum, row| sum + row.number(sort.quantity().name))
}

/// Every whole subject that matches, with the positions of its names.
pub(super) fn matches(
    instance: &Instance,
    plan: &Tables,
    sort: Sort,
    subject: &Subject,
) -> Result<Vec<(Subject, Vec<usize>)>, Error> {
    let mut found = vec![(Subject::new(sort.word), Vec::new())];
    for key in sort.keys() {
        let options = match key.accepts {
            Accepts::NewName => plan.names(sort.table),
            _ => [instance.tables.options(key), plan.options(key)]
                .into_iter()
                .max_by_key(Vec::len)
                .unwrap_or_default(),
        };
        let given = subject.name(key.name);
        let fitting: Vec<usize> =
            (0..options.len()).filter(|&at| given.is_none_or(|name| name == options[at])).collect();
        if let Some(name) = given.filter(|_| fitting.is_empty()) {
            let hint = did_you_mean(name, options.iter().map(String::as_str));
            return Err(Error::Usage(
                format!("there is no {} {}. {hint}", key.name, quote(name)).trim_end().to_owned(),
            ));
        }
        let extend = |(subject, positions): &(Subject, Vec<usize>), at: usize| {
            (subject.clone().with(key.name, &options[at]), [&positions[..], &[at]].concat())
        };
        found =
            found.iter().flat_map(|start| fitting.iter().map(|&at| extend(start, at))).collect();
    }
    Ok(found)
}

/// Replaces the rows about each whole subject. Of two quantities for one, the later holds.
pub(super) fn overwrite(book: &mut Book, sorts: &[Sort], given: &[(Subject, f64)]) {
    for sort in sorts {
        let names = |subject: &Subject| -> Vec<String> {
            sort.keys()
                .iter()
                .map(|key| subject.name(key.name).unwrap_or_default().to_owned())
                .collect()
        };
        let own = given.iter().filter(|(subject, _)| subject.sort == sort.word);
        let mut open: HashMap<Vec<String>, f64> =
            own.clone().map(|(subject, quantity)| (names(subject), *quantity)).collect();
        if open.is_empty() {
            continue;
        }
        let rows = &mut book.sheet_mut(sort.table).rows;
        if sort.table.defines_names() {
            // Other tables refer to these rows, so each keeps its place, even at 0.
            for row in rows {
                if let Some(quantity) = open.remove([row[0].text().into_owned()].as_slice()) {
                    row[sort.keys().len()] = quantity.into();
                }
            }
            continue;
        }
        rows.retain(|row| {
            !open.contains_key(
                &row[..sort.keys().len()]
                    .iter()
                    .map(|cell| cell.text().into_owned())
                    .collect::<Vec<_>>(),
            )
        });
        for names in own.map(|(subject, _)| names(subject)) {
            if let Some(quantity) = open.remove(&names).filter(|&quantity| quantity != 0.0) {
                rows.push(names.iter().map(Cell::from).chain([quantity.into()]).collect());
            }
        }
    }
}

//! A mapping's filters and joins.

use super::layout::Layout;
use super::rules::{Filter, Test};
use crate::tables::files::RawRow;
use crate::tables::spelling::moment::{DateOrder, Moment};
use crate::tables::spelling::name::loose;
use crate::tables::spelling::number::{self, Reading};
use crate::tables::{Cell, InputError, did_you_mean, quote};
use std::cmp::Ordering;
use std::collections::HashMap;

/// The column that a mapping names.
pub(super) fn column(layout: &Layout, label: &str) -> Result<usize, InputError> {
    layout.column(label).ok_or_else(|| {
        let cause = format!("the mapping names the column {}, which is not here", quote(label));
        let hint = did_you_mean(label, layout.labels.iter().map(String::as_str));
        layout.sheet.frame.whole(InputError::new(
            "",
            cause,
            hint + "Correct the heading or the mapping.",
        ))
    })
}

/// Keeps the rows that pass.
pub(super) fn apply(
    filter: &Filter,
    layout: &Layout,
    rows: &mut Vec<&RawRow>,
    order: Option<DateOrder>,
) -> Result<(), InputError> {
    let at = column(layout, &filter.column)?;
    let other = (filter.test == Test::SameAs).then(|| column(layout, &filter.value)).transpose()?;
    let (wanted, mut fault) = (loose(&filter.value), None);
    let mut by_size = |row: &RawRow, refused: Ordering| {
        let found = compare(row.cell(at), &filter.value, order);
        if found.is_none() && !row.cell(at).is_empty() && fault.is_none() {
            let cause = format!(
                "the filter cannot compare {} with {}",
                quote(&row.cell(at).text()),
                quote(&filter.value)
            );
            let remedy = "Write both as plain numbers, or as dates such as 2026-01-31.";
            fault = Some(layout.sheet.frame.at(
                InputError::new("", cause, remedy),
                row.line,
                at as u32,
            ));
        }
        found.is_some_and(|found| found != refused)
    };
    rows.retain(|row| {
        let text = || loose(&row.cell(at).text());
        match filter.test {
            Test::Is => text() == wanted,
            Test::IsNot => text() != wanted,
            Test::Contains => text().contains(&wanted),
            Test::SameAs => other.is_some_and(|other| text() == loose(&row.cell(other).text())),
            Test::AtLeast => by_size(row, Ordering::Less),
            Test::AtMost => by_size(row, Ordering::Greater),
        }
    });
    fault.map_or(Ok(()), Err)
}

/// `None` unless both are plainly numbers, or plainly moments of one sort.
fn compare(cell: &Cell, value: &str, order: Option<DateOrder>) -> Option<Ordering> {
    let certain = |text: &str| match number::read(text)? {
        Reading::Certain(number, _) => Some(number),
        Reading::Either { .. } => None,
    };
    let number =
        if let Cell::Number(number) = cell { Some(*number) } else { certain(&cell.text()) };
    if let (Some(number), Some(bound)) = (number, value.parse().ok().or_else(|| certain(value))) {
        return number.partial_cmp(&bound);
    }
    let read_with = |order: DateOrder| {
        let [own, bound] =
            [&*cell.text(), value].map(|text| Moment::read(text, order).map(|it| it.identity()));
        let (own, bound) = own.zip(bound)?;
        let are_alike = match (&own, &bound) {
            (Moment::Counted(own, _), Moment::Counted(bound, _)) => own == bound,
            _ => std::mem::discriminant(&own) == std::mem::discriminant(&bound),
        };
        are_alike.then(|| own.cmp(&bound))
    };
    let both = [DateOrder::DayFirst, DateOrder::MonthFirst]
        .map(|either| read_with(order.unwrap_or(either)));
    both[0].filter(|_| both[0] == both[1])
}

/// The rows of a joined sheet by their key.
pub(super) struct Lookup<'a> {
    pub layout: &'a Layout<'a>,
    pub is_filtered: bool,
    own_key: Vec<usize>,
    groups: Vec<Vec<&'a RawRow>>,
    by_key: HashMap<Vec<String>, usize>,
}

impl<'a> Lookup<'a> {
    /// `on` pairs a column of the table's own sheet with one of `layout`.
    pub fn new(
        layout: &'a Layout<'a>,
        rows: Vec<&'a RawRow>,
        on: &[(usize, usize)],
        is_filtered: bool,
    ) -> Self {
        let (own_key, its_key): (Vec<usize>, Vec<usize>) = on.iter().copied().unzip();
        let (mut groups, mut by_key) = (Vec::<Vec<&RawRow>>::new(), HashMap::new());
        for row in rows {
            let group = *by_key.entry(key(row, &its_key)).or_insert(groups.len());
            groups.resize(groups.len().max(group + 1), Vec::new());
            groups[group].push(row);
        }
        Self { layout, is_filtered, own_key, groups, by_key }
    }

    pub fn group_of(&self, row: &RawRow) -> Option<usize> {
        self.by_key.get(&key(row, &self.own_key)).copied()
    }

    pub fn groups(&self) -> &[Vec<&'a RawRow>] {
        &self.groups
    }
}

fn key(row: &RawRow, columns: &[usize]) -> Vec<String> {
    columns.iter().map(|&column| loose(&row.cell(column).text())).collect()
}

//! Naming the numbers to change: a column, and which of its rows.

use super::{as_options, field, group, live, picker};
use crate::protocol::change::{NameRange, Target};
use crate::protocol::editing::ColumnInfo;
use crate::protocol::pins;
use crate::report::format::capitalised;
use crate::session::Session;
use leptos::prelude::*;

/// A table and one of its columns.
type Number = (String, String);

#[derive(Clone, Copy)]
pub struct TargetPicker {
    pub chosen: Memo<Target>,
    pub takes_whole_numbers: Memo<bool>,
    numbers: Memo<Vec<(Number, bool)>>,
    number: Memo<Number>,
    /// The chosen table's columns of names, with their options.
    filters: Memo<Vec<(String, Vec<String>)>>,
    wanted: RwSignal<Target>,
}

impl TargetPicker {
    pub fn new(session: Session) -> Self {
        let wanted = RwSignal::new(Target::default());
        let numbers = Memo::new(move |_| numbers_of(session));
        let number = Memo::new(move |_| {
            let (wanted, numbers) = (wanted.read(), numbers.read());
            let all = || numbers.iter().map(|(number, _)| number);
            let own =
                all().find(|(table, column)| *table == wanted.table && *column == wanted.column);
            own.or_else(|| all().find(|(table, _)| table == "demand"))
                .or(all().next())
                .cloned()
                .unwrap_or_default()
        });
        let filters = Memo::new(move |_| filters_of(session, &number.get().0).unwrap_or_default());
        let chosen = Memo::new(move |_| {
            let fits = |span: &NameRange| {
                let has_ends =
                    |names: &[String]| names.contains(&span.first) && names.contains(&span.last);
                filters
                    .read()
                    .iter()
                    .any(|(column, names)| *column == span.column && has_ends(names))
            };
            let (table, column) = number.get();
            Target { table, column, only: wanted.get().only.into_iter().filter(fits).collect() }
        });
        let takes_whole_numbers =
            Memo::new(move |_| numbers.read().contains(&(number.get(), true)));
        Self { chosen, takes_whole_numbers, numbers, number, filters, wanted }
    }

    pub fn draw(self) -> AnyView {
        let Self { numbers, number, filters, wanted, .. } = self;
        let option = |(number, _): (Number, bool)| {
            let words = format!("{}: {}", capitalised(&number.0), number.1).replace('_', " ");
            (number, words)
        };
        let number = picker(
            "Number",
            move || numbers.get().into_iter().map(option).collect(),
            move || number.get(),
            move |number| wanted.update(|wanted| (wanted.table, wanted.column) = number),
        );
        let filter = move |(column, names): (String, Vec<String>)| {
            let has_range = column == "period";
            let label = if has_range { "First period".to_owned() } else { capitalised(&column) };
            let last = has_range.then(|| self.draw_end("Last period", &column, &names, true));
            [self.draw_end(&label, &column, &names, false)].into_iter().chain(last)
        };
        let filters =
            live(move || group("contents", filters.get().into_iter().flat_map(filter).collect()));
        group("contents", vec![field("Number", number), filters])
    }

    /// The empty name stands for all rows.
    fn draw_end(self, label: &str, column: &str, names: &[String], is_last: bool) -> AnyView {
        let (column, names) =
            (StoredValue::new(column.to_owned()), StoredValue::new(names.to_vec()));
        let span = move || {
            self.chosen.get().only.into_iter().find(|span| span.column == column.get_value())
        };
        let options = move || {
            [(String::new(), "All".to_owned())]
                .into_iter()
                .chain(as_options(names.get_value()))
                .collect()
        };
        let current = move || {
            span().map(|span| if is_last { span.last } else { span.first }).unwrap_or_default()
        };
        let pick = move |name: String| {
            let mut new = NameRange::one(&column.get_value(), &name);
            if is_last {
                new.first =
                    span().map_or_else(|| names.get_value().swap_remove(0), |span| span.first);
            }
            self.wanted.update(|wanted| {
                wanted.only.retain(|span| span.column != new.column);
                wanted.only.push(new);
            });
        };
        field(label, picker(label, options, current, pick))
    }
}

/// Each with whether it takes only whole numbers.
fn numbers_of(session: Session) -> Vec<(Number, bool)> {
    let Some(instance) = session.project.info.get() else { return Vec::new() };
    let mut numbers = Vec::new();
    for (at, table) in instance.tables.iter().enumerate() {
        if table.name != pins::PINS && !session.data.tables.read().rows(at).is_empty() {
            let number =
                |column: &ColumnInfo| ((table.name.clone(), column.name.clone()), column.is_whole);
            numbers.extend(table.columns.iter().filter(|column| column.holds_numbers).map(number));
        }
    }
    numbers
}

fn filters_of(session: Session, table: &str) -> Option<Vec<(String, Vec<String>)>> {
    let instance = session.project.info.get()?;
    let own = instance.table(table).filter(|&at| !instance.tables[at].is_settings)?;
    let filter = |(at, column): (usize, &ColumnInfo)| {
        let source = column.refers_to.or((at == 0).then_some(own));
        let names =
            source.map_or_else(|| column.choices.clone(), |table| session.data.names(table));
        (!column.holds_numbers && !names.is_empty()).then(|| (column.name.clone(), names))
    };
    Some(instance.tables[own].columns.iter().enumerate().filter_map(filter).collect())
}

//! Which headings fit which columns of a table.

use super::layout::{Layout, is_number};
use super::names::Defined;
use super::unread::Settled;
use crate::tables::files::Form;
use crate::tables::spelling::english::in_english;
use crate::tables::spelling::heading::{Fit, fit_by_gist, gist, stated_unit, words};
use crate::tables::spelling::state::yes_or_no;
use crate::tables::spelling::unit::{Dimension, Unit};
use crate::tables::{Accepts, Cell, Column, Measure, TableSchema};
use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::HashMap;
use std::rc::Rc;

/// A wide sheet has its names on the left, and hundreds of periods after them.
const MOST_HEADINGS_BY_GIST: usize = 150;

/// For each readable column of the table, the columns of the sheet that fit it best.
pub(super) fn by_heading(
    layout: &Layout,
    schema: &TableSchema,
    defined: &Defined,
    settled: &Settled,
) -> Vec<Vec<usize>> {
    let columns: Vec<&Column> = schema.readable().collect();
    let mut fits = fits(layout, schema, settled);
    // A due date is the period, unless a column is plainly that.
    let is_plain = |name: &str| {
        fits.iter().any(|it| columns[it.column].name == name && it.fit >= Fit::Inflected)
    };
    if !is_plain("period") {
        fits.retain(|it| columns[it.column].name != "due" || it.fit == Fit::Answered);
    }
    let mut found = vec![Vec::new(); columns.len()];
    // A heading that loses its best column to another tries its next.
    for _ in 0..2 {
        let is_open =
            |it: &&Match| found[it.column].is_empty() && !found.concat().contains(&it.heading);
        let open: Vec<&Match> = fits.iter().filter(is_open).collect();
        let best = open.chunk_by(|one, other| one.heading == other.heading);
        let best: Vec<&Match> = best
            .filter_map(|all| all.iter().copied().max_by_key(|it| (it.fit, Reverse(it.column))))
            .collect();
        for (at, column) in columns.iter().enumerate() {
            let rivals: Vec<&Match> = best.iter().copied().filter(|it| it.column == at).collect();
            found[at].extend(winners(layout, column, &rivals, defined));
        }
    }
    put_parent_first(&columns, &fits, &mut found);
    split_off_base_quantity(&columns, &fits, &mut found);
    found
}

struct Match {
    heading: usize,
    /// Among the table's readable columns.
    column: usize,
    fit: Fit,
}

/// In the order of the headings.
fn fits(layout: &Layout, schema: &TableSchema, settled: &Settled) -> Vec<Match> {
    let (mut fits, mut gists) = (Vec::new(), Vec::<Rc<[String]>>::new());
    for (heading, plain) in layout.plain.iter().enumerate() {
        let answer = settled.column_for(schema, &layout.labels[heading]);
        let matched =
            |(column, fit): (usize, Option<Fit>)| Some(Match { heading, column, fit: fit? });
        let candidates = || schema.readable().enumerate();
        let suits = |&(at, column): &(usize, &Column)| {
            at < schema.columns.len() || holds(layout, heading, column)
        };
        if let Some(at) = candidates().position(|(_, column)| Some(column.name) == answer) {
            fits.extend(matched((at, Some(Fit::Answered))));
            continue;
        }
        let before = fits.len();
        let by_name = candidates().map(|(at, column)| ((at, column), column.fit(plain)));
        fits.extend(
            by_name
                .filter(|it| it.1.is_some() && suits(&it.0))
                .filter_map(|((at, _), fit)| matched((at, fit))),
        );
        let label = layout.heading(heading).text();
        // "Break (min)" is a length, and no list of breaks.
        let columns: Vec<&Column> =
            if fits.len() > before + 1 { schema.readable().collect() } else { Vec::new() };
        let has_its_unit = |it: &Match| {
            let measure =
                columns.get(it.column).map(|column| column.measure).filter(|it| it.is_time());
            measure.is_some_and(|it| stated_unit(&label, it).1.is_some_and(|unit| it.admits(unit)))
        };
        if fits[before..].iter().any(has_its_unit) {
            fits.retain(|it| it.heading != heading || columns[it.column].holds_numbers());
        }
        let is_wordy =
            heading < MOST_HEADINGS_BY_GIST && !label.starts_with(|it: char| it.is_ascii_digit());
        if fits.len() > before || !is_wordy || !layout.sheet.form.is_spreadsheet() {
            continue;
        }
        if gists.is_empty() {
            gists = schema.readable().map(gists_of).collect();
        }
        // Exports of a whole document write "Order Lines/Product".
        let whole = [&*label, label.rsplit('/').next().unwrap_or_default()].map(words);
        // As English first, since a word can mean something else in another language.
        let languages = if in_english(&whole[0]) == whole[0] { 1 } else { 2 };
        for to_english in [<[String]>::to_vec, in_english].into_iter().take(languages) {
            let whole = whole.each_ref().map(|words| gist(&to_english(words)));
            let by_gist = |(at, column): (usize, &Column)| {
                let stated = column.holds_numbers().then(|| stated_unit(&label, column.measure));
                let bare = stated.as_ref().map(|(rest, _)| gist(&to_english(rest)));
                let fit = whole.iter().chain(&bare).filter_map(|it| fit_by_gist(it, &gists[at]));
                let fit = fit.max().or_else(|| fit_by_unit(column, stated?));
                matched((at, fit.filter(|_| holds(layout, heading, column))))
            };
            if fits.len() == before {
                fits.extend(candidates().filter_map(by_gist));
            }
        }
    }
    fits
}

/// Of its name and then of its aliases. They are kept, since each sheet is tried for many tables.
fn gists_of(column: &'static Column) -> Rc<[String]> {
    thread_local! {
        static KNOWN: RefCell<HashMap<*const Column, Rc<[String]>>> = RefCell::default();
    }
    let all = || [column.name].iter().chain(column.aliases).map(|it| gist(&words(it))).collect();
    KNOWN.with_borrow_mut(|known| known.entry(column).or_insert_with(all).clone())
}

/// A heading that is only a unit, such as "pcs/h", names what nothing else is measured in.
fn fit_by_unit(column: &Column, (rest, unit): (Vec<String>, Option<Unit>)) -> Option<Fit> {
    let is_telling = match column.measure {
        Measure::Rate => !unit?.counts(Dimension::Time),
        Measure::Capacity | Measure::Speed => true,
        _ => false,
    };
    (is_telling && rest.is_empty() && unit?.over.is_some())
        .then_some(Fit::Alias(Reverse(usize::MAX)))
}

/// Whether its cells are of the column's sort. An empty column is of every sort.
pub(super) fn holds(layout: &Layout, heading: usize, column: &Column) -> bool {
    let is_figure = |cell: &Cell| {
        is_number(cell) || cell.text().contains(':') || column.measure == Measure::Hour
    };
    match column.accepts {
        _ if layout.filled(heading).next().is_none() => true,
        Accepts::OneOf(["no", "yes"]) => {
            layout.holds(heading, |cell| yes_or_no(&cell.text()).is_some())
        }
        _ => !column.holds_numbers() || layout.holds(heading, is_figure),
    }
}

fn winners(layout: &Layout, column: &Column, rivals: &[&Match], defined: &Defined) -> Vec<usize> {
    let is_exact = layout.sheet.form == Form::Exact;
    // Of a code and a description, the one that the other tables use.
    let names = defined.names(column.refers_to());
    let is_known = |it: &Match| {
        it.fit == Fit::Answered
            || layout
                .filled(it.heading)
                .take(20)
                .any(|cell| names.meant_by(cell.text().trim()).is_some())
    };
    let must_be_known = rivals.len() > 1 && !is_exact && rivals.iter().any(|it| is_known(it));
    let rivals = rivals.iter().filter(|it| !must_be_known || is_known(it));
    let best = rivals.clone().map(|it| it.fit).max();
    let rivals: Vec<usize> =
        rivals.filter(|it| Some(it.fit) == best || is_exact).map(|it| it.heading).collect();
    // "Item code" and "Item name" are no conflict, but two columns "Quantity" are.
    let is_twin = |&rival: &usize| is_exact || layout.plain[rival] == layout.plain[rivals[0]];
    rivals.iter().copied().filter(is_twin).collect()
}

/// Of two headings that say the same, such as "Item" and "Item Code", the parent's comes first.
fn put_parent_first(columns: &[&Column], fits: &[Match], found: &mut [Vec<usize>]) {
    let [Some(parent), Some(component)] =
        ["parent", "component"].map(|name| position(columns, name))
    else {
        return;
    };
    let fit = |heading: usize| {
        fits.iter().find(|it| (it.heading, it.column) == (heading, parent)).map(|it| it.fit)
    };
    if let ([later], [earlier]) = (&found[parent][..], &found[component][..])
        && earlier < later
        && fit(*earlier) == fit(*later)
    {
        found.swap(parent, component);
    }
}

fn position(columns: &[&Column], name: &str) -> Option<usize> {
    columns.iter().position(|column| column.name == name)
}

/// Of two quantities in a recipe, the one before the component is that of the parent.
fn split_off_base_quantity(columns: &[&Column], fits: &[Match], found: &mut [Vec<usize>]) {
    let [Some(base), Some(quantity), Some(component)] =
        ["base_quantity", "quantity", "component"].map(|name| position(columns, name))
    else {
        return;
    };
    let (Some(&middle), []) = (found[component].first(), &found[base][..]) else { return };
    let quantities = || fits.iter().filter(|it| it.column == quantity).map(|it| it.heading);
    if let (Some(before), Some(after)) =
        (quantities().find(|&at| at < middle), quantities().find(|&at| at > middle))
    {
        (found[base], found[quantity]) = (vec![before], vec![after]);
    }
}

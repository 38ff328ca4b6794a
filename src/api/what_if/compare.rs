//! Scenarios side by side: costs, loads, decisions and data. The first is what the others are
//! measured against.

use super::Planned;
use super::quantities::quantities;
use crate::Instance;
use crate::kind::Usage;
use crate::protocol::summary::Summary;
use crate::report::format::{amount, capitalised, labelled, money, percent, signed_money};
use crate::report::{Choices, Figure, Grid, GridCell, GridRow, Listing, View};
use crate::tables::{PERIODS, Shape};
use std::collections::HashMap;

const NONE: &str = "–";
const MOST_ROWS: usize = 5_000;

pub struct Entrant {
    pub name: String,
    pub instance: Instance,
    pub planned: Option<Planned>,
    pub summary: Option<Summary>,
}

pub fn compare(entrants: &[Entrant], choices: &Choices) -> Vec<View> {
    let loads = has_periods(entrants.first()).then(|| loads(entrants, choices));
    [costs(entrants)]
        .into_iter()
        .chain(loads)
        .chain([decisions(entrants), data(entrants)])
        .collect()
}

fn has_periods(entrant: Option<&Entrant>) -> bool {
    entrant.is_none_or(|entrant| entrant.instance.table(PERIODS).is_some())
}

fn periods(entrant: &Entrant) -> Vec<String> {
    entrant
        .instance
        .table(PERIODS)
        .map(|schema| entrant.instance.tables.names(schema))
        .unwrap_or_default()
}

/// Those that every entrant has.
fn common_periods(entrants: &[&Entrant]) -> Vec<String> {
    let shared = |common: Vec<String>, own: Vec<String>| {
        common.into_iter().filter(|period| own.contains(period)).collect()
    };
    entrants.iter().map(|entrant| periods(entrant)).reduce(shared).unwrap_or_default()
}

fn side_by_side(heading: &str, entrants: &[&Entrant], rows: Vec<Vec<String>>) -> Listing {
    Listing::new(
        &[heading],
        &entrants.iter().map(|entrant| entrant.name.as_str()).collect::<Vec<_>>(),
        rows,
    )
}

fn costs(entrants: &[Entrant]) -> View {
    let row = |label: &str, figure: &dyn Fn(&Entrant) -> Option<String>| {
        let figures = entrants.iter().map(|entrant| figure(entrant).unwrap_or(NONE.to_owned()));
        [label.to_owned()].into_iter().chain(figures).collect::<Vec<_>>()
    };
    let cost = |entrant: &Entrant| entrant.planned.as_ref().map(|planned| planned.verdict.cost());
    let difference = |entrant: &Entrant| {
        let (own, first) = cost(entrant)
            .zip(cost(&entrants[0]))
            .filter(|_| periods(entrant) == periods(&entrants[0]))?;
        Some(if first > 0.0 && own != first {
            format!("{} ({})", signed_money(own - first), percent(own / first - 1.0, 1))
        } else {
            signed_money(own - first)
        })
    };
    let mut rows = vec![
        row("Status", &|entrant| {
            Some(entrant.summary.as_ref().map_or("not solved".to_owned(), |summary| {
                summary.status.to_string().replace('_', " ")
            }))
        }),
        row("Method", &|entrant| Some(entrant.summary.as_ref()?.method.clone())),
        row("Periods", &|entrant| Some(periods(entrant).len().to_string())),
        row("Missed", &|entrant| entrant.summary.as_ref()?.missed_in_words()),
        row("Cost", &|entrant| cost(entrant).map(money)),
        row("Against the first", &difference),
        row("Bound", &|entrant| {
            cost(entrant).and(entrant.summary.as_ref()?.lower_bound).map(money)
        }),
    ];
    let has_periods = has_periods(entrants.first());
    rows.retain(|row| has_periods || row[0] != "Periods");
    rows.retain(|row| row[0] != "Missed" || row[1..].iter().any(|it| it != NONE));
    let causes = entrants
        .iter()
        .find_map(|entrant| entrant.planned.as_ref())
        .map_or(&[][..], |planned| &planned.verdict.costs);
    for (at, (cause, _)) in causes.iter().enumerate() {
        rows.push(row(cause, &|entrant| {
            Some(money(entrant.planned.as_ref()?.verdict.costs.get(at)?.1))
        }));
    }
    let listing = side_by_side("Figure", &entrants.iter().collect::<Vec<_>>(), rows);
    View::new(
        "compare-costs",
        "Costs",
        if entrants.iter().any(|entrant| periods(entrant) != periods(&entrants[0])) {
            "Costs over different periods are not set against each other."
        } else {
            ""
        },
    )
    .showing([Figure::Listing(listing)])
}

fn loads(entrants: &[Entrant], choices: &Choices) -> View {
    let mut view =
        View::new("compare-loads", "Loads", "The share of the capacity in use in each period.");
    let usage = |entrant: &Entrant| {
        entrant
            .planned
            .as_ref()
            .map(|planned| planned.instance.typed.usage_of_tables(&planned.tables))
            .unwrap_or_default()
    };
    let usages: Vec<Vec<Usage>> = entrants.iter().map(usage).collect();
    let names = distinct(usages.iter().flatten().map(|usage| usage.name.clone()));
    let Some(name) = names.get(view.choose("Capacity", names.clone(), choices)) else {
        return view.showing([Figure::Listing(
            Listing::default().if_empty("No scenario has a plan yet."),
        )]);
    };
    let all_periods = distinct(entrants.iter().flat_map(periods));
    let row = |(entrant, usages): (&Entrant, &Vec<Usage>)| {
        let (usage, own) = (usages.iter().find(|usage| usage.name == *name)?, periods(entrant));
        let cell = |period: &String| {
            let at = own.iter().position(|known| known == period)?;
            let (used, capacity) = (usage.used[at], usage.capacity[at]);
            let tooltip = format!(
                "{}, {}\n{} of {}",
                entrant.name,
                labelled("period", period),
                amount(used),
                amount(capacity)
            );
            let (text, fill) = if capacity > 0.0 {
                (percent(used / capacity, 0), (used / capacity).min(1.0))
            } else {
                ("over".to_owned(), 1.0)
            };
            (capacity > 0.0 || used > 0.0).then_some(GridCell {
                text,
                detail: String::new(),
                fill,
                tooltip,
            })
        };
        Some(GridRow {
            name: entrant.name.clone(),
            cells: all_periods.iter().map(cell).collect(),
            subject: None,
        })
    };
    let rows = entrants.iter().zip(&usages).filter_map(row).collect();
    view.showing([Figure::Grid(Grid::by_period(name, all_periods, rows))])
}

fn distinct(names: impl Iterator<Item = String>) -> Vec<String> {
    let mut seen = std::collections::HashSet::new();
    names.filter(|name| seen.insert(name.clone())).collect()
}

/// The rows on which the entrants disagree, from each one's figures with their rank and label.
fn differences(
    heading: &str,
    entrants: &[&Entrant],
    figures: impl Fn(&Entrant) -> Vec<((usize, String), f64)>,
) -> (Listing, String) {
    let (mut rows, mut positions) =
        (Vec::<((usize, String), Vec<Option<f64>>)>::new(), HashMap::new());
    for (column, entrant) in entrants.iter().enumerate() {
        for (label, figure) in figures(entrant) {
            let at = *positions.entry(label.clone()).or_insert(rows.len());
            rows.extend((at == rows.len()).then(|| (label, vec![None; entrants.len()])));
            *rows[at].1[column].get_or_insert(0.0) += figure;
        }
    }
    rows.sort_by_key(|((rank, _), _)| *rank);
    let total = rows.len();
    let words = |((_, label), figures): ((usize, String), Vec<Option<f64>>)| {
        [label]
            .into_iter()
            .chain(figures.into_iter().map(|figure| figure.map_or(NONE.to_owned(), amount)))
            .collect::<Vec<_>>()
    };
    let mut rows: Vec<Vec<String>> = rows
        .into_iter()
        .map(words)
        .filter(|row| row[2..].iter().any(|figure| *figure != row[1]))
        .collect();
    let cut = if rows.len() > MOST_ROWS {
        format!(" The first {} are listed.", amount(MOST_ROWS as f64))
    } else {
        String::new()
    };
    let tally = format!(
        "{} of {} differ{}.{cut}",
        amount(rows.len() as f64),
        amount(total as f64),
        if has_periods(entrants.first().copied()) { ", in the periods that all have" } else { "" }
    );
    rows.truncate(MOST_ROWS);
    (side_by_side(heading, entrants, rows).if_empty("No differences."), tally)
}

fn decisions(entrants: &[Entrant]) -> View {
    let solved: Vec<&Entrant> =
        entrants.iter().filter(|entrant| entrant.planned.is_some()).collect();
    let common = common_periods(&solved);
    let (listing, tally) = differences("Decision", &solved, |entrant| {
        let sorts = entrant.instance.entry.decisions;
        let all = entrant
            .planned
            .iter()
            .flat_map(|planned| sorts.iter().flat_map(|&sort| quantities(&planned.tables, sort)));
        let dated = all.filter_map(|(subject, units)| {
            let rank = match subject.name("period") {
                Some(own) => common.iter().position(|period| period == own)?,
                None => 0,
            };
            Some((rank, subject.title(), units))
        });
        dated.map(|(at, title, units)| ((at, title), units)).collect()
    });
    let (listing, tally) = if solved.len() < 2 {
        (listing.if_empty("Fewer than two scenarios have a plan."), String::new())
    } else {
        (listing, tally)
    };
    View::new("compare-decisions", "Decisions that differ", &tally)
        .showing([Figure::Listing(listing)])
}

fn data(entrants: &[Entrant]) -> View {
    let all: Vec<&Entrant> = entrants.iter().collect();
    let common = common_periods(&all);
    let (listing, tally) = differences("Number", &all, |entrant| {
        let mut figures = Vec::new();
        for (rank, (sheet, schema)) in
            entrant.instance.tables.sheets().iter().zip(entrant.instance.entry.tables).enumerate()
        {
            let (key, period) = (schema.key(), schema.position("period"));
            for row in sheet.rows.iter().filter(|row| {
                period.is_none_or(|at| common.iter().any(|name| *name == row[at].text()))
            }) {
                let names = key
                    .iter()
                    .filter(|&&at| !row[at].is_empty())
                    .map(|&at| labelled(schema.columns[at].name, &row[at].text()));
                let names: String = names.map(|name| format!(", {name}")).collect();
                let numbers = row
                    .iter()
                    .zip(schema.columns)
                    .map(|(cell, column)| column.number_in(cell))
                    .enumerate()
                    .filter(|(at, _)| !key.contains(at));
                figures.extend(numbers.filter_map(|(at, number)| {
                    let what = if matches!(schema.shape, Shape::Entries)
                        && at == schema.quantity_column()
                        || key.len() > 1 && key.len() + 1 == row.len()
                    {
                        schema.name
                    } else {
                        schema.columns[at].name
                    };
                    Some((
                        (rank, format!("{}{names}", capitalised(&what.replace('_', " ")))),
                        number?,
                    ))
                }));
            }
        }
        figures
    });
    View::new("compare-data", "Data that differs", &tally).showing([Figure::Listing(listing)])
}

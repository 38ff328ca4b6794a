//! Puts periods in order from their names alone, where that order is plain.

use crate::tables::calendar::Span;
use crate::tables::limits::MOST_PERIODS;
use crate::tables::spelling::moment::{DateOrder, Moment, write_date};
use crate::tables::spelling::name::loose;
use chrono::{Datelike, Months, NaiveDateTime, TimeDelta, Weekday};
use std::collections::HashMap;
use std::mem::discriminant;
use std::sync::Arc;

/// A period, with every spelling of it. It has none if it only fills a gap.
#[derive(Clone, Debug)]
pub(super) struct Period {
    pub name: Arc<str>,
    pub spellings: Vec<Arc<str>>,
}

/// What is known of the periods beside their names.
#[derive(Clone, Copy)]
pub(super) struct Clues {
    pub order: DateOrder,
    /// From their heading, as in "Week".
    pub span: Option<Span>,
    /// Whether one wide table has them all, in this order.
    pub is_listed: bool,
    /// The length of a year that bare numbers such as 51, 52, 1, 2 count through.
    pub cycle: Option<u32>,
}

/// The length of the year, if bare numbers in this order look as if they began again after it.
pub(super) fn likely_cycle(spellings: &[Arc<str>]) -> Option<u32> {
    let numbers: Vec<u32> =
        spellings.iter().map(|text| text.parse().ok()).collect::<Option<_>>()?;
    let cycle = if numbers.iter().all(|&number| number <= 12) { 12 } else { 52 };
    let steps: Vec<(u32, u32)> = numbers.iter().map(|&number| (number, cycle)).collect();
    let turns = numbers.windows(2).filter(|pair| pair[1] < pair[0]).count();
    let begins_again = turns == 1 && numbers.last() < numbers.first();
    let is_in_year = numbers.iter().all(|number| (1..=53).contains(number));
    (begins_again && is_in_year && !is_within_one_cycle(&steps)).then_some(cycle)
}

/// In the order in which they first appear.
pub(super) fn as_listed(spellings: &[Arc<str>], clues: Clues) -> Vec<(Option<Moment>, Period)> {
    let (mut periods, mut positions) = (Vec::<(Option<Moment>, Period)>::new(), HashMap::new());
    let moments: Vec<Option<Moment>> =
        spellings.iter().map(|text| Moment::read(&loose(text), clues.order)).collect();
    let are_weeks = clues.span == Some(Span::Week)
        || moments.iter().any(|moment| matches!(moment, Some(Moment::Month(_, 13..))));
    let word = moments.iter().find_map(|moment| match moment {
        Some(Moment::Counted(word, _)) if !word.is_empty() => Some(word.clone()),
        _ => None,
    });
    for (text, moment) in spellings.iter().zip(moments) {
        let moment = moment.map(|moment| match moment {
            Moment::Month(year, week) if are_weeks => Moment::Week(year, week),
            Moment::Counted(own, number) if own.is_empty() => {
                Moment::Counted(word.clone().unwrap_or(own), number)
            }
            other => other,
        });
        let key = moment.as_ref().map(Moment::identity).ok_or_else(|| loose(text));
        let at = *positions.entry(key).or_insert(periods.len());
        if at == periods.len() {
            periods.push((moment, Period { name: text.clone(), spellings: Vec::new() }));
        }
        periods[at].1.spellings.push(text.clone());
    }
    periods
}

/// `None` if the order is not plain.
pub(super) fn in_order(spellings: &[Arc<str>], clues: Clues) -> Option<Vec<Period>> {
    let (listed, is_listed) = (as_listed(spellings, clues), clues.is_listed);
    let as_given = || {
        Some(listed.iter().map(|(_, period)| period.clone()).collect())
            .filter(|_| is_listed || listed.len() == 1)
    };
    let dated = listed.iter().map(|(moment, period)| Some((moment.clone()?, period.clone())));
    let Some(mut dated) = dated.collect::<Option<Vec<_>>>() else { return as_given() };
    let first = dated.first()?.0.identity();
    let is_of_one_sort = |(moment, _): &(Moment, Period)| match (&moment.identity(), &first) {
        (Moment::Counted(word, _), Moment::Counted(other, _)) => word == other,
        (own, other) => discriminant(own) == discriminant(other),
    };
    if !dated.iter().all(is_of_one_sort) {
        return as_given();
    }
    let steps: Option<Vec<(u32, u32)>> =
        dated.iter().map(|(moment, _)| step_in_cycle(moment, clues.cycle)).collect();
    let cycle = steps.as_ref().map_or(0, |steps| steps[0].1);
    if steps.is_none_or(|steps| is_within_one_cycle(&steps)) {
        dated.sort_by_key(|(moment, _)| moment.identity());
    } else if !is_listed && !turns_once(&dated) {
        return None;
    }
    Some(fill_gaps(&dated, cycle))
}

/// For names without a year: the step, and how many a cycle has.
fn step_in_cycle(moment: &Moment, cycle: Option<u32>) -> Option<(u32, u32)> {
    match *moment {
        Moment::DayOfYear(day) => Some((day, 366)),
        Moment::MonthOfYear(month) => Some((month, 12)),
        Moment::Weekday(day) => Some((day, 7)),
        Moment::Counted(ref word, week @ ..=53) if word == "week" => Some((week, 52)),
        Moment::Counted(ref word, quarter @ ..=4) if word == "q" => Some((quarter, 4)),
        Moment::Counted(_, number) => Some((number, cycle?)),
        _ => None,
    }
}

/// Whether no new year can lie between them: the way round is longer than any gap.
fn is_within_one_cycle(steps: &[(u32, u32)]) -> bool {
    let mut sorted: Vec<u32> = steps.iter().map(|step| step.0).collect();
    let was_sorted = sorted.is_sorted();
    sorted.sort_unstable();
    let way_round = (steps[0].1 + sorted[0]).saturating_sub(sorted[sorted.len() - 1]);
    was_sorted || sorted.windows(2).all(|pair| pair[1] - pair[0] < way_round)
}

/// Such as November, December, January.
fn turns_once(dated: &[(Moment, Period)]) -> bool {
    let turns = dated.windows(2).filter(|pair| pair[1].0 < pair[0].0).count();
    turns == 1 && dated.last().map(|last| &last.0) < dated.first().map(|first| &first.0)
}

/// A week that no table names is still a week in which stock is held.
fn fill_gaps(dated: &[(Moment, Period)], cycle: u32) -> Vec<Period> {
    let days: Option<Vec<NaiveDateTime>> = dated
        .iter()
        .map(|(moment, _)| if let Moment::Date(day) = moment.identity() { Some(day) } else { None })
        .collect();
    let step = match dated[0].0 {
        Moment::Week(..) => Some(DateStep::Week),
        _ => days.as_deref().and_then(DateStep::of),
    };
    let mut periods = Vec::new();
    for (at, (moment, period)) in dated.iter().enumerate() {
        periods.push(period.clone());
        let names: Vec<String> = match (moment, dated.get(at + 1).map(|next| &next.0), &days, step)
        {
            // Large numbers and tens are codes, not counts.
            (&Moment::Counted(_, from), Some(&Moment::Counted(_, to @ ..1_000)), ..)
                if !are_tens(dated) =>
            {
                let (end, again) = if to < from { (cycle + 1, 1..to) } else { (to, 0..0) };
                (from + 1..end)
                    .chain(again)
                    .map(|number| renumbered(&period.name, number))
                    .collect()
            }
            (&Moment::Weekday(from), Some(&Moment::Weekday(to)), ..) => {
                let days = (from..if to < from { 5.max(from) } else { to - 1 })
                    .chain(0..if to < from { to - 1 } else { 0 });
                days.filter_map(|day| Some(Weekday::try_from(day as u8).ok()?.to_string()))
                    .collect()
            }
            (&Moment::Quarter(year, from), Some(&Moment::Quarter(last_year, to)), ..) => {
                let quarters = 4 * year + from as i32..4 * last_year + to as i32 - 1;
                quarters.map(|count| format!("{}-Q{}", count / 4, count % 4 + 1)).collect()
            }
            (&Moment::MonthOfYear(from), Some(&Moment::MonthOfYear(to)), ..) => {
                let months = (from..from + (to + 12 - from) % 12 - 1)
                    .filter_map(|month| chrono::Month::try_from(month as u8 % 12 + 1).ok());
                months.map(|month| month.name().to_owned()).collect()
            }
            (_, Some(_), Some(days), Some(step)) => {
                let between =
                    (1..=MOST_PERIODS as u32).map_while(|count| step.after(days[at], count));
                between
                    .take_while(|&day| day < days[at + 1])
                    .map(|day| named_like(moment, &period.name, day))
                    .collect()
            }
            _ => Vec::new(),
        };
        periods.extend(
            names.into_iter().map(|name| Period { name: name.into(), spellings: Vec::new() }),
        );
        if periods.len() > MOST_PERIODS {
            return dated.iter().map(|(_, period)| period.clone()).collect();
        }
    }
    periods
}

fn are_tens(dated: &[(Moment, Period)]) -> bool {
    dated.iter().all(|(moment, _)| matches!(moment, Moment::Counted(word, number) if word != "week" && number % 10 == 0))
}

fn renumbered(name: &str, number: u32) -> String {
    let word = name.split(|letter: char| letter.is_ascii_digit()).next().unwrap_or_default();
    let digits = name[word.len()..].bytes().take_while(u8::is_ascii_digit).count();
    let width = if name[word.len()..].starts_with('0') { digits } else { 0 };
    format!("{word}{number:0width$}")
}

fn named_like(neighbour: &Moment, name: &str, day: NaiveDateTime) -> String {
    let is_bare = name.bytes().all(|byte| byte.is_ascii_digit());
    let (week, [dash, dash_w]) = (day.iso_week(), if is_bare { ["", ""] } else { ["-", "-W"] });
    match neighbour {
        Moment::Month(..) => format!("{}{dash}{:02}", day.year(), day.month()),
        Moment::Week(..) => format!("{}{dash_w}{:02}", week.year(), week.week()),
        _ => write_date(day),
    }
}

#[derive(Clone, Copy)]
pub(super) enum DateStep {
    Week,
    Month,
    MonthEnd,
}

impl DateStep {
    /// `None` for single days.
    pub fn of(days: &[NaiveDateTime]) -> Option<Self> {
        let week = TimeDelta::weeks(1).num_seconds();
        if days.iter().all(|day| day.day() == days[0].day() && day.time() == days[0].time())
            && days[0].day() <= 28
        {
            Some(Self::Month)
        } else if days.iter().all(|&day| (day + TimeDelta::days(1)).day() == 1) {
            Some(Self::MonthEnd)
        } else {
            days.iter().all(|&day| (day - days[0]).num_seconds() % week == 0).then_some(Self::Week)
        }
    }

    fn after(self, day: NaiveDateTime, count: u32) -> Option<NaiveDateTime> {
        let one_day = TimeDelta::days(1);
        match self {
            Self::Week => Some(day + TimeDelta::weeks(count.into())),
            Self::Month => day.checked_add_months(Months::new(count)),
            Self::MonthEnd => {
                Some((day + one_day).checked_add_months(Months::new(count))? - one_day)
            }
        }
    }
}

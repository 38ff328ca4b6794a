//! What a period's name says about its place in time.

use super::heading::{folded, plain, split_unit};
use super::words::{MONTHS, OVERDUE, WEEK, WEEKDAYS};
use chrono::{Datelike, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Weekday};
use std::ops::RangeInclusive;

/// Excel's numbers for the days of 2000 to 2099. Other numbers stay numbers.
const SERIAL_DAYS: RangeInclusive<u32> = 36_526..=73_050;
const YEARS: RangeInclusive<u32> = 1900..=2199;
/// Has a 29 February, for days without a year.
const LEAP_YEAR: i32 = 2024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DateOrder {
    DayFirst,
    MonthFirst,
}

impl DateOrder {
    pub fn named(word: &str) -> Option<Self> {
        [Self::DayFirst, Self::MonthFirst].into_iter().find(|order| order.word() == word)
    }

    pub fn word(self) -> &'static str {
        if self == Self::DayFirst { "day-first" } else { "month-first" }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Moment {
    Date(NaiveDateTime),
    /// A year and a month. Above 12 it is a week, as in `2026-27`.
    Month(i32, u32),
    /// A year and its ISO week.
    Week(i32, u32),
    Quarter(i32, u32),
    DayOfYear(u32),
    MonthOfYear(u32),
    Weekday(u32),
    /// A number, alone or after a word. Every word for a week is "week".
    Counted(String, u32),
}

#[derive(Clone, Copy)]
enum Token<'a> {
    /// With the number of its digits.
    Number(u32, usize),
    Month(u32),
    Weekday(u32),
    Week,
    Word(&'a str),
}

impl Moment {
    /// `order` decides only what the text leaves open.
    pub fn read(text: &str, order: DateOrder) -> Option<Self> {
        const LONGEST: usize = 60;
        let text = folded(Some(split_unit(text).0).filter(|text| text.len() <= LONGEST)?);
        let (text, time) = split_time(&text)?;
        let moment = from_tokens(&tokens(text)?, text, order)?;
        match (moment, time) {
            (Self::Date(day), Some(time)) => Some(Self::Date(day.date().and_time(time))),
            (moment, time) => time.is_none().then_some(moment),
        }
    }

    /// The date that [`Self::DayOfYear`] counts.
    pub fn day_in_leap_year(day: u32) -> Option<NaiveDate> {
        NaiveDate::from_yo_opt(LEAP_YEAR, day)
    }

    /// The same for all spellings of one period. A month or a week is its first day, since
    /// spreadsheets turn "Jan 2026" into a date.
    pub fn identity(&self) -> Self {
        let first_day = match *self {
            Self::Month(year, month) => NaiveDate::from_ymd_opt(year, month, 1),
            Self::Week(year, week) => NaiveDate::from_isoywd_opt(year, week, Weekday::Mon),
            _ => None,
        };
        first_day.map_or_else(|| self.clone(), midnight)
    }

    /// Shorter ways to name it, which leave out its year or its word.
    pub fn short_forms(&self) -> Vec<Self> {
        let counted = |word: &str, number: u32| Self::Counted(word.to_owned(), number);
        match *self {
            Self::Week(_, week) => vec![counted("week", week), counted("", week)],
            Self::Month(_, month) => vec![Self::MonthOfYear(month)],
            Self::Date(day) => day_of_year(day.month(), day.day()).into_iter().collect(),
            Self::Counted(ref word, number) if !word.is_empty() => vec![counted("", number)],
            _ => Vec::new(),
        }
    }

    /// Whether it is a day, a week or a month, beside which a quarter or a year is a subtotal.
    pub fn is_calendar_step(&self) -> bool {
        match self {
            Self::Quarter(..) => false,
            Self::Counted(word, _) => word == "week",
            _ => true,
        }
    }
}

/// The order that a date such as `31/01/2026` proves.
pub(crate) fn shown_order(text: &str) -> Option<DateOrder> {
    let text = folded(text);
    match *tokens(split_time(&text)?.0)?.as_slice() {
        [Token::Number(13..=31, 2), Token::Number(1..=12, _), Token::Number(_, 2 | 4)] => {
            Some(DateOrder::DayFirst)
        }
        [Token::Number(1..=12, ..=2), Token::Number(13..=31, _), Token::Number(_, 2 | 4)] => {
            Some(DateOrder::MonthFirst)
        }
        _ => None,
    }
}

/// The positions of these names in the order of time, or as listed if one of them does not tell it.
pub(crate) fn calendar_order(names: &[String]) -> Vec<usize> {
    let order = names.iter().find_map(|name| shown_order(name)).unwrap_or(DateOrder::DayFirst);
    let moments: Option<Vec<Moment>> = names.iter().map(|name| Moment::read(name, order)).collect();
    let mut positions: Vec<usize> = (0..names.len()).collect();
    moments.iter().for_each(|moments| positions.sort_by_key(|&at| &moments[at]));
    positions
}

/// Whether it names the time before the first period, as the heading "Past due" does.
pub(crate) fn is_overdue(text: &str) -> bool {
    OVERDUE.contains(&plain(text).as_str())
}

/// As ISO writes it, with no more of the time than it needs.
pub(crate) fn write_date(moment: NaiveDateTime) -> String {
    let text = moment.to_string();
    let text = text.strip_suffix(":00").unwrap_or(&text);
    text.strip_suffix(" 00:00").unwrap_or(text).to_owned()
}

fn midnight(day: NaiveDate) -> Moment {
    Moment::Date(day.and_time(NaiveTime::MIN))
}

fn date(year: i32, month: u32, day: u32) -> Option<Moment> {
    NaiveDate::from_ymd_opt(year, month, day).map(midnight)
}

fn day_of_year(month: u32, day: u32) -> Option<Moment> {
    NaiveDate::from_ymd_opt(LEAP_YEAR, month, day).map(|day| Moment::DayOfYear(day.ordinal()))
}

fn year(number: u32, digits: usize) -> Option<i32> {
    match digits {
        2 if number < 70 => Some(2000 + number as i32),
        2 => Some(1900 + number as i32),
        4 => YEARS.contains(&number).then_some(number as i32),
        _ => None,
    }
}

/// The text before a time of day, and that time. `None` if a colon is no part of a time.
fn split_time(text: &str) -> Option<(&str, Option<NaiveTime>)> {
    let Some(colon) = text.find(':') else { return Some((text, None)) };
    let start = text[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).len();
    let clock = text[start..].split(|c: char| !c.is_ascii_digit() && c != ':').next()?;
    let mut parts = clock.split(':').map(|part| part.parse::<u32>().ok());
    let (hour, minute, second) = (parts.next()??, parts.next()??, parts.next().unwrap_or(Some(0))?);
    let hour = match text.trim_end() {
        text if text.ends_with("pm") => hour % 12 + 12,
        text if text.ends_with("am") => hour % 12,
        _ => hour,
    };
    let day = text[..start].strip_suffix('t').unwrap_or(&text[..start]);
    Some((day.trim_end(), Some(NaiveTime::from_hms_opt(hour, minute, second)?)))
}

fn tokens(text: &str) -> Option<Vec<Token<'_>>> {
    const FILLERS: [&str; 10] = ["st", "nd", "rd", "th", "er", "of", "de", "年", "月", "日"];
    let (mut tokens, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let is_alike = |c: char| {
            (c.is_ascii_digit(), c.is_alphabetic())
                == (first.is_ascii_digit(), first.is_alphabetic())
        };
        let (run, after) = rest.split_at(rest.find(|c| !is_alike(c)).unwrap_or(rest.len()));
        if first.is_ascii_digit() {
            tokens.push(Token::Number(run.parse().ok()?, run.len()));
        } else if first.is_alphabetic() && (tokens.is_empty() || !FILLERS.contains(&run)) {
            tokens.push(word(run));
        } else if tokens.is_empty() || run.contains(|c: char| "+<>=*".contains(c)) {
            // Such as "-1", "<W5" or "W9+".
            return None;
        } else if run == "-" && matches!(tokens[..], [Token::Word("t")]) {
            // "T-1" is a period before "T", not another spelling of "T1".
            return None;
        }
        rest = after;
    }
    Some(tokens)
}

fn word(word: &str) -> Token<'_> {
    let number_in = |lists: &[&[&str]]| {
        let is_short_for =
            |name: &&str| *name == word || (word.len() >= 3 && name.starts_with(word));
        lists.iter().position(|names| names.iter().any(is_short_for)).map(|at| at as u32 + 1)
    };
    (number_in(&MONTHS).map(Token::Month))
        .or_else(|| number_in(&WEEKDAYS).map(Token::Weekday))
        .unwrap_or(if WEEK.contains(&word) { Token::Week } else { Token::Word(word) })
}

fn from_tokens(tokens: &[Token], text: &str, order: DateOrder) -> Option<Moment> {
    use Token::{Month, Number, Week, Word};
    let week_of = |year: i32, week: u32| {
        NaiveDate::from_isoywd_opt(year, week, Weekday::Mon).map(|_| Moment::Week(year, week))
    };
    match *tokens {
        [Number(number, digits)] => Some(from_number(number, digits)),
        [Number(y, 4), Number(month, ..=2) | Month(month), Number(day, ..=2)] => {
            date(year(y, 4)?, month, day)
        }
        [Number(first, ..=2), Number(second, ..=2), Number(y, digits)] => {
            let year = year(y, digits)?;
            let (day_first, month_first) = (date(year, second, first), date(year, first, second));
            // Nobody who writes dates with points puts the month first.
            let is_day_first = order == DateOrder::DayFirst || text.contains('.');
            if is_day_first { day_first.or(month_first) } else { month_first.or(day_first) }
        }
        [Number(day, ..=2), Month(month), Number(y, digits)]
        | [Month(month), Number(day, ..=2), Number(y, digits)] => {
            date(year(y, digits)?, month, day)
        }
        [Number(y, 4), Number(month @ 1..=53, ..=2) | Month(month)]
        | [Number(month @ 1..=53, ..=2) | Month(month), Number(y, 4)] => {
            Some(Moment::Month(year(y, 4)?, month))
        }
        // "Jan-26" is Excel's month, and in America also a day.
        [Month(month), Number(number, digits @ ..=2)] => {
            let as_month = year(number, digits).map(|year| Moment::Month(year, month));
            let as_day = day_of_year(month, number).filter(|_| !text.contains('\''));
            if order == DateOrder::DayFirst { as_month.or(as_day) } else { as_day.or(as_month) }
        }
        [Number(day, ..=2), Month(month)] => day_of_year(month, day),
        [Month(month)] => Some(Moment::MonthOfYear(month)),
        [Token::Weekday(day)] => Some(Moment::Weekday(day)),
        [Token::Weekday(_), _, _, ..] => from_tokens(&tokens[1..], text, order),
        [Week, Number(week, _)] => Some(Moment::Counted("week".to_owned(), week)),
        [Number(y, digits), Week, Number(week, ..=2)]
        | [Week, Number(week, ..=2), Number(y, digits)] => week_of(year(y, digits)?, week),
        [Week, Number(y, 4), Number(week, ..=2)] => week_of(year(y, 4)?, week),
        [Number(y, digits), Word("q"), Number(quarter @ 1..=4, 1)]
        | [Word("q"), Number(quarter @ 1..=4, 1), Number(y, digits)] => {
            Some(Moment::Quarter(year(y, digits)?, quarter))
        }
        [Word(word), Number(number, _)] => Some(Moment::Counted(word.to_owned(), number)),
        _ => None,
    }
}

fn from_number(number: u32, digits: usize) -> Moment {
    let as_date = match digits {
        8 => year(number / 10_000, 4).and_then(|year| date(year, number / 100 % 100, number % 100)),
        6 if (1..=53).contains(&(number % 100)) && (2000..2100).contains(&(number / 100)) => {
            Some(Moment::Month(number as i32 / 100, number % 100))
        }
        5 if SERIAL_DAYS.contains(&number) => NaiveDate::from_ymd_opt(1899, 12, 30)
            .map(|day_zero| midnight(day_zero + TimeDelta::days(number.into()))),
        _ => None,
    };
    as_date.unwrap_or(Moment::Counted(String::new(), number))
}

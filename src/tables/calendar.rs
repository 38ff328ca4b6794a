//! What the periods mean in time. Reading, the clock and the lists of orders all ask here.

use super::spelling::moment::{DateOrder, Moment, shown_order};
use super::spelling::unit::Base;
use super::{Accepts, Column, Tables};
use chrono::{Datelike, Days, Months, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Weekday};

pub(crate) const PLAN_START: Column = Column::new(
    "plan_start",
    Accepts::Date,
    "Nothing is planned before it, and what was due earlier is overdue",
)
.aliases(&["start_date", "planning_start", "today", "planungsbeginn"])
.if_absent("the first period");

pub(crate) const PERIOD_LENGTH: Column = Column::new(
    "period_length",
    Accepts::OneOf(&["day", "week", "month"]),
    "Dates fall into such periods",
)
.aliases(&["bucket_size", "time_bucket"])
.if_absent("as the periods' names show");

pub(crate) const DATE_ORDER: Column = Column::new(
    "date_order",
    Accepts::OneOf(&["day-first", "month-first"]),
    "For periods with names such as 03/04/27",
)
.if_absent("the order that keeps the periods closest");

pub(crate) const TIME_UNIT: Column = Column::new(
    "time_unit",
    Accepts::OneOf(&["hours", "minutes", "seconds"]),
    "Of all times that state no unit. Clock times need it",
)
.if_absent("as the headings say");

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Span {
    Day,
    Week,
    Month,
}

impl Span {
    pub const ALL: [Self; 3] = [Self::Day, Self::Week, Self::Month];

    pub fn named(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|span| span.word().eq_ignore_ascii_case(word.trim()))
    }

    pub fn word(self) -> &'static str {
        self.base().name()
    }

    pub fn base(self) -> Base {
        [Base::DAY, Base::WEEK, Base::MONTH][self as usize]
    }

    /// The first day of the one that holds `day`. Weeks begin on Monday.
    pub fn floor(self, day: NaiveDate) -> NaiveDate {
        let since = [0, day.weekday().num_days_from_monday(), day.day0()][self as usize];
        day - Days::new(since.into())
    }

    pub fn after(self, day: NaiveDate) -> NaiveDate {
        match self {
            Self::Day => day + Days::new(1),
            Self::Week => day + Days::new(7),
            Self::Month => day + Months::new(1),
        }
    }

    /// The step of an ascending run of dates. Days may leave some out.
    fn between(starts: &[NaiveDateTime]) -> Option<Self> {
        let gaps = || starts.windows(2).map(|pair| (pair[1] - pair[0]).num_hours());
        match (gaps().min()?, gaps().max()?) {
            (168, 168) => Some(Self::Week),
            (672.., ..=744) => Some(Self::Month),
            (24..168, _) => Some(Self::Day),
            _ => None,
        }
    }
}

/// What is known beside the periods' names.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Hints {
    pub order: Option<DateOrder>,
    pub span: Option<Span>,
    pub plan_start: Option<NaiveDateTime>,
    /// A date of the data, which gives its year to a week or month that has none.
    pub near: Option<NaiveDate>,
}

/// A date, or a week or month by its first date.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Dated {
    pub start: NaiveDateTime,
    pub span: Option<Span>,
}

impl Dated {
    /// With `are_weeks`, 2026-03 is the third week.
    pub fn of(moment: &Moment, are_weeks: bool, near: Option<NaiveDate>) -> Option<Self> {
        let week = |year, week| NaiveDate::from_isoywd_opt(year, week, Weekday::Mon);
        let nearest = |in_year: &dyn Fn(i32) -> Option<NaiveDate>| {
            let near = near?;
            let days = (near.year() - 1..=near.year() + 1).filter_map(in_year);
            days.min_by_key(|&day| (day - near).abs())
        };
        let (day, span) = match *moment {
            Moment::Date(start) => return Some(Self { start, span: None }),
            Moment::Week(year, number) => (week(year, number), Some(Span::Week)),
            Moment::Month(year, number) if are_weeks => (week(year, number), Some(Span::Week)),
            Moment::Month(year, month) => {
                (NaiveDate::from_ymd_opt(year, month, 1), Some(Span::Month))
            }
            Moment::Counted(ref word, number)
                if word == "week" || (word.is_empty() && are_weeks) =>
            {
                (nearest(&|year| week(year, number)), Some(Span::Week))
            }
            Moment::MonthOfYear(month) => {
                (nearest(&|year| NaiveDate::from_ymd_opt(year, month, 1)), Some(Span::Month))
            }
            Moment::DayOfYear(day) => {
                (nearest(&|year| Moment::day_in_leap_year(day)?.with_year(year)), None)
            }
            _ => return None,
        };
        Some(Self { start: midnight(day?), span })
    }

    /// The day after its last.
    pub fn end(self) -> NaiveDate {
        self.span.unwrap_or(Span::Day).after(self.start.date())
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Calendar {
    /// When each period begins, and then when the last ends.
    pub edges: Vec<NaiveDateTime>,
    /// `None` for shifts, and for periods of many lengths.
    pub span: Option<Span>,
}

impl Calendar {
    /// `None` unless the names or the hints place every period in time, in order.
    pub fn new(names: &[impl AsRef<str>], hints: Hints) -> Option<Self> {
        let shown = names.iter().find_map(|name| shown_order(name.as_ref()));
        let orders = match shown.or(hints.order) {
            Some(order) => vec![order],
            None => vec![DateOrder::DayFirst, DateOrder::MonthFirst],
        };
        let calendars = orders.into_iter().filter_map(|order| Self::by_names(names, hints, order));
        let length = |it: &Self| it.edges[names.len() - 1] - it.edges[0];
        calendars.min_by_key(length).or_else(|| Self::from_start(names, hints))
    }

    /// Of an instance. The first period begins no earlier than the plan.
    pub fn of(tables: &Tables) -> Option<Self> {
        let plan_start = read_date(tables.setting(PLAN_START.name));
        let hints = Hints {
            order: DateOrder::named(tables.setting(DATE_ORDER.name)),
            span: Span::named(tables.setting(PERIOD_LENGTH.name)),
            plan_start,
            near: plan_start.map(|start| start.date()),
        };
        let mut calendar = Self::new(&tables.find(super::PERIODS)?.names_in_order, hints)?;
        plan_start.into_iter().for_each(|start| calendar.begin_at(start));
        Some(calendar)
    }

    fn by_names(names: &[impl AsRef<str>], hints: Hints, order: DateOrder) -> Option<Self> {
        let read = |name: &str| Moment::read(name, order);
        let moments: Vec<Moment> =
            names.iter().map(|it| read(it.as_ref())).collect::<Option<_>>()?;
        // "Week 1" is the plan's first week more often than the year's.
        let counts_on = matches!(moments.first()?, Moment::Counted(_, 1));
        let are_weeks = hints.span == Some(Span::Week)
            || moments.iter().any(|moment| matches!(moment, Moment::Month(_, 13..)));
        let (mut near, mut dated) = (hints.near.filter(|_| !counts_on), Vec::new());
        for moment in &moments {
            dated.push(Dated::of(moment, are_weeks, near)?);
            near = dated.last().map(|it| it.start.date());
        }
        let mut edges: Vec<NaiveDateTime> = dated.iter().map(|it| it.start).collect();
        edges.is_sorted_by(|one, next| one < next).then_some(())?;
        if edges.len() > 1 && edges.iter().all(|&edge| (edge + Days::new(1)).day() == 1) {
            edges.iter_mut().for_each(|edge| *edge = midnight(Span::Month.floor(edge.date())));
        }
        // A first period that begins with the plan may be a short one.
        let is_short = hints.plan_start.is_some_and(|start| start.date() >= edges[0].date());
        let whole = &edges[usize::from(is_short && hints.span.is_some())..];
        let span = match dated[dated.len() - 1].span {
            None if whole.len() < 2 => hints.span.or(Some(Span::Day)),
            named => named.or_else(|| Span::between(whole)),
        };
        let last = edges[edges.len() - 1];
        edges.push(match (span, &edges[..]) {
            (Some(span), [_]) if is_short => midnight(span.after(span.floor(last.date()))),
            (Some(span), _) => span.after(last.date()).and_time(last.time()),
            (None, [.., before, _]) => last + (last - *before),
            (None, _) => last + TimeDelta::days(1),
        });
        Some(Self { edges, span })
    }

    /// For periods that are only counted.
    fn from_start(names: &[impl AsRef<str>], hints: Hints) -> Option<Self> {
        let is_counted = |name: &str| {
            matches!(Moment::read(name, DateOrder::DayFirst), Some(Moment::Counted(..)))
        };
        let (span, start) = (hints.span.or_else(|| span_in_names(names))?, hints.plan_start?);
        (!names.is_empty() && names.iter().all(|name| is_counted(name.as_ref()))).then_some(())?;
        let days =
            std::iter::successors(Some(span.floor(start.date())), |&it| Some(span.after(it)));
        let edges = days.take(names.len() + 1).map(midnight).collect();
        Some(Self { edges, span: Some(span) })
    }

    /// Shortens the first period, if the start lies in it.
    pub fn begin_at(&mut self, start: NaiveDateTime) {
        if start < self.edges[1] {
            self.edges[0] = self.edges[0].max(start);
        }
    }

    pub fn len(&self) -> usize {
        self.edges.len() - 1
    }

    /// The period that holds a moment: 0 for all before, and [`Self::len`] for all after.
    pub fn period_of(&self, moment: NaiveDateTime) -> usize {
        // Something that is due on a day is due when the day's first period ends.
        let is_day = moment.time() == NaiveTime::MIN;
        let at = self.edges.partition_point(|edge| *edge <= moment);
        let opens_day =
            is_day && self.edges[..self.len()].get(at).is_some_and(|it| it.date() == moment.date());
        if opens_day { at } else { at.saturating_sub(1) }
    }

    /// The days of a period. Those left out between two days are no part of either.
    pub fn days(&self, period: usize) -> impl Iterator<Item = NaiveDate> + Clone + use<> {
        let (first, end) = (self.edges[period].date(), self.edges[period + 1].date());
        let count = if self.span == Some(Span::Day) { 1 } else { (end - first).num_days().max(1) };
        first.iter_days().take(count as usize)
    }
}

/// What names such as "KW 7", "March" or "Tue" say of their periods.
pub(crate) fn span_in_names(names: &[impl AsRef<str>]) -> Option<Span> {
    let span = |name: &str| match Moment::read(name, DateOrder::DayFirst)? {
        Moment::Week(..) => Some(Span::Week),
        Moment::Month(..) | Moment::MonthOfYear(_) => Some(Span::Month),
        Moment::Weekday(_) => Some(Span::Day),
        Moment::Counted(word, _) => span_in_word(&word),
        _ => None,
    };
    let mut spans = names.iter().map(|name| span(name.as_ref()));
    spans.next()?.filter(|first| spans.all(|span| span == Some(*first)))
}

/// For a heading, or the word before a period's number.
pub(crate) fn span_in_word(word: &str) -> Option<Span> {
    if super::spelling::words::WEEK.contains(&word) {
        return Some(Span::Week);
    }
    let base = super::spelling::unit::Unit::read(word).filter(|_| word.len() > 2)?.of?;
    Span::ALL.into_iter().find(|span| span.base() == base)
}

/// A date that can be read in only one way.
pub(crate) fn read_date(text: &str) -> Option<NaiveDateTime> {
    let [one, other] =
        [DateOrder::DayFirst, DateOrder::MonthFirst].map(|it| Moment::read(text, it));
    match one.filter(|one| Some(one) == other.as_ref())? {
        Moment::Date(date) => Some(date),
        _ => None,
    }
}

pub(crate) fn midnight(day: NaiveDate) -> NaiveDateTime {
    day.and_time(NaiveTime::MIN)
}

/// What an instance's times count, and its seconds if that is stated.
pub(crate) fn time_unit(tables: &Tables) -> (&'static str, Option<f64>) {
    let units = [("hours", 3_600.0), ("minutes", 60.0), ("seconds", 1.0)];
    let stated = units.into_iter().find(|(word, _)| *word == tables.setting(TIME_UNIT.name));
    stated.map_or(("time units", None), |(word, seconds)| (word, Some(seconds)))
}

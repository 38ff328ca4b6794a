//! Weeks and months whose year stands in a column of its own.

use super::{Extraction, Pick};
use crate::tables::files::RawRow;
use crate::tables::spelling::moment::{DateOrder, Moment};
use crate::tables::spelling::{heading, words};
use crate::tables::{Cell, Findings, PERIODS, Sheet, quote};
use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

/// The years in which each period occurs.
type Years = HashMap<Arc<str>, BTreeSet<u32>>;

impl Extraction<'_> {
    /// Puts the year into each period, or one week of two years would be added up. Returns the
    /// column of the years if it did.
    pub(super) fn add_years(
        &self,
        picks: &[Pick],
        rows: &[&RawRow],
        sheet: &mut Sheet,
        findings: &mut Findings,
    ) -> Option<usize> {
        let year_column = self.layout.plain.iter().position(|it| words::YEAR.contains(&&**it))?;
        let column = match self.schema.name {
            PERIODS => 0,
            _ => self.schema.columns.iter().position(|it| it.refers_to() == Some(PERIODS))?,
        };
        let title = match &picks[column] {
            Pick::Own(own) if own[0] != year_column => heading::words(&self.layout.labels[own[0]]),
            Pick::Headings => Vec::new(),
            _ => return None,
        };
        let year_of = |row: &&RawRow| {
            let year = row.cell(year_column).text().trim().parse().ok()?;
            Some((row.line, if year < 100 { 2000 + year } else { year }))
        };
        let year_on: HashMap<u32, u32> = rows.iter().filter_map(year_of).collect();
        let mut years = Years::new();
        for (row, spot) in sheet.rows.iter().zip(&sheet.origin.spots) {
            if let (Cell::Text(period), Some(&year)) = (&row[column], year_on.get(&spot.line)) {
                years.entry(period.clone()).or_default().insert(year);
            }
        }
        let are_weeks = title.iter().any(|word| words::WEEK.contains(&word.as_str()));
        years.retain(|period, _| with_year(period, 0, are_weeks).is_some());
        if !self.needs_years(&years, title.iter().any(|word| word.starts_with("period"))) {
            return None;
        }
        for (row, spot) in sheet.rows.iter_mut().zip(&sheet.origin.spots) {
            let year = year_on.get(&spot.line);
            if let Some(whole) =
                year.and_then(|&year| with_year(&row[column].text(), year, are_weeks))
            {
                row[column] = (&whole).into();
            }
        }
        let label = quote(&self.layout.labels[year_column]);
        findings.assume(format!("{}: took each period's year from {label}.", sheet.name));
        Some(year_column)
    }

    /// Plain "periods" `may_run_on` from one year into the next.
    fn needs_years(&self, years: &Years, may_run_on: bool) -> bool {
        let all: BTreeSet<u32> = years.values().flatten().copied().collect();
        let listed = &self.defined.names(Some(PERIODS)).in_order;
        let is_listed_without_years =
            !listed.is_empty() && listed.iter().all(|period| with_year(period, 0, false).is_some());
        let numbered = |(period, years): (&Arc<str>, &BTreeSet<u32>)| {
            let digits = period.trim_start_matches(|letter: char| !letter.is_ascii_digit());
            Some((digits.parse::<u32>().ok()?, *years.first()?))
        };
        let runs_on = || {
            let in_order: Option<BTreeSet<_>> = years.iter().map(numbered).collect();
            in_order.is_some_and(|periods| periods.iter().is_sorted_by_key(|&(_, year)| year))
        };
        years.values().any(|years| years.len() > 1)
            || (all.len() > 1 && !is_listed_without_years && !(may_run_on && runs_on()))
    }
}

/// `None` if the period has a year already.
fn with_year(period: &str, year: u32, are_weeks: bool) -> Option<String> {
    match Moment::read(period, DateOrder::MonthFirst) {
        Some(Moment::Counted(word, week)) if word == "week" || (word.is_empty() && are_weeks) => {
            (week <= 53).then(|| format!("{year}-W{week:02}"))
        }
        Some(Moment::Counted(word, number)) if word.is_empty() => {
            (number <= 366).then(|| format!("{year}-{number:02}"))
        }
        Some(Moment::Counted(..) | Moment::MonthOfYear(_) | Moment::DayOfYear(_)) | None => {
            Some(format!("{period} {year}")).filter(|_| !period.is_empty())
        }
        Some(_) => None,
    }
}

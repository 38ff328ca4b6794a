//! The format of Trigeiro, Thomas and McClain (1989): one resource, with setup times.
//!
//! Three header lines (items and periods; a number that nothing uses; the capacity), a line per
//! item, then the demand: a line per period and a column per item, in blocks of at most 15 items.

use crate::production::schema::{CAPACITY, DEMAND, ITEMS, OPERATIONS, PERIODS, RESOURCES};
use crate::tables::{Book, Cell, InputError, Sheet, quote};

const ITEMS_PER_BLOCK: usize = 15;
const MACHINE: &str = "1";

struct Line<'a> {
    number: usize,
    words: Vec<&'a str>,
}

pub(in crate::production) fn read(file: &str, text: &str) -> Option<Result<Book, Vec<InputError>>> {
    let lines = text.lines().flat_map(|line| line.split('\r')).zip(1..);
    let lines =
        lines.map(|(line, number)| Line { number, words: line.split_whitespace().collect() });
    let mut lines = lines.filter(|line| !line.words.is_empty());
    let (sizes, unused) = (lines.next()?, lines.next()?);
    let ([items, periods], [unused]) = (sizes.words.as_slice(), unused.words.as_slice()) else {
        return None;
    };
    unused.parse::<f64>().ok()?;
    let (items, periods) = (items.parse().ok()?, periods.parse().ok()?);
    let lines: Vec<Line> = lines.collect();
    let mut reader = Reader { file, lines: &lines, last_line: 2, errors: Vec::new() };
    Some(match reader.sheets(items, periods) {
        Some(sheets) if reader.errors.is_empty() => {
            Ok(Book::new("production", sheets).with_file(file))
        }
        _ => Err(reader.errors),
    })
}

struct Reader<'a> {
    file: &'a str,
    lines: &'a [Line<'a>],
    last_line: usize,
    errors: Vec<InputError>,
}

impl Reader<'_> {
    fn sheets(&mut self, items: usize, periods: usize) -> Option<Vec<Sheet>> {
        if items == 0 || periods == 0 {
            self.report(
                1,
                "the file has no items or no periods".to_owned(),
                "Enter at least one of each.",
            );
            return None;
        }
        let name = |index: usize| Cell::from(&(index + 1).to_string());
        let capacity = self.numbers(1, "the capacity")?[0];
        let (mut item_rows, mut operations, mut demand) = (Vec::new(), Vec::new(), Vec::new());
        for item in 0..items {
            let what = format!(
                "the unit time, holding cost, setup time and setup cost of item {}",
                item + 1
            );
            let figures = self.numbers(4, &what)?;
            item_rows.push(vec![name(item), figures[1].into()]);
            let times = [figures[0], figures[2], figures[3]].map(Cell::from);
            operations.push([name(item), MACHINE.into()].into_iter().chain(times).collect());
        }
        let mut block_start = 0;
        while block_start < items {
            let left = items - block_start;
            // Some copies hold all items in one block; the first line's width tells.
            let is_unbroken = self.lines.first().is_some_and(|line| line.words.len() == left);
            let width = if is_unbroken { left } else { left.min(ITEMS_PER_BLOCK) };
            for period in 0..periods {
                let (first, last) = (block_start + 1, block_start + width);
                let what =
                    format!("the demand of items {first} to {last} in period {}", period + 1);
                let due = self.numbers(width, &what)?.into_iter().zip(block_start..);
                demand.extend(
                    due.filter(|due| due.0 > 0.0).map(|(units, item)| (item, period, units)),
                );
            }
            block_start += width;
        }
        self.refuse_further_numbers();
        demand.sort_by_key(|&(item, period, _)| (item, period));
        Some(vec![
            Sheet::of(&PERIODS, (0..periods).map(|period| vec![name(period)])),
            Sheet::of(&ITEMS, item_rows),
            Sheet::of(&RESOURCES, [vec![MACHINE.into()]]),
            Sheet::of(
                &CAPACITY,
                (0..periods).map(|at| vec![MACHINE.into(), name(at), capacity.into()]),
            ),
            Sheet::of(&OPERATIONS, operations),
            Sheet::of(
                &DEMAND,
                demand.into_iter().map(|(i, t, units)| vec![name(i), name(t), units.into()]),
            ),
        ])
    }

    /// The next line's numbers. `None` if the layout is broken, so that later lines mean nothing.
    fn numbers(&mut self, count: usize, what: &str) -> Option<Vec<f64>> {
        let remedy =
            "Check that the Trigeiro file is whole and that line 1 gives its items and periods.";
        let Some((line, rest)) = self.lines.split_first() else {
            self.report(self.last_line, format!("the file ends before {what}"), remedy);
            return None;
        };
        (self.lines, self.last_line) = (rest, line.number);
        if line.words.len() != count {
            let cause = format!("found {} values where {count} belong: {what}", line.words.len());
            self.report(line.number, cause, remedy);
            return None;
        }
        let number = |word: &&str| {
            let number =
                word.parse().ok().filter(|number: &f64| number.is_finite() && *number >= 0.0);
            number.unwrap_or_else(|| {
                let cause = format!("{} in {what} is negative or not a finite number", quote(word));
                self.report(line.number, cause, "Enter a number, 0 or more.");
                0.0
            })
        };
        Some(line.words.iter().map(number).collect())
    }

    /// Text may follow the demand, but more numbers mean that line 1 is wrong.
    fn refuse_further_numbers(&mut self) {
        let is_numbers = |line: &&Line| line.words.iter().all(|word| word.parse::<f64>().is_ok());
        if let Some(line) = self.lines.first().filter(is_numbers) {
            let cause = "more numbers follow the last period's demand".to_owned();
            self.report(line.number, cause, "Correct the items and periods in line 1.");
        }
    }

    fn report(&mut self, line: usize, cause: String, remedy: &str) {
        self.errors.push(InputError::new(self.file, cause, remedy).in_row(line));
    }
}

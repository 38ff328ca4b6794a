//! Reading a file that is rows of numbers, with errors that name its lines.

use super::structure::Structure;
use crate::tables::files::TextFile;
use crate::tables::limits::{MOST_GRID_CELLS, MOST_PERIODS};
use crate::tables::{InputError, quote};

const CHECK_THE_FILES: &str =
    "Check that the file is whole, and of the same instance as the others.";

pub(crate) struct Numbers<'a> {
    file: &'a str,
    /// Each with its number, from the last to the first.
    lines: Vec<(usize, &'a str)>,
    line: usize,
}

/// The one file that passes the test.
pub(crate) fn only<'a>(
    files: &[TextFile<'a>],
    what: &str,
    remedy: &str,
    is_it: impl Fn(&TextFile) -> bool,
) -> Result<Numbers<'a>, InputError> {
    let found: Vec<&TextFile> = files.iter().filter(|file| is_it(file)).collect();
    match found[..] {
        [file] => Ok(Numbers::of(file)),
        [] => Err(InputError::new(files[0].name, format!("no file has {what}"), remedy)),
        [_, second, ..] => {
            Err(InputError::new(second.name, format!("{} files have {what}", found.len()), remedy))
        }
    }
}

impl<'a> Numbers<'a> {
    /// Without blank lines and comments.
    pub fn of(file: &TextFile<'a>) -> Self {
        let lines = file
            .text
            .lines()
            .flat_map(|line| line.split('\r'))
            .map(|line| line.trim_matches([' ', '\t', '\x1A']));
        let mut lines: Vec<_> = (1..)
            .zip(lines)
            .filter(|(_, line)| !line.is_empty() && !line.starts_with(['#', '!']))
            .collect();
        lines.reverse();
        Self { file: file.name, lines, line: 1 }
    }

    /// At the line that was read last.
    pub fn error(&self, cause: String) -> InputError {
        InputError::new(self.file, cause, CHECK_THE_FILES).in_row(self.line)
    }

    pub fn has_numbers(&self) -> bool {
        self.lines.last().is_some_and(|(_, line)| !line.starts_with(char::is_alphabetic))
    }

    pub fn text(&mut self, what: &str) -> Result<&'a str, InputError> {
        let (line, text) =
            self.lines.pop().ok_or_else(|| self.error(format!("the file ends before {what}")))?;
        self.line = line;
        Ok(text)
    }

    fn parse(&self, text: &str, what: &str) -> Result<Vec<f64>, InputError> {
        let number = |word: &str| {
            let number =
                word.parse().ok().filter(|number: &f64| number.is_finite() && *number >= 0.0);
            number.ok_or_else(|| {
                self.error(format!("{} in {what} is negative or not a finite number", quote(word)))
            })
        };
        text.split([' ', '\t', ',', ';']).filter(|word| !word.is_empty()).map(number).collect()
    }

    /// The next line, of any length.
    pub fn any_row(&mut self, what: &str) -> Result<Vec<f64>, InputError> {
        let text = self.text(what)?;
        self.parse(text, what)
    }

    pub fn row(&mut self, count: usize, what: &str) -> Result<Vec<f64>, InputError> {
        let row = self.any_row(what)?;
        self.counted(row, count, what)
    }

    /// The number on the next line, after its label.
    pub fn labelled(&mut self, label: &str) -> Result<f64, InputError> {
        let text = self
            .text(label)?
            .strip_prefix(label)
            .ok_or_else(|| self.error(format!("the line must begin with {label}")))?;
        Ok(self.counted(self.parse(text, label)?, 1, label)?[0])
    }

    /// The rest of the file, however it is broken into lines.
    pub fn all(mut self, count: usize, what: &str) -> Result<Vec<f64>, InputError> {
        let mut numbers = Vec::new();
        while !self.lines.is_empty() {
            numbers.extend(self.any_row(what)?);
        }
        self.counted(numbers, count, what)
    }

    fn counted(&self, numbers: Vec<f64>, count: usize, what: &str) -> Result<Vec<f64>, InputError> {
        let found = numbers.len();
        (found == count)
            .then_some(numbers)
            .ok_or_else(|| self.error(format!("found {found} values where {count} belong: {what}")))
    }

    /// From a number that counts from 1.
    pub fn position(&self, number: f64, count: usize, what: &str) -> Result<usize, InputError> {
        let is_known = number.fract() == 0.0 && (1.0..=count as f64).contains(&number);
        is_known.then(|| number as usize - 1).ok_or_else(|| {
            self.error(format!("the {what} is {number}, and must be from 1 to {count}"))
        })
    }

    /// Rows of two numbers that count from 1 and a value, for as long as there are any.
    pub fn pairs(
        &mut self,
        sorts: [(usize, &str); 2],
        value: &str,
    ) -> Result<Vec<(usize, usize, f64)>, InputError> {
        let (what, mut rows) = (format!("{}, {} and {value}", sorts[0].1, sorts[1].1), Vec::new());
        while self.has_numbers() {
            let row = self.row(3, &what)?;
            rows.push((
                self.position(row[0], sorts[0].0, sorts[0].1)?,
                self.position(row[1], sorts[1].0, sorts[1].1)?,
                row[2],
            ));
        }
        Ok(rows)
    }

    /// A row for each of these things in order, which begins with its number.
    pub fn listed(
        &mut self,
        count: usize,
        sort: &str,
        width: usize,
        what: &str,
    ) -> Result<Vec<Vec<f64>>, InputError> {
        let row = |at: usize| {
            let mut row = self.row(width + 1, &format!("{sort} {}, with {what}", at + 1))?;
            let number = row.remove(0);
            (number == (at + 1) as f64).then_some(row).ok_or_else(|| {
                self.error(format!("found {sort} {number} where {} belongs", at + 1))
            })
        };
        (0..count).map(row).collect()
    }

    /// The numbers of items, periods and resources.
    pub fn sizes(&self, [items, periods, resources]: [f64; 3]) -> Result<[usize; 3], InputError> {
        let periods = self.position(periods, MOST_PERIODS, "number of periods")? + 1;
        let count = |number: f64, what: &str| {
            self.position(number, MOST_GRID_CELLS / periods, what).map(|last| last + 1)
        };
        Ok([count(items, "number of items")?, periods, count(resources, "number of resources")?])
    }

    pub fn structure(
        &self,
        items: usize,
        links: Vec<(usize, usize, f64)>,
    ) -> Result<Structure, InputError> {
        Structure::new(items, links)
            .ok_or_else(|| self.error("the bill of materials has a cycle".to_owned()))
    }

    pub fn end(&mut self) -> Result<(), InputError> {
        self.text("").map_or(Ok(()), |_| {
            Err(self.error("more lines follow than the sizes allow".to_owned()))
        })
    }
}

//! Numbers as people write them: with either decimal mark, grouped, signed, in money or percent.

use super::heading::folded;

const CURRENCIES: [&str; 31] = [
    "us$", "r$", "a$", "c$", "$", "€", "£", "¥", "₹", "₩", "₽", "₺", "₪", "eur", "usd", "gbp",
    "chf", "jpy", "cad", "aud", "inr", "sek", "nok", "dkk", "pln", "czk", "kr.", "kr", "fr.", "zł",
    "kc",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DecimalMark {
    Point,
    Comma,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Reading {
    /// With the decimal mark that its writer must have used, if the text shows it.
    Certain(f64, Option<DecimalMark>),
    /// Such as `1,234`.
    Either { with_point: f64, with_comma: f64 },
}

impl Reading {
    pub fn with(self, mark: DecimalMark) -> f64 {
        match (self, mark) {
            (Self::Certain(number, _), _)
            | (Self::Either { with_point: number, .. }, DecimalMark::Point)
            | (Self::Either { with_comma: number, .. }, DecimalMark::Comma) => number,
        }
    }

    pub fn shown_mark(self) -> Option<DecimalMark> {
        if let Self::Certain(_, mark) = self { mark } else { None }
    }
}

/// The one mark that all the readings which show a mark agree on.
pub(crate) fn agreed(marks: impl IntoIterator<Item = DecimalMark>) -> Option<DecimalMark> {
    let mut marks = marks.into_iter();
    marks.next().filter(|first| marks.all(|mark| mark == *first))
}

/// How accounting formats show zero.
pub(crate) fn is_dash(text: &str) -> bool {
    text.contains(['-', '–', '—']) && matches!(without_currency(&folded(text)), "-" | "–" | "—")
}

pub(crate) fn read(text: &str) -> Option<Reading> {
    const LONGEST: usize = 400;
    if text.len() > LONGEST {
        return None;
    }
    if text.bytes().all(|byte| byte.is_ascii_digit()) {
        let number = text.parse().ok().filter(|number: &f64| number.is_finite());
        return number.map(|number| Reading::Certain(number, None));
    }
    // Folding would make 10² the same as 102.
    if text
        .contains(|letter: char| letter.is_numeric() && !matches!(letter, '0'..='9' | '０'..='９'))
    {
        return None;
    }
    let text = folded(text).replace('−', "-");
    let text = without_currency(text.trim().trim_start_matches('\''));
    // In a price such as "3,-" the dash stands for no cents.
    let whole = text.strip_suffix(['-', '–']).filter(|whole| whole.ends_with(['.', ',']));
    let (sign, text) = split_sign(whole.unwrap_or(text));
    let text = without_currency(text);
    let (text, shift) = text.strip_suffix('%').map_or((text, 0), |rest| (rest.trim_end(), -2));
    let (digits, exponent) = match text.split_once('e') {
        Some((digits, exponent)) => (digits, Some(exponent.parse::<i16>().ok()?)),
        None => (text, None),
    };
    // Shifting in the text keeps 29% exactly 0.29.
    let power = shift + i32::from(exponent.unwrap_or(0));
    let value = |mark: char| {
        let digits = bare_digits(digits, mark, exponent.is_none())?;
        format!("{sign}{digits}e{power}").parse().ok().filter(|number: &f64| number.is_finite())
    };
    Some(match (value('.'), value(',')) {
        (Some(point), Some(comma)) if point == comma => Reading::Certain(point, None),
        (Some(with_point), Some(with_comma)) => Reading::Either { with_point, with_comma },
        (Some(number), None) => Reading::Certain(number, Some(DecimalMark::Point)),
        (None, number) => Reading::Certain(number?, Some(DecimalMark::Comma)),
    })
}

/// A number's text and what follows it, which may be its unit: `2,5 kg` or `20%`.
pub(crate) fn split_ending(text: &str) -> Option<(&str, &str)> {
    let text = text.trim();
    let is_exponent = |at: usize| {
        let power = text[at..].strip_prefix(['e', 'E']).map(|it| it.trim_start_matches(['+', '-']));
        text[..at].ends_with(char::is_numeric)
            && power.is_some_and(|it| it.starts_with(char::is_numeric))
    };
    let mut starts =
        text.match_indices(|it: char| it.is_alphabetic() || matches!(it, '%' | '/' | '['));
    let (start, _) = starts.find(|&(at, _)| !is_exponent(at))?;
    let (number, ending) = text.split_at(start);
    number.contains(char::is_numeric).then_some((number.trim_end(), ending))
}

fn without_currency(text: &str) -> &str {
    let text = text.trim();
    let without = |sign: &&str| text.strip_prefix(sign).or_else(|| text.strip_suffix(sign));
    CURRENCIES.iter().find_map(without).map_or(text, str::trim)
}

fn split_sign(text: &str) -> (&'static str, &str) {
    let in_brackets = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    match text.strip_prefix('-').or(text.strip_suffix('-')).or(in_brackets) {
        Some(rest) => ("-", rest),
        None => ("", text.strip_prefix('+').unwrap_or(text)),
    }
}

/// The digits around a point, if `text` is well formed with `mark` as its decimal mark.
fn bare_digits(text: &str, mark: char, may_group: bool) -> Option<String> {
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let (whole, fraction) = text.split_once(mark).unwrap_or((text, ""));
    if !is_digits(fraction) || (whole.is_empty() && fraction.is_empty()) {
        return None;
    }
    let Some(separator) = whole.chars().find(|letter| !letter.is_ascii_digit()) else {
        return Some(format!("0{whole}.{fraction}0"));
    };
    let groups: Vec<&str> = whole.split(separator).collect();
    let [first, middle @ .., last] = groups.as_slice() else { return None };
    let all_have = |size: usize| middle.iter().all(|group| group.len() == size);
    // India groups by twos above the thousands.
    let is_grouped = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && last.len() == 3
        && (all_have(3) || (separator == ',' && all_have(2)));
    let is_separator = matches!(separator, '.' | ',' | ' ' | '\'' | '’');
    (may_group && is_separator && is_grouped && groups.iter().all(|group| is_digits(group)))
        .then(|| format!("{}.{fraction}0", groups.concat()))
}

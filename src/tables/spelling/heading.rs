//! Whether a heading or a sheet's name means one of ours.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Longer text is a title or a remark.
const LONGEST_HEADING: usize = 120;

/// How well a heading fits a name. A greater one fits better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fit {
    /// One of the aliases; the earlier in their list, the greater.
    Alias(std::cmp::Reverse<usize>),
    /// The name in the plural or the singular, or with "id" or the like after it.
    Inflected,
    Exact,
}

impl Fit {
    pub fn weight(self) -> u32 {
        match self {
            Self::Alias(_) => 2,
            Self::Inflected => 3,
            Self::Exact => 4,
        }
    }
}

/// In lower case and without accents.
pub(super) fn folded(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    text.nfkd().filter(|&letter| !is_combining_mark(letter)).flat_map(char::to_lowercase).collect()
}

/// A heading without the unit in brackets at its end, and that unit.
pub(crate) fn split_unit(heading: &str) -> (&str, Option<&str>) {
    let heading = heading.trim();
    match heading.strip_suffix([')', ']']).and(heading.find(['(', '['])) {
        Some(start) if start > 0 => {
            (heading[..start].trim_end(), Some(heading[start + 1..heading.len() - 1].trim()))
        }
        _ => (heading, None),
    }
}

/// Only its letters and digits: "Setup time (h)" is "setuptime".
pub(crate) fn plain(heading: &str) -> String {
    if heading.len() > LONGEST_HEADING {
        return String::new();
    }
    folded(split_unit(heading).0).chars().filter(|letter| letter.is_alphanumeric()).collect()
}

/// Its words, however they are joined: "SetupTime_min" is "setup", "time", "min".
pub(crate) fn words(heading: &str) -> Vec<String> {
    let (mut spaced, mut last) = (String::new(), ' ');
    for letter in split_unit(heading).0.chars().take(LONGEST_HEADING) {
        if (last.is_lowercase() && letter.is_uppercase())
            || last.is_numeric() != letter.is_numeric()
        {
            spaced.push(' ');
        }
        spaced.push(letter);
        last = letter;
    }
    let spaced = folded(&spaced);
    let words = spaced.split(|letter: char| !letter.is_alphanumeric());
    words.filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

/// `heading` is [`plain`].
pub(crate) fn fit(heading: &str, name: &str, aliases: &[&str]) -> Option<Fit> {
    if heading.is_empty() {
        return None;
    }
    match ending_after(heading, name) {
        Some("") => Some(Fit::Exact),
        _ if is_inflection(heading, name) => Some(Fit::Inflected),
        _ => (aliases.iter().position(|alias| is_inflection(heading, alias)))
            .map(|rank| Fit::Alias(std::cmp::Reverse(rank))),
    }
}

/// What is left of `heading` once `name`, without its underscores, is taken off its front.
fn ending_after<'a>(heading: &'a str, name: &str) -> Option<&'a str> {
    name.split('_').try_fold(heading, |rest, word| rest.strip_prefix(word))
}

fn is_inflection(heading: &str, name: &str) -> bool {
    const ENDINGS: [&str; 8] = ["", "s", "id", "name", "code", "no", "nr", "number"];
    // Every heading is tried against every alias, and nearly all differ at once.
    if heading.bytes().next() != name.bytes().next() {
        return false;
    }
    let stem = name.strip_suffix('s').unwrap_or(name);
    let is_plural_in_ies = |stem| ending_after(heading, stem) == Some("ies");
    ending_after(heading, stem).is_some_and(|ending| ENDINGS.contains(&ending))
        || name.strip_suffix('y').is_some_and(is_plural_in_ies)
}

/// Whether the words of `name` stand together among `words`.
pub(crate) fn mentions(words: &[String], name: &str) -> bool {
    let wanted: Vec<&str> = name.split('_').collect();
    let is_same = |(word, wanted): (&String, &&str)| {
        word.trim_end_matches('s') == wanted.trim_end_matches('s')
    };
    words.windows(wanted.len()).any(|run| run.iter().zip(&wanted).all(is_same))
}

/// Whether a [`plain`] heading is `name` with a slip of the hand.
pub(crate) fn is_misspelt(heading: &str, name: &str) -> bool {
    let name = name.replace('_', "");
    let slips = (name.len() / 4).min(2);
    heading.len().abs_diff(name.len()) <= slips
        && (1..=slips).contains(&strsim::damerau_levenshtein(heading, &name))
}

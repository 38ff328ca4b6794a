//! Whether a heading or a sheet's name means one of ours.

use super::unit::Unit;
use super::words::ABBREVIATIONS;
use crate::tables::Measure;
use std::cmp::Reverse;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Longer text is a title or a remark.
const LONGEST_HEADING: usize = 120;

/// How well a heading fits a name. A greater one fits better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fit {
    /// One of the aliases; the earlier in their list, the greater.
    Alias(Reverse<usize>),
    /// The name in the plural or the singular, or with "id" or the like after it.
    Inflected,
    Exact,
    /// The user said so.
    Answered,
}

impl Fit {
    pub fn weight(self) -> u32 {
        match self {
            Self::Alias(_) => 2,
            Self::Inflected => 3,
            Self::Exact | Self::Answered => 4,
        }
    }
}

/// In lower case and without accents.
pub(super) fn folded(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let letters = text.nfkd().filter(|&letter| !is_combining_mark(letter));
    letters.flat_map(char::to_lowercase).collect::<String>().replace('ß', "ss")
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
    let &first = heading.as_bytes().first().filter(|first| !first.is_ascii_digit())?;
    if name.as_bytes().first() == Some(&first) && is_inflection(heading, name) {
        let is_exact = ending_after(heading, name) == Some("");
        return Some(if is_exact { Fit::Exact } else { Fit::Inflected });
    }
    // Every heading is tried against every alias, and nearly all differ at once. A plain loop is
    // several times as fast as an iterator where the compiler optimises little, as for the page.
    let mut rank = 0;
    while rank < aliases.len() {
        if let [own, ..] = aliases[rank].as_bytes()
            && *own == first
            && is_inflection(heading, aliases[rank])
        {
            return Some(Fit::Alias(Reverse(2 * rank + 1)));
        }
        rank += 1;
    }
    None
}

/// As [`fit`], for a heading that has the same [`gist`] in other words. `gists` are those of the
/// name and then of its aliases.
pub(crate) fn fit_by_gist(heading: &str, gists: &[String]) -> Option<Fit> {
    let rank = gists.iter().position(|gist| !heading.is_empty() && gist == heading)?;
    Some(Fit::Alias(Reverse(2 * rank)))
}

/// The same for "Qty Ordered" and "order quantity": the stems of its words, in no order.
pub(crate) fn gist(words: &[String]) -> String {
    const FILLERS: &str = "no nr num number id code name of the de del du d la in";
    let stem = |word: &String| {
        let in_full = ABBREVIATIONS.iter().find(|(short, _)| short.split(' ').any(|it| it == word));
        let word = in_full.map_or(word.as_str(), |(_, long)| long);
        let stem = ["ed", "s"].iter().find_map(|ending| word.strip_suffix(ending));
        stem.filter(|stem| stem.len() > 3).unwrap_or(word).to_owned()
    };
    let telling = words.iter().filter(|word| !FILLERS.split(' ').any(|filler| filler == *word));
    let mut stems: Vec<String> = telling.map(stem).collect();
    stems.sort_unstable();
    stems.dedup();
    stems.join(" ")
}

/// The unit that a heading states, and the heading's words without it: "Lead time in days",
/// "Setup (min)", "Hours available" or "Scrap %". Outside brackets, only a unit that suits counts.
pub(crate) fn stated_unit(heading: &str, measure: Measure) -> (Vec<String>, Option<Unit>) {
    let ((name, bracketed), all) = (split_unit(heading), words(heading));
    let spaced = name.replace('/', " per ").replace('%', " percent ").replace("p.a", "pa");
    let spaced = words(&spaced.replace('€', " eur ").replace('$', " usd "));
    let unit_of =
        |words: &[String]| measure.unit_in(&words.join(" ")).filter(|&unit| measure.admits(unit));
    // "No" and "A" end more headings than they name units.
    let is_telling = |words: &[String]| !matches!(words, [word] if ["no", "a", "to", "st"].contains(&word.as_str()));
    let at_end = (0..spaced.len())
        .filter(|&at| is_telling(&spaced[at..]))
        .find_map(|at| Some((spaced[..at].to_vec(), unit_of(&spaced[at..])?)));
    let at_start = || {
        let (first, rest) = spaced.split_first().filter(|(first, _)| first.len() > 4)?;
        Some((rest.to_vec(), unit_of(std::slice::from_ref(first))?))
    };
    let (rest, own) = at_end.or_else(at_start).map_or((all, None), |(rest, it)| (rest, Some(it)));
    let unit = match (bracketed.and_then(|text| measure.unit_in(text)), own) {
        // "Cost per year (EUR)".
        (Some(one), Some(other)) => Some(Unit {
            power: if one.power == 0 { other.power } else { one.power },
            of: one.of.or(other.of),
            per: one.per.or(other.per),
            over: one.over.or(other.over),
        }),
        (one, other) => one.or(other),
    };
    (rest, unit)
}

/// What is left of `heading` once `name`, without its underscores, is taken off its front.
fn ending_after<'a>(heading: &'a str, name: &str) -> Option<&'a str> {
    let mut length = 0;
    for &letter in name.as_bytes().iter().filter(|&&letter| letter != b'_') {
        (heading.as_bytes().get(length) == Some(&letter)).then_some(())?;
        length += 1;
    }
    heading.get(length..)
}

fn is_inflection(heading: &str, name: &str) -> bool {
    const ENDINGS: [&str; 10] =
        ["", "s", "id", "name", "code", "no", "nr", "number", "num", "nummer"];
    let has_ending = |stem| ending_after(heading, stem).is_some_and(|it| ENDINGS.contains(&it));
    match name.as_bytes() {
        [stem @ .., b's'] => has_ending(&name[..stem.len()]),
        [stem @ .., b'y'] => {
            has_ending(name) || ending_after(heading, &name[..stem.len()]) == Some("ies")
        }
        _ => has_ending(name),
    }
}

/// Whether the words of `name` stand together among `words`.
pub(crate) fn mentions(words: &[String], name: &str) -> bool {
    if words.iter().all(|word| word.as_bytes().first() != name.as_bytes().first()) {
        return false;
    }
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

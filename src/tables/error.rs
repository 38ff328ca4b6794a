//! Wording errors.

pub use crate::protocol::error::InputError;
pub(crate) use crate::report::format::{quote, some_of};

/// For a list that is meant to be whole, and that a person can still read.
pub(crate) const MOST_LISTED: usize = 40;

/// `Did you mean "x"? ` for the nearest known name, or nothing if none is near.
pub(crate) fn did_you_mean<'a>(given: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    // Both caps keep a file full of wrong names from taking quadratic time.
    const MOST_CANDIDATES: usize = 2_000;
    const LONGEST_NAME: usize = 80;
    if given.len() > LONGEST_NAME {
        return String::new();
    }
    let given = given.trim().to_lowercase();
    let candidates = known.into_iter().take(MOST_CANDIDATES).filter(|n| n.len() <= LONGEST_NAME);
    // Spreadsheets drop the zeros of 007.
    let likeness = |name: &str| {
        strsim::normalized_damerau_levenshtein(&given, name)
            .max(f64::from(name.trim_start_matches('0') == given.trim_start_matches('0')))
    };
    candidates
        .map(|name| (likeness(&name.to_lowercase()), name))
        .filter(|&(likeness, _)| likeness >= 0.65)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map_or_else(String::new, |(_, name)| format!("Did you mean {}? ", quote(name)))
}

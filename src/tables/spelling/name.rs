//! Names in spreadsheets. Reading tidies a name, so writing puts an apostrophe before any name that
//! tidying would change or a spreadsheet would run. Reading takes that apostrophe off again.

use super::heading::folded;
use super::words::TOTALS;
use std::borrow::Cow;
use unicode_normalization::UnicodeNormalization;

const ERROR_CODES: [&str; 16] = [
    "#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!", "#NV",
    "#BEZUG!", "#WERT!", "#ZAHL!", "#VALEUR!", "#N/D", "#N/B",
];

/// The name in a spreadsheet's cell.
pub(crate) fn read(text: &str) -> Cow<'_, str> {
    guarded(text).map_or_else(|| tidy(text), Cow::Borrowed)
}

/// For a cell that is marked as text, which no spreadsheet runs. `adds_up` says that a figure in
/// its row is the sum of those above, so that "Total knee set" would be taken for their total.
pub(crate) fn for_workbook(name: &str, adds_up: bool) -> Cow<'_, str> {
    let is_like_total = is_total(name) && (adds_up || is_bare_total(name));
    let is_safe = !is_like_total && !is_fragile(name) && guarded(name).is_none();
    if is_safe { name.into() } else { format!("'{name}").into() }
}

/// For a CSV field, which a spreadsheet would run if it looked like a formula.
pub(crate) fn for_csv(name: &str, adds_up: bool) -> Cow<'_, str> {
    if looks_like_formula(name) { format!("'{name}").into() } else { for_workbook(name, adds_up) }
}

/// The same for two spellings that a reader takes for one name.
pub(crate) fn loose(name: &str) -> String {
    let name: String = name.nfkc().flat_map(char::to_lowercase).collect();
    // Scripts write the number 7 as 7.0.
    let whole = name.strip_suffix(".0").filter(|digits| digits.parse::<u64>().is_ok());
    whole.unwrap_or(&name).split_whitespace().collect::<Vec<_>>().join(" ")
}

/// "Total", "Grand total", "Valves total" and the like.
pub(crate) fn is_total(text: &str) -> bool {
    const LONGEST_LABEL: usize = 80;
    if text.len() < 3 || text.len() > LONGEST_LABEL || text.starts_with('\'') {
        return false;
    }
    let label = folded(text);
    let mut words = label.split([' ', ':', '-', '(', ')']).filter(|word| !word.is_empty());
    [words.next(), words.next_back()].into_iter().flatten().any(|word| TOTALS.contains(&word))
}

/// "Total" or "Grand total", with no word that could make it a name.
pub(crate) fn is_bare_total(text: &str) -> bool {
    let is_filler = |word: &str| ["", "grand", "sub", "overall", "general"].contains(&word);
    folded(text).split([' ', ':', '-']).all(|word| is_filler(word) || TOTALS.contains(&word))
}

/// What a spreadsheet shows for a failed formula, and writes to CSV.
pub(crate) fn is_error_code(text: &str) -> bool {
    ERROR_CODES.contains(&text.trim())
}

/// What is left of an empty row in a file whose separator is another.
pub(crate) fn is_only_separators(text: &str) -> bool {
    text.chars().all(|letter| matches!(letter, ',' | ';') || letter.is_whitespace())
}

fn guarded(text: &str) -> Option<&str> {
    let name = text.trim_start().strip_prefix('\'')?;
    let bare = name.trim_start_matches('\'');
    (is_fragile(bare) || is_total(bare) || looks_like_formula(bare)).then_some(name)
}

fn is_fragile(name: &str) -> bool {
    tidy(name) != name
        || is_error_code(name)
        || (!name.is_empty() && is_only_separators(name))
        || name.starts_with("```")
}

fn looks_like_formula(name: &str) -> bool {
    name.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}

fn tidy(text: &str) -> Cow<'_, str> {
    let is_padding = |letter: char| letter.is_whitespace() || "\u{200B}\u{FEFF}".contains(letter);
    let text = text.trim_matches(is_padding);
    if text.is_ascii() && !text.contains('\r') {
        return text.into();
    }
    text.replace("\r\n", "\n").replace('\r', "\n").nfc().collect::<String>().into()
}

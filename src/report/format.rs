//! Numbers and names as planners read them.

/// With thousands separators and at most two decimals, or three significant digits below 1.
pub fn amount(value: f64) -> String {
    let size = value.abs();
    let decimals = if size < 1.0 && size > 1e-9 { 2 - size.log10().floor() as i32 } else { 2 };
    let text = fixed(value, decimals as usize);
    text.trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// With no decimals or with two.
pub fn money(value: f64) -> String {
    let text = fixed(value, 2);
    text.strip_suffix(".00").unwrap_or(&text).to_owned()
}

/// A share such as 0.123 as "12.3%".
pub fn percent(share: f64, decimals: usize) -> String {
    fixed(100.0 * share, decimals) + "%"
}

/// Rounded up, so that "at most" stays true. From 100% on, decimals would say nothing.
pub fn percent_at_most(share: f64) -> String {
    let (parts, decimals) = if share < 1.0 { (10_000.0, 2) } else { (100.0, 0) };
    percent((share * parts).ceil() / parts, decimals)
}

/// "1 load", "2 loads".
pub fn counted(count: f64, noun: &str) -> String {
    format!("{} {noun}{}", amount(count), if count == 1.0 { "" } else { "s" })
}

/// A name that is only a number says little alone: "1" becomes "Period 1".
pub fn labelled(sort: &str, name: &str) -> String {
    if name.bytes().all(|byte| byte.is_ascii_digit()) {
        format!("{sort} {name}")
    } else {
        name.to_owned()
    }
}

/// As [`money`], with a plus sign above 0.
pub fn signed_money(value: f64) -> String {
    let text = money(value);
    if value > 0.0 && text != "0" { format!("+{text}") } else { text }
}

/// With a capital first letter.
pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// With thousands separators and exactly this many decimals.
pub fn fixed(value: f64, decimals: usize) -> String {
    let digits = format!("{:.decimals$}", value.abs());
    let whole = digits.find('.').unwrap_or(digits.len());
    let is_negative = value < 0.0 && digits.contains(|c| ('1'..='9').contains(&c));
    let mut text = String::from(if is_negative { "-" } else { "" });
    for (at, digit) in digits.char_indices() {
        if at > 0 && at < whole && (whole - at).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// A list that names its first entries and counts the rest.
pub(crate) fn some_of(entries: impl IntoIterator<Item = String>, most: usize) -> String {
    let mut entries = entries.into_iter();
    let named = entries.by_ref().take(most).collect::<Vec<_>>().join(", ");
    match entries.count() {
        0 => named,
        rest => format!("{named} and {rest} more"),
    }
}

/// The user's text in quotes, cut short if it would drown the message.
pub(crate) fn quote(text: &str) -> String {
    const LONGEST: usize = 60;
    let shown: String = text.chars().take(LONGEST).collect();
    format!("\"{shown}{}\"", if shown.len() < text.len() { "…" } else { "" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn amounts_keep_what_matters() {
        let shown = [0.0, 1000.0, 1234567.891, -0.000_012_34, 0.5, -1e-12, 999.999].map(amount);
        assert_eq!(shown, ["0", "1,000", "1,234,567.89", "-0.0000123", "0.5", "0", "1,000"]);
        assert_eq!([money(1200.0), money(1200.5)], ["1,200", "1,200.50"]);
    }

    #[test]
    fn a_gap_is_never_rounded_down() {
        assert_eq!(percent_at_most(0.000_011), "0.01%");
        assert_eq!(percent_at_most(0.012_301), "1.24%");
        assert_eq!(percent_at_most(12.300_1), "1,231%");
    }
}

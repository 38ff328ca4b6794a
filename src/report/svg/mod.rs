//! Charts as SVG text, for the page and for files. Every user's text goes through [`escape`].
#![allow(missing_docs, reason = "for the binaries; the names say what these are")]

pub mod axis;
pub mod bars;
mod document;
pub mod gantt;
pub mod graph;
pub mod line;
pub mod map;
pub mod time_axis;
pub mod trace;

pub use document::document;

use super::Tone;

// The light palette of the page, whose style sheet overrides these.
const INK: &str = "#17212b";
const SOFT_INK: &str = "#55616e";
const LINE: &str = "#e1e5ea";
const EDGE: &str = "#b9c2cc";
const TINT: &str = "#e9f2fa";
const FRESH: [f32; 3] = [143.0, 220.0, 192.0];
const OLD: [f32; 3] = [0.0, 89.0, 63.0];
/// Paul Tol's light scheme, which is safe for colour-blind readers.
const MANY: [&str; Tone::DISTINCT] =
    ["#77aadd", "#eedd88", "#44bb99", "#ffaabb", "#99ddff", "#bbcc33", "#ee8866", "#aaaa00"];

#[derive(Clone, Copy, PartialEq)]
pub enum Medium {
    Page,
    /// Other programs know neither the page's style sheet nor its tooltips.
    File,
}

pub fn colour(tone: Tone, medium: Medium) -> String {
    let (variable, fixed) = match (tone, medium) {
        (Tone::Main, _) => ("main", "#1f74b5"),
        (Tone::Second, _) => ("second", "#e69f00"),
        (Tone::Muted, _) => ("muted", "#b4bcc6"),
        (Tone::Warning, _) => ("warning", "#c8480a"),
        (Tone::Nth(at), _) => return MANY[at % MANY.len()].to_owned(),
        (Tone::Age(age), Medium::Page) => {
            return format!("color-mix(in oklab, var(--old) {:.0}%, var(--fresh))", 100.0 * age);
        }
        (Tone::Age(age), Medium::File) => {
            let [red, green, blue] =
                [0, 1, 2].map(|at| (FRESH[at] + age * (OLD[at] - FRESH[at])) as u8);
            return format!("#{red:02x}{green:02x}{blue:02x}");
        }
    };
    if medium == Medium::Page { format!("var(--{variable})") } else { fixed.to_owned() }
}

/// Fit for an element's content and for an attribute.
fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for letter in text.chars() {
        match letter {
            '&' | '<' | '>' | '"' | '\'' | '\n' => escaped += &format!("&#{};", letter as u32),
            _ if letter.is_control() => escaped.push(' '),
            _ => escaped.push(letter),
        }
    }
    escaped
}

/// The attribute that gives an element a tooltip on the page.
fn tip(tooltip: &str, medium: Medium) -> String {
    if medium == Medium::Page {
        format!(r#" data-tip="{}""#, escape(tooltip))
    } else {
        String::new()
    }
}

fn text((x, y): (f64, f64), anchor: &str, content: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{}</text>"#, escape(content))
}

fn shorten(name: &str, letters: usize) -> String {
    match name.char_indices().nth(letters) {
        Some((end, _)) => format!("{}…", &name[..end]),
        None => name.to_owned(),
    }
}

//! Sheets that no table was read from.

use super::{Content, SHEET, Settled, rule_in};
use crate::tables::import::columns::{is_complete, only_lacking, recognise};
use crate::tables::import::layout::Layout;
use crate::tables::import::names::Defined;
use crate::tables::import::sheets::Named;
use crate::tables::{
    Findings, InputError, NotModelled, Question, SKIP, Shape, Sheet, TableSchema, quote,
};

const MOST_TABLES_OFFERED: usize = 6;

/// `tables` are the schemas with what was read into each.
pub(crate) fn ask_about_sheets(
    unread: &[(&Layout, Named)],
    tables: &[(&TableSchema, &Sheet)],
    (defined, rules): (&Defined, &[NotModelled]),
    findings: &mut Findings,
) {
    // Two sheets must not both be suggested for one empty table.
    let mut claimed = Vec::new();
    for &(layout, named) in unread {
        let (sheet, rule) = (&layout.sheet, rule_in(&layout.sheet.name, rules));
        let named = named.map(|(_, schema)| schema.name);
        let is_ours = |name: &str| tables.iter().any(|(schema, _)| schema.name == name);
        let has_content = (0..layout.labels.len()).any(|at| Content::of(layout, at).is_some());
        let has_numbers =
            (0..layout.labels.len()).any(|at| Content::of(layout, at) == Some(Content::Numbers));
        let is_reported = findings.errors.iter().any(|it| {
            it.file == sheet.frame.file && it.sheet == sheet.frame.sheet && it.table.is_some()
        });
        if is_reported || !(has_content || rule.is_some() || named.is_some_and(is_ours)) {
            continue;
        }
        let offer = |&(schema, read): &(&TableSchema, &Sheet)| {
            let source = recognise(layout, schema, defined, &Settled::default());
            let (is_named, is_empty) =
                (named == Some(schema.name), read.is_blank() && !claimed.contains(&schema.name));
            let may_add = is_empty || !schema.is_settings();
            // Which of its columns holds the one figure that is lacking is asked next.
            let lacks_a_figure = only_lacking(&source, schema).is_some_and(|it| it.holds_numbers())
                && has_numbers
                && !source.columns.is_empty();
            let fits = match is_complete(&source, schema) {
                true => source.columns.len() > usize::from(!is_named),
                false => is_named && lacks_a_figure,
            };
            let adds_up =
                matches!(schema.shape, Shape::Entries) && schema.is_by_period() && !sheet.is_hidden;
            // Much fits a table with few demands, so the headings alone must leave little unread.
            let is_plain = is_empty && 4 * source.labels().len() >= 3 * layout.labels.len();
            let is_likely =
                if is_named { is_empty || (adds_up && !is_old(&sheet.name)) } else { is_plain };
            (fits && may_add)
                .then(|| (is_named, schema.weigh_headings(&layout.plain), is_likely, schema.name))
        };
        let mut offers: Vec<_> = tables.iter().filter_map(offer).collect();
        if offers.is_empty() && !has_content && rule.is_none() {
            continue;
        }
        offers.sort_by(|one, other| other.cmp(one));
        offers.truncate(MOST_TABLES_OFFERED);
        let is_suggested = match offers[..] {
            [(true, _, is_likely, _), ..] | [(_, _, is_likely, _)] => is_likely,
            [(_, best, is_likely, _), (_, next, ..), ..] => is_likely && best > next,
            [] => false,
        };
        claimed.extend(offers.first().filter(|_| is_suggested).map(|offer| offer.3));
        let read_as = |&(.., table): &(_, _, _, &'static str)| {
            (table, format!("Read it as {}", table.replace('_', " ")))
        };
        let mut choices: Vec<_> = offers.iter().map(read_as).collect();
        choices.insert(usize::from(is_suggested), (SKIP, "Leave it out".to_owned()));
        let name = quote(&sheet.name);
        let cause = match rule {
            _ if sheet.is_hidden => format!("the sheet {name} is hidden"),
            Some(rule) if offers.is_empty() => {
                format!(
                    "the sheet {name} holds {}, which Lotwise does not plan with",
                    rules[rule].rule
                )
            }
            _ => format!("the sheet {name} is not read, and may bear on the plan"),
        };
        let remedy = "Name it and its columns as in the template, remove it, or use a mapping.";
        let error = sheet.frame.whole(InputError::new("", cause, remedy));
        findings.ask(Question::new(format!("{SHEET}{}", sheet.name), error, choices));
    }
}

fn is_old(name: &str) -> bool {
    const SIGNS: [&str; 9] =
        ["old", "copy", "backup", "history", "last", "previous", "closed", "alt", "kopie"];
    crate::tables::spelling::heading::words(name).iter().any(|word| SIGNS.contains(&word.as_str()))
}

//! Columns that were not read, in sheets that were.

use super::{
    BETWEEN_VALUES, Content, EXCEPT, LARGEST, ONLY, RENAME, Settled, column_topic, is_in_force,
    rule_in,
};
use crate::tables::files::{Form, RawRow};
use crate::tables::import::columns::only_lacking;
use crate::tables::import::headings::holds;
use crate::tables::import::layout::Layout;
use crate::tables::import::rules::{Field, Source};
use crate::tables::spelling::english::in_english;
use crate::tables::spelling::heading::{fit, gist, is_misspelt, mentions, words};
use crate::tables::spelling::moment::{DateOrder, Moment};
use crate::tables::spelling::name;
use crate::tables::spelling::state::{is_in_force as is_open, yes_or_no};
use crate::tables::spelling::words::{REMARKS, YEAR, list};
use crate::tables::{
    Accepts, Cell, Column, Findings, InputError, NotModelled, ONE_PER_ROW, PERIODS, Question, SKIP,
    Shape, TableSchema, did_you_mean, quote, some_of,
};
use std::collections::{BTreeSet, HashMap, HashSet};

const MOST_VALUES_OFFERED: usize = 8;
const ROW_NUMBERS: &[&str] = list!("id no nr row index idx unnamed0 record_id row_id");
const COUNTS: &[&str] =
    list!("n no nr num number count cases ops operations qty total volume frequency");
const VERSIONS: &[&str] = list!("version variant alternative scenario revision option variante");
const HOLDS: &[&str] = list!("hold block sperre liefersperre blocage bloqueo blocco");
const SORTS: &[&str] =
    list!("type kind category class art auftragsart belegart typ nature tipo soort");
/// Stems of the documents that stand among orders and are none.
const NO_ORDERS: &[&str] = list!(
    "quot return credit inquiry enquiry draft cancel rma angebot retour gutschrift anfrage devis \
     avoir presupuesto oferta devolucion preventivo offerte"
);

type Choices = Vec<(String, String)>;

struct Unread<'a> {
    layout: &'a Layout<'a>,
    schema: &'a TableSchema,
    source: &'a Source,
    column: usize,
}

/// Without `rules`, only what looks like a slip is asked about, as for a plan.
pub(crate) fn ask_about_columns(
    (layout, unread): (&Layout, Vec<usize>),
    (schema, source): (&TableSchema, &Source),
    (settled, rules): (&Settled, Option<&[NotModelled]>),
    findings: &mut Findings,
) {
    let mut claimed = HashSet::new();
    for column in unread {
        let (label, unread) = (&layout.labels[column], Unread { layout, schema, source, column });
        if settled.column_for(schema, label).is_some() || unread.is_stray() {
            continue;
        }
        let doubt = (unread.misspelt().or_else(|| unread.count()))
            .or_else(|| unread.of_weight(rules.filter(|_| layout.sheet.form.is_spreadsheet())?));
        let Some((cause, remedy, mut choices)) = doubt else { continue };
        // Two headings must not both be suggested for one column.
        if schema.readable_column(&choices[0].0).is_some() && !claimed.insert(choices[0].0.clone())
        {
            choices.swap(0, 1);
        }
        let error = InputError::new("", cause, remedy).in_table(schema.name).in_column(label);
        findings.ask(Question::new(
            column_topic(schema, label),
            layout.at_heading(column, error),
            choices,
        ));
    }
}

/// Whether the plan could depend on a column that no table of the editor takes.
pub(crate) fn could_matter(layout: &Layout, schema: &TableSchema, column: usize) -> bool {
    let is_extra = schema.extras.columns.iter().any(|it| it.fit(&layout.plain[column]).is_some());
    let unread = Unread { layout, schema, source: &Source::default(), column };
    (is_extra || Content::of(layout, column).is_some())
        && !unread.is_remark()
        && !name::is_total(unread.label())
}

fn read_as(column: &Column) -> (String, String) {
    (column.name.to_owned(), format!("Read it as {}", column.name.replace('_', " ")))
}

fn skip() -> (String, String) {
    (SKIP.to_owned(), "Leave it out".to_owned())
}

impl Unread<'_> {
    fn label(&self) -> &str {
        &self.layout.labels[self.column]
    }

    fn lacks(&self, column: &Column) -> bool {
        !self.source.columns.contains_key(column.name)
    }

    /// Cells without a heading that stand in no row of data.
    fn is_stray(&self) -> bool {
        let Self { layout, column, .. } = *self;
        let is_apart = |row: &RawRow| row.cell(column).is_empty() || row.filled().nth(1).is_none();
        layout.heading(column).is_empty() && layout.body().iter().all(is_apart)
    }

    fn has_word(&self, list: &[&str]) -> bool {
        words(self.label()).iter().any(|word| list.contains(&word.as_str()))
    }

    /// JSON is written for Lotwise, so there any unknown column of numbers is taken for a slip.
    fn misspelt(&self) -> Option<(String, String, Choices)> {
        let Self { layout, schema, column, .. } = *self;
        let meant =
            schema.columns.iter().find(|known| is_misspelt(&layout.plain[column], known.name));
        let is_exact = layout.sheet.form == Form::Exact;
        (meant.is_some_and(|meant| is_exact || self.lacks(meant))
            || (is_exact && layout.holds_numbers(column)))
        .then_some(())?;
        let hint = did_you_mean(self.label(), schema.columns.iter().map(|known| known.name));
        let cause = format!("unknown column {}", quote(self.label()));
        let is_free = |meant: &&Column| {
            let own = layout.plain.iter().position(|it| fit(it, meant.name, &[]).is_some());
            let has_both = |row: &RawRow| {
                own.is_some_and(|own| !row.cell(own).is_empty()) && !row.cell(column).is_empty()
            };
            own == Some(column) || !layout.body().iter().any(has_both)
        };
        let choices = meant.filter(is_free).map(read_as).into_iter().chain([skip()]).collect();
        Some((cause, format!("{hint}Correct the heading, or remove the column."), choices))
    }

    fn missing_count(&self) -> Option<&Column> {
        self.schema.columns.iter().find(|it| it.if_absent == Some(ONE_PER_ROW) && self.lacks(it))
    }

    /// Without its count, a table is a log with a row for each event. A column of numbers may be
    /// the count, if its heading or the lack of repeated rows suggests so.
    fn count(&self) -> Option<(String, String, Choices)> {
        let (layout, count) = (self.layout, self.missing_count()?);
        layout.holds_numbers(self.column).then_some(())?;
        let repeats = |columns: &[usize]| {
            let mut seen = HashSet::new();
            layout.body().iter().any(|row| {
                !seen.insert(columns.iter().map(|&at| row.cell(at).text()).collect::<Vec<_>>())
            })
        };
        let read: Vec<usize> =
            self.source.labels().into_iter().filter_map(|it| layout.column(it)).collect();
        let has_time = |cell: &Cell| cell.text().contains(':') && !cell.text().contains("00:00");
        let is_log =
            repeats(&read) || (0..layout.labels.len()).any(|at| layout.filled(at).any(has_time));
        let sounds_like_it = self.has_word(COUNTS) && repeats(&[self.column]);
        (sounds_like_it || !is_log).then_some(())?;
        let cause =
            format!("there is no column {}, and {} may be it", count.name, quote(self.label()));
        let remedy = format!("Name it {}, or remove it if each row stands for one.", count.name);
        let mut choices = vec![skip()];
        choices.insert(usize::from(!sounds_like_it), read_as(count));
        Some((cause, remedy, choices))
    }

    /// A column that could change the plan.
    fn of_weight(&self, rules: &[NotModelled]) -> Option<(String, String, Choices)> {
        let Self { layout, schema, column, .. } = *self;
        let (label, content) = (quote(self.label()), Content::of(layout, column));
        let remedy = "Give it one of the template's headings, or remove it.".to_owned();
        if let Some(lacking) = self.fills_a_gap(content) {
            let cause = format!("there is no column {}, and {label} may be it", lacking.name);
            return Some((cause, remedy, vec![read_as(lacking), skip()]));
        }
        if self.is_remark() {
            return None;
        }
        let may_be_rule =
            is_in_force(layout, column) && (content.is_some() || !schema.is_settings());
        if let Some(rule) = rule_in(self.label(), rules).filter(|_| may_be_rule) {
            let cause = format!(
                "the column {label} holds {}, which Lotwise does not plan with",
                rules[rule].rule
            );
            return Some((cause, remedy, self.choices(content)));
        }
        // The times and numbers of a log only describe its events.
        let is_log = self.missing_count().is_some();
        if let Some(content) = content.filter(|&it| !is_log || it == Content::YesOrNo) {
            let cause = format!("the column {label} holds {}, and is not read", content.words());
            return Some((cause, remedy, self.choices(Some(content))));
        }
        if let Some(values) = self.values_that_rule_out() {
            let shown = some_of(values.iter().map(|it| quote(it)), MOST_VALUES_OFFERED);
            let cause = format!("the column {label} marks rows with {shown}, and is not read");
            let except = format!("{EXCEPT}{}", values.join(BETWEEN_VALUES));
            let choices =
                [(except, "Leave these rows out"), (SKIP.to_owned(), "Plan with all rows")];
            let choices = choices.map(|(answer, words)| (answer, words.to_owned())).into();
            return Some((cause, "Remove these rows, or the column.".to_owned(), choices));
        }
        (!is_log && self.tells_rows_apart()).then_some(())?;
        let cause = format!("the column {label} tells apart rows that would be added up");
        let largest = (LARGEST.to_owned(), "Take the largest of them".to_owned());
        let mut choices = vec![(SKIP.to_owned(), "Add them up".to_owned())];
        // What one operation needs is not the sum of all surgeons' cards.
        choices.insert(usize::from(!schema.lists_names()), largest);
        let first_value = choices.len();
        choices.extend(self.only_values());
        if self.has_word(VERSIONS) && first_value < choices.len() {
            choices.swap(0, first_value);
        }
        Some((cause, "Keep only the rows that count, or remove the column.".to_owned(), choices))
    }

    fn is_remark(&self) -> bool {
        let (plain, own) = (&self.layout.plain[self.column], words(self.label()));
        let gists = [gist(&own), gist(&in_english(&own))];
        let remarks = || self.schema.extras.remarks.iter().chain(ROW_NUMBERS);
        let is_subtotal = self.source.is_wide()
            && (name::is_total(self.label())
                || Moment::read(self.label(), DateOrder::DayFirst)
                    .is_some_and(|it| !it.is_calendar_step()));
        // A second name for what is read, such as a code beside a description.
        let is_other_name = self.schema.columns.iter().any(|it| {
            !it.holds_numbers()
                && it.refers_to() != Some(PERIODS)
                && !self.lacks(it)
                && it.fit(plain).is_some()
        });
        // The year is read wherever it tells periods apart.
        let is_year = YEAR.contains(&plain.as_str())
            && (self.schema.is_by_period() || self.schema.name == PERIODS);
        is_subtotal
            || is_year
            || is_other_name
            || self.has_word(REMARKS)
            || self.label().trim() == "#"
            || remarks().any(|it| {
                fit(plain, it, &[]).is_some()
                    || gists.iter().any(|own| !own.is_empty() && *own == gist(&words(it)))
            })
    }

    /// The one required column that is missing, if this one is of its sort.
    fn fills_a_gap(&self, content: Option<Content>) -> Option<&Column> {
        let column = only_lacking(self.source, self.schema)?;
        let suits = match content? {
            Content::Dates => {
                column.refers_to() == Some(PERIODS) || matches!(column.accepts, Accepts::Date)
            }
            Content::Numbers => column.holds_numbers() && !self.is_remark(),
            _ => false,
        };
        suits.then_some(column)
    }

    /// The likeliest first.
    fn choices(&self, content: Option<Content>) -> Choices {
        let suits = |column: &&Column| match (content, column.accepts) {
            (Some(Content::Dates), accepts) => {
                column.refers_to() == Some(PERIODS) || matches!(accepts, Accepts::Date)
            }
            (Some(Content::YesOrNo), accepts) => matches!(accepts, Accepts::OneOf(["no", "yes"])),
            (Some(_), _) => column.holds_numbers() && holds(self.layout, self.column, column),
            (None, _) => false,
        };
        let mut choices = vec![skip()];
        let offered = self.schema.readable().filter(|_| !self.source.is_wide()).filter(suits);
        choices.extend(offered.filter(|it| self.lacks(it) || it.is_required()).map(read_as));
        if content == Some(Content::YesOrNo) {
            choices.extend(self.only_values());
        }
        // "W3 est" among the periods.
        let heading = self.label().rsplit_once([' ', '_']).map(|(start, _)| start.trim());
        let is_period = |it: &&str| {
            Moment::read(it, DateOrder::DayFirst).is_some() && self.layout.column(it).is_none()
        };
        if let Some(period) = heading.filter(is_period).filter(|_| self.source.is_wide()) {
            choices.insert(
                0,
                (format!("{RENAME}{period}"), format!("Read it as the period {}", quote(period))),
            );
        }
        // Unlike "Past due", this may also be the name of a shift.
        if self.source.is_wide() && self.layout.plain[self.column] == "late" {
            choices.insert(0, (format!("{RENAME}Past due"), "Read it as past due".to_owned()));
        }
        // "Warehouse safety stock" has all the words of a column that is not given.
        let own = words(self.label());
        let is_named = |(answer, _): &(String, String)| {
            let column = self.schema.readable_column(answer).filter(|it| self.lacks(it));
            column.is_some_and(|it| it.name.contains('_') && mentions(&own, it.name))
        };
        if let Some(at) = choices.iter().position(is_named) {
            choices[..=at].rotate_right(1);
        }
        choices
    }

    fn only_values(&self) -> Choices {
        let (mut values, mut seen) = (Vec::new(), HashSet::new());
        let texts = self.layout.filled(self.column).map(Cell::text);
        values.extend(texts.filter(|text| seen.insert(text.clone())).take(MOST_VALUES_OFFERED));
        values
            .sort_by_key(|text| yes_or_no(text).or(is_open(text, self.schema.name)) != Some(true));
        let offer = |text: &str| {
            (format!("{ONLY}{text}"), format!("Read only the rows with {}", quote(text)))
        };
        values.iter().map(|text| offer(text)).collect()
    }

    /// Any entry under "Hold", or one such as "Quote" under "Type".
    fn values_that_rule_out(&self) -> Option<Vec<String>> {
        let is_hold = self.has_word(HOLDS);
        (is_hold || self.has_word(SORTS)).then_some(())?;
        let rules_out = |text: &String| match is_hold {
            true => {
                yes_or_no(text).is_none() && !["none", "ok", "-"].contains(&&*text.to_lowercase())
            }
            false => words(text).iter().any(|word| NO_ORDERS.iter().any(|it| word.starts_with(it))),
        };
        let texts = self.layout.filled(self.column).map(|cell| cell.text().into_owned());
        let values: Vec<String> =
            texts.collect::<BTreeSet<_>>().into_iter().filter(rules_out).collect();
        let is_by_order = self.schema.is_by_period() && matches!(self.schema.shape, Shape::Entries);
        (is_by_order && !values.is_empty()).then_some(values)
    }

    fn tells_rows_apart(&self) -> bool {
        let label = |column: &Column| match self.source.columns.get(column.name)? {
            Field::Column(label) if !column.holds_numbers() => self.layout.column(label),
            _ => None,
        };
        let (key, mut firsts): (Vec<usize>, _) =
            (self.schema.readable().filter_map(label).collect(), HashMap::new());
        matches!(self.schema.shape, Shape::Entries)
            && self.layout.body().iter().any(|row| {
                let (key, own): (Vec<_>, _) =
                    (key.iter().map(|&at| row.cell(at).text()).collect(), row.cell(self.column));
                !own.is_empty() && *firsts.entry(key).or_insert(own) != own
            })
    }
}

//! What the command prints.

use lotwise::internal::format::{counted, money, percent_at_most};
use lotwise::internal::{Figure, Listing, Summary, View, catalogue};
use lotwise::{Check, Error, InputError, Instance, Plan};
use serde_json::{Value, json};
use std::io::{ErrorKind, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

pub const CLEAR_LINE: &str = "\r\x1B[K";

static HAS_PRINTED: AtomicBool = AtomicBool::new(false);

pub fn has_printed() -> bool {
    HAS_PRINTED.load(Ordering::Relaxed)
}

/// Writes to standard output. A reader that has left, such as `head`, is no error.
pub fn out(text: &str) -> Result<(), Error> {
    HAS_PRINTED.store(true, Ordering::Relaxed);
    match std::io::stdout().write_all(text.as_bytes()).and_then(|()| std::io::stdout().flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Error::Usage(format!("the output cannot be written: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes to standard error, where a failure has nowhere left to be reported.
pub fn note(text: &str) {
    drop(std::io::stderr().write_all(text.as_bytes()));
}

/// What reading skipped or assumed.
pub fn notes(notes: &[String]) {
    note(&notes.iter().map(|each| line(format!("note: {each}"))).collect::<String>());
}

/// The errors, and apart from them the questions.
fn split(error: &Error) -> (Vec<&InputError>, Vec<&InputError>) {
    let all = if let Error::Input(errors) = error { &errors[..] } else { &[] };
    all.iter().partition(|each| each.topic.is_none())
}

pub fn error(error: &Error) {
    let (errors, questions) = split(error);
    let mut text: String = errors.iter().map(|each| line(format!("error: {each}"))).collect();
    if !matches!(error, Error::Input(_)) {
        text += &line(format!("error: {error}"));
    }
    for question in &questions {
        let (topic, answers) =
            (question.topic.as_deref().unwrap_or_default(), question.answers.join(", "));
        text += &(line(format!("question: {question}"))
            + &line(format!("  --answer \"{topic}=…\" takes {answers}")));
    }
    if errors.len() > 1 {
        text += &line(counted(errors.len() as f64, "error"));
    }
    if !questions.is_empty() {
        let count = counted(questions.len() as f64, "question");
        text += &line(format!("{count}. --accept-suggestions takes the suggested answers."));
    }
    note(&text);
}

/// For `--json`.
pub fn error_as_json(error: &Error) -> String {
    let (errors, questions) = split(error);
    let mut errors: Vec<Value> = errors.iter().map(|each| json!(each)).collect();
    errors.extend((!matches!(error, Error::Input(_))).then(|| json!({"cause": error.to_string()})));
    let with_suggestion = |question: &&InputError| {
        let mut entries = json!(question);
        entries["suggested"] = json!(question.answers.first());
        entries
    };
    let questions: Vec<Value> = questions.iter().map(with_suggestion).collect();
    json(&json!({"errors": errors, "questions": questions}))
}

/// One line, in which the user's text cannot act as a command to the terminal.
fn line(text: String) -> String {
    text.replace(char::is_control, " ") + "\n"
}

pub fn progress(plan: Option<&Plan>, elapsed: Duration) -> String {
    let figures = match plan.map(|plan| (plan.cost(), plan.lower_bound().unwrap_or(0.0))) {
        Some((Some(cost), bound)) if bound > 0.0 => {
            let gap = percent_at_most(cost / bound - 1.0);
            format!("cost {}  bound {}  gap {gap}", money(cost), money(bound))
        }
        Some((Some(cost), _)) => format!("cost {}", money(cost)),
        _ => "looking for a first plan".to_owned(),
    };
    format!("{CLEAR_LINE}{:5.1} s  {figures}", elapsed.as_secs_f64())
}

pub fn summary(instance: &Instance, plan: &Plan, elapsed: Duration) -> String {
    let summary = Summary::of(plan);
    let named = instance.name().map(|name| format!("{name}: ")).unwrap_or_default();
    let (kind, seconds) = (instance.kind(), elapsed.as_secs_f64());
    let mut lines = vec![
        format!("{named}{kind}, method {}, {seconds:.1} s", summary.method),
        format!("Status   {}: {}", summary.status, summary.meaning()),
    ];
    if let Some(cost) = summary.cost {
        lines.push(format!("Cost     {}", money(cost)));
        let width = summary.costs.iter().map(|(cause, _)| cause.len()).max().unwrap_or(0);
        let causes = summary.costs.iter();
        lines.extend(causes.map(|(cause, cost)| format!("  {cause:width$}  {:>14}", money(*cost))));
    }
    lines.extend(summary.missed_in_words().map(|missed| format!("Missed   {missed}")));
    lines.extend(summary.saving().map(|(figure, words)| format!("Saving   {figure} ({words})")));
    lines.extend(summary.quality().map(|(figure, words)| {
        let joint = if figure.ends_with('%') { "" } else { ":" };
        format!("Quality  {figure}{joint} {words}")
    }));
    lines.extend(summary.estimate().map(|(figure, words)| format!("Estimate {figure}: {words}")));
    lines.extend(summary.reasons.iter().map(|reason| format!("  - {reason}")));
    lines.extend(summary.nearest_in_words());
    lines.extend(
        summary.may_plan_anyway.then(|| {
            "Plan anyway: --shortfalls allowed gives the plan that misses least.".to_owned()
        }),
    );
    lines.into_iter().map(line).collect()
}

pub fn check(check: &Check) -> String {
    if check.passed() {
        let passed = format!("The plan passed the check. It costs {}.", money(check.cost()));
        return [passed]
            .into_iter()
            .chain(check.unverified().map(str::to_owned))
            .map(line)
            .collect();
    }
    let count = counted(check.violations().len() as f64, "violation");
    let violations = check.violations().iter().map(|violation| format!("  - {violation}"));
    [format!("The plan failed the check, with {count}:")]
        .into_iter()
        .chain(violations)
        .map(line)
        .collect()
}

pub fn methods() -> String {
    let methods = catalogue::methods().into_iter();
    aligned(methods.map(|(kind, it)| vec![it.name, kind, it.paper, it.applies]).collect())
}

pub fn examples() -> String {
    let of_kind = |kind: &'static catalogue::About| {
        kind.examples.iter().map(|it| vec![it.id, kind.name, it.question])
    };
    aligned(catalogue::ABOUT_KINDS.into_iter().flat_map(of_kind).collect())
}

fn aligned(rows: Vec<Vec<&str>>) -> String {
    let width = |at: usize| rows.iter().map(|row| row[at].chars().count()).max().unwrap_or(0);
    let row = |row: &Vec<&str>| {
        let cells = row.iter().enumerate().map(|(at, text)| format!("{text:0$}  ", width(at)));
        line(cells.collect::<String>().trim_end().to_owned())
    };
    rows.iter().map(row).collect()
}

/// Its title, its note and its lists.
pub fn view(view: &View) -> String {
    let lists = view.figures.iter().filter_map(|figure| {
        if let Figure::Listing(listing) = figure { Some(list(listing)) } else { None }
    });
    [view.title.clone(), view.note.clone()].into_iter().chain(lists.flatten()).map(line).collect()
}

fn list(listing: &Listing) -> Vec<String> {
    if listing.rows.is_empty() {
        return vec![listing.if_empty.clone()];
    }
    let headings: Vec<String> =
        listing.columns.iter().map(|(heading, _)| heading.clone()).collect();
    let rows = || [&headings].into_iter().chain(&listing.rows);
    // A long text pushes its own row aside, and not the whole column.
    let width = |at: usize| {
        rows().map(|row| row[at].chars().count()).filter(|&width| width <= 40).max().unwrap_or(0)
    };
    let columns: Vec<(usize, bool)> = listing
        .columns
        .iter()
        .enumerate()
        .map(|(at, (_, is_number))| (width(at), *is_number))
        .collect();
    let pad = |(text, &(width, is_number)): (&String, &(usize, bool))| {
        if is_number { format!("  {text:>width$}") } else { format!("  {text:width$}") }
    };
    rows().map(|row| row.iter().zip(&columns).map(pad).collect()).collect()
}

pub fn json(figures: &impl serde::Serialize) -> String {
    serde_json::to_string_pretty(figures).unwrap_or_default() + "\n"
}

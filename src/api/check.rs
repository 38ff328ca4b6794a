use super::read::require_known_version;
use crate::report::Verdict;
use crate::tables::{Book, Cell, Tables, decode, json, validate};
use crate::{Error, InputError, InputFile, Instance, Violation};

/// What the checker says of a plan.
#[derive(Clone, Debug)]
pub struct Check {
    pub(super) verdict: Verdict,
}

impl Check {
    /// Whether the plan keeps every rule.
    pub fn passed(&self) -> bool {
        self.verdict.passes()
    }

    /// What the plan costs, computed from the instance.
    pub fn cost(&self) -> f64 {
        self.verdict.cost()
    }

    /// Every rule that the plan breaks.
    pub fn violations(&self) -> &[Violation] {
        &self.verdict.violations
    }
}

/// Checks a JSON plan, from whatever source, against every rule of the instance. If the plan
/// states a cost, a bound or optimality, these must fit its true cost.
///
/// # Errors
/// [`Error::Input`] if the file is not a plan in the names of this instance.
pub fn check(instance: &Instance, plan: &InputFile) -> Result<Check, Error> {
    check_tables(instance, plan).map(|(check, _)| check)
}

pub(super) fn check_tables(
    instance: &Instance,
    plan: &InputFile,
) -> Result<(Check, Tables), Error> {
    let mut errors = Vec::new();
    let book = json::read(&plan.name, &decode(plan)?, &mut errors)?;
    require_known_version(&book)?;
    let schemas = instance.entry.plan_tables;
    let is_of_kind = [Cell::Empty, instance.kind().into()].contains(book.fact("kind"));
    let has_table =
        book.sheets.iter().any(|sheet| schemas.iter().any(|s| s.is_called(&sheet.name)));
    if !is_of_kind || !(has_table || *book.fact("status") != Cell::Empty) {
        let cause = format!("this is not a {} plan", instance.kind());
        let remedy = "Give a plan that was made for this instance.";
        return Err(InputError::new(&plan.name, cause, remedy).into());
    }
    let tables = validate(&book, schemas, &instance.tables, &mut errors);
    let [cost, bound] = ["cost", "lower_bound"].map(|fact| stated(&book, fact, &mut errors));
    if !errors.is_empty() {
        return Err(Error::Input(errors));
    }
    let mut verdict = instance.typed.check_tables(&tables);
    if verdict.passes() {
        check_claims(cost, bound, *book.fact("status") == "optimal".into(), &mut verdict);
    }
    Ok((Check { verdict }, tables))
}

fn stated(book: &Book, fact: &str, errors: &mut Vec<InputError>) -> Option<f64> {
    match book.fact(fact) {
        Cell::Number(number) => return Some(*number),
        Cell::Empty => {}
        _ => {
            let cause = format!("\"{fact}\" is not a number");
            errors.push(InputError::new(&book.file, cause, "Enter a number, or leave it out."));
        }
    }
    None
}

fn check_claims(cost: Option<f64>, bound: Option<f64>, is_optimal: bool, verdict: &mut Verdict) {
    let true_cost = verdict.cost();
    let slack = 2e-6 * true_cost.max(1.0);
    let mut reject = |rule, wording, stated| {
        verdict.reject(rule, "the plan's heading".to_owned(), wording, (stated, true_cost));
    };
    if let Some(cost) = cost.filter(|cost| (cost - true_cost).abs() > slack) {
        reject("stated cost", "it states {actual}, but the plan costs {limit}", cost);
    }
    let bound = bound.unwrap_or(0.0);
    if bound > true_cost + slack {
        reject("stated bound", "the bound {actual} is above the plan's own cost of {limit}", bound);
    } else if is_optimal && bound < true_cost - slack {
        reject(
            "stated status",
            "called optimal, but the bound is {actual} and the cost {limit}",
            bound,
        );
    }
}

//! Routings: rates in place of times, and steps that follow one another.

use super::sourcing::leave_out;
use super::{groups_by, makes_to_order, name, number, rows_by};
use crate::tables::import::{Intake, KEEP, Sheets};
use crate::tables::spelling::state::yes_or_no;
use crate::tables::{Cell, Findings, Question, Sheet, quote, without_noise};
use std::collections::{HashMap, HashSet};

const STEP: &str = "route_step";

/// By table. With these rules, production finds better plans and bounds, so only a sign of
/// sequencing leads there.
const BEST_IN_PRODUCTION: [(&str, &[&str]); 7] = [
    (
        "items",
        &[
            "lead_time",
            "min_lot",
            "max_lot",
            "lot_multiple",
            "scrap",
            "order_cost",
            "shelf_life",
            "added_life",
            "max_late_share",
            "split_lots",
        ],
    ),
    ("resources", &["overtime_cost", "setup_spread"]),
    ("bom", &["periods_ahead"]),
    ("setup_families", &["resource"]),
    ("extra_resources", &["item"]),
    ("ageing", &["item"]),
    ("period_costs", &["period"]),
];

pub(super) fn fold_into_unit_times(intake: &mut Intake) {
    let Intake { sheets, findings, .. } = intake;
    sheets.edit("operations", |operations, _| {
        let has_min_lots = operations.fills("min_lot");
        for row in 0..operations.rows.len() {
            let base = number(operations, row, "base_quantity").filter(|&base| base > 0.0);
            let time = match (number(operations, row, "unit_time"), number(operations, row, "rate"))
            {
                (Some(time), _) => base.map(|base| time / base),
                (None, rate) => rate
                    .filter(|&rate| rate > 0.0 && operations.cell(row, "unit_time").is_empty())
                    .map(f64::recip),
            };
            time.into_iter().for_each(|time| operations.put(row, "unit_time", without_noise(time)));
        }
        for row in (0..operations.rows.len()).filter(|_| has_min_lots) {
            if operations.cell(row, "min_run").is_empty() {
                operations.put(row, "min_run", operations.cell(row, "min_lot").clone());
            }
        }
        number_steps(operations, findings);
    });
}

/// Gives steps that have only names their numbers, and an alternate that of the step before.
fn number_steps(operations: &mut Sheet, findings: &mut Findings) {
    let has_numbers = operations.fills(STEP);
    if !has_numbers && !operations.fills("step_name") {
        return;
    }
    for rows in groups_by(operations, "item") {
        let mut names = Vec::new();
        for &row in rows.iter().filter(|&&row| !has_numbers && !is_alternate(operations, row)) {
            names.extend(
                Some(name(operations, row, "step_name")).filter(|name| !names.contains(name)),
            );
        }
        let are_steps = names.len() > 1 && {
            let cause = format!(
                "{} has the operations {} and {}",
                quote(&name(operations, rows[0], "item")),
                quote(&names[0]),
                quote(&names[1])
            );
            let error = operations.error_in(
                rows[0],
                "step_name",
                cause,
                "Number the steps in a column Step.",
            );
            let choices = [
                ("steps", "They follow one another, in the order of their rows"),
                (KEEP, "Any one of them makes the item"),
            ];
            findings.ask(Question::new("steps", error, choices)) != KEEP
        };
        let primary = rows.iter().filter(|&&row| !is_alternate(operations, row));
        let primary: Vec<Cell> = primary.map(|&row| operations.cell(row, STEP).clone()).collect();
        let mut before = Cell::Empty;
        for row in rows {
            let own = names
                .iter()
                .position(|it| *it == name(operations, row, "step_name"))
                .filter(|_| are_steps);
            let step = own
                .map_or_else(|| operations.cell(row, STEP).clone(), |at| (at as f64 + 1.0).into());
            let follows = is_alternate(operations, row)
                && !before.is_empty()
                && (step.is_empty() || !primary.contains(&step))
                && own.is_none();
            before = if follows { before } else { step };
            operations.put(row, STEP, before.clone());
        }
    }
}

fn is_alternate(operations: &Sheet, row: usize) -> bool {
    let text = name(operations, row, "alternate").to_lowercase();
    yes_or_no(&text) == Some(true)
        || ["alt", "second", "ausweich", "backup"].iter().any(|it| text.starts_with(it))
}

/// The rows of each item that has several steps, by step.
fn routes(operations: &Sheet) -> Vec<Vec<Vec<usize>>> {
    let step = |row: &usize| number(operations, *row, STEP).unwrap_or(0.0);
    let route = |mut rows: Vec<usize>| {
        rows.sort_by(|one, other| step(one).total_cmp(&step(other)));
        rows.chunk_by(|one, other| step(one) == step(other)).map(<[_]>::to_vec).collect::<Vec<_>>()
    };
    let groups = if operations.fills(STEP) { groups_by(operations, "item") } else { Vec::new() };
    groups.into_iter().map(route).filter(|steps| steps.len() > 1).collect()
}

/// For a kind without steps. What has passed a step becomes an item, which the next step uses up.
pub(super) fn link_steps(intake: &mut Intake) {
    let Intake { sheets, findings, other_kind, .. } = intake;
    let routes = routes(sheets.get("operations"));
    if routes.is_empty() || sheets.knows("operations", STEP) {
        return;
    }
    // Runs to order are not timed against each other, so none can wait for a step before it.
    if makes_to_order(sheets) {
        return sheets
            .edit("operations", |operations, _| keep_slowest_steps(operations, &routes, findings));
    }
    let has_vehicles = sheets.knows("vehicles", "vehicle");
    *other_kind = (!has_vehicles && suits_sequencing(sheets, &routes)).then_some("sequencing");
    findings.assume("Each step of a routing but the last makes an item of its own, such as \"A after step 10\", which the next step uses up.".to_owned());
    let (items, mut links) = (rows_by(sheets.get("items"), "item"), Vec::new());
    let bom = sheets.get("bom");
    let by_parent = |rows: Vec<usize>| (name(bom, rows[0], "parent"), rows);
    let lines: HashMap<_, _> = groups_by(bom, "parent").into_iter().map(by_parent).collect();
    for steps in routes {
        let item = name(sheets.get("operations"), steps[0][0], "item");
        let Some(&row) = items.get(&item) else { continue };
        let stage = |rows: &Vec<usize>| {
            Cell::from(&format!(
                "{item} after step {}",
                name(sheets.get("operations"), rows[0], STEP)
            ))
        };
        let stages: Vec<Cell> =
            steps[..steps.len() - 1].iter().map(stage).chain([Cell::from(&item)]).collect();
        for (rows, pair) in steps.iter().zip(stages.windows(2)) {
            sheets.edit("operations", |operations, _| {
                rows.iter().for_each(|&row| operations.put(row, "item", &pair[0]))
            });
            sheets.edit("items", |items, _| {
                let shared = ["holding_cost", "whole_units", "unit"]
                    .map(|it| (it, items.cell(row, it).clone()));
                // It passes the age of its components on.
                let life = number(items, row, "added_life").map(|_| ("added_life", 0.0.into()));
                items.push([("item", pair[0].clone())].into_iter().chain(shared).chain(life));
            });
            links.push([
                ("parent", pair[1].clone()),
                ("component", pair[0].clone()),
                ("quantity", 1.0.into()),
            ]);
        }
        sheets.edit("bom", |bom, _| {
            lines.get(&item).into_iter().flatten().for_each(|&row| {
                // By-products come from the last step.
                if number(bom, row, "quantity").is_none_or(|units| units >= 0.0) {
                    bom.put(row, "parent", &stages[0]);
                }
            });
        });
    }
    sheets.edit("bom", |bom, _| links.into_iter().for_each(|link| _ = bom.push(link)));
}

/// Sequencing times the steps, and keeps the item's name on each.
fn suits_sequencing(sheets: &Sheets, routes: &[Vec<Vec<usize>>]) -> bool {
    let operations = sheets.get("operations");
    let returns = |steps: &Vec<Vec<usize>>| {
        let mut seen = HashSet::new();
        !steps.iter().flatten().all(|&row| seen.insert(name(operations, row, "resource")))
    };
    let is_given =
        |(table, columns): &(&str, &[&str])| columns.iter().any(|it| sheets.get(table).fills(it));
    !BEST_IN_PRODUCTION.iter().any(is_given)
        && !routes.iter().any(returns)
        && (0..operations.rows.len()).all(|row| number(operations, row, "unit_time") > Some(0.0))
}

fn keep_slowest_steps(operations: &mut Sheet, routes: &[Vec<Vec<usize>>], findings: &mut Findings) {
    let place = operations.error_in(routes[0][1][0], STEP, String::new(), "");
    leave_out("the steps of a routing other than the slowest", place, findings);
    let time = |rows: &&Vec<usize>| number(operations, rows[0], "unit_time").unwrap_or(0.0);
    let mut is_kept = vec![true; operations.rows.len()];
    for steps in routes {
        let slowest = steps.iter().max_by(|one, other| time(one).total_cmp(&time(other)));
        steps
            .iter()
            .filter(|&rows| Some(rows) != slowest)
            .flatten()
            .for_each(|&row| is_kept[row] = false);
    }
    operations.retain_rows(&is_kept);
}

//! The rules for the input that the schemas cannot state.

use super::schema::{
    ASSIGNMENT, CONTENT, CURRENT_ASSIGNMENTS, CURRENT_CONTENTS, CURRENT_TRAYS, INSTRUMENTS, NEEDS,
    PEAKS, PINS, SCHEDULE, SETTINGS, TRAY,
};
use crate::kind::pins;
use crate::tables::limits::PLAN_A_PART;
use crate::tables::{InputError, Row, TableSchema, Tables, quote};
use std::collections::{HashMap, HashSet};

/// The methods keep grids of surgeries and trays by instruments and days.
const MOST_GRID_CELLS: f64 = 6e7;
const MOST_TRAYS: f64 = 20_000.0;
const MOST_DAYS: usize = 4_000;
pub(super) const MOST_OF_ONE_THING: f64 = 1_000.0;
const MOST_OPERATIONS_A_DAY: f64 = 100_000.0;

pub(super) fn errors(tables: &Tables) -> Vec<InputError> {
    let mut errors = pins::input_errors(tables, &PINS, &[TRAY, CONTENT, ASSIGNMENT]);
    errors.extend(settings(tables));
    errors.extend(demand(tables));
    errors.extend(today(tables));
    errors.extend(pins_without_contents(tables));
    errors.extend(oversized_quantities(tables));
    errors.extend(oversized_instance(tables));
    errors
}

fn settings(tables: &Tables) -> Vec<InputError> {
    let Some(row) = tables.rows(&SETTINGS).first() else { return Vec::new() };
    let is_given = |column: &str| row.optional(column).is_some();
    let instruments = tables.rows(&INSTRUMENTS);
    let none_has = |column: &str| {
        !instruments.is_empty() && instruments.iter().all(|row| row.optional(column).is_none())
    };
    let rules = [
        (
            row.text("owning_costs") == "year" && !is_given("schedule_days"),
            "owning_costs",
            "the owning costs are per year, but the schedule's length is not stated",
            "Enter schedule_days, such as 91 for a quarter.",
        ),
        (
            is_given("max_changed_trays") && tables.names(&CURRENT_TRAYS).is_empty(),
            "max_changed_trays",
            "a cautious plan needs today's trays",
            "Add current_contents and current_assignments, or leave this setting empty.",
        ),
        (
            is_given("max_weight") && none_has("weight"),
            "max_weight",
            "there is a limit on weight, but no instrument has a weight",
            "Enter the instruments' weights, or leave this setting empty.",
        ),
        (
            is_given("max_volume") && none_has("volume"),
            "max_volume",
            "there is a limit on volume, but no instrument has a volume",
            "Enter the instruments' volumes, or leave this setting empty.",
        ),
    ];
    let broken = rules.into_iter().filter(|(is_broken, ..)| *is_broken);
    broken
        .map(|(_, column, cause, remedy)| tables.error(row, column, cause.into(), remedy))
        .collect()
}

fn demand(tables: &Tables) -> Vec<InputError> {
    let (schedule, peaks) = (tables.rows(&SCHEDULE), tables.rows(&PEAKS));
    let mut errors = Vec::new();
    if let Some(row) = peaks.first().filter(|_| !schedule.is_empty()) {
        let cause = "there are both peaks and a schedule".to_owned();
        errors.push(tables.error(row, "surgery", cause, "Keep one of the two tables."));
    }
    let has_count = |row: &&Row| row.optional("count").is_some();
    if schedule.iter().any(|row| has_count(&row)) {
        errors.extend(schedule.iter().filter(|row| !has_count(row)).map(|row| {
            let cause = "the count is missing, though other rows have one".to_owned();
            tables.error(row, "count", cause, "Enter a whole number, 0 or more.")
        }));
    }
    for row in peaks {
        let (operations, peak) = (row.number("operations"), row.number("daily_peak"));
        if peak > operations || (peak == 0.0 && operations > 0.0) {
            let cause = format!("{operations} operations cannot have a daily peak of {peak}");
            errors.push(tables.error(row, "daily_peak", cause, "Correct one of the two."));
        }
    }
    errors
}

/// Half of today's trays would give a cost, and so a saving, that means nothing.
fn today(tables: &Tables) -> Option<InputError> {
    let first = tables.rows(&CURRENT_TRAYS).first()?;
    let missing = [&CURRENT_CONTENTS, &CURRENT_ASSIGNMENTS]
        .into_iter()
        .find(|schema| tables.rows(schema).is_empty())?;
    let cause = format!("today's trays are given, but the table {} is empty", missing.name);
    Some(tables.error(first, "tray", cause, "Fill it in, or remove today's trays."))
}

fn pins_without_contents(tables: &Tables) -> Vec<InputError> {
    let pins = tables.rows(&PINS);
    let contents = pins.iter().filter(|row| row.text("decision") == CONTENT.word);
    let mut known: HashSet<&str> =
        contents.chain(tables.rows(&CURRENT_TRAYS)).map(|row| row.text("tray")).collect();
    let refuse = |row: &Row| {
        let cause = format!("{} is none of today's trays", quote(row.text("tray")));
        tables.error(row, "tray", cause, "Correct the name, or pin its contents too.")
    };
    pins.iter().filter(|row| known.insert(row.text("tray"))).map(refuse).collect()
}

fn oversized_quantities(tables: &Tables) -> Vec<InputError> {
    let limits: [(&TableSchema, &[&str], &str, f64); 6] = [
        (&NEEDS, &["surgery", "instrument"], "quantity", MOST_OF_ONE_THING),
        (&CURRENT_CONTENTS, &["tray", "instrument"], "quantity", MOST_OF_ONE_THING),
        (&CURRENT_ASSIGNMENTS, &["surgery", "tray"], "quantity", MOST_OF_ONE_THING),
        (&PINS, &["decision", "tray", "instrument", "surgery"], "quantity", MOST_OF_ONE_THING),
        (&SCHEDULE, &["day"], "count", MOST_OPERATIONS_A_DAY),
        (&PEAKS, &[], "daily_peak", MOST_OPERATIONS_A_DAY),
    ];
    let first_beyond = |(schema, key, column, limit): (&TableSchema, &[&str], &str, f64)| {
        let mut totals: HashMap<Vec<usize>, f64> = HashMap::new();
        tables.rows(schema).iter().find_map(|row| {
            let total = totals.entry(key.iter().map(|part| row.index(part)).collect()).or_default();
            *total += row.optional(column).unwrap_or(1.0);
            (*total > limit).then(|| {
                let cause = format!("this brings the total to {total}, above the limit of {limit}");
                tables.error(row, column, cause, "Correct the number.")
            })
        })
    };
    limits.into_iter().filter_map(first_beyond).collect()
}

fn oversized_instance(tables: &Tables) -> Option<InputError> {
    let [surgeries, instruments, days, todays, pinned] =
        [&NEEDS, &INSTRUMENTS, &SCHEDULE, &CURRENT_TRAYS, &PINS].map(|of| tables.names(of).len());
    let refuse = |table: &TableSchema, cause: String| {
        Some(InputError::new("", cause, PLAN_A_PART).in_table(table.name))
    };
    if days > MOST_DAYS {
        return refuse(&SCHEDULE, format!("{days} days are more than the limit of {MOST_DAYS}"));
    }
    let settings = tables.rows(&SETTINGS).first()?;
    let figures: HashMap<usize, &Row> =
        tables.rows(&INSTRUMENTS).iter().map(|row| (row.index("instrument"), row)).collect();
    let trays_filled = |need: &Row| {
        let share = |figure: &str, limit: &str| {
            let figure =
                figures.get(&need.index("instrument")).map_or(0.0, |row| row.number(figure));
            settings.optional(limit).map_or(0.0, |limit| figure / limit)
        };
        let by_count = 1.0 / settings.number("max_instruments").max(1.0);
        let largest =
            by_count.max(share("weight", "max_weight")).max(share("volume", "max_volume"));
        need.number("quantity") * largest.min(1.0)
    };
    let filled: f64 = tables.rows(&NEEDS).iter().map(trays_filled).sum();
    let trays = filled.ceil() + (surgeries + todays + pinned) as f64;
    if trays > MOST_TRAYS {
        return refuse(
            &NEEDS,
            format!("about {trays} trays are more than the limit of {MOST_TRAYS}"),
        );
    }
    let width = instruments + if days == 0 { surgeries } else { days };
    (trays * width as f64 > MOST_GRID_CELLS).then_some(())?;
    let cause = format!(
        "about {trays} trays times {width} instruments and days is more than the limit of \
         {MOST_GRID_CELLS}"
    );
    refuse(&NEEDS, cause)
}

//! The costs that an export does not give, from unit costs, a carrying rate and machine rates.

use super::sourcing::value;
use super::{name, number, rows_by};
use crate::report::format::{amount, percent};
use crate::tables::import::Intake;
use crate::tables::spelling::unit::{Base, Dimension};
use crate::tables::{Cell, Entry, Question, without_noise};

/// In per cent a year. Textbooks and surveys give 15 to 30.
const USUAL_RATE: f64 = 20.0;

pub(super) fn derive(intake: &mut Intake) {
    holding_costs(intake);
    operation_costs(intake);
}

fn holding_costs(intake: &mut Intake) {
    let Intake { sheets, findings, timeline, .. } = intake;
    let mut general = sheets.setting("carrying_rate").number();
    sheets.edit("items", |items, _| {
        let is_lacking = !items.fills("holding_cost") && (items.fills("unit_cost") || items.fills("carrying_rate") || general.is_some());
        let mut rates = Vec::new();
        for row in 0..items.rows.len() {
            let (worth, place) = (value(items, row), |cause: &str| items.error_in(row, "holding_cost", cause.to_owned(), ""));
            let rate = match *items.cell(row, "holding_cost") {
                Cell::Measured(figure, unit) if unit.counts(Dimension::Percent) && worth.is_some() => {
                    let over = unit.over.or_else(|| {
                        let error = place(&format!("the holding cost {figure}% does not say for how long"));
                        let choices = [("year", "It is of the unit cost, for a year"), ("period", "It is of the unit cost, for a period")];
                        (findings.ask(Question::new("holding_share", error, choices)) == "year").then_some(Base::YEAR)
                    });
                    (figure / 100.0, over)
                }
                Cell::Empty if is_lacking || number(items, row, "unit_cost").is_some() => {
                    let rate = number(items, row, "carrying_rate").unwrap_or_else(|| {
                        *general.get_or_insert_with(|| {
                            let error = place("holding costs are derived from unit costs, at this many per cent a year");
                            let question = Question::new("carrying_rate", error, [(USUAL_RATE.to_string(), format!("{USUAL_RATE}% a year"))]);
                            findings.ask(question.or_enter(Entry::Number).optional()).parse().unwrap_or(USUAL_RATE) / 100.0
                        })
                    });
                    (rate, Some(Base::YEAR))
                }
                _ => continue,
            };
            let length = rate.1.map_or(1.0, |over| timeline.period_in(over, || place(&format!("the carrying rate is per {}", over.name())), findings));
            rates.extend(Some(rate).filter(|rate| !rates.contains(rate)));
            items.put(row, "holding_cost", without_noise(worth.unwrap_or(0.0) * rate.0 * length));
        }
        let rate = match rates[..] {
            [] => return,
            [(rate, over)] => format!("{}% a {}", amount(100.0 * rate), over.map_or("period", Base::name)),
            [(rate, _), ..] => format!("its carrying rate, such as {}", percent(rate, 1)),
        };
        findings.assume(format!("Holding costs are derived: each item's unit cost times {rate}."));
    });
}

fn operation_costs(intake: &mut Intake) {
    let Intake { sheets, findings, .. } = intake;
    sheets.edit("operations", |operations, others| {
        let resources = others.get("resources");
        let rows =
            if resources.fills("hourly_cost") { rows_by(resources, "resource") } else { return };
        for (cost, time, words) in [
            ("setup_cost", "setup_time", "Setup costs"),
            ("unit_cost", "unit_time", "The costs of making"),
        ] {
            if operations.fills(cost) || !operations.fills(time) {
                continue;
            }
            for row in 0..operations.rows.len() {
                let rate = rows
                    .get(&name(operations, row, "resource"))
                    .and_then(|&at| number(resources, at, "hourly_cost"));
                let derived = rate
                    .zip(number(operations, row, time))
                    .map(|(rate, time)| without_noise(rate * time));
                operations.put(row, cost, derived);
            }
            findings.assume(format!(
                "{words} are derived: the {} times the machine's rate.",
                time.replace('_', " ")
            ));
        }
    });
}

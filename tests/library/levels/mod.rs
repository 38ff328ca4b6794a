//! Production on several levels, with the rules of real plants.

mod ageing;
mod checker;
mod exactness;
mod families;
mod formats;
mod input;
mod loading;
mod methods;
mod uncertain_setups;
mod what_if;

use crate::support::*;
pub use exactness::{random_plant, random_variant};
use lotwise::internal::{Choice, Choices, Figure, View, present};
use serde_json::{Value, json};

/// A of two B, on one line with 30 time units in each of three periods. A's demand is 0, 4 and 3.
fn two_levels() -> Value {
    let plant =
        one_machine(30.0, &[(3.0, 2.0, 10.0, &[0.0, 4.0, 3.0]), (1.0, 1.0, 20.0, &[0.0; 3])]);
    with(&plant, "/bom", json!([{"parent": "A", "component": "B", "quantity": 2}]))
}

/// Values by JSON pointer.
type Changes<'a> = &'a [(&'a str, Value)];

/// Each lot is an item, a period and a quantity.
fn plan_of(lots: &[(&str, u32, f64)]) -> Value {
    let lot = |&(item, period, quantity): &(&str, u32, f64)| json!({"item": item, "resource": "line", "period": period, "quantity": quantity});
    json!({"status": "feasible", "lots": lots.iter().map(lot).collect::<Value>()})
}

fn optimum(instance: &Value) -> f64 {
    let plan = solve(&read(instance), "auto", 2_000);
    assert_eq!(plan.status(), lotwise::Status::Optimal, "{}", plan.to_json());
    (plan.cost().unwrap() * 1e6).round() / 1e6
}

fn cost(instance: &Value, plan: &Value) -> f64 {
    let check = lotwise::check(&read(instance), &lotwise::InputFile::new("plan", plan.to_string()))
        .unwrap();
    assert!(check.passed(), "{:?}", check.violations());
    check.cost()
}

fn view(instance: &Value, plan: &Value, id: &str, option: usize) -> View {
    let choice = Choice { view: id.to_owned(), words: String::new(), position: option };
    let choices = Choices { picked: vec![choice], wants_everything: false };
    present::views(&read(instance), &plan.to_string(), &choices)
        .unwrap()
        .into_iter()
        .find(|view| view.id == id)
        .unwrap()
}

fn rows(view: &View) -> Vec<String> {
    match &view.figures[0] {
        Figure::Listing(listing) => listing.rows.iter().map(|row| row.join("|")).collect(),
        Figure::Grid(grid) => {
            let texts = grid.rows.iter().map(|row| {
                row.cells
                    .iter()
                    .map(|cell| cell.as_ref().map_or("", |cell| &cell.text))
                    .collect::<Vec<_>>()
            });
            texts.map(|row| row.join("|")).collect()
        }
        other => panic!("{other:?}"),
    }
}

fn only_error(changes: &[(&str, Value)]) -> String {
    let errors = errors(with_all(&two_levels(), changes).to_string());
    assert_eq!(errors.len(), 1, "{errors:?}");
    errors[0].to_string()
}

fn generated(generator: &str, options: &[(&str, &str)]) -> lotwise::Instance {
    lotwise::internal::catalogue::generate(generator, 1, options).unwrap()
}

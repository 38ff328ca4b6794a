//! What Lotwise claims of a plan, a bound or the lack of a plan is true.

mod extremes;
mod reasons;
mod rolling;
mod rules;
mod safety_stock;

use crate::support::*;
use lotwise::internal::what_if::Planned;
use lotwise::{Instance, Plan, Status};
use serde_json::{Value, json};

fn case(name: &str) -> Value {
    fixture(&format!("claims/{name}"))
}

fn csv_case(name: &str) -> Instance {
    lotwise::read(&folder(&format!("claims/{name}"), ".csv")).unwrap()
}

fn planned(instance: &Instance, plan: &Plan) -> Planned {
    Planned::from_json(instance, &plan.to_json()).unwrap()
}

/// One of each kind that has periods, with the rules of that kind drawn at random.
fn random_instances(seed: u64) -> [Value; 6] {
    let random = &mut fastrand::Rng::with_seed(seed);
    [
        crate::levels::random_plant(seed),
        crate::levels::random_variant(seed),
        crate::sequencing::random_line(random),
        crate::sequencing::random_shop(random),
        crate::delivery::random_depot(seed),
        crate::reprocessing_exactness::random_department(seed),
    ]
}

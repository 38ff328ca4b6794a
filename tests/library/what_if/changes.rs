use super::*;
use lotwise::internal::catalogue::example;
use lotwise::internal::protocol::change::{Amount, Target};
use lotwise::internal::what_if::change::changed;
use lotwise::internal::what_if::compare::{Entrant, compare};
use lotwise::internal::{Choices, Solved, Summary};
use lotwise::{Error, Status};

fn change(
    instance: &Instance,
    number: &str,
    only: &[&str],
    amount: &str,
) -> Result<Instance, Error> {
    let only: Vec<String> = only.iter().map(|filter| filter.to_string()).collect();
    changed(
        instance,
        &[(Target::parse(instance, number, &only)?, Amount::parse(amount).map_err(Error::Usage)?)],
    )
}

#[test]
fn more_demand_stays_whole_and_adds_up_to_the_share_asked_for() {
    let week = example("hospital-week").unwrap();
    let demand = |instance: &Instance| total(rows(&parse(&instance.to_json()), "demand"));
    assert!(
        (demand(&change(&week, "demand.quantity", &[], "+20%").unwrap()) - 1.2 * demand(&week))
            .abs()
            <= 0.5
    );
}

#[test]
fn a_change_touches_only_the_rows_named() {
    let instance = read(&one_machine(40.0, &[(2.0, 0.0, 0.0, &[1.0, 1.0, 1.0, 1.0])]));
    let tables = parse(
        &change(&instance, "capacity.time", &["period=2..3", "resource=line"], "-25")
            .unwrap()
            .to_json(),
    );
    assert_eq!(
        rows(&tables, "capacity").map(|row| row["time"].as_f64().unwrap()).collect::<Vec<_>>(),
        [40.0, 15.0, 15.0, 40.0]
    );
    for (number, only, amount, cause) in [
        ("capacity.tim", "period=1", "1", "capacity.time"),
        ("capacity.time", "period=9", "1", "there is no period"),
        ("capacity.time", "item=A", "1", "no column of names"),
        ("capacity.time", "period=1", "120%", "is no amount"),
        ("items.backlog_cost", "item=A", "+5%", "no number to change"),
    ] {
        let error = change(&instance, number, &[only], amount).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_shorter_shelf_life_turns_old_opening_stock_into_used_stock() {
    let stock =
        serde_json::json!([{"device": "forceps", "state": "unprotected", "age": 1, "quantity": 4}]);
    let shorter = change(
        &read(&with(&fixture("wash-and-buy"), "/stock", stock)),
        "settings.shelf_life",
        &[],
        "0",
    )
    .unwrap();
    assert_eq!(parse(&shorter.to_json())["stock"][0]["state"], "used");
    assert!(shorter.notes()[0].contains("counts as used"));
}

#[test]
fn scenarios_show_their_costs_decisions_and_data_side_by_side() {
    let base = read(&one_machine(100.0, &[(1.0, 0.0, 30.0, &[10.0, 10.0, 50.0])]));
    let more = change(&base, "demand.quantity", &["period=2"], "40").unwrap();
    let entrants = [("Base", base), ("More", more)].map(|(name, instance)| {
        let (plan, planned) = planned(&instance);
        Entrant {
            name: name.to_owned(),
            instance,
            planned: Some(planned),
            summary: Some(Summary::of(&plan).clone()),
        }
    });
    let views = compare(&entrants, &Choices::default());
    assert_eq!(listed(&views[0])[3..5], ["Cost|70|90", "Against the first|0|+20 (28.6%)"]);
    assert_eq!(listed(&views[2]), ["Lot: A, line, period 1|20|10", "Lot: A, line, period 2|–|40"]);
    assert_eq!(listed(&views[3]), ["Demand, A, period 2|10|40"]);
}

#[test]
fn one_workers_plan_and_anothers_bound_prove_the_best_together() {
    let best = Solved::of(&solve(&read(&fixture("wash-and-buy")), "auto", 500));
    let variant = |cost: Option<f64>, bound: f64, status: Status| Solved {
        summary: Summary { cost, lower_bound: Some(bound), status, ..best.summary.clone() },
        json: format!("{cost:?}"),
    };
    let (cheap, proving, none) = (
        variant(Some(412.0), 300.0, Status::Feasible),
        variant(Some(500.0), 412.0, Status::Feasible),
        variant(None, 350.0, Status::NoPlan),
    );
    assert_eq!(cheap.clone().merged(proving.clone()), variant(Some(412.0), 412.0, Status::Optimal));
    assert_eq!(proving.merged(cheap.clone()), variant(Some(412.0), 412.0, Status::Optimal));
    assert_eq!(cheap.merged(none), variant(Some(412.0), 350.0, Status::Feasible));
}

use super::*;
use lotwise::InputFile;
use lotwise::internal::catalogue::{example, generate};
use lotwise::internal::what_if::roll::roll;
use serde_json::json;

/// If stock, ages, backlog or returns under way were lost or made up, some rule would break.
#[test]
fn after_a_roll_as_planned_the_rest_of_the_plan_still_passes() {
    for instance in EXAMPLES.map(|id| example(id).unwrap()) {
        let (plan, planned) = planned(&instance);
        for elapsed in 1..rows(&parse(&instance.to_json()), "periods").count() {
            let rolled = roll(&planned, elapsed, &[]).unwrap();
            let check =
                lotwise::check(&rolled.instance, &InputFile::new("rest", rolled.rest_of_plan))
                    .unwrap();
            assert!(
                check.passed() && Some(check.cost()) <= plan.cost(),
                "{elapsed}: {:?}",
                check.violations()
            );
        }
    }
}

#[test]
fn what_really_happened_moves_the_stock_and_a_shortage_stays_due() {
    let (_, planned) =
        planned(&read(&one_machine(100.0, &[(1.0, 0.0, 30.0, &[10.0, 10.0, 50.0])])));
    let demand = Subject::new("demand").with("item", "A").with("period", "1");
    let slower = parse(&roll(&planned, 1, &[(demand.clone(), 4.0)]).unwrap().instance.to_json());
    assert_eq!(
        (&slower["items"][0]["initial_stock"], total(rows(&slower, "demand"))),
        (&json!(16), 60.0)
    );

    let short = roll(&planned, 1, &[(demand, 13.0), (lot("1"), 8.0)]).unwrap();
    assert_eq!(listed(&short.balance), ["A|0|8|13|-5"]);
    assert_eq!(total(rows(&parse(&short.instance.to_json()), "demand")), 65.0);
    assert!(short.instance.notes()[0].contains("A (5)"));
    for (elapsed, event) in [(0, "1"), (3, "1"), (1, "2")] {
        assert!(roll(&planned, elapsed, &[(lot(event), 1.0)]).is_err());
    }
}

#[test]
fn no_device_is_lost_or_made_up_whatever_the_demand_was() {
    let instance = generate("reprocessing", 1, &[("devices", "4"), ("return-rate", "1")]).unwrap();
    let ((plan, planned), tables) = (planned(&instance), parse(&instance.to_json()));
    let (plan, periods) = (
        parse(&plan.to_json()),
        rows(&tables, "periods").map(|row| &row["period"]).collect::<Vec<_>>(),
    );
    for seed in cases(20) {
        let mut random = fastrand::Rng::with_seed(seed);
        let over = &periods[..random.usize(1..8)];
        let actual = |row: &Value| {
            let subject = Subject::new("demand")
                .with("device", row["device"].as_str().unwrap())
                .with("period", row["period"].as_str().unwrap());
            (subject, (total([row].into_iter()) * 2.0 * random.f64()).round())
        };
        let actuals: Vec<_> = rows(&tables, "demand")
            .filter(|row| over.contains(&&row["period"]))
            .map(actual)
            .collect();
        let rolled = parse(&roll(&planned, over.len(), &actuals).unwrap().instance.to_json());
        let owned = |tables: &Value| total(rows(tables, "stock").chain(rows(tables, "returns")));
        assert_eq!(
            owned(&rolled),
            owned(&tables)
                + total(rows(&plan, "orders").filter(|row| over.contains(&&row["period"]))),
            "seed {seed}"
        );
    }
}

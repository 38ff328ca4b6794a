//! Reading sequencing tables, and telling them from those of production.

use super::*;
use lotwise::InputFile;

const TABLES: [(&str, &str); 5] = [
    ("items", "item,holding_cost\nred,1\nblue,1\n"),
    ("resources", "resource\nline\n"),
    ("capacity", "resource,time\nline,10\n"),
    (
        "operations",
        "item,resource,unit_time,setup_time,setup_cost\nred,line,1,1,50\nblue,line,1,1,50\n",
    ),
    ("demand", "item,period,quantity\nred,1,2\nblue,1,2\n"),
];

fn read_with(more: &[(&str, &str)]) -> Result<lotwise::Instance, lotwise::Error> {
    let kept = TABLES.iter().filter(|(name, _)| more.iter().all(|(other, _)| other != name));
    lotwise::read(
        &kept
            .chain(more)
            .map(|(name, text)| InputFile::new(format!("{name}.csv"), *text))
            .collect::<Vec<_>>(),
    )
}

#[test]
fn sheets_stay_production_until_one_says_what_only_sequencing_can() {
    let kind = |more| read_with(more).unwrap().kind().to_owned();
    assert_eq!(kind(&[]), "production");
    let log = read_with(&[("maintenance", "date,note\n2026-01-05,oiled\n")]).unwrap_err();
    assert!(log.to_string().ends_with("Suggested: Plan without the downtime."), "{log}");
    assert_eq!(kind(&[("changeovers", "from,to,time\n")]), "production");
    assert_eq!(kind(&[("changeovers", "from,to,time\nred,blue,2\n")]), "sequencing");
    assert_eq!(kind(&[("maintenance", "machine,wear limit\nline,9\n")]), "sequencing");
    assert_eq!(kind(&[("settings", "setting,value\nlot_transfer,streaming\n")]), "sequencing");
}

#[test]
fn changeovers_are_the_same_as_a_list_and_as_a_matrix() {
    for sheet in [
        ("changeovers", "From,To,Cost\nred,blue,7\nblue,red,3\n"),
        ("changeover_costs", "from,red,blue\nred,0,7\nblue,3,0\n"),
        ("Changeover costs", "From \\ To,red,blue\nred,,7\nblue,3,\n"),
        ("changeover_costs", ",red,blue\nred,-,7\nblue,3,-\n"),
        ("changeover_costs", "resource,from,red,blue\nline,red,0,7\nline,blue,3,0\n"),
    ] {
        let instance = read_with(&[sheet]).unwrap_or_else(|error| panic!("{sheet:?}: {error}"));
        let plan = parse(&solve(&instance, "auto", 100).to_json());
        assert_eq!(
            (plan["cost"].as_f64(), &plan["activities"][0]["item"]),
            (Some(53.0), &json!("blue")),
            "{sheet:?}"
        );
    }
}

#[test]
fn a_zero_in_a_matrix_is_a_free_changeover() {
    let instance =
        read_with(&[("changeover_costs", "from,red,blue\nred,0,0\nblue,3,0\n")]).unwrap();
    assert_eq!(solve(&instance, "auto", 100).cost(), Some(50.0));
}

#[test]
fn a_row_for_one_resource_goes_before_one_for_all() {
    let rows = json!([
        {"from_item": "A", "to_item": "B", "resource": "line", "setup_cost": 1},
        {"from_item": "A", "to_item": "B", "setup_cost": 9, "setup_time": 3},
    ]);
    assert_eq!(optimum(&with(&two_items(), "/changeovers", rows)), 11.0);
}

#[test]
fn the_rules_of_production_are_read_beside_changeovers() {
    let sheets = [
        ("changeovers", "from,to,time\nred,blue,2\n"),
        ("items", "item,holding_cost,lead_time\nred,1,2\nblue,1,0\n"),
    ];
    let plant = parse(&read_with(&sheets).unwrap().to_json());
    assert_eq!(
        (&plant["kind"], &plant["items"][0]["lead_time"]),
        (&json!("sequencing"), &json!(2))
    );
}

#[test]
fn each_input_rule_names_its_table_and_cause() {
    let link = json!([{"parent": "A", "component": "B", "quantity": 1}]);
    let change = json!({"from_item": "A", "to_item": "B", "setup_time": 1});
    let third = ("/items/-", json!({"item": "C", "holding_cost": 1}));
    for (changes, table, cause) in [
        (
            vec![
                ("/bom", link),
                ("/bom/-", json!({"parent": "B", "component": "A", "quantity": 1})),
            ],
            "bom",
            "made of itself",
        ),
        (
            vec![third.clone(), ("/resources/0/initial_setup", json!("C"))],
            "resources",
            "has no operation on",
        ),
        (
            vec![
                third,
                (
                    "/changeovers",
                    json!([{"from_item": "A", "to_item": "C", "resource": "line", "setup_time": 1}]),
                ),
            ],
            "changeovers",
            "does not make",
        ),
        (
            vec![("/changeovers", json!([change])), ("/changeover_times", json!([change]))],
            "changeover_times",
            "an earlier row",
        ),
        (vec![("/operations/0/wear", json!(1))], "operations", "has no wear limit"),
        (vec![("/operations/0/unit_time", json!(0))], "operations", "not above 0"),
        (vec![("/operations/0/initial_wip", json!(1))], "operations", "no step follows"),
        (
            vec![
                ("/resources/-", json!({"resource": "saw"})),
                (
                    "/operations/-",
                    json!({"item": "A", "resource": "saw", "unit_time": 1, "route_step": 1}),
                ),
            ],
            "operations",
            "have a route step",
        ),
        (
            vec![(
                "/maintenance",
                json!([{"resource": "line", "wear_limit": 5, "initial_wear": 6}]),
            )],
            "maintenance",
            "above the limit",
        ),
        (vec![("/settings", json!({"max_lots_per_period": 0}))], "settings", "0 lots"),
        (vec![("/settings", json!({"day_start": 630}))], "settings", "no hour"),
        (
            vec![(
                "/pins",
                json!([{"decision": "purchase", "item": "A", "period": 1, "quantity": 1}]),
            )],
            "pins",
            "never bought",
        ),
    ] {
        let found: Vec<String> = errors(with_all(&two_items(), &changes).to_string())
            .iter()
            .map(ToString::to_string)
            .collect();
        assert!(
            found.len() == 1 && found[0].contains(table) && found[0].contains(cause),
            "{found:?}"
        );
    }
}

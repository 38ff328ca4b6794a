//! What is refused, and colours as spreadsheets have them.

use super::*;

#[test]
fn what_cannot_be_planned_is_refused_by_name() {
    let step = json!({"item": "A", "resource": "N", "unit_time": 1, "route_step": 1});
    for (changes, column, words) in [
        (
            vec![("/bom/0/quantity", json!(-1)), ("/bom/0/fixed_quantity", json!(1))],
            "fixed_quantity",
            "by-product",
        ),
        (
            vec![
                ("/items/1/shelf_life", json!(1)),
                ("/items/0/added_life", json!(0)),
                ("/items/0/lead_time", json!(1)),
            ],
            "added_life",
            "expire before",
        ),
        (
            vec![
                ("/items/0/added_life", json!(1)),
                ("/operations/0/route_step", json!(2)),
                ("/operations/-", step),
            ],
            "added_life",
            "route steps",
        ),
        (
            vec![(
                "/period_costs",
                json!([{"cost": "setup_cost", "item": "A", "period": 1, "amount": 1}]),
            )],
            "cost",
            "changeover",
        ),
        (
            vec![("/attribute_changeovers", json!([{"from_value": "red", "to_value": "blue"}]))],
            "to_value",
            "no item has",
        ),
        (
            vec![("/planned", json!([{"item": "A", "period": 1, "quantity": 1}]))],
            "item",
            "never bought",
        ),
    ] {
        let found = errors(with_all(&two_levels("sequencing", &[4.0]), &changes).to_string());
        assert!(
            found.len() == 1
                && found[0].column.as_deref() == Some(column)
                && found[0].to_string().contains(words),
            "{found:?}"
        );
    }
}

#[test]
fn colour_changes_are_read_as_a_list_or_a_matrix_in_any_spelling() {
    let usual = [
        ("items", "Item,Holding cost,Color\nA,1,White\nB,1,black\nC,1,WHITE"),
        ("capacity", "Machine,Hours\nM,100"),
        ("operations", "Item,Machine,Run time (h)\nA,M,1\nB,M,1\nC,M,1"),
        ("demand", "Item,Period,Qty\nA,1,10"),
    ];
    for sheet in [
        ("Colour change", "From colour,To colour,Minutes\nwhite,Black,30\nBlack,white,90"),
        ("Color changeovers", "From (min),White,Black\nWhite,,30\nBlack,90,"),
        ("changeovers", "From,To,Minutes\nWhite,Black,30\nBlack,White,90"),
    ] {
        let tables = parse(
            &lotwise::read(&csv_files(&usual, &[sheet]))
                .unwrap_or_else(|error| panic!("{error}"))
                .to_json(),
        );
        let facts = [
            "items: colour = White; black; White",
            "attribute_changeovers: from_value to_value setup_time = White black 0.5; black White 1.5",
        ];
        assert_facts(&tables, &facts);
    }
}

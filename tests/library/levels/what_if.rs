//! Views, explanations and rolling forward on several levels.

use super::*;
use lotwise::internal::what_if::{Planned, inspect, roll};
use lotwise::internal::{Subject, svg};

fn with_lead_time() -> (Value, Value) {
    let changes = [("/items/1/lead_time", json!(1)), ("/items/1/initial_stock", json!(2))];
    (with_all(&two_levels(), &changes), plan_of(&[("A", 2, 7.0), ("B", 1, 12.0)]))
}

#[test]
fn the_mrp_record_offsets_releases_by_the_lead_time() {
    let (plant, plan) = with_lead_time();
    assert_eq!(
        rows(&view(&plant, &plan, "mrp-record", 1)),
        ["|14|", "||", "|12|", "|12|", "2||", "12||"]
    );
    assert_eq!(
        rows(&view(&plant, &plan, "releases", 3)),
        ["1|B|Make on line|2|12|12", "2|A|Make on line|2|7|7"]
    );
}

#[test]
fn a_components_lot_is_pegged_to_the_end_items_demand_after_the_opening_stock() {
    let (plant, plan) = with_lead_time();
    assert_eq!(
        rows(&view(&plant, &plan, "pegging", 0)),
        ["1|A: Demand of period 2|6|12", "1|A: Demand of period 3|6|12"]
    );
    let planned = Planned::from_json(&read(&plant), &plan.to_string()).unwrap();
    let lot = Subject::new("lot").with("item", "B").with("resource", "line").with("period", "1");
    assert!(
        format!("{:?}", inspect::inspect(&planned, &lot).unwrap())
            .contains("A: Demand of period 3")
    );
}

#[test]
fn the_graph_has_each_item_and_link_and_keeps_names_as_text() {
    let (plant, plan) = with_lead_time();
    let rename = |tables: &Value| parse(&tables.to_string().replace("\"B\"", "\"<b>B\""));
    let view = view(&rename(&plant), &rename(&plan), "structure", 0);
    let Figure::Graph(graph) = &view.figures[0] else { panic!() };
    assert_eq!(graph.nodes.iter().map(|node| node.column).collect::<Vec<_>>(), [0, 1]);
    assert_eq!(
        (graph.links[0].from, graph.links[0].to, graph.links[0].label.as_str()),
        (0, 1, "×2")
    );
    let picture = svg::document(&view).unwrap();
    assert!(picture.contains("&#60;b&#62;B") && !picture.contains("<b>"));
}

#[test]
fn plain_mrps_overloads_are_charted_with_a_plan_and_without() {
    let tight = with(&two_levels(), "/capacity/1/time", json!(12));
    assert_eq!(solve(&read(&tight), "lot-for-lot", 9).cost(), None);
    let alone = present::views_without_plan(&read(&tight), &Choices::default());
    assert_eq!(alone, [view(&tight, &plan_of(&[("A", 2, 7.0), ("B", 1, 14.0)]), "mrp-load", 0)]);
    let Figure::Bars(bars) = &alone[0].figures[0] else { panic!() };
    assert_eq!(
        (bars.series[2].name.as_str(), &bars.series[2].values[..]),
        ("Overload", &[0.0, 3.0, 0.0][..])
    );
    assert_eq!(present::views_without_plan(&read(&two_levels()), &Choices::default()), []);
}

#[test]
fn rolling_forward_keeps_orders_under_way_and_the_last_setup() {
    let (plant, plan) = with_lead_time();
    let plant = with(&plant, "/resources/0/setup_carry_over", json!("yes"));
    let plan =
        with(&plan, "/carried_setups", json!([{"resource": "line", "period": 2, "item": "B"}]));
    let rolled =
        roll::roll(&Planned::from_json(&read(&plant), &plan.to_string()).unwrap(), 1, &[]).unwrap();
    let tables = parse(&rolled.instance.to_json());
    assert_eq!(tables["receipts"], json!([{"item": "B", "period": "2", "quantity": 12}]));
    assert_eq!(
        (&tables["resources"][0]["initial_setup"], &tables["items"][1]["initial_stock"]),
        (&json!("B"), &json!(2))
    );
}

#[test]
fn the_rest_of_a_plan_fits_the_rolled_data_whatever_the_features() {
    let all = ["colour-setups", "lot-sizes", "crew", "peak"].map(|option| (option, "yes"));
    for instance in [
        generated("bicycles", &all),
        generated("assembly", &[]),
        generated(
            "perishable",
            &[("ageing", "shrinks"), ("holding", "low"), ("order-cost", "high")],
        ),
        generated("uncertain-setups", &[]),
        generated("families", &[]),
    ] {
        let planned =
            Planned::from_json(&instance, &solve(&instance, "auto", 200).to_json()).unwrap();
        for elapsed in 1..5 {
            let rolled = roll::roll(&planned, elapsed, &[]).unwrap();
            assert_eq!(
                broken_rules(&parse(&rolled.instance.to_json()), &parse(&rolled.rest_of_plan)),
                [""; 0],
                "after {elapsed}"
            );
        }
    }
}

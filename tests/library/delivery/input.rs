//! Reading delivery tables: places in three forms, and rules that do not combine.

use super::*;
use lotwise::InputFile;

const TABLES: [(&str, &str); 6] = [
    ("products", "product,weight\nmilk,1\n"),
    ("capacity", "line,hours\nfiller,30\n"),
    ("operations", "product,line,unit_time\nmilk,filler,1\n"),
    ("customers", "customer,x,y\ndairy,0,0\nnorth,0,3\neast,4,0\n"),
    ("trucks", "truck,capacity\nvan,20\n"),
    ("orders", "customer,product,date,qty\nnorth,milk,2027-03-01,4\neast,milk,2027-03-01,6\n"),
];

fn read_sheets(more: &[(&str, &str)]) -> Result<lotwise::Instance, lotwise::Error> {
    let kept = TABLES.iter().filter(|(name, _)| more.iter().all(|(other, _)| other != name));
    let files: Vec<_> =
        kept.chain(more).map(|(name, text)| InputFile::new(format!("{name}.csv"), *text)).collect();
    lotwise::read(&files)
}

fn from_sheets(more: &[(&str, &str)]) -> Value {
    parse(&read_sheets(more).unwrap_or_else(|error| panic!("{error}")).to_json())
}

fn refusal(instance: &Value, changes: &[(&str, Value)]) -> String {
    let errors = errors(with_all(instance, changes).to_string());
    assert_eq!(errors.len(), 1, "{errors:?}");
    format!(
        "{}.{}: {}",
        errors[0].table.as_deref().unwrap(),
        errors[0].column.as_deref().unwrap(),
        errors[0].cause
    )
}

#[test]
fn a_planners_own_sheets_are_recognised() {
    let instance = from_sheets(&[]);
    assert_eq!((instance["kind"].as_str(), optimum(&instance)), (Some("delivery"), 12.0));
}

#[test]
fn a_matrix_of_distances_may_differ_by_direction() {
    let matrix = "from,dairy,north,east\ndairy,0,9,1\nnorth,2,0,9\neast,9,4,0\n";
    let instance =
        from_sheets(&[("customers", "customer\ndairy\nnorth\neast\n"), ("distances", matrix)]);
    assert_eq!(optimum(&instance), 7.0);
    let plan = parse(&solve(&read(&instance), "auto", 20).to_json());
    assert!(view(&instance, &plan, "routes").note.contains("laid out by their distances"));
}

#[test]
fn half_a_matrix_holds_both_ways_unless_the_rest_is_filled_in() {
    let matrix = |rest: &str| {
        format!("from,dairy,north,east\ndairy,0,1,2\nnorth,{rest},0,4\neast,{rest},{rest},0\n")
    };
    for rest in ["", "-"] {
        assert_eq!(optimum(&from_sheets(&[("distances", &matrix(rest))])), 7.0);
    }
    let refusal = read_sheets(&[("distances", &matrix("0"))]).unwrap_err().to_string();
    assert!(refusal.contains("cell B3: the distance is 0 in one direction"), "{refusal}");
}

#[test]
fn degrees_give_kilometres_even_across_the_date_line() {
    for places in
        ["dairy,0,10\nnorth,1,10\neast,0,10\n", "dairy,0,179.5\nnorth,0,-179.5\neast,0,179.5\n"]
    {
        let instance = from_sheets(&[("customers", &format!("customer,lat,lon\n{places}"))]);
        assert!((optimum(&instance) - 2.0 * 111.195).abs() < 1e-2, "{places}");
    }
}

#[test]
fn listed_times_go_before_the_speed() {
    let slow = with(&bakery(), "/settings/speed", json!(0.25));
    assert!(why_infeasible(&slow).contains("the drive 16"));
    assert_eq!(
        optimum(&with(
            &slow,
            "/travel_times",
            table("from_place to_place time", &["east bakery 4", "north east 5"])
        )),
        42.0
    );
}

#[test]
fn what_belongs_to_the_other_rules_is_refused_by_name() {
    for (instance, pointer, value, start) in [
        (
            dairy(),
            "/items/0/min_run",
            json!(3),
            "items.min_run: min_run cannot be combined with making to stock",
        ),
        (dairy(), "/places/1/closes", json!(3), "places.closes: closes cannot"),
        (
            dairy(),
            "/changeovers",
            table("from_item to_item", &["milk milk"]),
            "changeovers.from_item: changeovers cannot",
        ),
        (
            bakery(),
            "/items/0/initial_stock",
            json!(3),
            "items.initial_stock: initial_stock cannot be combined with making to order",
        ),
        (bakery(), "/settings/split_deliveries", json!("yes"), "settings.split_deliveries"),
        (bakery(), "/periods/-", json!({"period": "Tue"}), "periods.period: a second period"),
    ] {
        let words = refusal(&instance, &[(pointer, value)]);
        assert!(words.starts_with(start), "{words}");
    }
}

#[test]
fn places_that_make_no_sense_are_refused_at_their_cell() {
    let places = |columns: &str, rows: &[&str]| ("/places", table(columns, rows));
    for (change, start) in [
        (places("place x y", &["bakery 0 0", "north 1", "east 1 1"]), "places.y: the y is missing"),
        (
            places("place latitude longitude", &["bakery 0 0", "north 95 0", "east 1 1"]),
            "places.latitude: 95 is not from -90 to 90",
        ),
        (
            places("place x y opens closes", &["bakery 0 0", "north 1 1 9 8", "east 1 1"]),
            "places.closes: it closes at 8, before it opens at 9",
        ),
        (
            places("place x y closes", &["bakery 0 0 50", "north 1 1", "east 1 1"]),
            "places.closes: the plant has no window",
        ),
        (
            places("place", &["bakery", "north", "east"]),
            "places.place: the distance to \"bakery\" is not known",
        ),
        (("/demand/0/customer", json!("bakery")), "demand.customer: \"bakery\" is the plant"),
    ] {
        let words = refusal(&bakery(), &[change]);
        assert!(words.starts_with(start), "{words}");
    }
}

#[test]
fn the_plant_may_be_any_of_the_places() {
    let places = table("place x y", &["north 0 3", "east 4 0", "dairy 0 0"]);
    assert_eq!(
        optimum(&with_all(
            &dairy(),
            &[("/places", places), ("/settings", json!({"plant": "dairy"}))]
        )),
        81.0
    );
}

#[test]
fn instances_and_plans_survive_workbooks() {
    for instance in ["one-way-streets", "fresh-bread", "fixed-rounds", "small-fleet"]
        .map(|id| lotwise::internal::catalogue::example(id).unwrap())
    {
        let again =
            lotwise::read(&[InputFile::new("data.xlsx", instance.to_xlsx().unwrap())]).unwrap();
        assert_eq!(again.to_json(), instance.to_json());
        let plan = solve(&instance, "auto", 30);
        let check =
            lotwise::check(&instance, &InputFile::new("plan.xlsx", plan.to_xlsx().unwrap()))
                .unwrap();
        assert_eq!((check.passed(), Some(check.cost())), (true, plan.cost()));
    }
}

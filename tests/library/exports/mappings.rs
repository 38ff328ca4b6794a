//! What a mapping does beyond naming columns.

use super::*;

const BOOK: &str = "Part,Wk,Asked,Gone\nBox,W1,30,5\n,W2,12,2";

fn of_demand(source: Value) -> Mapping {
    mapping(&json!({"kind": "production", "tables": {"demand": source}}))
}

fn from_book(quantity: Value) -> Value {
    let columns =
        json!({"item": {"column": "Part"}, "period": {"column": "Wk"}, "quantity": quantity});
    json!({"sheet": "Book", "fill_down": ["Part"], "columns": columns})
}

fn book(name: &str) -> Vec<InputFile> {
    shop(&[("demand", ""), (name, BOOK)])
}

#[track_caller]
fn demand(files: &[InputFile], source: Value) -> String {
    values(&parse(&open(files, &of_demand(source)).to_json()), "demand: item period quantity")
}

#[test]
fn it_fills_down_and_calculates() {
    for (formula, [first, second]) in [
        ("[Asked] - [Gone]", [25, 10]),
        ("[Asked] - [Gone] * 2", [20, 8]),
        ("([Asked] - [Gone]) / 5", [5, 2]),
        ("-[Gone] + 100", [95, 98]),
    ] {
        let read = demand(&book("Book"), from_book(json!({"formula": formula})));
        assert_eq!(read, format!("Box W1 {first}; Box W2 {second}"));
    }
    for (formula, cause) in [
        ("[Asked] -", "cannot be read"),
        ("[Asked] - [Sent]", "\"Sent\", which is not here"),
        ("[Asked] / ([Gone] - 5)", "a division by 0"),
    ] {
        let errors = asked(&book("Book"), &of_demand(from_book(json!({"formula": formula}))));
        assert!(errors[0].contains(cause), "{errors:?}");
    }
}

#[test]
fn it_feeds_one_table_from_several_sheets_and_errors_name_the_right_one() {
    let columns =
        json!({"item": {"value": "Box"}, "period": {"column": "On"}, "quantity": {"column": "N"}});
    let source = with(
        &from_book(json!({"column": "Asked"})),
        "/also",
        json!([{"sheet": "Web", "columns": columns}]),
    );
    let files = |web: &str| shop(&[("demand", ""), ("Book", BOOK), ("Web", web)]);
    assert_eq!(demand(&files("On,N\nW2,7"), source.clone()), "Box W1 30; Box W2 12; Box W2 7");
    let Err(Error::Input(errors)) =
        lotwise::read_with(&files("On,N\nW2,7\nW1,-4"), &of_demand(source))
    else {
        panic!("a negative demand was read");
    };
    assert_eq!((errors[0].file.as_str(), errors[0].cell.as_deref()), ("Web.csv", Some("B3")));
}

#[test]
fn it_follows_a_renamed_sheet_and_says_so() {
    let source = from_book(json!({"column": "Asked"}));
    assert_eq!(demand(&book("April"), source.clone()), "Box W1 30; Box W2 12");
    let assumed = open(&book("April"), &of_demand(source)).assumptions().join("\n");
    assert!(assumed.contains("\"Book\" is gone, so \"April\" is read"), "{assumed}");
}

#[test]
fn it_gives_units_and_keeps_answers() {
    let columns = json!({"item": {"column": "item"}, "resource": {"column": "resource"}, "unit_time": {"column": "unit_time"}});
    let rules = json!({
        "kind": "production",
        "answers": {"column:items:Pack": "lot_multiple"},
        "tables": {"operations": {"sheet": "operations", "columns": columns, "units": {"unit_time": "min"}}},
    });
    let files = shop(&[
        ("items", "item,holding_cost,Pack\nBox,1,12"),
        ("capacity", "resource,hours\nPress,40"),
        ("operations", "item,resource,unit_time\nBox,Press,3"),
    ]);
    let tables = parse(&open(&files, &mapping(&rules)).to_json());
    assert_facts(&tables, &["operations: unit_time = 0.05", "items: lot_multiple = 12"]);
    let unknown = with(&rules, "/tables/operations/units/unit_time", json!("ticks"));
    assert_eq!(
        asked(&files, &mapping(&unknown))[0],
        "the mapping gives unit_time the unknown unit \"ticks\""
    );
}

#[test]
fn a_suggested_mapping_reads_an_export_as_recognition_does() {
    let files = folder("exports/plant", ".csv");
    let given = answers(&["plan_start=2027-03-15", "period_length=week"]).accept_suggestions();
    let rules = parse(&lotwise::internal::mapping_step::suggest(&files, &given).unwrap());
    let read = |mapping: &Mapping| {
        with(&parse(&open(&files, mapping).to_json()), "/assumptions", json!([]))
    };
    assert_eq!(read(&mapping(&rules)), read(&given));
}

/// The sheets of frePPLe's wizard, with made-up figures.
#[test]
fn the_mapping_for_frepple_reads_routings_in_seconds_and_negative_uses() {
    let sheets = [
        ("item", "Name,Cost\ntable,73\nboard,10\noiled table,90"),
        ("resource", "Name,Maximum\nbench,1\noperators,2"),
        (
            "operation",
            "Name,Type,Item,Duration,Duration Per Unit,Owner\nBuild,time_per,table,1800,7200,\nFinish,routing,oiled table,,,\nOil,time_per,,0,900,Finish",
        ),
        ("operation resource", "Operation,Resource\nBuild,bench\nBuild,operators\nOil,operators"),
        (
            "operation material",
            "Operation,Item,Quantity\nBuild,table,1\nBuild,board,-3\nOil,table,-1\nOil,oiled table,1",
        ),
        (
            "sales order",
            "Name,Item,Customer,Status,Quantity,Due,Priority\nD1,oiled table,C,open,4,2027-03-15,1\nD2,oiled table,C,open,6,2027-03-19,1",
        ),
        ("buffer", "Location,Item,Onhand\nworks,board,6"),
        (
            "item supplier",
            "Item,Supplier,Lead Time,Size Minimum,Size Multiple\nboard,Mill,172800,1,5",
        ),
        (
            "purchase order",
            "Reference,Item,Receipt Date,Quantity,Status\nP1,board,2027-03-16 12:20,6,confirmed",
        ),
        (
            "manufacturing order",
            "Reference,Operation,Start Date,End Date,Quantity,Status\nM1,Finish,,2027-03-18 03:00,1,confirmed",
        ),
    ];
    let files = sheets.map(|(name, text)| InputFile::new(format!("{name}.csv"), text));
    let instance =
        open(&files, &mapping(&parse(include_str!("../../../docs/frepple.mapping.json"))));
    let tables = parse(&instance.to_json());
    assert_facts(
        &tables,
        &[
            "items: item lead_time initial_stock = table - -; board 2 6; oiled table - -",
            "operations: item resource unit_time setup_time = table bench 2 0.5; oiled table operators 0.25 0",
            "extra_resources: item also_holds unit_time = table operators 2",
            "bom: parent component quantity = table board 3; oiled table table 1",
            "receipts: item period quantity = board 2027-03-16 6; oiled table 2027-03-18 1",
            "capacity: time = 24; 24; 24; 24; 24; 48; 48; 48; 48; 48",
        ],
    );
    let plan = parse(&solve(&instance, "auto", 300).to_json());
    assert_facts(&plan, &["shortfalls: item period quantity = oiled table 2027-03-15 2"]);
}

//! The benchmark formats of several files, on tiny instances of our own.

use super::*;
use lotwise::InputFile;

const SUERIE: &[(&str, &str)] = &[
    ("INDEX.PRN", " 2, 3, 1\r\n\r\n"),
    ("p-bedarf.prn", "4,5,6\r\n0,0,0"),
    ("mitt_bed.prn", " 5, 0"),
    ("direkt-b.prn", " 2,  1,  2.00"),
    ("prodkoef.prn", "1, 1, 1.00\n1, 2, 0.50"),
    ("ruestz.PRN", "1, 1, 3\n1, 2, 2"),
    ("L0.PRN", "0, 1"),
    ("LT.PRN", "2, 0"),
    ("UEBER-KS.PRN", "100"),
    ("ZFKOEF.PRN", "1.0, 0.5"),
    ("tbo.prn", "2.00\n4.00"),
    ("auslast.prn", "0.50"),
];
const TEMPELMEIER: &[(&str, &str)] = &[
    (
        "a.dat",
        "2\n1\n2\n1 2.00 1.00 1\n2 1.00 1.00 1\n1\n2 1 1.00 1.00\n\n#1  # of items\n#8  product ID component",
    ),
    (
        "a.dem",
        "2 1 2\n1\t3\t1\n2\t4\t0\n1\t0\t 0\n2\t3\t 0\n#1  periods\n#2  demand for all items for this period",
    ),
    ("a.sco", "1\t15.5\n2\t7\n#1  item\n#2  setup costs"),
    ("a.set", "1\t5\n2\t10\n\n#1  item\n#2  setup time"),
    ("a.cap", "1\t40\t30\n#1  resource number\n#2  capacity of each period"),
];
const MULTILSB: &[(&str, &str)] = &[
    (
        "multilsb_data.txt",
        "RU: 2\r\nRUT: 1\r\nBC: 3\r\nI k a\r\n1;17;1\r\n2;8;4\r\nI f c\r\n1;14;1\r\nf k v\r\n14;17;20\r\nI succ_I\r\n2;1\r\nI h\r\n1;0.5\r\n2;0.25\r\n",
    ),
    ("periods.txt", "! periods\r\nNT:2"),
    ("01/demand.txt", "9.5\r\n10.5\r\n"),
];

fn read_set(files: &[(&str, &str)], change: (&str, &str)) -> Result<Value, String> {
    let files: Vec<_> = files
        .iter()
        .map(|(name, text)| InputFile::new(*name, text.replacen(change.0, change.1, 1)))
        .collect();
    lotwise::read(&files)
        .map(|instance| parse(&instance.to_json()))
        .map_err(|error| error.to_string())
}

fn column(tables: &Value, table: &str, column: &str) -> Value {
    tables[table].as_array().unwrap().iter().map(|row| row[column].clone()).collect()
}

#[test]
fn stadtler_and_sueries_costs_and_capacity_follow_from_the_mean_demand() {
    let tables = read_set(SUERIE, ("", "")).unwrap();
    assert_eq!(column(&tables, "items", "holding_cost"), json!([2, 0.5]));
    assert_eq!(column(&tables, "operations", "setup_cost"), json!([10, 40]));
    assert_eq!(column(&tables, "capacity", "time"), json!([30, 30, 30]));
    assert_eq!(
        [
            &tables["items"][0]["closing_stock"],
            &tables["items"][1]["initial_stock"],
            &tables["resources"][0]["overtime_cost"]
        ],
        [2, 1, 100]
    );
    assert_eq!(tables["bom"], json!([{"parent": "1", "component": "2", "quantity": 2}]));
}

#[test]
fn tempelmeier_and_buschkuehls_plant_carries_setups_and_needs_components_a_period_ahead() {
    let tables = read_set(TEMPELMEIER, ("", "")).unwrap();
    assert_eq!(
        tables["bom"],
        json!([{"parent": "1", "component": "2", "quantity": 1, "periods_ahead": 1}])
    );
    assert_eq!(column(&tables, "demand", "quantity"), json!([3, 4, 1]));
    // Both items are set up in the first period, and the second period's lot is carried in.
    assert_eq!(optimum(&tables), 22.5);
}

#[test]
fn multilsb_has_families_and_a_backlog_that_may_remain() {
    let tables = read_set(MULTILSB, ("", "")).unwrap();
    assert_eq!(column(&tables, "items", "backlog_cost"), json!([2.25, null]));
    assert_eq!(column(&tables, "operations", "setup_family"), json!(["14", null]));
    assert_eq!(column(&tables, "capacity", "time"), json!([20, 20, 15, 15]));
    assert_eq!(tables["settings"]["final_backlog"], "allowed");
    assert_eq!(
        column(&read_set(MULTILSB, ("RUT: 1", "RUT: 2")).unwrap(), "capacity", "time"),
        json!([40, 40, 20, 20])
    );
}

#[test]
fn a_missing_or_damaged_file_is_named_with_its_line() {
    let cases = [
        (&SUERIE[..11], ("", ""), "auslast.prn"),
        (SUERIE, ("4,5,6", "4,5"), "found 5 values where 6 belong"),
        (SUERIE, (" 2,  1,", " 3,  1,"), "direkt-b.prn, line 1: the component is 3"),
        (SUERIE, (" 2,  1,", " 1,  1,"), "cycle"),
        (SUERIE, (" 2, 3, 1", " 2e9, 3, 1"), "number of items"),
        (&TEMPELMEIER[1..], ("", ""), "no file has the items"),
        (TEMPELMEIER, ("15.5", "-1"), "a.sco, line 1"),
        (TEMPELMEIER, ("\t40\t30", "\t40"), "a.cap, line 1"),
        (MULTILSB, ("NT:2", "NT:3"), "where the set has 3"),
        (&MULTILSB[..2], ("", ""), "no file has the demand"),
    ];
    for (files, change, words) in cases {
        let error = read_set(files, change).unwrap_err();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn no_cut_off_file_makes_a_reader_panic() {
    for files in [SUERIE, TEMPELMEIER, MULTILSB] {
        for (at, (_, text)) in files.iter().enumerate() {
            let outcomes = (0..text.len()).map(|end| {
                let mut cut = files.to_vec();
                cut[at].1 = &text[..end];
                read_set(&cut, ("", "")).is_err()
            });
            assert!(
                outcomes.filter(|&is_refused| is_refused).count() > 0
                    || files[at].0 == "direkt-b.prn",
                "{}",
                files[at].0
            );
        }
    }
}

#[test]
fn the_command_line_takes_an_instances_folder() {
    for (files, folder) in
        [(SUERIE, "."), (TEMPELMEIER, "."), (MULTILSB, "01"), (MULTILSB, "01/demand.txt")]
    {
        let home = tempfile::tempdir().unwrap();
        std::fs::create_dir(home.path().join("01")).unwrap();
        files.iter().for_each(|(name, text)| std::fs::write(home.path().join(name), text).unwrap());
        let (code, output) = run_in(&home, &format!("solve {folder} --work-limit 500 --threads 1"));
        assert!(code == 0 && output.contains("optimal"), "{output}");
    }
}

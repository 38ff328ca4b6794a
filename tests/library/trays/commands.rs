//! Trays on the command line.

use super::*;
use std::fs;
use tempfile::TempDir;

fn folder() -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(
        folder.path().join("in.json"),
        with(&two_surgeries(), "/schedule/0/count", json!(3)).to_string(),
    )
    .unwrap();
    assert_eq!(run_in(&folder, "solve in.json --method per-surgery -o plan.xlsx").0, 0);
    folder
}

#[test]
fn stress_writes_a_plan_with_the_extra_copies() {
    let folder = folder();
    let (code, words) =
        run_in(&folder, "stress in.json --plan plan.xlsx --service-level 100 -o safe.json");
    assert!(code == 0 && words.contains("One extra copy, at a cost of 475"), "{words}");
    assert!(run_in(&folder, "check in.json --plan safe.json").1.contains("2,960"));
    let figures = parse(&run_in(&folder, "stress in.json --plan safe.json --runs 9 --json").1);
    assert_eq!((&figures["runs"], &figures["draws"][0]["short_share"]), (&json!(9), &json!(0.0)));
}

#[test]
fn a_plan_is_handed_over_and_a_tray_is_pinned() {
    let folder = folder();
    let (code, words) = run_in(&folder, "hand-over in.json --plan plan.xlsx -o wash.xlsx");
    assert!(
        code == 2 && words.contains("--trays-per-load") && words.contains("--tray-price"),
        "{words}"
    );
    let figures = "--trays-per-load 4 --load-minutes 60 --load-cost 15 --washer-minutes 480 --pack-cost 3 --tray-price 900";
    assert_eq!(
        run_in(&folder, &format!("hand-over in.json --plan plan.xlsx {figures} -o wash.xlsx")).0,
        0
    );
    assert_eq!(parse(&run_in(&folder, "solve wash.xlsx --json").1)["kind"], "reprocessing");

    fs::write(
        folder.path().join("all.json"),
        with(&shared_plan(), "/trays/0/copies", json!(4)).to_string(),
    )
    .unwrap();
    assert_eq!(run_in(&folder, "pin in.json --plan all.json --pin tray,all -o pinned.xlsx").0, 0);
    assert_eq!(
        parse(&run_in(&folder, "solve pinned.xlsx --json").1)["trays"],
        json!([{"tray": "all", "copies": 4}])
    );
}

#[test]
fn what_needs_periods_is_refused_in_words() {
    let folder = folder();
    for (line, cause) in [
        ("roll in.json --plan plan.xlsx --periods 1 -o x.json", "has no periods"),
        ("pin in.json --plan plan.xlsx --freeze 1 -o x.json", "has no periods"),
        ("pin in.json --plan plan.xlsx --pin content,a,clamp,1 -o x.json", "only a whole tray"),
        ("pin in.json --pin tray,knee -o x.json", "none of today's trays"),
        ("stress in.json --plan plan.xlsx --variation 5", "--variation does not apply"),
        ("stress in.json --plan plan.xlsx --draw weeks", "one of frequencies"),
    ] {
        let (code, words) = run_in(&folder, line);
        assert!(code == 2 && words.contains(cause), "{line}: {words}");
    }
}

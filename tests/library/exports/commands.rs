//! Questions and their answers on the command line.

use super::*;
use tempfile::TempDir;

fn folder_of(changes: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    std::fs::create_dir(folder.path().join("in")).unwrap();
    // Of two of one name, the later holds.
    for (name, text) in SHOP.iter().chain(changes) {
        std::fs::write(folder.path().join(format!("in/{name}.csv")), text).unwrap();
    }
    folder
}

const DOUBTFUL: [(&str, &str); 2] =
    [("items", "item,holding_cost,Pack\nBox,1,12"), ("Tooling", "Mould,Cavities\nT1,4")];

#[test]
fn open_questions_end_a_command_and_name_their_places() {
    let folder = folder_of(&DOUBTFUL);
    let (code, words) = run_in(&folder, "solve in");
    assert_eq!(code, 2);
    for part in [
        "items.csv",
        "cell C1",
        "--answer \"column:items:Pack=…\"",
        "Tooling.csv",
        "2 questions. --accept-suggestions",
    ] {
        assert!(words.contains(part), "{part} is not in {words}");
    }
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_lotwise"));
    let output = command.args(["solve", "in", "--json"]).current_dir(&folder).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert_facts(
        &serde_json::from_slice(&output.stdout).unwrap(),
        &[
            "questions: topic column suggested = column:items:Pack Pack skip; sheet:Tooling - skip",
            "errors: cause =",
        ],
    );
}

#[test]
fn an_answer_goes_before_a_suggestion() {
    let folder = folder_of(&DOUBTFUL);
    let lots = |flags: &str| {
        let (code, plan) = run_in(&folder, &format!("solve in --json --work-limit 200 {flags}"));
        assert_eq!(code, 0, "{plan}");
        values(&parse(&plan), "lots: quantity")
    };
    let answer = "--answer column:items:Pack=lot_multiple";
    assert_eq!(lots("--accept-suggestions"), "10; 20");
    assert_eq!(lots(&format!("{answer} --accept-suggestions")), "12; 24");
    assert_eq!(lots(&format!("{answer} --answer sheet:Tooling=skip")), "12; 24");
    let (code, words) = run_in(&folder, &format!("solve in {answer}"));
    assert!(code == 2 && words.contains("1 question.") && !words.contains("Pack"), "{words}");
    for flags in ["--answer Pack", "--plan-start soon", "--answer period_length=year"] {
        assert_eq!(
            run_in(&folder, &format!("solve in --accept-suggestions {flags}")).0,
            2,
            "{flags}"
        );
    }
}

#[test]
fn a_run_without_a_plan_offers_to_plan_anyway() {
    let folder = folder_of(&[("capacity", "resource,time\nPress,12")]);
    let (code, words) = run_in(&folder, "solve in --work-limit 200");
    assert!(code == 1 && words.contains("Plan anyway: --shortfalls allowed"), "{words}");
    assert!(words.contains("The nearest plan so far: 1 item late; all safety stocks"), "{words}");
    let (code, words) =
        run_in(&folder, "solve in --work-limit 200 --shortfalls allowed -o plan.json");
    assert!(code == 0 && words.contains("Missed   1 item late"), "{words}");
    let plan = parse(&std::fs::read_to_string(folder.path().join("plan.json")).unwrap());
    assert_facts(&plan, &["shortfalls: item period quantity = Box W2 6", "cost = 2"]);
    assert_eq!(run_in(&folder, "check in --plan plan.json --shortfalls allowed").0, 0);
    assert_eq!(run_in(&folder, "check in --plan plan.json").0, 1);
}

#[test]
fn a_roll_moves_the_start_and_keeps_what_is_owed() {
    let demand = "Order,item,due date,quantity\nS1,Box,2027-03-16,50\nS2,Box,2027-03-23,20\nS3,Box,2027-03-31,10";
    let folder =
        folder_of(&[("demand", demand), ("capacity", "resource,Hours per week\nPress,40")]);
    for line in [
        "convert in --plan-start 2027-03-15 --period-length week -o now.json",
        "solve now.json --work-limit 200 -o plan.json",
        "roll now.json --plan plan.json --periods 1 -o next.json",
    ] {
        let (code, words) = run_in(&folder, line);
        assert_eq!(code, 0, "{line}: {words}");
    }
    let next = parse(&std::fs::read_to_string(folder.path().join("next.json")).unwrap());
    assert_facts(&next, &["settings: plan_start = 2027-03-22"]);
    let plan = parse(&run_in(&folder, "solve next.json --work-limit 200 --json").1);
    assert_facts(
        &plan,
        &["lots: period quantity = 2027-03-22 30; 2027-03-29 10", "shortfalls: quantity ="],
    );
    assert_facts(&plan, &["order_status: order quantity days_late = S1 10 6; S2 20 0; S3 10 0"]);
}

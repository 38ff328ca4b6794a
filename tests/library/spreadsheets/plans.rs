//! Plans as workbooks, and checking one that was edited by hand.

use super::*;
use calamine::Reader;

#[test]
fn a_plans_workbook_has_a_summary_the_schedule_and_the_tables() {
    let plan = solve(&open(&plant(&[])), "auto", 50);
    let mut workbook = calamine::Xlsx::new(std::io::Cursor::new(plan.to_xlsx().unwrap())).unwrap();
    assert_eq!(
        workbook.sheet_names(),
        [
            "summary",
            "Schedule",
            "Load against capacity",
            "Lots to make",
            "lots",
            "purchases",
            "carried_setups",
            "withdrawals"
        ]
    );
    let mut lines = |sheet: &str| {
        let line = |row: &[calamine::Data]| {
            row.iter().map(|cell| format!("{cell}|")).collect::<String>() + "\n"
        };
        workbook.worksheet_range(sheet).unwrap().rows().map(line).collect::<String>()
    };
    assert_mentions(&lines("summary"), &["Status|optimal|", "Cost|0|"]);
    assert_mentions(&lines("Schedule"), &["Item|W1|W2|W3|\nvalve|10||30|\npump||20||"]);
    assert_mentions(
        &refusal(&[InputFile::new("plan.xlsx", plan.to_xlsx().unwrap())]),
        &["a plan, not an instance"],
    );
}

#[test]
fn a_hand_edited_plan_is_costed_anew_and_each_broken_rule_is_named() {
    let instance = open(&plant(&[]));
    let check = |lots: &str| {
        let mut tables = solve(&instance, "auto", 50).to_csv();
        tables[0].1 = lots.to_owned();
        lotwise::check_with(&instance, &files_of(tables), &Mapping::default())
    };
    let early =
        check("Product;Machine;W1;W2;W3\nValve;line;40,0;0;\npump;line;;20;\nTotal;;40;20;0")
            .unwrap();
    assert_eq!((early.passed(), early.cost()), (true, 60.0));
    assert_mentions(&early.notes().join("\n"), &["out of date"]);

    let broken = check("item,resource,period,quantity\nvalve,line,W1,140").unwrap();
    let violations: String =
        broken.violations().iter().map(|violation| format!("{violation}\n")).collect();
    assert_mentions(&violations, &["capacity: resource line in period W1", "pump"]);
    let misspelt = check("item,resource,period,quantity\nvalv,line,W1,40").unwrap_err();
    assert_mentions(&misspelt.to_string(), &["lots.csv", "cell A2", "Did you mean \"valve\"?"]);
}

#[test]
fn a_run_without_a_plan_is_written_with_its_reasons() {
    let plan = solve(&read(&fixture("lots-infeasible")), "auto", 50);
    let parts = members_of(&plan.to_xlsx().unwrap());
    assert!(
        parts.iter().any(|(_, bytes)| String::from_utf8_lossy(bytes).contains(&plan.reasons()[0]))
    );
}

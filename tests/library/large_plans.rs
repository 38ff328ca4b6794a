//! What `solve` writes for an instance within the limits is read back, however large it is.

use crate::support::*;
use lotwise::{Error, InputFile};
use serde_json::json;
use std::fs;
use tempfile::TempDir;

/// Long names take a plan of 2,700 lots past 50 MB, from a workbook of a few kilobytes.
fn with_a_large_plan() -> TempDir {
    let folder = TempDir::new().unwrap();
    let long = |letter: &str| format!("\"{}\"", letter.repeat(10_000));
    let items = [(1.0, 0.0, 0.0, &[1.0; 900][..]); 3];
    let instance =
        ["A", "B", "C"].iter().fold(one_machine(9.0, &items).to_string(), |text, item| {
            text.replace(&format!("\"{item}\""), &long(item))
        });
    let workbook = read_bytes(instance.replace("\"line\"", &long("L"))).unwrap().to_xlsx();
    fs::write(folder.path().join("in.xlsx"), workbook.unwrap()).unwrap();
    folder
}

#[test]
fn a_plan_beyond_the_limits_of_an_instance_is_written_and_read_back() {
    let folder = with_a_large_plan();
    for plan in ["plan.json", "plan.xlsx", "plan.zip", "plan/"] {
        let solved = run_in(&folder, &format!("solve in.xlsx --method lot-for-lot -o {plan}"));
        assert_eq!(solved.0, 0, "{plan}: {}", solved.1);
        let checked = run_in(&folder, &format!("check in.xlsx --plan {plan}"));
        assert_eq!(checked.0, 0, "{plan}: {}", checked.1);
    }
    for file in ["plan.json", "plan/lots.csv"] {
        assert!(folder.path().join(file).metadata().unwrap().len() > InputFile::MAX_BYTES as u64);
    }
    assert_eq!(run_in(&folder, "solve in.xlsx --start plan.json --work-limit 1").0, 0);
    assert_eq!(run_in(&folder, "roll in.xlsx --plan plan.json --periods 1 -o next.xlsx").0, 0);
}

#[test]
fn a_plan_that_is_far_too_large_for_its_instance_is_refused() {
    let plan = InputFile::new("plan.json", vec![b' '; InputFile::MAX_BYTES + 1]);
    let refusal = lotwise::check(&read(&fixture("lots-backlog")), &plan).unwrap_err();
    assert!(refusal.to_string().contains("limit of 50 MB"), "{refusal}");
}

#[test]
fn an_instance_is_not_written_in_a_form_that_could_not_be_read_again() {
    let folder = TempDir::new().unwrap();
    let mut instance = one_machine(9.0, &[(1.0, 0.0, 0.0, &[1.0])]);
    let (name, rows) = ("A".repeat(10_000), "\n,1,1".repeat(5_300));
    instance = with_all(
        &instance,
        &[
            ("/items/0/item", json!(name)),
            ("/operations/0/item", json!(name)),
            ("/demand", json!([])),
        ],
    );
    fs::write(folder.path().join("in.json"), instance.to_string()).unwrap();
    fs::write(folder.path().join("sales.csv"), format!("item,period,quantity\n{name},1,1{rows}"))
        .unwrap();
    let mapping = json!({"version": 1, "kind": "production", "tables": {"demand": {"sheet": "sales", "fill_down": ["item"]}}});
    fs::write(folder.path().join("mapping.json"), mapping.to_string()).unwrap();
    let convert = |to: &str| {
        run_in(&folder, &format!("convert in.json sales.csv --mapping mapping.json -o {to}"))
    };
    for output in ["out.json", "out.zip", "out/"] {
        let (code, words) = convert(output);
        assert!(code == 2 && words.contains("limit of 50 MB; try .xlsx"), "{output}: {words}");
        assert!(!folder.path().join(output).exists());
    }
    assert_eq!(convert("out.xlsx").0, 0);
}

#[test]
fn a_table_goes_on_in_another_sheet_and_errors_name_that_sheet() {
    let instance = read(&one_machine(9.0, &[(1.0, 0.0, 5.0, &[1.0, 1.0])]));
    let check = |second_item: &str| {
        let mut workbook = rust_xlsxwriter::Workbook::new();
        for (name, item, period) in [("lots", "A", "1"), ("lots (cont. 2)", second_item, "2")] {
            let rows = [["item", "resource", "period", "quantity"], [item, "line", period, "1"]];
            workbook.add_worksheet().set_name(name).unwrap().write_row_matrix(0, 0, rows).unwrap();
        }
        lotwise::check(&instance, &InputFile::new("plan.xlsx", workbook.save_to_buffer().unwrap()))
    };
    assert_eq!(check("A").map(|it| (it.passed(), it.cost())), Ok((true, 10.0)));
    let Err(Error::Input(errors)) = check("B") else { panic!("B is no item") };
    let place = (errors[0].sheet.as_deref(), errors[0].cell.as_deref());
    assert_eq!(place, (Some("lots (cont. 2)"), Some("A2")));
}

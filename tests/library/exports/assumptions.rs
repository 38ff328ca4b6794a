//! What was assumed stays with the instance and its plans.

use super::*;

fn derived() -> Instance {
    let files = shop(&[
        ("items", "item,Unit cost,Pack\nBox,2.6,12"),
        (
            "demand",
            "item,due date,quantity,status\nBox,2027-03-10,10,open\nBox,2027-03-23,20,open\nBox,2027-03-23,5,cancelled",
        ),
        ("capacity", "resource,Hours per week\nPress,40"),
    ]);
    open(&files, &answers(&["plan_start=2027-03-17", "period_length=week"]).accept_suggestions())
}

fn csv_files(tables: Vec<(String, String)>) -> Vec<InputFile> {
    tables.into_iter().map(|(name, text)| InputFile::new(name, text)).collect()
}

#[test]
fn they_survive_every_form_and_nothing_is_converted_twice() {
    let original = derived();
    let assumed = original.assumptions().join("\n");
    for words in ["20% a year", "\"Pack\"", "1 row with the status \"cancelled\""] {
        assert!(assumed.contains(words), "{words} is not in {assumed}");
    }
    let forms: [fn(&Instance) -> Vec<InputFile>; 3] = [
        |it| vec![InputFile::new("shop.json", it.to_json())],
        |it| vec![InputFile::new("shop.xlsx", it.to_xlsx().unwrap())],
        |it| csv_files(it.to_csv()),
    ];
    let mut copy = original.clone();
    for form in forms.iter().chain(&forms) {
        copy = open(&form(&copy), &Mapping::default());
        assert_eq!(copy.to_json(), original.to_json());
    }
}

#[test]
fn they_stand_in_each_form_of_a_plan() {
    let instance = derived();
    let plan = solve(&instance, "auto", 200);
    assert_eq!(parse(&plan.to_json())["assumptions"], json!(instance.assumptions()));
    assert!(plan.to_csv().iter().any(|(_, text)| text.contains("20% a year")));
    let workbook = plan.to_xlsx().unwrap();
    let mut zip = zip::ZipArchive::new(std::io::Cursor::new(&workbook)).unwrap();
    let texts = std::io::read_to_string(zip.by_name("xl/sharedStrings.xml").unwrap()).unwrap();
    assert!(texts.contains("20% a year"));
    for files in [csv_files(plan.to_csv()), vec![InputFile::new("plan.xlsx", workbook)]] {
        let check = lotwise::check_with(&instance, &files, &Mapping::default()).unwrap();
        assert!(check.passed() && Some(check.cost()) == plan.cost());
    }
}

//! One messy workbook, as openpyxl, xlwt and LibreOffice saved it.

use super::*;

fn workbook(name: &str) -> [InputFile; 1] {
    [InputFile::new(name, workbook_bytes(name))]
}

/// The one question that the workbook raises has its answer.
fn read_workbook(name: &str) -> Result<Instance, Error> {
    let answer = Mapping::default().answer("column:operations:Lead time", "skip").unwrap();
    lotwise::read_with(&workbook(name), &answer)
}

#[test]
fn each_programs_workbook_gives_the_clean_instance() {
    let clean = data(&open(&workbook("plant.json")));
    for name in ["openpyxl.xlsx", "libreoffice.xlsx", "libreoffice.ods", "libreoffice.xls"] {
        let instance = read_workbook(name).unwrap();
        assert_eq!(data(&instance), clean, "{name}");
        let notes = [
            "\"Read me\"",
            "\"Buyer\"",
            "of totals: 7",
            "lead times",
            "derived",
            "\"düse\" as \"Düse\"",
        ];
        assert_mentions(&instance.notes().join("\n"), &notes);
    }
}

#[test]
fn an_error_cell_is_named_by_file_sheet_and_cell() {
    for name in ["libreoffice-error.xlsx", "libreoffice-error.ods", "libreoffice-error.xls"] {
        let refusal = read_workbook(name).unwrap_err().to_string();
        assert_mentions(&refusal, &[name, "sheet Forecast", "cell C6", "#DIV/0!"]);
        assert_eq!(refusal.lines().count(), 1, "{refusal}");
    }
}

#[test]
fn a_formula_without_a_stored_value_is_never_read_as_empty() {
    for name in ["openpyxl-uncalculated.xlsx", "xlwt-uncalculated.xls"] {
        let refusal = read_workbook(name).unwrap_err().to_string();
        assert_mentions(&refusal, &["sheet Machines", "cell B2", "cell D4", "no stored value"]);
        assert_eq!(refusal.lines().count(), 2, "{refusal}");
    }
}

#[test]
fn a_zip_is_read_without_what_an_operating_system_adds() {
    let tables = PLANT.map(|(name, text)| (format!("Plant/{name}.CSV"), text.into()));
    let litter =
        ["__MACOSX/Plant/._items.csv", "Plant/.DS_Store", "Plant/~$items.xlsx", "Plant/photo.png"];
    let zip =
        zip_of(tables.into_iter().chain(litter.map(|name| (name.to_owned(), vec![0, 5, 22, 7]))));
    let instance = open(&[InputFile::new("plant.zip", zip)]);
    assert_eq!(data(&instance), data(&open(&plant(&[]))));
    assert_mentions(&instance.notes().join("\n"), &["photo.png"]);
}

//! Each limit has a clear refusal, which the command reaches under a memory cap.
#![cfg(target_os = "linux")]

use super::*;
use std::process::Command;

const MEMORY_CAP_IN_KB: u32 = 512 * 1024;

fn capped_refusal(files: Vec<(&str, Vec<u8>)>) -> String {
    let folder = tempfile::TempDir::new().unwrap();
    files.iter().for_each(|(name, bytes)| std::fs::write(folder.path().join(name), bytes).unwrap());
    let script = format!("ulimit -v {MEMORY_CAP_IN_KB} && exec \"$0\" convert . -o out.json");
    let mut command = Command::new("sh");
    let output = command
        .args(["-c", &script, env!("CARGO_BIN_EXE_lotwise")])
        .current_dir(&folder)
        .output()
        .unwrap();
    let errors = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(2), "{errors}");
    errors
}

/// A fixture with more rows in one of its parts.
fn with_rows(workbook: &str, part: &str, before: &str, rows: &str) -> Vec<u8> {
    let change = |(name, bytes): (String, Vec<u8>)| {
        let changed = (name == part).then(|| {
            String::from_utf8_lossy(&bytes).replacen(before, &format!("{rows}{before}"), 1)
        });
        (name, changed.map_or(bytes, String::into_bytes))
    };
    zip_of(members_of(&workbook_bytes(workbook)).into_iter().map(change))
}

#[test]
fn a_file_that_is_too_large() {
    assert_mentions(
        &capped_refusal(vec![("demand.csv", vec![b'1'; 51 << 20])]),
        &["demand.csv", "limit of 50 MB"],
    );
}

#[test]
fn too_many_rows() {
    let csv = "item,period,quantity\n".to_owned() + &"a,1,1\n".repeat(2_100_000);
    let json = format!("{{\"demand\": [{}{{}}]}}", "{},".repeat(2_100_000));
    for file in [("demand.csv", csv.into()), ("demand.json", json.into())] {
        assert_mentions(&capped_refusal(vec![file]), &["more rows than the limit of 2,000,000"]);
    }
}

#[test]
fn a_zip_that_unpacks_to_too_much() {
    let one = zip_of([("part".to_owned(), vec![b'0'; 30 << 20])]);
    let mut source = zip::ZipArchive::new(std::io::Cursor::new(one)).unwrap();
    let mut many = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    (0..20).for_each(|copy| {
        many.raw_copy_file_rename(source.by_index(0).unwrap(), format!("{copy}.csv")).unwrap()
    });
    assert_mentions(
        &capped_refusal(vec![("data.xlsx", many.finish().unwrap().into_inner())]),
        &["unpacks to more than the limit of 400 MB"],
    );
}

#[test]
fn sheets_that_extend_too_far() {
    let repeated = r#"<table:table-row table:number-rows-repeated="1000000"><table:table-cell table:number-columns-repeated="1000" office:value-type="float" office:value="1"/></table:table-row>"#;
    let far_right: String = (2..2_000)
        .map(|row| format!(r#"<row r="{row}"><c r="XFD{row}"><v>1</v></c></row>"#))
        .collect();
    for file in [
        ("data.ods", with_rows("libreoffice.ods", "content.xml", "</table:table>", repeated)),
        (
            "data.xlsx",
            with_rows("openpyxl.xlsx", "xl/worksheets/sheet1.xml", "</sheetData>", &far_right),
        ),
        ("demand.csv", format!("item{}", ",".repeat(20_000_000)).into()),
    ] {
        assert_mentions(&capped_refusal(vec![file]), &["more cells than the limit of 16,000,000"]);
    }
}

#[test]
fn one_stray_cell_in_the_far_corner_is_no_reason_to_refuse() {
    let corner = r#"<row r="1048576"><c r="XFD1048576" t="inlineStr"><is><t>x</t></is></c></row>"#;
    let stray = with_rows("openpyxl.xlsx", "xl/worksheets/sheet5.xml", "</sheetData>", corner);
    let clean = open(&[InputFile::new("plant", workbook_bytes("plant.json"))]);
    let answer = Mapping::default().answer("column:operations:Lead time", "skip").unwrap();
    let instance = lotwise::read_with(&[InputFile::new("data.xlsx", stray)], &answer).unwrap();
    assert_eq!(data(&instance), data(&clean));
}

#[test]
fn too_many_periods_or_things_by_periods() {
    let list = |heading: &str, count: usize, rest: &str| {
        (1..=count).fold(heading.to_owned(), |text, at| format!("{text}\n{at}{rest}"))
    };
    for (periods, items, part) in [(1_001, 1, "limit of 1000"), (1_000, 50_000, "limit of 2000000")]
    {
        let files = vec![
            ("periods.csv", list("period", periods, "").into()),
            ("items.csv", list("item,holding_cost", items, ",1").into()),
            ("capacity.csv", list("resource,time", items, ",1").into()),
        ];
        assert_mentions(&capped_refusal(files), &[part]);
    }
}

//! What the page's editor gets from the library.

use super::*;
use lotwise::internal::editing::{self, Editable};
use lotwise::internal::export::{self, Format};
use lotwise::internal::mapping_step::{Aim, Files, Outcome};
use lotwise::internal::rules::Rules;

const DEMAND: usize = 8;

fn outcome(files: &[InputFile]) -> Outcome {
    Files::open(files, &Rules::default()).unwrap().read(&Rules::default(), Aim::Recognise).unwrap()
}

#[test]
fn a_file_with_errors_opens_and_can_be_saved_and_mended() {
    let Outcome::Open(editable) = outcome(&plant(&[("demand", "item,W1,W2\nvalve,5,many")])) else {
        panic!()
    };
    let Editable { mut draft, review, .. } = *editable;
    let [found] = review.errors.as_slice() else { panic!("{review:?}") };
    assert_eq!((found.table, found.row, found.column), (Some(DEMAND), Some(1), Some(2)));
    assert_eq!(found.error.cell.as_deref(), Some("C2"));
    assert_eq!(editing::review(&draft).unwrap().errors[0].row, Some(1));
    for format in Format::ALL {
        assert_mentions(
            &refusal(&[InputFile::new("saved", export::draft(&draft, format).unwrap())]),
            &["\"many\""],
        );
    }
    draft.tables[DEMAND] = draft.tables[DEMAND].replace("many", "7,5");
    assert_eq!(column(&editing::instance(&draft).unwrap(), "demand", "quantity")[1], 7.5);
}

#[test]
fn the_page_asks_or_maps_where_the_command_line_refuses() {
    assert!(matches!(
        outcome(&plant(&[("demand", "item;period;quantity\nvalve;W1;1,234")])),
        Outcome::Ask(_)
    ));
    assert!(matches!(outcome(&plant(&[("items", "item,rent\nvalve,1\npump,2")])), Outcome::Ask(_)));
    assert!(matches!(outcome(&plant(&[("items", "item\nvalve\npump")])), Outcome::Map(_)));
}

#[test]
fn pasted_cells_go_where_the_cursor_or_their_headings_say() {
    let paste = |first: usize, text: &str| {
        let pasted =
            editing::paste("production", DEMAND, first, text).map_err(|error| error.to_string())?;
        let line = |row: &Vec<Option<String>>| {
            row.iter()
                .map(|cell| cell.as_deref().unwrap_or("~"))
                .collect::<Vec<_>>()
                .join("|")
                .trim_end_matches("|~")
                .to_owned()
        };
        Ok::<_, String>(pasted.rows.iter().map(line).collect::<Vec<_>>().join("/"))
    };
    assert_eq!(paste(2, "1.200\r\n\r\n2,5\r\n").unwrap(), "1200//2.5");
    assert_eq!(paste(0, "007\tW1").unwrap(), "007|W1");
    assert_eq!(paste(2, "Qty\tNote\tSKU\n5\tx\t\"a\nb\"").unwrap(), "a\nb|~|5");
    assert_eq!(paste(0, "SKU\tW1\tW2\nvalve\t1\t2").unwrap(), "valve|W1|1|||||/valve|W2|2|||||");
    assert_mentions(&paste(2, "1,234").unwrap(), &["is it 1234 or 1.234?"]);
    assert_mentions(&paste(7, "1\t2").unwrap_err(), &["do not fit"]);
}

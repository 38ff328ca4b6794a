//! What the page's editor gets from the library.

use super::*;
use lotwise::internal::mapping_step::Files;
use lotwise::internal::protocol::editing::Editable;
use lotwise::internal::protocol::files::Format;
use lotwise::internal::protocol::placing::{Placed, Selection};
use lotwise::internal::protocol::reading::{Aim, ReadOutcome};
use lotwise::internal::protocol::rules::Rules;
use lotwise::internal::{editing, export};
use std::ops::Range;

const DEMAND: usize = 8;

fn outcome(files: &[InputFile]) -> ReadOutcome {
    Files::open(files, &Rules::default()).unwrap().read(&Rules::default(), Aim::Recognise).unwrap()
}

#[test]
fn a_file_with_errors_opens_and_can_be_saved_and_mended() {
    let ReadOutcome::Open(editable) = outcome(&plant(&[("demand", "item,W1,W2\nvalve,5,many")]))
    else {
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
        ReadOutcome::Ask(_)
    ));
    assert!(matches!(
        outcome(&plant(&[("items", "item,rent\nvalve,1\npump,2")])),
        ReadOutcome::Ask(_)
    ));
    assert!(matches!(outcome(&plant(&[("items", "item\nvalve\npump")])), ReadOutcome::Map(_)));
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
    assert_eq!(paste(0, "SKU\tW1\tW2\nvalve\t1\t2").unwrap(), "valve|W1|1/valve|W2|2");
    assert_mentions(&paste(2, "1,234").unwrap(), &["is it 1234 or 1.234?"]);
    assert_mentions(&paste(7, "1\t2").unwrap_err(), &["do not fit"]);
}

/// The table after a paste over these rows and columns. Commas part cells, and slashes rows.
fn pasted(
    (name, old): (&str, &str),
    (rows, columns): (Range<usize>, Range<usize>),
    text: &str,
) -> Result<String, String> {
    let tables = Editable::empty("production").unwrap().tables;
    let table = tables.iter().position(|table| table.name == name).unwrap();
    let columns = columns.start..columns.end.min(tables[table].columns.len());
    let old: Vec<String> = old.split('/').map(|row| row.replace(',', "\x1F")).collect();
    let text = text.replace(',', "\t").replace('/', "\n");
    let cells = editing::paste("production", table, columns.start, &text).unwrap();
    let rows = match cells.placed(&tables[table], &old, &Selection { table, rows, columns })? {
        Placed::Table(rows, _) => rows,
        Placed::Block(block) => return Ok(format!("a block of {}", block.len())),
    };
    let line = |row: &String| row.trim_end_matches('\x1F').replace('\x1F', ",");
    Ok(rows.iter().map(line).collect::<Vec<_>>().join("/"))
}

const ITEMS: (&str, &str) = ("items", "valve,1,500/pump,2/hose,3,7");
const ONE_CELL: (Range<usize>, Range<usize>) = (0..1, 0..1);

#[test]
fn rows_that_are_pasted_with_headings_go_by_their_names() {
    assert_eq!(
        pasted(ITEMS, ONE_CELL, "holding cost,item/20,pump/40,tap/10,VALVE").unwrap(),
        "valve,10,500/pump,20/hose,3,7/tap,40"
    );
    assert_eq!(pasted(("items", "a,1/A,2"), ONE_CELL, "item,holding cost/A,5").unwrap(), "a,1/A,5");
    let demand = ("demand", "valve,W1,1,SO 7/valve,W2,2/pump,W1,3");
    assert_eq!(
        pasted(demand, ONE_CELL, "item,W2,W1/valve,20,10").unwrap(),
        "valve,W1,10,SO 7/valve,W2,20/pump,W1,3"
    );
    assert_eq!(
        pasted(ITEMS, ONE_CELL, "holding cost,initial stock/1,2/3,4").unwrap(),
        "a block of 2"
    );
}

#[test]
fn a_pasted_row_whose_names_fit_several_rows_is_refused() {
    let (lines, one) = (("demand", "valve,W1,1/valve,W1,2"), "item,period,quantity/valve,W1,5");
    assert_mentions(&pasted(lines, ONE_CELL, one).unwrap_err(), &["2 rows about valve, W1"]);
    assert_eq!(pasted(lines, (0..2, 0..99), one).unwrap(), "valve,W1,5");
    let both = format!("{one}/valve,W1,6");
    assert_eq!(pasted(lines, ONE_CELL, &both).unwrap(), "valve,W1,5/valve,W1,6");
}

#[test]
fn a_table_that_is_pasted_over_all_rows_replaces_them() {
    let over_all = |text: &str| pasted(ITEMS, (0..3, 0..99), text).unwrap();
    assert_eq!(over_all("item,holding cost/pump,20/valve,10"), "pump,20/valve,10,500");
    assert_eq!(over_all("pump,20/valve,10"), "pump,20/valve,10,500");
    assert_eq!(over_all("hose,9"), "hose,9,7");
    assert_eq!(pasted(ITEMS, (0..3, 0..1), "tap/jet").unwrap(), "tap,1,500/jet,2");
    assert_eq!(over_all("0"), "a block of 3");
    assert_eq!(pasted(ITEMS, (0..3, 1..2), "5/6").unwrap(), "a block of 2");
    assert_eq!(pasted(ITEMS, (1..3, 0..99), "tap,4/jet,5").unwrap(), "a block of 2");
}

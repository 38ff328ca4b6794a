//! A generated instance, saved in random mixtures of the ways in which people save files.

use super::*;
use fastrand::Rng;
use lotwise::internal::catalogue::generate;
use rust_xlsxwriter::Workbook;

type Rows = Vec<Vec<String>>;

fn clean_tables(seed: u64) -> (Instance, Vec<(String, Rows)>) {
    let (kind, things) = [("production", "items"), ("reprocessing", "devices")][seed as usize % 2];
    let instance = generate(kind, seed, &[(things, "4")]).unwrap();
    let parse_table = |(name, text): (String, String)| {
        let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes());
        let rows =
            reader.records().map(|row| row.unwrap().iter().map(str::to_owned).collect()).collect();
        (name.replace(".csv", ""), rows)
    };
    let tables = instance.to_csv().into_iter().map(parse_table).collect();
    (instance, tables)
}

fn respell(name: &str, random: &mut Rng) -> String {
    let name = match name {
        "item" | "device" if random.bool() => "SKU",
        "quantity" if random.bool() => "Qty",
        "period" if random.bool() => "week",
        name => name,
    };
    match random.u8(..4) {
        0 => name.to_uppercase(),
        1 => format!(" {} ", name.replace('_', " ")),
        2 => name.replace('_', "-"),
        _ => name.to_owned(),
    }
}

/// One column per period, in the order of the table of periods.
fn widen(rows: &Rows, periods: &[String]) -> Rows {
    let mut wide = vec![[&rows[0][..1], periods].concat()];
    for group in rows[1..].chunk_by(|a, b| a[0] == b[0]) {
        let value = |period: &String| {
            group.iter().find(|row| row[1] == *period).map(|row| row[2].clone()).unwrap_or_default()
        };
        wide.push([group[0][0].clone()].into_iter().chain(periods.iter().map(value)).collect());
    }
    wide
}

fn mess_up(
    name: &str,
    mut rows: Rows,
    periods: &[String],
    has_comma: bool,
    random: &mut Rng,
) -> Rows {
    let is_wide = ["demand", "capacity"].contains(&name) && random.bool();
    if is_wide {
        rows = widen(&rows, periods);
    }
    let (width, holds_text) =
        (rows[0].len(), ["item", "resource", "period", "device", "programme"]);
    let money = if random.bool() { "€ " } else { "" };
    for column in 0..width {
        let is_number = !holds_text.contains(&rows[0][column].as_str());
        for cell in rows[1..]
            .iter_mut()
            .map(|row| &mut row[column])
            .filter(|cell| is_number && cell.parse::<f64>().is_ok())
        {
            let (whole, fraction) = cell.split_once('.').unwrap_or((cell, ""));
            let (group, mark) = if has_comma { (".", ",") } else { (",", ".") };
            let (thousands, rest) = whole.split_at(whole.len().saturating_sub(3));
            let group = if (1..=3).contains(&thousands.len()) { group } else { "" };
            // Never three decimals throughout, which would be ambiguous.
            *cell = format!("{money}{thousands}{group}{rest}{mark}{fraction:0<2}");
        }
        if !is_wide || column == 0 {
            let unit = if is_number && name != "settings" && random.bool() { " (net)" } else { "" };
            rows[0][column] = respell(&rows[0][column], random) + unit;
        }
    }
    if !is_wide && name != "settings" && random.bool() {
        let turn = random.usize(..width);
        rows.iter_mut().for_each(|row| row.rotate_left(turn));
    }
    if name == "demand" && random.bool() {
        rows.push(
            (0..width).map(|column| if column == 0 { "Total" } else { "" }.to_owned()).collect(),
        );
    }
    if random.bool() {
        rows.iter_mut().for_each(|row| {
            row.push(random.choice(["", "geprüft", "a; b, \"c\""]).unwrap().to_owned())
        });
        rows[0][width] = "Remark".to_owned();
    }
    if random.bool() {
        rows.insert(random.usize(1..=rows.len()), Vec::new());
    }
    if random.bool() {
        rows.iter_mut().for_each(|row| row.insert(0, String::new()));
    }
    if random.bool() {
        rows.splice(..0, [vec!["Planning data, spring".to_owned()], Vec::new()]);
    }
    rows
}

fn as_text(rows: &Rows, random: &mut Rng) -> Vec<u8> {
    let (separator, end) =
        (random.choice([",", ";", "\t"]).unwrap(), random.choice(["\n", "\r\n", "\r"]).unwrap());
    let quotes_all = random.u8(..4) == 0;
    let field = |text: &String| {
        if quotes_all || text.contains(separator) || text.contains('"') {
            format!("\"{}\"", text.replace('"', "\"\""))
        } else {
            text.clone()
        }
    };
    let lines: String = rows
        .iter()
        .map(|row| row.iter().map(field).collect::<Vec<_>>().join(separator) + end)
        .collect();
    let text = if random.u8(..4) == 0 { format!("sep={separator}{end}{lines}") } else { lines };
    let marked = format!("\u{FEFF}{text}");
    match random.u8(..5) {
        0 => marked.into(),
        1 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        2 => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        3 => encoding_rs::WINDOWS_1252.encode(&text).0.into(),
        _ => text.into(),
    }
}

fn as_workbook(tables: &[(String, Rows)]) -> Vec<u8> {
    let mut workbook = Workbook::new();
    for (name, rows) in tables {
        workbook
            .add_worksheet()
            .set_name(name)
            .unwrap()
            .write_row_matrix(0, 0, rows.clone())
            .unwrap();
    }
    workbook.save_to_buffer().unwrap()
}

/// A wide table has no order of rows.
fn without_order(instance: &Instance) -> Value {
    let mut tables = data(instance);
    for table in ["demand", "capacity"] {
        tables
            .get_mut(table)
            .and_then(Value::as_array_mut)
            .into_iter()
            .for_each(|rows| rows.sort_by_key(Value::to_string));
    }
    tables
}

#[test]
fn the_way_a_spreadsheet_was_saved_does_not_change_it() {
    for seed in cases(200) {
        let (random, (clean, tables)) = (&mut Rng::with_seed(seed), clean_tables(seed));
        let periods = &tables.iter().find(|(name, _)| name == "periods").unwrap().1[1..];
        let (periods, has_comma): (Vec<String>, _) =
            (periods.iter().map(|row| row[0].clone()).collect(), random.bool());
        let mut mess = |(name, rows): (String, Rows)| {
            (respell(&name, random), mess_up(&name, rows, &periods, has_comma, random))
        };
        let mut tables: Vec<_> = tables.into_iter().map(&mut mess).collect();
        random.shuffle(&mut tables);
        let texts: Vec<_> = tables
            .iter()
            .map(|(name, rows)| (format!("{name}.csv"), as_text(rows, random)))
            .collect();
        let files = match seed / 2 % 4 {
            0 => vec![InputFile::new("data.xlsx", as_workbook(&tables))],
            1 => vec![InputFile::new("data.zip", zip_of(texts))],
            _ => texts.into_iter().map(|(name, bytes)| InputFile::new(name, bytes)).collect(),
        };
        let instance = lotwise::read(&files).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        assert_eq!(without_order(&instance), without_order(&clean), "seed {seed}");
    }
}

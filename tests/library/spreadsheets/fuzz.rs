//! Damaged files of every format: each is read or refused, and nothing panics.

use super::*;
use fastrand::Rng;
use lotwise::internal::editing;
use lotwise::internal::mapping_step::{Files, suggest};
use lotwise::internal::protocol::reading::{Aim, ReadOutcome};
use lotwise::internal::protocol::rules::Rules;

#[rustfmt::skip]
const PIECES: [&str; 44] = [
    ",", ";", "\t", "\n", "\r", "\"", "'", " ", "-", ".", "/", ":", "%", "(", ")", "[", "€", "é",
    "\u{FEFF}", "\0", "0", "1", "31", "53", "2026", "1048576", "4294967295",
    "99999999999999999999", "1e308", "W", "Q", "T", "Jan", "Mon", "pm", "Total", "item", "period",
    "quantity", "setting", "shelf_life", "sep=", "```", "#N/A",
];

fn damage(bytes: &mut Vec<u8>, random: &mut Rng) {
    for _ in 0..random.u32(1..6) {
        let start = random.usize(..=bytes.len());
        let end = (start + random.usize(..4).pow(2)).min(bytes.len());
        let piece = if random.u8(..8) == 0 {
            vec![random.u8(..)]
        } else {
            random.choice(PIECES).unwrap().into()
        };
        bytes.splice(start..end, piece);
    }
}

fn jumble(random: &mut Rng) -> String {
    (0..random.u32(1..8)).map(|_| random.choice(PIECES).unwrap()).collect()
}

/// Goes every way that the page can. Returns whether the command line would read the files,
/// if need be with the suggested answers.
fn try_all(files: &[InputFile]) -> bool {
    let rules = Rules::default();
    for aim in [Aim::Suggest, Aim::Open] {
        if let Ok(ReadOutcome::Open(editable)) =
            Files::open(files, &rules).and_then(|opened| opened.read(&rules, aim))
        {
            editing::review(&editable.draft).unwrap();
        }
    }
    let result = lotwise::read(files);
    if let Err(Error::Input(errors)) = &result {
        assert!(
            !errors.is_empty()
                && errors.iter().all(|error| !error.file.is_empty() && !error.remedy.is_empty()),
            "{errors:?}"
        );
    }
    let has_questions =
        matches!(&result, Err(Error::Input(all)) if all.iter().all(|it| it.topic.is_some()));
    result.is_ok() || (has_questions && lotwise::read_with(files, &accepting()).is_ok())
}

#[test]
fn damaged_csv_files_and_pasted_cells() {
    let originals = [
        read(&fixture("wash-protected")).to_csv(),
        open(&[InputFile::new("plant", workbook_bytes("plant.json"))]).to_csv(),
    ];
    let mut readable = 0;
    for seed in cases(1_500) {
        let random = &mut Rng::with_seed(seed);
        let mut tables = random.choice(&originals).unwrap().clone();
        random.shuffle(&mut tables);
        tables.truncate(tables.len() - random.usize(..2));
        let (name, text) = tables.pop().unwrap();
        let mut bytes = text.into_bytes();
        damage(&mut bytes, random);
        drop(editing::paste(
            "production",
            random.usize(..8),
            random.usize(..3),
            &String::from_utf8_lossy(&bytes).replace(',', "\t"),
        ));
        readable +=
            u64::from(try_all(&[files_of(tables), vec![InputFile::new(name, bytes)]].concat()));
    }
    assert!(readable > cases(1_500).end / 50, "only {readable} were readable");
}

#[test]
fn jumbled_numbers_periods_and_headings() {
    let mut readable = 0;
    for seed in cases(3_000) {
        let random = &mut Rng::with_seed(seed);
        let [a, b, c] =
            [(); 3].map(|()| format!("\"{}\"", jumble(random).replace(['"', '\0'], "")));
        let demand = match seed % 3 {
            0 => format!("item;period;quantity\nvalve;{a};1\npump;{b};1"),
            1 => format!("item;period;quantity\nvalve;W1;{a}\npump;W1;{b}"),
            _ => format!("item;{a};{b};{c}\nvalve;1;2;3"),
        };
        readable += u64::from(try_all(&plant(&[
            ("periods", if random.bool() { "" } else { PLANT[0].1 }),
            ("demand", &demand),
        ])));
    }
    assert!(readable > cases(3_000).end / 50, "only {readable} were readable");
}

#[test]
fn damaged_workbooks() {
    let originals = ["libreoffice.ods", "libreoffice.xlsx", "libreoffice.xls"].map(workbook_bytes);
    let mut readable = 0;
    for seed in cases(300) {
        let (random, mut bytes) = (&mut Rng::with_seed(seed), originals[seed as usize % 3].clone());
        if bytes.starts_with(b"PK") && seed % 10 != 0 {
            let mut parts = members_of(&bytes);
            let cells = parts
                .iter_mut()
                .filter(|(name, _)| name == "content.xml" || name.contains("sheets/sheet"));
            damage(&mut random.choice(cells.collect::<Vec<_>>()).unwrap().1, random);
            bytes = zip_of(parts);
        } else {
            let at = random.usize(..bytes.len());
            bytes[at] = random.u8(..);
        }
        readable += u64::from(try_all(&[InputFile::new("workbook", bytes)]));
    }
    assert!(readable > cases(300).end / 10, "only {readable} were readable");
}

#[test]
fn mappings_with_their_names_swapped() {
    let files = [InputFile::new("plant", workbook_bytes("openpyxl.xlsx"))];
    let mut rules = parse(&suggest(&files, &Mapping::default()).unwrap());
    rules["tables"]["items"]["joins"] =
        parse(r#"[{"sheet": "Routings", "on": [["SKU", "Product"]]}]"#);
    rules["tables"]["items"]["filters"] = parse(
        r#"[{"sheet": "Routings", "column": "Lead time", "test": "at_least", "value": "1"}]"#,
    );
    let text = with(&rules, "/tables/items/repeats", "mean".into()).to_string();
    let mut applied = 0;
    for seed in cases(600) {
        let (random, mut words) = (&mut Rng::with_seed(seed), text.split('"').collect::<Vec<_>>());
        let values: Vec<usize> =
            (1..words.len()).step_by(2).filter(|&at| !words[at + 1].starts_with(':')).collect();
        for _ in 0..2 {
            words[*random.choice(&values).unwrap()] = words[*random.choice(&values).unwrap()];
        }
        if let Ok(mapping) = Mapping::from_json(&InputFile::new("mapping", words.join("\""))) {
            drop(lotwise::read_with(&files, &mapping));
            applied += 1;
        }
    }
    assert!(applied > cases(600).end / 4, "only {applied} were applied");
}

use crate::kind::Entry;
use crate::tables::{Book, Cell, Tables, decode, did_you_mean, json, quote, validate};
use crate::{Error, InputError, InputFile, Instance, KINDS};
use std::sync::Arc;

/// Reads one instance from a JSON file, from several JSON files that each hold some of its
/// tables, or from a file in the Trigeiro format.
///
/// # Errors
/// [`Error::Input`] with everything that is wrong.
pub fn read(files: &[InputFile]) -> Result<Instance, Error> {
    let mut errors = Vec::new();
    let books: Vec<_> = files.iter().map(|file| read_book(file, &mut errors)).collect();
    let Some(books) = books.into_iter().collect::<Option<Vec<Book>>>() else {
        return Err(Error::Input(errors));
    };
    let book = books.into_iter().reduce(|whole, part| merge(whole, part, &mut errors));
    open(&book.ok_or_else(|| Error::Usage("no file was given".to_owned()))?, errors)
}

fn read_book(file: &InputFile, errors: &mut Vec<InputError>) -> Option<Book> {
    let text = decode(file).map_err(|error| errors.push(error)).ok()?;
    if json::looks_like_json(&text) {
        return json::read(&file.name, &text, errors).map_err(|error| errors.push(error)).ok();
    }
    let unknown = || {
        let remedy = "Give a Lotwise JSON file or a Trigeiro benchmark file.";
        Err(vec![InputError::new(&file.name, "this is not a format that Lotwise reads", remedy)])
    };
    let mut readers = KINDS.iter().flat_map(|kind| kind.formats);
    let book = readers.find_map(|read| read(&file.name, &text)).unwrap_or_else(unknown);
    book.map_err(|found| errors.extend(found)).ok()
}

fn merge(mut whole: Book, part: Book, errors: &mut Vec<InputError>) -> Book {
    for (fact, value) in part.facts {
        if *whole.fact(&fact) == Cell::Empty {
            whole = whole.with(&fact, value);
        } else if *whole.fact(&fact) != value {
            let cause = format!("its {} differs from that in {}", quote(&fact), whole.file);
            errors.push(InputError::new(&part.file, cause, "Give one instance at a time."));
        }
    }
    whole.sheets.extend(part.sheets);
    whole
}

pub(super) fn open(book: &Book, mut errors: Vec<InputError>) -> Result<Instance, Error> {
    if *book.fact("status") != Cell::Empty {
        let remedy = "Give the file with the demand and capacities that it was made from.";
        return Err(InputError::new(&book.file, "this is a plan, not an instance", remedy).into());
    }
    let entry = find_kind(book)?;
    require_known_version(book)?;
    let mut name = None;
    for (fact, value) in &book.facts {
        let error = |cause: &str, remedy: &str| InputError::new(&book.file, cause, remedy);
        match (fact.as_str(), value) {
            ("kind" | "version", _) | (_, Cell::Empty) => {}
            ("name", Cell::Text(text)) => name = Some(text.clone()),
            ("name", Cell::Number(number)) => name = Some(number.to_string()),
            _ if entry.tables.iter().any(|table| table.is_called(fact)) => {
                let remedy = "Write it as a list of rows: [{\"column\": value, …}, …].";
                errors.push(error("this is a single value, not a table", remedy).in_table(fact));
            }
            _ => {
                let remedy = "Remove it; beside the tables stand only kind, version and name.";
                errors.push(error(&format!("unknown entry {}", quote(fact)), remedy));
            }
        }
    }
    let tables = validate(book, entry.tables, &Tables::default(), &mut errors);
    errors.extend((entry.input_errors)(&tables));
    if !errors.is_empty() {
        return Err(Error::Input(errors));
    }
    Ok(Instance { entry, name, typed: (entry.open)(&tables), tables: Arc::new(tables) })
}

fn find_kind(book: &Book) -> Result<Entry, InputError> {
    let names = KINDS.map(|kind| kind.about.name);
    let remedy = format!("Set \"kind\" to one of {}.", names.join(", "));
    let Cell::Text(given) = book.fact("kind") else {
        let cause = "it names no \"kind\", so this is not a Lotwise instance";
        return Err(InputError::new(&book.file, cause, remedy));
    };
    let found = KINDS.into_iter().find(|kind| kind.about.name.eq_ignore_ascii_case(given.trim()));
    found.ok_or_else(|| {
        let cause = format!("Lotwise does not plan the kind {}", quote(given));
        InputError::new(&book.file, cause, did_you_mean(given, names) + &remedy)
    })
}

pub(super) fn require_known_version(book: &Book) -> Result<(), InputError> {
    let given = match book.fact("version") {
        Cell::Empty => return Ok(()),
        Cell::Number(number) => number.to_string(),
        Cell::Text(text) => text.trim().to_owned(),
        Cell::Other(found) => (*found).to_owned(),
    };
    if given.parse() == Ok(Book::FORMAT_VERSION) {
        return Ok(());
    }
    let cause = format!("the format version {} is unknown", quote(&given));
    let remedy =
        format!("This release reads version {}; a later one may read it.", Book::FORMAT_VERSION);
    Err(InputError::new(&book.file, cause, remedy))
}

//! Reading the files and folders named on the command line.

use crate::arguments::Input;
use crate::print;
use lotwise::internal::protocol::files::choose_in_folder;
use lotwise::internal::protocol::rules::Rules;
use lotwise::internal::what_if::Planned;
use lotwise::internal::{Limits, catalogue, companions, plan_limits};
use lotwise::{Error, InputFile, Instance, Mapping};
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

pub fn read_instance(input: &Input) -> Result<Instance, Error> {
    let instance = lotwise::read_with(&read_input(input)?, &mapping(input)?)?;
    print::notes(instance.notes());
    Ok(instance)
}

pub fn read_input(input: &Input) -> Result<Vec<InputFile>, Error> {
    match &input.example {
        Some(id) => Ok(vec![InputFile::new(id, catalogue::example(id)?.to_json())]),
        None => read_all(&input.inputs),
    }
}

/// The plan must pass its check.
pub fn read_plan(instance: &Instance, input: &Input, plan: &Path) -> Result<Planned, Error> {
    Planned::read(instance, &plan_files(instance, plan)?, &mapping(input)?)
}

pub fn mapping(input: &Input) -> Result<Mapping, Error> {
    let mapping = input
        .mapping
        .as_deref()
        .map(|path| Mapping::from_json(&read(path, Limits::default())?))
        .transpose()?;
    let answers = [
        (Rules::DECIMAL, &input.decimal),
        (Rules::DATES, &input.dates),
        (Rules::ENCODING, &input.encoding),
        (Rules::PLAN_START, &input.plan_start),
        (Rules::PERIOD_LENGTH, &input.period_length),
        (Rules::SHORTFALLS, &input.shortfalls),
    ];
    let flags = answers.into_iter().filter_map(|(topic, answer)| Some((topic, answer.as_deref()?)));
    let mut given = input.answer.iter().map(|(topic, answer)| (&**topic, &**answer)).chain(flags);
    let mapping = mapping.unwrap_or_default();
    let mapping = if input.accept_suggestions { mapping.accept_suggestions() } else { mapping };
    given.try_fold(mapping, |mapping, (topic, answer)| mapping.answer(topic, answer))
}

pub fn read_all(paths: &[PathBuf]) -> Result<Vec<InputFile>, Error> {
    read_within(paths, Limits::default())
}

pub fn plan_files(instance: &Instance, plan: &Path) -> Result<Vec<InputFile>, Error> {
    read_within(&[plan.to_owned()], plan_limits(instance))
}

fn read_within(paths: &[PathBuf], limits: Limits) -> Result<Vec<InputFile>, Error> {
    let mut notes = Vec::new();
    let members = members(paths, &mut notes);
    print::notes(&notes);
    members?.iter().map(|member| read(member, limits)).collect()
}

/// A folder stands for the tables in it.
pub fn members(paths: &[PathBuf], notes: &mut Vec<String>) -> Result<Vec<PathBuf>, Error> {
    let mut members = Vec::new();
    for path in paths {
        members.extend(if path.is_dir() { tables_in(path, notes)? } else { vec![path.clone()] });
    }
    if let [only] = &members[..] {
        members.extend(shared_with(only).unwrap_or_default());
    }
    Ok(members)
}

/// The files that a benchmark instance shares with its set, if they are all there.
fn shared_with(file: &Path) -> Option<Vec<PathBuf>> {
    let (name, folder) = (file.file_name()?.to_str()?, file.parent()?);
    companions(name)
        .into_iter()
        .map(|path| Some(folder.join(path)).filter(|path| path.is_file()))
        .collect()
}

fn tables_in(folder: &Path, notes: &mut Vec<String>) -> Result<Vec<PathBuf>, Error> {
    let entries =
        fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = entries.map_err(|fault| unreadable(folder, &fault))?;
    paths.retain(|path| path.is_file());
    paths.sort();
    let (chosen, note) =
        choose_in_folder(&paths.iter().map(|path| path.display().to_string()).collect::<Vec<_>>());
    notes.extend(note);
    let paths: Vec<PathBuf> = paths
        .into_iter()
        .zip(chosen)
        .filter_map(|(path, is_chosen)| is_chosen.then_some(path))
        .collect();
    if paths.is_empty() {
        return Err(Error::Usage(format!(
            "the folder {} holds no workbook, CSV or JSON file",
            folder.display()
        )));
    }
    Ok(paths)
}

/// For cells piped from the clipboard.
pub fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn read(path: &Path, limits: Limits) -> Result<InputFile, Error> {
    let (source, name): (Box<dyn Read>, String) = if is_standard_input(path) {
        (Box::new(std::io::stdin()), "standard input".to_owned())
    } else {
        let file = fs::File::open(path).map_err(|fault| unreadable(path, &fault))?;
        let name = path.display().to_string();
        limits.admit(&name, file.metadata().map_or(0, |it| it.len()))?;
        (Box::new(file), name)
    };
    let mut bytes = Vec::new();
    // One byte past the limit is enough for the library to refuse what comes through a pipe.
    source
        .take(limits.file_bytes() + 1)
        .read_to_end(&mut bytes)
        .map_err(|fault| unreadable(path, &fault))?;
    Ok(InputFile::new(name, bytes))
}

fn unreadable(path: &Path, fault: &std::io::Error) -> Error {
    Error::Usage(format!("{} cannot be read: {fault}", path.display()))
}

//! Writing instances, plans and charts, in the format that a name asks for.

use crate::arguments::Input;
use lotwise::internal::export::{self, Format};
use lotwise::internal::{present, svg};
use lotwise::{Error, InputFile, Instance, Plan};
use std::fs;
use std::path::{Path, is_separator};

enum Target {
    File(Format),
    Folder,
}

fn target(path: &Path) -> Option<Target> {
    if path.is_dir() || path.to_string_lossy().ends_with(is_separator) {
        return Some(Target::Folder);
    }
    Format::ALL.into_iter().find(|format| format.extension() == extension(path)).map(Target::File)
}

pub fn write_instance(instance: &Instance, path: &Path) -> Result<(), Error> {
    let require_readable = |bytes: usize| {
        let cause = format!(
            "at more than {} MB it could not be read again; try .xlsx or a folder",
            InputFile::MAX_BYTES >> 20
        );
        if bytes > InputFile::MAX_BYTES { Err(cannot_write(path, &cause)) } else { Ok(()) }
    };
    match target(path) {
        Some(Target::File(format)) => {
            let bytes = export::instance(instance, format)?;
            require_readable(bytes.len()).and_then(|()| write(path, bytes))
        }
        Some(Target::Folder) => {
            let files = instance.to_csv();
            files.iter().try_for_each(|(_, text)| require_readable(text.len()))?;
            write_tables(path, &files)
        }
        None if extension(path) == "mps" => write(path, instance.to_mps()?),
        None => Err(cannot_write(
            path,
            "the name must end in .xlsx, .json, .zip, .mps, or / for a folder of CSV files",
        )),
    }
}

pub fn write_plan(plan: &Plan, path: &Path) -> Result<(), Error> {
    match target(path) {
        Some(Target::Folder) => write_tables(path, &plan.to_csv()),
        Some(Target::File(format)) => write(path, export::plan(plan, format)?),
        None => write(path, plan.to_json()),
    }
}

pub fn write_charts(plan: &Plan, folder: &Path) -> Result<(), Error> {
    let views = present::all_views(plan)?;
    let charts =
        views.iter().filter_map(|view| Some((format!("{}.svg", view.id), svg::document(view)?)));
    write_folder(folder, &charts.collect::<Vec<_>>())
}

pub fn write(path: &Path, bytes: impl AsRef<[u8]>) -> Result<(), Error> {
    fs::write(path, bytes).map_err(|fault| cannot_write(path, &fault.to_string()))
}

fn write_tables(folder: &Path, files: &[(String, String)]) -> Result<(), Error> {
    let about = folder.join("about.csv");
    // An earlier instance's name and kind must not pass to this one.
    if fs::read_to_string(&about).is_ok_and(|text| text.contains("fact,value")) {
        fs::remove_file(&about).map_err(|fault| cannot_write(&about, &fault.to_string()))?;
    }
    write_folder(folder, files)
}

fn write_folder(folder: &Path, files: &[(String, String)]) -> Result<(), Error> {
    fs::create_dir_all(folder).map_err(|fault| cannot_write(folder, &fault.to_string()))?;
    files.iter().try_for_each(|(name, text)| write(&folder.join(name), text))
}

/// Fails before the run rather than after it.
pub fn require_place_for_plan(path: &Path) -> Result<(), Error> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    match target(path) {
        None if !extension(path).is_empty() => Err(cannot_write(
            path,
            "the name must end in .xlsx, .json, .zip, or / for a folder of CSV files",
        )),
        Some(Target::Folder) => require_place_for_folder(path),
        _ if folder.is_some_and(|folder| !folder.is_dir()) => {
            Err(cannot_write(path, "its folder does not exist"))
        }
        _ => Ok(()),
    }
}

pub fn require_place_for_folder(path: &Path) -> Result<(), Error> {
    let is_file = path.components().as_path().is_file();
    if is_file { Err(cannot_write(path, "it is a file, not a folder")) } else { Ok(()) }
}

pub fn refuse_overwriting(input: &Input, output: &Path) -> Result<(), Error> {
    let Ok(target) = output.canonicalize() else { return Ok(()) };
    let inputs =
        input.inputs.iter().chain(&input.mapping).filter_map(|path| path.canonicalize().ok());
    let is_touched = |path: std::path::PathBuf| {
        let is_table = |file: &Path| !["json", "mps"].contains(&extension(file).as_str());
        path == target
            || (path.parent() == Some(&target) && extension(&path) == "csv")
            || (target.parent() == Some(&path) && target.is_file() && is_table(&target))
    };
    if inputs.into_iter().any(is_touched) {
        return Err(cannot_write(output, "it is also the input; choose another name"));
    }
    Ok(())
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn cannot_write(path: &Path, cause: &str) -> Error {
    Error::Usage(format!("{} cannot be written: {cause}", path.display()))
}

//! Writing instances, plans and charts, in the format that a name asks for.

mod folder;
mod guard;
mod staged;

pub use guard::Guard;

use crate::files;
use lotwise::internal::protocol::files::Format;
use lotwise::internal::{earlier, export, plan_limits, present, svg};
use lotwise::{Error, InputFile, Instance, Plan};
use staged::Staged;
use std::fmt::Display;
use std::path::{Path, is_separator};

#[derive(Clone, Copy, PartialEq)]
enum Target {
    File(Format),
    Folder,
    Model,
}

fn target(path: &Path) -> Option<Target> {
    if path.is_dir() || path.to_string_lossy().ends_with(is_separator) {
        return Some(Target::Folder);
    }
    Format::ALL.into_iter().find(|format| format.extension() == extension(path)).map(Target::File)
}

fn instance_target(path: &Path) -> Result<Target, Error> {
    let cause = "the name must end in .xlsx, .json, .zip, .mps, or / for a folder of CSV files";
    let model = (extension(path) == "mps").then_some(Target::Model);
    target(path).or(model).ok_or_else(|| cannot_write(path, cause))
}

fn plan_target(path: &Path) -> Result<Target, Error> {
    let cause = "the name must end in .xlsx, .json, .zip, or / for a folder of CSV files";
    let unnamed = extension(path).is_empty().then_some(Target::File(Format::Json));
    target(path).or(unnamed).ok_or_else(|| cannot_write(path, cause))
}

pub fn write_instance(instance: &Instance, path: &Path) -> Result<(), Error> {
    let require_readable = |files: &[InputFile], remedy: &str| match export::excess(files) {
        Some(cause) => {
            Err(cannot_write(path, format!("it could not be read again, since {cause}{remedy}")))
        }
        None => Ok(()),
    };
    match instance_target(path)? {
        Target::File(format) => {
            let bytes = export::instance(instance, format)?;
            let remedy = if format == Format::Workbook { "" } else { "; try .xlsx" };
            require_readable(&[InputFile::new(path.to_string_lossy(), &*bytes)], remedy)?;
            write(path, bytes)
        }
        Target::Folder => {
            let tables = instance.to_csv();
            let files = tables.iter().map(|(name, text)| InputFile::new(name, &**text));
            require_readable(&files.collect::<Vec<_>>(), "; try .xlsx")?;
            folder::write_tables(path, &tables, &earlier::instance_files())
        }
        Target::Model => write(path, instance.to_mps()?),
    }
}

pub fn write_plan(plan: &Plan, path: &Path) -> Result<(), Error> {
    match plan_target(path)? {
        Target::File(format) => write(path, export::plan(plan, format)?),
        _ => folder::write_tables(path, &plan.to_csv(), &earlier::plan_files()),
    }
}

/// Whether writing there could replace a plan.
pub fn may_hold_a_plan(path: &Path, instance: &Instance) -> bool {
    let paths = match path.is_dir() {
        true => folder::named_as(path, &earlier::plan_files()),
        false => staged::stored_at(path).into_iter().collect(),
    };
    let read = paths.iter().map(|path| files::read(path, plan_limits(instance)));
    let read: Result<Vec<InputFile>, Error> = read.collect();
    read.map_or(true, |files| earlier::may_be_a_plan(&files, instance))
}

pub fn write_charts(plan: &Plan, path: &Path) -> Result<(), Error> {
    let views = present::all_views(plan)?;
    let charts =
        views.iter().filter_map(|view| Some((format!("{}.svg", view.id), svg::document(view)?)));
    folder::write(path, &charts.collect::<Vec<_>>())
}

pub fn write(path: &Path, bytes: impl AsRef<[u8]>) -> Result<(), Error> {
    Staged::new(path, bytes.as_ref())
        .and_then(Staged::commit)
        .map_err(|fault| cannot_write(path, fault))
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn cannot_write(path: &Path, cause: impl Display) -> Error {
    Error::Usage(format!("{} cannot be written: {cause}", path.display()))
}

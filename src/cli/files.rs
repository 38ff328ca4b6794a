//! Reading and writing the files named on the command line.

use lotwise::{Error, InputFile, Instance};
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

pub fn read(path: &Path) -> Result<InputFile, Error> {
    let mut bytes = Vec::new();
    // One byte past the limit is enough for the library to refuse the file.
    let most = InputFile::MAX_BYTES as u64 + 1;
    fs::File::open(path)
        .and_then(|file| file.take(most).read_to_end(&mut bytes))
        .map_err(|error| Error::Usage(format!("{} cannot be read: {error}", path.display())))?;
    Ok(InputFile::new(path.display().to_string(), bytes))
}

pub fn read_instance(paths: &[PathBuf]) -> Result<Instance, Error> {
    lotwise::read(&paths.iter().map(|path| read(path)).collect::<Result<Vec<_>, _>>()?)
}

pub fn write(path: &Path, text: &str) -> Result<(), Error> {
    fs::write(path, text).map_err(|error| cannot_write(path, &error.to_string()))
}

pub fn write_instance(instance: &Instance, path: &Path) -> Result<(), Error> {
    match extension(path).as_str() {
        "json" => write(path, &instance.to_json()),
        "mps" => write(path, &instance.to_mps()?),
        _ => Err(cannot_write(path, "the name must end in .json or .mps")),
    }
}

/// Fails before the run rather than after it.
pub fn require_place_for_plan(path: &Path) -> Result<(), Error> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    if path.is_dir() || !["json", ""].contains(&extension(path).as_str()) {
        Err(cannot_write(path, "a plan is written to a file whose name ends in .json"))
    } else if folder.is_some_and(|folder| !folder.is_dir()) {
        Err(cannot_write(path, "its folder does not exist"))
    } else {
        Ok(())
    }
}

pub fn refuse_overwriting(inputs: &[PathBuf], output: &Path) -> Result<(), Error> {
    let Ok(target) = output.canonicalize() else { return Ok(()) };
    if inputs.iter().any(|input| input.canonicalize().is_ok_and(|input| input == target)) {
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

//! Writing the files of a folder together.

use super::staged::{Staged, stored_at};
use super::{cannot_write, extension};
use crate::print;
use lotwise::Error;
use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

/// No file is replaced until all are written.
pub fn write(folder: &Path, files: &[(String, String)]) -> Result<(), Error> {
    let is_new = !folder.exists();
    fs::create_dir_all(folder).map_err(|fault| cannot_write(folder, fault))?;
    let staged = files.iter().map(|(name, text)| {
        let path = folder.join(name);
        let file = Staged::new(&path, text.as_bytes()).map_err(|fault| cannot_write(&path, fault));
        Ok((file?, path))
    });
    let staged: Result<Vec<_>, Error> = staged.collect();
    if staged.is_err() && is_new {
        drop(fs::remove_dir(folder));
    }
    let commit =
        |(file, path): (Staged, PathBuf)| file.commit().map_err(|it| cannot_write(&path, it));
    staged?.into_iter().try_for_each(commit)
}

/// A folder is read whole, so an earlier output's other tables must go. `earlier` has the names and
/// first lines by which they are told from the user's own files.
pub fn write_tables(
    folder: &Path,
    tables: &[(String, String)],
    earlier: &[(String, String)],
) -> Result<(), Error> {
    write(folder, tables)?;
    let mut others = files_in(folder, "csv");
    others.retain(|path| tables.iter().all(|(name, _)| !path.ends_with(name)));
    for path in others {
        let line = first_line(&path);
        if earlier.iter().any(|(name, first)| path.ends_with(name) && line == *first) {
            fs::remove_file(&path).map_err(|fault| cannot_write(&path, fault))?;
        } else {
            print::notes(&[format!("{} stays, and is read with its folder.", path.display())]);
        }
    }
    Ok(())
}

fn first_line(path: &Path) -> String {
    let line = File::open(path).ok().and_then(|file| BufReader::new(file).lines().next()?.ok());
    line.unwrap_or_default().replace(['\u{FEFF}', '"'], "")
}

pub fn files_in(folder: &Path, ending: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    paths.filter(|path| extension(path) == ending && path.is_file()).collect()
}

/// Those of the files that the folder has.
pub fn named_as(folder: &Path, files: &[(String, String)]) -> Vec<PathBuf> {
    let mut paths = files_in(folder, "csv");
    paths.retain(|it| files.iter().any(|(name, _)| it.ends_with(name)) && stored_at(it).is_some());
    paths
}

//! Tests the places of a command's outputs, before any work that would else be lost.

use super::staged::{Staged, folder_of, place_of, stored_at, temporary_in};
use super::{Target, cannot_write, folder, instance_target, plan_target};
use crate::arguments::{Force, Input};
use crate::files;
use lotwise::Error;
use lotwise::internal::earlier;
use same_file::Handle;
use std::path::{Path, PathBuf};

#[derive(Default)]
pub struct Guard {
    is_forced: bool,
    /// The files and folders that the command reads.
    inputs: Vec<PathBuf>,
    /// Each output so far, with the ending of its files if it is a folder.
    outputs: Vec<(PathBuf, Option<&'static str>)>,
}

impl Guard {
    pub fn new(force: Force) -> Self {
        Self { is_forced: force.force, ..Self::default() }
    }

    pub fn of(input: &Input, force: Force) -> Self {
        let mut guard = Self::new(force);
        guard.protect(input.inputs.iter().chain(&input.mapping));
        guard
    }

    /// Further inputs, which the outputs after this must not replace.
    pub fn protect<'a>(&mut self, paths: impl IntoIterator<Item = &'a PathBuf>) -> &mut Self {
        for path in paths {
            // What cannot be read is reported by the reading.
            let members = files::members(std::slice::from_ref(path), &mut Vec::new());
            self.inputs.extend(members.into_iter().flatten().chain([path.clone()]));
        }
        self
    }

    pub fn instance(&mut self, path: &Path) -> Result<(), Error> {
        self.tables(path, instance_target(path)?)
    }

    pub fn plan(&mut self, path: &Path) -> Result<(), Error> {
        self.tables(path, plan_target(path)?)
    }

    /// What is there may be a template that has since been filled in.
    pub fn template(&mut self, path: &Path) -> Result<(), Error> {
        let there = stored_at(path).or(folder::named_as(path, &earlier::instance_files()).pop());
        match there.filter(|_| !self.is_forced) {
            Some(file) => Err(needs_force(path, &format!("{} exists", file.display()))),
            None => self.instance(path),
        }
    }

    pub fn charts(&mut self, path: &Path) -> Result<(), Error> {
        self.folder(path, "svg")
    }

    pub fn file(&mut self, path: &Path) -> Result<(), Error> {
        let Some(place) = place_of(path) else { return Ok(()) };
        if super::target(path) == Some(Target::Folder) {
            return Err(cannot_write(path, "it is a folder, not a file"));
        }
        if !folder_of(&place).is_dir() {
            return Err(cannot_write(path, "its folder does not exist"));
        }
        self.spare_inputs(path, &place)?;
        self.claim(path, &place, None)?;
        Staged::new(path, &[]).map(drop).map_err(|fault| cannot_write(path, fault))
    }

    fn tables(&mut self, path: &Path, target: Target) -> Result<(), Error> {
        if target != Target::Folder {
            return self.file(path);
        }
        self.spare_inputs(path, path)?;
        self.folder(path, "csv")
    }

    fn folder(&mut self, path: &Path, ending: &'static str) -> Result<(), Error> {
        let nearest = path.components().as_path().ancestors().find(|it| it.exists());
        let nearest = nearest.unwrap_or(Path::new("."));
        if !nearest.is_dir() {
            let cause = format!("{} is a file, not a folder", nearest.display());
            return Err(cannot_write(path, cause));
        }
        folder::files_in(path, ending).iter().try_for_each(|file| self.spare_inputs(path, file))?;
        self.claim(path, path, Some(ending))?;
        temporary_in(nearest).map(drop).map_err(|fault| cannot_write(path, fault))
    }

    fn spare_inputs(&self, output: &Path, touched: &Path) -> Result<(), Error> {
        let Some(touched) = identity(touched).filter(|_| !self.is_forced) else { return Ok(()) };
        let is_touched = |input: &&PathBuf| {
            let input = if files::is_standard_input(input) {
                Handle::stdin().ok()
            } else {
                identity(input)
            };
            input.as_ref() == Some(&touched)
        };
        self.inputs.iter().find(is_touched).map_or(Ok(()), |input| {
            Err(needs_force(output, &format!("it is also the input {}", input.display())))
        })
    }

    fn claim(
        &mut self,
        path: &Path,
        place: &Path,
        ending: Option<&'static str>,
    ) -> Result<(), Error> {
        let folder = folder_of(place).canonicalize().ok();
        let named = folder.zip(place.file_name()).map(|(folder, name)| folder.join(name));
        let place = place.canonicalize().ok().or(named).unwrap_or_else(|| place.to_owned());
        let claim = (place, ending);
        if self.outputs.contains(&claim) {
            return Err(cannot_write(path, "another output goes there too; choose another name"));
        }
        self.outputs.push(claim);
        Ok(())
    }
}

/// The same for all names of a file or folder. A pipe has none, since opening it would wait.
fn identity(path: &Path) -> Option<Handle> {
    (path.is_file() || path.is_dir()).then(|| Handle::from_path(path).ok())?
}

fn needs_force(path: &Path, cause: &str) -> Error {
    cannot_write(path, format!("{cause}; choose another name, or give --force"))
}

//! A file is written beside its place and then renamed, so that a failure leaves the old one whole.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// Dropped without [`Self::commit`], it leaves nothing behind.
pub struct Staged<'a> {
    bytes: &'a [u8],
    place: PathBuf,
    way: Way,
}

enum Way {
    Rename(NamedTempFile),
    /// For a file that may be changed, in a folder that may not.
    InPlace,
    /// For a pipe or a device.
    Stream,
}

impl<'a> Staged<'a> {
    pub fn new(path: &Path, bytes: &'a [u8]) -> io::Result<Self> {
        let Some(place) = place_of(path) else {
            return Ok(Self { bytes, place: path.to_owned(), way: Way::Stream });
        };
        // A rename would pass over the write protection of the old file.
        let old = match OpenOptions::new().write(true).open(&place) {
            Err(fault) if fault.kind() == ErrorKind::NotFound => None,
            opened => Some(opened?.metadata()?),
        };
        let way = match temporary_in(folder_of(&place)) {
            Err(fault) if old.is_some() && is_fixed_in_place(&fault) => Way::InPlace,
            made => {
                let mut new = made?;
                old.iter().for_each(|old| take_over_rights(new.as_file(), old));
                new.as_file_mut().write_all(bytes)?;
                new.as_file().sync_all()?;
                Way::Rename(new)
            }
        };
        Ok(Self { bytes, place, way })
    }

    pub fn commit(self) -> io::Result<()> {
        let Self { bytes, place, way } = self;
        match way {
            Way::Rename(new) => match new.persist(&place).map_err(io::Error::from) {
                Err(fault) if is_fixed_in_place(&fault) => fs::write(place, bytes),
                renamed => renamed.map(drop),
            },
            Way::InPlace => fs::write(place, bytes),
            Way::Stream => OpenOptions::new().append(true).open(place)?.write_all(bytes),
        }
    }
}

/// Such as a single file that is mounted into a container.
fn is_fixed_in_place(fault: &io::Error) -> bool {
    use ErrorKind::{PermissionDenied, ReadOnlyFilesystem, ResourceBusy};
    matches!(fault.kind(), PermissionDenied | ReadOnlyFilesystem | ResourceBusy)
}

/// It is hidden, so reading the folder skips it, and has the rights of any new file.
pub fn temporary_in(folder: &Path) -> io::Result<NamedTempFile> {
    tempfile::Builder::new().prefix(".lotwise-").make_in(folder, |path| File::create_new(path))
}

/// As far as the user and the file system allow.
fn take_over_rights(new: &File, old: &Metadata) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        drop(fchown(new, None, Some(old.gid())));
        drop(fchown(new, Some(old.uid()), None));
    }
    drop(new.set_permissions(old.permissions()));
}

/// Where a path's links lead, even if no file is there yet. `None` for a stream.
pub fn place_of(path: &Path) -> Option<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut place = path.to_owned();
    for _ in 0..MOST_LINKS {
        // Standard output may lead on to a file, which the shell holds open.
        if place.starts_with("/dev/fd") || place.starts_with("/proc/self/fd") {
            return None;
        }
        let Ok(next) = place.read_link() else { break };
        place = folder_of(&place).join(next);
    }
    let is_stream = path.metadata().is_ok_and(|it| !it.is_file() && !it.is_dir());
    (!is_stream).then_some(place)
}

/// The file that writing there would replace, unless it is empty.
pub fn stored_at(path: &Path) -> Option<PathBuf> {
    place_of(path).filter(|place| place.metadata().is_ok_and(|it| it.is_file() && it.len() > 0))
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

//! Public benchmark formats.

mod multilsb;
mod suerie;
mod tempelmeier;
pub(super) mod trigeiro;

use crate::tables::files::FileSet;

pub(super) const FILE_SETS: &[FileSet] = &[
    FileSet { read: suerie::read, companions: &[] },
    FileSet { read: tempelmeier::read, companions: &[] },
    FileSet {
        read: multilsb::read,
        companions: &[("demand.txt", "../multilsb_data.txt"), ("demand.txt", "../periods.txt")],
    },
];

//! Where a project is kept, and whether its latest changes are there.

use crate::address::Address;
use crate::storage::Fault;

/// Where a project is found again.
#[derive(Clone, Debug, PartialEq)]
pub struct Home {
    /// An example is saved only once the user changes it, and then moves to a new one.
    pub address: Address,
    pub kept: Kept,
    /// Of the stored project that this one continues.
    pub(in crate::session) revision: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kept {
    No,
    Saving,
    Yes,
    Failed { fault: Fault, is_downloaded: bool },
}

impl Home {
    pub(in crate::session) fn at(address: Address) -> Self {
        Self { address, kept: Kept::No, revision: 0 }
    }
}

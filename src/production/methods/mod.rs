//! The methods for production, and the parts they share.

mod auto;
mod backward_fill;
mod item_blocks;
mod least_overload;
mod levels;
pub(super) mod lot_for_lot;
mod mip;
pub(super) mod model;
mod needs;
mod replan;
mod shortfall;
mod wagner_whitin;

use super::Instance;
use crate::kind::{Method, MethodInfo};

pub(super) const METHODS: &[Method<Instance>] = &[
    Method {
        info: MethodInfo {
            name: "auto",
            paper: "our own",
            applies: "Any instance. The default, and the best we have",
        },
        run: auto::run,
    },
    Method {
        info: MethodInfo {
            name: "lot-for-lot",
            paper: "the textbook rule",
            applies: "Where each period's demand fits that period. Savings are quoted against it",
        },
        run: lot_for_lot::run,
    },
    Method {
        info: MethodInfo {
            name: "mip",
            paper: "Denizel and Süral (2006)",
            applies: "Small instances: the exact model, solved by microlp",
        },
        run: mip::run,
    },
];

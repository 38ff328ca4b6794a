//! The methods for reprocessing, and the parts they share.

mod auto;
mod column_generation;
mod device_blocks;
mod device_network;
mod draft;
pub(super) mod first_come;
mod limits;
mod load_mix;
mod mip;
pub(super) mod model;
mod opening;
mod order_search;
mod pinned;
mod whole_units;

use super::Instance;
use crate::kind::{Method, MethodInfo};

const PAPER: &str = "Rickers and Sahling (2024)";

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
            name: "column-generation",
            paper: PAPER,
            applies: "Any instance: a bound, then fix the settled orders and solve the rest",
        },
        run: column_generation::run,
    },
    Method {
        info: MethodInfo {
            name: "first-come",
            paper: PAPER,
            applies: "Any instance: wash returns as they come. Savings are quoted against it",
        },
        run: first_come::run,
    },
    Method {
        info: MethodInfo {
            name: "mip",
            paper: PAPER,
            applies: "Small instances: the exact model, solved by microlp",
        },
        run: mip::run,
    },
];

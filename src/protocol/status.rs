//! The four ways in which a run can end.

use serde::{Deserialize, Serialize};
use std::fmt;

/// What a run found out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Status {
    /// The bound is within a relative 1e-6 of the cost, and no plan misses less of its goals.
    Optimal,
    /// The plan passed the checker; a cheaper one may exist.
    Feasible,
    /// It is proved that no plan exists.
    Infeasible,
    /// No plan was found within the limit, and nothing is proved.
    NoPlan,
}

/// As in a JSON plan.
impl fmt::Display for Status {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
            Self::Infeasible => "infeasible",
            Self::NoPlan => "no_plan",
        })
    }
}

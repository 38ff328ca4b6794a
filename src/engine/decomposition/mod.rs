//! Branch and price, for problems that fall apart into small blocks once a few shared limits are
//! priced: one block per item or device, coupled only by machines and stores.
//!
//! A kind says how to plan one block at given prices ([`Blocks`]). This module finds the prices,
//! which give a true bound, and then whole decisions, which give plans.

mod basis;
mod blocks;
mod branching;
mod dive;
mod improve;
mod master;
mod neighbourhood;
mod node_queue;
mod pool;
mod relaxation;
mod solver;
mod splits;
mod warm_up;

pub(crate) use blocks::{Blocks, Column, Decision, Effort, Limit, Mix, Range};
pub(crate) use solver::Solver;
pub(crate) use warm_up::bound_without_limits;

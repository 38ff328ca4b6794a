//! The paper's method: column generation for a bound; then fix the orders of every device that it
//! settled, and solve the rest, first with the loads rounded down and then with them free.

use super::auto::{self, POLISH_FROM};
use super::device_blocks::DeviceBlocks;
use crate::engine::Search;
use crate::engine::decomposition::{Range, Solver};
use crate::reprocessing::{Instance, Plan};

/// The paper's share of the time limit for the phase with fixed loads.
const FIXED_LOADS_SHARE: f64 = 0.1;

pub(super) fn run(instance: &Instance, search: &mut Search<Plan>) {
    let Some(mut solver) = auto::start(instance, search) else { return };
    let fix_rounded_down =
        |solver: &mut Solver<DeviceBlocks>, block: usize| -> Vec<(usize, usize, Range)> {
            let means = solver.root_means(block).to_vec().into_iter().enumerate();
            let fixed = |(at, mean): (usize, f64)| {
                (block, at, solver.restrict(block, at, Range::only((mean + 1e-6) as i32)))
            };
            means.map(fixed).collect()
        };
    for device in 0..instance.devices.len() {
        if solver.root_means(device).iter().all(|mean| mean.fract() == 0.0) {
            fix_rounded_down(&mut solver, device);
        }
    }
    let shifts = solver.blocks().shift_blocks();
    let free_loads: Vec<_> =
        shifts.flat_map(|shift| fix_rounded_down(&mut solver, shift)).collect();
    let until = search.after(FIXED_LOADS_SHARE);
    solver.dive(search);
    solver.improve(search, |search| search.budget.share_used() < until);

    for (shift, programme, range) in free_loads {
        solver.restrict(shift, programme, range);
    }
    solver.dive(search);
    solver.improve(search, |search| search.budget.share_used() < POLISH_FROM);
    solver.blocks().polish(search);
}

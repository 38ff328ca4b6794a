//! What every plan pays, however well its trays are shared.

use crate::trays::instance::{Need, Prices};
use crate::trays::methods::packing::unpinned_needs;
use crate::trays::methods::problem::{Problem, Size};

pub(super) struct Floor {
    /// Opening the fewest trays, sterilizing only what is needed, and owning only the instruments
    /// of their busiest day.
    pub unavoidable: f64,
    /// By surgery, its part of `unavoidable` without the owning.
    pub use_costs: Vec<f64>,
    fewest_copies: f64,
    fewest_types: f64,
    /// By surgery, the fewest trays that it can open.
    pub fewest_trays: Vec<usize>,
    /// By surgery, the most trays whose opening may be counted in `unavoidable`.
    pub counted_trays: Vec<usize>,
}

impl Floor {
    pub fn new(problem: &Problem) -> Self {
        let instance = problem.instance;
        let mut fewest_trays = vec![0; instance.surgeries.len()];
        let (mut counted_trays, mut unavoidable) = (fewest_trays.clone(), 0.0);
        let mut use_costs = vec![0.0; fewest_trays.len()];
        let mut opened = vec![0.0; instance.days.len()];
        for &surgery in &problem.scheduled {
            let (cost, fewest, counted) = cheapest_use(problem, surgery, &problem.needs[surgery]);
            (fewest_trays[surgery], counted_trays[surgery]) = (fewest, counted);
            (unavoidable, use_costs[surgery]) = (unavoidable + cost, cost);
            for &(day, count) in &instance.surgeries[surgery].by_day {
                opened[day] += fewest as f64 * f64::from(count);
            }
        }
        let mut one_of_each = Size::default();
        for at in problem.needed() {
            let unit = &problem.units[at];
            one_of_each = one_of_each + unit.size * f64::from(!unit.may_be_wrapped);
            if unit.owning > 0.0 {
                unavoidable += unit.owning * busiest_need(problem, at);
            }
        }
        let types = problem.trays_to_hold(one_of_each);
        let copies = opened.into_iter().fold(types, f64::max);
        Self {
            unavoidable,
            use_costs,
            fewest_copies: copies,
            fewest_types: types,
            fewest_trays,
            counted_trays,
        }
    }

    /// Owning the trays that the busiest day opens, in the fewest types.
    pub fn busiest_day(&self, prices: &Prices) -> f64 {
        self.fewest_copies * prices.copy + self.fewest_types * prices.tray_type
    }
}

/// What the pinned trays cost as they are pinned, and the least for the needs that they leave.
pub(super) fn around_pins(problem: &Problem) -> f64 {
    let instance = problem.instance;
    let of_tray = |tray| {
        let per_copy = instance.copy_cost(tray);
        let per_opening = problem.opening_cost + instance.sum_over(tray, |it| it.sterilizing_cost);
        instance.prices.tray_type
            + instance.busiest_day(tray).max(tray.copies) * per_copy
            + instance.openings(tray) * per_opening
    };
    let of_the_rest = |&surgery: &usize| {
        let left = unpinned_needs(problem, surgery).into_iter().filter_map(|(at, quantity)| {
            Some(Need { quantity, ..*instance.surgeries[surgery].need(at)? })
        });
        cheapest_use(problem, surgery, &left.collect::<Vec<_>>()).0
    };
    instance.pinned.iter().map(of_tray).chain(problem.scheduled.iter().map(of_the_rest)).sum()
}

/// In trays or wrapped alone, no fewer can be owned.
fn busiest_need(problem: &Problem, instrument: usize) -> f64 {
    let mut needed = vec![0.0; problem.instance.days.len()];
    for &(surgery, quantity) in &problem.needed_by[instrument] {
        for &(day, count) in &problem.instance.surgeries[surgery].by_day {
            needed[day] += f64::from(quantity) * f64::from(count);
        }
    }
    needed.into_iter().fold(0.0, f64::max)
}

/// The least that a surgery's operations cost, the fewest trays it can open, and the most that
/// this cost counts. Peel packs may take the place of trays.
fn cheapest_use(problem: &Problem, surgery: usize, needs: &[Need]) -> (f64, usize, usize) {
    let (mut cheapest, mut in_trays, mut either) = (0.0, Size::default(), Vec::new());
    for need in needs {
        let (unit, quantity) = (&problem.units[need.instrument], f64::from(need.quantity));
        let price = problem.instance.instruments[need.instrument].peel_pack_cost;
        let wrapped = price.map_or(f64::INFINITY, |price| price * need.use_share);
        let in_tray = if problem.fits(unit.size) { unit.sterilizing } else { f64::INFINITY };
        cheapest += quantity * wrapped.min(in_tray);
        if price.is_none() {
            in_trays = in_trays + unit.size * quantity;
        } else if wrapped > in_tray {
            either.push((unit.size * quantity, quantity * (wrapped - in_tray)));
        }
    }
    let fewest = problem.trays_to_hold(in_trays) as usize;
    let all = either.iter().fold(in_trays, |sum, &(size, _)| sum + size);
    let most = problem.trays_to_hold(all) as usize;
    let with_trays = |trays: usize| {
        let by_limit = (0..3).map(|limit| {
            let room = problem.room.figures()[limit];
            let beyond =
                if trays == 0 { f64::INFINITY } else { all.figures()[limit] - trays as f64 * room };
            cheapest_to_wrap(
                either.iter().map(|(size, extra)| (size.figures()[limit], *extra)),
                beyond,
            )
        });
        trays as f64 * problem.opening_cost + by_limit.fold(0.0, f64::max)
    };
    let least = (fewest..=most).map(with_trays).fold(f64::INFINITY, f64::min);
    (problem.operations(surgery) * (cheapest + least), fewest, most)
}

/// Of things with a size and an extra cost, parts of which may be taken, until `wanted` is reached.
fn cheapest_to_wrap(things: impl Iterator<Item = (f64, f64)>, mut wanted: f64) -> f64 {
    let mut things: Vec<(f64, f64)> = things.filter(|&(size, _)| size > 0.0).collect();
    things.sort_by(|a, b| (a.1 / a.0).total_cmp(&(b.1 / b.0)));
    let mut cost = 0.0;
    for (size, extra) in things {
        cost += extra * (wanted / size).clamp(0.0, 1.0);
        wanted -= size;
    }
    cost
}

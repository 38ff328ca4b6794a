//! Cuts against changeovers that go round in a circle, which no machine's opening setup leads to.

use super::flows::{Flows, PoolPeriod};
use crate::engine::simplex::Cut;

const LEAST_VIOLATION: f64 = 0.02;

pub fn broken(flows: &Flows, values: &[f64]) -> Vec<Cut> {
    let shifts = flows.pools.iter().filter(|pool| pool.has_pairs).flat_map(|pool| &pool.shifts);
    let mut cuts = Vec::new();
    for shift in shifts {
        let mut is_covered = vec![false; shift.entered.len()];
        for (place, &entered) in shift.entered.iter().enumerate() {
            if is_covered[place] || flows.linear.upper(entered) > 1.0 {
                continue;
            }
            let Some(is_cut_off) = cut_off_with(shift, place, values) else { continue };
            let ways_in = shift
                .arcs
                .iter()
                .filter(|arc| is_cut_off[arc.to] && arc.from.is_none_or(|from| !is_cut_off[from]));
            let openings = shift.opening.iter().zip(&is_cut_off).filter(|it| *it.1).map(|it| *it.0);
            let terms = ways_in.map(|arc| arc.count).chain(openings).map(|it| (it, -1.0));
            cuts.push(Cut { terms: terms.chain([(entered, 1.0)]).collect(), limit: 0.0 });
            is_covered
                .iter_mut()
                .zip(is_cut_off)
                .for_each(|(is_covered, is_cut_off)| *is_covered |= is_cut_off);
        }
    }
    cuts
}

/// The places behind the narrowest cut, if less can flow from the opening to this place than enters
/// it.
fn cut_off_with(shift: &PoolPeriod, target: usize, values: &[f64]) -> Option<Vec<bool>> {
    let (source, mut missing) = (shift.entered.len(), shift.entered[target].value(values));
    if missing < LEAST_VIOLATION {
        return None;
    }
    let mut room = vec![vec![0.0; source + 1]; source + 1];
    shift.opening.iter().enumerate().for_each(|(place, it)| room[source][place] = it.value(values));
    shift
        .arcs
        .iter()
        .for_each(|arc| room[arc.from.unwrap_or(source)][arc.to] += arc.count.value(values));
    while missing >= LEAST_VIOLATION {
        // From the target backwards, each place with the next on its way there.
        let (mut next, mut reached, mut done) = (vec![None; source + 1], vec![target], 0);
        next[target] = Some(target);
        while let Some(&to) = reached.get(done) {
            for (from, next) in next
                .iter_mut()
                .enumerate()
                .filter(|(from, next)| next.is_none() && room[*from][to] > 1e-6)
            {
                *next = Some(to);
                reached.push(from);
            }
            done += 1;
        }
        if next[source].is_none() {
            return Some(next[..source].iter().map(Option::is_some).collect());
        }
        let way: Vec<usize> =
            std::iter::successors(Some(source), |&at| next[at].filter(|_| at != target)).collect();
        let flow = way.windows(2).map(|step| room[step[0]][step[1]]).fold(missing, f64::min);
        for step in way.windows(2) {
            room[step[0]][step[1]] -= flow;
            room[step[1]][step[0]] += flow;
        }
        missing -= flow;
    }
    None
}

//! The cheapest extra copies with which few enough of the simulated operations are short.

use super::draws::{Lack, Shortages};
use crate::engine::linear::{LinearModel, MipRun, Variable};
use crate::engine::{Budget, Incumbent, Random, Search};
use crate::report::Verdict;
use std::collections::BTreeMap;

const MOST_LACKS_FOR_A_PROOF: usize = 1_500;
const WORK_FOR_A_PROOF: u64 = 1_500;

/// By tray, and whether it is proved that no others cost less.
pub(super) fn cheapest(shortages: &Shortages, prices: &[f64], most_short: f64) -> (Vec<u32>, bool) {
    let check = |extra: &Vec<u32>| {
        let cost = extra.iter().zip(prices).map(|(&copies, price)| f64::from(copies) * price).sum();
        let (mut verdict, short) = (
            Verdict { costs: vec![("Copies", cost)], ..Verdict::default() },
            shortages.short(extra),
        );
        if short > most_short {
            verdict.reject("service level", String::new(), "", (short, most_short));
        }
        verdict
    };
    let mut ignore = |_: &Incumbent<Vec<u32>>| {};
    let mut search =
        Search::new(Budget::new(None, Some(WORK_FOR_A_PROOF)), Random::new(1), &check, &mut ignore);
    let by_merit = by_merit(shortages, prices, most_short);
    search.offer(by_merit.clone());
    if shortages.lacks.len() <= MOST_LACKS_FOR_A_PROOF && !search.is_over() {
        solve_exactly(shortages, prices, most_short, &by_merit, &mut search);
    }
    let incumbent = search.finish();
    let is_proved = incumbent.is_optimal();
    (incumbent.best.map_or(by_merit, |(extra, _)| extra), is_proved)
}

/// Adds what serves most operations for its price, and then takes back what can be spared.
fn by_merit(shortages: &Shortages, prices: &[f64], most_short: f64) -> Vec<u32> {
    let (mut extra, mut open) = (vec![0; prices.len()], shortages.lacks.clone());
    loop {
        let too_many = open.values().sum::<f64>() - most_short;
        let merit = |(lack, &operations): (&Lack, &f64)| {
            let parts = lack
                .iter()
                .filter(|_| lack.len() > 1)
                .filter_map(|&part| open.get([part].as_slice()));
            let price: f64 =
                lack.iter().map(|&(tray, copies)| prices[tray] * f64::from(copies)).sum();
            (operations + parts.sum::<f64>()).min(too_many) / (price + 1e-9)
        };
        let best =
            open.iter().map(|entry| (merit(entry), entry.0)).max_by(|a, b| a.0.total_cmp(&b.0));
        let Some(added) = best.filter(|_| too_many > 0.0).map(|(_, lack)| lack.clone()) else {
            break;
        };
        added.iter().for_each(|&(tray, copies)| extra[tray] += copies);
        let mut left = BTreeMap::new();
        for (mut lack, operations) in open {
            for (tray, copies) in &mut lack {
                *copies = copies
                    .saturating_sub(added.iter().find(|it| it.0 == *tray).map_or(0, |it| it.1));
            }
            lack.retain(|&(_, copies)| copies > 0);
            if !lack.is_empty() {
                *left.entry(lack).or_default() += operations;
            }
        }
        open = left;
    }
    let mut dearest_first: Vec<usize> = (0..prices.len()).collect();
    dearest_first.sort_by(|&a, &b| prices[b].total_cmp(&prices[a]));
    for tray in dearest_first {
        while extra[tray] > 0 {
            extra[tray] -= 1;
            if shortages.short(&extra) > most_short {
                extra[tray] += 1;
                break;
            }
        }
    }
    extra
}

fn solve_exactly(
    shortages: &Shortages,
    prices: &[f64],
    most_short: f64,
    start: &[u32],
    search: &mut Search<Vec<u32>>,
) {
    let mut model = LinearModel::default();
    // By tray, whether it gets a first extra copy, a second, and so on.
    let mut copies: Vec<Vec<Variable>> = vec![Vec::new(); prices.len()];
    let mut served = Vec::new();
    let all_short: f64 = shortages.lacks.values().sum();
    for (at, (lack, operations)) in shortages.lacks.iter().enumerate() {
        for &(tray, lacking) in lack {
            for count in copies[tray].len()..lacking as usize {
                let next = model.add_integer(format!("copy_{tray}_{count}"), prices[tray], 1.0);
                if let Some(&last) = copies[tray].last() {
                    model.at_most(
                        format!("order_{tray}_{count}"),
                        [(next, 1.0), (last, -1.0)],
                        0.0,
                    );
                }
                copies[tray].push(next);
            }
        }
        let needed: Vec<Variable> =
            lack.iter().map(|&(tray, lacking)| copies[tray][lacking as usize - 1]).collect();
        let is_served = if let [only] = needed[..] {
            only
        } else {
            model.add_continuous(format!("served_{at}"), 0.0, f64::INFINITY)
        };
        for (part, copy) in needed.into_iter().enumerate() {
            model.at_most(format!("needs_{at}_{part}"), [(is_served, 1.0), (copy, -1.0)], 0.0);
        }
        served.push((is_served, -operations));
    }
    model.at_most("level", served, most_short.floor() - all_short);
    let values = copies.iter().zip(start).flat_map(|(copies, &extra)| {
        (0..).zip(copies).map(move |(count, &copy)| (copy, f64::from(count < extra)))
    });
    let to_plan = |solution: &[f64]| {
        let count = |copies: &Vec<Variable>| {
            copies.iter().filter(|copy| copy.value(solution) > 0.5).count() as u32
        };
        copies.iter().map(count).collect()
    };
    MipRun { model: &model, start: values.collect(), most_steps: u64::MAX, to_plan: &to_plan }
        .run(search);
}

//! The production shifting of Poursabzi, Mohammadi and Naderi. An item has one lot in a period,
//! which passes its whole route there. Lots are moved until they fit, and then while that saves.

mod shop;

use super::begin;
use crate::engine::Search;
use crate::sequencing::methods::offer;
use crate::sequencing::{Instance, Plan};
use shop::{Move, Shop};

const ITERATIONS: usize = 20;
const DUST: f64 = 1e-7;

pub fn run(instance: &Instance, search: &mut Search<Plan>) {
    if !begin(instance, search) {
        return;
    }
    let (mut least, mut is_first) = (f64::INFINITY, true);
    while !search.is_over() {
        let mut shop = Shop::new(instance, is_first || search.random.chance(0.5));
        is_first = false;
        for _ in 0..ITERATIONS {
            if smooth(&mut shop, search) {
                improve(&mut shop, search);
                if shop.cost() < least {
                    least =
                        offer(instance, shop.sequences(), search).map_or(least, |_| shop.cost());
                }
            }
            merge(&mut shop, search);
        }
    }
}

/// The moves out of a period towards the item's neighbouring lot, each as large as stock allows.
fn moves(shop: &Shop, from: usize, is_backward: bool) -> Vec<Move> {
    let mut moves = Vec::new();
    for (item, lots) in shop.lots.iter().enumerate().filter(|(_, lots)| lots[from] > DUST) {
        let targets: Vec<usize> =
            if is_backward { (0..from).rev().collect() } else { (from + 1..lots.len()).collect() };
        for to in targets {
            moves.push(Move { item, from, to, quantity: shop.movable(item, from, to) });
            if lots[to] > DUST {
                break;
            }
        }
    }
    moves.retain(|it| it.quantity > DUST);
    moves
}

/// Returns whether every period fits.
fn smooth(shop: &mut Shop, search: &mut Search<Plan>) -> bool {
    let periods = shop.excesses.len();
    for cycle in 1..=shop.lots.len() {
        for (from, is_backward) in
            (0..periods).rev().map(|it| (it, true)).chain((0..periods).map(|it| (it, false)))
        {
            for _ in 0..4 * shop.lots.len() {
                if shop.excesses[from] == 0.0 || search.is_over() {
                    break;
                }
                let (total, before) = (shop.cost().max(DUST), shop.excesses.clone());
                let mut candidates = moves(shop, from, is_backward);
                let parts: Vec<Move> = candidates
                    .iter()
                    .map(|it| Move {
                        quantity: shop.relieving(it.item, from).min(it.quantity),
                        ..*it
                    })
                    .collect();
                candidates.extend(parts);
                let ratios = candidates.into_iter().filter_map(|it| {
                    let (added, [left, reached]) = shop.effect(it);
                    let (fall, penalty) = (before[from] - left, left + reached - before[it.to]);
                    (fall > DUST).then(|| ((added / total + cycle as f64 * penalty) / fall, it))
                });
                let best = ratios.min_by(|a, b| a.0.total_cmp(&b.0));
                search.budget.spend(shop.take_steps());
                let Some((_, best)) = best else { break };
                shop.apply(best);
            }
        }
        if shop.excesses.iter().all(|&excess| excess == 0.0) {
            return true;
        }
    }
    false
}

fn improve(shop: &mut Shop, search: &mut Search<Plan>) {
    let mut has_saved = true;
    while std::mem::take(&mut has_saved) && !search.is_over() {
        for (from, is_backward) in (0..shop.excesses.len()).flat_map(|it| [(it, true), (it, false)])
        {
            let mut candidates = moves(shop, from, is_backward);
            let parts: Vec<Move> = candidates
                .iter()
                .map(|it| Move { quantity: it.quantity * search.random.share(), ..*it })
                .collect();
            candidates.extend(parts);
            let least_saving = 1e-7 * shop.cost();
            let savings = candidates
                .into_iter()
                .map(|it| (shop.effect(it), it))
                .filter(|((added, excesses), _)| *added < -least_saving && *excesses == [0.0; 2]);
            if let Some((_, best)) = savings.min_by(|a, b| a.0.0.total_cmp(&b.0.0)) {
                shop.apply(best);
                has_saved = true;
            }
            search.budget.spend(shop.take_steps());
        }
    }
}

/// A whole lot joins another of its item.
fn merge(shop: &mut Shop, search: &mut Search<Plan>) {
    let all = (0..shop.excesses.len())
        .flat_map(|from| [true, false].map(|is_backward| moves(shop, from, is_backward)))
        .flatten();
    let whole: Vec<Move> = all
        .filter(|it| {
            it.quantity >= shop.lots[it.item][it.from] - DUST && shop.lots[it.item][it.to] > DUST
        })
        .collect();
    search.budget.spend(1_000 + shop.take_steps());
    if !whole.is_empty() {
        shop.apply(whole[search.random.below(whole.len())]);
    }
}

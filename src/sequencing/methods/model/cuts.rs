//! The (l,S) inequalities for the flow of setups, on echelon stock: until a resource is set up for
//! a good, its needs must come from stock, be bought or be late.

use super::flows::{Flows, PoolPeriod};
use crate::engine::linear::{Terms, Variable};
use crate::engine::simplex::Cut;
use std::collections::BTreeMap;

/// A good with all that it goes into.
struct Echelon<'a> {
    /// Goods, each with the units of this one in it.
    members: Vec<(usize, f64)>,
    /// By the number of periods that have passed: their needs, less all stock and receipts.
    needed: Vec<f64>,
    /// The shifts of each pool that makes it, with its place there.
    makers: Vec<(&'a [PoolPeriod], usize)>,
}

pub struct LsSeparator<'a> {
    flows: &'a Flows<'a>,
    echelons: Vec<Echelon<'a>>,
}

impl<'a> LsSeparator<'a> {
    pub fn new(flows: &'a Flows) -> Self {
        let instance = flows.instance;
        let mut contents = vec![BTreeMap::<usize, f64>::new(); instance.goods.len()];
        for &at in &instance.parents_first {
            let mut own = BTreeMap::from([(at, 1.0)]);
            for &(parent, each) in &instance.goods[at].parents {
                contents[parent]
                    .iter()
                    .for_each(|(&member, units)| *own.entry(member).or_default() += each * units);
            }
            contents[at] = own;
        }
        let echelon = |members: BTreeMap<usize, f64>| {
            let sum = |figure: &dyn Fn(usize) -> f64| {
                members.iter().map(|(&at, units)| units * figure(at)).sum::<f64>()
            };
            let mut needed = vec![-sum(&|at| instance.goods[at].initial_stock)];
            for period in 0..instance.periods.len() {
                needed.push(
                    needed[period]
                        + sum(&|at| {
                            instance.goods[at].due(period) - instance.goods[at].receipts[period]
                        }),
                );
            }
            Echelon { members: members.into_iter().collect(), needed, makers: Vec::new() }
        };
        let mut echelons: Vec<Echelon> = contents.into_iter().map(echelon).collect();
        for pool in &flows.pools {
            for (place, &at) in instance.resources[pool.members[0]].operations.iter().enumerate() {
                echelons[instance.operations[at].good].makers.push((&pool.shifts, place));
            }
        }
        echelons.retain(|echelon| !echelon.makers.is_empty());
        Self { flows, echelons }
    }

    /// For each good and first period, the one that the values break most.
    pub fn broken(&self, values: &[f64]) -> Vec<Cut> {
        let periods = self.flows.instance.periods.len();
        let starts = self
            .echelons
            .iter()
            .flat_map(|echelon| (0..periods).map(move |first| (echelon, first)));
        starts.filter_map(|(echelon, first)| self.most_broken(echelon, first, values)).collect()
    }

    fn most_broken(&self, echelon: &Echelon, first: usize, values: &[f64]) -> Option<Cut> {
        let balances = &self.flows.stocks.balances;
        let members = |period: usize| {
            echelon.members.iter().map(move |&(at, units)| (balances[at][period], units))
        };
        let total = |terms: &[(Variable, f64)]| {
            terms.iter().map(|(it, factor)| factor * it.value(values)).sum::<f64>()
        };
        let mut supply: Terms = first
            .checked_sub(1)
            .into_iter()
            .flat_map(members)
            .map(|(it, units)| (it.stock, units))
            .collect();
        let base = echelon.needed[first].max(0.0);
        // What is left of the opening stock is not there for these needs.
        let unneeded = if first == 0 { 0.0 } else { base - echelon.needed[first] };
        // Each setup with the needs before it, which it cannot serve.
        let mut setups: Terms = echelon
            .makers
            .iter()
            .map(|&(shifts, place)| (shifts[first].opening[place], 0.0))
            .collect();
        let mut ready: f64 = setups.iter().map(|it| it.0.value(values)).sum();
        let (mut need, mut excess, mut best) =
            (0.0, unneeded - total(&supply), None::<(f64, f64, usize, usize)>);
        for period in first..self.flows.instance.periods.len() {
            for &(shifts, place) in &echelon.makers {
                setups.push((shifts[period].entered[place], need));
                ready += shifts[period].entered[place].value(values);
            }
            if ready >= 1.0 {
                break;
            }
            let (added, before) =
                ((echelon.needed[period + 1] - base - need).max(0.0), supply.len());
            supply.extend(members(period).flat_map(|(it, units)| {
                [it.bought, it.late.filter(|_| added > 0.0)]
                    .into_iter()
                    .flatten()
                    .map(move |it| (it, units))
            }));
            need += added;
            excess += added * (1.0 - ready) - total(&supply[before..]);
            if added > 0.0 && excess > 1e-3 * need && best.is_none_or(|(most, ..)| excess > most) {
                best = Some((excess, need, supply.len(), setups.len()));
            }
        }
        let (_, need, supplies, count) = best?;
        let served = setups[..count].iter().map(|&(setup, before)| (setup, need - before));
        let terms =
            served.chain(supply[..supplies].iter().copied()).map(|(it, factor)| (it, -factor));
        Some(Cut { terms: terms.collect(), limit: -need - unneeded })
    }
}

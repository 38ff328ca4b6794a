//! The CLSP with sequence-dependent setups (CLSD), with identical resources pooled. For a pool in
//! period t, z[i,j,t] counts changeovers from i to j, a[i,t] the machines that end set up for i,
//! and x[i,t] is the lot:
//!
//! ```text
//! min  sum of changeover_cost z + unit_cost x + the costs of the stocks
//! a[i,t-1] + sum over j of z[j,i,t] = a[i,t] + sum over j of z[i,j,t]
//! x[i,t] <= M (a[i,t-1] + sum over j of z[j,i,t])
//! sum of unit_time x + changeover_time z <= machines capacity[t] + overtime[t]
//! ```
//!
//! The first row is an inequality where a setup can be lost. `stocks` has the balances. Without the
//! order inside a period it is a relaxation of every instance, and gives the bounds.

mod builder;

use super::big_m::BigM;
use super::order;
use super::overtime::Overtime;
use super::pools::{self, changing_may_pay, is_direct_best, may_lose_setup};
use super::stocks::{Stocks, nothing_made, require_pinned_lots};
use super::timing::{Run, require_components_and_tools};
use crate::engine::linear::{LinearModel, Variable};
use crate::sequencing::Instance;
use crate::sequencing::instance::Machine;
use builder::Builder;

#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    /// Each changeover counts as the cheapest and shortest into its item.
    Rough,
    /// The same, with violations of the stock rules in place of costs.
    Elastic,
    Pairs,
    /// With the order and the times. Not for wear, nor for setups that are lost when idle.
    Exact,
}

/// The changeovers from one place of a resource to another.
#[derive(Clone, Copy)]
pub struct Arc {
    /// `None` from no setup, or in a model without pairs from any.
    pub from: Option<usize>,
    pub to: usize,
    pub count: Variable,
    pub time: f64,
}

/// A pool in one period. The lists are by place.
pub struct PoolPeriod {
    pub opening: Vec<Variable>,
    pub closing: Vec<Variable>,
    pub entered: Vec<Variable>,
    pub made: Vec<Variable>,
    pub arcs: Vec<Arc>,
    /// Where the order is modelled: each run, and whether it comes before all changeovers.
    pub runs: Vec<(Run, Variable)>,
}

pub struct Pool {
    pub members: Vec<usize>,
    pub has_pairs: bool,
    /// By period.
    pub shifts: Vec<PoolPeriod>,
}

pub struct Flows<'a> {
    pub instance: &'a Instance,
    pub linear: LinearModel,
    pub pools: Vec<Pool>,
    pub stocks: Stocks,
}

impl<'a> Flows<'a> {
    /// `None` if it would have more variables than about so many.
    pub fn new(instance: &'a Instance, detail: Detail, most_variables: usize) -> Option<Self> {
        let (settings, has_waits) = (instance.settings, instance.has_waits());
        let is_exact = detail == Detail::Exact;
        let has_small_periods = instance.is_plain()
            && settings.most_changeovers == 1
            && settings.most_lots > 1
            && !has_waits
            && !instance.items.iter().any(|good| good.is_whole());
        let groups = match is_exact && !has_small_periods {
            true => (0..instance.machines.len()).map(|at| vec![at]).collect(),
            false => pools::identical(instance),
        };
        let has_pairs = |it: &Machine| is_exact || (detail == Detail::Pairs && it.has_matrix());
        let size = |it: &Machine| {
            it.operations.len() * (6 + if has_pairs(it) { it.operations.len() } else { 0 })
        };
        let per_period = groups.iter().map(|it| size(&instance.machines[it[0]])).sum::<usize>()
            + instance.items.len();
        if per_period.saturating_mul(instance.periods.len()) > most_variables {
            return None;
        }
        let (mut linear, mut made, mut pools) =
            (LinearModel::default(), nothing_made(instance), Vec::new());
        let big_m = BigM::new(instance);
        let mut overtime = Overtime::new(instance, &mut linear, &big_m, false);
        linear.is_restricted = !big_m.is_certain();
        for members in groups {
            let resource = &instance.machines[members[0]];
            let is_ruled = !settings.repeats_lots || settings.most_changeovers <= 1;
            let may_fill = changing_may_pay(instance, resource);
            let has_no_use = !may_lose_setup(resource)
                && (!has_pairs(resource) || is_direct_best(instance, resource));
            linear.is_restricted |= is_exact && !is_ruled && (has_waits || may_fill || !has_no_use);
            let counts_idle =
                is_exact || (resource.maintenance.is_none() && (is_ruled || !may_fill));
            let mut builder = Builder {
                instance,
                linear: &mut linear,
                big_m: &big_m,
                overtime: &mut overtime,
                at: members[0],
                resource,
                detail,
                machines: members.len() as f64,
                has_pairs: has_pairs(resource),
                enters_once: is_exact
                    || is_ruled
                    || (has_no_use
                        && (counts_idle || !has_pairs(resource) || resource.idle_cost == 0.0)),
                idle_cost: if counts_idle { resource.idle_cost } else { 0.0 },
            };
            let mut shifts = builder.shifts(&members);
            for (period, shift) in shifts.iter_mut().enumerate() {
                resource
                    .operations
                    .iter()
                    .zip(&shift.made)
                    .for_each(|(&at, &it)| made[at][period].push(it));
                if is_exact && has_small_periods {
                    order::split_at_changeover(instance, &mut linear, resource, period, shift);
                } else if is_exact {
                    let times = (
                        big_m.latest_end(members[0], period),
                        overtime.beyond(members[0], period).collect(),
                    );
                    order::add_times(instance, &mut linear, (resource, period), times, shift);
                }
            }
            pools.push(Pool { members, has_pairs: has_pairs(resource), shifts });
        }
        require_pinned_lots(instance, &mut linear, &made);
        let stocks = Stocks::new(instance, &mut linear, &made, detail == Detail::Elastic);
        overtime.require_held_times(&mut linear, &made, &stocks);
        for period in (0..instance.periods.len()).filter(|_| is_exact && has_waits) {
            let runs: Vec<Run> =
                pools.iter().flat_map(|pool| &pool.shifts[period].runs).map(|it| it.0).collect();
            require_components_and_tools(
                instance,
                &mut linear,
                &stocks,
                (period, big_m.length(period)),
                &runs,
            );
        }
        Some(Self { instance, linear, pools, stocks })
    }

    /// One for each good and period. As a first basis, it makes each need in its own period.
    pub fn lots(&self) -> Vec<Variable> {
        let mut is_made = vec![false; self.instance.items.len()];
        let mut lots = Vec::new();
        for pool in &self.pools {
            for (place, &at) in
                self.instance.machines[pool.members[0]].operations.iter().enumerate()
            {
                if !std::mem::replace(&mut is_made[self.instance.operations[at].good], true) {
                    lots.extend(pool.shifts.iter().map(|shift| shift.made[place]));
                }
            }
        }
        lots
    }
}

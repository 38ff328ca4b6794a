//! The cheapest plan of a tiny plant, by trying everything from period to period. It shares nothing
//! with the library.

use super::random::{A, B, C, Item, PERIODS, Plant};
use super::shop_floor::{Setups, ShopFloor};
use std::collections::HashMap;

/// No order is larger.
pub const LARGEST: u32 = 6;
/// Units that never expire count as having this life.
const FOREVER: usize = 5;

/// By the periods that they can still be used in.
type Units = [u32; FOREVER + 1];

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Store {
    units: Units,
    /// Those that arrive in the next period.
    under_way: Units,
    owed: u32,
}

/// An item's store after a period and its cost, with what the period has used.
type Step = (Store, u32, Units);

/// Every way to take so many.
fn choices(units: &Units, count: u32) -> Vec<Units> {
    let mut all = vec![[0; FOREVER + 1]];
    for (life, &most) in units.iter().enumerate().filter(|it| *it.1 > 0) {
        let more = |taken: Units| {
            (0..=most.min(count - taken.iter().sum::<u32>())).map(move |part| {
                let mut taken = taken;
                taken[life] = part;
                taken
            })
        };
        all = all.into_iter().flat_map(more).collect();
    }
    all.retain(|taken| taken.iter().sum::<u32>() == count);
    all
}

fn sizes(item: &Item, period: usize) -> Vec<u32> {
    let is_allowed = |size: &u32| {
        size.is_multiple_of(item.multiple)
            && *size >= item.min_lot
            && period + item.lead_time < PERIODS
    };
    [0].into_iter().chain((1..=item.max_lot.unwrap_or(LARGEST)).filter(is_allowed)).collect()
}

impl Plant {
    fn full_life(&self, at: usize) -> usize {
        let own = self.items[at].shelf_life.unwrap_or(FOREVER);
        if at == A && self.added_life.is_some() {
            own.min(self.inherited(self.full_life(B)))
        } else {
            own
        }
    }

    /// Of A, from B with this life.
    fn inherited(&self, life: usize) -> usize {
        (life + self.added_life.unwrap_or(0)).saturating_sub(self.items[A].lead_time)
    }

    fn good(&self, at: usize, started: u32) -> u32 {
        if self.items[at].has_scrap { started / 2 } else { started }
    }

    fn fresh(&self, at: usize, count: u32) -> Units {
        std::array::from_fn(|life| if life == self.full_life(at) { count } else { 0 })
    }

    /// `inflows` are those of this period and of the next. Lots must get what they take.
    fn steps(
        &self,
        (at, period): (usize, usize),
        store: &Store,
        inflows: [Units; 2],
        taken: u32,
    ) -> Vec<Step> {
        let item = &self.items[at];
        let units: Units = std::array::from_fn(|life| {
            store.units[life] + store.under_way[life] + inflows[0][life]
        });
        let needed = store.owed + item.demand[period] + taken;
        let served = needed.min(units.iter().sum());
        let is_waived = item.initial_stock < item.safety_stock && period < item.lead_time;
        let may_be_late =
            item.backlog_cost.is_some() && (self.allows_final_backlog || period + 1 < PERIODS);
        let step =
            |used: Units| {
                let left = |life: usize| units[life] - used[life];
                let kept: Units = std::array::from_fn(|life| match life {
                    FOREVER => left(life),
                    _ if life == 0 || life + 1 == FOREVER => 0,
                    _ => left(life + 1),
                });
                let (on_hand, owed) = (kept.iter().sum::<u32>(), needed - served);
                let cost = item.holding_cost * on_hand + item.backlog_cost.unwrap_or(0) * owed;
                ((owed == 0 || may_be_late) && (is_waived || on_hand >= item.safety_stock))
                    .then_some((Store { units: kept, under_way: inflows[1], owed }, cost, used))
            };
        choices(&units, served).into_iter().filter_map(step).collect()
    }

    /// The same for every purchase, with its good units that are there when the period begins.
    fn steps_with_purchases(
        &self,
        (at, period): (usize, usize),
        store: &Store,
        inflows: [Units; 2],
        taken: u32,
    ) -> Vec<(Step, u32)> {
        let (item, mut all) = (&self.items[at], Vec::new());
        for bought in if item.price.is_some() { sizes(item, period) } else { vec![0] } {
            let paid = item
                .price
                .filter(|_| bought > 0)
                .map_or(0, |(price, order)| order + price * bought);
            let (mut inflows, good) = (inflows, self.good(at, bought));
            inflows[item.lead_time][self.full_life(at)] += good;
            let at_once = if item.lead_time == 0 { good } else { 0 };
            let steps = self.steps((at, period), store, inflows, taken).into_iter();
            all.extend(steps.map(|(store, cost, used)| ((store, cost + paid, used), at_once)));
        }
        all
    }

    /// The lives that so many units of A can be given, if these units of B are used.
    fn lives_of_a(&self, started: u32, used: &Units) -> Vec<Units> {
        if self.added_life.is_none() {
            return vec![self.fresh(A, self.good(A, started))];
        }
        let (full, shortest) = (self.full_life(A), self.inherited(1).clamp(1, self.full_life(A)));
        let possible: Units =
            std::array::from_fn(|life| if (shortest..=full).contains(&life) { started } else { 0 });
        let is_covered = |lives: &Units| {
            (1..=full).all(|life| {
                let allowing =
                    (1..FOREVER).filter(|&own| self.inherited(own) >= life).map(|own| used[own]);
                lives[life..].iter().sum::<u32>() <= allowing.sum()
            })
        };
        choices(&possible, started).into_iter().filter(is_covered).collect()
    }

    /// By operation.
    fn all_lots(&self, period: usize) -> Vec<Vec<u32>> {
        let mut all = vec![Vec::new()];
        for operation in &self.operations {
            let sizes = sizes(&self.items[operation.item], period);
            all = all
                .iter()
                .flat_map(|lots: &Vec<u32>| sizes.iter().map(|&size| [&lots[..], &[size]].concat()))
                .collect();
        }
        let is_split = |lots: &Vec<u32>| {
            self.operations.iter().zip(lots).filter(|(it, lot)| it.item == A && **lot > 0).count()
                > 1
        };
        all.retain(|lots| {
            !(self.items[A].is_unsplit && is_split(lots)) && ShopFloor::may_fit(self, lots)
        });
        all
    }

    /// `None` if no plan exists.
    pub fn optimum(&self) -> Option<u32> {
        let stores = [A, B, C].map(|at| Store {
            units: self.fresh(at, self.items[at].initial_stock),
            ..Store::default()
        });
        let (mut states, mut floor) =
            (HashMap::from([((stores, Setups::default()), 0)]), ShopFloor::new(self));
        for period in 0..PERIODS {
            let (mut next, all_lots) = (HashMap::new(), self.all_lots(period));
            for ((state, cost), lots) in
                states.iter().flat_map(|state| all_lots.iter().map(move |lots| (state, lots)))
            {
                self.go_on(period, state, lots, &mut floor, &mut |state, added| {
                    let least = next.entry(state).or_insert(u32::MAX);
                    *least = (cost + added).min(*least);
                });
            }
            states = next;
        }
        states.into_values().min()
    }

    fn go_on(
        &self,
        period: usize,
        (stores, setups): &([Store; 3], Setups),
        lots: &[u32],
        floor: &mut ShopFloor,
        reach: &mut dyn FnMut(([Store; 3], Setups), u32),
    ) {
        let lots_of = |at: usize| {
            self.operations.iter().zip(lots).filter(move |it| it.0.item == at).map(|it| *it.1)
        };
        let [a, b, c] = [A, B, C].map(|at| lots_of(at).sum::<u32>());
        let inflows = |at: usize, units: Units| {
            let mut inflows = [Units::default(); 2];
            inflows[self.items[at].lead_time] = units;
            inflows
        };
        let taken = self.each * a + self.fixed * lots_of(A).filter(|&lot| lot > 0).count() as u32;
        let mut of_c = inflows(C, self.fresh(C, self.good(C, c)));
        of_c[self.items[A].lead_time][self.full_life(C)] += self.by_product * a;
        let steps_of_c = self.steps_with_purchases((C, period), &stores[C], of_c, 0);
        let of_b = inflows(B, self.fresh(B, self.good(B, b)));
        for ((store_b, cost_b, used), bought) in
            self.steps_with_purchases((B, period), &stores[B], of_b, taken)
        {
            let mut kept: u32 = stores[B].units.iter().sum();
            if period > 0 && self.added_life.is_some() {
                kept = kept.min(used[..self.full_life(B)].iter().sum());
            }
            let outcomes = floor.outcomes(
                *setups,
                lots,
                kept + bought + stores[B].under_way.iter().sum::<u32>(),
            );
            for lives in self.lives_of_a(a, &used).into_iter().filter(|_| !outcomes.is_empty()) {
                for ((store_a, cost_a, _), _) in
                    self.steps_with_purchases((A, period), &stores[A], inflows(A, lives), 0)
                {
                    for (((store_c, cost_c, _), _), (setups, cost)) in
                        steps_of_c.iter().flat_map(|it| outcomes.iter().map(move |own| (it, own)))
                    {
                        reach(
                            ([store_a, store_b, *store_c], *setups),
                            cost_a + cost_b + cost_c + cost,
                        );
                    }
                }
            }
        }
    }
}

//! What a kind provides to be solved by decomposition.

use crate::engine::Search;

/// A capacity that the blocks share.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit {
    pub capacity: f64,
    /// The cost of a unit beyond the capacity. For a hard limit, a first penalty.
    pub overflow_price: f64,
    pub is_hard: bool,
    /// Above 0. The limit's price is capped here until that proves too low, which keeps the prices
    /// from swinging wildly.
    pub usual_price: f64,
    pub period: usize,
    /// A typical total use, above 0. Tolerances are relative to it.
    pub scale: f64,
}

impl Limit {
    pub fn first_cap(&self) -> f64 {
        self.usual_price.min(self.overflow_price)
    }
}

/// A whole-number choice within a block, such as a setup, an order or a count of loads.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Decision {
    pub range: Range,
    /// Decisions close in time are revised together.
    pub period: usize,
    /// A first guess at what rounding it costs. Dearer decisions are settled first.
    pub weight: f64,
    /// It adapts cheaply to the other decisions, and so is settled after them.
    pub is_minor: bool,
}

/// Both ends included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Range {
    pub least: i32,
    pub most: i32,
}

impl Range {
    pub const fn only(value: i32) -> Self {
        Self { least: value, most: value }
    }

    pub const fn up_to(most: i32) -> Self {
        Self { least: 0, most }
    }

    pub fn contains(self, value: i32) -> bool {
        self.least <= value && value <= self.most
    }

    pub fn is_fixed(self) -> bool {
        self.least == self.most
    }
}

/// One whole plan of one block.
#[derive(Clone, Debug, Default)]
pub(crate) struct Column {
    pub cost: f64,
    /// The limits it uses, and how much of each. A limit appears at most once.
    pub usage: Vec<(u32, f64)>,
    pub decisions: Vec<i32>,
    /// The rest of the plan, in an order that only the kind knows.
    pub quantities: Vec<f64>,
}

impl Column {
    #[inline]
    pub fn priced_cost(&self, duals: &[f64]) -> f64 {
        // Two sums, so that each addition need not wait for the one before. This is the hottest
        // loop.
        let charge = |&(limit, used): &(u32, f64)| used * duals[limit as usize];
        let (pairs, rest) = self.usage.as_chunks::<2>();
        let add = |[a, b]: [f64; 2], [first, second]: &[(u32, f64); 2]| {
            [a + charge(first), b + charge(second)]
        };
        let [a, b] = pairs.iter().fold([self.cost, rest.first().map_or(0.0, charge)], add);
        a + b
    }

    pub fn obeys(&self, ranges: &[Range]) -> bool {
        self.decisions.iter().zip(ranges).all(|(&value, range)| range.contains(value))
    }
}

/// A block's plan as a weighted mean of columns, with the decisions of the heaviest.
#[derive(Clone, Debug, Default)]
pub(crate) struct Mix {
    pub decisions: Vec<i32>,
    pub quantities: Vec<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Effort {
    /// A good column will do, and the value returned proves nothing.
    Quick,
    /// The value returned must be at most the priced cost of every column within the ranges.
    Proof,
}

pub(crate) trait Blocks {
    type Plan: Clone;

    /// Whether quick pricing already finds the cheapest column.
    const QUICK_IS_PROOF: bool;

    /// How many unused columns to keep per block. Few where pricing is cheaper than scanning them.
    const SPARE_COLUMNS: usize;

    /// Rounds of the warm-up, at least 1. It pays where blocks respond gradually to prices.
    const WARM_UP_ROUNDS: u64;

    fn limits(&self) -> Vec<Limit>;

    /// The decisions of each block.
    fn decisions(&self) -> Vec<Vec<Decision>>;

    /// The value of each decision of each block in a plan. They may lie outside their ranges.
    fn decisions_in(&self, plan: &Self::Plan) -> Vec<Vec<i32>>;

    /// Writes a cheapest column at these prices into `column`, and returns its priced cost or a
    /// bound on it. `None` if no column lies within the ranges.
    fn price(
        &mut self,
        block: usize,
        duals: &[f64],
        ranges: &[Range],
        effort: Effort,
        column: &mut Column,
    ) -> Option<f64>;

    /// The work done since the last call, for the budget.
    fn take_steps(&mut self) -> u64;

    /// Turns one mix per block into a plan, and offers it to the search. Only where the columns
    /// of each mix agree on every decision is a valid plan to be expected.
    fn realise(&mut self, mixes: &[Mix], duals: &[f64], search: &mut Search<Self::Plan>);
}

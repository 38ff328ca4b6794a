//! A recursion of least unit costs, smoothed so that it has a gradient. Each node takes the cheaper
//! of two ways: a unit of one earlier node, or a recipe of several.
//!
//! ```text
//! value = smooth_min(kept + keeping_cost, making_cost + sum of factor x ingredient)
//! smooth_min(a, b) = min(a, b) - max(0, width - |a - b|)^2 / (4 width)
//! ```
//!
//! That is concave in the inputs, and never above the plain minimum.

use super::Lanes;

/// An input, or a choice.
#[derive(Clone, Copy)]
pub(crate) struct Node(u32);

struct Choice {
    kept: u32,
    ingredient_count: u32,
    keeping_cost: f32,
    making_cost: f32,
    /// For a smoothing of 1, and its inverse.
    width: f32,
    sharpness: f32,
}

pub(crate) struct Recursion {
    /// By node. The inputs come first.
    values: Vec<Lanes>,
    /// By node, the derivative of the total: the units that pass through it.
    flows: Vec<Lanes>,
    choices: Vec<Choice>,
    ingredients: Vec<(u32, f32)>,
    /// By choice, the share that is made.
    shares: Vec<Lanes>,
    demands: Vec<(u32, f32)>,
    input_count: usize,
}

impl Node {
    /// It is always 0.
    pub const FREE: Self = Self(0);

    pub fn input(at: usize) -> Self {
        Self(1 + at as u32)
    }
}

impl Recursion {
    pub fn new(input_count: usize) -> Self {
        let values = vec![Lanes::ZERO; 1 + input_count];
        Self {
            flows: values.clone(),
            values,
            choices: Vec::new(),
            ingredients: Vec::new(),
            shares: Vec::new(),
            demands: Vec::new(),
            input_count,
        }
    }

    /// It runs fastest if choices that follow each other do not depend on each other.
    pub fn choose(
        &mut self,
        (kept, keeping_cost): (Node, f64),
        (recipe, making_cost): (&[(Node, f64)], f64),
        width: f64,
    ) -> Node {
        self.ingredients.extend(recipe.iter().map(|&(node, factor)| (node.0, factor as f32)));
        self.choices.push(Choice {
            kept: kept.0,
            ingredient_count: recipe.len() as u32,
            keeping_cost: keeping_cost as f32,
            making_cost: making_cost as f32,
            width: width as f32,
            sharpness: (1.0 / width) as f32,
        });
        for list in [&mut self.values, &mut self.flows, &mut self.shares] {
            list.push(Lanes::ZERO);
        }
        Node(self.values.len() as u32 - 1)
    }

    /// Adds so many units of a node to the total.
    pub fn demand(&mut self, node: Node, units: f64) {
        self.demands.extend((units != 0.0).then_some((node.0, units as f32)));
    }

    pub fn inputs(&mut self) -> &mut [Lanes] {
        &mut self.values[1..=self.input_count]
    }

    /// By input, after [`Self::total`].
    pub fn gradient(&self) -> &[Lanes] {
        &self.flows[1..=self.input_count]
    }

    /// The work of one total.
    pub fn steps(&self) -> u64 {
        (2 * self.choices.len() + self.ingredients.len() + self.demands.len()) as u64
    }

    pub fn total(&mut self, smoothing: f32) -> Lanes {
        self.work_out_values(smoothing);
        self.flows.fill(Lanes::ZERO);
        let mut total = Lanes::ZERO;
        for &(node, units) in &self.demands {
            total += self.values[node as usize] * units;
            self.flows[node as usize] += Lanes::splat(units);
        }
        self.work_out_flows();
        total
    }

    fn work_out_values(&mut self, smoothing: f32) {
        let (values, mut ingredients) = (&mut self.values[..], &self.ingredients[..]);
        let (choices, slope) = (self.choices.iter().zip(&mut self.shares), 0.5 / smoothing);
        for (at, (choice, share)) in (1 + self.input_count..).zip(choices) {
            let (recipe, rest) = ingredients.split_at(choice.ingredient_count as usize);
            ingredients = rest;
            let mut made = Lanes::splat(choice.making_cost);
            for &(node, factor) in recipe {
                made += values[node as usize] * factor;
            }
            let kept = values[choice.kept as usize] + choice.keeping_cost;
            let lean = (kept - made) * (slope * choice.sharpness);
            *share = (lean + Lanes::HALF).fast_max(Lanes::ZERO).fast_min(Lanes::ONE);
            let lesser = share.fast_min(Lanes::ONE - *share);
            values[at] = made.fast_min(kept) - lesser * lesser * (smoothing * choice.width);
        }
    }

    fn work_out_flows(&mut self) {
        let (flows, mut ingredients) = (&mut self.flows[..], &self.ingredients[..]);
        let nodes = 1 + self.input_count..flows.len();
        for (at, (choice, &share)) in nodes.zip(self.choices.iter().zip(&self.shares)).rev() {
            let first = ingredients.len() - choice.ingredient_count as usize;
            let (rest, recipe) = ingredients.split_at(first);
            ingredients = rest;
            let (flow, made) = (flows[at], flows[at] * share);
            flows[choice.kept as usize] += flow - made;
            for &(node, factor) in recipe {
                flows[node as usize] += made * factor;
            }
        }
    }
}

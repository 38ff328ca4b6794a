//! Eight like problems at once, one in each lane of the processor's vector instructions.

mod ascent;
mod recursion;

pub(crate) use ascent::Ascent;
pub(crate) use recursion::{Node, Recursion};

pub(crate) type Lanes = wide::f32x8;
pub(crate) const LANES: usize = 8;

pub(crate) fn lane_of(lanes: Lanes, lane: usize) -> f32 {
    lanes.to_array()[lane]
}

pub(crate) fn set_lane(lanes: &mut Lanes, lane: usize, value: f32) {
    let mut values = lanes.to_array();
    values[lane] = value;
    *lanes = Lanes::from_array(values);
}

fn dot(left: &[Lanes], right: &[Lanes]) -> Lanes {
    left.iter().zip(right).fold(Lanes::ZERO, |sum, (&a, &b)| sum + a * b)
}

//! Where things are made.

#[derive(Clone, Debug)]
pub struct Resource {
    pub name: String,
    /// `None` if the capacity is hard.
    pub overtime_cost: Option<f64>,
    /// In each period: 0 if the capacity is hard, and infinite without a cap.
    pub most_overtime: f64,
    pub capacity: Vec<f64>,
    pub carries_setups: bool,
    pub initial_setup: Option<usize>,
    /// The variance of a setup time over its mean.
    pub setup_spread: f64,
}

/// A family's setup on one resource.
#[derive(Clone, Debug)]
pub struct Family {
    pub name: String,
    pub resource: usize,
    pub setup_time: f64,
    pub setup_cost: f64,
}

impl Resource {
    /// With a hard capacity, and no other rule.
    pub fn plain(name: String, capacity: Vec<f64>) -> Self {
        Self {
            name,
            overtime_cost: None,
            most_overtime: 0.0,
            capacity,
            carries_setups: false,
            initial_setup: None,
            setup_spread: 0.0,
        }
    }
}

//! Items like those of Trigeiro, Thomas and McClain, which two papers borrow. Their generator is not
//! published in full, so this is a stand-in with the same factors.

use crate::engine::Random;

pub(super) struct Product {
    pub demand: Vec<f64>,
    pub holding_cost: f64,
    pub setup_time: f64,
    pub setup_cost: f64,
}

impl Product {
    /// The setup time is drawn around its mean, and the setup cost so that an economic lot lasts
    /// about `cycle` periods. A unit takes one time unit.
    pub fn draw(
        periods: usize,
        setup_time: f64,
        cycle: f64,
        swing: f64,
        random: &mut Random,
    ) -> Self {
        let due = |period: usize| {
            let quantity = (100.0 * random.between(1.0 - swing, 1.0 + swing)).round();
            if period < 4 && random.chance(0.25) { 0.0 } else { quantity }
        };
        let demand = (0..periods).map(due).collect();
        let holding_cost = random.whole(1, 5) as f64;
        Self {
            demand,
            holding_cost,
            setup_time: (setup_time * random.between(0.5, 1.5)).round(),
            setup_cost: (5.0 * holding_cost * (cycle * random.between(0.7, 1.3)).powi(2)).ceil()
                * 10.0,
        }
    }

    /// In an average period, with economic lots.
    pub fn load(&self) -> f64 {
        let mean = self.demand.iter().sum::<f64>() / self.demand.len() as f64;
        mean + self.setup_time
            * (mean * self.holding_cost / (2.0 * self.setup_cost)).sqrt().min(1.0)
    }
}

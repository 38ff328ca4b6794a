//! The paper's four ways to draw a schedule, and the operations that find a tray missing in one.

use crate::engine::Random;
use crate::trays::{Instance, Plan};
use std::collections::BTreeMap;

pub(super) const NAMES: &[&str] = &["frequencies", "shifted-frequencies", "days", "changed-days"];
pub(super) const MEANINGS: [&str; 4] = [
    "Each operation by its frequency",
    "The same, with frequencies up to 10% off",
    "Whole days of the schedule",
    "Whole days, 10% of operations replaced",
];
/// A drawn schedule is this many times as long as the given one.
pub(super) const HORIZONS: usize = 20;
const PERTURBATION: f64 = 0.1;

/// Trays, each with the extra copies that one operation lacked.
pub(super) type Lack = Vec<(usize, u32)>;

#[derive(Default)]
pub(super) struct Shortages {
    pub operations: f64,
    /// With the number of operations that had each.
    pub lacks: BTreeMap<Lack, f64>,
    /// By surgery, its operations and those of them that were short.
    pub by_surgery: Vec<[f64; 2]>,
}

impl Shortages {
    /// With these extra copies, by tray.
    pub fn short(&self, extra: &[u32]) -> f64 {
        let left = self
            .lacks
            .iter()
            .filter(|(lack, _)| lack.iter().any(|&(tray, copies)| extra[tray] < copies));
        left.fold(0.0, |sum, (_, operations)| sum + operations)
    }

    pub fn short_share(&self, extra: &[u32]) -> f64 {
        self.short(extra) / self.operations.max(1.0)
    }
}

pub(super) struct Simulation {
    /// Each day's operations, by their surgery.
    days: Vec<Vec<usize>>,
    all_operations: Vec<usize>,
    trays_of: Vec<Vec<(usize, f64)>>,
    copies: Vec<f64>,
}

impl Simulation {
    /// The schedule must have an operation.
    pub fn new(instance: &Instance, plan: &Plan) -> Self {
        let mut days = vec![Vec::new(); instance.days.len()];
        for (at, surgery) in instance.surgeries.iter().enumerate() {
            for &(day, count) in &surgery.by_day {
                days[day].extend(std::iter::repeat_n(at, count as usize));
            }
        }
        let copies = plan.trays.iter().map(|tray| tray.copies).collect();
        Self {
            all_operations: days.concat(),
            days,
            trays_of: plan.trays_by_surgery(instance),
            copies,
        }
    }

    /// `draw` is a position in [`NAMES`].
    pub fn run(&self, draw: usize, runs: usize, random: &mut Random) -> Shortages {
        let mut shortages =
            Shortages { by_surgery: vec![[0.0; 2]; self.trays_of.len()], ..Shortages::default() };
        let (mut day, mut taken) = (Vec::new(), vec![0.0; self.copies.len()]);
        for _ in 0..runs {
            let shift = if draw == 1 { PERTURBATION } else { 0.0 };
            let keeps: Vec<f64> = self
                .trays_of
                .iter()
                .map(|_| random.between(1.0 - shift, 1.0 + shift) / (1.0 + shift))
                .collect();
            for _ in 0..HORIZONS * self.days.len() {
                day.clone_from(&self.days[random.below(self.days.len())]);
                for operation in &mut day {
                    if draw < 2 || (draw == 3 && random.chance(PERTURBATION)) {
                        *operation = self.by_frequency(&keeps, random);
                    }
                }
                if draw >= 2 {
                    random.shuffle(&mut day);
                }
                self.pick_trays(&day, &mut taken, &mut shortages);
            }
        }
        shortages
    }

    /// `keeps` has the chance that a drawn surgery is kept, which shifts the frequencies.
    fn by_frequency(&self, keeps: &[f64], random: &mut Random) -> usize {
        loop {
            let surgery = self.all_operations[random.below(self.all_operations.len())];
            if keeps[surgery] >= 1.0 || random.chance(keeps[surgery]) {
                return surgery;
            }
        }
    }

    /// Trays are picked in the order of the operations, even for one that lacks another tray.
    fn pick_trays(&self, day: &[usize], taken: &mut [f64], shortages: &mut Shortages) {
        for &surgery in day {
            let mut lack = Lack::new();
            for &(tray, opened) in &self.trays_of[surgery] {
                taken[tray] += opened;
                if taken[tray] > self.copies[tray] {
                    lack.push((tray, (taken[tray] - self.copies[tray]) as u32));
                }
            }
            shortages.by_surgery[surgery][0] += 1.0;
            if !lack.is_empty() {
                shortages.by_surgery[surgery][1] += 1.0;
                *shortages.lacks.entry(lack).or_default() += 1.0;
            }
        }
        shortages.operations += day.len() as f64;
        day.iter()
            .flat_map(|&surgery| &self.trays_of[surgery])
            .for_each(|&(tray, _)| taken[tray] = 0.0);
    }
}

//! What the methods look up again and again, worked out once.

use crate::trays::instance::{Instance, Need};
use crate::trays::plan::Tray;
use std::ops::{Add, Mul};

/// Instruments with their quantities, or surgeries with the copies that they open.
pub(super) type Counts = Vec<(usize, u32)>;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Size {
    pub instruments: f64,
    pub weight: f64,
    pub volume: f64,
}

impl Add for Size {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            instruments: self.instruments + other.instruments,
            weight: self.weight + other.weight,
            volume: self.volume + other.volume,
        }
    }
}

impl Mul<f64> for Size {
    type Output = Self;

    fn mul(self, by: f64) -> Self {
        Self {
            instruments: self.instruments * by,
            weight: self.weight * by,
            volume: self.volume * by,
        }
    }
}

impl Size {
    pub fn figures(self) -> [f64; 3] {
        [self.instruments, self.weight, self.volume]
    }
}

/// One instrument's figures, side by side in memory.
#[derive(Clone, Copy)]
pub(super) struct Unit {
    pub size: Size,
    pub sterilizing: f64,
    pub owning: f64,
    pub may_be_wrapped: bool,
}

pub(super) struct Problem<'a> {
    pub instance: &'a Instance,
    /// The surgeries that are done and need something. The others cost nothing.
    pub scheduled: Vec<usize>,
    /// By surgery. What the fewest other operations need comes first.
    pub needs: Vec<Vec<Need>>,
    /// By instrument, the surgeries of `scheduled` that need it, with their quantities.
    pub needed_by: Vec<Counts>,
    pub units: Vec<Unit>,
    /// What a tray may hold.
    pub room: Size,
    /// For each tray that is opened, without its instruments.
    pub opening_cost: f64,
    pub has_peel_packs: bool,
}

impl<'a> Problem<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let surgeries = &instance.surgeries;
        let counts = |&at: &usize| surgeries[at].is_scheduled() && !surgeries[at].needs.is_empty();
        let scheduled: Vec<usize> = (0..surgeries.len()).filter(counts).collect();
        let mut needed_by = vec![Vec::new(); instance.instruments.len()];
        let mut popularity = vec![0.0; instance.instruments.len()];
        for &at in &scheduled {
            for need in &surgeries[at].needs {
                needed_by[need.instrument].push((at, need.quantity));
                popularity[need.instrument] += surgeries[at].operations;
            }
        }
        let mut needs: Vec<Vec<Need>> = surgeries.iter().map(|it| it.needs.clone()).collect();
        for needs in &mut needs {
            needs.sort_by(|a, b| popularity[a.instrument].total_cmp(&popularity[b.instrument]));
        }
        let units: Vec<Unit> = (instance.instruments.iter())
            .map(|it| Unit {
                size: Size { instruments: 1.0, weight: it.weight, volume: it.volume },
                sterilizing: it.sterilizing_cost,
                owning: it.owning_cost,
                may_be_wrapped: it.peel_pack_cost.is_some(),
            })
            .collect();
        // Sums that should just reach a limit may pass it by their rounding.
        let with_slack = |limit: Option<f64>| limit.map_or(f64::MAX, |it| it + 5e-7 * it.max(1.0));
        let limits = &instance.limits;
        Self {
            room: Size {
                instruments: limits.instruments,
                weight: with_slack(limits.weight) - limits.container_weight,
                volume: with_slack(limits.volume),
            },
            opening_cost: instance.prices.handling + instance.prices.sterilizing,
            has_peel_packs: units.iter().any(|unit| unit.may_be_wrapped),
            instance,
            scheduled,
            needs,
            needed_by,
            units,
        }
    }

    pub fn fits(&self, size: Size) -> bool {
        size.instruments <= self.room.instruments
            && size.weight <= self.room.weight
            && size.volume <= self.room.volume
    }

    pub fn size(&self, contents: &[(usize, u32)]) -> Size {
        let sizes = contents.iter().map(|&(at, quantity)| self.units[at].size * quantity.into());
        sizes.fold(Size::default(), Add::add)
    }

    /// No fewer trays can hold this much.
    pub fn trays_to_hold(&self, size: Size) -> f64 {
        let parts = size.figures().into_iter().zip(self.room.figures()).filter(|(it, _)| *it > 0.0);
        parts.map(|(figure, room)| (figure / room * (1.0 - 1e-9)).ceil()).fold(0.0, f64::max)
    }

    pub fn operations(&self, surgery: usize) -> f64 {
        self.instance.surgeries[surgery].operations
    }

    /// Of one peel pack on a surgery's pick list, over the whole schedule.
    pub fn wrapping_cost(&self, surgery: usize, instrument: usize) -> Option<f64> {
        if !self.units[instrument].may_be_wrapped {
            return None;
        }
        let surgery = &self.instance.surgeries[surgery];
        let opened = surgery.operations * surgery.need(instrument)?.use_share;
        let price = self.instance.instruments[instrument].peel_pack_cost?;
        Some(price * opened + self.units[instrument].owning * f64::from(surgery.daily_peak))
    }

    /// The most that any surgery needs.
    pub fn largest_need(&self, instrument: usize) -> u32 {
        self.needed_by[instrument].iter().map(|&(_, quantity)| quantity).max().unwrap_or(0)
    }

    /// The size of one tray that would serve every surgery.
    pub fn units_for_all(&self) -> usize {
        self.needed().map(|at| self.largest_need(at) as usize).sum()
    }

    pub fn is_in_pinned_tray(&self, instrument: usize) -> bool {
        self.instance.pinned.iter().any(|tray| tray.contents.contains_key(&instrument))
    }

    /// The instruments that some scheduled surgery needs.
    pub fn needed(&self) -> impl Iterator<Item = usize> {
        (0..self.units.len()).filter(|&at| !self.needed_by[at].is_empty())
    }

    /// Whether retiring this one of today's trays is a change.
    pub fn is_in_use(&self, tray: &Tray) -> bool {
        tray.is_owned() && self.instance.openings(tray) > 0.0
    }

    pub fn is_pinned(&self, name: &str) -> bool {
        self.instance.pinned.iter().any(|tray| tray.name == name)
    }

    /// How many trays may be changed beside the pinned ones. Below 0, no plan exists.
    pub fn changes_left(&self) -> Option<i64> {
        let instance = self.instance;
        let is_changed = |tray: &&Tray| {
            instance.todays(&tray.name).is_none_or(|old| old.contents != tray.contents)
        };
        let most = instance.limits.changed_trays?;
        Some(most as i64 - instance.pinned.iter().filter(is_changed).count() as i64)
    }

    /// The positions of today's trays that no pin has taken over.
    pub fn unpinned_todays(&self) -> impl Iterator<Item = (usize, &'a Tray)> {
        let todays = self.instance.todays_trays().iter().enumerate();
        todays.filter(|(_, tray)| !self.is_pinned(&tray.name))
    }
}

//! The decisions that an instance fixes in advance.

use super::instance::Packing;
use super::schema::{LOAD, ORDER, PINS, WASH};
use crate::kind::pins::frozen_periods;
use crate::tables::Tables;
use std::collections::BTreeMap;

#[derive(Clone, Debug, Default)]
pub(super) struct Pins {
    /// By period.
    pub frozen: Vec<bool>,
    /// By period and device.
    pub orders: BTreeMap<(usize, usize), i64>,
    /// By period and programme.
    pub loads: BTreeMap<(usize, usize), i64>,
    /// By period, device, programme and packing.
    pub washes: BTreeMap<(usize, usize, usize, Packing), i64>,
}

impl Pins {
    pub fn new(tables: &Tables, periods: usize) -> Self {
        let mut pins = Self { frozen: frozen_periods(tables, &PINS, periods), ..Self::default() };
        for row in tables.rows(&PINS) {
            let [period, device, programme, packing] =
                ["period", "device", "programme", "packing"].map(|column| row.index(column));
            let quantity = row.number("quantity") as i64;
            match row.text("decision") {
                word if word == ORDER.word => pins.orders.insert((period, device), quantity),
                word if word == LOAD.word => pins.loads.insert((period, programme), quantity),
                word if word == WASH.word => pins
                    .washes
                    .insert((period, device, programme, Packing::BOTH[packing]), quantity),
                _ => None,
            };
        }
        pins
    }

    pub fn is_empty(&self) -> bool {
        !self.frozen.contains(&true)
            && self.orders.is_empty()
            && self.loads.is_empty()
            && self.washes.is_empty()
    }

    fn or_frozen(&self, period: usize, pinned: Option<&i64>) -> Option<i64> {
        pinned.copied().or(self.frozen[period].then_some(0))
    }

    pub fn order(&self, period: usize, device: usize) -> Option<i64> {
        self.or_frozen(period, self.orders.get(&(period, device)))
    }

    pub fn load_count(&self, period: usize, programme: usize) -> Option<i64> {
        self.or_frozen(period, self.loads.get(&(period, programme)))
    }

    pub fn wash(
        &self,
        period: usize,
        device: usize,
        programme: usize,
        packing: Packing,
    ) -> Option<i64> {
        self.or_frozen(period, self.washes.get(&(period, device, programme, packing)))
    }

    /// The units of a device that pins have washed in a period, by packing.
    pub fn washed(&self, period: usize, device: usize) -> [i64; 2] {
        let mut units = [0; 2];
        let first = |device: usize| (period, device, 0, Packing::Protected);
        self.washes
            .range(first(device)..first(device + 1))
            .for_each(|(&(.., packing), pinned)| units[packing as usize] += pinned);
        units
    }
}

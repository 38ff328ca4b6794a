//! A reprocessing instance, with things numbered in the order of their tables.

use super::pins::Pins;
use super::schema::{
    COMPATIBILITY, DEMAND, DEVICES, PERIODS, PROGRAMMES, RETURNS, SETTINGS, STOCK,
};
use crate::kind::room::{Held, Room};
use crate::tables::calendar::time_unit;
use crate::tables::{Row, Tables};
use std::collections::BTreeMap;

#[derive(Clone, Debug)]
pub(crate) struct Instance {
    pub(super) shelf_life: usize,
    pub(super) return_delay: usize,
    pub(super) load_volume: f64,
    /// By packing.
    pub(super) stores: [Room; 2],
    pub(super) periods: Vec<String>,
    pub(super) washer_time: Vec<f64>,
    pub(super) programmes: Vec<Programme>,
    pub(super) devices: Vec<Device>,
    pub(super) pins: Pins,
    /// What its times count.
    pub(super) time_unit: &'static str,
}

#[derive(Clone, Debug)]
pub(super) struct Programme {
    pub name: String,
    pub cost: f64,
    pub time: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Device {
    pub name: String,
    pub volume: f64,
    pub order_cost: f64,
    pub unit_price: f64,
    pub unprotected_pack_cost: f64,
    pub protected_pack_cost: f64,
    pub programmes: Vec<usize>,
    pub demand: Vec<i64>,
    /// By period: the known returns, and those that follow from earlier demand.
    pub returns: Vec<i64>,
    pub known_returns: Vec<i64>,
    pub return_rate: f64,
    /// Of protected units.
    pub safety_stock: i64,
    pub opening_used: i64,
    pub opening_protected: i64,
    /// By age at the end of the period before the first.
    pub opening_unprotected: BTreeMap<usize, i64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Packing {
    Protected,
    Unprotected,
}

impl Packing {
    pub const BOTH: [Self; 2] = [Self::Protected, Self::Unprotected];

    pub fn name(self) -> &'static str {
        if self == Self::Protected { "protected" } else { "unprotected" }
    }
}

impl Instance {
    pub(super) fn new(tables: &Tables) -> Self {
        let setting =
            |name: &str| tables.rows(&SETTINGS).first().map_or(0.0, |row| row.number(name));
        let demand = tables.by_period(&DEMAND, "device", "quantity");
        let returns = tables.by_period(&RETURNS, "device", "quantity");
        let delay = setting("return_delay") as usize;
        let rows = tables.rows(&DEVICES).iter().zip(demand.iter().zip(&returns));
        let mut devices: Vec<Device> =
            rows.map(|(row, (demand, returns))| Device::new(row, demand, returns, delay)).collect();
        for row in tables.rows(&COMPATIBILITY) {
            devices[row.index("device")].programmes.push(row.index("programme"));
        }
        for row in tables.rows(&STOCK).iter().filter(|row| row.number("quantity") > 0.0) {
            let device = &mut devices[row.index("device")];
            *match row.text("state") {
                "used" => &mut device.opening_used,
                "protected" => &mut device.opening_protected,
                _ => device.opening_unprotected.entry(row.number("age") as usize).or_default(),
            } += row.number("quantity") as i64;
        }
        let programme = |row: &Row| Programme {
            name: row.text("programme").to_owned(),
            cost: row.number("cost"),
            time: row.number("time"),
        };
        let (shelf_life, periods) = (setting("shelf_life") as usize, tables.names(&PERIODS));
        let store = |packing: Packing| {
            let held = devices.iter().map(|device| device.held(packing, shelf_life));
            Room::new(tables, setting(&format!("{}_capacity", packing.name())), periods.len(), held)
        };
        Self {
            shelf_life,
            return_delay: delay,
            time_unit: time_unit(tables).0,
            load_volume: setting("load_volume"),
            stores: Packing::BOTH.map(store),
            periods,
            washer_time: tables
                .rows(&PERIODS)
                .iter()
                .map(|row| row.number("washer_time"))
                .collect(),
            programmes: tables.rows(&PROGRAMMES).iter().map(programme).collect(),
            devices,
            pins: Pins::new(tables, tables.rows(&PERIODS).len()),
        }
    }

    pub(super) fn store_room(&self, packing: Packing, period: usize) -> f64 {
        self.stores[packing as usize].by_period[period]
    }
}

impl Device {
    /// The volume of its opening stock, if the oldest unprotected units are issued first.
    fn held(&self, packing: Packing, shelf_life: usize) -> Held {
        let (mut by_age, mut protected) =
            (self.opening_unprotected.clone(), self.opening_protected);
        let close = |(period, &demand): (usize, &i64)| {
            by_age.retain(|age, _| age + period < shelf_life);
            let mut open = demand;
            for units in by_age.values_mut().rev() {
                let issued = open.min(*units);
                (*units, open) = (*units - issued, open - issued);
            }
            protected -= open;
            let units =
                if packing == Packing::Protected { protected } else { by_age.values().sum() };
            self.volume * units as f64
        };
        let kept = f64::from(packing == Packing::Protected) * self.safety_stock as f64;
        Held {
            left: self.demand.iter().enumerate().map(close).collect(),
            safety_stock: vec![self.volume * kept; self.demand.len()],
        }
    }

    fn new(row: &Row, demand: &[f64], known_returns: &[f64], delay: usize) -> Self {
        let demand: Vec<i64> = demand.iter().map(|&units| units as i64).collect();
        let returns = known_returns.iter().enumerate().map(|(period, &known)| {
            let issued = period.checked_sub(delay).map_or(0, |earlier| demand[earlier]);
            known as i64 + whole_share(row.number("return_rate"), issued)
        });
        Self {
            name: row.text("device").to_owned(),
            volume: row.number("volume"),
            order_cost: row.number("order_cost"),
            unit_price: row.number("unit_price"),
            unprotected_pack_cost: row.number("unprotected_pack_cost"),
            protected_pack_cost: row.number("protected_pack_cost"),
            programmes: Vec::new(),
            returns: returns.collect(),
            known_returns: known_returns.iter().map(|&units| units as i64).collect(),
            return_rate: row.number("return_rate"),
            safety_stock: row.number("safety_stock") as i64,
            demand,
            opening_used: 0,
            opening_protected: 0,
            opening_unprotected: BTreeMap::new(),
        }
    }

    pub fn pack_cost(&self, packing: Packing) -> f64 {
        if packing == Packing::Protected {
            self.protected_pack_cost
        } else {
            self.unprotected_pack_cost
        }
    }
}

/// `share` of `units`, rounded down, with the share read as the decimal that was typed: 0.29 of 100
/// is 29, where binary arithmetic gives 28.
pub(super) fn whole_share(share: f64, units: i64) -> i64 {
    if units == 0 {
        return 0;
    }
    let text = share.to_string();
    let (whole, decimals) = text.split_once('.').unwrap_or((&text, ""));
    let numerator: i128 = format!("{whole}{decimals}").parse().unwrap_or(0);
    let denominator = 10_i128.checked_pow(decimals.len() as u32);
    denominator.map_or(0, |denominator| (numerator * i128::from(units) / denominator) as i64)
}

#[cfg(test)]
mod tests {
    use super::whole_share;

    #[test]
    fn every_whole_percentage_is_floored_exactly() {
        for percent in 0..=100 {
            for units in [0, 1, 7, 100, 300, 1_000_000_000] {
                assert_eq!(whole_share(percent as f64 / 100.0, units), percent * units / 100);
            }
        }
        assert_eq!(whole_share(1e-300, 1_000_000_000), 0);
    }
}

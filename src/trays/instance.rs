//! A trays instance, with things numbered in the order of their tables.

use super::schema::{
    CONTENT, CURRENT_ASSIGNMENTS, CURRENT_CONTENTS, CURRENT_TRAYS, INSTRUMENTS, NEEDS, PEAKS, PINS,
    SCHEDULE, SETTINGS, TRAY,
};
use super::{Plan, Tray};
use crate::tables::spelling::moment::calendar_order;
use crate::tables::{Row, Tables};
use std::collections::BTreeMap;

const DAYS_A_YEAR: f64 = 365.0;

#[derive(Clone, Debug)]
pub(crate) struct Instance {
    pub(super) prices: Prices,
    pub(super) limits: Limits,
    pub(super) instruments: Vec<Instrument>,
    pub(super) surgeries: Vec<Surgery>,
    /// In the order of the calendar, if their names tell it.
    pub(super) days: Vec<String>,
    pub(super) demand: Demand,
    /// What is in use today. It may break any rule.
    pub(super) today: Option<Plan>,
    /// Each with its least copies and assignments.
    pub(super) pinned: Vec<Tray>,
}

/// Owning is for the length of the schedule, here and in the instruments.
#[derive(Clone, Copy, Debug)]
pub(super) struct Prices {
    pub copy: f64,
    pub tray_type: f64,
    pub sterilizing: f64,
    pub handling: f64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Limits {
    pub instruments: f64,
    /// With the container.
    pub weight: Option<f64>,
    pub container_weight: f64,
    pub volume: Option<f64>,
    pub tray_types: Option<usize>,
    pub changed_trays: Option<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Instrument {
    pub name: String,
    pub owning_cost: f64,
    pub sterilizing_cost: f64,
    pub weight: f64,
    pub volume: f64,
    pub peel_pack_cost: Option<f64>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Surgery {
    pub name: String,
    /// In the order of the instruments.
    pub needs: Vec<Need>,
    pub operations: f64,
    pub daily_peak: u32,
    /// Its days, each with the number of operations.
    pub by_day: Vec<(usize, u32)>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Need {
    pub instrument: usize,
    pub quantity: u32,
    pub use_share: f64,
}

/// Peaks are kept as days too: all on one day, or each on its own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Demand {
    Schedule,
    PeaksTogether,
    PeaksApart,
}

impl Instance {
    pub(super) fn new(tables: &Tables) -> Self {
        let settings = &tables.rows(&SETTINGS)[0];
        let owning_share = match settings.text("owning_costs") {
            "year" => settings.number("schedule_days") / DAYS_A_YEAR,
            _ => 1.0,
        };
        let instrument = |row: &Row| Instrument {
            name: row.text("instrument").to_owned(),
            owning_cost: owning_share * row.number("ownership_cost"),
            sterilizing_cost: row.number("sterilization_cost"),
            weight: row.number("weight"),
            volume: row.number("volume"),
            peel_pack_cost: row.optional("peel_pack_cost"),
        };
        let mut instance = Self {
            prices: Prices {
                copy: owning_share * settings.number("tray_cost"),
                tray_type: owning_share * settings.number("tray_type_cost"),
                sterilizing: settings.number("tray_sterilization_cost"),
                handling: settings.number("handling_cost"),
            },
            limits: Limits {
                instruments: settings.number("max_instruments"),
                weight: settings.optional("max_weight"),
                container_weight: settings.number("container_weight"),
                volume: settings.optional("max_volume"),
                tray_types: settings.optional("max_tray_types").map(|most| most as usize),
                changed_trays: settings.optional("max_changed_trays").map(|most| most as usize),
            },
            instruments: tables.rows(&INSTRUMENTS).iter().map(instrument).collect(),
            surgeries: surgeries(tables),
            days: Vec::new(),
            demand: Demand::Schedule,
            today: None,
            pinned: Vec::new(),
        };
        if tables.rows(&PEAKS).is_empty() {
            instance.read_schedule(tables);
        } else {
            instance.read_peaks(tables, settings.text("peak_rule") == "optimistic");
        }
        instance.today = instance.read_today(tables);
        instance.pinned = instance.read_pins(tables);
        instance
    }

    fn read_schedule(&mut self, tables: &Tables) {
        let listed = tables.names(&SCHEDULE);
        let order = calendar_order(&listed);
        let mut places = vec![0; listed.len()];
        order.iter().enumerate().for_each(|(place, &day)| places[day] = place);
        self.days = order.iter().map(|&day| listed[day].clone()).collect();
        let mut counts = BTreeMap::<(usize, usize), u32>::new();
        for row in tables.rows(&SCHEDULE) {
            *counts.entry((row.index("surgery"), places[row.index("day")])).or_default() +=
                row.optional("count").unwrap_or(1.0) as u32;
        }
        for ((surgery, day), count) in counts.into_iter().filter(|&(_, count)| count > 0) {
            let surgery = &mut self.surgeries[surgery];
            surgery.operations += f64::from(count);
            surgery.daily_peak = surgery.daily_peak.max(count);
            surgery.by_day.push((day, count));
        }
    }

    fn read_peaks(&mut self, tables: &Tables, are_apart: bool) {
        (self.demand, self.days) = if are_apart {
            let peak_day = |surgery: &Surgery| format!("the peak of {}", surgery.name);
            (Demand::PeaksApart, self.surgeries.iter().map(peak_day).collect())
        } else {
            (Demand::PeaksTogether, vec!["the day of all peaks".to_owned()])
        };
        for row in tables.rows(&PEAKS).iter().filter(|row| row.number("operations") > 0.0) {
            let at = row.index("surgery");
            let surgery = &mut self.surgeries[at];
            surgery.operations = row.number("operations");
            surgery.daily_peak = row.number("daily_peak") as u32;
            surgery.by_day = vec![(if are_apart { at } else { 0 }, surgery.daily_peak)];
        }
    }

    fn read_today(&self, tables: &Tables) -> Option<Plan> {
        let mut today =
            Plan::read(tables, [&CURRENT_TRAYS, &CURRENT_CONTENTS, &CURRENT_ASSIGNMENTS]);
        for (tray, row) in today.trays.iter_mut().zip(tables.rows(&CURRENT_TRAYS)) {
            tray.copies = row.optional("copies").unwrap_or_else(|| self.busiest_day(tray));
        }
        (!today.trays.is_empty()).then_some(today)
    }

    fn read_pins(&self, tables: &Tables) -> Vec<Tray> {
        let mut pinned: Vec<Tray> = tables.names(&PINS).into_iter().map(Tray::named).collect();
        let mut lists_contents = vec![false; pinned.len()];
        for row in tables.rows(&PINS) {
            let (tray, quantity) = (&mut pinned[row.index("tray")], row.number("quantity"));
            match row.text("decision") {
                word if word == TRAY.word => tray.copies = quantity,
                word if word == CONTENT.word => {
                    lists_contents[row.index("tray")] = true;
                    tray.contents.insert(row.index("instrument"), quantity);
                }
                _ => drop(tray.assignments.insert(row.index("surgery"), quantity)),
            }
        }
        for (tray, lists_contents) in pinned.iter_mut().zip(lists_contents) {
            if let Some(todays) = self.todays(&tray.name).filter(|_| !lists_contents) {
                tray.contents.clone_from(&todays.contents);
                for (&surgery, &quantity) in &todays.assignments {
                    tray.assignments.entry(surgery).or_insert(quantity);
                }
            }
            tray.copies = tray.copies.max(1.0);
            tray.drop_zeros();
        }
        pinned
    }

    pub(super) fn todays_trays(&self) -> &[Tray] {
        self.today.as_ref().map_or(&[], |today| &today.trays)
    }

    pub(super) fn todays(&self, name: &str) -> Option<&Tray> {
        self.todays_trays().iter().find(|tray| tray.name == name)
    }

    /// The copies that are opened on each day.
    pub(super) fn in_use_by_day(&self, tray: &Tray) -> Vec<f64> {
        let mut in_use = vec![0.0; self.days.len()];
        for (&surgery, trays) in &tray.assignments {
            for &(day, operations) in &self.surgeries[surgery].by_day {
                in_use[day] += trays * f64::from(operations);
            }
        }
        in_use
    }

    pub(super) fn busiest_day(&self, tray: &Tray) -> f64 {
        self.in_use_by_day(tray).into_iter().fold(0.0, f64::max)
    }

    pub(super) fn openings(&self, tray: &Tray) -> f64 {
        let assignments = tray.assignments.iter();
        assignments.fold(0.0, |sum, (&at, trays)| sum + trays * self.surgeries[at].operations)
    }

    /// Of one copy's instruments.
    pub(super) fn sum_over(&self, tray: &Tray, figure: impl Fn(&Instrument) -> f64) -> f64 {
        let contents = tray.contents.iter();
        contents.fold(0.0, |sum, (&at, quantity)| sum + quantity * figure(&self.instruments[at]))
    }

    /// To own one copy, with its instruments.
    pub(super) fn copy_cost(&self, tray: &Tray) -> f64 {
        self.prices.copy + self.sum_over(tray, |instrument| instrument.owning_cost)
    }

    /// With its container.
    pub(super) fn weight(&self, tray: &Tray) -> f64 {
        self.limits.container_weight + self.sum_over(tray, |instrument| instrument.weight)
    }
}

impl Surgery {
    pub fn need(&self, instrument: usize) -> Option<&Need> {
        let at = self.needs.binary_search_by_key(&instrument, |need| need.instrument).ok()?;
        Some(&self.needs[at])
    }

    /// The share of its operations that open a peel pack of this instrument.
    pub fn use_share(&self, instrument: usize) -> f64 {
        self.need(instrument).map_or(1.0, |need| need.use_share)
    }

    pub fn is_scheduled(&self) -> bool {
        self.operations > 0.0
    }
}

fn surgeries(tables: &Tables) -> Vec<Surgery> {
    let named = |name: String| Surgery { name, ..Surgery::default() };
    let mut surgeries: Vec<Surgery> = tables.names(&NEEDS).into_iter().map(named).collect();
    let mut needed_and_used = BTreeMap::<(usize, usize), (f64, f64)>::new();
    for row in tables.rows(&NEEDS).iter().filter(|row| row.number("quantity") > 0.0) {
        let key = (row.index("surgery"), row.index("instrument"));
        let (needed, used) = needed_and_used.entry(key).or_default();
        *needed += row.number("quantity");
        *used += row.number("quantity") * row.optional("use_share").unwrap_or(1.0);
    }
    for ((surgery, instrument), (needed, used)) in needed_and_used {
        let need = Need { instrument, quantity: needed as u32, use_share: used / needed };
        surgeries[surgery].needs.push(need);
    }
    surgeries
}

//! A trays plan as the devices, stock and demand of a reprocessing instance.

use crate::kind::{Answer, Arguments, Offer};
use crate::tables::spelling::name::loose;
use crate::tables::{Book, Cell, Sheet};
use crate::trays::{Instance, Plan};
use std::collections::{BTreeMap, HashSet};

const PROGRAMME: &str = "Wash and sterilize";

struct Device {
    name: String,
    /// In trays. It scales the price and the cost to pack too.
    size: f64,
    owned: f64,
    by_day: Vec<f64>,
}

pub(super) fn hand_over(
    instance: &Instance,
    plan: &Plan,
    arguments: &Arguments,
) -> Result<Answer, String> {
    let (first, all) = (arguments.whole("first-day") - 1, instance.days.len());
    if first >= all {
        return Err(format!(
            "it cannot start at day number {}, since the schedule has {all}",
            first + 1
        ));
    }
    let days = first..all.min(first + arguments.whole("days"));
    let owned = plan.trays.iter().filter(|tray| tray.is_owned());
    let mut devices: Vec<Device> = owned
        .map(|tray| Device {
            name: tray.name.clone(),
            size: 1.0,
            owned: tray.copies,
            by_day: instance.in_use_by_day(tray),
        })
        .collect();
    let mut taken: HashSet<String> = devices.iter().map(|device| loose(&device.name)).collect();
    for mut device in peel_packs(instance, plan) {
        while !taken.insert(loose(&device.name)) {
            device.name += " (single)";
        }
        devices.push(device);
    }
    if devices.is_empty() {
        return Err("the plan has nothing to wash".to_owned());
    }
    let number = |name: &str| Cell::from(arguments.number(name));
    let store: f64 = devices.iter().map(|device| device.size * device.owned).sum();
    let each = |row: &dyn Fn(&Device) -> Vec<Cell>| -> Vec<Vec<Cell>> {
        devices
            .iter()
            .map(|device| [vec![Cell::from(&device.name)], row(device)].concat())
            .collect()
    };
    let figures = |device: &Device| {
        let [price, packing] =
            ["tray-price", "pack-cost"].map(|name| device.size * arguments.number(name));
        [device.size, 0.0, price, packing, packing, 1.0].map(Cell::from).to_vec()
    };
    let demand = devices.iter().flat_map(|device| {
        let due = days.clone().filter(|&day| device.by_day[day] > 0.0);
        due.map(|day| {
            vec![(&device.name).into(), (&instance.days[day]).into(), device.by_day[day].into()]
        })
    });
    let settings = [0.0, 1.0, arguments.number("trays-per-load"), 0.0, store.ceil()];
    let periods =
        instance.days[days.clone()].iter().map(|day| vec![day.into(), number("washer-minutes")]);
    let sheets = vec![
        Sheet::headed(
            "settings",
            "shelf_life return_delay load_volume unprotected_capacity protected_capacity",
            vec![settings.map(Cell::from).to_vec()],
        ),
        Sheet::headed("periods", "period washer_time", periods.collect()),
        Sheet::headed(
            "programmes",
            "programme cost time",
            vec![vec![PROGRAMME.into(), number("load-cost"), number("load-minutes")]],
        ),
        Sheet::headed(
            "devices",
            "device volume order_cost unit_price unprotected_pack_cost protected_pack_cost return_rate",
            each(&figures),
        ),
        Sheet::headed("compatibility", "device programme", each(&|_| vec![PROGRAMME.into()])),
        Sheet::headed("demand", "device period quantity", demand.collect()),
        Sheet::headed(
            "stock",
            "device state quantity",
            each(&|device| vec!["protected".into(), device.owned.into()]),
        ),
    ];
    let mut notes = vec![
        "Each day with operations is one period. Every tray starts sterile, comes back for the next period, and stays sterile once it is packed. The store holds all copies.".to_owned(),
    ];
    notes.extend(devices.iter().any(|device| device.size < 1.0).then(|| {
        format!(
            "A peel pack counts as one part in {} of a tray, in volume, price and packing.",
            instance.limits.instruments
        )
    }));
    Ok(Answer::offering(Offer::Instance {
        book: Book::new("reprocessing", sheets),
        purpose: "Washing",
        notes,
        is_solved_at_once: false,
    }))
}

/// Only those that are opened are washed. Their expected number is rounded as it adds up.
fn peel_packs(instance: &Instance, plan: &Plan) -> Vec<Device> {
    let mut devices = BTreeMap::<usize, Device>::new();
    for (&(surgery, at), packs) in
        plan.peel_packs.iter().filter(|((it, _), _)| instance.surgeries[*it].is_scheduled())
    {
        let device = devices.entry(at).or_insert_with(|| Device {
            name: format!("Peel pack: {}", instance.instruments[at].name),
            size: 1.0 / instance.limits.instruments.max(1.0),
            owned: 0.0,
            by_day: vec![0.0; instance.days.len()],
        });
        let surgery = &instance.surgeries[surgery];
        let opened = packs * surgery.use_share(at);
        device.owned += packs * f64::from(surgery.daily_peak);
        surgery
            .by_day
            .iter()
            .for_each(|&(day, count)| device.by_day[day] += opened * f64::from(count));
    }
    for device in devices.values_mut() {
        let mut expected = 0.0_f64;
        for due in &mut device.by_day {
            let before = expected.round();
            expected += *due;
            *due = expected.round() - before;
        }
    }
    devices.into_values().collect()
}

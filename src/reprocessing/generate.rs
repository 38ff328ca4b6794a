//! The generator of Rickers and Sahling (2024), for any number of devices and periods.

use super::instance::whole_share;
use super::schema::{
    COMPATIBILITY, DEMAND, DEVICES, PERIODS, PROGRAMMES, RETURNS, SETTINGS, STOCK,
};
use crate::engine::Random;
use crate::kind::Takes::{Number, OneOf, Whole};
use crate::kind::{Arguments, Generator, Parameter};
use crate::tables::{Cell, Sheet};

const DAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const SHIFTS: [&str; 3] = ["early", "late", "night"];
/// Name, cost and time of a load, from the hottest to the gentlest.
const WASHER_PROGRAMMES: [(&str, f64, f64); 3] =
    [("134 °C", 200.0, 25.0), ("121 °C", 100.0, 40.0), ("Low temperature", 50.0, 60.0)];

pub(super) const GENERATOR: Generator = Generator {
    name: "reprocessing",
    help: "A sterile services department, after Rickers and Sahling (2024)",
    parameters: &[
        Parameter::new("devices", Whole(1, 20_000), "20", "Devices"),
        Parameter::new("periods", Whole(1, 1_000), "21", "Shifts, three a day"),
        Parameter::new(
            "start-day",
            OneOf(&["mon", "tue", "wed", "thu", "fri", "sat", "sun"]),
            "mon",
            "The first day",
        ),
        Parameter::new(
            "variation",
            Number(0.0, 2.0),
            "0.1",
            "The deviation of demand over its mean",
        ),
        Parameter::new("return-rate", Number(0.0, 1.0), "0.95", "Of all but the rare devices"),
        Parameter::new("load-factor", Number(0.1, 10.0), "1", "Scales the volume of a load"),
        Parameter::new(
            "reserve",
            Number(0.0, 1.0),
            "0.1",
            "The share of washer time kept for emergencies",
        ),
        Parameter::new(
            "unprotected-store",
            OneOf(&["third", "half"]),
            "third",
            "Its size beside the protected store",
        ),
    ],
    build,
};

/// The paper's classes X, Y and Z.
struct Group {
    share: f64,
    mean_demand: i64,
    /// A device's own mean lies within this of the group's.
    spread: i64,
    /// In how many of ten shifts with surgery a device is needed.
    needed_in_ten: usize,
    always_returns: bool,
    names: &'static [&'static str],
}

const GROUPS: [Group; 3] = [
    Group {
        share: 0.2,
        mean_demand: 200,
        spread: 50,
        needed_in_ten: 10,
        always_returns: false,
        names: &[
            "Artery forceps",
            "Scalpel handle",
            "Needle holder",
            "Towel clamp",
            "Mayo scissors",
            "Tissue forceps",
        ],
    },
    Group {
        share: 0.3,
        mean_demand: 50,
        spread: 10,
        needed_in_ten: 4,
        always_returns: false,
        names: &[
            "Trocar",
            "Bone curette",
            "Wound retractor",
            "Suction tube",
            "Bipolar forceps",
            "Osteotome",
            "Speculum",
            "Bowel clamp",
        ],
    },
    Group {
        share: 0.5,
        mean_demand: 5,
        spread: 1,
        needed_in_ten: 1,
        always_returns: true,
        names: &[
            "Rib spreader",
            "Dermatome",
            "Aortic punch",
            "Sternal saw",
            "Laminectomy rongeur",
            "Vein stripper",
            "Cystoscope",
            "Hip reamer",
            "Nerve hook",
            "Tendon passer",
        ],
    },
];

struct Shift {
    name: String,
    is_staffed: bool,
    is_weekend: bool,
}

fn shifts(count: usize, start_day: usize) -> Vec<Shift> {
    let shift = |period: usize| {
        let (day, slot) = ((start_day + period / 3) % 7, period % 3);
        let week = if count > 21 { format!("Week {} ", period / 21 + 1) } else { String::new() };
        let name = format!("{week}{} {}", DAYS[day], SHIFTS[slot]);
        Shift { name, is_staffed: slot < 2, is_weekend: day >= 5 }
    };
    (0..count).map(shift).collect()
}

/// The rows of the tables that have some for each device.
#[derive(Default)]
struct DeviceRows {
    devices: Vec<Vec<Cell>>,
    compatibility: Vec<Vec<Cell>>,
    demand: Vec<Vec<Cell>>,
    returns: Vec<Vec<Cell>>,
    stock: Vec<Vec<Cell>>,
}

impl DeviceRows {
    /// Adds the group's device of this rank, and returns its volume.
    fn add(
        &mut self,
        group: &Group,
        rank: usize,
        shifts: &[Shift],
        arguments: &Arguments,
        random: &mut Random,
    ) -> f64 {
        let name = match (group.names[rank % group.names.len()], rank / group.names.len()) {
            (name, 0) => Cell::from(name),
            (name, size) => Cell::from(&format!("{name}, size {}", size + 1)),
        };
        let rate = if group.always_returns { 1.0 } else { arguments.number("return-rate") };
        let (volume, price) = (random.whole(5, 15) as f64, random.whole(50, 250) as f64 / 2.0);
        let figures = [volume, 250.0, price, 1.0, 2.0, rate].map(Cell::from);
        self.devices.push([name.clone()].into_iter().chain(figures).collect());
        let tolerated = WASHER_PROGRAMMES[random.below(3)..].iter();
        self.compatibility
            .extend(tolerated.map(|&(programme, ..)| vec![name.clone(), programme.into()]));

        let mean = (group.mean_demand + random.whole(-group.spread, group.spread)) as f64;
        let with_surgery = shifts.iter().filter(|shift| shift.is_staffed && !shift.is_weekend);
        for (at, shift) in with_surgery.enumerate() {
            // Evenly spread over the week, and one shift later for each next device.
            if (at + 10 - rank % 10) * group.needed_in_ten % 10 < group.needed_in_ten {
                let units = random.normal(mean, arguments.number("variation") * mean).round();
                let row = vec![name.clone(), (&shift.name).into(), units.into()];
                self.demand.extend((units > 0.0).then_some(row));
            }
        }
        let under_way = whole_share(rate, group.mean_demand) as f64;
        let first_shifts = shifts.iter().take(2);
        self.returns.extend(
            first_shifts.map(|shift| vec![name.clone(), (&shift.name).into(), under_way.into()]),
        );
        let opening = [
            ("used", None, 3),
            ("protected", None, 3),
            ("unprotected", Some(1.0), 10),
            ("unprotected", Some(2.0), 10),
        ];
        for (state, age, divisor) in opening {
            let units = (group.mean_demand / divisor) as f64;
            self.stock.extend(
                (units > 0.0).then(|| vec![name.clone(), state.into(), age.into(), units.into()]),
            );
        }
        volume
    }
}

fn build(arguments: &Arguments, random: &mut Random) -> Vec<Sheet> {
    let count = arguments.whole("devices");
    let shifts = shifts(arguments.whole("periods"), arguments.whole("start-day"));
    let mut rows = DeviceRows::default();
    // The volume of one shift's demand, if every device were needed at its group's mean.
    let mut busy_volume = 0.0;
    let mut share_so_far = 0.0;
    for group in &GROUPS {
        share_so_far += group.share;
        let last = ((share_so_far * count as f64).round() as usize).clamp(1, count);
        for rank in 0..last - rows.devices.len() {
            busy_volume +=
                group.mean_demand as f64 * rows.add(group, rank, &shifts, arguments, random);
        }
    }

    let regular_load = regular_load_volume(count as f64);
    let weekday_time = washer_time(busy_volume, regular_load, arguments.number("reserve"));
    let time = |shift: &Shift| match shift {
        Shift { is_staffed: false, .. } => 0.0,
        Shift { is_weekend: true, .. } => (weekday_time / 2.0).ceil(),
        _ => weekday_time,
    };
    let protected = (busy_volume / 2.0).ceil();
    let unprotected = (protected / [3.0, 2.0][arguments.whole("unprotected-store")]).ceil();
    let load_volume = (arguments.number("load-factor") * regular_load).round();
    vec![
        Sheet::of(
            &SETTINGS,
            [[5.0, 2.0, load_volume, unprotected, protected].map(Cell::from).to_vec()],
        ),
        Sheet::of(
            &PERIODS,
            shifts.iter().map(|shift| vec![(&shift.name).into(), time(shift).into()]),
        ),
        Sheet::of(
            &PROGRAMMES,
            WASHER_PROGRAMMES.map(|(name, cost, time)| vec![name.into(), cost.into(), time.into()]),
        ),
        Sheet::of(&DEVICES, rows.devices),
        Sheet::of(&COMPATIBILITY, rows.compatibility),
        Sheet::of(&DEMAND, rows.demand),
        Sheet::of(&RETURNS, rows.returns),
        Sheet::of(&STOCK, rows.stock),
    ]
}

/// The paper has 250, 500 and 1,000 for 20, 40 and 100 devices. This joins and extends those points.
fn regular_load_volume(devices: f64) -> f64 {
    match devices {
        ..=20.0 => 250.0,
        ..=40.0 => 12.5 * devices,
        ..=100.0 => 500.0 + (devices - 40.0) * 500.0 / 60.0,
        _ => 10.0 * devices,
    }
}

/// Enough to wash half the busy volume, in equal numbers of loads of each programme.
fn washer_time(busy_volume: f64, load_volume: f64, reserve: f64) -> f64 {
    let times: f64 = WASHER_PROGRAMMES.iter().map(|(.., time)| time).sum();
    ((1.0 - reserve) * busy_volume * times / (6.0 * load_volume) - 1e-9).ceil().max(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_the_papers() {
        assert_eq!([20.0, 40.0, 100.0].map(regular_load_volume), [250.0, 500.0, 1000.0]);
        assert_eq!(washer_time(11_500.0, 250.0, 0.0), 959.0);
    }
}

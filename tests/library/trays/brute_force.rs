//! Tiny random instances, and their optimum from trying every plan.

use super::*;
use fastrand::Rng;

const DAYS: usize = 3;

pub fn random_instance(
    random: &mut Rng,
    surgeries: usize,
    instruments: usize,
    largest_need: u32,
) -> Value {
    let mut instance =
        json!({"kind": "trays", "instruments": [], "needs": [], "schedule": [], "peaks": []});
    let mut one_of = |values: &[f64]| values[random.usize(..values.len())];
    instance["settings"] = json!({
        "tray_cost": one_of(&[0.0, 3.0, 20.0, 100.0]),
        "tray_sterilization_cost": one_of(&[0.0, 1.0]),
        "handling_cost": one_of(&[0.0, 2.0, 20.0]),
        "tray_type_cost": one_of(&[0.0, 0.0, 30.0]),
        "max_instruments": (one_of(&[0.3, 0.6, 0.6, 1.0, 2.0]) * instruments as f64).ceil(),
    });
    let has_peel_packs = random.u8(..3) == 0;
    for at in 0..instruments {
        let peel_pack_cost = (has_peel_packs && random.bool()).then(|| random.u8(0..15));
        let row = json!({"instrument": at, "ownership_cost": random.u8(..2) * random.u8(..9), "sterilization_cost": random.u8(..4), "weight": random.u8(1..4), "volume": random.u8(..3), "peel_pack_cost": peel_pack_cost});
        push(&mut instance, "instruments", row);
    }
    let has_peaks = random.u8(..4) == 0;
    for surgery in 0..surgeries {
        let surely = random.usize(..instruments);
        for at in 0..instruments {
            let quantity = random.u32(u32::from(at == surely)..=largest_need);
            push(
                &mut instance,
                "needs",
                json!({"surgery": surgery, "instrument": at, "quantity": quantity, "use_share": f64::from(random.u8(1..=4)) / 4.0}),
            );
        }
        let counts: Vec<u8> = (0..DAYS)
            .map(|day| {
                random.u8(u8::from(day == surgery % DAYS)..4)
                    * random.u8(u8::from(day == surgery % DAYS)..2)
            })
            .collect();
        if has_peaks {
            push(
                &mut instance,
                "peaks",
                json!({"surgery": surgery, "operations": counts.iter().sum::<u8>(), "daily_peak": counts.iter().max()}),
            );
        }
        for (day, count) in counts.iter().enumerate().filter(|_| !has_peaks) {
            push(
                &mut instance,
                "schedule",
                json!({"day": day, "surgery": surgery, "count": count}),
            );
        }
    }
    let limits = [
        ("max_weight", json!(random.usize(3..4 + instruments))),
        ("max_volume", json!(random.usize(1..2 + instruments))),
        ("container_weight", json!(1)),
        ("max_tray_types", json!(random.usize(1..=surgeries))),
        ("peak_rule", json!("optimistic")),
    ];
    for (setting, value) in limits.into_iter().filter(|_| random.u8(..4) == 0).collect::<Vec<_>>() {
        instance["settings"][setting] = value;
    }
    if random.u8(..3) == 0 {
        add_todays_trays(&mut instance, random, surgeries, instruments);
    }
    instance
}

/// They need not cover the needs, or keep the limits.
fn add_todays_trays(instance: &mut Value, random: &mut Rng, surgeries: usize, instruments: usize) {
    (instance["current_contents"], instance["current_assignments"]) = (json!([]), json!([]));
    for tray in 0..surgeries {
        for at in 0..instruments {
            push(
                instance,
                "current_contents",
                json!({"tray": tray, "instrument": at, "quantity": random.u8(u8::from(at == tray % instruments)..2)}),
            );
        }
        push(
            instance,
            "current_assignments",
            json!({"surgery": tray, "tray": tray, "quantity": 1}),
        );
    }
    instance["settings"]["max_changed_trays"] = json!(random.usize(0..=surgeries));
}

fn number(row: &Value, column: &str) -> f64 {
    row[column].as_f64().unwrap_or(0.0)
}

fn at(row: &Value, column: &str) -> usize {
    number(row, column) as usize
}

struct Tray {
    held: Vec<f64>,
    is_todays: bool,
    per_copy: f64,
    per_opening: f64,
}

/// One way to cover a surgery: how often it opens each tray, and what its peel packs cost.
type Cover = (Vec<usize>, f64);

pub fn optimum(instance: &Value, surgeries: usize) -> Option<f64> {
    let (settings, trays) = (&instance["settings"], possible_trays(instance));
    let mut loads = vec![vec![0.0; DAYS.max(surgeries)]; surgeries];
    let mut operations = vec![0.0; surgeries];
    for row in rows(instance, "schedule") {
        loads[at(row, "surgery")][at(row, "day")] = number(row, "count");
        operations[at(row, "surgery")] += number(row, "count");
    }
    for (surgery, row) in rows(instance, "peaks").iter().enumerate() {
        loads[surgery][if settings["peak_rule"] == "optimistic" { surgery } else { 0 }] =
            number(row, "daily_peak");
        operations[surgery] = number(row, "operations");
    }
    let covers: Vec<Vec<Cover>> = (0..surgeries)
        .map(|surgery| {
            let peak = loads[surgery].iter().copied().fold(0.0, f64::max);
            covers(instance, &trays, surgery, operations[surgery], peak)
        })
        .collect();
    let todays = rows(instance, "current_assignments").len();
    let [most_types, most_changes] = ["max_tray_types", "max_changed_trays"]
        .map(|it| settings[it].as_u64().unwrap_or(99) as usize);
    let cost = |mut code: usize| {
        let (mut cost, mut used) = (0.0, Vec::<(usize, [f64; DAYS])>::new());
        for (surgery, covers) in covers.iter().enumerate() {
            let (opened, wrapping) = &covers[code % covers.len()];
            (code, cost) = (code / covers.len(), cost + wrapping);
            for &tray in opened {
                cost += trays[tray].per_opening * operations[surgery];
                let place = used.iter().position(|it| it.0 == tray).unwrap_or(used.len());
                used.extend((place == used.len()).then_some((tray, [0.0; DAYS])));
                (0..DAYS).for_each(|day| used[place].1[day] += loads[surgery][day]);
            }
        }
        // One of today's trays may be kept without a user, so that it is no change.
        let kept = used.iter().filter(|it| trays[it.0].is_todays).count();
        let mut idle: Vec<usize> = (0..trays.len())
            .filter(|&it| trays[it].is_todays && used.iter().all(|own| own.0 != it))
            .collect();
        idle.sort_by(|&a, &b| trays[a].per_copy.total_cmp(&trays[b].per_copy));
        let new = used.len() - kept;
        used.extend(
            idle.get(..(todays - kept).saturating_sub(most_changes))?
                .iter()
                .map(|&tray| (tray, [1.0; DAYS])),
        );
        let owning = used.iter().map(|(tray, by_day)| {
            trays[*tray].per_copy * by_day.iter().copied().fold(0.0, f64::max)
        });
        (used.len() <= most_types && new <= most_changes).then(|| {
            cost + owning.sum::<f64>() + number(settings, "tray_type_cost") * used.len() as f64
        })
    };
    (0..covers.iter().map(Vec::len).product()).filter_map(cost).min_by(f64::total_cmp)
}

fn possible_trays(instance: &Value) -> Vec<Tray> {
    let (settings, instruments) = (&instance["settings"], rows(instance, "instruments"));
    let largest = |it: usize| {
        rows(instance, "needs")
            .iter()
            .filter(|row| at(row, "instrument") == it)
            .map(|row| at(row, "quantity"))
            .max()
            .unwrap()
    };
    let mut all = vec![(vec![], false)];
    for it in 0..instruments.len() {
        all = all
            .iter()
            .flat_map(|(held, _)| {
                (0..=largest(it)).map(move |count| ([&held[..], &[count as f64]].concat(), false))
            })
            .collect();
    }
    let todays = rows(instance, "current_contents").chunks(instruments.len());
    all.extend(todays.map(|rows| (rows.iter().map(|row| number(row, "quantity")).collect(), true)));
    let tray = |(held, is_todays): (Vec<f64>, bool)| {
        let sum = |column: &str| {
            held.iter().zip(instruments).map(|(held, row)| held * number(row, column)).sum::<f64>()
        };
        let fits = |size: f64, limit: &str| size <= settings[limit].as_f64().unwrap_or(1e9);
        let fits = fits(held.iter().sum(), "max_instruments")
            && fits(sum("weight") + number(settings, "container_weight"), "max_weight")
            && fits(sum("volume"), "max_volume");
        let per_opening = number(settings, "handling_cost")
            + number(settings, "tray_sterilization_cost")
            + sum("sterilization_cost");
        let per_copy = number(settings, "tray_cost") + sum("ownership_cost");
        fits.then_some(Tray { held, is_todays, per_copy, per_opening })
    };
    all.into_iter().filter_map(tray).collect()
}

/// Each further tray must bring something that is still missing.
fn covers(
    instance: &Value,
    trays: &[Tray],
    surgery: usize,
    operations: f64,
    peak: f64,
) -> Vec<Cover> {
    let needs: Vec<&Value> =
        rows(instance, "needs").iter().filter(|row| at(row, "surgery") == surgery).collect();
    let (mut found, mut open) = (Vec::new(), vec![Vec::<usize>::new()]);
    while let Some(opened) = open.pop() {
        let missing = |it: usize| {
            (number(needs[it], "quantity")
                - opened.iter().map(|&tray| trays[tray].held[it]).sum::<f64>())
            .max(0.0)
        };
        let lacking: Vec<usize> = (0..needs.len()).filter(|&it| missing(it) > 0.0).collect();
        let wrapping = lacking.iter().map(|&it| {
            let row = &instance["instruments"][it];
            Some(
                missing(it)
                    * (row["peel_pack_cost"].as_f64()?
                        * operations
                        * number(needs[it], "use_share")
                        + number(row, "ownership_cost") * peak),
            )
        });
        found.extend(wrapping.sum::<Option<f64>>().map(|cost| (opened.clone(), cost)));
        let next = (opened.last().copied().unwrap_or(0)..trays.len())
            .filter(|&tray| lacking.iter().any(|&it| trays[tray].held[it] > 0.0));
        open.extend(next.map(|tray| [&opened[..], &[tray]].concat()));
    }
    found
}

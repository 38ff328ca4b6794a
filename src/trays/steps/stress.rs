//! A plan under drawn schedules: who is short of a tray, and what a service level takes.

use super::draws::{HORIZONS, MEANINGS, NAMES, Shortages, Simulation};
use super::extra_copies;
use crate::engine::Random;
use crate::kind::{Answer, Arguments, Offer};
use crate::report::format::{amount, counted, money, percent};
use crate::report::{Figure, Listing, Subject, View};
use crate::trays::schema::TRAY;
use crate::trays::{Instance, Plan};
use serde_json::json;

/// Of operations and days, for each way of drawing. Long schedules get fewer runs.
const MOST_DRAWS: f64 = 2e7;
const SURGERIES_LISTED: usize = 10;

pub(super) fn stress(
    instance: &Instance,
    plan: &Plan,
    arguments: &Arguments,
    random: &mut Random,
) -> Result<Answer, String> {
    let operations: f64 = instance.surgeries.iter().map(|surgery| surgery.operations).sum();
    let affordable = MOST_DRAWS / (HORIZONS as f64 * (operations + instance.days.len() as f64));
    if affordable < 1.0 {
        return Err(format!("{} operations are too many to simulate", amount(operations)));
    }
    let runs = arguments.whole("runs").min(affordable as usize);
    let simulation = Simulation::new(instance, plan);
    let draws: Vec<Shortages> =
        (0..NAMES.len()).map(|draw| simulation.run(draw, runs, random)).collect();

    let (draw, level) = (arguments.whole("draw"), arguments.number("service-level") / 100.0);
    let prices: Vec<f64> = plan.trays.iter().map(|tray| instance.copy_cost(tray)).collect();
    let (extra, is_proved) =
        extra_copies::cheapest(&draws[draw], &prices, (1.0 - level) * draws[draw].operations);
    let added: Vec<usize> = (0..extra.len()).filter(|&at| extra[at] > 0).collect();
    let cost = added.iter().fold(0.0, |sum, &at| sum + prices[at] * f64::from(extra[at]));
    let shares =
        |shortages: &Shortages| [&vec![0; extra.len()], &extra].map(|it| shortages.short_share(it));

    let note = format!(
        "{} of {HORIZONS} times the schedule for each way of drawing. {}",
        counted(runs as f64, "run"),
        verdict(level, NAMES[draw], extra.iter().sum(), cost, is_proved)
    );
    let row = |at: usize| {
        [NAMES[at].to_owned(), MEANINGS[at].to_owned()]
            .into_iter()
            .chain(shares(&draws[at]).map(|it| percent(it, 2)))
            .collect()
    };
    let by_draw = Listing::new(
        &["Drawn by", "Meaning"],
        &["Short now", "With the extra copies"],
        (0..NAMES.len()).map(row).collect(),
    );
    let row = |&at: &usize| {
        let (tray, extra) = (&plan.trays[at], f64::from(extra[at]));
        vec![tray.name.clone(), amount(tray.copies), amount(extra), money(extra * prices[at])]
    };
    let copies = Listing::new(
        &["Tray"],
        &["Copies now", "Extra copies", "Cost"],
        added.iter().map(row).collect(),
    );
    let listings = [
        by_draw.titled("Operations short of a tray"),
        copies.titled("Extra copies").if_empty("None are needed."),
        most_exposed(instance, &draws[draw]),
    ];
    let edit = |&at: &usize| {
        (
            Subject::new(TRAY.word).with("tray", &plan.trays[at].name),
            plan.trays[at].copies + f64::from(extra[at]),
        )
    };
    let figures = json!({
        "runs": runs,
        "draws": NAMES.iter().zip(&draws).map(|(name, shortages)| {
            let [now, after] = shares(shortages);
            json!({"draw": name, "short_share": now, "short_share_with_extra_copies": after})
        }).collect::<Vec<_>>(),
        "extra_copies": added.iter().map(|&at| json!({"tray": plan.trays[at].name, "copies": extra[at]})).collect::<Vec<_>>(),
        "extra_cost": cost,
        "is_proved_cheapest": is_proved,
    });
    Ok(Answer {
        view: Some(
            View::new("stress", "Short of a tray", &note).showing(listings.map(Figure::Listing)),
        ),
        figures,
        offer: Offer::Edits {
            button: "Add the extra copies to the plan",
            edits: added.iter().map(edit).collect(),
        },
    })
}

fn verdict(level: f64, draw: &str, copies: u32, cost: f64, is_proved: bool) -> String {
    let goal = format!("a service level of {}% when drawn by {draw}", amount(100.0 * level));
    let proof = if is_proved {
        "No cheaper ones do so in these runs."
    } else {
        "They are the cheapest found."
    };
    match copies {
        0 => format!("The plan already reaches {goal}."),
        1 => format!("One extra copy, at a cost of {}, reaches {goal}. {proof}", money(cost)),
        _ => format!("{copies} extra copies, at a cost of {}, reach {goal}. {proof}", money(cost)),
    }
}

fn most_exposed(instance: &Instance, shortages: &Shortages) -> Listing {
    let shares =
        instance.surgeries.iter().zip(&shortages.by_surgery).filter(|(_, [_, short])| *short > 0.0);
    let mut shares: Vec<_> = shares.map(|(surgery, [all, short])| (surgery, short / all)).collect();
    shares.sort_by(|a, b| b.1.total_cmp(&a.1));
    let rows = shares.iter().take(SURGERIES_LISTED).map(|(surgery, share)| {
        vec![surgery.name.clone(), amount(surgery.operations), percent(*share, 1)]
    });
    let listing = Listing::new(&["Surgery"], &["Scheduled", "Short now"], rows.collect());
    listing.titled("The surgeries most often short").if_empty("None is ever short.")
}

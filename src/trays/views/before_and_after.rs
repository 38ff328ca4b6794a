//! The plan beside today's trays, or beside own trays for each surgery.

use super::has_weights;
use crate::report::format::{fixed, percent};
use crate::report::{Choices, Figure, Listing, View};
use crate::tables::some_of;
use crate::trays::check::{changed_trays, check};
use crate::trays::waste::{self, Usage};
use crate::trays::{Instance, Plan, Tray, methods};
use std::collections::BTreeMap;

const MOST_FAULTS_LISTED: usize = 10;

/// A label, a value and its decimals.
type Measure = (String, f64, usize);

pub(super) fn view(instance: &Instance, plan: &Plan, choices: &Choices) -> View {
    let own_trays;
    let (before, heading, note) = match &instance.today {
        Some(today) => (today, "Today", changes(instance, plan)),
        None => {
            own_trays = methods::per_surgery_plan(instance);
            let note = "Against trays of its own for each surgery. Give today's trays to compare with them.";
            (&own_trays, "Own trays", note.to_owned())
        }
    };
    let mut view = View::new("before-after", "Before and after", &note);
    let sorts = ["In total", "By surgery"].map(str::to_owned).to_vec();
    let chosen = (!choices.wants_everything).then(|| view.choose("Figures", sorts, choices));
    let mut listings = Vec::new();
    if chosen != Some(1) {
        listings.push(totals(instance, [before, plan], heading));
        listings.extend(instance.today.as_ref().and_then(|today| faults(instance, today)));
    }
    if chosen != Some(0) {
        listings.push(by_surgery(instance, [before, plan]));
    }
    view.showing(listings.into_iter().map(Figure::Listing))
}

fn changes(instance: &Instance, plan: &Plan) -> String {
    let changed = changed_trays(instance, plan);
    let is_kept =
        |name: &&str| plan.trays.iter().any(|tray| tray.name == **name && tray.is_owned());
    let (kept, retired): (Vec<&str>, Vec<&str>) = changed.into_iter().partition(is_kept);
    let altered = kept.iter().filter(|name| instance.todays(name).is_some()).count();
    let names = if retired.is_empty() {
        String::new()
    } else {
        format!(" ({})", some_of(retired.iter().map(|&name| name.to_owned()), 5))
    };
    format!(
        "Against today's trays: {altered} altered, {} new, {} retired{names}.",
        kept.len() - altered,
        retired.len()
    )
}

fn measures(instance: &Instance, plan: &Plan) -> Vec<Measure> {
    let owned = || plan.trays.iter().filter(|tray| tray.is_owned());
    let sum = |figure: &dyn Fn(&Tray) -> f64| owned().map(figure).fold(0.0, |sum, part| sum + part);
    let operations =
        instance.surgeries.iter().map(|surgery| surgery.operations).sum::<f64>().max(1.0);
    let usage = Usage::total(waste::usage(instance, plan).iter().flat_map(BTreeMap::values));
    let verdict = check(instance, plan);
    let mut measures = vec![("Cost".to_owned(), verdict.cost(), 0)];
    measures.extend(
        verdict
            .costs
            .iter()
            .map(|(cause, cost)| (format!("Cost of {}", cause.to_lowercase()), *cost, 0)),
    );
    let mut counts = vec![
        ("Tray types", sum(&|_| 1.0), 0),
        ("Trays owned", sum(&|tray| tray.copies), 0),
        ("Instruments owned in trays", sum(&|tray| tray.copies * tray.instrument_count()), 0),
        ("Trays opened per operation", sum(&|tray| instance.openings(tray)) / operations, 2),
        ("Instruments sterilized in trays", usage.sterilized, 0),
        ("Of these, not used", usage.unused(), 0),
    ];
    if instance.instruments.iter().any(|instrument| instrument.peel_pack_cost.is_some()) {
        let opened = plan.peel_packs.iter().map(|(&(surgery, at), packs)| {
            let surgery = &instance.surgeries[surgery];
            packs * surgery.operations * surgery.use_share(at)
        });
        counts.push(("Peel packs opened", opened.fold(0.0, |sum, part| sum + part), 0));
    }
    if has_weights(instance) {
        let carried = sum(&|tray| instance.openings(tray) * instance.weight(tray));
        let heaviest = owned().map(|tray| instance.weight(tray)).fold(0.0, f64::max);
        counts.extend([
            ("Weight per operation (kg)", carried / operations, 1),
            ("Heaviest tray (kg)", heaviest, 1),
        ]);
    }
    measures.extend(
        counts.into_iter().map(|(label, value, decimals)| (label.to_owned(), value, decimals)),
    );
    measures
}

fn totals(instance: &Instance, plans: [&Plan; 2], heading: &str) -> Listing {
    let [before, after] = plans.map(|plan| measures(instance, plan));
    let row = |((label, old, decimals), (_, new, _)): (Measure, Measure)| {
        let sign = if new > old { "+" } else { "" };
        let change = if old > 0.0 {
            format!("{sign}{}", percent(new / old - 1.0, 1))
        } else {
            String::new()
        };
        vec![label, fixed(old, decimals), fixed(new, decimals), change]
    };
    Listing::new(
        &["Figure"],
        &[heading, "This plan", "Change"],
        before.into_iter().zip(after).filter(|(old, new)| old.1 + new.1 > 0.0).map(row).collect(),
    )
}

/// They explain a plan that costs more than today.
fn faults(instance: &Instance, today: &Plan) -> Option<Listing> {
    let broken = check(instance, today).violations;
    let title = format!("Rules that today's trays break, and the plan keeps: {}", broken.len());
    let rows =
        broken.iter().take(MOST_FAULTS_LISTED).map(|it| vec![it.rule.to_owned(), it.describe()]);
    (!broken.is_empty())
        .then(|| Listing::new(&["Rule", "Where"], &[], rows.collect()).titled(&title))
}

fn by_surgery(instance: &Instance, plans: [&Plan; 2]) -> Listing {
    let (has_weights, trays_of) =
        (has_weights(instance), plans.map(|plan| plan.trays_by_surgery(instance)));
    let row = |at: usize| {
        let both = |figure: &dyn Fn(&Tray) -> f64, decimals: usize| {
            [0, 1].map(|side| {
                let trays = trays_of[side][at].iter();
                fixed(
                    trays.map(|&(tray, opened)| opened * figure(&plans[side].trays[tray])).sum(),
                    decimals,
                )
            })
        };
        let mut row = vec![instance.surgeries[at].name.clone()];
        row.extend(both(&|_| 1.0, 0).into_iter().chain(both(&Tray::instrument_count, 0)));
        row.extend(both(&|tray| instance.weight(tray), 1).into_iter().filter(|_| has_weights));
        row
    };
    let numbers = [
        "Trays before",
        "Trays after",
        "Instruments before",
        "Instruments after",
        "Kg before",
        "Kg after",
    ];
    let rows = (0..instance.surgeries.len()).map(row).collect();
    Listing::new(&["Surgery"], &numbers[..if has_weights { 6 } else { 4 }], rows)
        .titled("Opened for one operation")
}

//! A plan under random demand: how much is served in time, where it runs short, and the safety
//! stock that would answer that.

use super::{Planned, safety};
use crate::Error;
use crate::engine::Random;
use crate::kind::Rehearsal;
use crate::protocol::change::Change;
use crate::report::format::{amount, capitalised, labelled, percent};
use crate::report::{Figure, Grid, GridCell, GridRow, Listing, View};
use crate::tables::Accepts;
use serde::{Deserialize, Serialize};

pub const USUAL_RUNS: usize = 1_000;
/// Of things by periods by runs. Large instances get fewer runs.
const MOST_DRAWS: usize = 10_000_000;
const FEWEST_RUNS: usize = 20;
/// The needed safety stock would have been enough in this share of the runs.
const COVERED_SHARE: f64 = 0.9;
const MOST_CELLS_SHOWN: usize = 800;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stress {
    pub runs: usize,
    /// The share of the demand that is met in its own period.
    pub service_level: f64,
    /// The same for the demand that was planned for, which may be late on purpose.
    pub planned_service_level: f64,
    /// The worst served first.
    pub things: Vec<Exposure>,
    /// Why less safety stock is suggested than is needed.
    pub limits: Vec<String>,
}

/// Of one item or device.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Exposure {
    pub name: String,
    pub service_level: f64,
    pub chance_of_shortage: f64,
    pub chance_by_period: Vec<f64>,
    pub safety_stock: f64,
    /// What would have been enough.
    pub needed_safety_stock: f64,
    /// As much of that as can be planned.
    pub suggested_safety_stock: f64,
    #[serde(skip)]
    due_and_short: [f64; 2],
}

/// Draws each period's demand for each thing apart, from a lognormal distribution with the planned
/// mean. `variation` is its standard deviation as a share of the mean.
pub fn stress(planned: &Planned, variation: f64, runs: usize, seed: u64) -> Result<Stress, Error> {
    if !(0.0..=3.0).contains(&variation) || runs == 0 {
        return Err(Error::Usage(
            "the variation must be from 0% to 300%, with at least one run".to_owned(),
        ));
    }
    let instance = &planned.instance;
    let (Some(sort), Some(rehearsal)) =
        (instance.entry.events.first(), instance.typed.rehearse_tables(&planned.tables))
    else {
        return Err(Error::Usage(format!(
            "a {} plan has no demand by period to vary",
            instance.kind()
        )));
    };
    let (thing, is_whole) = (&sort.keys()[0], matches!(sort.quantity().accepts, Accepts::Count));
    let demand = instance.tables.by_period(sort.table, thing.name, sort.quantity().name);
    let runs =
        runs.min((MOST_DRAWS / demand.iter().map(Vec::len).sum::<usize>().max(1)).max(FEWEST_RUNS));
    let mut random = Random::new(seed);
    let spread = (variation * variation).ln_1p().sqrt();
    let mut draw = |mean: f64| {
        let units = mean * random.normal(-spread * spread / 2.0, spread).exp();
        if is_whole { (units + random.share()).floor() } else { units }
    };
    let rows = thing
        .refers_to()
        .and_then(|table| instance.table(table))
        .map_or(&[][..], |schema| instance.tables.rows(schema));
    let (mut things, names) = (Vec::new(), instance.tables.options(thing));
    for (at, (row, means)) in rows.iter().zip(&demand).enumerate() {
        let exposure = expose(&rehearsal, at, means, runs, &mut draw);
        let safety_stock = if row.has("safety_stock") { row.number("safety_stock") } else { 0.0 };
        things.push(Exposure {
            name: names[at].clone(),
            safety_stock,
            needed_safety_stock: safety_stock + exposure.needed_safety_stock,
            suggested_safety_stock: safety_stock,
            ..exposure
        });
    }
    things.sort_by(|a, b| a.service_level.total_cmp(&b.service_level));
    let limits = safety::suggest(planned, &mut things);
    let total = |part: usize| things.iter().map(|thing| thing.due_and_short[part]).sum();
    let late_as_planned =
        demand.iter().enumerate().flat_map(|(at, means)| rehearsal(at, means).units).sum();
    Ok(Stress {
        runs,
        service_level: served(total(0), total(1)),
        planned_service_level: served(demand.iter().flatten().sum(), late_as_planned),
        things,
        limits,
    })
}

fn served(due: f64, short: f64) -> f64 {
    if due > 0.0 { 1.0 - short / due } else { 1.0 }
}

/// The need is on top of the present safety stock.
fn expose(
    rehearsal: &Rehearsal,
    at: usize,
    means: &[f64],
    runs: usize,
    draw: &mut impl FnMut(f64) -> f64,
) -> Exposure {
    let (mut due, mut short, mut covers, mut counts) =
        (0.0, 0.0, Vec::new(), vec![0_u32; means.len()]);
    for _ in 0..runs {
        let demand: Vec<f64> =
            means.iter().map(|&mean| if mean > 0.0 { draw(mean) } else { 0.0 }).collect();
        let shortage = rehearsal(at, &demand);
        (due, short) =
            (due + demand.iter().sum::<f64>(), short + shortage.units.iter().sum::<f64>());
        counts
            .iter_mut()
            .zip(&shortage.units)
            .for_each(|(count, &units)| *count += u32::from(units > 0.0));
        covers.push(shortage.cover);
    }
    covers.sort_by(f64::total_cmp);
    let enough = covers[(COVERED_SHARE * runs as f64).ceil() as usize - 1];
    Exposure {
        name: String::new(),
        service_level: served(due, short),
        chance_of_shortage: covers.iter().filter(|&&cover| cover > 0.0).count() as f64
            / runs as f64,
        chance_by_period: counts.into_iter().map(|count| f64::from(count) / runs as f64).collect(),
        safety_stock: 0.0,
        suggested_safety_stock: 0.0,
        needed_safety_stock: (enough - rehearsal(at, means).cover).max(0.0).ceil(),
        due_and_short: [due, short],
    }
}

impl Exposure {
    pub(super) fn is_limited(&self) -> bool {
        self.suggested_safety_stock < self.needed_safety_stock
    }
}

impl Stress {
    /// The changes that put the suggested safety stocks into the data.
    pub fn safety_stocks(&self, planned: &Planned) -> Vec<Change> {
        safety::changes(&planned.instance, &self.things)
    }

    pub fn view(&self, planned: &Planned) -> View {
        let (periods, corner) = (
            planned.periods().unwrap_or_default(),
            capitalised(planned.instance.entry.events[0].keys()[0].name),
        );
        let exposed = || self.things.iter().filter(|thing| thing.chance_of_shortage > 0.0);
        let line = |thing: &Exposure| {
            let worst = (0..periods.len())
                .rev()
                .max_by(|&a, &b| thing.chance_by_period[a].total_cmp(&thing.chance_by_period[b]))
                .unwrap_or(0);
            vec![
                thing.name.clone(),
                periods[worst].clone(),
                percent(thing.service_level, 1),
                percent(thing.chance_of_shortage, 0),
                amount(thing.safety_stock),
                amount(thing.needed_safety_stock),
                amount(thing.suggested_safety_stock),
            ]
        };
        let figures =
            ["Served in time", "Runs with a shortage", "Safety stock", "Needed", "Suggested"];
        let (mut headings, mut lines) = (figures.to_vec(), exposed().map(line).collect::<Vec<_>>());
        if safety::table(&planned.instance).is_none() {
            headings.splice(2.., ["Stock that was lacking"]);
            lines.iter_mut().for_each(|line| *line = [&line[..4], &line[5..6]].concat());
        }
        let listing = Listing::new(&[&corner, "Most often short in"], &headings, lines);
        let row = |thing: &Exposure| {
            let cell = |(&chance, period): (&f64, &String)| {
                let tooltip = format!(
                    "{}, {}\nShort in {} of the runs",
                    thing.name,
                    labelled("period", period),
                    percent(chance, 1)
                );
                (chance > 0.005).then(|| GridCell {
                    text: percent(chance, 0),
                    detail: String::new(),
                    fill: chance,
                    tooltip,
                })
            };
            GridRow {
                name: thing.name.clone(),
                cells: thing.chance_by_period.iter().zip(&periods).map(cell).collect(),
                subject: None,
            }
        };
        let rows: Vec<GridRow> =
            exposed().take((MOST_CELLS_SHOWN / periods.len()).max(1)).map(row).collect();
        let grid = (!rows.is_empty())
            .then(|| Figure::Grid(Grid::by_period("Chance of a shortage", periods.clone(), rows)));
        let late = (self.planned_service_level < 1.0).then(|| {
            format!(" The plan itself serves {} in time.", percent(self.planned_service_level, 1))
        });
        let note = format!(
            "Over {} runs, with the plan carried out unchanged.{} The stock that is needed covers the shortage of nine runs in ten.{}",
            amount(self.runs as f64),
            late.unwrap_or_default(),
            self.limits.iter().fold(String::new(), |all, limit| all + " " + limit)
        );
        let title = format!("{} of the demand is served in time", percent(self.service_level, 1));
        View::new("stress", &title, &note).showing(
            grid.into_iter().chain([Figure::Listing(listing.if_empty("Nothing ran short."))]),
        )
    }
}

//! The generator of Özdamar and Barbarosoğlu: each item crosses stages of unlike facilities.

use super::{cents, nth_name, weeks};
use crate::engine::Random;
use crate::factory::draft::cells;
use crate::kind::Takes::{Number, OneOf, Whole};
use crate::kind::{Arguments, Generator, Parameter};
use crate::production::Draft;
use crate::production::schema::{ITEMS, OPERATIONS, RESOURCES, SETTINGS, STAGES};
use crate::tables::{Cell, Sheet};

pub(super) const GENERATOR: Generator = Generator {
    name: "loading",
    help: "A tile plant with several facilities at each stage, after Özdamar and Barbarosoğlu",
    parameters: &[
        Parameter::new("items", Whole(1, 1_000), "5", "Tiles"),
        Parameter::new("stages", Whole(1, 4), "3", "Stages in series"),
        Parameter::new("facilities", Whole(1, 20), "3", "At each stage"),
        Parameter::new(
            "eligible",
            Whole(1, 20),
            "2",
            "The facilities of a stage that can make one tile",
        ),
        Parameter::new("periods", Whole(1, 200), "6", "Weeks"),
        Parameter::new("deviation", Number(0.0, 100.0), "10", "Of the demand, whose mean is 100"),
        Parameter::new(
            "value-added",
            Number(1.0, 3.0),
            "1.1",
            "A stage's holding cost over that of the stage before",
        ),
        Parameter::new(
            "capacity",
            Number(0.5, 5.0),
            "1.2",
            "As a multiple of the mean run time at its peak",
        ),
        Parameter::new(
            "shared",
            OneOf(&["no", "yes"]),
            "yes",
            "Whether a stage's facilities share that capacity, or each has all of it",
        ),
        Parameter::new(
            "holding-to-overtime",
            Number(0.01, 100.0),
            "0.5",
            "The ratio of the two costs",
        ),
        Parameter::new(
            "late-share",
            Number(0.0, 1.0),
            "0.2",
            "The largest backlog, as a share of the demand",
        ),
    ],
    build,
};

const TILES: [&str; 10] = [
    "Slate",
    "Marble",
    "Terracotta",
    "Granite",
    "Sand",
    "Ivory",
    "Basalt",
    "Oak",
    "Pearl",
    "Cobalt",
];
/// Each stage, its facility, and what leaves it.
const STEPS: [[&str; 3]; 4] = [
    ["Pressing", "Press", "pressed"],
    ["Glazing", "Glazing line", "glazed"],
    ["Firing", "Kiln", "fired"],
    ["Sorting", "Sorter", "sorted"],
];

struct Tile {
    /// As it leaves the stage that is being built.
    item: Option<Cell>,
    holding_cost: f64,
    demand: Vec<f64>,
}

fn build(arguments: &Arguments, random: &mut Random) -> Vec<Sheet> {
    let mut draft = weeks(arguments.whole("periods"));
    let seasons: Vec<f64> = draft.periods.iter().map(|_| random.between(1.0, 1.5)).collect();
    let tile = |_| {
        let due = |season: &f64| {
            (season * random.normal(100.0, arguments.number("deviation"))).round().max(0.0)
        };
        Tile {
            demand: seasons.iter().map(due).collect(),
            item: None,
            holding_cost: cents(random.between(1.0, 20.0)),
        }
    };
    let mut tiles: Vec<Tile> = (0..arguments.whole("items")).map(tile).collect();
    for (stage, step) in STEPS.into_iter().enumerate().take(arguments.whole("stages")) {
        add_items(&mut draft, &mut tiles, stage, arguments);
        add_stage(&mut draft, &tiles, step, arguments, random);
    }
    draft.add(&SETTINGS, cells! { final_backlog: "allowed" });
    draft.into_book().sheets
}

fn add_items(draft: &mut Draft, tiles: &mut [Tile], stage: usize, arguments: &Arguments) {
    let is_last = stage + 1 == arguments.whole("stages");
    for (at, tile) in tiles.iter_mut().enumerate() {
        let name = nth_name(&TILES, at);
        let item = Cell::from(&if is_last {
            format!("{name} tile")
        } else {
            format!("{name}, {}", STEPS[stage][2])
        });
        if let Some(before) = tile.item.replace(item.clone()) {
            draft.add_link(&item, &before, 1.0, None);
            tile.holding_cost = cents(tile.holding_cost * arguments.number("value-added"));
        }
        let (backlog_cost, share) = is_last
            .then(|| (cents(1.25 * tile.holding_cost), arguments.number("late-share")))
            .unzip();
        draft.add(&ITEMS, cells! { item: &item, holding_cost: tile.holding_cost, backlog_cost: backlog_cost, max_late_share: share, split_lots: "no" });
        if is_last {
            draft.add_demand(&item, tile.demand.iter().copied());
        }
    }
}

fn add_stage(
    draft: &mut Draft,
    tiles: &[Tile],
    [stage, facility, _]: [&str; 3],
    arguments: &Arguments,
    random: &mut Random,
) {
    let facilities: Vec<Cell> = (1..=arguments.whole("facilities"))
        .map(|at| Cell::from(&format!("{facility} {at}")))
        .collect();
    let (eligible, periods) =
        (arguments.whole("eligible").min(facilities.len()), draft.periods.len());
    // Each tile with a facility and its unit time.
    let (mut operations, mut work, mut unit_times) = (Vec::new(), vec![0.0; periods], 0.0);
    for tile in tiles {
        let mut order: Vec<usize> = (0..facilities.len()).collect();
        random.shuffle(&mut order);
        order[..eligible].sort_unstable();
        for &at in &order[..eligible] {
            let unit_time = cents(random.between(1.0, 5.0));
            work.iter_mut()
                .zip(&tile.demand)
                .for_each(|(work, due)| *work += unit_time * due / eligible as f64);
            unit_times += unit_time / eligible as f64;
            operations.push((tile, &facilities[at], unit_time));
        }
    }
    let sharing = if arguments.whole("shared") == 1 { facilities.len() as f64 } else { 1.0 };
    // A setup is a share of the stage's work, which beyond the paper's 20 items would leave no time to run.
    let crowding = (20.0 / tiles.len() as f64).min(1.0);
    let mean_up_to = |count: usize| work[..count].iter().sum::<f64>() / count as f64 / sharing;
    for (tile, resource, unit_time) in operations {
        let (setup_time, setup_cost) = (
            (random.between(0.05, 0.1) * crowding * mean_up_to(periods)).round(),
            random.whole(300, 500) as f64,
        );
        draft.add(&OPERATIONS, cells! { item: tile.item.as_ref(), resource: resource, unit_time: unit_time, setup_time: setup_time, setup_cost: setup_cost });
    }
    let capacity =
        (arguments.number("capacity") * (1..=periods).map(mean_up_to).fold(0.0, f64::max)).ceil();
    let holding: f64 = tiles.iter().map(|tile| tile.holding_cost).sum();
    let overtime_cost = cents(holding / (arguments.number("holding-to-overtime") * unit_times));
    for resource in &facilities {
        draft.add(&RESOURCES, cells! { resource: resource, overtime_cost: overtime_cost, max_overtime: (capacity / 3.0).ceil() });
        draft.add(&STAGES, cells! { stage: stage, resource: resource });
        draft.add_capacity(resource, std::iter::repeat(capacity));
    }
}

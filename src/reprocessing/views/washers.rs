//! The washer schedule.

use crate::report::format::{amount, counted, percent};
use crate::report::{Bars, Figure, Grid, GridCell, GridRow, Series, Subject, Tone, View};
use crate::reprocessing::Instance;
use crate::reprocessing::ledger::Ledger;
use crate::reprocessing::schema::LOAD;

pub(super) fn schedule(instance: &Instance, ledger: &Ledger) -> View {
    let all = 0..instance.periods.len();
    let has_loads = |period: usize| ledger.loads.iter().any(|loads| loads[period] > 0.0);
    let open: Vec<usize> =
        all.clone().filter(|&at| instance.washer_time[at] > 0.0 || has_loads(at)).collect();
    let row = |programme: usize| GridRow {
        name: instance.programmes[programme].name.clone(),
        cells: open.iter().map(|&period| cell(instance, ledger, programme, period)).collect(),
        subject: Some(
            Subject::new(LOAD.word).with("programme", &instance.programmes[programme].name),
        ),
    };
    let grid = Grid::by_period(
        "Programme",
        open.iter().map(|&period| instance.periods[period].clone()).collect(),
        (0..instance.programmes.len()).map(row).collect(),
    );
    let busy =
        Series::new("In use", Tone::Main, all.map(|period| ledger.washer_time(instance, period)));
    let time = Bars::new("Washer time", instance.time_unit, &instance.periods, vec![busy]);
    let note = "The number of loads in each shift that has washer time, and how full they are.";
    View::new("schedule", "Washer schedule", note).showing([
        Figure::Grid(grid),
        Figure::Bars(time.against("Available", instance.washer_time.clone())),
    ])
}

fn cell(instance: &Instance, ledger: &Ledger, programme: usize, period: usize) -> Option<GridCell> {
    let (loads, washed) = (ledger.loads[programme][period], ledger.washed[programme][period]);
    let room = loads * instance.load_volume;
    (room > 0.0).then(|| GridCell {
        text: amount(loads),
        detail: if instance.pins.load_count(period, programme).is_some() {
            "pinned".to_owned()
        } else {
            percent(washed / room, 0)
        },
        fill: washed / room,
        tooltip: format!(
            "{}, {}\n{}\nVolume {} of {}",
            instance.programmes[programme].name,
            instance.periods[period],
            counted(loads, "load"),
            amount(washed),
            amount(room),
        ),
    })
}

//! A perishable item's stock by age, and its waste.

use crate::factory::ledger::{Ledger, Shelf};
use crate::factory::model::{Ageing, Factory};
use crate::report::format::{amount, counted, labelled, percent};
use crate::report::{Bars, Choices, Figure, Series, Tone, View};

const MOST_BANDS: usize = 6;

pub fn stock_by_age(factory: &Factory, ledger: &Ledger, choices: &Choices) -> View {
    let mut view = View::new(
        "ages",
        "Stock by age, and waste",
        "Stock is at the end of each period. Its age is 0 in the period in which it arrives.",
    );
    let items = factory.items.iter().zip(&ledger.shelves);
    let perishable: Vec<_> = items
        .filter_map(|(item, shelves)| {
            Some((labelled("Item", &item.name), item.ageing.as_ref()?, shelves))
        })
        .collect();
    let shown = if choices.wants_everything {
        0..perishable.len()
    } else {
        let at = view.choose(
            "Item",
            perishable.iter().map(|(name, ..)| name.clone()).collect(),
            choices,
        );
        at..at + 1
    };
    view.showing(perishable[shown].iter().flat_map(|(name, ageing, shelves)| {
        let stock =
            Bars::new(&format!("{name}: stock"), "units", &factory.periods, bands(ageing, shelves));
        [stock, waste(name, &factory.periods, shelves)].map(Figure::Bars)
    }))
}

fn bands(ageing: &Ageing, shelves: &[Shelf]) -> Vec<Series> {
    // Nothing is kept at the age at which it expires.
    let count = (ageing.ages.len() - usize::from(ageing.expires)).max(1);
    let width = count.div_ceil(MOST_BANDS);
    let band = |first: usize| {
        let last = (first + width).min(count) - 1;
        let name = match last + 1 == count && !ageing.expires {
            true if first == 0 => "Any age".to_owned(),
            true => format!("{} or older", counted(first as f64, "period")),
            false if last == 0 => "Fresh".to_owned(),
            false if first == last => format!("{} old", counted(first as f64, "period")),
            false => format!("{first} to {last} periods old"),
        };
        Series::new(
            &name,
            Tone::Age(first as f32 / count as f32),
            shelves.iter().map(|shelf| shelf.kept[first..=last].iter().sum()),
        )
    };
    (0..count).step_by(width).map(band).collect()
}

fn waste(name: &str, periods: &[String], shelves: &[Shelf]) -> Bars {
    let series = |name: &str, tone: Tone, part: fn(&Shelf) -> f64| {
        Series::new(name, tone, shelves.iter().map(part))
    };
    let parts = vec![
        series("Thrown away", Tone::Second, |shelf| shelf.discarded),
        series("Shrunk", Tone::Muted, |shelf| shelf.lost),
        series("Expired", Tone::Warning, |shelf| shelf.expired),
    ];
    let (waste, used): (f64, f64) = (
        shelves.iter().map(Shelf::waste).sum(),
        shelves.iter().flat_map(|shelf| &shelf.used).sum(),
    );
    let title = match waste > 1e-6 {
        true => format!(
            "{name}: waste of {}, which is {} of all that left stock",
            amount(waste),
            percent(waste / (waste + used), 1)
        ),
        false => format!("{name}: no waste"),
    };
    Bars::new(&title, "units", periods, parts)
}

//! The units that an instance counts in. They are the user's own, and never guessed from a size.

use crate::tables::calendar::TIME_UNIT;
use crate::tables::import::intake::{Intake, Sheets};
use crate::tables::import::settle::Making;
use crate::tables::spelling::unit::{Base, Dimension, Unit};
use crate::tables::{Cell, InputError, Measure, Question};

const TIMES: [(Base, &str); 3] =
    [(Base::HOUR, "hours"), (Base::MINUTE, "minutes"), (Base::SECOND, "seconds")];

#[derive(Clone, Copy)]
pub(super) struct Common {
    pub time: Option<Base>,
    pub distance: Option<Base>,
    pub volume: Option<Base>,
    pub load: Option<Base>,
    pub currency: Option<Base>,
}

pub(super) fn setting_of(time: Base) -> Option<&'static str> {
    TIMES.iter().find(|it| it.0 == time).map(|it| it.1)
}

/// The units that the columns state, in order, and the first time that states none.
#[derive(Default)]
struct Stated {
    units: Vec<(Measure, Unit)>,
    bare_time: Option<InputError>,
}

impl Stated {
    fn new(sheets: &Sheets) -> Self {
        let mut stated = Self::default();
        for (sheet, schema) in sheets.all.iter().zip(&sheets.schemas) {
            for column in schema.readable().filter(|it| it.holds_numbers()) {
                let Some(at) = sheet.find(column.name) else { continue };
                let is_time = column.measure.is_time() || column.measure == Measure::Rate;
                for (row, cells) in sheet.rows.iter().enumerate() {
                    match cells[at] {
                        Cell::Measured(_, unit) if column.measure.admits(unit) => {
                            stated.units.extend(
                                Some((column.measure, unit))
                                    .filter(|it| !stated.units.contains(it)),
                            );
                        }
                        Cell::Number(number)
                            if is_time && number != 0.0 && stated.bare_time.is_none() =>
                        {
                            stated.bare_time = Some(sheet.error((row, at), String::new(), ""));
                        }
                        _ => {}
                    }
                }
            }
        }
        stated
    }

    fn first(&self, measure: Measure, part: fn(&Unit) -> Option<Base>) -> Option<Base> {
        self.units.iter().filter(|it| it.0 == measure).find_map(|it| part(&it.1))
    }
}

impl Common {
    pub fn settle(intake: &mut Intake, makings: &[Making]) -> Self {
        let stated = Stated::new(&intake.sheets);
        let has_degrees = intake.sheets.get("places").fills("latitude");
        let distance = (stated.first(Measure::Distance, |it| it.of))
            .or(has_degrees.then_some(Base::KILOMETRE))
            .or(stated.first(Measure::Speed, |it| it.of))
            .or(stated.first(Measure::MoneyPerDistance, |it| it.per));
        // Items without a size fill a vehicle in their own unit.
        let items = intake.sheets.get("items");
        let own =
            (0..items.rows.len()).find_map(|row| Unit::read(&items.cell(row, "unit").text())?.of);
        let counted_in =
            own.or(stated.first(Measure::Quantity, |it| it.of)).filter(|_| !items.fills("size"));
        let mut bases = stated.units.iter().filter_map(|it| it.1.of);
        Self {
            time: time_unit(intake, &stated, makings),
            // Distances from coordinates are in kilometres.
            distance: if has_degrees { Some(Base::KILOMETRE) } else { distance },
            volume: stated.first(Measure::Volume, |it| it.of),
            load: counted_in.or(stated.first(Measure::Load, |it| it.of)),
            currency: bases.find(|base| base.dimension() == Dimension::Money),
        }
    }

    /// To follow a converted number.
    pub fn words(&self, measure: Measure) -> String {
        let time = self.time.map_or("time unit", Base::name);
        match measure {
            _ if measure.is_time() => format!(" {time}"),
            Measure::Rate | Measure::MoneyPerTime | Measure::Speed => format!(" per {time}"),
            Measure::PeriodsUp | Measure::PeriodsDown => " in periods".to_owned(),
            Measure::MoneyPerUnitAndPeriod => " per period".to_owned(),
            Measure::Kilograms => " kg".to_owned(),
            _ => String::new(),
        }
    }
}

fn time_unit(intake: &mut Intake, stated: &Stated, makings: &[Making]) -> Option<Base> {
    let setting =
        Unit::read(&intake.sheets.setting(TIME_UNIT.name).text()).and_then(|unit| unit.of);
    let mapped = makings.iter().find_map(|making| making.mapped_unit);
    let mut durations = Vec::new();
    let mut others = vec![Base::HOUR; usize::from(!intake.sheets.get("shifts").is_blank())];
    for &(measure, unit) in &stated.units {
        let is_rate = matches!(
            measure,
            Measure::TimePerUnit | Measure::Rate | Measure::Speed | Measure::MoneyPerTime
        );
        match unit.of.filter(|_| unit.counts(Dimension::Time)) {
            _ if measure == Measure::Hour => {}
            Some(Base::CLOCK) if measure.is_time() => others.push(Base::HOUR),
            Some(base) if measure.is_time() || is_rate => {
                durations.extend(Some(base).filter(|it| !durations.contains(it)))
            }
            _ => others
                .extend(unit.over.filter(|over| is_rate && over.dimension() == Dimension::Time)),
        }
    }
    let capacity =
        stated.first(Measure::Capacity, |it| it.of.filter(|&base| setting_of(base).is_some()));
    let largest = |bases: &[Base]| TIMES.iter().map(|it| it.0).find(|it| bases.contains(it));
    let likeliest = largest(&durations).or(largest(&others)).unwrap_or(Base::HOUR);
    match (setting.or(mapped).or(capacity), &durations[..], &stated.bare_time) {
        (Some(unit), _, bare) => {
            if let Some(bare) = bare
                .as_ref()
                .filter(|_| setting.is_none() && durations.iter().any(|it| *it != unit))
            {
                let (column, word) = (bare.column.as_deref().unwrap_or_default(), unit.name());
                intake
                    .findings
                    .assume(format!("Times without a unit, such as {column}, are read in {word}."));
            }
            Some(unit)
        }
        (None, [], _) if others.is_empty() => None,
        (None, &[only], _) if others.iter().all(|&it| it == only) => Some(only),
        (None, _, None) => Some(largest(&[durations, others].concat()).unwrap_or(Base::HOUR)),
        (None, _, Some(bare)) => {
            let column = bare.column.as_deref().unwrap_or_default();
            let cause = format!("{column} has no unit, and other times have one");
            let remedy = "Put its unit in its heading, or give the setting time_unit.".to_owned();
            let mut choices = TIMES;
            choices.sort_by_key(|it| it.0 != likeliest);
            let choices =
                choices.map(|(_, word)| (word, format!("Times without a unit are in {word}")));
            let answer = intake.findings.ask(Question::new(
                TIME_UNIT.name,
                InputError { cause, remedy, ..bare.clone() },
                choices,
            ));
            Unit::read(&answer)?.of
        }
    }
}

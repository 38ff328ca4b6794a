//! What a column of numbers measures, and so which units it can be given in.

use super::spelling::unit::{Base, Dimension, Unit};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Measure {
    /// Takes no unit. The words are for the docs.
    Plain(&'static str),
    /// Of the row's item, in that item's unit.
    Quantity,
    Time,
    TimePerUnit,
    /// Units made in a time.
    Rate,
    /// Time in one period.
    Capacity,
    /// From the period's beginning.
    TimeOfDay,
    /// Hours since midnight.
    Hour,
    /// A span that is safe to overstate, in whole periods.
    PeriodsUp,
    /// A span that is safe to understate.
    PeriodsDown,
    Money,
    MoneyPerUnit,
    MoneyPerUnitAndPeriod,
    MoneyPerTime,
    MoneyPerDistance,
    /// Money for a stretch of time that only the kind knows.
    Owning,
    SharePerYear,
    Kilograms,
    Volume,
    /// What a vehicle's limit counts.
    Load,
    Distance,
    Speed,
}

impl Measure {
    pub fn words(self) -> &'static str {
        match self {
            Self::Plain(words) => words,
            Self::Quantity => "units",
            Self::Time | Self::TimePerUnit | Self::Capacity | Self::TimeOfDay => "time units",
            Self::Rate => "units per time unit",
            Self::PeriodsUp | Self::PeriodsDown => "periods",
            Self::Money | Self::Owning => "money",
            Self::MoneyPerUnit => "money per unit",
            Self::MoneyPerUnitAndPeriod => "money per unit and period",
            Self::MoneyPerTime => "money per time unit",
            Self::MoneyPerDistance => "money per distance",
            Self::SharePerYear => "per year",
            Self::Kilograms => "kg",
            Self::Volume => "volume",
            Self::Distance => "distance",
            Self::Speed => "distance per time unit",
            Self::Hour | Self::Load => "",
        }
    }

    /// Whether it is counted in the instance's one unit of time.
    pub fn is_time(self) -> bool {
        matches!(self, Self::Time | Self::TimePerUnit | Self::Capacity | Self::TimeOfDay)
    }

    fn is_span(self) -> bool {
        self.is_time() || matches!(self, Self::Hour | Self::PeriodsUp | Self::PeriodsDown)
    }

    fn is_money(self) -> bool {
        self.words().starts_with("money")
    }

    /// The unit that a text means in such a column: `m` is minutes for a time, and `SEK` is no
    /// time for a price.
    pub fn unit_in(self, text: &str) -> Option<Unit> {
        let unit = Unit::read(text)?;
        match unit.of {
            Some(Base::METRE) if self.is_span() => Some(Unit { of: Some(Base::MINUTE), ..unit }),
            Some(Base::SECOND) if self.is_money() => {
                Some(Unit { of: None, ..unit }).filter(|rest| *rest != Unit::default())
            }
            _ => Some(unit),
        }
    }

    /// Whether such a column can well be in this unit.
    pub fn admits(self, unit: Unit) -> bool {
        use Dimension::{Count, Length, Mass, Money, Pack, Percent, Period, Time, Volume};
        let is_goods = [Count, Mass, Volume, Length, Pack].into_iter().any(|it| unit.counts(it));
        let is_money = unit.of.is_none() || unit.counts(Money);
        match self {
            Self::Plain(_) => unit.is_only(Percent),
            Self::Quantity | Self::Load => is_goods,
            Self::TimePerUnit | Self::Rate => {
                unit.counts(Time) || (unit.over.is_some() && (is_goods || unit.of.is_none()))
            }
            Self::Capacity => unit.counts(Time) || (unit.of.is_none() && unit.over.is_some()),
            Self::Time | Self::TimeOfDay | Self::Hour => unit.counts(Time),
            Self::PeriodsUp | Self::PeriodsDown => unit.counts(Time) || unit.counts(Period),
            Self::MoneyPerUnitAndPeriod => is_money || unit.counts(Percent),
            Self::Money | Self::MoneyPerUnit => is_money && unit.over.is_none(),
            Self::MoneyPerTime | Self::MoneyPerDistance | Self::Owning => is_money,
            Self::SharePerYear => unit.of.is_none() || unit.counts(Percent),
            Self::Kilograms => unit.counts(Mass),
            Self::Volume => unit.counts(Volume),
            Self::Distance => unit.is_only(Length),
            Self::Speed => unit.counts(Length) && unit.over.is_some(),
        }
    }
}

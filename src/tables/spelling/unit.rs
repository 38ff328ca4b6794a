//! Units as people write them: `min`, `pcs/h`, `EUR per kg and week`, `% p.a.`.

use super::heading::folded;
use std::collections::HashMap;
use std::fmt;
use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dimension {
    Time,
    Period,
    Mass,
    Volume,
    Length,
    Count,
    Percent,
    /// Each currency converts only to itself.
    Money,
    /// A box, a pallet or a shift, whose size only the user knows.
    Pack,
}
use Dimension::{Count, Length, Mass, Money, Pack, Percent, Period, Time, Volume};

const DAY: f64 = 86_400.0;

/// Each with its size in its dimension, and its spellings. The first is how it is written back.
const BASES: &[(Dimension, f64, &str)] = &[
    (Time, 1.0, "s sec secs second sek sekunde sekunden seconde segundo secondi seg"),
    (Time, 60.0, "min mins minute minuten minuto minuti mn"),
    (Time, 3_600.0, "h hr hour std stunde stunden heure hora ora ore uur uren"),
    (Time, 3_600.0, "hhmm hmm hhmmss hmmss"),
    (Time, DAY, "day d tag tage tagen jour j dia giorno giorni gg dag dagen calendarday"),
    (Time, 7.0 * DAY, "week w wk woche wochen semaine semana settimana settimane weken"),
    (Time, 365.0 / 12.0 * DAY, "month mo mth monat monate mois mes meses mese mesi maand"),
    (Time, 365.0 * DAY, "year y yr a annum jahr jahre an annee ano anno jaar"),
    (Time, 1.4 * DAY, "workday workingday businessday wd arbeitstag arbeitstage werktage"),
    (Period, 1.0, "period periode perioden periodo"),
    (Percent, 0.01, "% percent pct prozent"),
    (Mass, 1.0, "kg kilo kilogram kilogramm kilogramme kgm"),
    (Length, 1.0, "km kilometre kilometer"),
    (Length, 1e-3, "m metre meter mtr"),
    (
        Count,
        1.0,
        "pcs pc pce piece ea each un nos no stk st stuck stueck pz pza pezzi pieza ud uds stuks",
    ),
    (Count, 1.0, "unit u item part einheit unidad unidades unite"),
    (Count, 12.0, "dozen dz doz dutzend"),
    (Count, 2.0, "pair pr paar"),
    (Mass, 1e-3, "g gr gram gramm gramme grm"),
    (Mass, 1e-6, "mg milligram"),
    (Mass, 1e3, "t to tonne tonnen ton"),
    (Mass, 0.453_592_37, "lb pound"),
    (Mass, 0.028_349_523_125, "oz ounce"),
    (Volume, 1.0, "l ltr litre liter litro dm3"),
    (Volume, 1e-3, "ml millilitre milliliter cm3 cc"),
    (Volume, 1e-2, "cl"),
    (Volume, 1e2, "hl hectolitre hektoliter"),
    (Volume, 1e3, "m3 cbm"),
    (Length, 1e-5, "cm centimetre centimeter"),
    (Length, 1e-6, "mm millimetre millimeter"),
    (Length, 1.609_344, "mi mile"),
    (Length, 3.048e-4, "ft foot feet"),
    (Money, 1.0, "EUR € euro"),
    (Money, 1.0, "USD $ dollar"),
    (Money, 1.0, "GBP £"),
    (Money, 1.0, "CHF"),
    (Pack, 1.0, "box boxes"),
    (Pack, 1.0, "case"),
    (Pack, 1.0, "carton ctn karton"),
    (Pack, 1.0, "crate"),
    (Pack, 1.0, "pallet pal palette paletten"),
    (Pack, 1.0, "bag sack"),
    (Pack, 1.0, "shift schicht schichten"),
];

/// Words that stand for several.
const SHORT_FORMS: [(&str, &str); 9] = [
    ("annual annually yearly jahrlich annuel anual pa", "/ year"),
    ("monthly monatlich", "/ month"),
    ("weekly wochentlich", "/ week"),
    ("daily taglich", "/ day"),
    ("hourly", "/ h"),
    ("mph", "mi / h"),
    ("kmh kph", "km / h"),
    ("pph uph", "pcs / h"),
    ("keur teur k€", "1000 eur"),
];

/// A position in [`BASES`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Base(u8);

impl Base {
    pub const SECOND: Self = Self(0);
    pub const MINUTE: Self = Self(1);
    pub const HOUR: Self = Self(2);
    /// Hours that were written as a clock shows them.
    pub const CLOCK: Self = Self(3);
    pub const DAY: Self = Self(4);
    pub const WEEK: Self = Self(5);
    pub const MONTH: Self = Self(6);
    pub const YEAR: Self = Self(7);
    pub const PERCENT: Self = Self(10);
    pub const KILOGRAM: Self = Self(11);
    pub const KILOMETRE: Self = Self(12);
    pub const METRE: Self = Self(13);
    pub const PIECE: Self = Self(14);
    /// "Per unit" speaks of whatever an item is counted in.
    pub const ANY: Self = Self(15);

    /// `word` is in lower case.
    fn named(word: &str) -> Option<Self> {
        static BY_WORD: LazyLock<HashMap<String, usize>> = LazyLock::new(|| {
            let words =
                |at: usize| BASES[at].2.split(' ').map(move |it| (it.to_ascii_lowercase(), at));
            (0..BASES.len()).rev().flat_map(words).collect()
        });
        let find = |word: &str| BY_WORD.get(word).copied();
        let singular = word.strip_suffix('s').filter(|stem| stem.len() > 1);
        find(word).or_else(|| find(singular?)).map(|at| Self(at as u8))
    }

    pub fn dimension(self) -> Dimension {
        BASES[usize::from(self.0)].0
    }

    pub fn name(self) -> &'static str {
        BASES[usize::from(self.0)].2.split(' ').next().unwrap_or_default()
    }

    /// How many of `other` one of these is. Planners count 52 weeks to a year.
    pub fn in_units_of(self, other: Self) -> Option<f64> {
        let size = |base: Self, beside: Self| match (base, beside) {
            (Self::WEEK, Self::YEAR | Self::MONTH) => 365.0 / 52.0 * DAY,
            _ => BASES[usize::from(base.0)].1,
        };
        let converts =
            self.dimension() == other.dimension() && !matches!(self.dimension(), Money | Pack);
        (converts || self == other).then(|| size(self, other) / size(other, self))
    }
}

/// `10^power · of / per / over`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Unit {
    pub power: i8,
    pub of: Option<Base>,
    /// A divisor that is no time.
    pub per: Option<Base>,
    /// A divisor that is a time or a period.
    pub over: Option<Base>,
}

impl From<Base> for Unit {
    fn from(base: Base) -> Self {
        Self { of: Some(base), ..Self::default() }
    }
}

impl Unit {
    /// `None` unless every word is known.
    pub fn read(text: &str) -> Option<Self> {
        const LONGEST: usize = 48;
        let text = folded(Some(text).filter(|text| text.len() <= LONGEST)?);
        let text = text.replace("p.a", "pa").replace([':', '\''], "").replace("1,000", "1000");
        // The s of "'000s" is a plural, and no second.
        let text = text.replace("000s", "000");
        let text = ["working", "work", "business", "calendar"]
            .iter()
            .fold(text, |text, sort| text.replace(&format!("{sort} day"), &format!("{sort}day")));
        let (mut unit, mut divides) = (Self::default(), false);
        for word in tokens(&text).into_iter().flat_map(in_full) {
            let power = match word {
                "/" | "per" | "pro" | "par" | "por" | "je" => {
                    divides = true;
                    continue;
                }
                "in" | "en" | "and" | "und" | "1" => continue,
                "10" => 1,
                "100" | "hundred" => 2,
                "1000" | "000" | "k" | "thousand" | "thousands" | "tsd" => 3,
                "1000000" | "million" | "millions" | "mio" => 6,
                _ => {
                    let base = Base::named(word)?;
                    let place = match base.dimension() {
                        _ if !divides => &mut unit.of,
                        Time | Period => &mut unit.over,
                        _ => &mut unit.per,
                    };
                    place.replace(base).is_none().then_some(0)?
                }
            };
            unit.power = unit.power.checked_add(if divides { -power } else { power })?;
        }
        (unit != Self::default()).then_some(unit)
    }

    /// The unit that a number format shows, such as `0%` or `0.0 "min"`.
    pub fn of_format(code: &str) -> Option<Self> {
        let code = code.split(';').next()?;
        let (mut literal, mut is_quoted, mut is_escaped) = (String::new(), false, false);
        for letter in code.chars() {
            match letter {
                _ if std::mem::take(&mut is_escaped) => literal.push(letter),
                '"' => is_quoted = !is_quoted,
                _ if is_quoted => literal.push(letter),
                '\\' => is_escaped = true,
                // The cell holds a hundredth of what it shows.
                '%' => return Some(Self { power: 2, ..Base::PERCENT.into() }),
                _ => {}
            }
        }
        Self::read(&literal).filter(|unit| !unit.is_only(Money))
    }

    pub fn scale(self) -> f64 {
        libm::pow(10.0, self.power.into())
    }

    pub fn counts(self, dimension: Dimension) -> bool {
        self.of.is_some_and(|base| base.dimension() == dimension)
    }

    /// Whether it is one plain unit of this dimension.
    pub fn is_only(self, dimension: Dimension) -> bool {
        self.counts(dimension) && self.of.map(Self::from) == Some(self)
    }
}

/// In a form that [`Unit::read`] gives back.
impl fmt::Display for Unit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tens = format!("1{} ", "0".repeat(self.power.unsigned_abs().into()));
        let mut text = if self.power > 0 { tens.clone() } else { String::new() };
        text.extend(self.of.map(Base::name));
        if self.power < 0 || self.per.is_some() {
            text.extend(["/", if self.power < 0 { &tens } else { "" }]);
            text.extend(self.per.map(Base::name));
        }
        text.extend(self.over.into_iter().flat_map(|base| ["/", base.name()]));
        let text = text.strip_prefix('/').map_or(text.clone(), |rest| format!("per {rest}"));
        out.write_str(text.trim())
    }
}

fn in_full(word: &str) -> std::str::Split<'_, char> {
    let short = SHORT_FORMS.iter().find(|(short, _)| short.split(' ').any(|it| it == word));
    short.map_or(word, |(_, long)| long).split(' ')
}

/// Words, numbers and signs. The digit of `m3` belongs to its word.
fn tokens(text: &str) -> Vec<&str> {
    let (mut tokens, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let length = match first {
            _ if first.is_alphabetic() => rest.find(|it: char| !it.is_alphanumeric()),
            _ if first.is_ascii_digit() => rest.find(|it: char| !it.is_ascii_digit()),
            _ => Some(first.len_utf8()),
        };
        let (token, after) = rest.split_at(length.unwrap_or(rest.len()));
        tokens.extend((!first.is_whitespace() && !"._()[]·*".contains(first)).then_some(token));
        rest = after;
    }
    tokens
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_unit_is_written_so_that_it_reads_back() {
        for (given, written) in [
            ("Std.", "h"),
            ("Stück/Stunde", "pcs/h"),
            ("min per 100 pieces", "min/100 pcs"),
            ("% p.a.", "%/year"),
            ("€ per kg and week", "EUR/kg/week"),
            ("per year", "per year"),
            ("per 1000", "per 1000"),
            ("kEUR", "1000 EUR"),
            ("working days", "workday"),
            ("mph", "mi/h"),
            ("m³", "m3"),
            ("hh:mm", "hhmm"),
        ] {
            let unit = Unit::read(given).unwrap();
            assert_eq!((&*unit.to_string(), Unit::read(written)), (written, Some(unit)));
        }
        assert_eq!([Unit::read("net"), Unit::read("h min"), Unit::read("")], [None; 3]);
    }

    #[test]
    fn the_named_bases_stand_where_their_constants_say() {
        let named = [Base::SECOND, Base::CLOCK, Base::YEAR, Base::PERCENT, Base::ANY];
        assert_eq!(named.map(Base::name), ["s", "hhmm", "year", "%", "unit"]);
    }
}

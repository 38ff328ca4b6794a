//! What the rules of a mapping mean to the reader.

pub(crate) use crate::protocol::rules::*;
use crate::tables::spelling::moment::DateOrder;
use crate::tables::spelling::number::DecimalMark;

impl Rules {
    pub(crate) fn decimal_mark(&self) -> Option<DecimalMark> {
        match self.answer(Self::DECIMAL)? {
            "point" => Some(DecimalMark::Point),
            "comma" => Some(DecimalMark::Comma),
            _ => None,
        }
    }

    pub(crate) fn date_order(&self) -> Option<DateOrder> {
        DateOrder::named(self.answer(Self::DATES)?)
    }
}

impl Source {
    /// The columns of its own sheet that it reads.
    pub(crate) fn labels(&self) -> Vec<&str> {
        let mut labels = Vec::new();
        for field in self.columns.values() {
            match field {
                Field::Column(label) => labels.push(label.as_str()),
                Field::Either(all) => labels.extend(all.iter().map(String::as_str)),
                Field::Formula(text) => labels.extend(super::formula::labels(text)),
                _ => {}
            }
        }
        labels
    }
}

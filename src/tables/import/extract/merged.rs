//! A number in merged cells, which may be meant once or for each of them.

use super::{Extraction, Pick};
use crate::tables::{Cell, Findings, Question, Shape, Sheet, Spot, quote};

const ONCE: &str = "once";

impl Extraction<'_> {
    pub(super) fn take_merged_once(
        &self,
        picks: &[Pick],
        sheet: &mut Sheet,
        findings: &mut Findings,
    ) {
        let merged = &self.layout.sheet.merged_numbers;
        let figures = self.columns().zip(picks).enumerate();
        for (at, (column, pick)) in
            figures.filter(|(_, it)| it.0.holds_numbers() && !merged.is_empty())
        {
            let is_repeat = |spot: &Spot| match pick {
                Pick::Own(own) => merged.contains(&(spot.line, own[0] as u32)),
                Pick::Cells => merged.contains(&(spot.line, spot.across)),
                _ => false,
            };
            let repeats: Vec<usize> =
                (0..sheet.rows.len()).filter(|&row| is_repeat(&sheet.origin.spots[row])).collect();
            let Some(&first) = repeats.first() else { continue };
            let cause = format!(
                "the {} {} stands in merged cells",
                column.name,
                quote(&sheet.rows[first][at].text())
            );
            let error = sheet.error((first, at), cause, "Unmerge them, and fill in each.");
            let mut choices =
                [(ONCE, "It counts once, in the first cell"), ("each", "It holds for each cell")];
            // Counting a demand again makes more of it. A cost or a capacity is usually shared.
            if column.name != "quantity"
                || !matches!(self.schema.shape, Shape::Entries)
                || !self.schema.is_by_period()
            {
                choices.reverse();
            }
            let topic = format!("merged:{}:{}", self.schema.name, column.name);
            if findings.ask(Question::new(topic, error, choices)) == ONCE {
                let nothing = if column.is_required() { Cell::Number(0.0) } else { Cell::Empty };
                repeats.into_iter().for_each(|row| sheet.rows[row][at] = nothing.clone());
            }
        }
    }
}

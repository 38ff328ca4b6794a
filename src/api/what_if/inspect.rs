//! What the page shows of the decisions behind a click.

use super::Planned;
use super::quantities::{find_sort, matches, quantity};
use crate::Error;
use crate::kind::Pick;
use crate::protocol::answers::Inspected;
use crate::report::Subject;

/// Every decision that matches and that a plan can make. Those that this one makes come first.
pub fn inspect(planned: &Planned, subject: &Subject) -> Result<Vec<Inspected>, Error> {
    let Planned { instance, tables, .. } = planned;
    let sort = find_sort(instance.entry.decisions, &subject.sort)?;
    let candidates = matches(instance, tables, sort, subject)?;
    let picks: Vec<Pick> =
        candidates.iter().map(|(_, positions)| Pick { word: sort.word, positions }).collect();
    let explanations = instance.typed.explain_tables(tables, &picks);
    let pinned = super::pins::listed(instance);
    let mut found = Vec::new();
    for ((subject, _), explanation) in candidates.into_iter().zip(explanations) {
        found.extend(explanation.map(|explanation| Inspected {
            quantity: quantity(tables, sort, &subject),
            is_pinned:
                pinned.iter().any(|pin| instance.entry.about.is_one_pin(&pin.subject, &subject)),
            serves: explanation.serves,
            reasons: explanation.reasons,
            subject,
        }));
    }
    found.sort_by_key(|inspected| inspected.quantity == 0.0);
    Ok(found)
}

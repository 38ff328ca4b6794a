//! Writes a model in the free MPS format.

use super::{LinearModel, Relation};

impl LinearModel {
    pub fn to_mps(&self) -> String {
        // Without FREE, CBC takes some lines for the format with fixed columns.
        let mut lines =
            vec!["NAME lotwise FREE".to_owned(), "ROWS".to_owned(), " N cost".to_owned()];
        if self.is_restricted {
            lines
                .insert(0, "* Restricted: a cheaper plan may exist outside this model.".to_owned());
        }
        let mut entries = vec![Vec::new(); self.variables.len()];
        for constraint in &self.constraints {
            let sense = if constraint.relation == Relation::Equal { 'E' } else { 'L' };
            lines.push(format!(" {sense} {}", constraint.name));
            for &(variable, factor) in &constraint.terms {
                entries[variable.0].push((&constraint.name, factor));
            }
        }

        lines.push("COLUMNS".to_owned());
        let mut among_whole = false;
        let marker =
            |whole: bool| format!(" marker 'MARKER' '{}'", if whole { "INTORG" } else { "INTEND" });
        for (variable, entries) in self.variables.iter().zip(entries) {
            if variable.is_integer != among_whole {
                among_whole = variable.is_integer;
                lines.push(marker(among_whole));
            }
            let name = &variable.name;
            lines.push(format!(" {name} cost {}", number(variable.cost)));
            lines.extend(
                entries.iter().map(|&(row, factor)| format!(" {name} {row} {}", number(factor))),
            );
        }
        lines.extend(among_whole.then(|| marker(false)));
        // Solvers disagree on the sign of an objective constant, but not on a variable fixed at 1.
        lines.push(format!(" fixed_cost cost {}", number(self.fixed_cost)));

        lines.push("RHS".to_owned());
        let limited = self.constraints.iter().filter(|constraint| constraint.limit != 0.0);
        lines.extend(limited.map(|row| format!(" limit {} {}", row.name, number(row.limit))));

        lines.push("BOUNDS".to_owned());
        let bounded = self.variables.iter().filter(|variable| variable.upper.is_finite());
        lines.extend(
            bounded.map(|column| format!(" UP bound {} {}", column.name, number(column.upper))),
        );
        // Some solvers take a whole variable with no bound for 0 or 1.
        let open = self.variables.iter().filter(|it| it.is_integer && it.upper.is_infinite());
        lines.extend(open.map(|column| format!(" PL bound {}", column.name)));
        let raised = self.variables.iter().filter(|variable| variable.lower > 0.0);
        lines.extend(
            raised.map(|column| format!(" LO bound {} {}", column.name, number(column.lower))),
        );
        lines.push(" FX bound fixed_cost 1\nENDATA\n".to_owned());
        lines.join("\n")
    }
}

/// Exact, and never with the long runs of zeros that CBC refuses.
fn number(value: f64) -> String {
    let is_plain = value == 0.0 || (1e-3..1e15).contains(&value.abs());
    if is_plain { value.to_string() } else { format!("{value:e}") }
}

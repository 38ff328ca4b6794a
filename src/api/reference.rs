//! The column reference in the docs, written from the schemas.

use crate::KINDS;
use crate::tables::{Accepts, Column, TableSchema};

/// The instance and plan tables of a kind, as Markdown.
pub fn column_reference(kind: &str) -> String {
    let mut text = String::new();
    for kind in KINDS.iter().filter(|known| known.about.name == kind) {
        for (heading, tables) in
            [("Instance tables", kind.tables), ("Plan tables", kind.plan_tables)]
        {
            text += &format!("\n## {heading}\n");
            text.extend(tables.iter().map(|table| describe_table(table)));
        }
    }
    text
}

fn describe_table(table: &TableSchema) -> String {
    let rows: String = table.columns.iter().map(describe_column).collect();
    let header = "| Column | Takes | If absent | Meaning |\n|---|---|---|---|";
    format!("\n### `{}`\n\n{}\n\n{header}\n{rows}", table.name, table.help)
}

fn describe_column(column: &Column) -> String {
    let mut name = format!("`{}`", column.name);
    name.extend(column.aliases.iter().map(|alias| format!(" or `{alias}`")));
    let takes = match (column.accepts, column.unit) {
        (Accepts::NameFrom(table), _) => format!("a name from `{table}`"),
        (accepts, "") => accepts.describe(),
        (accepts, unit) => format!("{} ({unit})", accepts.describe()),
    };
    format!("| {name} | {takes} | {} | {} |\n", column.if_absent.unwrap_or("required"), column.help)
}

//! The lists of columns and of methods in the docs, written from the code.

use crate::KINDS;
use crate::tables::{Column, TableSchema, some_of};

const HEADER: &str = "| Column | Takes | If absent | Meaning | Also read |\n|---|---|---|---|---|";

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

/// The tables and columns that only a factory's exports have, as Markdown.
pub fn export_reference() -> String {
    let Some(kind) = KINDS.iter().find(|kind| kind.about.name == "production") else {
        return String::new();
    };
    let mut text: String = kind.import.feeds.iter().map(|table| describe_table(table)).collect();
    for table in kind.tables.iter().filter(|table| !table.extras.columns.is_empty()) {
        let rows: String = table.extras.columns.iter().map(describe_column).collect();
        text += &format!("\n### Further columns of `{}`\n\n{HEADER}\n{rows}", table.name);
    }
    text
}

/// Every method of every kind, as Markdown.
pub fn method_reference() -> String {
    let mut text = String::new();
    for kind in KINDS {
        let name = kind.about.name;
        text += &format!("\n## For {name}\n\n[How they work]({name}.md).\n\n");
        text += "| Method | From | When it applies |\n|---|---|---|\n";
        for method in (kind.methods)() {
            text += &format!("| `{}` | {} | {} |\n", method.name, method.paper, method.applies);
        }
    }
    text
}

fn describe_table(table: &TableSchema) -> String {
    let rows: String = table.columns.iter().map(describe_column).collect();
    let also = match other_names(table.aliases).as_str() {
        "" => String::new(),
        names => format!(" The sheet may also be named {names}."),
    };
    format!("\n### `{}`\n\n{}{also}\n\n{HEADER}\n{rows}", table.name, table.help)
}

fn describe_column(column: &Column) -> String {
    let Column { name, help, aliases, .. } = column;
    let (takes, if_empty) = (column.takes(), column.if_empty());
    format!("| `{name}` | {takes} | {if_empty} | {help} | {} |\n", other_names(aliases))
}

fn other_names(aliases: &[&str]) -> String {
    const MOST_LISTED: usize = 4;
    some_of(aliases.iter().map(|alias| alias.replace('_', " ")), MOST_LISTED)
}

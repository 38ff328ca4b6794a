//! The first rows of the user's sheet, and of the table that the mapping makes of it.

use super::form::SourceForm;
use crate::figures::ListingTable;
use crate::report::Listing;
use crate::report::format::counted;
use crate::start::ErrorTable;
use leptos::prelude::*;

const MOST_COLUMNS_SHOWN: usize = 30;

fn table(columns: Vec<(String, bool)>, rows: Vec<Vec<String>>) -> impl IntoView {
    view! { <ListingTable listing=Listing { columns, rows, if_empty: "No rows.".to_owned(), ..Listing::default() } /> }
}

#[component]
pub fn SheetSample(form: SourceForm) -> impl IntoView {
    let sheet = Memo::new(move |_| form.own_sheet());
    move || {
        let sheet = sheet.get()?;
        let columns = sheet.labels.into_iter().take(MOST_COLUMNS_SHOWN).map(|label| (label, false));
        Some(view! { <div class="sample">{table(columns.collect(), sheet.rows)}</div> })
    }
}

#[component]
pub fn TablePreview(form: SourceForm) -> impl IntoView {
    let preview =
        Memo::new(move |_| form.session.reading.mapping()?.previews.get(form.table).cloned());
    move || {
        let preview = preview.get()?;
        let known = form.info().columns;
        let holds_numbers = |name: &str| known.iter().any(|it| it.name == name && it.holds_numbers);
        let columns: Vec<_> =
            preview.columns.iter().map(|it| (it.clone(), holds_numbers(it))).collect();
        let shown = |row: Vec<String>| row.into_iter().take(columns.len()).collect();
        let rows = preview.rows.into_iter().map(shown).collect();
        let errors = (preview.error_count > 0).then(|| {
            view! {
                <h3 class="wrong">{counted(preview.error_count as f64, "error")}</h3>
                <ErrorTable errors=preview.errors />
            }
        });
        Some(view! {
            <section class="card source" data-testid="preview">
                <h2>"Preview: " {counted(preview.row_count as f64, "row")}</h2>
                <div>{table(columns, rows)}</div>
                {errors}
            </section>
        })
    }
}

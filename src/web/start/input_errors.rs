//! Everything that is wrong with the latest files.

use crate::figures::ListingTable;
use crate::protocol::error::InputError;
use crate::report::Listing;
use crate::report::format::counted;
use crate::session::Session;
use leptos::prelude::*;

#[component]
pub fn InputErrors() -> impl IntoView {
    let session = expect_context::<Session>();
    move || {
        session.reading.errors.with(|errors| {
            let first = errors.first()?;
            let is_one_file = errors.iter().all(|error| error.file == first.file);
            let subject = if is_one_file { first.file.as_str() } else { "The files" };
            let heading = format!("{subject} could not be opened: {}", counted(errors.len() as f64, "error"));
            let has_instance = session.project.info.with(Option::is_some);
            Some(view! {
                <section class="card problem" role="alert" data-testid="errors">
                    <div class="card-head">
                        <h2>{heading}</h2>
                        <button class="quiet" on:click=move |_| session.reading.errors.set(Vec::new())>
                            {if has_instance { "Keep the data I had" } else { "Dismiss" }}
                        </button>
                    </div>
                    <ErrorTable errors=errors.clone() />
                </section>
            })
        })
    }
}

#[component]
pub fn ErrorTable(errors: Vec<InputError>) -> impl IntoView {
    let row = |error: InputError| vec![error.place(), error.cause, error.remedy];
    let listing = Listing {
        columns: ["Where", "What is wrong", "What to do"]
            .map(|heading| (heading.to_owned(), false))
            .to_vec(),
        rows: errors.into_iter().map(row).collect(),
        ..Listing::default()
    };
    view! { <div class="wrapping"><ListingTable listing /></div> }
}

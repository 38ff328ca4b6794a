//! What a plan rests on that the user's files did not say, and what it ignores that they did.

use crate::controls::{list, live};
use crate::protocol::question::LEFT_OUT;
use crate::session::Session;
use leptos::prelude::*;

/// A longer list starts folded, so that the plan stays in sight.
const MOST_UNFOLDED: usize = 4;

#[component]
pub fn Assumptions() -> impl IntoView {
    let review = expect_context::<Session>().data.review;
    let assumptions = Memo::new(move |_| review.read().assumptions.clone());
    live(move || {
        let (rules, others): (Vec<_>, Vec<_>) =
            assumptions.get().into_iter().partition(|text| text.starts_with(LEFT_OUT));
        let rules: Vec<&str> =
            rules.iter().map(|text| text[LEFT_OUT.len()..].trim_end_matches('.')).collect();
        let sentence = format!("{LEFT_OUT}{}.", rules.join("; "));
        let left_out = (!rules.is_empty()).then(|| view! { <p>{sentence}</p> });
        let count = others.len();
        let others = (count > 0).then(|| {
            view! {
                <details open=count <= MOST_UNFOLDED>
                    <summary>{format!("Assumed or left out ({count})")}</summary>
                    {list("notes", others.into_iter().map(IntoAny::into_any).collect())}
                </details>
            }
        });
        let is_empty = left_out.is_none() && others.is_none();
        view! { <div class="note caveat" data-testid="assumptions" hidden=is_empty>{left_out}{others}</div> }.into_any()
    })
}

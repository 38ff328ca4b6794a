//! Method, time limit, seed and workers.

use crate::controls::{field, picker};
use crate::protocol::project::Settings;
use crate::session::{MOST_WORKERS, Session};
use leptos::prelude::*;

#[component]
pub fn Advanced() -> impl IntoView {
    let session = expect_context::<Session>();
    let settings = session.run.settings;
    let methods = move || {
        session.project.info.get().map(|instance| instance.methods.clone()).unwrap_or_default()
    };
    let is_chosen = move |name: &str| settings.with(|settings| settings.method == name);
    let option = move |(name, _): (String, String)| {
        let own_name = name.clone();
        view! { <option value=name.clone() prop:selected=move || is_chosen(&own_name)>{name.clone()}</option> }
    };
    let applies = move || {
        methods().into_iter().find(|(name, _)| is_chosen(name)).map(|(_, applies)| applies + ".")
    };
    let edit = move |field: fn(&mut Settings) -> &mut String| {
        move |event: leptos::ev::Event| {
            settings.update(|settings| *field(settings) = event_target_value(&event));
            session.keep();
        }
    };
    let draw_seed = move |_| {
        if let Ok(seed) = getrandom::u32() {
            settings.update(|settings| settings.seed = (seed % 1_000_000).to_string());
            session.keep();
        }
    };
    let counts = || (1..=MOST_WORKERS).map(|count| (count, count.to_string())).collect();
    let workers = picker(
        "Workers",
        counts,
        move || session.run.workers.get(),
        move |count| session.run.workers.set(count),
    );
    view! {
        <details class="advanced">
            <summary>"Advanced"</summary>
            <div class="card fields">
                <div class="field">
                    <label for="method">"Method"</label>
                    <select id="method" on:change=edit(|settings| &mut settings.method)>
                        {move || methods().into_iter().map(option).collect_view()}
                    </select>
                </div>
                <div class="field">
                    <label for="seconds">"Time limit in seconds"</label>
                    <input
                        id="seconds"
                        inputmode="decimal"
                        prop:value=move || settings.get().seconds
                        on:input=edit(|settings| &mut settings.seconds)
                    />
                </div>
                <div class="field">
                    <label for="seed">"Seed"</label>
                    <input
                        id="seed"
                        inputmode="numeric"
                        prop:value=move || settings.get().seed
                        on:input=edit(|settings| &mut settings.seed)
                    />
                </div>
                <button on:click=draw_seed>"Pick a random seed"</button>
                {field("Workers", workers)}
                <p class="note">{applies}</p>
            </div>
        </details>
    }
}

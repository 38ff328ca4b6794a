//! The one tooltip. It shows the `data-tip` of whatever is pointed at or tapped; in a focused
//! chart, the arrow keys move it from period to period.

use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, Event};

#[derive(Clone, PartialEq)]
struct Tip {
    text: String,
    x: f64,
    y: f64,
}

fn element_of(event: &Event) -> Option<Element> {
    event.target()?.dyn_into().ok()
}

fn tip_of(element: &Element) -> Option<Tip> {
    let element = element.closest("[data-tip]").ok()??;
    let area = element.get_bounding_client_rect();
    Some(Tip {
        text: element.get_attribute("data-tip")?,
        x: area.x() + area.width() / 2.0,
        y: area.y(),
    })
}

#[component]
pub fn Tooltip() -> impl IntoView {
    let tip = RwSignal::new(None);
    let position = StoredValue::new(None::<u32>);
    window_event_listener(ev::pointerover, move |event| {
        tip.set(element_of(&event).as_ref().and_then(tip_of))
    });
    window_event_listener(ev::scroll, move |_| tip.set(None));
    window_event_listener(ev::keydown, move |event| {
        let chart = element_of(&event).filter(|element| element.tag_name() == "svg");
        let periods = chart.and_then(|chart| chart.query_selector_all("[data-tip]").ok());
        let next = periods.as_ref().and_then(|periods| {
            match (event.key().as_str(), position.get_value()) {
                ("ArrowRight" | "ArrowLeft", None) => Some(0),
                ("ArrowRight", Some(at)) => Some((at + 1).min(periods.length().saturating_sub(1))),
                ("ArrowLeft", Some(at)) => Some(at.saturating_sub(1)),
                _ => None,
            }
        });
        position.set_value(next);
        tip.set(next.and_then(|at| tip_of(periods?.get(at)?.unchecked_ref())));
    });
    let show = move || {
        let Tip { text, x, y } = tip.get()?;
        // Shifting it by its own share of the window's width keeps it inside at both edges.
        let share = 100.0 * x / window().inner_width().ok()?.as_f64()?;
        let style =
            format!("left:{x}px;top:{}px;translate:-{share:.0}% -100%", (y - 6.0).max(150.0));
        Some(view! { <div class="tooltip" style=style>{text}</div> })
    };
    view! { <div aria-live="polite">{show}</div> }
}

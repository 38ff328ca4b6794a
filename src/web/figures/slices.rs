//! A large figure is drawn a slice at a time. Each slice stays until its successor is drawn.

use crate::controls::live;
use crate::turns::in_turn;
use leptos::prelude::*;
use std::ops::Range;
use std::sync::Arc;

const MOST_SLICES: usize = 8;
const BYTES_PER_SLICE: usize = 40_000;

pub type Slice = Arc<dyn Fn() -> AnyView + Send + Sync>;

/// So many parts in slices, each of which but the last has at least `least`.
pub fn ranges(count: usize, least: usize) -> impl Iterator<Item = Range<usize>> {
    let each = count.div_ceil(MOST_SLICES).max(least).max(1);
    (0..count).step_by(each).map(move |first| first..count.min(first + each))
}

/// The first is drawn at once. `slices` gives one for each of [`ranges`].
pub fn sliced(slices: Box<dyn Fn() -> Vec<Slice>>) -> AnyView {
    let (slots, drawings) = ([(); MOST_SLICES].map(|()| RwSignal::new(None)), StoredValue::new(0));
    Effect::new(move || {
        let mut slices = slices().into_iter();
        *drawings.write_value() += 1;
        let drawing: u32 = drawings.get_value();
        for (at, slot) in slots.into_iter().enumerate() {
            match slices.next() {
                Some(slice) if at > 0 => in_turn(move || {
                    if drawings.try_get_value() == Some(drawing) {
                        slot.set(Some(slice));
                    }
                }),
                slice => slot.set(slice),
            }
        }
    });
    let draw = |slot: RwSignal<Option<Slice>>| {
        live(move || slot.get().map_or_else(|| ().into_any(), |slice| slice()))
    };
    Vec::from(slots.map(draw)).into_any()
}

/// Of elements that the library has written as SVG.
pub fn of_markup(elements: &[String]) -> Vec<Slice> {
    let bytes: usize = elements.iter().map(String::len).sum();
    let slice = |range: Range<usize>| -> Slice {
        let markup = elements[range].concat();
        Arc::new(move || view! { <g inner_html=markup.clone() /> }.into_any())
    };
    ranges(elements.len(), elements.len().div_ceil(1 + bytes / BYTES_PER_SLICE))
        .map(slice)
        .collect()
}

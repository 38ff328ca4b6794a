//! Slow work on the page takes turns, with a frame after each, so that no two add up to a stall.

use js_sys::{Function, Promise};
use leptos::prelude::*;
use std::cell::RefCell;
use std::collections::VecDeque;
use std::time::Duration;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::JsFuture;

/// A hidden tab draws no frames.
const LONGEST_WAIT_FOR_A_FRAME: Duration = Duration::from_millis(150);

type Work = Box<dyn FnOnce()>;

#[derive(Default)]
struct Turns {
    waiting: VecDeque<Work>,
    patient: VecDeque<Work>,
    is_under_way: bool,
    taken: u32,
}

thread_local! {
    static TURNS: RefCell<Turns> = RefCell::default();
}

pub fn in_turn(work: impl FnOnce() + 'static) {
    join(Box::new(work), |turns| &mut turns.waiting);
}

/// Once nothing else waits, even what comes later.
pub fn in_last_turn(work: impl FnOnce() + 'static) {
    join(Box::new(work), |turns| &mut turns.patient);
}

/// What follows this wait has a turn of its own, unless the tab is hidden and may soon be ended.
pub async fn next_turn() {
    if document().hidden() {
        return;
    }
    let mut start = |go_on: Function, _| in_turn(move || drop(go_on.call0(&JsValue::NULL)));
    drop(JsFuture::from(Promise::new(&mut start)).await);
}

fn join(work: Work, queue: fn(&mut Turns) -> &mut VecDeque<Work>) {
    let was_under_way = TURNS.with_borrow_mut(|turns| {
        queue(turns).push_back(work);
        std::mem::replace(&mut turns.is_under_way, true)
    });
    if !was_under_way {
        wait_for_frame();
    }
}

fn wait_for_frame() {
    let turn = TURNS.with_borrow(|turns| turns.taken);
    let take_after = move |pause: Duration| set_timeout(move || take(turn), pause);
    request_animation_frame(move || take_after(Duration::ZERO));
    take_after(LONGEST_WAIT_FOR_A_FRAME);
}

fn take(turn: u32) {
    let next = TURNS.with_borrow_mut(|turns| {
        (turns.taken == turn).then_some(())?;
        turns.taken += 1;
        let next = turns.waiting.pop_front().or_else(|| turns.patient.pop_front());
        turns.is_under_way = next.is_some();
        next
    });
    if let Some(work) = next {
        work();
        wait_for_frame();
    }
}

//! A Web Worker that is started on demand, and can be ended and replaced at any moment.

use crate::protocol::messages::{BUILD, Reply, Request};
use js_sys::{Array, Object, Uint8Array};
use std::cell::RefCell;
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use web_sys::{Event, MessageEvent};

/// Gets each reply, or a sentence for the user if the worker is lost.
type Listener = Rc<dyn Fn(Result<Reply, &'static str>)>;

const DIED: &str = "The planner stopped unexpectedly, perhaps for lack of memory, and has been replaced. \
    Your data and the best plan so far are still here.";
const NOT_STARTED: &str =
    "The planner could not be loaded. Check the connection and try again; your data is still here.";
const OTHER_BUILD: &str =
    "Lotwise has been updated since this page was opened. Reload the page to go on.";

#[derive(Clone)]
pub struct Worker {
    listener: Listener,
    running: Rc<RefCell<Option<Running>>>,
}

struct Running {
    worker: web_sys::Worker,
    /// The requests that wait for the worker to start. `None` once it has.
    waiting: Option<Vec<JsValue>>,
    _handlers: [Closure<dyn Fn(Event)>; 2],
}

impl Running {
    /// Its bytes are handed over without a copy.
    fn post(&self, message: &JsValue) -> bool {
        fn find_bytes(value: &JsValue, found: &Array) {
            if let Some(bytes) = value.dyn_ref::<Uint8Array>() {
                found.push(&bytes.buffer());
            } else if value.is_object() {
                Object::values(value.unchecked_ref::<Object>())
                    .iter()
                    .for_each(|part| find_bytes(&part, found));
            }
        }
        let buffers = Array::new();
        find_bytes(message, &buffers);
        self.worker.post_message_with_transfer(message, &buffers).is_ok()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.worker.set_onmessage(None);
        self.worker.set_onerror(None);
        self.worker.terminate();
    }
}

/// One that has not been started, and whose replies nobody hears.
impl Default for Worker {
    fn default() -> Self {
        Self { listener: Rc::new(|_| {}), running: Rc::default() }
    }
}

impl Worker {
    pub fn new(listener: impl Fn(Result<Reply, &'static str>) + 'static) -> Self {
        let worker = Self { listener: Rc::new(listener), running: Rc::default() };
        worker.replace();
        worker
    }

    /// Ends the worker, whatever it is doing, and starts a fresh one. No earlier reply follows.
    pub fn replace(&self) {
        let handler = |handle: fn(&Self, &Event)| {
            let this = self.clone();
            Closure::<dyn Fn(Event)>::new(move |event: Event| handle(&this.clone(), &event))
        };
        let handlers = [handler(Self::receive), handler(|this, _| this.crashed())];
        let running =
            web_sys::Worker::new(&format!("./worker-loader.js?build={BUILD}")).ok().map(|worker| {
                worker.set_onmessage(Some(handlers[0].as_ref().unchecked_ref()));
                worker.set_onerror(Some(handlers[1].as_ref().unchecked_ref()));
                Running { worker, waiting: Some(Vec::new()), _handlers: handlers }
            });
        self.running.replace(running);
    }

    /// It starts again with the next request.
    pub fn end(&self) {
        self.running.take();
    }

    pub fn send(&self, request: &Request) {
        if self.running.borrow().is_none() {
            self.replace();
        }
        let was_sent =
            match (self.running.borrow_mut().as_mut(), serde_wasm_bindgen::to_value(request)) {
                (Some(Running { waiting: Some(waiting), .. }), Ok(message)) => {
                    waiting.push(message);
                    true
                }
                (Some(running), Ok(message)) => running.post(&message),
                _ => false,
            };
        if !was_sent {
            self.give_up(NOT_STARTED);
        }
    }

    fn receive(&self, event: &Event) {
        let data = event.unchecked_ref::<MessageEvent>().data();
        let waiting = self.running.borrow_mut().as_mut().and_then(|running| running.waiting.take());
        let Some(waiting) = waiting else {
            return match serde_wasm_bindgen::from_value(data) {
                Ok(reply) => (self.listener)(Ok(reply)),
                Err(_) => self.crashed(),
            };
        };
        if data.as_string().as_deref() != Some(BUILD) {
            return self.give_up(OTHER_BUILD);
        }
        let post = |running: &Running| waiting.iter().all(|message| running.post(message));
        let were_sent = self.running.borrow().as_ref().is_some_and(post);
        if !were_sent {
            self.crashed();
        }
    }

    fn crashed(&self) {
        if self.running.borrow().as_ref().is_some_and(|running| running.waiting.is_none()) {
            self.replace();
            (self.listener)(Err(DIED));
        } else {
            // Starting again at once would fail again, for ever. The next request tries.
            self.give_up(NOT_STARTED);
        }
    }

    fn give_up(&self, cause: &'static str) {
        self.running.take();
        (self.listener)(Err(cause));
    }
}

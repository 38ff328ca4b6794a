//! Whether the browser may clear the saved projects when it runs short of space.

use crate::session::Session;
use js_sys::{Function, Promise, Reflect};
use leptos::prelude::*;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::{JsFuture, spawn_local};

impl Session {
    pub(super) fn ask_for_lasting_storage(self) {
        self.ask_storage("persist");
    }

    /// Never puts a question to the user.
    pub(in crate::session) fn see_if_storage_lasts(self) {
        self.ask_storage("persisted");
    }

    fn ask_storage(self, method: &'static str) {
        spawn_local(async move {
            if answer_to(method).await.is_ok_and(|answer| answer.is_truthy()) {
                self.saved.is_lasting.set(true);
            }
        });
    }
}

/// Without HTTPS there is no `navigator.storage`.
async fn answer_to(method: &str) -> Result<JsValue, JsValue> {
    let storage = Reflect::get(&window().navigator(), &"storage".into())?;
    let method: Function = Reflect::get(&storage, &method.into())?.dyn_into()?;
    JsFuture::from(Promise::resolve(&method.call0(&storage)?)).await
}

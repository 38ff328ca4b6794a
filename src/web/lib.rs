//! The page. It holds the user's data and draws what its workers send; it reads and solves nothing.

mod address;
mod app;
mod banners;
mod browser;
mod controls;
mod editor;
mod figures;
mod kinds;
mod mapping;
mod offered;
mod session;
mod start;
mod storage;
mod turns;
mod what_if;
mod workspace;

// All that the page takes of the library. As a crate of their own, these two would have to be
// published before the library could be packaged.
#[allow(dead_code, reason = "the library uses the rest")]
#[path = "../protocol/mod.rs"]
mod protocol;
#[allow(dead_code, unused_imports, reason = "the library uses the rest")]
#[path = "../report/mod.rs"]
mod report;

use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen(start)]
fn start_page() {
    console_error_panic_hook::set_once();
    leptos::mount::mount_to_body(app::App);
}

//! The page. It holds the user's data and draws what its workers send; it reads and solves nothing.

mod address;
mod app;
mod banners;
mod browser;
mod controls;
mod editor;
mod figures;
mod mapping;
mod offered;
mod session;
mod start;
mod storage;
mod turns;
mod what_if;
mod workspace;

fn main() {
    console_error_panic_hook::set_once();
    leptos::mount::mount_to_body(app::App);
}

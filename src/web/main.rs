//! The page. It holds the user's data and draws what its workers send; it reads and solves nothing.

mod app;
mod browser;
mod editor;
mod figures;
mod mapping;
mod offered;
mod session;
mod start;
mod workspace;

fn main() {
    console_error_panic_hook::set_once();
    leptos::mount::mount_to_body(app::App);
}

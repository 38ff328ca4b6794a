//! What sweeps and bottlenecks share: many short runs, and their progress.

use crate::controls::{Button, quantity_in, text_field, when};
use crate::protocol::messages::Job;
use crate::session::Session;
use leptos::prelude::*;

#[derive(Clone, Copy)]
pub struct Runs {
    session: Session,
    seconds: RwSignal<String>,
}

impl Runs {
    pub fn new(session: Session) -> Self {
        Self { session, seconds: RwSignal::new("3".to_owned()) }
    }

    pub fn can_start(self) -> bool {
        self.session.is_ready() && !self.session.what_if.is_busy()
    }

    /// Stops the main search, which would take their cores. `None` after telling what is wrong.
    pub fn job(self) -> Option<Job> {
        let Some(seconds) =
            quantity_in(&self.seconds.get()).filter(|seconds| (0.1..=3_600.0).contains(seconds))
        else {
            self.session.tell("Enter from 0.1 to 3,600 seconds per run.");
            return None;
        };
        self.session.stop();
        self.session.banners.notice.set(None);
        Some(Job { seconds, ..self.session.job()? })
    }

    pub fn draw_seconds(self) -> AnyView {
        text_field("Seconds per run", self.seconds)
    }

    pub fn draw_progress(self) -> AnyView {
        let session = self.session;
        let words = move || {
            let (ended, all) = session.what_if.progress.get();
            format!("Solving: {ended} of {all} done")
        };
        when(
            move || session.what_if.is_busy(),
            move || {
                let stop =
                    Button::new("Stop these runs").on_press(move || session.stop_what_if_runs());
                view! { <div class="card progress"><span role="status">{words}</span>{stop}</div> }
                    .into_any()
            },
        )
    }
}

//! Keeping the page and its address in step, so that reload, back and forward work.

use super::io_worker::PendingRequest;
use super::reading::{Batch, ReadingStep};
use super::{Home, Kept, Pane, Session};
use crate::address::Address;
use crate::protocol::messages::{Reply, Request};
use crate::storage;
use leptos::ev;
use leptos::prelude::*;

#[derive(Default)]
pub struct Navigation {
    /// Whether the address is that of the start. Questions about files may cover either screen.
    shows_start: RwSignal<bool>,
    pub pane: RwSignal<Pane>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Screen {
    Start,
    Questions,
    Mapping,
    /// The address names a project that has yet to be read.
    Waiting,
    Workspace,
}

impl Session {
    pub fn screen(self) -> Screen {
        match *self.reading.step.read() {
            ReadingStep::Questions(_) => Screen::Questions,
            ReadingStep::Mapping(_) => Screen::Mapping,
            ReadingStep::None if self.navigation.shows_start.get() => Screen::Start,
            ReadingStep::None if self.project.info.read().is_none() => Screen::Waiting,
            ReadingStep::None => Screen::Workspace,
        }
    }

    pub(super) fn start_navigation(self) {
        self.follow_address();
        window_event_listener(ev::hashchange, move |_| self.follow_address());
        // Another tab may have changed the list.
        window_event_listener(ev::focus, move |_| self.refresh_start());
        Effect::new(move || {
            let pane = self.navigation.pane.get();
            if let Some(instance) =
                self.project.info.get().filter(|_| !self.navigation.shows_start.get())
            {
                let address = &instance.home.read_untracked().address;
                address.replace(address, pane);
            }
        });
        Effect::new(move || {
            let is_open = self.project.info.read().is_some() && !self.navigation.shows_start.get();
            let name =
                if is_open { format!("{} – ", self.project.name.get()) } else { String::new() };
            document().set_title(&(name + "Lotwise"));
        });
    }

    pub fn go_to_start(self) {
        Address::Start.push();
        self.follow_address();
    }

    pub fn show_workspace(self) {
        if let Some(home) = untrack(|| self.project.home()) {
            home.address.push();
            self.navigation.shows_start.set(false);
        }
    }

    /// With the project's latest version, which another tab may have saved meanwhile.
    pub fn return_to_workspace(self) {
        let Some(home) = untrack(|| self.project.home()) else { return };
        home.address.push();
        let Some(id) = home.address.project_id().map(str::to_owned) else {
            return self.navigation.shows_start.set(false);
        };
        wasm_bindgen_futures::spawn_local(async move {
            match self.is_overtaken(&id).await {
                _ if untrack(|| self.project.home())
                    .is_none_or(|it| it.address != Address::shown().0) => {}
                true => self.open_stored(id),
                false => self.navigation.shows_start.set(false),
            }
        });
    }

    pub(super) fn show_start(self) {
        self.navigation.shows_start.set(true);
        self.list_projects();
    }

    pub(super) fn refresh_start(self) {
        if self.navigation.shows_start.get_untracked() {
            self.list_projects();
        }
    }

    fn follow_address(self) {
        let (address, pane) = Address::shown();
        self.cancel_opening();
        self.banners.notice.set(None);
        self.reading.errors.set(Vec::new());

        if untrack(|| self.project.home()).is_some_and(|home| home.address == address) {
            pane.into_iter().for_each(|pane| self.navigation.pane.set(pane));
            return self.return_to_workspace();
        } else if let Some(at) = self.project.unsaved_at(&address) {
            return self.restore(at);
        }
        let request = match address.clone() {
            Address::Start => return self.show_start(),
            Address::Unknown => {
                self.tell("Lotwise does not know this address. If it came as a link, it may have been cut off or altered.");
                return self.show_start();
            }
            Address::Project(id) => return self.open_stored(id),
            Address::Link(text) => Request::OpenLink(text),
            Address::Empty(kind) => Request::OpenEmpty(kind),
            Address::Example(id) => {
                self.run.awaited.set_value(Some(pane.unwrap_or(Pane::Plan)));
                Request::OpenExample(id)
            }
        };
        self.reading.expect(Home::at(address), None);
        self.ask_io_worker(PendingRequest::Read { reading: self.begin_reading() }, &request);
    }

    fn open_stored(self, id: String) {
        let reading = self.begin_reading();
        wasm_bindgen_futures::spawn_local(async move {
            let stored = storage::read(&id).await;
            let files = storage::read_files(&id).await;
            if !self.reading.is_latest(reading) {
                return;
            }
            let batch = files.map(|files| Batch { id: reading, files, notes: Vec::new() });

            let revision = stored.as_ref().map_or(0, |(entry, _)| entry.revision);
            self.reading
                .expect(Home { address: Address::Project(id), kept: Kept::Yes, revision }, batch);
            match stored {
                Ok((_, json)) => self.ask_io_worker(
                    PendingRequest::Read { reading },
                    &Request::OpenStored(json.into()),
                ),
                Err(fault) => self.take_reading(Reply::Failed(fault.words().to_owned())),
            }
        });
    }
}

//! Keeping the page and its address in step, so that reload, back and forward work.

use super::{Batch, Home, Kept, Pane, PendingRequest, Session};
use crate::address::Address;
use crate::storage;
use leptos::ev;
use leptos::prelude::*;
use lotwise::internal::messages::{Reply, Request};
use std::sync::Arc;

impl Session {
    pub(super) fn start_navigation(self) {
        self.follow_address();
        window_event_listener(ev::hashchange, move |_| self.follow_address());
        // Another tab may have changed the list.
        window_event_listener(ev::focus, move |_| {
            if self.shows_start.get_untracked() {
                self.list_projects();
            }
        });
        Effect::new(move || {
            let pane = self.pane.get();
            if let Some(instance) = self.instance.get().filter(|_| !self.shows_start.get()) {
                let address = &instance.home.read_untracked().address;
                address.replace(address, pane);
            }
        });
        Effect::new(move || {
            let is_open = self.instance.read().is_some() && !self.shows_start.get();
            let name = if is_open { format!("{} – ", self.name.get()) } else { String::new() };
            document().set_title(&(name + "Lotwise"));
        });
    }

    pub fn go_to_start(self) {
        Address::Start.push();
        self.follow_address();
    }

    pub fn show_workspace(self) {
        if let Some(home) = untrack(|| self.home()) {
            home.address.push();
            self.shows_start.set(false);
        }
    }

    /// With the project's latest version, which another tab may have saved meanwhile.
    pub fn return_to_workspace(self) {
        let Some(home) = untrack(|| self.home()) else { return };
        home.address.push();
        let Some(id) = home.address.project_id().map(str::to_owned) else {
            return self.shows_start.set(false);
        };
        wasm_bindgen_futures::spawn_local(async move {
            match self.is_overtaken(&id).await {
                _ if untrack(|| self.home()).is_none_or(|it| it.address != Address::shown().0) => {}
                true => self.open_stored(id),
                false => self.shows_start.set(false),
            }
        });
    }

    pub(super) fn show_start(self) {
        self.shows_start.set(true);
        self.list_projects();
    }

    fn follow_address(self) {
        let (address, pane) = Address::shown();
        self.cancel_opening();
        self.notice.set(None);
        self.input_errors.set(Vec::new());
        let unsaved = self.shelf.read_untracked().iter().position(|shelved| {
            shelved.is_unsaved() && shelved.instance.home.read_untracked().address == address
        });
        if untrack(|| self.home()).is_some_and(|home| home.address == address) {
            pane.into_iter().for_each(|pane| self.pane.set(pane));
            return self.return_to_workspace();
        } else if let Some(at) = unsaved {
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
                self.solves_when_ready.set_value(Some(pane.unwrap_or(Pane::Plan)));
                Request::OpenExample(id)
            }
        };
        self.arriving.set_value(Some(Home::at(address)));
        self.ask_io_worker(PendingRequest::Read { reading: self.begin_reading() }, &request);
    }

    fn open_stored(self, id: String) {
        let reading = self.begin_reading();
        wasm_bindgen_futures::spawn_local(async move {
            let stored = storage::read(&id).await;
            let files = storage::read_files(&id).await;
            if self.readings.get_value() != reading {
                return;
            }
            let batch = files.map(|files| Batch { id: reading, files, notes: Vec::new() });
            self.batch.set_value(batch.map(Arc::new));
            let revision = stored.as_ref().map_or(0, |(entry, _)| entry.revision);
            self.arriving.set_value(Some(Home {
                address: Address::Project(id),
                kept: Kept::Yes,
                revision,
            }));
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

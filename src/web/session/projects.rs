//! The list of saved projects, and what can be done to one without opening it.

use super::{Kept, Session};
use crate::address::Address;
use crate::storage::{self, Entry, Fault};
use js_sys::JsString;
use leptos::prelude::*;
use std::pin::Pin;

impl Session {
    pub(super) fn list_projects(self) {
        wasm_bindgen_futures::spawn_local(async move {
            let listed = storage::list().await;
            self.listing_fault.set(listed.as_ref().err().copied());
            self.projects.set(listed.unwrap_or_default());
        });
    }

    pub fn rename_open_project(self, name: String) {
        self.name.set(name);
        self.keep();
    }

    pub fn rename_project(self, id: String, name: String) {
        self.change_projects(Box::pin(async move {
            if self.has_open(&id) && !self.is_overtaken(&id).await {
                self.rename_open_project(name);
                return Ok(());
            }
            self.unshelve(&id);
            loop {
                let (entry, json) = storage::read(&id).await?;
                let entry = Entry { name: name.clone(), ..entry };
                if storage::write(&entry, &storage::renamed(&json, &name)).await?.is_some() {
                    return Ok(());
                }
            }
        }));
    }

    pub fn duplicate_project(self, id: String) {
        self.change_projects(Box::pin(async move {
            let (entry, json) = self.latest_version(&id).await?;
            let name = format!("{} (copy)", entry.name);
            let new_id = Address::of_new_project().project_id().unwrap_or_default().to_owned();
            let json = storage::renamed(&json, &name);
            let copy = Entry { id: new_id, name, revision: 0, ..entry };
            storage::write(&copy, &json).await?;
            if let Some(files) = storage::read_files(&id).await {
                storage::write_files(&copy.id, &files).await;
            }
            Ok(())
        }));
    }

    pub fn export_project(self, id: String) {
        self.change_projects(Box::pin(async move {
            let (entry, json) = self.latest_version(&id).await?;
            self.download_project_json(Some(id), &entry.name, &json);
            Ok(())
        }));
    }

    pub fn delete_project(self, id: String) {
        if self.has_open(&id) {
            self.exchange(None);
        }
        self.unshelve(&id);
        self.forget_saves(&Address::Project(id.clone()));
        self.change_projects(Box::pin(async move { storage::remove(&id).await }));
    }

    /// The open project may have changes that could not be saved.
    async fn latest_version(self, id: &str) -> Result<(Entry, JsString), Fault> {
        let (entry, json) = storage::read(id).await?;
        if !self.has_open(id) || self.is_newer_than_open(&entry) {
            return Ok((entry, json));
        }
        let project = self.project();
        let json = storage::json_of(&storage::value_of(&project));
        Ok((Entry { name: project.name, scenarios: project.scenarios.len(), ..entry }, json))
    }

    /// Whether another tab has saved a later version of the open project, which has this id.
    pub(super) async fn is_overtaken(self, id: &str) -> bool {
        storage::read_entry(id).await.is_some_and(|stored| self.is_newer_than_open(&stored))
    }

    /// Changes that are yet to be saved are the newest, and get a project of their own.
    fn is_newer_than_open(self, stored: &Entry) -> bool {
        untrack(|| self.home())
            .is_some_and(|home| home.kept == Kept::Yes && stored.revision > home.revision)
    }

    fn has_open(self, id: &str) -> bool {
        untrack(|| self.home()).is_some_and(|home| home.address.project_id() == Some(id))
    }

    fn unshelve(self, id: &str) {
        self.shelf.write().retain(|shelved| {
            shelved.instance.home.read_untracked().address.project_id() != Some(id)
        });
    }

    fn change_projects(self, change: Pin<Box<dyn Future<Output = Result<(), Fault>>>>) {
        wasm_bindgen_futures::spawn_local(async move {
            if let Err(fault) = change.await {
                self.tell(fault.words());
            }
            self.list_projects();
        });
    }
}

//! The list of saved projects, and what can be done to one without opening it.

use super::ProjectList;
use crate::address::Address;
use crate::session::{Kept, Session};
use crate::storage::{self, Fault, SavedProject};
use js_sys::JsString;
use leptos::prelude::*;
use std::pin::Pin;

impl Session {
    pub(in crate::session) fn list_projects(self) {
        wasm_bindgen_futures::spawn_local(async move {
            self.saved.list.set(match storage::list().await {
                Ok(projects) if projects.is_empty() => ProjectList::Empty,
                Ok(projects) => ProjectList::Of(projects),
                Err(fault) => ProjectList::Unreadable(fault),
            });
        });
    }

    pub fn rename_open_project(self, name: String) {
        self.project.name.set(name);
        self.keep();
    }

    pub fn rename_project(self, id: String, name: String) {
        self.change_projects(Box::pin(async move {
            if self.project.has_id(&id) && !self.is_overtaken(&id).await {
                self.rename_open_project(name);
                return Ok(());
            }
            self.project.unshelve(&id);
            loop {
                let (entry, json) = storage::read(&id).await?;
                let entry = SavedProject { name: name.clone(), ..entry };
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
            let copy = SavedProject { id: new_id, name, revision: 0, ..entry };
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
        if self.project.has_id(&id) {
            self.exchange(None);
        }
        self.project.unshelve(&id);
        self.forget_saves(&Address::Project(id.clone()));
        self.change_projects(Box::pin(async move { storage::remove(&id).await }));
    }

    /// The open project may have changes that could not be saved.
    async fn latest_version(self, id: &str) -> Result<(SavedProject, JsString), Fault> {
        let (entry, json) = storage::read(id).await?;
        if !self.project.has_id(id) || self.is_newer_than_open(&entry) {
            return Ok((entry, json));
        }
        let project = self.stored_project();
        let json = storage::json_of(&storage::value_of(&project));
        Ok((SavedProject { name: project.name, scenarios: project.scenarios.len(), ..entry }, json))
    }

    /// Whether another tab has saved a later version of the open project, which has this id.
    pub(in crate::session) async fn is_overtaken(self, id: &str) -> bool {
        storage::read_entry(id).await.is_some_and(|stored| self.is_newer_than_open(&stored))
    }

    /// Changes that are yet to be saved are the newest, and get a project of their own.
    fn is_newer_than_open(self, stored: &SavedProject) -> bool {
        untrack(|| self.project.home())
            .is_some_and(|home| home.kept == Kept::Yes && stored.revision > home.revision)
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

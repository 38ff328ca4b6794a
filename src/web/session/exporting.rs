//! Downloads.

use super::{Kept, Session};
use crate::protocol::files::{Format, MOST_FILE_BYTES};
use crate::protocol::messages::{Export, Reply, Request};
use crate::protocol::project::EXTENSION;
use crate::storage;
use js_sys::JsString;
use leptos::prelude::*;

impl Session {
    pub fn download_template(self, kind: &str) {
        let request = Request::Export(Export::Template(kind.to_owned()), Format::Workbook);
        self.export(&request, format!("{kind}-template.xlsx"));
    }

    pub fn download_data(self, format: Format) {
        let request = Request::Export(Export::Data(self.draft()), format);
        self.export(&request, self.file_name(&format!("data.{}", format.extension())));
    }

    pub fn download_plan(self, format: Format) {
        let Some(result) = self.plan.result.get_untracked() else { return };
        let request =
            Request::Export(Export::Plan(self.draft(), Box::new((*result).clone())), format);
        self.export(&request, self.file_name(&format!("plan.{}", format.extension())));
    }

    pub fn download_mapping(self) {
        let Some(instance) = self.project.info.get_untracked() else { return };
        let json = String::from(storage::json_of(&storage::value_of(&instance.rules)));
        self.offer("mapping.json", json.as_bytes());
    }

    /// With every scenario.
    pub fn download_project(self) {
        let project = self.stored_project();
        let id = untrack(|| self.project.home())
            .and_then(|it| it.address.project_id().map(str::to_owned));
        let json = storage::json_of(&storage::value_of(&project));
        self.download_project_json(id, &project.name, &json);
        self.project.info.get_untracked().into_iter().for_each(|instance| {
            if let Kept::Failed { is_downloaded, .. } = &mut instance.home.write().kept {
                *is_downloaded = true;
            }
        });
    }

    /// It needs no worker unless it is very large, since it is the way out when things fail.
    pub(super) fn download_project_json(self, id: Option<String>, name: &str, json: &JsString) {
        let (file_name, json) =
            (file_name(name, &format!("project.{EXTENSION}")), String::from(json));
        let offer = move |bytes: &[u8]| {
            if let Some(id) = self.is_offered(&file_name, bytes).then_some(id).flatten() {
                self.note_export(id);
            }
        };
        if json.len() <= MOST_FILE_BYTES {
            return offer(json.as_bytes());
        }
        self.ask(&Request::ProjectFile(json), move |reply| {
            if let Reply::Exported(bytes) = reply {
                offer(&bytes);
            }
        });
    }

    /// Named after the project, with this ending.
    pub fn download(self, ending: &str, bytes: &[u8]) {
        self.offer(&self.file_name(ending), bytes);
    }

    pub fn offer(self, file_name: &str, bytes: &[u8]) {
        self.is_offered(file_name, bytes);
    }

    fn is_offered(self, file_name: &str, bytes: &[u8]) -> bool {
        let outcome = crate::browser::download(file_name, bytes);
        outcome.map_err(|_| self.tell("The browser refused the download.")).is_ok()
    }

    fn export(self, request: &Request, file_name: String) {
        self.ask(request, move |reply| {
            if let Reply::Exported(bytes) = reply {
                self.offer(&file_name, &bytes);
            }
        });
    }

    fn file_name(self, ending: &str) -> String {
        file_name(&untrack(|| self.project.full_name()), ending)
    }
}

fn file_name(title: &str, ending: &str) -> String {
    let title = title.to_lowercase();
    let words =
        title.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
    words.take(12).chain([ending]).collect::<Vec<_>>().join("-")
}

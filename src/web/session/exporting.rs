//! Downloads.

use super::{Errand, Session};
use leptos::prelude::*;
use lotwise::internal::export::Format;
use lotwise::internal::messages::{Export, Request};

impl Session {
    pub fn download_template(self, kind: &str) {
        let errand = Errand::Export { file_name: format!("{kind}-template.xlsx"), saves: None };
        self.ask_desk(
            errand,
            &Request::Export(Export::Template(kind.to_owned()), Format::Workbook),
        );
    }

    pub fn download_data(self, format: Format) {
        let file_name = self.file_name(&format!("data.{}", format.extension()));
        let errand = Errand::Export { file_name, saves: Some(self.revision.get_value()) };
        self.ask_desk(errand, &Request::Export(Export::Data(self.draft()), format));
    }

    pub fn download_plan(self, format: Format) {
        let Some(result) = self.result.get_untracked() else { return };
        let file_name = self.file_name(&format!("plan.{}", format.extension()));
        let plan = Export::Plan(self.draft(), (*result).clone());
        self.ask_desk(Errand::Export { file_name, saves: None }, &Request::Export(plan, format));
    }

    /// Named after the instance, with this ending.
    pub fn download(self, ending: &str, bytes: &[u8]) {
        self.offer(&self.file_name(ending), bytes);
    }

    pub fn offer(self, file_name: &str, bytes: &[u8]) {
        if crate::browser::download(file_name, bytes).is_err() {
            self.notice.set(Some("The browser refused the download.".to_owned()));
        }
    }

    fn file_name(self, ending: &str) -> String {
        let Some(instance) = self.instance.get_untracked() else { return ending.to_owned() };
        let title = instance.title.to_lowercase();
        let stem = title
            .rsplit_once('.')
            .filter(|_| instance.name.is_none())
            .map_or(&*title, |(stem, _)| stem);
        let words =
            stem.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
        words.take(12).chain([ending]).collect::<Vec<_>>().join("-")
    }
}

//! What the page has to tell the user.

use super::Session;
use leptos::prelude::*;

#[derive(Default)]
pub struct BannerTexts {
    /// Something that went wrong.
    pub notice: RwSignal<Option<String>>,
    /// Something that the user should know.
    pub remark: RwSignal<Option<String>>,
}

impl Session {
    pub fn tell(self, cause: impl Into<String>) {
        self.banners.notice.set(Some(cause.into()));
    }
}

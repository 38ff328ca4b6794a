//! What stands after `#` in the page's address. Users keep these addresses, so none may change.

use leptos::prelude::*;
use wasm_bindgen::JsValue;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Address {
    #[default]
    Start,
    Example(String),
    /// An instance of this kind, without data.
    Empty(String),
    /// In this browser's storage.
    Project(String),
    /// With the whole project in it.
    Link(String),
    Unknown,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Pane {
    #[default]
    Data,
    Plan,
    Compare,
    Risks,
    Roll,
}

impl Pane {
    pub const ALL: [Self; 5] = [Self::Data, Self::Plan, Self::Compare, Self::Risks, Self::Roll];

    pub fn word(self) -> &'static str {
        ["data", "plan", "compare", "risks", "roll"][self as usize]
    }

    pub fn label(self) -> &'static str {
        ["Data", "Plan", "Compare", "Risks", "Roll forward"][self as usize]
    }
}

impl Address {
    pub fn of_new_project() -> Self {
        let fallback = || js_sys::Date::now() as u64;
        Self::Project(format!("{:016x}", getrandom::u64().unwrap_or_else(|_| fallback())))
    }

    /// What the address bar shows.
    pub fn shown() -> (Self, Option<Pane>) {
        let fragment = location().hash().unwrap_or_default();
        let fragment = fragment.trim_start_matches('#');
        let (key, value) = fragment.split_once('=').unwrap_or((fragment, ""));
        let (name, pane) = value.split_once('/').unwrap_or((value, ""));
        let address = match key {
            "" => Self::Start,
            "example" => Self::Example(name.to_owned()),
            "new" => Self::Empty(name.to_owned()),
            "project" => Self::Project(name.to_owned()),
            "share" => Self::Link(value.to_owned()),
            _ => Self::Unknown,
        };
        (address, Pane::ALL.into_iter().find(|known| known.word() == pane))
    }

    pub fn project_id(&self) -> Option<&str> {
        if let Self::Project(id) = self { Some(id) } else { None }
    }

    pub fn fragment(&self) -> String {
        match self {
            Self::Start | Self::Unknown => String::new(),
            Self::Example(id) => format!("#example={id}"),
            Self::Empty(kind) => format!("#new={kind}"),
            Self::Project(id) => format!("#project={id}"),
            Self::Link(text) => format!("#share={text}"),
        }
    }

    pub fn url(&self) -> String {
        let whole = location().href().unwrap_or_default();
        whole.split('#').next().unwrap_or_default().to_owned() + &self.fragment()
    }

    /// Adds a step for the back button, unless this address is shown already.
    pub fn push(&self) {
        if let Some(history) = window().history().ok().filter(|_| Self::shown().0 != *self) {
            drop(history.push_state_with_url(&JsValue::NULL, "", Some(&self.url())));
        }
    }

    /// Takes the place of `old`, if that is shown.
    pub fn replace(&self, old: &Self, pane: Pane) {
        if let Some(history) = window().history().ok().filter(|_| Self::shown().0 == *old) {
            let pane = self.project_id().map(|_| format!("/{}", pane.word())).unwrap_or_default();
            drop(history.replace_state_with_url(&JsValue::NULL, "", Some(&(self.url() + &pane))));
        }
    }
}

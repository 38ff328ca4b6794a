//! A button.

use leptos::prelude::*;

pub struct Button {
    words: String,
    class: &'static str,
    name: Option<String>,
    is_enabled: Signal<bool>,
}

impl Button {
    pub fn new(words: &str) -> Self {
        Self { words: words.to_owned(), class: "", name: None, is_enabled: Signal::stored(true) }
    }

    pub fn primary(words: &str) -> Self {
        Self { class: "primary", ..Self::new(words) }
    }

    pub fn link(words: &str) -> Self {
        Self { class: "quiet link", ..Self::new(words) }
    }

    /// Tells a screen reader which of several like buttons this is.
    pub fn of(self, thing: &str) -> Self {
        Self { name: Some(format!("{} {thing}", self.words)), ..self }
    }

    pub fn enabled(self, is_enabled: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self { is_enabled: Signal::derive(is_enabled), ..self }
    }

    pub fn on_press(self, act: impl Fn() + 'static) -> AnyView {
        self.draw(Box::new(act))
    }

    fn draw(self, act: Box<dyn Fn()>) -> AnyView {
        let Self { words, class, name, is_enabled } = self;
        view! {
            <button type="button" class=class aria-label=name disabled=move || !is_enabled.get() on:click=move |_| act()>
                {words}
            </button>
        }
        .into_any()
    }
}

//! The one modal dialog. The browser keeps the keyboard inside it, and gives the focus back.

use super::{Button, group, live, text_field};
use crate::browser::focus_soon;
use leptos::html;
use leptos::prelude::*;
use std::sync::Arc;

type Content = Arc<dyn Fn() -> AnyView + Send + Sync>;

#[derive(Clone, Copy, Default)]
pub struct Dialogs {
    shown: RwSignal<Option<(&'static str, Content)>>,
    element: NodeRef<html::Dialog>,
}

impl Dialogs {
    pub fn open(self, title: &'static str, content: impl Fn() -> AnyView + Send + Sync + 'static) {
        self.shown.set(Some((title, Arc::new(content))));
        drop(self.element.get_untracked().map(|dialog| dialog.show_modal()));
        focus_soon("dialog :is(input, button)");
    }

    pub fn close(self) {
        self.element.get_untracked().into_iter().for_each(|dialog| dialog.close());
    }

    pub fn ask_name(
        self,
        title: &'static str,
        old: String,
        take: impl Fn(String) + Send + Sync + 'static,
    ) {
        let take: Arc<dyn Fn(String) + Send + Sync> = Arc::new(take);
        self.open(title, move || {
            let (name, take) = (RwSignal::new(old.clone()), take.clone());
            let submit = move |event: leptos::ev::SubmitEvent| {
                event.prevent_default();
                self.close();
                take(name.get().trim().to_owned());
            };
            view! {
                <form class="form" on:submit=submit>
                    {text_field("Name", name)}
                    <div class="tools">
                        <button class="primary" disabled=move || name.read().trim().is_empty()>"Save name"</button>
                        {Button::new("Cancel").on_press(move || self.close())}
                    </div>
                </form>
            }
            .into_any()
        });
    }

    pub fn confirm_deletion(self, name: String, delete: impl Fn() + Send + Sync + 'static) {
        let delete: Arc<dyn Fn() + Send + Sync> = Arc::new(delete);
        self.open("Delete for good?", move || {
            let delete = delete.clone();
            let buttons = vec![
                Button::new("Cancel").on_press(move || self.close()),
                Button::primary("Delete").on_press(move || {
                    self.close();
                    delete();
                }),
            ];
            let warning =
                format!("\"{name}\" will be gone from this browser. This cannot be undone.");
            group("form", vec![warning.into_any(), group("tools", buttons)])
        });
    }
}

#[component]
pub fn DialogFrame(dialogs: Dialogs) -> impl IntoView {
    let title = move || dialogs.shown.get().map(|(title, _)| title);
    let content = move || {
        dialogs.shown.get().map_or_else(|| ().into_any(), |(_, content)| untrack(&*content))
    };
    // The event comes late, perhaps after the next dialog has opened.
    let forget = move |_| {
        if dialogs.element.get_untracked().is_some_and(|dialog| !dialog.open()) {
            dialogs.shown.set(None);
        }
    };
    view! {
        <dialog class="card" aria-label=title node_ref=dialogs.element on:close=forget>
            <h2>{title}</h2>
            {live(content)}
        </dialog>
    }
}

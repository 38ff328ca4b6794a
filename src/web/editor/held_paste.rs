//! Asking before a paste leaves out a column that could change the plan.

use crate::controls::{Button, Dialogs, group};
use crate::protocol::editing::Pasted;
use crate::session::Session;
use leptos::prelude::*;

pub fn ask_about(session: Session, dialogs: Dialogs) {
    Effect::new(move || {
        let Some((over, pasted)) = session.data.held_paste.get() else { return };
        session.data.held_paste.set(None);
        let headings: Vec<String> = pasted.left_out.iter().map(|it| format!("\"{it}\"")).collect();
        let text = format!(
            "This table has no place for {}, which could change the plan. To have it read, give it one of the table's headings, or open the cells as a file.",
            headings.join(", ")
        );
        let pasted = Pasted { left_out: Vec::new(), ..pasted };
        dialogs.open("Paste without these columns?", move || {
            let (over, pasted) = (over.clone(), pasted.clone());
            let buttons = vec![
                Button::primary("Paste without them").on_press(move || {
                    dialogs.close();
                    session.take_pasted(over.clone(), pasted.clone());
                }),
                Button::new("Cancel").on_press(move || dialogs.close()),
            ];
            group("form", vec![text.clone().into_any(), group("tools", buttons)])
        });
    });
}

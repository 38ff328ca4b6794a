//! Which rows are in view. Only those are in the page, however long the table is.

use leptos::html::Div;
use leptos::prelude::*;
use std::ops::Range;

/// As in the style sheet, for the headings too.
const ROW_HEIGHT: f64 = 32.0;
const ROWS_IN_VIEW: usize = 13;
const SPARE_ROWS: usize = 8;
/// Browsers lay out nothing much taller, so beyond this a pixel of scrolling moves further.
const TALLEST: f64 = 8_000_000.0;
const VIEW_HEIGHT: f64 = ROWS_IN_VIEW as f64 * ROW_HEIGHT;

#[derive(Clone, Copy)]
pub struct Scrolling {
    pub frame: NodeRef<Div>,
    pub row_count: Memo<usize>,
    scrolled: RwSignal<f64>,
}

impl Scrolling {
    pub fn new(row_count: Memo<usize>) -> Self {
        Self { frame: NodeRef::new(), row_count, scrolled: RwSignal::default() }
    }

    pub fn follow(self) {
        self.frame
            .get_untracked()
            .into_iter()
            .for_each(|frame| self.scrolled.set(frame.scroll_top().into()));
    }

    pub fn height(self) -> f64 {
        self.full_height().min(TALLEST)
    }

    pub fn rows_in_page(self) -> Range<usize> {
        let count = self.row_count.get();
        let first = ((self.scrolled.get() * self.stretch() / ROW_HEIGHT) as usize)
            .min(count.saturating_sub(ROWS_IN_VIEW));
        first.saturating_sub(SPARE_ROWS)..(first + ROWS_IN_VIEW + SPARE_ROWS).min(count)
    }

    /// Where a row is drawn.
    pub fn top_of(self, row: usize) -> f64 {
        row as f64 * ROW_HEIGHT - self.scrolled.get() * (self.stretch() - 1.0)
    }

    /// Once the page has taken in the change that led here.
    pub fn reveal(self, row: usize, column: usize) {
        request_animation_frame(move || {
            let Some(frame) = self.frame.try_get_untracked().flatten() else { return };
            let (stretch, top) = (untrack(|| self.stretch()), row as f64 * ROW_HEIGHT);
            // The headings cover one row, and a scroll bar may cover more.
            let room = (f64::from(frame.client_height()) - 2.0 * ROW_HEIGHT).max(0.0);
            let scrolled = f64::from(frame.scroll_top())
                .min((top / stretch).floor())
                .max(((top - room) / stretch).ceil());
            frame.set_scroll_top(scrolled as i32);
            self.follow();
            let in_frame = untrack(|| self.top_of(row)) - f64::from(frame.scroll_top());
            scroll_window_to(frame.get_bounding_client_rect().y() + ROW_HEIGHT + in_frame);
            if let Ok(Some(heading)) =
                frame.query_selector(&format!(".headings > :nth-child({})", column + 2))
            {
                let (area, cell) =
                    (frame.get_bounding_client_rect(), heading.get_bounding_client_rect());
                let beyond = (cell.right() - area.x() - f64::from(frame.client_width()))
                    .max(0.0)
                    .min(cell.x() - area.x());
                frame.set_scroll_left(if column == 0 {
                    0
                } else {
                    frame.scroll_left() + beyond as i32
                });
            }
        });
    }

    fn full_height(self) -> f64 {
        self.row_count.get() as f64 * ROW_HEIGHT
    }

    fn stretch(self) -> f64 {
        ((self.full_height() - VIEW_HEIGHT) / (TALLEST - VIEW_HEIGHT)).max(1.0)
    }
}

/// The grid itself may reach beyond the window, or lie under the page's header.
fn scroll_window_to(row_top: f64) {
    const ROOM_ABOVE: f64 = 4.0 * ROW_HEIGHT;
    let height = window().inner_height().ok().and_then(|height| height.as_f64()).unwrap_or(0.0);
    let beyond = (row_top + 2.0 * ROW_HEIGHT - height).max(0.0).min(row_top - ROOM_ABOVE);
    window().scroll_by_with_x_and_y(0.0, beyond);
}

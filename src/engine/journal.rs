//! A list whose changes can be taken back, in the time that they took.

use std::ops::Index;

/// Entries are copied with `clone_from`, so they should be `Copy` or vectors of such.
#[derive(Clone)]
pub(crate) struct Journal<T> {
    now: Vec<T>,
    kept: Vec<T>,
    touched: Vec<usize>,
    is_touched: Vec<bool>,
}

impl<T: Clone> Journal<T> {
    pub fn new(entries: Vec<T>) -> Self {
        let is_touched = vec![false; entries.len()];
        Self { kept: entries.clone(), now: entries, touched: Vec::new(), is_touched }
    }

    pub fn all(&self) -> &[T] {
        &self.now
    }

    pub fn edit(&mut self, at: usize) -> &mut T {
        if !std::mem::replace(&mut self.is_touched[at], true) {
            self.touched.push(at);
        }
        &mut self.now[at]
    }

    /// Since the last keep or undo.
    pub fn touched(&self) -> &[usize] {
        &self.touched
    }

    pub fn keep(&mut self) {
        for at in self.touched.drain(..) {
            self.kept[at].clone_from(&self.now[at]);
            self.is_touched[at] = false;
        }
    }

    pub fn undo(&mut self) {
        for at in self.touched.drain(..) {
            self.now[at].clone_from(&self.kept[at]);
            self.is_touched[at] = false;
        }
    }
}

impl<T> Index<usize> for Journal<T> {
    type Output = T;

    fn index(&self, at: usize) -> &T {
        &self.now[at]
    }
}

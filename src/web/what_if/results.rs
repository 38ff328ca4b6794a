//! What a sweep or a measure of bottlenecks has found, for each scenario until its data changes.

use crate::session::{Session, Stamp};
use leptos::prelude::*;

pub struct Results<T> {
    session: Session,
    all: RwSignal<Vec<(Stamp, T)>>,
}

impl<T> Clone for Results<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Results<T> {}

impl<T: Clone + Send + Sync + 'static> Results<T> {
    pub fn new(session: Session) -> Self {
        Self { session, all: RwSignal::new(Vec::new()) }
    }

    /// Of the open scenario.
    pub fn get(self) -> Option<T> {
        let stamp = self.session.stamp();
        self.all.read().iter().find(|(own, _)| *own == stamp).map(|(_, found)| found.clone())
    }

    /// For the open scenario, whose stamp it returns.
    pub fn begin(self, found: T) -> Stamp {
        let (stamp, scenarios) =
            (self.session.stamp(), self.session.project.scenarios.read_untracked());
        self.all.update(|all| {
            all.retain(|(own, _)| *own != stamp && scenarios.iter().any(|it| it.stamp == *own));
            all.push((stamp, found));
        });
        stamp
    }

    pub fn update<R>(self, stamp: Stamp, change: impl FnOnce(&mut T) -> R) -> Option<R> {
        self.all.write().iter_mut().find(|(own, _)| *own == stamp).map(|(_, found)| change(found))
    }
}

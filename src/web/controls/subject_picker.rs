//! Naming one decision or event: its sort, then each of its names.

use super::{as_options, field, group, live, picker};
use crate::protocol::editing::{ColumnInfo, SortInfo};
use crate::report::Subject;
use crate::report::format::capitalised;
use crate::session::Session;
use leptos::prelude::*;

#[derive(Clone, Copy)]
pub struct SubjectPicker {
    /// What the user has not picked is the first option. `None` if there is none.
    pub chosen: Memo<Option<Subject>>,
    sorts: Memo<Vec<SortInfo>>,
    /// Each key of the chosen sort, with its options.
    keys: Memo<Vec<(String, Vec<String>)>>,
    sort: Memo<Option<SortInfo>>,
    wanted: Signal<Subject>,
    on_pick: Callback<Subject>,
}

impl SubjectPicker {
    /// Only the first `periods` are offered.
    pub fn new(session: Session, sorts: Memo<Vec<SortInfo>>, periods: Signal<usize>) -> Self {
        let wanted = RwSignal::new(Subject::new(""));
        let on_pick = Callback::new(move |picked| wanted.set(picked));
        Self::bound(session, sorts, periods, wanted.into(), on_pick)
    }

    /// For picks that are kept elsewhere.
    pub fn bound(
        session: Session,
        sorts: Memo<Vec<SortInfo>>,
        periods: Signal<usize>,
        wanted: Signal<Subject>,
        on_pick: Callback<Subject>,
    ) -> Self {
        let sort = Memo::new(move |_| {
            let sorts = sorts.read();
            sorts.iter().find(|sort| sort.word == wanted.read().sort).or(sorts.first()).cloned()
        });
        let options = move |key: ColumnInfo| {
            let mut names = key.refers_to.map_or(key.choices, |table| session.data.names(table));
            if key.name == "period" {
                names.truncate(periods.get());
            }
            (key.name, names)
        };
        let keys: Memo<Vec<_>> = Memo::new(move |_| {
            sort.get().into_iter().flat_map(|sort| sort.keys).map(options).collect()
        });
        let chosen = Memo::new(move |_| {
            let wanted = wanted.read();
            keys.read().iter().try_fold(Subject::new(&sort.get()?.word), |subject, (key, names)| {
                let name =
                    names.iter().find(|name| wanted.name(key) == Some(name)).or(names.first())?;
                Some(subject.with(key, name))
            })
        });
        Self { chosen, sorts, keys, sort, wanted, on_pick }
    }

    pub fn draw(self) -> AnyView {
        let Self { chosen, sorts, keys, sort, wanted, on_pick } = self;
        let sort = picker(
            "What",
            move || {
                sorts
                    .read()
                    .iter()
                    .map(|sort| (sort.word.clone(), capitalised(&sort.word)))
                    .collect()
            },
            move || sort.get().map(|sort| sort.word).unwrap_or_default(),
            move |sort| on_pick.run(Subject { sort, ..wanted.get() }),
        );
        let name = move |(key, names): (String, Vec<String>)| {
            let (label, own) = (capitalised(&key), key.clone());
            let current =
                move || chosen.get().and_then(|chosen| chosen.name(&own).map(str::to_owned));
            let pick = move |name: String| {
                let mut others = wanted.get();
                others.names.retain(|(other, _)| *other != key);
                on_pick.run(others.with(&key, &name));
            };
            field(
                &label,
                picker(
                    &label,
                    move || as_options(names.clone()),
                    move || current().unwrap_or_default(),
                    pick,
                ),
            )
        };
        let names = live(move || group("contents", keys.get().into_iter().map(name).collect()));
        group("contents", vec![field("What", sort), names])
    }
}

//! Projects in IndexedDB. Every later release must open what this one stored.
//!
//! The store `projects` holds each project's JSON, as in a project file: a text, or a blob if it
//! is large. The store `index` holds what the list shows, so that listing reads no data. Both go by
//! the project's id. The files that a project was read from are in `projects` too, under the id
//! and `/files`.

use crate::protocol::files::File;
use crate::turns::next_turn;
use idb::builder::{DatabaseBuilder, ObjectStoreBuilder};
use idb::{ObjectStore, Transaction, TransactionMode};
use js_sys::{Function, JSON, JsString, Promise, Reflect};
use serde::{Deserialize, Serialize};
use serde_wasm_bindgen::Serializer;
use std::cell::Cell;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, MessageEvent, Worker};

const DATABASE: &str = "lotwise";
const LAYOUT_VERSION: u32 = 1;
const INDEX: &str = "index";
const PROJECTS: &str = "projects";

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct SavedProject {
    pub id: String,
    pub name: String,
    pub kind: String,
    pub scenarios: usize,
    /// Milliseconds since 1970.
    pub saved: f64,
    pub exported: Option<f64>,
    /// Counts the writes, so that a tab can tell that another has written.
    pub revision: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    Full,
    Blocked,
    Missing,
}

impl Fault {
    pub fn words(self) -> &'static str {
        match self {
            Self::Full => "This browser's storage is full.",
            Self::Blocked => "This browser blocks Lotwise's storage.",
            Self::Missing => {
                "This project is not saved in this browser. It was deleted, or the address comes from another device. To pass a project on, use Share."
            }
        }
    }
}

impl From<idb::Error> for Fault {
    fn from(error: idb::Error) -> Self {
        if format!("{error:?}").contains("Quota") { Self::Full } else { Self::Blocked }
    }
}

/// Maps become objects, since JSON has no others.
pub fn value_of(stored: &impl Serialize) -> JsValue {
    stored.serialize(&Serializer::new().serialize_maps_as_objects(true)).unwrap_or_default()
}

pub fn json_of(project: &JsValue) -> JsString {
    JSON::stringify(project).unwrap_or_else(|_| "".into())
}

/// Its JSON, written by a worker. `None` if that fails.
pub async fn blob_of(project: &JsValue) -> Option<JsValue> {
    thread_local! {
        static WRITER: Cell<Option<Worker>> = const { Cell::new(None) };
    }
    let writer = WRITER.take().or_else(|| Worker::new("./json-worker.js").ok())?;
    let reply = Promise::new(&mut |written: Function, failed: Function| {
        writer.set_onmessage(Some(&written));
        writer.set_onerror(Some(&failed));
    });
    next_turn().await;
    writer.post_message(project).ok()?;
    let blob = JsFuture::from(reply).await.ok()?.unchecked_into::<MessageEvent>().data();
    WRITER.set(Some(writer));
    Some(blob)
}

pub fn rename(project: &JsValue, name: &str) -> Result<JsString, JsValue> {
    Reflect::set(project, &"name".into(), &name.into())?;
    JSON::stringify(project)
}

/// Damaged JSON stays as it is.
pub fn renamed(json: &JsString, name: &str) -> JsString {
    let project = JSON::parse(&String::from(json));
    project.and_then(|project| rename(&project, name)).unwrap_or_else(|_| json.clone())
}

/// The latest first.
pub async fn list() -> Result<Vec<SavedProject>, Fault> {
    let (_open, index, _) = begin(TransactionMode::ReadOnly).await?;
    let mut entries: Vec<SavedProject> = Vec::new();
    for entry in index.get_all(None, None)?.await?.into_iter().filter_map(entry_of) {
        entries.insert(entries.partition_point(|other| other.saved > entry.saved), entry);
    }
    Ok(entries)
}

pub async fn read_entry(id: &str) -> Option<SavedProject> {
    let (_open, index, _) = begin(TransactionMode::ReadOnly).await.ok()?;
    entry_of(index.get(JsValue::from(id)).ok()?.await.ok()??)
}

pub async fn read(id: &str) -> Result<(SavedProject, JsString), Fault> {
    let (_open, index, projects) = begin(TransactionMode::ReadOnly).await?;
    let entry = index.get(JsValue::from(id))?.await?.and_then(entry_of);
    let json = projects.get(JsValue::from(id))?.await?.unwrap_or_default();
    let json = match json.dyn_into::<Blob>() {
        Ok(blob) => JsFuture::from(blob.text()).await.map_err(|_| Fault::Blocked)?,
        Err(text) => text,
    };
    entry.zip(json.dyn_into::<JsString>().ok()).ok_or(Fault::Missing)
}

/// `entry` has the revision that was read, or 0. Returns the new revision, or `None` and writes
/// nothing if another tab has written since.
pub async fn write(entry: &SavedProject, json: &JsValue) -> Result<Option<u32>, Fault> {
    let (transaction, index, projects) = begin(TransactionMode::ReadWrite).await?;
    let key = JsValue::from(&entry.id);
    let stored = index.get(key.clone())?.await?.and_then(entry_of);
    if stored.as_ref().is_some_and(|stored| stored.revision != entry.revision) {
        return Ok(None);
    }
    let entry = SavedProject {
        revision: entry.revision + 1,
        saved: js_sys::Date::now(),
        exported: stored.and_then(|stored| stored.exported),
        ..entry.clone()
    };
    projects.put(json, Some(&key))?;
    index.put(&value_of(&entry), Some(&key))?;
    finish(transaction).await.map(|()| Some(entry.revision))
}

/// The revision stays, since the project does.
pub async fn note_export(id: &str) -> Result<(), Fault> {
    let (transaction, index, _) = begin(TransactionMode::ReadWrite).await?;
    let key = JsValue::from(id);
    let entry = index.get(key.clone())?.await?.and_then(entry_of).ok_or(Fault::Missing)?;
    index.put(
        &value_of(&SavedProject { exported: Some(js_sys::Date::now()), ..entry }),
        Some(&key),
    )?;
    finish(transaction).await
}

pub async fn read_files(id: &str) -> Option<Vec<File>> {
    let (_open, _, projects) = begin(TransactionMode::ReadOnly).await.ok()?;
    serde_wasm_bindgen::from_value(projects.get(files_key(id)).ok()?.await.ok()??).ok()
}

/// The project is whole without them, so a failure is not told.
pub async fn write_files(id: &str, files: &[File]) {
    let write = async {
        let (transaction, index, projects) = begin(TransactionMode::ReadWrite).await?;
        // The project may have been deleted meanwhile.
        if index.get(JsValue::from(id))?.await?.is_some() {
            projects.put(&value_of(&files), Some(&files_key(id)))?;
        }
        finish(transaction).await
    };
    write.await.ok();
}

fn files_key(id: &str) -> JsValue {
    format!("{id}/files").into()
}

pub async fn remove(id: &str) -> Result<(), Fault> {
    let (transaction, index, projects) = begin(TransactionMode::ReadWrite).await?;
    projects.delete(JsValue::from(id))?;
    projects.delete(files_key(id))?;
    index.delete(JsValue::from(id))?;
    finish(transaction).await
}

fn entry_of(value: JsValue) -> Option<SavedProject> {
    serde_wasm_bindgen::from_value(value).ok()
}

/// Each transaction has a connection of its own, so that no tab holds up another's upgrade.
async fn begin(mode: TransactionMode) -> Result<(Transaction, ObjectStore, ObjectStore), Fault> {
    let database = DatabaseBuilder::new(DATABASE)
        .version(LAYOUT_VERSION)
        .add_object_store(ObjectStoreBuilder::new(INDEX))
        .add_object_store(ObjectStoreBuilder::new(PROJECTS))
        .build()
        .await?;
    let transaction = database.transaction(&[INDEX, PROJECTS], mode)?;
    database.close();
    let (index, projects) = (transaction.object_store(INDEX)?, transaction.object_store(PROJECTS)?);
    Ok((transaction, index, projects))
}

/// A browser tells of a full disk by aborting the transaction.
async fn finish(transaction: Transaction) -> Result<(), Fault> {
    transaction.await.is_ok_and(|end| end.is_committed()).then_some(()).ok_or(Fault::Full)
}

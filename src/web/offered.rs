//! What the user picks, drops or pastes, and reading its bytes.

use crate::protocol::files::{File, MOST_FILE_BYTES, choose_in_folder};
use js_sys::{Array, Function, Promise};
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    DataTransfer, FileList, FileSystemDirectoryEntry, FileSystemEntry, FileSystemFileEntry,
};

/// Taken while the event lasts, since the browser withdraws it afterwards.
#[derive(Default)]
pub struct Offered {
    files: Vec<web_sys::File>,
    folders: Vec<FileSystemDirectoryEntry>,
    text: String,
}

impl Offered {
    pub fn picked(event: &web_sys::Event) -> Self {
        let input = event_target::<web_sys::HtmlInputElement>(event);
        let files = files_of(input.files());
        // Or picking the same file again, mended, would not count as a change.
        input.set_value("");
        Self { files, ..Self::default() }
    }

    pub fn dropped(data: &DataTransfer) -> Self {
        let (mut offered, items) = (Self::default(), data.items());
        for item in (0..items.length()).filter_map(|at| items.get(at)) {
            match item.webkit_get_as_entry().ok().flatten().filter(FileSystemEntry::is_directory) {
                Some(folder) => offered.folders.push(folder.unchecked_into()),
                None => offered.files.extend(item.get_as_file().ok().flatten()),
            }
        }
        offered
    }

    /// Excel puts a picture of the cells beside their text.
    pub fn pasted(data: &DataTransfer) -> Self {
        let (text, mut files) =
            (data.get_data("text/plain").unwrap_or_default(), files_of(data.files()));
        files.retain(|file| !file.type_().starts_with("image/"));
        Self { text: if files.is_empty() { text } else { String::new() }, files, ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.files.is_empty() && self.folders.is_empty() && self.text.trim().is_empty()
    }

    /// The files, and notes on those that were skipped. The error is a sentence for the user.
    pub async fn read(self) -> Result<(Vec<File>, Vec<String>), String> {
        let (mut files, mut notes) = (Vec::new(), Vec::new());
        for file in &self.files {
            files.push(read_file(file, file.name()).await?);
        }
        for folder in &self.folders {
            let unreadable = |_| {
                format!("The folder {} could not be read. Drop the files inside it.", folder.name())
            };
            let members = members(folder).await.map_err(unreadable)?;
            let names: Vec<String> =
                members.iter().map(|file| format!("{}/{}", folder.name(), file.name())).collect();
            let (chosen, note) = choose_in_folder(&names);
            notes.extend(note);
            for at in (0..names.len()).filter(|&at| chosen[at]) {
                files.push(read_file(&members[at], names[at].clone()).await?);
            }
        }
        if !self.text.is_empty() {
            files.push(File { name: "Pasted cells".to_owned(), bytes: self.text.into_bytes() });
        }
        if files.is_empty() {
            return Err("The folder holds no workbook, CSV or JSON file.".to_owned());
        }
        Ok((files, notes))
    }
}

fn files_of(list: Option<FileList>) -> Vec<web_sys::File> {
    list.map(|list| (0..list.length()).filter_map(|at| list.get(at)).collect()).unwrap_or_default()
}

async fn read_file(file: &web_sys::File, name: String) -> Result<File, String> {
    let unreadable =
        |_| format!("{name} could not be read. If it is a folder, drop it on the page.");
    // One byte past the limit is enough for the reader to refuse the file.
    let start =
        file.slice_with_f64_and_f64(0.0, MOST_FILE_BYTES as f64 + 1.0).map_err(unreadable)?;
    let buffer = JsFuture::from(start.array_buffer()).await.map_err(unreadable)?;
    Ok(File { bytes: js_sys::Uint8Array::new(&buffer).to_vec(), name })
}

async fn members(folder: &FileSystemDirectoryEntry) -> Result<Vec<web_sys::File>, JsValue> {
    let (reader, mut files) = (folder.create_reader(), Vec::<web_sys::File>::new());
    loop {
        let mut list = |done: Function, failed: Function| {
            if let Err(error) = reader.read_entries_with_callback_and_callback(&done, &failed) {
                drop(failed.call1(&JsValue::NULL, &error));
            }
        };
        let entries: Array = JsFuture::from(Promise::new(&mut list)).await?.unchecked_into();
        if entries.length() == 0 {
            files.sort_by_cached_key(web_sys::File::name);
            return Ok(files);
        }
        for entry in entries
            .iter()
            .map(FileSystemFileEntry::unchecked_from_js)
            .filter(|entry| entry.is_file())
        {
            let mut fetch = |done: Function, failed: Function| {
                entry.file_with_callback_and_callback(&done, &failed)
            };
            files.push(JsFuture::from(Promise::new(&mut fetch)).await?.unchecked_into());
        }
    }
}

//! Small services of the browser.

use leptos::prelude::*;
use lotwise::InputFile;
use lotwise::internal::messages::File;
use std::time::Duration;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, BlobPropertyBag, FileList, HtmlAnchorElement, Url};

pub fn seconds_now() -> f64 {
    window().performance().map_or_else(js_sys::Date::now, |clock| clock.now()) / 1000.0
}

pub fn files_of(list: Option<FileList>) -> Vec<web_sys::File> {
    list.map(|list| (0..list.length()).filter_map(|at| list.get(at)).collect()).unwrap_or_default()
}

/// The error is a sentence for the user.
pub async fn read_file(file: &web_sys::File) -> Result<File, String> {
    let name = file.name();
    let unreadable =
        |_| format!("{name} could not be read. If it is a folder, drop the files inside it.");
    // One byte past the limit is enough for the reader to refuse the file.
    let start =
        file.slice_with_f64_and_f64(0.0, InputFile::MAX_BYTES as f64 + 1.0).map_err(unreadable)?;
    let buffer = JsFuture::from(start.array_buffer()).await.map_err(unreadable)?;
    Ok(File { bytes: js_sys::Uint8Array::new(&buffer).to_vec(), name })
}

pub fn download_json(file_name: &str, json: &str) -> Result<(), JsValue> {
    let options = BlobPropertyBag::new();
    options.set_type("application/json");
    let blob =
        Blob::new_with_str_sequence_and_options(&js_sys::Array::of1(&json.into()), &options)?;
    let url = Url::create_object_url_with_blob(&blob)?;
    let link: HtmlAnchorElement = document().create_element("a")?.unchecked_into();
    link.set_href(&url);
    link.set_download(file_name);
    link.click();
    // Some browsers read the address only after the user has chosen where to save.
    set_timeout(move || drop(Url::revoke_object_url(&url)), Duration::from_secs(120));
    Ok(())
}

/// The width of an element in CSS pixels, kept up to date. 0 until it is laid out.
pub fn width_of(element: NodeRef<leptos::html::Div>) -> Memo<f64> {
    let width = RwSignal::new(0.0);
    let watcher = StoredValue::new_local(None::<(web_sys::ResizeObserver, Closure<dyn Fn()>)>);
    element.on_load(move |element| {
        let measured = element.clone();
        let measure = Closure::<dyn Fn()>::new(move || {
            width.try_set(f64::from(measured.client_width()));
        });
        if let Ok(observer) = web_sys::ResizeObserver::new(measure.as_ref().unchecked_ref()) {
            observer.observe(&element);
            watcher.set_value(Some((observer, measure)));
        }
    });
    on_cleanup(move || {
        watcher
            .try_with_value(|watcher| watcher.as_ref().map(|(observer, _)| observer.disconnect()));
    });
    Memo::new(move |_| width.get())
}

//! The Web Worker: reads, solves and describes, so that the page only draws.

use lotwise::internal::messages::{BUILD, Opened, Reply, Request, Solved};
use lotwise::internal::{Summary, catalogue, present};
use lotwise::{Error, InputFile, Instance, Options, Plan};
use std::time::Duration;
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

fn main() {
    console_error_panic_hook::set_once();
    let on_message = Closure::<dyn Fn(MessageEvent)>::new(|event: MessageEvent| {
        let request = serde_wasm_bindgen::from_value(event.data());
        let reply = request.map_err(|error| Error::Usage(error.to_string())).and_then(answer);
        send(&reply.unwrap_or_else(|error| match error {
            Error::Input(errors) => Reply::Refused(errors),
            other => Reply::Failed(other.to_string()),
        }));
    });
    scope().set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
    post(Ok(BUILD.into()));
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn send(reply: &Reply) {
    post(serde_wasm_bindgen::to_value(reply).map_err(JsValue::from));
}

/// A message that cannot be sent ends the worker with an error, which the page reports.
fn post(message: Result<JsValue, JsValue>) {
    if let Err(error) = message.and_then(|message| scope().post_message(&message)) {
        wasm_bindgen::throw_val(error);
    }
}

fn answer(request: Request) -> Result<Reply, Error> {
    let read = |json: String| lotwise::read(&[InputFile::new("instance", json)]);
    Ok(match request {
        Request::Open(files) => {
            let name = files.first().map(|file| file.name.clone()).unwrap_or_default();
            let files: Vec<_> =
                files.into_iter().map(|file| InputFile::new(file.name, file.bytes)).collect();
            opened(&lotwise::read(&files)?, &name)
        }
        Request::OpenExample(id) => opened(&catalogue::example(&id)?, &id),
        Request::Solve { instance, method, seed, seconds } => {
            let limit = Duration::try_from_secs_f64(seconds)
                .map_err(|error| Error::Usage(error.to_string()))?;
            let options = Options::default().method(method).seed(seed.into()).time_limit(limit);
            let report = |plan: &Plan| send(&Reply::Progress(solved(plan)));
            Reply::Finished(solved(&lotwise::solve_with_progress(
                &read(instance)?,
                &options,
                report,
            )?))
        }
        Request::Draw { instance, plan, choices } => {
            Reply::Drawn(present::views(&read(instance)?, &plan, &choices)?)
        }
    })
}

fn opened(instance: &Instance, file_name: &str) -> Reply {
    let methods = catalogue::methods().into_iter().filter(|(kind, _)| *kind == instance.kind());
    Reply::Opened(Opened {
        name: instance
            .name()
            .filter(|name| !name.trim().is_empty())
            .unwrap_or(file_name)
            .to_owned(),
        kind: instance.kind().to_owned(),
        json: instance.to_json(),
        tables: present::tables(instance),
        methods: methods
            .map(|(_, method)| (method.name.to_owned(), method.applies.to_owned()))
            .collect(),
    })
}

fn solved(plan: &Plan) -> Solved {
    Solved { summary: Summary::of(plan).clone(), json: plan.to_json() }
}

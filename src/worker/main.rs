//! The Web Worker: reads, solves and describes, so that the page only draws.

mod questions;

use lotwise::internal::mapping_step::{Files, take_mapping};
use lotwise::internal::project::{self, link};
use lotwise::internal::protocol::editing::Editable;
use lotwise::internal::protocol::files::File;
use lotwise::internal::protocol::messages::{BUILD, Export, Job, Reply, Request};
use lotwise::internal::protocol::reading::{Aim, ReadOutcome};
use lotwise::internal::protocol::rules::Rules;
use lotwise::internal::protocol::summary::Solved;
use lotwise::internal::what_if::{Planned, change, pins};
use lotwise::internal::{as_helper, catalogue, editing, export, present, starting_from};
use lotwise::{Error, InputFile, Mapping, Options, Plan};
use std::cell::Cell;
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
    let open = |editable: Editable| Reply::Read(ReadOutcome::Open(Box::new(editable)));
    Ok(match request {
        Request::Read { batch, files, rules, aim } => read(batch, files, rules, aim)?,
        Request::OpenLink(text) => load("The link", &link::decode(&text)?)?,
        Request::OpenStored(json) => load("The saved project", json.as_bytes())?,
        Request::OpenExample(id) => open(Editable::of(&catalogue::example(&id)?)),
        Request::OpenEmpty(kind) => open(Editable::empty(&kind)?),
        Request::Review(draft) => Reply::Reviewed(editing::review(&draft)?),
        Request::Paste { kind, table, first, text } => {
            Reply::Pasted(editing::paste(&kind, table, first, &text)?)
        }
        Request::Solve(job) => Reply::Finished(solve(job)?),
        Request::Draw { instance, result, choices } => {
            let instance = editing::instance(&instance)?;
            questions::drawn(&match result.summary.cost {
                Some(_) => present::views(&instance, &result.json, &choices)?,
                None => present::views_without_plan(&instance, &choices),
            })
        }
        Request::Export(what, format) => Reply::Exported(match what {
            Export::Template(kind) => export::instance(&catalogue::template(&kind)?, format)?,
            Export::Data(draft) => export::draft(&draft, format)?,
            Export::Plan(draft, solved) => export::plan(
                &Planned::from_json(&editing::instance(&draft)?, &solved.json)?
                    .restore(solved.summary),
                format,
            )?,
        }),
        Request::Link(project) => {
            let shared = project.shared();
            Reply::Linked(link::encode(&shared), shared.name)
        }
        Request::ProjectFile(json) => Reply::Exported(project::file_of(json.into_bytes())),
        Request::Change(draft, changes) => {
            questions::changed(&change::changed(&editing::instance(&draft)?, &changes)?)
        }
        Request::Pin(draft, given) => {
            questions::changed(&pins::set(&editing::instance(&draft)?, &given)?)
        }
        Request::About(draft, solved, question) => questions::answer(&draft, &solved, question)?,
        Request::Compare(scenarios, choices) => questions::compare(scenarios, &choices)?,
    })
}

fn load(source: &str, bytes: &[u8]) -> Result<Reply, Error> {
    Ok(Reply::Loaded(Box::new(project::load(source, bytes)?)))
}

fn solve(job: Job) -> Result<Solved, Error> {
    let limit = Duration::try_from_secs_f64(job.seconds)
        .map_err(|error| Error::Usage(error.to_string()))?;
    let instance = change::changed(&editing::instance(&job.instance)?, &job.changes)?;
    let options = Options::default().method(job.method).seed(job.seed.into()).time_limit(limit);
    let options = as_helper(options, job.is_helper);
    let options = job.work_limit.map(u64::from).into_iter().fold(options, Options::work_limit);
    // A start that cannot be read is only a lost hint.
    let started = job.start.and_then(|plan| {
        starting_from(
            options.clone(),
            &instance,
            &[InputFile::new("plan", plan)],
            &Mapping::default(),
        )
        .ok()
    });
    let report = |plan: &Plan| send(&Reply::Progress(Solved::of(plan)));
    Ok(Solved::of(&lotwise::solve_with_progress(&instance, &started.unwrap_or(options), report)?))
}

/// The batch of some files, and the encoding that they were read in.
type Key = (u32, Option<String>);

thread_local! {
    /// The files of the mapping step, kept so that a preview is quick.
    static OPENED: Cell<Option<(Key, Files)>> = const { Cell::new(None) };
}

fn read(batch: u32, files: Vec<File>, rules: Rules, aim: Aim) -> Result<Reply, Error> {
    if let Some(file) = files.iter().find(|file| project::is_project_file(&file.name, &file.bytes))
    {
        let not_alone = || Error::Usage(format!("{} is a project. Open it alone.", file.name));
        return if files.len() == 1 { load(&file.name, &file.bytes) } else { Err(not_alone()) };
    }
    let mut files: Vec<InputFile> =
        files.into_iter().map(|file| InputFile::new(file.name, file.bytes)).collect();
    let rules = take_mapping(&mut files, rules)?;
    let key = (batch, rules.answers.get(Rules::ENCODING).cloned());
    let opened = match OPENED.take().filter(|(known, _)| *known == key) {
        Some((_, opened)) => opened,
        None => Files::open(&files, &rules)?,
    };
    let outcome = opened.read(&rules, aim)?;
    OPENED.set((!matches!(outcome, ReadOutcome::Open(_))).then_some((key, opened)));
    Ok(Reply::Read(outcome))
}

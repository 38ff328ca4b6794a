use super::versions;
use super::{facts, project};
use crate::kind::Entry;
use crate::protocol::rules::{Rules, Source};
use crate::tables::files::{self, Contents, Expectations};
use crate::tables::import::{self, Imported, Target};
use crate::tables::limits::Limits;
use crate::tables::{Book, Findings, Sheet, Tables, validate};
use crate::{Error, InputError, InputFile, Instance, KINDS, Mapping};
use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

/// Reads one instance from workbooks (.xlsx, .xls, .ods), CSV files, a zip of them, JSON, a project
/// file or a benchmark format. [`Instance::notes`] lists what was skipped or assumed.
///
/// # Errors
/// [`Error::Input`] with everything that is wrong or ambiguous.
pub fn read(files: &[InputFile]) -> Result<Instance, Error> {
    read_with(files, &Mapping::default())
}

/// Like [`read`], for sheets in a layout of their own.
///
/// # Errors
/// As [`read`].
pub fn read_with(files: &[InputFile], mapping: &Mapping) -> Result<Instance, Error> {
    if let [file] = files
        && project::is_project_file(&file.name, &file.bytes)
    {
        return project::read_file(file, &mapping.rules);
    }
    read_within(files, &mapping.rules, Limits::default())
}

pub(super) fn read_within(
    files: &[InputFile],
    rules: &Rules,
    limits: Limits,
) -> Result<Instance, Error> {
    Reading::new(&Opened::within(files, rules, limits)?, rules)?.into_instance()
}

/// The files that a benchmark format keeps apart from one of this name, as paths from its folder.
pub fn companions(name: &str) -> Vec<&'static str> {
    let all = KINDS.iter().flat_map(|kind| kind.file_sets).flat_map(|set| set.companions);
    all.filter(|(own, _)| *own == name).map(|&(_, path)| path).collect()
}

/// How much the files of a plan for this instance may hold.
pub fn plan_limits(instance: &Instance) -> Limits {
    Limits::of_plans_for(&instance.tables)
}

/// Files as sheets, before any is taken for a table.
pub struct Opened {
    pub(super) contents: Contents,
    /// For errors that concern all the files.
    pub(super) name: String,
}

impl Opened {
    pub(super) fn new(files: &[InputFile], rules: &Rules) -> Result<Self, Error> {
        Self::within(files, rules, Limits::default())
    }

    pub(super) fn within(
        files: &[InputFile],
        rules: &Rules,
        limits: Limits,
    ) -> Result<Self, Error> {
        let first =
            &files.first().ok_or_else(|| Error::Usage("no file was given".to_owned()))?.name;
        let folder = first.rfind(['/', '\\']).map(|end| &first[..=end]);
        let name =
            match folder.filter(|folder| files.iter().all(|file| file.name.starts_with(folder))) {
                _ if files.len() == 1 => first.clone(),
                Some(folder) => folder.to_owned(),
                None => format!("{first} and the other files"),
            };
        let schemas: Vec<_> = KINDS
            .iter()
            .flat_map(|kind| [&kind.readable_tables(), kind.plan_tables].concat())
            .collect();
        let formats: Vec<_> = KINDS.iter().flat_map(|kind| kind.formats).copied().collect();
        let file_sets: Vec<_> = KINDS.iter().flat_map(|kind| kind.file_sets).copied().collect();
        let encoding = rules.answer(Rules::ENCODING);
        let contents = files::open(
            files,
            Expectations {
                schemas: &schemas,
                formats: &formats,
                file_sets: &file_sets,
                encoding,
                limits,
            },
        );
        if contents.has_unread_file {
            return Err(Error::Input(contents.findings.errors));
        }
        Ok(Self { contents, name })
    }
}

/// An instance's tables before validation, with what was found on the way there.
pub(super) struct Reading {
    pub entry: Entry,
    pub is_kind_certain: bool,
    pub book: Book,
    /// The tables that were folded into the book's.
    pub feeds: Vec<Sheet>,
    pub sources: BTreeMap<String, Source>,
    pub findings: Findings,
}

impl Reading {
    pub fn new(opened: &Opened, rules: &Rules) -> Result<Self, Error> {
        let (contents, mut findings) = (&opened.contents, opened.contents.findings.clone());
        let facts = facts::merged(contents, &opened.name, &mut findings.errors);
        facts::refuse_plan(&facts, contents)?;
        let (entry, is_kind_certain) = facts::find_kind(&facts, contents, rules)?;
        facts::require_known_version(&facts)?;
        facts::report_unknown(&facts, entry, &mut findings);
        facts.assumptions.iter().for_each(|assumed| findings.assume(assumed.clone()));
        findings.answers.extend(facts.answers.iter().cloned());
        let read_as = |entry: Entry| {
            let mut findings = findings.clone();
            let rules = import::follow_renamed(
                &contents.sheets,
                &entry.readable_tables(),
                rules,
                &mut findings,
            );
            (
                entry,
                import::import(
                    &contents.sheets,
                    &target(entry, &Tables::default()),
                    &rules,
                    &mut findings,
                ),
                findings,
            )
        };
        let first = read_as(entry);
        let is_stated = rules.kind.is_some() || !facts.fact("kind").is_empty();
        let other = first.1.other_kind.and_then(facts::kind_named).filter(|_| !is_stated);
        let (entry, Imported { mut sheets, feeds, sources, .. }, mut findings) =
            other.map_or(first, read_as);
        findings.blame(&opened.name);
        let is_json = contents.sheets.iter().all(|sheet| !sheet.form.is_spreadsheet());
        if is_json && facts.fact("version").text().trim().parse() != Ok(versions::LATEST) {
            versions::migrate(entry, &mut sheets);
        }
        let book = Book { sheets, assumptions: findings.assumptions.clone(), ..facts };
        Ok(Self { entry, is_kind_certain, book, feeds, sources, findings })
    }

    /// Of a book that is already in the shape of the kind's tables.
    pub fn of(entry: Entry, book: Book) -> Self {
        Self {
            entry,
            is_kind_certain: true,
            book,
            feeds: Vec::new(),
            sources: BTreeMap::new(),
            findings: Findings::default(),
        }
    }

    pub fn name(&self) -> Option<String> {
        Some(self.book.fact("name"))
            .filter(|name| !name.is_empty())
            .map(|name| name.text().into_owned())
    }

    /// The errors count the rows of the book, and are not yet located in the files.
    pub(super) fn validate(&self) -> (Tables, Vec<InputError>) {
        let mut errors = Vec::new();
        let tables = validate(&self.book, self.entry.tables, &Tables::default(), &mut errors);
        errors.extend((self.entry.input_errors)(&tables));
        // A table that could not be read is not also called missing.
        errors.retain(|error| {
            error.row.is_some()
                || error.table.is_none()
                || self
                    .findings
                    .errors
                    .iter()
                    .all(|known| known.table != error.table || known.row.is_some())
        });
        (tables, errors)
    }

    pub(super) fn into_instance(self) -> Result<Instance, Error> {
        if !self.is_kind_certain {
            let cause = "its sheets and headings are not recognised as the tables of any kind";
            let remedy = "Say where the tables are with a mapping: open the file on the page, or run `lotwise mapping`. `lotwise template` shows the usual layout.";
            return Err(InputError::new(&self.book.file, cause, remedy).into());
        }
        let (tables, errors) = self.validate();
        refuse(&self.findings, errors, &self.book)?;
        let (entry, name, notes) = (self.entry, self.name(), self.findings.notes.into());
        let assumptions = Arc::from(&self.book.assumptions[..]);
        drop(self.book);
        Ok(Instance {
            entry,
            name,
            notes,
            assumptions,
            typed: (entry.open)(&tables),
            tables: Arc::new(tables),
        })
    }
}

pub(super) fn target(entry: Entry, context: &Tables) -> Target<'_> {
    Target {
        tables: entry.tables,
        neighbours: entry.plan_tables,
        import: Some(entry.import),
        context,
    }
}

/// Fails with each error once: one cell of a wide table or a join stands behind many rows.
pub(super) fn refuse(
    findings: &Findings,
    errors: Vec<InputError>,
    book: &Book,
) -> Result<(), Error> {
    let mut seen = HashSet::new();
    let mut all = findings.refusals();
    // A faulty cell of a forecast is found again in the demand that it feeds.
    let known: HashMap<_, _> =
        findings.errors.iter().filter_map(|it| Some((it.in_files()?, &it.table))).collect();
    let is_new = |it: &InputError| {
        it.in_files().and_then(|cell| known.get(&cell)).is_none_or(|&table| *table == it.table)
    };
    all.extend(errors.into_iter().map(|error| book.locate(error)).filter(is_new));
    all.retain(|error| seen.insert(error.clone()));
    if all.is_empty() { Ok(()) } else { Err(Error::Input(all)) }
}

use crate::Error;
use crate::kind::{AnyInstance, Entry};
use crate::tables::{Book, Tables, json};
use std::fmt;
use std::sync::Arc;

/// A valid planning problem of any kind. Cloning it is cheap.
#[derive(Clone)]
pub struct Instance {
    pub(super) entry: Entry,
    pub(super) name: Option<String>,
    pub(super) tables: Arc<Tables>,
    pub(super) typed: Arc<dyn AnyInstance>,
}

impl Instance {
    /// Such as `production`.
    pub fn kind(&self) -> &str {
        self.entry.about.name
    }

    /// The name given in the file, if any.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The names of the methods for this instance.
    pub fn methods(&self) -> Vec<&'static str> {
        (self.entry.methods)().iter().map(|method| method.name).collect()
    }

    /// The instance as JSON, which [`read`](crate::read) reads back unchanged.
    pub fn to_json(&self) -> String {
        let book = Book::new(self.kind(), self.tables.sheets());
        match self.name() {
            Some(name) => json::write(&book.with("name", name), &[]),
            None => json::write(&book, &[]),
        }
    }

    /// The instance as a mixed-integer model in free MPS format, for other solvers.
    ///
    /// # Errors
    /// If the model would have millions of variables.
    pub fn to_mps(&self) -> Result<String, Error> {
        let too_large =
            || Error::Usage("this instance is too large to write as one model".to_owned());
        Ok(self.typed.model().ok_or_else(too_large)?.to_mps())
    }
}

impl fmt::Debug for Instance {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = out.debug_struct("Instance");
        fields.field("kind", &self.kind()).field("name", &self.name).finish_non_exhaustive()
    }
}

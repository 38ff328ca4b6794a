use crate::InputError;
use std::fmt;

/// Why a request was refused. An instance without a plan is no error: see [`Status`](crate::Status).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// Everything that is wrong with the files.
    Input(Vec<InputError>),
    /// An unknown method, an option out of range, or something that cannot be done for this instance.
    Usage(String),
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input(errors) => {
                let lines: Vec<String> = errors.iter().map(InputError::to_string).collect();
                out.write_str(&lines.join("\n"))
            }
            Self::Usage(message) => out.write_str(message),
        }
    }
}

impl std::error::Error for Error {}

impl From<InputError> for Error {
    fn from(error: InputError) -> Self {
        Self::Input(vec![error])
    }
}

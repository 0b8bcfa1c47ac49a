//! The text of input files, messages that point into it, and the limits on input.

mod decode;
mod diagnostic;
pub mod limits;

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

pub use decode::normalise;
pub use diagnostic::{Diagnostic, MOST_SHOWN, Span, nearest};

/// The text of a file.
#[derive(Clone, Debug)]
pub struct Source {
    pub path: PathBuf,
    /// The path as messages show it.
    pub name: String,
    pub text: String,
    guessed: bool,
}

impl Source {
    pub fn new(path: &Path, text: String) -> Source {
        let name = match path.to_str() {
            Some("-") => "standard input".to_owned(),
            _ => path.display().to_string(),
        };
        Source { path: path.to_owned(), name, text, guessed: false }
    }

    /// Reads at most `limit` bytes from `path`, where `-` is standard input.
    pub fn read(path: &Path, limit: u64) -> Result<Source, ReadError> {
        let source = Source::new(path, String::new());
        match read_bytes(path, limit) {
            Ok(Some(bytes)) => source.decoded(bytes),
            Ok(None) => {
                let cause = format!("it is larger than the limit of {} MiB", limit >> 20);
                Err(ReadError::NotText(source.name, cause))
            }
            Err(error) => Err(ReadError::Io(source.name, error)),
        }
    }

    pub fn decoded(self, bytes: Vec<u8>) -> Result<Source, ReadError> {
        match decode::decode(bytes) {
            Ok(decode::Decoded { text, guessed }) => Ok(Source { text, guessed, ..self }),
            Err(cause) => Err(ReadError::NotText(self.name, cause)),
        }
    }

    pub fn warning(&self) -> Option<String> {
        let warn = || format!("{} is not UTF-8, so it was read as Windows-1252", self.name);
        self.guessed.then(warn)
    }

    pub fn has_extension(&self, extension: &str) -> bool {
        self.path.extension().is_some_and(|it| it.eq_ignore_ascii_case(extension))
    }

    /// The extension decides. Without a known one, only a scheme can start with `%` or `/*`.
    pub fn is_scheme(&self) -> bool {
        let starts_as_one = ["%", "/*"].iter().any(|it| self.text.trim_start().starts_with(it));
        self.has_extension("hrs") || (starts_as_one && !self.has_extension("lnd"))
    }
}

/// Why the file with this name gave no text.
#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    #[error("cannot read {0}: {1}")]
    Io(String, std::io::Error),
    #[error("cannot read {0}: {1}")]
    NotText(String, String),
}

/// The bytes of a file, unless there are more than `limit`.
fn read_bytes(path: &Path, limit: u64) -> std::io::Result<Option<Vec<u8>>> {
    let mut bytes = Vec::new();
    if path == Path::new("-") {
        std::io::stdin().take(limit + 1).read_to_end(&mut bytes)?;
    } else {
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        if size > limit {
            return Ok(None);
        }
        bytes.reserve(size as usize + 1);
        file.take(limit + 1).read_to_end(&mut bytes)?;
    }
    Ok((bytes.len() as u64 <= limit).then_some(bytes))
}

//! Reads a `.lnd` file or a recursion scheme as a core program.

mod compare;
mod decode;
mod describe;
mod diagnostic;
pub(crate) mod limits;
mod objection;
mod selection;
pub(crate) mod unify;

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

pub(crate) use compare::same_statements;
pub use diagnostic::InputError;
pub(crate) use diagnostic::{Diagnostic, MOST_SHOWN, Span, nearest};

use crate::core::Program;
use crate::hints::Hints;
use crate::hrs::{self, Symbols};
use crate::syntax::{self, Places, Vocabulary};

/// A source file that has been parsed and type-checked.
#[derive(Debug)]
pub struct Input {
    pub(crate) program: Program,
    pub(crate) notation: Notation,
    pub(crate) warnings: Vec<String>,
    sources: Vec<Source>,
    places: Places,
    hints: Hints,
}

/// What a report needs to speak in the file's own words.
#[derive(Debug)]
pub(crate) enum Notation {
    Language(Vocabulary),
    Scheme(Symbols),
}

impl Input {
    /// Reads the file at `path`: a recursion scheme if its extension is `.hrs`, and `.lnd` text otherwise.
    pub fn read(path: &Path) -> Result<Input, InputError> {
        Input::from_source(Source::read(path, limits::SOURCE_BYTES)?)
    }

    /// Reads `text` as if it were the file at `path`.
    ///
    /// ```
    /// use std::path::Path;
    /// use certify::input::Input;
    ///
    /// let input = Input::from_text(Path::new("laws.lnd"), "claim unit : may err + div == err")?;
    /// assert_eq!(input.program().claims[0].name, "unit");
    /// # Ok::<(), certify::input::InputError>(())
    /// ```
    pub fn from_text(path: &Path, text: &str) -> Result<Input, InputError> {
        Input::from_source(Source::new(path, decode::normalise(text.to_owned())))
    }

    /// Reads `bytes`, in any encoding that a file may have, as if they were the file at `path`.
    pub fn from_bytes(path: &Path, bytes: &[u8]) -> Result<Input, InputError> {
        Input::from_source(Source::new(path, String::new()).decoded(bytes.to_vec())?)
    }

    /// The definitions, claims and queries of the file.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The file's path, as messages show it.
    pub(crate) fn name(&self) -> &str {
        &self.sources[0].name
    }

    /// The hints that follow the file's claims.
    pub(crate) fn hints(&self) -> &Hints {
        &self.hints
    }

    /// The file and its imports.
    pub(crate) fn paths(&self) -> impl Iterator<Item = &Path> {
        self.sources.iter().map(|source| source.path.as_path())
    }

    /// Reads `term` in the scope of the `.lnd` file at `path`, as the subject of the program's only query.
    pub(crate) fn of_term(path: &Path, term: &str) -> Result<Input, InputError> {
        let file = Source::read(path, limits::SOURCE_BYTES)?;
        if file.is_scheme() {
            let message = format!(
                "{} is a recursion scheme, and only a `.lnd` file has terms to run",
                file.name
            );
            return Err(InputError::whole_file(message));
        }
        let attempt = |text: String| {
            let mut sources = vec![Source::new(Path::new("the term"), decode::normalise(text))];
            let read = syntax::read_term(&mut sources, file.clone());
            Input::assemble(sources, read.map(in_language))
        };
        // Nothing else says that `1 + 2` is a `nat`.
        let as_nat = || attempt(format!("(({term}\n) : (N -> o) -> o)"));
        attempt(term.to_owned()).or_else(|error| as_nat().map_err(|_| error))
    }

    fn from_source(source: Source) -> Result<Input, InputError> {
        let is_scheme = source.is_scheme();
        let mut sources = vec![source];
        let read = if is_scheme {
            let read = hrs::read(&sources[0].text);
            read.map(|(program, symbols)| {
                (program, Notation::Scheme(symbols), Places::default(), Hints::default())
            })
        } else {
            syntax::read(&mut sources).map(in_language)
        };
        Input::assemble(sources, read)
    }

    fn assemble(
        sources: Vec<Source>,
        read: Result<Contents, Vec<Diagnostic>>,
    ) -> Result<Input, InputError> {
        let (program, notation, places, hints) = match read {
            Ok(read) => read,
            Err(diagnostics) => return Err(InputError::invalid(sources, diagnostics)),
        };
        let refuse =
            |cause| InputError::whole_file(format!("cannot check {}: {cause}", sources[0].name));
        limits::check_depth(&program.terms).map_err(refuse)?;
        Ok(Input {
            program,
            notation,
            warnings: sources.iter().filter_map(Source::warning).collect(),
            sources,
            places,
            hints,
        })
    }
}

type Contents = (Program, Notation, Places, Hints);

fn in_language(
    (program, vocabulary, places, hints): (Program, Vocabulary, Places, Hints),
) -> Contents {
    (program, Notation::Language(vocabulary), places, hints)
}

/// The text of a file.
#[derive(Clone, Debug)]
pub(crate) struct Source {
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

    fn decoded(self, bytes: Vec<u8>) -> Result<Source, ReadError> {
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
    fn is_scheme(&self) -> bool {
        let starts_as_one = ["%", "/*"].iter().any(|it| self.text.trim_start().starts_with(it));
        self.has_extension("hrs") || (starts_as_one && !self.has_extension("lnd"))
    }
}

/// Why the file with this name gave no text.
#[derive(Debug, thiserror::Error)]
pub(crate) enum ReadError {
    #[error("cannot read {0}: {1}")]
    Io(String, std::io::Error),
    #[error("cannot read {0}: {1}")]
    NotText(String, String),
}

impl From<ReadError> for InputError {
    fn from(error: ReadError) -> InputError {
        InputError::whole_file(error.to_string())
    }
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

//! Reads a `.lnd` file or a recursion scheme as a core program.

mod compare;
mod error;
mod objection;
mod selection;

use std::path::Path;

pub(crate) use compare::same_statements;
pub use error::InputError;

use crate::core::Program;
use crate::hints::Hints;
use crate::hrs::{self, Symbols};
use crate::source::{Diagnostic, Source, limits, normalise};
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
        Input::from_source(Source::new(path, normalise(text.to_owned())))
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
            let mut sources = vec![Source::new(Path::new("the term"), normalise(text))];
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

//! The error that a caller gets for bad input.

use std::fmt;

use annotate_snippets::{Group, Level, Renderer};

use crate::source::{Diagnostic, MOST_SHOWN, ReadError, Source};

/// Why a file is bad input. It displays as a compiler's message does, with the lines at fault.
#[derive(Debug)]
pub struct InputError(Cause);

#[derive(Debug)]
enum Cause {
    WholeFile(String),
    Invalid(Vec<Source>, Vec<Diagnostic>),
}

impl InputError {
    pub(super) fn whole_file(message: String) -> Self {
        InputError(Cause::WholeFile(message))
    }

    pub(super) fn invalid(sources: Vec<Source>, mut diagnostics: Vec<Diagnostic>) -> Self {
        diagnostics.sort_by_key(Diagnostic::span);
        // A later pass may stumble where an earlier one did.
        diagnostics.dedup_by_key(|diagnostic| diagnostic.span());
        InputError(Cause::Invalid(sources, diagnostics))
    }

    pub(crate) fn render(&self, colour: bool) -> String {
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        let plain =
            |text: &str| renderer.render(&[Group::with_title(Level::ERROR.primary_title(text))]);
        match &self.0 {
            Cause::WholeFile(message) => plain(message),
            Cause::Invalid(sources, diagnostics) => {
                let shown = diagnostics.iter().take(MOST_SHOWN);
                let shown = shown.map(|diagnostic| renderer.render(&[diagnostic.group(sources)]));
                let more = diagnostics.len() > MOST_SHOWN;
                let rest = more.then(|| plain("there are more errors than these"));
                shown.chain(rest).collect::<Vec<_>>().join("\n\n")
            }
        }
    }
}

impl From<ReadError> for InputError {
    fn from(error: ReadError) -> InputError {
        InputError::whole_file(error.to_string())
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.render(false))
    }
}

impl std::error::Error for InputError {}

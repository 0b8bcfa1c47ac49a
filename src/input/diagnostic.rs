//! Errors that point into a source file.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::Source;

/// More errors than this are mostly echoes of the first ones.
pub(crate) const MOST_SHOWN: usize = 10;

/// A range of bytes in one of the files that were read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Span {
    pub file: u32,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(file: u32, start: usize, end: usize) -> Span {
        let (start, end) = (start as u32, end as u32);
        Span { file, start, end }
    }

    /// From the start of `self` to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        let end = last.end;
        Span { end, ..self }
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }

    /// An error at this place.
    pub fn error(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic(Box::new(Details {
            message: message.into(),
            span: self,
            label: None,
            related: None,
            help: None,
        }))
    }
}

/// One error. It is boxed to keep the stack frames of the parsers small.
#[derive(Debug)]
pub(crate) struct Diagnostic(Box<Details>);

#[derive(Debug)]
struct Details {
    message: String,
    span: Span,
    label: Option<String>,
    related: Option<(Span, String)>,
    help: Option<String>,
}

impl Diagnostic {
    pub fn label(mut self, label: impl Into<String>) -> Self {
        self.0.label = Some(label.into());
        self
    }

    pub fn related(mut self, span: Span, label: impl Into<String>) -> Self {
        self.0.related = Some((span, label.into()));
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Offers the one of `known` that is closest to the unknown `name`, if any is close.
    pub fn suggest<'a>(self, name: &str, known: impl Iterator<Item = &'a str>) -> Self {
        match nearest(name, known) {
            Some(best) => self.help(format!("did you mean `{best}`?")),
            None => self,
        }
    }

    fn group<'a>(&'a self, sources: &'a [Source]) -> Group<'a> {
        let Details { span, related, .. } = &*self.0;
        let snippet = |span: &Span| {
            let source = &sources[span.file as usize];
            Snippet::source(&source.text).path(&source.name)
        };
        let primary = AnnotationKind::Primary.span(span.range());
        let mut snippets = vec![snippet(span).annotation(primary.label(self.0.label.as_deref()))];
        if let Some((other, label)) = related {
            let same_file = snippets.pop_if(|_| other.file == span.file);
            let context = AnnotationKind::Context.span(other.range()).label(label);
            snippets.push(same_file.unwrap_or(snippet(other)).annotation(context));
        }
        let help = self.0.help.iter().map(|help| Level::HELP.message(help));
        let title = Level::ERROR.primary_title(&self.0.message);
        title.elements(snippets).elements(help)
    }
}

/// The one of `known` that is closest to `name`, if any is close.
pub(crate) fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    // A distance costs the product of the lengths.
    const LONGEST: usize = 200;
    let length = Some(name.chars().count()).filter(|it| (2..=LONGEST).contains(it))?;
    let tolerance = length.div_ceil(3).min(3);
    let near = known.filter(|known| known.len().abs_diff(name.len()) <= 4 * tolerance);
    let (distance, best) = near.map(|known| (strsim::osa_distance(name, known), known)).min()?;
    (distance <= tolerance).then_some(best)
}

impl From<Diagnostic> for Vec<Diagnostic> {
    fn from(diagnostic: Diagnostic) -> Self {
        vec![diagnostic]
    }
}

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
        diagnostics.sort_by_key(|diagnostic| diagnostic.0.span);
        // A later pass may stumble where an earlier one did.
        diagnostics.dedup_by_key(|diagnostic| diagnostic.0.span);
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

impl fmt::Display for InputError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.render(false))
    }
}

impl std::error::Error for InputError {}

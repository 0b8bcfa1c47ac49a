//! Errors that point into a source file.

use annotate_snippets::{AnnotationKind, Group, Level, Snippet};

use super::Source;

/// More errors than this are mostly echoes of the first ones.
pub const MOST_SHOWN: usize = 10;

/// A range of bytes in one of the files that were read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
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
pub struct Diagnostic(Box<Details>);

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

    pub fn span(&self) -> Span {
        self.0.span
    }

    /// The message with the lines at fault, ready to render.
    pub fn group<'a>(&'a self, sources: &'a [Source]) -> Group<'a> {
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
pub fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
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

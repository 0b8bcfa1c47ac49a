//! What a name or a word that means nothing was probably meant to be.

use super::ast::{ExprId, ExprKind, Tree};
use super::library::Module;
use super::resolve::Scope;
use crate::source::{Diagnostic, Span};

/// Looking for a near name costs a pass over the scope, so only the first errors get one.
const MOST_SUGGESTIONS: usize = 20;

/// The error for a `name` that `scope` lacks, after this many `earlier` errors.
pub fn unknown<T>(
    what: &str,
    name: &str,
    span: Span,
    scope: &Scope<T>,
    earlier: usize,
) -> Diagnostic {
    missing(what, name, span, scope.keys().copied(), earlier)
}

/// The same for the name at `place` in a term, where a variable may have been meant.
pub fn unknown_in_term<T>(
    tree: &Tree,
    place: ExprId,
    name: &str,
    scope: &Scope<T>,
    earlier: usize,
) -> Diagnostic {
    let span = tree.span(place);
    let around = tree.expressions[place..].iter();
    let around = around.filter(|it| it.span.file == span.file && it.span.start < span.start);
    let bound = around.filter_map(|expression| match &expression.kind {
        ExprKind::Lambda(binder, _) => Some(&binder.name),
        ExprKind::Let(name, ..) => Some(name),
        _ => None,
    });
    let claim = tree.claims.iter().filter(|claim| claim.extent.contains(&place));
    let binders = claim.flat_map(|claim| &claim.binders).map(|binder| &binder.name);
    let variables = bound.chain(binders).map(|name| name.text.as_str());
    missing("variable or definition", name, span, scope.keys().copied().chain(variables), earlier)
}

fn missing<'a>(
    what: &str,
    name: &str,
    span: Span,
    known: impl Iterator<Item = &'a str>,
    earlier: usize,
) -> Diagnostic {
    let error = span.error(format!("there is no {what} named `{name}`"));
    if earlier >= MOST_SUGGESTIONS {
        return error;
    }
    match Module::declaring(name) {
        Some(module) => error.help(format!("`import {}` declares this name", module.name)),
        None => error.suggest(name, known),
    }
}

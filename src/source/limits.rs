//! Bounds on input, far above real use. `docs/commands.md` lists them.

use super::{Diagnostic, Span};
use crate::core::{TermId, Terms, Type};

/// The size of a `.lnd` or `.hrs` file.
pub const SOURCE_BYTES: u64 = 32 << 20;
/// The size of a certificate.
pub const CERTIFICATE_BYTES: u64 = 1 << 30;
/// How deeply terms, types, formulas and imports may nest.
pub const NESTING: u32 = 20_000;
/// The nodes that polymorphism may create, in types and again in instances of definitions.
pub const EXPANSION: usize = 4_000_000;

/// The nodes that type inference may visit in copying types, and in looking for one that contains itself.
pub const INFERENCE: usize = 50_000_000;
/// How deeply the resulting core terms and types may nest. It is within the kernel's limit.
pub const CORE_NESTING: u32 = 100_000;

/// The words of memory that core terms may take. Each lists its variables, so this can be quadratic in the text.
pub const CORE_WEIGHT: usize = 60_000_000;

/// Refuses to go on at `span` if the terms are too large, or would be with `more` words.
pub fn check_weight(terms: &Terms, more: usize, span: Span) -> Result<(), Diagnostic> {
    if terms.weight().saturating_add(more) <= CORE_WEIGHT {
        return Ok(());
    }
    let error =
        span.error(format!("the terms pass the limit of {CORE_WEIGHT} words of memory here"));
    Err(error.help("a node takes 8 words, and one for each variable that it uses"))
}

/// Refuses a program that inference or translation has made deeper than its text.
pub fn check_depth(terms: &Terms) -> Result<(), String> {
    let mut depths: Vec<u32> = Vec::with_capacity(terms.types.nodes().len());
    for &ty in terms.types.nodes() {
        depths.push(match ty {
            Type::Arrow(from, to) => 1 + depths[from.index()].max(depths[to.index()]),
            _ => 0,
        });
    }
    let of_terms = (0..terms.nodes().len()).map(|term| terms.depth(TermId::at(term)));
    if of_terms.chain(depths).any(|depth| depth > CORE_NESTING) {
        return Err(format!(
            "its types or its translation nest deeper than the limit of {CORE_NESTING} levels"
        ));
    }
    Ok(())
}

pub fn too_costly(span: Span) -> Diagnostic {
    span.error(format!("type inference passes the limit of {INFERENCE} steps here"))
}

pub fn too_deep(span: Span) -> Diagnostic {
    span.error(format!("this nests deeper than the limit of {NESTING} levels"))
}

pub fn too_large(span: Span) -> Diagnostic {
    span.error(format!("polymorphism expands this past the limit of {EXPANSION} nodes"))
}

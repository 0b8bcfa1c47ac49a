//! Bounds on input, far above real use. `docs/commands.md` lists them.

use super::{Diagnostic, Span};

/// The size of a `.lnd` or `.hrs` file.
pub const SOURCE_BYTES: u64 = 32 << 20;
/// The size of a certificate.
pub const CERTIFICATE_BYTES: u64 = 1 << 30;
/// How deeply terms, types, formulas and imports may nest.
pub const NESTING: u32 = 20_000;
/// The nodes that polymorphism may create, in types and again in instances of definitions.
pub const EXPANSION: usize = 4_000_000;

pub fn too_deep(span: Span) -> Diagnostic {
    span.error(format!(
        "this nests deeper than the limit of {NESTING} levels"
    ))
}

pub fn too_large(span: Span) -> Diagnostic {
    span.error(format!(
        "polymorphism expands this past the limit of {EXPANSION} nodes"
    ))
}

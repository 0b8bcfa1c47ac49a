//! The core language: simple types, shared terms, and the statements made about them.
//!
//! The kernel trusts this module, so it depends on nothing else in the crate.

mod erasure;
mod library;
mod model;
mod program;
mod reduction;
mod terms;
mod types;

pub use erasure::Eraser;
pub use library::Lemma;
pub(crate) use model::Orders;
pub use model::{
    Biorder, Bits, Case, Filling, Function, Gap, Model, Models, Ocds, Order, Structure,
    StructureFault, TooLarge,
};
pub use program::{
    Answer, Binder, Cell, CellArgument, Claim, Definition, Mode, Power, Program, Property, Query,
    Relation, Row, Show, Statement, Table, Testing,
};
pub use terms::{Constant, IllTyped, Loose, Term, TermId, Terms};
pub use types::{Type, TypeId, Types};

/// Declares an index into a table, which a certificate writes as a bare number.
macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(serde::Serialize, serde::Deserialize)]
        #[serde(transparent)]
        pub struct $name(pub u32);

        impl $name {
            /// The index of the entry at `position`.
            pub fn at(position: usize) -> Self {
                Self(u32::try_from(position).expect("a table has fewer than 2^32 entries"))
            }

            /// The position in the table.
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use index_type;

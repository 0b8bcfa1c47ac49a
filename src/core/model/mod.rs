//! The paper's model at finite types, as explicit tables.

mod bits;
mod embedding;
mod function;
mod ocds;
mod states;
mod types;

pub use bits::Bits;
pub(crate) use embedding::Orders;
pub use embedding::{Gap, Order};
pub use function::{Biorder, Case, Function};
pub use ocds::{Filling, Ocds, Structure, StructureFault, TooLarge};
pub use types::{Model, Models};

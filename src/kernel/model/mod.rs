//! The rules that speak of the paper's model. Convergence, refinement and given retractions need none of them.

mod cells;
mod chains;
pub mod criteria;
pub mod denotations;
pub mod events;
pub mod obstacles;
pub mod tables;

pub use cells::Obligations;

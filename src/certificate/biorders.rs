//! The part of the format that speaks of the model. `docs/rules-for-biorders.md` has its rules.

use serde::{Deserialize, Serialize};

use super::{Listing, StepId};
use crate::core::{TermId, Testing, TypeId, index_type};

index_type! {
    /// An entry of [`Certificate::denotations`](super::Certificate::denotations).
    DenotationId
}

index_type! {
    /// An entry of [`Certificate::domains`](super::Certificate::domains).
    DomainId
}

/// A closed term of finite type, with enough runs to determine the state that it denotes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Denotation {
    /// The model.
    pub testing: Testing,
    /// The term.
    pub term: TermId,
    /// All its arguments, and a step that says whether it converges at them.
    pub tests: Vec<(Vec<DenotationId>, StepId)>,
}

/// All the elements of a finite type.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Domain {
    /// The model.
    pub testing: Testing,
    /// The type.
    #[serde(rename = "type")]
    pub ty: TypeId,
    /// Each element once.
    pub elements: Vec<DenotationId>,
}

/// An event of a finite type. A cell is a total state for each argument.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Event {
    /// The cell that is filled.
    pub at: Vec<DenotationId>,
    /// The position of an argument, counted from 1, and a cell of it. `None` is the value •.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub asks: Option<(u32, Vec<DenotationId>)>,
}

/// A stretch of the proof of an event.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Segment {
    /// One event.
    Event(Event),
}

/// A table as a function on elements.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tabulation {
    /// A domain for each pattern. The table's arguments are their product, the last varying fastest.
    pub parameters: Vec<DomainId>,
    /// The domain of the results. Its testing is the tabulation's.
    pub results: DomainId,
    /// The denotations of each row's patterns and result.
    pub rows: Vec<(Vec<Option<DenotationId>>, DenotationId)>,
}

/// Of the arguments stably below `argument` that yield at least `result`, the least is `least`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Witness {
    /// An argument of the table.
    pub argument: Vec<DenotationId>,
    /// An element stably below the table's result there.
    pub result: DenotationId,
    /// The least argument.
    pub least: Vec<DenotationId>,
}

/// Arguments at which a table is not monotone or not stable.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Instability {
    /// The first is extensionally below the second, and its result is not.
    Extensional([Vec<DenotationId>; 2]),
    /// The first is stably below the second, and its result is not.
    StableOrder([Vec<DenotationId>; 2]),
    /// The first two are stably below the third, and the table does not preserve their meet, the fourth.
    Meet([Vec<DenotationId>; 4]),
}

/// A term denotes a table.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Definability {
    /// The table as a function.
    pub tabulation: Tabulation,
    /// The term.
    pub term: TermId,
    /// The denotation of the term applied to each argument of the table, in order.
    pub applications: Vec<DenotationId>,
}

/// A sequential algorithm.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Algorithm {
    /// The state.
    pub denotation: DenotationId,
    /// If the query names a table, why the denotation's term denotes it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub table: Option<Definability>,
    /// The least events of the state.
    pub events: Vec<Event>,
    /// The Kahn–Plotkin indices at its cells, each with the cells that it enables.
    pub indices: Vec<(Event, Vec<Vec<DenotationId>>)>,
}

/// How a query ended. A list has one result for each testing of the query's mode.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Shown {
    /// The elements, and the Hasse diagrams as pairs of positions in their list, the lower first.
    Domain {
        /// The elements, under may testing.
        elements: DomainId,
        /// The covers of the extensional order.
        extensional: Vec<(u32, u32)>,
        /// The covers of the stable order.
        stable: Vec<(u32, u32)>,
    },
    /// The denotation of the query's term, and that of a short term for the same element.
    Denotation(Vec<(DenotationId, DenotationId)>),
    /// The algorithm of the term or table.
    Algorithm(Vec<Algorithm>),
    /// Part of the algorithm of the term, at any type.
    Families(Vec<Listing>),
    /// A term for the table.
    Term(Vec<Definability>),
    /// The table is not monotone and stable, so it has neither a term nor an algorithm.
    Unstable(Tabulation, Instability),
    /// The erasure of the query's term.
    Abstraction {
        /// The finite term.
        term: TermId,
        /// The index of each definition that the query leads to, with that of its erasure.
        definitions: Vec<(u32, u32)>,
    },
    /// Why there is nothing to show.
    Unknown(String),
}

//! Structures and sets of events as they are written. A cell or value is a [`Name`] that holds its label.

use crate::source::Span;
use crate::syntax::ast::Name;

pub struct Expression {
    pub form: Form,
    pub span: Span,
}

pub enum Form {
    Listed(Box<Listing>),
    Named(String),
    Product(Vec<Expression>),
    Lift(Box<Expression>),
    Arrow(Box<[Expression; 2]>),
}

/// The clauses of a structure, by kind.
#[derive(Default)]
pub struct Listing {
    /// Increasing chains.
    pub cells: Vec<Vec<Name>>,
    pub values: Vec<Vec<Name>>,
    pub initial: Vec<Name>,
    /// Cells, and values that can fill each of them.
    pub fillings: Vec<[Vec<Name>; 2]>,
    pub enabling: Vec<(Event, Name)>,
}

#[derive(Clone)]
pub struct Event {
    pub cell: Name,
    /// `None` is •.
    pub value: Option<Name>,
    pub span: Span,
}

pub struct EventSet {
    pub events: Vec<Event>,
    /// Whether `up` asks for every event above these too.
    pub upwards: bool,
}

pub struct StateClaim {
    pub structure: Name,
    pub set: EventSet,
    pub property: Property,
}

pub enum Property {
    State,
    Total,
    Complete,
    Below(EventSet),
}

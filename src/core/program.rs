//! What a source file states, with every definition at a simple type.

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::{Constant, Filling, Structure, Term, TermId, Terms, TypeId};

/// Definitions, and the claims and queries about them.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// The table that holds every term below.
    pub terms: Terms,
    /// Mutually recursive definitions.
    pub definitions: Vec<Definition>,
    /// Functions given by cases.
    pub tables: Vec<Table>,
    /// Declared concrete data structures.
    pub structures: Vec<Structure>,
    /// The claims, in source order.
    pub claims: Vec<Claim>,
    /// The queries, in source order.
    pub shows: Vec<Show>,
}

impl Program {
    /// Whether `choose` occurs in one of `roots`, or in a definition that they lead to.
    pub fn reaches_choose(&self, roots: &[TermId]) -> bool {
        self.terms.reachable(&self.definitions, roots).contains(&Term::Choose)
    }
}

impl Terms {
    /// The distinct nodes of `roots`, and of the definitions that they lead to.
    pub(crate) fn reachable(&self, definitions: &[Definition], roots: &[TermId]) -> Vec<Term> {
        let (mut pending, mut seen, mut nodes) = (roots.to_vec(), FxHashSet::default(), Vec::new());
        while let Some(term) = pending.pop() {
            match self.get(term) {
                _ if !seen.insert(term) => continue,
                Term::Def(index, _) => pending.push(definitions[index as usize].body),
                Term::Lam(_, part) | Term::Suc(part) => pending.push(part),
                Term::App(function, argument) => pending.extend([function, argument]),
                _ => {}
            }
            nodes.push(self.get(term));
        }
        nodes
    }
}

/// One instance of a definition. A polymorphic definition has one for each type that it is used at.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Definition {
    /// The name in the source.
    pub name: String,
    /// A closed term of pointed type.
    pub body: TermId,
    /// Names for the `λ`s of the body, in preorder. They serve printing alone.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub names: Vec<String>,
}

/// A function on finite types, given by cases.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Table {
    /// The name in the source.
    pub name: String,
    /// The type of the function.
    #[serde(rename = "type")]
    pub ty: TypeId,
    /// The first row that matches decides.
    pub rows: Vec<Row>,
}

/// One case of a table.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Row {
    /// A closed term for each argument, or `None` for `_`.
    pub patterns: Vec<Option<TermId>>,
    /// A closed term.
    pub result: TermId,
}

/// One way to observe a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Testing {
    /// Some run converges.
    May,
    /// Every run converges.
    Must,
}

impl Testing {
    /// The constant that choice ignores.
    pub fn unit(self) -> Constant {
        match self {
            Testing::May => Constant::Div,
            Testing::Must => Constant::Err,
        }
    }
}

/// The mode of a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Mode {
    /// May testing.
    May,
    /// Must testing.
    Must,
    /// Must testing in the language without `choose`.
    BoundedMust,
    /// May and must testing.
    Both,
}

impl Mode {
    /// The observations that the mode asks for.
    pub fn testings(self) -> &'static [Testing] {
        match self {
            Mode::May => &[Testing::May],
            Mode::Must | Mode::BoundedMust => &[Testing::Must],
            Mode::Both => &[Testing::May, Testing::Must],
        }
    }

    /// Whether an equation in this mode holds under `testing`, in all contexts or in the bounded ones.
    pub fn serves(self, testing: Testing, is_bounded: bool) -> bool {
        self.testings().contains(&testing) && (is_bounded || self != Mode::BoundedMust)
    }
}

/// `claim name binders : [not] mode statement`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Claim {
    /// The name in the source.
    pub name: String,
    /// Binder `i` occurs in the statement as the free variable with index `i`.
    pub binders: Vec<Binder>,
    /// Whether `not` stands inside the binders.
    pub negated: bool,
    /// How programs are observed.
    pub mode: Mode,
    /// What is claimed.
    pub statement: Statement,
    /// Names for the `λ`s of [`Statement::terms`], in preorder. They serve printing alone.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub names: Vec<String>,
}

/// A variable that a claim holds for every value of.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Binder {
    /// The name in the source.
    pub name: String,
    /// Its type.
    #[serde(rename = "type")]
    pub ty: TypeId,
}

/// How a claim compares two terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Relation {
    /// Contextual refinement.
    #[serde(rename = "<=")]
    Below,
    /// Refinement both ways.
    #[serde(rename = "==")]
    Equivalent,
    /// Refinement one way and not the other.
    #[serde(rename = "<")]
    StrictlyBelow,
}

/// The body of a claim.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Statement {
    /// The program converges.
    Converge(TermId),
    /// Two terms of one pointed type are related.
    Compare(TermId, Relation, TermId),
    /// The table with this index is a monotone stable function.
    Stable(u32),
    /// `source` is a retract of a power of `target`.
    Retract {
        /// The type that is embedded.
        source: TypeId,
        /// The type whose power holds it.
        target: TypeId,
        /// The exponent.
        power: Power,
        /// The injections and then the projection, or nothing if they are to be found.
        by: Vec<TermId>,
    },
    /// The sequential algorithm of `term` fills `cell` with `answer`.
    Event {
        /// The term whose algorithm is meant.
        term: TermId,
        /// A cell of the term's type.
        cell: Cell,
        /// What fills the cell.
        answer: Answer,
    },
    /// A set of events is a state of a declared structure. The claim's mode plays no part.
    State {
        /// The index of the structure.
        structure: u32,
        /// The events, as they are: nothing is added to close the set.
        events: Vec<Filling>,
        /// What more is claimed of it.
        property: Property,
    },
}

/// What a state is claimed to be.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Property {
    /// Just a state.
    State,
    /// No cell is filled with •.
    Total,
    /// Every enabled cell is filled.
    Complete,
    /// These events are a state too, and it is below them in the stable order.
    Below(Vec<Filling>),
}

impl Statement {
    /// The terms of an `event` statement, to be replaced. Any other statement has none.
    pub(crate) fn event_terms(&mut self) -> Vec<&mut TermId> {
        let Statement::Event { term, cell, answer } = self else { return Vec::new() };
        let asked = if let Answer::Asks(_, asked) = answer { &mut asked[..] } else { &mut [] };
        std::iter::once(term).chain(cell.iter_mut().chain(asked).flatten()).collect()
    }

    /// The terms that the statement mentions, in the order written.
    pub fn terms(&self) -> Vec<TermId> {
        match self {
            Statement::Converge(program) => vec![*program],
            Statement::Compare(left, _, right) => vec![*left, *right],
            Statement::Stable(_) | Statement::State { .. } => Vec::new(),
            Statement::Retract { by, .. } => by.clone(),
            Statement::Event { term, cell, answer } => {
                let asked = match answer {
                    Answer::Fails => &[][..],
                    Answer::Asks(_, cell) => cell,
                };
                let states = cell.iter().chain(asked).flatten().copied();
                std::iter::once(*term).chain(states).collect()
            }
        }
    }
}

/// The exponent of a retraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Power {
    /// This one.
    Exactly(u32),
    /// Any.
    Some,
}

/// A numeral or a term for a total state, or `None` for the empty state.
pub type CellArgument = Option<TermId>;

/// A cell of a type: one entry for each argument that the type takes.
pub type Cell = Vec<CellArgument>;

/// What a sequential algorithm puts in a cell.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Answer {
    /// The value •.
    Fails,
    /// A cell of the argument with this position, counted from 1.
    Asks(u32, Cell),
}

/// `show name : query`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Show {
    /// The name in the source.
    pub name: String,
    /// What to show.
    pub query: Query,
}

/// The body of a `show`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Query {
    /// The biorder of a type.
    Domain(TypeId),
    /// The element that a closed term denotes.
    Denotation(Mode, TermId),
    /// The sequential algorithm of a closed term.
    Algorithm(Mode, TermId),
    /// The sequential algorithm of the table with this index.
    TableAlgorithm(Mode, u32),
    /// A term that denotes the table with this index.
    Term(Mode, u32),
    /// The finite term that erasing `N` from a closed term gives.
    Abstraction(Mode, TermId),
}

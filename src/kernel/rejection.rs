//! Why the kernel refuses a certificate.

use thiserror::Error;

use crate::certificate::VERSION;
use crate::core::{IllTyped, StructureFault};

/// The first fault that the kernel found.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[error("{place}: {reason}")]
pub struct Rejection {
    /// Where it is.
    pub place: Place,
    /// What it is.
    pub reason: Reason,
}

/// A table of the certificate, with an index counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message is the documentation")]
pub enum Place {
    #[error("the file")]
    File,
    #[error("type {0}")]
    Type(usize),
    #[error("term {0}")]
    Term(usize),
    #[error("definition {0}")]
    Definition(usize),
    #[error("table {0}")]
    Table(usize),
    #[error("claim {0}")]
    Claim(usize),
    #[error("show {0}")]
    Show(usize),
    #[error("contract {0}")]
    Contract(usize),
    #[error("fact {0}")]
    Fact(usize),
    #[error("step {0}")]
    Step(usize),
    #[error("structure {0}")]
    Structure(usize),
    #[error("denotation {0}")]
    Denotation(usize),
    #[error("domain {0}")]
    Domain(usize),
    #[error("retraction {0}")]
    Retraction(usize),
}

/// A kind of fault.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message is the documentation")]
pub enum Reason {
    #[error("it is empty")]
    Empty,
    #[error("it is truncated")]
    Truncated,
    #[error("it is not a certificate: {0}")]
    Malformed(String),
    #[error("it has format version {0}, and this release reads version {VERSION}")]
    Version(u64),
    #[error("it passes the limit of {limit} on {what}")]
    Limit { what: &'static str, limit: usize },

    #[error("it is ill typed: {0}")]
    IllTyped(#[from] IllTyped),
    #[error("it refers to an entry that does not exist, or does not come before it")]
    Dangling,
    #[error("it repeats an earlier entry, or is out of order")]
    NotCanonical,
    #[error("a term in it has the wrong type")]
    WrongType,
    #[error("a term in it has a variable that nothing binds")]
    NotClosed,
    #[error("its name is empty or taken")]
    BadName,
    #[error("a binder of pointed type is allowed only on `<=` and `==` without `not`")]
    PointedBinder,
    #[error("`choose` is reached under `bounded must`")]
    Unbounded,

    #[error("a call stands where a need must, or a need where a call must")]
    ContractKind,
    #[error("a contract does not fit the type of its term")]
    ContractType,
    #[error("it runs out of hints")]
    MissingHint,
    #[error("it has hints left over")]
    UnusedHint,
    #[error("the side of a choice is 0 or 1")]
    BadSide,
    #[error("the context does not grant what is asked of a variable")]
    NotGranted,
    #[error("a cited call needs more of its arguments than the goal grants")]
    NotCovered,
    #[error("a numeral does not have the value that is needed")]
    WrongNumeral,
    #[error("a constant or cited fact has the other outcome")]
    WrongOutcome,
    #[error("a cited fact is about another term")]
    WrongSubject,
    #[error("it rests on itself or on what comes later, with nothing that gets smaller")]
    Circular,

    #[error("the rule or a premise does not hold under this testing")]
    WrongTesting,
    #[error("the sequent does not have the rule's form")]
    WrongForm,
    #[error("a program has no head step")]
    Stuck,
    #[error("the two programs do not meet")]
    DoNotMeet,
    #[error("the two programs differ outside the replaced pairs")]
    Mismatch,
    #[error("a variable that must be fresh may occur elsewhere")]
    NotFresh,
    #[error("a program of the premise is missing from the conclusion")]
    Dropped,
    #[error("something other than a free variable is replaced")]
    NotAVariable,
    #[error("a premise does not decide exactly one program")]
    NotUnit,
    #[error("the last premise is not a conflict")]
    NoConflict,

    #[error("an inequality does not follow from the guard")]
    NotImplied,
    #[error("a number passes the range of the kernel's arithmetic")]
    Overflow,

    #[error("{0}")]
    Structure(#[from] StructureFault),
    #[error("a type is infinite, or it or a table passes the limit on its size")]
    TooLarge,
    #[error("the events that its tests give are not a state")]
    NotAState,
    #[error("no test decides an event at an enabled cell")]
    Untested,
    #[error("an element, an argument or a result is missing")]
    Incomplete,
    #[error("a cited denotation is of another term")]
    WrongTerm,
    #[error("the table is not monotone")]
    NotMonotone,
    #[error("the points do not witness what they are said to")]
    WrongWitness,
    #[error("a state in a cell is not total")]
    NotTotal,
    #[error("an event is not in the algorithm")]
    NotInAlgorithm,
    #[error("an event of a proof does not enable the next")]
    NotEnabled,
    #[error("an argument does not have a type that the rule covers")]
    NotFlat,
    #[error("the event has a shorter proof")]
    NotShortest,
    #[error("what it reports is not what the model gives")]
    WrongResult,
    #[error("the power has room for the elements, the gaps or the exits")]
    RoomLeft,
    #[error("a map that preserves both orders keeps more gaps open than it says")]
    KeptOpen,

    #[error("a cited step does not show what the evidence says")]
    WrongStep,
    #[error("the evidence does not give the verdict")]
    NotEstablished,
}

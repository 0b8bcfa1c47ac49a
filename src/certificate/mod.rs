//! The certificate format. `docs/certificate.md` describes it, and `docs/rules.md` its rules.

mod biorders;
mod events;
mod retractions;
mod simulation;

use serde::{Deserialize, Serialize};

use crate::core::{
    Claim, Definition, Lemma, Program, Show, Structure, Table, Term, TermId, Testing, Type,
    index_type,
};

pub use biorders::{
    Algorithm, Definability, Denotation, DenotationId, Domain, DomainId, Event, Instability,
    Segment, Shown, Tabulation, Witness,
};

pub use events::{Call, Criterion, Grounds, Listing, Question, Range, Round, SymbolicEvent, Turn};
pub use retractions::{Clause, Link, Obstacle, Retraction, RetractionId, Warrant};
pub use simulation::{Bound, Comparison, Form, Goal, Move, Side, Substitution};

/// The format version that this release writes.
pub const VERSION: u32 = 1;

index_type! {
    /// An entry of [`Certificate::contracts`].
    ContractId
}

index_type! {
    /// An entry of [`Certificate::facts`].
    FactId
}

index_type! {
    /// An entry of [`Certificate::steps`].
    StepId
}

/// Statements and their proofs, as flat tables. Nothing in it is trusted until the kernel accepts it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Certificate {
    /// The format version.
    #[serde(rename = "certify")]
    pub version: u32,
    /// The claims, each with its verdict.
    pub claims: Vec<(Claim, Verdict)>,
    /// The queries, each with its result.
    pub shows: Vec<(Show, Shown)>,
    /// The definitions that the terms refer to.
    pub definitions: Vec<Definition>,
    /// The tables that claims and queries refer to.
    pub tables: Vec<Table>,
    /// The structures that claims refer to.
    pub structures: Vec<Structure>,
    /// Distinct types, each after its parts. It has the type of every term.
    pub types: Vec<Type>,
    /// Distinct terms, each after its parts.
    pub terms: Vec<Term>,
    /// Contracts, each after its parts.
    pub contracts: Vec<Contract>,
    /// What closed programs do.
    pub facts: Vec<Fact>,
    /// Sequents, each after its premises.
    pub steps: Vec<Step>,
    /// The states that terms denote, each after those of its tests.
    pub denotations: Vec<Denotation>,
    /// Complete lists of elements.
    pub domains: Vec<Domain>,
    /// The links and composites of chains of retractions, each after its parts.
    #[serde(default)]
    pub retractions: Vec<Retraction>,
}

impl Certificate {
    /// The statements of `program`, with no proof and every verdict unknown. Start from this, since later releases may add tables.
    pub fn stating(program: &Program) -> Certificate {
        let (claims, shows) = (program.claims.iter().cloned(), program.shows.iter().cloned());
        Certificate {
            version: VERSION,
            claims: claims.map(|claim| (claim, Verdict::Unknown(String::new()))).collect(),
            shows: shows.map(|show| (show, Shown::Unknown(String::new()))).collect(),
            definitions: program.definitions.clone(),
            tables: program.tables.clone(),
            structures: program.structures.clone(),
            types: program.terms.types.nodes().to_vec(),
            terms: program.terms.nodes().to_vec(),
            contracts: Vec::new(),
            facts: Vec::new(),
            steps: Vec::new(),
            denotations: Vec::new(),
            domains: Vec::new(),
            retractions: Vec::new(),
        }
    }

    /// The text of the certificate, with one table entry to a line.
    pub fn to_json(&self) -> String {
        fn table<T: Serialize>(out: &mut Vec<u8>, name: &str, entries: &[T]) {
            out.extend_from_slice(format!(",\n\"{name}\":[").as_bytes());
            for (position, entry) in entries.iter().enumerate() {
                out.extend_from_slice(if position == 0 { b"\n" } else { b",\n" });
                serde_json::to_writer(&mut *out, entry).expect("entries are plain data");
            }
            out.push(b']');
        }
        let mut out = format!("{{\"certify\":{}", self.version).into_bytes();
        table(&mut out, "claims", &self.claims);
        table(&mut out, "shows", &self.shows);
        table(&mut out, "definitions", &self.definitions);
        table(&mut out, "tables", &self.tables);
        table(&mut out, "structures", &self.structures);
        table(&mut out, "types", &self.types);
        table(&mut out, "terms", &self.terms);
        table(&mut out, "contracts", &self.contracts);
        table(&mut out, "facts", &self.facts);
        table(&mut out, "steps", &self.steps);
        table(&mut out, "denotations", &self.denotations);
        table(&mut out, "domains", &self.domains);
        table(&mut out, "retractions", &self.retractions);
        out.extend_from_slice(b"}\n");
        String::from_utf8(out).expect("JSON is UTF-8")
    }
}

/// How a claim ended.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Verdict {
    /// The claim holds for all values of its binders.
    Proved(Vec<Evidence>),
    /// The claim fails.
    Refuted {
        /// A closed term for each binder.
        instance: Vec<TermId>,
        /// Why it fails there.
        evidence: Vec<Evidence>,
    },
    /// What stopped the search.
    Unknown(String),
}

impl Verdict {
    /// Its evidence. An unknown claim has none.
    pub fn evidence(&self) -> &[Evidence] {
        match self {
            Verdict::Proved(evidence) | Verdict::Refuted { evidence, .. } => evidence,
            Verdict::Unknown(_) => &[],
        }
    }
}

/// One basic finding about a claim's terms, under one testing.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Evidence {
    /// The program converges, by the step `⊢ p`.
    Converges(Testing, StepId),
    /// The program does not converge, by the step `p ⊢`.
    Diverges(Testing, StepId),
    /// `s ≲ t`.
    Refines {
        /// The observation.
        testing: Testing,
        /// Whether `s` is the term on the right.
        reversed: bool,
        /// `s Z̄ ⊢ t Z̄`.
        step: StepId,
    },
    /// `s ≲ t`, by equations that may hold in bounded contexts alone.
    Rewrites {
        /// The observation.
        testing: Testing,
        /// Whether `s` is the term on the right.
        reversed: bool,
        /// A path from `s Z̄` to `t Z̄`.
        links: Vec<Link>,
    },
    /// The terms that a `retract` claim asks for.
    Retraction(RetractionId),
    /// There are such terms for some power, since every finite type is a retract of a power of `o -> o`.
    Coordinates,
    /// There are no such terms.
    Obstacle(Obstacle),
    /// Not `s ≲ t`.
    Separates {
        /// The observation.
        testing: Testing,
        /// Whether `s` is the term on the right.
        reversed: bool,
        /// The distinguishing arguments `ā`.
        arguments: Vec<TermId>,
        /// `⊢ s ā`.
        converges: StepId,
        /// `t ā ⊢`.
        diverges: StepId,
    },
    /// The table is monotone and stable.
    Stable {
        /// The table as a function.
        tabulation: Tabulation,
        /// The least argument for each result, in the order of the arguments and then of the results.
        witness: Vec<Witness>,
        /// The sequentiality indices, counted from 1.
        indices: Vec<u32>,
    },
    /// The table is not.
    Unstable(Tabulation, Instability),
    /// Whether the algorithm of the claim's term has the claim's event.
    Event {
        /// The denotation of the term.
        algorithm: DenotationId,
        /// The event, with a denotation of the empty state for each `_`.
        event: Event,
        /// A shortest proof of the event, or nothing if the algorithm lacks it.
        proof: Vec<Segment>,
    },
    /// The same at any type.
    SymbolicEvent(SymbolicEvent),
    /// The kernel evaluates a claim about a declared structure.
    Evaluation,
}

/// An intersection type. `Numeral` and `All` are needs: what a call asks of one argument.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Contract {
    /// The term has the outcome whenever its arguments meet these needs.
    Call(Vec<ContractId>),
    /// The term meets all these calls, which are listed in increasing order.
    All(Vec<ContractId>),
    /// The term is this numeral.
    Numeral(u64),
}

/// What a program does under a testing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Outcome {
    /// It converges.
    Converges,
    /// It does not.
    Diverges,
}

impl Outcome {
    /// The outcome that a choice has as soon as one of its sides has it.
    pub fn dominant(testing: Testing) -> Outcome {
        match testing {
            Testing::May => Outcome::Converges,
            Testing::Must => Outcome::Diverges,
        }
    }
}

/// A term meets a contract.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Fact {
    /// The observation.
    pub testing: Testing,
    /// The outcome that the contracts speak of.
    pub outcome: Outcome,
    /// The term.
    pub subject: TermId,
    /// Needs for the bound variables around the subject, by increasing de Bruijn index.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub context: Vec<(u32, ContractId)>,
    /// The call that the subject meets.
    pub call: ContractId,
    /// The calls, facts and sides of choices that one pass over the body uses, in order.
    pub hints: Vec<u32>,
}

/// If every program in `assumed` converges, then some program in `concluded` does.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Step {
    /// The observation, or `None` if the step holds under both.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub testing: Option<Testing>,
    /// The left of the sequent.
    #[serde(rename = "if")]
    pub assumed: Vec<TermId>,
    /// The right of the sequent.
    #[serde(rename = "then")]
    pub concluded: Vec<TermId>,
    /// Why it holds.
    pub by: Rule,
}

/// A rule of the kernel, with what it needs besides the sequent.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Rule {
    /// `err` converges and `div` does not.
    Constant,
    /// The two programs meet after these numbers of head steps.
    Reduce(u32, u32),
    /// A law of binary choice.
    Choice,
    /// The stability law.
    Stability,
    /// The context lemma.
    Replace(Vec<Replacement>),
    /// A premise, with each of these free variables replaced by the term beside it.
    Instance(StepId, Vec<(TermId, TermId)>),
    /// Unit propagation through these premises ends in a conflict.
    Resolution(Vec<StepId>),
    /// A fact about a closed program.
    Contract(FactId),
    /// Goals that rest on each other. The first is the step's.
    Simulation(Vec<Goal>),
    /// A definition is the fixed point of its body.
    Recursion,
    /// Fixed-point induction: `f t` is below `t`, so `fix f` is.
    Induction(Replacement),
    /// The same for definitions, by their places: with each replaced by its bound, its body is below that bound.
    MutualInduction(Vec<(u32, Replacement)>),
    /// A library lemma, in any context.
    Lemma(Lemma),
}

/// One pair of the `replace` rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Replacement {
    /// The term on the left of the sequent.
    pub lower: TermId,
    /// The term that takes its place on the right.
    pub upper: TermId,
    /// The index of the first variable in `Z̄`.
    pub fresh: u32,
    /// `lower Z̄ ⊢ upper Z̄`, with side conditions.
    pub premise: StepId,
}

//! Decides refinement: by conversion and the laws of choice at any type, and at finite types by exhausting the opponent.
//!
//! May and must testing share this code. It speaks of the *dominant* outcome, which is convergence
//! under may testing and divergence under must testing, and orders terms by how often they have it.

mod congruence;
mod conversion;
mod coordinates;
mod cubes;
mod definability;
mod elements;
mod exits;
mod joint;
mod lemmas;
mod opponent;
mod running;
mod sat;
mod states;
mod sums;
mod symbolic;
mod synthesis;
mod ties;

use super::limits::Stop;
use super::proof::Literal;
use super::prover::Prover;
use crate::certificate::{Outcome, StepId};
use crate::core::{Term, TermId, Testing};
pub use exits::FEW_EXITS;
use opponent::Ending;
pub use synthesis::Synthesis;

/// Conversion first gets this many steps for each node of the terms.
const QUICK_CONVERSION: usize = 8;
const THOROUGH_CONVERSION: usize = 1_000_000;
/// With few variables and small terms, cubes give the smallest proofs, so they get this many runs first.
const QUICK_RUNS: usize = 500;
const OPEN_CONVERSION: usize = 50_000;
const FEW_VARIABLES: usize = 8;
const FEW_NODES: usize = 400;

/// What refinement keeps between questions.
#[derive(Default)]
pub struct Memory {
    elements: elements::Elements,
    definitions: definability::Definitions,
    lemmas: lemmas::Lemmas,
    forms: conversion::Forms,
    /// The same, with each recursive definition read as a fixed point.
    open_forms: conversion::OpenForms,
    states: states::States,
}

impl Memory {
    /// Normal forms name terms of the claim at hand, which would only burden the next one's proof.
    pub fn start_claim(&mut self) {
        self.forms = conversion::Forms::default();
        self.open_forms = conversion::OpenForms::default();
    }
}

pub enum Comparison {
    /// The step `s Z̄ ⊢ t Z̄`.
    Refines(StepId),
    /// Closed terms for the binders, and then for the arguments.
    SeparatedBy(Vec<TermId>),
}

/// `program` has the dominant outcome.
pub fn dominant(testing: Testing, program: TermId) -> Literal {
    let converges = Outcome::dominant(testing) == Outcome::Converges;
    Literal { program, converges }
}

/// `program` has the dominant outcome, or the other one.
fn has(testing: Testing, program: TermId, is_dominant: bool) -> Literal {
    let literal = dominant(testing, program);
    if is_dominant { literal } else { !literal }
}

/// Turns a pair in the order of refinement into one in the order of dominance, and back.
pub fn oriented<T>(testing: Testing, first: T, second: T) -> (T, T) {
    match testing {
        Testing::May => (first, second),
        Testing::Must => (second, first),
    }
}

/// To show that `large` has the dominant outcome whenever `small` has.
struct Question {
    testing: Testing,
    variables: Vec<TermId>,
    small: TermId,
    large: TermId,
}

impl Question {
    fn goal(&self) -> [Literal; 2] {
        let testing = self.testing;
        [!dominant(testing, self.small), dominant(testing, self.large)]
    }
}

impl Prover<'_> {
    /// Decides `lower ≲ upper`, for all values of the free variables `binders`.
    pub fn compare(
        &mut self,
        testing: Testing,
        binders: &[TermId],
        lower: TermId,
        upper: TermId,
    ) -> Result<Comparison, Stop> {
        let ty = self.terms.type_of(lower);
        let arguments = self.terms.fresh_arguments(ty, binders.len() as u32);
        let lower = self.terms.apply(lower, &arguments);
        let upper = self.terms.apply(upper, &arguments);
        let (small, large) = oriented(testing, lower, upper);
        let question =
            Question { testing, variables: [binders, &arguments].concat(), small, large };
        let nodes = self.terms.reachable(self.definitions, &[lower, upper]);
        let size = nodes.len();
        if let Some(step) = self.by_sums(&question, QUICK_CONVERSION * size)? {
            return Ok(Comparison::Refines(step));
        }
        if nodes.contains(&Term::Eq)
            && let Some(step) = self.by_running_both(testing, [lower, upper])?
        {
            return Ok(Comparison::Refines(step));
        }
        let types = question.variables.iter().map(|&it| self.terms.type_of(it));
        let is_finite = types.into_iter().all(|ty| self.terms.types.is_finite(ty));
        let is_small = question.variables.len() <= FEW_VARIABLES && size <= FEW_NODES;
        let quick = match is_finite && is_small {
            true => self.by_cubes(&question, QUICK_RUNS),
            false => Err(Stop::Budget),
        };
        let ending = match quick {
            Err(Stop::Budget) => match self.by_sums(&question, THOROUGH_CONVERSION)? {
                Some(step) => Ending::Proved(step),
                None if !is_finite => return Err(Stop::Infinite),
                None if self.have_plain_forms([lower, upper]) => self.symbolically(&question)?,
                None => self.by_cubes(&question, usize::MAX)?,
            },
            other => other?,
        };
        match ending {
            Ending::Proved(step) => Ok(Comparison::Refines(step)),
            Ending::Beaten(point) => Ok(Comparison::SeparatedBy(self.simplest(&question, point)?)),
        }
    }

    /// The step `lower ⊢ upper` by conversion and the laws of choice, whichever way recursion is written.
    pub fn by_conversion(
        &mut self,
        testing: Testing,
        [lower, upper]: [TermId; 2],
    ) -> Result<Option<StepId>, Stop> {
        let (small, large) = oriented(testing, lower, upper);
        let question = Question { testing, variables: Vec::new(), small, large };
        let swap =
            |memory: &mut Memory| std::mem::swap(&mut memory.forms, &mut memory.open_forms.0);
        swap(&mut self.refinement);
        let step = self.by_sums(&question, OPEN_CONVERSION);
        swap(&mut self.refinement);
        step
    }
}

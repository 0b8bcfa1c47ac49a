//! What a program does next, as far as the cases need to know.

use super::atoms::{Call, is_stream};
use super::{Halt, Tableau};
use crate::certificate::StepId;
use crate::core::{Constant, Term, TermId, TypeId};
use crate::search::terms::DEEPEST_PROGRAM;

const MOST_STEPS: u32 = 500;
/// The proof that a call asks one of its arguments is exponential in their number.
pub const MOST_ARGUMENTS: usize = 8;

/// Why two programs are equivalent.
#[derive(Clone, Copy)]
pub enum Equivalence {
    Steps(u32),
    Conversion,
    /// The first calls a definition, and the second is its fixed point.
    Recursion,
    /// The same, with the arguments that never change moved out of the loop.
    Hoisting,
}

#[derive(Clone)]
pub enum View {
    Unit,
    Failure,
    Becomes(TermId, Equivalence),
    Sum([TermId; 2]),
    Choose(TermId),
    Call(Call),
    /// A loop that converts to this call of a function with no unknown in it.
    Lifted(Call),
    /// A call of a function that is not flat, or a loop through one, with its unfolding.
    Opaque(Option<TermId>),
}

impl Tableau<'_, '_> {
    pub(super) fn view(&mut self, program: TermId) -> Result<View, Halt> {
        self.spend(1)?;
        if let Some(view) = self.views.get(&program) {
            return Ok(view.clone());
        }
        if self.prover.terms.depth(program) > DEEPEST_PROGRAM {
            return Err(Halt::GaveUp);
        }
        let view = self.new_view(program)?;
        self.views.insert(program, view.clone());
        Ok(view)
    }

    fn new_view(&mut self, program: TermId) -> Result<View, Halt> {
        if self.loops(program) {
            return self.loop_view(program);
        }
        let (mut last, mut steps) = (program, 0);
        while let Some(next) = self.step(last).filter(|_| steps < MOST_STEPS) {
            (last, steps) = (next, steps + 1);
            if self.loops(last) {
                break;
            }
        }
        self.spend(steps as usize / 4)?;
        let terms = &self.prover.terms;
        let (head, arguments) = terms.spine(program);
        let is_flat = |&it: &TermId| {
            let ty = terms.type_of(it);
            ty == TypeId::NUMERAL || ty == TypeId::ANSWER || is_stream(terms, ty)
        };
        Ok(match terms.get(head) {
            _ if steps > 0 => View::Becomes(last, Equivalence::Steps(steps)),
            _ if program == self.unit => View::Unit,
            _ if program == self.failure => View::Failure,
            Term::Const(Constant::Plus, TypeId::ANSWER) => View::Sum([arguments[0], arguments[1]]),
            Term::Choose => View::Choose(arguments[0]),
            Term::Eq | Term::Free(..)
                if arguments.len() <= MOST_ARGUMENTS && arguments.iter().all(is_flat) =>
            {
                View::Call(Call { head, arguments })
            }
            _ => View::Opaque(None),
        })
    }

    fn step(&mut self, program: TermId) -> Option<TermId> {
        let terms = &mut self.prover.terms;
        let next = terms.head_step(program, self.prover.definitions);
        next.filter(|&it| terms.depth(it) <= DEEPEST_PROGRAM)
    }

    fn loops(&mut self, program: TermId) -> bool {
        match self.prover.terms.get(self.prover.terms.spine(program).0) {
            Term::Const(Constant::Fix, _) => true,
            Term::Def(index, _) => self.prover.is_recursive(index),
            _ => false,
        }
    }

    fn loop_view(&mut self, program: TermId) -> Result<View, Halt> {
        if let Some((last, steps)) = self.run_out(program)? {
            return Ok(View::Becomes(last, Equivalence::Steps(steps)));
        }
        if let Some(call) = self.lifted(program) {
            return Ok(View::Lifted(call));
        }
        let (head, arguments) = self.prover.terms.spine(program);
        let Some(fixed) = self.prover.terms.as_fixed_point(head, self.prover.definitions) else {
            return Ok(View::Opaque(self.step(program)));
        };
        let ([_, general], pairs) = self.hoisted(program);
        let hoisted = self.prover.terms.substitute(general, &pairs);
        Ok(match self.lifted(hoisted) {
            Some(_) => View::Becomes(hoisted, Equivalence::Hoisting),
            None => View::Becomes(self.apply(fixed, &arguments), Equivalence::Recursion),
        })
    }

    /// Where a loop gets to, if it soon ends with no choice and no test that is in doubt.
    fn run_out(&mut self, program: TermId) -> Result<Option<(TermId, u32)>, Halt> {
        let (head, arguments) = self.prover.terms.spine(program);
        let is_definition = matches!(self.prover.terms.get(head), Term::Def(..));
        let again = if is_definition { head } else { self.apply(head, &arguments[..1]) };
        let mut last = program;
        for steps in 0..MOST_STEPS {
            let Some(next) = self.step(last) else {
                let nodes = self.prover.terms.reachable(self.prover.definitions, &[last]);
                let has_ended = steps > 0 && !nodes.contains(&self.prover.terms.get(again));
                return Ok(has_ended.then_some((last, steps)));
            };
            self.spend(1)?;
            last = next;
        }
        Ok(None)
    }

    /// `from ⊩ to`, or the converse.
    pub(super) fn equivalent(
        &mut self,
        [from, to]: [TermId; 2],
        why: Equivalence,
        backwards: bool,
    ) -> Result<StepId, Halt> {
        let directed = |[from, to]: [TermId; 2]| if backwards { [to, from] } else { [from, to] };
        match why {
            Equivalence::Steps(steps) => Ok(self.reduces(from, to, steps, backwards)),
            Equivalence::Conversion => self.converts(directed([from, to])),
            Equivalence::Recursion => Ok(self.recursion(directed([from, to]))),
            Equivalence::Hoisting => {
                let (general, pairs) = self.hoisted(from);
                let step = self.simulated(directed(general))?.ok_or(Halt::GaveUp)?;
                Ok(self.prover.instance(step, pairs))
            }
        }
    }
}

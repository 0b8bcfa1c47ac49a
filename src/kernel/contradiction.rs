//! The obstacle `contradiction`: clauses that would hold of any terms that made the retraction.

use super::evidence::ClaimCheck;
use super::load::{closed_type, open_type};
use super::steps::propagate;
use super::{Reason, require};
use crate::certificate::{Clause, StepId, Warrant};
use crate::core::Constant::{Div, Err as Error};
use crate::core::Testing::{self, May, Must};
use crate::core::{Power, Term, TermId, TypeId};

impl ClaimCheck<'_> {
    pub fn contradiction(&mut self, clauses: &[Clause]) -> Result<(), Reason> {
        let (source, target, Power::Exactly(count)) = self.asked()? else {
            return Err(Reason::WrongForm);
        };
        let meter = self.semantics.meter;
        meter.nesting(count as usize)?;
        meter.spend(64 * count as usize)?;
        let equation = self.program.terms.general_equation(source, target, count);
        meter.admit(&self.program.terms, equation[0])?;
        let mut tried = Vec::new();
        for (index, clause) in clauses.iter().enumerate() {
            for &(_, program) in clause.assumed.iter().chain(&clause.concluded) {
                let ty = open_type(&self.program.terms, program)?;
                require(ty == TypeId::ANSWER, Reason::WrongType)?;
            }
            let earlier = |id: u32| {
                let premise = clauses[..index].get(id as usize).ok_or(Reason::Dangling)?;
                meter.spend(premise.assumed.len() + premise.concluded.len())?;
                Ok([&premise.assumed[..], &premise.concluded])
            };
            match clause.by {
                Warrant::Step(step) => self.by_step(clause, step),
                Warrant::Trial { ref arguments, step } => {
                    tried.extend(arguments);
                    self.trial(clause, equation, arguments, step)
                }
                Warrant::Tie => self.tie(clause),
                Warrant::Resolution(ref premises) => {
                    propagate([&clause.assumed, &clause.concluded], premises, earlier)
                }
            }?;
        }
        self.allowed_by_mode(&tried)?;
        let is_empty = |it: &Clause| it.assumed.is_empty() && it.concluded.is_empty();
        require(clauses.last().is_some_and(is_empty), Reason::NotEstablished)
    }

    fn by_step(&self, clause: &Clause, step: StepId) -> Result<(), Reason> {
        let mut testings = clause.assumed.iter().chain(&clause.concluded).map(|it| it.0);
        let testing = testings.next().ok_or(Reason::WrongForm)?;
        require(testings.all(|it| it == testing), Reason::WrongTesting)?;
        let programs = |side: &[(Testing, TermId)]| Vec::from_iter(side.iter().map(|it| it.1));
        self.shows(step, testing, &programs(&clause.assumed), &programs(&clause.concluded))
    }

    /// The round trip does what the identity does.
    fn trial(
        &mut self,
        clause: &Clause,
        [trip, identity]: [TermId; 2],
        arguments: &[TermId],
        step: StepId,
    ) -> Result<(), Reason> {
        let ((&[(testing, program)], []) | ([], &[(testing, program)])) =
            (&clause.assumed[..], &clause.concluded[..])
        else {
            return Err(Reason::WrongForm);
        };
        require(self.claim.mode.testings().contains(&testing), Reason::WrongTesting)?;
        arguments.iter().try_for_each(|&it| closed_type(&self.program.terms, it).map(drop))?;
        require(self.applied(trip, arguments)? == program, Reason::Mismatch)?;
        let expected = [self.applied(identity, arguments)?];
        let (assumed, concluded) = expected.split_at(clause.assumed.len());
        self.shows(step, testing, assumed, concluded)
    }

    /// `must p ⊢ may p`, or one of two laws about the runs of `e`.
    fn tie(&self, clause: &Clause) -> Result<(), Reason> {
        let (programs, calls) = match (&clause.assumed[..], &clause.concluded[..]) {
            (&[(Must, p)], &[(May, q)]) => return require(p == q, Reason::Mismatch),
            (&[(May, p), (Must, q)], &[(May, r)]) => {
                ([p, q, r], [[Error, Div], [Div, Error], [Div, Div]])
            }
            (&[(Must, p)], &[(Must, q), (May, r)]) => {
                ([p, q, r], [[Error, Error], [Div, Error], [Error, Div]])
            }
            _ => return Err(Reason::WrongForm),
        };
        let terms = &self.program.terms;
        let peel = |term, &constant| match terms.get(term) {
            Term::App(rest, last) if terms.get(last) == Term::Const(constant, TypeId::ANSWER) => {
                Some(rest)
            }
            _ => None,
        };
        let [e, f, g] = [0, 1, 2].map(|at| calls[at].iter().rev().try_fold(programs[at], peel));
        require(e.is_some() && e == f && e == g, Reason::Mismatch)
    }
}

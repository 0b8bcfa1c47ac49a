//! Compares a loop with another program, by guessing a bound for fixed-point induction.

use super::{MOST_UNFOLDINGS, Matcher, ways};
use crate::certificate::StepId;
use crate::core::{Constant, Term, TermId, TypeId};
use crate::search::terms::visit;

/// How many correspondences between the parameters of two loops are tried.
const MOST_WAYS: usize = 6;
/// A failing comparison can meet new loops without end.
const DEEPEST_INDUCTION: usize = 12;

/// A call of `fix f`, or of a recursive definition.
pub struct Loop {
    pub head: TermId,
    pub arguments: Vec<TermId>,
}

impl Matcher<'_, '_> {
    pub(super) fn as_loop(&mut self, program: TermId) -> Option<Loop> {
        let (head, mut arguments) = self.prover.terms.spine(program);
        match self.prover.terms.get(head) {
            Term::Const(Constant::Fix, _) => {
                let head = self.prover.terms.apply(head, &[arguments.remove(0)]);
                Some(Loop { head, arguments })
            }
            Term::Def(index, _) if self.prover.is_recursive(index) => {
                Some(Loop { head, arguments })
            }
            _ => None,
        }
    }

    /// Compares programs that have no head step but to unfold a loop.
    pub(super) fn by_loops(&mut self, programs: [TermId; 2]) -> Option<StepId> {
        if let Some(own) = self.as_loop(programs[0])
            && self.hypotheses.len() < DEEPEST_INDUCTION
            && !self.hypotheses.contains(&own.head)
            && let Some(step) =
                self.by_parameters(&own, programs).or_else(|| self.by_generalising(&own, programs))
        {
            return Some(step);
        }
        self.unfoldings = self.unfoldings.checked_sub(1)?;
        let step = [1, 0].into_iter().find_map(|side| {
            let mut reducts = programs.map(|it| (it, 0));
            reducts[side] = (self.unfolded(programs[side])?, 1);
            let is_worthwhile = self.is_indirect(programs[side])
                || self.unfoldings + 1 == MOST_UNFOLDINGS
                    && self.is_peeled(programs[1 - side], reducts[side].0);
            is_worthwhile.then(|| self.by_reducts(programs, reducts))?
        });
        self.unfoldings += 1;
        step
    }

    /// Whether the head is a definition that recurs only through others. Its rounds may then start elsewhere.
    fn is_indirect(&self, program: TermId) -> bool {
        let (head, _) = self.prover.terms.spine(program);
        self.body(head).is_some_and(|body| !self.mentioned(body).contains(&head))
    }

    /// Whether `program` may be the `round` of another loop, written out: both start with loops of one type.
    fn is_peeled(&mut self, program: TermId, round: TermId) -> bool {
        let types = [program, round].map(|it| {
            let (reduct, _) = self.settled(it)?;
            let head = self.as_loop(reduct)?.head;
            Some(self.prover.terms.type_of(head))
        });
        types[0].is_some() && types[0] == types[1]
    }

    /// The body of `term`, if it is a definition.
    pub(super) fn body(&self, term: TermId) -> Option<TermId> {
        match self.prover.terms.get(term) {
            Term::Def(index, _) => Some(self.prover.definitions[index as usize].body),
            _ => None,
        }
    }

    /// The definitions that `term` itself names.
    pub(super) fn mentioned(&self, term: TermId) -> Vec<TermId> {
        let mut found = Vec::new();
        visit(&self.prover.terms, term, |part| {
            found.extend(self.body(part).map(|_| part));
            true
        });
        found
    }

    /// The next round of `program`, if it is a loop.
    pub(super) fn unfolded(&mut self, program: TermId) -> Option<TermId> {
        self.as_loop(program)?;
        self.prover.terms.head_step(program, self.prover.definitions)
    }

    /// Takes each parameter of the upper loop to follow one of the lower loop that starts alike, or else to stay as it is.
    /// The lower loop's other parameters must stay as they are too.
    fn by_parameters(&mut self, own: &Loop, programs: [TermId; 2]) -> Option<StepId> {
        let other = self.as_loop(programs[1])?;
        let variables = self.parameters(own.head, self.fresh_for(programs));
        let mut options = Vec::new();
        for &target in &other.arguments {
            let mut each = variables.iter().zip(&own.arguments).collect::<Vec<_>>();
            each.retain(|it| self.starts_below(*it.1, target));
            options.push(each.into_iter().map(|it| *it.0).chain([target]).collect());
        }
        ways(&options, MOST_WAYS).into_iter().find_map(|way| {
            let is_kept: Vec<bool> = variables.iter().map(|it| way.contains(it)).collect();
            let (inner, hoisting) = self.hoisted(own, &is_kept)?;
            let call = self.prover.terms.apply(other.head, &way);
            let bound = self.function_of(&kept(&variables, &is_kept), call);
            let steps = [hoisting, self.by_bound(&inner, bound, programs[1])?];
            Some(self.prover.chain(programs.into(), &steps))
        })
    }

    /// Takes the upper program, as a function of the loop's arguments, for the bound.
    fn by_generalising(&mut self, own: &Loop, programs: [TermId; 2]) -> Option<StepId> {
        let variables = self.parameters(own.head, self.fresh_for(programs));
        let general = self.prover.terms.rewrite(programs[1], |terms, part, _| {
            let place = own.arguments.iter().position(|&it| it == part);
            if terms.is_closed(part) { Some(part) } else { place.map(|it| variables[it]) }
        });
        let bound = self.function_of(&variables, general);
        self.by_bound(own, bound, programs[1])
    }

    fn parameters(&mut self, head: TermId, first: u32) -> Vec<TermId> {
        let terms = &mut self.prover.terms;
        terms.fresh_arguments(terms.type_of(head), first)
    }

    fn starts_below(&mut self, lower: TermId, upper: TermId) -> bool {
        match [lower, upper].map(|it| self.prover.terms.type_of(it)) {
            [TypeId::NUMERAL, TypeId::NUMERAL] => self.value(lower) == self.value(upper),
            [own, other] => own == other && self.replacement([lower, upper]).is_some(),
        }
    }

    /// The loop with only the kept parameters, and the step from `own` to it.
    fn hoisted(&mut self, own: &Loop, is_kept: &[bool]) -> Option<(Loop, StepId)> {
        let arguments = kept(&own.arguments, is_kept);
        let program = self.prover.terms.apply(own.head, &own.arguments);
        if arguments.len() == is_kept.len() {
            let same = self.prover.reduce(program, program, 0, false);
            return Some((Loop { head: own.head, arguments }, same));
        }
        let (first, count) = (self.fresh_for([own.head]), is_kept.len() as u32);
        let [outer, inner] = [first, first + count].map(|it| self.parameters(own.head, it));
        let step = self.step_of(own.head);
        let terms = &mut self.prover.terms;
        let types: Vec<_> = arguments.iter().map(|&it| terms.type_of(it)).collect();
        let ty = terms.types.function(&types, TypeId::ANSWER);
        let [again, fix] = [Term::Free(first + 2 * count, ty), Term::Const(Constant::Fix, ty)]
            .map(|it| terms.make(it));
        // fix (λG kept. step (λinner. G kept) outer) kept
        let call = terms.apply(again, &kept(&inner, is_kept));
        let call = self.function_of(&inner, call);
        let round = self.prover.terms.apply(step, &[&[call], &outer[..]].concat());
        let state = kept(&outer, is_kept);
        let step = self.function_of(&[&[again], &state[..]].concat(), round);
        let body = self.prover.terms.apply(fix, &[&[step], &state[..]].concat());
        let bound = self.function_of(&outer, body);
        let result = self.prover.terms.beta(bound, &own.arguments);
        self.is_rigid = true;
        let hoisting = self.by_bound(own, bound, result);
        self.is_rigid = false;
        Some((self.as_loop(result)?, hoisting?))
    }

    /// `own ⊢ upper`, by way of a `bound` for its head.
    fn by_bound(&mut self, own: &Loop, bound: TermId, upper: TermId) -> Option<StepId> {
        let [lower, between] =
            [own.head, bound].map(|it| self.prover.terms.apply(it, &own.arguments));
        let steps = [self.by_induction(own, bound)?, self.below([between, upper])?];
        Some(self.prover.chain((lower, upper), &steps))
    }
}

fn kept(all: &[TermId], is_kept: &[bool]) -> Vec<TermId> {
    all.iter().zip(is_kept).filter(|it| *it.1).map(|it| *it.0).collect()
}

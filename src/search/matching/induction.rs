//! Proves that a guessed term is a bound for a loop.

use indexmap::IndexMap;

use super::Matcher;
use super::loops::Loop;
use crate::certificate::{Replacement, Rule, StepId};
use crate::core::{Constant, Term, TermId};
use crate::search::proof::Literal;

/// Definitions, and what stands in their place.
type Bounds = IndexMap<TermId, TermId>;

impl Matcher<'_, '_> {
    /// `own ⊢ bound ā`, where `ā` are the loop's arguments.
    pub(super) fn by_induction(&mut self, own: &Loop, bound: TermId) -> Option<StepId> {
        let (rule, premises) = match self.prover.terms.get(own.head) {
            Term::App(_, step) => {
                let round = self.prover.terms.apply(step, &[bound]);
                let pair = self.round([round, bound])?;
                let premises = vec![pair.premise];
                (Rule::Induction(pair), premises)
            }
            _ => {
                let (bounds, mut members) = (self.bounds(own.head, bound), Vec::new());
                for (&definition, &bound) in &bounds {
                    let Term::Def(index, _) = self.prover.terms.get(definition) else {
                        unreachable!("only definitions have bounds");
                    };
                    let round = self.body_with(definition, &bounds);
                    members.push((index, self.round([round, bound])?));
                }
                let premises = members.iter().map(|it| it.1.premise).collect();
                (Rule::MutualInduction(members), premises)
            }
        };
        let [lower, upper] =
            [own.head, bound].map(|it| self.prover.terms.apply(it, &own.arguments));
        let proof = &mut self.prover.proof;
        let clause = [Literal::diverges(lower), Literal::converges(upper)];
        Some(proof.step(proof.testing_of(premises), &clause, rule))
    }

    /// Compares one round of a loop with its bound, which goes round once too if it is a loop.
    fn round(&mut self, sides @ [lower, upper]: [TermId; 2]) -> Option<Replacement> {
        let fresh = self.fresh_for(sides);
        let programs = sides.map(|it| self.prover.applied_to_fresh(it, fresh));
        let (reduct, count) = self.settled(programs[1])?;
        let premise = match self.as_loop(reduct).zip(self.unfolded(reduct)) {
            Some((other, next)) if lower != upper => {
                self.hypotheses.push(other.head);
                let premise = self.by_reducts(programs, [(programs[0], 0), (next, count + 1)]);
                self.hypotheses.pop();
                premise
            }
            _ => self.below(programs),
        }?;
        Some(Replacement { lower, upper, fresh, premise })
    }

    /// The function that the loop `head` is the least fixed point of.
    pub(super) fn step_of(&mut self, head: TermId) -> TermId {
        let terms = &mut self.prover.terms;
        if let Term::App(_, step) = terms.get(head) {
            return step;
        }
        let again = terms.make(Term::Free(0, terms.type_of(head)));
        let bounds = self.bounds(head, again);
        let round = self.body_with(head, &bounds);
        self.function_of(&[again], round)
    }

    fn body_with(&mut self, definition: TermId, bounds: &Bounds) -> TermId {
        let body = self.body(definition).expect("it is a definition");
        self.prover.terms.rewrite(body, |_, part, _| bounds.get(&part).copied())
    }

    /// Given a bound for the definition `head`, each definition that leads back to it has its own body for a bound.
    fn bounds(&mut self, head: TermId, bound: TermId) -> Bounds {
        let mut bounds = Bounds::from_iter([(head, bound)]);
        self.bound_callees(head, &mut bounds, &mut vec![head]);
        bounds
    }

    fn bound_callees(&mut self, caller: TermId, bounds: &mut Bounds, seen: &mut Vec<TermId>) {
        for callee in self.mentioned(self.body(caller).expect("it is a definition")) {
            if seen.contains(&callee) || self.as_loop(callee).is_none() {
                continue;
            }
            seen.push(callee);
            self.bound_callees(callee, bounds, seen);
            let body = self.body(callee).expect("it is a definition");
            let mentioned = self.mentioned(body);
            if !mentioned.iter().any(|it| bounds.contains_key(it)) {
                continue;
            }
            let (index, ty) = (self.fresh_for([bounds[0]]), self.prover.terms.type_of(callee));
            let [again, fix] = [Term::Free(index, ty), Term::Const(Constant::Fix, ty)]
                .map(|it| self.prover.terms.make(it));
            bounds.insert(callee, again);
            let mut bound = self.body_with(callee, bounds);
            if mentioned.contains(&callee) {
                let step = self.function_of(&[again], bound);
                bound = self.prover.terms.apply(fix, &[step]);
            }
            bounds.insert(callee, bound);
        }
    }
}

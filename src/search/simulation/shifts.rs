//! Keeps a continuation from growing by `fun r => k (suc r)`, by counting what has been added instead.
//!
//! `add d k` stands for a loop that adds `d` to its argument and calls `k`. Two lemmas for each recursive
//! definition put it for such a continuation, and then raise `d`.

use std::collections::BTreeSet;

use super::execute::SIDES;
use super::lemmas::Lemma;
use crate::certificate::Replacement;
use crate::core::{Constant, Term, TermId, Terms, Testing, TypeId};
use crate::search::prover::Prover;

const LEMMA_WORK: usize = 30_000;
const MOST_SHIFTS: usize = 6;
const N: TypeId = TypeId::NUMERAL;

/// `fix (fun again i v => eq i amount (next v) (again (suc i) (suc v))) 0`.
fn adding(terms: &mut Terms, amount: TermId, next: TermId) -> TermId {
    let ty = terms.types.function(&[N, N], TypeId::ANSWER);
    let [again, i, v] =
        [(2, ty), (1, N), (0, N)].map(|(index, ty)| terms.make(Term::Var(index, ty)));
    let raised = [i, v].map(|it| terms.make(Term::Suc(it)));
    let branches = [terms.apply(next, &[v]), terms.apply(again, &raised)];
    let [eq, fix, zero] =
        [Term::Eq, Term::Const(Constant::Fix, ty), Term::Num(0)].map(|it| terms.make(it));
    let body = terms.apply(eq, &[i, amount, branches[0], branches[1]]);
    let step = terms.lambdas(&[ty, N, N], body);
    terms.apply(fix, &[step, zero])
}

/// `fun r => next (r + by)`.
fn shifted(terms: &mut Terms, next: TermId, by: u64) -> TermId {
    let result = terms.make(Term::Var(0, N));
    let result = terms.raised(result, by);
    let body = terms.apply(next, &[result]);
    terms.lambdas(&[N], body)
}

/// The definition that `node` calls, the position of its last argument, and what that adds, if it is such a continuation.
fn shift(terms: &Terms, node: Term) -> Option<(TermId, usize, u64)> {
    let Term::App(call, continuation) = node else { return None };
    let Term::Lam(N, body) = terms.get(continuation) else { return None };
    let Term::App(_, result) = terms.get(body) else { return None };
    let (head, before) = terms.spine(call);
    match (terms.get(head), terms.strip_successors(result)) {
        (Term::Def(..), (Term::Var(0, N), by @ 1..)) if terms.type_of(body) == TypeId::ANSWER => {
            Some((head, before.len(), by))
        }
        _ => None,
    }
}

impl Prover<'_> {
    /// The lemmas for the calls that `programs` lead to.
    pub(super) fn shift_lemmas(&mut self, testing: Testing, programs: [TermId; 2]) -> Vec<Lemma> {
        let nodes = self.terms.reachable(self.definitions, &programs).into_iter();
        let shifts: BTreeSet<_> = nodes.filter_map(|it| shift(&self.terms, it)).collect();
        let mut lemmas = Vec::new();
        for (head, position, by) in shifts.into_iter().take(MOST_SHIFTS) {
            if !matches!(self.terms.get(head), Term::Def(index, _) if self.is_recursive(index)) {
                continue;
            }
            let terms = &mut self.terms;
            let mut arguments = terms.fresh_arguments(terms.type_of(head), 0);
            let (next, fresh) = (arguments[position], arguments.len() as u32 + 1);
            let [amount, first] =
                [Term::Free(fresh - 1, N), Term::Num(by)].map(|it| terms.make(it));
            let (so_far, total) = (adding(terms, amount, next), terms.raised(amount, by));
            for (inner, amount) in [(so_far, total), (next, first)] {
                let pair =
                    [shifted(&mut self.terms, inner, by), adding(&mut self.terms, amount, next)];
                for side in SIDES {
                    let [lower, upper] = [pair[side as usize], pair[1 - side as usize]];
                    let applied = [lower, upper].map(|it| self.applied_to_fresh(it, fresh));
                    let Some(premise) = self.lemma(testing, applied, LEMMA_WORK) else { continue };
                    let calls = [lower, upper].map(|it| {
                        arguments[position] = it;
                        self.terms.apply(head, &arguments)
                    });
                    let step = self.replace(
                        calls[0],
                        calls[1],
                        vec![Replacement { lower, upper, fresh, premise }],
                    );
                    lemmas.push(Lemma::replacing(side, testing, calls, step));
                }
            }
        }
        lemmas
    }
}

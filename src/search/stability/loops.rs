//! Reads a loop as a flat function of the programs that it leaves by.

use super::Tableau;
use super::atoms::{Call, is_stream};
use super::views::MOST_ARGUMENTS;
use crate::certificate::Substitution;
use crate::core::{Constant, Term, TermId, Terms, TypeId};

/// `term`, with each call of `head` replaced by what `replace` makes of its arguments.
fn with_calls(
    terms: &mut Terms,
    term: TermId,
    head: TermId,
    replace: &mut dyn FnMut(&mut Terms, Vec<TermId>) -> TermId,
) -> TermId {
    terms.rewrite(term, |terms, part, _| {
        let (_, mut arguments) = Some(terms.spine(part)).filter(|it| it.0 == head)?;
        arguments.iter_mut().for_each(|it| *it = with_calls(terms, *it, head, replace));
        Some(replace(terms, arguments))
    })
}

/// `part` as a program or a stream with no loose variable, and the variable that a stream is taken at.
fn as_exit(terms: &mut Terms, part: TermId) -> Option<(TermId, Option<TermId>)> {
    let ty = terms.type_of(part);
    match *terms.loose_variables(part) {
        [] if ty == TypeId::ANSWER || is_stream(terms, ty) => Some((part, None)),
        [(index, TypeId::NUMERAL)] if ty == TypeId::ANSWER => {
            let body = terms.rewrite(part, |terms, inner, binders| match terms.get(inner) {
                _ if terms.loose_bound(inner) <= binders => Some(inner),
                Term::Var(_, ty) => Some(terms.make(Term::Var(binders, ty))),
                _ => None,
            });
            let counter = terms.make(Term::Var(index, TypeId::NUMERAL));
            Some((terms.lambdas(&[TypeId::NUMERAL], body), Some(counter)))
        }
        _ => None,
    }
}

impl Tableau<'_, '_> {
    /// The loop `program` as a function of its exits, unless an unknown function stays inside it.
    pub(super) fn lifted(&mut self, program: TermId) -> Option<Call> {
        let terms = &mut self.prover.terms;
        let ((head, mut parts), first) = (terms.spine(program), terms.free_bound(program));
        let (mut arguments, mut variables, mut has_unknown) = (Vec::new(), Vec::new(), false);
        for part in &mut parts {
            *part = terms.rewrite(*part, |terms, part, _| {
                let Some((exit, counter)) = as_exit(terms, part) else {
                    has_unknown |= matches!(terms.get(part), Term::Free(_, ty) if ty.is_pointed());
                    return None;
                };
                let index = first + variables.len() as u32;
                let variable = terms.make(Term::Free(index, terms.type_of(exit)));
                arguments.push(exit);
                variables.push(variable);
                Some(terms.apply(variable, counter.as_slice()))
            });
        }
        let body = terms.apply(head, &parts);
        let is_flat = !has_unknown && arguments.len() <= MOST_ARGUMENTS;
        is_flat.then(|| Call { head: self.prover.abstracted(&variables, body), arguments })
    }

    /// For a call of a recursive definition: the definition at variables, a `fix` term that does
    /// not pass on the functions that never change, and the substitution that gives back `program`.
    pub(super) fn hoisted(&mut self, program: TermId) -> ([TermId; 2], Substitution) {
        let terms = &mut self.prover.terms;
        let (head, arguments) = terms.spine(program);
        let variables = terms.fresh_arguments(terms.type_of(head), 0);
        let call = terms.apply(head, &variables);
        let body = terms.head_step(call, self.prover.definitions).expect("a definition unfolds");
        let mut changes: Vec<_> =
            variables.iter().map(|&it| !terms.type_of(it).is_pointed()).collect();
        with_calls(terms, body, head, &mut |terms, passed| {
            for (at, changes) in changes.iter_mut().enumerate() {
                *changes |= passed.get(at) != Some(&variables[at]);
            }
            terms.apply(head, &passed)
        });
        let changing = |all: &[TermId]| -> Vec<TermId> {
            all.iter().zip(&changes).filter(|it| *it.1).map(|it| *it.0).collect()
        };
        let state = changing(&variables);
        let types: Vec<_> = state.iter().map(|&it| terms.type_of(it)).collect();
        let ty = terms.types.function(&types, TypeId::ANSWER);
        let again = terms.make(Term::Free(variables.len() as u32, ty));
        let fix = terms.make(Term::Const(Constant::Fix, ty));
        let mut step =
            with_calls(terms, body, head, &mut |terms, all| terms.apply(again, &changing(&all)));
        for &variable in state.iter().rev().chain([&again]) {
            step = self.prover.abstracted(&[variable], step);
        }
        let hoisted = self.apply(fix, &[&[step], &state[..]].concat());
        ([call, hoisted], variables.into_iter().zip(arguments).collect())
    }
}
